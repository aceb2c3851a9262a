"""The browser's requests that bring a table in: upload, read, check, solve and load."""

from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass

from ..errors import InputError
from .fields import Json, field
from .stage.sources import Source, dataset_source
from .stage.stage import Stage
from .tables.datasets import Columns, read_options
from .tables.upload import Draft, Upload

# A page that closes in mid-upload never says so; its leavings go when newer ones arrive.
_MOST_OPEN_IMPORTS = 3


@dataclass
class _Import:
    upload: Upload | None = None
    draft: Draft | None = None
    source: Source | None = None


class Importer:
    """Each import has a token. Nothing changes on show until its last request calls `show`."""

    def __init__(self, stage: Stage, show: Callable[[Source], None]) -> None:
        self._stage, self._show = stage, show
        self._open: OrderedDict[str, _Import] = OrderedDict()
        self.handlers: dict[str, Callable[[Json], Json]] = {
            "begin": self._begin,
            "chunk": self._chunk,
            "read": self._read,
            "reopen": self._reopen,
            "check": self._check,
            "solve": self._solve,
            "load": self._load,
            "cancel": lambda request: self._end(field(request, "token", str)),
        }

    def close(self) -> None:
        for token in list(self._open):
            self._end(token)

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
        dataset = self._stage.source(field(request, "source", str)).dataset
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
        source = dataset_source(self._stage.new_family(), dataset)
        self._stage.solve_ahead(source)
        self._current(request).source = source
        return {}

    def _load(self, request: Json) -> Json:
        if (source := self._current(request).source) is None:
            raise InputError("Python no longer holds this table. Upload the file again.")
        self._show(source)
        return self._end(field(request, "token", str))

    def _start(self, request: Json) -> _Import:
        token = field(request, "token", str)
        self._end(token)
        while len(self._open) >= _MOST_OPEN_IMPORTS:
            self._end(next(iter(self._open)))
        return self._open.setdefault(token, _Import())

    def _end(self, token: str) -> Json:
        ended = self._open.pop(token, None)
        if ended and ended.upload:
            ended.upload.close()
        return {}

    def _current(self, request: Json) -> _Import:
        return self._open.get(field(request, "token", str), _Import())

    def _upload(self, request: Json) -> Upload:
        if (upload := self._current(request).upload) is None:
            raise InputError("Python no longer holds this upload. Upload the file again.")
        return upload

    def _draft(self, request: Json) -> Draft:
        if (draft := self._current(request).draft) is None:
            raise InputError("Python no longer holds this table. Upload the file again.")
        return draft
