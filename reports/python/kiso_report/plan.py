"""The plan of the foundation, as SVG, so that each support can be a link."""
import html
from dataclasses import replace
from typing import Callable

from .markup import Html, number, only_on, percent
from .pictures import embedded
from .supports import Dossier, Row, Support, rows_of
from .words import Words

Box = tuple[float, float, float, float]
BANDS = {0.5: "#d6e9f8", 0.8: "#8fc1e8", 1: "#3f8fce"}  # by their largest utilisation; none is green
OPEN, FAILS, PLAIN = "#f5c451", "#d9463c", "#e6e9ec"
MARGIN, LEGEND, TEXT = 22, 20, 8  # in the drawing's own units, of which it has 420 across on the first page
LINE = 'stroke="#1b1f24" stroke-width="0.6"'
NEAR = 0.35  # a borehole is drawn if it is within this share of the plan's size


def colour_of(check: Row | None) -> str:
    if check is None or check["verdict"] != "pass":
        return PLAIN if check is None else FAILS if check["verdict"] == "fail" else OPEN
    return next((colour for most, colour in BANDS.items() if (check["utilisation"] or 0) <= most), BANDS[1])


def text_width(text: str) -> float:
    return TEXT * sum(1 if sign > "\u2e7f" else 0.66 for sign in text)


def overlap(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


class Plan:
    def __init__(self, dossier: Dossier, supports: list[Support], width: float, most_height: float) -> None:
        self.tables, self.supports, self.width = dossier["tables"], supports, width
        corners = rows_of(self.tables, "outline")
        ends = [[end(corner[axis] for corner in corners) for end in (min, max)] for axis in "xy"]
        reach = NEAR * max(high - low for low, high in ends)
        self.holes = [
            hole
            for hole in rows_of(self.tables, "boreholes")
            if all(low - reach <= hole[axis] <= high + reach for axis, (low, high) in zip("xy", ends))
        ]
        (x0, x1), (y0, y1) = (
            [end(one[axis] for one in corners + self.holes) for end in (min, max)] for axis in "xy"
        )
        self.scale = min((width - 2 * MARGIN) / (x1 - x0), (most_height - 2 * MARGIN - LEGEND) / (y1 - y0))
        self.height = (y1 - y0) * self.scale + 2 * MARGIN + LEGEND
        self.origin = ((width - (x1 + x0) * self.scale) / 2, MARGIN + y1 * self.scale)
        self.taken = [self.box_of(support) for support in supports] if len(supports) > 1 else []

    def at(self, x: float, y: float) -> tuple[float, float]:
        return round(self.origin[0] + x * self.scale, 1), round(self.origin[1] - y * self.scale, 1)

    def box_of(self, support: Support) -> Box:
        x, y = self.at(support.row["x"], support.row["y"])
        across, down = (support.row[key] * self.scale / 2 for key in ("width", "length"))
        return x - across, y - down, x + across, y + down

    def label(self, lines: list[str], beside: Box) -> str:
        """At the first free place around a box, with fewer lines if need be. Without one it is left out."""
        x, y = (beside[0] + beside[2]) / 2, (beside[1] + beside[3]) / 2
        for own in (lines[:count] for count in range(len(lines), 0, -1)):
            across, down = max(map(text_width, own)), 1.15 * TEXT * len(own)
            for left, top in (
                (x - across / 2, beside[1] - down - 1),
                (x - across / 2, beside[3] + 1),
                (beside[2] + 2, y - down / 2),
                (beside[0] - across - 2, y - down / 2),
            ):
                box = (left, top, left + across, top + down)
                inside = left >= 0 and top >= 0 and box[2] <= self.width and box[3] <= self.height - LEGEND
                if inside and not any(overlap(box, other) for other in self.taken):
                    self.taken.append(box)
                    return "".join(
                        self.text(left + across / 2, top + TEXT * (0.9 + 1.15 * i), line)
                        for i, line in enumerate(own)
                    )
        return ""

    @staticmethod
    def text(x: float, y: float, words: str, anchor: str = "middle") -> str:
        return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{html.escape(words)}</text>'

    def outlines(self) -> list[str]:
        """The path of each support. The rings are in no order, so each goes to the smallest box that holds it."""
        rings: dict[float, list[tuple[float, float]]] = {}
        for corner in rows_of(self.tables, "outline"):
            rings.setdefault(corner["ring"], []).append(self.at(corner["x"], corner["y"]))
        boxes, paths = [self.box_of(support) for support in self.supports], [""] * len(self.supports)
        for ring in rings.values():
            xs, ys = zip(*ring)
            misfits = [
                (
                    max(box[0] - min(xs), box[1] - min(ys), max(xs) - box[2], max(ys) - box[3]) > 0.2,
                    (box[2] - box[0]) * (box[3] - box[1]),
                )
                for box in boxes
            ]
            paths[misfits.index(min(misfits))] += "M" + "L".join(f"{x} {y}" for x, y in ring) + "Z"
        return paths

    def beams(self) -> str:
        ends = (
            (self.at(beam["x0"], beam["y0"]), self.at(beam["x1"], beam["y1"]))
            for beam in rows_of(self.tables, "beams")
        )
        path = "".join(f"M{a[0]} {a[1]}L{b[0]} {b[1]}" for a, b in ends)
        return f'<path d="{path}" stroke="#d5dae0" stroke-width="2" fill="none"/>' if path else ""

    def circle(self, place: Row, radius: float) -> str:
        x, y = self.at(place["x"], place["y"])
        return f'<circle cx="{x}" cy="{y}" r="{radius:.1f}" fill="#fff" stroke="#1b1f24" stroke-width="0.5"/>'

    def marks(self) -> str:
        """The columns and the boreholes."""
        columns = (self.at(column["x"], column["y"]) for column in rows_of(self.tables, "columns"))
        drawn = "".join(
            f'<rect x="{x - 1.2:.1f}" y="{y - 1.2:.1f}" width="2.4" height="2.4" pointer-events="none"/>'
            for x, y in columns
        )
        for hole in self.holes:
            x, y = self.at(hole["x"], hole["y"])
            self.taken.append((x - 4, y - 4, x + 4, y + 4))
            drawn += (
                self.circle(hole, 4)
                + f'<path d="M{x - 4} {y}h8M{x} {y - 4}v8" {LINE}/>'
            )
            drawn += self.label([hole["name"][:12]], self.taken[-1])
        return drawn

    def legend(self, entries: dict[str, str]) -> str:
        """With a bar of a round length."""
        x, y, drawn = 2.0, self.height - 6, ""
        for words, colour in entries.items():
            drawn += f'<rect x="{x:.1f}" y="{y - 7:.1f}" width="8" height="8" fill="{colour}" {LINE}/>'
            drawn += self.text(x + 10, y, words, "start")
            x += text_width(words) + 14
        metres = max(
            step * 10**power
            for power in range(-2, 4)
            for step in (1, 2, 5)
            if step * 10**power * self.scale <= 45 or power == -2
        )
        start = self.width - 3 - metres * self.scale
        drawn += f'<path d="M{start:.1f} {y - 4:.1f}v4H{self.width - 3}v-4" fill="none" {LINE}/>'
        return drawn + self.text(start - 3, y, f"{metres:g} m", "end")

    def draw(
        self,
        title: str,
        colour: Callable[[Support], str],
        lines: Callable[[Support], list[str]],
        legend: dict[str, str],
        extra: Callable[["Plan"], str] = lambda plan: "",
    ) -> Html:
        shapes, marks, labels = [], self.marks(), ""
        for support, path in zip(self.supports, self.outlines()):
            shape = f'<path d="{path}" fill="{colour(support)}" fill-rule="evenodd" {LINE}/>'
            shapes.append(
                shape
                + "".join(self.circle(pile, max(pile["diameter"] * self.scale / 2, 0.8)) for pile in support.piles)
            )
            labels += self.label(lines(support), self.box_of(support))
        links = (
            f'<a href="#support-{support.number}"><title>{html.escape(" ".join(lines(support)))}</title>{shape}</a>'
            for support, shape in zip(self.supports, shapes)
        )
        start = (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.width} {self.height:.0f}" '
            f'font-size="{TEXT}" font-family="DejaVu Sans, IPAexGothic, sans-serif" role="group" '
            f'aria-label="{html.escape(title)}">{self.beams()}'
        )
        end = f"{marks}{labels}{extra(self)}{self.legend(legend)}</svg>"
        on_paper = embedded((start + "".join(shapes) + end).encode(), "svg+xml", title)
        return Html(only_on("screen", Html(start + "".join(links) + end)) + only_on("paper", on_paper))


