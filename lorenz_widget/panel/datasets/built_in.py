"""The datasets that every panel has."""

from functools import cache
from pathlib import Path

import pandas as pd

from ...allocations import Allocation, lognormal, synthetic_survey
from ...parameters import PARAMETERS
from ..tables.chosen_table import ChosenTable, ColumnChoice
from .dataset import Dataset, Population, table_dataset

NAMES = ("income", "wealth")
CLASS = (
    *((12.0, 8.0), (20.0, 42.0), (26.0, 16.0), (34.0, 70.0), (42.0, 6.0)),
    *((55.0, 34.0), (58.0, 62.0), (72.0, 14.0), (78.0, 88.0), (90.0, 48.0)),
)
# `scripts/build_hook.py` puts it there.
_GAPMINDER = Path(__file__).parents[1] / "static" / "gapminder.csv"


@cache
def built_in_datasets() -> dict[str, Dataset]:
    model = lognormal(PARAMETERS["sigma1"].default, PARAMETERS["rho"].default, names=NAMES)
    survey = ChosenTable(synthetic_survey(), ColumnChoice(list(NAMES), "weight", group="year"))
    datasets = [
        Dataset("lognormal", "lognormal", "Lognormal", {None: Population(model)}),
        Dataset("class", "class", "The class", {None: Population(Allocation(CLASS, names=NAMES))}),
        table_dataset("survey", survey, "Synthetic survey"),
        _world(),
    ]
    return {dataset.id: dataset for dataset in datasets}


def _world() -> Dataset:
    """Countries from 1952 to 2007, from Gapminder (gapminder.org, CC BY 4.0).

    The table is clean, so its rows skip the checks.
    """
    resources = {"gdpPercap": "GDP per head", "lifeExp": "life expectancy"}
    frame, names = pd.read_csv(_GAPMINDER).rename(columns=resources), list(resources.values())

    def allocation(rows: pd.DataFrame) -> Allocation:
        return Allocation(rows[names].to_numpy(), rows["pop"].to_numpy(float), names)

    populations: dict[str | None, Population] = {
        None: Population(allocation(frame), ["Here all twelve years are pooled."])
    }
    for year, rows in frame.groupby("year"):
        populations[str(year)] = Population(allocation(rows), row_labels=list(rows["country"]))
    table = ChosenTable(frame, ColumnChoice(names, "pop", group="year"))
    return Dataset("world", "data", "The world", populations, table)
