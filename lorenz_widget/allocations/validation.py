"""What an allocation's values, weights and implicates must satisfy."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ..arrays import Floats, Mask
from ..data import Selection, as_table, select_rows
from ..errors import InputError

MOST_RESOURCES = 3
_DESIGN = ("columns", "weights", "implicate", "size", "equivalence")
_RULES = ("brackets", "missing", "negative", "totals", "negative_weights")


def chosen_rows(given: Mapping[str, Any]) -> Selection:
    """What is asked for by a function that was `given` the arguments of `from_frame`."""
    table = as_table(given["table"], na_values=given["na_values"])
    return select_rows(table, **{name: given[name] for name in _DESIGN + _RULES})


def checked_values(
    values: ArrayLike, names: Sequence[str] | None
) -> tuple[Floats, tuple[str, ...]]:
    array = as_floats("values", values)
    if array.ndim == 1:
        array = array[:, None]
    if array.ndim != 2 or array.size == 0:
        raise InputError(
            "values must have one row for each person and one column for each resource, "
            f"with at least one of each; their shape is {array.shape}."
        )
    count = array.shape[1]
    if count > MOST_RESOURCES:
        raise InputError(
            f"values have {count} resources (columns), and at most {MOST_RESOURCES} are supported: "
            "the cost of exact cells explodes with the dimension. Choose fewer columns, or "
            "transpose the values if their rows are the resources."
        )
    if names is None:
        default = [f"resource {j + 1}" for j in range(count)]
        names = list(values.columns) if isinstance(values, pd.DataFrame) else default
    labels = (names,) if isinstance(names, str) else tuple(str(name) for name in names)
    if len(labels) != count:
        raise InputError(f"names must give one name for each of the {count} resources: {labels}.")
    return array, labels


def checked_weights(weights: ArrayLike | None, rows: int) -> Floats:
    if weights is None:
        return np.ones(rows)
    array = as_floats("weights", weights)
    _require_one_per_row("weights", array, rows)
    _refuse(~np.isfinite(array), "weights are missing or infinite", "Fill in or remove those rows.")
    _refuse(array < 0, "weights are negative", "Use 0 for a row that should not count.")
    if not array.any():
        raise InputError("weights are all 0, so nobody counts. Give some row a positive weight.")
    return array


def checked_implicate(implicate: ArrayLike | None, rows: int) -> NDArray[Any] | None:
    if implicate is None:
        return None
    labels = np.array(implicate)
    _require_one_per_row("implicate", labels, rows)
    _refuse(pd.isna(labels), "implicate is missing", "Give every row its implicate's label.")
    return labels


def require_finite(values: Floats, names: Sequence[str]) -> None:
    for name, column in zip(names, values.T, strict=True):
        _refuse(
            np.isnan(column),
            f"{name!r} is missing",
            'Fill those in, or leave them out with Allocation.from_frame(..., missing="drop").',
        )
        _refuse(np.isinf(column), f"{name!r} is infinite", "Correct or remove those rows.")


def require_positive_means(
    values: Floats, mass: Floats, names: Sequence[str], where: str = ""
) -> None:
    means = mass @ values
    # A mean that is only rounding error, as of (0.1, 0.2, −0.3), is no mean either.
    for name, mean, noise in zip(names, means, 1e-14 * (mass @ np.abs(values)), strict=True):
        if mean <= noise:
            raise InputError(
                f"The mean of {name!r}{where} is {0 if mean > -noise else mean:g}, and shares need "
                "a positive mean. Choose another resource, or set its negative values to zero. If "
                "some of them are codes for no answer, count those as missing."
            )


def as_floats(name: str, value: ArrayLike, remedy: str = "") -> Floats:
    try:
        raw = np.asarray(value)
        if raw.dtype == object:
            raw = np.where(pd.isna(raw), np.nan, raw)
        if raw.dtype.kind in "cmM":
            raise TypeError(f"their type is {raw.dtype}")
        array = raw.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        fault = f"{name} must be a rectangular array of real numbers: {error}."
        raise InputError(f"{fault} {remedy}".strip()) from None
    if isinstance(value, np.ma.MaskedArray):
        array[np.ma.getmaskarray(value)] = np.nan
    return array


def _require_one_per_row(name: str, array: NDArray[Any], rows: int) -> None:
    if array.shape != (rows,):
        raise InputError(
            f"{name} must have one entry for each of the {rows} rows; the shape is {array.shape}."
        )


def _refuse(wrong: Mask, fault: str, remedy: str) -> None:
    if wrong.any():
        raise InputError(
            f"{fault} in {wrong.sum():,} of {len(wrong):,} rows, "
            f"first at position {wrong.argmax()}. {remedy}"
        )
