import ipywidgets
import numpy as np
import pandas as pd
import pytest

import lorenz_widget as lw
from lorenz_widget.panel.scenes.presets import PRESETS


def test_results_need_no_browser():
    panel = lw.LorenzPanel(rho=0.3, sigma1=0.5, sigma2=1.5, delta1=2, delta2=6)
    expected = lw.LorenzMap(lw.lognormal((0.5, 1.5), 0.3))
    assert panel.gini == pytest.approx(expected.gini((2, 6)), abs=1e-9)
    solved = panel.lorenz_map
    panel.delta1, panel.rank, panel.alphas = 4, (0.2, 0.3), [0.5]
    assert panel.lorenz_map is solved


def test_traits_link_both_ways(panel):
    slider = ipywidgets.FloatSlider(min=-1, max=1)
    ipywidgets.link((panel, "rho"), (slider, "value"))
    seen = []
    panel.observe(lambda change: seen.append(change["new"]), "rho")
    slider.value = -0.25
    panel.rho = 0.75
    assert (slider.value, seen) == (0.75, [-0.25, 0.75])


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("rho", 1.2), ("rho", float("nan")), ("rho", "high"), ("sigma1", -1), ("sigma2", 9)],
        *[("delta1", 0.5), ("alphas", [1.0]), ("rank", (0.5,)), ("rank", (0, 2))],
        *[("plots", ["pie"]), ("controls", [3]), ("people", [(1, -1)]), ("exact", "yes")],
    ],
)
def test_a_bad_value_is_named_and_changes_nothing(panel, name, value):
    before = getattr(panel, name)
    with pytest.raises(lw.InputError, match=name):
        setattr(panel, name, value)
    assert getattr(panel, name) == before
    with pytest.raises(lw.InputError, match=name):
        lw.LorenzPanel(**{name: value})


def test_an_unknown_argument_is_named():
    with pytest.raises(lw.InputError, match=r"'sigma'.*sigma1"):
        lw.LorenzPanel(sigma=1)


@pytest.mark.filterwarnings("ignore::lorenz_widget.DataWarning")
def test_a_table_a_path_and_an_allocation_agree(table, tmp_path):
    columns = ["income", "wealth"]
    pd.DataFrame(table).to_csv(tmp_path / "people.csv", index=False)
    allocation = lw.Allocation.from_frame(table, columns, "weight", missing="drop")
    panels = [
        lw.LorenzPanel(allocation),
        lw.LorenzPanel(tmp_path / "people.csv"),
        lw.LorenzPanel(pd.DataFrame(table), columns=columns, weights="weight", implicate=None),
        lw.LorenzPanel(table, columns, np.array(table["weight"])),
    ]
    for panel in panels:
        assert panel.gini == pytest.approx(lw.LorenzMap(allocation).gini(), abs=1e-9)
        assert (panel.rho, panel.sigma1) == pytest.approx((allocation.rho, allocation.sigma[0]))
    notes = " ".join(panels[1]._datasets["data-1"]["populations"][0]["notes"])
    assert "7 of 8 rows used" in notes
    assert "1 left out" in notes


def test_reset_returns_to_the_data_exactly(table):
    panel = lw.LorenzPanel(table)
    values, gini = panel.allocation.values, panel.gini
    panel.rho, panel.sigma1, panel.delta2 = -0.5, 1.5, 5
    assert abs(panel.gini - gini) > 0.01
    panel.reset()
    assert np.array_equal(panel.allocation.values, values)
    assert panel.gini == gini


def test_a_failed_load_leaves_the_panel_as_it_was(panel, table):
    panel.rho = 0.1
    with pytest.raises(lw.InputError, match="salary"):
        panel.load(table, ["salary", "wealth"])
    with pytest.raises(lw.InputError, match="two resources"):
        panel.load(lw.Allocation(np.ones((4, 3))))
    assert (panel.rho, panel._dataset) == (0.1, "lognormal")


