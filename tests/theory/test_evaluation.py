import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget import theory
from tests.theory.samples import as_implicates, independent, scattered


@pytest.fixture(scope="module", params=[1, 2, 3])
def m(request):
    return lw.LorenzMap(as_implicates(scattered(request.param), scattered(request.param, seed=1)))


def test_the_gini_is_a_case(m):
    direct = theory.social_evaluation(m, lambda u: (1 - u).prod(axis=1))
    assert direct == pytest.approx(theory.gini_evaluation(m), abs=1e-10)
    assert direct == pytest.approx((1 - m.gini()) * m.dimension / 2**m.dimension, abs=1e-10)


@pytest.mark.parametrize("delta", [1, 2.5, 12])
def test_quadrature_agrees_with_the_closed_form_of_the_s_gini(m, delta):
    def weight(u):
        return delta * (1 - u) ** (delta - 2) * (1 - u).prod(axis=1, keepdims=True)

    direct = theory.social_evaluation(m, weight, tolerance=1e-7)
    assert direct == pytest.approx(theory.s_gini_terms(m, delta).sum(), abs=2e-7)


def test_uniform_majorization_is_a_case(m):
    assert theory.uniform_majorization(m) == pytest.approx(
        1 - theory.social_evaluation(m, lambda u: u), abs=1e-10
    )


def test_uniform_majorization_is_lowest_under_independence():
    column = [1, 2, 4, 9]
    apart = lw.LorenzMap(independent(column, column))
    lowest = theory.uniform_majorization(apart)
    assert lowest == pytest.approx(-apart.marginal_gini().mean())
    for other in (column, column[::-1]):
        together = lw.LorenzMap(lw.Allocation(np.column_stack([column, other])))
        assert theory.uniform_majorization(together) > lowest + 0.05


def test_a_discrete_measure_is_a_sum_of_steps():
    m = lw.LorenzMap(scattered(2))
    ranks, masses = np.array([[0.3, 0.8], [0.9, 0.45]]), np.array([[1, 0], [0.5, 2]])
    steps = theory.social_evaluation(
        m, lambda u: (u[:, None] <= ranks).all(axis=2) @ masses, tolerance=5e-5
    )
    assert theory.measure_evaluation(m, ranks, masses) == pytest.approx(steps, abs=1e-4)
    assert theory.measure_evaluation(m, ranks, [3, 0]) == pytest.approx(3 * m(ranks[0]).sum())


def test_the_rawlsian_limit(m):
    limit = theory.s_gini_terms(m, np.inf)
    for delta in (1e8, 1e300):
        assert theory.s_gini_terms(m, delta) == pytest.approx(limit, abs=1e-6)
    assert (theory.s_gini_terms(m, 3) > limit + 0.01).all()


def test_the_rawlsian_limit_of_independent_resources_is_their_least():
    m = lw.LorenzMap(independent([1, 3], [1, 2, 9]))
    assert theory.s_gini_terms(m, np.inf) == pytest.approx([0.5 / 2, 0.25 / 2])


def test_a_weight_that_cannot_be_integrated_closely_says_so():
    with pytest.warns(lw.DataWarning, match="too rough"):
        theory.social_evaluation(lw.LorenzMap(scattered(1)), lambda u: np.sin(1e9 * u))


@pytest.mark.parametrize(
    ("use", "message"),
    [
        (lambda m: theory.social_evaluation(m, 1), "weight must be a function"),
        (lambda m: theory.social_evaluation(m, lambda u: u.T), "weight must turn ranks"),
        (lambda m: theory.social_evaluation(m, lambda u: u * np.nan), "What weight returns"),
        (lambda m: theory.measure_evaluation(m, [0.5, 0.5], -1), "masses must be"),
        (lambda m: theory.measure_evaluation(m, [0.5, 0.5], [1, 2, 3]), "masses must be"),
        (lambda m: theory.measure_evaluation(m, [0.5, 2]), "ranks must be between"),
        (lambda m: theory.s_gini_terms(m, 0), "delta must be"),
        (lambda m: theory.gini_evaluation(m.allocation), "lorenz_map must be a LorenzMap"),
    ],
)
def test_bad_arguments_are_named(use, message):
    with pytest.raises(lw.InputError, match=message):
        use(lw.LorenzMap(scattered(2)))


def test_weight_on_the_very_poorest_is_not_stepped_over():
    m = lw.LorenzMap(lw.Allocation([1, 3]))
    assert theory.social_evaluation(m, lambda u: 1e6 * (u < 1e-6)) == pytest.approx(0.5, abs=1e-4)
