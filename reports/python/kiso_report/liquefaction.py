"""FL by depth in each borehole, under each earthquake."""
from typing import Any, Iterator

from .markup import Figure, Html, column, number, table, tag
from .pictures import image
from .style import new_figure
from .supports import Dossier, Row
from .words import N_, Words

METHODS = {
    "aij": N_("The tables are by the Architectural Institute of Japan's method."),
    "boulanger_idriss": N_("The tables are by Boulanger and Idriss's method."),
}
LARGEST_DRAWN, HOLES_IN_A_ROW = 2, 4


def title_of(shaking: Row) -> str:
    return f"{number(shaking['acceleration'])} m/s², M {number(shaking['magnitude'])}"


def draw_factors(holes: dict[str, list[Row]], say: Words) -> Any:
    figure = new_figure(7.6, 2.7)
    sheets = figure.subplots(1, HOLES_IN_A_ROW, sharey=True)
    for axes in sheets[len(holes) :]:
        axes.remove()
    for axes, (hole, shakings) in zip(sheets, holes.items()):
        axes.axvspan(0, 1, color="#fdecea")
        for one in shakings:
            factors = [min(level["safety_factor"], LARGEST_DRAWN) for level in one["levels"]]
            look: Row = {"ms": 4, "zorder": 3} if one["decides"] else {"ms": 3, "mfc": "none"}
            axes.plot(
                factors,
                [level["depth"] for level in one["levels"]],
                "o",
                clip_on=False,
                label=title_of(one),
                **look,
            )
        axes.axvline(1, color="#a01f18", lw=0.8)
        axes.set(
            xlim=(0, LARGEST_DRAWN), xlabel="FL", title=hole[:20], xticks=[0, 1, 2], xticklabels=["0", "1", "≥ 2"]
        )
        axes.grid(color="0.9", axis="y")
    sheets[0].set(ylabel=say.label("depth (m)"), ylim=(max(20, sheets[0].get_ylim()[1]), 0))
    figure.legend(*sheets[0].get_legend_handles_labels(), loc="upper left", ncol=3, frameon=False, fontsize=7.5)
    figure.subplots_adjust(left=0.08, right=0.97, top=0.8, bottom=0.16, wspace=0.22)
    return figure


def safety_factor(value: float) -> object:
    """That of dense sand rises without bound."""
    text = "> 3" if value > 3 else f"{value:.2f}"
    return tag("span", text, style="open") if value < 1 else Figure(text)


def levels_table(shakings: list[Row], say: Words) -> Html:
    """With the steps to FL under the earthquake that decides, or else under the first."""
    main = next((one for one in shakings if one["decides"]), shakings[0])
    levels = main["levels"]

    def figures(key: str, form: str) -> list[Figure]:
        return [Figure(format(level[key], form)) for level in levels]

    columns: dict[str, list[Any]] = {
        say.label("depth (m)"): column([level["depth"] for level in levels], "m"),
        "N": figures("n_value", ".1f"),
        say.label("fines (%)"): [
            Figure(f"{level['fines']:.0f}" + "*" * (not level["fines_known"])) for level in levels
        ],
        "σ′ (kPa)": figures("effective_stress", ".0f"),
        "Na" if main["method"] == "aij" else "(N1)60cs": figures("corrected_n", ".1f"),
        "R": [Figure("> 1" if level["resistance"] > 1 else f"{level['resistance']:.3f}") for level in levels],
        "L": figures("load", ".3f"),
    }
    for one in sorted(shakings, key=lambda one: one is not main):
        title = say("{}, which decides", title_of(one)) if one["decides"] else title_of(one)
        columns[f"FL: {title}"] = [safety_factor(level["safety_factor"]) for level in one["levels"]]
    return table(list(columns), zip(*columns.values()), "dense wide factors")


def liquefaction(dossier: Dossier, say: Words) -> Iterator[Html]:
    holes: dict[str, list[Row]] = {}
    for one in sorted(dossier["liquefaction"], key=lambda one: float(one["acceleration"])):
        holes.setdefault(one["borehole"], []).append(one)
    if not holes:
        return
    yield tag("p", dossier["ground_liquefies"], " ", say(METHODS[dossier["liquefaction"][0]["method"]]))
    for first in range(0, len(holes), HOLES_IN_A_ROW):
        own = dict(list(holes.items())[first : first + HOLES_IN_A_ROW])
        yield tag("div", image("FL", draw_factors, own, say), style="broad")
    sums = [
        (hole or "–", title_of(one), Figure(f"{one['index']:.1f}"), round(1000 * one["settlement"]))
        for hole, shakings in holes.items()
        for one in shakings
    ]
    yield table([say("borehole"), say("earthquake"), "PL", say("the ground's settlement (mm)")], sums, "dense")
    for hole, shakings in holes.items():
        yield tag("h3", say("Borehole {}", hole) if hole else "FL")
        yield levels_table(shakings, say)
    if any(not level["fines_known"] for one in dossier["liquefaction"] for level in one["levels"]):
        yield tag(
            "p",
            say("* The fines are not known. The limit states also take the other end of their range."),
            style="quiet",
        )
