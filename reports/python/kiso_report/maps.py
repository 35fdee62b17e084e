"""Plan maps: a quantity at scattered nodes, filled in within the outline, with the piles on top."""
import functools
import json
import os
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy
from matplotlib.colors import BoundaryNorm
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline
from matplotlib.ticker import MaxNLocator

from .style import label_points, new_figure


def outline(rings: list[float], xs: list[float], ys: list[float]) -> Any:
    parts = [[(x, y) for at, x, y in zip(rings, xs, ys) if at == ring] for ring in sorted(set(rings))]
    return Outline.make_compound_path(*(Outline(part + part[:1], closed=True) for part in parts))


class MapSheet:
    """A figure that holds one map after another, since making its axes takes longer than drawing a map."""

    def __init__(self) -> None:
        self.figure = new_figure(3.8, 3.1)
        self.axes = self.figure.add_axes((0.16, 0.14, 0.57, 0.76), aspect="equal", xlabel="x (m)", ylabel="y (m)")
        self.scale = self.figure.add_axes((0.755, 0.14, 0.03, 0.76), xticks=[], xlim=(0, 1))
        self.scale.yaxis.tick_right()
        self.scale.yaxis.set_label_position("right")
        self.scale.set_title("", y=1)  # a title without a height is placed by a costly search

    def wipe(self) -> None:
        axes = self.axes
        for drawn in [*axes.collections, *axes.patches, *axes.lines, *axes.texts, *self.scale.collections]:
            drawn.remove()
        axes.relim()

    def draw_scale(self, value: Any, label: str) -> dict[str, Any]:
        """Returns the colours of its bands, as matplotlib's arguments."""
        size = max(abs(value).max(), 1e-6)
        is_even = numpy.ptp(value) <= 1e-3 * size
        ends = (value[0] - size / 7, value[0] + size / 7) if is_even else (value.min(), value.max())
        levels = MaxNLocator(9).tick_values(*ends)
        colours = {"cmap": "YlGnBu", "norm": BoundaryNorm(levels, 256)}
        self.scale.pcolormesh([0, 1], levels, (levels[1:, None] + levels[:-1, None]) / 2, **colours)
        self.scale.set(ylim=(levels[0], levels[-1]), yticks=levels, ylabel=label)
        return colours

    def draw(self, plan: dict[str, Any]) -> Any:
        self.wipe()
        axes = self.axes
        axes.set_title(plan["title"], y=1)
        axes.margins(0.1 if plan["of_piles"] else 0.05)
        x, y, value = (numpy.array(plan[key]) for key in ("x", "y", "value"))
        colours = self.draw_scale(value, plan["label"])
        if plan["of_piles"]:
            filled = axes.scatter(x, y, c=value, s=60 if len(x) < 80 else 15, edgecolors="black", lw=0.5, **colours)
        elif len(set(x)) > 1 and len(set(y)) > 1 and len(value) > 3:
            filled = axes.tricontourf(x, y, value, levels=colours["norm"].boundaries, **colours)
        else:
            filled = axes.scatter(x, y, c=value, **colours)
        if plan["outline_x"]:
            edge = PathPatch(
                outline(plan["outline_ring"], plan["outline_x"], plan["outline_y"]), fill=False, lw=0.8
            )
            axes.add_patch(edge)
            for band in getattr(filled, "collections", [] if plan["of_piles"] else [filled]):
                band.set_clip_path(edge)
        size = 4 if len(plan["pile_x"]) < 100 else 2
        if not plan["of_piles"]:
            axes.plot(
                plan["pile_x"], plan["pile_y"], "o", ms=size, mfc="white", mec="black", mew=0.7, clip_on=False
            )
        if plan["of_piles"] and len(x) < 80 and abs(value).max() > 0.1:
            label_points(axes, [(a, b, f"{number:.4g}") for a, b, number in zip(x, y, value)], 6.5)
        return self.figure


shared_sheet = functools.cache(MapSheet)


def draw_map(plan: dict[str, Any]) -> Any:
    """The figure holds this map until the next is drawn."""
    return shared_sheet().draw(plan)


def save(plan: dict[str, Any], path: Path) -> None:
    figure = draw_map(plan)
    figure.set_dpi(98)
    figure.canvas.print_png(path)


def main(results: str, folder: str) -> None:
    """Writes each map of a validation run as N.png."""
    cases = json.loads(Path(results).read_text(encoding="utf-8"))["cases"]
    plans = [plan for case in cases for plan in case["maps"]]
    with ProcessPoolExecutor(min(len(os.sched_getaffinity(0)), 8)) as pool:
        list(pool.map(save, plans, [Path(folder) / f"{i}.png" for i in range(len(plans))]))
