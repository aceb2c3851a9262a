"""A panel's settings as plain data with a format version, and the way back.

Settings hold what was typed or pasted but no file's rows, and never open files: `tables` describes
the user's other data, which the caller passes in again.
"""

import json
import pprint
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ..allocations import Allocation, lognormal
from ..allocations.lognormal import NODES, nodes_of
from ..allocations.what_if import observed_shape, what_if
from ..errors import InputError
from ..parameters import JUDGING, NO_POLICY, OBSERVED
from . import traits
from .catalog import Catalog
from .datasets.built_in import CLASS, built_in_datasets
from .datasets.dataset import Dataset, allocation_dataset, scf_dataset, table_dataset, typed_dataset
from .fields import Json, field, optional
from .scenes.presets import PRESETS, START
from .scenes.scene import MOST_PINS, InUse, Scene, data_in_use
from .tables.chosen_table import ROLES, ColumnChoice, read_options
from .tables.loading import GIVEN, read_pending
from .tour.files import BUILT_IN

FORMAT = 3
# Settings of two resources with none of these are of format 2, which earlier releases can open.
_FORMAT_3 = {
    *("answer", "baseline", "slot", "typed", "size", "equivalence", "brackets"),
    *("threshold1", "threshold2", "tour=lecture", "source=us", "preset=us", "plots=years"),
}
_VIEW_TRAITS = (*JUDGING, "alphas", "rank", "plots", "controls")
# Format 2 added these, and leaves them out where they have these values.
_USUAL: Json = {"share": None, "tool": None, "labels": [], "sample": False}
# To set, in order: the traits outside the tour, the tour, its step, and the traits at that step.
Restored = tuple[Json, object, int, Json]


def to_settings(state: Json, catalog: Catalog) -> Json:
    tables: dict[str, Json] = {}
    settings = _stored_view(state, catalog, tables)
    start = _plain(state["_start"])
    if own := {k: v for k, v in start.items() if v != _plain(_usual_start(settings["scene"])[k])}:
        settings["start"] = own
    tour = next(
        (k for k, steps in state["_tours"].items() if steps == state["tour"]), state["tour"]
    )
    if state["step"] or tour != "intro":
        settings["tour"] = tour
    if state["step"]:
        before = _stored_view(state | state["_touring"]["before"], catalog, tables)
        settings |= {"step": state["step"], "before": before}
    in_use = sorted({key for key, _ in data_in_use(state)})
    if typed := {key: catalog[key].typed for key in in_use if catalog[key].typed}:
        settings["typed"] = typed
    settings = _plain(settings | {"tables": list(tables.values())})
    has_one = any(catalog[key].allocation.dimension == 1 for key in in_use)
    return {"format": 3 if has_one or _FORMAT_3 & set(_entries(settings)) else 2, **settings}


def _entries(value: object, key: str = "") -> Iterator[str]:
    """The keys of plain data at any depth, alone and as key=value."""
    yield key
    if isinstance(value, dict):
        for name, each in value.items():
            yield from _entries(each, name)
    elif isinstance(value, list):
        for each in value:
            yield from _entries(each, key)
    else:
        yield f"{key}={value}"


def _stored_view(state: Json, catalog: Catalog, tables: dict[str, Json]) -> Json:
    """All that a tour changes and gives back. The user's data that it needs go into `tables`."""

    def stored(scene: Scene, **further: object) -> Json:
        entry = further | _stored_scene(scene, catalog[scene.dataset], tables)
        return {k: value for k, value in entry.items() if value is not None and value is not False}

    def stored_pin(position: int, pin: Json) -> Json:
        own = {key: pin.get(key) for key in ("name", "preset", "sample")}
        slot = None if pin["slot"] == position else pin["slot"]
        return stored(Scene.from_json(pin), **own, slot=slot)

    view = {
        "scene": stored(Scene.of_state(state)),
        **{name: state[name] for name in _VIEW_TRAITS},
        **{name: state[name] for name, usual in _USUAL.items() if _plain(state[name]) != usual},
        "preset": state["_preset"] or None,
        "pins": [stored_pin(*numbered) for numbered in enumerate(state["_pins"])],
    }
    has_own = _plain(state["people"]) != _plain(CLASS) or "class" in state["_names"]
    if has_own and state["_dataset"] != "class":
        view["class"] = {"people": state["people"], "renamed": state["_names"].get("class")}
    return view


