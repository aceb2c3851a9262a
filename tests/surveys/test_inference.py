import numpy as np
import pytest
from scipy import stats

import lorenz_widget as lw
from lorenz_widget.measures import solution
from lorenz_widget.surveys import Bootstrap, ReplicateWeights, estimate_difference, estimate_gini
from tests.samples import drawn, gini_by_pairs


def uniform(rows, seed=0):
    return lw.Allocation(np.random.default_rng(seed).random(rows))


def multipliers(rows, count=8, seed=0):
    return np.random.default_rng(seed).choice([0, 0.5, 1.5, 2], (rows, count))


def ginis(values, weights):
    return np.array([lw.LorenzMap(lw.Allocation(values, w)).gini((2, 4)) for w in weights.T])


@pytest.mark.slow
def test_the_bootstrap_meets_the_closed_form():
    """For a uniform distribution on [0, 1], n times the Gini's variance tends to 8/135."""
    estimate = estimate_gini(uniform(2000), resampling=Bootstrap(600))
    assert estimate.standard_error == pytest.approx(np.sqrt(8 / 135 / 2000), rel=0.1)
    assert estimate.interval[0] < 1 / 3 < estimate.interval[1]
    assert estimate.imputation_variance == 0


@pytest.mark.slow
def test_the_bootstrap_agrees_with_scipys_on_weighted_rows():
    sample = lw.Allocation(drawn(40).values[:, 1], drawn(40).weights)
    rows = np.arange(40)

    def gini(rows):
        return gini_by_pairs(sample.values[rows, 0], sample.weights[rows])

    theirs = stats.bootstrap([rows], gini, n_resamples=2000, method="basic", random_state=0)
    ours = estimate_gini(sample, resampling=Bootstrap(2000))
    assert ours.value == pytest.approx(gini(rows))
    assert ours.standard_error == pytest.approx(theirs.standard_error, rel=0.08)


def test_the_seed_decides():
    first, again, other = (estimate_gini(drawn(), resampling=Bootstrap(5, s)) for s in (1, 1, 2))
    assert first == again
    assert first.standard_error != other.standard_error


