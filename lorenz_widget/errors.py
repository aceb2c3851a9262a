"""The errors and warnings that the package raises."""

import inspect
import warnings


class InputError(ValueError):
    """Data or an argument cannot be used. The message names the cause and the remedy."""


class SolveError(RuntimeError):
    """The quantile cells could not be found to the required accuracy."""


class DataWarning(UserWarning):
    """The data were used, but something in them deserves a look."""


def warn(message: str) -> None:
    """A DataWarning that points at the caller's line, however deep in the package it arises."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, DataWarning, stacklevel=level)
