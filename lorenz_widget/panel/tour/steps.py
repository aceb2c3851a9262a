"""What a step of a tour may say. A bad one is refused with its number and the cause."""

import json
import os
from collections.abc import Callable, Mapping
from typing import Any

from ... import arguments
from ...errors import InputError
from ...parameters import RESHAPING
from .. import traits
from ..fields import Json
from ..scenes.presets import PRESETS
from ..scenes.scene import MOST_PINS
from ..traits import one_of
from .files import read_steps

Check = Callable[[str, Any], Any]

IN_STEP = "In step {} of the tour: "
# The entries of a step that are for the reader. All others are settings.
_TEXTS = ("name", "title", "text", "task", "question", "explanation")
WORDS = (*_TEXTS, "choices", "answer", "within", "reveal")
_ASKING = ("choices", "answer")
_NEEDS = {"within": ("answer",), "question": _ASKING, "explanation": _ASKING, "reveal": _ASKING}
_SCENE = ("preset", "source", "group", "people", *RESHAPING)


def checked_tour(value: Any, settings: Mapping[str, Check]) -> tuple[Json, ...]:
    """Steps as JSON would carry them. `settings` checks each trait that a step may set."""
    if value is None:
        return ()
    if isinstance(value, str | os.PathLike):
        value = read_steps(value)
    if not isinstance(value, list | tuple):
        raise InputError(f"tour must be a name, a path, a list or None, not {value!r:.60}.")
    checks = _step_checks(settings)
    steps = []
    for number, step in enumerate(value, 1):
        with traits.refusing(IN_STEP.format(number)):
            steps.append(_with_whole_question(_entries("A step", step, checks, "text")))
    return tuple(json.loads(json.dumps(steps)))


def _with_whole_question(step: Json) -> Json:
    """The step's explanation stands for each choice that has none of its own."""
    if "answer" in step and "choices" in step:
        raise InputError("A question takes choices or an answer, not both.")
    for name, needs in _NEEDS.items():
        if name in step and not step.keys() & needs:
            raise InputError(f"{name} needs {' or '.join(needs)} in the same step.")
    if "choices" in step and "explanation" in step:
        shared = {"explanation": step.pop("explanation"), "correct": False}
        step["choices"] = [shared | choice for choice in step["choices"]]
    if not all("explanation" in choice for choice in step.get("choices", ())):
        raise InputError("A choice needs 'explanation', unless the step has one for them all.")
    return step


def _step_checks(of_traits: Mapping[str, Check]) -> dict[str, Check]:
    settings: dict[str, Check] = {
        **of_traits,
        "preset": lambda name, value: one_of(name, value, (*PRESETS, "")),
        "source": lambda name, value: one_of(name, value, ("lognormal", "class", "data")),
        "group": _label,
        "names": traits.names,
        **{name: _or_none(of_traits[name]) for name in ("share", "tool")},
    }
    pin = {"name": _label} | {name: settings[name] for name in _SCENE}
    settings["pins"] = _list_of("A pin", pin, "name", range(MOST_PINS + 1))
    choice: dict[str, Check] = {"text": _label, "explanation": _text, "correct": traits.flag}
    return {
        **dict.fromkeys(_TEXTS, _text),
        "answer": _number,
        "within": lambda name, value: _number(name, value, low=0),
        "choices": _list_of("A choice", choice, "text", range(2, 7)),
        "reveal": lambda name, value: _entries(name, value, settings),
        **settings,
    }


def _entries(noun: str, given: Any, checks: Mapping[str, Check], required: str = "") -> Json:
    if not isinstance(given, Mapping):
        raise InputError(f"{noun} must be a dict of keys and values in braces, not {given!r:.60}.")
    for name in given:
        if name not in checks:
            raise InputError(f"{noun} cannot hold {name!r:.40}. It takes {', '.join(checks)}.")
    if required and required not in given:
        raise InputError(f"{noun} needs {required!r}.")
    return {name: checks[name](name, value) for name, value in given.items()}


def _list_of(noun: str, checks: Mapping[str, Check], key: str, counts: range) -> Check:
    def check(name: str, value: Any) -> list[Json]:
        if not isinstance(value, list | tuple) or len(value) not in counts:
            size = f"{counts[0]} to {counts[-1]}"
            raise InputError(f"{name} must be a list of {size} dicts, each with {key!r}.")
        entries = [_entries(noun, entry, checks, key) for entry in value]
        if len({entry[key] for entry in entries}) < len(entries):
            raise InputError(f"Two of the {name} have the same {key}.")
        return entries

    return check


def _or_none(check: Check) -> Check:
    """TOML has no None, so a file says "none", as a link does."""
    return lambda name, value: check(name, None if str(value) == "none" else value)


def _number(name: str, value: Any, **limits: float) -> float:
    if isinstance(value, bool):
        raise InputError(f"{name} must be a number, not {value}.")
    return arguments.number(name, value, **limits)


def _text(name: str, value: Any) -> str:
    if not isinstance(value, str) or not value.strip():
        raise InputError(f"{name} must be some words in quotes, not {value!r:.60}.")
    return value


def _label(name: str, value: Any) -> str:
    """A year needs no quotes."""
    return str(value) if type(value) is int else _text(name, value)
