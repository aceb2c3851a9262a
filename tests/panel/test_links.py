"""A page's address takes the values that the traits take, and Copy link leads back to them."""

import json
from urllib.parse import quote

import pytest

import lorenz_widget as lw
from lorenz_widget.panel import traits

GOOD = {
    "rho": -0.6,
    "sigma1": 4,
    "sigma2": 0,
    "tax1": 0.25,
    "tax2": 1,
    "delta1": 100,
    "delta2": 1,
    "alphas": [0.5, 0.9],
    "rank": [0, 1],
    "share": [0.3, 0.7],
    "tool": "trail",
    "sample": True,
    "plots": list(traits.PLOTS),
    "controls": list(traits.CONTROLS),
    "step": 4,
}
BAD = [
    *[("rho", 1.01), ("rho", ""), ("rho", "0x1"), ("sigma1", 4.1), ("sigma2", -1), ("tax1", 25)],
    *[("delta1", 0.9), ("delta2", 101), ("alphas", [1]), ("rank", [0.5]), ("share", [1, 2, 3])],
    *[("tool", "saw"), ("exact", 2), ("plots", ["pie"]), ("step", 99), ("step", 1.5)],
    *[("people", [1, 2]), ("preset", "constructor"), ("__proto__", 1)],
]
ROUND_TRIPS = [
    "",
    "rho=-0.6&tax1=0.25",
    "step=4",
    "step=2&delta1=3",
    "tour=lecture&step=6",
    "preset=world&group=1977&tax1=0.5",
    "preset=world&source=world",
    "preset=tax&rho=0&tax1=0",
    "preset=paper-dispersion&alphas=",
    "source=class&rho=0",
]


def link(name, value):
    return f"{name}={quote(','.join(map(str, value)) if isinstance(value, list) else str(value))}"


@pytest.fixture(scope="module")
def opened(node_program):
    links = [*ROUND_TRIPS, *(link(*pair) for pair in GOOD.items())]
    links += [f"{link(*pair)}&tax2=0.5" for pair in BAD]
    answers = node_program("links")({"state": lw.LorenzPanel()._state(), "links": links})
    return dict(zip(links, answers, strict=True))


def test_each_trait_is_read_as_python_reads_it(opened):
    for name, value in GOOD.items():
        found = opened[link(name, value)]
        expected = json.loads(json.dumps(getattr(lw.LorenzPanel(**{name: value}), name)))
        assert (found["shown"][name], found["ignored"]) == (expected, [])
        assert found["again"] == found["shown"]


def test_what_python_refuses_is_named_and_ignored(opened):
    for name, value in BAD:
        with pytest.raises(lw.InputError):
            lw.LorenzPanel(**{name: value})
        found = opened[f"{link(name, value)}&tax2=0.5"]
        assert [name in sentence for sentence in found["ignored"]] == [True]
        assert found["shown"] == opened[""]["shown"] | {"tax2": 0.5}


def test_a_link_is_written_as_briefly_as_it_was_typed(opened):
    assert [opened[text]["written"] for text in ROUND_TRIPS] == ROUND_TRIPS
