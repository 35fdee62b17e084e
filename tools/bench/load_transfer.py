"""What the nonlinear pile costs: under a raft, beside the straight springs, and in a database of load tests."""
import random
import shutil
from pathlib import Path

from measure import KISO, ROOT, measure, show, solve
from rafts import piles, raft


def beside_straight_springs(folder: Path, method: str, stiffness: str) -> None:
    model = f'method = "{method}"\n' + raft(30, 1.5, 100, stiffness) + piles(6, 6, 30, 1.2, 28)
    straight, nonlinear = (
        solve(folder, model + f'[pile_defaults]\nshaft = "{shaft}"\n', 7).seconds for shaft in ("slip", "nonlinear")
    )
    show(
        f"36 piles, {method}, {stiffness}: slip and nonlinear",
        f"{straight:8.3f} s {nonlinear:8.3f} s  {nonlinear / straight:.2f} times as long",
    )


def database(folder: Path, count: int) -> None:
    """The piles and their readings are made up, so the verdict is of no interest."""
    case = shutil.copytree(ROOT / "examples/pile-tests", folder / "tests")
    draw = random.Random(1)
    rows = ["test,diameter (m),length (m),shaft N,base N"]
    curves = ["test,load (kN),settlement (mm)"]
    for test in range(count):
        diameter, length = draw.uniform(0.5, 1.5), draw.uniform(10, 40)
        rows.append(f"P{test},{diameter:.2f},{length:.1f},{draw.randint(8, 30)},{draw.randint(30, 50)}")
        largest_load = 200 * diameter * length
        curves += [f"P{test},{largest_load * step / 8:.0f},{20 * (step / 8) ** 2:.2f}" for step in range(1, 9)]
    (case / "piles.csv").write_text("\n".join(rows) + "\n")
    (case / "curves.csv").write_text("\n".join(curves) + "\n")
    for what in ("without plots", "with plots"):
        flags = ["--no-plots"] if what == "without plots" else []
        run = measure([KISO, "validate", case, *flags], 1, folder, any_status=True)
        if not (folder / "kiso-report/index.html").exists():
            raise SystemExit("The load tests gave no report")
        show(f"{count:,} load tests as one case, {what}", run)
        shutil.rmtree(folder / "kiso-report")


def run(folder: Path) -> None:
    for method in ("layered", "fem"):
        for stiffness in ("linear", "strain_dependent"):
            beside_straight_springs(folder, method, stiffness)
    database(folder, 1_000)
