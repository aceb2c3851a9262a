import numpy as np
import pandas as pd
import pytest
import xarray as xr

import lorenz_widget as lw
from lorenz_widget import scf
from lorenz_widget.measures import solution
from lorenz_widget.surveys import by_group
from tests.samples import drawn, gini_by_pairs, pair

RESOURCES = ["income", "wealth"]


@pytest.fixture
def table():
    sample = drawn(120)
    return pd.DataFrame(sample.values, columns=RESOURCES).assign(
        mass=sample.weights,
        year=np.repeat([2022, 2019], 60),
        region=np.tile(["south", "north", "north"], 40),
    )


def test_years_match_the_reference(reference, scf_sample_csv):
    with pytest.warns(lw.DataWarning, match="Negative values in 1 row"):
        result = by_group(scf_sample_csv, ["income", "assets"], "year", "weight", ilf=False)
    ginis = {str(year): gini for year, gini in result["gini"].to_series().items()}
    assert ginis == pytest.approx(reference["scf_10pct_income_assets_gini"], abs=1e-5)


@pytest.mark.slow
def test_groups_match_the_reference(reference, scf_zip):
    survey = scf.read(scf_zip)

    def ginis(by):
        return by_group(survey, ["income", "assets"], by, "weight", "implicate", ilf=False)["gini"]

    race, age = ginis(["year", "race"]).sel(year=2022), ginis({"old": survey["age"] >= 65})
    found = {
        "RACE=1": race.sel(race="White").item(),
        "RACE=2": race.sel(race="Black").item(),
        "AGE<65": age.sel(old=False).item(),
        "AGE>=65": age.sel(old=True).item(),
    }
    assert found == pytest.approx(reference["scf_2022"]["income_asset_gini_by_group"], abs=1e-5)


def test_every_measure_matches_the_reference(reference):
    case = reference["six_rows"]
    deltas, ranks = (list(map(pair, case[key])) for key in ("s_gini", "shares"))
    frame = pd.DataFrame(case["values"], columns=RESOURCES)
    result = by_group(frame, RESOURCES, weights=case["weights"], deltas=deltas, ranks=ranks)
    for key, value in case["s_gini"].items():
        assert result["s_gini"].sel(delta=key).item() == pytest.approx(value, abs=1e-5)
    assert result["shares"].values == pytest.approx(np.array([*case["shares"].values()]), abs=1e-5)
    for key, value in case["ilf"].items():
        z1, z2 = pair(key)
        assert result["ilf"].interp(z1=z1, z2=z2).item() == pytest.approx(value, abs=3e-3)


def test_each_group_is_its_own_allocation(table):
    table["implicate"] = np.tile([1, 2], 60)
    result = by_group(table, RESOURCES, ["Year", "region"], "mass", "implicate")
    assert result["gini"].dims == ("year", "region")
    assert result["year"].values.tolist() == [2019, 2022]
    for (year, region), rows in table.groupby(["year", "region"]):
        m = lw.LorenzMap(lw.Allocation.from_frame(rows, RESOURCES, "mass", "implicate"))
        found = result.sel(year=year, region=region)
        assert found["s_gini"].sel(delta=3).item() == pytest.approx(m.gini(3), abs=1e-9)
        assert found["shares"].sel(rank="0.9,0.9").values == pytest.approx(m((0.9, 0.9)))
        assert found["tau"].item() == pytest.approx(m.kendall_tau())
        assert found["means"].values == pytest.approx(m.allocation.means)
        np.testing.assert_allclose(found["ilf"], m.ilf())
        alone = [
            gini_by_pairs(part["wealth"].to_numpy(), part["mass"].to_numpy())
            for _, part in rows.groupby("implicate")
        ]
        assert found["marginal_gini"].sel(resource="wealth") == pytest.approx(np.mean(alone))
        assert found["rows"] == len(rows)


