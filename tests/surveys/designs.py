"""A small synthetic survey with clusters in strata, made without random numbers."""

import numpy as np
import pandas as pd


def villages():
    """Three strata with 2, 3 and 5 villages of 12 households, whose labels start anew in each."""
    row = np.arange(120)
    village = row // 12
    stratum = np.searchsorted([2, 5], village, side="right")
    return pd.DataFrame(
        {
            "stratum": stratum,
            "village": village - np.array([0, 2, 5])[stratum],
            "weight": 1.0 + stratum + row * 7 % 5 / 4,
            "income": np.array([1.0, 2, 4, 4, 4, 4, 4, 7, 12])[(row * row + village) % 9],
            "wealth": 1.0 + row * 37 % 101 + 9 * village,
            "old": (row * 5 % 7 < 3) & (village != 6),
        }
    )
