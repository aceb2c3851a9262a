"""Sizes, scales and brackets, and the doubts that call for them, on synthetic tables."""

import io
import pickle

import numpy as np
import pandas as pd
import pyreadstat
import pytest

import lorenz_widget as lw
from lorenz_widget import Allocation, DataWarning, InputError
from lorenz_widget.data import as_table, propose, select_rows
from lorenz_widget.data.ranges import bounds, group_sizes
from lorenz_widget.surveys import Linearization, ReplicateWeights, by_group, estimate_gini

MONEY = ["income", "wealth"]


def households(rows=40, seed=0, **more):
    rng = np.random.default_rng(seed)
    income = rng.lognormal(10, 0.6, rows).round()
    wealth = (income * rng.lognormal(1, 0.8, rows)).round()
    return pd.DataFrame({"income": income, "wealth": wealth, **more})


def doubts(table, columns=MONEY, *arguments, **options):
    return select_rows(as_table(table), columns, *arguments, **options).doubts()


HOMES = households(w=np.arange(40) % 7 + 1.0, members=np.arange(40) % 5 + 1)
HOMES["oecd"] = 0.5 + HOMES["members"] / 2


@pytest.mark.parametrize(
    ("equivalence", "divisor"),
    [(1, "members"), (0.5, "members ** 0.5"), (0, "members * 0 + 1"), ("oecd", "oecd")],
)
def test_a_household_is_its_members_listed_one_by_one(equivalence, divisor):
    people = HOMES.assign(**{name: HOMES[name] / HOMES.eval(divisor) for name in MONEY})
    people = people.loc[people.index.repeat(people["members"])]
    expected = lw.LorenzMap(Allocation.from_frame(people, MONEY, "w")).gini()
    options = {"size": "members", "equivalence": equivalence}
    sized = Allocation.from_frame(HOMES, MONEY, "w", **options)
    assert len(sized) == len(HOMES)
    assert lw.LorenzMap(sized).gini() == pytest.approx(expected, abs=1e-7)
    grouped = by_group(HOMES, MONEY, weights="w", ilf=False, **options)
    assert grouped["gini"].item() == pytest.approx(expected, abs=1e-7)


def test_sizes_and_divisors_may_be_arrays_and_a_divisor_needs_no_size():
    sized = Allocation.from_frame(HOMES, MONEY, HOMES["w"], size=[2] * 40, equivalence=[4] * 40)
    assert sized.weights.tolist() == (2 * HOMES["w"]).tolist()
    assert sized.values.tolist() == (HOMES[MONEY] / 4).to_numpy().tolist()
    divided = Allocation.from_frame(HOMES, MONEY, "w", equivalence="oecd")
    assert divided.weights.tolist() == HOMES["w"].tolist()
    assert divided.values[:, 0].tolist() == (HOMES["income"] / HOMES["oecd"]).tolist()


def test_an_odd_size_is_handled_as_such_a_weight_is():
    table = households(5, n=[2, 0, np.nan, -1, 4])
    with pytest.raises(InputError, match="missing value in column 'n', in row 3"):
        Allocation.from_frame(table, MONEY, size="n")
    with pytest.raises(InputError, match=r'negative size.*row 4.*negative_weights="drop"'):
        Allocation.from_frame(table, MONEY, size="n", missing="drop")
    chosen = select_rows(table, MONEY, size="n", missing="drop", negative_weights="drop")
    assert (chosen.weights.tolist(), chosen.report.used) == ([2, 0, 4], 2)
    assert np.isfinite(chosen.values).all() and chosen.report.left_out["a size of 0"] == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"equivalence": 0.5}, "Pass size="),
        ({"size": "members", "equivalence": 2}, "equivalence must be"),
        ({"size": "members", "equivalence": "sqrt"}, "no column 'sqrt'"),
        ({"size": "members", "equivalence": [0] * 40}, "must be above 0"),
        ({"brackets": "middle"}, "brackets must be"),
        ({"weights": "members", "size": "members"}, "would count twice"),
        ({"columns": HOMES["wealth"]}, "by its name, not as a Series"),
        ({"columns": ["income", HOMES["wealth"]]}, "by its name, not as a Series"),
    ],
)
def test_what_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        Allocation.from_frame(HOMES, **{"columns": MONEY, **options})


