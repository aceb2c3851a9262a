"""The replicate weights, which carry the design that the public files withhold."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..data import read_table
from ..data.columns import fold
from ..errors import InputError
from ..surveys import ReplicateWeights
from .downloads import Folder, Progress, cache_folder, checked_wave, download

# What a row's id is divided by to give its household. 1989 has X where the others have Y.
_IDS = {"y1": 10, "x1": 10, "yy1": 1, "xx1": 1}


def replicate_weights(
    table: pd.DataFrame,
    source: Any = None,
    *,
    linearize: bool = True,
    cache: Folder = None,
    base_url: str | None = None,
    progress: Progress = True,
    refresh: bool = False,
) -> ReplicateWeights:
    """The Board's replicate weights for a table's households, to pass as `resampling`.

    Replicate k's weight is WT1Bk × MMk, with a missing value as 0. It goes with the first
    implicate, which supplies the sampling error.

    `table` is from `load` or `read`: one wave or several, or some of their rows. The result suits
    any allocation that `Allocation.from_frame` builds from these rows or some of them.

    `source` is the wave's file, such as scf2022rw1s.zip, or anything else that `read_table` takes;
    for several waves, a dict of those by year. By default they are fetched, with `cache`,
    `base_url`, `progress` and `refresh` as for `fetch`. Without `linearize`, every replicate is
    solved anew, which takes minutes: see `surveys.ReplicateWeights`.
    """
    if not isinstance(table, pd.DataFrame) or not {"year", "household", "implicate"} <= {*table}:
        raise InputError(
            "table must come from scf.load or scf.read, with its columns year, household and "
            "implicate: replicate_weights(scf.load(2022))."
        )
    first = table[table["implicate"] == 1]
    if first.empty:
        raise InputError("The replicate weights go with implicate 1, and table has no such row.")
    waves = first.groupby("year", dropna=False, sort=False).indices
    by_year = isinstance(source, Mapping) and all(isinstance(key, int) for key in source)
    if len(waves) > 1 and source is not None and not by_year:
        raise InputError("table holds several waves. Give source as a dict of their files by year.")
    blocks = []
    for year, rows in waves.items():
        file = source.get(year) if by_year else source
        if file is None:
            file = _fetch(checked_wave(year), cache, base_url, progress, refresh)
        blocks.append(_of_households(_read(file), first["household"].iloc[rows]))
    if len({block.shape[1] for block in blocks}) > 1:
        raise InputError("The waves have different numbers of replicates. Take one at a time.")
    weights = np.vstack(blocks)[np.argsort(np.concatenate([*waves.values()]))]
    return ReplicateWeights(pd.DataFrame(weights, first.index), "bootstrap", linearize=linearize)


def _fetch(
    year: int, cache: Folder, base_url: str | None, progress: Progress, refresh: bool
) -> Path:
    folder = cache_folder(cache)
    path = folder / f"scf{year if year > 2000 else year % 100}rw1s.zip"
    # A browser may unpack the zip as it downloads it.
    unpacked = (folder / f"p{year % 100:02}_rw1.dta", path.with_suffix(".dta"))
    for kept in () if refresh else (path, *unpacked):
        if kept.is_file():
            return kept
    return download(year, path, _read, base_url, progress)


def _read(file: Any) -> pd.DataFrame:
    """Household × replicate. The columns are paired by name, since their order varies."""
    frame = read_table(file).rename(columns=fold)
    weights, counts = (
        {int(match[1]) for name in frame if (match := re.fullmatch(rf"{stem}(\d+)", str(name)))}
        for stem in ("wt1b", "mm")
    )
    name = next(filter(frame.__contains__, _IDS), None)
    if name is None or not weights or weights != counts:
        raise InputError(
            "These are not replicate weights of the SCF: they need Y1 or YY1, and an MM column for "
            "each WT1B column. The Board's file has a name like scf2022rw1s.zip."
        )
    weight, count = (
        np.fmax(frame[[f"{stem}{k}" for k in sorted(weights)]].to_numpy(float, na_value=np.nan), 0)
        for stem in ("wt1b", "mm")
    )
    return pd.DataFrame(weight * count, (frame[name] // _IDS[name]).to_numpy())


def _of_households(replicates: pd.DataFrame, households: pd.Series) -> Any:
    if not replicates.index.is_unique:
        raise InputError("The replicate weights list a household twice. Use the Board's own file.")
    if (lacking := households[~households.isin(replicates.index)]).size:
        raise InputError(
            f"The replicate weights lack {lacking.size:,} of the table's households, first "
            f"{lacking.iloc[0]}. They may be of another wave."
        )
    return replicates.loc[households].to_numpy()
