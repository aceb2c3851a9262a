import threading
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property

import lorenz_widget as lw
from lorenz_widget.panel.stage.sources import Source
from lorenz_widget.panel.stage.stage import Stage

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
