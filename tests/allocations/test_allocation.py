import pickle

import numpy as np
import pandas as pd
import pytest

import lorenz_widget as lw

ROWS = [[1.0, 2.0], [3.0, 1.0], [2.0, 5.0]]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"values": [[1, np.nan], [1, 2]], "names": ["a", "b"]}, "'b' is missing.*position 0"),
        ({"values": [[1, None], [1, 2]]}, "'resource 2' is missing"),
        ({"values": np.ma.array(ROWS, mask=[[0, 0], [1, 0], [0, 0]])}, "'resource 1' is missing"),
        ({"values": [[1, 2], [np.inf, 2]]}, "'resource 1' is infinite.*position 1"),
        ({"values": [[1, 0], [2, 0]]}, "mean of 'resource 2' is 0"),
        ({"values": [[0.1, 1], [0.2, 1], [-0.3, 1]]}, "mean of 'resource 1' is 0"),
        ({"values": [[1, -3], [2, 1]]}, "mean of 'resource 2' is -1"),
        ({"values": []}, "values must have one row"),
        ({"values": [[1, 2], [3]]}, "values must be a rectangular array"),
        ({"values": [["a", "b"]]}, "values must be a rectangular array"),
        ({"values": np.ones((3, 4))}, "4 resources"),
        ({"values": ROWS, "weights": [1, -1, 1]}, "weights are negative"),
        ({"values": ROWS, "weights": [1, np.nan, 1]}, "weights are missing"),
        ({"values": ROWS, "weights": [0, 0, 0]}, "weights are all 0"),
        ({"values": ROWS, "weights": [1, 1]}, "weights must have one entry"),
        ({"values": ROWS, "names": ["a"]}, "names must give one name"),
        ({"values": ROWS, "implicate": [1, None, 2]}, "implicate is missing"),
        ({"values": [[1, 1], [1, 0]], "implicate": [1, 2]}, "in implicate 2"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(ValueError, match=message):
        lw.Allocation(**arguments)


def test_negative_values_warn_once_and_stay():
    with pytest.warns(lw.DataWarning, match="'debt' is negative in 1 of 2 rows") as caught:
        allocation = lw.Allocation([[1, -1], [2, 5]], names=["pay", "debt"])
        lw.LorenzMap(allocation.reshaped(rho=-1))
    assert len(caught) == 1
    assert allocation.values[0, 1] == -1


def test_the_callers_array_is_neither_shared_nor_frozen():
    values = np.array(ROWS)
    allocation = lw.Allocation(values)
    values[0, 0] = 99
    assert allocation.values[0, 0] == 1


def test_from_frame_takes_columns_weights_and_implicates():
    frame = pd.DataFrame(
        {"a": [1, 2, 3, 4], "b": [4, 3, 2, 1], "w": [1, 3, 5, 5], "m": list("xxyy")}
    )
    allocation = lw.Allocation.from_frame(frame, ["a", "b"], weights="w", implicate="m")
    assert allocation.names == ("a", "b")
    assert [part.means[0] for part in allocation.implicates] == pytest.approx([1.75, 3.5])
    assert allocation.means[0] == pytest.approx(2.625)
    with pytest.raises(ValueError, match="wealth"):
        lw.Allocation.from_frame(frame, ["a", "wealth"])


def test_missing_rows_are_dropped_only_on_request():
    frame = pd.DataFrame({"a": [1, None, 3], "b": [4, 3, 2]})
    with pytest.raises(ValueError, match="missing"):
        lw.Allocation.from_frame(frame, ["a", "b"])
    assert len(lw.Allocation.from_frame(frame, ["a", "b"], missing="drop")) == 2


def test_a_series_of_weights_goes_with_a_tables_rows_by_label():
    table = pd.DataFrame({"a": [3, 1, 2], "b": [1, 1, 2], "w": [30, 10, 20]})
    values = table.sort_values("a")[["a", "b"]]
    assert lw.Allocation(values, table.w[::-1]).weights.tolist() == [10, 20, 30]
    with pytest.warns(lw.DataWarning, match="index or by position"):
        assert lw.Allocation(values, table.w).weights.tolist() == [10, 20, 30]


@pytest.mark.parametrize("name", ["values", "weights", "names", "implicate", "sigma", "rho"])
@pytest.mark.parametrize("make", [lw.lognormal, lambda: lw.Allocation([[1, 2], [3, 1]])])
def test_an_allocation_cannot_be_changed(make, name):
    allocation = make()
    with pytest.raises(AttributeError, match="cannot be changed"):
        setattr(allocation, name, getattr(allocation, name))
    with pytest.raises(AttributeError, match="cannot be changed"):
        delattr(allocation, name)


def test_a_pickled_allocation_is_still_read_only():
    again = pickle.loads(pickle.dumps(lw.Allocation([1, 2, 3, 4], implicate=[1, 1, 2, 2])))
    for array in (again.values, again.weights, again.implicate):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 5


def test_to_frame_keeps_every_column_and_reads_back():
    made = lw.Allocation([[1, 2], [3, 4]], [5, 6], ["pay", "weight"], implicate=["a", "b"])
    frame = made.to_frame()
    expected = {"pay": [1, 3], "weight": [2, 4], "weight_": [5, 6], "implicate": ["a", "b"]}
    assert frame.to_dict("list") == expected
    frame.loc[0, "pay"] = 9
    assert made.values[0, 0] == 1