def _stored_scene(scene: Scene, dataset: Dataset, tables: dict[str, Json]) -> Json:
    entry = {"source": dataset.id} | scene.to_json() | {"dataset": None, "names": None}
    entry["renamed"] = None if scene.names == dataset.allocation.names else scene.names
    observed = observed_shape(dataset.population(scene.group).allocation)
    # Left out where observed, so that they follow data that have been revised.
    implied = observed if dataset.kind == "data" else NO_POLICY
    entry |= {name: None for name, value in implied.items() if entry[name] == value}
    if dataset.is_own and dataset.kind == "lognormal":
        entry |= {"source": "lognormal", "names": dataset.allocation.names}
        entry |= {"nodes": nodes_of(dataset.allocation)}
        if (baseline := observed | dict(dataset.policy)) != scene.shape | NO_POLICY:
            entry["baseline"] = baseline
    elif dataset.is_own and not dataset.typed:
        tables[dataset.id] = dataset.table.to_json() if dataset.table else {}
        tables[dataset.id] |= {"scf": dataset.scf_wave} if dataset.scf_wave else {}
        entry |= {"source": "table", "table": list(tables).index(dataset.id)}
    return entry


def from_settings(settings: object, data: Sequence[Any], catalog: Catalog) -> Restored:
    """The datasets that `settings` need go into the catalog."""
    version = field(settings, "format", int)
    if not 1 <= version <= FORMAT:
        raise InputError(
            f"These settings have format {version}, and this release reads formats 1 to {FORMAT}. "
            "Upgrade lorenz-widget."
        )
    tables = optional(settings, "tables", list) or []
    if len(data) != len(tables):
        raise InputError(
            f"These settings use {len(tables)} of your tables, and {len(data)} were given. Pass "
            "each after the settings, as a path, a DataFrame or an Allocation."
        )
    own = [_table_dataset(catalog.new_id(), *pair) for pair in zip(tables, data, strict=True)]
    reader = _ViewReader(catalog, own, optional(settings, "typed", dict) or {})
    outside = inside = reader.view(settings)
    if step := optional(settings, "step", int) or 0:
        outside = reader.view(field(settings, "before", dict))
    start = _usual_start(field(settings, "scene", dict))
    start |= {k: v for k, v in (optional(settings, "start", dict) or {}).items() if k in start}
    tour = optional(settings, "tour", object)
    if tour is not None and not isinstance(tour, list | tuple):
        traits.one_of("The tour of settings, unless it is a list of steps,", tour, BUILT_IN)
    outside = outside | {"_datasets": catalog.descriptions(), "_start": start}
    return outside, "intro" if tour is None else tour, step, inside


