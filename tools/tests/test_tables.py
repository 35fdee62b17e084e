"""Tables as engineers keep them: in workbooks, and under their own headings."""
import functools
import random
import resource
import subprocess
import tomllib
import unittest
import zipfile

import openpyxl
from models import model_of, to_toml
from samples import LAYER_ROWS, SPELLINGS, workbook
from support import KISO, ProgramTest

MODEL = """analysis = "settlement"
points = [[1, 1]]
loads = [{x = [0, 2], y = [0, 2], pressure = 50}]
[ground]
water_depth = 0
layers = "%s"
"""


class Tables(ProgramTest):
    def show(self, name, status=0):
        return self.kiso("show", self.put("model.toml", MODEL % name), status=status)

    def layers(self, name):
        return tomllib.loads(self.show(name).stdout)["ground"]["layers"]

    def from_text(self, text):
        return self.layers(self.put("t.csv", text).name)

    def from_book(self, sheet="", **sheets):
        return self.layers(workbook(self.folder / "t.xlsx", **sheets).name + sheet)

    def rewrite(self, part, change):
        with zipfile.ZipFile(self.folder / "t.xlsx") as old:
            parts = {name: old.read(name) for name in old.namelist()}
        with zipfile.ZipFile(self.folder / "t.xlsx", "w", zipfile.ZIP_DEFLATED) as new:
            for name, content in parts.items():
                new.writestr(name, change(content) if part in name else content)

    def test_a_workbook_and_a_text_file_agree_on_random_tables(self):
        chance = random.Random(3)
        for _ in range(12):
            rows = [
                [round(chance.uniform(0.5, 9), chance.randint(1, 2)), chance.randint(5, 900), 0.3, "sand"]
                for _ in range(chance.randint(1, 9))
            ]
            margin = [None] * chance.randrange(3)
            cells = [margin + [chance.choice((cell, str(cell))) for cell in row] for row in [LAYER_ROWS[0], *rows]]
            text = "".join(",".join(map(str, row)) + "\n" for row in [LAYER_ROWS[0], *rows])
            self.assertEqual(self.from_book(s=[["Site A"], [], *cells], merged=["A1:D1"]), self.from_text(text))

    def test_a_sheet_is_chosen_by_name_and_never_guessed_among_two(self):
        sheets = {"notes": [["Surveyed in May"]], "BH1": LAYER_ROWS}
        self.assertEqual(len(self.from_book(**sheets)), 2)
        self.assertEqual(len(self.from_book("#地盤 2", **sheets, **{"地盤 2": LAYER_ROWS[:2]})), 1)
        for name in ("t.xlsx", "t.xlsx#BH3"):
            self.assertRegex(self.show(name, 2).stderr, "BH1.*地盤 2")

    def test_a_formula_gives_its_stored_value_and_is_refused_without_one(self):
        self.assertEqual(self.from_book(s=[LAYER_ROWS[0], [("=2*3", 6), 20, 0.3]])[0]["thickness"], 6)
        book = openpyxl.Workbook()  # which computes nothing
        for row in (LAYER_ROWS[0], ["=2*3", 20, 0.3]):
            book.active.append(row)
        book.save(self.folder / "t.xlsx")
        self.assertIn("no stored value", self.show("t.xlsx", 2).stderr)

    def test_a_workbook_that_unpacks_beyond_the_limit_is_refused(self):
        workbook(self.folder / "t.xlsx", s=LAYER_ROWS)
        self.rewrite("sheet1", lambda xml: xml + b" " * (65 << 20))
        self.assertIn("64 MB", self.show("t.xlsx", 2).stderr)

    def test_ordinary_spellings(self):
        layers = self.from_text(SPELLINGS)
        self.assertEqual([round(layer["bottom"], 3) for layer in layers], [3.048, 6.096, 15.24])
        self.assertEqual([layer["n_value"] for layer in layers], [4, 0, 50])
        self.assertAlmostEqual(layers[1]["unit_weight"], 15.709, 3)
        self.assertAlmostEqual(layers[1]["undrained_strength"], 23.94, 2)

    def test_a_row_of_totals_is_left_out_only_if_it_adds_up(self):
        rows = "name,h,E (MPa),poisson\na,2,20,0.3\nb,3,30,0.3\n"
        self.assertEqual(len(self.from_text(rows + "合計,5,,\n")), 2)
        self.assertEqual(len(self.from_text(rows + "Total,9,70,0.3\n")), 3)

    def test_a_heading_of_another_meaning_is_not_taken_for_a_known_one(self):
        layer = self.from_text("h,modulus,poisson,γ',e,n (%)\n5,9000,0.3,8,0.9,40\n")[0]
        self.assertEqual(
            layer, dict(thickness=5, modulus=9000, poisson=0.3, effective_unit_weight=8, void_ratio=0.9)
        )
        self.put("piles.csv", "Number,x,y\n1,1,1\n2,5,1\n3,1,5\n4,5,5\n")
        ground = {
            "layers": [
                {"thickness": 30, "modulus": 2e4, "poisson": 0.3, "soil": "clay", "qu": 100, "unit_weight": 17}
            ]
        }
        model = {"analysis": "raft", "ground": ground, "piles": "piles.csv", "loads": [{"pressure": 20}]}
        model |= {
            "raft": {"x": [0, 6], "y": [0, 6], "spacing": 1, "rigid": True},
            "pile_defaults": {"diameter": 0.5, "length": 9, "modulus": 3e7, "installation": "bored"},
        }
        self.assertEqual(len(self.solved(model)["tables"]["piles"]["x"]), 4)

    def test_a_unit_outside_the_headings_is_questioned(self):
        rows = "h,modulus,poisson\n5,9000,0.3\n"
        for title, questioned in (
            ("Depths in feet", True),
            ("単位：tf/m2", True),
            ("# moduli in MPa", True),
            ("Site in May: a 100 mm hole", False),
            ("Units: m and kPa", False),
        ):
            self.put("t.csv", f"{title}\n{rows}")
            solved = self.kiso("solve", self.put("model.toml", MODEL % "t.csv"))
            self.assertEqual("the table mentions" in solved.stdout + solved.stderr, questioned, title)

    def test_a_cells_format_gives_its_unit(self):
        book = openpyxl.Workbook()
        for row in (["h", "modulus", "poisson"], [5, 20, 0.3]):
            book.active.append(row)
        book.active["B2"].number_format = '0.0" MPa"'
        book.save(self.folder / "t.xlsx")
        self.assertEqual(self.layers("t.xlsx")[0]["modulus"], 20000)

    def test_a_missing_column_names_the_unused_ones(self):
        self.put("t.csv", "h,Stiffness of soil,poisson\n5,9000,0.3\n")
        self.assertRegex(self.show("t.csv", 2).stderr, '(?s)"modulus" is missing.*Stiffness of soil')


