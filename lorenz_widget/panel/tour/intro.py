"""The built-in tour. It uses nothing that a teacher's own cannot."""

from ..fields import Json

INTRO: list[Json] = [
    {"text": "Ten people.", "preset": "class"},
    {"text": "Many people.", "source": "lognormal", "rho": 0.0},
]
