"""Results by group and year, and how far they can be trusted."""

from .results import by_group

__all__ = ["by_group"]
