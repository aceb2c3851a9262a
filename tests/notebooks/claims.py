"""What the students' lessons and the teachers' page claim, worked out again.

Each function gets the lesson's variables, and moves its panels as the text tells the reader to. It
asserts what is claimed in words, and yields every phrase that quotes a result, for the test to find
in the text.
"""

from statistics import NormalDist

import numpy as np
from pytest import approx

import lorenz_widget as lw
from lorenz_widget import surveys

MIDDLE = (0.5, 0.5)
EQUALITY = lw.LorenzMap(lw.Allocation([[1, 1]]))


def people(rank):
    return EQUALITY(rank)[0]


def rising(values):
    return bool((np.diff(list(values)) > 0).all())


def turns_between(first, second):
    """The whole δ on either side of the one place where two S-Ginis change order."""
    [turn] = np.flatnonzero(np.diff([first.gini(d) < second.gini(d) for d in range(2, 11)]))
    return f"turns between δ = {turn + 2} and δ = {turn + 3}"


def moved(panel, **settings):
    for name, value in settings.items():
        setattr(panel, name, value)
    return panel.lorenz_map


def in_year(panel, year):
    panel.select_group(year)
    return panel.lorenz_map


def arms(m):
    """The share of income at the α-curve's upright arm, and of wealth at its flat arm."""
    curve = m.alpha_curves(0.8)[0.8]
    return np.array([curve[0, 0], curve[-1, 1]])


def right_choice(panel):
    return next(choice["text"] for choice in panel.tour[0]["choices"] if choice.get("correct"))


def taxed(panel, rho):
    """The Gini with no tax, with 30% on income, and with 30% on wealth."""
    return [moved(panel, rho=rho, tax1=a, tax2=b).gini() for a, b in [(0, 0), (0.3, 0), (0, 0.3)]]


def start(n):
    [panel] = n.panels
    assert panel.settings() == lw.LorenzPanel().settings()
    return []


def ranks(n):
    alder, birch, ten, again, raised, equal, in_cents = (panel.lorenz_map for panel in n.panels)
    share = alder.marginal_lorenz(0.4)[0]
    yield f"are {2 / len(n.alder):.0%} of the people, and have {share:.0%} of the income"
    yield "it is 0 when all are equal, and near 1 when"
    alone = alder.marginal_gini()[0]
    yield f"Alder's is {alone:.2f}"
    yield f"falls, from {alone:.2f} to {raised.marginal_gini()[0]:.2f}"
    assert [*alder.marginal_gini(), *birch.marginal_gini()] == approx([alone] * 4)
    yield f"a Gini of {alone:.2f} in both"
    yield f"{n.villages.pinned['Alder'].gini():.2f} in Alder and {birch.gini():.2f} in Birch"
    words = "{:.0%} of the people, with {:.0%} of the income {} {:.0%} of the wealth"
    for rank, link in [(n.panels[2].rank, "and"), ((1, 0.5), "but only")]:
        yield words.format(people(rank), ten(rank)[0], link, ten(rank)[1])
    assert (arms(alder) < arms(again)).all()
    yield from (f"holds {share:.0%} of each" for share in equal((0.5, 0.8)))
    assert in_cents.gini() == approx(birch.gini())


def dependence(n):
    dial, society, tax, halved, on_wealth = n.panels
    yield "At 1, the highest earners are also"
    yield "At -1, the highest earners own the least"
    low, high = (moved(dial, rho=rho) for rho in (-1, 1))
    yield f"from {low.gini():.2f} at ρ = -1 to {high.gini():.2f} at ρ = 1"
    yield from (f"stays at {g:.2f}" for g in [*low.marginal_gini(), *high.marginal_gini()])

    before, after = society.pinned["Before"], moved(society, sigma2=2)
    yield "drag σ₂ to 2"
    upright, flat = arms(before) - arms(after)
    assert flat > 2 * abs(upright)
    yield f"rises from {before.marginal_gini()[1]:.2f} to {after.marginal_gini()[1]:.2f}"
    assert after.marginal_gini()[0] == approx(before.marginal_gini()[0])

    assert tax.sigma2 > tax.sigma1
    none, income, wealth = taxed(tax, tax.rho)
    yield "one resource at 30%"
    yield "each tax at 0.3,"
    yield f"is {none:.3f}. Taxing income brings it to {income:.3f}"
    yield f"taxing wealth to {wealth:.3f}"
    yield "down to -0.9"
    untaxed, opposed = moved(tax, rho=-0.9, tax2=0), moved(tax, tax1=0.3)
    yield f"by {untaxed.gini() - opposed.gini():.3f}, where before it cut {none - income:.3f}"
    yield f"falls by {1 - opposed.marginal_gini()[0] / untaxed.marginal_gini()[0]:.0%} at any ρ"
    yield f"taxed at {halved.tax1:.0%}"
    yield f"halved, from {none:.3f} to {halved.gini:.3f}"
    yield f"here {NormalDist().cdf(on_wealth.sigma2 / 2):.0%} of the people"


