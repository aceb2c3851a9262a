"""The world's countries from 1952 to 2007, from Gapminder (gapminder.org, CC BY 4.0)."""

from pathlib import Path

import pandas as pd

from ...allocations import Allocation
from ..tables.chosen_table import ChosenTable, ColumnChoice
from .sources import Source

# `scripts/build_hook.py` puts it there.
_TABLE = Path(__file__).parents[1] / "static" / "gapminder.csv"
_RESOURCES = {"gdpPercap": "GDP per head", "lifeExp": "life expectancy"}
_LABEL = "The world"


def world_sources() -> list[Source]:
    """All years together, then each year. The table is clean, so its rows skip the checks."""
    frame = pd.read_csv(_TABLE).rename(columns=_RESOURCES)
    names = list(_RESOURCES.values())
    dataset = ChosenTable(frame, ColumnChoice(names, "pop", group="year"))
    values, people = frame[names].to_numpy(), frame["pop"].to_numpy(float)
    countries, years = frame["country"].to_numpy(), frame["year"].to_numpy()
    pooled = ["Here all twelve years are pooled."]
    sources = [Source("data", "world", _LABEL, Allocation(values, people, names), pooled, dataset)]
    for year in dataset.groups:
        rows = years == int(year)
        allocation = Allocation(values[rows], people[rows], names)
        labels = list(countries[rows])
        sources.append(Source("data", "world", _LABEL, allocation, [], dataset, year, labels))
    return sources
