"""A scene: a dataset at given slider values, which is all that a solved map depends on."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...parameters import NO_POLICY, OF_SECOND, PARAMETERS, RESHAPING, pair
from .. import traits
from ..fields import Json, field, optional

People = tuple[tuple[float, ...], ...]
# Pairs of a dataset's id and one of its groups, or None for all its rows.
InUse = set[tuple[str, str | None]]

MOST_PINS = 6


@dataclass(frozen=True)
class Scene:
    """`people` are set for the class alone, and `exact` matters for large data alone."""

    dataset: str
    group: str | None
    values: tuple[float, ...]
    people: People | None
    exact: bool
    names: tuple[str, ...] | None

    @property
    def shape(self) -> dict[str, float]:
        return dict(zip(RESHAPING, self.values, strict=True))

    @staticmethod
    def from_json(record: object) -> "Scene":
        people, names = (optional(record, name, object) for name in ("people", "names"))
        return Scene(
            field(record, "dataset", str),
            optional(record, "group", str),
            tuple(_value(record, name) for name in RESHAPING),
            None if people is None else traits.people("people", people),
            optional(record, "exact", bool) or False,
            None if names is None else traits.names("names", names),
        )

    @staticmethod
    def of_state(state: Json) -> "Scene":
        """The scene that a panel's traits show."""
        dataset = state["_datasets"][state["_dataset"]]
        state = state if len(dataset["names"]) > 1 else state | OF_SECOND
        people = state["people"] if dataset["kind"] == "class" else None
        names = state["_names"].get(dataset["id"], dataset["names"])
        own = {"dataset": dataset["id"], "group": state["_group"], "people": people, "names": names}
        return Scene.from_json(state | own)

    def in_words(self, deltas: tuple[float, ...]) -> str:
        """The sliders' values."""
        shape, count = self.shape, len(self.names or ())
        sigma = ", ".join(f"{value:.2f}" for value in pair(shape, "sigma")[:count])
        delta = ", ".join(f"{value:g}" for value in deltas[:count])
        rates = [
            f"{rate:.0%}" + f" above {'the mean' if k == 1 else f'{k:g} means'}" * bool(rate and k)
            for rate, k in zip(pair(shape, "tax"), pair(shape, "threshold"), strict=True)
        ]
        taxes = f", taxed {' and '.join(rates[:count])}" if any(pair(shape, "tax")[:count]) else ""
        if count == 1:
            return f"σ = {sigma}, δ = {delta}{taxes}"
        return f"ρ = {shape['rho']:.2f}, σ = ({sigma}), δ = ({delta}){taxes}"

    def to_json(self) -> Json:
        return {
            "dataset": self.dataset,
            "group": self.group,
            **self.shape,
            "people": self.people and [list(row) for row in self.people],
            "exact": self.exact,
            "names": self.names and list(self.names),
        }


def scenes_of(state: Json) -> list[Scene]:
    """The one on show, then the pins."""
    return [Scene.of_state(state), *map(Scene.from_json, state["_pins"])]


def data_in_use(state: Json) -> InUse:
    """What is on show or pinned, now or once the tour ends, and the groups that it asks for."""
    before = state["_touring"].get("before") or state
    settings = [each for step in state["tour"] for each in (step, step.get("reveal", {}))]
    return {
        *((each["_dataset"], each["_group"]) for each in (state, before)),
        *((pin["dataset"], pin["group"]) for pin in (*state["_pins"], *before["_pins"])),
        *((before["_dataset"], group) for group in _own_groups(settings, on_own_data=True)),
    }


def _own_groups(settings: list[Json], *, on_own_data: bool) -> Iterator[str]:
    """The groups that a run of settings asks of the data that were on show before the tour."""
    for each in settings:
        if each.get("preset") or each.keys() & {"source", "people"}:
            on_own_data = each.get("source") == "data"
        if on_own_data and "group" in each:
            yield each["group"]
        for pin in each.get("pins", ()):
            yield from _own_groups([pin], on_own_data=on_own_data)


def _value(record: object, name: str) -> float:
    if name in NO_POLICY and optional(record, name, object) is None:
        return NO_POLICY[name]
    return PARAMETERS[name].checked(field(record, name, object))
