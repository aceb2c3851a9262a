"""The panel as one self-contained page, which needs no Python and no network."""

import base64
import gzip
import json
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from .catalog import Catalog
from .datasets.dataset import Dataset
from .fields import Json
from .scenes.scene import data_in_use
from .still import page_image
from .tour.route import unanswered

BUNDLE = Path(__file__).parent / "static" / "panel.js"
MOST_BYTES = 400_000
_GROUPS_AT_ONCE = 16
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
<footer>This page works everything out in your browser, and sends nothing anywhere. The method is
the Lorenz map of Fan, Henry, Pass and Rivero (arXiv:2203.09000). Made with lorenz-widget.</footer>
<script type="application/json" id="state">{state}</script>
<script type="application/gzip" id="code">{code}</script>
<script type="application/gzip" id="world">{world}</script>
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
  Object.assign(state._datasets, JSON.parse(await unzipped("world")));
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
    """`note` says what was left out for lack of room."""

    html: str
    note: str | None


def page_of(state: Json, catalog: Catalog, *, groups: bool = True) -> Page:
    """Of the user's data, a page holds what is in use, and the groups of the dataset on show."""
    state = unanswered(state)
    in_use, datasets = data_in_use(state), {}
    for key, held in state["_datasets"].items():
        own = catalog[key].is_own
        kept = [
            population
            for population in held["populations"]
            if (key, population["group"]) in in_use or not (own or population["group"])
        ]
        if kept and key != "world":
            datasets[key] = held | {"groups": [], "populations": kept}
    notices, code = _code(BUNDLE.stat().st_mtime_ns)
    parts = {"image": page_image(state, catalog), "notices": notices, "code": code}
    parts["in_two"] = " in two resources" * (catalog[state["_dataset"]].allocation.dimension - 1)
    # Apart, since its countries' names repeat in every year and compress well.
    parts["world"] = _zipped(json.dumps({"world": catalog["world"].description}))

    def filled() -> str:
        return _TEMPLATE.format(state=_script_json(state | {"_datasets": datasets}), **parts)

    note = None
    shown = (state["_touring"].get("before") or state)["_dataset"]
    for key in dict.fromkeys([shown, "survey"] if groups else ["survey"]):
        if not (count := len(catalog[key].groups)) or key == "world":
            continue
        room = MOST_BYTES - len(filled().encode()) + len(_script_json(datasets[key]))
        if whole := _with_all_groups(catalog[key], room):
            datasets[key] = whole
        elif key == shown:
            note = (
                f"The page cannot switch between the table's {count} groups, because they would "
                f"take it past {MOST_BYTES // 1000} kB. Load fewer groups to have them in a page."
            )
    return Page(filled(), note)


def _with_all_groups(dataset: Dataset, room: int) -> Json | None:
    """Its description, or None as soon as that needs more bytes than `room`."""
    groups = dataset.groups
    for first in range(0, len(groups), _GROUPS_AT_ONCE):
        dataset = dataset.holding_what_it_can(groups[first : first + _GROUPS_AT_ONCE])
        if len(_script_json(dataset.description)) > room:
            return None
    return dataset.description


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
