"""The bivariate lognormal, laid out on fixed nodes instead of random draws."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .. import arguments
from ..arrays import Floats
from .allocation import Allocation
from .normal_grid import lognormal_points, marginal_points
from .steps import Tax

NODES = 3000
LARGEST_SIGMA = 4.0


def lognormal(
    sigma: ArrayLike = (1, 1),
    rho: float = 0.0,
    *,
    names: Sequence[str] = ("income", "wealth"),
    nodes: int = NODES,
) -> Allocation:
    """Two resources of mean 1 whose logarithms are jointly normal.

    The logarithms have the standard deviations `sigma`, from 0 to 4 (one number, or one for each of
    the two `names`), and the correlation `rho`. Each resource alone has the Gini erf(σ/2).

    At most `nodes` weighted points stand for the distribution: more are slower and more accurate.
    They are laid out, not drawn, so results carry no sampling noise.

    Its `reshaped` gives another lognormal. After `taxed`, its `sigma` and `reshaped` still refer to
    the holdings before tax, as the panel's sliders do.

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
    """Whether the rows stand for a lognormal distribution, taxed or not, and are no sample."""
    return isinstance(allocation, _Lognormal)


def nodes_of(allocation: Allocation) -> int:
    """The `nodes` that a lognormal was asked for."""
    return allocation.nodes if isinstance(allocation, _Lognormal) else len(allocation)


def before_tax(allocation: Allocation) -> tuple[Allocation, tuple[float, float]]:
    """A taxed lognormal as the plain one and its rates. Other allocations keep no such record."""
    if not isinstance(allocation, _Lognormal) or not any(allocation.rates):
        return allocation, (0.0, 0.0)
    plain = _Lognormal(allocation.sigma, allocation.rho, allocation.names, allocation.nodes)
    return plain, allocation.rates


class _Lognormal(Allocation):
    """Knows its parameters, so that a what-if is laid out afresh and loses no accuracy."""

    _rho: float
    nodes: int
    rates: tuple[float, float]

    def __init__(
        self,
        sigma: Sequence[float],
        rho: float,
        names: Sequence[str],
        nodes: int,
        rates: Sequence[float] = (0.0, 0.0),
    ) -> None:
        values, weights = lognormal_points(sigma, rho, nodes)
        super().__init__(np.subtract(1, rates) * values + rates, weights, names)
        vars(self).update(sigma=tuple(sigma), _rho=rho, nodes=nodes, rates=tuple(rates))

    @property
    def rho(self) -> float:
        return self._rho

    def reshaped(self, sigma: ArrayLike | None = None, rho: float | None = None) -> Allocation:
        rho = self.rho if rho is None else rho
        plain = lognormal(self._target_sigma(sigma), rho, names=self.names, nodes=self.nodes)
        return plain.taxed(self.rates)

    def _taxed(self, tax: Tax) -> Allocation:
        both = tax.rates + (1 - tax.rates) * self.rates
        return _Lognormal(self.sigma, self.rho, self.names, self.nodes, both.tolist())

    def _marginal(self, resource: int) -> tuple[Floats, Floats]:
        values, weights = marginal_points(self.sigma[resource])
        return (1 - self.rates[resource]) * values + self.rates[resource], weights

    def __repr__(self) -> str:
        taxes = ", taxed at ({:g}, {:g})".format(*self.rates) if any(self.rates) else ""
        return (
            f"<Allocation of {', '.join(self.names)}: lognormal, "
            f"σ = ({self.sigma[0]:g}, {self.sigma[1]:g}), ρ = {self.rho:g}{taxes}>"
        )