def test_standard_errors_take_the_row_as_sampled_and_scale_the_replicates():
    table = HOMES.assign(income=HOMES["income"].mask(HOMES.index == 3))
    size, options = table["members"], {"missing": "drop", "size": "members"}
    replicates = np.random.default_rng(1).gamma(9, 1 / 9, (40, 30)) * table[["w"]].to_numpy()
    by_hand = table[MONEY].div(size, axis=0).assign(w=table["w"] * size)
    by_hand = Allocation.from_frame(by_hand, MONEY, "w", missing="drop")
    sized = pickle.loads(pickle.dumps(Allocation.from_frame(table, MONEY, "w", **options)))
    plain, scaled = (
        ReplicateWeights(weights, "bootstrap", linearize=True)
        for weights in (replicates, replicates * size.to_numpy()[:, None])
    )
    for ours, theirs in ((Linearization(), Linearization()), (plain, scaled)):
        expected = pytest.approx(estimate_gini(by_hand, resampling=theirs).standard_error)
        assert estimate_gini(sized, resampling=ours).standard_error == expected
        grouped = by_group(table, MONEY, None, "w", resampling=ours, deltas=[2], **options)
        assert grouped["gini_se"].item() == expected


def provinces(rows=15, seed=0):
    people = np.random.default_rng(seed + 99).lognormal(13, 1.2, rows).round()
    return households(rows, seed).mul(people, axis=0), people


@pytest.mark.parametrize(
    "name",
    [
        "Population",
        "pop_2020",
        "Number of returns",
        "Einwohner",
        "n",
        "Mid-year population",
        "Número de hogares",
        "Filers",
    ],
)
def test_totals_are_shared_out_and_not_weighted(name):
    table, people = provinces()
    table[name] = people
    (doubt,) = doubts(table)
    assert doubt.remedy == {"size": name} and propose(table).weights is None
    assert doubts(table, MONEY, size=name) == []


def test_totals_that_are_weighted_by_their_population():
    table, people = provinces()
    (doubt,) = doubts(table.assign(population=people), MONEY, "population")
    assert doubt.remedy == {"size": "population", "weights": None}
    (doubt,) = doubts(table.assign(population=people, wealth=households(15)["wealth"]))
    assert "Only 'income' looks like a total" in doubt.seen and not doubt.remedy


def test_totals_by_bracket_and_series_over_the_years():
    labels = ["Under $25k", "$25k to $100k", "$100k to $1m", "Over $1m"]
    table = {"size": labels, "Number of returns": [500, 700, 300, 6], "income": [6, 39, 59, 21]}
    (doubt,) = doubts(table, "income", "Number of returns")
    assert doubt.remedy == {"size": "Number of returns", "weights": None}
    people = 100 * 1.02 ** np.arange(80)
    series = pd.DataFrame({"income": people**2, "wealth": people**3, "population": people})
    assert doubts(series, MONEY, "population") == []


def test_the_persons_of_a_household_are_no_weight():
    table = households(persons=HOMES["members"])
    assert (propose(table).weights, doubts(table)[0].remedy) == (None, {"size": "persons"})
    assert doubts(HOMES, MONEY, "w") == []


def test_amounts_per_head_are_weighted_by_their_population():
    for seed in range(20):
        table = households(15, seed, population=provinces(15, seed)[1])
        assert propose(table).weights == "population"
        assert doubts(table, MONEY, "population") == []


