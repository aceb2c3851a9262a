"""Take the tables of other libraries as pandas DataFrames."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from ..errors import InputError
from .columns import listing, quote


def to_frame(data: Any) -> pd.DataFrame:
    if isinstance(data, pd.DataFrame):
        return data
    if isinstance(data, pd.Series):
        return data.to_frame()
    if isinstance(data, xr.Dataset):
        return _from_dataset(data)
    if isinstance(data, Mapping):
        return _from_columns(data)
    # These libraries are optional, so their tables are known without importing them.
    library = type(data).__module__.partition(".")[0]
    if library == "polars" and hasattr(data, "lazy"):
        return pd.DataFrame({column.name: _from_polars(column) for column in data.lazy().collect()})
    if library == "pyarrow" and hasattr(data, "schema"):
        return (data.read_all() if hasattr(data, "read_all") else data).to_pandas()
    is_records = isinstance(data, list) and data and all(isinstance(row, Mapping) for row in data)
    if is_records or (isinstance(data, np.ndarray) and data.dtype.names):
        return pd.DataFrame(data)
    raise InputError(
        f"Cannot take a table from a value of type {type(data).__name__}. Give a path, a pandas, "
        "polars or Arrow table, a dict of columns, or an xarray Dataset."
    )


def _from_dataset(dataset: xr.Dataset) -> pd.DataFrame:
    if not dataset.dims:
        raise InputError("The Dataset has no dimension. Give it one that runs over the rows.")
    if all(variable.ndim < len(dataset.dims) for variable in dataset.data_vars.values()):
        raise InputError(
            f"No variable of the Dataset runs over all of {listing(list(dataset.dims))}, so its "
            "rows would be repeated. Pick the variables that you need: dataset[[name, …]]."
        )
    return dataset.to_dataframe().reset_index()


def _from_polars(entries: Any) -> Any:
    """polars' own to_pandas needs pyarrow."""
    if entries.dtype.is_nested():
        return pd.Series(entries.to_list(), dtype=object)
    if type(entries.dtype).__name__ == "Enum":
        return pd.Categorical(entries.to_list(), entries.dtype.categories.to_list())
    return entries.to_numpy()


def _from_columns(columns: Mapping[Any, Any]) -> pd.DataFrame:
    try:
        return pd.DataFrame(dict(columns))
    except (ValueError, TypeError) as error:
        shapes = ", ".join(
            f"{quote(name)} has {len(entries) if hasattr(entries, '__len__') else 'no list'}"
            for name, entries in list(columns.items())[:8]
        )
        raise InputError(
            f"Each column needs one value for each row, but {shapes}. Give lists of one length."
        ) from error
