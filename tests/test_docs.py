"""Every example in the README, the manual and the docstrings runs, and every link holds."""

import doctest
import importlib
import pkgutil
import re
import runpy
from pathlib import Path

import pytest

import lorenz_widget

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(<!-- not run -->\s*)?```python\n(.*?)```", re.DOTALL)


def examples(page):
    return [code for skipped, code in BLOCK.findall(page.read_text("utf-8")) if not skipped]


@pytest.mark.parametrize("page", [*filter(examples, PAGES)], ids=lambda page: page.name)
def test_a_pages_examples_run_in_order(page, tmp_path, monkeypatch):
    (tmp_path / "examples.py").write_text("\n".join(examples(page)), "utf-8")
    monkeypatch.chdir(tmp_path)
    runpy.run_path("examples.py", run_name="__main__")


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
