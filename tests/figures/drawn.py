"""Read back what a figure's marks hold, which is what the browser draws."""

import bqplot
import numpy as np


def lines_of(figure):
    """The points of each line that the key names."""
    marks = (mark for mark in figure.marks if isinstance(mark, bqplot.Lines) and mark.labels[0])
    return {mark.labels[0]: np.column_stack([mark.x, mark.y]) for mark in marks}


def guides_of(figure):
    marks = (mark for mark in figure.marks if getattr(mark, "line_style", "") == "dashed")
    return [np.column_stack([mark.x, mark.y]) for mark in marks if len(mark.x)]


def texts_of(figure):
    return [str(mark.text[0]) for mark in figure.marks if isinstance(mark, bqplot.Label)]
