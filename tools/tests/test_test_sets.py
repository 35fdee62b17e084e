"""Tables of tests that are judged on a yes or a no, data that do not ship, and deviations that follow."""

import hashlib

from support import FOOTING, ProgramTest

# The pressure is an eighth of the load, and above 10 kPa nothing happened.
TABLE = "load (kN),happened\n40,yes\n60,1\n100,yes\n70,no\n120,0\n160,no\n200,no\n"
TESTS = """[tests]
table = "tests.csv"
quantity = "max_pressure"
unit = "kPa"
expected = "happened"
yes_below = 10
misses = "{}"
false_alarms = "30 %"
columns = {{ "load.vertical" = "2 * {{load in kN}} / 2" }}
"""


class YesOrNo(ProgramTest):
    def make(self, misses="40 %", table=TABLE, recorded=None):
        data = f"""[data]
origin = "made up"
recorded = {{ tests = 7, misses = [{recorded}, 3], false_alarms = [1, 4] }}
sha256 = {{ "tests.csv" = "{hashlib.sha256(TABLE.encode()).hexdigest()}" }}
"""
        self.put("cases/a/case.toml", (data if recorded else "") + TESTS.format(misses))
        self.put("cases/a/model.toml", FOOTING)
        self.put("data/tests.csv" if recorded else "cases/a/tests.csv", table)

    def test_misses_and_false_alarms_are_counted_and_gate_the_run(self):
        self.make()
        self.assertIn("misses 1 of 3, false alarms 1 of 4", self.validate().stdout)
        self.assertEqual(self.verdicts().count("deviation"), 2)
        self.make("30 %")
        self.assertIn("misses (all tests): computed 33.3", self.validate(status=1).stdout)

    def test_a_table_with_one_answer_proves_nothing(self):
        self.make(table="load,happened\n100,no\n")
        self.assertIn("both answers", self.validate(status=1).stdout)

    def test_a_unit_must_be_named_and_rows_that_are_left_out_are_counted(self):
        self.make(table=TABLE + ",yes\n")
        self.assertIn("for an empty cell: 1", self.validate().stdout)
        self.put("cases/a/case.toml", self.text("cases/a/case.toml").replace(" in kN", ""))
        self.assertIn("{load in kN}", self.validate(status=2).stdout)

    def test_it_is_drawn_and_survives_a_merge(self):
        self.make()
        self.kiso("validate", "cases", "--out", "out")
        self.assertEqual(len(self.json("out/results.json")["cases"][0]["plots"][0]["curves"]), 3)
        self.kiso("merge", "out", "--out", "merged")
        self.assertIn("misses 1 of 3", self.text("merged/index.html"))

    def test_without_its_data_a_case_shows_its_record_and_passes_nothing(self):
        self.make(recorded=2)
        self.validate()
        self.assertEqual(self.verdicts(), ["recorded"])
        self.assertRegex(self.text("out/index.html"), "<i>recorded</i><br>misses 2 of 3")
        self.assertIn("tests.csv", self.validate("--data", "cases", status=2).stderr)

    def test_the_same_data_must_give_the_record_and_other_data_say_so(self):
        self.make(recorded=1)
        self.assertNotIn("differ", self.validate("--data", "data").stdout)
        self.make(recorded=2)
        self.assertIn("no longer give the recorded", self.validate("--data", "data", status=1).stdout)
        self.make(recorded=2, table=TABLE + "30,yes\n")
        self.assertIn("The data differ", self.validate("--data", "data").stdout)

    def test_a_range_is_judged_by_what_lies_outside(self):
        self.put("cases/a/model.toml", FOOTING.replace("x = 2", "x = 2.2"))  # from 7 to 13 kPa
        self.put("cases/a/tests.csv", "load,expected\n80,6\n80,10\n80,12\n80,14\n80,15\n")
        case = """[tests]
table = "tests.csv"
between = ["min_pressure", "max_pressure"]
unit = "kPa"
unsafe = "low"
columns = { "load.vertical" = "load" }
"""
        self.put("cases/a/case.toml", case + "outside = 60")
        self.assertIn("misses 2 of 5, false alarms 1 of 5", self.validate().stdout)
        self.put("cases/a/case.toml", case + "outside = 59")
        self.validate(status=1)

    def test_every_shipped_set_is_in_the_first_table(self):
        self.kiso("validate", "--filter", "measured", "--out", "out", "--no-plots")
        first = self.text("out/index.html").split("</table>")[0]
        self.assertEqual(first.count("<i>recorded</i>"), len(self.json("out/results.json")["cases"]))
        self.assertNotIn("no evidence", first)


class Questions(ProgramTest):
    def follow(self, name):
        row, notes = "max_pressure,20,kPa,printed,Table 1,", '[notes]\nroot = "Not known."\n'
        self.case("a", row + "root", extra=notes, columns=",deviation")
        self.case("b", f"{row}It is off too.,{name}\n{row}So is this.,", columns=",deviation,follows")

    def test_a_deviation_that_follows_is_a_row_and_no_question(self):
        self.follow("../a#root")
        self.assertIn("3 unexplained", self.validate().stdout)
        self.assertEqual(self.json("out/results.json")["open_questions"], 2)
        self.assertIn("3 rows, and 2 open questions", self.text("out/index.html"))

    def test_it_must_follow_from_an_open_deviation(self):
        for name in ("../a#other", "../c#root", "root"):
            self.follow(name)
            self.assertIn("follows", "".join(vars(self.validate(status=2))[key] for key in ("stdout", "stderr")))
