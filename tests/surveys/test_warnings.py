"""Where a standard error would mislead, a warning says so, and nowhere else."""

import numpy as np
import pandas as pd
import pytest

import lorenz_widget as lw
from lorenz_widget.surveys import (
    Bootstrap,
    Linearization,
    by_group,
    estimate_difference,
    estimate_gini,
)
from lorenz_widget.surveys.doubts import share_rows

LINEAR, COLUMNS = Linearization(), ["income", "wealth"]


def table(seed, rows=400):
    return pd.DataFrame(np.random.default_rng(seed).lognormal(0, 0.5, (rows, 2)), columns=COLUMNS)


TABLE = table(0)
SAMPLE = lw.LorenzMap(lw.Allocation(TABLE))


@pytest.mark.parametrize("delta", [2, 10, (2, 50), (2, np.inf)])
def test_a_delta_that_the_sample_serves(delta):
    assert estimate_gini(SAMPLE, delta, resampling=LINEAR).standard_error > 0


def test_a_delta_that_it_does_not():
    with pytest.warns(lw.DataWarning, match="too small for δ = 20.* 400 rows.*above 11"):
        estimate_gini(SAMPLE, 20, resampling=LINEAR)
    with pytest.warns(lw.DataWarning, match="too small for δ = 20"):
        estimate_difference(SAMPLE, lw.Allocation(table(1)), (20, np.inf), resampling=LINEAR)
    with pytest.warns(lw.DataWarning, match="For the table: .*too small for δ = 50"):
        found = by_group(TABLE, COLUMNS, deltas=[2, 50], ilf=False, resampling=LINEAR)
    assert "too small" in found.attrs["notes"]


def test_the_limit_follows_the_weights_the_implicates_and_the_resources():
    estimate_gini(lw.Allocation(TABLE["income"]), 40, resampling=LINEAR)
    for sample in (
        lw.Allocation(TABLE["income"], np.where(TABLE.index < 100, 100, 1)),
        lw.Allocation(TABLE["income"], implicate=TABLE.index % 4),
    ):
        with pytest.warns(lw.DataWarning, match="too small for δ = 40"):
            estimate_gini(sample, 40, resampling=LINEAR)


def test_an_infinite_delta_has_no_interval_that_means_anything():
    with pytest.warns(lw.DataWarning, match="mean nothing"):
        estimate_gini(lw.Allocation(TABLE["income"]), np.inf, resampling=Bootstrap(5))
    with pytest.warns(lw.DataWarning, match="mean nothing"):
        by_group(TABLE, ["income"], deltas=[np.inf], ilf=False, resampling=Bootstrap(5))


def of(rows, columns=("income",), **options):
    return lw.Allocation.from_frame(rows, list(columns), **options)


GAPS = TABLE.assign(wealth=TABLE["wealth"].mask(TABLE.index % 7 == 0))
SHARED = {
    "a tax": (of(TABLE), of(TABLE).taxed(0.05)),
    "a tax by hand": (of(TABLE), lw.Allocation(TABLE["income"].to_numpy() ** 0.9)),
    "other columns": (of(GAPS), of(GAPS, ["wealth"], missing="drop")),
    "shuffled": (of(TABLE), of(TABLE.sample(frac=1, random_state=0).reset_index(drop=True))),
    "a part": (of(TABLE), of(TABLE[:100])),
}


@pytest.mark.parametrize("pair", SHARED.values(), ids=SHARED)
def test_shared_rows_are_noticed(pair):
    with pytest.warns(lw.DataWarning, match="share rows.*paired=True"):
        estimate_difference(*pair, resampling=LINEAR)


def test_independent_samples_are_not_taken_for_the_same():
    first = 1.0 * (TABLE.index < 200)
    assert not share_rows(of(TABLE, weights=first), of(TABLE, weights=1 - first))
    assert not share_rows(of(TABLE[:200]), of(TABLE[200:]))
    assert not share_rows(of(TABLE.sort_values("income")), of(table(1).sort_values("income")))
    rng = np.random.default_rng(0)
    for rows, most in [(20, 2), (20, 30), (50, 50), (300, 300)] * 25:
        assert not share_rows(*map(lw.Allocation, rng.integers(1, most + 1, (2, rows, 2))))
