"""Read a file, or take a table that is already in memory."""

import os
import zipfile
from collections.abc import Mapping
from typing import Any

import pandas as pd

from lorenz_widget.data.table import Table


def load_table(path: Any, *, name: str | None = None, **options: Any) -> Table:
    return Table(pd.read_csv(path, compression="zip" if zipfile.is_zipfile(path) else None))


def read_table(source: Any, **options: Any) -> pd.DataFrame:
    if isinstance(source, str | os.PathLike):
        return load_table(source, **options).frame
    if isinstance(source, pd.DataFrame):
        return source
    if isinstance(source, Mapping):
        return pd.DataFrame(dict(source))
    return source.to_pandas()


def as_frame(source: Any) -> pd.DataFrame:
    return read_table(source)
