from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy import stats

import lorenz_widget as lw
from lorenz_widget import figures
from lorenz_widget.surveys import (
    Bootstrap,
    Linearization,
    ReplicateWeights,
    by_group,
    estimate_difference,
    estimate_gini,
    estimate_shares,
)
from tests.figures.drawn import lines_of
from tests.samples import drawn
from tests.surveys.designs import villages

TABLE, COLUMNS = villages(), ["income", "wealth"]
PSU = 10 * TABLE["stratum"] + TABLE["village"]
DESIGN = Linearization(TABLE["village"], TABLE["stratum"])


def of(table, columns=COLUMNS, **options):
    return lw.Allocation.from_frame(table, columns, "weight", **options)


def jackknife(table=TABLE):
    """Replicate weights that leave out one village each."""
    left_out = pd.get_dummies(PSU[table.index])
    return (~left_out).mul(table["weight"], axis=0)


# From svy 0.35.0. The median income of 4 is tied, so the poorest half's share is the ratio of
# min(income − 4, 0) + 2 to income: Sample.estimation.ratio, by Taylor series and by jackknife.
@pytest.mark.parametrize(
    ("design", "taylor", "by_jackknife", "freedom"),
    [
        (Linearization(), 0.01969359056534343, None, 119),
        (Linearization(strata=TABLE["stratum"]), 0.01932500922202041, None, 117),
        (Linearization(PSU), 0.02737796350292608, 0.027833901151903147, 9),
        (DESIGN, 0.02378073845762628, 0.02373785097321007, 7),
    ],
)
def test_designs_against_a_survey_package(design, taylor, by_jackknife, freedom):
    [found] = estimate_shares(of(TABLE, ["income"]), 0.5, resampling=design)
    assert found.value == pytest.approx(0.30461085676913013)
    assert found.standard_error == pytest.approx(
        by_jackknife or taylor, rel=1e-9 if by_jackknife else 0.005
    )
    assert found.standard_error == pytest.approx(taylor, rel=0.02)
    assert found.degrees_of_freedom == freedom
    low, high = stats.t.interval(0.95, freedom, found.value, found.standard_error)
    assert found.interval[0] <= low + 1e-12 and high - 1e-12 <= found.interval[1]


def test_groups_are_domains_of_the_design_as_in_that_package():
    design = Linearization("village", "stratum")
    found = by_group(TABLE, ["income"], "old", "weight", ranks=[0.5], resampling=design)
    expected = [0.035603894943791514, 0.02215208134090486]
    assert found["shares_se"].values.ravel() == pytest.approx(expected)
    old = of(TABLE.assign(weight=TABLE["weight"] * TABLE["old"]), ["income"])
    [alone] = estimate_shares(old, 0.5, resampling=DESIGN)
    assert alone.degrees_of_freedom == 6
    ends = [found[f"shares_{end}"].values[1].item() for end in ("low", "high")]
    assert ends == pytest.approx(alone.interval)


def test_the_closed_form():
    """For a uniform distribution on [0, 1], n times the Gini's variance tends to 8/135."""
    found = estimate_gini(lw.Allocation(np.linspace(0, 1, 2000)), resampling=Linearization())
    assert found.standard_error == pytest.approx(np.sqrt(8 / 135 / 2000), rel=0.005)


def test_influences_stand_in_for_new_solves():
    sample = lw.LorenzMap(of(TABLE))
    solved, linear = (ReplicateWeights(jackknife(), "jackknife", linearize=x) for x in (0, 1))
    for estimate in (
        lambda design: [estimate_gini(sample, (2, 4), resampling=design)],
        lambda design: estimate_shares(sample, (0.8, 0.9), resampling=design),
    ):
        errors = [
            [e.standard_error for e in estimate(d)] for d in (solved, linear, Linearization(PSU))
        ]
        assert errors[1] == pytest.approx(errors[0], rel=0.1)
        assert errors[1] == pytest.approx(errors[2])


def test_implicates_that_agree_change_nothing():
    five = pd.concat([TABLE.assign(implicate=k) for k in range(5)], ignore_index=True)
    design = Linearization(five["village"], five["stratum"])
    found = estimate_gini(of(five, implicate="implicate"), resampling=design)
    assert found.interval == pytest.approx(estimate_gini(of(TABLE), resampling=DESIGN).interval)


