"""From a panel's state and some settings to its next state. Nothing here touches a widget.

A state is the dict of the traits that the browser shares. Settings are a dict of public traits,
which may also name a `preset`, a dataset as `source`, a `group`, the resources' `names` and `pins`.
Presets, Reset, links and the steps of a tour are all settings. A page needs the same rules, so
`js/src/state/changes.ts` has them too, and `tests/panel/changes.json` holds both to one table.
"""

from ...allocations import Allocation
from ...allocations.what_if import observed_shape
from ...errors import InputError
from ...parameters import JUDGING, OBSERVED, RESHAPING
from ..fields import Json
from .scene import MOST_PINS, Scene


def applied(state: Json, settings: Json) -> Json:
    """A preset comes first, then a dataset as observed, then the other settings."""
    rest = dict(settings)
    if (preset := rest.pop("preset", None)) is not None:
        state = _without_preset(state)
        if preset:
            state = applied(state, state["_presets"][preset]["settings"]) | {"_preset": preset}
    if "people" in rest and len(rest["people"]) != len(state["labels"]):
        rest.setdefault("labels", ())
    source, group = rest.pop("source", "people" in rest and "class"), rest.pop("group", None)
    if source or group is not None:
        state = state | {"people": rest.get("people", state["people"])}
        state = _as_observed(state, source or state["_dataset"], group)
    if (names := rest.pop("names", None)) is not None:
        state = _renamed(state, list(names))
    pins = rest.pop("pins", None)
    state = state | rest
    if pins is None:
        return state
    brought = [_pin(state, slot, pin) for slot, pin in enumerate(pins)]
    return state | {"_pins": [pin | {"preset": True} for pin in brought]}


def reset(state: Json) -> Json:
    """The dataset as observed, or as its preset showed it, with the people that it began with."""
    dataset, own = state["_datasets"][state["_dataset"]], _preset_settings(state)
    settings = {"source": dataset["id"], "group": state["_group"], **dataset["policy"], **JUDGING}
    if dataset["kind"] == "class":
        settings["people"] = state["_start"]["people"]
    # A preset's ρ and σ are of its own dataset, but its policy holds for any.
    brought = RESHAPING if own.get("source") == dataset["id"] else dataset["policy"]
    return applied(state, settings | {name: own[name] for name in brought if name in own})


def pinned(state: Json, name: str) -> Json:
    slots = sorted(set(range(MOST_PINS)) - {pin["slot"] for pin in state["_pins"]})
    if not slots:
        raise InputError(f"At most {MOST_PINS} allocations can be pinned. Unpin one first.")
    return state | {"_pins": [*state["_pins"], _pin(state, slots[0], {"name": name})]}


def _pin(state: Json, slot: int, settings: Json) -> Json:
    """A pin of what `settings`, which include its name, would show."""
    shown = applied(state, {key: value for key, value in settings.items() if key != "name"})
    scene = Scene.of_state(shown).to_json()
    return {"name": settings["name"], "slot": slot, "sample": shown["sample"], **scene}


def _renamed(state: Json, names: list[str]) -> Json:
    """Pins of the same data follow. Other people's amounts keep the names that they came with."""
    scene = Scene.of_state(state).to_json()
    pins = [
        pin | {"names": names} if all(pin[k] == scene[k] for k in ("dataset", "people")) else pin
        for pin in state["_pins"]
    ]
    return state | {"_names": state["_names"] | {scene["dataset"]: names}, "_pins": pins}


def _preset_settings(state: Json) -> Json:
    return state["_presets"].get(state["_preset"], {}).get("settings", {})


def _without_preset(state: Json) -> Json:
    """What a preset brought leaves with it, unless the user has changed it since. Taxes end."""
    brought = _preset_settings(state)
    undone = {
        name: start
        for name, start in state["_start"].items()
        if name in brought and list(brought[name]) == list(state[name])
    }
    pins = [pin for pin in state["_pins"] if not pin.get("preset")]
    policy = state["_datasets"][state["_dataset"]]["policy"]
    return state | undone | policy | {"_pins": pins, "_preset": ""}


def _as_observed(state: Json, dataset_id: str, group: str | None) -> Json:
    dataset = state["_datasets"][dataset_id]
    shape = next((p["observed"] for p in dataset["populations"] if p["group"] == group), None)
    if shape is None:
        raise InputError(f"The data on show have no group {group!r:.60}.")
    if dataset["kind"] == "class":
        shape = observed_shape(Allocation(state["people"]))
    if dataset_id != state["_dataset"]:
        state = state | dataset["policy"] | {"exact": False, "sample": False}
    observed = {name: shape[name] for name in OBSERVED}
    return state | observed | {"_dataset": dataset_id, "_group": group}
