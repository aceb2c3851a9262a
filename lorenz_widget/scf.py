"""The summary extracts of the Federal Reserve Board's Survey of Consumer Finances (SCF).

Downloads are kept in the folder `cache`, else in ``$LORENZ_WIDGET_CACHE``, else in the user's
cache folder. They come from `base_url`, else ``$LORENZ_WIDGET_SCF_URL``, else the Board's site.
"""

from __future__ import annotations

import os
import re
import tempfile
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pooch
from tqdm.auto import tqdm

from .data import find_column, read_table
from .data.columns import fold, listing
from .data.scf_extract import Extract, recognise_scf
from .errors import InputError, warn

__all__ = ["WAVES", "DownloadError", "cached", "fetch", "load", "read"]

WAVES = tuple(range(1989, 2023, 3))
"""The waves known to be published. A later one can be fetched by its year."""

_BASE_URL = "https://www.federalreserve.gov/econres/files/"
_TIMEOUT = 30
_CODES = {
    "weight": "wgt",
    "income": "income",
    "assets": "asset",
    "net_worth": "networth",
    "age": "age",
    "race": "race",
}
_RACES = {1: "White", 2: "Black", 3: "Hispanic", 4: "Asian", 5: "Other"}
# A browser may unpack the zip as it downloads it.
_CACHED = re.compile(r"scfp(\d{4})(?:excel\.zip|\.csv)", re.IGNORECASE)
_Folder = str | os.PathLike[str] | None


class DownloadError(InputError, OSError):
    """A wave could not be fetched. The message says which file to get and where to put it."""


def read(source: Any, year: int | None = None, *, extra: Iterable[str] = ()) -> pd.DataFrame:
    """A summary extract as a tidy table, with one row for each household and implicate.

    The columns are year, household, implicate, weight, income, assets, net_worth, age and race,
    then those of the extract named in `extra`, in lower case. `source` is anything that
    `read_table` takes. The year is read from the file's name unless it is given.
    """
    year = None if year is None else _checked_wave(year)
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
    cache: _Folder = None,
    base_url: str | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """One wave or several as one tidy table (see `read`), fetching those not yet cached."""
    given = years if isinstance(years, Iterable) and not isinstance(years, str) else [years]
    waves = list(dict.fromkeys(map(_checked_wave, given)))
    if not waves:
        raise InputError(f"years is empty. Name at least one wave, such as {WAVES[-1]}.")
    extra = [extra] if isinstance(extra, str) else list(extra)
    tables = []
    for year in waves:
        path = fetch(year, cache=cache, base_url=base_url, progress=progress)
        try:
            tables.append(read(path, year, extra=extra))
        except InputError as error:
            raise InputError(
                f"In the {year} wave: {error} If {path} is damaged, "
                f"fetch({year}, refresh=True) replaces it."
            ) from error
    return pd.concat(tables, ignore_index=True)


def fetch(
    year: int,
    *,
    cache: _Folder = None,
    base_url: str | None = None,
    progress: bool = True,
    refresh: bool = False,
) -> Path:
    """The path of a wave's extract, which is downloaded unless it is cached.

    The Board re-issues old waves in newer dollars, so a download is checked by reading it, not
    by a hash. `refresh` downloads it again, and keeps the old file if that fails.
    """
    year = _checked_wave(year)
    if not refresh and (path := cached(cache).get(year)):
        return path
    path = _cache_folder(cache) / f"scfp{year}excel.zip"
    base = base_url or os.environ.get("LORENZ_WIDGET_SCF_URL") or _BASE_URL
    url = f"{base.rstrip('/')}/{path.name}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        scratch = tempfile.TemporaryDirectory(prefix=".download-", dir=path.parent)
    except OSError as error:
        raise DownloadError(
            f"Cannot write in {path.parent} ({error.strerror}). Give another folder as cache."
        ) from error
    with scratch as folder:
        download = Path(folder) / path.name
        try:
            _download(url, download, f"SCF {year}", progress)
            _extract(read_table(download))
        except (OSError, ValueError) as error:
            raise DownloadError(
                f"Cannot fetch the {year} SCF: {_cause(error, year)}. Try again later, or get "
                f"{url} by other means and save it as {path}"
            ) from error
        return download.replace(path)


def cached(cache: _Folder = None) -> dict[int, Path]:
    """The waves that need no download, oldest first, each with its file."""
    folder = _cache_folder(cache)
    # A zip comes last and so wins over an unpacked copy, since it is what `refresh` replaces.
    files = sorted(folder.glob("*"), key=lambda path: path.name.lower())
    names = ((_CACHED.fullmatch(path.name), path) for path in files if path.is_file())
    return {int(match[1]): path for match, path in names if match}


def _cache_folder(cache: _Folder) -> Path:
    folder = cache or os.environ.get("LORENZ_WIDGET_CACHE") or pooch.os_cache("lorenz-widget")
    return Path(folder).expanduser().absolute()


def _checked_wave(year: Any) -> int:
    if not isinstance(year, int | np.integer) or year not in range(WAVES[0], 2100, 3):
        raise InputError(
            f"There is no SCF wave {year!r:.40}. The survey runs every third year: give "
            f"{WAVES[0]}, {WAVES[1]}, …, {WAVES[-1]}, as a whole number."
        )
    return int(year)


def _download(url: str, target: Path, title: str, progress: bool) -> None:
    # pooch sets the total once it is known, but takes a bar of total 0 for no bar.
    with tqdm(total=1, desc=title, unit="B", unit_scale=True, disable=not progress) as bar:
        downloader = pooch.HTTPDownloader(progressbar=bar, chunk_size=1 << 14, timeout=_TIMEOUT)
        downloader(url, str(target), None)


def _cause(error: Exception, year: int) -> str:
    status = getattr(getattr(error, "response", None), "status_code", None)
    if status == 404:
        early = ", so this wave may not be out yet" if year > WAVES[-1] else ""
        return f"the server has no such file (error 404){early}"
    if status:
        return f"the server answered with error {status}"
    if isinstance(error, InputError):
        return f"what the server sent is not the extract ({str(error).split('. ')[0]})"
    # The errors of requests, which pooch brings along.
    kinds = {kind.__name__ for kind in type(error).__mro__}
    if "ChunkedEncodingError" in kinds:
        return "the download was cut off"
    if kinds & {"ConnectionError", "Timeout"} and "SSLError" not in kinds:
        return "the server does not answer, so you may be offline"
    return str(error)[:200]


def _extract(frame: pd.DataFrame) -> Extract:
    extract = recognise_scf(frame)
    present = set(map(fold, frame.columns))
    lacking = [code.upper() for code in _CODES.values() if code not in present]
    if extract is None or lacking:
        fault = listing(lacking) if lacking else "row ids that end in the implicate (Y1 or X1)"
        raise InputError(
            f"This is not a summary extract of the SCF: it lacks {fault}. "
            "Read other tables with read_table."
        )
    return extract


def _year(source: Any, given: int | None, frame: pd.DataFrame, extract: Extract) -> Any:
    named = _year_in_name(source)
    if given is None and "year" in extract.labels:
        return frame[extract.labels["year"]]
    if given is None and named is None:
        note = "Nothing names this extract's wave, so its year is missing. Pass year."
        warn(note)
        return pd.Series(pd.NA, index=frame.index, dtype="Int64")
    if given and named and given != named:
        note = f"The extract is taken for the {given} wave, but its name says {named}."
        warn(note)
    return given or named


def _year_in_name(source: Any) -> int | None:
    path = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    if not isinstance(path, str | os.PathLike):
        return None
    file = Path(path).expanduser()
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
