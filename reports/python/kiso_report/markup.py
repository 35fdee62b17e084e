"""Pieces of HTML. A str is text and is escaped; an Html is markup already."""
import base64
import html
import io
import math
from typing import Any, Iterable, Sequence

WIDEST_TABLE = 11


class Html(str):
    """Markup that is safe as it stands."""


def join(parts: Iterable[object]) -> Html:
    return Html("".join(part if isinstance(part, Html) else html.escape(str(part)) for part in parts))


def tag(name: str, *content: object, style: str = "") -> Html:
    opening = f'<{name} class="{style}">' if style else f"<{name}>"
    return Html(f"{opening}{join(content)}</{name}>")


def number(value: float, digits: int = 4) -> str:
    """This many significant digits, and an exponent only for the very large and small."""
    if abs(value) < 1e-12:
        return "0"
    if not 1e-4 <= abs(value) < 1e7:
        return f"{value:.{digits}g}"
    text = f"{value:.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def percent(share: float) -> str:
    return f"{100 * share:.1f} %" if share < 10 else "> 1000 %"


def with_unit(text: str, unit: str, form: str = "{} {}") -> str:
    pretty = unit.replace("*", "·").replace("m2", "m²").replace("m3", "m³").replace("m4", "m⁴")
    return text if unit in ("", "-") else form.format(text, pretty)


def table(headings: Sequence[object], rows: Iterable[Sequence[object]], style: str = "") -> Html:
    def cell(value: object) -> Html:
        return tag("td", number(value), style="n") if isinstance(value, (int, float)) else tag("td", value)

    body = list(rows)
    numeric = [any(isinstance(row[i], (int, float)) for row in body) for i in range(len(headings))]
    head = tag("tr", *(tag("th", text, style="n" if right else "") for text, right in zip(headings, numeric)))
    lines = (tag("tr", *map(cell, row)) for row in body)
    return tag("table", tag("thead", head) if headings else "", tag("tbody", *lines), style=style)


def folded(headings: Sequence[object], rows: Sequence[Sequence[object]], columns: int, style: str = "") -> Html:
    """A long, narrow table in several parts side by side, with at most this many columns in all."""
    parts = max(min(columns // len(headings), len(rows) // 5), 1)
    height = math.ceil(len(rows) / parts)
    padded = [*rows, *[[""] * len(headings)] * (parts * height - len(rows))]
    lines = ([cell for row in padded[i::height] for cell in row] for i in range(height))
    return table([*headings] * parts, lines, style + " wide" * (parts > 1))


def in_parts(headings: Sequence[object], rows: Sequence[Sequence[object]], columns: int) -> Iterable[Html]:
    """A table of any width. One that is too wide for the page is cut, and each part repeats the first column."""
    parts = math.ceil((len(headings) - 1) / WIDEST_TABLE) or 1
    width = math.ceil((len(headings) - 1) / parts) or 1
    for start in range(1, max(len(headings), 2), width):
        own = slice(start, start + width)
        yield folded([headings[0], *headings[own]], [[row[0], *row[own]] for row in rows], columns, "dense")


def bullets(items: Iterable[object]) -> Html:
    return tag("ul", *(tag("li", item) for item in items))


def image(figure: Any, title: str) -> Html:
    data = io.BytesIO()
    figure.savefig(data, format="png", dpi=170)
    address = "data:image/png;base64," + base64.b64encode(data.getvalue()).decode()
    return Html(f'<img alt="{html.escape(title)}" src="{address}">')