@pytest.mark.parametrize(
    ("labels", "sizes"),
    [
        ("TopPt1|RemainingTop1|Next9|Next40|Bottom50", [0.1, 0.9, 9, 40, 50]),
        ("Bottom 50%|Middle 40%|Next 9%|Top 1%", [50, 40, 9, 1]),
        ("Bottom 50%|Middle 40%|Top 10%|Top 1%", [50, 40, 10, 0]),
        ("Untere 50 %|Mittlere 40 %|Nächste 9 %|Oberste 1 %", [50, 40, 9, 1]),
        ("Bottom half|Fourth quintile|71st to 99th|>99", [50, 20, 29, 1]),
        ("p0p50|p50p90|p90p99|p99p100", [50, 40, 9, 1]),
        ("pct99to100|pct80to99|pct20to80|pct00to20", [1, 19, 60, 20]),
        ("Less than 20|20–59.9|60–89.9|90–100", [20, 39.9, 29.9, 10]),
        ("Bottom 50%|50th to 90th|90th to 99.9th|Top 0.1%", [50, 40, 9.9, 0.1]),
    ],
)
def test_groups_of_percentiles_give_their_own_sizes(labels, sizes):
    rows = len(sizes)
    table = pd.DataFrame({"who": labels.split("|"), "income": [13, 41, 26, 20, 9][:rows]})
    table["wealth"] = [30, 280, 350, 340, 70][:rows]
    assert [doubt.remedy for doubt in doubts(table)] == [{"size": "who"}]
    assert Allocation.from_frame(table, MONEY, size="who").weights == pytest.approx(sizes)


def test_averages_of_percentiles_and_people_who_are_labelled_with_them():
    labels = ["Bottom 50%", "Middle 40%", "Top 10%"]
    table = pd.DataFrame({"who": labels, "income": [20, 70, 300], "wealth": [5, 200, 2000]})
    (doubt,) = doubts(table)
    assert list(doubt.remedies.values()) == [
        {"size": "who", "equivalence": 0},
        {"size": "who"},
    ]
    assert doubts(households(who=np.repeat(labels, [20, 16, 4]))) == []
    assert group_sizes(pd.Series(["0-17", "18-64", "65+"])) is None


@pytest.mark.parametrize(
    ("label", "ends"),
    [
        ("$30,000 to $34,999", (30000, 34999)),
        ("3. $5 000 - $7 499", (5000, 7499)),
        ("£10,400 but less than £15,600", (10400, 15600)),
        ("1.000 bis unter 1.500 €", (1000, 1500)),
        ("10–20k", (10000, 20000)),
        ("$500K-$1.5M", (5e5, 1.5e6)),
        ("(10000, 20000]", (10000, 20000)),
        ("Less than $10,000", (0, 10000)),
        ("LT $1000", (0, 1000)),
        ("No more than 500", (0, 500)),
        ("$150,000 and up", (150000, np.inf)),
        ("€1 million or more", (1e6, np.inf)),
        ("(100,2e+03]", (100, 2000)),
        ("4 $20,000 and over", (20000, np.inf)),
        ("-$500 to $1,000", (-500, 1000)),
        ("$500 to $999 a week ($26,000-$51,999 a year)", (500, 999)),
        ("200～400万円", (2e6, 4e6)),
        ("Class 3", None),
        ("2019-20", None),
    ],
)
def test_ranges(label, ends):
    assert bounds(label) == ends


BRACKETS = ["No income", "Under $10,000", "$10,000 to $30,000", "$30,000 or more", "Refused"]


@pytest.mark.parametrize("form", ["codes", "frame of codes", "text", "text file"])
def test_brackets_count_at_their_midpoints(form, tmp_path):
    table = households(5).assign(income=pd.Categorical(BRACKETS, BRACKETS))
    if "codes" in form:
        table.to_stata(table := tmp_path / "t.dta", write_index=False)
        table = lw.read_table(table) if "frame" in form else table
        assert [doubt.remedy for doubt in doubts(table)] == [
            {"brackets": "midpoints"},
            {"na_values": {"income": [4]}},
        ]
    else:
        if "file" in form:
            table.to_csv(table := tmp_path / "t.csv", index=False)
        with pytest.raises(InputError, match='brackets="midpoints"'):
            Allocation.from_frame(table, MONEY)
    allocation = Allocation.from_frame(table, MONEY, brackets="midpoints", missing="drop")
    assert allocation.values[:, 0].tolist() == [0, 5000, 20000, 30000]
    assert propose(as_table(table)).columns == ("income", "wealth")


def test_open_ends_in_any_language_and_codes_that_are_not_small(tmp_path):
    labels = {100: "Fino a 10.000", 210: "10.001-20.001", 840: "Oltre 20.000"}
    table, path = households(4).assign(income=[*labels, 7]), tmp_path / "t.dta"
    pyreadstat.write_dta(table, str(path), variable_value_labels={"income": labels})
    assert doubts(path)[0].remedy == {"brackets": "midpoints"}
    with pytest.raises(InputError, match="'code 7' in row 4"):
        doubts(path, brackets="midpoints")
    chosen = select_rows(as_table(path, na_values=7), MONEY, brackets="midpoints", missing="drop")
    assert chosen.values[:, 0].tolist() == [5000, 15001, 20000]


