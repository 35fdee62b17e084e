"""Pieces of HTML. A str is text and is escaped; an Html is markup already."""
import html
import math
import re
from typing import Iterable, Sequence

WIDEST_TABLE = 12
ROWS_IN_A_BAND = 5
LONGEST_UNBROKEN_ROW = 125  # in characters


class Html(str):
    """Markup that is safe as it stands."""


def join(parts: Iterable[object]) -> Html:
    return Html("".join(part if isinstance(part, Html) else html.escape(str(part)) for part in parts))


class Figure(str):
    """A number that has its digits already."""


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


def column(values: Sequence[float], unit: str = "") -> list[Figure]:
    """All with the same decimals: a length to the centimetre, and otherwise three digits of the largest."""
    largest = max([0.0, *map(math.fabs, values)])
    digits = 2 if unit == "-" and largest < 0.1 else 3
    decimals = 2 if unit == "m" else max(digits - 1 - math.floor(math.log10(largest)), 0) if largest > 1e-7 else 0
    if unit == "m" and largest < 2 and all(abs(value - round(value, 3)) < 1e-9 for value in values):
        decimals = 3  # a diameter, say
    while decimals and all(round(value, decimals) == round(value, decimals - 1) for value in values):
        decimals -= 1
    return [Figure(f"{round(value, decimals) + 0:.{decimals}f}") for value in values]


def percent(share: float) -> Figure:
    """A decimal only where it tells on which side of the limit it is."""
    return Figure("> 1000 %" if share >= 10 else f"{100 * share:.{int(0.99 < share < 1.01)}f} %")


def with_unit(text: str, unit: str, form: str = "{} {}") -> str:
    pretty = unit.replace("*", "·").replace("m2", "m²").replace("m3", "m³").replace("m4", "m⁴")
    return text if unit in ("", "-") else form.format(text, pretty)


def sentence(text: str) -> str:
    """A message as print has it. One that starts with a key or a name is left in its case."""
    first = text.partition(" ")[0]
    return (text[:1].upper() + text[1:] if first.isalpha() and first.islower() else text).replace("kN*m", "kN·m")


def table(headings: Sequence[object], rows: Iterable[Sequence[object]], style: str = "") -> Html:
    def cell(value: object) -> Html:
        if isinstance(value, (int, float)):
            return tag("td", number(value), style="n")
        return tag("td", value, style="n" if isinstance(value, Figure) else "")

    def width(value: object) -> int:
        text = number(value) if isinstance(value, (int, float)) else re.sub("<.*?>", "", str(value))
        return LONGEST_UNBROKEN_ROW if "\n" in text else len(text) + sum(sign > "\u2e7f" for sign in text)

    body = list(rows)
    numeric = [any(isinstance(row[i], (int, float, Figure)) for row in body) for i in range(len(headings))]
    if "dense" in style and sum(max(*map(width, cells), 5) + 2 for cells in zip(*body)) < LONGEST_UNBROKEN_ROW:
        style += " grid"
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


def only_on(medium: str, content: Html) -> Html:
    """The medium is "screen" or "paper"."""
    return Html(f"<!--{medium}-->{content}<!--/{medium}-->")


def for_screen(page: str) -> str:
    return re.sub("<!--paper-->.*?<!--/paper-->|<!--/?screen-->", "", page, flags=re.S)


def in_bands(body: re.Match[str]) -> str:
    """Several rows in one, each on a line of its own. Every cell takes the typesetter long."""
    rows = [re.findall("(<td[^>]*>)(.*?)</td>", row, re.S) for row in body[2].split("</tr>")[:-1]]
    bands = (zip(*rows[first : first + ROWS_IN_A_BAND]) for first in range(0, len(rows), ROWS_IN_A_BAND))

    def stacked(cells: Sequence[tuple[str, str]]) -> str:
        lines = [text or " " for _, text in cells]
        # WeasyPrint 57 counts bytes as characters when it measures the lines of one text.
        between = "\n" if all(map(str.isascii, lines)) else "<br>"
        return max((opening for opening, _ in cells), key=len) + between.join(lines) + "</td>"

    return body[1] + "".join(f"<tr>{''.join(map(stacked, band))}</tr>" for band in bands) + "</tbody>"


def for_paper(page: str) -> str:
    page = re.sub("<!--screen-->.*?<!--/screen-->", "", page, flags=re.S)
    return re.sub(r'(<table class="[^"]*\bgrid\b.*?<tbody>)(.*?)</tbody>', in_bands, page, flags=re.S)
