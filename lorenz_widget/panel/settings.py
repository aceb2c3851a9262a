"""A panel's settings as plain data with a format version, and the way back.

Settings never hold rows and never open files: `tables` describes the user's data, which the
caller passes in again.
"""

import pprint
from collections.abc import Sequence
from typing import Any

from ..allocations import Allocation, lognormal
from ..allocations.lognormal import NODES, nodes_of
from ..errors import InputError
from .fields import Json, field, optional
from .stage.presets import PRESETS, built_in_sources
from .stage.scenes import MOST_PINS, SHAPE, Scene
from .stage.sources import Source, allocation_source, dataset_source
from .stage.stage import Stage
from .tables.datasets import Columns, read_options
from .tables.loading import GIVEN, read_draft

FORMAT = 1
_VIEW_TRAITS = ("delta1", "delta2", "alphas", "rank", "plots", "controls")


def to_settings(state: Json, stage: Stage) -> Json:
    tables: dict[str, Json] = {}

    def stored(scene: Scene) -> Json:
        source = stage.source(scene.source)
        entry = scene.to_json() | {"source": source.family, "group": source.group}
        entry |= {"tax1": scene.tax1 or None, "tax2": scene.tax2 or None}
        if source.family not in built_in_sources():
            if source.kind == "lognormal":
                entry |= {"source": "lognormal", "names": list(source.allocation.names)}
                entry |= {"nodes": nodes_of(source.allocation)}
            else:
                tables[source.family] = source.dataset.to_json() if source.dataset else {}
                entry |= {"source": "table", "table": list(tables).index(source.family)}
                # Left out where observed, so that they follow data that have been revised.
                observed = zip(
                    SHAPE, (source.allocation.rho, *source.allocation.sigma), strict=True
                )
                entry |= {name: None for name, value in observed if entry[name] == value}
        return {
            key: value for key, value in entry.items() if value is not None and value is not False
        }

    view = {name: state[name] for name in _VIEW_TRAITS}
    return {
        "format": FORMAT,
        "scene": stored(Scene.of_state(state)),
        **{
            name: list(value) if isinstance(value, tuple) else value for name, value in view.items()
        },
        "preset": state["_preset"] or None,
        "pins": [
            {key: pin[key] for key in ("name", "preset") if key in pin}
            | stored(Scene.from_json(pin))
            for pin in state["_pins"]
        ],
        "tables": list(tables.values()),
    }


def from_settings(settings: object, data: Sequence[Any], stage: Stage) -> Json:
    """The traits that `settings` describe. The sources that they need go on the stage."""
    version = field(settings, "format", int)
    if version != FORMAT:
        raise InputError(
            f"These settings have format {version}, and this release reads format {FORMAT}. "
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

    pins: list[Json] = []
    for slot, stored in enumerate(optional(settings, "pins", list) or []):
        name = field(stored, "name", str)
        if slot == MOST_PINS or any(pin["name"] == name for pin in pins):
            raise InputError(f"Settings can hold {MOST_PINS} pins, each with a name of its own.")
        scene = _staged(stored, sources, stage, pins)
        stage.allocation(scene)  # refuses a what-if that has no result
        pins.append({"name": name, "slot": slot, **scene.to_json()})
        if optional(stored, "preset", bool):
            pins[-1]["preset"] = True
    shown = _staged(field(settings, "scene", dict), sources, stage, pins).to_json()
    preset = optional(settings, "preset", str)
    state = {name: optional(settings, name, object) for name in _VIEW_TRAITS}
    state |= {"_source": shown.pop("source"), **shown, "_pins": pins}
    state |= {"_preset": preset if preset in PRESETS else "", "_sources": stage.descriptions()}
    return {name: value for name, value in state.items() if value is not None}


def settings_code(settings: Json) -> str:
    """Python that rebuilds the panel."""
    files = [table.get("file") for table in settings["tables"]]
    given = [repr(file) if file else f"data_{k + 1}" for k, file in enumerate(files)]
    hints = [
        f"# {name} stands for the table or Allocation that you gave the panel."
        for name, file in zip(given, files, strict=True)
        if not file
    ]
    return "\n".join(
        [
            "import lorenz_widget as lw",
            "",
            f"settings = {pprint.pformat(settings, width=88, compact=True, sort_dicts=False)}",
            *hints,
            f"panel = lw.LorenzPanel.from_settings({', '.join(['settings', *given])})",
            "panel",
            "",
        ]
    )


def _table_source(family: str, table: object, given: Any) -> Source:
    if isinstance(given, Allocation):
        return allocation_source(family, given)
    draft = read_draft(given, read_options(optional(table, "read", dict) or {}))
    choice = Columns.from_json(table)
    for name in _array_columns(choice):
        if name not in draft.proposal.frame:
            raise InputError(f"The panel was given an array as {name!r}. Add it as that column.")
    return dataset_source(family, draft.dataset(choice))


def _array_columns(choice: Columns) -> list[str]:
    roles = (choice.weights, choice.implicate, choice.group)
    return [name for name in roles if name and name.startswith(GIVEN)]


def _staged(stored: Json, tables: list[Source], stage: Stage, pins: list[Json]) -> Scene:
    source = _stored_source(stored, tables, stage)
    in_use = {pin["source"] for pin in pins}
    stage.add(source, in_use)
    if (group := optional(stored, "group", str)) is not None:
        stage.add(source := stage.group(source.id, group), in_use)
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
