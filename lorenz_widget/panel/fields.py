"""Typed access to JSON that arrives from the browser or from stored settings."""

from typing import Any, TypeVar

from ..errors import InputError

Json = dict[str, Any]
T = TypeVar("T")


def field(record: object, name: str, kind: type[T]) -> T:
    if (value := optional(record, name, kind)) is None:
        raise InputError(f"The entry {name!r} is missing.")
    return value


def optional(record: object, name: str, kind: type[T]) -> T | None:
    if not isinstance(record, dict):
        raise InputError(f"Expected a dict that holds {name!r}, not {record!r:.60}.")
    value = record.get(name)
    if value is None or (
        isinstance(value, kind) and (kind is not int or not isinstance(value, bool))
    ):
        return value
    raise InputError(f"The entry {name!r} must be of type {kind.__name__}, not {value!r:.60}.")
