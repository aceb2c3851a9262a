"""Displaying a widget so that the notebook also keeps a still image of it."""

import html
import sys
from functools import cache
from typing import Any

import ipywidgets
from IPython.core.getipython import get_ipython
from IPython.display import display

from ..errors import InputError, SolveError
from .still import Still, together

Bundle = dict[str, Any]

_VIEW = "application/vnd.jupyter.widget-view+json"

# A trusted notebook in JupyterLab prefers a widget to its image even when the kernel that held
# the widget is gone, and prints "model not found". So a hidden output goes before the widget's,
# and takes its place whenever that is left without an element. The delay lets a widget load.
_STAND_IN = """<style>
.jp-OutputArea-child:has(.lorenz-still) {{ display: none !important; }}
.jp-OutputArea-child:has(.lorenz-still):has(+ * > .jp-OutputArea-output:not(.lm-mod-hidden)):not(
  :has(+ * > .jp-OutputArea-output > :not(script))) {{
  display: flex !important;
  & .lorenz-still {{ display: block !important; animation: lorenz-still 0s 1.5s backwards; }}
  & + * {{ display: none !important; }}
}}
.lorenz-still::after {{ content: "Run the notebook to bring this picture to life."; opacity: 0.7; }}
@keyframes lorenz-still {{ from {{ height: 0; visibility: hidden; }} }}
</style><div class="lorenz-still" hidden style="overflow: hidden"><div role="img" \
aria-label="{text}" style="width: {width}px; max-width: 100%; aspect-ratio: {width} / {height}; \
background: url({url}) 0 0 / contain no-repeat"></div></div>"""


class Pictured:
    """Goes before a widget among a class's bases. The class supplies `_still`."""

    def __init__(self, *arguments: Any, **traits: Any) -> None:
        super().__init__(*arguments, **traits)
        if hasattr(shell := get_ipython(), "kernel"):
            _picture_boxes(shell)

    def _still(self) -> Still:
        raise NotImplementedError

    def _repr_mimebundle_(self: Any, **options: Any) -> tuple[Bundle, Bundle]:
        if inherited := getattr(super(), "_repr_mimebundle_", None):
            return _with_still(self, inherited(**options))
        view = {"version_major": 2, "version_minor": 0, "model_id": self.comm and self.model_id}
        return _with_still(self, {"text/plain": repr(self)} | ({_VIEW: view} if self.comm else {}))

    if ipywidgets.__version__.startswith("7."):

        def _ipython_display_(self, **options: Any) -> None:
            """Colab's ipywidgets displays by this method, which would leave the image out."""
            if colab := sys.modules.get("google.colab.output"):
                colab.enable_custom_widget_manager()
            data, metadata = self._repr_mimebundle_()
            display(data, metadata=metadata, raw=True)


@cache
def _picture_boxes(shell: Any) -> None:
    """A box is displayed without a word to the widgets in it. Other boxes stay as they are."""

    def bundle(box: ipywidgets.Box) -> tuple[Bundle, Bundle] | None:
        own = getattr(box, "_repr_mimebundle_", None)
        return own and _with_still(box, own(include=None, exclude=None))

    formatter = shell.display_formatter.mimebundle_formatter
    if ipywidgets.Box not in formatter:
        formatter.for_type(ipywidgets.Box, bundle)


def _with_still(widget: object, given: Any) -> tuple[Bundle, Bundle]:
    data, metadata = given if isinstance(given, tuple) else (given or {}, {})
    try:
        stills = [part._still() for part in _pictured_in(widget)]
    except (InputError, SolveError):
        # The live widget gives the reason.
        stills = []
    if not stills:
        return data, metadata
    still = together(stills)
    if hasattr(get_ipython(), "kernel"):
        size = {"width": still.width, "height": still.height}
        stand_in = _STAND_IN.format(text=html.escape(still.text), url=still.url, **size)
        display({"text/html": stand_in, "text/plain": ""}, raw=True)
    return data | {"image/png": still.data}, metadata | {"image/png": {"width": still.width}}


def _pictured_in(widget: object) -> list[Pictured]:
    if isinstance(widget, Pictured):
        return [widget]
    return [part for child in getattr(widget, "children", ()) for part in _pictured_in(child)]