def test_differences():
    before = of(TABLE)
    alone = estimate_gini(before, resampling=DESIGN)
    with pytest.warns(lw.DataWarning, match="share rows"):
        apart = estimate_difference(before, before, resampling=DESIGN)
    assert apart.standard_error == pytest.approx(alone.standard_error * np.sqrt(2))
    assert apart.skewness == pytest.approx(0, abs=1e-9) != alone.skewness
    assert estimate_difference(before, before, resampling=DESIGN, paired=True).standard_error == 0
    other = of(TABLE, COLUMNS[::-1])
    swapped = estimate_difference(before, other, (2, 5), resampling=DESIGN, paired=True)
    assert swapped.value == pytest.approx(0, abs=1e-8)
    change = estimate_difference(before, before.taxed(0.1), resampling=DESIGN, paired=True)
    assert change.value == pytest.approx(alone.value / 10)
    assert change.standard_error == pytest.approx(alone.standard_error / 10)


def test_a_heavy_tail_widens_the_interval_upwards_and_warns(recwarn):
    quantiles = stats.norm.ppf((np.arange(400) + 0.5) / 400)
    estimate_gini(lw.Allocation(np.exp(quantiles)), resampling=Linearization())
    assert not recwarn
    with pytest.warns(lw.DataWarning, match="A few rows carry the variance"):
        found = estimate_gini(lw.Allocation(np.exp(2.4 * quantiles)), resampling=Linearization())
    low, high = found.interval
    assert high - found.value > found.value - low > 1.96 * found.standard_error


DESIGNS = {
    "bootstrap": lambda table: Bootstrap(4, cluster=table["village"], strata=table["stratum"]),
    "linearization": lambda table: Linearization(table["village"], table["stratum"]),
    "replicates": lambda table: ReplicateWeights(jackknife(table), "jackknife", linearize=True),
}


@pytest.mark.parametrize("design", DESIGNS.values(), ids=DESIGNS)
def test_a_design_follows_rows_that_were_sorted_or_dropped(design):
    table = TABLE.assign(wealth=TABLE["wealth"].mask(TABLE.index % 9 == 0)).sort_values("wealth")
    sample = of(table, ["wealth"], missing="drop")
    expected = estimate_gini(sample, resampling=design(table.dropna()))
    for rows in (table, table.sort_index()):
        assert estimate_gini(sample, resampling=design(rows)) == expected
    with pytest.raises(lw.InputError, match="lacks the label"):
        estimate_gini(sample, resampling=design(table[1:]))


@pytest.mark.parametrize("in_row_order", [True, False])
def test_a_shuffled_tables_design_is_read_as_either_release_meant_it(in_row_order):
    table = TABLE.assign(psu=PSU).sample(frac=1, random_state=0)
    sample = of(table, ["wealth"])
    for design, given in (
        (lambda cluster: Bootstrap(20, cluster=cluster), table["psu"]),
        (lambda weights: ReplicateWeights(weights, "jackknife"), jackknife(table)),
    ):
        plain = given.reset_index(drop=True) if in_row_order else given.sort_index()
        expected = estimate_gini(sample, resampling=design(given.to_numpy()))
        assert estimate_gini(sample, resampling=design(plain)) == expected


def test_replicates_of_equal_weights_are_settled_by_their_columns_or_warned_of():
    table = TABLE.assign(weight=1.0).sample(frac=1, random_state=0)
    replicates = jackknife(table).add_prefix("rep")
    design = ReplicateWeights(replicates.reset_index(drop=True), "jackknife")
    expected = estimate_gini(of(table), resampling=ReplicateWeights(replicates, "jackknife"))
    assert estimate_gini(of(table.join(replicates)), resampling=design) == expected
    with pytest.warns(lw.DataWarning, match="replicate weights may be meant"):
        estimate_gini(of(table), resampling=design)


def test_arrays_and_blank_rows_follow_the_rows_kept():
    table = TABLE.mask((TABLE.index.to_series() % 9 == 0), axis=0)
    sample, kept = of(table, ["wealth"], missing="drop"), table.dropna()
    for whole, part in (
        (Linearization(table["stratum"].tolist()), Linearization(kept["stratum"])),
        [ReplicateWeights(jackknife(t).to_numpy(), "jackknife") for t in (table, kept)],
    ):
        assert estimate_gini(sample, resampling=whole) == estimate_gini(sample, resampling=part)


def test_one_implicates_replicates_find_it_wherever_it_is():
    other = TABLE.assign(implicate=2, wealth=TABLE["wealth"] ** 2).set_axis(TABLE.index + 500)
    table = pd.concat([other, TABLE.assign(implicate=1)]).iloc[::-1].sort_values("income")
    design = ReplicateWeights(jackknife(), "jackknife", linearize=True)
    expected = estimate_gini(of(TABLE, ["wealth"]), resampling=design).sampling_variance
    for rows in (table, table.sort_values("implicate", ascending=False)):
        found = estimate_gini(of(rows, ["wealth"], implicate="implicate"), resampling=design)
        assert found.sampling_variance == pytest.approx(expected)


