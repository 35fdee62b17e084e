"""Load tests as evidence, estimates from the cone, and the rules on causes."""
import math
import shutil
import statistics
import unittest

from models import model_of, to_toml
from support import KISO, ROOT, ProgramTest


def readings(*points):
    return [{"load": load, "settlement": millimetres / 1000} for load, millimetres in points]


class LoadTests(ProgramTest):
    def test_only_first_loading_counts_and_a_held_load_counts_with_its_last_reading(self):
        curve = readings((0, 0), (200, 1), (400, 2), (400, 3), (0, 1), (400, 9), (800, 12), (700, 40))
        results = self.solved(model_of("load_test", test={"curve": curve}))
        self.assertEqual(results["tables"]["readings"]["load"], [0, 200, 400, 800])
        self.assertAlmostEqual(results["values"]["measured_settlement"], 0.003)

    def test_the_cone_gives_what_robertsons_formulas_do(self):
        """10 m of dry sand: γ = 19.19, σ = 96 kPa, and Ic = 1.908, by a calculator."""
        cone = model_of("stiffness", ground={"layers": [{"thickness": 10, "qc": 10_000, "fs": 100}]})
        results = self.solved(cone)
        vs = math.sqrt(10 ** (0.55 * 1.908 + 1.68) * 99.04)
        modulus = 2 * 1.35 * 19.19 / 9.80665 * vs**2
        self.assertAlmostEqual(results["tables"]["layers"]["initial_modulus"][0] / modulus, 1, delta=0.01)
        self.assert_warns(results, "estimated")

    def test_a_ratio_from_vp_in_saturated_ground_is_questioned(self):
        layer = {"thickness": 30, "vs": 200, "vp": 1600, "unit_weight": 18}
        by_vp = self.solved(model_of("settlement", ground={"layers": [layer]}))
        stated = self.solved(model_of("settlement", ground={"layers": [layer | {"poisson": 62 / 126}]}))
        self.assertAlmostEqual(by_vp["values"]["max_settlement"], stated["values"]["max_settlement"])
        self.assert_warns(by_vp, "undrained")

    def test_pure_reloading_is_twice_the_settlement_under_half_the_load(self):
        def settlement(pressure, **ground):
            layers = [{"thickness": 2, "modulus": 2e5, "poisson": 0.3}]
            model = model_of("settlement", ground={"layers": layers, "stiffness": "strain_dependent"} | ground)
            model["loads"][0]["pressure"] = pressure
            return self.solved(model)["values"]["max_settlement"]

        self.assertAlmostEqual(settlement(60, reloading=60) / settlement(30), 2, delta=0.01)

    def test_a_pile_that_plunges_while_the_jack_loses_its_load_has_failed(self):
        for end in (((299, 40), (298, 150)), ((0, 0.5), (280, 9))):
            test = {"curve": readings((100, 0.1), (200, 0.2), (300, 0.3), *end)}
            results = self.solved(model_of("raft", load_tests=[test]))
            self.assert_warns(results, "failed at 300 kN")
            self.assertAlmostEqual(
                results["values"]["tested_utilisation"], results["values"]["max_pile_force"] / 300
            )

    def test_a_test_is_also_compared_at_the_force_that_the_design_puts_on_a_pile(self):
        force = self.solved(model_of("raft"))["values"]["max_pile_force"]
        test = {"curve": readings((0.6 * force, 0.5), (0.9 * force, 15), (force, 20), (1.1 * force, 25))}
        results = self.solved(model_of("raft", load_tests=[test]))
        self.assertAlmostEqual(results["values"]["tested_settlement"], 0.020)
        self.assert_warns(results, "settled 20 mm")

    def test_a_cone_that_contradicts_the_layer_earns_a_warning(self):
        layer = {"thickness": 30, "qc": 500, "fs": 20, "soil": "sand", "n_value": 50}
        self.assert_warns(
            self.solved(model_of("load_test", ground={"layers": [layer]}, test={"load": 100})), "far weaker"
        )

    def test_a_calibration_can_reject_a_design_and_the_dossier_gives_a_range(self):
        soft = {"name": "T1", "curve": readings((200, 4), (400, 9), (600, 16))}
        model = model_of("raft", limits={"settlement": 0.008}, load_tests=[soft], calibrate=True)
        self.kiso("check", self.put("model.toml", to_toml(model)), "--out", "dossier", status=1)
        dossier = self.json("dossier/results.json")
        self.assertLess(dossier["values"]["max_settlement"], 0.008)
        self.assertGreater(dossier["values"]["calibrated_settlement"], 0.008)
        self.assert_warns(dossier, 'The load test "T1" settled 6.5 mm')
        low, high = dossier["settlement_range"]["values"]["max_settlement"]
        self.assertTrue(2 * low < dossier["values"]["max_settlement"] < high / 2)
        self.assertIn("4 buildings", self.text("dossier/index.html"))
        self.kiso("verify", "dossier")


