"""The default optimiser, beside the published procedure and exhaustive search, on the same models."""
import itertools
import statistics
import subprocess
import re
from pathlib import Path

import rafts
from measure import GROUNDS, ROOT, Measured, show, solve

CASES = ROOT / "reference_cases/nakanishi/optimise"
NAMES = [building + grouping + "m" + load for building in "lmh" for grouping in "sg" for load in "123"]
SCHEDULES = [f"move_limit = {limit}\n" for limit in range(1, 6)] + [""]


def large(folder: Path) -> str:
    """200 piles. The clay is made strong and stiff, so that the search is timed, and no limit state governs."""
    heading, *rows = (GROUNDS / "low.csv").read_text().splitlines()
    rows = [re.sub(r"(clay,[^,]*),[^,]*(.*),$", r"\1,200\2,1e-7", row + ",") for row in rows]
    (folder / "low.csv").write_text("\n".join([heading + ",mv", *rows]))
    text = rafts.raft(60, 2, 200, analysis="optimise").replace(str(GROUNDS), str(folder))
    return (
        text + rafts.piles(20, 10, 60, 0.8, 30) + '[limits]\nsettlement = "25 mm"\n[optimise]\nlength = [5, 30]\n'
    )


def extending(name: str, lines: str = "") -> str:
    return f'extends = "{CASES / name / "search.toml"}"\n{lines}'


def total(run: Measured) -> float:
    return float(run.results()["values"]["total_length"])


def against_published(folder: Path, name: str) -> None:
    ours = solve(folder, extending(name))
    theirs = []
    for schedule in SCHEDULES:
        try:
            theirs.append(solve(folder, extending(name, f'[optimise]\nprocedure = "published"\n{schedule}'), 1))
        except subprocess.CalledProcessError:
            continue
    best = min(theirs, key=lambda run: (total(run), run.seconds))
    lengths = f"{name.upper()}: {total(ours):g} m"
    if name[1] == "s":
        lengths += f" ({total(solve(folder, extending(name, 'optimise.symmetric = false'), 1)):g} without symmetry)"
    mean = statistics.mean(run.seconds for run in theirs)
    show(
        f"{lengths}, published {total(best):g} to {max(map(total, theirs)):g}",
        f"{ours}  {best.seconds / ours.seconds:.0f} times as fast as the best schedule, "
        f"{mean / ours.seconds:.0f} as the mean",
    )


def from_starts(folder: Path, name: str) -> None:
    totals = [
        total(solve(folder, extending(name, f"[pile_defaults]\nlength = {start}\n"), 1))
        for start in (3, 10, 20, 30)
    ]
    show(
        f"{name.upper()} from 3, 10, 20 and 30 m", f"{totals}  spread {100 * (max(totals) / min(totals) - 1):.1f} %"
    )


def against_exhaustive(folder: Path, name: str) -> None:
    """Three rings, in steps of 3 m. Designs are tried from the shortest up, until one meets the limit."""
    ours = total(solve(folder, extending(name, "[optimise]\nlength = [3, 30]\nstep = 3\n"), 1))
    base = (CASES / name / "search.toml").read_text().split("[limits]")[0].replace('"optimise"', '"raft"')
    base = base.replace('"../../optimise/rings.csv"', '"piles.csv"').replace("../..", str(CASES.parent))
    rings = {(i, j): min(i, j, 5 - i, 5 - j) for i in range(6) for j in range(6)}
    for lengths in sorted(
        itertools.product(range(3, 31, 3), repeat=3), key=lambda of: sum(of[r] for r in rings.values())
    ):
        rows = "".join(f"{6 * i},{6 * j},{lengths[ring]}\n" for (i, j), ring in rings.items())
        (folder / "piles.csv").write_text("x,y,length\n" + rows)
        values = solve(folder, base, 1).results()
        if values["values"]["max_settlement"] <= 0.02:
            show(
                f"{name.upper()} in steps of 3 m",
                f"{ours:g} m, exhaustive {sum(values['tables']['piles']['length']):g} m",
            )
            return


def against_all_schedules(folder: Path) -> None:
    for name in NAMES:
        against_published(folder, name)


def run(folder: Path) -> None:
    for name in NAMES:
        from_starts(folder, name)
    for name in ("lgm1", "mgm1", "hgm1"):
        against_exhaustive(folder, name)
    found = solve(folder, large(folder), 1)
    show(f"200 piles without symmetry, layered: {total(found):g} m", found)
