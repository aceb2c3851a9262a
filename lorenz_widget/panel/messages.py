"""Answers to the browser's requests. Each request has an `id` and a `kind`, and gets one reply."""

import logging
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..errors import InputError, SolveError
from ..measures import compare
from . import traits
from .fields import Json, field, optional
from .final import final_arrays
from .importing import Importer
from .page import page_html
from .settings import settings_code, to_settings
from .stage.scenes import Scene
from .stage.sources import Source, group_source
from .stage.stage import Stage

Buffers = Sequence[bytes | memoryview]


class Responder:
    """`state` gives the panel's traits as they are now, and `show` puts a source on show."""

    def __init__(
        self, stage: Stage, state: Callable[[], Json], show: Callable[[Source], None]
    ) -> None:
        self._stage, self._show = stage, show
        self._importer = Importer(stage, show)
        self._handlers: dict[str, Callable[[Json], Json]] = {
            "ping": lambda _: {},
            "final": self._final,
            "compare": self._compare,
            "group": self._group,
            "page": lambda _: {"text": page_html(state())},
            "code": lambda _: {"text": settings_code(to_settings(state(), stage))},
            **self._importer.handlers,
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

    def _final(self, request: Json) -> Json:
        stage, scene = self._stage, Scene.from_json(request.get("scene"))
        rank = traits.rank("rank", request.get("rank"))
        picture = stage.source(scene.source).kind == "data"
        return {"arrays": final_arrays(stage.lorenz_map(scene), rank, picture=picture)}

    def _compare(self, request: Json) -> Json:
        scenes = (Scene.from_json(request.get(name)) for name in ("scene", "other"))
        found = compare(*map(self._stage.lorenz_map, scenes))
        return {
            "tolerance": found.tolerance,
            "ranks": [found.first_ahead_rank, found.second_ahead_rank],
            "shares": [found.first_ahead_share, found.second_ahead_share],
        }

    def _group(self, request: Json) -> Json:
        family = self._stage.source(field(request, "source", str)).family
        self._show(group_source(self._stage.source(family), optional(request, "group", str)))
        return {}