def test_groups_are_selected_and_stay_pinned(table):
    panel = lw.LorenzPanel(table, ["income", "wealth"], "weight", group="region")
    panel.select_group("south")
    south = lw.Allocation.from_frame(pd.DataFrame(table)[1::2], ["income", "wealth"], "weight")
    panel.pin("south")
    panel.select_group("north")
    assert len(panel.allocation) == 3
    assert panel.pinned["south"].gini() == pytest.approx(lw.LorenzMap(south).gini())
    with pytest.raises(lw.InputError, match="'north', 'south'"):
        panel.select_group("east")


def test_two_panels_do_not_disturb_each_other(panel, table):
    other = lw.LorenzPanel(table, rho=0)
    other.pin()
    assert (panel.rho, panel._pins) == (0.6, [])
    assert other._dataset not in panel._datasets


def test_six_pins_at_most(panel):
    for _ in range(6):
        panel.pin()
    with pytest.raises(lw.InputError, match="At most 6"):
        panel.pin()
    panel.unpin("Pin 2")
    panel.pin("again")
    assert sorted(pin["slot"] for pin in panel._pins) == list(range(6))


@pytest.mark.slow
def test_presets_show_what_their_captions_claim():
    ginis = {name: lw.LorenzPanel(preset=name).gini for name in PRESETS}
    assert ginis["equality"] == pytest.approx(0, abs=1e-12)
    assert ginis["independence"] == pytest.approx(0.5205, abs=5e-4)
    assert ginis["countermonotone"] < ginis["independence"] < ginis["comonotone"]
    trade_off = lw.LorenzPanel(preset="paper-trade-off")
    (dispersed,) = trade_off.pinned.values()
    assert lw.compare(trade_off.lorenz_map, dispersed).weak == "second_more_equal"


def test_a_presets_pins_and_levels_leave_with_it():
    panel = lw.LorenzPanel(preset="paper-dispersion")
    panel.pin("mine")
    assert panel.alphas == (0.9,)
    panel.show_preset("equality")
    assert (list(panel.pinned), panel.alphas) == (["mine"], (0.6, 0.8, 0.95))


def test_followers_wait_for_a_drag_to_rest(panel):
    seen = []
    stop = panel.follow(lambda: seen.append(panel.rho))
    panel.set_state({"rho": 0.1})
    panel.set_state({"rho": 0.2, "_rested": "now"})
    panel.rho = 0.3
    panel.show_preset("comonotone")
    stop()
    panel.rho = 0.4
    assert seen == [0.2, 0.3, 1]


def test_large_data_are_summarised_until_asked():
    values = np.random.default_rng(0).lognormal(size=(20_001, 2))
    panel = lw.LorenzPanel(lw.Allocation(values))
    assert panel.lorenz_map.summarized
    assert panel._datasets["data-1"]["populations"][0]["summarySize"] == 4000
    summarised = panel.gini
    panel.exact = True
    assert not panel.lorenz_map.summarized
    assert panel.gini == pytest.approx(summarised, abs=5e-4)


def test_reset_returns_to_a_preset():
    panel = lw.LorenzPanel(preset="comonotone", rho=0.2)
    panel.reset()
    assert panel.rho == 1


def test_old_tables_are_let_go_unless_pinned(panel, table):
    panel.load(table, ["income", "wealth"], "weight", group="region")
    panel.select_group("north")
    panel.pin("north")
    for _ in range(15):
        panel.load(table)
    assert len(panel._datasets.keys() - panel._built_in.keys()) == 1 + 10
    assert len(panel.pinned["north"].allocation) == 3


def test_a_pin_is_removed_by_the_value_that_named_it(panel):
    panel.pin(2022)
    panel.pin(2019)
    panel.unpin(2022)
    assert list(panel.pinned) == ["2019"]


def test_a_taxed_lognormal_arrives_with_its_taxes():
    taxed = lw.lognormal((0.5, 1), 0.2, nodes=60).taxed((0.3, 0.1))
    panel = lw.LorenzPanel(taxed)
    assert (panel.tax1, panel.tax2) == pytest.approx((0.3, 0.1))
    assert panel.gini == pytest.approx(lw.LorenzMap(taxed).gini(), abs=1e-12)


def test_a_panel_says_its_thresholds_in_words():
    panel = lw.LorenzPanel(tax1=0.2, threshold1=1, tax2=0.1, threshold2=2.5)
    assert "taxed 20% above the mean and 10% above 2.5 means" in repr(panel)
