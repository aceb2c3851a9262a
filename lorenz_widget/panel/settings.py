"""A panel's settings as plain data with a format version, and the way back.

Settings hold the class's people but no table's rows, and never open files: `tables` describes the
user's data, which the caller passes in again.
"""

import json
import pprint
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..allocations import Allocation, lognormal
from ..allocations.lognormal import NODES, nodes_of
from ..errors import InputError
from . import traits
from .fields import Json, field, optional
from .stage.presets import CLASS, PRESETS, START, built_in_sources
from .stage.scenes import MOST_PINS, SHAPE, Scene
from .stage.sources import Source, allocation_source, dataset_source, scf_source
from .stage.stage import Stage
from .tables.chosen_table import ColumnChoice, read_options
from .tables.loading import GIVEN, read_pending
from .tour.intro import INTRO

FORMAT = 2
_VIEW_TRAITS = ("delta1", "delta2", "alphas", "rank", "plots", "controls")
# Format 2 added these, and leaves them out where they have these values.
_USUAL: Json = {"share": None, "tool": None, "labels": [], "sample": False}


@dataclass(frozen=True)
class Restored:
    """Traits to set: those outside the tour, then the tour, and at a `step` those on show."""

    outside: Json
    tour: object
    step: int
    inside: Json


def to_settings(state: Json, stage: Stage) -> Json:
    tables: dict[str, Json] = {}
    settings = {"format": FORMAT, **_stored_view(state, stage, tables)}
    start = _plain(state["_start"])
    if own := {k: v for k, v in start.items() if v != _plain(_usual_start(settings["scene"])[k])}:
        settings["start"] = own
    is_intro = _plain(state["tour"]) == _plain(INTRO)
    if state["step"] or not is_intro:
        settings["tour"] = "intro" if is_intro else state["tour"]
    if state["step"]:
        before = _stored_view(state | state["_touring"]["before"], stage, tables)
        settings |= {"step": state["step"], "before": before}
    return _plain(settings | {"tables": list(tables.values())})


def _stored_view(state: Json, stage: Stage, tables: dict[str, Json]) -> Json:
    """All that a tour changes and gives back. The user's data that it needs go into `tables`."""

    def stored(scene: Scene, **further: object) -> Json:
        source = stage.source(scene.source)
        entry = further | scene.to_json() | {"source": source.family, "group": source.group}
        entry |= {"tax1": scene.tax1 or None, "tax2": scene.tax2 or None}
        entry["renamed"] = state["_names"].get(source.family)
        if source.family not in built_in_sources() and source.kind == "lognormal":
            entry |= {"source": "lognormal", "names": source.allocation.names}
            entry |= {"nodes": nodes_of(source.allocation)}
        elif source.family not in built_in_sources():
            whole = stage.source(source.family)
            tables[source.family] = whole.dataset.to_json() if whole.dataset else {}
            tables[source.family] |= {"scf": whole.scf_wave} if whole.scf_wave else {}
            entry |= {"source": "table", "table": list(tables).index(source.family)}
        if source.kind == "data":
            # Left out where observed, so that they follow data that have been revised.
            observed = zip(SHAPE, (source.allocation.rho, *source.allocation.sigma), strict=True)
            entry |= {name: None for name, value in observed if entry[name] == value}
        return {
            key: value for key, value in entry.items() if value is not None and value is not False
        }

    view = {
        "scene": stored(Scene.of_state(state)),
        **{name: state[name] for name in _VIEW_TRAITS},
        **{name: state[name] for name, usual in _USUAL.items() if _plain(state[name]) != usual},
        "preset": state["_preset"] or None,
        "pins": [
            stored(Scene.from_json(pin), **{k: pin.get(k) for k in ("name", "preset", "sample")})
            for pin in state["_pins"]
        ],
    }
    has_own = _plain(state["people"]) != _plain(CLASS) or "class" in state["_names"]
    if has_own and state["_source"] != "class":
        view["class"] = {"people": state["people"], "renamed": state["_names"].get("class")}
    return view


def from_settings(settings: object, data: Sequence[Any], stage: Stage) -> Restored:
    """The traits that `settings` describe. The sources that they need go on the stage."""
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
    sources = [
        _table_source(stage.new_family(), table, given)
        for table, given in zip(tables, data, strict=True)
    ]
    in_use: set[str] = set()
    outside = inside = _view(settings, sources, stage, in_use)
    if step := optional(settings, "step", int) or 0:
        outside = _view(field(settings, "before", dict), sources, stage, in_use)
    start = _usual_start(field(settings, "scene", dict))
    start |= {k: v for k, v in (optional(settings, "start", dict) or {}).items() if k in start}
    tour = optional(settings, "tour", object)
    outside = outside | {"_sources": stage.descriptions(), "_start": start}
    return Restored(outside, "intro" if tour is None else tour, step, inside)


