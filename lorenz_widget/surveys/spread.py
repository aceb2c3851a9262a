"""A sample's results with their spread over its replicates, from new solves or from influences."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np
import pandas as pd

from ..allocations.allocation import counted_rows, derived, row_masses
from ..allocations.reshape import Reshaping
from ..allocations.summary import part_means
from ..allocations.what_if import after_step, history, observed
from ..arrays import Floats, summing
from ..errors import InputError
from ..jobs import run_all
from ..measures.lorenz_map import LorenzMap, solution_of
from ..measures.solution import Solution, solve
from .doubts import delta_doubt
from .estimate import Estimate, by_rubins_rules
from .replicates import Draws, GivenWeights, Jackknife, Replicates, Scheme
from .targets import Targets
from .what_ifs import is_reshaped, observed_rows

_FEW = 5
_UNEVEN = "so this sample is too small or too uneven for a standard error."


@dataclass(frozen=True, eq=False)
class Spread:
    """`values` is implicate × target. `deviations` has a replicate × target for each of `scheme`.

    `heaviest` is the largest share of a resource that one unit of a linearization holds.
    `too_small` says so if the sample has too few rows for a δ.
    """

    values: Floats
    deviations: list[Floats]
    scheme: list[Replicates]
    freedom: int
    summarized: bool
    heaviest: float
    too_small: str | None

    def minus(self, other: "Spread") -> "Spread":
        pairs = zip(self.deviations, other.deviations, strict=True)
        return replace(
            self,
            freedom=min(self.freedom, other.freedom),
            values=self.values - other.values,
            deviations=[one - another for one, another in pairs],
            summarized=self.summarized or other.summarized,
            heaviest=max(self.heaviest, other.heaviest),
            too_small=self.too_small or other.too_small,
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
    values = np.array([targets.values(part, part.allocation) for part in parts])
    deviations, tasks, centres = [], [], []
    for position, replicates in scheme.items():
        part, data = parts[position], observed(parts[position].allocation)
        if not isinstance(replicates, Draws) and replicates.linear:
            deviations.append(_linear_changes(part, replicates, targets))
        elif not isinstance(replicates, Jackknife):
            solver = _ReplicateSolver(part, targets)
            tasks += [(solver, one, number) for number, one in enumerate(replicates.each(), 1)]
            # Reshaped alone, an implicate differs a little from its part of the whole.
            alone = is_reshaped(part.allocation) and len(parts) > 1
            centres.append(solver.values_for(data.weights.copy, 0) if alone else values[position])
        if isinstance(replicates, Jackknife):
            held = replicates.unit_totals(np.abs(data.values))
            heaviest = max(heaviest, float((held.max(axis=0) / held.sum(axis=0)).max()))
    if tasks:
        solved = run_all(_ReplicateSolver.values_for, tasks, "replicate", executor, progress)
        blocks = np.split(np.array(solved), len(scheme))
        deviations = [block - centre for centre, block in zip(centres, blocks, strict=True)]
    for replicates, block in zip(scheme.values(), deviations, strict=True):
        if replicates.about_mean:
            block -= block.mean(axis=0)
    small, designs = delta_doubt(observed(lorenz.allocation), targets.deltas), [*scheme.values()]
    return Spread(values, deviations, designs, freedom, lorenz.summarized, heaviest, small)


def _linear_changes(
    part: Solution, replicates: Jackknife | GivenWeights, targets: Targets
) -> Floats:
    """A term is a ratio to its resource's total, so a replicate divides by its own total."""
    mass, changes = row_masses(observed(part.allocation)), []
    rows, pieces = observed_rows(part.allocation), counted_rows(part.allocation)[1]
    gather = summing(rows, len(mass), pieces / mass[rows])
    for name, (terms, holdings) in zip(
        part.allocation.names, targets.influences(part), strict=True
    ):
        totals = replicates.totals(gather @ np.column_stack([terms, holdings]))
        held = totals[:, -1:]
        if held.min() <= 1e-12 * held.max():
            raise InputError(
                f"Replicate {held.argmin() + 1} has no positive mean of {name!r}, {_UNEVEN}"
            )
        changes.append(totals[:, :-1] / held)
    return targets.combined(np.stack(changes, axis=2))


class _ReplicateSolver:
    """The observed rows, and the `steps` that make them a what-if again on a replicate's weights.

    Rows stay with those of their `cell`, so that a summary's own error cancels out. It is None
    where the steps may part them.
    """

    def __init__(self, part: Solution, targets: Targets) -> None:
        data, steps = observed(part.allocation), [step for _, step in history(part.allocation)]
        dealt = any(isinstance(step, Reshaping) and step.rho is not None for step in steps)
        self.cell = part.cell_of_row[0] if not steps or (part.summarized and not dealt) else None
        # Only these are sent to another process, and not the solution.
        self.values, self.names, self.steps = data.values, data.names, steps
        self.summarized, self.importance, self.targets = part.summarized, part.importance, targets

    def values_for(self, replicate: Callable[[], Floats], number: int) -> Floats:
        weights = replicate()
        rows = (weights > 0) & (self.cell is None or self.cell >= 0)
        try:
            if not rows.any():
                raise InputError("No row has any weight in it.")
            drawn = derived(self.values[rows], weights[rows] / weights.max(), self.names)
            drawn = solved = reduce(after_step, self.steps, drawn)
            if self.cell is not None:
                cell = pd.factorize(self.cell[rows])[0]
                solved = derived(*part_means(cell, drawn.values, drawn.weights), self.names)
            exact = self.cell is not None or not self.summarized
            return self.targets.values(solve(solved, exact, self.importance), drawn)
        except InputError as error:
            raise InputError(f"Replicate {number} has no result, {_UNEVEN} {error}") from None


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