def test_copies_within_a_cluster_add_no_information():
    sample = drawn(30)
    copies = lw.Allocation(np.repeat(sample.values, 4, axis=0), np.repeat(sample.weights, 4))
    clustered = estimate_gini(copies, resampling=Bootstrap(20, cluster=np.arange(120) // 4))
    expected = estimate_gini(sample, resampling=Bootstrap(20))
    assert clustered.interval == pytest.approx(expected.interval, abs=1e-7)


def test_strata_that_explain_everything_leave_no_error():
    strata = np.repeat(["poor", "middle", "rich"], [10, 5, 2])
    sample = lw.Allocation(np.repeat([[1, 0], [2, 5], [9, 30]], [10, 5, 2], axis=0))
    assert estimate_gini(sample, resampling=Bootstrap(20, strata=strata)).standard_error < 1e-8
    assert estimate_gini(sample, resampling=Bootstrap(20)).standard_error > 0.01


@pytest.mark.parametrize(
    ("method", "options", "factor"),
    [
        ("bootstrap", {}, 1 / 7),
        ("brr", {}, 1 / 8),
        ("brr", {"fay": 0.5}, 1 / 2),
        ("jackknife", {}, 7 / 8),
        ("jackknife", {"scale": np.arange(8)}, np.arange(8)),
        ("sdr", {}, 4 / 8),
    ],
)
def test_replicate_weights(method, options, factor):
    sample = drawn(30)
    weights = sample.weights[:, None] * multipliers(30)
    found = estimate_gini(
        sample, (2, 4), resampling=ReplicateWeights(weights, method, **options), level=0.9
    )
    value, replicated = lw.LorenzMap(sample).gini((2, 4)), ginis(sample.values, weights)
    centre = replicated.mean() if method == "bootstrap" else value
    error = np.sqrt(np.sum(factor * (replicated - centre) ** 2))
    assert found.interval == pytest.approx(stats.t.interval(0.9, 7, value, error), abs=1e-6)


@pytest.mark.parametrize("first_alone", [False, True])
def test_rubins_rules(first_alone):
    values = np.random.default_rng(0).lognormal(size=(40, 3))
    sample = lw.Allocation(values.ravel(), implicate=np.tile(["a", "b", "c"], 40))
    weights = multipliers(40, 200)
    given = weights if first_alone else np.repeat(weights, 3, axis=0)
    found = estimate_gini(sample, resampling=ReplicateWeights(given, "bootstrap"))

    estimates = [gini_by_pairs(column, np.ones(40)) for column in values.T]
    variances = [np.var([gini_by_pairs(x, w) for w in weights.T], ddof=1) for x in values.T]
    within = variances[0] if first_alone else np.mean(variances)
    between = 4 / 3 * np.var(estimates, ddof=1)
    assert found.value == pytest.approx(np.mean(estimates))
    assert (found.sampling_variance, found.imputation_variance) == pytest.approx((within, between))
    rubin = 2 * (1 + within / between) ** 2
    # Barnard and Rubin's, where 40 rows leave 39 degrees of freedom however many replicates.
    observed = 39 * 40 / 42 * within / (within + between)
    assert found.degrees_of_freedom == pytest.approx(1 / (1 / rubin + 1 / observed))


def test_implicates_are_not_pooled():
    values = uniform(1000).values[:, 0]
    sample = lw.Allocation(np.repeat(values, 5), implicate=np.tile(np.arange(5), 1000))
    estimate = estimate_gini(sample, resampling=Bootstrap(600))
    assert estimate.standard_error == pytest.approx(np.sqrt(8 / 135 / 1000), rel=0.1)


@pytest.mark.slow
def test_independent_samples_add_their_variances():
    first, second = uniform(1000), uniform(500, seed=1)
    found = estimate_difference(first, second, resampling=Bootstrap(500))
    assert found.value == pytest.approx(lw.LorenzMap(first).gini() - lw.LorenzMap(second).gini())
    assert found.standard_error == pytest.approx(np.sqrt(8 / 135 * (1 / 1000 + 1 / 500)), rel=0.1)


@pytest.mark.slow
def test_pairing_cancels_the_error_that_samples_share():
    before = uniform(300)
    # A flat tax of 10%, handed back in equal parts, lowers the Gini by a tenth.
    after = lw.Allocation(0.9 * before.values + 0.1 * before.means)
    alone, change = estimate_gini(before), estimate_difference(before, after, paired=True)
    assert change.value == pytest.approx(alone.value / 10)
    assert change.standard_error < alone.standard_error / 5
    with pytest.warns(lw.DataWarning, match="share rows"):
        assert estimate_difference(before, after).standard_error > alone.standard_error


def test_two_groups_of_one_survey_share_its_replicates():
    survey, young = drawn(60), np.arange(60) < 25
    weights = survey.weights[:, None] * multipliers(60)
    masks = young, ~young
    replicated = np.subtract(*(ginis(survey.values[rows], weights[rows]) for rows in masks))
    subsets = [lw.Allocation(survey.values[rows], survey.weights[rows]) for rows in masks]
    domains = [lw.Allocation(survey.values, survey.weights * rows) for rows in masks]
    for samples, resampling in (
        (subsets, [ReplicateWeights(weights[rows], "bootstrap") for rows in masks]),
        (domains, ReplicateWeights(weights, "bootstrap")),
    ):
        found = estimate_difference(*samples, (2, 4), resampling=resampling, paired=True)
        assert found.standard_error == pytest.approx(replicated.std(ddof=1), abs=1e-6)


def test_a_summary_keeps_the_standard_error(monkeypatch):
    monkeypatch.setitem(solution.EXACT_ROWS, 2, 500)
    monkeypatch.setitem(solution.SUMMARY_POINTS, 2, 150)
    sample = drawn(600)
    # The jackknife multiplies any error that the replicates do not share with the full sample.
    left_out = np.arange(600)[:, None] % 20 == np.arange(20)
    jackknife = ReplicateWeights(sample.weights[:, None] * ~left_out, "jackknife")
    rough = estimate_gini(sample, resampling=jackknife)
    exact = estimate_gini(lw.LorenzMap(sample, exact=True), resampling=jackknife)
    assert (rough.summarized, exact.summarized) == (True, False)
    assert "summary" in repr(rough)
    assert rough.standard_error == pytest.approx(exact.standard_error, rel=0.03)


def test_equality_has_no_error():
    assert estimate_gini(lw.Allocation([3, 3, 3])).interval == pytest.approx((0, 0), abs=1e-12)


FIVE = lw.Allocation([1, 2, 3, 4, 5])
ONES = np.ones((5, 3))
SHARED = ReplicateWeights(ONES, "brr")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: estimate_gini([1, 2]), "must be an Allocation"),
        (lambda: estimate_gini(lw.lognormal()), "not a sample"),
        (lambda: estimate_gini(lw.Allocation([1])), "One row"),
        (lambda: estimate_gini(lw.Allocation([0, 0, 1])), "Replicate .* too small"),
        (lambda: estimate_gini(FIVE, level=95), "such as 0.95"),
        (lambda: estimate_gini(FIVE, resampling=ONES), "ReplicateWeights"),
        (lambda: Bootstrap(1), "at least 2"),
        (lambda: estimate_gini(FIVE, resampling=Bootstrap(cluster="psu")), "one label for each"),
        (lambda: estimate_gini(FIVE, resampling=Bootstrap(strata=list("aaaab"))), "stratum 'b'"),
        (lambda: estimate_gini(FIVE, resampling=Bootstrap(strata=[1, 1, None, 2, 2])), "missing"),
        (lambda: ReplicateWeights(ONES, "jk"), "method must be"),
        (lambda: ReplicateWeights(ONES, "sdr", fay=0.5), "only with"),
        (lambda: ReplicateWeights(ONES, "brr", scale=[1, 2]), "each of 3"),
        (lambda: ReplicateWeights(["w1", "w2"], "brr"), "columns themselves"),
        (lambda: ReplicateWeights(ONES[:, 0], "brr"), "two columns"),
        (lambda: ReplicateWeights([[1, None], [1, 1]], "brr"), "row 0, column 1"),
        (lambda: estimate_gini(uniform(6), resampling=SHARED), "5 rows, and the allocation 6"),
        (lambda: estimate_gini(FIVE, resampling=ReplicateWeights(0 * ONES, "brr")), "No row"),
        (lambda: estimate_difference(FIVE, FIVE, resampling=SHARED), "not independent"),
        (lambda: estimate_difference(FIVE, uniform(6), paired=True), "same rows"),
        (
            lambda: estimate_difference(
                FIVE, FIVE, resampling=(SHARED, ReplicateWeights(ONES, "sdr")), paired=True
            ),
            "same replicates",
        ),
        (
            lambda: estimate_difference(
                FIVE, lw.Allocation(FIVE.values, implicate=[1, 1, 2, 2, 2]), paired=True
            ),
            "same implicates",
        ),
    ],
)
def test_refusals(call, message):
    with pytest.raises(lw.InputError, match=message):
        call()