def aversion(n):
    *queues, towns, question, averse, plain = n.panels
    yield "by {1:.3f} to {0:.3f}".format(*(town.lorenz_map.marginal_gini()[0] for town in queues))
    poor, rich = towns.pinned["One poor"], towns.lorenz_map
    yield f"by {rich.gini():.3f} to {poor.gini():.3f}"
    yield f"At δ = {towns.delta1:g}, the S-Gini is just the Gini"
    yield turns_between(poor, rich)
    yield f"δ = 6, the town with one poor person scores {poor.gini(6):.3f}"
    yield f"the other only {rich.gini(6):.3f}"

    assert (question.rho, right_choice(question)) == (0.6, "It rises, then falls")
    ginis = [moved(question, rho=rho).gini() for rho in (0.6, 0.8, 1)]
    assert ginis[2] < ginis[0] < ginis[1]
    yield "**The Gini need not rise with ρ.**"
    yield "{:.3f} at ρ = 0.6, and {:.3f} at ρ = 0.8, but only {:.3f} at ρ = 1".format(*ginis)

    yield f"an S-Gini of {averse.gini:.2f}, and another has only {plain.gini:.2f}"
    yield f"at δ = {averse.delta1:g} and at δ = {plain.delta1:g}"
    yield f"from {averse.gini:.2f} at ρ = 0.6 to {moved(averse, rho=1).gini(8):.2f} at ρ = 1"


def united_states(n):
    yield f"has {people(MIDDLE):.0%} of households below it"
    yield f"(0.95, 0.95) has {people((0.95, 0.95)):.2%}"
    sample = lw.Allocation(np.arange(1, 300))
    level = surveys.estimate_gini(sample, resampling=surveys.Linearization()).level
    yield f"a *{level:.0%} interval*"
    yield f"about {20 * level:.0f} times in 20"
    first, *_, last = n.by_year.year.values
    yield f"from {first} to {last}, in the dollars of {last}"
    assert {"2010", "2013"} <= set(n.panel._presets["us"]["caption"].split())
    yield "for 2010 and 2013"

    observed = n.panel.lorenz_map
    upright, flat = arms(observed)
    income, assets = observed.marginal_gini()
    assert flat < upright
    yield f"by {assets:.3f} to {income:.3f}"
    yield f"The Gini of both is {observed.gini():.3f}"
    assert observed.gini() > (income + assets) / 2
    yield "drag ρ to 0"
    assert moved(n.panel, rho=0).gini() == approx((income + assets) / 2, abs=0.01)

    parts = lw.decompose(n.rise.pinned["1992"], n.rise.lorenz_map)
    words = "rose by {:.3f}, of which incomes account for {:.3f}, assets for {:.3f} and dependence"
    yield (words + " for {:.3f}").format(parts.sum(), *parts)
    income, assets, dependence = lw.decompose(n.fall.pinned["2007"], n.fall.lorenz_map)
    assert income + assets + dependence < 0
    yield f"lowered the Gini of both by {-income:.3f}, and dependence by only {-dependence:.3f}"
    yield f"assets raised it by {assets:.3f}"
    if n.years:
        assert n.unweighted.means[1] > 1.5 * n.weighted.means[1]


