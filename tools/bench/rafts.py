"""Layered rafts, beside one dense solve of the same order."""
import sys
from pathlib import Path

from measure import GROUNDS, KISO, ROOT, measure, show, solve

DENSE = """
import time, numpy
a = numpy.random.default_rng(1).random((10201, 10201))
start = time.perf_counter()
numpy.linalg.solve(a.T, numpy.ones(10201))
print(time.perf_counter() - start, "openblas" in open("/proc/self/maps").read())
"""


def raft(size: float, spacing: float, pressure: float, stiffness: str = "linear", analysis: str = "raft") -> str:
    return f"""analysis = "{analysis}"
[ground]
layers = "{GROUNDS / "low.csv"}"
stiffness = "{stiffness}"
[raft]
x = [0, {size}]
y = [0, {size}]
spacing = {spacing}
thickness = 1.5
modulus = "25 GPa"
[[loads]]
pressure = {pressure}
[[loads]]
x = {0.3 * size}
y = {0.4 * size}
force = 5000
"""


def piles(columns: int, rows: int, size: float, diameter: float, length: float) -> str:
    return "".join(
        f"[[piles]]\nx = {size * (i + 0.5) / columns}\ny = {size * (j + 0.5) / rows}\ndiameter = {diameter}\n"
        f'length = {length}\nmodulus = "40 GPa"\ninstallation = "bored"\n'
        for j in range(rows)
        for i in range(columns)
    )


def dense_solve() -> float:
    seconds, openblas = measure([sys.executable, "-c", DENSE], 1).output.split()
    if openblas != "True":
        raise SystemExit("NumPy is not using OpenBLAS: select it with update-alternatives")
    show("dense OpenBLAS solve of order 10,201, the solve alone", f"{float(seconds):8.3f} s")
    return float(seconds)


def run(folder: Path) -> None:
    seconds = dense_solve()
    small = solve(folder, raft(30, 0.3, 100))
    show("plate of 101 x 101 nodes", f"{small}  {seconds / small.seconds:.0f} times faster")
    large = solve(folder, raft(30, 30 / 319, 100))
    show("plate of 320 x 320 nodes", f"{large}  {large.seconds / small.seconds:.0f} times as long")
    show(
        "36 piles on strain-dependent ground, layered",
        solve(folder, 'method = "layered"\n' + raft(30, 1.5, 100, "strain_dependent") + piles(6, 6, 30, 1.2, 28)),
    )
    show(
        "examples/piled-raft.toml, by finite elements",
        measure([KISO, "solve", ROOT / "examples/piled-raft.toml", "--json"]),
    )
    show(
        "500 piles under a 60 m raft of 61 x 61 nodes", solve(folder, raft(60, 1, 300) + piles(25, 20, 60, 0.8, 28))
    )
