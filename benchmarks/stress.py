"""Solve seeded synthetic allocations that are hard on the solver, and check every result."""

import argparse
import sys
import time
import warnings

import numpy as np

import lorenz_widget as lw
from lorenz_widget.measures.lorenz_map import solution_of

from .hard_data import hard_allocation
from .invariants import TOLERANCE, broken, cell_misses, map_misses, solid_misses

# By number of resources.
COUNT = {2: 5000, 3: 1500}
MOST_ROWS = {2: 5000, 3: 300}


def check(allocation: lw.Allocation) -> tuple[dict[str, float], int]:
    """Solve an allocation without implicates. Return its misses by name, and the steps taken."""
    weights = allocation.weights / allocation.weights.sum()
    points = allocation.values / (weights @ allocation.values)
    solved = lw.LorenzMap(allocation, exact=True)
    [cells] = solution_of(solved).quantiles
    if allocation.dimension == 3:
        return solid_misses(cells, points, weights), cells.steps
    return cell_misses(cells, points, weights) | map_misses(solved, points, weights), cells.steps


def check_seed(
    seed: int, most_rows: int = 5000, resources: int = 2
) -> tuple[dict[str, float], int]:
    values, weights, _ = hard_allocation(seed, most_rows, resources)
    with warnings.catch_warnings(action="error"):
        warnings.simplefilter("ignore", lw.DataWarning)
        return check(lw.Allocation(values, weights))


def count_failures(resources: int, seeds: range) -> int:
    rows = MOST_ROWS[resources]
    failures, worst, steps, began = 0, {}, [0], time.process_time()
    for seed in seeds:
        try:
            misses, taken = check_seed(seed, rows, resources)
        except (lw.SolveError, RuntimeWarning) as error:
            fault = repr(error)
        else:
            fault = broken(misses, resources)
            worst = {name: max(miss, worst.get(name, 0)) for name, miss in misses.items()}
            steps.append(taken)
        if fault:
            failures += 1
            values, _, recipe = hard_allocation(seed, rows, resources)
            print(f"seed {seed}, {len(values)} rows, {' + '.join(recipe)}: {fault}", flush=True)
    print(f"{failures} of {len(seeds):,} allocations of {resources} resources failed (target 0)")
    seconds = time.process_time() - began
    print(f"{seconds:.0f} s; Newton steps: median {np.median(steps):.0f}, most {max(steps)}")
    for name, miss in worst.items():
        print(f"  {name:28} worst miss {miss:.1e} (at most {TOLERANCE[resources]:g})")
    return failures


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.stress", description=__doc__)
    parser.add_argument("count", nargs="?", type=int, help="allocations of each kind")
    parser.add_argument("first", nargs="?", type=int, default=0, help="the first seed")
    parser.add_argument("--resources", type=int, choices=list(COUNT), help="by default both")
    asked = parser.parse_args()
    failures = 0
    for resources in [asked.resources] if asked.resources else COUNT:
        count = asked.count or COUNT[resources]
        failures += count_failures(resources, range(asked.first, asked.first + count))
    if failures:
        sys.exit(1)


if __name__ == "__main__":
    main()
