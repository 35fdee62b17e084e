"""A dossier's tables as rows, and its supports with their piles and their checks."""
import math
from dataclasses import dataclass, field
from typing import Any, Iterable, Sequence

from .markup import Html, column, number, percent, tag, with_unit
from .words import Words

Dossier = dict[str, Any]
Row = dict[str, Any]
GRAVITY = ("not_applicable", "pass", "not_checked", "fail")


def rows_of(tables: dict[str, dict[str, list[Any]]], name: str) -> list[Row]:
    columns = tables.get(name, {})
    return [dict(zip(columns, cells)) for cells in zip(*columns.values())]


def unit_of(dossier: Dossier, name: str) -> str:
    """A column of words has none, or an unknown one."""
    return str(dossier["shown"].get(name, dossier["units"].get(name, ""))).replace("?", "")


def shown_columns(dossier: Dossier, say: Words, name: str, keys: Iterable[str]) -> dict[str, Sequence[object]]:
    """Those of these columns that the table has, under their headings, with the digits that they deserve."""
    found: dict[str, Sequence[object]] = {}
    for key in keys:
        if cells := dossier["tables"].get(name, {}).get(key):
            unit, factor = unit_of(dossier, f"{name}.{key}"), dossier["factors"].get(f"{name}.{key}", 1)
            heading = with_unit(say.name(key, name), unit, "{} ({})")
            found[heading] = cells if isinstance(cells[0], str) else column([cell * factor for cell in cells], unit)
    return found


def all_states(dossier: Dossier) -> list[Row]:
    """The limit states, and the cross-check of the settlement on sand, which is shown like one."""
    on_sand = dossier.get("sand_settlement")
    return [*dossier["limit_states"], *([on_sand] if on_sand else [])]


def gravity(check: Row) -> tuple[int, float]:
    return GRAVITY.index(check["verdict"]), check["utilisation"] or 0


def amount(check: Row, key: str) -> str:
    if check[key] is None:
        return "–"
    in_mm = check["unit"] == "m"
    return with_unit(number(check[key] * (1000 if in_mm else 1), 3), "mm" if in_mm else check["unit"])


def place(check: Row, say: Words) -> str:
    return say.listed(part for part in (check["where"], check["case"]) if part)


def usage(check: Row, say: Words, briefly: bool = False) -> object:
    """Its utilisation, and its verdict unless it passes."""
    used = "" if check["utilisation"] is None else percent(check["utilisation"])
    if check["verdict"] in ("pass", "not_applicable"):
        return used or "–"
    mark, style = ("✗", "fail") if check["verdict"] == "fail" else ("?", "open")
    return tag("span", f"{used} {mark if briefly else say.name(check['verdict'])}".strip(), style=style)


@dataclass
class Support:
    number: int
    row: Row
    checks: list[Row]  # those that apply
    piles: list[Row] = field(default_factory=list)  # each has its `number`

    @property
    def name(self) -> str:
        return str(self.row["name"])

    @property
    def gravest(self) -> Row | None:
        """The ground's safety against liquefaction is the same under any support, so it counts only in doubt."""
        own = [
            one
            for one in self.checks
            if one["unit"] != "-" or one["name"] != "liquefaction" or one["verdict"] != "pass"
        ]
        return max(own, key=gravity) if own else None

    def size(self) -> str:
        sides = [self.row[key] for key in ("width", "length", "thickness") if key in self.row]
        return " × ".join(number(side) for side in sides)

    def piling(self) -> str:
        """As "4 × ø0.6 × 18"."""

        def span(key: str) -> str:
            return "–".join(dict.fromkeys(number(end(pile[key] for pile in self.piles)) for end in (min, max)))

        return f"{self.row['piles']:g} × ø{span('diameter')} × {span('length')}" if self.piles else "–"

    def link(self) -> Html:
        return Html(f'<a href="#support-{self.number}">{tag("span", self.name)}</a>')


def settlement_check(dossier: Dossier, row: Row) -> list[Row]:
    """A support's own settlement against the limit, so that the plan shows that too."""
    limit = next((one for one in dossier["limits"] if one["id"] in ("settlement", "max_settlement")), None)
    if limit is None or limit["at_least"] or "max_settlement" not in row:
        return []
    used = row["max_settlement"] / limit["limit"]
    figures = {"demand": row["max_settlement"], "resistance": limit["limit"], "unit": "m", "utilisation": used}
    words: Row = {"where": "", "case": "", "needs": "", "working": [], "estimates": []}
    return [{"name": "settlement", "verdict": "fail" if used > 1 else "pass"} | figures | words]


def supports_of(dossier: Dossier) -> list[Support]:
    """Empty if the analysis has no table of them."""
    rows, states = rows_of(dossier["tables"], "rafts"), len(dossier["limit_states"])
    supports = []
    for index, row in enumerate(rows):
        checks = (
            dossier["schedule"][index * states : (index + 1) * states]
            + dossier["schedule_on_sand"][index : index + 1]
        )
        own = [check for check in checks if check["verdict"] != "not_applicable"]
        supports.append(Support(index + 1, row, settlement_check(dossier, row) + own))
    for index, pile in enumerate(rows_of(dossier["tables"], "piles") if supports else []):
        named = [one for one in supports if one.name == pile["support"]]
        nearest = min(named, key=lambda one: math.hypot(one.row["x"] - pile["x"], one.row["y"] - pile["y"]))
        nearest.piles.append(pile | {"number": index + 1})
    return supports


def by_type(supports: list[Support]) -> dict[str, list[Support]]:
    types: dict[str, list[Support]] = {}
    for support in sorted(supports, key=lambda one: int(one.row["type"][1:])):
        types.setdefault(support.row["type"], []).append(support)
    return types
