"""The methods that answer to field data: liquefaction, footings on sand, untested clay and creep."""

import math
import random

from designs import EC7, JAPAN, clay, raft, sand
from support import ProgramTest
from test_verdicts import FIRM, pad, staged


def site(layer, earthquake=None, **ground):
    """One metre of `layer`, at 5 m."""
    layers = [clay(4.5, 200, unit_weight=18), layer | {"thickness": 1}, FIRM]
    model = {"analysis": "liquefaction", "ground": {"water_depth": 2, "layers": layers} | ground}
    return model | {"earthquake": {"acceleration": 2} | (earthquake or {})}


class Liquefaction(ProgramTest):
    def factor(self, model):
        return self.solved(model)["values"].get("min_safety_factor")

    def test_eurocode_takes_boulanger_and_idriss_with_sixty_per_cent(self):
        stress, n, for_fines = 60, 10.0, math.exp(1.63 + 9.7 / 20.01 - (15.7 / 20.01) ** 2)
        for _ in range(20):
            n = (101 / stress) ** (0.784 - 0.0768 * n**0.5) * 0.95 * 8 + for_fines
        resistance = math.exp(n / 14.1 + (n / 126) ** 2 - (n / 23.6) ** 3 + (n / 25.4) ** 4 - 2.8)
        resistance *= 1 - math.log(stress / 101) / (18.9 - 2.55 * n**0.5)
        model = site(sand(1, 8, fines=20)) | {"code": EC7}
        self.assertAlmostEqual(self.factor(model), resistance / (0.65 * 2 / 9.80665 * 1.5 * 0.9608), 3)
        named = site(sand(1, 8, fines=20), {"method": "boulanger_idriss"}, energy_ratio=60)
        self.assertEqual(self.factor(named), self.factor(model))

    def test_only_the_product_of_blows_and_energy_counts(self):
        draw = random.Random(22)
        for method in ("aij", "boulanger_idriss") * 4:
            blows, energy, shaking = draw.uniform(2, 25), draw.uniform(35, 95), {"method": method}
            factors = [
                self.factor(model)
                for model in (
                    site(sand(1, blows), shaking, energy_ratio=energy),
                    site(sand(1, blows, energy_ratio=energy), shaking, energy_ratio=50),
                    site(sand(1, 99), shaking, tests=[{"depth": 5, "n_value": blows, "energy_ratio": energy}]),
                    site(sand(1, 99, energy_ratio=energy), shaking, tests=[{"depth": 5, "n_value": blows}]),
                    site(sand(1, 99), shaking, tests=[{"depth": 5, "n60": blows * energy / 60}]),
                    site(sand(1, blows * energy / 72), shaking),
                )
            ]
            self.assertAlmostEqual(min(factors) / max(factors), 1, 9)

    def test_silt_goes_by_its_plasticity_and_is_judged_without_one(self):
        for silty in (sand(1, 3, fines=60), sand(1, 3, fines=60, soil="silt")):
            self.assertLess(self.factor(site(silty)), 1.1)
            self.assertEqual(self.factor(site(silty)), self.factor(site(silty | {"plasticity_index": 5})))
            self.assertIsNone(self.factor(site(silty | {"plasticity_index": 25})))
        self.assertIsNone(self.factor(site(sand(1, 3, fines=60, soil="clay"))))

    def test_the_lower_of_the_cone_and_the_hammer_counts(self):
        cone, shaking = {"unit_weight": 18, "qc": 4000, "fs": 30}, {"method": "boulanger_idriss"}
        by_cone = self.factor(site(cone, shaking))
        self.assertEqual(self.factor(site(cone | {"n_value": 40}, shaking)), by_cone)
        self.assertLess(self.factor(site(cone | {"n_value": 1}, shaking)), by_cone)

    def test_a_cone_is_classed_depth_by_depth(self):
        def index(*thicknesses):
            layers = [{"thickness": one, "unit_weight": 18, "qc": 1500, "fs": 15} for one in thicknesses]
            model = {"analysis": "liquefaction", "code": EC7, "ground": {"water_depth": 1, "layers": layers}}
            return self.solved(model)["values"]["liquefaction_index"]

        self.assertGreater(index(20), 10)
        self.assertAlmostEqual(index(20), index(10, 10))

    def test_a_disagreement_is_open_and_the_codes_own_failure_stands(self):
        def state(blows, **earthquake):
            layers = [clay(4.5, 200, unit_weight=18, mv=1e-6), sand(1, blows, fines=20), FIRM]
            model = site({}) | {"code": JAPAN, "earthquake": earthquake}
            model["ground"]["layers"] = layers
            return next(one for one in self.solved(model)["limit_states"] if one["name"] == "liquefaction")

        verdicts = [state(blows, acceleration=2.5)["verdict"] for blows in (4, 10, 20)]
        self.assertEqual(verdicts, ["fail", "not_checked", "pass"])
        self.assertIn("both methods", state(10, acceleration=2.5)["needs"])
        self.assertEqual(state(10, acceleration=2.5, method="boulanger_idriss")["verdict"], "fail")

    def test_a_share_is_no_energy_ratio(self):
        self.put("model.toml", 'analysis = "liquefaction"\nground = { energy_ratio = 0.6, layers = [] }')
        self.assertIn("per cent", self.kiso("solve", "model.toml", status=2).stderr)


