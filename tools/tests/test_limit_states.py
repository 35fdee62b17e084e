"""Foundations that would fail are never passed, and a sound one is approved."""

import json
import math
import random
import subprocess
import unittest

from designs import EC7, ELASTIC, GRAVEL, JAPAN, cap, clay, raft, sand
from models import CLAY, LAYERS, model_of, to_toml
from support import ROOT, ProgramTest

GRAVITY = ["not_applicable", "pass", "not_checked", "fail"]


def pads(**more):
    columns = [
        {"x": x, "y": 0, "size": 0.6, "dead": 900, "live": 300, "earthquake": 25 * x - 150} for x in (0, 6, 12)
    ]
    model = raft([sand(20, 30)], 0, water=9, loads=[row | {"earthquake_shear": 150} for row in columns])
    del model["raft"]
    model["rafts"] = [{"name": f"F{x}", "x": x, "y": 0} for x in (0, 6, 12)]
    return model | {"raft_defaults": {"width": 2.5, "spacing": 0.5, "rigid": True}} | more


class LimitStates(ProgramTest):
    def states(self, model):
        return {state["name"]: state for state in self.solved(model)["limit_states"]}

    def verdict_of(self, model, name):
        return self.states(model)[name]["verdict"]

    def refusal(self, model):
        return self.kiso("solve", self.put("model.toml", to_toml(model)), status=2).stderr

    def test_a_silo_past_its_bearing_capacity_fails_and_solve_warns(self):
        silo = raft([clay(8, 40), GRAVEL], 150)
        states = self.states(silo)
        self.assertAlmostEqual(states["bearing"]["resistance"], 1.2 * (math.pi + 2) * 20 + 16)
        self.assertEqual(states["bearing"]["verdict"], "fail")
        self.assertEqual(states["consolidation"]["verdict"], "not_checked")
        self.assert_warns(self.solved(silo), "bearing is exceeded: 150 kPa against 139.4 kPa")

    def test_a_basement_floats_however_its_buoyancy_is_given(self):
        floating = raft([clay(30, 80), GRAVEL], 20, depth=9)
        self.assertEqual(self.states(floating)["uplift"]["utilisation"], 4)
        floating["loads"] = [{"pressure": 60}, {"pressure": 40, "part": "live"}]
        self.assertEqual(self.verdict_of(floating, "uplift"), "fail")
        for buoyancy, pressure in (("included", 5), ("subtract", 85)):
            held = raft([clay(30, 80), GRAVEL], pressure, depth=9, code=EC7)
            held["ground"]["buoyancy"] = buoyancy
            self.assertAlmostEqual(self.states(held)["uplift"]["utilisation"], 80 / (0.9 * 85))
        del floating["ground"]["water_depth"]
        self.assertIn("water_depth", self.states(floating)["uplift"]["needs"])

    def test_water_that_rises_later_or_presses_from_below_a_clay_lifts(self):
        rising = raft(
            [sand(15, 6, fines=0), GRAVEL], 30, depth=5, water=12, consolidation={"water_depth": 0}, code=JAPAN
        )
        self.assertEqual({self.verdict_of(rising, name) for name in ("uplift", "liquefaction")}, {"fail"})
        artesian = raft([clay(4, 300), GRAVEL], 30, depth=3, water=3)
        artesian["ground"]["pore_pressure"] = [[3, 0], [4, 90]]
        self.assertEqual(self.states(artesian)["uplift"]["where"], "at a depth of 4 m")

    def test_a_light_wing_floats_beside_a_heavy_tower_and_a_stage_before_its_weight(self):
        loads = [{"pressure": 20}, {"x": [20, 40], "y": [0, 60], "pressure": 200}]
        wings = raft([GRAVEL], 0, size=60, depth=6, loads=loads)
        self.assertEqual(self.verdict_of(wings, "uplift"), "fail")
        wings["ground"]["buoyancy"] = "subtract"
        self.assertEqual(self.verdict_of(wings, "uplift"), "fail")
        stages = [{"pressure": 52, "buoyancy": 50}, {"pressure": 80}]
        staged = {key: value for key, value in raft([GRAVEL], 0, depth=6, code=JAPAN).items() if key != "loads"}
        self.assertIn("stage 1", self.states(staged | {"analysis": "stages", "stages": stages})["uplift"]["case"])

    def test_a_live_load_holds_nothing_in_place_and_a_twist_slides(self):
        pushed = [{"x": x, "y": 0, "dead": 200, "live": 600, "horizontal_x": 110} for x in (0, 6, 12)]
        for code in (JAPAN, EC7):
            self.assertEqual(self.verdict_of(pads(loads=pushed, code=code), "sliding"), "fail")
        self.assert_warns(
            self.solved(model_of("lateral", loads=[{"pressure": 150, "part": "live"}])), "counts as dead"
        )
        twisted = [{"x": x, "y": 7, "force": 300, "horizontal_y": 60 * (x - 7)} for x in (1, 13)]
        self.assertEqual(self.verdict_of(raft([GRAVEL], 0, water=9, loads=twisted), "sliding"), "fail")

    def test_a_thin_strip_does_not_spread_its_columns_nor_a_wide_bay_confine_its_clay(self):
        strip = raft(
            [sand(20, 8)], 0, water=15, loads=[{"x": x, "y": 0.5, "force": 1200} for x in (0.5, 23.5)], code=JAPAN
        )
        strip["raft"] |= {"x": [0, 24], "y": [0, 1], "spacing": 0.5, "thickness": 0.4}
        self.assertIn("under the part of the raft", self.states(strip)["bearing"]["where"])
        ground = {"layers": [clay(4, 40, cohesion=200), GRAVEL], "water_depth": 0}
        walls = model_of(
            "grid_wall", ground=ground, wall__x=[0, 30], wall__y=[0, 30], wall__height=4, loads=[{"pressure": 200}]
        )
        self.assertEqual(self.verdict_of(walls, "bearing"), "fail")

    def test_soft_clay_is_never_passed_unexamined_and_stiff_clay_is(self):
        self.assertEqual(self.verdict_of(raft([sand(3, 30), clay(13, 10), GRAVEL], 70), "consolidation"), "fail")
        doubtful = self.states(raft([sand(3, 30), clay(6, 50), GRAVEL], 40))["consolidation"]
        self.assertEqual(doubtful["verdict"], "not_checked")
        self.assertIn("layer 2 (clay, 3 to 9 m) needs an oedometer test", doubtful["needs"])
        self.assertEqual(self.verdict_of(raft([sand(3, 30), clay(13, 300), GRAVEL], 70), "consolidation"), "pass")
        unnamed = self.states(raft([{"thickness": 20} | ELASTIC], 70))
        self.assertEqual(
            {unnamed[name]["verdict"] for name in ("bearing", "consolidation", "liquefaction")}, {"not_checked"}
        )

    def test_tested_clay_adds_to_the_settlement_in_every_analysis(self):
        layers = [LAYERS[0], CLAY, LAYERS[2]]
        for analysis in ("settlement", "raft", "stages", "lateral"):
            model = model_of(analysis, ground__layers=layers, limits={"settlement": 0.03})
            model |= {"pile_defaults": model["pile_defaults"] | {"length": 2}} if "piles" in model else {}
            self.assertEqual(self.verdict_of(model, "consolidation"), "fail", analysis)

    def test_loose_sand_under_water_fails_or_names_what_would_settle_it(self):
        def state(layer, **more):
            return self.states(raft([layer, GRAVEL], 60, **more))["liquefaction"]

        self.assertIn("[earthquake]", state(sand(8, 3))["needs"])
        self.assertEqual(state(sand(8, 3), earthquake={"acceleration": 3.5})["verdict"], "fail")
        self.assertIn("fines", state(sand(8, 11), code=JAPAN)["needs"])
        self.assertEqual(state(sand(8, 11, fines=3), code=JAPAN)["verdict"], "fail")
        self.assertEqual(state(sand(8, 3, alluvial=False), code=JAPAN)["verdict"], "pass")
        self.assertEqual(
            self.verdict_of(cap([sand(12, 3, fines=3), GRAVEL], 500, 9, code=JAPAN), "liquefaction"), "fail"
        )

    def test_piles_through_liquefied_ground_pass_only_with_their_bending_checked(self):
        model = cap([sand(8, 3, fines=3), GRAVEL], 6000, 14, code=JAPAN)
        unshaken = self.states(model)["liquefaction"]
        self.assertEqual(unshaken["verdict"], "not_checked")
        self.assertLess(unshaken["utilisation"], 1)
        self.assertIn("earthquake_shear", unshaken["needs"])
        model["loads"].append({"x": 2.5, "y": 2.5, "dead": 100, "earthquake_shear": 600})
        self.assertEqual(self.verdict_of(model, "liquefaction"), "pass")
        self.assertIn("moment_capacity", self.states(model)["sliding"]["needs"])
        for capacity, verdict in ((4000, "pass"), (300, "fail")):
            model["pile_defaults"]["moment_capacity"] = capacity
            self.assertEqual(self.verdict_of(model, "pile_section"), verdict)

    def test_fill_and_peat_are_warned_of_whichever_column_names_them(self):
        for key in ("name", "note"):
            for words, kind in (("Made ground", "is fill"), ("盛土", "is fill"), ("Peat", "is organic")):
                self.assert_warns(self.solved(raft([sand(8, 20) | {key: words}, GRAVEL], 60)), kind)
        labelled = self.solved(raft([sand(8, 20) | {"name": "Upper sand"}, GRAVEL | {"name": 2}], 60))
        self.assertNotRegex(" ".join(labelled["warnings"]), "is fill|is organic")

    def test_the_notifications_worked_example_of_a_pile(self):
        model = cap([sand(8, 10), clay(5, 100, n_value=50), GRAVEL], 2000, 13, count=1, code=JAPAN)
        self.assertAlmostEqual(self.states(model)["pile_compression"]["resistance"], 2505, delta=0.5)

    def test_end_bearing_piles_through_soft_clay_are_dragged(self):
        model = cap([sand(6, 12), clay(24, 40), sand(20, 30)], 10000, 32)
        self.assertIn("ground_settles", self.states(model)["downdrag"]["needs"])
        for table, verdict in (({"fill": 20}, "fail"), ({"ground_settles": False}, "not_applicable")):
            self.assertEqual(self.verdict_of(model | {"consolidation": table}, "downdrag"), verdict)

    def test_close_piles_fail_as_a_block_and_a_thin_bearing_layer_is_punched(self):
        close = self.states(cap([clay(60, 60)], 30000, 25, count=6, apart=1.1, code=JAPAN))["pile_compression"]
        punched = self.states(cap([clay(10, 40), sand(3.5, 50), clay(30, 30)], 5000, 12, code=JAPAN))[
            "pile_compression"
        ]
        for state in (close, punched):
            self.assertEqual((state["verdict"], state["where"]), ("fail", "as a block"))

    def test_a_pulled_pile_has_four_fifteenths_of_its_friction_and_its_weight(self):
        model = cap([sand(30, 15)], 400, 10, code=JAPAN)
        model["raft"]["moment"] = [3500, 0]
        state = self.states(model)["pile_tension"]
        self.assertAlmostEqual(state["demand"], 600, 3)
        self.assertAlmostEqual(state["resistance"], 4 / 15 * 50 * math.pi * 10 + 14 * math.pi / 4 * 10)

    def test_each_code_makes_its_combinations_and_names_the_one_that_governs(self):
        japan = self.states(pads(code=JAPAN))
        self.assertEqual(japan["bearing"]["case"], "dead + live (long term)")
        self.assertAlmostEqual(japan["bearing"]["demand"], 1200 / 6.25)
        self.assertIn("dead + earthquake (short term)", japan["sliding"]["case"])
        self.assertAlmostEqual(japan["sliding"]["resistance"], 0.6 * 750 / 1.2)
        names = [name for name, _ in self.states(pads(code=EC7))["bearing"]["cases"]]
        self.assertLessEqual(
            {"1.35 dead + 1.5 live (DA2)", "dead + 1.3 live (DA1-2)", "dead + 0.3 live − earthquake (seismic)"},
            set(names),
        )
        second = [
            self.states(pads(code=EC7 | {"approach": 2, "R2": {"bearing": f}}))["bearing"]["cases"][-1][1]
            for f in (1.4, 2.8)
        ]
        self.assertAlmostEqual(second[1], 2 * second[0])
        self.assert_warns(self.solved(pads(code=JAPAN | {"long_term": {"bearing": 0.33}})), "plausible range")

    def test_a_users_combination_acts_and_wind_without_its_shear_is_not_passed(self):
        model = pads(cases=[{"name": "storage", "factors": {"dead": 1, "live": 3}}])
        self.assertAlmostEqual(self.states(model)["bearing"]["demand"], 1800 / 6.25)
        model["loads"][0]["wind"] = 50
        self.assertIn("wind_shear", self.states(model)["sliding"]["needs"])

    def test_a_pad_that_an_earthquake_lifts_fails_with_its_name(self):
        model = pads()
        model["loads"][2]["earthquake"] = 1500
        state = self.states(model)["bearing"]
        self.assertEqual((state["verdict"], state["where"]), ("fail", "at F12"))

    def test_the_distortion_is_taken_between_neighbouring_columns(self):
        model = pads(
            loads=[{"x": 0, "y": 0, "force": 400}, {"x": 6, "y": 0, "force": 2000}, {"x": 12, "y": 0, "force": 900}]
        )
        results = self.solved(model)
        first, second, _ = results["tables"]["rafts"]["settlement"]
        self.assertEqual(results["tables"]["spans"]["length"], [6, 6])
        self.assertAlmostEqual(results["values"]["max_distortion"], (second - first) / 6)

    def test_a_table_of_columns_reads_alike_under_japanese_headings(self):
        rows = "".join(f"C{x},{x},0,600,900,300,{25 * x - 150},150\n" for x in (0, 6, 12))
        self.put(
            "柱.csv",
            ("符号,X座標(m),Y座標(m),柱幅(mm),固定荷重(kN),積載荷重(kN),地震力X,地震Xせん断力\n" + rows).encode("cp932"),
        )
        self.assertEqual(self.solved(pads(loads="柱.csv"))["values"], self.solved(pads())["values"])

    def test_a_row_of_totals_or_an_empty_dead_load_earns_a_warning(self):
        model = pads()
        model["rafts"].append({"name": "Total", "x": 18, "y": 0})
        del model["loads"][0]["dead"]
        for words in ('"Total" has no load of its own', "loads[0]: has a live load and no dead load"):
            self.assert_warns(self.solved(model), words)

    def test_bad_input_is_refused_with_the_layer_the_pad_or_the_name(self):
        overlapping = pads()
        overlapping["rafts"][1]["x"] = 2
        overlapping["loads"][1]["x"] = 2
        for model, words in (
            (overlapping, "F6 overlaps F0"),
            (pads(cases=[{"factors": {"dead": 1, "crane": 1}}]), 'no load has a part "crane"'),
            (pads(loads=[{"name": "C9", "x": 3, "y": 0, "force": 9}]), '"C9" at (3, 0) is on none of the rafts'),
            (raft([sand(9, 9, friction_angle=0.52)], 50), "layer 1 (sand, 0 to 9 m) has a friction_angle"),
            (
                raft([sand(3, 9), clay(6, 50, compression_index=0.5)], 50),
                "layer 2 (clay, 3 to 9 m) needs a void_ratio",
            ),
            (
                model_of("consolidation", ground__layers=[clay(9, 50, mv=1e-3)], consolidation={"times": [9]}),
                "layer 1 (clay, 0 to 9 m) needs a cv",
            ),
            (
                model_of("bearing", ground__layers=[{"thickness": 9, "unit_weight": 18}]),
                "layer 1 (0 to 9 m) needs a friction",
            ),
        ):
            self.assertIn(words, self.refusal(model))

    def test_more_load_never_lessens_a_utilisation(self):
        draw = random.Random(1)
        for _ in range(25):
            layers = [draw.choice([sand(4, draw.uniform(5, 40)), clay(4, draw.uniform(30, 200))]) for _ in range(3)]
            pressure, more = draw.uniform(40, 200), draw.choice([{}, {"code": JAPAN}, {"code": EC7}])
            light, heavy = (self.states(raft([*layers, GRAVEL], factor * pressure, **more)) for factor in (1, 1.3))
            self.assertAlmostEqual(heavy["bearing"]["utilisation"], 1.3 * light["bearing"]["utilisation"])
            for name in light:
                self.assertGreaterEqual(
                    GRAVITY.index(heavy[name]["verdict"]), GRAVITY.index(light[name]["verdict"]), name
                )

    def test_with_a_code_the_optimiser_keeps_to_the_allowable_resistances(self):
        model = model_of(
            "optimise",
            ground__layers=[clay(9, 60, ocr=9, friction_angle=20), sand(20, 35)],
            optimise={"length": [4, 24]},
        )
        lengths = [self.solved(model)["values"]["total_length"]]
        for code in (JAPAN, EC7):
            results = self.solved(model | {"code": code})
            lengths.append(results["values"]["total_length"])
            self.assertNotIn("fail", [state["verdict"] for state in results["limit_states"]])
            shorter = model_of("raft", ground=model["ground"], code=code, pile_defaults__length=lengths[-1] / 4 - 1)
            self.assertIn("fail", [state["verdict"] for state in self.states(shorter).values()])
        self.assertGreater(min(lengths[1:]), 2 * lengths[0])

    def test_consolidation_gives_downdrag_the_grounds_settlement(self):
        ground = {"layers": [LAYERS[0], LAYERS[1] | {"mv": 1e-3}, LAYERS[2]], "water_depth": 1.5}
        results = self.solved(model_of("downdrag", ground=ground, pile__modulus=3e7, consolidation={"fill": 30}))
        given = self.solved(
            model_of("downdrag", ground=ground, pile__modulus=3e7, downdrag__surface_settlement=0.12)
        )
        self.assertAlmostEqual(results["tables"]["levels"]["ground_settlement"][0], 0.12)
        self.assertAlmostEqual(results["values"]["drag_force"] / given["values"]["drag_force"], 1, 3)

    def test_a_logs_own_tests_go_into_a_model(self):
        self.kiso("import", ROOT / "examples/boring.ags", "--out", "layers.csv", "--tests", "tests.csv")
        ground = {"layers": "layers.csv", "tests": "tests.csv", "water_depth": 4}
        blows = self.solved(model_of("liquefaction", ground=ground))["tables"]["levels"]["n_value"]
        self.assertEqual(blows[:3], [16, 18, 20])  # between two tests that lie far apart, the layer's mean

    def check(self, model, status=0):
        self.kiso("check", self.put("design.toml", to_toml(model)), "--out", "out", status=status)
        return self.json("out/results.json")

    def test_without_a_code_a_thin_margin_is_conditional_and_with_one_it_rejects(self):
        footing = model_of("bearing", ground__layers=[clay(20, 200, ocr=50)], load={"vertical": 2400, "x": 1})
        self.assertEqual(self.verdict(footing)["approval"], "conditional")
        self.assertEqual(self.check(footing | {"code": JAPAN}, 1)["approval"], "rejected")
        text = subprocess.run(
            ["pdftotext", self.folder / "out/report.pdf", "-"], capture_output=True, encoding="utf-8"
        ).stdout
        for words in ("bearing is exceeded: 400 kPa against 198 kPa", "100 × 5.1 × 1.133", "recalled"):
            self.assertIn(words, " ".join(text.split()))

    def test_a_sound_raft_on_a_complete_log_is_approved_outright(self):
        dossier = self.check(raft([sand(6, 30), clay(5, 400), GRAVEL], 120, size=20, water=3, code=JAPAN))
        self.assertEqual((dossier["approval"], len(dossier["limit_states"])), ("approved", 9))
        self.kiso("verify", "out")
        dossier["limit_states"][0]["demand"] /= 2
        self.put("out/results.json", json.dumps(dossier))
        self.rehash("out", "results.json")
        self.assertIn("limit_states", self.kiso("verify", "out", status=1).stdout)


if __name__ == "__main__":
    unittest.main()
