"""Every example in the README, the manual and the docstrings holds, and so does every link.

In a page, the comment after an expression states its result: its numbers, a quoted string, True or
False, or what is printed. The comment after a line that warns must say so.
"""

import ast
import doctest
import importlib
import io
import pkgutil
import re
import runpy
import tokenize
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import lorenz_widget

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(<!-- not run -->\s*)?```python\n(.*?)```", re.DOTALL)
NUMBER = re.compile(r"(?<![\w.])(-?\d+(?:[./]\d+)?)(%?)")


def examples(page):
    return [code for skipped, code in BLOCK.findall(page.read_text("utf-8")) if not skipped]


def numbers(text):
    """Each with half a unit of its last digit. A fraction is exact."""
    for digits, percent in NUMBER.findall(text.replace("−", "-")):
        unit = 1e-9 if "/" in digits else 10 ** -len(digits.partition(".")[2])
        scale = 100 if percent else 1
        yield float(Fraction(digits)) / scale, 0.5001 * unit / scale


def check_stated(value, comment, code):
    if comment.startswith(('"', "True", "False")):
        assert value == ast.literal_eval(re.match(r'"[^"]*"|\w+', comment)[0]), code
    elif comment.startswith(("<", "…")):
        assert comment.strip("… ") in str(value), code
    else:
        # Prose may repeat the line's own arguments, such as a rank.
        for arguments in re.findall(r"\([^()]+\)", code):
            comment = comment.replace(arguments, "")
        stated = list(numbers(comment))
        with np.printoptions(precision=12, suppress=True):
            found = [number for number, _ in numbers(str(value))] if stated else []
        if re.search(r"\beach\b", comment) and len(stated) == 1:
            stated *= max(len(found), 1)
        remaining = iter(found)
        for number, slack in stated:
            assert any(abs(x - number) <= slack for x in remaining), f"{code} gives {value}"


class Checked(ast.NodeTransformer):
    """Rewrites a page's code so that it checks its own comments."""

    def __init__(self, code):
        tokens = tokenize.generate_tokens(io.StringIO(code).readline)
        self.comments = {t.start[0]: t.string[2:] for t in tokens if t.type == tokenize.COMMENT}

    def visit(self, node):
        simple = isinstance(node, ast.Expr | ast.Assign)
        if not (simple and (comment := self.comments.get(node.end_lineno))):
            return self.generic_visit(node)
        code = ast.unparse(node)
        if isinstance(node, ast.Expr):
            code = f"check_stated({code.removeprefix('print')}, {comment!r}, {code!r})"
        return ast.parse(f"with warns(): {code}" if "warn" in comment else code).body


def run_checked(code, folder):
    (folder / "examples.py").write_text(ast.unparse(Checked(code).visit(ast.parse(code))), "utf-8")
    checks = {
        "check_stated": check_stated,
        "warns": lambda: pytest.warns(lorenz_widget.DataWarning),
    }
    runpy.run_path(str(folder / "examples.py"), checks, "__main__")


@pytest.mark.parametrize("page", [*filter(examples, PAGES)], ids=lambda page: page.name)
def test_a_pages_examples_give_what_they_state(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_checked("\n".join(examples(page)), tmp_path)


@pytest.mark.parametrize(
    ("code", "right", "wrong"),
    [
        ("0.5906", "0.591", "0.590"),
        ("0.5906", "about 0.6", "0.591, and 0.520 alone"),
        ("[0.0612, 0.0608]", "6.1% of each", "6.12% of each"),
        ("0.467, -0.879", "0.467 and −0.879", "−0.879 and 0.467"),
        ("1 / 3", "1/3", "1/4"),
        ("'same'", '"same"', '"cross"'),
        ("1 < 2", "True", "False"),
        ("print('<3 rows>')", "<3 rows>", "<4 rows>"),
    ],
)
def test_a_wrong_result_is_noticed(code, right, wrong, tmp_path):
    run_checked(f"{code}  # {right}", tmp_path)
    with pytest.raises(AssertionError):
        run_checked(f"{code}  # {wrong}", tmp_path)


def test_links_lead_to_files():
    links = [
        page.parent / target
        for page in PAGES
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    ]
    assert links
    assert [link for link in links if not link.exists()] == []


def test_docstring_examples_hold():
    modules = pkgutil.walk_packages(lorenz_widget.__path__, "lorenz_widget.")
    results = [doctest.testmod(importlib.import_module(module.name)) for module in modules]
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0
