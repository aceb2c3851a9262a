"""The waves, and how one of their files gets into the cache."""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import requests
from platformdirs import user_cache_dir
from requests.exceptions import ChunkedEncodingError, SSLError, Timeout

from ..errors import InputError
from ..jobs import ProgressBar

WAVES = tuple(range(1989, 2026, 3))
"""The waves known to be published. A later one can be fetched by its year."""

Folder = str | os.PathLike[str] | None
Progress = bool | Callable[[int, int | None], None]

_BASE_URL = "https://www.federalreserve.gov/econres/files/"
_TIMEOUT = 30


class DownloadError(InputError, OSError):
    """A wave could not be fetched. The message says which file to get and where to put it."""


def cache_folder(cache: Folder) -> Path:
    folder = cache or os.environ.get("LORENZ_WIDGET_CACHE") or user_cache_dir("lorenz-widget")
    return Path(folder).expanduser().absolute()


def checked_wave(year: Any) -> int:
    if not isinstance(year, int | np.integer) or year not in range(WAVES[0], 2100, 3):
        raise InputError(
            f"There is no SCF wave {year!r:.40}. The survey runs every third year: give "
            f"{WAVES[0]}, {WAVES[1]}, …, {WAVES[-1]}, as a whole number."
        )
    return int(year)


def download(
    year: int,
    path: Path,
    check: Callable[[Path], object],
    base_url: str | None,
    progress: Progress,
) -> Path:
    """Fetch the file of this name. It replaces `path` only once `check` has read it."""
    base = base_url or os.environ.get("LORENZ_WIDGET_SCF_URL") or _BASE_URL
    url = f"{base.rstrip('/')}/{path.name}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        scratch = tempfile.TemporaryDirectory(prefix=".download-", dir=path.parent)
    except OSError as error:
        raise DownloadError(
            f"Cannot write in {path.parent} ({error.strerror}). Make that folder writable, or name "
            "another in the environment variable LORENZ_WIDGET_CACHE."
        ) from error
    with scratch as folder:
        fresh = Path(folder) / path.name
        try:
            _transfer(url, fresh, f"SCF {year}", progress)
            check(fresh)
        except (OSError, ValueError) as error:
            raise DownloadError(
                f"Cannot fetch the {year} SCF: {_cause(error, year)}. Try again later, or get "
                f"{url} by other means and save it as {path}"
            ) from error
        return fresh.replace(path)


def _transfer(url: str, target: Path, title: str, progress: Progress) -> None:
    with requests.get(url, stream=True, timeout=_TIMEOUT) as response, target.open("wb") as file:
        response.raise_for_status()
        total = int(response.headers.get("content-length", 0)) or None
        hidden = callable(progress) or not progress
        with ProgressBar(total=total, desc=title, unit="B", unit_scale=True, disable=hidden) as bar:
            for chunk in response.iter_content(1 << 14):
                bar.update(file.write(chunk))
                if callable(progress):
                    progress(file.tell(), total)


def _cause(error: Exception, year: int) -> str:
    status = getattr(getattr(error, "response", None), "status_code", None)
    if status == 404:
        early = ", so this wave may not be out yet" if year > WAVES[-1] else ""
        return f"the server has no such file (error 404){early}"
    if status:
        return f"the server answered with error {status}"
    if isinstance(error, InputError):
        return f"what the server sent is not that file ({str(error).split('. ')[0]})"
    if isinstance(error, ChunkedEncodingError):
        return "the download was cut off"
    if isinstance(error, requests.ConnectionError | Timeout) and not isinstance(error, SSLError):
        return "the server does not answer, so you may be offline"
    return str(error)[:200]
