"""A second build of kiso, whose source may be spoilt."""
import contextlib
import subprocess
from collections.abc import Iterator
from pathlib import Path

from sites import Fault

ROOT = Path(__file__).resolve().parents[2]


class Copy:
    def __init__(self, folder: Path) -> None:
        """Only files that differ are written, so a second run builds little."""
        self.source, self.built = folder / "source", folder / "built"
        self.solver, self.kiso = self.source / "solver", self.built / "bin/kiso"
        folders = ("cmake", "solver", "validation", "reports", "tools/cli")
        wanted = [ROOT / "CMakeLists.txt", ROOT / "tools/CMakeLists.txt", ROOT / "LICENSE"]
        wanted += [path for name in folders for path in (ROOT / name).rglob("*") if path.is_file()]
        for path in wanted:
            own = self.source / path.relative_to(ROOT)
            if not own.exists() or own.read_bytes() != path.read_bytes():
                own.parent.mkdir(parents=True, exist_ok=True)
                own.write_bytes(path.read_bytes())
        for own in self.source.rglob("*.[ch]pp"):
            if not (ROOT / own.relative_to(self.source)).exists():
                own.unlink()
        if not (self.source / "reference_cases").exists():
            (self.source / "reference_cases").unlink(missing_ok=True)
            (self.source / "reference_cases").symlink_to(ROOT / "reference_cases")
        configure = ["cmake", "-GNinja", f"-S{self.source}", f"-B{self.built}", "-DKISO_TESTS=OFF"]
        configure.append("-DKISO_UNITY=OFF")  # a fault then recompiles one file
        subprocess.run(configure, check=True, stdout=subprocess.DEVNULL)
        if not self.build():
            raise SystemExit("The solver does not build, before any fault. Run tools/kiso to see why.")

    def build(self) -> bool:
        return subprocess.run(["ninja", "-C", self.built, "kiso"], capture_output=True).returncode == 0

    def text_of(self, fault: Fault) -> str:
        return (self.solver / fault.path).read_text(encoding="utf-8")

    @contextlib.contextmanager
    def holding(self, fault: Fault) -> Iterator[None]:
        sound = self.text_of(fault)
        (self.solver / fault.path).write_text(fault.planted(sound), encoding="utf-8")
        try:
            yield
        finally:
            (self.solver / fault.path).write_text(sound, encoding="utf-8")
