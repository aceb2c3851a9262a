"""Inequality in several resources at once, by the Lorenz map of optimal transport.

The method is that of Fan, Henry, Pass and Rivero, arXiv:2203.09000.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from .allocations import Allocation, lognormal
from .data import read_table
from .errors import DataWarning, InputError, SolveError
from .measures import LorenzMap, compare, decompose, sweep

__version__ = "0.2.0"
__all__ = [
    "Allocation",
    "DataWarning",
    "InputError",
    "LorenzMap",
    "LorenzPanel",
    "SolveError",
    "compare",
    "decompose",
    "lognormal",
    "read_table",
    "sweep",
]

# These load when first used, so that a script never pays for the widget libraries.
_SUBMODULES = ("figures", "panel", "scf", "surveys", "theory")

if TYPE_CHECKING:
    from . import figures as figures
    from . import scf as scf
    from . import surveys as surveys
    from . import theory as theory
    from .panel import LorenzPanel
else:

    def __getattr__(name: str) -> object:
        if name == "LorenzPanel":
            return _import_module(".panel", __name__).LorenzPanel
        if name in _SUBMODULES:
            return _import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, *_SUBMODULES})
