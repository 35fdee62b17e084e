"""The boreholes: their places on the plan, and a section through them with the foundation in place."""
import math
from dataclasses import dataclass
from typing import Any

from matplotlib.patches import Rectangle

from .inputs import Inputs
from .style import SOILS, WATER, new_figure
from .supports import rows_of
from .words import Words

Tables = dict[str, dict[str, list[Any]]]
Direction = tuple[float, float]
MOST_BLOWS = 50  # a larger N is drawn at this one


@dataclass
class Hole:
    """Its depths count from its own top."""

    name: str  # empty on a site of one log
    key: str  # among the inputs
    layers: list[dict[str, Any]]  # each with its `top`, its `bottom` and its `soil`
    tests: list[dict[str, Any]]
    water: float | None
    base: float  # of the foundation


def holes_of(dossier: dict[str, Any]) -> list[Hole]:
    inputs, tables = Inputs(dossier["inputs"]), dossier["tables"]
    given, placed = inputs.rows("boreholes"), rows_of(tables, "boreholes")
    level = inputs.value("ground.level", min((hole["level"] for hole in placed), default=0))
    holes = []
    for index, key in enumerate([f"boreholes[{i}]" for i in range(len(placed))] or ["ground"]):
        layers, top = inputs.rows(key + ".layers"), 0.0
        classes = [log["soil"] for log in rows_of(tables, "logs") if log["borehole"] == index]
        for number, layer in enumerate(layers):
            bottom = top + layer["thickness"] if "thickness" in layer else layer["bottom"]
            layer.update(top=top, bottom=bottom, soil=classes[number] if classes else layer.get("soil", ""))
            top = bottom
        above = placed[index]["level"] - level if placed else 0
        waters = [given[index].get("water_depth")] if index < len(given) else []
        waters += [depth + above for depth in [inputs.value("ground.water_depth")] if depth is not None]
        water = min((depth for depth in waters if depth is not None), default=None)
        name, base = (
            placed[index]["name"] if placed else inputs.value("ground.name", ""),
            inputs.value("ground.foundation_depth", 0) + above,
        )
        holes += [Hole(name, key, layers, inputs.rows(key + ".tests"), water, base)] * bool(layers)
    return holes


def along(place: dict[str, Any], direction: Direction) -> float:
    return float(place["x"] * direction[0] + place["y"] * direction[1])


def least_gap(holes: list[dict[str, Any]], direction: Direction) -> float:
    places = sorted(along(hole, direction) for hole in holes)
    return min((b - a for a, b in zip(places, places[1:])), default=math.inf)


def section_direction(holes: list[dict[str, Any]]) -> Direction:
    """The one, to 5°, in which the holes stand furthest apart. It is x where that does as well."""
    angles = [math.radians(degrees) for degrees in sorted(range(-85, 95, 5), key=abs)]
    return max(((math.cos(a), math.sin(a)) for a in angles), key=lambda way: round(least_gap(holes, way), 6))


def mark_holes(axes: Any, tables: Tables) -> None:
    """With the line of the section, through their middle."""
    holes = rows_of(tables, "boreholes")
    for hole in holes:
        axes.plot(hole["x"], hole["y"], "o", mfc="white", mec="black", ms=6, zorder=6)
        axes.plot(hole["x"], hole["y"], "+", color="black", ms=6, zorder=6)
        axes.annotate(hole["name"][:12], (hole["x"], hole["y"]), (5, 3), textcoords="offset points", size=7)
    if len(holes) < 2:
        return
    way = section_direction(holes)
    middle = {axis: sum(hole[axis] for hole in holes) / len(holes) for axis in "xy"}
    reach = [along(hole, way) - along(middle, way) for hole in holes]
    ends = [(middle["x"] + way[0] * far, middle["y"] + way[1] * far) for far in (min(reach), max(reach))]
    axes.plot(*zip(*ends), "-.", color="0.5", lw=0.6)
    for end, letter in zip(ends, ("A", "A′")):
        axes.annotate(letter, end, (-6, -7), textcoords="offset points", size=7, color="0.4", ha="right", va="top")