def test_many_replicates_of_few_clusters_have_few_degrees_of_freedom():
    counts = np.random.default_rng(0).multinomial(9, [0.1] * 10, 200).T[TABLE.index // 12]
    design = ReplicateWeights(counts * TABLE[["weight"]].values, "bootstrap", linearize=True)
    assert estimate_gini(of(TABLE, ["wealth"]), resampling=design).degrees_of_freedom == 9


def test_replicates_for_other_weights_are_noticed():
    sample = of(TABLE, ["wealth"])
    multipliers = np.random.default_rng(0).choice([0.5, 1.5], (120, 20))
    with pytest.raises(lw.InputError, match="multipliers"):
        estimate_gini(sample, resampling=ReplicateWeights(multipliers, "brr", fay=0.5))
    with pytest.warns(lw.DataWarning, match="not in proportion"):
        weights = multipliers * TABLE[["weight"]].values ** 0.6
        estimate_gini(sample, resampling=ReplicateWeights(weights, "brr", fay=0.5))


@pytest.mark.parametrize("design", [Linearization(), Bootstrap(3)])
def test_by_group_gives_what_each_estimate_does(design, tmp_path):
    options = {"deltas": [(2, 5)], "ranks": [(0.5, 0.7), (0.9, 0.8)], "ilf": False}
    found = by_group(TABLE, COLUMNS, None, "weight", resampling=design, level=0.9, **options)
    sample, same = lw.LorenzMap(of(TABLE)), {"resampling": design, "level": 0.9}
    for name, place, expected in (
        ("gini", (), estimate_gini(sample, **same)),
        ("s_gini", 0, estimate_gini(sample, (2, 5), **same)),
        ("shares", (1, 0), estimate_shares(sample, (0.9, 0.8), **same)[0]),
        ("marginal_gini", 1, estimate_gini(of(TABLE, ["wealth"]), **same)),
    ):
        stored = [found[name + end].values[place] for end in ("", "_se", "_low", "_high")]
        assert stored == pytest.approx(
            [expected.value, expected.standard_error, *expected.interval]
        )
    assert (found.attrs["format_version"], found.attrs["level"]) == (2, 0.9)
    found.to_netcdf(tmp_path / "results.nc")
    assert xr.load_dataset(tmp_path / "results.nc").identical(found)


def test_a_group_of_one_row_has_no_error_and_the_others_are_drawn_with_bars():
    year = np.where(TABLE.index == 0, 2000, 2001 + TABLE["old"])
    with pytest.warns(lw.DataWarning, match="No standard errors for year = '2000'. One row"):
        found = by_group(TABLE, COLUMNS, {"year": year}, "weight", ilf=False, resampling=DESIGN)
    assert np.isnan(found["gini_se"]).values.tolist() == [True, False, False]
    for figure, name, where in (
        (figures.indices(found), "gini", {}),
        (figures.indices(found, 3), "s_gini", {"delta": 3}),
        (figures.shares(found), "shares", {"rank": "0.5,0.5", "resource": "income"}),
    ):
        bars = next(stroke.points for stroke in figure.plot.strokes if stroke.name is None)
        ends = [found[f"{name}_{end}"].sel(year=2002, **where).item() for end in ("low", "high")]
        assert bars[bars[:, 0] == 2002, 1] == pytest.approx(ends)
        assert figure.plot.y.span[0] < min(ends) and "95% intervals" in figure.plot.y.label


def test_results_of_version_1_are_still_drawn():
    stored = xr.load_dataset(Path(__file__).with_name("by_group-1.nc"))
    assert stored.attrs["format_version"] == 1
    together = lines_of(figures.indices(stored))["together"]
    assert together[:, 1] == pytest.approx([0.51329223, 0.57752072, 0.58460758])
    assert lines_of(figures.shares(stored))["wealth"][0] == pytest.approx([2010, 0.05586116])
    assert {"2010", "2016", "2022"} <= {*lines_of(figures.alpha_curves(stored))}


LINEAR = {"resampling": Linearization()}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: estimate_gini(lw.Allocation(np.eye(3) + 1), **LINEAR), "Use Bootstrap"),
        (lambda: estimate_gini(drawn(), np.inf, **LINEAR), "finite delta"),
        (lambda: by_group(TABLE, COLUMNS, None, "weight", deltas=np.inf, **LINEAR), "finite delta"),
        (lambda: estimate_gini(lw.Allocation([0, 0, 1]), **LINEAR), "too small or too uneven"),
        (lambda: estimate_gini(lw.Allocation([1, 2], [0, 1]), **LINEAR), "One row"),
        (lambda: estimate_shares(drawn(), [(0.5, 0.5)] * 2), "one rank"),
        (lambda: estimate_difference(of(TABLE), of(TABLE[::-1]), paired=True), "same order"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(lw.InputError, match=message):
        call()
