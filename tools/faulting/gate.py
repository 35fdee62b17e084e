"""What the gate, and a plain comparison of all results, make of a build."""
import json
import math
import os
import signal
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

CASES, BASELINE, MISSED, NO_CHANGE = "cases", "baseline", "MISSED", "no change"
QUICK = 0.15  # seconds: such cases run before anything else, and catch most faults
HANG = 60  # seconds, as in the gate, beyond ten times the sound build's

Numbers = dict[str, list[Any]]


def run(command: list[str | Path], seconds: float) -> tuple[int, str]:
    """A command that hangs is ended with its workers, and has the status -1."""
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, start_new_session=True
    ) as child:
        try:
            output = child.communicate(timeout=seconds)[0]
        except subprocess.TimeoutExpired:
            os.killpg(child.pid, signal.SIGKILL)
            return -1, ""
        return child.returncode, output.decode(errors="replace")


def first_difference(sound: Numbers, now: Numbers) -> str:
    """By more than a millionth of the column's largest number."""
    for name in {**sound, **now}:
        a, b = sound.get(name, []), now.get(name, [])
        slack = 1e-9 + 1e-6 * max((abs(x) for x in a if not isinstance(x, str)), default=0)
        same = len(a) == len(b) and all(
            x == y or math.isclose(x, y, abs_tol=slack) for x, y in zip(a, b) if x != str(x)
        )
        if not same:
            return name
    return ""


def without_diagnostics(numbers: Numbers, declared: dict[str, Any]) -> Numbers:
    """A diagnostic says how the answer was found, not what it is."""
    return {name: cells for name, cells in numbers.items() if not declared.get(name, {}).get("diagnostic")}


@dataclass
class Subject:
    """A case, or an example, which has models and no checks."""

    name: str
    folder: Path | None = None
    seconds: float = 0
    models: dict[Path, tuple[float, Numbers]] = field(default_factory=dict)


class Gate:
    def __init__(self, kiso: Path, root: Path, longest: float) -> None:
        """Runs the sound build. Cases that take longer than `longest` are left out, and so are models."""
        self.kiso, self.root = kiso, root
        self.analyses = json.loads(run([kiso, "describe", "--json"], HANG)[1])["analyses"]
        cases = root / "reference_cases"
        self.subjects = [
            Subject(path.name, None, 0, {path: (0, {})}) for path in sorted(root.glob("examples/*.toml"))
        ]
        self.subjects += [
            Subject(str(p.parent.relative_to(cases)), p.parent) for p in sorted(cases.rglob("case.toml"))
        ]
        self.left_out = 0
        for subject in self.subjects:
            self.learn(subject, longest)
        self.subjects.sort(key=lambda subject: subject.seconds)

    def learn(self, subject: Subject, longest: float) -> None:
        if subject.folder:
            start = time.perf_counter()
            status, checks = self.validate(subject.folder, longest)
            subject.seconds = time.perf_counter() - start
            if status > 0:
                raise SystemExit(f"The gate is shut at {subject.name}, before any fault.")
            if status != 0:
                self.left_out += 1
                subject.folder = None
            else:
                subject.models = {subject.folder / check["model"]: (0, {}) for check in checks if check["model"]}
        for model in list(subject.models):
            start = time.perf_counter()
            numbers = self.solve(model, longest)
            subject.models[model] = time.perf_counter() - start, numbers
            if not numbers:
                del subject.models[model]

    def validate(self, folder: Path, seconds: float) -> tuple[int, list[Any]]:
        with tempfile.TemporaryDirectory() as out:
            status = run([self.kiso, "validate", folder, "--no-plots", "--out", out], seconds)[0]
            results = Path(out) / "results.json"
            return status, json.loads(results.read_text(encoding="utf-8"))["checks"] if results.exists() else []

    def solve(self, model: Path, seconds: float) -> Numbers:
        status, output = run([self.kiso, "solve", model, "--json"], seconds)
        if status != 0:
            return {}
        results = json.loads(output)
        columns = {
            f"{table}.{key}": cells for table, own in results["tables"].items() for key, cells in own.items()
        }
        numbers = {name: [value] for name, value in results["values"].items()} | columns
        return without_diagnostics(numbers, self.analyses[results["analysis"]]["results"])

    def verdict(self, subject: Subject) -> str:
        """CASES if a verdict shuts the gate, BASELINE if only drift does, or else nothing."""
        if not subject.folder:
            return ""
        status, checks = self.validate(subject.folder, HANG + 10 * subject.seconds)
        failed = not checks or any(check["verdict"] in ("fail", "error") for check in checks)
        return CASES if failed else BASELINE if status != 0 else ""

    def change(self, subject: Subject) -> str:
        for model, (seconds, sound) in subject.models.items():
            if name := first_difference(sound, self.solve(model, HANG + 10 * seconds)):
                return f"{name} of {model.relative_to(self.root)}"
        return ""

    def outcome(self) -> tuple[str, str]:
        """With the case or the result that shows it. A slow case is judged only if its results change."""
        drift = ""
        for subject in (subject for subject in self.subjects if subject.seconds <= QUICK):
            if (verdict := self.verdict(subject)) == CASES:
                return CASES, subject.name
            drift = drift or (subject.name if verdict else "")
        changed = ""
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            for subject, change in zip(self.subjects, pool.map(self.change, self.subjects)):
                changed = changed or change
                verdict = self.verdict(subject) if change and subject.seconds > QUICK else ""
                if verdict == CASES:
                    pool.shutdown(cancel_futures=True)
                    return CASES, subject.name
                drift = drift or (subject.name if verdict else "")
        return (BASELINE, drift) if drift else (MISSED, changed) if changed else (NO_CHANGE, "")