@pytest.mark.parametrize("refusal", ["Don't know", "NS/NC", "Can't choose"])
def test_a_refusal_among_labelled_steps_is_no_amount(refusal, tmp_path):
    steps = ["low", "well known", "responsible", refusal]
    table = households(8).assign(income=pd.Categorical(steps * 2, steps))
    table.to_stata(path := tmp_path / "t.dta", write_index=False)
    (doubt,) = doubts(path)
    assert doubt.remedy == {"na_values": {"income": [3]}}
    for na_values in (doubt.remedy["na_values"], [refusal]):
        assert len(Allocation.from_frame(path, MONEY, na_values=na_values, missing="drop")) == 6


@pytest.mark.parametrize(
    "columns",
    [
        {"income": np.arange(60) % 6 + 1},
        {"income decile": np.arange(60) % 10 + 0.5},
        {"job": np.arange(60) % 7 * 1100 + 110},
    ],
)
def test_categories_are_a_mere_guess(columns):
    with pytest.warns(DataWarning) as caught:
        lw.LorenzPanel(households(60, **columns)[["wealth", *columns]])
    assert "mere guess" in str(caught.pop(DataWarning).message)


def test_bare_codes_of_brackets():
    (doubt,) = doubts(households(60).assign(income=np.arange(60) % 6 + 1))
    assert "codes of brackets" in doubt.seen


def test_top_codes_but_not_scales_or_implicates():
    table = households(300)
    (doubt,) = doubts(table.clip(upper=[50_000, np.inf], axis=1))
    assert f"50,000 in {(table['income'] >= 50_000).sum()} of 300 rows of 'income'" in doubt.seen
    weeks = np.random.default_rng(0).integers(10, 70, 300).clip(max=52)
    assert doubts(table.assign(weeks=weeks), ["income", "weeks"]) == []
    assert doubts(pd.concat([table] * 5), MONEY, None, np.repeat(range(1, 6), 300)) == []


def test_shares_of_a_score_mean_nothing():
    table = households(200)
    score = np.log(table["wealth"]) - np.log(table["wealth"]).mean() + 0.01
    (doubt,) = doubts(table.assign(wealth=score))
    assert "shares of it mean nothing" in doubt.seen
    (doubt,) = doubts(table.assign(wealth=table["wealth"] - table["wealth"].quantile(0.25)))
    assert doubt.remedy == {"negative": "zero"}


@pytest.mark.parametrize("in_use", [None, "wt_all", "income_weight"])
def test_several_weights_are_all_named(in_use):
    answered = np.arange(40) % 4 > 0
    table = households().mul(answered, axis=0)
    table["wt_all"], table["income_weight"] = range(100, 140), answered * np.arange(150, 190)
    (doubt,) = doubts(table, MONEY, in_use)
    assert "'wt_all'" in doubt.seen and "'income_weight'" in doubt.seen
    offered = [remedy["weights"] for remedy in doubt.remedies.values()]
    assert offered == ["income_weight", "wt_all"]
    assert doubts(table, MONEY, table["wt_all"].to_numpy()) == []


@pytest.mark.parametrize(
    ("name", "label", "is_weight"),
    [
        ("f1", "Factor de expansión regional", True),
        ("v9", "Peso amostral do domicílio", True),
        ("q", "Pondération ménage", True),
        ("x3", "Hochrechnungsfaktor", True),
        ("x4", "Hushållsvikt", True),
        ("weight", "How much do you weigh?", False),
        ("wt85", "Weight in kilograms, 1985", False),
        ("bwt", "", False),
        ("wt_loss", "", False),
        ("adults", "", False),
        ("peso", "Peso corporal", False),
        ("gewicht", "Körpergewicht", False),
    ],
)
def test_labels_tell_a_survey_weight_from_a_body_weight(name, label, is_weight):
    table = households(**{name: np.arange(50, 90)})
    table.attrs["labels"] = {name: label}
    assert propose(as_table(table)).weights == (name if is_weight else None)
    assert len(doubts(table)) == is_weight


