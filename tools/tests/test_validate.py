import csv
import io
import json
import shutil
import unittest
from collections import Counter
from xml.etree import ElementTree

from support import FOOTING, ROOT, ProgramTest

ASSUMED = '[[inputs]]\nkey = "{}"\nevidence = "assumed"\nrange = {}\nwhy = "A guess."\n'


class Solve(ProgramTest):
    def test_json_is_one_object_in_base_units(self):
        results = json.loads(
            self.kiso("solve", self.put("m.toml", FOOTING.replace("80", '"0.08 MN"')), "--json").stdout
        )
        self.assertEqual(
            list(results)[:7], ["format", "analysis", "method", "values", "tables", "units", "warnings"]
        )
        self.assertEqual((results["values"]["max_pressure"], results["units"]["max_pressure"]), (10, "kPa"))

    def test_exit_statuses(self):
        self.assertIn(
            "overturns", self.kiso("solve", self.put("m.toml", FOOTING.replace("x = 2", "x = 5")), status=3).stderr
        )
        self.assertIn("absent.toml", self.kiso("solve", "absent.toml", status=2).stderr)
        for usage in ([], ["slove"], ["solve"], ["validate", "--jobs", "0"]):
            self.assertEqual(self.kiso(*usage, status=2).stdout, "")

    def test_out_never_replaces_an_input(self):
        layers = self.put("layers.csv", "thickness,modulus,poisson\n5,1e4,0.3\n")
        self.kiso(
            "solve",
            self.put("m.toml", 'analysis = "stiffness"\nground.layers = "layers.csv"'),
            "--out",
            ".",
            status=2,
        )
        self.assertIn("poisson", layers.read_text())


class Validate(ProgramTest):
    def test_a_broken_model_spoils_its_own_case_only(self):
        self.case("a", model=FOOTING.replace("x = 2", "x = 9"))
        self.case("b")
        self.case("c", "max_pressure,11.0,kPa,printed,T\nmax_pressure,10,m,printed,T\nnothing,1,m,printed,T")
        self.assertIn("expected 11.0", self.validate(status=1).stdout)
        self.assertEqual(self.verdicts(), ["error", "pass", "fail", "error", "error"])
        suites = ElementTree.fromstring(self.text("out/junit.xml"))
        self.assertEqual([suites.get(name) for name in ("tests", "failures", "errors")], ["5", "1", "3"])

    def test_a_malformed_case_is_bad_input_and_the_rest_still_run(self):
        self.case("b")
        for rows, words in (
            ("max_pressure,nan,kPa,printed,T", "finite"),
            ("max_pressure,10,kPa,prnted,T", "printed"),
            ("max_pressure,10,kPa,printed,T,5 %", "reason"),
            ("", "no check"),
            ("max_pressure,10,kPa,exact,T,5 %,Coarse mesh", "2 %"),
        ):
            self.case("a", rows, columns=",tolerance,reason")
            self.assertIn(words, self.validate(status=2).stderr)
            self.assertEqual(self.verdicts(), ["error", "pass"])

    def test_no_check_is_an_error(self):
        (self.folder / "cases").mkdir()
        self.validate(status=2)
        self.case("a")
        self.validate("--filter", "b*", status=2)

    def test_assumed_inputs_are_swept_whatever_the_jobs(self):
        self.case("narrow", extra=ASSUMED.format("load.vertical", '["70 kN", "100 kN"]'))
        self.case("wide", extra=ASSUMED.format("load.vertical", "[40, 160]"))
        self.case("fitted", extra='[[inputs]]\nkey = "load.x"\nevidence = "fitted"\nwhy = "To match."')
        self.validate("--jobs", "1")
        self.assertEqual(self.verdicts(), ["calibration", "pass", "inconclusive"])
        self.assertEqual(self.json("out/results.json")["checks"][2]["envelope"], [5, 20])
        first = self.text("out/results.json")
        self.validate("--jobs", "5")
        self.assertEqual(self.text("out/results.json"), first)

    def test_an_input_that_names_nothing_is_refused(self):
        self.case("a", extra=ASSUMED.format("load.verticle", "[40, 160]"))
        self.assertIn("load.verticle", self.validate(status=2).stderr)

    def test_quick_says_what_it_leaves_out(self):
        self.case("a")
        self.case("b", extra="heavy = true")
        self.assertIn("left out 1 heavy case", self.validate("--quick").stdout)

    def test_names_stay_text_and_other_files_stay(self):
        nasty = "=cmd|<script>alert(1)</script>&"
        self.case("a", f'max_pressure,10.0,kPa,printed,"{nasty}"', extra=f"title = '{nasty}'")
        mine = self.put("out/mine.txt", "keep")
        self.kiso("validate", "cases", "--out", "out")
        self.assertNotIn("<script>", self.text("out/index.html"))
        self.assertIn("data:image/svg+xml", self.text("out/index.html"))
        self.assertIn(nasty, ElementTree.fromstring(self.text("out/junit.xml"))[0][0].get("name"))
        self.assertEqual(next(csv.DictReader(io.StringIO(self.text("out/results.csv"))))["where"], "'" + nasty)
        self.assertEqual(mine.read_text(), "keep")

    def test_junit_has_only_what_jenkins_junit_10_schema_allows(self):
        rows = "max_pressure,10,kPa,exact,T,\nmax_pressure,11,kPa,exact,T,\nlost,1,m,exact,T,\nx,,,exact,T,Lost."
        self.case("a", rows, columns=",recorded")
        self.validate(status=1)
        counts, outcome = {"name", "time", "tests", "failures", "errors"}, {"type", "message"}
        allowed = dict(testsuites=counts, testsuite=counts | {"skipped"}, testcase={"name", "classname", "time"})
        allowed |= dict(failure=outcome, error=outcome, skipped=outcome)
        elements = list(ElementTree.fromstring(self.text("out/junit.xml")).iter())
        self.assertEqual({element.tag for element in elements}, set(allowed))
        for element in elements:
            self.assertLessEqual(set(element.attrib), allowed[element.tag])
        self.assertEqual(len({element.get("name") for element in elements if element.tag == "testcase"}), 4)

    def test_the_summary_fits_a_pull_request_comment(self):
        self.case("a", "\n".join(f"max_pressure,11,kPa,printed,{'x' * n}{'&<基' * 300}" for n in range(100)))
        self.validate(status=1)
        self.assertLess(len(self.text("out/summary.md")), 65536)
        self.assertIn("70 more", self.text("out/summary.md"))


