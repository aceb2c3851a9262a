"""Indices and ILFs over a grid of the parameters' values."""

from __future__ import annotations

from concurrent.futures import Executor
from functools import partial
from itertools import product

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .. import arguments
from ..allocations import Allocation
from ..allocations.what_if import observed_shape, what_if
from ..arrays import Floats
from ..errors import InputError, warn
from ..jobs import check_executor, run_all
from ..parameters import JUDGING, NO_POLICY, PARAMETERS, Shape, pair
from . import ilf
from .checks import require_allocation, require_two
from .lorenz_map import LorenzMap

FORMAT_VERSION = 1
_ILF_STEPS = 128
_SYMBOLS = {each.stem: each.symbol[0] for each in PARAMETERS.values()}
_SYMBOLS |= {name: each.symbol for name, each in PARAMETERS.items()}


def sweep(
    allocation: Allocation,
    *,
    rho: ArrayLike | None = None,
    sigma: ArrayLike | None = None,
    sigma1: ArrayLike | None = None,
    sigma2: ArrayLike | None = None,
    tax: ArrayLike | None = None,
    tax1: ArrayLike | None = None,
    tax2: ArrayLike | None = None,
    threshold: ArrayLike | None = None,
    threshold1: ArrayLike | None = None,
    threshold2: ArrayLike | None = None,
    delta: ArrayLike | None = None,
    delta1: ArrayLike | None = None,
    delta2: ArrayLike | None = None,
    z: ArrayLike | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> xr.Dataset:
    """Reshape an allocation to every combination of ρ, σ and taxes, and measure it at every δ.

    `allocation` has two resources. Each of `rho`, `sigma1`, `sigma2`, `tax1`, `tax2`, `threshold1`,
    `threshold2`, `delta1` and `delta2` is a list, which becomes a dimension, or a number, which
    becomes a scalar coordinate. `sigma`, `tax`, `threshold` and `delta` move both resources
    together. Left out, ρ and σ are as observed, nothing is taxed, a tax is flat, and δ is 2.

    The result has `gini` over the parameters, `marginal_gini` over those and `resource`, and `ilf`
    over all but δ, and over `z1` and `z2`. `z` gives the shares on those two axes: by default 129
    from 0 to 1, dense near 0, and more beyond those ends where debts can take the shares there.

    An `executor` shares out the solves, one for each ρ, σ and tax; δ needs none. With `progress`, a
    sweep that takes over a second shows a bar.

    >>> from lorenz_widget import lognormal
    >>> sweep(lognormal(), rho=[0, 0.6], delta=[2, 4]).gini.round(2).values
    array([[0.52, 0.73],
           [0.59, 0.76]])
    """
    require_allocation(allocation)
    require_two("Sweeps", allocation.dimension)
    check_executor(executor)
    given = dict(locals())
    observed = observed_shape(allocation)
    shape_axes, delta_axes = _axes(given, observed), _axes(given, JUDGING)
    if {name.rstrip("12") for name in shape_axes} & {"tax", "threshold"} == {"threshold"}:
        warn("A threshold has no effect without a tax. Pass tax, tax1 or tax2 too.")
    shares = None if z is None else np.atleast_1d(_axis("z", z))
    shapes = _combinations(shape_axes, observed)
    # A σ that this allocation cannot take should fail now, not after the solves before it.
    sigmas = {pair(shape, "sigma") for shape in shapes}
    owed = ilf.largest_debts(allocation.reshaped(each) for each in sigmas).max()
    if shares is None:
        shares = ilf.share_axis(_ILF_STEPS, -owed, 1 + owed)

    measure = partial(_measured, allocation, _combinations(delta_axes, JUDGING), shares)
    solved = run_all(measure, [(shape,) for shape in shapes], "solve", executor, progress)
    ginis, marginal_ginis, grids = zip(*solved, strict=True)

    coords = {
        name: (name if axis.ndim else (), axis, {"long_name": _SYMBOLS[name]})
        for name, axis in (shape_axes | delta_axes).items()
    }
    for j, resource in enumerate(allocation.names, start=1):
        coords[f"z{j}"] = (f"z{j}", shares, {"long_name": f"share of {resource}"})
    result = xr.Dataset(coords={**coords, "resource": list(allocation.names)})
    for name, long_name, values, axes in (
        ("gini", "S-Gini", ginis, [*delta_axes]),
        ("marginal_gini", "S-Gini of each alone", marginal_ginis, [*delta_axes, "resource"]),
        ("ilf", "Inverse Lorenz Function", grids, ["z1", "z2"]),
    ):
        dims = [dim for dim in (*shape_axes, *axes) if dim in result.dims]
        array = np.reshape(values, [result.sizes[dim] for dim in dims])
        result[name] = (dims, array, {"long_name": long_name})
    return result.assign_attrs(format_version=FORMAT_VERSION)


def _measured(
    allocation: Allocation, deltas: list[Shape], shares: Floats, shape: Shape
) -> tuple[Floats, Floats, Floats]:
    m = LorenzMap(what_if(allocation, shape))
    pairs = [pair(values, "delta") for values in deltas]
    return (
        np.array([m.gini(delta) for delta in pairs]),
        np.array([m.marginal_gini(delta) for delta in pairs]),
        m.ilf(shares, shares).values,
    )


def _axes(given: dict[str, ArrayLike | None], defaults: Shape) -> dict[str, Floats]:
    """For the parameters in `defaults`. A stem that is given makes one axis for both resources."""
    axes = {}
    for name, default in defaults.items():
        own = PARAMETERS[name]
        both, alone = given[own.stem], given[name]
        if name != own.stem and both is not None and alone is not None:
            raise InputError(f"{own.stem} sets both resources. Pass it or {name}, not both.")
        key, value = (name, alone) if both is None else (own.stem, both)
        if value is not None or name not in NO_POLICY:
            high = own.high if own.reshapes else np.inf
            axes[key] = _axis(key, default if value is None else value, own.low, high)
    return axes


def _axis(name: str, value: ArrayLike, low: float = -np.inf, high: float = np.inf) -> Floats:
    axis = arguments.numbers(name, value, low=low, high=high, infinite=name.startswith("delta"))
    if axis.ndim > 1 or not axis.size or len(np.unique(axis)) < axis.size:
        raise InputError(
            f"{name} must be one number or a list of different numbers, not {value!r:.60}."
        )
    return axis


def _combinations(axes: dict[str, Floats], defaults: Shape) -> list[Shape]:
    points = product(*(np.atleast_1d(axis).tolist() for axis in axes.values()))
    return [
        {k: chosen.get(k, chosen.get(PARAMETERS[k].stem, defaults[k])) for k in defaults}
        for chosen in (dict(zip(axes, point, strict=True)) for point in points)
    ]
