"""Between an allocation and the values of the parameters that reshape it."""

from ..parameters import NO_POLICY, OF_SECOND, Shape, by_name, pair
from .allocation import Allocation
from .lognormal import before_tax


def observed_shape(allocation: Allocation) -> dict[str, float]:
    """The values at which `what_if` gives the allocation back."""
    second = {"rho": allocation.rho} if allocation.dimension > 1 else OF_SECOND
    return {**second, **by_name("sigma", allocation.sigma), **NO_POLICY}


def what_if(allocation: Allocation, shape: Shape) -> Allocation:
    def each(stem: str) -> tuple[float, ...]:
        return pair(shape, stem)[: allocation.dimension]

    rho = shape["rho"] if allocation.dimension > 1 else None
    if each("sigma") != allocation.sigma or (rho is not None and rho != allocation.rho):
        allocation = allocation.reshaped(each("sigma"), rho)
    return allocation.taxed(each("tax"))


def without_policy(allocation: Allocation) -> tuple[Allocation, dict[str, float]]:
    """A taxed lognormal as the plain one and its policy. Other allocations keep no such record."""
    plain, rates = before_tax(allocation)
    return plain, NO_POLICY | by_name("tax", rates)
