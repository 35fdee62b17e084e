"""Builds the wheel with CMake. It needs nothing from a package index, so pip works with Debian's packages alone."""
import base64
import hashlib
import os
import re
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
VERSION = re.findall(r"project\(kiso VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text(encoding="utf-8"))[0]
NAME = f"kiso-{VERSION}"


def metadata() -> str:
    lines = ["Metadata-Version: 2.1", "Name: kiso", f"Version: {VERSION}", f"Summary: {PROJECT['description']}"]
    lines += [f"License: {PROJECT['license']['text']}", f"Requires-Python: {PROJECT['requires-python']}"]
    lines += [f"Requires-Dist: {package}" for package in PROJECT["dependencies"]]
    for extra, packages in PROJECT["optional-dependencies"].items():
        lines += [f"Provides-Extra: {extra}", *(f'Requires-Dist: {one}; extra == "{extra}"' for one in packages)]
    return "\n".join(lines) + "\n"


def compile_into(built: Path) -> None:
    """pip has no terminal for a password, so missing packages that would need one are only named."""
    packages = ["bash", "-c", 'source "$0" && need build report python', str(ROOT / "tools/setup/common.sh")]
    subprocess.run(packages, check=True, env=os.environ | {"KISO_NO_SUDO": "1"})
    options = ["-DKISO_TESTS=OFF", "-DKISO_PYTHON_MODULE=ON", f"-DPython_EXECUTABLE={sys.executable}"]
    subprocess.run(["cmake", "-GNinja", f"-S{ROOT}", f"-B{built}", *options], check=True)
    cores = str(len(os.sched_getaffinity(0)))
    subprocess.run(["cmake", "--build", built, "--parallel", cores, "--target", "kiso_python"], check=True)


def pack(staged: Path, wheel: Path, tag: str) -> None:
    info = staged / f"{NAME}.dist-info"
    info.mkdir()
    (info / "METADATA").write_text(metadata(), encoding="utf-8")
    (info / "WHEEL").write_text(f"Wheel-Version: 1.0\nGenerator: kiso\nRoot-Is-Purelib: false\nTag: {tag}\n")
    (info / "entry_points.txt").write_text(f"[console_scripts]\nkiso = {PROJECT['scripts']['kiso']}\n")
    record = ""
    with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in sorted(path for path in staged.rglob("*") if path.is_file()):
            digest = base64.urlsafe_b64encode(hashlib.sha256(path.read_bytes()).digest()).rstrip(b"=").decode()
            record += f"{path.relative_to(staged)},sha256={digest},{path.stat().st_size}\n"
            archive.write(path, path.relative_to(staged))
        archive.writestr(f"{info.name}/RECORD", f"{record}{info.name}/RECORD,,\n")


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    """KISO_BUILD_DIR may name a finished build that has the module, which is then packed as it is."""
    python = f"cp{sysconfig.get_config_var('py_version_nodot')}"
    tag = f"{python}-{python}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    with tempfile.TemporaryDirectory() as scratch:
        built, staged = Path(os.environ.get("KISO_BUILD_DIR") or f"{scratch}/built"), Path(scratch, "staged")
        if not os.environ.get("KISO_BUILD_DIR"):
            compile_into(built)
        subprocess.run(
            ["cmake", "--install", built, "--component", "python", "--strip", "--prefix", staged], check=True
        )
        pack(staged, Path(wheel_directory, f"{NAME}-{tag}.whl"), tag)
    return f"{NAME}-{tag}.whl"


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    tracked = subprocess.check_output(["git", "-C", ROOT, "ls-files", "-z"], text=True).split("\0")
    with tarfile.open(Path(sdist_directory, f"{NAME}.tar.gz"), "w:gz") as archive, tempfile.NamedTemporaryFile(
        "w"
    ) as info:
        for name in filter(None, tracked):
            archive.add(ROOT / name, f"{NAME}/{name}")
        info.write(metadata())
        info.flush()
        archive.add(info.name, f"{NAME}/PKG-INFO")
    return f"{NAME}.tar.gz"
