"""Plan maps: a quantity at scattered nodes, filled in within the outline, with the piles on top."""
import json
import os
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline
from matplotlib.ticker import MaxNLocator

from .style import new_figure


def outline(rings: list[float], xs: list[float], ys: list[float]) -> Any:
    parts = [[(x, y) for at, x, y in zip(rings, xs, ys) if at == ring] for ring in sorted(set(rings))]
    return Outline.make_compound_path(*(Outline(part + part[:1], closed=True) for part in parts))


def draw_map(plan: dict[str, Any], width: float = 3.8, height: float = 3.1) -> Any:
    figure = new_figure(width, height)
    axes = figure.add_axes(
        (0.13, 0.14, 0.63, 0.76), aspect="equal", title=plan["title"], xlabel="x (m)", ylabel="y (m)"
    )
    x, y, value = (numpy.array(plan[key]) for key in ("x", "y", "value"))
    margin = max(1e-3 * abs(value).max(), 1e-9)
    low, high = (value.min(), value.max()) if numpy.ptp(value) > margin else (value[0] - margin, value[0] + margin)
    levels = MaxNLocator(9).tick_values(low, high)
    if plan["of_piles"]:
        filled = axes.scatter(x, y, c=value, s=60 if len(x) < 80 else 15, cmap="YlGnBu", edgecolors="black", lw=0.5)
        for at_x, at_y, number in zip(x, y, value) if len(x) < 80 else ():
            axes.annotate(f"{number:.4g}", (at_x, at_y), (0, 5), textcoords="offset points", ha="center", size=6.5)
        axes.margins(0.1)
    elif len(set(x)) > 1 and len(set(y)) > 1 and len(value) > 3:
        filled = axes.tricontourf(x, y, value, levels=levels, cmap="YlGnBu")
    else:
        filled = axes.scatter(x, y, c=value, cmap="YlGnBu")
    if plan["outline_x"]:
        edge = PathPatch(outline(plan["outline_ring"], plan["outline_x"], plan["outline_y"]), fill=False, lw=0.8)
        axes.add_patch(edge)
        for band in getattr(filled, "collections", [] if plan["of_piles"] else [filled]):
            band.set_clip_path(edge)
    size = 4 if len(plan["pile_x"]) < 100 else 2
    if not plan["of_piles"]:
        axes.plot(plan["pile_x"], plan["pile_y"], "o", ms=size, mfc="white", mec="black", mew=0.7, clip_on=False)
    figure.colorbar(filled, cax=figure.add_axes((0.79, 0.14, 0.03, 0.76)), label=plan["label"])
    return figure


def save(plan: dict[str, Any], path: Path) -> None:
    draw_map(plan).savefig(path, dpi=98)


def main(results: str, folder: str) -> None:
    """Writes each map of a validation run as N.png."""
    cases = json.loads(Path(results).read_text(encoding="utf-8"))["cases"]
    plans = [plan for case in cases for plan in case["maps"]]
    with ProcessPoolExecutor(min(len(os.sched_getaffinity(0)), 8)) as pool:
        list(pool.map(save, plans, [Path(folder) / f"{i}.png" for i in range(len(plans))]))
