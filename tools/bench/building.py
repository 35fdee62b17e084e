"""Many pads under ten combinations, and consolidation through many layers."""
from pathlib import Path

from measure import GROUNDS, show, solve


def pads(columns: int, rows: int, stiffness: str, structure: str) -> str:
    text = f'analysis = "raft"\ncode.name = "japan"\nraft_defaults = {{ spacing = 0.5, {structure} }}\n'
    text += f'[ground]\nlayers = "{GROUNDS / "low.csv"}"\nstiffness = "{stiffness}"\nfoundation_depth = 1.5\nwater_depth = 5\n'
    for n in range(columns * rows):
        place, load = f"x = {6 * (n % columns)}\ny = {6 * (n // columns)}\n", 600 + 37 * (n % 11)
        text += f"[[rafts]]\n{place}width = {2 + 0.05 * (n % 13):.2f}\n[[loads]]\n{place}size = 0.6\nforce = {load}\nsnow = 40\n"
        text += "".join(
            f"{part} = {20 * (n % 5 - 2)}\n" for part in ("wind", "wind_y", "earthquake", "earthquake_y")
        )
    return text


def layered_clay() -> str:
    text = f'analysis = "consolidation"\nconsolidation.times = {[10 * n * n for n in range(1, 101)]}\n'
    text += "loads = [{ x = [0, 30], y = [0, 30], pressure = 80 }]\n[ground]\nwater_depth = 1\n"
    for n in range(50):
        text += f"[[ground.layers]]\nthickness = 0.6\nunit_weight = 16\nqu = 80\ncv = {0.005 * (1 + n % 7)}\n"
        text += f"void_ratio = 1.5\ncompression_index = {0.3 + 0.1 * (n % 5)}\n"
    return text


def run(folder: Path) -> None:
    for stiffness, structure in (
        ("linear", "rigid = true"),
        ("strain_dependent", "thickness = 0.8, modulus = 2.5e7"),
    ):
        what = f"pads under 10 combinations, {stiffness}, {structure.split()[0]}"
        few, many = (solve(folder, pads(*size, stiffness, structure), 1) for size in ((10, 10), (40, 25)))
        show("100 " + what, few)
        show("1000 " + what, f"{many}  {many.seconds / few.seconds:.0f} times as long")
    show("consolidation through 50 layers at 100 times", solve(folder, layered_clay()))
