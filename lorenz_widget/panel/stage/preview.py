"""The few points from which the browser previews an allocation of any size."""

import numpy as np

from ...allocations.allocation import (
    Allocation,
    counted_rows,
    dependence_of,
    implicate_rows,
    row_masses,
)
from ...allocations.summary import part_means, summary_parts
from ...arrays import Floats
from ..fields import Json

PREVIEW_POINTS = 400


def preview_points(allocation: Allocation) -> Json:
    """About 400 points of mean 1, with the normal scores along which ρ deals them again.

    So few rows are sent as they are, with every digit and with their implicates, since a page
    with no Python works out final results from them.
    """
    values, weights = counted_rows(allocation)
    scores, counted = dependence_of(allocation), row_masses(allocation) > 0
    columns = np.column_stack(
        [values / allocation.means, scores.leading[counted], scores.residual[counted]]
    )
    parts = summary_parts(values, weights, PREVIEW_POINTS, scores.jitter[counted])
    points, mass = part_means(parts, columns, weights)
    # The browser's solver rejects a bad step sooner if it meets the smallest cells first.
    lightest_first = np.argsort(mass, kind="stable")
    points, mass = points[lightest_first], mass[lightest_first]
    names = ("x1", "x2", "leading", "residual", "weight")
    if len(values) > PREVIEW_POINTS:
        return dict(zip(names, map(_short, [*points.T, mass]), strict=True))
    whole = dict(zip(names, [*columns.T, weights], strict=True))
    if len(groups := implicate_rows(allocation)) > 1:
        implicate = np.zeros(len(allocation), np.intp)
        for number, rows in enumerate(groups):
            implicate[rows] = number
        whole["implicate"] = implicate[counted]
    return {name: column[lightest_first].tolist() for name, column in whole.items()}


def _short(column: Floats) -> list[float]:
    return [float(f"{value:.7g}") for value in column]
