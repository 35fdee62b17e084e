"""The page that is signed."""
from typing import Any, Iterator

from .markup import Html, bullets, number, table, tag, with_unit
from .methods import left_out
from .words import Words


def shown(dossier: dict[str, Any], limit: dict[str, Any], value: float) -> str:
    return with_unit(number(value * dossier["factors"][limit["quantity"]]), limit["shown"])


def cautions(dossier: dict[str, Any], say: Words) -> Iterator[str]:
    evidence = dossier["evidence"]
    if not evidence["holds"]:
        yield say("This build fails reference cases of the method: see the evidence.")
    if not any("pass" in case["verdicts"] for case in evidence["cases"]):
        yield say("No reference check of this method is a full pass: see the evidence.")
    if outside := [say.name(one["measure"]) for one in evidence["range"] if not one["inside"]]:
        yield say("The design lies outside the range that the reference cases cover, in: {}.", ", ".join(outside))
    for limit in dossier["limits"]:
        if limit["verdict"] == "pass" and limit["exceeded_by"]:
            others = ", ".join(map(say, limit["exceeded_by"]))
            yield say("The limit on {} is not met under: {}.", say.name(limit["name"]), others)
    if failed := [say(opinion["name"]) for opinion in dossier["opinions"] if opinion["failure"]]:
        yield say("No second opinion could be had from: {}.", ", ".join(failed))
    yield from map(say, dossier["warnings"][:5])
    if len(dossier["warnings"]) > 5:
        yield say("More warnings stand with the results.")


def front_page(dossier: dict[str, Any], say: Words) -> Html:
    project = {"name": "–", "revision": "–"} | dossier["project"]
    facts = [(say("project") if key == "name" else say.name(key), value) for key, value in project.items()]
    facts += [(say("analysis"), say.name(dossier["analysis"])), (say("method"), say(dossier["method"]))]
    limits = [
        (
            say.name(limit["name"]),
            shown(dossier, limit, limit["value"]),
            ("≥ " if limit["at_least"] else "≤ ") + shown(dossier, limit, limit["limit"]),
            f"{100 * limit['utilisation']:.1f} %",
            tag("span", say(limit["verdict"]), style=limit["verdict"]),
        )
        for limit in dossier["limits"]
    ]
    evidence, build = dossier["evidence"], dossier["build"]
    verdict = "The design meets its limits." if dossier["verdict"] == "pass" else "The design cannot be approved."
    named = [dossier["project"][key][:40] for key in ("name", "revision") if key in dossier["project"]]
    noted = list(cautions(dossier, say))
    inside = evidence["range"] and all(one["inside"] for one in evidence["range"])
    return tag(
        "section",
        tag("h1", say("Foundation design check")),
        tag(
            "p",
            " · ".join([*named, f"kiso {build['version']} ({build['commit']})"]),
            style="running",
        ),
        table((), facts),
        tag("p", say(verdict), style="verdict " + dossier["verdict"]),
        table([say(word) for word in ("limit on", "value", "limit", "utilisation", "verdict")], limits, "wide"),
        tag("div", bullets(noted), style="caution") if noted else "",
        tag("h3", say("What stands behind the method")),
        tag(
            "p",
            say(
                "Reference cases run by this build: {}. Measured buildings among them: {}.",
                len(evidence["cases"]),
                len(evidence["buildings"]),
            ),
            " " + say("The design lies inside the range that they cover.") if inside else "",
        ),
        tag("h3", say("What the analysis leaves out")),
        tag("p", say.either(left_out(dossier["analysis"]))),
        table(
            ["", say("Prepared"), say("Checked"), say("Approved")],
            [(say(line), "", "", "") for line in ("Name", "Signature", "Date")],
            "signatures",
        ),
        style="front",
    )
