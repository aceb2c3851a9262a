"""The panel as one self-contained page, which needs no Python and no network."""

import base64
import gzip
import json
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from ..errors import InputError
from .fields import Json
from .stage.presets import built_in_sources
from .stage.scenes import sources_in_use
from .stage.stage import Stage
from .still import page_image

BUNDLE = Path(__file__).parent / "static" / "panel.js"
MOST_BYTES = 400_000
_TEMPLATE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Inequality in two resources</title>
<style>
html {{ color-scheme: light dark; }}
body {{ margin: 0 auto; padding: 6px 8px; max-width: 1600px; font-family: system-ui, sans-serif; }}
h1 {{ margin: 2px 12px 6px; font-size: 1.15rem; line-height: 1.3; }}
footer {{ margin: 6px 12px 0; font-size: 0.8rem; line-height: 1.3; }}
#still {{ margin: 12px; }}
#still img {{ max-width: 100%; }}
</style>
</head>
<body>
<main><h1>Inequality in two resources</h1><div id="panel"></div>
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
  Object.assign(state._sources, JSON.parse(await unzipped("world")));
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


def page_of(state: Json, stage: Stage, *, groups: bool = True) -> Page:
    """Of the user's data, a page holds the sources in use, and the groups of the one on show."""
    held = state["_sources"]
    kept = {*built_in_sources(), *sources_in_use(state)}
    sources = {key: held[key] | {"groups": []} for key in held if key in kept}
    # Apart, since its countries' names repeat in every year and compress well.
    world = {key: held[key] for key in sources if held[key]["family"] == "world"}
    sources = {key: sources[key] for key in sources if key not in world}
    notices, code = _code(BUNDLE.stat().st_mtime_ns)
    parts = {"image": page_image(state, stage), "notices": notices, "code": code}
    parts["world"] = _zipped(json.dumps(world))

    def filled() -> str:
        return _TEMPLATE.format(state=_script_json(state | {"_sources": sources}), **parts)

    note = None
    shown = (state["_touring"].get("before") or state)["_source"].partition("/")[0]
    for family in dict.fromkeys([shown, "survey"] if groups else ["survey"]):
        if not (count := len(held[family]["groups"])) or family == "world":
            continue
        fitting = _groups_within(MOST_BYTES - len(filled().encode()), stage, family, sources)
        sources |= fitting
        if not fitting and family == shown:
            note = (
                f"The page cannot switch between the table's {count} groups, because they would "
                f"take it past {MOST_BYTES // 1000} kB. Load fewer groups to have them in a page."
            )
    return Page(filled(), note)


def _groups_within(room: int, stage: Stage, family: str, present: Json) -> Json:
    """A table with all its groups, or nothing if they need more bytes than `room`."""
    found: Json = {}
    whole = stage.source(family).description
    for label in (None, *whole["groups"]):
        # A group with no result, such as one of zeros alone, is one that the page cannot show.
        with suppress(InputError):
            source = stage.group(family, label)
            found[source.id] = source.description
            room -= len(_script_json({source.id: source.description}))
            if source.id in present:
                room += len(_script_json(present[source.id]))
        if room <= 0:
            return {}
    return found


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
