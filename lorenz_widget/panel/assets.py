"""The front end and all that is built in, which a notebook holds once for all its panels."""

import os
import sys
from pathlib import Path
from typing import Any

import ipywidgets
import traitlets
from IPython.core.getipython import get_ipython

from .fields import Json
from .page import BUNDLE

# Given a path, anywidget reloads the front end when it changes, but keeps every panel alive.
RELOADING = os.environ.get("ANYWIDGET_HMR") == "1"
CODE = BUNDLE.read_text("utf-8")
_LOADER = Path(__file__).with_name("loader.js").read_text("utf-8")


class _Assets(ipywidgets.Widget):  # type: ignore[misc]
    code = traitlets.Unicode(CODE).tag(sync=True)
    constants = traitlets.Dict().tag(sync=True)


_open: list[_Assets] = []


def sharing(**constants: Json) -> Json:
    """A panel's traits, given those that are the same in all. Each is tagged `unless_shared`."""
    # marimo has no kernel, and Colab keeps its outputs apart in frames.
    if RELOADING or "google.colab" in sys.modules or not hasattr(get_ipython(), "kernel"):
        return constants
    if not _open or _open[0].comm is None:
        _open[:] = [_Assets(constants=constants)]
    return constants | {"_esm": _LOADER, "_assets": _open[0]}


def unless_shared(value: Json, panel: Any) -> Json | None:
    return None if panel._assets else value
