"""A dataset: all that the panel knows of one lognormal, class or table, as one value."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Literal, Self

import numpy as np

from ...allocations.allocation import Allocation, dependence_of, derived, row_sizes
from ...allocations.lognormal import LARGEST_SIGMA, is_lognormal
from ...allocations.validation import checked_values, checked_weights
from ...allocations.what_if import observed_shape, without_policy
from ...errors import InputError
from ...measures.solution import EXACT_ROWS, SUMMARY_POINTS
from ...parameters import NO_POLICY, OBSERVED, Shape
from .. import fields
from ..fields import Json
from ..tables.chosen_table import ChosenTable
from .points import packed_points, paired, preview_points, previewed_rows

UNNAMED = "Your data"
# How the ids of the user's own datasets begin.
OWN = "data-"


@dataclass(frozen=True, eq=False)
class Population:
    """The people of a whole dataset, or of one of its groups, as observed.

    `row_labels` name the rows of an allocation that is small enough to be previewed whole.
    """

    allocation: Allocation
    notes: list[str] = field(default_factory=list)
    doubts: list[Json] = field(default_factory=list)
    row_labels: list[str] | None = None
    is_own: bool = False

    @cached_property
    def points(self) -> Json | None:
        return None if is_lognormal(self.allocation) else preview_points(paired(self.allocation))

    @cached_property
    def description(self) -> Json:
        allocation, points, names = self.allocation, self.points, self.row_labels
        rows = [np.count_nonzero(part.weights) for part in allocation.implicates]
        averaged = [f"Results average {len(rows)} implicates."] if len(rows) > 1 else []
        previewed, shape = previewed_rows(allocation), observed_shape(allocation)
        count = allocation.dimension
        # A page solves the user's own rows to final results. A summary gives only previews.
        packed = points and packed_points(points, 8 if self.is_own and previewed is not None else 3)
        if packed and not self.is_own and previewed is not None:
            # Every panel carries these, and the browser can work out their scores.
            packed = {name: packed[name] for name in ("x1", "x2", "weight")}
        return {
            "observed": {name: shape[name] for name in OBSERVED},
            "means": allocation.means.tolist(),
            "latent": dependence_of(allocation).latent if points and count > 1 else shape["rho"],
            "notes": [*self.notes[:2], *averaged, *self.notes[2:]],
            "doubts": self.doubts,
            "rows": int(sum(rows)),
            "summarySize": SUMMARY_POINTS[2] if max(rows) > EXACT_ROWS[count] else None,
            "points": packed,
            "labels": None if names is None or previewed is None else [names[k] for k in previewed],
        }


@dataclass(frozen=True, eq=False)
class Dataset:
    """`populations` holds the whole under None, and those groups that the browser has been sent.

    `policy` gives the taxes that it starts with, and that Reset returns to. `typed` holds the rows
    of one that came from the browser's own table, since no file could give them again.
    """

    id: str
    kind: Literal["lognormal", "class", "data"]
    label: str
    populations: Mapping[str | None, Population]
    table: ChosenTable | None = None
    policy: Shape = field(default_factory=NO_POLICY.copy)
    can_be_sample: bool = False
    scf_wave: int | None = None
    typed: Json | None = None

    @property
    def is_own(self) -> bool:
        return self.id.startswith(OWN)

    @property
    def has_own_rows(self) -> bool:
        return self.populations[None].is_own

    @property
    def allocation(self) -> Allocation:
        return self.populations[None].allocation

    @property
    def groups(self) -> list[str]:
        return self.table.groups if self.table else []

    def population(self, group: str | None) -> Population:
        if group in self.populations:
            return self.populations[group]
        if self.table is None:
            raise InputError("There are no groups to select. Load a table with group=... first.")
        allocation, notes = self.table.allocation(group)
        doubts = self.table.doubts(group) if self.is_own else []
        return Population(allocation, notes, doubts, is_own=self.is_own)

    def holding(self, groups: Iterable[str | None]) -> Self:
        """With these groups as its latest. One that has no result is refused."""
        added = {group: self.population(group) for group in groups}
        earlier = {group: held for group, held in self.populations.items() if group not in added}
        return replace(self, populations=earlier | added)

    def holding_what_it_can(self, groups: Iterable[str | None]) -> Self:
        """Leaves out a group that does not exist, or has no result, such as one of zeros alone."""
        dataset = self
        for group in groups:
            with suppress(InputError):
                dataset = dataset if group in dataset.populations else dataset.holding([group])
        return dataset

    def check_sigma(self, name: str, sigma: float, group: str | None) -> None:
        """`name` is "sigma1" or "sigma2"."""
        j, observed = int(name[-1]) - 1, self.population(group).allocation
        if self.kind == "lognormal" and sigma > LARGEST_SIGMA:
            raise InputError(f"{name} must be at most {LARGEST_SIGMA:g} for a lognormal.")
        if sigma and self.kind == "data" and observed.sigma[j : j + 1] == (0,):
            raise InputError(
                f"{name} must stay 0: the positive values of {observed.names[j]!r} are "
                "all equal, so no power spreads them."
            )

    @cached_property
    def description(self) -> Json:
        """The browser's `Dataset`."""
        return {
            "id": self.id,
            "kind": self.kind,
            "label": self.label,
            "names": list(self.allocation.names),
            "policy": dict(self.policy),
            "largestSigma": LARGEST_SIGMA if self.kind == "lognormal" else None,
            "canBeSample": self.can_be_sample,
            "hasTable": self.is_own and self.table is not None,
            "groupColumn": self.table and self.table.choice.group,
            "groups": self.groups,
            "scfWave": self.scf_wave,
            "populations": [
                {"group": group} | population.description
                for group, population in self.populations.items()
            ],
        }


