"""A dossier's inputs, which come as a flat list of keys such as ground.layers[2].vs."""
import re
from typing import Any, Iterator

from .markup import Figure, Html, in_parts, number, tag, with_unit
from .words import Words

Input = dict[str, Any]
Row = dict[str, Input]
CHOICES = ("soil", "installation", "head", "part", "alluvial", "shaft", "rigid", "contact", "tension", "term")


class Inputs:
    def __init__(self, inputs: list[Input]) -> None:
        self.single: Row = {}
        self.tables: dict[str, dict[int, Row]] = {}
        for item in inputs:
            if found := re.fullmatch(r"([^\[]+(?:\[\d+\]\.(?:table|layers|tests))?)\[(\d+)\]\.(.+)", item["key"]):
                self.tables.setdefault(found[1], {}).setdefault(int(found[2]), {})[found[3]] = item
            else:
                self.single[item["key"]] = item

    def value(self, key: str, otherwise: Any = None) -> Any:
        return self.single[key]["value"] if key in self.single else otherwise

    def rows(self, table: str) -> list[dict[str, Any]]:
        """In m, kN and kPa."""
        rows = self.tables.get(table, {})
        return [{key: item["value"] for key, item in rows[i].items()} for i in sorted(rows)]


def gathered(row: Row) -> dict[str, list[Input]]:
    """With the items of each list under the list's name."""
    lists: dict[str, list[Input]] = {}
    for key, item in row.items():
        lists.setdefault(re.sub(r"\[\d+\]$", "", key), []).append(item)
    return lists


def as_read(items: list[Input], say: Words | None = None) -> str:
    """`say` is for words that are the program's own."""

    def word(text: str) -> str:
        return say.name(text) if say else str(text)

    return ", ".join(
        number(item["value"] * item["factor"], 3 if item.get("estimated") else 7)
        if "unit" in item
        else word(item["value"])
        for item in items
    )


def estimates_in(row: dict[str, list[Input]]) -> list[str]:
    """What `kiso import` or the user has noted, and the keys that kiso has filled in."""
    own = " ".join(key for key, items in row.items() if items[0].get("estimated"))
    stated = as_read(row["estimate"]).split(" | ") if "estimate" in row else []
    return stated + [own] * bool(own)


def input_table(rows: dict[int, Row], say: Words, first_heading: str = "") -> Iterator[Html]:
    """An estimate has the mark of its note, which marks the values that it names, or else the row's first."""
    cells = [gathered(rows[i]) for i in sorted(rows)]
    units = {key: items[0].get("shown", "") for row in cells for key, items in row.items() if key != "estimate"}
    notes = list(dict.fromkeys(note for row in cells for note in estimates_in(row)))

    def cell(key: str, row: dict[str, list[Input]]) -> str:
        items = row.get(key, [])
        text = as_read(items, say if key in CHOICES else None)
        for note in estimates_in(row):
            if key in ([word for word in note.split() if word in row] or [next(iter(row))]):
                text += f" *{notes.index(note) + 1}"
        return Figure(text) if len(items) == 1 and "unit" in items[0] else text

    headings = [first_heading, *(with_unit(say.name(key), unit, "{} ({})") for key, unit in units.items())]
    yield from in_parts(headings, [[i, *(cell(key, row) for key in units)] for i, row in enumerate(cells, 1)], 16)
    words = (
        say.listed(map(say.name, note.split())) if set(note.split()) <= set(units) else say.recognised(note)
        for note in notes
    )
    if notes:
        yield tag(
            "p",
            f"{say('estimate')}: ",
            "  ".join(f"*{i} {text}." for i, text in enumerate(words, 1)),
            style="quiet small",
        )
