"""The Python package, from the build and as pip installs it."""
import concurrent.futures
import json
import os
import shutil
import subprocess
import sys
import tomllib
import unittest
from pathlib import Path

import matplotlib
import numpy
from models import MODELS, model_of
from support import FOOTING, KISO, ROOT, ProgramTest

BUILD = Path(KISO).parents[1]
sys.path.insert(0, str(BUILD / "python"))
kiso = __import__("kiso")

# It would run for minutes. The second thread can send the interrupt only if the solve has released the lock.
INTERRUPTED = """
import kiso, os, signal, sys, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    kiso.solve({"extends": sys.argv[1], "mesh": {"refinement": 3}, "optimise": {"symmetric": False}})
except KeyboardInterrupt:
    print("stopped, and then", kiso.solve(sys.argv[2]).analysis)
"""


class Python(ProgramTest):
    def setUp(self):
        super().setUp()
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)

    def call(self, *command, **environment):
        done = subprocess.run(command, env=os.environ | environment, capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def test_the_scripts_of_releases_run(self):
        scripts = sorted(ROOT.glob("tools/tests/released/*/script.py"))
        self.assertTrue(scripts)
        for script in scripts:
            folder = shutil.copytree(script.parent, self.folder / script.parent.name)
            environment = os.environ | {"PYTHONPATH": str(BUILD / "python")}
            subprocess.run([sys.executable, "script.py"], cwd=folder, env=environment, check=True)

    def test_a_verdict_needs_no_folder(self):
        dossier = kiso.check(model_of("contact", limits={"pressure": 9}))
        self.assertEqual((dossier.approval, dossier.limits[0]["verdict"]), ("rejected", "fail"))
        self.assertIsNone(dossier.folder)
        self.assertIn("Rejected", dossier.summary)

    def test_every_analysis_gives_what_the_program_gives_and_can_be_shown(self):
        with concurrent.futures.ThreadPoolExecutor(3) as pool:
            solved = list(pool.map(kiso.solve, map(model_of, MODELS)))
        for model, results in zip(map(model_of, MODELS), solved):
            expected = self.solved(model)
            tables = {
                name: {key: cells.tolist() for key, cells in table.items()}
                for name, table in results.tables.items()
            }
            self.assertEqual(
                (results.values, tables, results.units), (expected["values"], expected["tables"], expected["units"])
            )
            self.assertCountEqual(results.warnings, expected["warnings"])
            self.assertEqual("<img" in results._repr_html_(), bool(results.plot().axes))
        self.assertGreater(sum(bool(results.plot().axes) for results in solved), 8)

    def test_a_model_may_hold_arrays_paths_and_none(self):
        model = {"extends": self.put("base.toml", FOOTING), "method": None, "load": {"vertical": numpy.int64(160)}}
        model["footing"] = {"blocks": numpy.array([[4, 4]], numpy.float32)}
        self.assertAlmostEqual(kiso.solve(model).values["max_pressure"], 10)

    def test_bad_input_and_no_solution_raise_their_own_errors(self):
        footing, circle = tomllib.loads(FOOTING), {}
        circle["load"] = circle
        for model in (
            "absent.toml",
            b"\xff".decode(errors="surrogateescape"),
            {},
            circle,
            {1: 2},
            *(footing | {"load": {"vertical": bad, "x": 2}} for bad in (float("nan"), 10**400, {1}, "8 m")),
        ):
            self.assertRaises(kiso.InputError, kiso.solve, model)
        self.assertRaises(kiso.InputError, kiso.solve, footing, "guess")
        self.assertRaises(kiso.NoSolution, kiso.solve, footing | {"load": {"vertical": 80, "x": 9}})

    def test_an_interrupt_stops_a_solve_and_leaves_the_solver_usable(self):
        models = (ROOT / "examples/optimise.toml", ROOT / "examples/piled-raft.toml")
        self.assertIn(
            "stopped, and then raft",
            self.call(sys.executable, "-Bc", INTERRUPTED, *models, PYTHONPATH=str(BUILD / "python")),
        )

    def test_a_log_is_read_and_drawn_without_changing_matplotlib(self):
        size = matplotlib.rcParams["font.size"]
        log = kiso.read_log(ROOT / "examples/boring.ags", "BH1")
        self.assertEqual((log.values["water_depth"], log.tables["layers"]["soil"][2]), (4, "clay"))
        self.assertIn("<img", log._repr_html_())
        self.assertEqual(matplotlib.rcParams["font.size"], size)

    def test_check_and_validate_give_the_programs_verdicts(self):
        self.put("base.toml", FOOTING)
        dossier = kiso.check({"extends": "base.toml", "limits": {"pressure": 9}}, "dossier")
        self.assertEqual((dossier.approval, bool(dossier)), ("rejected", False))
        self.kiso("verify", "dossier")
        self.assertRaises(kiso.InputError, kiso.check, "absent.toml", "dossier")
        self.case("good")
        self.assertTrue(kiso.validate("cases", plots=False))
        self.case("bad", "max_pressure,12.0,kPa,printed,Table 1")
        found = kiso.validate(["cases"], plots=False)
        self.assertEqual(
            (bool(found), sorted(check["verdict"] for check in found.checks)), (False, ["fail", "pass"])
        )

    def test_the_manuals_script_runs(self):
        (self.folder / "examples").symlink_to(ROOT / "examples")
        exec((ROOT / "docs/python.md").read_text(encoding="utf-8").split("```python\n")[1].split("```")[0], {})
        self.assertTrue(Path("raft.png").exists())

    def test_pip_installs_a_package_that_runs_the_example(self):
        """It packs this build. tools/try-install compiles one from a git address."""
        self.call(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "venv")
        self.call("venv/bin/python", "-m", "pip", "install", "--no-index", ROOT, KISO_BUILD_DIR=str(BUILD))
        self.call("venv/bin/python", ROOT / "examples/pile_length_study.py")
        self.assertTrue(Path("pile_length_study.png").exists())
        self.call("venv/bin/kiso", "validate", "--filter", "ueda")
        self.assertTrue(json.loads(self.text("kiso-report/results.json"))["checks"])
        self.assertTrue(list(self.folder.glob("venv/lib/*/site-packages/kiso/_kiso.pyi")))


if __name__ == "__main__":
    unittest.main()
