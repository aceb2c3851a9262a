"""A source at given slider values, and the solved maps of recent ones."""

import threading
from collections import OrderedDict
from dataclasses import asdict, dataclass

from .. import arguments
from ..allocations import Allocation
from ..errors import InputError
from ..measures import LorenzMap
from . import fields, traits
from .fields import Json
from .sources import Source

People = tuple[tuple[float, ...], ...]

MOST_PINS = 6
MOST_SOURCES = 10
# The browser works out the class's own ρ and σ, and agrees with Python to about this.
OBSERVED_WITHIN = 1e-7


@dataclass(frozen=True)
class Scene:
    """`people` are set for the class alone, and `exact` matters for large data alone."""

    source: str
    rho: float
    sigma1: float
    sigma2: float
    people: People | None = None
    exact: bool = False

    @staticmethod
    def from_json(record: object) -> "Scene":
        people = fields.optional(record, "people", object)
        return Scene(
            fields.field(record, "source", str),
            arguments.number("rho", _entry(record, "rho"), low=-1, high=1),
            arguments.number("sigma1", _entry(record, "sigma1"), low=0),
            arguments.number("sigma2", _entry(record, "sigma2"), low=0),
            None if people is None else traits.people("people", people),
            fields.optional(record, "exact", bool) or False,
        )

    def to_json(self) -> Json:
        return asdict(self) | {"people": self.people and [list(row) for row in self.people]}


def _entry(record: object, name: str) -> float:
    return fields.field(record, name, object)  # type: ignore[return-value]


def _as_observed(source_id: str, observed: Allocation) -> Scene:
    return Scene(source_id, observed.rho, observed.sigma[0], observed.sigma[1])


class Stage:
    """The sources that a panel knows, and the maps of the scenes that it last showed."""

    def __init__(self, sources: dict[str, Source]) -> None:
        self.sources, self._built_in = dict(sources), set(sources)
        self._maps: OrderedDict[Scene, LorenzMap] = OrderedDict()
        # Kernels with subshells answer the browser on a thread of their own.
        self._lock = threading.Lock()

    def source(self, source_id: str) -> Source:
        if source_id not in self.sources:
            raise InputError("Python no longer holds these data. Load them again.")
        return self.sources[source_id]

    def observed(self, source_id: str, people: People | None) -> Allocation:
        source = self.source(source_id)
        if source.kind == "class" and people is not None:
            return Allocation(people, names=source.allocation.names)
        return source.allocation

    def as_observed(self, source_id: str, people: People | None) -> Scene:
        return _as_observed(source_id, self.observed(source_id, people))

    def allocation(self, scene: Scene) -> Allocation:
        observed = self.observed(scene.source, scene.people)
        wanted = (scene.rho, scene.sigma1, scene.sigma2)
        rho, *sigma = (
            own if abs(value - own) < OBSERVED_WITHIN else value
            for value, own in zip(wanted, (observed.rho, *observed.sigma), strict=True)
        )
        if (rho, *sigma) == (observed.rho, *observed.sigma):
            return observed
        return observed.reshaped(sigma, rho)

    def lorenz_map(self, scene: Scene) -> LorenzMap:
        with self._lock:
            solved = self._maps.get(scene)
        return self._keep(scene, solved or LorenzMap(self.allocation(scene), exact=scene.exact))

    def solve_ahead(self, source: Source) -> None:
        """Solve a source that is not on the stage yet, so that a failure changes nothing."""
        self._keep(_as_observed(source.id, source.allocation), LorenzMap(source.allocation))

    def add(self, source: Source, pinned: set[str]) -> None:
        """Also forgets the user's oldest sources, unless they are pinned."""
        if source.id not in self._built_in:
            self.sources.pop(source.id, None)
        self.sources[source.id] = source
        own = [key for key in self.sources if key not in self._built_in]
        needed = {*own[-MOST_SOURCES:], *pinned.intersection(own)}
        needed |= {self.sources[key].family for key in needed}
        for key in set(own) - needed:
            del self.sources[key]

    def descriptions(self) -> Json:
        return {key: source.description for key, source in self.sources.items()}

    def _keep(self, scene: Scene, solved: LorenzMap) -> LorenzMap:
        with self._lock:
            self._maps[scene] = solved
            self._maps.move_to_end(scene)
            while len(self._maps) > MOST_PINS + 2:
                self._maps.popitem(last=False)
        return solved

    def clear(self) -> None:
        with self._lock:
            self._maps.clear()
