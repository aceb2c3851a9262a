"""Displaying a widget so that the notebook also keeps a still image of it.

The widget's own output holds the image beside the view. JupyterLab, nbconvert and Quarto prefer
the view even where it cannot come to life, and then show an error or nothing. So a cell that shows
our widgets ends in one empty output, whose script puts each image in the place of such a view.
"""

import json
import sys
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from threading import current_thread, main_thread
from typing import Any

import ipywidgets
from IPython.core.getipython import get_ipython
from IPython.display import display

from ..errors import InputError, SolveError
from .still import Still

Bundle = dict[str, Any]

VIEW = "application/vnd.jupyter.widget-view+json"
_SCRIPT = Path(__file__).with_name("fallback.js")


def open_widgets() -> dict[str, Any]:
    """ipywidgets' own registry, by model id. Its eighth version moved it."""
    moved = getattr(ipywidgets.widgets.widget, "_instances", None)
    return ipywidgets.Widget.widgets if moved is None else moved


def output_widgets() -> list[Any]:
    return [each for each in [*open_widgets().values()] if isinstance(each, ipywidgets.Output)]


class HasStill:
    """Goes before a widget among a class's bases. The class supplies `_still`."""

    _still: Callable[[], Still]
    _displayed: Sequence[Still] = ()

    @property
    def model_id(self) -> str:
        """The widget's id in the browser."""
        # Whatever is about to show the widget asks for this, a box included.
        shell = None if sys.is_finalizing() else get_ipython()
        if hasattr(shell, "kernel") and current_thread() is main_thread():
            _CellViews(shell).start()
        return super().model_id  # type: ignore[misc]

    def _repr_mimebundle_(self: Any, **options: Any) -> tuple[Bundle, Bundle]:
        if inherited := getattr(super(), "_repr_mimebundle_", None):
            given = inherited(**options)
        else:
            view = {"version_major": 2, "version_minor": 0}
            given = {"text/plain": repr(self)}
            given |= {VIEW: view | {"model_id": self.model_id}} if self.comm else {}
        data, metadata = given if isinstance(given, tuple) else (given or {}, {})
        self._displayed = _stills_in(self)
        for still in self._displayed:
            data["image/png"], metadata["image/png"] = still.data, {"width": still.width}
        return data, metadata

    if ipywidgets.__version__.startswith("7."):

        def _ipython_display_(self, **options: Any) -> None:
            """Colab's ipywidgets displays by this method, which would leave the image out."""
            if colab := sys.modules.get("google.colab.output"):
                colab.enable_custom_widget_manager()
            data, metadata = self._repr_mimebundle_()
            display(data, metadata=metadata, raw=True)


@cache
class _CellViews:
    """Notes the widgets that a cell shows, from our first until its end. It changes no message."""

    def __init__(self, shell: Any) -> None:
        self._shell = shell
        self._publisher: Any = None
        self._views: dict[str, Bundle | None] = {}

    def start(self) -> None:
        if not self._publisher and hasattr(self._shell.display_pub, "register_hook"):
            self._publisher = self._shell.display_pub
            self._publisher.register_hook(self._hear)
            self._shell.events.register("pre_run_cell", self._stop)
            self._shell.events.register("post_run_cell", self._finish)

    def _stop(self, _cell: object) -> None:
        self._publisher.unregister_hook(self._hear)
        self._publisher, self._views = None, {}
        self._shell.events.unregister("pre_run_cell", self._stop)
        self._shell.events.unregister("post_run_cell", self._finish)

    def _hear(self, message: Bundle) -> Bundle:
        kind, content = message["msg_type"], message["content"]
        view = content.get("data", {}).get(VIEW)
        if any(output.msg_id for output in output_widgets()):
            return message  # It goes into that widget, and not into the cell.
        if kind == "clear_output":
            self._views.clear()
        elif view:
            key = content["transient"].get("display_id") or message["msg_id"]
            if kind == "display_data" or key in self._views:
                self._views[key] = _fallback(open_widgets().get(view["model_id"]))
        return message

    def _finish(self, outcome: Any) -> None:
        views, last = list(self._views.values()), outcome and outcome.result
        self._stop(outcome)
        # A cell's value goes past the hook, unless it displays itself.
        if isinstance(last, ipywidgets.DOMWidget) and not hasattr(last, "_ipython_display_"):
            views.append(_fallback(last))
        if any(views):
            given = json.dumps(views).replace("<", "\\u003c")
            script = f"<script>{{const views = {given};\n{_SCRIPT.read_text('utf-8')}}}</script>"
            # For viewers that run no scripts, since a box's own output has no image.
            boxes = "".join(view["image"] for view in views if view and view["box"])
            output = f"<div><noscript>{boxes}</noscript>{script}</div>"
            display({"text/html": output, "text/plain": ""}, raw=True)


def _fallback(widget: Any) -> Bundle | None:
    own = isinstance(widget, HasStill)
    stills = widget._displayed if own else _stills_in(widget)
    if not (stills and widget.comm):
        return None
    return {"id": widget.comm.comm_id, "image": "".join(s.html for s in stills), "box": not own}


def _stills_in(widget: object) -> list[Still]:
    if isinstance(widget, ipywidgets.Box):
        return [still for child in widget.children for still in _stills_in(child)]
    try:
        return [widget._still()] if isinstance(widget, HasStill) else []
    except (InputError, SolveError):
        # The live widget gives the reason.
        return []
