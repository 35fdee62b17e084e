"""Other solvers, and shards."""
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
import unittest

from support import FOOTING, KISO, ROOT, ProgramTest

ANSWER = """echo '{"values": {"max_pressure": %s}, "units": {"max_pressure": "kPa"}}' #{}"""


class OtherSolvers(ProgramTest):
    def test_a_path_reaches_the_command_whatever_it_holds(self):
        self.case("a b'\"$(touch planted);*")
        for place in ("{}", "'{}'", '"{}"'):
            self.validate("--solver", f"{shlex.quote(KISO)} solve {place} --json")
            self.assertEqual(self.verdicts(), ["pass"])
        self.assertFalse((self.folder / "planted").exists())

    def test_its_result_is_judged_beside_kisos(self):
        self.case("a")
        self.validate("--solver", ANSWER % 11, status=1)
        check = self.json("out/results.json")["checks"][0]
        self.assertEqual((check["computed"], check["verdict"]), (11, "fail"))
        self.assertAlmostEqual(check["kiso"], 10)

    def test_a_bad_answer_is_an_error_for_that_case_alone(self):
        self.case("bad")
        self.case("good")
        for bad in (
            "kill -SEGV $$",
            "sleep 30",
            ANSWER % "NaN",
            ANSWER % "null",
            "echo hello; " + ANSWER % 10,
            "true",
        ):
            command = f"case {{}} in */bad/*) {bad}\n;; *) {ANSWER % 10}\n;; esac"
            self.validate("--solver", command, "--timeout", 3, status=1)
            self.assertEqual(self.verdicts(), ["error", "pass"], bad)

    def test_an_exported_table_is_filled_in_and_judged(self):
        self.case("a")
        self.case("b")
        self.kiso("export", "cases", "--out", "theirs")
        self.kiso("solve", "theirs/a/model.toml")
        self.put("theirs/results.csv", self.text("theirs/results.csv").replace(",,kPa", ",0.01,MPa", 1))
        self.validate("--results", "theirs/results.csv", status=1)
        self.assertEqual(self.verdicts(), ["pass", "error"])
        self.kiso("export", "cases", "--out", "theirs", status=2)

    def test_repeating_a_misprint_is_a_failure(self):
        self.case("a", "max_pressure,12.0,kPa,printed,T,ueda-root-sign,10.0", columns=",erratum,corrected")
        self.assertIn("repeats the source's misprint", self.validate("--solver", ANSWER % 12, status=1).stdout)

    def test_show_prints_one_file_of_bare_numbers(self):
        self.put("layers.csv", "層厚 (cm);E (MPa);poisson;name\n250;1,5;0,45;2 m\n")
        self.put("base.toml", 'analysis = "settlement"\nground.layers = "layers.csv"\npoints = [["50 cm", 0]]')
        self.put("m.toml", 'extends = "base.toml"\nloads = [{x = [0, 1], y = [0, 1], pressure = "0.1 MPa"}]')
        shown = self.put("elsewhere/m.toml", self.kiso("show", "m.toml").stdout)
        model = tomllib.loads(shown.read_text())
        self.assertEqual(
            model["ground"]["layers"], [{"thickness": 2.5, "modulus": 1500, "poisson": 0.45, "name": "2 m"}]
        )
        self.assertEqual((model["points"], model["loads"][0]["pressure"]), ([[0.5, 0]], 100))
        self.assertEqual(self.kiso("solve", shown).stdout, self.kiso("solve", "m.toml").stdout)

    def test_the_second_solver_gives_the_values_of_its_cases(self):
        script = shlex.join([sys.executable, "-B", str(ROOT / "tools/references/second_solver.py")])
        filters = [f"--filter=second/{name}" for name in ("footings", "steinbrenner", "simplified-rafts", "stages")]
        self.kiso("validate", *filters, "--no-plots", "--timeout", 600, "--solver", script + " {}")


@unittest.skipUnless(shutil.which("ccx"), "CalculiX is not installed")
class CalculiX(ProgramTest):
    ADAPTER = shlex.join([sys.executable, "-B", str(ROOT / "tools/adapters/calculix.py")]) + " {}"
    LOADS = """analysis = "settlement"
points = [[3, 3], [8, 2, 1]]
ground.layers = [
  {thickness = 2, modulus = "20 MPa", poisson = 0.3}, {thickness = 3, vs = 100, unit_weight = 18, poisson = 0.4}
]
loads = [{x = [0, 6], y = [0, 6], pressure = 100}, {x = [6, 12], y = [0, 6], pressure = "4 tf/m2"}]
"""

    def test_it_agrees_with_the_layered_method_where_the_load_is_not_symmetric(self):
        rows = [f"points.settlement[{n}],1,mm,measured,T" for n in (0, 1)]
        self.case("a", "\n".join(rows), self.LOADS)
        self.validate("--solver", self.ADAPTER, "--timeout", 600, status=1)
        for check in self.json("out/results.json")["checks"]:
            self.assertAlmostEqual(check["computed"] / check["kiso"], 1, delta=0.02)

    def test_it_refuses_what_it_cannot_model(self):
        self.case("a", model=FOOTING)
        self.case("b", "max_settlement,1,mm,measured,T", 'ground.stiffness = "strain_dependent"\n' + self.LOADS)
        output = self.validate("--solver", self.ADAPTER, status=1).stdout
        self.assertEqual(self.verdicts(), ["error", "error"])
        self.assertIn("needs linear ground", output)


class Shards(ProgramTest):
    def setUp(self):
        super().setUp()
        for name in "abcde":
            self.case(name)
        self.validate("--baseline", "pins.json", "--update-baseline")
        self.case("c", rows="max_pressure,12.0,kPa,printed,Table 2")
        for name in "bd":
            self.case(name, model=FOOTING.replace("[4, 2]", "[4, 4]").replace("80", "160"))
        (self.folder / "cases/e/case.toml").unlink()
        shard = f"{shlex.quote(KISO)} validate cases --baseline pins.json --no-plots --shard {{}}/5 --out s{{}}"
        subprocess.run(["parallel", "--will-cite", shard, ":::", *"12345"], cwd=self.folder, capture_output=True)

    def test_merged_shards_equal_one_run(self):
        self.validate("--baseline", "pins.json", status=1)
        self.kiso("merge", "s4", "s2", "s1", "s5", "s3", "--out", "merged", "--no-plots", status=1)
        for name in ("results.json", "results.csv", "junit.xml", "summary.md", "index.html"):
            merged, whole = (re.sub('time="[^"]*"', "", self.text(f"{one}/{name}")) for one in ("merged", "out"))
            self.assertEqual(merged, whole)

    def test_a_missing_repeated_or_foreign_shard_is_an_error(self):
        self.assertIn("3/5 is missing", self.kiso("merge", "s1", "s2", "s4", "s5", status=2).stderr)
        self.assertIn("twice", self.kiso("merge", "s1", "s1", status=2).stderr)
        self.put("s2/results.json", self.text("s2/results.json").replace('"commit": "', '"commit": "x'))
        self.assertIn("another build", self.kiso("merge", "s1", "s2", status=2).stderr)
        for shard in ("0/2", "3/2", "1", "1/", "a/b"):
            self.validate("--shard", shard, status=2)


if __name__ == "__main__":
    unittest.main()
