"""Run a lesson in a real kernel, as a reader would: its cells, then its solutions."""

import json
import re
from pathlib import Path

import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).resolve().parents[2]
NOTEBOOKS = ROOT / "notebooks"
_CODE = re.compile(r"```python\n(.*?)```", re.DOTALL)
_CHECK = """
import json as _json, sys as _sys, types as _types
_sys.path.insert(0, {root!r})
from tests.notebooks import claims as _claims
print(_json.dumps(list(_claims.{claims}(_types.SimpleNamespace(**globals())))))
"""


def read(name):
    return nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4)


def markdown(notebook):
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


def run(name, claims, folder):
    """What the lesson printed, and the phrases that `claims` words from its results."""
    notebook = read(name)
    sources = [*_CODE.findall(markdown(notebook)), _CHECK.format(root=str(ROOT), claims=claims)]
    notebook.cells += map(nbformat.v4.new_code_cell, sources)
    NotebookClient(notebook, timeout=900, resources={"metadata": {"path": folder}}).execute()
    *cells, check = notebook.cells
    streams = [out for cell in cells for out in cell.get("outputs", []) if "text" in out]
    assert not [out.text for out in streams if out.name == "stderr"]
    phrases = "".join(out.text for out in check.outputs if out.get("name") == "stdout")
    return "".join(out.text for out in streams), json.loads(phrases)


def faults(name, phrases):
    """Phrases that the text lacks, and results in the text that no phrase vouches for.

    A number that the lesson's code spells out is an input, and needs no vouching.
    """
    notebook = read(name)
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    inputs = set(_numbers("\n".join(code + _CODE.findall(markdown(notebook)))))
    # Code, link targets, formulas and the numbering of headings and lists are not claims.
    text = _CODE.sub("", markdown(notebook))
    text = re.sub(r"\]\(.*?\)|\$.*?\$|^(# |\*\*)?\d\.", "", text, flags=re.MULTILINE)
    text = text.replace("−", "-")
    found = [f"not in the text: {phrase}" for phrase in phrases if phrase not in text]
    for phrase in phrases:
        text = text.replace(phrase, " ")
    return found + [f"not checked: {number}" for number in _numbers(text) if number not in inputs]


def _numbers(text):
    return re.findall(r"\d+(?:\.\d+)?%?", text, re.ASCII)
