from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import lorenz_widget as lw
from lorenz_widget import figures
from lorenz_widget.measures import solution
from lorenz_widget.surveys import (
    Bootstrap,
    Linearization,
    dominance,
    dominance_test,
    estimate_shares,
)
from tests.figures.drawn import lines_of

NAMES = ["income", "wealth"]


def sample(sigma, seed, rows=150):
    logs = np.random.default_rng(seed).normal(size=(rows, np.size(sigma))) * sigma
    return lw.LorenzMap(lw.Allocation(np.exp(logs), names=NAMES[: np.size(sigma)]))


EVEN, ALIKE, WIDE = sample((0.5, 0.5), 0), sample((0.5, 0.5), 4), sample((0.5, 1.2), 2)
pytestmark = pytest.mark.filterwarnings("ignore:A few rows")
QUICK = {"draws": 199}


def test_the_worst_violation_is_named_and_measured():
    found = dominance_test(WIDE, EVEN, **QUICK)
    assert (found.p_value, found.resource) == (0.005, "wealth")
    one, other = (
        estimate_shares(m, found.rank, resampling=Linearization())[1] for m in (WIDE, EVEN)
    )
    worst = found.gaps.sel(r1=found.rank[0], r2=found.rank[1], resource="wealth")
    assert found.gap == worst["gap"] == pytest.approx(one.value - other.value)
    assert worst["standard_error"] == pytest.approx(
        np.hypot(one.standard_error, other.standard_error)
    )
    assert worst["significant"] == -1
    assert "is rejected (p = 0.005)" in str(found) and "second being more equal" in found.sentence
    assert "first being more equal" in dominance_test(EVEN, WIDE, **QUICK).sentence


def test_samples_that_cross_by_chance_and_those_that_really_do():
    assert lw.compare(EVEN, ALIKE).lorenz == "crossing"
    found = dominance_test(EVEN, ALIKE, **QUICK)
    assert min(found.p_value, found.reverse_p_value) > 0.05
    assert "chance could explain" in found.sentence
    assert found.p_value == dominance_test(EVEN, ALIKE, **QUICK).p_value
    assert found.p_value != dominance_test(EVEN, ALIKE, seed=1, **QUICK).p_value
    assert "maps cross" in dominance_test(WIDE, sample((1.2, 0.5), 3), **QUICK).sentence


def test_dominance_is_concluded_only_where_every_rank_shows_it():
    wide = sample((1.1, 1.1), 2)
    found, swapped = dominance_test(EVEN, wide, **QUICK), dominance_test(wide, EVEN, **QUICK)
    assert found.restricted_p_value == pytest.approx(swapped.reverse_restricted_p_value)
    assert found.restricted_p_value < 0.05 and swapped.restricted_p_value > 0.95
    assert found.sentence.startswith("The first is more equal at every rank from 0.2 to 0.9")
    assert "The second is more equal at every rank" in swapped.sentence
    # Equal, touching in one resource, and crossing.
    for other in (ALIKE, WIDE, sample((0.2, 1.2), 3)):
        found = dominance_test(EVEN, other, **QUICK)
        assert found.restricted_p_value > 0.05 and "is more equal" not in found.sentence


def test_the_restricted_p_value_is_that_of_the_weakest_lead_within_the_range():
    ranks = (np.arange(2000) + 0.5) / 2000
    # The first's Lorenz curve is the higher below the rank 0.55 and the lower above it.
    first = lw.Allocation(1 + 0.8 * (2 * ranks - 1) + 0.3 * (3 * ranks**2 - 3.1 * ranks + 0.55))
    second = lw.Allocation(1 + 0.8 * (2 * ranks - 1) + 1e-9)
    assert dominance_test(first, second, **QUICK).restricted_p_value > 0.9
    found = dominance_test(first, second, ranks=[0.4], within=(0.2, 0.4), **QUICK)
    weakest = stats.norm.sf(found.gap / found.gaps["standard_error"].item() - 0.25)
    assert weakest <= found.restricted_p_value == pytest.approx(weakest, rel=0.25)
    assert "from 0.2 to 0.4" in repr(replace(found, reverse_p_value=0.01, restricted_p_value=0.01))


def test_the_sentence_looks_each_way_at_half_the_level():
    found = dominance_test(EVEN, ALIKE, **QUICK)
    for name in ("p_value", "reverse_p_value"):
        sentence = replace(found, **{name: 0.04}).sentence
        assert "chance could explain" in sentence and "takes p ≤ 0.025" in sentence
        assert "being more equal" in replace(found, **{name: 0.025}).sentence
        assert "being more equal" in replace(found, level=0.9, **{name: 0.04}).sentence


def test_heavy_tails_are_warned_of():
    with pytest.warns(lw.DataWarning, match="may be too small"):
        found = dominance_test(sample(0.5, 0), sample(2.4, 1), **QUICK)
    assert found.sentence.endswith("may be too small.")
    assert not dominance_test(sample(0.5, 0), sample(0.5, 1), **QUICK).unsure


