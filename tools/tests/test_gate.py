"""Other solvers, and shards."""
import shlex
import subprocess
import unittest

from support import KISO, ProgramTest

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


class Shards(ProgramTest):
    def setUp(self):
        super().setUp()
        for name in "abcde":
            self.case(name)
        self.validate("--baseline", "pins.json", "--update-baseline")
        self.case("c", rows="max_pressure,12.0,kPa,printed,Table 2")
        (self.folder / "cases/e/case.toml").unlink()
        shard = f"{shlex.quote(KISO)} validate cases --baseline pins.json --no-plots --shard {{}}/5 --out s{{}}"
        subprocess.run(["parallel", "--will-cite", shard, ":::", *"12345"], cwd=self.folder, capture_output=True)

    def test_merged_shards_equal_one_run(self):
        self.validate("--baseline", "pins.json", status=1)
        self.kiso("merge", "s4", "s2", "s1", "s5", "s3", "--out", "merged", "--no-plots", status=1)
        for name in ("results.json", "results.csv", "junit.xml", "summary.md", "index.html"):
            self.assertEqual(self.text(f"merged/{name}"), self.text(f"out/{name}"))

    def test_a_missing_repeated_or_foreign_shard_is_an_error(self):
        self.assertIn("3/5 is missing", self.kiso("merge", "s1", "s2", "s4", "s5", status=2).stderr)
        self.assertIn("twice", self.kiso("merge", "s1", "s1", status=2).stderr)
        self.put("s2/results.json", self.text("s2/results.json").replace('"commit": "', '"commit": "x'))
        self.assertIn("another build", self.kiso("merge", "s1", "s2", status=2).stderr)
        for shard in ("0/2", "3/2", "1", "1/", "a/b"):
            self.validate("--shard", shard, status=2)


if __name__ == "__main__":
    unittest.main()
