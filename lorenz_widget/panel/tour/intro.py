"""The built-in tour. It uses nothing that a teacher's own cannot.

`tests/panel/test_tour.py` checks every number and every answer in it.
"""

from ..fields import Json
from ..stage.presets import CLASS, NAMES

_TEN = range(1, 11)


def _choice(text: str, explanation: str, *, correct: bool = False) -> Json:
    return {"text": text, "explanation": explanation, "correct": correct}


_TOWNS = "In Town A the same people lack both. In Town B wealth makes up for income."
_NO_ORDER = "H has more income and D more wealth, so no single queue is fair to both."
_MOVE = "The flat arm sinks, because the same boxes now hold less of the wealth."
_DEPENDENCE = "Each resource alone stays at 0.52, but the same people come to lack both."

INTRO: list[Json] = [
    {
        "title": "Start with one resource",
        "text": "Ten people queue by income. Add up their shares, poorest first, and you get the "
        "Lorenz curve. Equal incomes would follow the dashed line. The Gini measures the gap: 0 "
        "for equality, and near 1 if one person has everything.",
        "task": "Drag a person up or down, and watch the gap.",
        "plots": ["queue", "lorenz"],
        "controls": [],
        "people": CLASS,
        # Whatever the panel showed before, the tour starts from the same place.
        **{"preset": "", "names": NAMES, "labels": [], "pins": [], "share": None, "tool": None},
        **{"tax1": 0, "tax2": 0, "delta1": 2, "delta2": 2, "rank": (0.5, 0.5)},
    },
    {
        "title": "Two Ginis are not enough",
        "text": "Both towns have incomes of 1 to 10 and wealths of 1 to 10, so each resource "
        "alone has a Gini of 0.3 in both.",
        "question": "Taking income and wealth together, which town is more unequal?",
        "choices": [
            _choice("Town A", f"{_TOWNS} The Gini of both is 0.419 against 0.", correct=True),
            _choice("Town B", f"{_TOWNS} The Gini of both is 0.419 in A and 0 in B."),
            _choice("Neither", f"Separate Ginis cannot see it. {_TOWNS}"),
        ],
        "name": "Town A",
        "people": [(k, k) for k in _TEN],
        "pins": [{"name": "Town B", "people": [(k, 11 - k) for k in _TEN]}],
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
            _choice("It depends", f"{_NO_ORDER} We need room for two directions.", correct=True),
        ],
        "people": CLASS,
        "pins": [],
        "plots": ["points"],
        "controls": [],
    },
    {
        "title": "The queue opens into a square",
        "text": "Each of the ten gets a tenth of a square: their cell. More income puts a cell "
        "further right, and more wealth further up. A place in the square is a rank, as a place "
        "in the queue was. The poorest rank at the bottom left.",
        "task": "Drag a person, and watch their cell follow.",
        "plots": ["points", "cells"],
    },
    {
        "title": "Why these cells?",
        "text": "A queue gives the highest places to those who have most, and so does the square. "
        "Multiply each person's rank by what they have, and average: that is the fit. No other "
        "way to share out the square fits better.",
        "task": "Try to beat it. Click two cells to swap their people.",
        "tool": "swap",
    },
    {
        "title": "The Lorenz map, L(r)",
        "text": "Pick a corner r. The box below it holds some of the people, and they hold a "
        "share of all income and a share of all wealth. That pair of shares is L(r). Under "
        "equality, the three bars would be level.",
        "task": "Drag r. How far do the shares lag behind the people?",
        "tool": None,
        "plots": ["cells", "shares"],
        "controls": ["rank"],
    },
    {
        "title": "Turn the question round",
        "text": "Now pick two shares first: the point z. Yellow marks every corner r whose box "
        "holds no more than z. The less the poor have, the larger such boxes can be. The yellow "
        "area of the square is called the Inverse Lorenz Function.",
        "task": "Drag z. Then drag r out of the yellow, and watch L(r).",
        "plots": ["cells", "curves"],
        "alphas": [],
        "share": (0.2, 0.3),
    },
    {
        "title": "Trace an α-curve",
        "text": "Many points z give the same yellow area. Choose an area and call it α (alpha). "
        "Here α is 0.8, and z can only move where the area stays 0.8. All those points together "
        "are the α-curve.",
        "task": "Drag z to the top of its plot, and then to the far right.",
        "alphas": [0.8],
        "controls": [],
        "tool": "trail",
    },
    {
        "title": "Read the curve",
        "text": "The solid line is our α-curve, and the dashed one is equality's. As with the "
        "Lorenz curve, a wider gap means more inequality: the curve lies further down and left.",
        "question": "If only wealth becomes more unequal, which arm moves?",
        "choices": [
            _choice("The flat one", _MOVE, correct=True),
            _choice("The upright one", f"That one follows income. {_MOVE}"),
        ],
        "tool": None,
        "share": None,
        "plots": ["points", "curves"],
        "reveal": {"sigma2": 2.5, "pins": [{"name": "Before", "source": "class"}]},
    },
    {
        "title": "ρ: who has both",
        "text": "Now a whole society. ρ (rho) says whether high income goes with high wealth: "
        "always at 1, by chance at 0, and the reverse at −1.",
        "question": "As ρ rises, what does the Gini of both do?",
        "choices": [
            _choice("Rises", f"Here, from 0.30 to 0.62. {_DEPENDENCE}", correct=True),
            _choice("Stays", f"It rises from 0.30 to 0.62. {_DEPENDENCE}"),
            _choice("Falls", f"Here it rises, from 0.30 to 0.62. {_DEPENDENCE}"),
        ],
        "task": "Drag ρ from −1 to 1.",
        "source": "lognormal",
        **{"rho": 0, "sigma1": 1, "sigma2": 1, "pins": []},
        "controls": ["readout"],
        "reveal": {"controls": ["rho", "readout"]},
    },
    {
        "title": "σ: how far apart",
        "text": "σ (sigma) is the spread of one resource. At 0 everyone has the same amount of it. "
        "A larger σ stretches the cloud, and raises that resource's own Gini, which ρ never does. "
        "The curve moves towards smaller shares of that resource.",
        "task": "Drag σ₂, the spread of wealth.",
        "rho": 0.6,
        "controls": ["sigma", "readout"],
    },
    {
        "title": "δ: who counts",
        "text": "ρ and σ change the society. δ (delta) changes only the judge. The higher δ is, "
        "the more the poorest cells count, and the more unequal the same society is judged. At "
        "δ = 2 the index is the Gini; at any δ it is called the S-Gini.",
        "task": "Raise δ. Nobody's dot moves.",
        "plots": ["points", "weights"],
        "controls": ["delta", "readout"],
    },
    {
        "title": "The world",
        "text": "Each dot is a country, with income and length of life. From 1952 to 1977, the "
        "Gini of income alone rose from 0.621 to 0.636. Yet the Gini of both fell from 0.409 to "
        "0.379, because lives grew longer in poor countries.",
        "task": "Press ▶ to play the years. Point at a dot for its name.",
        "preset": "world",
        "group": "1952",
        "alphas": [0.8],
        "plots": ["points", "curves"],
        "controls": ["groups", "readout"],
    },
    {
        "title": "Your turn",
        "text": "A tax takes a fraction of one resource from everyone, and pays it back in equal "
        "parts. To cut inequality most, would you tax income or wealth? Does your answer change "
        "with ρ?",
        "task": "Try one tax at a time. Or bring your own numbers, from the top row.",
        "preset": "tax",
        "alphas": [0.8],
        "plots": ["gains", "curves"],
        "controls": ["data", "rho", "tax"],
    },
]
