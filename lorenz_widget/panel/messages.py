"""Answers to the browser's requests. Each request has an `id` and a `kind`, and gets one reply."""

import logging
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..errors import InputError, SolveError
from . import traits
from .fields import Json, field, optional
from .final import final_arrays, final_comparison
from .importing import Importer
from .page import page_of
from .sampling import sampling_handlers
from .settings import settings_code, to_settings
from .stage.fetching import ScfFetcher
from .stage.scenes import Scene, sources_in_use
from .stage.sources import Source
from .stage.stage import Stage

Buffers = Sequence[bytes | memoryview]


class Responder:
    """`state` gives the panel's traits as they are now, `show` puts a source on show, and
    `share` sends the browser the stage's sources."""

    def __init__(
        self,
        stage: Stage,
        state: Callable[[], Json],
        show: Callable[[Source], None],
        share: Callable[[Json], object],
    ) -> None:
        self._stage, self._state, self._show, self._share = stage, state, show, share
        self._importer = Importer(stage, show)
        self._fetcher = ScfFetcher(stage, show)
        self._handlers: dict[str, Callable[[Json], Json]] = {
            "ping": lambda _: {},
            "final": self._final,
            "compare": self._compare,
            "group": self._group,
            "groups": self._groups,
            "page": self._page,
            "code": lambda _: {"text": settings_code(to_settings(state(), stage))},
            **self._importer.handlers,
            **self._fetcher.handlers,
            **sampling_handlers(stage),
        }

    def reply(self, request: Any, buffers: Buffers) -> tuple[Json, list[bytes]]:
        """The reply and its binary buffers. Every failure becomes a reply, or the page waits."""
        try:
            kind = field(request, "kind", str)
            if kind not in self._handlers:
                raise InputError(f"Unknown request {kind!r:.40}. Run the panel's cell again.")
            answer = self._handlers[kind](request | {"buffers": list(buffers)})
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
        self._fetcher.close()

    def _final(self, request: Json) -> Json:
        stage, scene = self._stage, Scene.from_json(request.get("scene"))
        rank = traits.rank("rank", request.get("rank"))
        picture = stage.source(scene.source).kind == "data"
        return {"arrays": final_arrays(stage.lorenz_map(scene), rank, picture=picture)}

    def _compare(self, request: Json) -> Json:
        scenes = (Scene.from_json(request.get(name)) for name in ("scene", "other"))
        return final_comparison(*map(self._stage.lorenz_map, scenes))

    def _group(self, request: Json) -> Json:
        source, group = field(request, "source", str), optional(request, "group", str)
        self._show(self._stage.group(source, group))
        return {}

    def _groups(self, request: Json) -> Json:
        """Hand the browser all of a table's groups, so that it can play them by itself."""
        state = self._state()
        self._stage.hold_for_play(field(request, "source", str), sources_in_use(state))
        self._share(state)
        return {}

    def _page(self, _request: Json) -> Json:
        page = page_of(self._state(), self._stage)
        return {"text": page.html, "note": page.note}
