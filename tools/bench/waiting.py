"""What a user waits for, beside the first release, which is built in the same run."""
import os
import subprocess
from pathlib import Path

import optimise
import rafts
from measure import KISO, ROOT, measure, show

RELEASE = "5bb11ba"


def compiled(source: Path, built: Path) -> float:
    """The seconds that a first build of the program takes, without a compiler's cache."""
    subprocess.run(
        ["cmake", "-GNinja", "-S", source, "-B", built, "-DKISO_TESTS=OFF"], check=True, capture_output=True
    )
    return measure(["env", "CCACHE_DISABLE=1", "ninja", "-j2", "-C", built, "kiso"], 1).seconds


def beside(what: str, released: float, now: float) -> None:
    show(what, f"{released:7.1f} s at {RELEASE}, {now:7.1f} s now, {now / released:.2f} of it")


def run(folder: Path) -> None:
    old = folder / "released"
    old.mkdir()
    subprocess.run(
        ["tar", "-xC", old], input=subprocess.check_output(["git", "-C", ROOT, "archive", RELEASE]), check=True
    )
    beside("compiling the program", compiled(old, old / "build"), compiled(ROOT, folder / "build"))
    programs = (old / "build/bin/kiso", KISO)
    dense = rafts.dense_solve()
    os.environ["XDG_CACHE_HOME"] = str(folder / "cache")
    piled = 'method = "fem"\n' + rafts.raft(76, 2, 150, "strain_dependent") + rafts.piles(19, 19, 76, 0.8, 28)
    (folder / "piled.toml").write_text(piled)
    (folder / "large.toml").write_text(optimise.LARGE)
    dossier: list[str | Path] = ["check", old / "examples/design.toml", "--out", "dossier"]
    measure([KISO, *dossier], 1, folder, any_status=True)
    commands: dict[str, list[str | Path]] = {
        "validate --quick": ["validate", "--quick"],
        "a second dossier": dossier,
        "the released examples/optimise.toml": ["solve", old / "examples/optimise.toml"],
        "361 piles, finite elements with the strain law": ["solve", "piled.toml"],
        "200 piles optimised": ["solve", "large.toml"],
        "validate, every case, with plots": ["validate"],
    }
    for what, command in commands.items():
        released, now = (
            measure([program, *command], 1, folder, command is dossier).seconds for program in programs
        )
        beside(what, released, now)
    show("  the last, in dense solves", f"{now / dense:.1f}")
