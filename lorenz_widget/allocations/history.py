"""How a what-if came from observed data."""

from .allocation import Allocation
from .steps import Step, Tax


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
    if isinstance(step, Tax):
        return allocation._taxed(step)
    return allocation.reshaped(step.sigma, step.rho)  # type: ignore[arg-type]
