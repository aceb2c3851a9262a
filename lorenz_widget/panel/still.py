"""The panel as a still image: its dots, cells and α-curves, and the S-Gini."""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import ArrayLike

from ..allocations.allocation import counted_rows, derived
from ..allocations.summary import part_means, summary_parts
from ..arrays import Floats
from ..drawing.plot import Axis, Note, Plot, Stroke
from ..drawing.still import INK, MUTED, Still, png
from ..errors import InputError, SolveError
from ..measures import LorenzMap, ilf
from ..measures.lorenz_map import solution_of
from ..parameters import pair
from .catalog import Catalog
from .datasets.points import PREVIEW_POINTS, paired, preview_points
from .fields import Json
from .scenes.scene import Scene

# Up to here the final result takes less time than the image does, and the panel needs it next.
_QUICK_ROWS = 2500
# As in js/src/views/theme.ts: low in both resources, high in the first, in the second, in both.
_CORNERS = ("#ced2db", "#3d9bf0", "#f7982b", "#4a2478")
_PINS = ("#00784c", "#d848cc", "#a08800", "#603084", "#90000c", "#006cfc")
_SHADES = 6
# As in js/src/views/plots/curves.ts: the Gini of one resource above which shares take a √ scale.
_CROWDED = 0.7
_PEOPLE = Axis("people, poorest first", percent=True)


def still_of(state: Json, catalog: Catalog, min_rows: int = 1) -> Still:
    """Never waits for a long solve: large data are drawn from as few points as a page holds."""
    scene = Scene.of_state(state)
    names, label = scene.names or (), catalog[scene.dataset].label
    few = _preview(scene, catalog, min_rows)
    deltas = pair(state, "delta")[: len(names)]
    pins = [pin for pin in state["_pins"] if len(pin["names"]) == len(names)]

    shown, caption = [], []
    now: Json = {"name": label if scene.group is None else f"{label}, {scene.group}"}
    for entry in (now, *pins):
        color = INK if entry is now else _PINS[entry["slot"]]
        own = scene if entry is now else Scene.from_json(entry)
        pools = min_rows > 1 and catalog[own.dataset].has_own_rows
        if len(catalog.observed(own)) <= _QUICK_ROWS and not pools:
            solved = catalog.lorenz_map(own)
            index = f"{round(solved.gini(deltas), 3) + 0:.3f}"
        else:
            solved = few if entry is now else _preview(own, catalog, min_rows)
            index = f"≈ {round(solved.gini(deltas), 2) + 0:.2f} (preview)"
        shown.append((solved, color))
        reading = f": S-Gini {index}" if "readout" in state["controls"] else ""
        caption.append((entry["name"] + reading, color))
    caption.append((f"A still image, at {scene.in_words(deltas)}".replace("-", "−"), MUTED))

    # Of each cell, which equal rows share.
    points, weights = part_means(few.cell_of_row, *counted_rows(few.allocation))
    crowded = any(_is_crowded(each, catalog) for each in (scene, *map(Scene.from_json, pins)))
    plots = {
        "points": lambda: _dots(points, weights, _colors(points, weights), names),
        "cells": lambda: _cells(few, _colors(points, weights), names),
        "curves": lambda: _curves(shown, state["alphas"], names, crowded),
    }
    if len(names) == 1:
        plots = {
            "points": lambda: _queue(points[:, 0], weights, *names),
            "curves": lambda: _lorenz(shown, *names),
        }
    wanted = [name for name in state["plots"] if name in plots] or plots
    return png([plots[name]() for name in wanted], caption)


def page_image(state: Json, catalog: Catalog, min_rows: int = 1) -> str:
    """The still image as HTML, with no points but those that an exported page holds."""
    scene = Scene.of_state(state)
    try:
        large = len(catalog.observed(scene)) > PREVIEW_POINTS or min_rows > 1
        if large and catalog[scene.dataset].kind == "data" and not catalog.is_observed(scene):
            state = state | {"plots": ["curves"]}
        return still_of(state, catalog, min_rows).html
    except (InputError, SolveError):
        return ""


