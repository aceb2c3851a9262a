"""The built-in table of the United States, and the full survey that it is computed from."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import lorenz_widget as lw
from scripts import us_table
from tests.conftest import shared_file
from tests.reference_us import RANKS, SPLITS, TAXED, WAVES

pytestmark = pytest.mark.filterwarnings("ignore:.*is negative")
RESOURCES = ["income", "assets"]


@pytest.fixture(scope="module")
def waves():
    return dict(iter(pd.read_csv(shared_file("data/scf-1989-2022.csv.gz")).groupby("year")))


def allocation(rows):
    return lw.Allocation(rows[RESOURCES], rows["weight"], implicate=rows.get("implicate"))


def figures(solved):
    return [solved.gini(), *solved.marginal_gini(), *(1 - solved.marginal_lorenz(0.99))]


def test_the_classes_keep_the_figures_of_every_wave():
    table = lw.scf.built_in()
    assert sorted(set(table["year"])) == list(WAVES)
    assert (table >= 0).all(axis=None)
    for year, rows in table.groupby("year"):
        found = figures(lw.LorenzMap(allocation(rows)))
        assert len(rows) <= 400
        assert 9e7 < rows["weight"].sum() < 1.4e8
        assert found[:3] == approx(WAVES[year][:3], abs=0.001)
        assert found[3:] == approx(WAVES[year][3:], abs=0.002)


def test_the_preset_shows_the_classes_and_is_stored_as_new():
    panel = lw.LorenzPanel(preset="us")
    panel.select_group(2007)
    assert (panel.names, panel.gini) == (("income", "assets"), approx(WAVES[2007][0], abs=0.001))
    assert panel.settings()["format"] == lw.LorenzPanel(plots=["years"]).settings()["format"] == 3
    assert lw.LorenzPanel.from_settings(panel.settings()).gini == panel.gini


@pytest.mark.slow
def test_the_script_adds_an_extract_to_a_table_as_classes_of_five_households(scf_zip, tmp_path):
    table = lw.scf.built_in()
    table[table["year"] == 1989].to_csv(tmp_path / "table.csv", index=False)
    us_table.main([str(scf_zip), "--output", str(tmp_path / "table.csv")])
    written = pd.read_csv(tmp_path / "table.csv")
    assert written["year"].unique().tolist() == [1989, 2022]
    made = lw.LorenzMap(allocation(written[written["year"] == 2022]))
    assert figures(made) == approx(WAVES[2022], abs=0.002)
    wave = lw.scf.read(scf_zip)
    assert wave.groupby(us_table.classes_of(wave))["household"].nunique().min() >= 5


@pytest.mark.slow
def test_the_ranks_and_taxes_of_2022(waves):
    observed = allocation(waves[2022])
    solved = lw.LorenzMap(observed)
    assert figures(solved) == approx(WAVES[2022], abs=2e-5)
    assert solved.rank_of(list(RANKS)) == approx(np.array(list(RANKS.values())), abs=0.002)
    for (rate, threshold), expected in TAXED.items():
        taxed = lw.LorenzMap(observed.taxed((0, rate), threshold))
        assert figures(taxed) == approx(expected, abs=2e-5)


@pytest.mark.slow
@pytest.mark.parametrize("years", SPLITS, ids=str)
def test_the_parts_of_a_change(waves, years):
    maps = [lw.LorenzMap(allocation(waves[year].query("implicate == 1"))) for year in years]
    parts = lw.decompose(*maps)
    assert [parts.sum(), *parts] == approx(SPLITS[years], abs=1e-4)
