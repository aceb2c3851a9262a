import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget.allocations.allocation import counted_rows
from lorenz_widget.allocations.summary import part_means, summary_parts
from tests.samples import drawn


def test_a_summary_keeps_the_means_and_nearly_the_gini():
    a = drawn(3000)
    values, weights = counted_rows(a)
    summary = lw.Allocation(*part_means(summary_parts(values, weights, 400), values, weights))
    assert len(summary) == 400
    assert summary.means == pytest.approx(a.means)
    assert lw.LorenzMap(summary).gini() == pytest.approx(lw.LorenzMap(a).gini(), abs=0.002)


def test_few_distinct_values_are_summarised_exactly():
    values = np.random.default_rng(0).integers(0, 4, (5000, 2)).astype(float)
    weights = np.full(5000, 1 / 5000)
    part = summary_parts(values, weights, 400)
    assert part_means(part, values, weights)[0][part] == pytest.approx(values)


def test_a_large_allocation_says_that_it_was_summarised():
    a = drawn(20_001)
    quick, exact = lw.LorenzMap(a), lw.LorenzMap(a, exact=True)
    assert (quick.summarized, exact.summarized) == (True, False)
    assert "summary of 20,001 rows" in repr(quick)
    assert (len(quick.cells), len(exact.cells)) == (4000, 20_001)
    assert quick.gini() == pytest.approx(exact.gini(), abs=5e-4)
    assert np.median(np.abs(quick.ranks - exact.ranks)) < 0.01
