"""One building, however it is written: under raft, stages and optimise, on one support or several."""

import json
import shutil
import unittest

from models import GROUND, model_of, to_toml
from support import ROOT, ProgramTest

CAPS = {
    "ground": GROUND,
    "rafts": [{"name": name, "x": x, "y": 0, "width": 3, "length": 1.4} for name, x in zip("ABC", (0, 5, 11))],
    "raft_defaults": {"spacing": 0.7, "thickness": 1, "modulus": 2.5e7, "contact": False},
    # Not in the order of their caps.
    "piles": [{"x": x + side, "y": 0} for side in (-0.9, 0.9) for x in (11, 0, 5)],
    "pile_defaults": {"diameter": 0.6, "length": 10, "modulus": 3e7, "installation": "bored"},
}
COLUMNS = [{"x": x, "y": 0, "force": force} for x, force in ((5, 2400), (0, 1000), (11, 1500))]


class Building(ProgramTest):
    def assert_close(self, found, expected, share):
        self.assertEqual(len(found), len(expected))
        for one, other in zip(found, expected):
            self.assertAlmostEqual(one, other, delta=share * max(map(abs, expected)))

    def test_stages_on_caps_end_where_the_raft_analysis_does(self):
        whole = self.solved(CAPS | {"analysis": "raft", "loads": COLUMNS})
        halves = [{"loads": [column | {"factor": 0.5} for column in COLUMNS]}] * 2
        for stages in ({"stages": halves}, {"stages": [{"dig_to": 1}], "loads": COLUMNS}):
            staged = self.solved(CAPS | {"analysis": "stages"} | stages)
            for table, column in (("piles", "force"), ("piles", "settlement"), ("spans", "distortion")):
                self.assert_close(staged["tables"][table][column], whole["tables"][table][column], 1e-3)
            for one, other in zip(staged["limit_states"], whole["limit_states"]):
                # Stages also check the open pit against uplift.
                self.assertIn(
                    one["verdict"], {other["verdict"], other["verdict"].replace("not_applicable", "pass")}
                )
        self.assert_close(whole["tables"]["piles"]["force"], [750, 500, 1200] * 2, 1e-6)

    def test_a_stage_names_the_cap_that_plunges(self):
        stages = [{"pressure": 10}, {"loads": [COLUMNS[0] | {"force": 9e4}]}]
        model = CAPS | {"analysis": "stages", "stages": stages}
        said = self.kiso("solve", self.put("m.toml", to_toml(model)), status=3).stderr
        self.assertIn("stage 2: B: the piles plunge", said)

    def test_optimised_caps_are_the_cheapest_that_meet_the_limits(self):
        limits, lengths = {"settlement": 0.006, "distortion": 3e-4}, (6, 9, 12)
        grouped = [pile | {"group": str(i % 3)} for i, pile in enumerate(CAPS["piles"])]
        caps = CAPS | {"piles": grouped, "loads": COLUMNS}
        search = {"analysis": "optimise", "limits": limits, "optimise": {"length": [6, 12], "step": 3}}
        chosen = self.solved(caps | search, "--out", "out")
        feasible = []
        for choice in ((a, b, c) for a in lengths for b in lengths for c in lengths):
            piles = [pile | {"length": length} for pile, length in zip(CAPS["piles"], choice * 2)]
            found = self.outcome(caps | {"analysis": "raft", "piles": piles})
            if found and all(found["max_" + name] <= limit for name, limit in limits.items()):
                feasible.append(choice * 2)
        self.assertTrue(1 < len(feasible) < 20, feasible)
        self.assertIn(tuple(chosen["tables"]["layout"]["length"]), feasible)
        self.assertEqual(chosen["values"]["total_length"], min(map(sum, feasible)))
        again = json.loads(self.kiso("solve", "out/design.toml", "--json").stdout)
        self.assertEqual(again["tables"]["piles"], chosen["tables"]["piles"])

    def test_lateral_takes_a_list_of_one_raft_and_says_so_of_several(self):
        one = model_of("lateral")
        listed = {key: value for key, value in one.items() if key != "raft"} | {"rafts": [one["raft"]]}
        self.assertEqual(self.solved(listed)["values"], self.solved(one)["values"])
        several = CAPS | {"analysis": "lateral", "loads": COLUMNS, "lateral": {"force": 100}}
        self.assertIn("takes one raft", self.kiso("solve", self.put("m.toml", to_toml(several)), status=2).stderr)

    def test_a_method_that_is_the_same_is_an_alias(self):
        described = json.loads(self.kiso("describe", "--json").stdout)["analyses"]
        self.assertEqual(described["raft"]["aliases"], {})
        for name in ("contact", "driving", "downdrag", "grid_wall", "stiffness"):
            self.assertEqual(described[name]["aliases"], {"as_published": "simplified"})
            alias, meant = (self.solved(model_of(name, method=one)) for one in ("as_published", "simplified"))
            self.assertEqual(alias | {"method": "simplified"}, meant)

    def outcome(self, model):
        """The single values, or None without a solution."""
        try:
            return self.solved(model)["values"]
        except AssertionError as error:
            self.assertIn("plunge", str(error))


