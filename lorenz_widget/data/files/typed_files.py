"""Read the formats whose columns carry their own types: Parquet, Stata, SPSS and SAS."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
from pandas.api.types import is_string_dtype

from ..columns import listing
from . import limits
from .formats import import_reader, reporting_damage
from .table import LABEL_SUFFIX, FileReading
from .text.decoding import decoder

_TEXT = r"(large_|fixed_size_)?(string|binary|list)|struct|map"
_BATCHES = 20
_ENDINGS = {"Stata": "dta", "SPSS": "sav", "SAS": "sas7bdat", "SAS transport": "xport"}


def read_parquet(path: Path, reading: FileReading) -> pd.DataFrame:
    parquet = import_reader("pyarrow.parquet", "Parquet", reading)
    # Opened here, since pyarrow leaves open a file that it fails to read.
    with reporting_damage("Parquet", reading), path.open("rb") as stream:
        file = parquet.ParquetFile(stream)
        meta = file.metadata
        limits.check_shape(meta.num_rows, meta.num_columns, reading)
        groups = (meta.row_group(at) for at in range(meta.num_row_groups))
        limits.check_bytes(sum(group.total_byte_size for group in groups), reading)
        # A text that repeats is stored once, so its size shows only as it is unpacked.
        batches, size = [], 0
        texts = [part.name for part in file.schema_arrow if re.match(_TEXT, str(part.type))]
        for batch in file.iter_batches(meta.num_rows // (_BATCHES if texts else 1) + 1):
            limits.check_bytes(size := size + batch.select(texts).nbytes, reading)
            batches.append(batch)
        arrow = import_reader("pyarrow", "Parquet", reading)
        frame: pd.DataFrame = arrow.Table.from_batches(batches, file.schema_arrow).to_pandas()
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    return (frame.reset_index(named) if named else frame).reset_index(drop=True)


def read_labelled(path: Path, reading: FileReading, kind: str) -> pd.DataFrame:
    library = import_reader("pyreadstat", kind, reading)
    read = partial(getattr(library, f"read_{_ENDINGS[kind]}"), str(path))

    def within_limits(encoding: str | None) -> tuple[pd.DataFrame, Any]:
        _, meta = read(metadataonly=True, encoding=encoding)
        limits.check_shape(meta.number_rows or 0, meta.number_columns, reading)
        # Some files do not state their length.
        most = min(limits.MAX_ROWS, limits.MAX_CELLS // max(meta.number_columns, 1))
        return read(row_limit=most + 1, encoding=encoding)

    with reporting_damage(kind, reading):
        with path.open("rb") as file:
            # Before version 14, Stata did not say which code page it wrote.
            as_bytes = kind == "Stata" and not re.match(rb".{28}1(1[89]|2)", file.read(31))
        try:
            if not (as_bytes := as_bytes or reading.encoding is not None):
                frame, meta = within_limits(None)
        except (UnicodeError, library.ReadstatError):
            as_bytes = True
        if as_bytes:
            frame, meta = within_limits("latin1")
    spell = _decoder(frame, meta, reading) if as_bytes else lambda text: text
    if as_bytes:
        frame = frame.apply(lambda x: x.map(spell) if is_string_dtype(x.dtype) else x)
    reading.labels |= {spell(k): spell(v) for k, v in meta.column_names_to_labels.items() if v}
    meanings = {
        spell(name): {spell(code): spell(text) for code, text in pairs.items()}
        for name, pairs in meta.variable_value_labels.items()
    }
    return with_labels(frame.rename(columns=spell).replace("", float("nan")), meanings, reading)


def _decoder(frame: pd.DataFrame, meta: Any, reading: FileReading) -> Callable[[Any], Any]:
    """How to decode afresh any text of a file that was read byte for byte."""
    texts = [*frame.columns, *meta.column_labels]
    texts += [x for pairs in meta.variable_value_labels.values() for x in (*pairs, *pairs.values())]
    texts += [
        x for _, column in frame.select_dtypes(exclude="number").items() for x in column.unique()
    ]
    raw = {x: x.encode("latin1") for x in texts if isinstance(x, str) and not x.isascii()}
    decode = decoder(b"\n".join(raw.values()), reading)
    spellings = {text: decode(data) for text, data in raw.items()}
    return lambda text: spellings.get(text, text)


def with_labels(frame: pd.DataFrame, labels: dict[str, Any], reading: FileReading) -> pd.DataFrame:
    """A column of codes stays, since a scale may serve as a resource. Its labels join the table."""
    added = {}
    for name, meanings in labels.items():
        codes = frame[name].dropna().unique().tolist() if name in frame else []
        if codes and meanings.keys() >= set(codes):
            order = dict.fromkeys(meanings[code] for code in sorted(codes))
            added[name + LABEL_SUFFIX] = pd.Categorical(frame[name].map(meanings), list(order))
        elif codes:
            reading.meanings[name] = meanings
    if not added:
        return frame
    reading.notes.append(f"Value labels are in columns of their own: {listing(list(added), 3)}.")
    return pd.concat([frame, pd.DataFrame(added)], axis=1)