def test_at_one_rank_it_is_the_t_test():
    first, second = (lw.Allocation(np.linspace(low, 1, 500)) for low in (0, 0.03))
    found = dominance_test(first, second, ranks=[0.501], draws=3999)
    score = found.gap / found.gaps["standard_error"].item()
    assert 0.03 < found.p_value == pytest.approx(stats.norm.cdf(score), abs=0.015)


def test_the_smaller_sample_needs_the_larger_lead():
    def p_value(leading, trailing):
        samples = (
            lw.Allocation(np.linspace(0, 1, trailing)),
            lw.Allocation(np.linspace(0.1, 1, leading)),
        )
        found = dominance_test(*samples, ranks=[0.5], draws=999)
        return found.p_value, found.gap / found.gaps["standard_error"].item()

    found, score = p_value(61, 999)
    assert found > 2 * stats.norm.cdf(score)
    assert found == pytest.approx(stats.norm.cdf(score + 6 * (61**-0.5 - 999**-0.5)), abs=0.03)
    found, score = p_value(999, 61)
    assert found == pytest.approx(stats.norm.cdf(score), abs=0.03)


def test_resources_are_matched_by_name_and_pairs_cancel():
    swapped = lw.Allocation(WIDE.allocation.values[:, ::-1] * 3, names=NAMES[::-1])
    found = dominance_test(WIDE, swapped, paired=True, **QUICK)
    assert np.nanmax(np.abs(found.gaps["gap"])) < 1e-8
    assert np.nanmax(np.abs(found.gaps["significant"])) == 0
    taxed = WIDE.allocation.taxed(0.05)
    paired = dominance_test(WIDE, taxed, paired=True, **QUICK)
    assert max(paired.p_value, paired.reverse_restricted_p_value) < 0.05
    with pytest.warns(lw.DataWarning, match="share rows.*paired=True"):
        apart = dominance_test(WIDE, taxed, **QUICK)
    ratio = (apart.gaps / paired.gaps)["standard_error"]
    assert ratio.median() == pytest.approx(np.hypot(1, 0.95) / 0.05, rel=1e-3)


def test_copies_pass_for_evidence_unless_they_are_clusters_or_implicates():
    first, second = (np.tile(sample(0.5, seed, 60).allocation.values, (20, 1)) for seed in (0, 1))
    row = np.arange(1200)

    def p_value(implicate=None, **options):
        samples = (lw.Allocation(x, implicate=implicate) for x in (first, second))
        found = dominance_test(*samples, ranks=[0.25, 0.5, 0.75], draws=499, **options)
        return min(found.p_value, found.reverse_p_value)

    clustered = p_value(resampling=Linearization(row % 60))
    assert p_value() < 0.01 < 0.05 < clustered
    assert p_value(row // 60) == pytest.approx(clustered, abs=0.01)
    assert p_value(resampling=Bootstrap(60, cluster=row % 60)) == pytest.approx(clustered, abs=0.1)


def test_large_samples_go_in_blocks_and_pools(monkeypatch):
    whole = dominance_test(EVEN, ALIKE, draws=499)
    monkeypatch.setattr(dominance, "_BLOCK", 6000)
    monkeypatch.setattr(dominance, "_MOST_REPLICATES", 100)
    parts = dominance_test(EVEN, ALIKE, draws=499)
    assert np.allclose(parts.gaps["standard_error"], whole.gaps["standard_error"], equal_nan=True)
    assert parts.p_value == pytest.approx(whole.p_value, abs=0.1)


def test_a_summarys_own_error_is_no_evidence(monkeypatch):
    monkeypatch.setitem(solution.EXACT_ROWS, 2, 100)
    monkeypatch.setitem(solution.SUMMARY_POINTS, 2, 40)
    found = dominance_test(WIDE.allocation, WIDE, paired=True, **QUICK)
    assert np.nanmax(np.abs(found.gaps["gap"] / found.gaps["standard_error"])) > 4
    assert min(found.p_value, found.reverse_p_value) > 0.05


def test_the_figure_has_a_tile_or_a_dot_for_each_rank():
    for found, corners in (
        (dominance_test(WIDE, EVEN, **QUICK), 6),
        (dominance_test(sample(1.0, 0), sample(0.5, 1), **QUICK), 1),
    ):
        drawn = lines_of(figures.significance(found))
        for name, code in (("first holds less", -1), ("could be chance", 0)):
            assert len(drawn[name]) == corners * (found.gaps["significant"] == code).sum()
        assert len(drawn["first holds less"]) > 0 == len(drawn["first holds more"])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: dominance_test(EVEN, lw.lognormal()), "not a sample"),
        (lambda: dominance_test(EVEN, sample(1.0, 0)), "same resources"),
        (lambda: dominance_test(EVEN, WIDE, ranks=[0, 1]), "strictly between"),
        (lambda: dominance_test(EVEN, WIDE, within=(0.9, 0.2)), "lower and a higher"),
        (lambda: dominance_test(EVEN, WIDE, within=(0, 1)), "strictly between"),
        (lambda: dominance_test(EVEN, WIDE, draws=10), "at least 19"),
        (lambda: figures.significance(EVEN), "dominance_test"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(lw.InputError, match=message):
        call()
