"""The optimiser, through the program."""
import json
import unittest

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

    def test_limits_that_nothing_meets_name_the_one_that_blocks(self):
        message = self.solve('optimise.length = [6, 30]\nlimits.settlement = "1 mm"\n', status=3).stderr
        self.assertRegex(message, r"settlement blocks: the best that can be reached is [\d.]+ mm")

    def test_an_empty_range_or_one_below_the_log_is_refused(self):
        self.assertIn("empty", self.solve("optimise.length = [30, 6]\n", status=2).stderr)
        self.assertIn("pile", self.solve("optimise.length = [6, 90]\n", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
