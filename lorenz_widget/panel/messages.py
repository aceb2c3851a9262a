"""Answers to the browser's requests. Each request has an `id` and a `kind`, and gets one reply.

The method `on_<kind>` of the Responder or of its Importer gives the answer, if there is any.
"""

import logging
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..errors import InputError, SolveError
from ..measures import LorenzMap
from . import sampling, traits
from .catalog import MOST_HELD_GROUPS, Catalog
from .datasets.dataset import Dataset
from .fetching import ScfFetch
from .fields import Json, field, optional
from .final import final_arrays, final_comparison, final_parts, index_arrays
from .importing import Importer
from .page import page_of
from .scenes.scene import Scene
from .settings import settings_code, to_settings


class Responder:
    """`state` gives the panel's traits as they are now, `show` puts a dataset or one of its groups
    on show, and `hold` sends the browser a dataset without showing it."""

    def __init__(
        self,
        catalog: Catalog,
        state: Callable[[], Json],
        show: Callable[..., None],
        hold: Callable[[Dataset], None],
    ) -> None:
        self._catalog, self._state, self._show, self._hold = catalog, state, show, hold
        self._importer = Importer(catalog, show)
        self._fetch: ScfFetch | None = None

    def reply(
        self, request: Any, buffers: Sequence[bytes | memoryview]
    ) -> tuple[Json, list[bytes]]:
        """The reply and its binary buffers. Every failure becomes a reply, or the page waits."""
        try:
            kind = field(request, "kind", str)
            name = f"on_{kind.replace('-', '_')}"
            if not (handler := getattr(self, name, None) or getattr(self._importer, name, None)):
                raise InputError(f"Unknown request {kind!r:.40}. Run the panel's cell again.")
            answer = handler(request | {"buffers": list(buffers)}) or {}
        except (InputError, SolveError) as error:
            answer = {"error": str(error)}
        except KeyboardInterrupt:
            answer = {"error": "Python was interrupted before it finished."}
        except Exception as error:
            logging.getLogger(__name__).exception("The panel could not answer a request")
            answer = {"error": f"Python failed unexpectedly: {type(error).__name__}: {error}"}
        arrays = answer.pop("arrays", {})
        sent = [np.ascontiguousarray(array, "<f4").tobytes() for array in arrays.values()]
        request_id = request.get("id") if isinstance(request, dict) else None
        return {"id": request_id, "arrays": list(arrays), **answer}, sent

    def close(self) -> None:
        self._importer.close()
        self.on_scf_cancel({})

    def on_ping(self, _request: Json) -> None:
        """The reply alone shows that all earlier requests have had theirs."""

    def on_final(self, request: Json) -> Json:
        scene = Scene.from_json(request.get("scene"))
        rank = traits.rank("rank", request.get("rank"))
        cells = self._catalog[scene.dataset].kind == "data"
        return {"arrays": final_arrays(self._catalog.lorenz_map(scene), rank, with_cells=cells)}

    def _both(self, request: Json) -> tuple[LorenzMap, LorenzMap]:
        scene, other = (Scene.from_json(request.get(name)) for name in ("scene", "other"))
        return self._catalog.lorenz_map(scene), self._catalog.lorenz_map(other)

    def on_compare(self, request: Json) -> Json:
        return final_comparison(*self._both(request))

    def on_margin(self, request: Json) -> Json:
        return sampling.margin(self._catalog, request)

    def on_chance(self, request: Json) -> Json:
        return sampling.chance(self._catalog, request)

    def on_parts(self, request: Json) -> Json:
        return final_parts(*self._both(request), tuple(field(request, "deltas", list)))

    def on_year(self, request: Json) -> Json:
        observed = self._catalog.observed(Scene.from_json(request.get("scene")))
        return {"arrays": index_arrays(LorenzMap(observed), (0, 0), 2)}

    def on_group(self, request: Json) -> None:
        self._show(self._catalog[field(request, "dataset", str)], optional(request, "group", str))

    def on_groups(self, request: Json) -> None:
        """Hand the browser all of a table's groups, so that it can play them by itself."""
        dataset = self._catalog[field(request, "dataset", str)]
        if len(dataset.groups) <= MOST_HELD_GROUPS:
            self._hold(dataset.holding_what_it_can(dataset.groups))

    def on_page(self, request: Json) -> Json:
        min_rows = max(optional(request, "minRows", int) or 1, 1)
        page = page_of(self._state(), self._catalog, min_rows=min_rows)
        return {"text": page.html, "note": f"{page.rows_note} {page.note or ''}".strip()}

    def on_code(self, _request: Json) -> Json:
        return {"text": settings_code(to_settings(self._state(), self._catalog))}

    def on_scf(self, _request: Json) -> Json:
        """The browser repeats this until the survey is on show. Until then nothing changes."""
        fetch = self._fetch = self._fetch or ScfFetch(self._catalog)
        if not fetch.dataset.done():
            return {"shown": False, **fetch.progress}
        self._fetch = None
        self._show(fetch.dataset.result())
        return {"shown": True}

    def on_scf_cancel(self, _request: Json) -> None:
        if self._fetch:
            self._fetch.cancelled = True
        self._fetch = None
