"""The summary extracts as tidy tables, and the classes that `scripts/us_table.py` makes of them."""

from __future__ import annotations

import re
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from ..data import find_column, read_table
from ..data.columns import fold, listing
from ..data.guessing.roles import Extract, recognise_scf
from ..data.reading import path_of
from ..errors import InputError, warn
from .downloads import WAVES, Folder, Progress, cache_folder, checked_wave, download

_CODES = {
    "weight": "wgt",
    "income": "income",
    "assets": "asset",
    "net_worth": "networth",
    "age": "age",
    "race": "race",
}
_RACES = {1: "White", 2: "Black", 3: "Hispanic", 4: "Asian", 5: "Other"}
# In the public file of each wave since 1989.
_HOUSEHOLDS = (3143, 3906, 4299, 4305, 4442, 4519, 4417, 6482, 6015, 6248, 5777, 4595)
# A browser may unpack the zip as it downloads it.
_CACHED = re.compile(r"scfp(\d{4})(?:excel\.zip|\.csv)", re.IGNORECASE)
TABLE = Path(__file__).with_name("classes.csv")


def read(source: Any, year: int | None = None, *, extra: Iterable[str] = ()) -> pd.DataFrame:
    """A summary extract as a tidy table, with one row for each household and implicate.

    `source` is anything that `read_table` takes, and `year` its wave, by default read from the
    file's name. The columns are year, household, implicate, weight, income, assets, net_worth, age
    and race, then any `extra` columns of the extract, in lower case.

    >>> row = dict(Y1=72, WGT=900, INCOME=50, ASSET=400, NETWORTH=300, AGE=44, RACE=1)
    >>> read(pd.DataFrame([row]), 2022)[["year", "household", "implicate", "race"]]
       year  household  implicate   race
    0  2022          7          2  White
    """
    year = None if year is None else checked_wave(year)
    frame = read_table(source)
    extract = _extract(frame)
    tidy = pd.DataFrame(
        {
            "year": _year(source, year, frame, extract),
            "household": extract.household,
            "implicate": extract.implicate,
            **{name: frame[extract.labels[code]] for name, code in _CODES.items()},
        }
    )
    tidy["race"] = _races(tidy["race"])
    for name in [extra] if isinstance(extra, str) else extra:
        if fold(name) not in tidy:
            tidy[fold(name)] = frame[find_column(frame, name)]
    return tidy.reset_index(drop=True)


def load(
    years: int | Iterable[int],
    *,
    extra: Iterable[str] = (),
    cache: Folder = None,
    base_url: str | None = None,
    progress: Progress = True,
) -> pd.DataFrame:
    """One wave or several as one table like that of `read`, fetching those not yet cached.

    `years` is one wave's year or several, and may be later than any in `WAVES`. `extra` is as for
    `read`, and `cache`, `base_url` and `progress` are as for `fetch`.
    """
    given = years if isinstance(years, Iterable) and not isinstance(years, str) else [years]
    waves = list(dict.fromkeys(map(checked_wave, given)))
    if not waves:
        raise InputError(f"years is empty. Name at least one wave, such as {WAVES[-1]}.")
    extra = [extra] if isinstance(extra, str) else list(extra)
    tables = []
    for year in waves:
        path = fetch(year, cache=cache, base_url=base_url, progress=progress)
        try:
            tables.append(read(path, year, extra=extra))
            _check_whole(tables[-1], path, year)
        except InputError as error:
            raise InputError(
                f"In the {year} wave: {error} If {path} is damaged, delete it, and it will be "
                "downloaded again."
            ) from error
    return pd.concat(tables, ignore_index=True)


