"""The optimiser, through the program."""
import json
import re
import unittest

from models import model_of
from support import ROOT, ProgramTest

BASE = f'extends = "{ROOT}/examples/piled-raft.toml"\nanalysis = "optimise"\nmethod = "simplified"\n'


class Optimise(ProgramTest):
    def solve(self, lines, *arguments, status=0):
        return self.kiso("solve", self.put("model.toml", BASE + lines), "--json", *arguments, status=status)

    def test_the_written_design_gives_the_same_results(self):
        for lines in ("optimise.length = [6, 30]\n", "optimise.count = [0, 2]\npile_defaults.diameter = 0.6\n"):
            chosen = json.loads(self.solve(lines, "--out", "out").stdout)
            again = json.loads(self.kiso("solve", "out/design.toml", "--json").stdout)
            self.assertEqual(again["analysis"], "raft")
            self.assertAlmostEqual(again["values"]["max_settlement"], chosen["values"]["max_settlement"], 9)
            self.assertLessEqual(max(chosen["tables"]["limits"]["utilisation"]), 1)

    def test_by_default_the_finite_elements_meet_every_limit_in_every_load_case(self):
        cases = [{"name": "wind", "moment": [3000, 0], "limits": {"settlement": 0.1}}]
        model = model_of("optimise", ground__stiffness="strain_dependent", cases=cases)
        shortest = [self.solved(model | {"method": name})["tables"]["cases"] for name in ("layered", "fem")]
        allowed = sum(own["max_settlement"][1] for own in shortest) / 2
        model["cases"][0]["limits"]["settlement"] = allowed
        unconfirmed = {"method": "layered", "optimise": {"length": [4, 14], "confirm": False}}
        hopeful = self.solved(model | unconfirmed, "--out", "out")
        by_fem = json.loads(self.kiso("solve", "out/design.toml", "--json", "--method", "fem").stdout)
        self.assertGreater(by_fem["tables"]["cases"]["max_settlement"][1], allowed)
        confirmed = self.solved(model, "--out", "out")
        self.assertGreater(confirmed["values"]["total_length"], hopeful["values"]["total_length"])
        again = json.loads(self.kiso("solve", "out/design.toml", "--json", "--method", "fem").stdout)
        self.assertLessEqual(max(again["tables"]["cases"]["max_settlement"]), allowed)

    def test_a_search_of_many_piles_ends_near_its_cheapest_near_miss(self):
        pile = {"diameter": 0.8, "length": 30, "modulus": 4e7, "installation": "bored"}
        heading, *rows = (ROOT / "reference_cases/nakanishi/ground/low.csv").read_text().splitlines()
        # Clay that is strong and stiff, so that no limit state governs.
        stiff = [
            re.sub(r"(clay,[^,]*),[^,]*(.*)", r"\1,200\2,1e-7", row) if "clay" in row else row + "," for row in rows
        ]
        self.put("layers.csv", "\n".join([heading + ",mv", *stiff]))
        model = {
            "analysis": "optimise",
            "ground": {"layers": "layers.csv", "stiffness": "linear"},
            "raft": {"x": [0, 60], "y": [0, 60], "spacing": 2, "thickness": 1.5, "modulus": 2.5e7},
            "loads": [{"pressure": 200}, {"x": 18, "y": 24, "force": 5000}],
            "piles": [pile | {"x": 3 * i + 1.5, "y": 6 * j + 3} for i in range(20) for j in range(10)],
            "limits": {"settlement": 0.026},
            "optimise": {"length": [5, 30]},
        }
        results = self.solved(model)
        history = results["tables"]["history"]
        near = [length for length, used in zip(history["total_length"], history["utilisation"]) if used < 1.03]
        self.assertLessEqual(results["values"]["utilisation"], 1)
        self.assertLess(results["values"]["total_length"], 1.1 * min(near))
        self.assertLess(len(history["step"]), 40)  # it does not creep along the limit

    def test_limits_that_nothing_meets_name_the_one_that_blocks(self):
        message = self.solve('optimise.length = [6, 30]\nlimits.settlement = "1 mm"\n', status=3).stderr
        self.assertRegex(message, r"settlement blocks: [\d.]+ mm against 1 mm, .* That is \d+ % too much")

    def test_an_empty_range_or_one_below_the_log_is_refused(self):
        self.assertIn("empty", self.solve("optimise.length = [30, 6]\n", status=2).stderr)
        self.assertIn("pile", self.solve("optimise.length = [6, 90]\n", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
