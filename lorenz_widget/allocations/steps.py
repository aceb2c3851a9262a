"""The steps that make a what-if, kept so that they can be taken again on other weights."""

from dataclasses import dataclass

from ..arrays import Floats


@dataclass(frozen=True)
class Reshaping:
    """None keeps what is observed."""

    sigma: tuple[float | None, ...]
    rho: float | None


@dataclass(frozen=True, eq=False)
class Tax:
    """A rate for each resource. What is raised is paid back in equal parts."""

    rates: Floats

    def owed(self, values: Floats, means: Floats) -> Floats:
        """What each row pays, before the rebate. Standard errors follow from this alone."""
        return self.rates * values


Step = Reshaping | Tax
