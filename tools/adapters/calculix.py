#!/usr/bin/env -S python3 -B
"""Solves a model with CalculiX, and prints its settlements for: kiso validate --solver 'calculix.py {}'

Ground, raft and round piles are bonded 20-node bricks on a mesh of this script's own. kiso only reads the model.
"""
import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from solid.deck import Mesh
from solid.model import Unsupported, read_solid


def find_kiso() -> str:
    """In an installation, in a checkout, or on the path."""
    here = Path(__file__).resolve().parent
    own = [path for path in (here / "../../../bin/kiso", here / "../../build/bin/kiso") if path.is_file()]
    return os.environ.get("KISO") or (str(own[0]) if own else "kiso")


def output_of(*command: str, folder: str | None = None) -> str:
    if not shutil.which(command[0]):
        raise Unsupported(f"{command[0]} was not found. Install it; Debian has ccx in calculix-ccx")
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode != 0 or (folder and "*ERROR" in done.stdout):
        raise Unsupported(f"{command[0]} failed: {(done.stderr or done.stdout).strip()[-300:]}")
    return done.stdout


def settlements(mesh: Mesh) -> dict[int, float]:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "job.inp").write_text(mesh.deck())
        output_of("ccx", "job", folder=folder)
        rows = [line.split() for line in (Path(folder) / "job.dat").read_text().splitlines()]
    return {int(row[0]): float(row[3]) for row in rows if len(row) == 4}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model")
    parser.add_argument("--fine", action="store_true", help="a finer mesh, which takes several times as long")
    arguments = parser.parse_args()
    try:
        model = tomllib.loads(output_of(find_kiso(), "show", "--", arguments.model))
        mesh = Mesh(read_solid(model), 0.55 if arguments.fine else 0.9)
        found = settlements(mesh)
    except Unsupported as error:
        sys.exit(f"calculix.py: {error}.")
    points = [found[node] for node in mesh.points]
    judged = [found[node] for node in mesh.underside] or points
    values = {"max_settlement": max(judged), "min_settlement": min(judged)}
    units = dict.fromkeys([*values, "points.settlement"], "m")
    print(json.dumps({"format": 1, "values": values, "tables": {"points": {"settlement": points}}, "units": units}))


if __name__ == "__main__":
    main()
