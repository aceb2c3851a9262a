"""Run a lesson as a reader would, its cells and then its answers, and check its numbers.

Lessons run in this process, since starting a kernel would cost more than most of them do.
"""

import ast
import re
import warnings
from pathlib import Path
from types import SimpleNamespace

import nbformat

import lorenz_widget as lw

ROOT = Path(__file__).resolve().parents[2]
NOTEBOOKS = ROOT / "notebooks"
_CODE = re.compile(r"```\w+\n(.*?)```", re.DOTALL)


def read(name):
    return nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4)


def markdown(notebook):
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


def code(notebook):
    cells = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    return cells + _CODE.findall(markdown(notebook))


def run(name):
    """The lesson's variables, with `shown` for what its cells end in and `panels` among those."""
    variables, shown = {}, []
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", UserWarning)
        warnings.simplefilter("always", RuntimeWarning)
        for source in code(read(name)):
            cell = ast.parse(source)
            last = cell.body.pop().value if isinstance(cell.body[-1], ast.Expr) else None
            exec(compile(cell, name, "exec"), variables)
            if last:
                shown.append(eval(compile(ast.Expression(last), name, "eval"), variables))
    seen = [w for w in raised if issubclass(w.category, UserWarning | RuntimeWarning)]
    assert [str(warning.message) for warning in seen] == []
    panels = [value for value in shown if isinstance(value, lw.LorenzPanel)]
    return SimpleNamespace(**variables, shown=shown, panels=panels)


def faults(text, phrases, sources=()):
    """Phrases that the text lacks, and results in the text that no phrase vouches for.

    A number that the code in `sources` spells out is an input, and needs no vouching.
    """
    inputs = set(_numbers("\n".join(sources)))
    # Code, link targets, formulas and the numbering of headings and lists are not claims.
    skipped = r"\]\(.*?\)|\$.*?\$|`[^`\n]*`|(^(# |\*\*)?|\[)\d\.(?!\d)"
    text = re.sub(skipped, "", _CODE.sub("", text), flags=re.MULTILINE).replace("−", "-")
    found = [f"not in the text: {phrase}" for phrase in phrases if phrase not in text]
    for phrase in sorted(phrases, key=len, reverse=True):
        text = text.replace(phrase, " ")
    return found + [f"not checked: {number}" for number in _numbers(text) if number not in inputs]


def _numbers(text):
    return re.findall(r"\d+(?:\.\d+)?%?", text, re.ASCII)
