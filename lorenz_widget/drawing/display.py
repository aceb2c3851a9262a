"""Displaying a widget so that the notebook also keeps a still image of it."""

import html
import sys
from typing import Any

import ipywidgets
from IPython.core.getipython import get_ipython
from IPython.display import display

from ..errors import InputError, SolveError
from .still import Still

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
  & + * > .jp-OutputArea-output {{ font-size: 0; }}
}}
@keyframes lorenz-still {{ from {{ height: 0; visibility: hidden; }} }}
</style><div class="lorenz-still" hidden style="overflow: hidden"><div role="img" \
aria-label="{text}" style="width: {width}px; max-width: 100%; aspect-ratio: {width} / {height}; \
background: url({url}) 0 0 / contain no-repeat"></div></div>"""


class Pictured:
    """Goes before a widget among a class's bases. The class supplies `_still`."""

    model_id: str

    def _still(self) -> Still:
        raise NotImplementedError

    def _repr_mimebundle_(self, **options: Any) -> tuple[Bundle, Bundle]:
        view = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        data: Bundle = {"text/plain": repr(self), _VIEW: view}
        metadata: Bundle = {}
        if inherited := getattr(super(), "_repr_mimebundle_", None):
            given = inherited(**options)
            data, metadata = given if isinstance(given, tuple) else (given, {})
        try:
            still = self._still()
        except (InputError, SolveError):
            # The live widget gives the reason.
            return data, metadata
        if hasattr(get_ipython(), "kernel"):
            size = {"width": still.width, "height": still.height}
            stand_in = _STAND_IN.format(text=html.escape(still.text), url=still.url, **size)
            display({"text/html": stand_in, "text/plain": ""}, raw=True)
        return data | {"image/png": still.data}, metadata | {"image/png": {"width": still.width}}

    if ipywidgets.__version__.startswith("7."):

        def _ipython_display_(self, **options: Any) -> None:
            """Colab's ipywidgets displays by this method, which would leave the image out."""
            if colab := sys.modules.get("google.colab.output"):
                colab.enable_custom_widget_manager()
            data, metadata = self._repr_mimebundle_()
            display(data, metadata=metadata, raw=True)
