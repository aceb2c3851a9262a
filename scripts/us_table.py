"""Computes the table of classes that `scf.built_in()` gives, from the Survey of Consumer Finances.

    python -m scripts.us_table scfp2025excel.zip

Each file is one of the Board's summary extracts, or a table in the columns of `scf.load`. Their
waves are added to the table, or replace those of the same year. All must be in the same dollars.
"""

import argparse
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

import lorenz_widget as lw
from lorenz_widget.allocations.summary import part_means
from lorenz_widget.arrays import Floats, Indices
from lorenz_widget.panel.datasets.points import PREVIEW_POINTS
from lorenz_widget.scf.extracts import TABLE

RESOURCES = ["income", "assets"]
# No more than the browser holds whole, so that a page works out the same results as Python.
CLASSES = PREVIEW_POINTS
LEAST_HOUSEHOLDS = 5
IMPLICATES = 5
GINI_WITHIN, TOP_SHARE_WITHIN = 0.002, 0.005
_ROUNDS = 8
# The poor differ little in amounts, yet need classes enough to tell their ranks apart.
_PER_RANK = 4


def classes_of(wave: pd.DataFrame) -> Indices:
    """Each row's class, by k-means on scales that make its loss that of the Ginis."""
    weights = wave["weight"].to_numpy(float) / wave["weight"].sum()
    places = np.column_stack([_scale(wave[name].to_numpy(float), weights) for name in RESOURCES])
    # So many rows are five households even if each has all of its implicates in the class.
    least = LEAST_HOUSEHOLDS * wave["household"].value_counts().max()
    member = np.zeros(len(wave), np.intp)
    for size in np.geomspace(2, CLASSES, 40).round().astype(int).tolist() + [CLASSES] * 10:
        member = _split(_settled(member, places, weights, least), places, weights, least, size)
    return _without_debts(member, wave[RESOURCES].to_numpy(float), places, weights)


def _without_debts(member: Indices, values: Floats, places: Floats, weights: Floats) -> Indices:
    """A class with a negative mean joins its nearest, since every use of it would warn."""
    while (owing := np.flatnonzero((part_means(member, values, weights)[0] < 0).any(axis=1))).size:
        centres = part_means(member, places, weights)[0]
        nearest = KDTree(centres).query(centres[owing[0]], 2)[1][1]
        member = np.unique(np.where(member == owing[0], nearest, member), return_inverse=True)[1]
    return member


def _scale(amounts: Floats, weights: Floats) -> Floats:
    """∫ √(dx dF), as Dalenius and Hodges have it: pools hide a covariance of amount and rank."""
    order = np.argsort(amounts)
    ranks = (1 + np.tanh(np.linspace(-3, 7, 120))) / 2
    knots = np.interp([0, *ranks, 1], np.cumsum(weights[order]), amounts[order])
    steps = np.diff([0, *ranks, 1])
    rises = np.diff(knots) / (weights @ amounts) + _PER_RANK * steps
    # A class that straddles the top 1% hides some of its share, so those there are kept narrow.
    steps *= 1 + 12 * np.exp(-((np.log((1 - np.append(ranks, ranks[-1])) / 0.01) / 0.4) ** 2))
    lengths = np.sqrt(rises * steps)
    return np.interp(amounts, knots, np.append(0, np.cumsum(lengths)))


def _settled(member: Indices, places: Floats, weights: Floats, least: int) -> Indices:
    """Rows move to the nearest class, unless that would leave their own too small."""
    for _ in range(_ROUNDS):
        nearest = KDTree(part_means(member, places, weights)[0]).query(places)[1]
        while (small := np.bincount(nearest, minlength=member.max() + 1) < least).any():
            nearest = np.where(small[member], member, nearest)
        member = nearest
    return member


def _split(member: Indices, places: Floats, weights: Floats, least: int, size: int) -> Indices:
    """Halves the classes that gain most by it, up to `size` classes."""
    count, cuts = member.max() + 1, []
    for own in range(count if count < size else 0):
        rows = np.flatnonzero(member == own)
        for axis in places.T if len(rows) >= 2 * least else ():
            ordered = rows[np.argsort(axis[rows], kind="stable")]
            mass = weights[ordered]
            moment = np.cumsum(mass * (axis[ordered] - np.average(axis[ordered], weights=mass)))
            allowed = slice(least - 1, len(rows) - least)
            below = np.cumsum(mass)[allowed]
            gains = moment[allowed] ** 2 * (1 / below + 1 / (mass.sum() - below))
            cuts.append((gains.max(), own, ordered[least + gains.argmax() :]))
    best = {own: (gain, rows) for gain, own, rows in sorted(cuts, key=lambda cut: cut[0])}
    member = member.copy()
    for new, own in zip(range(count, size), sorted(best, key=lambda k: -best[k][0]), strict=False):
        member[best[own][1]] = new
    return member


def table_of(wave: pd.DataFrame) -> pd.DataFrame:
    """One wave's classes, with weights that add up to the nation's households."""
    wave = wave[wave["weight"] > 0]
    if wave["household"].nunique() < LEAST_HOUSEHOLDS:
        raise SystemExit(f"A class needs {LEAST_HOUSEHOLDS} households, and a wave has fewer.")
    weights = wave["weight"].to_numpy(float) * IMPLICATES / wave["implicate"].nunique()
    means, mass = part_means(classes_of(wave), wave[RESOURCES].to_numpy(float), weights)
    table = pd.DataFrame(np.column_stack([mass, means]), columns=["weight", *RESOURCES])
    table.insert(0, "year", wave["year"].iloc[0])
    return table.round().astype(int).sort_values(RESOURCES)


def figures(rows: pd.DataFrame) -> Floats:
    """The Gini of both, each resource's own, and the share of each that its top 1% hold."""
    implicate = "implicate" if "implicate" in rows else None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lw.DataWarning)
        solved = lw.LorenzMap(lw.Allocation.from_frame(rows, RESOURCES, "weight", implicate))
    return np.hstack([solved.gini(), solved.marginal_gini(), 1 - solved.marginal_lorenz(0.99)])


def read(path: Path) -> pd.DataFrame:
    table = lw.read_table(path)
    is_tidy = {"year", "household", "implicate", "weight", *RESOURCES} <= set(table)
    return table if is_tidy else lw.scf.read(path)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--output", type=Path, default=TABLE, help="by default, the package's own")
    options = parser.parse_args(arguments)
    survey = pd.concat(map(read, options.files), ignore_index=True)
    if survey["year"].isna().any():
        raise SystemExit("An extract's name must give its year, as scfp2025excel.zip does.")
    earlier = pd.read_csv(options.output).groupby("year") if options.output.exists() else ()
    tables = dict(iter(earlier))
    print("Classes less survey: the Ginis of both, income and assets, then the top 1% shares.")
    for year, wave in survey.groupby("year"):
        tables[year] = table_of(wave)
        errors = figures(tables[year]) - figures(wave)
        print(year, len(tables[year]), "classes", *(f"{error:+.4f}" for error in errors))
        if (np.abs(errors) > np.repeat([GINI_WITHIN, TOP_SHARE_WITHIN], [3, 2])).any():
            raise SystemExit(f"The classes of {year} are too far off, so nothing was written.")
    table = pd.concat(tables[year] for year in sorted(tables))
    table.to_csv(options.output, index=False, lineterminator="\n")


if __name__ == "__main__":
    main()