class _ViewReader:
    """Turns stored views into traits, and adds the datasets that they name to a catalog."""

    def __init__(self, catalog: Catalog, tables: list[Dataset], typed: Json) -> None:
        self._catalog, self._tables = catalog, tables
        self._typed = {key: typed_dataset(key, rows) for key, rows in typed.items()}
        self._lognormals: dict[str, Dataset] = {}
        self._in_use: InUse = set()

    def view(self, view: object) -> Json:
        pins = self._pins(optional(view, "pins", list) or [])
        shown = self._scene(field(view, "scene", dict)).to_json()
        # The class's pins may be of other people, whose resources have other names.
        named = [*(pin for pin in pins if pin["dataset"] != "class"), shown]
        names = {scene["dataset"]: scene["names"] for scene in named}
        own_class = optional(view, "class", dict) or {}
        if (renamed := optional(own_class, "renamed", list)) is not None:
            names["class"] = traits.names("renamed", renamed, 2)
        names = {k: v for k, v in names.items() if tuple(v) != self._catalog[k].allocation.names}
        state = {name: optional(view, name, object) for name in _VIEW_TRAITS}
        state = {name: value for name, value in state.items() if value is not None}
        state |= {name: optional(view, name, object) or usual for name, usual in _USUAL.items()}
        state |= {"_dataset": shown.pop("dataset"), "_group": shown.pop("group"), "_pins": pins}
        state |= {name: value for name, value in shown.items() if name != "names"}
        state["people"] = shown["people"] or own_class.get("people") or CLASS
        preset = optional(view, "preset", str)
        return state | {"_names": names, "_preset": preset if preset in PRESETS else ""}

    def _pins(self, stored_pins: list[Json]) -> list[Json]:
        pins: list[Json] = []
        for position, stored in enumerate(stored_pins):
            name, slot = field(stored, "name", str), optional(stored, "slot", int)
            slot = position if slot is None else slot
            taken = any(pin["name"] == name or pin["slot"] == slot for pin in pins)
            if taken or slot not in range(MOST_PINS):
                raise InputError(
                    f"Settings can hold {MOST_PINS} pins, each with a name and a slot of its own."
                )
            scene = self._scene(stored)
            self._catalog.allocation(scene)  # refuses a what-if that has no result
            flags = {key: True for key in ("preset", "sample") if optional(stored, key, bool)}
            pins.append({"name": name, "slot": slot, **scene.to_json(), **flags})
        return pins

    def _scene(self, stored: Json) -> Scene:
        dataset, group = self._dataset(stored), optional(stored, "group", str)
        if any(key == dataset.id for key, _ in self._in_use):
            dataset = self._catalog[dataset.id]
        self._in_use.add((dataset.id, group))
        self._catalog.add(dataset if group is None else dataset.holding([group]), self._in_use)
        names = optional(stored, "renamed", list) or dataset.allocation.names
        names = traits.names("renamed", names, dataset.allocation.dimension)
        record = stored | {"dataset": dataset.id, "names": names}
        observed = self._catalog.observed(Scene.from_json(dict.fromkeys(OBSERVED, 0) | record))
        return Scene.from_json(observed_shape(observed) | record)

    def _dataset(self, stored: Json) -> Dataset:
        source = field(stored, "source", str)
        if source == "table":
            position = field(stored, "table", int)
            if not 0 <= position < len(self._tables):
                raise InputError(f"The settings refer to table {position}, which they do not list.")
            return self._tables[position]
        if source in self._typed:
            return self._typed[source]
        if source not in built_in_datasets():
            raise InputError(f"The settings name an unknown source, {source!r:.60}.")
        if (names := optional(stored, "names", list)) is None:
            return self._catalog[source]
        baseline = optional(stored, "baseline", dict) or stored | NO_POLICY
        shape = Scene.from_json(baseline | {"dataset": source}).shape
        nodes = optional(stored, "nodes", int) or NODES
        if (key := repr((names, nodes, shape))) not in self._lognormals:
            own = what_if(lognormal(names=names, nodes=nodes), shape)
            self._lognormals[key] = allocation_dataset(self._catalog.new_id(), own)
        return self._lognormals[key]


def _usual_start(scene: Json) -> Json:
    """Format 1 did not say what Reset returns to, so it is the people on show."""
    return START | {"people": scene.get("people") or CLASS}


def _plain(value: Any) -> Any:
    """As JSON would carry it, with lists for tuples."""
    return json.loads(json.dumps(value))


def settings_code(settings: Json) -> str:
    """Python that rebuilds the panel."""
    given = [_table_code(table, k) for k, table in enumerate(settings["tables"], 1)]
    arguments = ", ".join(["settings", *(code for code, _ in given)])
    hints = "".join(dict.fromkeys(f"# {hint}\n" for _, hint in given if hint))
    written = pprint.pformat(settings, width=88, compact=True, sort_dicts=False)
    return (
        f"import lorenz_widget as lw\n\n{hints}settings = {written}\n"
        f"panel = lw.LorenzPanel.from_settings({arguments})\npanel\n"
    )


def _table_code(table: Json, number: int) -> tuple[str, str | None]:
    """An expression for a table, and what the user must do before it runs."""
    if wave := table.get("scf"):
        return f"lw.scf.load({wave})", None
    if not (file := table.get("file")):
        name = f"data_{number}"
        return name, f"{name} stands for the table or Allocation that you gave the panel."
    if Path(file).is_absolute():
        return repr(file), None
    # Python keeps no copy of an upload, and a file of that name in this folder may be another.
    return repr(file), (
        f"Your file {file!r} must be in the folder where this code runs, which is now\n"
        f"# {str(Path.cwd())!r}. Put it there, or write its full path at the end."
    )


def _table_dataset(dataset_id: str, table: object, given: Any) -> Dataset:
    if isinstance(given, Allocation):
        return allocation_dataset(dataset_id, given)
    pending = read_pending(given, read_options(optional(table, "read", dict) or {}))
    choice = ColumnChoice.from_json(table)
    for name in (getattr(choice, role) for role in (*ROLES, "equivalence")):
        if str(name).startswith(GIVEN) and name not in pending.proposal.table.frame:
            raise InputError(f"The panel was given an array as {name!r}. Add it as that column.")
    chosen, wave = pending.choose(choice), optional(table, "scf", int)
    return scf_dataset(dataset_id, chosen, wave) if wave else table_dataset(dataset_id, chosen)
