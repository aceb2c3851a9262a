"""Between an allocation and the values of the parameters that reshape it."""

from ..parameters import NO_POLICY, Shape, by_name, pair
from .allocation import Allocation
from .lognormal import before_tax


def observed_shape(allocation: Allocation) -> dict[str, float]:
    """The values at which `what_if` gives the allocation back."""
    return {"rho": allocation.rho, **by_name("sigma", allocation.sigma), **NO_POLICY}


def what_if(allocation: Allocation, shape: Shape) -> Allocation:
    sigma, rho = pair(shape, "sigma"), shape["rho"]
    if (sigma, rho) != (allocation.sigma, allocation.rho):
        allocation = allocation.reshaped(sigma, rho)
    return allocation.taxed(pair(shape, "tax"))


def without_policy(allocation: Allocation) -> tuple[Allocation, dict[str, float]]:
    """A taxed lognormal as the plain one and its policy. Other allocations keep no such record."""
    plain, rates = before_tax(allocation)
    return plain, NO_POLICY | by_name("tax", rates)
