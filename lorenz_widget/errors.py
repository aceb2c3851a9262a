"""The errors and warnings that the package raises."""


class InputError(ValueError):
    """Data or an argument cannot be used. The message names the cause and the remedy."""


class SolveError(RuntimeError):
    """The quantile cells could not be found to the required accuracy."""


class DataWarning(UserWarning):
    """The data were used, but something in them deserves a look."""
