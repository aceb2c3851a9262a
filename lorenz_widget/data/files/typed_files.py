"""Read the formats whose columns carry their own types: Parquet, Stata, SPSS and SAS."""

import re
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

# A column with this many unlabelled values holds amounts, so its labelled values are codes.
_FEWEST_AMOUNTS = 5
_TEXT = r"(large_|fixed_size_)?(string|binary|list)|struct|map"
_TEXT_BATCH = 4096

Meanings = dict[str, dict[Any, str]]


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
        for batch in file.iter_batches(_TEXT_BATCH if texts else max(meta.num_rows, 1)):
            limits.check_bytes(size := size + batch.select(texts).nbytes, reading)
            batches.append(batch)
        arrow = import_reader("pyarrow", "Parquet", reading)
        frame: pd.DataFrame = arrow.Table.from_batches(batches, file.schema_arrow).to_pandas()
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    return (frame.reset_index(named) if named else frame).reset_index(drop=True)


def read_labelled(path: Path, reading: FileReading, kind: str, function: str) -> pd.DataFrame:
    library = import_reader("pyreadstat", kind, reading)
    read = partial(getattr(library, function), str(path))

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
    labels = {name: label for name, label in meta.column_names_to_labels.items() if label}
    meanings = meta.variable_value_labels
    if as_bytes:
        frame, labels, meanings = _decoded(frame, labels, meanings, reading)
    reading.labels.update(labels)
    return with_labels(frame.replace("", float("nan")), meanings, reading)


def _decoded(
    frame: pd.DataFrame, labels: dict[str, str], meanings: Meanings, reading: FileReading
) -> tuple[pd.DataFrame, dict[str, str], Meanings]:
    """Decode afresh all the text of a file that was read byte for byte."""
    worded = [name for name, column in frame.items() if is_string_dtype(column.dtype)]
    texts = [*frame.columns, *labels.values()]
    texts += [text for pairs in meanings.values() for pair in pairs.items() for text in pair]
    texts += [text for name in worded for text in frame[name].unique()]
    raw = {x: x.encode("latin1") for x in texts if isinstance(x, str) and not x.isascii()}
    if not raw:
        return frame, labels, meanings
    decode = decoder(b"\n".join(raw.values()), reading)
    spellings = {text: decode(data) for text, data in raw.items()}

    def spelled(text: Any) -> Any:
        return spellings.get(text, text)

    for name in worded:
        frame[name] = frame[name].map(spelled)
    return (
        frame.rename(columns=spelled),
        {spelled(name): spelled(label) for name, label in labels.items()},
        {
            spelled(name): {spelled(code): spelled(text) for code, text in pairs.items()}
            for name, pairs in meanings.items()
        },
    )


def with_labels(frame: pd.DataFrame, labels: Meanings, reading: FileReading) -> pd.DataFrame:
    """A column of codes stays, since a scale may serve as a resource. Its labels join the table."""
    added = {}
    for name, meanings in labels.items():
        codes = frame[name].dropna().unique().tolist() if name in frame else []
        unlabelled = sum(code not in meanings for code in codes)
        if codes and not unlabelled:
            order = dict.fromkeys(meanings[code] for code in sorted(codes))
            added[name + LABEL_SUFFIX] = pd.Categorical(frame[name].map(meanings), list(order))
        elif unlabelled >= _FEWEST_AMOUNTS:
            reading.meanings[name] = meanings
    if not added:
        return frame
    reading.notes.append(f"Value labels are in columns of their own: {listing(list(added), 3)}.")
    return pd.concat([frame, pd.DataFrame(added)], axis=1)
