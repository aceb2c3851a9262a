"""Rules of the layout that import-linter and Biome do not cover."""

import ast
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import pytest

import lorenz_widget as lw

PACKAGE = Path(lw.__file__).parent


def is_private(name):
    return name.startswith("_") and not name.startswith("__")


def foreign_private_names(root):
    """Where a top-level package reaches for a private name that it does not define itself."""
    defined, used = defaultdict(set), []
    for path in sorted(root.rglob("*.py")):
        package, *inner = path.relative_to(root).parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            match node:
                case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                    defined[package].add(name)
                case ast.Name(id=name, ctx=ast.Store()):
                    defined[package].add(name)
                case ast.Attribute(value=ast.Name(id="self"), attr=name, ctx=ast.Store()):
                    defined[package].add(name)
                case ast.Attribute(value=ast.Name(id="self") | ast.Call(func=ast.Name(id="super"))):
                    pass
                case ast.Attribute(attr=name):
                    used.append((package, name, f"{path.name}:{node.lineno}"))
                case ast.ImportFrom(names=names, level=level) if not 0 < level <= len(inner):
                    used += [(None, alias.name, f"{path.name}:{node.lineno}") for alias in names]
    return [
        f"{where} {name}"
        for package, name, where in used
        if is_private(name) and name not in defined[package]
    ]


def test_no_package_uses_anothers_private_names():
    assert foreign_private_names(PACKAGE) == []


def test_the_rule_on_private_names_sees_attributes_and_imports(tmp_path):
    sources = {
        "one/a.py": "def _own(x):\n    return x._own",
        "two/b.py": "from ..one.a import _own\nx._own",
    }
    for name, code in sources.items():
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text(code)
    assert foreign_private_names(tmp_path) == ["b.py:1 _own", "b.py:2 _own"]


@pytest.mark.slow
def test_widget_libraries_load_only_when_used():
    script = """
import sys
import lorenz_widget as lw
lw.surveys.by_group, lw.theory.weighted_map, lw.scf.load, lw.__version__
assert not {"anywidget", "bqplot"} & sys.modules.keys()
assert {"LorenzPanel", "figures"} <= set(dir(lw)) and not hasattr(lw, "nothing")
lw.LorenzPanel
assert "anywidget" in sys.modules and "bqplot" not in sys.modules
lw.figures.cells
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
