import lorenz_widget as lw
from lorenz_widget.allocations import synthetic_survey


def test_the_synthetic_survey_is_repeatable_weighted_and_grouped():
    table = synthetic_survey()
    assert table.equals(synthetic_survey())
    assert table["year"].nunique() == 3
    assert table["weight"].max() > 2 * table["weight"].min() > 0
    latest = table[table["year"] == 2022]
    assert 0.3 < lw.Allocation.from_frame(latest, ["income", "wealth"], "weight").rho < 0.9
