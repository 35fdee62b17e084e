"""The page that is signed."""

from typing import Any, Iterator

from .markup import Html, bullets, join, number, only_on, percent, sentence, table, tag, with_unit
from .plan import utilisation_plan
from .site import holes_of
from .supports import Dossier, Support, all_states, amount, by_type, place, supports_of
from .words import N_, Words
from .working import panel

CODES = {"japan": N_("Notification 1113 (Japan)"), "ec7": N_("Eurocode 7")}
PROJECT_KEYS = {"name": N_("project"), "revision": N_("revision"), "title": N_("title"), "date": N_("date")}
COLOURS = {"approved": "pass", "conditional": "caution", "rejected": "fail"}


def shown(dossier: dict[str, Any], limit: dict[str, Any], value: float) -> str:
    return with_unit(number(value * dossier["factors"][limit["quantity"]], 3), limit["shown"])


def reason_line(reason: dict[str, Any], say: Words) -> Html:
    parts = [sentence(reason["text"] if reason["parts"] else say.recognised(reason["text"]))]
    if reason["effect"] != "rejects":
        parts += [" ", tag("code", reason["id"])]
    if reason["effect"] == "accepted":
        parts += [Html("<br>"), tag("strong", say("Accepted by {}: {}", reason["by"], reason["why"]))]
    return join(parts)


def reasons(dossier: dict[str, Any], say: Words) -> Iterator[Html]:
    """Every reason that bears on the verdict stands on this page. The notes stand with the results."""
    for effect, title, style in (
        ("rejects", N_("Why it is rejected"), "rejects"),
        ("open", N_("What is open"), "caution"),
        ("accepted", N_("What has been accepted"), "accepted"),
    ):
        if lines := [reason_line(reason, say) for reason in dossier["reasons"] if reason["effect"] == effect]:
            yield tag("div", tag("strong", say(title)), bullets(lines), style=style)


def outcome(dossier: dict[str, Any], verdict: str, say: Words) -> Html:
    """Nothing is green unless the whole design is approved."""
    plain = verdict != "fail" and (verdict != "pass" or dossier["approval"] != "approved")
    return tag("span", say.name(verdict), style="open" if verdict == "not_checked" else "" if plain else verdict)


def limit_row(dossier: dict[str, Any], limit: dict[str, Any], say: Words) -> tuple[object, ...]:
    by_fem = limit["verdict"] == "pass" and "fem" in limit["exceeded_by"]
    return (
        say.limit(limit),
        shown(dossier, limit, limit["value"]),
        tag("span", limit["where"], style="quiet"),
        ("≥ " if limit["at_least"] else "≤ ") + shown(dossier, limit, limit["limit"]),
        percent(limit["utilisation"]),
        tag("span", say("fails by fem"), style="fail") if by_fem else outcome(dossier, limit["verdict"], say),
    )


def how_far_proved(dossier: dict[str, Any], say: Words) -> Iterator[str]:
    evidence = dossier["evidence"]
    yield say(
        "Reference cases run by this build: {}. Measured buildings among them: {}.",
        len(evidence["cases"]),
        len(evidence["buildings"]),
    )
    if evidence["range"] and all(one["inside"] for one in evidence["range"]):
        yield say("The design lies inside the range that they cover.")
    if deviations := sum(sum(cases.values()) for cases in evidence["deviations"].values()):
        yield say("Known deviations among their values: {}.", deviations)
    if evidence["measured"]:
        topics = say.listed(map(say, evidence["measured"]))
        yield say("Only these are compared with measured buildings: {}.", topics)
    if ends := (dossier["settlement_range"] or {}).get("values", {}).get("max_settlement"):
        yield say(
            "Two in three measurements of the largest settlement would lie between {} and {} mm.",
            *(number(1000 * end, 3) for end in ends),
        )
        if (on_sand := dossier.get("sand_settlement")) and on_sand["demand"] > ends[1]:
            yield say(
                "That is too little here: Burland and Burbidge's measurements on sand give {} mm.",
                number(1000 * on_sand["demand"], 3),
            )


def code_of(dossier: dict[str, Any], say: Words) -> str:
    given = {
        item["key"]: str(item["value"]).lower() for item in dossier["inputs"] if item["key"].startswith("code.")
    }
    if "code.name" not in given:
        return say("none: only real failure rejects")
    name = say(CODES.get(given["code.name"], given["code.name"]))
    return say("{}, with the annex {}", name, given["code.annex"].upper()) if "code.annex" in given else name


