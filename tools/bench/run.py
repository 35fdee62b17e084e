"""Runs kiso's benchmarks on two cores, each beside its peer where it has one."""
import argparse
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Callable

import building
import finite_elements
import harness
import load_transfer
import multigrid
import optimise
import rafts
import sizing
import strain_law
import survey
import waiting
from measure import BENCH, KISO, ROOT, measure, show


def contact(_: Path) -> None:
    subprocess.run([BENCH, "contact"], check=True)


def limit_states(_: Path) -> None:
    subprocess.run([BENCH, "limit-states"], check=True)


def piles(_: Path) -> None:
    subprocess.run([BENCH, "downdrag"], check=True)
    model = ROOT / "reference_cases/nakanishi/lateral/low/simplified.toml"
    show("36 piles under horizontal force, whole process", measure([KISO, "solve", model, "--json"]))


BENCHMARKS: dict[str, Callable[[Path], None]] = {
    "contact": contact,
    "rafts": rafts.run,
    "piles": piles,
    "limit-states": limit_states,
    "load-transfer": load_transfer.run,
    "building": building.run,
    "fem": finite_elements.run,
    "multigrid": multigrid.run,
    "waiting": waiting.run,
    "optimise": optimise.run,
    "verdicts": sizing.verdicts,
    "published": optimise.against_all_schedules,
    "strain-law": strain_law.run,
    "survey": survey.survey,
    "accuracy": survey.accuracy,
    "cases": harness.cases,
    "readers": harness.readers,
    "python": harness.python,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="tools/benchmark", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="one of: " + ", ".join(BENCHMARKS))
    names = parser.parse_args().names or list(BENCHMARKS)
    if unknown := set(names) - set(BENCHMARKS):
        parser.error("no such benchmark: " + ", ".join(sorted(unknown)))
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    for name in names:
        print(f"\n{name}", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            BENCHMARKS[name](Path(folder))


if __name__ == "__main__":
    main()
