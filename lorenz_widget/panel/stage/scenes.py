"""A scene: a source at given slider values, which is all that a solve depends on."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

from ... import arguments
from .. import fields, traits
from ..fields import Json

People = tuple[tuple[float, ...], ...]

MOST_PINS = 6
SHAPE = ("rho", "sigma1", "sigma2")


@dataclass(frozen=True)
class Scene:
    """`people` are set for the class alone, and `exact` matters for large data alone."""

    source: str
    rho: float
    sigma1: float
    sigma2: float
    people: People | None = None
    exact: bool = False
    tax1: float = 0.0
    tax2: float = 0.0

    @staticmethod
    def from_json(record: object) -> "Scene":
        people = fields.optional(record, "people", object)
        return Scene(
            fields.field(record, "source", str),
            arguments.number("rho", _entry(record, "rho"), low=-1, high=1),
            arguments.number("sigma1", _entry(record, "sigma1"), low=0),
            arguments.number("sigma2", _entry(record, "sigma2"), low=0),
            None if people is None else traits.people("people", people),
            fields.optional(record, "exact", bool) or False,
            _rate(record, "tax1"),
            _rate(record, "tax2"),
        )

    @staticmethod
    def of_state(state: Json) -> "Scene":
        """The scene that a panel's traits show."""
        people = state["people"] if state["_source"] == "class" else None
        rho, sigma1, sigma2 = (state[name] for name in SHAPE)
        taxes = state["tax1"], state["tax2"]
        return Scene(state["_source"], rho, sigma1, sigma2, people, state["exact"], *taxes)

    def to_json(self) -> Json:
        return asdict(self) | {"people": self.people and [list(row) for row in self.people]}


def sources_in_use(state: Json) -> set[str]:
    """The ids of what is on show or pinned, now or once the tour ends, and of the tour's groups."""
    before = state["_touring"].get("before") or state
    scenes = [*state["_pins"], *before["_pins"]]
    family = before["_source"].partition("/")[0]
    settings = [each for step in state["tour"] for each in (step, step.get("reveal", {}))]
    groups = {f"{family}/{group}" for group in _own_groups(settings, on_own_data=True)}
    return {state["_source"], before["_source"], *(pin["source"] for pin in scenes), *groups}


def _own_groups(settings: list[Json], *, on_own_data: bool) -> Iterator[str]:
    """The groups that a run of settings asks of the data that were on show before the tour."""
    for each in settings:
        if each.get("preset") or each.keys() & {"source", "people"}:
            on_own_data = each.get("source") == "data"
        if on_own_data and "group" in each:
            yield each["group"]
        for pin in each.get("pins", ()):
            yield from _own_groups([pin], on_own_data=on_own_data)


def _rate(record: object, name: str) -> float:
    rate: Any = fields.optional(record, name, object)
    return 0.0 if rate is None else arguments.number(name, rate, low=0, high=1)


def _entry(record: object, name: str) -> float:
    return fields.field(record, name, object)  # type: ignore[return-value]
