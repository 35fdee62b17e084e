#!/usr/bin/python3
"""Computed over measured settlement of the four measured rafts, under each method and each hypothesis on their misses.

It prints the figures of docs/methods/buildings.md and of accuracy.toml.
"""
import json
import math
import re
import statistics
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
KISO, CASES = ROOT / "build/bin/kiso", ROOT / "reference_cases/nakanishi"


class Building(NamedTuple):
    case: str
    result: str
    row: int | None
    measured: float  # in m
    dug: float  # in kPa


BUILDINGS = (
    Building("t-building-raft", "settlement", 2, 0.0115, 154),
    Building("tokyo", "settlement_after_rebound", 0, 0.008, 452),
    Building("saitama", "settlement", 0, 0.017, 136),
    Building("o-building", "max_settlement", None, 0.016, 0),
)


def with_key(model: str, table: str, line: str) -> str:
    return model.replace(f"[{table}]\n", f"[{table}]\n{line}\n")


def twice_as_thick(model: str) -> str:
    before, mark, raft = model.partition("[raft]\n")
    return before + mark + re.sub(r"thickness = (\S+)", lambda m: f"thickness = {2 * float(m[1])}", raft, count=1)


HYPOTHESES: dict[str, Callable[[str, Building], str]] = {
    "fem": lambda model, _: model,
    "layered": lambda model, _: model.replace('"fem"', '"layered"'),
    "simplified": lambda model, _: model.replace('"fem"', '"simplified"'),
    "reloading": lambda model, building: with_key(model, "ground", f"reloading = {building.dug}"),
    "the thesis's pile springs": lambda model, _: with_key(model, "pile_defaults", 'shaft = "slip"'),
    "saturated ground": lambda model, _: re.sub(r"poisson = 0\.[34]\d*", "poisson = 0.49", model),
    "principal strain": lambda model, _: with_key(model, "ground", 'strain = "principal"'),
    "no strain law": lambda model, _: model.replace('"strain_dependent"', '"linear"'),
    "raft twice as thick": lambda model, _: twice_as_thick(model),
}


def ratio_of(building: Building, change: Callable[[str, Building], str]) -> float | None:
    """None if the method cannot answer the building's analysis, or finds no solution."""
    model = subprocess.run([KISO, "show", CASES / building.case / "fem.toml"], stdout=subprocess.PIPE, check=True)
    with tempfile.NamedTemporaryFile("w", suffix=".toml") as changed:
        changed.write(change(model.stdout.decode(), building))
        changed.flush()
        done = subprocess.run([str(KISO), "solve", changed.name, "--json"], capture_output=True)
    if b"cannot answer" in done.stderr or done.returncode == 3:
        return None
    results = json.loads(done.stdout)
    if building.row is None:
        return float(results["values"][building.result]) / building.measured
    return float(results["tables"]["points"][building.result][building.row]) / building.measured


def main() -> None:
    print("| hypothesis | " + " | ".join(building.case for building in BUILDINGS) + " | bias | scatter |")
    for hypothesis in HYPOTHESES:
        ratios = [ratio_of(building, HYPOTHESES[hypothesis]) for building in BUILDINGS]
        logs = [math.log(one) for one in ratios if one]
        figures = [*ratios, math.exp(statistics.mean(logs)), statistics.stdev(logs)]
        print(f"| {hypothesis} | " + " | ".join(f"{one:.2f}" if one else "–" for one in figures) + " |", flush=True)


if __name__ == "__main__":
    main()
