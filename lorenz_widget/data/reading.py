"""Read a file, or take a table that is already in memory, as a pandas DataFrame."""

import os
import re
import tempfile
from collections.abc import Mapping
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from ..errors import InputError, warn
from .checks.doubts import code_doubts, mark_doubts
from .columns import listing, numbers_in, quote
from .files import limits
from .files.formats import copy_within_limits, unpack
from .files.na_values import without
from .files.r_files import read_r
from .files.table import FileReading, Findings, Table
from .files.text.delimited import read_delimited
from .files.typed_files import read_labelled, read_parquet
from .files.workbooks import read_workbook

# Any other kind is that of a statistics program.
_READERS = {"text": read_delimited, "workbook": read_workbook, "Parquet": read_parquet, "R": read_r}


def read_table(
    source: Any,
    *,
    sheet: str | int | None = None,
    member: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: str | int | None = None,
    na_values: Any = None,
) -> pd.DataFrame:
    """Read a table as it was saved, and return a pandas DataFrame.

    `source` is a path or an open file: CSV or TSV, Excel, ODS, Stata, SPSS, SAS, R or Parquet,
    plain or in a zip or gzip. Or it is a pandas, polars or Arrow table, a dict of columns, or an
    xarray Dataset. What was skipped or assumed is listed in the result's ``attrs["notes"]``. A
    guess that may be wrong gives a `DataWarning`, and an ambiguous file raises an `InputError`.

    These settle a guess: `sheet` is a workbook's sheet, by name or by position from 0, and `member`
    the table to read in a zip or an R file. `decimal` is "." or ",", and `encoding` a code page
    such as "cp1250". `header` is the position of the row of names, counted from 0, or "none".

    `na_values` mean "no answer" and become missing: a list, or a dict of lists by column.

    >>> from io import StringIO
    >>> read_table(StringIO("name;pay\\nAnn;1.200,50 €\\nBob;-9"), na_values=[-9])["pay"].tolist()
    [1200.5, nan]
    """
    options: dict[str, Any] = {"sheet": sheet, "member": member, "header": header}
    table = as_table(source, decimal=decimal, encoding=encoding, na_values=na_values, **options)
    rows = np.arange(len(table.frame))
    labelled = {name: numbers_in(table.frame[name])[0] for name in table.meanings}
    doubts = [*table.doubts, *code_doubts(table, labelled), *mark_doubts(table, table.marked, rows)]
    for doubt in doubts:
        warn(str(doubt))
    if is_file(source):
        table.frame.attrs["notes"] = table.notes + [doubt.seen for doubt in doubts]
        if table.labels:
            table.frame.attrs["labels"] = table.labels
    return table.frame


def as_table(data: Any, *, na_values: Any = None, **options: Any) -> Table:
    """As `read_table`, but the doubts are kept for the caller to raise."""
    if is_file(data):
        return load_table(data, na_values=na_values, **options)
    if unused := [name for name, value in options.items() if value is not None]:
        warn(f"The table is not a file, so these options do nothing: {', '.join(unused)}.")
    frame = _to_frame(data)
    labels = frame.attrs.get("labels")
    labels = {k: str(v) for k, v in labels.items()} if isinstance(labels, dict) else {}
    return without(Table(frame, labels=labels), na_values)


def is_file(data: Any) -> bool:
    # A table with a column named "read" has that attribute too, but it cannot be called.
    return isinstance(data, str | os.PathLike) or callable(getattr(data, "read", None))


def load_table(path: Any, *, name: str | None = None, **options: Any) -> Table:
    """Read a file with the `options` of `read_table`. Messages call it `name`."""
    reading = FileReading(name or path_of(path).name[:200], **options)
    if reading.decimal not in (None, ".", ","):
        raise InputError(f'decimal must be "." or ",", not {reading.decimal!r}.')
    with tempfile.TemporaryDirectory(prefix="lorenz-widget-") as scratch:
        folder = Path(scratch)
        try:
            file, kind = unpack(_on_disk(path, folder, reading), folder, reading)
            frame = _READERS.get(kind, partial(read_labelled, kind=kind))(file, reading)
        except MemoryError:
            raise reading.error(f"it is too large for the memory. {limits.REMEDY}") from None
        except OSError as error:
            cause = error.strerror or error
            raise reading.error(f"{cause}. Check the path {str(path)[:200]!r}.") from error
    limits.check_shape(*frame.shape, reading)
    if kind in ("text", "workbook"):
        # An empty column that has a name is data that are all missing, and stays.
        numbered = [name for at, name in enumerate(frame, 1) if name == f"column {at}"]
        frame = frame.drop(columns=[name for name in numbered if frame[name].isna().all()])
    if frame.empty:
        raise reading.error("it has no rows of data. Save it with a row for each person or unit.")
    found = {item.name: getattr(reading, item.name) for item in fields(Findings)}
    return without(Table(frame, **found), reading.na_values)


def path_of(file: Any) -> Path:
    """Of a path or an open file. One that has no name is called "the file"."""
    name = file if isinstance(file, str | os.PathLike) else getattr(file, "name", None)
    return Path(name if isinstance(name, str | os.PathLike) else "the file")


def _on_disk(file: Any, folder: Path, reading: FileReading) -> Path:
    if isinstance(file, str) and re.match(r"(https?|ftp|s3)://", file):
        raise reading.error("that is a web address. Download the file, and give its path.")
    if isinstance(file, str | os.PathLike):
        return Path(file).expanduser()
    copy = folder / "copy"
    try:
        copy_within_limits(file, copy, reading)
    except UnicodeError as error:
        raise reading.error(
            'it is not in the encoding it was opened with. Use mode "rb".'
        ) from error
    return copy


def _to_frame(data: Any) -> pd.DataFrame:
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