def _view(view: object, tables: list[Source], stage: Stage, in_use: set[str]) -> Json:
    names: Json = {}

    def staged(stored: Json) -> Scene:
        scene = _staged(stored, tables, stage, in_use)
        rename(stage.source(scene.source).family, stored)
        return scene

    def rename(family: str, stored: Json) -> None:
        if (renamed := optional(stored, "renamed", list)) is not None:
            names[family] = traits.names("renamed", renamed)

    pins: list[Json] = []
    for slot, stored in enumerate(optional(view, "pins", list) or []):
        name = field(stored, "name", str)
        if slot == MOST_PINS or any(pin["name"] == name for pin in pins):
            raise InputError(f"Settings can hold {MOST_PINS} pins, each with a name of its own.")
        stage.allocation(scene := staged(stored))  # refuses a what-if that has no result
        flags = {key: True for key in ("preset", "sample") if optional(stored, key, bool)}
        pins.append({"name": name, "slot": slot, **scene.to_json(), **flags})
    shown = staged(field(view, "scene", dict)).to_json()
    rename("class", own_class := optional(view, "class", dict) or {})
    shown["people"] = shown["people"] or own_class.get("people") or CLASS
    preset = optional(view, "preset", str)
    state = {name: optional(view, name, object) for name in _VIEW_TRAITS}
    state = {name: value for name, value in state.items() if value is not None}
    state |= {name: optional(view, name, object) or usual for name, usual in _USUAL.items()}
    state |= {"_source": shown.pop("source"), **shown, "_pins": pins, "_names": names}
    return state | {"_preset": preset if preset in PRESETS else ""}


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
    return "\n".join(
        [
            "import lorenz_widget as lw",
            "",
            *dict.fromkeys(f"# {hint}" for _, hint in given if hint),
            f"settings = {pprint.pformat(settings, width=88, compact=True, sort_dicts=False)}",
            f"panel = lw.LorenzPanel.from_settings({arguments})",
            "panel",
            "",
        ]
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


def _table_source(family: str, table: object, given: Any) -> Source:
    if isinstance(given, Allocation):
        return allocation_source(family, given)
    pending = read_pending(given, read_options(optional(table, "read", dict) or {}))
    choice = ColumnChoice.from_json(table)
    for name in _array_columns(choice):
        if name not in pending.proposal.frame:
            raise InputError(f"The panel was given an array as {name!r}. Add it as that column.")
    dataset, wave = pending.choose(choice), optional(table, "scf", int)
    return scf_source(family, dataset, wave) if wave else dataset_source(family, dataset)


def _array_columns(choice: ColumnChoice) -> list[str]:
    roles = (choice.weights, choice.implicate, choice.group)
    return [name for name in roles if name and name.startswith(GIVEN)]


def _staged(stored: Json, tables: list[Source], stage: Stage, in_use: set[str]) -> Scene:
    source = _stored_source(stored, tables, stage)
    stage.add(source, in_use)
    if (group := optional(stored, "group", str)) is not None:
        stage.add(source := stage.group(source.id, group), in_use)
    in_use.add(source.id)
    people = Scene.from_json({"rho": 0, "sigma1": 0, "sigma2": 0} | stored).people
    observed = stage.observed(source.id, people)
    shape = dict(zip(SHAPE, (observed.rho, *observed.sigma), strict=True))
    return Scene.from_json(shape | stored | {"source": source.id})


def _stored_source(stored: Json, tables: list[Source], stage: Stage) -> Source:
    kind = field(stored, "source", str)
    if kind == "table":
        position = field(stored, "table", int)
        if not 0 <= position < len(tables):
            raise InputError(f"The settings refer to table {position}, which they do not list.")
        return tables[position]
    if kind not in built_in_sources():
        raise InputError(f"The settings name an unknown source, {kind!r:.60}.")
    if (names := optional(stored, "names", list)) is None:
        return stage.source(kind)
    scene, nodes = Scene.from_json(stored), optional(stored, "nodes", int) or NODES
    own = lognormal((scene.sigma1, scene.sigma2), scene.rho, names=names, nodes=nodes)
    return allocation_source(stage.new_family(), own)
