"""Indices and ILFs over a grid of correlations, dispersions and aversions."""

from __future__ import annotations

from concurrent.futures import Executor
from functools import partial
from itertools import product

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .. import arguments
from ..allocations import Allocation
from ..allocations.allocation import counted_rows
from ..arrays import Floats
from ..errors import InputError
from ..jobs import check_executor, run_all
from . import ilf
from .checks import require_allocation, require_two
from .lorenz_map import LorenzMap

FORMAT_VERSION = 1
_ILF_STEPS = 128
_SYMBOLS = {"rho": "ρ", "sigma": "σ", "delta": "δ", "1": "₁", "2": "₂", "": ""}


def sweep(
    allocation: Allocation,
    *,
    rho: ArrayLike | None = None,
    sigma: ArrayLike | None = None,
    sigma1: ArrayLike | None = None,
    sigma2: ArrayLike | None = None,
    delta: ArrayLike | None = None,
    delta1: ArrayLike | None = None,
    delta2: ArrayLike | None = None,
    z: ArrayLike | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> xr.Dataset:
    """Reshape an allocation to every combination of ρ and σ, and measure it at every δ.

    Parameters
    ----------
    allocation : Allocation
        Of two resources.
    rho, sigma, sigma1, sigma2, delta, delta1, delta2 : number or list, optional
        A list becomes a dimension, and a number a scalar coordinate. `sigma` and `delta` move
        both resources together. Left out, ρ and σ keep their observed values and δ is 2.
    z : list, optional
        The shares on both axes of the ILF. By default 129 from 0 to 1, dense near 0, and more
        beyond those ends where debts can take the shares there.
    executor : concurrent.futures.Executor, optional
        Shares out the solves, one for each ρ and σ. δ needs none.
    progress : bool
        Show a bar if the sweep takes over a second.

    Returns
    -------
    xarray.Dataset
        `gini` over ρ, σ and δ; `marginal_gini` over those and `resource`; `ilf` over ρ, σ, `z1`
        and `z2`.

    Examples
    --------
    >>> from lorenz_widget import lognormal
    >>> sweep(lognormal(), rho=[0, 0.6], delta=[2, 4]).gini.round(2).values
    array([[0.52, 0.73],
           [0.59, 0.76]])
    """
    require_allocation(allocation)
    require_two("Sweeps", allocation.dimension)
    check_executor(executor)
    shape_axes = {"rho": _axis("rho", allocation.rho if rho is None else rho, -1, 1)}
    shape_axes |= _paired_axes("sigma", sigma, (sigma1, sigma2), allocation.sigma, low=0)
    delta_axes = _paired_axes("delta", delta, (delta1, delta2), (2, 2), low=1)
    shares = None if z is None else np.atleast_1d(_axis("z", z))
    shapes = _combinations(shape_axes)
    # A σ that this allocation cannot take should fail now, not after the solves before it.
    sigmas = np.unique(shapes[:, 1:], axis=0)
    owed = max(_largest_debt(allocation.reshaped(np.resize(pair, 2))) for pair in sigmas)
    if shares is None:
        shares = ilf.share_axis(_ILF_STEPS, -owed, 1 + owed)

    measure = partial(_measured, allocation, _combinations(delta_axes), shares)
    solved = run_all(measure, [(shape,) for shape in shapes], "solve", executor, progress)
    ginis, marginal_ginis, grids = zip(*solved, strict=True)

    coords = {
        name: (name if axis.ndim else (), axis, {"long_name": _symbol(name)})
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


def _largest_debt(allocation: Allocation) -> float:
    """The most that is owed of any resource, as a share: no map strays further from [0, 1]."""
    parts = map(counted_rows, allocation.implicates)
    return max(float((w @ np.maximum(-x, 0) / (w @ x)).max()) for x, w in parts)


def _measured(
    allocation: Allocation, deltas: Floats, shares: Floats, shape: Floats
) -> tuple[Floats, Floats, Floats]:
    m = LorenzMap(allocation.reshaped(np.resize(shape[1:], 2), shape[0]))
    pairs = [np.resize(delta, 2) for delta in deltas]
    return (
        np.array([m.gini(pair) for pair in pairs]),
        np.array([m.marginal_gini(pair) for pair in pairs]),
        m.ilf(shares, shares).values,
    )


def _paired_axes(
    name: str,
    both: ArrayLike | None,
    each: tuple[ArrayLike | None, ArrayLike | None],
    defaults: tuple[float, ...],
    low: float,
) -> dict[str, Floats]:
    if both is None:
        return {
            f"{name}{j + 1}": _axis(f"{name}{j + 1}", defaults[j] if given is None else given, low)
            for j, given in enumerate(each)
        }
    if any(given is not None for given in each):
        raise InputError(f"{name} sets both resources. Pass it, or {name}1 and {name}2, not both.")
    return {name: _axis(name, both, low)}


def _axis(name: str, value: ArrayLike, low: float = -np.inf, high: float = np.inf) -> Floats:
    axis = arguments.numbers(name, value, low=low, high=high, infinite=name.startswith("delta"))
    if axis.ndim > 1 or not axis.size or len(np.unique(axis)) < axis.size:
        raise InputError(
            f"{name} must be one number or a list of different numbers, not {value!r:.60}."
        )
    return axis


def _combinations(axes: dict[str, Floats]) -> Floats:
    return np.array(list(product(*map(np.atleast_1d, axes.values()))))


def _symbol(name: str) -> str:
    stem = name.rstrip("12")
    return _SYMBOLS[stem] + _SYMBOLS[name.removeprefix(stem)]
