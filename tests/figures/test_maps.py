import numpy as np
import pytest
import shapely

import lorenz_widget as lw
from lorenz_widget import figures
from tests.figures.drawn import lines_of


def area(broken_line):
    rings = np.split(broken_line, np.flatnonzero(np.isnan(broken_line[:, 0])))
    return sum(shapely.Polygon(ring[np.isfinite(ring[:, 0])]).area for ring in rings)


def test_each_class_of_cells_covers_its_share_of_the_people():
    a = lw.Allocation([[0, 1], [2, 0], [10, 10], [40, 36]], weights=[4, 2, 3, 1])
    areas = {name: area(line) for name, line in lines_of(figures.cells(lw.LorenzMap(a))).items()}
    expected = dict.fromkeys(areas, 0) | {"under ¼": 0.6, "1 to 2": 0.3, "4 × mean or more": 0.1}
    assert areas == pytest.approx(expected)


def test_cells_take_one_map_of_two_resources():
    line = lw.LorenzMap(lw.Allocation([1, 2]))
    with pytest.raises(lw.InputError, match="only for two resources"):
        figures.cells(line)
    with pytest.raises(lw.InputError, match="one LorenzMap"):
        figures.cells({"a": line})


def test_marginal_curves_are_the_classical_ones():
    m = lw.LorenzMap(lw.Allocation([[1, 5, 0], [3, 5, 1]], names=["a", "b", "c"]))
    drawn = lines_of(figures.marginal_lorenz({"then": m}))
    halves = [np.interp(0.4, *drawn[f"then, {name}"].T) for name in "abc"]
    assert halves == pytest.approx([0.2, 0.4, 0])
