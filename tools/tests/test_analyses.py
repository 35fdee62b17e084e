"""Every analysis has its page, and every result that it declares has an entry, an example and a case."""
import functools
import json
import subprocess
import tomllib
import unittest
from fnmatch import fnmatchcase

from support import KISO, ROOT, ProgramTest


def printed(*arguments):
    return subprocess.run([KISO, *arguments], capture_output=True, encoding="utf-8", check=True).stdout


@functools.cache
def example(name):
    return json.loads(printed("solve", ROOT / "examples" / name, "--json"))


def analysis_of(path):
    model = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    return model["analysis"] if "analysis" in model else analysis_of(path.parent / model["extends"])


DECLARED = json.loads(printed("describe", "--json"))["analyses"]


def lacking(given, wanted=lambda spec: True):
    """`given` has pairs of an analysis and a result. A shared result counts wherever it is given."""
    entries = {
        (spec["page"], pattern): spec
        for analysis in DECLARED.values()
        for pattern, spec in analysis["results"].items()
    }
    for analysis, name in given:
        for pattern, spec in DECLARED[analysis]["results"].items():
            if fnmatchcase(name, pattern):
                entries.pop((spec["page"], pattern), None)
    return sorted(entry for entry, spec in entries.items() if wanted(spec))


class Analyses(ProgramTest):
    def test_each_page_ends_with_the_declared_results(self):
        for name in DECLARED:
            page = (ROOT / f"docs/analyses/{name}.md").read_text(encoding="utf-8")
            self.assertEqual(
                page.partition("\n## Results\n\n")[2], printed("describe", name), f"run: kiso describe {name}"
            )
            self.assertIn(f"analyses/{name}.md", (ROOT / "docs/models.md").read_text(encoding="utf-8"))

    def test_an_example_gives_each_result(self):
        given = set()
        for path in sorted(ROOT.glob("examples/*.toml")):
            results = example(path.name)
            names = [
                *results["values"],
                *(f"{table}.{key}" for table, own in results["tables"].items() for key in own),
            ]
            given |= {(results["analysis"], name) for name in names}
        self.assertEqual({analysis for analysis, _ in given}, set(DECLARED))
        self.assertEqual(lacking(given), [])

    def test_the_guides_caps_run_under_stages_and_optimise(self):
        staged, chosen = example("pile-caps-stages.toml"), example("pile-caps-optimise.toml")
        self.assertEqual(staged["method"], "fem")
        self.assertAlmostEqual(staged["tables"]["stages"]["pile_load"][-1] / staged["values"]["total_load"], 1)
        self.assertLess(chosen["values"]["total_length"], 36 * 14.5)
        self.assertLessEqual({state["verdict"] for state in chosen["limit_states"]}, {"pass", "not_applicable"})

    def test_a_case_holds_each_result_that_is_a_number_and_no_diagnostic(self):
        cases, given = ROOT / "reference_cases", set()
        for model in json.loads((cases / "baseline.json").read_text(encoding="utf-8"))["models"]:
            analysis = analysis_of(cases / model["case"] / model["model"])
            given |= {(analysis, result[0]) for result in model["results"]}
        self.assertEqual({analysis for analysis, _ in given}, set(DECLARED))
        self.assertEqual(lacking(given, lambda spec: spec["unit"] and not spec["diagnostic"]), [])

    def test_an_unknown_analysis_is_refused_with_the_nearest(self):
        self.assertIn('"raft"', self.kiso("describe", "raf", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