def _preview(scene: Scene, catalog: Catalog, min_rows: int) -> LorenzMap:
    dataset, allocation = catalog[scene.dataset], catalog.allocation(scene)
    held = dataset.kind == "data" and dataset.population(scene.group).points
    if pools := min_rows > 1 and dataset.has_own_rows:
        held = preview_points(paired(allocation), min_rows)
    if held and (pools or catalog.is_observed(scene)):
        points = np.c_[held["x1"], held["x2"]][:, : allocation.dimension] * allocation.means
        mass = np.array(held["weight"])
    else:
        values, weights = counted_rows(allocation)
        points, mass = part_means(summary_parts(values, weights, PREVIEW_POINTS), values, weights)
    return LorenzMap(derived(points, mass, allocation.names))


def _colors(points: Floats, weights: Floats) -> list[str]:
    """By a point's standing in each resource alone, in few shades so that the file is small."""
    below = (np.sign(points[:, None] - points) + 1) / 2
    standing = np.einsum("ikj,k->ji", below, weights)
    s, t = np.minimum(np.floor(standing * _SHADES), _SHADES - 1) / (_SHADES - 1)
    corners = [list(bytes.fromhex(color[1:])) for color in _CORNERS]
    mixed = np.c_[(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t] @ corners
    return [f"#{bytes(color).hex()}" for color in mixed.round().astype(np.uint8)]


def _dots(points: Floats, weights: Floats, colors: list[str], names: Sequence[str]) -> Plot:
    (x, along), (y, up) = (_holdings_axis(points[:, j], weights, names[j]) for j in range(2))
    radii = np.clip(55 * np.sqrt(weights), 1.3, 7)
    dots = [
        Stroke([along[i], up[i]], colors[i], width=0, dots=True, radius=radii[i])
        for i in np.argsort(-weights)
    ]
    return Plot("Who has what", x, y, dots)


def _queue(values: Floats, weights: Floats, name: str) -> Plot:
    """As in the panel, the axis is plain, and the tallest hundredth may leave it."""
    low, high = np.quantile(values, [0.01, 0.99], weights=weights, method="inverted_cdf")
    axis, order = _plain_axis(name, low, high if high > 0 else values.max()), np.argsort(values)
    ends = np.append(0, np.cumsum(weights[order]))
    outline = np.c_[np.repeat(ends, 2), np.pad(np.repeat(values[order].clip(*axis.span), 2), 1)]
    return Plot("The queue", _PEOPLE, axis, [Stroke(outline, INK, width=0, fill=_CORNERS[1])])


def _lorenz(shown: list[tuple[LorenzMap, str]], name: str) -> Plot:
    people = np.linspace(0, 1, 201)
    curves = [(np.c_[people, one.marginal_lorenz(people)], color) for one, color in shown[::-1]]
    strokes = [Stroke([(0, 0), (1, 1)], MUTED, pattern="dashed", width=1)]
    strokes += [Stroke(curve, color, width=2) for curve, color in curves]
    span = min(curve.min() for curve, _ in curves), 1
    return Plot(
        "The Lorenz curve", _PEOPLE, Axis(f"their share of {name}", span, percent=True), strokes
    )


def _holdings_axis(values: Floats, weights: Floats, name: str) -> tuple[Axis, Floats]:
    """Linear, or for skewed values logarithmic away from zero. Also gives the values' places."""
    sizes = np.abs(values)
    modest, median = np.quantile(
        sizes[sizes > 0], [0.1, 0.5], weights=weights[sizes > 0], method="inverted_cdf"
    )
    if sizes.max() < 8 * median:
        return _plain_axis(name, values.min(), values.max()), values
    first, last = int(np.floor(np.log10(modest))), int(np.ceil(np.log10(sizes.max())))
    decades = 10.0 ** np.arange(last, first - 1, -1 - (last - first) // 5)
    knee = decades[-1] / 5
    places = np.arcsinh(values / knee)
    span = min(places.min(), 0) - 0.3, places.max() + 0.4
    ticks = {np.arcsinh(at / knee): _amount(at) for at in (0, *decades, *-decades)}
    return Axis(name, span, {at: ticks[at] for at in ticks if span[0] <= at <= span[1]}), places


def _plain_axis(name: str, low: float, high: float) -> Axis:
    span = min(1.08 * low, 0), 1.08 * high
    return Axis(name, span, {at: _amount(at) for at in Axis(name, span).round_ticks()[0]})


def _amount(value: float) -> str:
    power = int(np.clip(np.log10(abs(value) or 1) // 3, 0, 4))
    return f"{value / 1000**power:.3g}{' kMBT'[power]}".strip().replace("-", "−")


def _cells(solved: LorenzMap, colors: list[str], names: Sequence[str]) -> Plot:
    cells = [
        Stroke(shapely.get_coordinates(cell), "#ffffff", width=0.3, fill=color)
        for cell, color in zip(solved.cells, colors, strict=True)
    ]
    x, y = (Axis(f"rank in {name}") for name in names)
    return Plot("Ranks and cells", x, y, cells)


def _curves(
    shown: list[tuple[LorenzMap, str]], alphas: Sequence[float], names: Sequence[str], root: bool
) -> Plot:
    """As `js/src/views/plots/curves.ts` draws them. With `root`, shares are on a √ scale."""
    (own, _), *pins = ((_coarse_curves(solved, alphas), color) for solved, color in shown)
    drawn = np.vstack(
        [[0, 0], [1, 1], *own.values(), *(c for pin, _ in pins for c in pin.values())]
    )
    low, high = drawn.min(axis=0), drawn.max(axis=0)

    def placed(shares: ArrayLike) -> Floats:
        return np.sign(shares) * np.abs(shares) ** (0.5 if root else 1)

    def extended(curve: Floats) -> Floats:
        return placed(np.vstack([(curve[0, 0], high[1]), curve, (high[0], curve[-1, 1])]))

    strokes: list[Stroke] = []
    notes: list[Note] = []
    labels: list[Note] = []
    for alpha in sorted(own):
        is_bold, curve = alpha == alphas[len(alphas) // 2], extended(own[alpha])
        equal = extended(np.full((1, 2), ilf.equality_corner(alpha)))
        # The last pin is the one that is compared, at every level.
        others = [(extended(pin[alpha]), color) for pin, color in pins[0 if is_bold else -1 :]]
        width, fade = (2.5, "") if is_bold else (1.2, "80")
        if is_bold:
            edge, color = others[-1] if others else (equal, INK)
            strokes.insert(0, Stroke(np.r_[curve, edge[::-1]], INK, width=0, fill=f"{color}20"))
        if not pins or len(alphas) == 1:
            strokes.append(Stroke(equal, INK + fade, pattern="dashed", width=1))
            labels.append(Note(equal[2, 0] - 0.16, equal[2, 1], f"equality, {alpha:g}"))
        strokes += [Stroke(line, c + fade, width=width) for line, c in (*others, (curve, INK))]
        after = notes[-1].x + 0.13 if notes else -np.inf
        notes.append(Note(max(curve[0, 0], after), curve[0, 1], f"{alpha:g}"))
    ticks = {placed(at): f"{at:.0%}" for at in (0, 0.01, 0.1, 0.25, 0.5, 1)} if root else None
    x, y = (
        Axis(f"share of {name}{' (√ scale)' * root}", (*placed([low[j], high[j]]),), ticks, True)
        for j, name in enumerate(names)
    )
    return Plot("α-Lorenz curves", x, y, strokes, notes + labels)


def _is_crowded(scene: Scene, catalog: Catalog) -> bool:
    """Whether curves would run along a plain axis. It is judged on the data as observed."""
    held = catalog[scene.dataset].kind == "data" and catalog[scene.dataset].population(scene.group)
    if not (held and (points := held.points)):
        return False
    alone = (derived(np.c_[points[x]], np.array(points["weight"]), (x,)) for x in ("x1", "x2"))
    return any(LorenzMap(each).gini() > _CROWDED for each in alone)


def _coarse_curves(solved: LorenzMap, levels: Sequence[float]) -> dict[float, Floats]:
    """Right to a pixel, in a fraction of the time that `alpha_curves` takes."""
    shares = solution_of(solved).share_grid([ilf.midpoints(200)] * 2)
    z1, z2 = (ilf.share_axis(64, own.min(), own.max()) for own in shares.T)
    grid = ilf.cumulative(shares, [z1, z2])
    return {alpha: ilf.level_curve(z1, z2, grid, alpha) for alpha in levels}
