"""The panel as one self-contained page, which needs no Python and no network."""

import base64
import gzip
import json
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path

from ..allocations.what_if import observed_shape
from ..arrays import Floats
from ..errors import InputError, SolveError
from ..measures import LorenzMap
from . import privacy
from .catalog import Catalog
from .datasets.dataset import Dataset, Population
from .datasets.points import PREVIEW_POINTS, as_text
from .fields import Json
from .final import index_arrays, lorenz_arrays
from .scenes.scene import Scene, data_in_use, scenes_of
from .still import page_image
from .tour.route import unanswered

BUNDLE = Path(__file__).parent / "static" / "panel.js"
# What the synthetic survey's groups may fill a page up to, and the room for the user's own.
MOST_BYTES, GROUPS_BYTES = 490_000, 165_000
# They go apart and compressed, with the built-in tours.
_WHOLE = ("world", "us")
_TEMPLATE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Inequality{in_two}</title>
<style>
html {{ color-scheme: light dark; }}
body {{ margin: 0 auto; padding: 6px 8px; max-width: 1600px; font-family: system-ui, sans-serif; }}
h1 {{ margin: 2px 12px 6px; font-size: 1.15rem; line-height: 1.3; }}
main:has([data-resources="1"]) h1 span {{ display: none; }}
footer {{ margin: 6px 12px 0; font-size: 0.8rem; line-height: 1.3; }}
html[data-theme="light"] {{ color-scheme: light; }}
html[data-theme="dark"] {{ color-scheme: dark; }}
#credits, [data-embed="true"] h1 {{ display: none; }}
[data-embed="true"] {{
  & body {{ padding: 0; max-width: none; }}
  & .lorenz-panel {{ --lp-height: max(100vh - 12px, 470px); min-height: 100vh; border: 0; }}
  & #credits {{ display: block; position: fixed; inset: auto 0 0 auto; font-size: 0.7rem;
    border: 0; background: none; text-decoration: underline; cursor: pointer; }}
  & footer {{ margin: auto; padding: 1em; max-width: 40em; }}
}}
#still {{ margin: 12px; }}
#still img {{ max-width: 100%; }}
</style>
</head>
<body>
<main><h1>Inequality<span>{in_two}</span></h1><div id="panel"></div>
<div id="still"><p>This is a still image, because scripts cannot run here. To use the panel, save
this file and open it in a web browser.
In JupyterLab, press Trust HTML above.</p>{image}</div></main>
<script>document.getElementById("still").hidden = true;</script>
<button id="credits" popovertarget="about">Credits</button>
<footer id="about">This page works everything out in your browser, and sends nothing anywhere.
The method is the Lorenz map of Fan, Henry, Pass and Rivero (arXiv:2203.09000).
Made with lorenz-widget.</footer>
<script type="application/json" id="state">{state}</script>
<script type="application/gzip" id="code">{code}</script>
<script type="application/gzip" id="built-in">{built_in}</script>
<script type="module">
{notices}
const read = (id) => document.getElementById(id).textContent;
const unzipped = (id) => {{
  const bytes = new Blob([Uint8Array.from(atob(read(id)), (byte) => byte.charCodeAt(0))]);
  return new Response(bytes.stream().pipeThrough(new DecompressionStream("gzip"))).text();
}};
const still = document.getElementById("still");
try {{
  const code = new Blob([await unzipped("code")], {{ type: "text/javascript" }});
  const {{ showPage }} = await import(URL.createObjectURL(code));
  const state = JSON.parse(read("state"));
  const [datasets, _tours] = JSON.parse(await unzipped("built-in"));
  Object.assign(state, {{ _tours, _datasets: {{ ...state._datasets, ...datasets }} }});
  showPage(document.getElementById("panel"), state);
  still.remove();
}} finally {{
  still.hidden = false;
}}
</script>
</body>
</html>
"""


@dataclass(frozen=True)
class Page:
    """`note` says what was left out for lack of room, and `rows_note` how rows leave."""

    html: str
    note: str | None
    readable_rows: int
    rows_note: str


def page_of(state: Json, catalog: Catalog, groups: bool = True, min_rows: int = 1) -> Page:
    """Of the user's data, a page holds what is in use, and the groups of the dataset on show."""
    state = privacy.without_unused(unanswered(state))
    if (people := privacy.own_people(state)) and min_rows > 1:
        raise InputError("Cannot pool the class: a page moves each of its people alone.")
    in_use, datasets = data_in_use(state), {}
    for key, held in state["_datasets"].items():
        kept = [
            privacy.pooled(catalog[key], group, min_rows)
            for group in (population["group"] for population in held["populations"])
            if (key, group) in in_use or not (catalog[key].is_own or group)
        ]
        if kept and key not in _WHOLE:
            datasets[key] = held | {"groups": [], "populations": kept}
    notices, code = _code(BUNDLE.stat().st_mtime_ns)
    parts = {"image": page_image(state, catalog, min_rows), "notices": notices, "code": code}
    parts["in_two"] = " in two resources" * (catalog[state["_dataset"]].allocation.dimension - 1)
    completed = partial(_with_final_figures, state=state, catalog=catalog, min_rows=min_rows)
    whole_ones = {key: completed(catalog[key].description) for key in _WHOLE}
    parts["built_in"] = _zipped(json.dumps([whole_ones, state.pop("_tours")]))

    def filled() -> str:
        return _TEMPLATE.format(state=_script_json(state | {"_datasets": datasets}), **parts)

    note, shown = None, (state["_touring"].get("before") or state)["_dataset"]
    if groups and shown not in _WHOLE and (count := len(catalog[shown].groups)):
        if whole := _with_all_groups(catalog[shown], GROUPS_BYTES, min_rows):
            datasets[shown] = whole
        else:
            note = (
                f"The page cannot switch between the table's {count} groups, because they would "
                f"take over {GROUPS_BYTES // 1000} kB. Load fewer groups to have them in a page."
            )
    datasets = {key: completed(held) for key, held in datasets.items()}
    room = MOST_BYTES - len(filled().encode())
    if not datasets["survey"]["groups"] and (whole := _with_all_groups(catalog["survey"], room, 1)):
        datasets["survey"] = completed(whole)
    if min_rows > 1:
        return Page(filled(), note, 0, f"Each point of your data pools at least {min_rows} rows.")
    rows = len(people) + sum(privacy.readable_rows(catalog[key], datasets[key]) for key in datasets)
    return Page(filled(), note, rows, f"{rows:,} of your rows can be read back from the page.")


