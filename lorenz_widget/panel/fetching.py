"""The US survey, fetched on a thread, so that the kernel stays free and can say how far it is."""

import threading
from concurrent.futures import CancelledError, Future

from .catalog import Catalog
from .datasets.dataset import Dataset, scf_dataset
from .fields import Json
from .tables.chosen_table import ChosenTable, ColumnChoice

_WAVE = 2022
# The resources that the paper studies.
_COLUMNS = ColumnChoice(["income", "assets"], "weight", "implicate")


class ScfFetch:
    def __init__(self, catalog: Catalog) -> None:
        self.cancelled = False
        self.progress: Json = {"done": None, "total": None}
        self.dataset: Future[Dataset] = Future()
        try:
            # A daemon, or a silent server would hold up the kernel's shutdown.
            threading.Thread(target=self._run, args=[catalog], daemon=True).start()
        except RuntimeError:  # Pyodide has no threads.
            self._run(catalog)

    def _run(self, catalog: Catalog) -> None:
        try:
            # Here, since the download's libraries would slow every panel's start.
            from .. import scf

            table = scf.load(_WAVE, progress=self._note)
            dataset = scf_dataset(catalog.new_id(), ChosenTable(table, _COLUMNS), _WAVE)
            self.dataset.set_result(dataset)
        except Exception as error:
            self.dataset.set_exception(error)

    def _note(self, done: int, total: int | None) -> None:
        if self.cancelled:
            raise CancelledError
        self.progress = {"done": done, "total": total}
