"""An installation, a Debian package and FetchContent, each used outside the checkout."""
import shutil
import subprocess
import unittest
from pathlib import Path

from support import KISO, ROOT, ProgramTest

BUILD = Path(KISO).parents[1]
PROJECT = """cmake_minimum_required(VERSION 3.22)
project(user CXX)
%s
add_executable(user user.cpp)
target_link_libraries(user PRIVATE kiso::solver)
"""
FETCH = """include(FetchContent)
FetchContent_Declare(kiso GIT_REPOSITORY "%s" GIT_TAG main)
FetchContent_MakeAvailable(kiso)"""
PROGRAM = """#include <kiso/design.hpp>
int main() {
  try { kiso::optimise({.model = {.raft = {kiso::Region(kiso::Rectangle{0, 1, 0, 1})}}}); }
  catch (const std::exception&) { return kiso::modulus_ratio(0) == 1 ? 0 : 1; }
  return 1;
}
"""


class Install(ProgramTest):
    def call(self, *command):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def use(self, prefix):
        self.call(f"{prefix}/bin/kiso", "validate", "--filter", "ueda")
        self.call(f"{prefix}/bin/kiso", "solve", f"{prefix}/share/kiso/examples/piled-raft.toml")
        self.put("design.toml", f'extends = "{prefix}/share/kiso/examples/footing.toml"\nlimits.pressure = 200\n')
        self.call(f"{prefix}/bin/kiso", "check", "design.toml", "--out", "dossier")

    def link(self, finding, *flags):
        self.put("user/CMakeLists.txt", PROJECT % finding)
        self.put("user/user.cpp", PROGRAM)
        self.call("cmake", "-GNinja", "-Suser", "-Bbuilt", *flags)
        self.call("cmake", "--build", "built", "--parallel", "2")
        self.call("built/user")

    def test_an_installation_can_be_moved_and_found_by_cmake(self):
        self.call("cmake", "--install", BUILD, "--prefix", "first")
        (self.folder / "first").rename(self.folder / "moved")
        self.use("moved")
        cache = (BUILD / "CMakeCache.txt").read_text().splitlines()
        flags = next(line for line in cache if line.startswith("CMAKE_CXX_FLAGS:"))
        self.link("find_package(kiso REQUIRED)", f"-DCMAKE_PREFIX_PATH={self.folder}/moved", "-D" + flags)
        self.call(
            "moved/share/kiso/adapters/calculix.py",
            "moved/share/kiso/reference_cases/exact/thin-layer/poisson_30.toml",
        )

    def test_fetch_content_builds_the_solver_from_a_git_address(self):
        origin = self.folder / "origin"
        for name in ("cmake", "solver"):
            shutil.copytree(ROOT / name, origin / name)
        shutil.copy(ROOT / "CMakeLists.txt", origin)
        git = [
            "git",
            "-C",
            origin,
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@localhost",
            "-c",
            "commit.gpgsign=false",
        ]
        for step in ("init -b main", "add .", "commit -m solver"):
            self.call(*git, *step.split())
        self.link(FETCH % origin.as_uri())

    def test_the_debian_package_holds_a_working_program(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder / "packages")
        self.call("dpkg-deb", "-x", next((self.folder / "packages").glob("*.deb")), "unpacked")
        self.use("unpacked/usr")


if __name__ == "__main__":
    unittest.main()
