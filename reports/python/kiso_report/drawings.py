"""The figures of a dossier, other than its maps."""
from typing import Any

from matplotlib.patches import Circle, PathPatch, Rectangle

from .inputs import Inputs
from .maps import outline
from .site import mark_holes
from .style import label_points, new_figure
from .supports import rows_of
from .words import Words


def framed(title: str, x_label: str, y_label: str) -> tuple[Any, Any]:
    figure = new_figure(3.8, 3.1)
    return figure, figure.add_axes((0.18, 0.15, 0.78, 0.75), title=title, xlabel=x_label, ylabel=y_label)


def draw_plot(plot: dict[str, Any], say: Words) -> Any:
    figure, axes = framed(plot["title"], say.label(plot["x_label"]), say.label(plot["y_label"]))
    for curve in plot["curves"]:
        axes.plot(curve["x"], curve["y"], "-" if curve["style"] == "line" else "o", ms=4, label=curve["label"])
    axes.grid(color="0.9")
    if plot["y_down"]:
        axes.invert_yaxis()
    if len(plot["curves"]) > 1:
        axes.legend(fontsize=7)
    return figure


def draw_plan(inputs: Inputs, tables: dict[str, Any], say: Words, with_holes: bool = False) -> Any:
    """None if the model has no plan. The boreholes may lie far outside it, so their plan names no columns."""
    figure, axes = framed(say("Boreholes") if with_holes else say("Plan and loads"), "x (m)", "y (m)")

    def box(x0: float, x1: float, y0: float, y1: float, **look: Any) -> None:
        axes.add_patch(Rectangle((x0, y0), x1 - x0, y1 - y0, **look))

    if edge := tables.get("outline"):
        axes.add_patch(PathPatch(outline(edge["ring"], edge["x"], edge["y"]), fc="0.94"))
    for table in ("raft", "wall"):
        if not edge and inputs.value(f"{table}.x[0]") is not None:
            box(
                *(inputs.value(f"{table}.{key}") for key in ("x[0]", "x[1]", "y[0]", "y[1]")), fc="0.94", ec="black"
            )
    corners = [(key, item["value"]) for key, item in inputs.single.items() if key.startswith("footing.")]
    for ring in sorted({key.split("]")[0] for key, _ in corners if "outlines" in key or "holes" in key}):
        flat = [value for key, value in corners if key.startswith(ring + "]")]
        axes.fill(
            flat[::2],
            flat[1::2],
            fc="white" if "holes" in ring else "0.9",
            ec="black",
            zorder=1 + ("holes" in ring),
        )
    sizes, start = [value for key, value in corners if "blocks" in key], 0.0
    for length, width in zip(sizes[::2], sizes[1::2]):
        box(start, start + length, -width / 2, width / 2, fc="0.9", ec="black")
        start += length
    loads = [row for name in inputs.tables if name.startswith(("loads", "neighbours")) for row in inputs.rows(name)]
    if inputs.value("load.x") is not None:
        loads.append({"x": inputs.value("load.x"), "y": inputs.value("load.y", 0)})
    for beam in rows_of(tables, "beams"):
        axes.plot([beam["x0"], beam["x1"]], [beam["y0"], beam["y1"]], color="0.55", lw=1.5, zorder=0.5)
    for load in loads:
        if "line" in load:
            xs = [load.get(key, load.get(f"{end}[0]")) for key, end in (("x0", "from"), ("x1", "to"))]
            ys = [load.get(key, load.get(f"{end}[1]")) for key, end in (("y0", "from"), ("y1", "to"))]
            axes.plot(xs, ys, color="#b3261e", lw=1.5, zorder=4)
            continue
        ends = [load.get(key, load.get(f"{key[0]}[{key[1]}]")) for key in ("x0", "x1", "y0", "y1")]
        if None not in ends:
            box(*ends, fc="#0b5cad22", ec="#0b5cad", lw=0.6)
            if len(loads) < 12:
                text = f"{load.get('pressure', 0) * load.get('factor', 1):g} kPa"
                axes.text(
                    (ends[0] + ends[1]) / 2, (ends[2] + ends[3]) / 2, text, ha="center", va="center", size=6.5
                )
    columns = [load for load in loads if "x" in load and "y" in load and not with_holes]
    places = [[load[axis] for load in columns] for axis in "xy"]
    axes.plot(*places, "s", color="#b3261e", ms=4, zorder=4, label=say("columns") if columns else None)
    if columns:
        axes.legend(
            fontsize=6.5, loc="lower right", bbox_to_anchor=(1, 1), frameon=False, borderaxespad=0, handletextpad=0
        )
    for pile in inputs.rows("piles") if "rafts" not in tables else ():
        diameter = pile.get("diameter", inputs.value("pile_defaults.diameter", 1))
        if "x" in pile and "y" in pile:
            axes.add_patch(Circle((pile["x"], pile["y"]), diameter / 2, fc="0.2", zorder=3))
    if with_holes:
        mark_holes(axes, tables)
    axes.set_aspect("equal", adjustable="datalim")
    axes.autoscale_view()
    label_points(axes, [(load["x"], load["y"], str(load.get("name", ""))[:8]) for load in columns], 5.5)
    return figure if axes.patches or columns else None
