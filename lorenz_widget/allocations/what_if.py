"""What-ifs: from the values of the parameters, and back to the data that they were made from."""

from dataclasses import astuple

from ..parameters import NO_POLICY, OF_SECOND, Shape, by_name, pair
from .allocation import Allocation, derived
from .lognormal import _Lognormal
from .reshape import Step, Tax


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
    """A taxed lognormal as the plain one and its policy, or as mere rows if it took two taxes."""
    if not isinstance(allocation, _Lognormal) or not allocation.taxes:
        return allocation, dict(NO_POLICY)
    if len(allocation.taxes) > 1:
        return derived(allocation.values, allocation.weights, allocation.names), dict(NO_POLICY)
    plain = _Lognormal(allocation.sigma, allocation.rho, allocation.names, allocation.nodes)
    rates, thresholds = (tuple(each.tolist()) for each in astuple(allocation.taxes[0]))
    return plain, by_name("tax", rates) | by_name("threshold", thresholds)


def in_force(shape: Shape) -> dict[str, float]:
    """Without the threshold of a resource that is not taxed."""
    return {**shape} | {f"threshold{j}": 0.0 for j in (1, 2) if not shape[f"tax{j}"]}


def history(allocation: Allocation) -> list[tuple[Allocation, Step]]:
    """Each step in order, with the allocation that it was taken on. A lognormal keeps none."""
    if allocation._made_from is None:
        return []
    before, step = allocation._made_from
    if isinstance(step, int):
        return [(whole.implicates[step], taken) for whole, taken in history(before)]
    return [*history(before), (before, step)]


def observed(allocation: Allocation) -> Allocation:
    """The data that a what-if was made from, or the allocation itself."""
    return steps[0][0] if (steps := history(allocation)) else allocation


def after_step(allocation: Allocation, step: Step) -> Allocation:
    return allocation._taxed(step) if isinstance(step, Tax) else allocation.reshaped(*astuple(step))
