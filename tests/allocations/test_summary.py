import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget.allocations.allocation import counted_rows
from lorenz_widget.allocations.summary import part_means, parts_minding_the_poorest, summary_parts
from lorenz_widget.measures.lorenz_map import solution_of
from tests.samples import drawn


def test_a_summary_keeps_the_means_and_nearly_the_gini():
    a = drawn(3000)
    values, weights = counted_rows(a)
    summary = lw.Allocation(*part_means(summary_parts(values, weights, 400), values, weights))
    assert len(summary) == 400
    assert summary.means == pytest.approx(a.means)
    assert lw.LorenzMap(summary).gini() == pytest.approx(lw.LorenzMap(a).gini(), abs=0.002)


@pytest.mark.parametrize("parts", [summary_parts, parts_minding_the_poorest])
@pytest.mark.parametrize("held", [[0, 1, 2, 3], [-1, 0, 7], [5]])
def test_few_distinct_values_are_summarised_exactly(parts, held):
    values = np.random.default_rng(0).choice(np.array(held, float), (5000, 2))
    weights = np.full(5000, 1 / 5000)
    part = parts(values, weights, 400)
    np.testing.assert_allclose(part_means(part, values, weights)[0][part], values)


@pytest.mark.slow
def test_the_poorest_of_the_pooled_scf_keep_their_shares(scf_frame):
    a = lw.Allocation(scf_frame[["INCOME", "ASSET"]], scf_frame["WGT"])
    ranks = [np.linspace(0.05, 1, 96)] * 2
    quick, exact = (solution_of(lw.LorenzMap(a, exact=e)).share_grid(ranks) for e in (False, True))
    np.testing.assert_allclose(quick, exact, rtol=0.02)
    assert np.abs(quick - exact).max() < 5e-4


def test_rows_that_are_pooled_first_keep_their_parts_narrow_in_any_order():
    values = np.exp(np.random.default_rng(0).normal(0, [1, 2.4], (210_000, 2)))
    weights = np.full(len(values), 1 / len(values))
    forward, backward = (
        parts_minding_the_poorest(v, weights, 4000) for v in (values, values[::-1])
    )
    held, held_backward = (part_means(p, values, weights)[0][p] for p in (forward, backward[::-1]))
    np.testing.assert_allclose(held, held_backward)
    poorest = np.argsort(values[:, 1])[: len(values) // 20]
    assert held[poorest, 1].sum() == pytest.approx(values[poorest, 1].sum(), rel=0.02)


def test_a_large_allocation_says_that_it_was_summarised():
    a = drawn(20_001)
    quick, exact = lw.LorenzMap(a), lw.LorenzMap(a, exact=True)
    assert (quick.summarized, exact.summarized) == (True, False)
    assert "summary of 20,001 rows" in repr(quick)
    assert (len(quick.cells), len(exact.cells)) == (4000, 20_001)
    assert quick.gini() == pytest.approx(exact.gini(), abs=5e-4)
    assert np.median(np.abs(quick.ranks - exact.ranks)) < 0.01
