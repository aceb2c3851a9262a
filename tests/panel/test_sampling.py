from types import SimpleNamespace

import pytest

import lorenz_widget as lw
from lorenz_widget.allocations import synthetic_survey
from lorenz_widget.allocations.what_if import observed_shape
from lorenz_widget.panel import sampling
from lorenz_widget.panel.catalog import Catalog
from lorenz_widget.panel.datasets.dataset import table_dataset
from lorenz_widget.panel.tables.chosen_table import ChosenTable, ColumnChoice

TABLE = synthetic_survey(60)


def source(dataset_id, table=TABLE, group=None, weights="weight"):
    chosen = ChosenTable(table, ColumnChoice(["income", "wealth"], weights, group="year"))
    dataset = table_dataset(dataset_id, chosen)
    return SimpleNamespace(
        dataset=dataset, group=group, allocation=dataset.population(group).allocation
    )


def ask(kind, *sources, deltas=(2, 4), **changes):
    catalog = Catalog()
    for each in sources:
        catalog.add(each.dataset, set())
    scenes = [
        {"dataset": s.dataset.id, "group": s.group} | observed_shape(s.allocation) for s in sources
    ]
    request = {"scene": scenes[0] | changes, "other": scenes[-1], "deltas": list(deltas)}
    return getattr(sampling, kind)(catalog, request)


def test_the_margin_is_the_librarys_and_only_for_a_table_as_observed():
    wave = source("a", group="2010")
    expected = lw.surveys.estimate_gini(
        wave.allocation, (2, 4), resampling=lw.surveys.Linearization()
    )
    assert ask("margin", wave)["interval"] == pytest.approx(expected.interval)
    for change in ({"rho": 0}, {"tax1": 0.1}):
        with pytest.raises(lw.InputError, match="as observed"):
            ask("margin", wave, **change)


def test_chance_is_judged_only_between_different_rows():
    wave = source("a", group="2010")
    for other in (source("a"), source("b", weights=None), source("b", TABLE[10:50])):
        assert ask("chance", wave, other) == {"overlap": True}
    equal = TABLE.assign(income=TABLE["age"] + 100.5, wealth=TABLE["household"] + 1e4)
    found = ask("chance", wave, source("b", equal, "2016"))
    assert found["lag"] < 0.05 < found["lead"]
    assert ask("chance", wave, source("a", group="2016"))["within"] == (0.2, 0.9)
    assert found["behind"] < 0.05 < found["ahead"]


def test_the_margin_says_where_the_sample_is_too_small_for_delta():
    wave = source("a", group="2010")
    assert ask("margin", wave)["tooSmall"] is None
    assert "too small for δ = 10" in ask("margin", wave, deltas=(10, 10))["tooSmall"]
