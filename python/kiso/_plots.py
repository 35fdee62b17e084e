"""Figures of results. They need matplotlib, and leave its settings as they were."""
import base64
import html
import importlib
import importlib.util
import io
from collections.abc import Callable
from typing import Any

Tables = dict[str, dict[str, Any]]
SHOWN_PER_STORED = {"mm": 1e3, "MPa": 1e-3, "%": 100.0}
PANELS_ACROSS = 3


def column(results: dict[str, Any], tables: Tables, name: str) -> tuple[Any, str]:
    """Its numbers as people read them, and its label."""
    table, key = name.split(".", 1)
    shown = results["shown"].get(name)
    unit = shown if shown in SHOWN_PER_STORED else results["units"].get(name, "-")
    return tables[table][key] * SHOWN_PER_STORED.get(shown, 1), f"{key} ({unit})".removesuffix(" (-)")


def draw_map(axes: Any, results: dict[str, Any], tables: Tables, name: str) -> None:
    """Nodes are drawn as they lie, so that nothing is filled in beyond the foundation."""
    values, label = column(results, tables, name)
    places = tables[name.split(".")[0]]
    size = max(min(22_000 / len(values), 90), 1)
    drawn = axes.scatter(places["x"], places["y"], size, values, marker="s", linewidths=0)
    axes.set(aspect="equal", xlabel="x (m)", ylabel="y (m)")
    axes.figure.colorbar(drawn, ax=axes, label=label)


def draw_curves(axes: Any, results: dict[str, Any], tables: Tables, chart: dict[str, Any]) -> None:
    for position, value, label, joined in chart["traces"]:
        pair = [column(results, tables, position), column(results, tables, value)]
        (x, x_label), (y, y_label) = reversed(pair) if chart["kind"] == "down" else pair
        axes.plot(x, y, "-" if joined else "o", label=label or value)
        axes.set(xlabel=x_label, ylabel=y_label)
    axes.grid(color="0.9")
    if chart["kind"] == "down":
        axes.invert_yaxis()
    if len(chart["traces"]) > 1:
        axes.legend(fontsize="small")


def charts(results: dict[str, Any], tables: Tables) -> Any:
    """A figure without axes, if the analysis has no chart."""
    from matplotlib.figure import Figure

    def has_rows(name: str) -> bool:
        table, _, key = name.partition(".")
        return len(tables.get(table, {}).get(key, ())) > 0

    drawn = [chart for chart in results["charts"] if all(has_rows(trace[1]) for trace in chart["traces"])]
    across, down = max(min(len(drawn), PANELS_ACROSS), 1), max(-(-len(drawn) // PANELS_ACROSS), 1)
    figure = Figure(figsize=(4.2 * across, 3.6 * down), layout="constrained")
    for place, chart in enumerate(drawn, 1):
        axes = figure.add_subplot(down, across, place)
        axes.set_title(chart["title"], size="medium", parse_math=False)
        if chart["kind"] == "map":
            draw_map(axes, results, tables, chart["traces"][0][1])
        else:
            draw_curves(axes, results, tables, chart)
    return displayable(figure)


def boring_log(values: dict[str, float], tables: Tables) -> Any:
    import matplotlib

    plain = {
        name: {key: [cell if cell == cell else None for cell in cells.tolist()] for key, cells in table.items()}
        for name, table in tables.items()
    }
    with matplotlib.rc_context():
        matplotlib.rcParams.update(importlib.import_module("kiso._report.style").LOOK)
        drawing = importlib.import_module("kiso._report.boring_log")
        return displayable(drawing.log_figure({"values": values, "tables": plain}))


def as_png(figure: Any) -> bytes:
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=90)
    return picture.getvalue()


def displayable(figure: Any) -> Any:
    """A notebook shows a bare Figure only once pyplot is in use."""
    figure._repr_png_ = lambda: as_png(figure)
    return figure


def for_notebook(rows: list[tuple[str, str]], plot: Callable[[], Any]) -> str:
    cells = (f"<tr><th>{html.escape(name)}<td style='text-align:left'>{html.escape(text)}" for name, text in rows)
    page = f"<table>{''.join(cells)}</table>"
    if importlib.util.find_spec("matplotlib") and (figure := plot()).axes:
        page += f'<img alt="charts" src="data:image/png;base64,{base64.b64encode(as_png(figure)).decode()}">'
    return page
