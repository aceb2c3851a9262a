"""A sample's results with their spread over its replicates, from new solves or from influences."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..allocations.allocation import derived, row_masses
from ..allocations.summary import part_means
from ..arrays import Floats, Indices
from ..errors import InputError
from ..jobs import run_all
from ..measures.lorenz_map import LorenzMap, solution_of
from ..measures.marginals import Marginal
from ..measures.solution import Solution, solve
from .estimate import Estimate, by_rubins_rules
from .replicates import Draws, GivenWeights, Jackknife, Replicates, Scheme
from .targets import Targets

_FEW = 5
_UNEVEN = "so this sample is too small or too uneven for a standard error."


@dataclass(frozen=True, eq=False)
class Spread:
    """`values` is implicate × target. `deviations` has a replicate × target for each of `scheme`.

    `heaviest` is the largest share of a resource that one unit of a linearization holds.
    """

    values: Floats
    deviations: list[Floats]
    scheme: list[Replicates]
    freedom: int
    summarized: bool
    heaviest: float

    def minus(self, other: Spread) -> Spread:
        pairs = zip(self.deviations, other.deviations, strict=True)
        return replace(
            self,
            freedom=min(self.freedom, other.freedom),
            values=self.values - other.values,
            deviations=[one - another for one, another in pairs],
            summarized=self.summarized or other.summarized,
            heaviest=max(self.heaviest, other.heaviest),
        )

    def estimates(self, level: float) -> list[Estimate]:
        cumulants = np.mean([*map(_cumulants, self.scheme, self.deviations)], axis=0)
        return [
            by_rubins_rules(values, own, self.freedom, level, self.summarized)
            for values, own in zip(self.values.T, cumulants.T, strict=True)
        ]

    def doubt(self) -> str | None:
        """Says so if a few units carry a variance: then others like them may have been missed."""
        replicates, deviations = self.scheme[0], self.deviations[0]
        if not isinstance(replicates, Jackknife) or (units := self.freedom + 1) <= 2 * _FEW:
            return None
        parts = (replicates.scale / replicates.counts)[:, None] * deviations**2
        top = -np.partition(-parts, _FEW, axis=0)[:_FEW].sum(axis=0)
        carried = float((top / np.maximum(replicates.counts @ parts, 1e-16)).max())
        rich = self.heaviest > max(0.1, 2 * _FEW / units)
        if carried < (0.5 if rich else 0.9 if units >= 10 * _FEW else np.inf):
            return None
        kind = "clusters" if np.bincount(replicates.units.unit_of_row).max() > 1 else "rows"
        holds = f", and one holds {self.heaviest:.0%} of a resource" if rich else ""
        return (
            f"A few {kind} carry the variance: {_FEW} of them make {carried:.0%} of it{holds}. "
            "A sample often misses such cases, so the standard error is itself unsure, and the "
            "interval may be too narrow."
        )


def spread_of(
    lorenz: LorenzMap,
    scheme: Scheme,
    targets: Targets,
    executor: Executor | None = None,
    progress: bool = False,
) -> Spread:
    freedom = min(replicates.freedom for replicates in scheme.values())
    parts, heaviest = solution_of(lorenz).implicates(), 0.0
    values = np.array([_values(part, targets) for part in parts])
    deviations, tasks = [], []
    for position, replicates in scheme.items():
        part = parts[position]
        if not isinstance(replicates, Draws) and replicates.linear:
            deviations.append(_linear_changes(part, replicates, targets))
        elif not isinstance(replicates, Jackknife):
            rows = part.allocation.values, part.cell_of_row[0]
            shared = *rows, part.allocation.names, part.importance, targets
            tasks += [(*shared, one, number) for number, one in enumerate(replicates.each(), 1)]
        if isinstance(replicates, Jackknife):
            held = replicates.unit_totals(np.abs(part.allocation.values))
            heaviest = max(heaviest, float((held.max(axis=0) / held.sum(axis=0)).max()))
    if tasks:
        solved = np.array(run_all(_solved_values, tasks, "replicate", executor, progress))
        blocks = np.split(solved, len(scheme))
        deviations = [block - values[k] for k, block in zip(scheme, blocks, strict=True)]
    for replicates, block in zip(scheme.values(), deviations, strict=True):
        if replicates.about_mean:
            block -= block.mean(axis=0)
    return Spread(values, deviations, list(scheme.values()), freedom, lorenz.summarized, heaviest)


def _values(part: Solution, targets: Targets) -> Floats:
    resources = range(part.allocation.dimension if targets.marginal else 0)
    alone = [part.marginal_gini(j, np.array([2.0]))[0] for j in resources]
    return np.append(targets.values(part), alone)


def _linear_changes(
    part: Solution, replicates: Jackknife | GivenWeights, targets: Targets
) -> Floats:
    """A term is a ratio to its resource's total, so a replicate divides by its own total."""
    counted, changes = row_masses(part.allocation) > 0, []
    for name, (terms, holdings) in zip(
        part.allocation.names, targets.influences(part), strict=True
    ):
        columns = np.zeros((len(counted), terms.shape[1] + 1))
        columns[counted, :-1], columns[counted, -1] = terms, holdings
        totals = replicates.totals(columns)
        held = totals[:, -1:]
        if held.min() <= 1e-12 * held.max():
            raise InputError(
                f"Replicate {held.argmin() + 1} has no positive mean of {name!r}, {_UNEVEN}"
            )
        changes.append(totals[:, :-1] / held)
    return targets.combined(np.stack(changes, axis=2))


def _solved_values(
    values: Floats,
    cell_of_row: Indices,
    names: tuple[str, ...],
    importance: Floats | None,
    targets: Targets,
    replicate: Callable[[], Floats],
    number: int,
) -> Floats:
    """Rows stay with those that share their cell, so a summary's own error cancels out."""
    weights = replicate()
    rows = (weights > 0) & (cell_of_row >= 0)
    try:
        if not rows.any():
            raise InputError("No row has any weight in it.")
        values, weights = values[rows], weights[rows] / weights.max()
        points, mass = part_means(pd.factorize(cell_of_row[rows])[0], values, weights)
        found = targets.values(solve(derived(points, mass, names), True, importance))
    except InputError as error:
        raise InputError(f"Replicate {number} has no result, {_UNEVEN} {error}") from None
    columns = values.T if targets.marginal else values.T[:0]
    alone = [Marginal(x, weights / weights.sum()).s_gini(np.array([2.0])) for x in columns]
    return np.append(found, alone)


def _cumulants(replicates: Replicates, deviations: Floats) -> Floats:
    """The second to fourth of the sampling error. Only a jackknife shows the last two."""
    squares = deviations**2
    variance = replicates.scale @ squares
    if not isinstance(replicates, Jackknife):
        return np.array([variance, 0 * variance, 0 * variance])
    # Leaving a unit out moves a result against that unit's own part in it.
    counts, each = replicates.counts, replicates.scale / replicates.counts
    third = -(counts * each**1.5) @ (squares * deviations)
    return np.array([variance, third, (counts * each**2) @ squares**2 - variance**2 / counts.sum()])
