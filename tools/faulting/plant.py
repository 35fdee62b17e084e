"""Plants faults in a copy of the solver, one at a time, and counts those that the gate catches.

The status is 1 unless the cases alone catch 90 % of the faults that change a result, and with the baseline all.
"""
import argparse
import itertools
import resource
import sys
from collections import Counter

from copy_of_tree import ROOT, Copy
from gate import BASELINE, CASES, MISSED, NO_CHANGE, Gate
from sites import draw

MEMORY = 6 << 30  # for each process, since a fault may ask for any amount


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/faults", description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=40, help="draw until so many have changed a result (40)")
    parser.add_argument("--longest", type=float, default=3, help="leave out the cases that take more seconds (3)")
    parser.add_argument("--only", type=int, nargs="+", metavar="N", help="plant only the faults of these numbers")
    arguments = parser.parse_args()
    print("Building a copy in build-faults/, and running it without a fault.", flush=True)
    copy = Copy(ROOT / "build-faults")
    gate = Gate(copy.kiso, ROOT, arguments.longest)
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    counts: Counter[str] = Counter()
    for number, fault in itertools.islice(
        enumerate(draw(copy.solver, arguments.seed), 1), max(arguments.only or [0]) or None
    ):
        if arguments.only and number not in arguments.only:
            continue
        with copy.holding(fault):
            if not copy.build():
                continue
            outcome, where = gate.outcome()
        counts[outcome] += 1
        print(f"{number:3} {outcome:9} {fault.kind:12} {fault.shown(copy.text_of(fault))}", flush=True)
        print(f"{'':26} {where}\n" if where else "", end="", flush=True)
        if counts.total() - counts[NO_CHANGE] >= arguments.count:
            break
    changing = counts.total() - counts[NO_CHANGE]
    print(
        f"\nSeed {arguments.seed}, without {gate.left_out} slow cases: {counts.total()} faults, "
        f"of which {changing} change a result.\n"
        f"The cases alone catch {counts[CASES]} ({counts[CASES] / max(changing, 1):.0%} of those), "
        f"the baseline {counts[BASELINE]} more, and {counts[MISSED]} are missed."
    )
    return 0 if counts[CASES] >= 0.9 * changing and counts[MISSED] == 0 else 1


if __name__ == "__main__":
    sys.exit(main())