@pytest.mark.parametrize(
    ("name", "periods"),
    [
        ("when", ["1999:Q4", "2000:Q1"]),
        ("obs", ["Q4 1999", "Q1 2000"]),
        ("Quarter", ["Q42011", "Q12012"]),
        ("TIME", ["2020M09", "2020M11"]),
        ("date", ["31/12/2019", "30/06/2020"]),
        ("Month", ["Mar-19", "Mar-20"]),
        ("Month", ["Nov 2020", "Dec 2020"]),
        ("date", pd.to_datetime(["2019-12-31", "2022-12-31"])),
        ("period", pd.period_range("2020Q4", periods=2, freq="Q")),
        ("year", [98, 3]),
        ("yr", [19, 22]),
        ("FY", ["FY19", "FY20"]),
        ("vuosi", [2019, 2020]),
        ("ym", [202011, 202012]),
        ("observation_date", [20191231, 20201231]),
        ("Year", [800, 1300]),
        ("year", ["2018/19", "2019/20"]),
    ],
)
def test_pooled_periods(name, periods):
    (doubt,) = doubts(households(**{name: list(periods) * 20}))
    assert doubt.remedy == {"group": name, "show": str(periods[1]).removesuffix(" 00:00:00")}


def test_a_total_row_does_not_hide_the_periods():
    table = households(41, when=["Total", *["1999Q4", "2000Q1"] * 20])
    (doubt,) = doubts(table, totals="drop")
    assert doubt.remedy == {"group": "when", "show": "2000Q1"}


def test_close_dates_are_periods_only_where_the_same_units_return():
    days = pd.date_range("2024-03-01", periods=4).repeat(10)
    assert doubts(households(date=days, name=list(map(str, range(40))))) == []
    (doubt,) = doubts(households(date=days, shop=list("ABCDEFGHIJ") * 4))
    assert doubt.remedy == {"group": "date", "show": "2024-03-04"}


@pytest.mark.parametrize(
    "periods",
    [
        ["SCF 2019", "SCF 2022"],
        ["Dec-19", "Mar-20"],
        ["31/12/19", "31/12/20"],
        ["Mar-99", "Mar-00"],
        ["H2 2020", "H1 2021"],
        ["FY19", "FY20"],
    ],
)
def test_years_under_any_name_are_periods_where_the_same_units_return(periods):
    waves = households(survey=np.repeat(periods, 20))
    assert doubts(waves) == []
    (doubt,) = doubts(waves.assign(town=list("ABCDEFGHIJKLMNOPQRST") * 2))
    assert doubt.remedy == {"group": "survey", "show": periods[1]}


@pytest.mark.parametrize("codes", [["ABC-12", "XYZ-34"], ["1/16", "3/32"], ["20/20", "20/40"]])
def test_codes_that_look_like_short_dates_are_no_periods(codes):
    towns = list("ABCDEFGHIJKLMNOPQRST") * 2
    assert doubts(households(kind=np.repeat(codes, 20), town=towns)) == []


def total_rows(table):
    return select_rows(table, MONEY).report.total_rows


def with_total(parts, first=True):
    return pd.concat([parts.sum().to_frame().T, parts][:: 1 if first else -1], ignore_index=True)


@pytest.mark.parametrize("place", [0, 7, 20])
def test_a_rounded_total_wherever_it_stands(place):
    parts = households(20)
    total = parts.sum().map(lambda amount: float(f"{amount:.3g}")).to_frame().T
    assert total_rows(pd.concat([parts[:place], total, parts[place:]])) == [place]


@pytest.mark.parametrize("first", [True, False])
@pytest.mark.parametrize("digits", [0, -2])
def test_subtotals_and_their_total(first, digits):
    parts = [households(rows, seed) for seed, rows in enumerate([6, 1, 30, 4, 9])]
    table = pd.concat([with_total(part, first) for part in parts], ignore_index=True)
    table = pd.concat([(table.sum() / 2).to_frame().T, table][:: 1 if first else -1]).round(digits)
    kept = select_rows(table, MONEY, totals="drop").values
    assert kept.tolist() == pd.concat(parts).round(digits).to_numpy().tolist()


