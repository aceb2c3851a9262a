"""The US survey, fetched on a thread, so that the kernel stays free and can say how far it is."""

import threading
from collections.abc import Callable
from concurrent.futures import Future

from ..fields import Json
from ..tables.chosen_table import ChosenTable, ColumnChoice
from .sources import Source, scf_source
from .stage import Stage

_WAVE = 2022
# The resources that the paper studies.
_COLUMNS = ColumnChoice(["income", "assets"], "weight", "implicate")


class _Cancelled(Exception):
    pass


class _Fetch:
    def __init__(self, stage: Stage) -> None:
        self.cancelled = False
        self.progress: Json = {"done": None, "total": None}
        self.source: Future[Source] = Future()
        # A daemon, or a silent server would hold up the kernel's shutdown.
        threading.Thread(target=self._run, args=[stage], daemon=True).start()

    def _run(self, stage: Stage) -> None:
        try:
            # Here, since the download's libraries would slow every panel's start.
            from ... import scf

            table = scf.load(_WAVE, progress=self._note)
            source = scf_source(stage.new_family(), ChosenTable(table, _COLUMNS), _WAVE)
            self.source.set_result(source)
        except Exception as error:
            self.source.set_exception(error)

    def _note(self, done: int, total: int | None) -> None:
        if self.cancelled:
            raise _Cancelled
        self.progress = {"done": done, "total": total}


class ScfFetcher:
    """The browser repeats its request until the survey is on show. Until then nothing changes."""

    def __init__(self, stage: Stage, show: Callable[[Source], None]) -> None:
        self._stage, self._show = stage, show
        self._fetch: _Fetch | None = None
        self.handlers = {"scf": self._advance, "scf-cancel": self._cancel}

    def close(self) -> None:
        if self._fetch:
            self._fetch.cancelled = True
        self._fetch = None

    def _advance(self, _request: Json) -> Json:
        fetch = self._fetch = self._fetch or _Fetch(self._stage)
        if not fetch.source.done():
            return {"shown": False, **fetch.progress}
        self._fetch = None
        self._show(fetch.source.result())
        return {"shown": True}

    def _cancel(self, _request: Json) -> Json:
        self.close()
        return {}
