"""What the researchers' notebooks claim, in the manner of `claims`."""

from pathlib import Path

import numpy as np
import shapely
from pytest import approx

import lorenz_widget as lw
from lorenz_widget import theory
from lorenz_widget.panel.datasets.points import PREVIEW_POINTS
from tests.notebooks.claims import MIDDLE, people, rising, turns_between


def data(n):
    income, wealth = n.m(MIDDLE)
    yield f"the {len(n.allocation)} households have a Gini of {n.m.gini():.3f}"
    yield (
        f"The {people(MIDDLE):.0%} ranked below (0.5, 0.5) hold {income:.1%} of the income and "
        f"{wealth:.1%} of the wealth"
    )
    assert "0.000" in n.caption.value
    n.panel.rho = 0
    assert f"{n.panel.gini - n.m.gini():+.3f}" in n.caption.value
    assert "<script" in Path("synthetic-handout.html").read_text(encoding="utf-8")
    yield f"about {PREVIEW_POINTS} points"

    regions = n.regions.gini.to_series()
    yield f"{regions.idxmax()}, at {regions.max():.3f}"
    assert n.rise.value > 5 * n.rise.standard_error
    yield f"The rise is {n.rise.value:.2f}, which is over 5 standard errors"
    n.play.value, n.panel.delta2 = -4, 3
    assert (n.second.rho, n.second.delta2) == (-0.4, 3)


def orders(n):
    ginis = {rho: m.gini() for rho, m in n.by_rho.items()}
    for m in n.by_rho.values():
        yield from (f"a Gini of {alone:.2f} throughout" for alone in m.marginal_gini())
    corners = [m.alpha_curves(0.9)[0.9].max(axis=1).min() for m in n.by_rho.values()]
    assert rising(corners[::-1])
    yield f"from {ginis[-0.99]:.2f} to {ginis[0.99]:.2f}"
    yield f"under independence it is {ginis[0]:.2f}"

    even, wealth, both = (m.alpha_curves(0.9)[0.9] for m in list(n.by_sigma.values())[::2])
    assert wealth[-1, 1] < even[-1, 1] - 0.05
    assert both[0, 0] < wealth[0, 0] - 0.05

    yield f"Ginis of {n.spread.marginal_gini()[0]:.2f} against {n.linked.marginal_gini()[0]:.2f}"
    yield f"round: {n.spread.gini():.2f} against {n.linked.gini():.2f}"
    for pair in ((n.spread, n.linked), (n.by_rho[0], n.by_rho[0.6])):
        verdict = lw.compare(*pair)
        assert (verdict.lorenz, verdict.weak) == ("crossing", "first_more_equal")
    before, after = n.by_rho[0]((0.5, 1)), n.by_rho[0.6]((0.5, 1))
    yield f"*rises* from {before[0]:.1%} to {after[0]:.1%}"
    yield f"falls from {before[1]:.0%} to {after[1]:.0%}"

    assert n.agreed.lorenz == n.agreed.weak == "first_more_equal"
    mirrored = lw.compare(n.wealth_spread, n.income_spread)
    assert mirrored.lorenz == mirrored.weak == "crossing"
    yield from (f"both countries {m.gini():.2f}" for m in (n.wealth_spread, n.income_spread))
    sigma = np.interp(n.linked.gini(), n.family.gini, n.family.sigma)
    yield f"reaches {n.linked.gini():.3f} at about σ = {sigma:.2f}"

    assert rising(n.judged["δ = 2"])
    flat, steep = n.judged["δ = 1"], n.judged["δ = 8"]
    assert flat[0] == approx(0, abs=1e-3)
    yield f"{flat[0.99]:.2f} at ρ = 0.99, and {flat[-0.99]:.2f} at ρ = -0.99"
    yield f"falls from {steep[0.6]:.2f} at ρ = 0.6 to {steep[0.99]:.2f} at ρ = 0.99"
    yield turns_between(n.spread, n.linked)
    yield f"Down, from {n.lopsided.gini():.2f} to {n.lopsided.gini((2, 6)):.2f}"
    alone = n.lopsided.marginal_gini((2, 6))
    yield f"rises from {n.lopsided.marginal_gini()[1]:.2f} to {alone[1]:.2f}"
    assert n.lopsided.gini((2, 6)) == approx(alone @ [0.75, 0.25], abs=1e-3)

    left = shapely.area(shapely.intersection(n.pair.cells, shapely.box(0, 0, 0.5, 1)))
    assert left / 0.5 == approx([0.75, 0.25])
    yield (
        f"holds {n.pair((0.5, 1))[0]:.1%} of income, where the poorer person has "
        f"{n.pair.marginal_lorenz(0.5)[0]:.0%}"
    )


def alternatives(n):
    yield f"always {people(MIDDLE):.0%} of the people"
    yield "hold {:.1%}, {:.1%} and {:.1%}".format(*(m(MIDDLE)[0] for m in n.maps.values()))
    sizes, held, _ = np.transpose([theory.taguchi_surface(a, (n.median, n.median)) for a in n.fine])
    assert sizes == approx(0.25 + np.arcsin([-0.6, 0, 0.6]) / (2 * np.pi), abs=3e-3)
    yield "are {:.0%}, {:.0%} and {:.0%} of the people".format(*sizes)
    assert rising(held)
    assert rising(-held / sizes)

    separate = n.maps["independent"].marginal_lorenz(n.p).prod(axis=1)
    assert n.products["independent"] == approx(separate, abs=5e-3)
    assert rising(n.reach.iloc[:, 0])
    assert rising(-n.reach.iloc[:, 1])
    assert lw.compare(n.maps["opposed"], n.maps["independent"]).lorenz == "first_more_equal"
    assert rising(-curve[50] for curve in n.mixtures.values())
    assert rising(-gap for gap in n.gaps.values())
    yield f"falls from {n.gaps[1]:.3f} to {n.gaps[0.001]:.3f}"

    one, other = (theory.banerjee_map(a, n.diagonal) for a in n.pairs)
    assert one == approx(other)
    yield "is {:.3f} for the first pair and {:.0f} for".format(
        *(abs(lw.LorenzMap(a).gini()) for a in n.pairs)
    )
    one, other = (theory.arnold_surface(a, n.diagonal) for a in n.moved)
    assert one == approx(other)
    yield "rises from {:.2f} to {:.2f}".format(*(lw.LorenzMap(a).gini() for a in n.moved))
    assert theory.is_monotone_regressive(n.before, n.transfer)
    assert lw.compare(n.before, n.after).lorenz == "first_more_equal"
    yield f"rises from {n.before.gini():.3f} to {n.after.gini():.3f}"
    yield "mean of {:.2f}, {:.2f} and {:.2f}".format(*n.three.marginal_gini())
    yield f"which is {n.three.gini():.3f}"
