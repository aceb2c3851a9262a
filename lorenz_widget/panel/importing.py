"""The browser's requests that bring a table in: upload, read, check, solve and load.

One more settles a doubt about the table on show.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from ..data import MAX_BYTES, Unsettled
from ..errors import InputError
from .catalog import Catalog
from .datasets.dataset import Dataset, table_dataset
from .fields import Json, T, field, optional
from .tables.chosen_table import ChosenTable, ColumnChoice, read_options
from .tables.loading import PendingTable, read_file

# A page that closes in mid-upload never says so; its leavings go when newer ones arrive.
_MOST_OPEN_IMPORTS = 3


@dataclass
class _Import:
    """An upload stays in its `folder`, so that it can be read again with other `options`."""

    file: str | None
    path: Path | None
    options: Json
    pending: PendingTable | None = None
    folder: TemporaryDirectory[str] | None = None
    awaited: int = 0
    solved: tuple[Dataset, str | None] | None = None


class Importer:
    """Each import has a token. Nothing changes on show until its last request calls `show`."""

    def __init__(self, catalog: Catalog, show: Callable[[Dataset, str | None], None]) -> None:
        self._catalog, self._show = catalog, show
        self._open: dict[str, _Import] = {}

    def close(self) -> None:
        for token in list(self._open):
            self._end(token)

    def on_begin(self, request: Json) -> None:
        name, size = field(request, "name", str)[:200], field(request, "size", int)
        if not 0 <= size <= MAX_BYTES:
            sizes = f"is {size / 1e6:,.0f} MB, and the limit is {MAX_BYTES / 1e6:,.0f} MB"
            raise InputError(f"{name} {sizes}. Save only the columns that you need.")
        folder = TemporaryDirectory(prefix="lorenz-widget-")
        (path := Path(folder.name) / "upload").touch()
        self._start(request, _Import(name, path, {}, folder=folder, awaited=size))

    def on_chunk(self, request: Json) -> None:
        current, chunk = self._current(request), b"".join(request["buffers"])
        with _held(current.path if current.folder else None).open("ab") as file:
            if field(request, "offset", int) != file.tell() or len(chunk) > current.awaited:
                raise InputError(f"Part of {current.file} was lost on the way. Upload it again.")
            current.awaited -= file.write(chunk)

    def on_read(self, request: Json) -> Json:
        current, options = self._current(request), read_options(request.get("options"))
        if current.awaited:
            raise InputError(f"Only part of {current.file} arrived. Upload it again.")
        # What was chosen for one sheet or file says nothing about the next.
        same = not options.keys() & {"sheet", "member"}
        options = {k: v for k, v in current.options.items() if same or k == "member"} | options
        lasting = None if current.folder else current.path
        pending, description = read_file(_held(current.path), str(current.file), options, lasting)
        current.pending, current.options = pending, options
        return description

    def on_reopen(self, request: Json) -> Json:
        chosen = _table_of(self._catalog[field(request, "dataset", str)])
        # Only a file that is still at hand can be read in another way.
        table = chosen.table if chosen.path else replace(chosen.table, choices=[], notes=[])
        pending = PendingTable(table, chosen.file, chosen.options, chosen.path)
        self._start(request, _Import(chosen.file, chosen.path, chosen.options, pending))
        return pending.describe(chosen.choice)

    def on_check(self, request: Json) -> Json:
        chosen, group = self._chosen(request), optional(request.get("choice"), "show", str)
        answer: Json = {"negatives": 0, "totals": 0, "notes": [], "doubts": [], "groups": []}
        try:
            report = chosen.select().report
            answer |= {"negatives": report.negatives, "totals": len(report.total_rows)}
            answer["groups"] = chosen.groups
            group = group if group in chosen.groups else None
            answer["doubts"] = chosen.doubts(group)
            return answer | {"notes": chosen.allocation(group)[1]}
        except Unsettled as error:
            doubts = [chosen.choice.doubt_json(error.doubt)]
            return answer | {"doubts": doubts, "problem": "Settle this first."}
        except InputError as error:
            # Still an answer: the remedy of a doubt may be just what is needed.
            return answer | {"problem": str(error)}

    def on_solve(self, request: Json) -> None:
        """The slow half of loading, after which the user can still cancel."""
        group = optional(request.get("choice"), "show", str)
        shown = self._new_dataset(self._chosen(request), group)
        self._catalog.solve_ahead(*shown)
        self._current(request).solved = shown

    def on_load(self, request: Json) -> None:
        self._show(*_held(self._current(request).solved))
        self.on_cancel(request)

    def on_cancel(self, request: Json) -> None:
        self._end(field(request, "token", str))

    def on_settle(self, request: Json) -> None:
        dataset = self._catalog[field(request, "dataset", str)]
        chosen, remedy = _table_of(dataset), field(request, "remedy", dict)
        choice = ColumnChoice.from_json(chosen.choice.to_json() | remedy)
        group = optional(remedy, "show", str) or optional(request, "group", str)
        if choice == chosen.choice:
            self._show(dataset, group)
        else:
            self._show(*self._new_dataset(replace(chosen, choice=choice), group))

    def _new_dataset(self, chosen: ChosenTable, group: str | None) -> tuple[Dataset, str | None]:
        """With the group to show, if the table has it."""
        dataset = table_dataset(self._catalog.new_id(), chosen)
        return (dataset.holding([group]), group) if group in chosen.groups else (dataset, None)

    def _chosen(self, request: Json) -> ChosenTable:
        """The sheet tells of the doubts about the file itself, so they do not follow it."""
        pending = _held(self._current(request).pending)
        chosen = pending.choose(ColumnChoice.from_json(request.get("choice")))
        table = chosen.table
        return replace(chosen, data=replace(table, doubts=[d for d in table.doubts if d.columns]))

    def _start(self, request: Json, started: _Import) -> None:
        self.on_cancel(request)
        while len(self._open) >= _MOST_OPEN_IMPORTS:
            self._end(next(iter(self._open)))
        self._open[request["token"]] = started

    def _end(self, token: str) -> None:
        if (ended := self._open.pop(token, None)) and ended.folder:
            ended.folder.cleanup()

    def _current(self, request: Json) -> _Import:
        return _held(self._open.get(field(request, "token", str)))


def _held(part: T | None) -> T:
    if part is None:
        raise InputError("Python no longer holds this table. Upload the file again.")
    return part


def _table_of(dataset: Dataset) -> ChosenTable:
    if dataset.table is None:
        raise InputError("These data did not come from a table, so they have no other columns.")
    return dataset.table