def foundation_in_words(supports: list[Support], say: Words) -> str:
    piles = sum(int(one.row.get("piles", 0)) for one in supports)
    words = (
        say("{} supports, of {} types", len(supports), len(by_type(supports)))
        if len(supports) > 1
        else supports[0].size() + " m"
    )
    return say("{}, on {} piles", words, piles) if piles else words


def facts(dossier: Dossier, supports: list[Support], say: Words) -> list[tuple[str, str]]:
    project = {"name": "–", "revision": "–", "date": dossier["date"]} | dossier["project"]
    found = [
        (say(PROJECT_KEYS[key]) if key in PROJECT_KEYS else key.replace("_", " "), value)
        for key, value in project.items()
    ]
    holes = [hole.name or say("one log") for hole in holes_of(dossier)]
    found += [(say("boreholes"), say.listed(holes))] * bool(holes)
    if supports:
        found.append((say("foundation"), foundation_in_words(supports, say)))
    found.append((say("design code"), code_of(dossier, say)))
    return found + [(say("analysis"), say.listed([say.name(dossier["analysis"]), say(dossier["method"])]))]


def checks(dossier: Dossier, say: Words) -> Iterator[Html]:
    rows = [limit_row(dossier, limit, say) for limit in dossier["limits"]]
    states = [state for state in all_states(dossier) if state["verdict"] != "not_applicable"]
    for state in states:
        rows.append(
            (
                say.name(state["name"]) + ("*" if state["estimates"] else ""),
                amount(state, "demand"),
                tag("span", place(state, say), style="quiet"),
                "–" if state["resistance"] is None else "≤ " + amount(state, "resistance"),
                "–" if state["utilisation"] is None else percent(state["utilisation"]),
                outcome(dossier, state["verdict"], say),
            )
        )
    headings = (N_("limit on"), N_("value"), N_("where and when"), N_("limit"), N_("utilisation"), N_("verdict"))
    yield table([say(word) for word in headings], rows, "wide checks")
    others = [say.name(state["name"]) for state in dossier["limit_states"] if state not in states]
    notes = [say("Limit states that do not apply: {}.", say.listed(others))] if others else []
    notes += [say("* With estimates, which the working names.")] * any(state["estimates"] for state in states)
    if any(
        one["at_worst"] > 1.01 * (one["utilisation"] or 0)
        for one in dossier["schedule"]
        if one["verdict"] == "pass"
    ):
        notes.append(
            say("A check that passes also holds with all that is unknown at its worst, as the working shows.")
        )
    if count := sum(reason["effect"] == "note" for reason in dossier["reasons"]):
        notes.append(say("Notes that do not bear on the verdict, listed with the results: {}.", count))
    yield tag("p", " ".join(notes), style="quiet")


def front_page(dossier: Dossier, say: Words, crowded: int) -> Html:
    """The type and the plan shrink as `crowded` rises from 0."""
    supports, build = supports_of(dossier), dossier["build"]
    named = [dossier["project"][key][:40] for key in ("name", "revision") if key in dossier["project"]]
    plan = (
        utilisation_plan(dossier, supports, say, 300 - 25 * crowded)
        if supports and "outline" in dossier["tables"]
        else ""
    )
    hint = only_on("screen", tag("p", say("Choose a support to see its checks."), style="quiet"))
    liquefies = dossier["ground_liquefies"]
    translated = say("A language model made this translation. Where it is in doubt, the English dossier holds.")
    return tag(
        "section",
        tag("h1", say("Foundation design check")),
        tag("p", " · ".join([*named, f"kiso {build['version']} ({build['commit']})"]), style="running"),
        tag("p", dossier["conclusion"], style="verdict " + COLOURS[dossier["approval"]]),
        tag(
            "div",
            tag("div", table((), facts(dossier, supports, say)), style="facts"),
            tag("div", plan, hint, style="plan") if plan else "",
            style="beside",
        ),
        only_on("screen", join(panel(support, say) for support in supports)),
        tag("p", tag("strong", liquefies), style="caution") if liquefies else "",
        *reasons(dossier, say),
        *checks(dossier, say),
        tag(
            "p",
            tag("strong", say("What stands behind the method")),
            " ",
            " ".join(how_far_proved(dossier, say)),
            style="small",
        ),
        tag(
            "p", tag("strong", say("What the analysis leaves out")), " ", dossier["leaves_out"]["en"], style="small"
        ),
        table(
            ["", say("Prepared"), say("Checked"), say("Approved")],
            [(say(line), "", "", "") for line in (N_("Name"), N_("Signature"), N_("Date"))],
            "signatures",
        ),
        tag("p", translated, style="quiet small") if say.japanese else "",
        style=f"front crowded-{crowded}",
    )
