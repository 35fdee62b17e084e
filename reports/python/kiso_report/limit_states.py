"""The limit states: a line for each on the first page, and their working."""
from typing import Any, Iterator

from .markup import Html, bullets, folded, number, percent, tag, with_unit
from .words import Words

State = dict[str, Any]


def amount(state: State, key: str) -> str:
    if state[key] is None:
        return "–"
    return (
        with_unit(number(1000 * state[key]), "mm")
        if state["unit"] == "m"
        else with_unit(number(state[key]), state["unit"])
    )


def place(state: State) -> str:
    return ", ".join(part for part in (state["where"], state["case"]) if part)


def figures(state: State, say: Words) -> tuple[object, ...]:
    """As a limit's: its name, demand, place, resistance and utilisation."""
    return (
        say.name(state["name"]) + ("*" if state["estimates"] else ""),
        amount(state, "demand"),
        tag("span", place(state), style="quiet"),
        "–" if state["resistance"] is None else "≤ " + amount(state, "resistance"),
        "–" if state["utilisation"] is None else percent(state["utilisation"]),
    )


def working(dossier: dict[str, Any], say: Words) -> Iterator[Html]:
    yield tag(
        "p",
        say("Each is shown where and when it comes nearest to failing. Concrete and steel are not designed here."),
    )
    for state in dossier["limit_states"]:
        yield tag("h3", f"{say.name(state['name']).capitalize()}: {say.name(state['verdict'])}")
        if place(state):
            yield tag("p", place(state))
        if state["needs"]:
            yield tag("p", say("To settle it: {}.", state["needs"]))
        yield from (tag("p", line, style="working") for line in state["working"])
        if state["estimates"]:
            yield bullets(f"{say('estimate')}: {text}" for text in state["estimates"])
        if state["basis"] and state["working"] and state["verdict"] != "not_applicable":
            yield tag("p", state["basis"], style="quiet")
        if len(state["cases"]) > 1:
            rows = [(name, percent(used)) for name, used in state["cases"]]
            yield folded([say("load case"), say("utilisation")], rows, 4, "dense")
