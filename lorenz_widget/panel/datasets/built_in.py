"""The datasets that every panel has."""

from functools import cache
from pathlib import Path

import pandas as pd

from ... import scf
from ...allocations import Allocation, lognormal, synthetic_survey
from ...parameters import PARAMETERS
from ..tables.chosen_table import ChosenTable, ColumnChoice
from .dataset import Dataset, Population, table_dataset

NAMES = ("income", "wealth")
CLASS = (
    *((12.0, 8.0), (20.0, 42.0), (26.0, 16.0), (34.0, 70.0), (42.0, 6.0)),
    *((55.0, 34.0), (58.0, 62.0), (72.0, 14.0), (78.0, 88.0), (90.0, 48.0)),
)
# Countries from 1952 to 2007 (gapminder.org, CC BY 4.0). `scripts/build_hook.py` puts it there.
_GAPMINDER = Path(__file__).parents[1] / "static" / "gapminder.csv"
_OF_WORLD = {"gdpPercap": "GDP per head", "lifeExp": "life expectancy"}


@cache
def built_in_datasets() -> dict[str, Dataset]:
    model = lognormal(PARAMETERS["sigma1"].default, PARAMETERS["rho"].default, names=NAMES)
    survey = ChosenTable(synthetic_survey(), ColumnChoice(list(NAMES), "weight", group="year"))
    world = pd.read_csv(_GAPMINDER).rename(columns=_OF_WORLD)
    datasets = [
        Dataset("lognormal", "lognormal", "Lognormal", {None: Population(model)}),
        Dataset("class", "class", "The class", {None: Population(Allocation(CLASS, names=NAMES))}),
        table_dataset("survey", survey, "Synthetic survey"),
        _by_year("world", "The world", world, list(_OF_WORLD.values()), "pop"),
        _by_year("us", "The United States", scf.built_in(), ["income", "assets"], "weight"),
    ]
    return {dataset.id: dataset for dataset in datasets}


def _by_year(key: str, label: str, frame: pd.DataFrame, names: list[str], weight: str) -> Dataset:
    """The table is clean, so its rows skip the checks."""

    def allocation(rows: pd.DataFrame) -> Allocation:
        return Allocation(rows[names].to_numpy(), rows[weight].to_numpy(float), names)

    populations: dict[str | None, Population] = {
        None: Population(allocation(frame), ["Here all the years are pooled."])
    }
    for year, rows in frame.groupby("year"):
        countries = list(rows["country"]) if "country" in rows else None
        populations[str(year)] = Population(allocation(rows), row_labels=countries)
    table = ChosenTable(frame, ColumnChoice(names, weight, group="year"))
    return Dataset(key, "data", label, populations, table)
