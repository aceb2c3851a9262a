import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget import figures, surveys
from lorenz_widget.allocations import synthetic_survey
from tests.figures.drawn import guides_of, lines_of

SURVEY, COLUMNS = synthetic_survey(60), ["income", "wealth"]
MAPS = {
    year: lw.LorenzMap(lw.Allocation.from_frame(wave, COLUMNS, "weight"))
    for year, wave in SURVEY.groupby("year")
}


def by_year(measure):
    return pytest.approx(np.array([(year, measure(m)) for year, m in MAPS.items()]))


def results(by="year", **options):
    return surveys.by_group(SURVEY, COLUMNS, by, "weight", ilf=False, **options)


def panel():
    return lw.LorenzPanel(SURVEY, COLUMNS, "weight", group="year")


@pytest.mark.parametrize("source", [results, lambda: MAPS, panel])
def test_results_maps_and_a_panel_draw_the_same(source):
    drawn = lines_of(figures.indices(source()))
    assert drawn["together"] == by_year(lambda m: m.gini())
    assert drawn["wealth alone"] == by_year(lambda m: m.marginal_gini()[1])
    assert drawn["Kendall’s τ"] == by_year(lambda m: m.kendall_tau())
    assert lines_of(figures.indices(source(), 3))["together"] == by_year(lambda m: m.gini(3))
    figure = figures.shares(source(), (0.9, 0.9))
    assert lines_of(figure)["income"] == by_year(lambda m: m((0.9, 0.9))[0])
    assert figure.title == "The 81% ranked below (0.9, 0.9)"


def test_a_second_grouping_gives_a_line_each():
    both = results(["year", "region"], deltas=[(2, 5)])
    drawn = lines_of(figures.indices(both, (2, 5)))
    assert drawn["Coast"][:, 1] == pytest.approx(both.s_gini.sel(region="Coast").values.ravel())
    expected = both.shares.sel(region="City", resource="wealth").isel(rank=0).values
    assert lines_of(figures.shares(both))["City, wealth"][:, 1] == pytest.approx(expected)


def test_a_panel_moves_delta_the_rank_and_its_own_level():
    followed = panel()
    indices, shares = figures.indices(followed), figures.shares(followed)
    followed.delta2, followed.rank, followed.rho = 4, (0.3, 0.8), -0.5
    assert indices.title == "S-Gini at δ = (2, 4)"
    assert lines_of(indices)["together"] == by_year(lambda m: m.gini((2, 4)))
    assert lines_of(shares)["wealth"] == by_year(lambda m: m((0.3, 0.8))[1])
    assert guides_of(indices)[0][:, 1] == pytest.approx(followed.gini)


def test_a_panel_without_groups_shows_its_pins():
    followed = lw.LorenzPanel(preset="class")
    figure, before = figures.indices(followed), followed.gini
    followed.pin("before")
    followed.rho = -0.9
    assert list(figure.axes[0].tick_labels.values()) == ["now", "before"]
    assert lines_of(figure)["together"][:, 1] == pytest.approx([followed.gini, before])


def test_a_group_that_has_no_map_is_named():
    table = SURVEY.assign(wealth=SURVEY.wealth.where(SURVEY.year != 2016, 0))
    with pytest.warns(lw.DataWarning, match="'2016' is not drawn"):
        figure = figures.indices(lw.LorenzPanel(table, COLUMNS, "weight", group="year"))
    assert lines_of(figure)["together"][:, 0].tolist() == [2010, 2022]


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: figures.indices(results(), 7), "delta must be one that source holds: 1.5, 2"),
        (lambda: figures.shares(results(), (0.1, 0.1)), "rank must be one that source holds"),
        (lambda: figures.shares(MAPS, [(0.1, 0.1)] * 2), "one rank"),
        (lambda: figures.indices(results().sel(year=2022)), "no groups"),
        (lambda: figures.shares(results()[["gini"]]), "result of surveys.by_group"),
    ],
)
def test_bad_arguments_are_named(draw, message):
    with pytest.raises(lw.InputError, match=message):
        draw()
