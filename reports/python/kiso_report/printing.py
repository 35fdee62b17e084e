"""The validation report as a PDF."""
import base64
import re
from pathlib import Path

from weasyprint import HTML

PLOT = re.compile(r"(?<=data:image/svg\+xml;base64,)[\w+/=]+")
MARK = re.compile(r"<(\w+) (?:xlink:href='#(\w+)' )?id='(gp\w+)' ([^>]*)/>")
POINT = re.compile(r"<use xlink:href='#(gp\w+)' (transform='[^']*') color='([^']*)'/>")


def with_marks_written_out(svg: str) -> str:
    """gnuplot's marks refer to one another and inherit their colour, which WeasyPrint cannot follow."""
    marks: dict[str, str] = {}
    for element, base, name, attributes in MARK.findall(svg):
        marks[name] = f"<g {attributes}>{marks[base]}</g>" if base else f"<{element} {attributes}/>"
    return POINT.sub(lambda point: f"<g {point[2]}>{marks[point[1]].replace('currentColor', point[3])}</g>", svg)


def printable_plot(found: re.Match[str]) -> str:
    return base64.b64encode(with_marks_written_out(base64.b64decode(found[0]).decode()).encode()).decode()


def main(page: str, pdf: str) -> None:
    HTML(string=PLOT.sub(printable_plot, Path(page).read_text(encoding="utf-8"))).write_pdf(pdf)
