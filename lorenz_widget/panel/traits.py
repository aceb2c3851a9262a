"""Traits that refuse a bad value with the package's own kind of error."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
import pandas as pd
import traitlets

from .. import arguments
from ..allocations import Allocation
from ..errors import InputError
from ..parameters import CONTROLS, PARAMETERS, PLOTS

T = TypeVar("T")

LARGEST_DELTA = PARAMETERS["delta1"].high
MOST_PEOPLE = 200
DEFAULT_PLOTS = tuple(name for name, shown in PLOTS.items() if shown)
DEFAULT_CONTROLS = tuple(name for name, shown in CONTROLS.items() if shown)
# The tags of a trait that both the browser and an exported page get.
SYNCED: dict[str, Any] = {"sync": True, "page": True}

if TYPE_CHECKING:
    _Trait = traitlets.TraitType
else:
    # Colab's traitlets has no generic traits.
    class _Trait(traitlets.TraitType):
        __class_getitem__ = classmethod(lambda cls, _: cls)


class SettingError(InputError, traitlets.TraitError):
    """A TraitError too, so that traitlets undoes the other changes made with the bad one."""


@contextmanager
def refusing(where: str = "") -> Iterator[None]:
    """Turns an InputError into a SettingError, whose message begins with `where`."""
    try:
        yield
    except InputError as error:
        raise SettingError(f"{where}{error}") from None


class Checked(_Trait[T, Any]):
    """A value that `convert(name, value)` checks and makes immutable."""

    def __init__(self, convert: Callable[[str, Any], T], default: Any, *, help: str) -> None:
        super().__init__(default, help=help)
        self._convert = convert
        self.metadata |= SYNCED

    def validate(self, obj: Any, value: Any) -> T:
        with refusing():
            return self._convert(str(self.name), value)


class Number(Checked[float], traitlets.Float):  # type: ignore[type-arg]
    """The parameter of this name in `parameters.json`."""

    def __init__(self, name: str) -> None:
        self._parameter = own = PARAMETERS[name]
        super().__init__(lambda _, value: own.checked(value), own.default, help=own.help)
        self.min, self.max = own.low, own.high


def alphas(name: str, value: Any) -> tuple[float, ...]:
    return tuple(arguments.alpha_levels(name, value))


def rank(name: str, value: Any) -> tuple[float, ...]:
    return _pair(name, value, "(0.5, 0.5)", low=0, high=1)


def share(name: str, value: Any) -> tuple[float, ...] | None:
    return None if value is None else _pair(name, value, "(0.3, 0.7), or None")


def _pair(name: str, value: Any, example: str, **limits: Any) -> tuple[float, ...]:
    pair = arguments.numbers(name, value, **limits)
    if pair.shape != (2,):
        raise InputError(f"{name} must be a pair such as {example}, not {value!r:.60}.")
    return tuple(pair.tolist())


def people(name: str, value: Any) -> tuple[tuple[float, ...], ...]:
    rows = arguments.numbers(name, value, low=0)
    if rows.ndim != 2 or rows.shape[1] != 2 or len(rows) > MOST_PEOPLE:
        raise InputError(f"{name} must be 1 to {MOST_PEOPLE} pairs of holdings, not {value!r:.60}.")
    Allocation(rows, names=[f"{name}'s income", f"{name}'s wealth"])
    return tuple(map(tuple, rows.tolist()))


def texts(name: str, value: Any) -> tuple[str, ...]:
    if not is_list(value) or not all(isinstance(text, str) for text in value):
        raise InputError(f"{name} must be a list of texts, not {value!r:.60}.")
    return tuple(map(str, value))


def is_list(value: Any) -> bool:
    arrays = np.ndarray | pd.Series | pd.Index | pd.api.extensions.ExtensionArray
    return isinstance(value, list | tuple) or (isinstance(value, arrays) and value.ndim == 1)


def names(name: str, value: Any, count: int | None = None) -> tuple[str, ...]:
    """`count` is the number of resources, where it is known."""
    given = texts(name, value)
    count = count or (1 if len(given) == 1 else 2)
    if not len(given) == len(set(given)) == count or not all(map(str.strip, given)):
        wanted = "two different names" if count == 2 else "a list of one name"
        raise InputError(f"{name} must be {wanted}, not {value!r:.60}.")
    return given


def tool(name: str, value: Any) -> str | None:
    return None if value is None else one_of(name, value, ("swap", "trail"))


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be True or False, not {value!r:.60}.")
    return bool(value)


def one_of(name: str, value: Any, allowed: Collection[str]) -> str:
    if not isinstance(value, str) or value not in allowed:
        options = ", ".join(f'"{option}"' for option in allowed)
        raise InputError(f"{name} must be one of {options}, not {value!r:.60}.")
    return str(value)


def some_of(allowed: Collection[str]) -> Callable[[str, Any], tuple[str, ...]]:
    def convert(name: str, value: Any) -> tuple[str, ...]:
        given = value if is_list(value) else [value]
        return tuple(dict.fromkeys(one_of(f"Each of the {name}", one, allowed) for one in given))

    return convert


def check_of(trait: Any) -> Callable[[str, Any], Any]:
    """A trait's own check, for a value that is to be set later."""
    return lambda _, value: trait.validate(None, value)