class Coverage(ProgramTest):
    def test_every_place_in_the_papers_has_a_case_and_every_check_a_place(self):
        listed = self.kiso("list", "--coverage").stdout
        with open(ROOT / "reference_cases/coverage.csv", encoding="utf-8") as table:
            sources = Counter(row["source"] for row in csv.DictReader(table))
        self.assertEqual(set(sources), {"ueda", "nakanishi", "inoue", "sahara"})
        for source, count in sources.items():
            self.assertIn(f"{source}: {count} places,", listed)

    def test_a_place_without_a_case_is_shown_unless_cases_were_left_out(self):
        self.put("cases/coverage.csv", "source,where,what\ntest,Table 1,Pressures\ntest,Table 2,<Forces>\n")
        self.case("a", "max_pressure,10,kPa,printed,Table 1 (b)\nmax_pressure,10,kPa,printed,Table 21")
        self.case("b")
        listed = self.kiso("list", "cases", "--coverage", status=1).stdout
        self.assertRegex(
            listed, r"Table 1 +2 computed +0 recorded +Pressures: a, b\n +Table 2 .*NO CASE\n +Table 21 "
        )
        self.assertNotIn("NO CASE", self.kiso("list", "cases", "--coverage", "--filter", "a").stdout)
        self.validate()
        self.assertRegex(self.text("out/index.html"), "&lt;Forces&gt;.*no case")


