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
    return allocation.taxed(each("tax"), each("threshold"))


def without_policy(allocation: Allocation) -> tuple[Allocation, dict[str, float]]:
    """A taxed lognormal as the plain one and its policy. Other allocations keep no such record."""
    plain, tax = before_tax(allocation)
    if tax is None:
        return plain, dict(NO_POLICY)
    rates, thresholds = tuple(tax.rates.tolist()), tuple(tax.thresholds.tolist())
    return plain, by_name("tax", rates) | by_name("threshold", thresholds)


def in_force(shape: Shape) -> dict[str, float]:
    """Without the threshold of a resource that is not taxed."""
    return {**shape} | {f"threshold{j}": 0.0 for j in (1, 2) if not shape[f"tax{j}"]}