def fetch(
    year: int,
    *,
    cache: Folder = None,
    base_url: str | None = None,
    progress: Progress = True,
    refresh: bool = False,
) -> Path:
    """The path of a wave's extract, which is downloaded unless it is cached.

    The Board re-issues old waves in newer dollars, so a download is checked by reading it, not
    by a hash.

    `year` may be later than any in `WAVES`. `cache` is the folder that keeps downloads, and
    `base_url` the address that they come from. `progress` says whether to show a bar, or is a
    function to call with the bytes so far and in all (or None). With `refresh` the wave is
    downloaded again, and the old file stays if that fails.
    """
    year = checked_wave(year)
    if not refresh and (path := cached(cache).get(year)):
        return path
    path = cache_folder(cache) / f"scfp{year}excel.zip"
    return download(year, path, lambda file: _extract(read_table(file)), base_url, progress)


def cached(cache: Folder = None) -> dict[int, Path]:
    """The file of each wave that is in the `cache` and needs no download, by its year."""
    folder = cache_folder(cache)
    # A zip comes last and so wins over an unpacked copy, since it is what `refresh` replaces.
    files = sorted(folder.glob("*"), key=lambda path: path.name.lower())
    names = ((_CACHED.fullmatch(path.name), path) for path in files if path.is_file())
    return {int(match[1]): path for match, path in names if match}


def _check_whole(table: pd.DataFrame, path: Path, year: int) -> None:
    """A zip that was cut short cannot be read, but half of a CSV file can."""
    if path.suffix.lower() != ".csv":
        return
    rows = table.groupby("household", sort=False)[["weight", "assets", "net_worth"]].count()
    # The Board's own file has hundreds of columns. A narrower one may be a sample of the user's.
    is_boards = path.stat().st_size > 600 * len(table)
    expected = dict(zip(WAVES, _HOUSEHOLDS, strict=False)).get(year, 0) if is_boards else 0
    if rows.iloc[-1].min() < rows.iloc[:-1].min().min() or len(rows) < 0.99 * expected:
        raise InputError(f"The file is cut short: it ends after {len(rows):,} households.")


def _extract(frame: pd.DataFrame) -> Extract:
    extract = recognise_scf(frame)
    present = set(map(fold, frame.columns))
    lacking = [code.upper() for code in _CODES.values() if code not in present]
    if extract is None or lacking:
        fault = listing(lacking) if lacking else "row ids that end in the implicate (Y1 or X1)"
        raise InputError(f"This is not a summary extract of the SCF: it lacks {fault}.")
    return extract


def _year(file: Any, given: int | None, frame: pd.DataFrame, extract: Extract) -> Any:
    named = _year_in_name(file)
    if given is None and "year" in extract.labels:
        return frame[extract.labels["year"]]
    if given is None and named is None:
        warn("Nothing names this extract's wave, so its year is missing. Pass year.")
        return pd.Series(pd.NA, index=frame.index, dtype="Int64")
    if given and named and given != named:
        warn(f"The extract is taken for the {given} wave, but its name says {named}.")
    return given or named


def _year_in_name(given: Any) -> int | None:
    file = path_of(given).expanduser()
    names = [file.name]
    if zipfile.is_zipfile(file):
        with zipfile.ZipFile(file) as archive:
            names = [*archive.namelist(), file.name]
    found = re.search(r"scfp?[ _-]?((?:19|20)\d\d)", "\n".join(names), re.IGNORECASE)
    return int(found[1]) if found else None


def _races(codes: pd.Series) -> pd.Series:
    """Labels in the Board's order. A code that it has added since stays, as text."""
    labels = _RACES | {code: str(code) for code in codes.dropna().unique() if code not in _RACES}
    return codes.map(labels).astype(pd.CategoricalDtype(list(labels.values())))


def built_in() -> pd.DataFrame:
    """US households since 1989, as about 400 classes a wave. It needs no download.

    A class pools at least five similar households. Its `weight` is the number of households that
    it stands for, and its `income` and `assets` are their means, in 2022 dollars. Each wave's
    Ginis are within 0.002 of the full survey's, and its top 1% shares within 0.005. The waves of
    2010 and 2013 rest on one implicate. Classes are no sample, so standard errors need `load`.

    The source is the Federal Reserve Board's Survey of Consumer Finances.

    >>> list(built_in())
    ['year', 'weight', 'income', 'assets']
    """
    return pd.read_csv(TABLE)
