"""From a panel's state and some settings to its next state. Nothing here touches a widget.

A state is the dict of the traits that the browser shares. Settings are a dict of public traits,
which may also name a `preset`, a `source`, a `group`, the resources' `names` and `pins`. Presets,
Reset, links and the steps of a tour are all settings. A page without Python needs the same rules,
so `js/src/state/changes.ts` has them too, and `tests/panel/changes.json` holds both to one table.
"""

from ...allocations import Allocation
from ...errors import InputError
from ..fields import Json
from .scenes import MOST_PINS, SHAPE, Scene


def applied(state: Json, settings: Json) -> Json:
    """A preset comes first, then a source as observed, then the other settings."""
    rest = dict(settings)
    if (preset := rest.pop("preset", None)) is not None:
        state = _without_preset(state)
        if preset:
            state = applied(state, state["_presets"][preset]["settings"]) | {"_preset": preset}
    if "people" in rest and len(rest["people"]) != len(state["labels"]):
        rest.setdefault("labels", ())
    if source := rest.pop("source", "class" if "people" in rest else None):
        state = _as_observed(state | {"people": rest.get("people", state["people"])}, source)
    family = state["_sources"][state["_source"]]["family"]
    if (group := rest.pop("group", None)) is not None:
        if f"{family}/{group}" not in state["_sources"]:
            raise InputError(f"The data on show have no group {group!r:.60}.")
        state = _as_observed(state, f"{family}/{group}")
    if (names := rest.pop("names", None)) is not None:
        rest["_names"] = state["_names"] | {family: names}
    pins = rest.pop("pins", None)
    state = state | rest
    if pins is None:
        return state
    brought = [_pin(state, slot, pin) for slot, pin in enumerate(pins)]
    return state | {"_pins": [pin | {"preset": True} for pin in brought]}


def reset(state: Json) -> Json:
    """The source as observed, or as its preset showed it, with the people that it began with."""
    source, start = state["_source"], state["_start"]
    own = _preset_settings(state)
    settings = {"source": source, "delta1": 2.0, "delta2": 2.0, "tax1": 0.0, "tax2": 0.0}
    if source == "class":
        settings["people"] = start["people"]
    if own.get("source") == source:
        settings |= {name: own[name] for name in (*SHAPE, "tax1", "tax2") if name in own}
    return applied(state, settings)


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
    return state | undone | {"_pins": pins, "_preset": "", "tax1": 0.0, "tax2": 0.0}


def _as_observed(state: Json, source_id: str) -> Json:
    source, shown = state["_sources"][source_id], state["_sources"].get(state["_source"], {})
    shape = [source["rho"], *source["sigma"]]
    if source["kind"] == "class":
        people = Allocation(state["people"])
        shape = [people.rho, *people.sigma]
    if source["family"] != shown.get("family"):
        state = state | {"exact": False, "sample": False, "tax1": 0.0, "tax2": 0.0}
    return state | dict(zip(SHAPE, shape, strict=True)) | {"_source": source_id}
