"""A synthetic household survey, for practice where real data are not at hand."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .. import arguments

YEARS = (2010, 2016, 2022)
# Each region's share of households, and its level of log income.
REGIONS = {"City": (0.45, 0.15), "Coast": (0.30, 0.0), "Uplands": (0.25, -0.25)}


def synthetic_survey(households: int = 600, seed: int = 0) -> pd.DataFrame:
    """Three waves of a synthetic household survey. The numbers describe no real place.

    As in real wealth surveys, the rich are oversampled and weighted down, and some households own
    nothing. Dispersion and dependence rise from wave to wave.

    The columns are year, household, weight, income, wealth, age and region. Each wave has
    `households` rows, at least 10, and the same `seed` gives the same table.
    """
    households = arguments.whole_number("households", households, low=10)
    rng = np.random.default_rng(arguments.whole_number("seed", seed, low=0))
    waves = [_wave(rng, households, step).assign(year=year) for step, year in enumerate(YEARS)]
    columns = ["year", "household", "weight", "income", "wealth", "age", "region"]
    return pd.concat(waves, ignore_index=True)[columns]


def _wave(rng: np.random.Generator, households: int, step: int) -> pd.DataFrame:
    rho = 0.45 + 0.12 * step
    # A quarter of the sample is drawn from a richer population, and weighted back.
    shift, oversampled = 1.5, 0.25
    standing = rng.normal(size=households) + shift * (rng.random(households) < oversampled)
    weight = 1 / (1 - oversampled + oversampled * np.exp(shift * standing - shift**2 / 2))
    earning = rho * standing + np.sqrt(1 - rho**2) * rng.normal(size=households)

    shares, levels = np.array(list(REGIONS.values())).T
    region = rng.choice(len(REGIONS), households, p=shares)
    age = np.round(20 + 70 * rng.beta(2, 2.6, households)).astype(int)
    log_income = 10.8 + levels[region] + (0.65 + 0.08 * step) * earning - ((age - 50) / 40) ** 2
    log_wealth = 11.3 + levels[region] + (1.3 + 0.12 * step) * standing + (age - 50) / 45
    return pd.DataFrame(
        {
            "household": step * households + np.arange(1, households + 1),
            "weight": np.round(1000 * weight, 2),
            "income": np.round(np.exp(log_income), -1),
            "wealth": np.where(standing > -1.6, np.round(np.exp(log_wealth), -1), 0.0),
            "age": age,
            "region": np.array(list(REGIONS))[region],
        }
    )