def on_sand(layers, pressure=100, size=3, **ground):
    model = pad(layers, {"force": pressure * size**2}, size, water=60)
    model["ground"] |= {"vs_from_n": True, "base": "half_space"} | ground
    return model | {"earthquake": {"acceleration": 0}}


def estimated(thickness, blows):
    return {"thickness": thickness, "soil": "sand", "unit_weight": 18, "n_value": blows}


class SandSettlement(ProgramTest):
    def settlement(self, model):
        return self.solved(model)["values"].get("sand_settlement")

    def test_it_is_the_regression(self):
        square = 1.71e-3 * 3**0.7 / 10**1.4
        self.assertAlmostEqual(self.settlement(on_sand([estimated(30, 10)])), (100 - 12) * square)
        self.assertAlmostEqual(self.settlement(on_sand([estimated(30, 10)], 15)), 5 * square)
        self.assertAlmostEqual(self.settlement(on_sand([estimated(30, 8)], energy_ratio=75)), (100 - 12) * square)

    def test_a_measured_stiffness_needs_none_and_a_split_layer_changes_nothing(self):
        self.assertIsNone(self.settlement(on_sand([sand(30, 10)])))
        whole = self.settlement(on_sand([estimated(30, 10)]))
        self.assertAlmostEqual(self.settlement(on_sand([estimated(2, 10), estimated(28, 10)])), whole)

    def test_loose_sand_within_two_widths_counts(self):
        working = self.working([estimated(3.5, 20), estimated(26, 4)])
        self.assertIn("1 × 0.3403 × 88 × 3^0.7 × 1.71 / 4^1.4", working)

    def test_dense_ground_does_not_average_loose_sand_away(self):
        self.assertIn("/ 5^1.4", self.working([estimated(2, 5), estimated(28, 50)]))

    def working(self, layers):
        return str(self.solved(on_sand(layers))["sand_settlement"]["working"])

    def test_loads_that_touch_are_one_footing(self):
        model = on_sand([estimated(30, 10)])
        model = {"analysis": "settlement", "ground": model["ground"], "points": [[1, 1]]}
        quarters = [{"x": [x, x + 4], "y": [y, y + 4], "pressure": 99} for x in (0, 4) for y in (0, 4)]
        whole = self.settlement(model | {"loads": [{"x": [0, 8], "y": [0, 8], "pressure": 99}]})
        self.assertAlmostEqual(self.settlement(model | {"loads": quarters}), whole)

    def test_it_holds_in_every_stage(self):
        model = on_sand([estimated(30, 10)])
        found = self.settlement(staged(model, {"dig_to": 1}, {"pressure": 100}, {"pressure": -20}))
        self.assertAlmostEqual(found, self.settlement(model))

    def test_untested_clay_below_leaves_it_open(self):
        model = on_sand([estimated(4, 10), clay(3, 70), FIRM], size=6) | {"limits": {"settlement": 0.03}}
        self.assertIn("oedometer", self.solved(model)["sand_settlement"]["needs"])

    def test_the_limit_must_hold_for_it_and_a_token_pile_does_not_help(self):
        model = on_sand([estimated(30, 10)]) | {"limits": {"settlement": 0.012}}
        dossier = self.verdict(model, status=1)
        self.assertEqual(dossier["limits"][0]["verdict"], "pass")
        self.assertIn("Burland and Burbidge", dossier["reasons"][0]["text"])
        token = {"x": 1.5, "y": 1.5, "diameter": 0.1, "length": 1, "modulus": 3e7, "installation": "cast_in_place"}
        for pile in (token, token | {"shaft": "bonded"}):
            self.assertEqual(self.solved(model | {"piles": [pile]})["sand_settlement"]["verdict"], "fail")
        self.assertNotEqual(self.verdict(model | {"limits": {"settlement": 0.0135}})["approval"], "rejected")


