#!/usr/bin/python3
"""Judges each end of the strain law on Burland and Burbidge's regression, the four buildings and the load tests.

It prints the figures of docs/methods/sand-settlement.md. Its argument is the folder that `validate --data` takes.
"""
import json
import math
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from building_hypotheses import BUILDINGS, KISO, ROOT, ratio_of, with_key

LAWS = ("floored", "without_floor", "to_strength")
BLOWS, WIDTHS = (5, 10, 20, 40), (1, 3, 10, 30)
PRESSURE_PER_BLOW = 10


def figures(ratios: list[float | None]) -> str:
    logs = [math.log(one) for one in ratios if one]
    bias, scatter = math.exp(statistics.mean(logs)), statistics.stdev(logs)
    return f"bias {bias:.2f}, scatter {scatter:.2f}, {len(ratios) - len(logs)} of {len(ratios)} without a solution"


def over_regression(law: str, blows: float, width: float) -> float | None:
    """A rigid square, 1 m deep in uniform sand."""
    with tempfile.NamedTemporaryFile("w", suffix=".toml") as model:
        model.write(
            f'analysis = "raft"\nloads = [{{ pressure = {PRESSURE_PER_BLOW * blows} }}]\n'
            f"raft = {{ x = [0, {width}], y = [0, {width}], spacing = {width / 8}, rigid = true }}\n"
            f'[ground]\nfoundation_depth = 1\nbase = "half_space"\nvs_from_n = true\nsoftening = "{law}"\n'
            f'stiffness = "strain_dependent"\nlayers = [{{ thickness = 100, soil = "sand", n_value = {blows} }}]\n'
        )
        model.flush()
        done = subprocess.run([str(KISO), "solve", model.name, "--json"], capture_output=True)
    values = json.loads(done.stdout)["values"] if done.returncode == 0 else None
    return values["max_settlement"] / values["sand_settlement"] if values else None


def over_load_tests(law: str, data: str) -> list[float | None]:
    with tempfile.TemporaryDirectory() as folder:
        for case in (ROOT / "reference_cases/measured").glob("pile-settlement-*"):
            own = shutil.copytree(case, Path(folder) / "cases" / case.name)
            (own / "model.toml").rename(own / "linear.toml")
            (own / "model.toml").write_text(
                'extends = "linear.toml"\nmethod = "fem"\n'
                f'ground = {{ stiffness = "strain_dependent", softening = "{law}" }}\n'
            )
        flags = ["--data", data, "--out", folder, "--no-plots", "--timeout", "900"]
        subprocess.run([str(KISO), "validate", f"{folder}/cases", *flags], capture_output=True)
        checks = json.loads((Path(folder) / "results.json").read_text())["checks"]
    return [check["computed"] and check["computed"] / check["expected"] for check in checks if check["in_series"]]


def listed(ratios: list[float | None]) -> str:
    return " ".join(f"{one:.2f}" if one else "–" for one in ratios)


def main(data: str) -> None:
    for law in LAWS:
        pads = [[over_regression(law, blows, width) for width in WIDTHS] for blows in BLOWS]
        print(f"{law}, regression: {figures(sum(pads, []))}; {' / '.join(map(listed, pads))}", flush=True)
        line = f'softening = "{law}"'
        rafts = [ratio_of(one, lambda model, _: with_key(model, "ground", line)) for one in BUILDINGS]
        print(f"{law}, buildings: {figures(rafts)}; {listed(rafts)}", flush=True)
    for law in LAWS:
        print(f"{law}, load tests: {figures(over_load_tests(law, data))}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
