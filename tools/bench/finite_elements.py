"""kiso's finite elements beside CalculiX, on the same mesh, under a load that is off centre."""
import subprocess
from pathlib import Path

from measure import GROUNDS, KISO, measure, show, solve


def model(spacing: float, depth_spacing: float, sides: str = "roller", stiffness: str = "linear") -> str:
    return f"""analysis = "settlement"
method = "fem"
points = [[9, 21]]
[ground]
layers = "{GROUNDS / "mid.csv"}"
stiffness = "{stiffness}"
[[loads]]
x = [-6, 24]
y = [6, 36]
pressure = 250
[mesh]
x = [-30, 60]
y = [-30, 60]
spacing = {spacing}
depth_spacing = {depth_spacing}
sides = "{sides}"
"""


def largest_settlement(printed: Path) -> float:
    rows = [line.split() for line in printed.read_text().splitlines()]
    return max(float(row[3]) for row in rows if len(row) == 4)


def compare(folder: Path, text: str, runs: int) -> None:
    ours = solve(folder, text)
    subprocess.run(
        [KISO, "solve", folder / "model.toml", "--out", folder / "out"], stdout=subprocess.DEVNULL, check=True
    )
    # CalculiX at its fastest: its plain brick, and its iterative solver.
    (folder / "job.inp").write_text((folder / "out/calculix.inp").read_text().replace("C3D8R", "C3D8"))
    theirs = measure(["ccx", "job"], runs, folder)
    values = ours.results()["values"]
    difference = values["peak_settlement"] / largest_settlement(folder / "job.dat") - 1
    show("  CalculiX", theirs)
    show(
        f"  kiso, {values['unknowns']:,.0f} unknowns, settlement {difference:+.1%}",
        f"{ours}  {theirs.seconds / ours.seconds:.0f} times faster "
        f"in {ours.megabytes / theirs.megabytes:.0%} of the memory",
    )


def run(folder: Path) -> None:
    for title, text, runs in (
        ("31 x 31 x 41 nodes", model(3, 1), 2),
        ("the same with free sides, which kiso must iterate on", model(3, 1, "free"), 2),
        ("73 x 73 x 81 nodes", model(1.25, 0.5), 1),
    ):
        print(title, flush=True)
        compare(folder, text, runs)
    show("kiso, 73 x 73 x 81 nodes, free sides", solve(folder, model(1.25, 0.5, "free")))
    show("kiso, 73 x 73 x 81 nodes, strain law", solve(folder, model(1.25, 0.5, stiffness="strain_dependent"), 1))