@pytest.mark.parametrize("engine", ["scipy", pytest.param("h5netcdf", marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    ("name", "labels", "expected"),
    [
        ("code", ["007", "7", "NA"], None),
        ("Région", ["", "=1+1", "Île <b>東京</b>"], None),
        ("gini", [2019.0, 2022.0], [2019, 2022]),
        ("a/b", [0.5, 1.5], None),
        ("地区", [False, True], None),
        ("id", [1, 2**40], ["1", "1099511627776"]),
        ("mixed", [1, "1", "a"], ["1", '"1"', "a"]),
        ("band", pd.cut([70, 20], [0, 9, 65, 100]), ["(9, 65]", "(65, 100]"]),
        ("level", pd.Categorical(["high", "low"], ["low", "high"]), ["low", "high"]),
        ("day", pd.to_datetime(["2019-06-30", "2022-06-30"]), None),
    ],
)
def test_labels_survive_netcdf(table, tmp_path, engine, name, labels, expected):
    table = table.head(12).rename(columns={"wealth": "Vermögen (€)"})
    table[name] = pd.Series(labels).sample(frac=1, random_state=0).repeat(12 // len(labels)).values
    options = {"deltas": [2, (2, np.inf)], "ilf": [0.1, 0.5]}
    result = by_group(table, ["income", "Vermögen (€)"], [name, "region"], **options)
    result.to_netcdf(tmp_path / "results.nc", engine=engine)
    loaded = xr.load_dataset(tmp_path / "results.nc", engine=engine)
    xr.testing.assert_identical(loaded, result)
    coordinate = loaded[loaded["gini"].dims[0]]
    assert coordinate.to_index().tolist() == (expected or list(labels))
    assert coordinate.attrs["long_name"] == name
    assert loaded["summarized"].dtype == bool
    assert loaded.attrs["format_version"] == 1


def test_an_accented_name_selects_with_or_without_its_accents(table):
    result = by_group(table.rename(columns={"year": "année"}), RESOURCES, "année", ilf=False)
    assert result["gini"].dims == ("annee",)
    assert result.sel(année=2022).identical(result.sel(annee=2022))
    assert result["gini"].sel(année=2019) == result["gini"][0]


def test_a_list_can_hold_one_label_for_each_row(table):
    del table["year"]
    by_name = by_group(table, RESOURCES, "region", ilf=False)
    by_list = by_group(table, RESOURCES, table["region"].tolist(), ilf=False)
    xr.testing.assert_equal(by_list.rename(group="region"), by_name)


def test_groups_without_results_do_not_spoil_the_others(table):
    table = table[(table["year"] == 2022) | (table["region"] == "north")].copy()
    table.loc[table["region"] == "south", "wealth"] = 0
    with pytest.warns(lw.DataWarning, match="year = '2022', region = 'south'.*'wealth'"):
        result = by_group(table, RESOURCES, ["year", "region"], ilf=False)
    assert result["gini"].isnull().values.tolist() == [[False, True], [False, True]]
    assert result["rows"].values.tolist() == [[40, 0], [40, 20]]
    assert "No results for" in result.attrs["notes"]


def test_every_row_is_accounted_for(table):
    del table["year"]
    table.loc[4, "region"] = None
    with pytest.raises(lw.InputError, match=r"'region' is missing in 1 of 120 rows.*row 5"):
        by_group(table, RESOURCES, "region")
    table.loc[[0, 1], "income"] = np.nan
    table.loc[9, "mass"] = 0
    result = by_group(table, RESOURCES, "region", "mass", missing="drop", ilf=False)
    assert result.attrs["notes"].splitlines()[:4] == [
        "116 of 120 rows used.",
        "2 left out: a missing value in column 'income'.",
        "1 left out: a weight of 0.",
        "1 left out: a missing group in 'region'.",
    ]
    rest = table.dropna().query("region == 'north'")
    expected = lw.LorenzMap(lw.Allocation.from_frame(rest, RESOURCES, "mass")).gini()
    assert result["gini"].sel(region="north") == pytest.approx(expected)


def test_the_grid_covers_negative_shares(table):
    table["wealth"] -= 0.8
    with pytest.warns(lw.DataWarning, match="Negative"):
        ilf = by_group(table, RESOURCES, "year")["ilf"]
    assert (ilf.isel(z2=0) == 0).all()
    assert (ilf.sel(z1=1, z2=0) > 0.2).all()
    assert (ilf.isel(z1=-1, z2=-1) == 1).all()


def test_large_groups_say_that_they_are_summarized(table, monkeypatch):
    del table["year"]
    monkeypatch.setitem(solution.EXACT_ROWS, 2, 50)
    for exact, flags in ((False, [True, False]), (True, [False, False])):
        result = by_group(table, RESOURCES, "region", ilf=False, exact=exact)
        assert result["summarized"].values.tolist() == flags


@pytest.mark.parametrize("columns", [["income"], ["income", "wealth", "mass"]])
def test_one_and_three_resources(table, columns):
    result = by_group(table.head(30), columns, "region", ilf=[0.2, 0.6])
    m = lw.LorenzMap(lw.Allocation.from_frame(table.head(30).query("region == 'south'"), columns))
    assert result["gini"].sel(region="south") == pytest.approx(m.gini())
    assert result["ilf"].shape == (2,) * (1 + len(columns))
    assert "tau" not in result


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"by": "yaer"}, "Did you mean 'year'"),
        ({"by": ["year", "YEAR"]}, "twice"),
        ({"by": np.arange(5)}, "120 rows"),
        ({"by": ["income", "wealth"]}, "14,400 groups.*ilf=False"),
        ({"by": {"g": [None] * 120}, "missing": "drop"}, "missing in 120 of 120"),
        ({"deltas": [0.5]}, "at least 1"),
        ({"deltas": []}, "at least one"),
        ({"ranks": [(0.5, 2)]}, "between 0 and 1"),
        ({"ilf": "yes"}, "numeric"),
        ({"executor": 4}, "ProcessPoolExecutor"),
    ],
)
def test_refusals(table, options, message):
    with pytest.raises(lw.InputError, match=message):
        by_group(table, RESOURCES, **{"by": "year"} | options)
