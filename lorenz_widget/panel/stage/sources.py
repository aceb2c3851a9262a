"""What the sliders reshape: a lognormal, the small class, or data."""

import base64
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal

import numpy as np

from ...allocations.allocation import Allocation, dependence_of
from ...allocations.lognormal import LARGEST_SIGMA, is_lognormal
from ...errors import InputError
from ...measures.solution import EXACT_ROWS, SUMMARY_POINTS
from ..fields import Json
from ..tables.chosen_table import ChosenTable
from .preview import preview_points, previewed_rows

UNNAMED = "Your data"
# How the ids of the user's own sources begin.
OWN = "data-"
# Below this a weight, or a holding of mean 1, could be out of range for a 4-byte float.
_LEAST_SHORT_WEIGHT = 1e-30


@dataclass(eq=False)
class Source:
    """`family` ties together the sources that are groups of one dataset.

    `row_labels` name the rows of an allocation that is small enough to be previewed whole.
    """

    kind: Literal["lognormal", "class", "data"]
    family: str
    label: str
    allocation: Allocation
    notes: list[str] = field(default_factory=list)
    dataset: ChosenTable | None = None
    group: str | None = None
    row_labels: list[str] | None = None
    scf_wave: int | None = None

    @staticmethod
    def of_dataset(
        family: str, label: str, dataset: ChosenTable, group: str | None = None
    ) -> "Source":
        allocation, notes = dataset.allocation(group)
        return Source("data", family, label, allocation, notes, dataset, group)

    @property
    def id(self) -> str:
        return self.family if self.group is None else f"{self.family}/{self.group}"

    def check_sigma(self, name: str, sigma: float) -> None:
        """`name` is "sigma1" or "sigma2"."""
        j = int(name[-1]) - 1
        if self.kind == "lognormal" and sigma > LARGEST_SIGMA:
            raise InputError(f"{name} must be at most {LARGEST_SIGMA:g} for a lognormal.")
        if sigma and self.kind == "data" and self.allocation.sigma[j] == 0:
            raise InputError(
                f"{name} must stay 0: the positive values of {self.allocation.names[j]!r} are "
                "all equal, so no power spreads them."
            )

    @cached_property
    def points(self) -> Json | None:
        return preview_points(self.allocation) if self.kind == "data" else None

    @cached_property
    def description(self) -> Json:
        """All that the browser needs to preview this source."""
        allocation, dataset = self.allocation, self.dataset
        rows = [np.count_nonzero(part.weights) for part in allocation.implicates]
        own_table = dataset if self.family.startswith(OWN) else None
        notes = list(self.notes)
        if len(rows) > 1:
            notes.insert(1, f"Results average {len(rows)} implicates.")
        return {
            "kind": self.kind,
            "family": self.family,
            "label": self.label,
            "names": list(allocation.names),
            "means": allocation.means.tolist(),
            "sigma": list(allocation.sigma),
            "rho": allocation.rho,
            "latent": dependence_of(allocation).latent if self.kind == "data" else allocation.rho,
            "notes": notes,
            "rows": int(sum(rows)),
            "summarySize": SUMMARY_POINTS[2] if max(rows) > EXACT_ROWS[2] else None,
            "hasTable": own_table is not None,
            "doubts": own_table.doubts(self.group) if own_table else [],
            "groupColumn": dataset and dataset.choice.group,
            "groups": dataset.groups if dataset and self.group is None else [],
            "group": self.group,
            "scfWave": self.scf_wave,
            "points": self.points and self._packed(self.points),
            "labels": self._point_labels(),
        }

    def _point_labels(self) -> list[str] | None:
        if self.row_labels is None or (rows := previewed_rows(self.allocation)) is None:
            return None
        return [self.row_labels[row] for row in rows]

    def _packed(self, points: Json) -> Json:
        """Far smaller than JSON's numbers, so that a page has room for many groups and pins.

        A page solves the user's own rows to final results, so those keep every digit. A summary
        gives only previews, for which five digits are plenty.
        """
        size = 3
        if previewed_rows(self.allocation) is not None:
            size = 8 if self.family.startswith(OWN) else 4
        if min(points["weight"]) < _LEAST_SHORT_WEIGHT:
            size = 8
        floats = points.keys() - {"implicate"}
        return points | {name: _as_text(points[name], size) for name in floats}


def _as_text(column: list[float], size: int) -> str:
    """The bytes in a number, then base 64. Three bytes are a float's four without the lowest."""
    floats = np.asarray(column, "<f8" if size == 8 else "<f4")
    if size == 3:
        floats = (floats.view("<u4") + 128).view(np.uint8).reshape(-1, 4)[:, 1:]
    return f"{size}{base64.b64encode(floats.tobytes()).decode()}"


def allocation_source(family: str, allocation: Allocation) -> Source:
    if allocation.dimension != 2:
        raise InputError(
            f"The panel draws exactly two resources, and this allocation has "
            f"{allocation.dimension}. Use LorenzMap for one or three."
        )
    if is_lognormal(allocation):
        return Source("lognormal", family, "Your lognormal", allocation)
    used, rows = np.count_nonzero(allocation.weights), len(allocation)
    notes = [f"{used:,} of {rows:,} rows used."]
    if used < rows:
        notes.append(f"{rows - used:,} left out: a weight of 0.")
    if (allocation.values[allocation.weights > 0] < 0).any():
        notes.append("Negative values are kept, so shares can fall below zero.")
    return Source("data", family, UNNAMED, allocation, notes)


def dataset_source(family: str, dataset: ChosenTable) -> Source:
    return Source.of_dataset(family, Path(dataset.file or UNNAMED).name, dataset)


def scf_source(family: str, dataset: ChosenTable, wave: int) -> Source:
    source = Source.of_dataset(family, f"US survey, SCF {wave}", dataset)
    source.notes.append("Data: the Federal Reserve Board's Survey of Consumer Finances.")
    source.scf_wave = wave
    return source
