"""bqplot figures to compose in Jupyter. They take results, or follow a panel."""

from .curves import alpha_curves
from .groups import indices, shares
from .maps import cells, marginal_lorenz
from .significance import significance
from .tables import lines

__all__ = ["alpha_curves", "cells", "indices", "lines", "marginal_lorenz", "shares", "significance"]
