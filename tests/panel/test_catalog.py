import threading
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property

import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget.measures import solution
from lorenz_widget.panel.catalog import Catalog
from lorenz_widget.panel.datasets.dataset import (
    Dataset,
    Population,
    allocation_dataset,
    typed_dataset,
)
from tests.samples import drawn

PEOPLE = lw.Allocation([[1, 2], [3, 5]])


def test_a_dataset_can_arrive_while_another_thread_describes_the_others():
    describing, added = threading.Event(), threading.Event()

    class Slow(Dataset):
        @cached_property
        def description(self):
            describing.set()
            assert added.wait(30)
            return {}

    catalog = Catalog()
    catalog.add(Slow("slow", "data", "Slow", {None: Population(PEOPLE)}), set())
    with ThreadPoolExecutor(1) as pool:
        described = pool.submit(catalog.descriptions)
        assert describing.wait(30)
        catalog.add(allocation_dataset("new", PEOPLE), set())
        added.set()
        assert list(described.result())[-1:] == ["slow"]
    assert list(catalog.descriptions())[-2:] == ["slow", "new"]


@pytest.mark.parametrize(("implicates", "summarized"), [(1, True), (2, False)])
def test_a_dataset_is_called_a_summary_only_if_its_map_is_one(monkeypatch, implicates, summarized):
    monkeypatch.setitem(solution.EXACT_ROWS, 2, 40)
    monkeypatch.setitem(solution.SUMMARY_POINTS, 2, 20)
    rows = lw.Allocation(drawn(60).values, implicate=np.arange(60) % implicates)
    assert lw.LorenzMap(rows).summarized == summarized
    size = Population(rows).description["summarySize"]
    assert size == (20 if summarized else None)


def test_a_typed_table_has_a_label_for_each_row_or_none():
    typed = {"label": "Typed", "names": ["a", "b"], "rows": [[1, 2], [3, 5]]}
    assert typed_dataset("data-1", typed | {"labels": []}).population(None).row_labels is None
    with pytest.raises(lw.InputError, match="2 rows, but 1 labels"):
        typed_dataset("data-1", typed | {"labels": ["Ann"]})


def test_visiting_the_years_of_one_table_forgets_no_other_table():
    years = {"a": np.arange(1, 61), "b": np.arange(60) % 7, "year": 2000 + np.arange(60) % 20}
    panel = lw.LorenzPanel(PEOPLE)
    panel.load(years, ["a", "b"], group="year")
    for year in range(2000, 2020):
        panel.select_group(year)
    assert {"data-1", "data-2"} <= panel._datasets.keys()
    panel.pin("last")
    panel.load(PEOPLE)
    assert [held["group"] for held in panel._datasets["data-2"]["populations"]] == [None, "2019"]
