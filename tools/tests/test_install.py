"""An installation and a Debian package, each moved and used outside the checkout."""
import subprocess
import unittest
from pathlib import Path

from support import KISO, ProgramTest

BUILD = Path(KISO).parents[1]
PROJECT = """cmake_minimum_required(VERSION 3.22)
project(user CXX)
find_package(kiso REQUIRED)
add_executable(user user.cpp)
target_link_libraries(user PRIVATE kiso::solver)
"""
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

    def test_an_installation_can_be_moved_and_found_by_cmake(self):
        self.call("cmake", "--install", BUILD, "--prefix", "first")
        (self.folder / "first").rename(self.folder / "moved")
        self.use("moved")
        self.put("user/CMakeLists.txt", PROJECT)
        self.put("user/user.cpp", PROGRAM)
        flags = [
            line
            for line in (BUILD / "CMakeCache.txt").read_text().splitlines()
            if line.startswith("CMAKE_CXX_FLAGS:")
        ]
        self.call(
            "cmake", "-GNinja", "-Suser", "-Bbuilt", f"-DCMAKE_PREFIX_PATH={self.folder}/moved", "-D" + flags[0]
        )
        self.call("cmake", "--build", "built")
        self.call("built/user")

    def test_the_debian_package_holds_a_working_program(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder / "packages")
        self.call("dpkg-deb", "-x", next((self.folder / "packages").glob("*.deb")), "unpacked")
        self.use("unpacked/usr")


if __name__ == "__main__":
    unittest.main()
