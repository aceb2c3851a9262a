"""Read the formats whose columns carry their own types: Parquet, Stata and SPSS."""

from pathlib import Path
from typing import Any

import pandas as pd

from ..columns import listing, quote
from . import limits
from .formats import import_reader, reporting_damage
from .table import Reading

LABEL_SUFFIX = " (label)"
# A column with this many unlabelled values holds amounts, so its labelled values are codes.
_FEWEST_AMOUNTS = 5


def read_parquet(path: Path, reading: Reading) -> pd.DataFrame:
    parquet = import_reader("pyarrow.parquet", "Parquet", reading)
    with reporting_damage("Parquet", reading), parquet.ParquetFile(path) as file:
        meta = file.metadata
        limits.check_shape(meta.num_rows, meta.num_columns, reading)
        groups = (meta.row_group(at) for at in range(meta.num_row_groups))
        limits.check_bytes(sum(group.total_byte_size for group in groups), reading)
        frame: pd.DataFrame = file.read().to_pandas()
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    return (frame.reset_index(named) if named else frame).reset_index(drop=True)


def read_stata(path: Path, reading: Reading) -> pd.DataFrame:
    return _read_labelled(path, "Stata", "read_dta", reading)


def read_spss(path: Path, reading: Reading) -> pd.DataFrame:
    return _read_labelled(path, "SPSS", "read_sav", reading)


def _read_labelled(path: Path, kind: str, function: str, reading: Reading) -> pd.DataFrame:
    read = getattr(import_reader("pyreadstat", kind, reading), function)
    with reporting_damage(kind, reading):
        _, meta = read(str(path), metadataonly=True, encoding=reading.encoding)
        limits.check_shape(meta.number_rows or 0, meta.number_columns, reading)
        # Some SPSS files do not state their length.
        frame, meta = read(str(path), row_limit=limits.MAX_ROWS + 1, encoding=reading.encoding)
    _report_codes(frame, meta.variable_value_labels, reading)
    return _with_labels(frame.replace("", float("nan")), meta.variable_value_labels, reading)


def _with_labels(
    frame: pd.DataFrame, labels: dict[str, dict[Any, str]], reading: Reading
) -> pd.DataFrame:
    """A column of codes stays, since a scale may serve as a resource. Its labels join the table."""
    added = {}
    for name, meanings in labels.items():
        codes = frame[name].dropna().unique().tolist() if name in frame else []
        if codes and all(code in meanings for code in codes):
            order = dict.fromkeys(meanings[code] for code in sorted(codes))
            added[name + LABEL_SUFFIX] = pd.Categorical(frame[name].map(meanings), list(order))
    if not added:
        return frame
    reading.notes.append(f"Value labels are in columns of their own: {listing(list(added), 3)}.")
    return pd.concat([frame, pd.DataFrame(added)], axis=1)


def _report_codes(frame: pd.DataFrame, labels: dict[str, dict[Any, str]], reading: Reading) -> None:
    """Point out codes such as −9 "refused" among amounts, which would be taken for amounts."""
    examples = {}
    for name, meanings in labels.items():
        if name in frame and pd.api.types.is_numeric_dtype(frame[name]):
            coded = frame[name].isin(list(meanings))
            if coded.any() and frame[name][~coded].nunique() >= _FEWEST_AMOUNTS:
                code = frame[name][coded].iloc[0]
                examples[name] = f"{code:.12g} for {quote(meanings[code])}"
    if examples:
        reading.doubt(
            f"Labelled codes are read as numbers in {listing(list(examples))}, such as "
            f"{next(iter(examples.values()))}. Set those that mean no answer to missing."
        )
