"""Makes the expected values of reference_cases/solid/, with CalculiX and no code of kiso's.

Round piles, the raft and the ground are 20-node bricks, all bonded; a quarter of each model is meshed.
Run it with calculix-ccx installed. It takes a few minutes, and prints each settlement on two meshes.
"""
import itertools
import math
import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

CONCRETE = (30e6, 0.2)
# The corners of a brick and then the middles of its edges, in CalculiX's order, as steps of half an element.
BRICK = "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021".split()


@dataclass
class Solid:
    name: str
    layers: list[tuple[float, float, float]]  # bottom, modulus, Poisson's ratio
    rows: list[float]  # piles stand at every pair of these coordinates, and their mirror images
    diameter: float
    length: float
    half_raft: float  # 0 for a pile alone, loaded on its head
    thickness: float
    pressure: float


MODELS = [
    Solid("pile-floating", [(50, 30e3, 0.3)], [0], 1, 25, 0, 0, 1000 / (math.pi / 4)),
    Solid("pile-end-bearing", [(12, 10e3, 0.45), (30, 200e3, 0.3)], [0], 0.8, 14, 0, 0, 1000 / (math.pi * 0.16)),
    Solid("raft-4-piles", [(30, 20e3, 0.3)], [2], 0.8, 12, 4, 1, 150),
    Solid("raft-9-piles", [(8, 10e3, 0.4), (30, 60e3, 0.3)], [0, 4], 0.6, 10, 6, 0.6, 120),
]


def graded(marks: list[float], fine: list[float], size: float, growth: float) -> list[float]:
    """Lines through every mark, `size` apart at the fine places and wider away from them."""
    lines = [marks[0]]
    for start, end in zip(marks, marks[1:]):
        steps = [start]
        while steps[-1] < end - 1e-9:
            steps.append(steps[-1] + size + growth * min(abs(steps[-1] + size / 2 - place) for place in fine))
        lines += [start + (end - start) * (step - start) / (steps[-1] - start) for step in steps[1:]]
    return lines


def rounded(model: Solid, x: float, y: float) -> tuple[float, float]:
    """Bends the square around each pile into its circle, fading out at three radii."""
    radius = model.diameter / 2
    dx, dy = (min((value - row for row in model.rows), key=abs) for value in (x, y))
    ring = max(abs(dx), abs(dy))
    if not 0 < ring < 3 * radius:
        return x, y
    pull = min(ring / radius, (3 - ring / radius) / 2) * (ring / math.hypot(dx, dy) - 1)
    return x + pull * dx, y + pull * dy


def deck(model: Solid, growth: float) -> str:
    radius = model.diameter / 2
    faces = [row + side * radius for row in model.rows for side in (-1, 1)]
    marks = sorted(
        {value for value in [0, *model.rows, *faces, model.half_raft, 4 * model.layers[-1][0]] if value >= 0}
    )
    xs = graded(marks, [*faces, model.half_raft], radius, growth)
    depths = sorted({-model.thickness, 0, model.length, *(layer[0] for layer in model.layers)})
    zs = graded(depths, [0, model.length], radius, growth * 0.7)
    nodes: dict[tuple[int, ...], int] = {}
    bricks: dict[tuple[float, float], list[str]] = {}
    loads = []
    for number, (i, j, k) in enumerate(itertools.product(*(range(len(v) - 1) for v in (xs, xs, zs))), 1):
        x, y, z = (xs[i] + xs[i + 1]) / 2, (xs[j] + xs[j + 1]) / 2, (zs[k] + zs[k + 1]) / 2
        if z < 0 and max(x, y) > model.half_raft:
            continue
        in_pile = z < model.length and all(min(abs(v - row) for row in model.rows) < radius for v in (x, y))
        material = CONCRETE if z < 0 or in_pile else next(layer[1:] for layer in model.layers if z < layer[0])
        ids = [
            nodes.setdefault(tuple(2 * n + int(s) for n, s in zip((i, j, k), at)), len(nodes) + 1) for at in BRICK
        ]
        bricks.setdefault(material, []).append(f"{number},{str(ids[:15])[1:-1]},\n{str(ids[15:])[1:-1]}")
        if k == 0 and material == CONCRETE:
            loads.append(f"{number},P1,{model.pressure:.8g}")

    def along(lines: list[float], index: int) -> float:
        return (lines[index // 2] + lines[(index + 1) // 2]) / 2

    text, fixed, read = ["*NODE"], [], []
    for (i, j, k), node in nodes.items():
        x, y = rounded(model, along(xs, i), along(xs, j))
        text.append(f"{node},{x:.8g},{y:.8g},{along(zs, k):.8g}")
        fixed += [f"{node},{axis},{axis}" for axis, index in ((1, i), (2, j)) if index in (0, 2 * len(xs) - 2)]
        fixed += [f"{node},1,3"] if k == 2 * len(zs) - 2 else []
        on_diagonal = i == j and abs(along(zs, k)) < 1e-9
        read += [str(node)] if on_diagonal and (i == 0 or abs(along(xs, i) - model.half_raft) < 1e-9) else []
    for index, ((modulus, poisson), lines) in enumerate(bricks.items()):
        text += [f"*ELEMENT,TYPE=C3D20R,ELSET=E{index}", *lines, f"*MATERIAL,NAME=M{index}", "*ELASTIC"]
        text += [f"{modulus},{poisson}", f"*SOLID SECTION,ELSET=E{index},MATERIAL=M{index}"]
    text += ["*NSET,NSET=READ", *read, "*BOUNDARY", *fixed, "*STEP", "*STATIC", "*DLOAD", *loads]
    return "\n".join([*text, "*NODE PRINT,NSET=READ", "U", "*END STEP", ""])


def main() -> None:
    for model, growth in itertools.product(MODELS, (0.9, 0.55)):
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / "job.inp").write_text(deck(model, growth))
            environment = dict(os.environ, OMP_NUM_THREADS="2")
            subprocess.run(["ccx", "job"], cwd=folder, env=environment, stdout=subprocess.DEVNULL, check=True)
            rows = [line.split() for line in (Path(folder) / "job.dat").read_text().splitlines()]
        settlements = ", ".join(f"{1000 * float(row[3]):.3f}" for row in rows if len(row) == 4)
        print(f"{model.name}, growth {growth}: centre and corner {settlements} mm", flush=True)


if __name__ == "__main__":
    main()
