"""The browser's requests that bring a table in: upload, read, check, solve and load.

One more settles a doubt about the table on show.
"""

from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass, replace

from ..data import Unsettled
from ..errors import InputError
from .fields import Json, field, optional
from .stage.sources import Source, dataset_source
from .stage.stage import Stage
from .tables.chosen_table import ChosenTable, ColumnChoice, read_options
from .tables.upload import PendingTable, Upload, read_file

# A page that closes in mid-upload never says so; its leavings go when newer ones arrive.
_MOST_OPEN_IMPORTS = 3


@dataclass
class _Import:
    upload: Upload | None = None
    pending: PendingTable | None = None
    sources: tuple[Source, ...] = ()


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
            "settle": self._settle,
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
        current, options = self._current(request), read_options(request.get("options"))
        if (last := current.pending) and last.path and last.file:
            current.pending, description = self._read_again(last, options)
        else:
            current.pending, description = self._upload(request).read(options)
        return description

    def _read_again(self, last: PendingTable, options: Json) -> tuple[PendingTable, Json]:
        """A file that Python named, with the caller's options unless another table is chosen."""
        assert last.path and last.file
        kept = {} if options.keys() & {"sheet", "member"} else last.options
        member = {k: v for k, v in last.options.items() if k == "member"}
        pending, description = read_file(last.path, last.file, member | kept | options, last.path)
        return pending or last, description

    def _reopen(self, request: Json) -> Json:
        dataset = self._dataset(self._stage.source(field(request, "source", str)))
        # Only a file that is still at hand can be read in another way.
        table = dataset.table if dataset.path else replace(dataset.table, choices=[], notes=[])
        pending = PendingTable(table, dataset.file, dataset.options, dataset.path)
        self._start(request).pending = pending
        return pending.describe(dataset.choice)

    def _check(self, request: Json) -> Json:
        dataset, group = self._chosen(request), optional(request.get("choice"), "show", str)
        answer: Json = {"negatives": 0, "totals": 0, "notes": [], "doubts": [], "groups": []}
        try:
            report = dataset.select().report
            answer |= {"negatives": report.negatives, "totals": len(report.total_rows)}
            answer["groups"] = dataset.groups
            group = group if group in dataset.groups else None
            answer["doubts"] = dataset.doubts(group)
            return answer | {"notes": dataset.allocation(group)[1]}
        except Unsettled as error:
            doubts = [dataset.choice.doubt_json(error.doubt)]
            return answer | {"doubts": doubts, "problem": "Settle this first."}
        except InputError as error:
            # Still an answer: the remedy of a doubt may be just what is needed.
            return answer | {"problem": str(error)}

    def _solve(self, request: Json) -> Json:
        """The slow half of loading, after which the user can still cancel."""
        whole = dataset_source(self._stage.new_family(), self._chosen(request))
        group = optional(request.get("choice"), "show", str)
        sources = _with_group(whole, group)
        self._stage.solve_ahead(sources[-1])
        self._current(request).sources = sources
        return {}

    def _load(self, request: Json) -> Json:
        if not (sources := self._current(request).sources):
            raise InputError("Python no longer holds this table. Upload the file again.")
        for source in sources:
            self._show(source)
        return self._end(field(request, "token", str))

    def _settle(self, request: Json) -> Json:
        shown = self._stage.source(field(request, "source", str))
        dataset, remedy = self._dataset(shown), field(request, "remedy", dict)
        choice = ColumnChoice.from_json(dataset.choice.to_json() | remedy)
        group = optional(remedy, "show", str) or shown.group
        if choice == dataset.choice:
            self._show(self._stage.group(shown.id, group))
            return {}
        whole = dataset_source(self._stage.new_family(), replace(dataset, choice=choice))
        for source in _with_group(whole, group):
            self._show(source)
        return {}

    def _dataset(self, source: Source) -> ChosenTable:
        if source.dataset is None:
            raise InputError("These data did not come from a table, so they have no other columns.")
        return source.dataset

    def _chosen(self, request: Json) -> ChosenTable:
        """The sheet tells of the doubts about the file itself, so they do not follow it."""
        dataset = self._pending(request).choose(ColumnChoice.from_json(request.get("choice")))
        table = dataset.table
        return replace(dataset, data=replace(table, doubts=[d for d in table.doubts if d.columns]))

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

    def _pending(self, request: Json) -> PendingTable:
        if (pending := self._current(request).pending) is None:
            raise InputError("Python no longer holds this table. Upload the file again.")
        return pending


def _with_group(whole: Source, group: str | None) -> tuple[Source, ...]:
    """A table goes on show before its group does, so that its other groups can be chosen."""
    if group is None or whole.dataset is None or group not in whole.dataset.groups:
        return (whole,)
    return whole, Source.of_dataset(whole.family, whole.label, whole.dataset, group)
