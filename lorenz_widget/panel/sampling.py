"""What chance may have done to a table that is marked as a sample of independent rows."""

import warnings

from ..errors import DataWarning, InputError
from ..measures import LorenzMap
from ..surveys import Linearization, dominance_test
from ..surveys.doubts import share_rows
from ..surveys.samples import Sample
from .catalog import Catalog
from .fields import Json, field
from .scenes.scene import Scene


def margin(catalog: Catalog, request: Json) -> Json:
    solved = _observed(catalog, request.get("scene"))[1]
    sample = Sample(solved, Linearization())
    spread = sample.gini_spread(field(request, "deltas", list)[: solved.dimension])
    interval = spread.estimates(0.95)[0].interval
    return {"interval": list(interval), "doubt": spread.doubt(), "tooSmall": spread.too_small}


def chance(catalog: Catalog, request: Json) -> Json:
    """The p-values of the scene's lead and of its lag, doubled since either would be reported.

    `ahead` and `behind` are those of a lead or a lag at every rank `within` the range.
    """
    (scene, first), (other, second) = (
        _observed(catalog, request.get(name)) for name in ("scene", "other")
    )
    if _share_rows(catalog, scene, other):
        return {"overlap": True}
    # The panel says these things itself.
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        test = dominance_test(first, second, progress=False)
    lead, lag = (min(2 * p, 1) for p in (test.reverse_p_value, test.p_value))
    restricted = {"ahead": test.restricted_p_value, "behind": test.reverse_restricted_p_value}
    return {"lead": lead, "lag": lag, "within": test.within, "unsure": test.unsure} | restricted


def _observed(catalog: Catalog, record: object) -> tuple[Scene, LorenzMap]:
    scene = Scene.from_json(record)
    if catalog[scene.dataset].kind != "data" or not catalog.is_observed(scene):
        raise InputError("Only a table as observed has a sampling error.")
    return scene, catalog.lorenz_map(scene)


def _share_rows(catalog: Catalog, one: Scene, other: Scene) -> bool:
    if one.dataset == other.dataset:
        return None in (one.group, other.group) or one.group == other.group
    # One file may have been loaded twice, with other columns, weights or rows.
    return share_rows(catalog.observed(one), catalog.observed(other))