class Output(ProgramTest):
    def names(self):
        return {path.name for path in (self.folder / "out").iterdir() if path.suffix != ".superseded"}

    def test_a_solve_that_fails_leaves_no_earlier_table_and_spares_other_files(self):
        self.put("out/notes.csv", "mine")
        self.solved(model_of("optimise"), "--out", "out")
        self.assertLessEqual({"design.toml", "piles.csv", "springs.csv", "results.json"}, self.names())
        self.put("model.toml", to_toml(model_of("optimise", limits={"settlement": 1e-3})))
        self.kiso("solve", "model.toml", "--out", "out", status=3)
        self.assertEqual(self.names(), {"notes.csv", "nearest.toml"})

    def test_a_chosen_design_may_be_solved_into_its_own_folder(self):
        self.solved(model_of("optimise"), "--out", "out")
        self.kiso("solve", "out/design.toml", "--out", "out")
        self.assertIn("design.toml", self.names())
        self.assertNotIn("layout.csv", self.names())

    def test_a_typo_spares_the_models_own_files_and_no_run_touches_a_users(self):
        self.solved(model_of("optimise"), "--out", "out")
        for name in ("calc.pdf", "calc.pdf.superseded", "report.pdf"):
            self.put(f"out/{name}", "mine")
        self.put("mine.toml", 'extends = "out/design.toml"\ntitel = "mine"\n')
        self.kiso("check", "mine.toml", "--out", "out", status=2)
        self.assertEqual(self.names(), {"design.toml", "calc.pdf", "report.pdf"})
        self.solved(model_of("raft"), "--out", "out")
        self.assertEqual(self.text("out/calc.pdf.superseded"), "mine")
        self.assertFalse((self.folder / "out/piles.csv.superseded").exists())

    def test_a_solve_that_fails_withdraws_a_dossier_too(self):
        shutil.copytree(ROOT / "tools/tests/released/6780ccc/dossiers/contact", self.folder / "out")
        self.kiso("solve", "absent.toml", "--out", "out", status=2)
        self.assertFalse(self.names() & {"report.pdf", "index.html", "results.json", "manifest.json"})

    def test_a_validation_that_cannot_run_leaves_no_earlier_report(self):
        self.case("one")
        self.validate()
        self.validate("--filter", "absent", status=2)
        self.assertEqual(self.names(), set())

    def test_solve_tells_remarks_from_warnings(self):
        found = self.solved(model_of("driving", hammer={"weight": 30, "drop": 30}))
        self.assertEqual([("drop hammer" in text) for text in found["remarks"]], [True])
        self.assertLess(set(found["remarks"]), set(found["warnings"]))


if __name__ == "__main__":
    unittest.main()
