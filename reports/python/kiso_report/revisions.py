"""What has changed since each earlier dossier."""
from typing import Iterator

from .markup import Html, number, percent, table, tag, with_unit
from .supports import Dossier, Row
from .words import N_, Words

MOST_OF_A_KIND = 25
KINDS = {
    "verdict": N_("verdict"),
    "point": N_("open point"),
    "input": N_("input"),
    "size": N_("size"),
    "utilisation": N_("utilisation"),
    "result": N_("result"),
}


def changed(change: Row, side: str, say: Words) -> str:
    value = change[side]
    if value is None:
        return "–"
    if isinstance(value, str):
        return value if change["kind"] == "input" and change["name"].endswith("name") else say.name(value)
    return (
        percent(value)
        if change["kind"] == "utilisation"
        else with_unit(number(value, 3 if change["kind"] == "result" else 7), change["unit"])
    )


def revisions(dossier: Dossier, say: Words) -> Iterator[Html]:
    """The latest has its changes, and the earlier ones a line each."""
    records = dossier.get("revisions", [])
    if not records:
        return
    lines = [
        (
            one["revision"] or "–",
            one["date"] or "–",
            say.name(one["approval"]),
            len(one["changes"]),
            tag("span", one["sha256"][:16], style="hash"),
        )
        for one in records
    ]
    yield table([say("revision"), say("date"), say("verdict"), say("changes since"), "SHA-256"], lines)
    rows: list[tuple[object, ...]] = []
    for kind, title in KINDS.items():
        own = [change for change in records[-1]["changes"] if change["kind"] == kind]
        for change in own[:MOST_OF_A_KIND]:
            name = tag("code", change["name"]) if kind == "point" else say.key(change["name"])
            rows.append((say(title), name, change["of"], changed(change, "was", say), changed(change, "is", say)))
        if len(own) > MOST_OF_A_KIND:
            rows.append((say(title), say("results.json has all {} rows.", len(own)), "", "", ""))
    yield table(["", "", "", say("was"), say("is")], rows, "dense wide") if rows else tag(
        "p", say("Nothing has changed.")
    )
