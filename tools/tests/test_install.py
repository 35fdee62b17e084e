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
file(GLOB programs *.cpp)
foreach(program IN LISTS programs)
  cmake_path(GET program STEM name)
  add_executable(${name} ${program})
  target_link_libraries(${name} PRIVATE kiso::solver)
endforeach()
"""
FETCH = """include(FetchContent)
FetchContent_Declare(kiso GIT_REPOSITORY "%s" GIT_TAG main)
FetchContent_MakeAvailable(kiso)"""
PROGRAMS = sorted(ROOT.glob("tools/tests/released/*/program.cpp"))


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
        self.assertTrue(PROGRAMS)
        for program in PROGRAMS:
            self.put(f"user/{program.parent.name}.cpp", program.read_text())
        self.call("cmake", "-GNinja", "-Suser", "-Bbuilt", *flags)
        self.call("cmake", "--build", "built", "--parallel", "2")
        for program in PROGRAMS:
            self.call(f"built/{program.parent.name}")

    def test_an_installation_can_be_moved_and_found_by_cmake(self):
        self.call("cmake", "--install", BUILD, "--prefix", "first")
        (self.folder / "first").rename(self.folder / "moved")
        self.use("moved")
        cache = (BUILD / "CMakeCache.txt").read_text().splitlines()
        flags = next(line for line in cache if line.startswith("CMAKE_CXX_FLAGS:"))
        self.link("find_package(kiso REQUIRED)", f"-DCMAKE_PREFIX_PATH={self.folder}/moved", "-D" + flags)

    @unittest.skipUnless(shutil.which("ccx"), "CalculiX is not installed")
    def test_the_installed_adapter_runs(self):
        self.call("cmake", "--install", BUILD, "--prefix", "first")
        share = "first/share/kiso"
        self.call(f"{share}/adapters/calculix.py", f"{share}/reference_cases/exact/thin-layer/poisson_30.toml")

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

        # Without Cbc, all but the optimiser is there.
        self.put("user/example.cpp", (ROOT / "examples/piled_raft.cpp").read_text())
        self.call("cmake", "-Suser", "-Bbuilt", "-DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON", "-UKISO_CBC*")
        self.call("cmake", "--build", "built", "--target", "example", PROGRAMS[-1].parent.name)
        self.assertNotIn("Cbc", (self.folder / "built/build.ninja").read_text())
        self.assertIn("a pile carries 2126 kN", subprocess.check_output(self.folder / "built/example", text=True))
        said = subprocess.run(self.folder / "built" / PROGRAMS[-1].parent.name, capture_output=True, text=True)
        self.assertRegex(said.stdout, "^unexpected: this kiso was built without Cbc")

    def test_the_debian_package_holds_a_working_program(self):
        """Finding its libraries' packages is slow, and only a bare system can test that: see tools/try-install."""
        self.put("quick.cmake", f'include("{BUILD}/CPackConfig.cmake")\nset(CPACK_DEBIAN_PACKAGE_SHLIBDEPS OFF)\n')
        self.call("cpack", "--config", self.folder / "quick.cmake", "-B", self.folder / "packages")
        self.call("dpkg-deb", "-x", next((self.folder / "packages").glob("*.deb")), "unpacked")
        self.use("unpacked/usr")


if __name__ == "__main__":
    unittest.main()
