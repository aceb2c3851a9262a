"""Answers to the browser's requests. Each request has an `id` and a `kind`, and gets one reply."""

from collections import OrderedDict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import InputError, SolveError
from ..measures import compare
from . import traits
from .datasets import Columns, read_options
from .fields import Json, field, optional
from .final import final_arrays
from .loading import dataset_source
from .page import page_html
from .scenes import Scene
from .settings import settings_code
from .sources import Source
from .upload import Draft, Upload

if TYPE_CHECKING:
    from .widget import LorenzPanel

Buffers = Sequence[bytes | memoryview]
# A page that closes in mid-upload never says so; its leavings go when newer ones arrive.
_MOST_OPEN_IMPORTS = 3


@dataclass
class _Import:
    upload: Upload | None = None
    draft: Draft | None = None
    source: Source | None = None


class Responder:
    def __init__(self, panel: "LorenzPanel") -> None:
        self._panel = panel
        self._imports: OrderedDict[str, _Import] = OrderedDict()
        self._handlers: dict[str, Callable[[Json], Json]] = {
            "ping": lambda _: {},
            "final": self._final,
            "compare": self._compare,
            "group": self._group,
            "begin": self._begin,
            "chunk": self._chunk,
            "read": self._read,
            "reopen": self._reopen,
            "check": self._check,
            "solve": self._solve,
            "load": self._load,
            "cancel": lambda request: self._end(field(request, "token", str)),
            "page": lambda _: {"text": page_html(panel)},
            "code": lambda _: {"text": settings_code(panel.settings())},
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
            self._panel.log.exception("The panel could not answer a request")
            answer = {"error": f"Python failed unexpectedly: {type(error).__name__}: {error}"}
        arrays = answer.pop("arrays", {})
        sent = [np.ascontiguousarray(array, "<f4").tobytes() for array in arrays.values()]
        request_id = request.get("id") if isinstance(request, dict) else None
        return {"id": request_id, "arrays": list(arrays), **answer}, sent

    def close(self) -> None:
        for token in list(self._imports):
            self._end(token)

    def _final(self, request: Json) -> Json:
        stage, scene = self._panel._stage, Scene.from_json(request.get("scene"))
        rank = traits.rank("rank", request.get("rank"))
        picture = stage.source(scene.source).kind == "data"
        return {"arrays": final_arrays(stage.lorenz_map(scene), rank, picture=picture)}

    def _compare(self, request: Json) -> Json:
        scenes = (Scene.from_json(request.get(name)) for name in ("scene", "other"))
        found = compare(*map(self._panel._stage.lorenz_map, scenes))
        return {
            "tolerance": found.tolerance,
            "ranks": [found.first_ahead_rank, found.second_ahead_rank],
            "shares": [found.first_ahead_share, found.second_ahead_share],
        }

    def _group(self, request: Json) -> Json:
        self._panel._show_group(field(request, "source", str), optional(request, "group", str))
        return {}

    def _begin(self, request: Json) -> Json:
        self._start(request).upload = Upload(
            field(request, "name", str)[:200], field(request, "size", int)
        )
        return {}

    def _chunk(self, request: Json) -> Json:
        self._upload(request).append(field(request, "offset", int), b"".join(request["buffers"]))
        return {}

    def _read(self, request: Json) -> Json:
        draft, description = self._upload(request).read(read_options(request.get("options")))
        self._current(request).draft = draft
        return description

    def _reopen(self, request: Json) -> Json:
        dataset = self._panel._stage.source(field(request, "source", str)).dataset
        if dataset is None:
            raise InputError("These data did not come from a table, so they have no other columns.")
        draft = Draft(dataset.frame, dataset.file, dataset.options, [])
        self._start(request).draft = draft
        return draft.describe([], dataset.choice)

    def _check(self, request: Json) -> Json:
        dataset = self._draft(request).dataset(Columns.from_json(request.get("choice")))
        chosen = dataset.select()
        report = chosen.report
        answer = {"negatives": report.negatives, "totals": len(report.total_rows)}
        try:
            return answer | {"notes": dataset.account(chosen)[1], "groups": len(dataset.groups)}
        except InputError as error:
            # Still an answer: setting negative values to zero may be just the remedy.
            return answer | {"notes": [], "problem": str(error)}

    def _solve(self, request: Json) -> Json:
        """The slow half of loading, after which the user can still cancel."""
        dataset = self._draft(request).dataset(Columns.from_json(request.get("choice")))
        dataset.notes = []  # the user has just read them
        source = dataset_source(self._panel._new_family(), dataset)
        self._panel._stage.solve_ahead(source)
        self._current(request).source = source
        return {}

    def _load(self, request: Json) -> Json:
        if (source := self._current(request).source) is None:
            raise InputError("Python no longer holds this table. Upload the file again.")
        self._panel._adopt(source)
        return self._end(field(request, "token", str))

    def _start(self, request: Json) -> _Import:
        token = field(request, "token", str)
        self._end(token)
        while len(self._imports) >= _MOST_OPEN_IMPORTS:
            self._end(next(iter(self._imports)))
        return self._imports.setdefault(token, _Import())

    def _end(self, token: str) -> Json:
        ended = self._imports.pop(token, None)
        if ended and ended.upload:
            ended.upload.close()
        return {}

    def _current(self, request: Json) -> _Import:
        return self._imports.get(field(request, "token", str), _Import())

    def _upload(self, request: Json) -> Upload:
        if (upload := self._current(request).upload) is None:
            raise InputError("Python no longer holds this upload. Upload the file again.")
        return upload

    def _draft(self, request: Json) -> Draft:
        if (draft := self._current(request).draft) is None:
            raise InputError("Python no longer holds this table. Upload the file again.")
        return draft
