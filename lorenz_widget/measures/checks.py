"""Checks on the arguments that the measures share."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from numpy.typing import ArrayLike

from .. import arguments
from ..allocations import Allocation
from ..arrays import Floats
from ..errors import InputError, warn


def require_allocation(allocation: object) -> None:
    if not isinstance(allocation, Allocation):
        raise InputError(
            f"allocation must be an Allocation, not a {type(allocation).__name__}. "
            "Build one with Allocation(values) or Allocation.from_frame(table, columns)."
        )


def require_two(results: str, dimension: int) -> None:
    if dimension != 2:
        raise InputError(
            f"{results} exist only for two resources, and this allocation has {dimension}. "
            "Build it from two columns."
        )


def matched_resources(first: Sequence[str], second: Sequence[str]) -> list[int]:
    """For each resource of `first`, the position of its partner in `second`.

    Names that agree are partners, and the others pair off in order, with a warning if there are
    both kinds.
    """
    if len(first) != len(second):
        raise InputError(
            f"first has {len(first)} resources and second has {len(second)}. "
            "Compare allocations of the same resources."
        )
    free, named = list(range(len(second))), {}
    for j, name in enumerate(first):
        if same := [k for k in free if second[k] == name]:
            named[j] = same[0]
            free.remove(same[0])
    order = [named[j] if j in named else free.pop(0) for j in range(len(first))]
    if 0 < len(named) < len(first):
        pairs = ", ".join(f"{first[j]!r} with {second[k]!r}" for j, k in enumerate(order))
        warn(
            f"Only some of the resources' names agree. Comparing {pairs}. "
            "If that is meant, give the resources the same names."
        )
    return order


def checked_rank(rank: ArrayLike, dimension: int) -> Floats:
    if (corner := checked_ranks("rank", rank, dimension)).ndim > 1:
        raise InputError(f"rank must be one rank, such as {(0.5,) * dimension}.")
    return corner


def checked_vectors(name: str, value: ArrayLike, length: int, **limits: Any) -> Floats:
    """An array with `length` entries on its last axis, which may be left out if that is 1."""
    array = arguments.numbers(name, value, **limits)
    if array.shape[-1:] == (length,):
        return array
    if length == 1:
        return array[..., None]
    raise InputError(
        f"{name} must have {length} coordinates on its last axis; its shape is {array.shape}."
    )


# Points of the unit cube, … × d.
checked_ranks = partial(checked_vectors, low=0, high=1)