class Oversized(ProgramTest):
    def refusal(self, **changes):
        """With so little memory that loading the table whole would fail for that."""
        limit = functools.partial(resource.setrlimit, resource.RLIMIT_AS, (400 << 20, 400 << 20))
        command = [KISO, "solve", self.put("m.toml", to_toml(model_of("raft", **changes)))]
        done = subprocess.run(command, capture_output=True, text=True, preexec_fn=limit)
        self.assertEqual(done.returncode, 2)
        return done.stderr

    def test_a_table_is_refused_by_the_limit_that_it_breaks(self):
        for key, header, words in (
            ("loads", "x,y,force", "at most 20000 loads"),
            ("piles", "x,y,length", "at most 3000 piles"),
            ("ground__layers", "thickness,modulus,poisson", "at most 2000 layers"),
        ):
            self.put("big.csv", header + "\n" + "1,1,1\n" * 2_500_000)
            self.assertIn(words, self.refusal(**{key: "big.csv"}))
        self.put("wide.csv", "x,y,force" + ",a" * 7_000_000 + "\n1,1,1\n")
        self.assertIn("at most 256 columns", self.refusal(loads="wide.csv"))

    def test_a_workbook_is_too_and_the_limit_itself_is_allowed(self):
        book = openpyxl.Workbook()
        for row in [("thickness", "modulus", "poisson", "soil", "n_value"), *[(0.01, 4e4, 0.3, "sand", 20)] * 2001]:
            book.active.append(row)
        book.save(self.folder / "big.xlsx")
        self.assertIn("at most 2000 layers", self.refusal(ground__layers="big.xlsx"))
        book.active.delete_rows(2)
        book.save(self.folder / "big.xlsx")
        self.kiso("show", "m.toml")


if __name__ == "__main__":
    unittest.main()
