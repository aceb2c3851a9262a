"""The sources that a panel knows, and the solved maps of the scenes that it last showed."""

import itertools
import threading
from collections import OrderedDict
from collections.abc import Iterable
from contextlib import suppress

from ...allocations import Allocation
from ...allocations.allocation import renamed
from ...data.labels import group_label
from ...errors import InputError
from ...measures import LorenzMap
from ..fields import Json
from .scenes import MOST_PINS, People, Scene
from .sources import OWN, Source

Names = tuple[str, ...] | None

MOST_SOURCES = 10
# The groups that the browser can hold at once, within a message that every host delivers.
MOST_HELD_GROUPS = 64
# The browser works out the class's own ρ and σ, and agrees with Python to about this.
OBSERVED_WITHIN = 1e-7


class Stage:
    """Safe to use from two threads: kernels with subshells answer the browser on their own."""

    def __init__(self, sources: dict[str, Source]) -> None:
        self._sources, self._built_in = dict(sources), set(sources)
        self._maps: OrderedDict[tuple[Scene, Names], LorenzMap] = OrderedDict()
        self._families = itertools.count(1)
        self._played: set[str] = set()
        self._lock = threading.Lock()

    def new_family(self) -> str:
        with self._lock:
            return f"{OWN}{next(self._families)}"

    def source(self, source_id: str) -> Source:
        with self._lock:
            source = self._sources.get(source_id)
        if source is None:
            raise InputError("Python no longer holds these data. Load them again.")
        return source

    def group(self, source_id: str, label: object) -> Source:
        """One group of a source's table, or all its rows for None. It is not put on the stage."""
        whole = self.source(self.source(source_id).family)
        if whole.dataset is None:
            raise InputError("There are no groups to select. Load a table with group=... first.")
        if label is None:
            return whole
        group = group_label(label)
        with self._lock:
            held = self._sources.get(f"{whole.id}/{group}")
        return held or Source.of_dataset(whole.family, whole.label, whole.dataset, group)

    def add_groups(self, ids: Iterable[str], in_use: set[str]) -> None:
        """Add the groups that these ids name, where they exist and have a result."""
        for source_id in ids:
            family, _, label = source_id.partition("/")
            if source_id not in self._sources:
                with suppress(InputError):
                    self.add(self.group(family, label), in_use)

    def hold_for_play(self, source_id: str, in_use: set[str]) -> None:
        """Hold all groups of this table, in place of the last table's, if they are few enough."""
        whole = self.group(source_id, None)
        ids = [f"{whole.id}/{group}" for group in whole.description["groups"]]
        if len(ids) <= MOST_HELD_GROUPS:
            self._played = set(ids)
            self.add_groups(ids, in_use)

    def add(self, source: Source, in_use: set[str]) -> None:
        """Also forgets the user's oldest sources, unless their ids are `in_use`."""
        with self._lock:
            if source.id not in self._built_in:
                self._sources.pop(source.id, None)
            self._sources[source.id] = source
            own = [key for key in self._sources if key not in self._built_in]
            recent = [key for key in own if key not in self._played][-MOST_SOURCES:]
            needed = {*recent, *(in_use | self._played).intersection(own)}
            needed |= {self._sources[key].family for key in needed}
            for key in set(own) - needed:
                del self._sources[key]

    def descriptions(self) -> Json:
        with self._lock:
            sources = dict(self._sources)
        return {key: source.description for key, source in sources.items()}

    def observed(self, source_id: str, people: People | None) -> Allocation:
        source = self.source(source_id)
        if source.kind == "class" and people is not None:
            return Allocation(people, names=source.allocation.names)
        return source.allocation

    def allocation(self, scene: Scene, names: Names = None) -> Allocation:
        """`names` are those that the user gave the resources, if any."""
        observed = self.observed(scene.source, scene.people)
        wanted = (scene.rho, scene.sigma1, scene.sigma2)
        rho, *sigma = (
            own if abs(value - own) < OBSERVED_WITHIN else value
            for value, own in zip(wanted, (observed.rho, *observed.sigma), strict=True)
        )
        untouched = (rho, *sigma) == (observed.rho, *observed.sigma)
        shaped = observed if untouched else observed.reshaped(sigma, rho)
        taxed = shaped.taxed((scene.tax1, scene.tax2))
        return renamed(taxed, names) if names else taxed

    def check(self, scene: Scene) -> None:
        """Refuses a scene that its source cannot take, without a solve."""
        source = self.source(scene.source)
        source.check_sigma("sigma1", scene.sigma1)
        source.check_sigma("sigma2", scene.sigma2)
        if source.kind == "class":
            self.allocation(scene)

    def lorenz_map(self, scene: Scene, names: Names = None) -> LorenzMap:
        key = scene, names
        with self._lock:
            solved = self._maps.get(key)
        return self._keep(key, solved or LorenzMap(self.allocation(*key), exact=scene.exact))

    def solve_ahead(self, source: Source) -> None:
        """Solve a source that is not on the stage yet, so that a failure changes nothing."""
        observed = source.allocation
        scene = Scene(source.id, observed.rho, observed.sigma[0], observed.sigma[1])
        self._keep((scene, None), LorenzMap(observed))

    def clear(self) -> None:
        with self._lock:
            self._maps.clear()

    def _keep(self, key: tuple[Scene, Names], solved: LorenzMap) -> LorenzMap:
        with self._lock:
            self._maps[key] = solved
            self._maps.move_to_end(key)
            while len(self._maps) > MOST_PINS + 2:
                self._maps.popitem(last=False)
        return solved
