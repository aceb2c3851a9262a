"""What a page may hold of the user's data, and how much of it can be read back as it is."""

import itertools
from collections import Counter
from collections.abc import Iterator

import numpy as np

from ..allocations.allocation import Allocation, counted_rows
from ..errors import InputError
from .datasets.built_in import CLASS
from .datasets.dataset import OWN, Dataset
from .datasets.points import packed_points, paired, point_of_row, preview_points
from .fields import Json
from .scenes.scene import People, data_in_use


def without_unused(state: Json) -> Json:
    """Without the names and the people that nothing on show, pinned or in the tour needs."""
    used = {key for key, _ in data_in_use(state)}
    before = state["_touring"].get("before")
    # Until a step brings its own people, the tour's class is the user's.
    tour = itertools.takewhile(lambda each: "people" not in each, _tour_settings(state))
    tour_shows_class = any("class" in (each.get("source"), each.get("preset")) for each in tour)

    def cleared(own: Json) -> Json:
        pinned = any(pin["people"] for pin in own["_pins"] if not pin.get("preset"))
        has_class = own["_dataset"] == "class" or pinned or tour_shows_class
        names = {
            key: names
            for key, names in own["_names"].items()
            if (has_class if key == "class" else key in used or not key.startswith(OWN))
        }
        unpeopled = own["people"] not in _tour_people(state) and not has_class
        return own | {"_names": names} | ({"people": CLASS, "labels": ()} if unpeopled else {})

    shown = cleared(state)
    if before:
        shown["_touring"] = state["_touring"] | {"before": (before := cleared(before))}
    # Reset returns to these, unless the class has been replaced or put away since.
    if (before or shown)["people"] == CLASS:
        shown["_start"] = state["_start"] | {"people": CLASS}
    return shown


def own_people(state: Json) -> set[tuple[float, ...]]:
    """The class's holdings that are neither built in nor part of the tour."""
    states = [state, state["_touring"].get("before") or state]
    holders = [state["_start"], *states, *(pin for each in states for pin in each["_pins"])]
    given = {tuple(row) for people in (CLASS, *_tour_people(state)) for row in people}
    return {tuple(row) for each in holders for row in each["people"] or ()} - given


def pooled(dataset: Dataset, group: str | None, min_rows: int) -> Json:
    """A population's description, with no row's label and no doubt, which may quote a row."""
    population = dataset.population(group)
    description = {"group": group} | population.description
    if min_rows == 1 or not dataset.has_own_rows:
        return description
    try:
        points = packed_points(preview_points(paired(population.allocation), min_rows), 3)
    except InputError as error:
        part = "" if group is None else f"the group “{group}” of "
        raise InputError(f"Cannot pool {part}“{dataset.label}”: {error}") from None
    return description | {"points": points, "labels": None, "doubts": []}


def readable_rows(dataset: Dataset, description: Json) -> int:
    """How many rows have a point of their own, or share one only with equal rows."""
    whole: Counter[tuple[float, ...]] = Counter()
    parts: Counter[tuple[float, ...]] = Counter()
    for group in (each["group"] for each in description["populations"] if dataset.has_own_rows):
        (whole if group is None else parts).update(_readable(dataset.population(group).allocation))
    return (whole | parts).total()


def _readable(allocation: Allocation) -> Iterator[tuple[float, ...]]:
    values, point = counted_rows(allocation)[0], point_of_row(paired(allocation))
    first = np.unique(point, return_index=True)[1]
    mixed = np.bincount(point, (values != values[first[point]]).any(axis=1)) > 0
    return map(tuple, values[~mixed[point]].tolist())


def _tour_settings(state: Json) -> Iterator[Json]:
    for step in state["tour"]:
        for settings in (step, step.get("reveal", {})):
            yield from (settings, *settings.get("pins", ()))


def _tour_people(state: Json) -> list[People]:
    return [each["people"] for each in _tour_settings(state) if "people" in each]