def utilisation_plan(dossier: Dossier, supports: list[Support], say: Words, height: float) -> Html:
    def lines(support: Support) -> list[str]:
        check = support.gravest
        return [support.name[:14]] + (
            [percent(check["utilisation"])] if check and check["utilisation"] is not None else []
        )

    legend = {f"≤ {100 * most:.0f} %": colour for most, colour in BANDS.items()} | {
        say("open"): OPEN,
        say("fails"): FAILS,
    }
    return Plan(dossier, supports, 420, height).draw(
        say("Plan, coloured by utilisation"), lambda one: colour_of(one.gravest), lines, legend
    )


def load_plan(dossier: Dossier, supports: list[Support], say: Words) -> Html:
    """With each column's name and permanent load."""

    def columns(plan: Plan) -> str:
        labels = ""
        for column in rows_of(plan.tables, "columns"):
            x, y = plan.at(column["x"], column["y"])
            boxes = (
                box
                for box in map(plan.box_of, supports)
                if len(supports) > 1 and overlap(box, (x - 1, y - 1, x + 1, y + 1))
            )
            labels += plan.label(
                [column["name"][:14], number(column["force"], 3) + " kN"], next(boxes, (x - 2, y - 2, x + 2, y + 2))
            )
        return labels

    plan = Plan(dossier, [replace(one, piles=[]) for one in supports], 640, 380)  # piles would cross the labels
    if len(supports) > 1 and len(rows_of(plan.tables, "columns")) > len(supports):
        plan.taken, supports = [], supports[:1]  # several columns stand on one support, and are named on it
    return plan.draw(say("Plan and loads"), lambda _: PLAIN, lambda _: [], {}, columns)


def type_plan(dossier: Dossier, supports: list[Support], say: Words) -> Html:
    def numbers(plan: Plan) -> str:
        """Of the piles under one raft."""
        places = (
            (pile, *plan.at(pile["x"], pile["y"]), pile["diameter"] * plan.scale / 2) for pile in supports[0].piles
        )
        return "".join(
            plan.label([str(pile["number"])], (x - r, y - r, x + r, y + r))
            for pile, x, y, r in places
            if len(supports) == 1
        )

    return Plan(dossier, supports, 640, 380).draw(
        say("Plan of the foundation"), lambda _: PLAIN, lambda one: [one.name[:14], one.row["type"]], {}, numbers
    )
