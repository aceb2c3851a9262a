"""The parameters that sliders move, from the table in `parameters.json` that the browser shares.

A *reshaping* parameter changes the allocation, so it needs a solve, and a *judging* one changes
only the index. One that is `perResource` has a *stem*, such as sigma, and the names sigma1 and
sigma2. One that is `observed` starts at the data's own value, and any other at its `default`.
`track` is where its slider usually ends. The table also lists the plots and the controls, each
true if it is shown by default.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from math import inf
from pathlib import Path
from typing import Any

from . import arguments

# A value for each reshaping parameter, by name.
Shape = Mapping[str, float]

_TABLE = json.loads(Path(__file__).with_suffix(".json").read_text("utf-8"))
_SUFFIXES = {"1": "₁", "2": "₂"}


@dataclass(frozen=True)
class Parameter:
    name: str
    stem: str
    symbol: str
    help: str
    default: float
    low: float
    high: float
    reshapes: bool
    observed: bool

    def checked(self, value: Any) -> float:
        return arguments.number(self.name, value, low=self.low, high=self.high)


PARAMETERS = {
    stem + suffix: Parameter(
        name=stem + suffix,
        stem=stem,
        symbol=entry["symbol"] + subscript,
        help=entry["help"],
        default=float(entry["default"]),
        low=entry["min"],
        high=inf if entry["max"] is None else entry["max"],
        reshapes=role == "reshaping",
        observed="observed" in entry,
    )
    for role in ("reshaping", "judging")
    for stem, entry in _TABLE[role].items()
    for suffix, subscript in (_SUFFIXES if "perResource" in entry else {"": ""}).items()
}
RESHAPING = tuple(name for name, each in PARAMETERS.items() if each.reshapes)
OBSERVED = tuple(name for name in RESHAPING if PARAMETERS[name].observed)
# What a policy sets, such as a tax, at the values that leave an allocation as it is.
NO_POLICY = {name: PARAMETERS[name].default for name in RESHAPING if name not in OBSERVED}
JUDGING = {name: each.default for name, each in PARAMETERS.items() if not each.reshapes}
# The reshaping parameters that need a second resource, at the values that they keep without one.
OF_SECOND = {name: NO_POLICY.get(name, 0.0) for name in RESHAPING if not name.endswith("1")}

PLOTS: dict[str, bool] = _TABLE["plots"]
CONTROLS: dict[str, bool] = _TABLE["controls"]


def pair(values: Mapping[str, float], stem: str) -> tuple[float, float]:
    """A parameter's value for each resource."""
    return values[f"{stem}1"], values[f"{stem}2"]


def by_name(stem: str, values: tuple[float, ...]) -> dict[str, float]:
    """The reverse of `pair`."""
    return {f"{stem}{j}": value for j, value in enumerate(values, 1)}
