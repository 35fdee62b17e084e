"""A point is open only if it could change the verdict, and can be accepted. Revisions are recorded."""
import json
import re
import unittest

from designs import JAPAN, clay, raft, sand
from models import to_toml
from support import ProgramTest

DENSE = sand(30, 40, fines=5, alluvial=False)


def on_fill(pressure, thickness):
    """So much fill lies below a pad."""
    fill = sand(1 + thickness, 30, fines=5, alluvial=False, note="fill")
    model = raft([fill, DENSE], pressure, size=3, water=8, code=JAPAN)
    model["ground"]["base"] = "half_space"
    return model


def effects(found):
    return {reason["id"]: reason["effect"] for reason in found["reasons"]}


def accepting(model, point):
    return model | {"accepted": [{"point": point, "why": "It was <b>compacted</b>.", "by": "The designer"}]}


class OpenPoints(ProgramTest):
    def test_a_doubt_that_does_no_harm_either_way_is_a_note(self):
        found = self.verdict(on_fill(12, 0.1))
        self.assertEqual((found["approval"], effects(found)["fill:1"]), ("approved", "note"))

    def test_a_doubt_that_would_fail_the_other_way_is_open_and_says_how(self):
        found = self.verdict(on_fill(200, 2))
        self.assertEqual((found["approval"], effects(found)["fill:1"]), ("conditional", "open"))
        self.assertRegex(found["summary"], "Taken as very soft clay, bearing fails")

    def test_another_class_does_not_hide_the_harm_of_a_lower_strength(self):
        notes = "qu in doubt (tests from 30 to 300) | soil in doubt"
        model = raft([clay(30, 250, mv=1e-5, n_value=35, estimate=notes)], 150, size=2, water=20, code=JAPAN)
        self.assertIn("with qu = 30, bearing fails", self.verdict(model)["summary"])

    def test_the_other_reading_must_hold_within_the_ranges_too(self):
        layer = clay(30, 250, mv=1e-5, estimate="qu in doubt (tests from 150 to 300)")
        model = raft([layer], 130, size=2, water=20, code=JAPAN)
        self.assertEqual(self.verdict(model)["approval"], "approved")
        model["inputs"] = [{"key": "loads.pressure", "range": [1, 1.5], "scale": True}]
        self.assertIn("within the ranges, bearing fails", self.verdict(model)["summary"])

    def test_peat_that_is_classed_as_sand_stays_open(self):
        model = raft([sand(4, 30, name="peat", alluvial=False), DENSE], 100, size=2, water=20, code=JAPAN)
        self.assertEqual(effects(self.verdict(model))["organic:1"], "open")

    def test_untested_clay_in_another_hole_is_another_point(self):
        model = raft([], 100, size=2, water=20, code=JAPAN, limits={"settlement": 0.005})
        del model["ground"]["layers"]
        layers = [sand(3, 30, alluvial=False), clay(3, 60), DENSE]
        holes = [{"name": name, "x": x, "y": 0, "layers": layers} for name, x in (("B1", -1), ("B2", 3))]
        self.assertIn("consolidation:untested_clay:B1", effects(self.verdict(model | {"boreholes": holes[:1]})))
        self.assertIn("consolidation:untested_clay:B1+B2", effects(self.verdict(model | {"boreholes": holes})))

    def test_a_small_light_foundation_is_approved_with_a_note(self):
        model = raft([DENSE], 30, size=2, water=8, code=JAPAN)
        found = self.verdict(model)
        self.assertEqual((found["approval"], effects(found)["range:size"]), ("approved", "note"))

    def test_an_acceptance_closes_its_own_point_alone(self):
        model = on_fill(200, 2)
        found = self.verdict(accepting(model, "fill:1"), "--strict")
        self.assertEqual((found["approval"], effects(found)["fill:1"]), ("approved", "accepted"))
        for other in ("fill", "fill:2", "*"):
            self.assertEqual(self.verdict(accepting(model, other))["approval"], "conditional")

    def test_what_rejects_cannot_be_accepted(self):
        found = self.verdict(accepting(on_fill(9000, 2), "bearing"), status=1)
        self.assertEqual(effects(found)["bearing"], "rejects")

    def test_an_acceptance_needs_its_reason_and_its_name(self):
        for key in ("why", "by"):
            model = accepting(on_fill(200, 2), "fill:1")
            model["accepted"][0][key] = " "
            self.assertIn(key, self.kiso("check", self.put("m.toml", to_toml(model)), "--json", status=2).stderr)


class Revisions(ProgramTest):
    def dossier(self, name, model, *arguments):
        self.kiso("check", self.put(name + ".toml", to_toml(model)), "--out", name, *arguments)

    def changes(self, old, new):
        found = json.loads(self.kiso("compare", old, new, "--json").stdout)["changes"]
        return {(one["kind"], one["name"]): (one["was"], one["is"]) for one in found}

    def test_a_revision_says_what_changed_and_the_next_keeps_that(self):
        self.dossier("a", on_fill(200, 2) | {"project": {"revision": "A"}})
        revised = accepting(on_fill(250, 2), "fill:1") | {"project": {"revision": "B"}}
        revised["inputs"] = [{"key": "loads.pressure", "range": [1, 1.1], "scale": True}]
        self.dossier("b", revised, "--previous", "a")
        changes = self.changes("a", "b")
        self.assertEqual(changes["verdict", "approval"], ("conditional", "approved"))
        self.assertEqual(changes["point", "fill:1"], ("open", "accepted"))
        self.assertEqual(changes["input", "loads.pressure"], (200, 250))
        self.assertEqual(changes["input", "inputs.range"], (None, "× [1.0,1.1]"))
        was, now = changes["utilisation", "bearing"]
        self.assertAlmostEqual(now / was, 1.25, 3)
        self.assertEqual(self.changes("b", "b"), {})
        self.assertIn("200 kPa → 250 kPa", self.kiso("compare", "a", "b").stdout)

        page = self.text("b/index.html")
        self.assertIn("It was &lt;b&gt;compacted", page.partition("<nav>")[0])
        self.assertIn("Record of revisions", page)
        self.assertNotIn("<script", page)
        self.assertEqual(re.findall('href="#(support-.*?)"', page)[0], re.findall('id="(support-.*?)"', page)[0])
        self.kiso("verify", "b")

        self.dossier("b", revised | {"project": {"revision": "C"}}, "--previous", "b")
        self.assertEqual([one["revision"] for one in self.json("b/results.json")["revisions"]], ["A", "B"])
        self.put("a/results.json", self.text("a/results.json").replace("conditional", "approved"))
        self.assertIn("not intact", self.kiso("compare", "a", "b", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
