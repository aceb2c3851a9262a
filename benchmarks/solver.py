"""The exact solver's time and memory, against a convex hull, its peers and its targets.

Times are the best of a few runs. Memory is the peak of a fresh process, imports included.
"""

import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial import ConvexHull

import lorenz_widget as lw
from lorenz_widget.arrays import Floats
from lorenz_widget.transport import Cells, solve_cells

from . import peers
from .hard_data import equal_weights, survey_weights, thin_shapes, wild_weights
from .memory import in_fresh_process

SCF = Path(__file__).resolve().parents[2] / "shared" / "data" / "scfp2022excel.zip"
TOLERANCE = 1e-6


def best_times(*jobs: Callable[[], object], repeats: int = 5) -> Floats:
    """The jobs take turns, so that a busy machine slows them alike."""
    seconds = np.empty((repeats, len(jobs)))
    for repeat, job in np.ndindex(seconds.shape):
        began = time.perf_counter()
        jobs[job]()
        seconds[repeat, job] = time.perf_counter() - began
    return seconds.min(axis=0)


def solve(points: Floats, weights: Floats) -> Cells:
    return solve_cells(points, weights, tolerance=TOLERANCE)


def _steps(points: Floats, weights: Floats) -> int:
    return solve(points, weights).steps


def solve_megabytes(points: Floats, weights: Floats) -> float:
    # Sending the cells back would take memory of its own.
    return in_fresh_process(_steps, points, weights)[1]


def synthetic(count: int) -> tuple[Floats, Floats]:
    """Lognormal draws with σ = (1, 1.5) and ρ = 0.5."""
    scores = np.random.default_rng(0).multivariate_normal([0, 0], [[1, 0.5], [0.5, 1]], count)
    values = np.exp(scores * [1, 1.5])
    return values / values.mean(axis=0), np.ones(count)


def one_implicate(part: lw.Allocation) -> None:
    cells = solve(part.values / part.means, part.weights)
    points, weights = cells.points, cells.weights
    plane = np.random.default_rng(0).random(points.shape)
    paraboloid = np.column_stack([plane, (plane**2).sum(axis=1)])
    ours, hull = best_times(lambda: solve(points, weights), lambda: ConvexHull(paraboloid))
    print(f"One SCF 2022 implicate, {len(points):,} points, in {cells.steps} steps")
    error = np.abs(cells.areas() - weights).sum()
    print(f"  {ours:.3f} s, error {error:.0e} (at most {TOLERANCE:g})")
    print(f"  {ours / hull:.1f} times a ConvexHull of {hull * 1000:.1f} ms (at most 20)")
    print(f"  {solve_megabytes(points, weights):.0f} MB (at most 500)")
    for name, peer, target in [("pysdot", peers.pysdot, " (at least 20)"), ("POT", peers.pot, "")]:
        try:
            seconds, error = peer(points, weights)
        except ImportError:
            print(f"  {name} is skipped: `pip install --only-binary :all: {name}` to compare.")
        else:
            ratio = seconds / ours
            print(f"  {name}: {seconds:.1f} s, error {error:.0e}, {ratio:.0f} times ours{target}")


def growth() -> None:
    small, large = synthetic(10_000), synthetic(100_000)
    fewer, more = best_times(lambda: solve(*small), lambda: solve(*large), repeats=3)
    print(f"10,000 and 100,000 synthetic points: {fewer:.2f} s and {more:.2f} s")
    print(f"  {more / fewer:.1f} times the time (at most 15)")
    print(f"  {solve_megabytes(*large):.0f} MB (at most 1,000)")


def lines_and_curves() -> None:
    print("LorenzMap of 20,000 synthetic rows, in CPU-seconds (at most 3)")
    print(f"  {'weights:':28}  equal  survey    wild")
    for name, values in thin_shapes(20_000).items():
        seconds = []
        for weighting in (equal_weights, survey_weights, wild_weights):
            allocation = lw.Allocation(values, weighting(np.random.default_rng(1), len(values)))
            began = time.process_time()
            lw.LorenzMap(allocation)
            seconds.append(time.process_time() - began)
        print(f"  {name:27}" + "".join(f"{taken:8.2f}" for taken in seconds), flush=True)


def lorenz_map(name: str, allocation: lw.Allocation, target: float | None) -> None:
    [seconds] = best_times(lambda: lw.LorenzMap(allocation), repeats=3)
    print(f"  {name}: {seconds:.3f} s" + (f" (at most {target:g})" if target else ""))


def main() -> None:
    print("LorenzMap, to the default tolerance")
    for rho in (-1, -0.99, 0, 0.6, 0.99, 1):
        lorenz_map(f"lognormal, σ = (1, 1.5), ρ = {rho:g}", lw.lognormal((1, 1.5), rho), 0.15)
    lorenz_map("100,000 synthetic rows, summarized", lw.Allocation(*synthetic(100_000)), None)
    if SCF.exists():
        frame = pd.read_csv(SCF, usecols=["Y1", "WGT", "INCOME", "ASSET"])
        frame["implicate"] = frame["Y1"] % 10
        survey = lw.Allocation.from_frame(
            frame, ["INCOME", "ASSET"], weights="WGT", implicate="implicate"
        )
        lorenz_map("SCF 2022, five implicates", survey, 2)
        for rho in (-1, 1):
            lorenz_map(f"the same at ρ = {rho}", survey.reshaped(rho=rho), 2)
        one_implicate(survey.implicates[0])
    else:
        print(f"Skipping the survey, which needs {SCF.name} in ../shared/data.")
    growth()
    lines_and_curves()


if __name__ == "__main__":
    main()
