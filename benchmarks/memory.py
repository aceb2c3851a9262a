"""Peak memory, read the same way by every benchmark."""

import multiprocessing
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import TypeVar

Result = TypeVar("Result")


def peak_megabytes() -> float:
    """The most memory that this process has held so far, imports included."""
    # On Linux, ru_maxrss would remember the parent's peak.
    if (status := Path("/proc/self/status")).exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    import resource  # Windows has no such module.

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak * (1 if sys.platform == "darwin" else 1024) / 1e6


def in_fresh_process(job: Callable[..., Result], *arguments: object) -> tuple[Result, float]:
    """What `job(*arguments)` returns, and the peak megabytes of a process that did nothing else."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        return fresh.submit(job, *arguments).result(), fresh.submit(peak_megabytes).result()
