"""The sources that a panel knows, and the solved maps of the scenes that it last showed."""

import itertools
import threading
from collections import OrderedDict

from ...allocations import Allocation
from ...errors import InputError
from ...measures import LorenzMap
from ..fields import Json
from .scenes import MOST_PINS, People, Scene
from .sources import Source

MOST_SOURCES = 10
# The browser works out the class's own ρ and σ, and agrees with Python to about this.
OBSERVED_WITHIN = 1e-7


class Stage:
    """Safe to use from two threads: kernels with subshells answer the browser on their own."""

    def __init__(self, sources: dict[str, Source]) -> None:
        self._sources, self._built_in = dict(sources), set(sources)
        self._maps: OrderedDict[Scene, LorenzMap] = OrderedDict()
        self._families = itertools.count(1)
        self._lock = threading.Lock()

    def new_family(self) -> str:
        with self._lock:
            return f"data-{next(self._families)}"

    def source(self, source_id: str) -> Source:
        with self._lock:
            source = self._sources.get(source_id)
        if source is None:
            raise InputError("Python no longer holds these data. Load them again.")
        return source

    def add(self, source: Source, in_use: set[str]) -> None:
        """Also forgets the user's oldest sources, unless their ids are `in_use`."""
        with self._lock:
            if source.id not in self._built_in:
                self._sources.pop(source.id, None)
            self._sources[source.id] = source
            own = [key for key in self._sources if key not in self._built_in]
            needed = {*own[-MOST_SOURCES:], *in_use.intersection(own)}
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

    def allocation(self, scene: Scene) -> Allocation:
        observed = self.observed(scene.source, scene.people)
        wanted = (scene.rho, scene.sigma1, scene.sigma2)
        rho, *sigma = (
            own if abs(value - own) < OBSERVED_WITHIN else value
            for value, own in zip(wanted, (observed.rho, *observed.sigma), strict=True)
        )
        untouched = (rho, *sigma) == (observed.rho, *observed.sigma)
        shaped = observed if untouched else observed.reshaped(sigma, rho)
        return shaped.taxed((scene.tax1, scene.tax2))

    def check(self, scene: Scene) -> None:
        """Refuses a scene that its source cannot take, without a solve."""
        source = self.source(scene.source)
        source.check_sigma("sigma1", scene.sigma1)
        source.check_sigma("sigma2", scene.sigma2)
        if source.kind == "class":
            self.allocation(scene)

    def lorenz_map(self, scene: Scene) -> LorenzMap:
        with self._lock:
            solved = self._maps.get(scene)
        return self._keep(scene, solved or LorenzMap(self.allocation(scene), exact=scene.exact))

    def solve_ahead(self, source: Source) -> None:
        """Solve a source that is not on the stage yet, so that a failure changes nothing."""
        observed = source.allocation
        scene = Scene(source.id, observed.rho, observed.sigma[0], observed.sigma[1])
        self._keep(scene, LorenzMap(observed))

    def clear(self) -> None:
        with self._lock:
            self._maps.clear()

    def _keep(self, scene: Scene, solved: LorenzMap) -> LorenzMap:
        with self._lock:
            self._maps[scene] = solved
            self._maps.move_to_end(scene)
            while len(self._maps) > MOST_PINS + 2:
                self._maps.popitem(last=False)
        return solved
