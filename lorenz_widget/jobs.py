"""Run many solves, here or on an executor, with a progress bar."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from itertools import islice
from typing import Any, TypeVar

from tqdm.auto import tqdm

from .errors import InputError

Result = TypeVar("Result")

# A cluster copies a task's data when it is submitted, so only this many wait at a time.
_SUBMITTED = 256
# A wait without a timeout cannot be interrupted on Windows.
_POLL_SECONDS = 0.25
_QUIET_SECONDS = 1.0


class ProgressBar(tqdm):  # type: ignore[type-arg]
    """Without tqdm's watching thread, which Pyodide cannot start."""

    monitor_interval = 0


def check_executor(executor: object) -> None:
    if executor is not None and not isinstance(executor, Executor):
        raise InputError(
            f"executor must be a concurrent.futures executor, not {executor!r:.60}. "
            "Pass ProcessPoolExecutor(), or client.get_executor() for a Dask cluster."
        )


def run_all(
    function: Callable[..., Result],
    tasks: Sequence[tuple[Any, ...]],
    unit: str,
    executor: Executor | None,
    progress: bool,
) -> list[Result]:
    """`function(*task)` for each task, in order. An error or an interrupt cancels the rest."""
    results: dict[int, Result] = {}
    waiting = enumerate(tasks)
    pending: dict[Future[Result], int] = {}
    with ProgressBar(
        total=len(tasks), unit=unit, disable=not progress, delay=_QUIET_SECONDS
    ) as bar:
        try:
            while len(results) < len(tasks):
                if executor is None:
                    position, task = next(waiting)
                    results[position] = function(*task)
                else:
                    for position, task in islice(waiting, _SUBMITTED - len(pending)):
                        pending[executor.submit(function, *task)] = position
                    for future in wait(pending, _POLL_SECONDS, FIRST_COMPLETED).done:
                        results[pending.pop(future)] = future.result()
                bar.update(len(results) - bar.n)
        finally:
            for future in pending:
                future.cancel()
    return [results[position] for position in range(len(tasks))]
