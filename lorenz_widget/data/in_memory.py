"""Take the tables of other libraries as pandas DataFrames."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from ..errors import InputError
from .columns import quote


def to_frame(source: Any) -> pd.DataFrame:
    if isinstance(source, pd.DataFrame):
        return source
    if isinstance(source, pd.Series):
        return source.to_frame()
    if isinstance(source, xr.Dataset):
        if not source.dims:
            raise InputError("The Dataset has no dimension. Give it one that runs over the rows.")
        return source.to_dataframe().reset_index()
    if isinstance(source, Mapping):
        return _from_columns(source)
    # These libraries are optional, so their tables are known without importing them.
    library = type(source).__module__.partition(".")[0]
    if library == "polars" and hasattr(source, "lazy"):
        # polars' own to_pandas needs pyarrow.
        return pd.DataFrame({column.name: column.to_numpy() for column in source.lazy().collect()})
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


def _from_columns(columns: Mapping[Any, Any]) -> pd.DataFrame:
    try:
        return pd.DataFrame(dict(columns))
    except (ValueError, TypeError) as error:
        shapes = ", ".join(
            f"{quote(name)} has {len(cells) if hasattr(cells, '__len__') else 'no list'}"
            for name, cells in list(columns.items())[:8]
        )
        raise InputError(
            f"Each column needs one value for each row, but {shapes}. Give lists of one length."
        ) from error
