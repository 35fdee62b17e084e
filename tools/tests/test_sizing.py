"""Supports that kiso lays out under columns, against exhaustive search and against `check`."""
import itertools
import json
import random
import re
import unittest

import ezdxf
import openpyxl

from designs import JAPAN, clay, sand
from models import to_toml
from support import ProgramTest

PILE = {"modulus": 3e7, "installation": "cast_in_place", "strength": 3e4, "moment_capacity": 900, "diameter": 0.6}


def building(forces, settlement=0.02, **optimise):
    layers = [clay(5, 160, mv=8e-5, modulus=3e4), sand(35, 40, fines=5, alluvial=False)]
    return {
        "analysis": "optimise",
        "code": JAPAN,
        "ground": {"layers": layers, "foundation_depth": 1, "water_depth": 3, "base": "half_space"},
        "loads": [{"name": f"C{i}", "x": 6 * i, "y": 0, "force": force} for i, force in enumerate(forces)],
        "limits": {"settlement": settlement, "distortion": 0.001},
        "optimise": optimise,
    }


def on_pads(forces, settlement=0.02, **optimise):
    return building(forces, settlement, **{"supports": "pads", "width": [1, 4]} | optimise)


def on_piles(forces, **optimise):
    model = building(forces, **{"supports": "piles", "length": [6, 14], "step": 2, "count": [1, 4]} | optimise)
    return model | {"pile_defaults": PILE, "raft_defaults": {"contact": False}}


