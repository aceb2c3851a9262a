"""Read a data frame from R's .rds, .rda or .RData.

The file is only parsed. Vectors are taken from the tree, and functions, promises and whatever
else it holds are passed over, so nothing in it can run.
"""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..columns import quote
from . import limits
from .formats import choose_member, import_reader, reporting_damage
from .grid.layout import distinct_names
from .table import FileReading
from .text.decoding import decoder
from .typed_files import with_labels

_LATIN_1 = 1 << 2
# How a text begins: in ASCII, UTF-8 or Latin-1, missing, and in a file that is not binary.
_TEXTS = b"\0\4\0\t\0\0 \0\0\x80\t\0\0 \0\0@\t\0\0 \0\0\0\t\xff\xff\xff\xff \n262153\n".split(b" ")


def read_r(path: Path, reading: FileReading) -> pd.DataFrame:
    parser = import_reader("rdata.parser", "R", reading)
    with reporting_damage("R", reading):
        data = path.read_bytes()
        texts = sum(map(data.count, _TEXTS))
        limits.check(texts, limits.MAX_R_TEXTS, "cells of text in an R file", reading)
        extension = ".rda" if data.startswith(b"RD") else ".rds"
        altreps = _within_limits(parser.DEFAULT_ALTREP_MAP, reading)
        root = parser.parse_data(data, altrep_constructor_dict=altreps, extension=extension).object
        objects = dict(_pairs(root)) if extension == ".rda" else {"the table": root}
        frames = {name: item for name, item in objects.items() if "data.frame" in _classes(item)}
        if not frames:
            raise reading.error("it holds no data frame. In R, save as.data.frame(x).")
        return _frame(frames[choose_member(list(frames), "R file", reading)], reading)


def _within_limits(expanders: Any, reading: FileReading) -> dict[bytes, Any]:
    """R stores 1:n in a few bytes, whatever n is."""
    lengths: list[int] = []

    def checked(expand: Any, state: Any) -> Any:
        lengths.append(abs(int(state.value[0])))
        limits.check_shape(lengths[-1], 1, reading)
        limits.check(sum(lengths), limits.MAX_CELLS, "cells", reading)
        return expand(state)

    return {k: partial(checked, f) if k.startswith(b"compact") else f for k, f in expanders.items()}


def _pairs(node: Any) -> Iterator[tuple[str, Any]]:
    while node is not None and node.info.type.name == "LIST":
        symbol = node.tag.referenced_object or node.tag
        yield symbol.value.value.decode(errors="replace"), node.value[0]
        node = node.value[1]


def _classes(item: Any) -> list[str]:
    found = dict(_pairs(item.attributes)).get("class")
    return [part.value.decode(errors="replace") for part in found.value] if found else []


def _texts(item: Any, reading: FileReading) -> list[str | None]:
    raw = [
        part.value.decode("latin-1").encode() if part.info.gp & _LATIN_1 else part.value
        for part in item.value
    ]
    decode = decoder(b"\n".join(filter(None, raw)), reading)
    return [decode(text) if text else None for text in raw]


def _frame(item: Any, reading: FileReading) -> pd.DataFrame:
    attributes = dict(_pairs(item.attributes))
    names = distinct_names(_texts(attributes["names"], reading) if item.value else [])
    index = attributes["row.names"]
    # Rows without names are stored as NA and their number.
    rows = abs(int(index.value[1])) if np.ma.is_masked(index.value) else len(index.value)
    limits.check_shape(rows, len(names), reading)
    columns: dict[str, Any] = {}
    meanings = {}
    if index.info.type.name == "STR" and "row" not in names:
        columns["row"] = _texts(index, reading)
    for name, column in zip(names, item.value, strict=True):
        if column.info.type.name not in ("STR", "INT", "REAL", "LGL") or len(column.value) != rows:
            reading.notes.append(f"Skipped {quote(name)}, which is neither numbers nor text.")
            continue
        own = dict(_pairs(column.attributes))
        columns[name] = _vector(column, own, reading)
        if "label" in own and own["label"].info.type.name == "STR":
            reading.labels[name] = " ".join(filter(None, _texts(own["label"], reading)))
        if "labels" in own and (texts := dict(_pairs(own["labels"].attributes)).get("names")):
            codes = _vector(own["labels"], {}, reading)
            meanings[name] = dict(zip(codes, map(str, _texts(texts, reading)), strict=True))
    return with_labels(pd.DataFrame(columns), meanings, reading)


def _vector(column: Any, attributes: dict[str, Any], reading: FileReading) -> Any:
    if column.info.type.name == "STR":
        return _texts(column, reading)
    values, classes = column.value, _classes(column)
    if "integer64" in classes:  # the bits of integers, stored as doubles
        values = np.ma.masked_equal(values.view(np.int64), np.iinfo(np.int64).min)
    if "factor" in classes:
        places, levels = pd.factorize(pd.Series(_texts(attributes["levels"], reading)))
        return pd.Categorical.from_codes(np.append(-1, places)[np.ma.filled(values, 0)], levels)
    if np.ma.is_masked(values) or values.dtype.kind == "f":
        # R's NA is a signalling NaN, at which NumPy would warn.
        with np.errstate(invalid="ignore"):
            values = np.ma.filled(values.astype(float), np.nan) + 0.0
    if "Date" in classes or "POSIXct" in classes:
        return pd.to_datetime(values, unit="D" if "Date" in classes else "s", errors="coerce")
    return np.asarray(values)