def _with_all_groups(dataset: Dataset, room: int, min_rows: int) -> Json | None:
    """Its description, or None as soon as that needs more bytes than `room`."""
    description: Json = dataset.description | {"populations": []}
    for group in (None, *dataset.groups):
        if group in (holding := dataset.holding_what_it_can([group])).populations:
            description["populations"].append(privacy.pooled(holding, group, min_rows))
            if len(_script_json(description)) > room:
                return None
    return description


def _with_final_figures(description: Json, state: Json, catalog: Catalog, min_rows: int) -> Json:
    """With Python's figures for each population of which a page holds only a summary."""
    dataset = catalog[description["id"]]
    in_use = {scene.group: scene for scene in scenes_of(state) if scene.dataset == dataset.id}
    min_rows = min_rows if dataset.is_own else 1

    def figures(group: str | None) -> dict[str, Floats]:
        population = dataset.population(group)
        if group not in in_use:
            solve = _indices.__wrapped__ if dataset.is_own else _indices
            return solve(population, tuple(state["rank"]))
        observed = in_use[group].to_json() | observed_shape(population.allocation)
        solved = catalog.lorenz_map(Scene.from_json(observed))
        # A Lorenz curve's last slope is the richest row's amount.
        return index_arrays(solved, state["rank"]) | ({} if min_rows > 1 else lorenz_arrays(solved))

    def completed(held: Json) -> Json:
        # The figures of few rows would give away what pooling hides.
        if held["points"] and held["rows"] > PREVIEW_POINTS * min_rows:
            with suppress(SolveError):
                arrays = figures(held["group"]).items()
                return held | {"final": {name: as_text(each.ravel(), 3) for name, each in arrays}}
        return held

    return description | {"populations": list(map(completed, description["populations"]))}


@lru_cache(maxsize=8)
def _indices(population: Population, rank: tuple[float, ...]) -> dict[str, Floats]:
    return index_arrays(LorenzMap(population.allocation), rank)


@lru_cache(maxsize=1)
def _code(_modified: int) -> tuple[str, str]:
    """The licences that head the bundle, which stay readable, and the bundle compressed."""
    notices, _, code = BUNDLE.read_text("utf-8").partition("*/")
    return f"{notices}*/", _zipped(code)


def _zipped(text: str) -> str:
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()


def _script_json(value: object) -> str:
    """JSON in which no user's text can close the script element."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")