class Baseline(ProgramTest):
    ROWS = "max_pressure,10,kPa,measured,T\nmin_pressure,10,kPa,measured,T"

    def setUp(self):
        super().setUp()
        self.case("a", self.ROWS)
        self.case("b")
        self.assertIn("added a max_pressure", self.gate("--update-baseline").stdout)

    def gate(self, *arguments, status=0):
        return self.validate("--baseline", "base.json", *arguments, status=status)

    def test_drift_inside_the_tolerance_shuts_the_gate_until_accepted(self):
        self.case("a", self.ROWS, FOOTING.replace("80", "80.8"))
        output = self.gate(status=1).stdout
        self.assertIn("max_pressure (T): moved from 10 to 10.1 kPa (+1 %)", output)
        self.assertIn("--update-baseline", output)
        self.assertIn("changed a", self.gate("--update-baseline", "--filter", "a").stdout)
        self.assertNotIn("lacks", self.gate().stdout)

    def test_a_result_that_no_check_reads_is_pinned_too(self):
        self.case("a", self.ROWS, FOOTING.replace("[4, 2]", "[4, 4]").replace("80", "160"))
        self.assertIn("drift a contact_area (model.toml): moved from 8 to 16", self.gate(status=1).stdout)
        for name in ("junit.xml", "index.html", "results.json", "summary.md"):
            self.assertIn("moved from 8 to 16", self.text(f"out/{name}"))
        self.assertIn("changed a contact_area", self.gate("--update-baseline").stdout)
        self.assertIn(": 0 changes", self.gate("--update-baseline").stdout)

    def test_limit_states_are_pinned(self):
        def on_clay(strength):
            model = (
                'analysis = "raft"\nloads = [{ pressure = 100 }]\n'
                "raft = { x = [0, 10], y = [0, 10], spacing = 2.5, rigid = true }\n"
                '[[ground.layers]]\nsoil = "clay"\nthickness = 30\nmodulus = "50 MPa"\npoisson = 0.4\n'
                f"unit_weight = 17\nqu = {strength}\n"
            )
            self.case("raft", "total_load,10000,kN,exact,Statics", model)

        on_clay(200)
        self.gate("--update-baseline")
        on_clay(190)
        self.assertIn("limit_states.bearing.utilisation", self.gate(status=1).stdout)
        on_clay(20)
        self.assertIn("limit_states.bearing.pass", self.gate(status=1).stdout)

    def test_strict_refuses_a_case_that_is_not_pinned(self):
        self.gate("--strict")
        self.case("new")
        self.gate()
        self.assertIn("--update-baseline", self.gate("--strict", status=1).stdout)
        self.assertIn("<failure", self.text("out/junit.xml"))
        for shard in (1, 2):
            flags = ("--strict", "--baseline", "base.json", "--no-plots", "--shard", f"{shard}/2")
            self.kiso("validate", "cases", *flags, "--out", shard, status=2 - shard)
        self.kiso("merge", 2, 1, "--no-plots", status=1)
        self.gate("--strict", "--update-baseline")
        self.validate("--strict", status=2)

    def test_strict_refuses_a_case_that_is_not_run(self):
        self.case("noted", "max_pressure,10.0,kPa,printed,T,No plan is given.", columns=",recorded")
        self.assertIn("only recorded", self.gate("--strict", "--filter", "noted", status=2).stderr)
        (self.folder / "cases/noted/case.toml").rename(self.folder / "cases/noted/cases.toml")
        self.assertIn("has no case.toml", self.gate().stderr)
        self.gate("--strict", status=2)

    def test_a_baseline_of_checks_alone_still_opens(self):
        self.put("base.json", json.dumps({"format": 1, "values": json.loads(self.text("base.json"))["values"]}))
        self.assertIn("The baseline lacks", self.gate().stdout)
        self.assertNotIn("lacks", self.gate("--update-baseline").stdout)

    def test_updating_forgets_a_removed_case_but_not_one_left_out(self):
        self.gate("--update-baseline", "--filter", "b")
        self.assertEqual([row["case"] for row in json.loads(self.text("base.json"))["models"]], ["a", "b"])
        shutil.rmtree(self.folder / "cases/a")
        self.gate("--update-baseline")
        self.assertNotIn('"a"', self.text("base.json"))

    def test_a_vanished_check_or_case_shuts_the_gate(self):
        self.case("a", self.ROWS.splitlines()[0])
        self.assertIn("vanished a min_pressure", self.gate(status=1).stdout)
        shutil.rmtree(self.folder / "cases/a")
        self.assertIn("vanished a max_pressure", self.gate(status=1).stdout)
        self.gate("--filter", "b")

    def test_updating_never_accepts_a_failure(self):
        before = self.text("base.json")
        self.case("b", model=FOOTING.replace("80", "99"))
        self.gate("--update-baseline", status=1)
        self.assertEqual(self.text("base.json"), before)

    def test_a_newer_or_damaged_baseline_is_refused_and_kept(self):
        for content, words in (('{"format": 2}', "newer kiso"), ('{"format": 1, "val', "base.json")):
            self.put("base.json", content)
            self.assertIn(words, self.gate("--update-baseline", status=2).stderr)
            self.assertEqual(self.text("base.json"), content)


if __name__ == "__main__":
    unittest.main()
