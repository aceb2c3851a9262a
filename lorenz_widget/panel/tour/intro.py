"""The built-in tour. It uses nothing that a teacher's own cannot.

`tests/panel/test_tour.py` checks every number and every answer in it.
"""

from ...parameters import JUDGING, NO_POLICY
from ..datasets.built_in import CLASS, NAMES
from ..fields import Json

_TEN = range(1, 11)


def _choice(text: str, explanation: str, *, correct: bool = False) -> Json:
    return {"text": text, "explanation": explanation, "correct": correct}


_TOWNS = (
    "In West Town the same people lack both. In East Town everyone's two add up to the same. "
    "Their Ginis of both resources are 0.419 and 0. The next steps build that number."
)
_NO_ORDER = "H has more income and D more wealth, so no single queue is fair to both."
_ARM = "The flat arm sinks, because the same boxes now hold less of the wealth."
_DEPENDENCE = (
    "It rises, from 0.30 at ρ = −1 to 0.62 at ρ = 1. Each resource alone stays at 0.52, but the "
    "same people come to lack both."
)
_TAX = (
    "Wealth is the more unequal here. From 0.59, taxing it gives 0.48, and taxing income 0.52. "
    "The lines show who moves."
)

INTRO: list[Json] = [
    {
        "title": "Start with one resource",
        "text": "Ten people queue by income. Stack up their shares, poorest first, and you get "
        "the Lorenz curve. Equal incomes would follow the dashed line. The Gini is the grey gap's "
        "share of the triangle under that line: 0 for equality, near 1 if one person has "
        "everything.",
        "task": "Drag a person up or down, and watch the gap.",
        "plots": ["queue", "lorenz"],
        "controls": [],
        "people": CLASS,
        # Whatever the panel showed before, the tour starts from the same place.
        **{"preset": "", "names": NAMES, "labels": [], "pins": [], "share": None, "tool": None},
        **{**NO_POLICY, **JUDGING, "rank": (0.5, 0.5)},
    },
    {
        "title": "Two Ginis are not enough",
        "text": "In each town, income runs from 1 to 10, and so does wealth. All four Ginis are "
        "0.3.",
        "question": "Counting both resources, which town is more unequal?",
        "choices": [
            _choice("West", _TOWNS, correct=True),
            _choice("East", _TOWNS),
            _choice("Neither", _TOWNS),
        ],
        "name": "West Town",
        "people": [(k, k) for k in _TEN],
        "pins": [{"name": "East Town", "people": [(k, 11 - k) for k in _TEN]}],
        "plots": ["points", "pinned"],
        "reveal": {"controls": ["readout"]},
    },
    {
        "title": "Who goes first?",
        "text": "A Lorenz curve needs a queue from poorest to richest. Here are our ten people "
        "again, now with their wealth. A is plainly poorer than G, having less of both.",
        "question": "Who is poorer, D or H?",
        "choices": [
            _choice("D", _NO_ORDER),
            _choice("H", _NO_ORDER),
            _choice("It depends", _NO_ORDER, correct=True),
        ],
        "people": CLASS,
        "pins": [],
        "plots": ["points"],
        "controls": [],
    },
    {
        "title": "From a queue to a square",
        "text": "Two resources need two directions. Each of the ten gets a tenth of a square, "
        "called their cell. Income pulls a cell to the right, and wealth pulls it up, so the "
        "poorest end at the bottom left. A place in the square is called a rank.",
        "task": "Drag a person, and watch their cell follow.",
        "plots": ["points", "cells"],
    },
    {
        "title": "Why these cells?",
        "text": "High ranks should go to those who have most. So divide each resource by its "
        "average, and score each person: (income × how far right their cell is) + (wealth × how "
        "far up). The average score is the fit. These cells make it as large as possible.",
        "task": "Try to beat it: click two cells to swap them.",
        "tool": "swap",
    },
    {
        "title": "The Lorenz map, L(r)",
        "text": "A rank r is the corner of a box. The box's area is its share of the people; a "
        "cell cut in half counts as half a person. Those people hold a share of all income and a "
        "share of all wealth. That pair of shares is L(r).",
        "task": "Drag r, and watch the bars.",
        "tool": None,
        "plots": ["cells", "shares"],
        "controls": ["rank"],
    },
    {
        "title": "The Gini of both",
        "text": "Under equality the three bars would be level, wherever r is. Of all possible "
        "boxes, the average one holds 25% of the people, but only 15.4% of a resource. It falls "
        "short by 38.6% of its fair share. That is the Gini of both resources: 0.386.",
        "task": "Find where the gap is wide, and where it closes.",
        "controls": ["rank", "readout"],
        "rank": (0.8, 0.7),
    },
    {
        "title": "Turn the question round",
        "text": "To see all boxes at once, set a limit on each share: the point z. A corner turns "
        "yellow if its box stays within both limits. When the poor hold little, large boxes "
        "pass, so more yellow means more inequality. The yellow area is the Inverse Lorenz "
        "Function.",
        "task": "Drag z. Then drag r out of the yellow.",
        "plots": ["cells", "curves"],
        "controls": ["rank"],
        "rank": (0.5, 0.5),
        "alphas": [],
        "share": (0.2, 0.3),
    },
    {
        "title": "Trace an α-curve",
        "text": "Now keep the yellow area at α (alpha) = 0.8. Then 8 boxes in 10 stay within both "
        "limits. Many points z do this, and together they form the α-Lorenz curve, or α-curve. "
        "A larger α would need higher limits.",
        "task": "Drag z to the top, and then to the far right.",
        "alphas": [0.8],
        "controls": [],
        "tool": "trail",
    },
    {
        "title": "Read the curve",
        "text": "Only the income limit matters on the upright arm, and only the wealth limit on "
        "the flat one. Equality's curve, dashed, lies at 44%, because 8 boxes in 10 hold at most "
        "44% of the people. Further down and left is more unequal.",
        "question": "If only wealth becomes more unequal, which arm moves?",
        "choices": [_choice("The flat one", _ARM, correct=True), _choice("The upright one", _ARM)],
        "tool": None,
        "share": None,
        "plots": ["points", "curves"],
        "reveal": {"sigma2": 2.5, "pins": [{"name": "Before", "source": "class"}]},
    },
    {
        "title": "ρ: who has both",
        "text": "Now a whole society, on axes that grow tenfold at each line. ρ (rho) says "
        "whether high income goes with high wealth: always at 1, by chance at 0, and the reverse "
        "at −1.",
        "question": "As ρ rises, what does the Gini of both do here?",
        "choices": [
            _choice("Rises", _DEPENDENCE, correct=True),
            _choice("Stays", _DEPENDENCE),
            _choice("Falls", _DEPENDENCE),
        ],
        "task": "Drag ρ from −1 to 1.",
        "source": "lognormal",
        **{"rho": 0, "sigma1": 1, "sigma2": 1, "pins": []},
        "controls": ["readout"],
        "reveal": {"controls": ["rho", "readout"]},
    },
    {
        "title": "σ: how far apart",
        "text": "σ (sigma) is the spread of one resource. At 0 everyone has the same amount of "
        "it. Unlike ρ, it changes that resource's own Gini. A larger σ stretches the cloud, and "
        "pushes that resource's arm of the curve away from equality. Larger dots stand for more "
        "people.",
        "task": "Drag σ₂, the spread of wealth.",
        "controls": ["sigma", "readout"],
    },
    {
        "title": "δ: whose lack counts",
        "text": "ρ and σ change the society. δ (delta) changes only how we judge it. The poorest "
        "lie in most boxes, so the Gini already counts their cells most: darker here. That is δ = "
        "2. A higher δ heeds them even more, and gives a larger index, the S-Gini.",
        "task": "Raise δ₁. The number moves, but no dot does.",
        "plots": ["points", "weights"],
        "controls": ["delta", "readout"],
    },
    {
        "title": "The world",
        "text": "Any two resources will do. Each dot is a country, with its income (GDP per head) "
        "and years of life. From 1952 to 1977, the Gini of income alone rose from 0.621 to "
        "0.636. Yet the Gini of both fell from 0.409 to 0.379, because lives grew longer in poor "
        "countries.",
        "task": "Press ▶ to play the years.",
        "preset": "world",
        "group": "1952",
        "alphas": [0.8],
        "plots": ["points", "curves"],
        "controls": ["groups", "readout"],
    },
    {
        "title": "Your turn",
        "text": "A tax takes a fraction of one resource from everyone, and pays it back equally.",
        "question": "Which tax of 30% cuts the Gini of both more?",
        "choices": [_choice("On income", _TAX), _choice("On wealth", _TAX, correct=True)],
        "task": "Does ρ change the answer? Or press “Your numbers…”.",
        "preset": "tax",
        **{"tax1": 0, "tax2": 0, "alphas": [0.8]},
        "plots": ["gains", "curves"],
        "controls": ["data", "rho", "tax"],
        "reveal": {"tax2": 0.3},
    },
]
