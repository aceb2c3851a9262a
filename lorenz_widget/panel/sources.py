"""What the sliders reshape: a lognormal, the small class, or data."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from ..allocations.allocation import Allocation, counted_rows
from ..allocations.summary import part_means, summary_parts
from ..arrays import Floats
from ..measures.lorenz_map import EXACT_ROWS, SUMMARY_POINTS
from ..measures.marginals import Marginal
from .datasets import Dataset
from .fields import Json

PREVIEW_POINTS = 400


@dataclass(eq=False)
class Source:
    """`family` ties together the sources that are groups of one dataset."""

    kind: Literal["lognormal", "class", "data"]
    family: str
    label: str
    allocation: Allocation
    notes: list[str] = field(default_factory=list)
    dataset: Dataset | None = None
    group: str | None = None

    @staticmethod
    def of_dataset(family: str, label: str, dataset: Dataset, group: str | None = None) -> "Source":
        allocation, notes = dataset.allocation(group)
        return Source("data", family, label, allocation, notes, dataset, group)

    @property
    def id(self) -> str:
        return self.family if self.group is None else f"{self.family}/{self.group}"

    @cached_property
    def description(self) -> Json:
        """All that the browser needs to preview this source."""
        allocation, dataset = self.allocation, self.dataset
        rows = [np.count_nonzero(part.weights) for part in allocation.implicates]
        notes = list(self.notes)
        if len(rows) > 1:
            notes.insert(1, f"Results average {len(rows)} implicates.")
        if self.kind == "data" and (averaging := _dealing_averages(allocation)):
            notes.append(
                f"With so few rows of unequal weight, moving ρ averages some values of "
                f"{allocation.names[1]}, and lowers its own Gini by up to {averaging:.2f}."
            )
        return {
            "kind": self.kind,
            "family": self.family,
            "label": self.label,
            "names": list(allocation.names),
            "means": allocation.means.tolist(),
            "sigma": list(allocation.sigma),
            "rho": allocation.rho,
            "latent": allocation._dependence.latent if self.kind == "data" else allocation.rho,
            "notes": notes,
            "rows": int(sum(rows)),
            "summarySize": SUMMARY_POINTS[2] if max(rows) > EXACT_ROWS[2] else None,
            "hasTable": dataset is not None,
            "groupColumn": dataset and dataset.choice.group,
            "groups": dataset.groups if dataset else [],
            "group": self.group,
            "points": preview_points(allocation) if self.kind == "data" else None,
        }


def preview_points(allocation: Allocation) -> Json:
    """About 400 points of mean 1, with the normal scores along which ρ deals them again."""
    values, weights = counted_rows(allocation)
    scores, counted = allocation._dependence, allocation._shares > 0
    columns = np.column_stack(
        [values / allocation.means, scores.leading[counted], scores.residual[counted]]
    )
    parts = summary_parts(values, weights, PREVIEW_POINTS, scores.jitter[counted])
    points, mass = part_means(parts, columns, weights)
    # The browser's solver rejects a bad step sooner if it meets the smallest cells first.
    lightest_first = np.argsort(mass, kind="stable")
    points, mass = points[lightest_first], mass[lightest_first]
    names = ("x1", "x2", "leading", "residual", "weight")
    return dict(zip(names, map(_short, [*points.T, mass]), strict=True))


def _dealing_averages(allocation: Allocation) -> float:
    """How much ρ = 0 or ±1 lowers the second resource's Gini, if by enough to be seen."""
    part = allocation.implicates[0]
    if part._shares.max() < 0.005:
        return 0
    shapes = [part, *(part.reshaped(rho=rho) for rho in (-1, 0, 1))]
    ginis = [
        Marginal(values[:, 1], weights).s_gini(np.array([2.0]))[0]
        for values, weights in map(counted_rows, shapes)
    ]
    return round(float(np.ptp(ginis)), 2)


def _short(column: Floats) -> list[float]:
    return [float(f"{value:.7g}") for value in column]