class Sizing(ProgramTest):
    def holds(self, model, rafts, piles=()):
        """By a raft model that is written here, with nothing of the optimiser's."""
        own = {key: value for key, value in model.items() if key != "optimise"} | {"analysis": "raft"}
        rafts = [
            raft | {"y": 0, "rigid": True, "spacing": min(raft["width"], raft["length"]) / 4} for raft in rafts
        ]
        found = self.solved(own | {"rafts": rafts} | ({"piles": piles} if piles else {}))
        return (
            all(state["verdict"] in ("pass", "not_applicable") for state in found["limit_states"])
            and found["values"]["max_settlement"] <= model["limits"]["settlement"]
            and found["values"]["max_distortion"] <= model["limits"]["distortion"]
        )

    def test_pads_equal_exhaustive_search(self):
        widths = (1.4, 1.9, 2.4, 2.9, 3.4)
        for seed in range(4):
            draw = random.Random(seed)
            forces, types = [draw.uniform(250, 1000) for _ in range(3)], draw.randint(2, 3)
            model = on_pads(
                forces, draw.uniform(0.016, 0.026), width=[1.4, 3.4], step=0.5, types=types, confirm=False
            )
            designs = (own for own in itertools.product(widths, repeat=3) if len(set(own)) <= types)
            best = next(
                own
                for own in sorted(designs, key=lambda own: sum(side**2 for side in own))
                if self.holds(model, [{"x": 6 * i, "width": side, "length": side} for i, side in enumerate(own)])
            )
            with self.subTest(seed=seed):
                self.assertAlmostEqual(self.solved(model)["values"]["cost"], sum(side**2 for side in best))

    def test_the_lengths_under_two_caps_equal_exhaustive_search(self):
        model = on_piles([1700, 2000], count=[2, 2], confirm=False, cost_per_metre=1, cost_per_pad_volume=0)
        caps = [{"x": x, "width": 2.7, "length": 1.2} for x in (0, 6)]

        def piles(lengths):
            return [
                {"x": 6 * i + dx, "y": 0, "length": own} for i, own in enumerate(lengths) for dx in (-0.75, 0.75)
            ]

        designs = sorted(itertools.product(range(6, 15, 2), repeat=2), key=sum)
        best = next(own for own in designs if self.holds(model, caps, piles(own)))
        self.assertNotIn(best, (designs[0], designs[-1]))
        self.assertAlmostEqual(self.solved(model)["values"]["total_length"], 2 * sum(best))

    def test_more_choice_never_costs_more(self):
        forces, limits = [400, 900, 650, 1100], {"limits": {"settlement": 0.03, "distortion": 0.002}}
        choices = (
            {"width": [2, 3.2], "step": 0.4, "types": 1},
            {"width": [2, 3.2], "step": 0.4, "types": 2},
            {"width": [1.2, 4], "step": 0.4, "types": 2},
            {"width": [1.2, 4], "step": 0.1, "types": 2},
            {"width": [1.2, 4], "step": 0.1},
        )
        costs = [self.solved(on_pads(forces, **own) | limits)["values"]["cost"] for own in choices]
        self.assertEqual(costs, sorted(costs, reverse=True))
        self.assertLess(costs[-1], 0.8 * costs[0])

    def test_check_approves_what_was_chosen_and_finds_its_margin(self):
        for model in (on_pads([400, 900, 650], 0.03, margin=0.2), on_piles([900, 2400], margin=0.2, types=2)):
            self.solved(model, "--out", "out")
            found = json.loads(self.kiso("check", "out/design.toml", "--json").stdout)
            self.assertEqual(found["approval"], "approved", found["reasons"])
            used = max(one["utilisation"] or 0 for one in found["limits"] + found["limit_states"])
            self.assertTrue(0.65 < used <= 0.8, used)

    def test_piles_do_not_end_so_near_the_logs_end_that_a_point_opens(self):
        model = on_piles([2600], length=[6, 16], step=1, cost_per_metre=0.01, cost_per_pile=50)
        model["ground"]["layers"][1]["thickness"] = 12
        found = self.solved(model)
        self.assertLessEqual({state["verdict"] for state in found["limit_states"]}, {"pass", "not_applicable"})
        self.assertLess(max(found["tables"]["piles"]["length"]), 16)

    def test_what_lacks_data_stays_open_and_does_not_stop_it(self):
        model = on_pads([400, 900], 0.03)
        for load in model["loads"]:
            load["earthquake"] = 20
        self.assertIn("sliding", [one["id"].partition(":")[0] for one in self.verdict(model)["reasons"]])

    def test_a_miss_says_where_and_saves_the_nearest_design(self):
        model = on_pads([400, 3000], width=[1, 3]) | {"limits": {"settlement": 0.2}}
        path = self.put("model.toml", to_toml(model))
        message = self.kiso("solve", path, "--out", "out", status=3).stderr
        self.assertRegex(message, r"bearing blocks: .* at C1.* That is [\d.]+ % too much")
        self.assertFalse((self.folder / "out/design.toml").exists())
        nearest = json.loads(self.kiso("check", "out/nearest.toml", "--json", status=1).stdout)
        self.assertEqual(nearest["tables"]["rafts"]["width"][1], 3)

    def test_a_miss_by_the_margin_does_not_quote_the_figures_of_a_doubt(self):
        model = on_pads([], width=[2, 2.2], margin=0.7) | {"loads": [{"x": 0, "y": 0, "dead": 100, "wind": -50}]}
        del model["ground"]["water_depth"]
        message = self.kiso("solve", self.put("model.toml", to_toml(model)), status=3).stderr
        found = re.search(r"uplift blocks: it is at ([\d.]+) %.* that is ([\d.]+) % too much", message)
        self.assertTrue(found, message)
        self.assertAlmostEqual(float(found[1]) / 0.3, 100 + float(found[2]), delta=1)

    def test_the_margin_is_not_asked_of_the_ground_by_itself(self):
        model = on_pads([400], margin=0.4) | {"earthquake": {"acceleration": 2}}
        model["ground"]["layers"] = [sand(10, 18, fines=5, alluvial=True), sand(30, 50, alluvial=False)]
        used = {one["name"]: one["utilisation"] for one in self.solved(model)["limit_states"]}
        self.assertTrue(0.6 < used["liquefaction"] < 1, used)
        self.assertLessEqual(used["bearing"], 0.6)

    def test_the_workbook_and_the_drawing_hold_the_design_and_names_stay_text(self):
        model = on_piles([900, 2400])
        model["loads"][0]["name"] = "=1+1 柱"
        tables = self.solved(model, "--out", "out")["tables"]
        book = openpyxl.load_workbook(self.folder / "out/schedule.xlsx")
        supports = {own[0].value: [cell.value for cell in own[1:]] for own in book["supports"].columns}
        self.assertEqual((supports["name"], book["supports"]["A2"].data_type), (["=1+1 柱", "C1"], "s"))
        self.assertEqual(supports["piles"], tables["rafts"]["piles"])
        drawing = ezdxf.readfile(self.folder / "out/plan.dxf")
        self.assertFalse(drawing.audit().has_errors)
        drawn = sorted(
            (one.dxf.center.x, one.dxf.radius) for one in drawing.modelspace().query('CIRCLE[layer=="PILES"]')
        )
        self.assertEqual(drawn, sorted((x, 0.3) for x in tables["piles"]["x"]))

    def test_a_model_that_cannot_be_sized_is_refused_with_the_reason(self):
        crowded = on_pads([400, 900], width=[6.5, 8])
        for model, words in (
            (crowded, "stays clear of its neighbours"),
            (on_pads([400], margin=1), "margin"),
            (on_pads([400], width=[3, 1]), "empty"),
            (on_pads([400]) | {"loads": [{"pressure": 50}]}, "no column"),
            (on_pads([400]) | {"raft": {"x": [0, 2], "y": [0, 2]}}, "lays out the supports"),
            (on_piles([400], count=[1, 17]), "16 piles"),
        ):
            self.assertIn(words, self.kiso("solve", self.put("model.toml", to_toml(model)), status=2).stderr)


if __name__ == "__main__":
    unittest.main()