class Clay(ProgramTest):
    def consolidation(self, layer, **site_change):
        layers = [sand(2, 20), layer, FIRM]
        model = {"analysis": "consolidation", "ground": {"layers": layers, "water_depth": 0}}
        return self.solved(model | {"consolidation": {"fill": 100} | site_change})

    def test_creep_follows_the_logarithm_of_time(self):
        layer = clay(4, 30, void_ratio=2, compression_index=0.9, cv=0.02)
        primary = self.consolidation(layer)["values"]
        values = self.consolidation(layer | {"secondary_index": 0.03}, design_life=22600)["values"]
        self.assertAlmostEqual(values["secondary_settlement"], 4 * 0.03 / 3 * math.log10(22600 / (1.13 * 4 / 0.02)))
        self.assertEqual(values["final_settlement"], primary["final_settlement"])
        self.assertAlmostEqual(values["max_settlement"], primary["max_settlement"] + values["secondary_settlement"])

    def test_peat_creeps_unasked_and_warns_until_it_is_tested(self):
        peat = clay(2, 20, void_ratio=6, compression_index=3.5, soil="peat", unit_weight=11)
        results = self.consolidation(peat)
        cycles = math.log10(50 * 365.25 / 30)
        self.assertAlmostEqual(results["values"]["secondary_settlement"], 2 * 0.06 * 3.5 / 7 * cycles)
        self.assert_warns(results, "secondary_index")
        self.assertNotIn("organic", str(self.consolidation(peat | {"secondary_index": 0.2})["warnings"]))

    def test_a_raft_settles_by_its_creep_too(self):
        def settlement(**more):
            layer = clay(1, 60, void_ratio=2, compression_index=0.9, **more)
            return self.solved(raft([sand(2, 30), layer, FIRM], 100, size=28))["values"]["max_settlement"]

        added = 0.03 / 3 * math.log10(50 * 365.25 / 30)
        self.assertAlmostEqual((settlement(secondary_index=0.03) - settlement()) / added, 1, 1)

    def test_untested_peat_may_yield_under_any_load(self):
        peat = clay(2, 25, soil="peat", unit_weight=11, secondary_index=0.2)
        states = self.solved(raft([sand(2, 30), peat, FIRM], 22, depth=0.5, water=0))["limit_states"]
        self.assertIn("not_checked", [state["verdict"] for state in states if state["name"] == "consolidation"])

    def test_a_column_of_water_contents_in_words_is_left_out(self):
        self.put("layers.csv", "thickness,soil,qu,wn\n3,clay,50,20-30\n")
        self.assert_warns(self.solved({"analysis": "estimates", "ground": {"layers": "layers.csv"}}), "is not used")

    def test_a_water_content_narrows_the_guesses(self):
        def demand(**more):
            states = self.solved(raft([sand(2, 30), clay(4, 50, **more), FIRM], 80))["limit_states"]
            return next(state["demand"] for state in states if state["name"] == "consolidation")

        self.assertLess(demand(water_content=25), demand() / 2)
        self.assertAlmostEqual(demand(water_content=25), demand(void_ratio=0.675))
