#!/usr/bin/python3
"""The bias and scatter of `bearing` on a table of load tests of footings on sand.

The table's columns are the width, the depth, the length over the width, the effective unit weight, the friction
angle and the pressure at failure, in m, kN and degrees, under one line of headings.
"""
import csv
import json
import math
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

KISO = Path(__file__).resolve().parents[2] / "build/bin/kiso"
LABORATORY_WIDTH = 0.3


def computed(code: str, width: float, depth: float, aspect: float, weight: float, angle: float) -> float:
    with tempfile.NamedTemporaryFile("w", suffix=".toml") as model:
        model.write(
            f'analysis = "bearing"\ncode.name = "{code}"\nfooting.blocks = [[{width}, {width * aspect}]]\n'
            f"load = {{ vertical = 1, x = {width / 2} }}\nground.foundation_depth = {depth}\n"
            f"ground.layers = [{{ thickness = 50, unit_weight = {weight}, friction_angle = {angle} }}]\n"
        )
        model.flush()
        done = subprocess.run([str(KISO), "solve", model.name, "--json"], stdout=subprocess.PIPE, check=True)
    return float(json.loads(done.stdout)["values"]["ultimate_pressure"])


def main(table: str) -> None:
    with open(table, encoding="utf-8-sig") as file:
        tests = [[float(cell) for cell in row] for row in list(csv.reader(file))[1:]]
    for code in ("ec7", "japan"):
        logs = [(test[0], math.log(computed(code, *test[:5]) / test[5])) for test in tests]
        for name, least, most in (
            ("all", 0, math.inf),
            ("field", LABORATORY_WIDTH, math.inf),
            ("model", 0, LABORATORY_WIDTH),
        ):
            own = [value for width, value in logs if least <= width < most]
            bias, scatter = math.exp(statistics.mean(own)), statistics.stdev(own)
            figures = f"bias {bias:.2f}, scatter {scatter:.2f}, at most {math.exp(max(own)):.2f}"
            print(f"{code:6}{name:6}{len(own):4} tests, {figures}")


if __name__ == "__main__":
    main(sys.argv[1])
