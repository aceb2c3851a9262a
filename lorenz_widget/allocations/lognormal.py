"""The bivariate lognormal, laid out on fixed nodes instead of random draws."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .. import arguments
from ..arrays import Floats
from .allocation import Allocation

NODES = 2000
LARGEST_SIGMA = 4.0
_WIDTH = 1.5
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def lognormal(
    sigma: ArrayLike = (1, 1),
    rho: float = 0.0,
    *,
    names: Sequence[str] = ("income", "wealth"),
    nodes: int = NODES,
) -> Allocation:
    """Two resources of mean 1 whose logarithms are jointly normal.

    The distribution is represented by weighted points that are laid out, not drawn, so results
    carry no sampling noise. Each resource alone has the Gini erf(σ/2).

    Parameters
    ----------
    sigma : number, or one for each resource
        The standard deviations of the logarithms, from 0 to 4.
    rho : number
        The correlation of the logarithms, from −1 to 1.
    names : two strings
    nodes : int
        How many points stand for the distribution. More are slower and more accurate.

    Returns
    -------
    Allocation
        Its `reshaped` gives another lognormal.

    Examples
    --------
    >>> lognormal(sigma=(1, 1.5), rho=0.6)
    <Allocation of income, wealth: lognormal, σ = (1, 1.5), ρ = 0.6>
    """
    arguments.numbers("sigma", sigma, low=0, high=LARGEST_SIGMA)
    return _Lognormal(
        arguments.per_resource("sigma", sigma, 2).tolist(),
        arguments.number("rho", rho, low=-1, high=1),
        names,
        arguments.whole_number("nodes", nodes, low=10),
    )


def is_lognormal(allocation: Allocation) -> bool:
    return isinstance(allocation, _Lognormal)


class _Lognormal(Allocation):
    """Knows its parameters, so that reshaping gives another lognormal exactly."""

    _rho: float

    def __init__(self, sigma: list[float], rho: float, names: Sequence[str], nodes: int) -> None:
        normal, weights = _sunflower(nodes)
        along, across = np.sqrt((1 + rho) / 2), np.sqrt((1 - rho) / 2)
        scores = normal @ np.array([[along, along], [across, -across]])
        values = np.exp(scores * sigma)
        super().__init__(values / (weights @ values), weights, names)
        vars(self).update(sigma=tuple(sigma), _rho=rho)

    @property
    def rho(self) -> float:
        return self._rho

    def reshaped(self, sigma: ArrayLike | None = None, rho: float | None = None) -> Allocation:
        rho = self.rho if rho is None else rho
        return lognormal(self._target_sigma(sigma), rho, names=self.names, nodes=len(self))

    def __repr__(self) -> str:
        return (
            f"<Allocation of {', '.join(self.names)}: lognormal, "
            f"σ = ({self.sigma[0]:g}, {self.sigma[1]:g}), ρ = {self.rho:g}>"
        )


def _sunflower(count: int) -> tuple[Floats, Floats]:
    """Nodes for a standard normal, spread too wide so as to reach the tail, and weighted back."""
    index = np.arange(count)
    radius = _WIDTH * np.sqrt(-2 * np.log1p(-(index + 0.5) / count))
    angle = index * _GOLDEN_ANGLE
    weights = np.exp(-(radius**2) / 2 * (1 - _WIDTH**-2))
    return (radius * [np.cos(angle), np.sin(angle)]).T, weights / weights.sum()
