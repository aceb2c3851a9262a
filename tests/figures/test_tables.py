import json

import numpy as np
import pandas as pd
import pytest

import lorenz_widget as lw
from lorenz_widget import figures
from tests.figures.drawn import lines_of
from tests.theory.samples import scattered


def test_the_first_dimension_runs_along_the_axis():
    result = lw.sweep(scattered(2), rho=[0.5, -0.5], delta=[2, 3, 4])
    figure = figures.lines(result.gini.T)
    assert [axis.label for axis in figure.axes] == ["δ", "S-Gini"]
    expected = np.column_stack([[2, 3, 4], result.gini.sel(rho=-0.5)])
    assert lines_of(figure)["ρ = −0.5"] == pytest.approx(expected)


def test_years_keep_their_spacing_and_a_gap_has_no_dot():
    figure = figures.lines(pd.DataFrame({"a": [3, np.nan, 1]}, index=[2022, 2010, 1989]))
    assert lines_of(figure)["a"].tolist() == [[1989, 1], [2022, 3]]
    sent = json.loads(json.dumps(figure.axes[0].tick_labels))
    assert sent == {"1989": "1989", "2010": "2010", "2022": "2022"}


@pytest.mark.parametrize("index", [["City", "Coast"], [2, np.inf], [True, False]])
def test_places_with_nothing_between_them_are_not_joined(index):
    figure = figures.lines(pd.Series([0.3, 0.3], index))
    assert (figure.marks[0].stroke_width, figure.marks[0].marker) == (0, "circle")
    assert figure.axes[1].scale.min < 0.3 < figure.axes[1].scale.max


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([1, 2], "must be a DataFrame"),
        (pd.DataFrame({"a": ["x"]}), "must all be numbers"),
        (pd.Series([np.nan]), "no finite number"),
    ],
)
def test_what_cannot_be_drawn_is_refused(values, message):
    with pytest.raises(lw.InputError, match=message):
        figures.lines(values)