def test_regions_above_their_parts_totals_by_year_and_sums_of_people():
    parts = households(20)
    assert total_rows(pd.concat([parts.groupby(parts.index % 3).sum(), parts])) == [0, 1, 2]
    years = [with_total(households(8, year)).assign(year=year) for year in (2020, 2021)]
    assert total_rows(pd.concat(years).sort_index(kind="stable")) == [0, 1]
    people = pd.concat([with_total(provinces(5, seed)[0]) for seed in range(3)])["income"] // 1e4
    assert total_rows(households(18, population=people.to_numpy())) == [0, 6, 12]


def test_one_column_may_show_a_total_alone():
    table = with_total(households(15))
    withheld = table.assign(wealth=table["wealth"].mask(table.index == 3))
    assert select_rows(withheld, MONEY, missing="drop").report.total_rows == [0]
    assert total_rows(table.assign(wealth=households(16)["wealth"])) == [0]


def test_people_are_no_sums_of_others():
    for seed in range(60):
        table = households([6, 30, 400][seed % 3], seed).round([0, -3, -4, -2][seed % 4])
        for order in (table, table.sort_values("income"), table.assign(wealth=3 * table["income"])):
            assert total_rows(order) == [], seed


@pytest.mark.parametrize(
    "top",
    [
        "land,inf,income,wealth",
        "land,nan,income,wealth",
        "T4,X1,X2,X3\n\n,1850,1860,1870\n\nland,age,income,wealth",
        "T4,X1,X2,X3\n,2019/20,2020/21,2020/21\nland,age,income,wealth",
        "land,age,income,wealth\n\n,2020,2020,2021\n,yrs,EUR,EUR",
        "T4,X1,X2,X3\nyear,2019,2021,2018\nland,age,income,wealth",
    ],
)
def test_odd_headers(top):
    table = lw.read_table(io.StringIO(f"{top}\nA,1.5,10,20\nB,2.5,30,40\nC,4.5,50,90"))
    assert table[MONEY].to_numpy().tolist() == [[10, 20], [30, 40], [50, 90]]


def shown(panel):
    return panel._catalog[panel._dataset].population(panel._group)


@pytest.mark.parametrize(
    ("options", "meaning"),
    [
        ({}, "one person, times its weight"),
        ({"size": "members"}, "“members” people who share its amounts"),
        ({"size": "members", "equivalence": 0.5}, "“members” people, on the square-root scale"),
        ({"size": "members", "equivalence": 0}, "“members” people with its amounts each"),
        (
            {"size": HOMES["members"], "equivalence": "oecd"},
            "“members” people, with amounts over “oecd”",
        ),
    ],
)
def test_the_panel_says_what_a_row_counts_as_and_its_settings_remember(options, meaning):
    panel = lw.LorenzPanel(HOMES, MONEY, "w", **options)
    assert shown(panel).notes[0] == f"Each row counts as {meaning}."
    assert panel.settings()["format"] == (3 if options else 2)
    expected = Allocation.from_frame(HOMES, MONEY, "w", **options).to_frame()
    for one in (panel, lw.LorenzPanel.from_settings(panel.settings(), HOMES)):
        pd.testing.assert_frame_equal(one.allocation.to_frame(), expected)


def test_the_panel_takes_arrays_and_guesses_around_a_size():
    panel = lw.LorenzPanel()
    panel.load(HOMES, MONEY, HOMES["w"].to_numpy(), size=[3] * 40, equivalence=[2] * 40)
    assert panel.allocation.weights.tolist() == (3 * HOMES["w"]).tolist()
    assert panel.allocation.values.tolist() == (HOMES[MONEY] / 2).to_numpy().tolist()
    panel.load(households(population=range(1, 41)), size="population", equivalence=0)
    assert panel.allocation.weights.tolist() == list(range(1, 41))


def test_years_and_quarters_that_stand_apart_are_shown_one_at_a_time():
    table = households(year=[2020, 2021] * 20, quarter=np.repeat([1, 2, 3, 4], 10))
    with pytest.warns(DataWarning, match="pool 8 values"):
        (doubt,) = shown(lw.LorenzPanel(table)).doubts
    assert doubt["remedy"] == {"group": "year and quarter", "show": "2021Q4"}
