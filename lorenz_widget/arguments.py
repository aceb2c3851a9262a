"""Checks on numeric arguments, shared so that every error reads alike."""

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats
from .errors import InputError


def numbers(
    name: str,
    value: ArrayLike,
    *,
    low: float = -np.inf,
    high: float = np.inf,
    infinite: bool = False,
) -> Floats:
    """`value` as a new float array of any shape, with every entry in [low, high]."""
    try:
        raw = np.asarray(value)
        if raw.dtype.kind not in "biufO" or value is None:
            raise TypeError
        array = raw.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be numeric, not {value!r:.60}. Pass numbers.") from None
    wrong = ~((array >= low) & (array <= high) & (infinite | np.isfinite(array)))
    if wrong.any():
        raise InputError(f"{name} must be {_range(low, high)}, not {array[wrong].flat[0]:g}.")
    return array


def number(name: str, value: ArrayLike, *, low: float = -np.inf, high: float = np.inf) -> float:
    """`value` as one finite float in [low, high]."""
    array = numbers(name, value, low=low, high=high)
    if array.ndim:
        raise InputError(f"{name} must be a single number, not {value!r:.60}.")
    return float(array)


def per_resource(
    name: str, value: ArrayLike, count: int, *, low: float = -np.inf, infinite: bool = False
) -> Floats:
    """One number for each of `count` resources; a single number serves for all."""
    array = numbers(name, value, low=low, infinite=infinite)
    if array.shape not in ((), (count,)):
        raise InputError(
            f"{name} must be one number, or one for each of the {count} resources, "
            f"not {value!r:.60}."
        )
    return np.full(count, array)


def whole_number(name: str, value: object, *, low: int) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < low:
        raise InputError(f"{name} must be a whole number of at least {low}, not {value!r:.60}.")
    return int(value)


def alpha_levels(name: str, value: ArrayLike) -> list[float]:
    """Levels of α-Lorenz curves, which exist only strictly between 0 and 1."""
    levels = np.atleast_1d(numbers(name, value))
    if levels.ndim > 1 or ((levels <= 0) | (levels >= 1)).any():
        raise InputError(
            f"{name} must be numbers strictly between 0 and 1, such as [0.6, 0.9], "
            f"not {value!r:.60}."
        )
    return [float(level) for level in levels]


def _range(low: float, high: float) -> str:
    if np.isfinite(high):
        return f"between {low:g} and {high:g}"
    return f"a finite number of at least {low:g}" if np.isfinite(low) else "a finite number"
