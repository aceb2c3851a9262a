"""Shares and the S-Gini of three resources, from integrals over the cells' faces.

By the divergence theorem ∫ (∂g/∂uⱼ) Q du = Σ J ∫ g nⱼ dA over the faces, where n is a face's
normal and J the jump of the quantile map Q against it. Both integrals are exact.
"""

import numpy as np
from scipy.special import beta, betainc

from ..arrays import Floats
from ..transport import Solids
from ..transport.polygons import area_vectors
from .plane import RAWLSIAN

_PIECES_AT_ONCE = 50_000
# A cubic is known from its values at four nodes.
_NODES = np.linspace(0, 1, 4)
_TO_COEFFICIENTS = np.linalg.inv(np.vander(_NODES, increasing=True))


def share_grid(solids: Solids, axes: list[Floats]) -> Floats:
    """L on the product of three increasing axes, with the resources last; g = min(u₁ − r₁, 0)."""
    faces, jumps = solids.faces, solids.jumps()
    shape = tuple(len(axis) for axis in axes)
    rate, local = np.zeros((2, 3, int(np.prod(shape))))
    corners, face = faces.triangles()
    # A face parallel to the first axis casts no shadow along it, and adds nothing.
    useful = np.unique(face[area_vectors(corners)[:, 0] != 0])
    pieces = np.cumsum(1 + 2 * solids.face_areas[useful] * max(shape) ** 2)
    for batch in np.split(useful, np.flatnonzero(np.diff(pieces // _PIECES_AT_ONCE)) + 1):
        parts, face, box = faces.take(batch), batch, np.zeros(len(batch), np.intp)
        for axis, lines in enumerate(axes):
            parts, parent, slot = parts.sliced(axis, lines)
            face, box = face[parent], box[parent] * len(lines) + slot
        corners, part = parts.triangles()
        face, box, shadow = face[part], box[part], area_vectors(corners)[:, 0]
        gap = (axes[0][box // (shape[1] * shape[2]), None] - corners[:, :, 0]).mean(axis=1)
        for j in range(3):
            flux = -jumps[face, j] * shadow
            np.add.at(rate[j], box, flux)
            np.add.at(local[j], box, flux * gap)
    rate, local = rate.reshape(3, *shape), local.reshape(3, *shape)
    local[:, 1:] += np.cumsum(rate, axis=1)[:, :-1] * np.diff(axes[0])[:, None, None]
    for axis in (1, 2, 3):
        np.cumsum(local, axis=axis, out=local)
    return np.moveaxis(local, 0, -1)


def welfare(solids: Solids, resource: int, deltas: Floats) -> Floats:
    """Wⱼ(δ) = 4δ ∫ vⱼ^(δ−1) vₖ vₗ Qⱼ du for each δ, with v = 1 − u; g = −vⱼ^δ vₖ vₗ."""
    corners, face = solids.faces.triangles()
    flux = -4 * solids.jumps()[face, resource] * area_vectors(corners)[:, resource]
    # Put the resource's own coordinate first, and sort each triangle's corners by it.
    v = np.roll(1 - corners, -resource, axis=2)
    used = (flux != 0) & (v[:, :, 0].max(axis=1) > 0)
    v, flux = v[used], flux[used]
    low, middle, high = np.take_along_axis(v, v[:, :, :1].argsort(axis=1), 1).transpose(1, 0, 2)

    # Cut level with the middle corner, so that each half's sections shrink linearly to a tip.
    span = (high - low)[:, 0]
    lower = np.divide((middle - low)[:, 0], span, out=np.zeros(len(span)), where=span > 0)
    opposite = low + lower[:, None] * (high - low)
    halves = [
        _half((high, high), (middle, opposite), 2 * flux * (1 - lower), _NODES),
        _half((middle, opposite), (low, low), 2 * flux * lower, 1 - _NODES),
    ]
    far, drop, cubics = (np.concatenate(both) for both in zip(*halves, strict=True))
    order = np.arange(1, 5)

    def at(delta: float) -> float:
        if delta > RAWLSIAN:
            return float((cubics[(far == 1) & (drop < 1e-14)] / order).sum())
        # ∫₀¹ (1 − drop·t)^δ tᵐ dt is an incomplete beta function.
        moments = beta(order, delta + 1) * betainc(order, delta + 1, drop[:, None])
        return float(far**delta @ (cubics * moments / drop[:, None] ** order).sum(axis=1))

    return np.array([at(delta) for delta in deltas])


def _half(
    top: tuple[Floats, Floats], bottom: tuple[Floats, Floats], scale: Floats, widths: Floats
) -> tuple[Floats, Floats, Floats]:
    """Sections run from `top` to `bottom` as t goes from 0 to 1, with vⱼ = far·(1 − drop·t).

    Returns far, drop, and the coefficients of the cubic in t that integrates vₖ vₗ on a section.
    """
    t = _NODES[:, None, None]
    one, other = ((1 - t) * start + t * end for start, end in zip(top, bottom, strict=True))
    simpson = sum(end[..., 1] * end[..., 2] for end in (one, one + other, other)) / 6
    far = np.maximum(top[0][:, 0], 1e-300)
    drop = np.clip(1 - bottom[0][:, 0] / far, 1e-40, 1)
    return far, drop, (_TO_COEFFICIENTS @ (simpson * widths[:, None] * scale)).T
