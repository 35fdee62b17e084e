"""Every support, pile and beam, and the forces down the piles."""
from typing import Any, Iterator, Sequence

from .markup import Html, table, tag
from .pictures import image
from .plan import type_plan
from .style import new_figure
from .supports import Dossier, Support, by_type, rows_of, shown_columns, usage
from .words import N_, Words

# The columns that stand here, and not in the appendix.
OF_SUPPORTS = ("x", "y", "level", "load", "settlement", "boreholes")
OF_PILES = (
    "support",
    "x",
    "y",
    "count",
    "diameter",
    "length",
    "force",
    "max_force",
    "min_force",
    "moment",
    "shear",
    "displacement",
)
OF_BEAMS = ("name", "x0", "y0", "x1", "y1", "sagging", "hogging", "shear", "torsion")
SCHEDULED = {
    "rafts": ("name", "type", "width", "length", "thickness", "piles", "max_settlement", *OF_SUPPORTS),
    "piles": ("level", *OF_PILES),
    "beams": ("moment", *OF_BEAMS),
}
MOST_CURVES = 6
DIAGRAMS = (
    ("shafts", "force", N_("axial force (kN)")),
    ("bending", "moment", N_("moment (kN·m)")),
    ("bending", "shear", N_("shear (kN)")),
    ("bending", "displacement", N_("displacement (mm)")),
)


def of_columns(columns: dict[str, Sequence[object]]) -> Html:
    return table(list(columns), zip(*columns.values()), "dense wide")


def draw_piles(dossier: Dossier, piles: dict[str, int], say: Words) -> Any:
    """`piles` has the row of each curve's pile, by its label."""
    diagrams = [one for one in DIAGRAMS if one[0] in dossier["tables"]]
    figure = new_figure(7.6, 2.9)
    sheets = figure.subplots(1, len(diagrams), sharey=True, squeeze=False)[0]
    for axes, (name, key, label) in zip(sheets, diagrams):
        levels = rows_of(dossier["tables"], name)
        for words, pile in piles.items():
            own = [level for level in levels if level["pile"] == pile]
            axes.plot(
                [one[key] * dossier["factors"][f"{name}.{key}"] for one in own],
                [one["depth"] for one in own],
                lw=1.2,
                label=words,
            )
        axes.axvline(0, color="0.4", lw=0.6)
        axes.set_xlabel(say(label))
        axes.locator_params(axis="x", nbins=3)
        axes.grid(color="0.9")
    sheets[0].set(ylabel=say("depth below the head (m)"), ylim=(sheets[0].get_ylim()[1], 0))
    figure.legend(*sheets[0].get_legend_handles_labels(), loc="upper center", ncol=3, frameon=False, fontsize=7.5)
    figure.subplots_adjust(left=0.08, right=0.98 if len(diagrams) > 1 else 0.5, top=0.85, bottom=0.16, wspace=0.25)
    return figure


def pile_diagrams(dossier: Dossier, supports: list[Support], say: Words) -> Iterator[Html]:
    worst = {}
    for name, own in list(by_type([one for one in supports if one.piles]).items())[:MOST_CURVES]:
        pile = max((pile for one in own for pile in one.piles), key=lambda one: one.get("moment", one["force"]))
        worst[say("{}: pile {}, under {}", name, pile["number"], pile["support"][:12])] = pile["number"] - 1
    if "shafts" not in dossier["tables"]:
        return
    yield tag("div", image(say("Forces down the piles"), draw_piles, dossier, worst, say), style="broad")
    yield tag(
        "p",
        say(
            "The most bent pile of each type, or the most loaded. The axial force is under the permanent loads, "
            "and the rest in the load case that bends it most."
        ),
        style="quiet",
    )


def utilisations(supports: list[Support], say: Words) -> Iterator[Html]:
    names = list(dict.fromkeys(check["name"] for one in supports for check in one.checks))
    if len(supports) < 2 or not names:
        return
    rows = [
        [
            one.name,
            *(
                next((usage(check, say, True) for check in one.checks if check["name"] == name), "–")
                for name in names
            ),
        ]
        for one in supports
    ]
    yield tag("h3", say("The utilisation of each support"))
    yield table([say("support"), *map(say.name, names)], rows, "dense wide usage")
    if any(check["verdict"] != "pass" for one in supports for check in one.checks):
        yield tag("p", say("✗ fails. ? is open, and the working says what would settle it."), style="quiet")


def schedule(dossier: Dossier, supports: list[Support], say: Words) -> Iterator[Html]:
    if not supports:
        return
    if "outline" in dossier["tables"]:
        yield tag("div", type_plan(dossier, supports, say), style="broad")
    columns: dict[str, Sequence[object]] = {
        say("support"): [one.link() for one in supports],
        say("type"): [one.row["type"] for one in supports],
        say("size (m)"): [one.size() for one in supports],
    }
    has_piles = any(one.piles for one in supports)
    if has_piles:
        columns[say("piles (m)")] = [one.piling() for one in supports]
    yield tag("h3", say("Supports"))
    yield of_columns(columns | shown_columns(dossier, say, "rafts", OF_SUPPORTS))
    yield tag("p", say("The load and the settlement are those of the permanent loads."), style="quiet")
    yield from utilisations(supports, say)
    if has_piles:
        numbers: dict[str, Sequence[object]] = {say("pile"): range(1, len(dossier["tables"]["piles"]["x"]) + 1)}
        yield tag("h3", say("Piles"))
        yield of_columns(numbers | shown_columns(dossier, say, "piles", OF_PILES))
        yield tag(
            "p",
            say(
                "The first force is under the permanent loads. The rest are the worst of all load cases, in one "
                "pile. The working gives each type's resistance."
            ),
            style="quiet",
        )
        yield from pile_diagrams(dossier, supports, say)
    if "beams" in dossier["tables"]:
        yield tag("h3", say("Beams"))
        yield of_columns(shown_columns(dossier, say, "beams", OF_BEAMS))
        yield tag("p", say("Each is the worst of all load cases."), style="quiet")
