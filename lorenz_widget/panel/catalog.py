"""The datasets that a panel holds, and the solved maps of the scenes that it last showed."""

import itertools
import threading
from dataclasses import replace

from ..allocations.allocation import Allocation, renamed
from ..allocations.what_if import in_force, observed_shape, what_if
from ..errors import InputError
from ..measures import LorenzMap
from ..parameters import OBSERVED
from . import traits
from .datasets.built_in import built_in_datasets
from .datasets.dataset import OWN, Dataset
from .fields import Json
from .scenes.scene import MOST_PINS, InUse, Scene

MOST_DATASETS = 10
# The groups that the browser can hold at once, within a message that every host delivers.
MOST_HELD_GROUPS = 64
# The browser works out the class's own ρ and σ, and agrees with Python to about this.
_OBSERVED_WITHIN = 1e-7


class Catalog:
    """Safe to use from two threads: kernels with subshells answer the browser on their own."""

    def __init__(self) -> None:
        self._datasets = dict(built_in_datasets())
        self._maps: dict[Scene, LorenzMap] = {}
        self._numbers = itertools.count(1)
        self._lock = threading.Lock()

    def new_id(self) -> str:
        return f"{OWN}{next(self._numbers)}"

    def __getitem__(self, dataset_id: str) -> Dataset:
        if (dataset := self._datasets.get(dataset_id)) is None:
            raise InputError("Python no longer holds these data. Load them again.")
        return dataset

    def add(self, dataset: Dataset, in_use: InUse) -> None:
        """With its groups `in_use`. Forgets the oldest datasets and others' groups that are not."""
        dataset = dataset.holding_what_it_can(group for key, group in in_use if key == dataset.id)
        with self._lock:
            datasets = dict(self._datasets)
            if dataset.is_own:
                datasets.pop(dataset.id, None)
            datasets[dataset.id] = dataset
            oldest = [key for key in datasets if datasets[key].is_own][:-MOST_DATASETS]
            self._datasets = {
                key: _trimmed(each, in_use, MOST_HELD_GROUPS if each is dataset else 0)
                for key, each in datasets.items()
                if key not in oldest or any(key == used for used, _ in in_use)
            }

    def descriptions(self) -> Json:
        return {key: dataset.description for key, dataset in self._datasets.items()}

    def observed(self, scene: Scene) -> Allocation:
        dataset = self[scene.dataset]
        if dataset.kind == "class" and scene.people is not None:
            return Allocation(scene.people, names=dataset.allocation.names)
        return dataset.population(scene.group).allocation

    def is_observed(self, scene: Scene) -> bool:
        return self._shape(scene) == observed_shape(self.observed(scene))

    def allocation(self, scene: Scene) -> Allocation:
        shaped = what_if(self.observed(scene), self._shape(scene))
        return shaped if scene.names in (None, shaped.names) else renamed(shaped, scene.names)

    def check(self, scene: Scene) -> None:
        """Refuses a scene that its dataset cannot take, without a solve."""
        dataset = self[scene.dataset]
        for name in ("sigma1", "sigma2"):
            dataset.check_sigma(name, scene.shape[name], scene.group)
        traits.names("names", scene.names, dataset.allocation.dimension)
        if dataset.kind == "class":
            self.allocation(scene)

    def lorenz_map(self, scene: Scene) -> LorenzMap:
        solved = self._maps.get(scene) or LorenzMap(self.allocation(scene), exact=scene.exact)
        return self._keep(scene, solved)

    def solve_ahead(self, dataset: Dataset, group: str | None) -> None:
        """Solve a dataset that has not been added yet, so that a failure changes nothing."""
        observed = dataset.population(group).allocation
        record = {"dataset": dataset.id, "group": group, "names": observed.names}
        self._keep(Scene.from_json(record | observed_shape(observed)), LorenzMap(observed))

    def clear(self) -> None:
        self._maps = {}

    def _shape(self, scene: Scene) -> dict[str, float]:
        shape, own = in_force(scene.shape), observed_shape(self.observed(scene))
        near = [name for name in OBSERVED if abs(shape[name] - own[name]) < _OBSERVED_WITHIN]
        return shape | {name: own[name] for name in near}

    def _keep(self, scene: Scene, solved: LorenzMap) -> LorenzMap:
        """With those of as many other scenes as can be on show beside it."""
        others = [pair for pair in self._maps.items() if pair[0] != scene][-MOST_PINS - 1 :]
        self._maps = dict([*others, (scene, solved)])
        return solved


def _trimmed(dataset: Dataset, in_use: InUse, room: int) -> Dataset:
    """With the groups that are in use or built in, and `room` of the latest."""
    held, built_in = dataset.populations, built_in_datasets().get(dataset.id)
    kept = {None, *list(held)[::-1][:room], *(built_in.populations if built_in else ())}
    kept |= {group for key, group in in_use if key == dataset.id}
    if kept >= held.keys():
        return dataset
    return replace(dataset, populations={group: held[group] for group in held if group in kept})
