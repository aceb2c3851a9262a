"""Ready-made scenes for a lecture."""

from math import sqrt

from ..datasets.built_in import CLASS
from ..fields import Json
from ..traits import DEFAULT_CONTROLS, DEFAULT_PLOTS

ALPHAS = (0.6, 0.8, 0.95)
START: Json = {
    "people": CLASS,
    "alphas": ALPHAS,
    "plots": DEFAULT_PLOTS,
    "controls": DEFAULT_CONTROLS,
}


def _lognormal(rho: float, variance1: float = 1, variance2: float = 1) -> Json:
    return {"source": "lognormal", "rho": rho, "sigma1": sqrt(variance1), "sigma2": sqrt(variance2)}


def _named(rho: float, variance1: float = 1, variance2: float = 1) -> Json:
    name = f"σ² = ({variance1:g}, {variance2:g}), ρ = {rho:g}"
    return {"name": name.replace("-", "−"), **_lognormal(rho, variance1, variance2)}


def _preset(label: str, caption: str, settings: Json, **further: object) -> Json:
    return {"label": label, "caption": caption, "settings": settings | further}


# `changes.applied` says what the settings mean.
PRESETS: dict[str, Json] = {
    "equality": _preset(
        "Equality",
        "Everyone has the same: one cell, an S-Gini of 0, and curves on the dashed ones.",
        _lognormal(0, 0, 0),
    ),
    "independence": _preset(
        "Independence",
        "Income says nothing about wealth: the Gini is the mean of the two separate Ginis.",
        _lognormal(0),
    ),
    "comonotone": _preset(
        "Comonotone",
        "The same people lead in both: the cells are diagonal strips, and the curves square.",
        _lognormal(1),
    ),
    "countermonotone": _preset(
        "Countermonotone",
        "Whoever leads in one resource trails in the other, which offsets some inequality.",
        _lognormal(-1),
    ),
    "paper-dependence": _preset(
        "Paper: dependence",
        "The same marginals at seven correlations: as ρ rises, the curve moves south-west.",
        _lognormal(0.99),
        pins=[
            {"name": f"ρ = {rho:g}".replace("-", "−"), **_lognormal(rho)}
            for rho in (-0.99, -0.6, -0.3, 0, 0.3, 0.6)
        ],
        alphas=[0.9],
    ),
    "paper-dispersion": _preset(
        "Paper: dispersion",
        "Inequality grows with σ and with ρ; a curve leans to the axis where shares are smaller.",
        _lognormal(0.8, 2, 2),
        pins=[_named(0.2), _named(0.8), _named(0.2, 1, 2), _named(0.8, 1, 2), _named(0.2, 2, 2)],
        alphas=[0.9],
    ),
    "paper-trade-off": _preset(
        "Paper: trade-off",
        "Less dispersed but strongly dependent resources are the more unequal, in the weak order.",
        _lognormal(0.9),
        pins=[_named(0, 1.2, 1.2)],
        alphas=list(ALPHAS),
    ),
    "tax": _preset(
        "Tax it",
        "Each tax is paid back in equal parts. Which tax cuts inequality most, and when?",
        _lognormal(0.6),
        sigma1=0.7,
        sigma2=1.4,
        tax1=0.3,
        plots=["gains", "cells", "curves"],
        alphas=[0.8],
        controls=["tax", *(c for c in DEFAULT_CONTROLS if c not in ("alpha", "rank"))],
    )
    # Its caption is a question, which stays true of any data wherever the sliders go.
    | {"anyData": True},
    "class": _preset(
        "A class of ten",
        "Every person counts alike. Drag one to change what they have.",
        {"source": "class"},
    ),
    "world": _preset(
        "The world",
        "Between 142 countries only, weighted by population. Data: Gapminder, CC BY.",
        {"source": "world", "group": "1952"},
    ),
    "us": _preset(
        "The United States",
        "Classes of households, in 2022 dollars, from the Federal Reserve Board's Survey of "
        "Consumer Finances. 2010 and 2013 rest on one implicate.",
        {"source": "us", "group": "2022"},
    ),
    "survey": _preset(
        "Synthetic survey",
        "Synthetic households with sampling weights, in three waves.",
        {"source": "survey"},
    ),
}
