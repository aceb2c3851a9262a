"""Writes what a release stores, with the numbers that it gives, for `tests/test_releases.py`.

With a built copy of a release first on PYTHONPATH, run `python tests/panel/stored/samples.py N`,
where N is the release's number. Samples that exist are never written again.
"""

import json
import pickle
import sys
from pathlib import Path

import numpy as np
import pandas as pd

import lorenz_widget as lw
from lorenz_widget import theory

FOLDER = Path(__file__).parent
COLUMNS = ["pay", "savings"]
PEOPLE = [[1, 2], [3, 8], [9, 4], [5, 5], [0, 12]]
TRAITS = ["rho", "sigma1", "sigma2", "delta1", "delta2", "alphas", "rank", "plots", "people"]
LATER_TRAITS = ["tax1", "tax2", "names", "labels", "share", "tool", "sample", "step"]
TOUR = [
    {"title": "Apart", "text": "No link.", "preset": "independence"},
    {"title": "Taxed", "text": "A tax.", "rho": 0.4, "tax2": 0.5, "delta1": 3},
]


def table():
    """Synthetic, and with no random generator, whose stream could change."""
    k = np.arange(90)
    pay = np.exp(2.5 * (k * 0.618034 % 1)).round(3)
    savings = (pay**0.8 * np.exp(3 * (k * 0.414214 % 1)) - 2.5).round(3)
    columns = {"pay": pay, "savings": savings, "weight": 1 + k % 7, "imputation": 1 + k // 3 % 2}
    return pd.DataFrame(columns | {"year": 2000 + 10 * (k % 3)})


def allocation():
    rows = table()
    return lw.Allocation(rows[COLUMNS].clip(lower=0), rows["weight"], names=["land", "cash"])


DATA = {"table": table, "allocation": allocation}


def numbers(panel, traits):
    def measured(solved):
        return [solved.gini(), solved.gini((1.5, 4)), *np.ravel(solved([0.4, 0.8])).tolist()]

    return {
        "gini": panel.gini,
        "map": measured(panel.lorenz_map),
        "resources": list(panel.allocation.names),
        "pins": {name: measured(solved) for name, solved in panel.pinned.items()},
        "traits": json.loads(json.dumps({name: getattr(panel, name) for name in traits})),
    }


def panels_of_both():
    yield "default", lw.LorenzPanel(), []
    shape = {"rho": -0.35, "sigma1": 0.7, "sigma2": 1.6, "delta1": 3, "delta2": 1.5}
    view = {"alphas": [0.5, 0.9], "rank": (0.3, 0.6), "plots": ["cells", "ilf"]}
    yield "lognormal", lw.LorenzPanel(**shape, **view), []
    yield "own lognormal", lw.LorenzPanel(lw.lognormal((0.5, 2), 0.2, names=["a", "b"])), []
    yield "preset with pins", lw.LorenzPanel(preset="paper-trade-off"), []

    panel = lw.LorenzPanel(people=PEOPLE)
    panel.pin("as typed")
    panel.rho, panel.sigma2 = 0.8, 0.3
    yield "class", panel, []

    panel = lw.LorenzPanel(preset="survey")
    panel.select_group(2016)
    yield "synthetic survey", panel, []

    panel = lw.LorenzPanel(table(), COLUMNS, "weight", "imputation", group="year", negative="zero")
    panel.select_group(2000)
    panel.pin("2000")
    panel.select_group(2020)
    panel.sigma1 = 0.4
    panel.pin("2020, closer")
    panel.select_group(2010)
    yield "table with groups and pins", panel, ["table"]

    panel = lw.LorenzPanel(allocation())
    panel.pin("allocation")
    panel.load(table(), COLUMNS, "weight", negative="drop")
    panel.rho = 0
    yield "two tables", panel, ["table", "allocation"]


def panels_of_second():
    yield "taxes", lw.LorenzPanel(rho=0.2, tax1=0.3, tax2=0.6, share=(0.3, 0.7)), []
    yield "taxed lognormal", lw.LorenzPanel(lw.lognormal((1, 1.5), 0.5).taxed(0.5)), []
    yield "tax preset", lw.LorenzPanel(preset="tax"), []
    labels = ["Ada", "Bo", "Cy", "Di", "Ed"]
    yield "renamed", lw.LorenzPanel(people=PEOPLE, labels=labels, names=["tea", "jam"]), []

    panel = lw.LorenzPanel(preset="world")
    panel.select_group(1952)
    panel.pin("1952")
    panel.select_group(1997)
    panel.tax1 = 0.25
    yield "world", panel, []

    panel = lw.LorenzPanel(table(), COLUMNS, "weight", group="year", negative="zero", tax2=0.4)
    panel.names = ["wage", "wealth"]
    panel.pin("taxed")
    panel.step = 4
    panel.delta1 = 5
    yield "introduction in mid-step", panel, ["table"]

    panel = lw.LorenzPanel(people=PEOPLE, tour=TOUR, step=0)
    panel.step = 2
    panel.sigma1 = 1.5
    yield "own tour in mid-step", panel, []


def datasets(release):
    from lorenz_widget import surveys

    rows = table().clip(lower=0)
    given = {"ranks": [0.5, 0.9], "ilf": [0, 0.1, 0.3, 0.6, 1]}
    yield "by_group", surveys.by_group(rows, COLUMNS, "year", "weight", "imputation", **given)
    axes = {"rho": [-0.5, 0.5], "sigma1": [0.5, 1], "delta": [2, 4], "z": [0, 0.2, 0.5, 1]}
    yield "sweep", lw.sweep(allocation(), **axes)
    if release > 1:
        given["resampling"] = surveys.Linearization()
        yield "by_group with errors", surveys.by_group(rows, COLUMNS, "year", "weight", **given)


def picklable(release):
    three = lw.Allocation([[1, 2, 4], [3, 1, 2], [2, 5, 1]])
    lognormal = lw.lognormal((1, 2), 0.3, nodes=16)
    allocations = [lw.Allocation([1, 2, 7]), three, lognormal]
    allocations += [lognormal.taxed((0.2, 0.5))] if release > 1 else []
    return [*map(lw.LorenzMap, allocations), theory.weighted_map(lw.Allocation(PEOPLE), (1, 3))]


def write(release):
    folder = FOLDER / f"release-{release}"
    folder.mkdir()
    traits = TRAITS + LATER_TRAITS * (release > 1)
    lines = []
    for name, panel, data in [*panels_of_both(), *(panels_of_second() if release > 1 else ())]:
        sample = {"data": data, "settings": panel.settings(), "numbers": numbers(panel, traits)}
        if getattr(panel, "step", 0):
            panel.step = 0
            sample["after the tour"] = numbers(panel, traits)
        lines.append(f"{json.dumps(name)}: {json.dumps(sample)}")
    (folder / "settings.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    for name, dataset in datasets(release):
        dataset.to_netcdf(folder / f"{name.replace(' ', '_')}.nc", engine="scipy")
    write_pickle(release)


def write_pickle(release):
    stored = [(solved, solved.gini(), repr(solved.allocation)) for solved in picklable(release)]
    (FOLDER / f"release-{release}" / "maps.pickle").write_bytes(pickle.dumps(stored))


if __name__ == "__main__":
    write(int(sys.argv[1]))
