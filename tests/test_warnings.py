import pytest

import lorenz_widget as lw
from lorenz_widget import figures, surveys, theory

DEBTS = {"pay": [1, 2, 3, 4], "savings": [9, 5, -3, 1], "year": [1, 1, 2, 2]}
COLUMNS = ["pay", "savings"]


@pytest.mark.parametrize(
    "call",
    [
        lambda: lw.Allocation([[1, -1], [2, 5]]),
        lambda: lw.Allocation.from_frame(DEBTS, COLUMNS),
        lambda: surveys.by_group(DEBTS, COLUMNS, "year"),
        lambda: figures.indices(lw.LorenzPanel(DEBTS, COLUMNS, group="year")),
        lambda: theory.apply_transfer(lw.LorenzMap(lw.Allocation([1, 3])), [-1, 1]),
    ],
)
def test_a_warning_points_at_the_callers_line(call):
    with pytest.warns(lw.DataWarning) as caught:
        call()
    ours = [w for w in caught if issubclass(w.category, lw.DataWarning)]
    assert {(w.filename, w.lineno) for w in ours} == {(__file__, call.__code__.co_firstlineno)}
