"""The rule that draws faults, and the comparison of results. The faults themselves are run on demand."""
import itertools
import json
import sys
import unittest

from support import ROOT, ProgramTest

sys.path.insert(0, str(ROOT / "tools/faulting"))
import gate  # noqa: E402
import sites  # noqa: E402


class Faults(ProgramTest):
    def test_a_seed_fixes_faults_of_every_kind_in_every_folder(self):
        first, again, other = (list(itertools.islice(sites.draw(ROOT / "solver", seed), 55)) for seed in (1, 1, 2))
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)
        folders = {path.name for path in (ROOT / "solver").iterdir() if path.is_dir()} - {"include", "tests"}
        self.assertEqual({fault.path.parts[0] for fault in first}, folders)
        self.assertEqual(len({fault.kind for fault in first}), 5)

    def test_every_folder_gets_every_kind_whatever_their_number(self):
        for count in range(1, 12):
            self.put(f"folder{count}/a.cpp", "f = p.force - 2 * g(v[1]);\n" * 9)
            drawn = itertools.islice(sites.draw(self.folder, 1), 5 * count)
            self.assertEqual(len({(fault.path, fault.kind) for fault in drawn}), 5 * count)

    def test_only_code_that_computes_is_spoilt(self):
        code = 'require(a + 2 > 0, "x; y");\nf = p.force - 2 * g(v[1]);  // 3 + 4\n'
        self.put("pile/a.cpp", code)
        self.assertEqual(
            {fault.planted(code).splitlines()[1].split(";")[0] for fault in sites.draw(self.folder, 1)},
            {
                "f = p.force + 2 * g(v[1])",
                "f = p.force - 3 * g(v[1])",
                "f = p.force",
                "f = p.force - 2 * g(v[0])",
                "f = p.force * 9.80665 - 2 * g(v[1])",
            },
        )

    def test_a_result_changes_by_more_than_rounding(self):
        sound = {"a": [1.0, 0.0], "names": ["x"]}
        self.assertEqual(gate.first_difference(sound, sound | {"a": [1.0, 1e-8]}), "")
        for changed in ({"a": [1.00001, 0.0]}, {"a": [1.0]}, {"b": [1.0]}):
            self.assertEqual([gate.first_difference(sound, sound | changed)], list(changed))

    def test_a_declared_diagnostic_is_no_result(self):
        declared = json.loads(self.kiso("describe", "--json").stdout)["analyses"]["optimise"]["results"]
        self.assertEqual(gate.without_diagnostics({"steps": [5], "cost": [9]}, declared), {"cost": [9]})


if __name__ == "__main__":
    unittest.main()
