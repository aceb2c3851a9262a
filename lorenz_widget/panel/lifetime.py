"""A widget that ipywidgets keeps alive, and whose data the browser holds, only while it is shown.

Its *presence* is "new" until it is displayed or put in a box, and then "shown". A browser whose
last view has closed says "unshown", and the data are withheld. A view in another window, or one
that was on its way, sees that and says "shown". If none does, the browser says "gone".
"""

import gc
import re
import weakref
from typing import Any

import anywidget
import ipywidgets
from IPython.core.getipython import get_ipython

from ..drawing.display import open_widgets, output_widgets
from ..parameters import PARAMETERS
from .fields import Json


class FreedWhenUnshown(anywidget.AnyWidget):
    comm: Any
    _presence = "shown"

    def open(self) -> None:
        super().open()
        _let_go()
        self._weak_entry = _WeakEntry(self)
        self.comm.on_msg(self._weak_entry.hear)
        self._register(self._weak_entry)

    @property
    def model_id(self) -> str:
        """The widget's id in the browser."""
        # A box asks for this, and may then be exported with no browser to say that it is shown.
        if self._presence == "new":
            self._enter("shown")
        return super().model_id

    def _repr_mimebundle_(self, **options: Any) -> Any:
        self._register(self)
        self._enter("shown")
        return super()._repr_mimebundle_(**options)

    def _handle_custom_msg(self, content: Any, buffers: Any) -> None:
        presence = content.get("presence", "") if isinstance(content, dict) else ""
        if presence == "shown":
            self._register(self)
            self._enter(presence)
        elif (self._presence, presence) == ("shown", "unshown") and self._register(self):
            self._enter(presence)
        elif (self._presence, presence) == ("unshown", "gone"):
            self._presence = presence
            self._register(self._weak_entry)
            _drop_from_history(self)
            _let_go(self)
        super()._handle_custom_msg(content, buffers)

    def _enter(self, presence: str) -> None:
        if presence != self._presence:
            self._presence = presence
            self.send_state(self._private_traits())

    def _private_traits(self) -> list[str]:
        # A view learns of the others from `_format`, so that goes first.
        names = ["_format", *self.trait_names(page=True), "_typed", "_moved_on"]
        return [name for name in dict.fromkeys(names) if name not in PARAMETERS]

    def _for_browser(self, state: Json) -> Json:
        withheld = () if self._presence == "shown" else self._private_traits()
        return {name: None if name in withheld else state[name] for name in state}

    def _send(self, msg: Json, buffers: Any = None) -> None:
        state = {"state": self._for_browser(msg["state"])} if "state" in msg else {}
        super()._send(msg | state, buffers)

    def _register(self, entry: object) -> bool:
        """marimo has its own way to keep and free widgets."""
        if registers := bool(self.comm) and not type(self.comm).__module__.startswith("marimo"):
            open_widgets()[self.comm.comm_id] = entry
        return registers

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

    def get_state(self, **options: Any) -> Json:
        """A page that is reloaded asks the registry for this."""
        widget = self.widget()
        return widget._for_browser(widget.get_state(**options)) if widget else _CLOSED.get_state()

    def hear(self, message: Json) -> None:
        self._handle_msg(message)
        if getattr(self, "_presence", None) == "gone":
            # A table is a few large objects, which would not bring on a collection for long.
            gc.collect()


# Stands in for a widget that has been freed. With no `__init__`, it opens no comm.
_CLOSED = ipywidgets.Widget.__new__(ipywidgets.Widget)
_in_outputs: list[FreedWhenUnshown] = []


def _let_go(*gone: FreedWhenUnshown) -> None:
    """Of all widgets that have gone, unless an `Output` could show them again."""
    outputs = str([output.outputs for output in output_widgets()])
    _in_outputs[:] = {one for one in (*_in_outputs, *gone) if one._weak_entry.model_id in outputs}
    for model_id, entry in list(open_widgets().items()):
        if isinstance(entry, _WeakEntry) and entry.widget() is None:
            open_widgets().pop(model_id, None)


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
