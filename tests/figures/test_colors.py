from itertools import combinations

import bqplot
import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget import figures, surveys
from lorenz_widget.allocations import synthetic_survey
from lorenz_widget.figures.style import GROUPS

BLUE, ORANGE = "#1f6fd0", "#d9730d"
# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
VISION = {
    "normal": np.eye(3),
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
}
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])


def cielab(color, vision):
    rgb = np.array(list(bytes.fromhex(color[1:]))) / 255
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    x, y, z = np.cbrt(TO_XYZ @ np.clip(VISION[vision] @ linear, 0, 1) / TO_XYZ.sum(axis=1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def colors_of(figure):
    marks = (mark for mark in figure.marks if isinstance(mark, bqplot.Lines))
    return {mark.labels[0]: mark.colors[0] for mark in marks if mark.labels[0]}


@pytest.mark.parametrize("vision", VISION)
def test_groups_can_be_told_apart(vision):
    pairs = combinations([cielab(color, vision) for color in GROUPS], 2)
    assert min(np.linalg.norm(one - other) for one, other in pairs) > 20


def test_blue_and_orange_are_kept_for_the_resources():
    table, columns = synthetic_survey(40), ["income", "wealth"]
    results = surveys.by_group(table, columns, ["year", "region"], "weight")
    city = results.sel(region="City")
    maps = {rho: lw.LorenzMap(lw.lognormal(rho=rho, nodes=100)) for rho in (0, 0.5)}
    of_resources = [
        figures.indices(city),
        figures.indices(maps),
        figures.shares(city),
        figures.shares(maps),
        figures.lines(city.marginal_gini),
        figures.marginal_lorenz(maps[0]),
    ]
    for figure in of_resources:
        found = {name.removesuffix(" alone"): color for name, color in colors_of(figure).items()}
        assert (found["income"], found["wealth"]) == (BLUE, ORANGE)
    of_groups = [
        figures.indices(results),
        figures.shares(results),
        figures.lines(results.gini),
        figures.alpha_curves(city),
        figures.alpha_curves(maps[0]),
        figures.marginal_lorenz(maps),
    ]
    for figure in of_groups:
        colors = [color for name, color in colors_of(figure).items() if name != "equality"]
        assert colors == list(GROUPS[: len(colors)])
