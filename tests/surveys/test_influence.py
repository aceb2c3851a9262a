"""Influences against finite differences of new solves."""

import numpy as np
import pytest

import lorenz_widget as lw
from lorenz_widget.allocations.allocation import derived
from lorenz_widget.allocations.summary import part_means
from lorenz_widget.measures import solution
from lorenz_widget.surveys.targets import Targets
from tests.samples import drawn, gini_by_pairs

DELTAS = np.array([(2, 2), (1, 1), (1.5, 7), (300, 300), (3, np.inf)])
RANKS = np.array([(0.43, 0.71), (1, 0.52), (0.31, 1), (1, 1), (0, 0.5)])
BASE = drawn(14)
CASES = {
    "weighted": BASE.values,
    "debts and zeros": np.where(BASE.values > 0.9, BASE.values, [0, -0.3]),
    "duplicates": BASE.values[np.arange(14) % 5],
    "near duplicates": BASE.values[np.arange(14) % 5] + 1e-9 * BASE.values,
    "collinear": BASE.values[:, [0, 0]],
    "one constant": np.c_[BASE.values[:, 0], np.ones(14)],
    "one resource": np.round(BASE.values[:, 1:] - 0.5, 0),
}


def check(values, weights, importance=None):
    count = values.shape[1]
    targets = Targets(DELTAS[:, :count], RANKS[:, :count], marginal=True)
    weights, names = weights / weights.sum(), ("a", "b")[:count]
    solved = solution.solve(derived(values, weights, names), False, importance)
    found = targets.combined(np.stack([terms for terms, _ in targets.influences(solved)], axis=2))
    counted = np.flatnonzero(weights)

    def results(weights):
        points, mass = values[counted], weights[counted]
        if solved.summarized:
            points, mass = part_means(solved.cell_of_row[0], points, mass)
        again = solution.solve(derived(points, mass, names), True, importance)
        joint = targets.values(again, again.allocation)[:-count]
        return np.append(joint, [gini_by_pairs(x, weights) for x in values.T])

    for position in (0, values[counted].sum(axis=1).argmax()):
        step = 1e-5 * ((np.arange(len(weights)) == counted[position]) - weights)
        slope = (results(weights + step) - results(weights - step)) / 2e-5
        assert found[position] == pytest.approx(slope, abs=2e-4)
    assert np.abs(found).max() > 0.1
    return solved


@pytest.mark.parametrize("case", CASES)
def test_influences_are_derivatives(case):
    check(CASES[case], BASE.weights)


def test_with_rows_of_no_weight():
    check(BASE.values, BASE.weights * (np.arange(14) % 3 > 0))


def test_where_one_resource_counts_for_more():
    check(BASE.values, BASE.weights, np.array([1, 0.2]))


def test_on_a_summary(monkeypatch):
    monkeypatch.setitem(solution.EXACT_ROWS, 2, 30)
    monkeypatch.setitem(solution.SUMMARY_POINTS, 2, 12)
    assert check(drawn().values, drawn().weights).summarized


def test_equality_has_one_cell_and_no_influence():
    equal = lw.Allocation(np.ones((5, 2)))
    found = lw.surveys.estimate_gini(equal, resampling=lw.surveys.Linearization())
    assert found.interval == pytest.approx((0, 0), abs=1e-12)
