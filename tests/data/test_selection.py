from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from lorenz_widget import DataWarning, InputError
from lorenz_widget.data import find_column, propose, read_table, select_rows

MESSY = pd.DataFrame(
    {
        "who": ["Ann", "Bob", "Eve", "Li", "Max", "Total"],
        "Income ": [10, np.nan, 30, 40, 50, 130],
        "wealth": [1, 2, -3, 4, 5, 9],
        "w": [1, 1, 2, 0, 3, 7],
    }
)


def test_every_row_is_accounted_for():
    chosen = select_rows(MESSY, ["income", "WEALTH"], "w", missing="drop", totals="drop")
    assert chosen.names == ("Income ", "wealth")
    assert chosen.rows.tolist() == [0, 2, 3, 4]
    assert chosen.values.tolist() == [[10, 1], [30, -3], [40, 4], [50, 5]]
    assert chosen.weights.tolist() == [1, 2, 0, 3]
    report = chosen.report
    assert (report.total, report.used, report.negatives, report.total_rows) == (6, 3, 1, [5])
    assert report.left_out == {
        "a total of other rows": 1,
        "a missing value in column 'Income '": 1,
        "a weight of 0": 1,
    }


@pytest.mark.parametrize(
    ("negative", "wealth"),
    [("keep", [1, 2, -3, 4, 5, 9]), ("zero", [1, 2, 0, 4, 5, 9]), ("drop", [1, 2, 4, 5, 9])],
)
def test_negative_values(negative, wealth):
    chosen = select_rows(MESSY, "wealth", negative=negative)
    assert (chosen.values[:, 0].tolist(), chosen.report.negatives) == (wealth, 1)
    assert MESSY["wealth"][2] == -3


@pytest.mark.parametrize(
    ("columns", "totals"),
    [
        ({"id": [1, 2, "Grand total:"], "a": [5, 6, 11]}, [2]),
        ({"a": [1, 2, 3, 4, 10], "b": [5, 5, 5, 5, 20]}, [4]),
        ({"a": [1, 2, 3, 4, 10], "b": [5, 5, 5, 5, 21]}, []),
        ({"a": [1, 2, 3]}, []),
        ({"firm": ["Total Energies", "Sumner", "X"], "a": [5, 6, 7]}, []),
        ({"who": ["A", "B", "Total households"], "a": [5, 6, 11]}, [2]),
        ({"who": ["A", "B", None], "a": [500.4, 600.4, 1101]}, [2]),
        ({"who": ["A", "B", "C"], "a": [5, 6, 11]}, []),
        ({"who": ["A", "B", "North Total", "C", "Average"], "a": [5, 6, 11, 4, 5]}, [2, 4]),
        ({"health": ["Good", "Average", "Poor", "Good", "Average"], "a": [1, 2, 3, 4, 5]}, []),
        ({"place": ["Somme", *"ABCDE"], "a": [1, 2, 3, 4, 5, 6]}, []),
        ({"blob": [b"\xff", b"a"], "list": [[1], [2]], "a": [5, 6]}, []),
        ({"sex": ["Total", "Total"], "a": [5, 6]}, []),
    ],
)
def test_totals_are_pointed_out(columns, totals):
    chosen = select_rows(pd.DataFrame(columns), [name for name in "ab" if name in columns])
    assert (chosen.report.total_rows, len(chosen.doubts())) == (totals, 1 if totals else 0)


@pytest.mark.parametrize(
    "cells",
    [
        pd.array([1, None, 3], dtype="Int64"),
        pd.array([1, None, 3], dtype="int64[pyarrow]"),
        pd.Categorical([1, None, 3]),
        ["1", "n/a", " 3 "],
        ['="1"', '=""', "'3"],
        [Decimal(1), None, Decimal(3)],
    ],
)
def test_column_types(cells):
    assert select_rows(pd.DataFrame({"a": cells}), ["a"], missing="drop").values.tolist() == [
        [1],
        [3],
    ]


def test_a_name_with_an_invisible_mark_or_in_the_index():
    frame = pd.DataFrame({"in\u200bcome": [1], "year": [2022]}).set_index("year")
    assert find_column(frame, "income") == "in\u200bcome"
    with pytest.raises(InputError, match="reset_index"):
        find_column(frame, "year")


def test_weights_and_implicates_as_arrays():
    frame = pd.DataFrame({"a": [1, 2, 3]}, index=[7, 8, 9])
    chosen = select_rows(frame, ["a"], pd.Series([3, 2, 1], index=[9, 8, 7]), ("x", "y", "x"))
    assert (chosen.weights.tolist(), chosen.implicate.tolist()) == ([1, 2, 3], ["x", "y", "x"])


@pytest.mark.parametrize(
    ("cells", "options", "message"),
    [
        ([1, None], {}, "missing value in column 'a', in row 2.*missing=\"drop\""),
        ([1, np.inf], {"missing": "drop"}, "infinite value in column 'a'.* row 2"),
        (["x", "y"], {"missing": "drop"}, "column 'a': 'x' in row 1 and 1 more row"),
        (pd.to_datetime(["2020", "2021"]), {}, "other than a number"),
        ([1j, 2], {}, "other than a number"),
        ([[1], [2]], {}, "other than a number"),
        ([1, 2], {"weights": [1, -1]}, "negative weight in weights: '-1' in row 2"),
        ([1, 2], {"weights": [0, 0]}, "2 with a weight of 0"),
        ([1, 2], {"weights": [1]}, "the table has 2 rows"),
        ([1, 2], {"implicate": [1, None]}, "missing value in implicate"),
        ([1, 2], {"negative": "clip"}, "negative must be"),
        ([], {}, "no rows"),
    ],
)
def test_refusals(cells, options, message):
    with pytest.raises(InputError, match=message):
        select_rows(pd.DataFrame({"a": cells}), ["a"], **options)


def test_column_names():
    frame = pd.DataFrame(columns=["Age", "age", "net  Worth", 2022])
    names = ["age", "NET WORTH ", "2022"]
    assert [find_column(frame, name) for name in names] == ["age", "net  Worth", 2022]
    with pytest.raises(InputError, match="fits 2 columns"):
        find_column(frame, "AGE")
    with pytest.raises(InputError, match="Did you mean 'net  Worth'"):
        find_column(frame, "networth")


@pytest.mark.slow
def test_proposal_for_the_scf(scf_zip):
    guess = propose(read_table(scf_zip))
    assert (guess.columns, guess.weights, guess.group) == (("INCOME", "ASSET"), "WGT", None)
    assert (guess.table.frame[guess.implicate] == guess.table.frame["Y1"] % 10).all()
    assert "RACE" in guess.groupable
    assert "Survey of Consumer Finances" in guess.note


def test_proposal_for_pooled_waves(scf_sample_csv):
    guess = propose(read_table(scf_sample_csv))
    assert (guess.columns, guess.weights, guess.group) == (("income", "assets"), "weight", "year")
    assert guess.implicate is None


def test_options_for_files_are_not_ignored_in_silence():
    with pytest.warns(DataWarning, match="not a file, so these options do nothing: .*sheet"):
        read_table(pd.DataFrame({"a": [1, 2]}), sheet=0, decimal=",")
