"""The look that all figures share."""
import itertools
import logging
import warnings
from typing import Any

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)
warnings.filterwarnings("ignore", message="Glyph")
LOOK = {
    "font.family": ["DejaVu Sans", "IPAexGothic"],  # the second supplies Japanese
    "font.size": 9,
    "axes.titlesize": 9.5,
    "text.parse_math": False,  # users' text stays text
    "axes.formatter.useoffset": False,
}
SOILS = {"sand": "#f1dfa0", "gravel": "#d9b98a", "clay": "#b9cfd8", "rock": "#b5aea6"}
WATER = "#0b5cad"
matplotlib.rcdefaults()
matplotlib.rcParams.update(LOOK)


def new_figure(width: float, height: float) -> Any:
    """A figure of this size in inches, which needs no display."""
    figure = Figure(figsize=(width, height))
    FigureCanvasAgg(figure)
    return figure


def label_points(axes: Any, labels: list[tuple[float, float, str]], size: float) -> None:
    """Writes a text above each point, or above none if any two would run into each other."""
    axes.autoscale_view()
    axes.apply_aspect()
    points = axes.transData.transform([label[:2] for label in labels]) * 72 / axes.figure.dpi if labels else []
    boxes = [(x, y, 0.33 * size * len(label[2])) for (x, y), label in zip(points, labels)]
    pairs = itertools.combinations(boxes, 2)
    if any(abs(a[0] - b[0]) < a[2] + b[2] and abs(a[1] - b[1]) < 2 * size for a, b in pairs):
        return
    for x, y, text in labels:
        axes.annotate(text, (x, y), (0, 5), textcoords="offset points", ha="center", size=size, zorder=5)
