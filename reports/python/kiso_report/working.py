"""The formulas of each check, with their numbers put in."""
from typing import Iterator

from .markup import Html, join, table, tag
from .supports import Dossier, Row, Support, all_states, amount, by_type, gravity, place, usage
from .words import N_, Words

MOST_TYPES_WORKED = 8


def lines_of(check: Row, say: Words) -> Iterator[Html]:
    if place(check, say):
        yield tag("p", place(check, say), style="quiet")
    yield from (tag("p", line.replace("kN*m", "kN·m"), style="working") for line in check["working"])
    yield from (tag("p", f"* {say('estimate')}: {text}", style="working estimate") for text in check["estimates"])
    if check["needs"]:
        yield tag("p", say("To settle it: {}.", check["needs"]), style="working")


def heading(check: Row, say: Words) -> Html:
    return tag(
        "h4",
        f"{say.sentence(check['name'])}: ",
        usage(check, say) if check["verdict"] != "not_applicable" else say.name(check["verdict"]),
    )


def described(support: Support, say: Words) -> str:
    return say("{} m, on piles {} m", support.size(), support.piling()) if support.piles else support.size() + " m"


def panel(support: Support, say: Words) -> Html:
    """All the checks of one support, which a browser shows once it is chosen."""
    rows = [
        (say.name(one["name"]), amount(one, "demand"), amount(one, "resistance"), usage(one, say))
        for one in support.checks
    ]
    parts = [
        tag("h3", f"{support.name} ({support.row['type']}): {described(support, say)}"),
        table([say(word) for word in (N_("check"), N_("demand"), N_("resistance"), N_("utilisation"))], rows),
        *(
            join([heading(one, say), *lines_of(one, say)])
            for one in support.checks
            if one["working"] or one["needs"]
        ),
    ]
    return Html(f'<div class="support" id="support-{support.number}">{join(parts)}</div>')


def of_types(types: dict[str, list[Support]], say: Words) -> Iterator[Html]:
    worked: dict[tuple[str, ...], str] = {}
    for name, supports in types.items():
        yield tag("h3", say("Type {}: {}", name, described(supports[0], say)))
        yield tag("p", say.listed(one.name for one in supports), style="quiet")
        checks = [check for one in supports for check in one.checks if check["working"] or check["needs"]]
        for state in dict.fromkeys(check["name"] for check in checks):
            check = max((one for one in checks if one["name"] == state), key=gravity)
            first = worked.setdefault((state, check["needs"], *check["working"]), name)
            yield heading(check, say)
            yield from lines_of(check, say) if first == name else [
                tag("p", say("As for type {}.", first), style="working")
            ]


def working(dossier: Dossier, supports: list[Support], say: Words) -> Iterator[Html]:
    states, types = all_states(dossier), by_type(supports)
    if not states:
        return
    yield tag(
        "p",
        say("Each is shown where and when it comes nearest to failing. Concrete and steel are not designed here."),
    )
    if len(supports) > 1 and len(types) <= MOST_TYPES_WORKED:
        yield from of_types(types, say)
    else:
        if len(types) > MOST_TYPES_WORKED:
            yield tag("p", say("The supports are of {} types. index.html has the working of each.", len(types)))
        for state in (one for one in states if one["verdict"] != "not_applicable"):
            yield join([heading(state, say), *lines_of(state, say)])
    if others := [
        (say.name(one["name"]), " ".join(one["working"])) for one in states if one["verdict"] == "not_applicable"
    ]:
        yield tag("h3", say("What does not apply"))
        yield table((), others)
