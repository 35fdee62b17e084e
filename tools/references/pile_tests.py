#!/usr/bin/python3
"""Fits the load-transfer law to two sets of static load tests, and prints its accuracy for accuracy.toml.

The folder holds cpt-piles.csv and spt-piles.csv, each with its table of curves. docs/methods/load-transfer.md
says where they come from, and how each becomes a model.
"""
import argparse
import csv
import itertools
import json
import math
import statistics
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path


KISO = Path(__file__).resolve().parents[2] / "build/bin/kiso"
SHAFT_SLIPS = (0.004, 0.005, 0.006, 0.007, 0.008, 0.01, 0.012)
DRIVEN_TIP_SLIPS = (0.01, 0.02, 0.04, 0.08)

SPT_LAYERS = 8
Row = dict[str, str]


@dataclass
class Test:
    series: str
    pile: str
    layers: list[str]
    curve: list[tuple[float, float]]


def cone_test(row: Row) -> tuple[str, list[str]]:
    diameter, embedded = float(row["perimeter (cm)"]) / 100 / math.pi, float(row["embedded (m)"])
    modulus = 1000 * float(row["EA (MN)"]) / (math.pi / 4 * diameter**2)
    installation = "driven" if row["installation"] == "Driven" else "cast_in_place"
    pile = f'diameter = {diameter}, length = {embedded}, modulus = {modulus}, installation = "{installation}"'
    cones = [(embedded / 5, 1000 * float(row[f"qc{i} (MPa)"]), float(row[f"fs{i} (kPa)"])) for i in range(1, 6)]
    base = 1000 * float(row["qc base (MPa)"])
    cones.append((embedded, base, base * cones[-1][2] / cones[-1][1]))
    layers = [f"thickness = {thickness}, qc = {qc}, fs = {fs}" for thickness, qc, fs in cones]
    return f"{pile}, free_length = {float(row['length (m)']) - embedded}", layers


def spt_layer(thickness: float, n_value: float, cohesion: float) -> str:
    if cohesion > 0:
        return f'thickness = {thickness}, soil = "clay", qu = {2 * cohesion}, n_value = {2 * cohesion / 12.5}'
    return f'thickness = {thickness}, soil = "sand", n_value = {n_value}'


def spt_test(row: Row) -> tuple[str, list[str]]:
    """The shaft's N and cu are means over its whole length, so sand and clay take turns, at twice those values."""
    length, n_value, cohesion = (float(row[key]) for key in ("length (m)", "shaft N", "shaft cu (kPa)"))
    both = 2 if cohesion > 0 else 1
    layers = [spt_layer(length / SPT_LAYERS, both * n_value, i % 2 * both * cohesion) for i in range(SPT_LAYERS)]
    layers.append(spt_layer(length, float(row["base N"]), float(row["base cu (kPa)"])))
    return (
        f'diameter = {row["diameter (m)"]}, length = {length}, modulus = 3e7, installation = "cast_in_place"',
        layers,
    )


def read_tests(folder: Path) -> list[Test]:
    def rows(name: str) -> list[Row]:
        return list(csv.DictReader((folder / name).read_text(encoding="utf-8-sig").splitlines()))

    tests = []
    for series, convert in (("cpt", cone_test), ("spt", spt_test)):
        readings = rows(f"{series}-curves.csv")
        for row in rows(f"{series}-piles.csv"):
            own = [one for one in readings if one["test"] == row["test"]]
            curve = [(float(one["load (kN)"]), float(one["settlement (mm)"]) / 1000) for one in own]
            tests.append(Test(series, *convert(row), curve))
    return tests


def error(test: Test, keys: str) -> float | None:
    """ln(computed / measured) at half of the largest load, unless the computed pile plunges under that."""
    layers = ", ".join(f"{{ {layer} }}" for layer in test.layers)
    curve = ", ".join(f"{{ load = {load}, settlement = {settlement} }}" for load, settlement in test.curve)
    with tempfile.NamedTemporaryFile("w", suffix=".toml") as model:
        model.write(
            f'analysis = "load_test"\npile = {{ {test.pile}{keys} }}\ntest.curve = [{curve}]\n'
            f'ground = {{ base = "half_space", water_depth = 2, vs_from_n = true, layers = [{layers}] }}\n'
        )
        model.flush()
        done = subprocess.run([str(KISO), "solve", model.name, "--json"], capture_output=True, encoding="utf-8")
    if done.returncode == 3:
        return None
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    values = json.loads(done.stdout)["values"]
    return math.log(values["settlement"] / values["measured_settlement"])


def report(title: str, tests: list[Test], found: list[float | None]) -> None:
    for series in ("cpt", "spt", ""):
        own = [one for test, one in zip(tests, found) if test.series.startswith(series)]
        logs = [one for one in own if one is not None]
        figures = f"bias {math.exp(statistics.mean(logs)):.2f}, scatter {statistics.stdev(logs):.2f}"
        print(f"{title:14}{series or 'all':5}{len(logs):3} tests, {figures}; {len(own) - len(logs)} plunge")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    tests = read_tests(parser.parse_args().folder)

    def solve_all(keys: str, if_driven: str = "") -> list[float | None]:
        with ThreadPoolExecutor(2) as pool:
            return list(pool.map(error, tests, [keys + if_driven * ("driven" in test.pile) for test in tests]))

    for shaft in ("slip", "bonded", "nonlinear"):
        report(shaft, tests, solve_all(f', shaft = "{shaft}"'))
    grid = {
        (shaft, tip): solve_all(f", shaft_slip = {shaft}", f", tip_slip = {tip}")
        for shaft, tip in itertools.product(SHAFT_SLIPS, DRIVEN_TIP_SLIPS)
    }

    def best(left_out: int) -> tuple[float, float]:
        """By least squares, with each of the two sets counting alike."""
        weights = [
            (i != left_out) / sum(one.series == test.series for one in tests) for i, test in enumerate(tests)
        ]
        return min(grid, key=lambda slips: sum(w * (e or 0) ** 2 for w, e in zip(weights, grid[slips])))

    print("best fit: shaft_slip = {}, and tip_slip = {} for a driven pile".format(*best(-1)))
    report("each left out", tests, [grid[best(i)][i] for i in range(len(tests))])


if __name__ == "__main__":
    main()
