"""Recognise a summary extract of the Survey of Consumer Finances."""

from collections.abc import Hashable
from dataclasses import dataclass

import pandas as pd

from .columns import fold, numbers_in

IMPLICATES = (1, 2, 3, 4, 5)


@dataclass(frozen=True)
class Extract:
    """An extract's columns, by lower-case name, and each row's household and implicate."""

    labels: dict[str, Hashable]
    household: pd.Series
    implicate: pd.Series


def recognise_scf(frame: pd.DataFrame) -> Extract | None:
    labels: dict[str, Hashable] = {fold(label): label for label in frame.columns}
    if not {"wgt", "income", "asset"} <= labels.keys() or not frame.columns.is_unique:
        return None
    # A row's id is ten times its household's, plus its implicate. 1989 has X1 where others have Y1.
    for name in ("y1", "x1"):
        if name in labels:
            ids = pd.Series(numbers_in(frame[labels[name]])[0], index=frame.index)
            if len(ids) and (ids % 10).isin(IMPLICATES).all():
                return Extract(labels, (ids // 10).astype("int64"), (ids % 10).astype("int64"))
    return None
