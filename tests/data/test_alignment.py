"""A Series, a frame or an array goes with the right rows, or there is a warning or an error."""

import pickle

import numpy as np
import pandas as pd
import pytest

from lorenz_widget import Allocation, DataWarning, InputError
from lorenz_widget.allocations.allocation import for_rows

TABLE = pd.DataFrame({"a": [3, np.nan, 1, 2, 5], "b": [1, 2, 3, 4, 6], "psu": [10, 11, 12, 13, 14]})


def dropped(table):
    return Allocation.from_frame(table, ["a", "b"], missing="drop")


@pytest.mark.parametrize(
    ("table", "given", "expected"),
    [
        (TABLE, TABLE["psu"], [10, 12, 13, 14]),
        (TABLE, TABLE["psu"].to_numpy(), [10, 12, 13, 14]),
        (TABLE, [10, 12, 13, 14], [10, 12, 13, 14]),
        (TABLE, TABLE.dropna()["psu"].reset_index(drop=True), [10, 12, 13, 14]),
        (TABLE.set_axis([0, 1, 2, 0, 1]), TABLE["psu"], [10, 12, 13, 14]),
        (TABLE.set_axis(list("vwxyz")), TABLE["psu"], [10, 12, 13, 14]),
        (TABLE, TABLE.dropna()["psu"][::-1], [10, 12, 13, 14]),
        (TABLE.sort_values("a"), TABLE["psu"], [12, 13, 10, 14]),
        (TABLE.sort_values("a"), TABLE[["psu"]], [12, 13, 10, 14]),
        (TABLE[TABLE["b"] > 2], TABLE["psu"], [12, 13, 14]),
        (TABLE.set_axis([0, 0, 1, 1, 2]), TABLE["psu"].set_axis([0, 0, 1, 1, 2]), [10, 12, 13, 14]),
    ],
)
def test_rows_are_followed(table, given, expected):
    first = dropped(table)
    for allocation in (first, first.taxed(0.5), first.reshaped(sigma=1)):
        assert np.ravel(for_rows(allocation, given, "cluster")).tolist() == expected


@pytest.mark.parametrize(
    ("table", "given", "why"),
    [
        (TABLE, TABLE["psu"][:3], "lacks the label '3'"),
        (TABLE[2:].reset_index(drop=True), TABLE["psu"], "numbered afresh"),
        (TABLE.set_axis([0, 1, 2, 0, 1]), TABLE["psu"][:3], "repeat"),
        (TABLE, [1, 2], "each of the 4 rows"),
    ],
)
def test_what_cannot_be_matched_is_refused(table, given, why):
    with pytest.raises(InputError, match=f"cluster.*{why}"):
        for_rows(dropped(table), given, "cluster")


def test_the_constructor_remembers_an_index():
    table = TABLE.dropna().sort_values("a")
    for made in (Allocation(table[["a", "b"]]), Allocation(table["a"].to_numpy(), table["b"])):
        assert for_rows(made, TABLE["psu"], "cluster").tolist() == [12, 13, 10, 14]
    with pytest.warns(DataWarning, match="taken by position"):
        found = for_rows(Allocation(table["a"].to_numpy()), table["psu"], "cluster")
    assert found.tolist() == [12, 13, 10, 14]


def test_a_pickle_keeps_the_index_and_no_other_column():
    table = TABLE.dropna().sort_values("a").assign(name="confidential")
    stored = pickle.dumps(dropped(table))
    assert b"confidential" not in stored
    assert for_rows(pickle.loads(stored), TABLE["psu"], "cluster").tolist() == [12, 13, 10, 14]


def test_weights_with_other_labels_go_by_position():
    weights = TABLE["psu"].set_axis(range(5, 10))
    assert Allocation.from_frame(TABLE, ["b"], weights).weights.tolist() == weights.tolist()
    with pytest.warns(DataWarning, match="weights is taken by position.*lacks the label '0'"):
        assert Allocation.from_frame(TABLE[["b"]], ["b"], weights).weights[0] == 10


SHUFFLED = TABLE.fillna(4).iloc[[3, 0, 4, 1, 2]]
IN_ROW_ORDER = SHUFFLED["psu"].reset_index(drop=True)
READERS = {
    "cluster": lambda table, given: for_rows(dropped(table), given, "cluster"),
    "weights": lambda table, given: Allocation.from_frame(table, ["a", "b"], given).weights,
    "implicate": lambda table, given: Allocation.from_frame(table, ["a"], None, given).implicate,
}


@pytest.mark.parametrize("read", READERS.values(), ids=READERS)
@pytest.mark.parametrize("given", [IN_ROW_ORDER, TABLE["psu"]], ids=["position", "index"])
def test_a_column_of_the_table_settles_a_plain_index(read, given):
    expected = np.array([13, 10, 14, 11, 12])
    assert list(read(SHUFFLED, given)) == list(expected)
    assert list(read(SHUFFLED, given.rename("other"))) == list(expected)
    assert list(read(SHUFFLED, 2.0 * given)) == list(2 * expected)


@pytest.mark.parametrize("read", READERS.values(), ids=READERS)
def test_otherwise_a_warning_says_how_to_ask_for_each_reading(read):
    table = SHUFFLED[["a", "b"]]
    with pytest.warns(DataWarning, match=r"index or by position.*\.loc\[table.index\].*to_numpy"):
        assert list(read(table, TABLE["psu"])) == [13, 10, 14, 11, 12]
    assert list(read(table, TABLE["psu"].loc[table.index])) == [13, 10, 14, 11, 12]
    assert list(read(table, TABLE["psu"].to_numpy())) == [10, 11, 12, 13, 14]
    assert list(read(table, pd.Series([1] * 5))) == [1] * 5


def test_a_table_numbered_afresh_leaves_a_design_in_doubt_too():
    table, cluster = SHUFFLED.reset_index(drop=True), READERS["cluster"]
    assert list(cluster(table, SHUFFLED["psu"])) == [13, 10, 14, 11, 12]
    with pytest.warns(DataWarning, match="index or by position"):
        cluster(table[["a", "b"]], SHUFFLED["psu"])
    # Both releases matched such weights by their index.
    assert list(READERS["weights"](table[["a", "b"]], SHUFFLED["psu"])) == [10, 11, 12, 13, 14]
