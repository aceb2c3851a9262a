"""Each doubt is raised on every way in, its remedy settles it, and clean data raise none."""

import io
import pickle
import warnings

import numpy as np
import pandas as pd
import pytest

import lorenz_widget as lw
from lorenz_widget import Allocation, DataWarning, InputError, read_table
from lorenz_widget.allocations import synthetic_survey
from lorenz_widget.data import as_table, select_rows
from lorenz_widget.data.checks.codes import find_codes
from lorenz_widget.data.checks.places import aggregates
from lorenz_widget.surveys import by_group

AMOUNTS = np.random.default_rng(0).lognormal(10, 0.8, 400).round()
MONEY = ["income", "wealth"]


def people(rows=12, **more):
    return pd.DataFrame({"income": AMOUNTS[:rows], "wealth": 3 * AMOUNTS[-rows:], **more})


def doubts(table, *arguments, **options):
    return select_rows(as_table(table), *(arguments or [MONEY]), **options).doubts()


def warned(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call()
    return [str(one.message) for one in caught if one.category is DataWarning]


@pytest.mark.parametrize(
    ("amounts", "codes"),
    [
        (AMOUNTS, [9999998, 9999999]),
        (AMOUNTS, [999999, 999999, 999998]),
        (AMOUNTS, [99999999.99]),
        (AMOUNTS, [8888888, 7777777]),
        (AMOUNTS, [-666666666, -222222222]),
        (AMOUNTS, [-1, -8, -9]),
        (AMOUNTS, [-99, -98]),
        (AMOUNTS, [99999] * 9),
        (AMOUNTS - 20000, [-9999] * 5),
        (AMOUNTS // 100, [9997, 9997, 9999, 9999]),
        (AMOUNTS // 2000, [999, 999]),
    ],
)
def test_codes(amounts, codes):
    assert find_codes(np.append(amounts, codes), {}) == sorted(set(codes))


@pytest.mark.parametrize(
    "amounts",
    [
        [199, 299, 499, 999, 999, 999, 49],
        [120, 450, 999, 999, 700],
        [9.99, 19.99, 99.99, 999.99, 999.99],
        [349_999, 599_999, 999_999, 999_999, 450_000],
        [620_000, 850_000, 999_999],
        [55, 71, 97, 98, 99, 99],
        [1, 2, -3, 4, -1],
        [*(AMOUNTS - 20000), -9, -999],
        np.random.default_rng(1).lognormal(9, 1.5, 100_000).round(),
        np.random.default_rng(1).poisson(90, 5000),
    ],
)
def test_amounts_are_no_codes(amounts):
    assert find_codes(np.array(amounts, dtype=float), {}) == []


@pytest.mark.parametrize(
    ("places", "groups"),
    [
        (
            "South Africa|Central African Republic|Kosovo|Channel Islands|American Samoa|Chad|Peru"
            "|Egypt, Arab Rep.|Micronesia, Fed. Sts.|Korea, Rep.|West Bank and Gaza|Türkiye|Curacao"
            "|S. Africa|Soviet Union|French Polynesia|Caribbean Netherlands|Northern Cyprus|America"
            "|China (excluding Hong Kong)|Réunion|United States|Somaliland|Western Sahara",
            "World|Africa Eastern and Southern|Arab World|Central Europe and the Baltics|Euro area"
            "|Caribbean small states|Early-demographic dividend|East Asia & Pacific (IDA & IBRD)"
            "|Fragile and conflict affected situations|Heavily indebted poor countries (HIPC)"
            "|IBRD only|Latin America & Caribbean (excluding high income)|Low & middle income|G20"
            "|Middle East, North Africa, Afghanistan & Pakistan|North America|Not classified"
            "|OECD members|South Asia|Sub-Saharan Africa|European Union (27)|Asia excl. China"
            "|Upper-middle-income countries|Oceania|Americas (WHO)|South-East Asia"
            "|Western Offshoots"
            "|Australia/New Zealand|Northern America|Micronesia (region)|Other Africa",
        ),
        ("Deutschland|Frankreich|Südafrika", "Welt|Europäische Union|Afrika"),
        ("NAM|XKX|CHI|ZAF|GER|OWID_KOS|SSD", "WLD|HIC|SSF|EMU|OWID_WRL|OWID_EU27"),
        ("NA|XK|EL|UK|DE|EE", "EU27_2020|EA19|EU|1W|XD"),
        ("Africa|Asia|Europe|Oceania", "World"),
        ("Africa|Asia|Europe|Oceania", ""),
        ("Low income|Middle income|High income", ""),
        ("Alabama|Georgia|Texas|Ohio|Utah", "United States"),
        ("Jordan|Asia|Ann|Bob|Eve|Li|Max|Tom", ""),
    ],
)
def test_groups_of_places(places, groups):
    groups = groups.split("|") if groups else []
    labels = places.split("|") + groups
    assert np.array(labels)[aggregates(labels)].tolist() == groups


def test_places_in_the_index_and_places_of_birth():
    table = people(5, land=["Peru", "Chad", "Europe", "Kosovo", "Japan"]).set_index("land")
    assert len(Allocation.from_frame(table, MONEY, totals="drop")) == 4
    born = np.repeat(["Mexico", "India", "Africa", "Other Asia", "Peru"], [14, 7, 4, 3, 2])
    assert doubts(people(30, born=born)) == []


ODD = {
    "codes": (people().replace({AMOUNTS[3]: 9999999}), "9999999 in 1 row of 'income'", 11),
    "regions": (people(4, land=["Peru", "Chad", "World", "Kosovo"]), "in 1 row: 'World'", 3),
    "years": (people(year=[2019, 2022] * 6), "12 rows pool 2 values of 'year'", 6),
    "imputations": (people(inum=[1, 2, 3] * 4), "12 rows pool 3 imputations", 12),
    "weight": (people(hwgt=range(12)), "'hwgt' looks like a weight", 12),
    "bounds": (people().replace({AMOUNTS[3]: "250,000+"}), "'250,000+' in 1 row", 12),
    "flags": (people().replace({AMOUNTS[3]: "8570 b"}), "'8570 b' in 1 row", 12),
    "debts": (people().replace({AMOUNTS[3]: -1234}), "Negative values in 1 row", 12),
}


@pytest.mark.parametrize("kind", ODD)
def test_every_way_in_raises_the_doubt_and_the_panel_settles_it(kind, tmp_path):
    table, seen, rows = ODD[kind]
    table.to_csv(path := tmp_path / "odd.csv", index=False)
    panels = []
    for call in (
        lambda: Allocation.from_frame(table, MONEY),
        lambda: Allocation.from_frame(path, MONEY),
        lambda: by_group(table, MONEY, ilf=False),
        lambda: panels.append(lw.LorenzPanel(path, MONEY)),
    ):
        (message,) = warned(call)
        assert seen in message
    (panel,) = panels
    assert len(panel.allocation) == len(table)
    (doubt,) = panel._datasets[panel._dataset]["populations"][0]["doubts"]
    request = {"kind": "settle", "dataset": panel._dataset, "remedy": doubt["remedy"]}
    assert "error" not in panel._responder.reply(request, [])[0]
    assert len(panel.allocation) == rows
    assert panel._catalog[panel._dataset].population(panel._group).doubts == []
    again = lw.LorenzPanel.from_settings(panel.settings(), path)
    pd.testing.assert_frame_equal(again.allocation.to_frame(), panel.allocation.to_frame())


@pytest.mark.parametrize("na_values", [[-9, "gone"], {"Income": ["-9"], "wealth": "gone"}])
def test_na_values(na_values, tmp_path):
    table = pd.DataFrame({"income": [10, -9, 30, 40], "wealth": [1, 2, "gone", 4]})
    before = table.copy()
    table.to_csv(path := tmp_path / "t.csv", index=False)
    for source in (table, path):
        assert read_table(source, na_values=na_values).isna().sum().tolist() == [1, 1]
        options = {"na_values": na_values, "missing": "drop"}
        kept = Allocation.from_frame(source, MONEY, **options).values.tolist()
        assert kept == [[10, 1], [40, 4]]
        assert by_group(source, MONEY, ilf=False, **options)["rows"] == 2
        panel = lw.LorenzPanel(source, MONEY, na_values=na_values)
        assert (
            lw.LorenzPanel.from_settings(panel.settings(), source).allocation.values.tolist()
            == kept
        )
    pd.testing.assert_frame_equal(table, before)
    with pytest.raises(InputError, match="no column 'incme'"):
        read_table(path, na_values={"incme": [1]})


def test_the_panel_takes_the_options_of_read_table(tmp_path):
    (path := tmp_path / "t.csv").write_bytes("płaca;b\n1,234;50\n980;70\n".encode("cp1250"))
    panel = lw.LorenzPanel(path, ["płaca", "b"], decimal=".", encoding="cp1250", header=0)
    again = lw.LorenzPanel.from_settings(panel.settings(), path)
    assert again.allocation.values.tolist() == [[1234, 50], [980, 70]]


def test_negative_weights_are_refused_with_a_way_on():
    table = people(4, w=[1, -1, 2, 3])
    with pytest.raises(InputError, match=r'row 2.*negative_weights="drop"') as caught:
        Allocation.from_frame(table, MONEY, "w")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    kept = Allocation.from_frame(table, MONEY, "w", negative_weights="drop")
    assert kept.weights.tolist() == [1, 2, 3]


@pytest.mark.parametrize("style", ["flong", "mlong"])
def test_the_original_is_no_implicate(style):
    original = people(4, _mi_id=range(4), _mi_m=0)
    imputed = [original.assign(_mi_m=m).replace({AMOUNTS[1]: 1000 * m}) for m in (1, 2)]
    stored = [part if style == "flong" else part[1:2] for part in imputed]
    table = pd.concat([original.replace({AMOUNTS[1]: np.nan}), *stored], ignore_index=True)
    with pytest.warns(DataWarning, match="incomplete original"):
        parts = Allocation.from_frame(table, MONEY, implicate="_mi_m").implicates
    for part, expected in zip(parts, imputed, strict=True):
        assert sorted(part.values.tolist()) == sorted(expected[MONEY].to_numpy().tolist())


def test_complete_implicates_may_be_numbered_from_zero():
    assert len(Allocation.from_frame(people(), MONEY, implicate=[0, 1, 2] * 4).implicates) == 3


def test_years_are_not_pooled_within_groups_that_part_them():
    table = people(year=[2019, 2022] * 6, sex=["f"] * 6 + ["m"] * 6)
    assert warned(lambda: by_group(table, MONEY, ["sex", "year"], ilf=False)) == []
    assert "pool 2 values" in warned(lambda: by_group(table, MONEY, "sex", ilf=False))[0]


def test_years_in_the_index_are_seen():
    (doubt,) = doubts(people(year=[2019, 2022] * 6).set_index("year"))
    assert doubt.remedy == {"group": "year", "show": "2022"}


def test_clean_tables_raise_no_doubt():
    assert doubts(synthetic_survey(300).query("year == 2022"), MONEY, "weight") == []
    pupils = people(
        year=[1, 2, 3] * 4, height=range(160, 172), weight=range(60, 72), imp=[0, 1] * 6
    )
    assert doubts(pupils) == []


def test_the_scf_raises_no_doubt(scf_csv):
    table = pd.read_csv(scf_csv, usecols=["Y1", "WGT", "INCOME", "ASSET"])
    assert doubts(table, ["INCOME", "ASSET"], "WGT", table["Y1"] % 10) == []
    assert "table['Y1'] % 10" in doubts(table, ["INCOME", "ASSET"], "WGT")[0].advice


def test_groups_keep_their_labels_and_their_places():
    text = "part,income,wealth\n" + "1.1,1,2\n1.10,3,4\n1.9,5,6\n1.2,,8\n" * 2
    with pytest.warns(DataWarning, match="No results for part = '1.2'"):
        result = by_group(read_table(io.StringIO(text)), MONEY, "part", missing="drop", ilf=False)
    assert result["rows"].to_series().to_dict() == {"1.1": 2, "1.2": 0, "1.9": 2, "1.10": 2}
    result = by_group(people(4), MONEY, {"Région": ["North", "North ", 1, "1"]}, ilf=False)
    assert result["rows"].to_series().to_dict() == {"1": 1, '"1"': 1, "North": 2}
    assert result["rows"].dims == ("Region",)
