import _thread
import multiprocessing
import signal
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager, nullcontext

import numpy as np
import pytest
import xarray as xr

import lorenz_widget as lw
from lorenz_widget import jobs
from lorenz_widget.surveys import Bootstrap, by_group, estimate_difference
from tests.samples import drawn


def process_pool():
    # Spawned workers, as on Windows and macOS, inherit nothing.
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))


@contextmanager
def dask_cluster():
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    # Without a dashboard the scheduler still serves its health page, by default on a fixed port.
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=1, scheduler_kwargs=scheduler, **options) as cluster,
        Client(cluster) as client,
    ):
        yield client.get_executor()


def results(executor):
    first, second = drawn(90), drawn(50, seed=1)
    table = {"x": first.values[:, 0], "y": first.values[:, 1], "g": np.arange(90) % 3}
    return (
        by_group(table, ["x", "y"], "g", first.weights, executor=executor),
        estimate_difference(first, second, resampling=Bootstrap(12, seed=3), executor=executor),
    )


@pytest.mark.slow
@pytest.mark.parametrize("start", [process_pool, dask_cluster])
def test_executors_give_the_same_results(start):
    groups, difference = results(None)
    with start() as executor:
        their_groups, their_difference = results(executor)
        with pytest.raises(lw.InputError, match="Replicate"):
            estimate_difference(lw.Allocation([0, 0, 1]), drawn(), executor=executor)
    xr.testing.assert_identical(their_groups, groups)
    assert their_difference == difference


def test_results_keep_their_order_past_the_submitted_few():
    def square(number):
        time.sleep(0.02 if number % 100 == 0 else 0)
        return number**2

    with ThreadPoolExecutor(3) as pool:
        found = jobs.run_all(square, [(n,) for n in range(700)], "task", pool, False)
    assert found == [n**2 for n in range(700)]


@pytest.fixture
def interruptible():
    """A shell's background jobs start with interrupts ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize("start", [nullcontext, lambda: ThreadPoolExecutor(1)])
def test_an_interrupt_cancels_what_has_not_started(start, interruptible):
    started, interrupted = [], threading.Event()

    def work(number):
        started.append(number)
        if number == 3:
            time.sleep(0.1)
            _thread.interrupt_main()
            interrupted.wait(10)

    with start() as executor:
        with pytest.raises(KeyboardInterrupt):
            jobs.run_all(work, [(n,) for n in range(100)], "task", executor, False)
        interrupted.set()
    assert started == [0, 1, 2, 3]


@pytest.mark.parametrize("progress", [True, False])
def test_progress(progress, capsys, monkeypatch):
    monkeypatch.setattr(jobs, "_QUIET_SECONDS", 0)
    by_group({"x": [1, 2, 3, 4], "g": list("aabb")}, ["x"], "g", progress=progress)
    assert ("2/2" in capsys.readouterr().err) == progress