def table_dataset(dataset_id: str, table: ChosenTable, label: str | None = None) -> Dataset:
    label = label or Path(table.file or UNNAMED).name
    return Dataset(dataset_id, "data", label, {}, table, can_be_sample=True).holding([None])


def scf_dataset(dataset_id: str, table: ChosenTable, wave: int) -> Dataset:
    dataset = table_dataset(dataset_id, table, f"US survey, SCF {wave}")
    credit = "Data: the Federal Reserve Board's Survey of Consumer Finances."
    dataset.populations[None].notes.append(credit)
    return replace(dataset, scf_wave=wave)


def typed_dataset(dataset_id: str, typed: Json) -> Dataset:
    """From the browser's `TypedRows`."""
    values, names = checked_values(*(fields.field(typed, key, list) for key in ("rows", "names")))
    weights = checked_weights(fields.optional(typed, "weights", list), len(values))
    notes, labels = (fields.optional(typed, key, list) or [] for key in ("notes", "labels"))
    if labels and len(labels) != len(values):
        raise InputError(f"The typed table has {len(values)} rows, but {len(labels)} labels.")
    whole = Population(derived(values, weights, names), notes, [], labels or None, is_own=True)
    label = fields.field(typed, "label", str)
    return Dataset(dataset_id, "data", label, {None: whole}, can_be_sample=True, typed=typed)


def allocation_dataset(dataset_id: str, allocation: Allocation) -> Dataset:
    if allocation.dimension > 2:
        raise InputError(
            "The panel draws one or two resources, and this allocation has three. Use LorenzMap."
        )
    # The browser draws a lognormal from ρ and σ, and taxes it with its sliders.
    allocation, policy = without_policy(allocation)
    if is_lognormal(allocation):
        whole = Population(allocation)
        return Dataset(dataset_id, "lognormal", "Your lognormal", {None: whole}, policy=policy)
    used, rows = np.count_nonzero(allocation.weights), len(allocation)
    people = "one person" if (row_sizes(allocation) == 1).all() else "as many people as its size"
    weighted = ", times its weight" if np.ptp(allocation.weights - row_sizes(allocation)) else ""
    notes = [f"Each row counts as {people}{weighted}.", f"{used:,} of {rows:,} rows used."]
    if used < rows:
        notes.append(f"{rows - used:,} left out: a weight of 0.")
    if (allocation.values[allocation.weights > 0] < 0).any():
        notes.append("Negative values are kept, so shares can fall below zero.")
    whole = Population(allocation, notes, is_own=True)
    return Dataset(dataset_id, "data", UNNAMED, {None: whole}, can_be_sample=True)
