"""`check` and `validate` run the program that the package holds, so they give what the command line gives."""
import json
import os
import pathlib
import signal
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from . import _kiso
from ._results import Model, Path

PROGRAM = pathlib.Path(__file__).parent / "bin" / "kiso"
FAILED, BAD_INPUT, NO_SOLUTION = 1, 2, 3


@dataclass(frozen=True)
class Dossier:
    """`approval` is "approved", "conditional" or "rejected". It is true only if the design is approved outright."""

    approval: str
    summary: str
    folder: pathlib.Path | None
    limits: list[dict[str, Any]] = field(repr=False)
    limit_states: list[dict[str, Any]] = field(repr=False)
    results: dict[str, Any] = field(repr=False)

    @property
    def schedule(self) -> list[dict[str, Any]]:
        return list(self.results["schedule"])

    def __bool__(self) -> bool:
        return self.approval == "approved"


@dataclass(frozen=True)
class Validation:
    """It is true if the run passed."""

    passed: bool
    summary: str
    folder: pathlib.Path
    checks: list[dict[str, Any]] = field(repr=False)
    results: dict[str, Any] = field(repr=False)

    def __bool__(self) -> bool:
        return self.passed


def run(arguments: list[Path]) -> tuple[bool, str]:
    """Whether it passed, and what it printed. An interrupt ends the program and its workers."""
    pipe = subprocess.PIPE
    with subprocess.Popen(
        [PROGRAM, *arguments],
        stdout=pipe,
        stderr=pipe,
        encoding="utf-8",
        errors="replace",
        process_group=0,
        stdin=subprocess.DEVNULL,
    ) as process:
        try:
            output, errors = process.communicate()
        except BaseException:
            os.killpg(process.pid, signal.SIGTERM)
            raise
    message = errors.strip().removeprefix("kiso: ")
    if process.returncode == BAD_INPUT:
        raise _kiso.InputError(message)
    if process.returncode == NO_SOLUTION:
        raise _kiso.NoSolution(message)
    if process.returncode not in (0, FAILED):
        raise RuntimeError(f"kiso ended with status {process.returncode}: {message}")
    return process.returncode == 0, output


def results_in(folder: pathlib.Path) -> Any:
    return json.loads((folder / "results.json").read_text(encoding="utf-8"))


def check(model: Model, out: Path | None = None, lang: str = "en") -> Dossier:
    """Judges a design against its limits and limit states. With a folder `out`, it writes the dossier there."""
    folder = None if out is None else pathlib.Path(out).absolute()
    with tempfile.TemporaryDirectory() as scratch:
        path = pathlib.Path(scratch, "model.toml") if isinstance(model, Mapping) else pathlib.Path(model).absolute()
        if isinstance(model, Mapping):
            path.write_text(_kiso.model_text(dict(model)), encoding="utf-8")
        _, printed = run(["check", path, f"--lang={lang}", "--json" if folder is None else f"--out={folder}"])
    results = json.loads(printed) if folder is None else results_in(folder)
    summary = results["summary"] if folder is None else printed
    return Dossier(results["approval"], summary, folder, results["limits"], results["limit_states"], results)


def validate(
    cases: Path | Sequence[Path] = (),
    out: Path = "kiso-report",
    *,
    filter: str | None = None,
    quick: bool = False,
    baseline: Path | None = None,
    plots: bool = True,
) -> Validation:
    """Runs the reference cases in these folders, or else those that ship, and writes the report into `out`."""
    folder = pathlib.Path(out).absolute()
    arguments: list[Path] = ["validate", "--out", folder, *["--quick"] * quick, *["--no-plots"] * (not plots)]
    arguments += [f"--filter={filter}"] if filter else []
    arguments += ["--baseline", os.path.abspath(baseline)] if baseline else []
    arguments += [os.path.abspath(one) for one in ([cases] if isinstance(cases, (str, os.PathLike)) else cases)]
    passed, summary = run(arguments)
    results = results_in(folder)
    return Validation(passed, summary, folder, results["checks"], results)


def main() -> None:
    """The command `kiso`, as pip installs it."""
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(PROGRAM, ["kiso", *sys.argv[1:]])
