"""The survey as a small table of classes, which `scripts/us_table.py` computes."""

from pathlib import Path

import pandas as pd

TABLE = Path(__file__).with_name("classes.csv")


def built_in() -> pd.DataFrame:
    """US households since 1989, as about 400 classes a wave. It needs no download.

    A class pools at least five similar households. Its `weight` is the number of households that
    it stands for, and its `income` and `assets` are their means, in 2022 dollars. Each wave's
    Ginis are within 0.002 of the full survey's, and its top 1% shares within 0.005. The waves of
    2010 and 2013 rest on one implicate. Classes are no sample, so standard errors need `load`.

    The source is the Federal Reserve Board's Survey of Consumer Finances.

    >>> list(built_in())
    ['year', 'weight', 'income', 'assets']
    """
    return pd.read_csv(TABLE)