def the_world(n):
    _, question, world = n.panels
    maps = {year: in_year(world, year) for year in range(1952, 2008, 5)}
    both = {year: m.gini() for year, m in maps.items()}
    income, life = ({year: m.marginal_gini()[j] for year, m in maps.items()} for j in (0, 1))
    yield f"cover {len(maps[1952].allocation)} countries"
    yield f"by {income[1952]:.3f} to {life[1952]:.3f}"
    incomes = maps[1952].allocation.values[:, 0]
    assert incomes.max() > 100 * incomes.min()
    for verb, ginis in [("rose", income), ("fell", both), ("dropped", life)]:
        yield f"{verb} from {ginis[1952]:.3f} to {ginis[1977]:.3f}"
    assert right_choice(question) == "It fell"
    assert lw.compare(maps[1952], maps[2007]).lorenz == "crossing"
    assert both[1962] > both[1957]
    yield "rose a little between 1957 and 1962"
    assert np.ptp([both[1982], both[1987], both[1992]]) < 0.001
    yield "hardly moved between 1982 and 1992"
    yield f"down to {both[2007]:.3f}"
    yield f"the Gini of income alone had fallen too, to {income[2007]:.3f}"


def your_numbers(n):
    panel, offset = n.panels
    yield f"The Gini of both is {panel.gini:.3f}"
    gifts = [np.add(n.hours, np.outer(one, (0, 2))).tolist() for one in np.eye(len(n.hours))]
    ginis = [moved(panel, people=hours).gini() for hours in gifts]
    yield f"Choose {'ABCDE'[np.argmin(ginis)]}, who"
    yield f"falls to {min(ginis):.3f}. Giving the same hours to E raises it to {ginis[-1]:.3f}"
    assert offset.gini == approx(0, abs=1e-9)
    yield from (
        f"of 0, though each resource alone has {g:.3f}" for g in offset.lorenz_map.marginal_gini()
    )


def worked_answers():
    five = lw.LorenzMap(lw.Allocation([10, 20, 30, 40, 100]))
    yield f"earn 10, 20, 30, 40 and 100. What is their Gini?** It is {five.gini():.2f}"
    shares = five.marginal_lorenz(np.linspace(0, 1, 6)).ravel()
    yield f"add up to {np.trapezoid(shares, dx=0.2):.2f}"

    panel = lw.LorenzPanel(preset="class")
    yield f"below r = {MIDDLE}"
    yield "holds {:.0%} of the income and {:.0%} of the".format(*panel.lorenz_map(MIDDLE))
    yield f"would hold {people(MIDDLE):.0%} of each"

    panel = lw.LorenzPanel(rho=0)
    society = panel.lorenz_map
    yield f"index goes from {society.gini():.2f} to {society.gini(6):.2f}"
    assert society.gini((10, 2)) < society.gini((6, 2))
    low, peak, high = (moved(panel, rho=rho).gini() for rho in (-1, 0.95, 1))
    yield "ρ goes from -1 to 1"
    yield f"from {low:.2f} to {high:.2f}"
    assert peak > high

    panel.show_preset("world")
    early, late = (in_year(panel, year) for year in (1952, 1977))
    yield "between 1952 and 1977"
    yield f"rose from {early.marginal_gini()[0]:.3f} to {late.marginal_gini()[0]:.3f}"
    yield f"fell from {early.gini():.3f} to {late.gini():.3f}"

    tax = lw.LorenzPanel(preset="tax")
    yield "of 30% cuts inequality more, at ρ = 0.9 and at ρ = -0.9"
    assert all(rising(reversed(list(taxed(tax, rho)))) for rho in (0.9, -0.9))

    yield from ("Gini of both is 0.", "give 0 too")
    for middle in (2, 2.11521):
        three = [(1, 3), (middle, middle), (3, 1)]
        assert lw.LorenzMap(lw.Allocation(three)).gini() == approx(0, abs=1e-6)
        yield "{}, {} and {}".format(*three)
    three = [(10, 30), (21, 21), (30, 10)]
    yield "{:.3f} for {}, {} and {}".format(lw.LorenzMap(lw.Allocation(three)).gini(), *three)
