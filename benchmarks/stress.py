"""Solve seeded synthetic allocations that are hard on the solver, and check every result.

Run `python -m benchmarks.stress [count] [first seed]`.
"""

import sys
import time
import warnings

import numpy as np

import lorenz_widget as lw
from lorenz_widget.measures.lorenz_map import solution_of

from .hard_data import hard_allocation
from .invariants import TOLERANCE, broken, cell_misses, map_misses


def check(allocation: lw.Allocation) -> tuple[dict[str, float], int]:
    """Solve an allocation without implicates. Return its misses by name, and the steps taken."""
    weights = allocation.weights / allocation.weights.sum()
    points = allocation.values / (weights @ allocation.values)
    solved = lw.LorenzMap(allocation, exact=True)
    [cells] = solution_of(solved).plane_cells("Cells")
    return cell_misses(cells, points, weights) | map_misses(solved, points, weights), cells.steps


def check_seed(seed: int, most_rows: int = 5000) -> tuple[dict[str, float], int]:
    values, weights, _ = hard_allocation(seed, most_rows)
    with warnings.catch_warnings(action="error"):
        warnings.simplefilter("ignore", lw.DataWarning)
        return check(lw.Allocation(values, weights))


def main(count: int = 5000, first: int = 0) -> None:
    failures, worst, steps, began = 0, {}, [0], time.process_time()
    for seed in range(first, first + count):
        try:
            misses, taken = check_seed(seed)
        except (lw.SolveError, RuntimeWarning) as error:
            fault = repr(error)
        else:
            fault = broken(misses)
            worst = {name: max(miss, worst.get(name, 0)) for name, miss in misses.items()}
            steps.append(taken)
        if fault:
            failures += 1
            values, _, recipe = hard_allocation(seed)
            print(f"seed {seed}, {len(values)} rows, {' + '.join(recipe)}: {fault}", flush=True)
    print(f"{failures} of {count:,} allocations failed (target 0)")
    seconds = time.process_time() - began
    print(f"{seconds:.0f} s; Newton steps: median {np.median(steps):.0f}, most {max(steps)}")
    for name, miss in worst.items():
        print(f"  {name:28} worst miss {miss:.1e} (at most {TOLERANCE:g})")
    if failures:
        sys.exit(1)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
