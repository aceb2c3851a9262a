import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget import figures
from tests.figures.drawn import guides_of, lines_of, texts_of
from tests.theory.samples import scattered

SMALL = lw.LorenzMap(scattered(2, 20))


def test_one_map_has_a_line_for_each_level_and_axes_named_for_its_resources():
    figure = figures.alpha_curves(SMALL)
    for alpha, curve in SMALL.alpha_curves().items():
        assert lines_of(figure)[f"α = {alpha}"] == pytest.approx(curve)
    assert [axis.label for axis in figure.axes] == [f"share of {name}" for name in SMALL.names]
    assert repr(figure) == "<Figure: α-Lorenz curves>"


def test_the_dashed_curve_is_that_of_equality():
    [dashed] = guides_of(figures.alpha_curves(SMALL, 0.8))
    solved = lw.LorenzMap(lw.Allocation([[1, 1]])).alpha_curves(0.8)[0.8]
    assert dashed[[0, -1]] == pytest.approx(solved[[0, -1]], abs=1e-3)


def test_several_maps_are_named_in_the_key_and_levels_on_the_plot():
    other = lw.LorenzMap(scattered(2, 20, seed=1))
    figure = figures.alpha_curves({(2022, "<b>City</b>"): SMALL, -0.5: other}, [0.9, 0.6])
    assert {"2022, <b>City</b>", "−0.5", "0.6", "0.9", "equality, α = 0.9"} <= {*texts_of(figure)}
    assert lines_of(figure)["−0.5"] == pytest.approx(other.alpha_curves(0.6)[0.6])


def test_a_sweep_is_drawn_from_its_grids():
    drawn = lines_of(figures.alpha_curves(lw.sweep(SMALL.allocation, rho=[-0.5, 0.5])))
    solved = lw.LorenzMap(SMALL.allocation.reshaped(rho=0.5)).alpha_curves(0.9)[0.9]
    assert list(drawn) == ["ρ = −0.5", "ρ = 0.5", "equality"]
    assert drawn["ρ = 0.5"][[0, -1]] == pytest.approx(solved[[0, -1]], abs=1e-3)


def test_axes_follow_curves_out_of_the_unit_square():
    with pytest.warns(lw.DataWarning):
        debts = lw.Allocation([[1, -4], [2, -3], [3, 1], [4, 9]])
    figure = figures.alpha_curves(lw.LorenzMap(debts), 0.6)
    assert figure.axes[1].scale.min == np.min(lines_of(figure)["α = 0.6"][:, 1]) < 0


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (lambda: SMALL.allocation, "source must be a LorenzMap"),
        (dict, "source must be a LorenzMap"),
        (lambda: lw.LorenzMap(scattered(3)), "only for two resources"),
        (lambda: lw.sweep(SMALL.allocation).gini, "must hold an ILF"),
        (lambda: SMALL.ilf([0, 0.1], [0, 0.1]), "never reaches"),
        (lambda: dict.fromkeys(range(22), SMALL), "At most 21 lines"),
    ],
)
def test_what_cannot_be_drawn_is_refused(source, message):
    with pytest.raises(lw.InputError, match=message):
        figures.alpha_curves(source())
