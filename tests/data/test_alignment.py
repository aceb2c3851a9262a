"""A Series, a frame or an array goes with the right rows, or is refused."""

import pickle

import numpy as np
import pandas as pd
import pytest

from lorenz_widget import Allocation, InputError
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
        (TABLE, TABLE.dropna()["psu"][::-1], [10, 12, 13, 14]),
        (TABLE.sort_values("a"), TABLE["psu"], [12, 13, 10, 14]),
        (TABLE.sort_values("a"), TABLE[["psu"]], [12, 13, 10, 14]),
        (TABLE[TABLE["b"] > 2], TABLE["psu"], [12, 13, 14]),
        (TABLE.set_axis([0, 0, 1, 1, 2]), TABLE["psu"].set_axis([0, 0, 1, 1, 2]), [10, 12, 13, 14]),
    ],
)
def test_rows_are_followed(table, given, expected):
    first = dropped(table)
    copy = pickle.loads(pickle.dumps(first))
    for allocation in (first, first.taxed(0.5), first.reshaped(sigma=1), copy):
        assert np.ravel(for_rows(allocation, given, "cluster")).tolist() == expected


@pytest.mark.parametrize(
    ("table", "given", "why"),
    [
        (TABLE, TABLE.dropna()["psu"].reset_index(drop=True), "lacks the label '4'"),
        (TABLE[2:].reset_index(drop=True), TABLE["psu"], "numbered afresh"),
        (TABLE.set_axis([0, 1, 2, 0, 1]), TABLE["psu"], "repeat"),
        (TABLE.set_axis(list("vwxyz")), TABLE["psu"], "lacks the label 'v'"),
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
    with pytest.raises(InputError, match="not in order"):
        for_rows(Allocation(table["a"].to_numpy()), table["psu"], "cluster")


def test_weights_with_other_labels_are_refused():
    with pytest.raises(InputError, match="weights cannot be matched"):
        Allocation.from_frame(TABLE, ["b"], TABLE["psu"].set_axis(range(5, 10)))
