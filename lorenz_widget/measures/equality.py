"""The α-Lorenz curves of equality, in closed form."""

import numpy as np
from scipy.special import lambertw


def equality_corner(alpha: float) -> float:
    """The curve is an L with its corner at (z, z), since l = z (1 − ln z) at the smaller share."""
    return float(-alpha / lambertw(-alpha * np.exp(-1), -1).real)
