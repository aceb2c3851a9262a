"""Seeded synthetic allocations that are hard on the solver, alone and in combination."""

import numpy as np
from numpy.random import Generator

from lorenz_widget.arrays import Floats


def hard_allocation(
    seed: int, most_rows: int = 5000, resources: int = 2
) -> tuple[Floats, Floats, list[str]]:
    """Return values (2 or 3 columns, with positive means), weights, and what was done by name."""
    rng = np.random.default_rng(seed)
    rows = int(np.exp(rng.uniform(0, np.log(most_rows + 1))))
    shape = rng.choice(SHAPES)
    values = shape(rng, rows)
    if resources == 3:
        # The third resource is unrelated to the others, or lies in one plane with them.
        third = [shape(rng, rows)[:, 1], rng.choice(SHAPES)(rng, rows)[:, 0], values @ [1, 2]]
        values = np.column_stack([values, third[rng.integers(3)]])[:, rng.permutation(3)]
    twists = [twist for twist in TWISTS if rng.random() < 0.17]
    for twist in twists:
        first = rng.integers(2) if resources == 3 else 0
        twist(rng, values[:, first : first + 2])
    weighting = rng.choice(WEIGHTINGS)
    weights = weighting(rng, rows)
    for column in values.T:
        if weights @ column < 0:
            column *= -1
        if weights @ column <= 0.01 * weights @ np.abs(column):
            column[:] = np.abs(column) if column.any() else 1
    return values, weights, [step.__name__ for step in [shape, *twists, weighting]]


def thin_shapes(rows: int) -> dict[str, Floats]:
    """Rows on or near lines and curves, whose cells are long and thin, by name."""
    rng = np.random.default_rng(0)
    score, even, noise = rng.normal(size=rows), rng.random(rows), rng.normal(size=(2, rows))
    mild, heavy = np.exp(score), np.exp(2.5 * score)
    pairs = {
        "rising line through 0": (mild, 3 * mild),
        "rising line, heavy tail": (heavy, 3 * heavy + 1),
        "falling line": (even, 1 - even),
        "level line": (heavy, np.ones(rows)),
        "upright line": (np.ones(rows), heavy),
        **{
            f"{gap:g} off a rising line": [mild, 3 * mild + 1] * (1 + gap * noise)
            for gap in (1e-12, 1e-6, 1e-3)
        },
        "0.0001 off a falling line": [even, 1 - even] * (1 + 1e-4 * noise),
        "rising curve": (mild, heavy),
        "falling curve": (mild, 1 / heavy),
        "two long runs of ties": (mild, 1.0 + (noise[0] > 0)),
        "five long runs of ties": (1.0 + np.digitize(score + noise[0], [-2, -1, 0, 1]), heavy),
        "half zeros": np.exp(noise) * (rng.random((2, rows)) > 0.5),
    }
    return {name: np.column_stack(pair) for name, pair in pairs.items()}


def _scores(rng: Generator, rows: int) -> Floats:
    rho = rng.choice([-1, -0.99, 0, 0.99, 1, *rng.uniform(-1, 1, 5)])
    first, second = rng.normal(size=(2, rows))
    return np.column_stack([first, rho * first + np.sqrt(1 - rho**2) * second])


def _some_columns(rng: Generator) -> list[int]:
    return [[0], [1], [0, 1]][rng.integers(3)]


def lognormal(rng: Generator, rows: int) -> Floats:
    return np.exp(_scores(rng, rows) * rng.uniform(0, 3, 2))


def many_magnitudes(rng: Generator, rows: int) -> Floats:
    return np.exp(_scores(rng, rows) * rng.choice([1e-3, 1, 5, 10], 2))


def pareto(rng: Generator, rows: int) -> Floats:
    return 1 + rng.pareto(rng.uniform(0.5, 3, 2), (rows, 2))


def lattice(rng: Generator, rows: int) -> Floats:
    return rng.integers(0, rng.choice([2, 3, 10, 70], 2), (rows, 2)) * rng.choice([1, 0.1])


def line(rng: Generator, rows: int) -> Floats:
    along = rng.random(rows) if rng.random() < 0.5 else rng.lognormal(0, 2, rows)
    other = [along, 3 * along + 1, along.max() - along][rng.integers(3)]
    return np.column_stack([along, other])


def near_line(rng: Generator, rows: int) -> Floats:
    return line(rng, rows) * (1 + 10 ** rng.uniform(-15, -3) * rng.normal(size=(rows, 2)))


def circle(rng: Generator, rows: int) -> Floats:
    angle = 2 * np.pi * np.arange(rows) / rows
    return 1 + np.column_stack([np.cos(angle), np.sin(angle)])


def clusters(rng: Generator, rows: int) -> Floats:
    centres = rng.lognormal(0, 2, (5, 2))[rng.integers(5, size=rows)]
    return centres * (1 + 10 ** rng.uniform(-9, -1) * rng.normal(size=(rows, 2)))


def ties(rng: Generator, values: Floats) -> None:
    for j in _some_columns(rng):
        values[:, j] = [float(f"{value:.1e}") for value in values[:, j]]


def top_coded(rng: Generator, values: Floats) -> None:
    np.minimum(values, np.quantile(values, rng.uniform(0.5, 1, 2), axis=0).diagonal(), out=values)


def zeros(rng: Generator, values: Floats) -> None:
    for j in _some_columns(rng):
        values[rng.random(len(values)) < 0.7, j] = 0


def negatives(rng: Generator, values: Floats) -> None:
    for j in _some_columns(rng):
        values[rng.random(len(values)) < 0.2, j] *= -1


def constant_or_binary(rng: Generator, values: Floats) -> None:
    values[:, rng.integers(2)] = rng.random(len(values)) < rng.choice([0.05, 0.5, 1])


def near_duplicates(rng: Generator, values: Floats) -> None:
    copies = values[rng.integers(len(values), size=len(values) // 2)]
    noise = 10 ** rng.uniform(-16, -5) * rng.normal(size=copies.shape)
    values[: len(copies)] = copies * (1 + noise)


def one_owner(rng: Generator, values: Floats) -> None:
    for j in _some_columns(rng):
        values[0, j] = 10 ** rng.uniform(1, 6) * np.abs(values[:, j]).sum()


def equal_weights(rng: Generator, rows: int) -> Floats:
    return np.ones(rows)


def survey_weights(rng: Generator, rows: int) -> Floats:
    return rng.lognormal(0, 1.5, rows)


def wild_weights(rng: Generator, rows: int) -> Floats:
    return 10 ** rng.uniform(-12, 0, rows)


def two_scale_weights(rng: Generator, rows: int) -> Floats:
    return np.where(rng.random(rows) < rng.choice([0.01, 0.5, 0.99]), 10 ** -rng.uniform(3, 12), 1)


SHAPES = [lognormal, many_magnitudes, pareto, lattice, line, near_line, circle, clusters]
TWISTS = [ties, top_coded, zeros, negatives, constant_or_binary, near_duplicates, one_owner]
WEIGHTINGS = [equal_weights, survey_weights, wild_weights, two_scale_weights]
