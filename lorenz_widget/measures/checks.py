"""Checks on the arguments that the measures share."""

from numpy.typing import ArrayLike

from .. import arguments
from ..allocations import Allocation
from ..arrays import Floats
from ..errors import InputError


def require_allocation(allocation: object) -> None:
    if not isinstance(allocation, Allocation):
        raise InputError(
            f"allocation must be an Allocation, not a {type(allocation).__name__}. "
            "Build one with Allocation(values) or Allocation.from_frame(table, columns)."
        )


def require_two(subject: str, dimension: int) -> None:
    if dimension != 2:
        raise InputError(
            f"{subject} exist only for two resources, and this allocation has {dimension}. "
            "Build it from two columns."
        )


def checked_ranks(name: str, value: ArrayLike, dimension: int) -> Floats:
    """Points of the unit cube, … × d."""
    return checked_vectors(name, arguments.numbers(name, value, low=0, high=1), dimension)


def checked_vectors(name: str, array: Floats, length: int) -> Floats:
    """An array with `length` entries on its last axis, which may be left out if that is 1."""
    if array.shape[-1:] == (length,):
        return array
    if length == 1:
        return array[..., None]
    raise InputError(
        f"{name} must have {length} coordinates on its last axis; its shape is {array.shape}."
    )
