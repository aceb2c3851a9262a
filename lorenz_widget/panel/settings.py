"""A panel's settings as plain data with a format version, and the way back.

Settings never hold rows and never open files: `tables` describes the user's data, which the
caller passes in again.
"""

import pprint
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..allocations import Allocation, lognormal
from ..errors import InputError
from .datasets import Columns, read_options
from .fields import Json, field, optional
from .loading import GIVEN, allocation_source, dataset_source, read_draft
from .presets import PRESETS, built_in_sources
from .scenes import Scene
from .sources import Source

if TYPE_CHECKING:
    from .widget import LorenzPanel

FORMAT = 1
_SHAPE = ("rho", "sigma1", "sigma2")
_VIEW_TRAITS = ("delta1", "delta2", "alphas", "rank", "plots", "controls")


def to_settings(panel: "LorenzPanel") -> Json:
    tables: dict[str, Json] = {}

    def stored(scene: Scene) -> Json:
        source = panel._stage.source(scene.source)
        entry = scene.to_json() | {"source": source.family, "group": source.group}
        if source.family not in built_in_sources():
            if source.kind == "lognormal":
                entry |= {"source": "lognormal", "names": list(source.allocation.names)}
            else:
                tables[source.family] = source.dataset.to_json() if source.dataset else {}
                entry |= {"source": "table", "table": list(tables).index(source.family)}
                # Left out where observed, so that they follow data that have been revised.
                observed = panel._stage.as_observed(source.id, None).to_json()
                entry |= {name: None for name in _SHAPE if entry[name] == observed[name]}
        return {
            key: value for key, value in entry.items() if value is not None and value is not False
        }

    view = {name: getattr(panel, name) for name in _VIEW_TRAITS}
    return {
        "format": FORMAT,
        "scene": stored(panel._scene),
        **{
            name: list(value) if isinstance(value, tuple) else value for name, value in view.items()
        },
        "preset": panel._preset or None,
        "pins": [
            {key: pin[key] for key in ("name", "preset") if key in pin}
            | stored(Scene.from_json(pin))
            for pin in panel._pins
        ],
        "tables": list(tables.values()),
    }


def apply_settings(panel: "LorenzPanel", settings: object, data: Sequence[Any]) -> None:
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
        _table_source(panel._new_family(), table, given)
        for table, given in zip(tables, data, strict=True)
    ]

    pins = optional(settings, "pins", list) or []
    for pin in pins:
        _show(panel, pin, sources)
        panel.pin(field(pin, "name", str))
    _show(panel, field(settings, "scene", dict), sources)
    panel._pins = [
        pin | {"preset": True} if optional(stored, "preset", bool) else pin
        for pin, stored in zip(panel._pins, pins, strict=True)
    ]
    preset = optional(settings, "preset", str)
    panel._preset = preset if preset in PRESETS else ""
    for name in _VIEW_TRAITS:
        if (value := optional(settings, name, object)) is not None:
            setattr(panel, name, value)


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


def _show(panel: "LorenzPanel", stored: Json, tables: list[Source]) -> None:
    kind = field(stored, "source", str)
    if kind == "table":
        position = field(stored, "table", int)
        if not 0 <= position < len(tables):
            raise InputError(f"The settings refer to table {position}, which they do not list.")
        panel._adopt(tables[position])
    elif kind not in built_in_sources():
        raise InputError(f"The settings name an unknown source, {kind!r:.60}.")
    elif (names := optional(stored, "names", list)) is not None:
        scene = Scene.from_json(stored)
        panel.load(lognormal((scene.sigma1, scene.sigma2), scene.rho, names=names))
    else:
        panel._show(kind)
    if (group := optional(stored, "group", str)) is not None:
        panel.select_group(group)
    observed = panel._scene.to_json() | {"exact": False}
    panel._show_scene(Scene.from_json(observed | stored | {"source": panel._source}))
