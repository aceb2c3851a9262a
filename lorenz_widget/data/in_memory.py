"""Take the tables of other libraries as pandas DataFrames."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from ..errors import InputError
from .columns import listing, quote


def to_frame(source: Any) -> pd.DataFrame:
    if isinstance(source, pd.DataFrame):
        return source
    if isinstance(source, pd.Series):
        return source.to_frame()
    if isinstance(source, xr.Dataset):
        return _from_dataset(source)
    if isinstance(source, Mapping):
        return _from_columns(source)
    # These libraries are optional, so their tables are known without importing them.
    library = type(source).__module__.partition(".")[0]
    if library == "polars" and hasattr(source, "lazy"):
        return pd.DataFrame(
            {entries.name: _from_polars(entries) for entries in source.lazy().collect()}
        )
    if library == "pyarrow" and hasattr(source, "schema"):
        return (source.read_all() if hasattr(source, "read_all") else source).to_pandas()
    if isinstance(source, np.ndarray) and source.dtype.names:
        return pd.DataFrame(source)
    if isinstance(source, list) and source and all(isinstance(row, Mapping) for row in source):
        return pd.DataFrame(source)
    raise InputError(
        f"Cannot take a table from a value of type {type(source).__name__}. Give a path, a pandas, "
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