def draw_foundation(axes: Any, tables: Tables, way: Direction, usual_level: float) -> None:
    supports = [one for one in rows_of(tables, "rafts") if "level" in one]
    rings: dict[float, list[dict[str, Any]]] = {}
    for corner in rows_of(tables, "outline"):
        rings.setdefault(corner["ring"], []).append(corner)
    for ring in rings.values():
        middle = [sum(corner[axis] for corner in ring) / len(ring) for axis in "xy"]
        own = min(supports, key=lambda one: math.dist((one["x"], one["y"]), middle), default={"level": usual_level})
        places = [along(corner, way) for corner in ring]
        axes.plot([min(places), max(places)], [own["level"]] * 2, color="black", lw=3, solid_capstyle="butt")
    for pile in rows_of(tables, "piles"):
        ends = [pile["level"], pile["level"] - pile["length"]]
        axes.plot([along(pile, way)] * 2, ends, color="0.45", lw=0.9, solid_capstyle="butt", zorder=1)


def draw_hole(axes: Any, tables: Tables, index: int, at: float, room: float) -> None:
    """Its soils on the left of `at`, and its N over `room` on the right."""
    hole = rows_of(tables, "boreholes")[index]
    for layer in rows_of(tables, "logs"):
        if layer["borehole"] == index:
            corner, height = (at - room / 3, layer["bottom"]), layer["top"] - layer["bottom"]
            axes.add_patch(
                Rectangle(corner, room / 3, height, fc=SOILS.get(layer["soil"], "0.88"), ec="0.3", lw=0.4, zorder=3)
            )
    axes.add_patch(
        Rectangle((at, hole["level"]), room, -hole["depth"], fc="#ffffffcc", ec="0.7", lw=0.4, zorder=2.5)
    )
    tests = [test for test in rows_of(tables, "blows") if test["borehole"] == index]
    blows = [at + room * min(test["n_value"], MOST_BLOWS) / MOST_BLOWS for test in tests]
    axes.plot(blows, [test["level"] for test in tests], ".-", color="#b3261e", lw=0.7, ms=2.5, zorder=4)
    above = {"textcoords": "offset points", "va": "bottom"}
    axes.annotate(hole["name"][:12], (at, hole["level"]), (0, 8), ha="center", size=7.5, **above)
    for place, text in ((at, "0"), (at + room, f"N {MOST_BLOWS}")):
        axes.annotate(text, (place, hole["level"]), (0, 1), ha="center", size=5.5, color="#b3261e", **above)


def draw_section(inputs: Inputs, tables: Tables, say: Words) -> Any:
    """All is projected on one line. None without boreholes."""
    holes = rows_of(tables, "boreholes")
    if not holes:
        return None
    figure = new_figure(7.6, 3.8)
    axes = figure.add_axes(
        (0.08, 0.12, 0.9, 0.78), xlabel=say("distance along A–A′ (m)"), ylabel=say.label("level (m)")
    )
    axes.set_title(say("Section through the boreholes"), loc="left")
    way = section_direction(holes)
    places = [along(place, way) for place in holes + rows_of(tables, "outline")]
    room = min(0.65 * least_gap(holes, way), max(max(places) - min(places), 5) / 7)
    ground = inputs.value("ground.level", min(hole["level"] for hole in holes))
    draw_foundation(axes, tables, way, ground - inputs.value("ground.foundation_depth", 0))
    for index, (hole, given) in enumerate(zip(holes, inputs.rows("boreholes"))):
        draw_hole(axes, tables, index, along(hole, way), room)
        waters = ((hole["level"], given.get("water_depth")), (ground, inputs.value("ground.water_depth")))
        if levels := [top - depth for top, depth in waters if depth is not None]:
            axes.plot(along(hole, way) - room / 2, max(levels), marker=7, color=WATER, ms=6, zorder=5)
    soils = [soil for soil in SOILS if soil in tables["logs"]["soil"]]
    axes.legend(
        [Rectangle((0, 0), 1, 1, fc=SOILS[soil], ec="0.3", lw=0.4) for soil in soils],
        [say(soil) for soil in soils],
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncol=4,
        fontsize=7,
        frameon=False,
        borderaxespad=0,
    )
    axes.margins(0.05, 0.1)
    axes.autoscale_view()
    return figure