class Series(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "examples/pile-tests", self.folder / "cases/piles")

    def test_the_bias_and_its_limits_are_those_of_the_rows(self):
        self.kiso("validate", "cases", "--out", "out")
        run = self.json("out/results.json")
        logs = [math.log(check["computed"] / check["expected"]) for check in run["checks"][:4]]
        mean, margin = statistics.mean(logs), 3.182 * statistics.stdev(logs) / 2
        self.assertAlmostEqual(run["checks"][4]["computed"], math.exp(mean))
        for limit, wanted in zip(run["statistics"][0]["bias_limits"], (mean - margin, mean + margin)):
            self.assertAlmostEqual(math.log(limit), wanted, 3)
        self.assertEqual(len(run["cases"][0]["plots"]), 5)
        self.validate("--solver", f"{KISO} solve {{}} --json")

    def test_a_biased_series_fails_and_a_plunging_pile_is_not_dropped_in_silence(self):
        table = self.text("cases/piles/piles.csv")
        self.put("cases/piles/piles.csv", table.replace("A1,0.8,18,15,40", "A1,0.8,18,1,1"))
        self.assertIn("3 of 4 tests have a result", self.validate().stdout)
        checks = self.json("out/results.json")["checks"]
        self.assertEqual((checks[0]["verdict"], checks[0]["cause"]), ("deviation", "unexplained"))
        self.put(
            "cases/piles/case.toml",
            self.text("cases/piles/case.toml").replace("[tests]", "[tests]\nscatter = 0.01"),
        )
        self.assertIn("the scatter is", self.validate(status=1).stdout)
        self.put("cases/piles/curves.csv", self.text("cases/piles/curves.csv").replace("(mm)", "(cm)"))
        self.assertIn("fail piles bias", self.validate(status=1).stdout)

    def test_a_bad_row_is_named(self):
        self.put("cases/piles/piles.csv", self.text("cases/piles/piles.csv").replace("B1,0.6", "B1,wide"))
        self.assertIn("piles.csv:4", self.validate(status=1).stdout)


class Causes(ProgramTest):
    def judged(self, proof, extra="", status=0):
        row = f'max_pressure,20.0,kPa,printed,Table 1,"The load is doubled.","{proof}"'
        self.case("one", row, extra=extra, columns=",deviation,proof")
        self.validate(status=status)
        return self.json("out/results.json")["checks"][0]

    def test_a_cause_is_shown_only_by_a_proof_that_comes_within_tolerance(self):
        proof = '[proofs.heavy]\nchange = "Another load."\nset = { "load.vertical" = %d }\n'
        self.assertEqual(self.judged("")["cause"], "unexplained")
        shown = self.judged("heavy", proof % 160)
        self.assertEqual(shown["cause"], "shown")
        self.assertRegex(shown["proof"], "^Another load.*load.vertical.*160")
        self.assertEqual(self.judged("heavy", proof % 150, status=1)["verdict"], "fail")
        self.assertEqual(self.judged("round(2 * (81 - 0.5) / 2^3, 2)")["cause"], "shown")
        self.assertEqual(self.judged("80 / 8", status=1)["verdict"], "fail")
        self.assertIn("proves nothing", self.judged("20 * 1", status=2)["message"])
        self.assertIn("nor a line of arithmetic", self.judged("20.0", status=2)["message"])

    def test_an_echo_and_a_bare_zero_are_no_passes(self):
        rows = (
            "piles.length[0],8.0,m,printed,§1\ntilt,0,-,printed,§1\ntotal_load,5400,kN,printed,§1,A sum of inputs."
        )
        self.case("one", rows, to_toml(model_of("raft")), columns=",echo")
        self.validate()
        self.assertEqual(self.verdicts(), ["recorded", "inconclusive", "recorded"])


if __name__ == "__main__":
    unittest.main()
