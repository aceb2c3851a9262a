"""The live panel."""

from .widget import LorenzPanel

__all__ = ["LorenzPanel"]
