"""What a user waits for."""
import os
import subprocess
from pathlib import Path

import optimise
import rafts
import sizing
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
    (folder / "large.toml").write_text(optimise.large(folder))
    for supports in ("pads", "piles"):
        (folder / f"{supports}.toml").write_text(sizing.forty_columns(supports))
    caps = ROOT / "examples/pile-caps.toml"
    commands: dict[str, list[str | Path]] = {
        "the first dossier of a build": ["check", caps, "--out", "first"],
        "the next": ["check", caps, "--out", "next"],
        "check --json of the caps": ["check", caps, "--json"],
        "check --json of the pads": ["check", ROOT / "examples/pads.toml", "--json"],
        "sizing 40 pads": ["solve", "pads.toml"],
        "sizing 40 caps": ["solve", "piles.toml"],
        "a tower's 81 piles, optimised and confirmed": ["solve", ROOT / "examples/tower.toml"],
        "examples/optimise.toml": ["solve", ROOT / "examples/optimise.toml"],
        "361 piles, finite elements with the strain law": ["solve", "piled.toml"],
        "200 piles optimised": ["solve", "large.toml"],
        "validate --quick": ["validate", "--quick"],
        "validate, every case, with plots": ["validate"],
    }
    dense = rafts.dense_solve()
    for what, command in commands.items():
        seconds = measure([KISO, *command], 1, folder, command[0] == "check").seconds
        show(what, f"{seconds:7.1f} s {seconds / dense:6.2f} of the dense solve")
