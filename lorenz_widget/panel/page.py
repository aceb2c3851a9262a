"""The panel as one self-contained page, which needs no Python and no network."""

import json
from pathlib import Path

from .fields import Json
from .stage.presets import built_in_sources

BUNDLE = Path(__file__).parent / "static" / "panel.js"
_TEMPLATE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Inequality in two resources</title>
<style>
html {{ color-scheme: light dark; }}
body {{ margin: 0 auto; padding: 8px; max-width: 1600px; font-family: system-ui, sans-serif; }}
h1 {{ margin: 8px 12px; font-size: 1.25rem; }}
footer {{ margin: 12px; font-size: 0.85rem; }}
</style>
</head>
<body>
<main><h1>Inequality in two resources</h1><div id="panel"></div></main>
<footer>This page computes previews from about 400 points. The method is the Lorenz map of Fan,
Henry, Pass and Rivero (arXiv:2203.09000). Made with lorenz-widget.</footer>
<script type="application/json" id="state">{state}</script>
<script type="application/json" id="code">{code}</script>
<script type="module">
const read = (id) => JSON.parse(document.getElementById(id).textContent);
const code = new Blob([read("code")], {{ type: "text/javascript" }});
const {{ showPage }} = await import(URL.createObjectURL(code));
showPage(document.getElementById("panel"), read("state"));
</script>
</body>
</html>
"""


def page_html(state: Json) -> str:
    """Of the user's data, the page holds the summaries on show or pinned, and nothing else."""
    kept = {*built_in_sources(), state["_source"], *(pin["source"] for pin in state["_pins"])}
    sources = {
        source_id: description | {"groups": []}
        for source_id, description in state["_sources"].items()
        if source_id in kept
    }
    state = state | {"_sources": sources}
    return _TEMPLATE.format(state=_script_json(state), code=_script_json(BUNDLE.read_text("utf-8")))


def _script_json(value: object) -> str:
    """JSON in which no user's text can close the script element."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")
