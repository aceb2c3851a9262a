import threading
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property

import numpy as np
import pytest
from lorenz_widget.panel.stage.sources import Source

import lorenz_widget as lw
from lorenz_widget.measures import solution
from lorenz_widget.panel.catalog import Stage
from tests.samples import drawn

PEOPLE = lw.Allocation([[1, 2], [3, 5]])


def test_a_source_can_arrive_while_another_thread_describes_the_others():
    describing, added = threading.Event(), threading.Event()

    class Slow(Source):
        @cached_property
        def description(self):
            describing.set()
            assert added.wait(30)
            return {}

    stage = Stage({"slow": Slow("data", "slow", "Slow", PEOPLE)})
    with ThreadPoolExecutor(1) as pool:
        described = pool.submit(stage.descriptions)
        assert describing.wait(30)
        stage.add(Source("data", "new", "New", PEOPLE), set())
        added.set()
        assert list(described.result()) == ["slow"]
    assert list(stage.descriptions()) == ["slow", "new"]


@pytest.mark.parametrize(("implicates", "summarized"), [(1, True), (2, False)])
def test_a_source_is_called_a_summary_only_if_its_map_is_one(monkeypatch, implicates, summarized):
    monkeypatch.setitem(solution.EXACT_ROWS, 2, 40)
    monkeypatch.setitem(solution.SUMMARY_POINTS, 2, 20)
    rows = lw.Allocation(drawn(60).values, implicate=np.arange(60) % implicates)
    assert lw.LorenzMap(rows).summarized == summarized
    size = Source("data", "rows", "Rows", rows).description["summarySize"]
    assert size == (20 if summarized else None)
