"""Times whole processes, on two cores."""
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Sequence

ROOT = Path(__file__).resolve().parents[2]
KISO = ROOT / "build/bin/kiso"
BENCH = ROOT / "build/bin/kiso_bench"
GROUNDS = ROOT / "reference_cases/nakanishi/ground"


@dataclass
class Measured:
    seconds: float
    megabytes: float
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:8.3f} s {self.megabytes:6.0f} MB"

    def results(self) -> Any:
        return json.loads(self.output)


def measure(
    command: Sequence[str | Path], runs: int = 3, folder: Path | None = None, any_status: bool = False
) -> Measured:
    """The fastest of several runs, with its peak resident memory."""
    environment = dict(os.environ, OMP_NUM_THREADS="2", OPENBLAS_NUM_THREADS="2")
    found = []
    for _ in range(runs):
        with tempfile.NamedTemporaryFile("r") as memory:
            timed = ["/usr/bin/time", "-f", "%M", "-o", memory.name, *command]
            start = time.perf_counter()
            done = subprocess.run(
                timed, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True, check=not any_status
            )
            found.append(Measured(time.perf_counter() - start, int(memory.read().split()[-1]) / 1024, done.stdout))
    return min(found, key=lambda run: run.seconds)


def solve(folder: Path, model: str, runs: int = 3) -> Measured:
    path = folder / "model.toml"
    path.write_text(model)
    return measure([KISO, "solve", path, "--json"], runs)


def show(what: str, figure: object) -> None:
    print(f"{what:<66} {figure}", flush=True)
