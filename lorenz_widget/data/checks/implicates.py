"""Set apart the incomplete original that Stata, SPSS and R's mice store beside its imputations."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...arrays import Indices, Mask
from ...errors import InputError
from ..columns import fold, numbers_in, quote

# Each program's column of imputations, and the one that names the observation.
_PROGRAMS = {"_mi_m": "_mi_id", "_mj": "_mi", ".imp": ".id", "imputation_": None}


def original_rows(implicate: pd.Series, is_incomplete: Mask) -> Mask:
    """The rows numbered 0, if the program is known to mean that or they alone have gaps."""
    is_zero = numbers_in(implicate)[0] == 0
    has_the_gaps = is_incomplete.any() and not is_incomplete[~is_zero].any()
    if is_zero.all() or not (has_the_gaps or fold(implicate.name) in _PROGRAMS):
        is_zero[:] = False
    return is_zero


def shared_rows(frame: pd.DataFrame, implicate: pd.Series, is_original: Mask) -> Indices:
    """The original rows of every implicate: Stata's "mlong" repeats only those with a gap."""
    if not is_original.any() or is_original.sum() <= implicate[~is_original].value_counts().max():
        return np.zeros(0, dtype=np.intp)
    wanted = _PROGRAMS.get(fold(implicate.name))
    for name, ids in frame.items():
        if fold(name) == wanted:
            return np.flatnonzero(is_original & ~ids.isin(ids[~is_original]).to_numpy())
    raise InputError(
        f"The imputations in {quote(implicate.name or 'implicate')} hold only some of the rows of "
        "the original, which is numbered 0. Save each with all rows (in Stata: mi convert flong)."
    )


def completed(rows: Indices, labels: NDArray[Any], shared: Indices) -> tuple[Indices, NDArray[Any]]:
    """The rows and their implicates, with those that are `shared` once in each implicate."""
    is_shared = np.isin(rows, shared)
    distinct = pd.unique(labels[~is_shared])
    return (
        np.concatenate([rows[~is_shared], np.tile(rows[is_shared], len(distinct))]),
        np.concatenate([labels[~is_shared], np.repeat(distinct, is_shared.sum())]),
    )
