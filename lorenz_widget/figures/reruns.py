"""Close the figures that a notebook's cell made, when that cell is run again."""

from collections.abc import Callable
from functools import cache
from typing import Any

from IPython.core.getipython import get_ipython

Close = Callable[[], None]


def close_on_rerun(close: Close) -> None:
    if shell := get_ipython():
        _runs(shell).current.append(close)


class _Runs:
    def __init__(self, shell: Any) -> None:
        self.current: list[Close] = []
        self._by_cell_id: dict[str, list[Close]] = {}
        shell.events.register("pre_run_cell", self._before)
        shell.events.register("post_run_cell", self._after)

    def _before(self, info: Any) -> None:
        # What a button's callback made since the last run belongs to no cell.
        self.current = []
        for close in self._by_cell_id.pop(getattr(info, "cell_id", None) or "", []):
            close()

    def _after(self, result: Any) -> None:
        if cell_id := getattr(getattr(result, "info", None), "cell_id", None):
            self._by_cell_id[cell_id] = self.current
        self.current = []


_runs = cache(_Runs)
