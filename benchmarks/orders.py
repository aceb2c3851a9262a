"""How long a verdict takes, and how well the ILF and the maps' known errors hold."""

import time

import numpy as np
from scipy.special import ndtr, ndtri

import lorenz_widget as lw
from lorenz_widget.arrays import Floats
from lorenz_widget.measures.lorenz_map import solution_of
from lorenz_widget.measures.orders.sides import Side, examined_ranks


def synthetic(rows: int, dimension: int, implicates: int = 1) -> lw.Allocation:
    rng = np.random.default_rng(0)
    logs = rng.normal(size=(rows * implicates, dimension + 1))
    labels = np.repeat(np.arange(implicates), rows)
    return lw.Allocation(np.exp(logs[:, 1:] + logs[:, :1]), implicate=labels)


def speed() -> None:
    cases = {
        "a lognormal": lw.lognormal(1, 0.6),
        "5 implicates of 4,600 synthetic rows": synthetic(4600, 2, 5),
        "one resource, 1,000,000 rows": synthetic(1_000_000, 1),
        "three resources, 1,000 rows": synthetic(1000, 3),
    }
    for name, allocation in cases.items():
        maps = lw.LorenzMap(allocation), lw.LorenzMap(allocation.taxed(0.1))
        start = time.process_time()
        result = lw.compare(*maps)
        print(f"compare, {name}: {time.process_time() - start:.2f} s of CPU, {result}")


def known_errors() -> None:
    cases = {"a summary of 25,000 synthetic rows": (a := synthetic(25_000, 2), a)}
    for sigma, rho in (((1, 1), 0.6), ((1, 2.4), 0.99), ((1, 4), -0.6), ((4, 4), 0.6)):
        pair = lw.lognormal(sigma, rho), lw.lognormal(sigma, rho, nodes=16_000)
        cases[f"a lognormal, σ = {sigma}, ρ = {rho}"] = pair
    for name, (rough, fine) in cases.items():
        side = Side(solution_of(lw.LorenzMap(rough)))
        truth = Side(solution_of(lw.LorenzMap(fine, exact=True)))
        axes = examined_ranks(side, side)
        missed = np.abs(side.shares(axes) - truth.shares(axes))[0]
        worst = (missed / (side.error(axes) + truth.error(axes))).max()
        print(f"Real error over known error, at the worst rank of {name}: {worst:.2f}")


def independent_ilf(sigma: float, z: Floats) -> float:
    """The height of {L ≤ z} above each r₁, added up, for independent lognormals."""
    scores = np.linspace(-8, 9, 6001)
    r1 = ndtr(scores)
    heights = z[0] / ndtr(scores - sigma), ndtr(ndtri(np.minimum(z[1] / r1, 1)) + sigma)
    return float(np.trapezoid(np.minimum(*heights), r1))


def curves() -> None:
    for sigma in (1, 2.5, 4):
        found = lw.LorenzMap(lw.lognormal(sigma)).alpha_curves([0.01, 0.1, 0.3, 0.6, 0.95, 0.999])
        misses = [
            f"{max(abs(independent_ilf(sigma, z) - alpha) for z in curve[::10]):.1e} at {alpha}"
            for alpha, curve in found.items()
        ]
        print(f"The true ILF on the α-curves misses α, at σ = {sigma}, by", ", ".join(misses))


def main() -> None:
    speed()
    known_errors()
    curves()


if __name__ == "__main__":
    main()
