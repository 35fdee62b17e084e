"""Prints the settlements of a square pad on strain-dependent ground, by CalculiX, with the moduli iterated here.

It makes the expected values of reference_cases/solid/softening/. It shares only the law with kiso: its bricks
have 20 nodes, its mesh is its own, and each pass is a plain linear solve. The pad is centred on the origin, at the
surface, and is a flexible pressure (`settlement`) or a smooth rigid plate (`raft`). Numbers must be bare.
"""
import itertools
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from second.common import read_model

# The nodes of a C3D20R, in half bricks.
BRICK = "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021".split()
AGREED = 3e-4  # the change of settlement in a pass, at which the iteration ends
Index = tuple[int, ...]


def modulus_ratio(vertical_strain: float) -> float:
    """Nakanishi 2010, Eq. 2.1.1-11."""
    return min(max(0.01 * math.pow(vertical_strain, -0.45), 0.2), 1) if vertical_strain > 0 else 1


def growing(start: float, end: float, first: float) -> list[float]:
    """The lines after `start`, whose spacing grows by half from about `first`."""
    count = max(1, round(math.log(1 + abs(end - start) * 0.5 / first, 1.5)))
    return [start + (end - start) * (1.5**n - 1) / (1.5**count - 1) for n in range(1, count + 1)]


class Quarter:
    def __init__(self, model: dict[str, Any]) -> None:
        self.rigid, self.pressure = model["analysis"] == "raft", model["loads"][0]["pressure"]
        self.half = (model["raft"] if self.rigid else model["loads"][0])["x"][1]
        layers, edge = model["ground"]["layers"], self.half / 14
        depths, self.layer_of = [0.0], list[dict[str, float]]()
        for layer in layers:
            more = growing(depths[-1], depths[-1] + layer["thickness"], edge + depths[-1] / 3)
            depths += more
            self.layer_of += [layer] * len(more)
        plan = [
            *growing(self.half, 0, edge)[::-1],
            self.half,
            *growing(self.half, self.half + 3 * depths[-1], edge),
        ]
        self.lines = plan, plan, depths
        self.nodes: dict[Index, int] = {}
        self.bricks = {
            cell: [self.node(tuple(2 * n + int(step) for n, step in zip(cell, corner))) for corner in BRICK]
            for cell in itertools.product(*(range(len(lines) - 1) for lines in self.lines))
        }
        self.edge = 2 * plan.index(self.half)

    def node(self, index: Index) -> int:
        return self.nodes.setdefault(index, len(self.nodes) + 1)

    def supports(self) -> list[str]:
        ends = [2 * len(lines) - 2 for lines in self.lines]
        text = ["*BOUNDARY"]
        for index, node in self.nodes.items():
            text += [f"{node},{axis + 1},{axis + 1}" for axis in (0, 1) if index[axis] in (0, ends[axis])]
            text += [f"{node},1,3"] * (index[2] == ends[2])
        under = [node for (i, j, k), node in self.nodes.items() if k == 0 and 0 < max(i, j) <= self.edge]
        return text + [f"*EQUATION\n2\n{node},3,1,{self.nodes[0, 0, 0]},3,-1" for node in under if self.rigid]

    def deck(self, ratios: dict[Index, float]) -> str:
        text = ["*NODE,NSET=ALL"]
        for index, node in self.nodes.items():
            place = ((lines[n // 2] + lines[(n + 1) // 2]) / 2 for lines, n in zip(self.lines, index))
            text.append(f"{node}," + ",".join(f"{at:.10g}" for at in place))
        loads = []
        for number, (cell, ids) in enumerate(self.bricks.items(), 1):
            layer = self.layer_of[cell[2]]
            text += [
                f"*ELEMENT,TYPE=C3D20R,ELSET=E{number}",
                f"{number},{str(ids[:15])[1:-1]},",
                str(ids[15:])[1:-1],
            ]
            text += [
                f"*MATERIAL,NAME=M{number}",
                "*ELASTIC",
                f"{layer['modulus'] * ratios[cell]:.9g},{layer['poisson']}",
            ]
            text.append(f"*SOLID SECTION,ELSET=E{number},MATERIAL=M{number}")
            loads += [f"{number},P1,{self.pressure}"] * (cell[2] == 0 and 2 * max(cell) < self.edge)
        step = ["*STEP", "*STATIC", "*DLOAD", *loads, "*NODE PRINT,NSET=ALL", "U", "*END STEP", ""]
        return "\n".join(text + self.supports() + step)

    def settlements(self, ratios: dict[Index, float]) -> dict[int, float]:
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / "job.inp").write_text(self.deck(ratios))
            subprocess.run(["ccx", "job"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
            rows = [line.split() for line in (Path(folder) / "job.dat").read_text().splitlines()]
        return {int(row[0]): float(row[3]) for row in rows if len(row) == 4}

    def strain(self, cell: Index, settlements: dict[int, float]) -> float:
        """The mean over a face of 8 nodes weighs each middle by 1/3, and each corner by −1/12."""
        shortening = sum(
            (1 - int(corner[2])) * (1 / 3 if "1" in corner[:2] else -1 / 12) * settlements[node]
            for corner, node in zip(BRICK, self.bricks[cell])
        )
        return shortening / (self.lines[2][cell[2] + 1] - self.lines[2][cell[2]])


def main() -> None:
    quarter = Quarter(read_model(Path(sys.argv[1])))
    ratios, centre = dict.fromkeys(quarter.bricks, 1.0), 0.0
    for _ in range(60):
        settlements = quarter.settlements(ratios)
        before, centre = centre, settlements[quarter.nodes[0, 0, 0]]
        if abs(centre - before) < AGREED * centre:
            edge = settlements[quarter.nodes[quarter.edge, 0, 0]]
            print(
                json.dumps(
                    {"values": {"max_settlement": centre}, "tables": {"points": {"settlement": [centre, edge]}}}
                )
            )
            return
        ratios = {cell: modulus_ratio(quarter.strain(cell, settlements)) for cell in ratios}
    raise SystemExit("The moduli did not converge.")


if __name__ == "__main__":
    main()
