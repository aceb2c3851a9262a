"""A widget that ipywidgets keeps alive, and whose data the browser holds, only while it is shown.

It is shown from its display until the browser says that its last view has gone.
"""

import gc
import re
import weakref
from typing import Any

import anywidget
import ipywidgets
from IPython.core.getipython import get_ipython

from ..drawing.display import open_widgets
from ..parameters import PARAMETERS
from .fields import Json


class FreedWhenUnshown(anywidget.AnyWidget):
    comm: Any
    _withheld = False

    def open(self) -> None:
        super().open()
        for model_id, entry in list(open_widgets().items()):
            if isinstance(entry, _WeakEntry) and entry.widget() is None:
                open_widgets().pop(model_id, None)
        self._weak_entry = _WeakEntry(self)
        self.comm.on_msg(self._weak_entry.hear)
        self._register(self._weak_entry)

    def get_state(self, key: Any = None, drop_defaults: bool = False) -> Json:
        state = super().get_state(key, drop_defaults)
        if not self._withheld:
            return state
        private = [name for name in self._private_traits() if name in state]
        return state | dict.fromkeys(private)

    def _private_traits(self) -> list[str]:
        # A view learns of the others from `_format`, so that goes first.
        names = ["_format", *self.trait_names(page=True), "_typed", "_moved_on"]
        return [name for name in dict.fromkeys(names) if name not in PARAMETERS]

    def _get_embed_state(self, drop_defaults: bool = False) -> Json:
        self._withhold(False)
        return super()._get_embed_state(drop_defaults)

    def _repr_mimebundle_(self, **options: Any) -> Any:
        self._shown()
        return super()._repr_mimebundle_(**options)

    def _handle_custom_msg(self, content: Any, buffers: Any) -> None:
        if not (isinstance(content, dict) and content.get("kind") == "unshown"):
            self._shown()
            super()._handle_custom_msg(content, buffers)
        elif self._register(self._weak_entry):
            self._withhold(True)
            _drop_from_history(self)

    def _receive(self, message: Json) -> None:
        self._handle_msg(message)

    def _shown(self) -> None:
        self._register(self)
        self._withhold(False)

    def _register(self, entry: object) -> bool:
        """marimo has its own way to keep and free widgets."""
        if registers := bool(self.comm) and not type(self.comm).__module__.startswith("marimo"):
            open_widgets()[self.comm.comm_id] = entry
        return registers

    def _withhold(self, withheld: bool) -> None:
        if withheld != self._withheld:
            self._withheld = withheld
            self.send_state(self._private_traits())

    def __del__(self) -> None:
        # The collector may run in the middle of a walk through the registry, so that stays as it
        # is: without a comm, `close` leaves it alone.
        if comm := self.comm:
            self.comm = None
            comm.close()
        self.close()


class _WeakEntry:
    """Stands for a widget in ipywidgets' registry and to its comm, without keeping it alive."""

    def __init__(self, widget: FreedWhenUnshown) -> None:
        self.widget, self.model_id = weakref.ref(widget), widget.comm.comm_id

    def __getattr__(self, name: str) -> Any:
        return getattr(self.widget() or _CLOSED, name)

    def hear(self, message: Json) -> None:
        if widget := self.widget():
            widget._receive(message)
            withheld, widget = widget._withheld, None
            if withheld:
                # A table is a few large objects, which would not bring on a collection for long.
                gc.collect()


class _Closed(ipywidgets.Widget):  # type: ignore[misc]
    def open(self) -> None:
        pass


_CLOSED = _Closed()


def _drop_from_history(widget: object) -> None:
    """IPython keeps each cell's value as `Out[n]`, `_n` and `_`, long after its output has gone."""
    shell: Any = get_ipython()
    if shell is None:
        return
    outputs = shell.history_manager.output_hist
    for number in [number for number, value in outputs.items() if value is widget]:
        del outputs[number]
    for names in (shell.user_ns, shell.user_ns_hidden, vars(shell.displayhook)):
        for name, value in list(names.items()):
            if value is widget and re.fullmatch(r"_{1,3}|_\d+", name):
                names[name] = ""
    if getattr(shell.last_execution_result, "result", None) is widget:
        shell.last_execution_result.result = None
