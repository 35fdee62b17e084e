"""The logs of a dossier, side by side, each with the foundation in it."""
from typing import Any

from matplotlib.collections import PolyCollection

from .site import MOST_BLOWS, Hole
from .style import SOILS, WATER, new_figure
from .words import Words

LOGS_IN_A_ROW, NAMES_IN_A_LOG = 3, 30
SOIL_WIDTH, PILE_PLACE = 42, 56  # on the scale of N


def draw_log(axes: Any, hole: Hole, pile_lengths: list[float], deepest: float, say: Words) -> None:
    """Its layers lie to the left of N = 0. A name is left out where it would run into the one above."""
    boxes = [
        [(x, y) for x, y in ((-SOIL_WIDTH, a), (0, a), (0, b), (-SOIL_WIDTH, b))]
        for a, b in ((one["top"], one["bottom"]) for one in hole.layers)
    ]
    axes.add_collection(
        PolyCollection(boxes, fc=[SOILS.get(one["soil"], "0.88") for one in hole.layers], ec="0.35", lw=0.4)
    )
    free = 0.0
    for number, layer in enumerate(hole.layers, 1):
        middle, half = (layer["top"] + layer["bottom"]) / 2, deepest / NAMES_IN_A_LOG / 2
        if middle - half >= free - half / 3 and layer["bottom"] - layer["top"] > half:
            axes.text(
                2 - SOIL_WIDTH,
                middle,
                f"{number} {say(layer['soil']) if layer['soil'] in SOILS else ''}",
                va="center",
                size=6.5,
            )
            free = middle + half
    counted = [one for one in hole.layers if "n_value" in one]
    axes.vlines(
        [min(one["n_value"], MOST_BLOWS) for one in counted],
        [one["top"] for one in counted],
        [one["bottom"] for one in counted],
        "0.6",
        lw=1,
    )
    tests = [(min(one.get("n_value", one.get("n60", 0)), MOST_BLOWS), one["depth"]) for one in hole.tests]
    axes.plot([n for n, _ in tests], [depth for _, depth in tests], ".-", color="#b3261e", lw=0.7, ms=3)
    if hole.water is not None and hole.water < deepest:
        axes.plot([0, PILE_PLACE - 6], [hole.water] * 2, "--", marker=7, color=WATER, lw=0.7, ms=5, markevery=[1])
    axes.plot(
        [PILE_PLACE - 4, PILE_PLACE + 6], [hole.base] * 2, color="black", lw=3, solid_capstyle="butt", clip_on=False
    )
    for place, length in zip((PILE_PLACE - 1, PILE_PLACE + 3), pile_lengths):
        axes.plot([place] * 2, [hole.base, hole.base + length], color="0.25", lw=2, solid_capstyle="butt")
    axes.set(
        xlim=(-SOIL_WIDTH, PILE_PLACE + 6),
        ylim=(deepest, 0),
        xticks=[0, 25, MOST_BLOWS],
        xlabel="N",
        title=hole.name[:24],
    )
    axes.grid(color="0.92", axis="x")


def draw_logs(holes: list[Hole], pile_lengths: list[float], say: Words) -> Any:
    """With the shortest pile and the longest."""
    ends = [min(pile_lengths), max(pile_lengths)] if pile_lengths else []
    deepest = max(max(hole.layers[-1]["bottom"], hole.base + 1.03 * max(ends, default=0)) for hole in holes)
    figure = new_figure(7.6, 3.9)
    sheets = figure.subplots(1, max(len(holes), 2), sharey=True)
    for axes in sheets[len(holes) :]:
        axes.remove()
    for axes, hole in zip(sheets, holes):
        draw_log(axes, hole, ends, deepest, say)
    sheets[0].set_ylabel(say.label("depth (m)"))
    figure.subplots_adjust(left=0.085, right=0.99, top=0.93, bottom=0.11, wspace=0.06)
    return figure
