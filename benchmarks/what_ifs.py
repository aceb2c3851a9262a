"""The accuracy of lognormals and summaries, and the processor time of a what-if's final result."""

import argparse
import itertools
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.special import erf, ndtr, ndtri

import lorenz_widget as lw
from lorenz_widget.allocations.lognormal import NODES
from lorenz_widget.arrays import Floats
from lorenz_widget.measures.lorenz_map import solution_of
from lorenz_widget.panel.final import final_arrays

Sigma = tuple[float, float]
Result = tuple[Floats, float]

RANKS = np.append(np.linspace(0, 0.99, 100), [0.995, 0.999, 1])
SIGMAS = list(itertools.combinations_with_replacement([0, 0.5, 1.5, 3, 4], 2))
RHOS = [-1, -0.95, -0.5, 0, 0.4, 0.7, 0.9, 0.98, 1]
HARDEST = [((4, 4), 0.6), ((1, 4), 0.6), ((4, 3), 0.9), ((0.5, 4), 0.9), ((3, 4), -0.5)]


def result(solved: lw.LorenzMap, ranks: Floats = RANKS) -> Result:
    return solution_of(solved).share_grid([ranks, ranks]), solved.gini()


def final(make: Callable[[], lw.Allocation]) -> tuple[lw.LorenzMap, float]:
    """The map, and the seconds for all that Python does when the panel's sliders rest."""
    start = time.process_time()
    solved = lw.LorenzMap(make())
    final_arrays(solved, (0.5, 0.5), picture=True)
    return solved, time.process_time() - start


def closed_form(sigma: Sigma) -> Result:
    """For independent resources."""
    first, second = (ndtr(ndtri(RANKS) - s) for s in sigma)
    shares = np.stack([np.outer(first, RANKS), np.outer(RANKS, second)], axis=-1)
    return shares, float(erf(np.divide(sigma, 2)).mean())


def fine_lattice(sigma: Sigma, rho: float) -> lw.Allocation:
    """About 20,000 evenly spaced scores, weighted by their density: no step of ours is in it."""
    across = np.sqrt(1 - rho**2)
    axis = np.arange(-9, 9, 0.07 * np.sqrt(across))
    scores = np.stack(np.meshgrid(axis, axis), axis=-1)
    first, second = np.moveaxis(scores, -1, 0)
    weights = np.exp(-(first**2 + ((second - rho * first) / across) ** 2) / 2)
    weights /= weights.sum()
    values = np.exp(scores * sigma - np.square(sigma) / 2)
    kept = (weights * (1 + values.sum(axis=-1)) > 2e-8) & (weights > 1e-15)
    return lw.Allocation(values[kept], weights[kept])


def report(title: str, cases: list[tuple[Sigma, float]], truth: Callable[..., Result]) -> None:
    found = []
    for sigma, rho in cases:
        solved, seconds = final(partial(lw.lognormal, sigma, rho))
        (shares, gini), (true_shares, true_gini) = result(solved), truth(sigma, rho)
        found.append((np.abs(shares - true_shares).max(), abs(gini - true_gini), seconds))
    print(f"{len(cases)} lognormals against {title}")
    for name, column in zip(("shares", "Gini", "seconds"), np.transpose(found), strict=True):
        where = "σ = {}, ρ = {}".format(*cases[column.argmax()])
        print(f"  {name}: median {np.median(column):.2g}, worst {column.max():.2g} at {where}")


def lognormals() -> None:
    final(lw.lognormal)
    report("closed forms", [(sigma, 0) for sigma in SIGMAS], lambda sigma, _: closed_form(sigma))
    report(
        "four times the nodes",
        [(sigma, rho) for sigma in SIGMAS for rho in RHOS if rho and min(sigma)],
        lambda *shape: result(lw.LorenzMap(lw.lognormal(*shape, nodes=4 * NODES))),
    )


def lattices() -> None:
    report(
        "an even lattice",
        HARDEST,
        lambda *shape: result(lw.LorenzMap(fine_lattice(*shape), exact=True)),
    )


def normal_scores(rows: int, rho: float) -> Floats:
    return np.random.default_rng(0).multivariate_normal([0, 0], [[1, rho], [rho, 1]], rows)


def summaries() -> None:
    samples = {
        f"σ = {sigma}, ρ = {rho}": np.exp(normal_scores(rows, rho) * sigma)
        for sigma, rho, rows in [
            ((1, 2.4), 0.6, 100_000),
            ((1, 3), 0.5, 22_000),
            ((2, 2), -0.6, 22_000),
            ((3, 3), 0.8, 22_000),
        ]
    }
    samples["Pareto"] = ndtr(normal_scores(22_000, 0.4)) ** [-1 / 1.5, -1 / 1.05] - [0, 1]
    print("Summaries of synthetic samples against every row, from rank (0.05, 0.05) up")
    for name, values in samples.items():
        (shares, gini), (true_shares, true_gini) = (
            result(lw.LorenzMap(lw.Allocation(values), exact=exact), RANKS[5:])
            for exact in (False, True)
        )
        miss = np.abs(shares - true_shares)
        print(
            f"  {name}, {len(values):,} rows: shares {(miss / true_shares).max():.1%} of "
            f"themselves and {miss.max():.4f} in all, Gini {abs(gini - true_gini):.5f}"
        )


def million() -> None:
    values = np.exp(normal_scores(1_000_000, 0.6) * [1, 2.4])
    rows = lw.Allocation(values, np.random.default_rng(1).lognormal(0, 0.5, len(values)))
    # The panel has done as much by the time that it shows the data.
    final(lambda: rows.reshaped(rows.sigma, rows.rho))
    moves: dict[str, Callable[[], lw.Allocation]] = {
        "ρ, the first time": lambda: rows.reshaped(rho=0),
        "ρ": lambda: rows.reshaped(rho=0.3),
        "σ": lambda: rows.reshaped((None, 2)),
        "ρ, both σ and taxes": lambda: rows.reshaped((1.2, 2), -0.3).taxed((0.1, 0.2)),
    }
    print("A what-if on a million weighted rows")
    for name, move in moves.items():
        print(f"  {name}: {final(move)[1]:.2f} s")


def main() -> None:
    parts = {part.__name__: part for part in (million, summaries, lognormals, lattices)}
    parser = argparse.ArgumentParser(prog="python -m benchmarks.what_ifs", description=__doc__)
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    for name in [only] if only else parts:
        parts[name]()


if __name__ == "__main__":
    main()
