"""What a user waits for."""
import os
import subprocess
from pathlib import Path

import optimise
import rafts
from measure import KISO, ROOT, measure, show


def compiled(built: Path) -> float:
    """The seconds that a first build of the program takes, without a compiler's cache."""
    subprocess.check_output(["cmake", "-GNinja", "-S", ROOT, "-B", built, "-DKISO_TESTS=OFF"])
    return measure(["env", "CCACHE_DISABLE=1", "ninja", "-j2", "-C", built, "kiso"], 1).seconds


def run(folder: Path) -> None:
    show("compiling the program", f"{compiled(folder / 'build'):7.1f} s")
    os.environ["XDG_CACHE_HOME"] = str(folder / "cache")
    piled = 'method = "fem"\n' + rafts.raft(76, 2, 150, "strain_dependent") + rafts.piles(19, 19, 76, 0.8, 28)
    (folder / "piled.toml").write_text(piled)
    (folder / "large.toml").write_text(optimise.LARGE)
    dossier: list[str | Path] = ["check", ROOT / "examples/design.toml", "--out", "dossier"]
    measure([KISO, *dossier], 1, folder, any_status=True)
    commands: dict[str, list[str | Path]] = {
        "validate --quick": ["validate", "--quick"],
        "a second dossier": dossier,
        "examples/optimise.toml": ["solve", ROOT / "examples/optimise.toml"],
        "361 piles, finite elements with the strain law": ["solve", "piled.toml"],
        "200 piles optimised": ["solve", "large.toml"],
        "validate, every case, with plots": ["validate"],
    }
    for what, command in commands.items():
        show(what, f"{measure([KISO, *command], 1, folder, command is dossier).seconds:7.1f} s")
