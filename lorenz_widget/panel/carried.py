"""Python's final figures for data as observed, where a page could not work them out."""

from functools import lru_cache

from ..allocations.what_if import observed_shape
from ..arrays import Floats
from ..errors import SolveError
from ..measures import LorenzMap
from .catalog import Catalog
from .datasets.dataset import Population
from .datasets.points import PREVIEW_POINTS, as_text
from .fields import Json
from .final import index_arrays, lorenz_arrays
from .scenes.scene import Scene


def with_final_figures(description: Json, state: Json, catalog: Catalog, min_rows: int) -> Json:
    """A dataset's description, with figures for each population that is a summary."""
    dataset = catalog[description["id"]]
    scenes = (Scene.of_state(state), *map(Scene.from_json, state["_pins"]))
    in_use = {scene.group: scene for scene in scenes if scene.dataset == dataset.id}

    def figures(group: str | None) -> dict[str, Floats]:
        population = dataset.population(group)
        if group not in in_use:
            solve = _indices.__wrapped__ if dataset.is_own else _indices
            return solve(population, tuple(state["rank"]))
        observed = in_use[group].to_json() | observed_shape(population.allocation)
        solved = catalog.lorenz_map(Scene.from_json(observed))
        return index_arrays(solved, state["rank"]) | lorenz_arrays(solved)

    def completed(held: Json) -> Json:
        # The figures of few rows would give away what pooling hides.
        if not held["points"] or held["rows"] <= PREVIEW_POINTS * min_rows:
            return held
        try:
            return held | {
                "final": {k: as_text(v.ravel(), 3) for k, v in figures(held["group"]).items()}
            }
        except SolveError:
            return held

    return description | {"populations": list(map(completed, description["populations"]))}


@lru_cache(maxsize=8)
def _indices(population: Population, rank: tuple[float, ...]) -> dict[str, Floats]:
    return index_arrays(LorenzMap(population.allocation), rank)
