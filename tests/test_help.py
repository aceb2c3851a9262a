"""Whatever is public explains itself where people look: in help() and in tooltips."""

import inspect
import re

import pytest

import lorenz_widget as lw
from lorenz_widget.allocations import synthetic_survey
from lorenz_widget.panel.synced import SyncedState

HOOKS = ("set_state", "get_state", "open")


def public_members(kind):
    own = (base for base in kind.__mro__ if base.__module__.startswith("lorenz_widget"))
    for base in own:
        for name, member in vars(base).items():
            # ipywidgets' own hooks are not methods for users.
            if name == "__call__" or not (name.startswith("_") or name in HOOKS):
                yield f"{kind.__name__}.{name}", getattr(member, "__func__", member)


def public_names():
    yield "synthetic_survey", synthetic_survey
    for module in (lw, lw.surveys, lw.figures, lw.theory, lw.scf):
        for name in module.__all__:
            found = getattr(module, name)
            if inspect.isclass(found) and issubclass(found, Exception):
                continue
            yield name, found
            if inspect.isclass(found):
                yield from public_members(found)


CALLABLES = {n: x for n, x in public_names() if inspect.isfunction(x) or inspect.isclass(x)}
PROPERTIES = {n: x for n, x in public_names() if isinstance(x, property) or hasattr(x, "attrname")}
# Where people start. Examples in docstrings are run as doctests.
ENTRY_POINTS = [
    "Allocation",
    "LorenzPanel",
    "compare",
    "LorenzMap",
    "lognormal",
    "read_table",
    "sweep",
    "by_group",
    "dominance_test",
    "estimate_gini",
]


@pytest.mark.parametrize("name", CALLABLES)
def test_a_docstring_names_every_parameter(name):
    public = CALLABLES[name]
    signature = inspect.signature(public.__init__ if inspect.isclass(public) else public)
    assert public.__doc__
    words = set(re.findall(r"\w+", public.__doc__))
    assert set(signature.parameters) - {"self", "cls"} <= words
    assert not re.search(r"numpy\._typing|_SupportsArray|ndarray\[|lorenz_widget\.", str(signature))


@pytest.mark.parametrize("name", ENTRY_POINTS)
def test_an_entry_point_has_an_example(name):
    assert ">>>" in CALLABLES[name].__doc__


def test_properties_and_traits_say_what_they_are():
    assert [name for name, member in PROPERTIES.items() if not member.__doc__] == []
    traits = SyncedState.class_own_traits()
    assert "rho" in traits
    assert [name for name, trait in traits.items() if not trait.help] == []
