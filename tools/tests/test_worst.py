"""A reported extreme is the worst value anywhere, at any time, and by a method that can be relied on."""
import random
import re
import shutil
import subprocess
import unittest

from models import LAYERS, SQUARE, model_of
from support import ProgramTest

# The columns that each extreme must bound. Those in a set are bounded in size.
BOUNDED = {
    "max_settlement": ["nodes.settlement", "piles.settlement", "points.settlement", "section.settlement"]
    + ["stages.max_settlement", "cases.max_settlement", "columns.settlement"],
    "max_pressure": ["nodes.pressure", "cases.max_pressure", "edges.pressure", "corners.pressure"],
    "max_distortion": ["cases.max_distortion", "spans.distortion"],
    "max_pile_force": ["piles.force", "shafts.force", "cases.max_pile_force"]
    + ["piles.static_force", "piles.forward_force", "piles.backward_force"],
    "max_axial_force": ["levels.axial_force", "columns.max_axial_force"],
    "max_stress": ["levels.stress", "columns.max_stress"],
    "max_moment": {"nodes.moment_x", "nodes.moment_y", "shafts.moment", "piles.moment"},
    "max_shear": {"nodes.shear_x", "nodes.shear_y", "shafts.shear", "piles.shear"},
    "min_settlement": ["nodes.settlement", "piles.settlement", "points.settlement"],
    "min_pressure": ["nodes.pressure"],
    "min_pile_force": ["piles.force", "piles.forward_force", "piles.backward_force", "cases.min_pile_force"],
}
SOFTENING = {"ground__stiffness": "strain_dependent"}


def random_model(draw, analysis):
    def place():
        return [draw.uniform(0.2, 5.8), draw.uniform(0.2, 5.8)]

    def column():
        return dict(zip("xy", place()), force=draw.uniform(-300, 1500))

    layers = [layer | {"modulus": layer["modulus"] * draw.uniform(0.1, 3)} for layer in LAYERS]
    loads = [{"pressure": draw.uniform(60, 200)}, column()]
    if analysis == "downdrag":
        row = [
            {"x": 6 * n, "settling_depth": draw.uniform(5, 12), "head_load": draw.uniform(100, 900)}
            for n in range(3)
        ]
        return model_of(analysis, columns=row, pile__modulus=3e7, downdrag__surface_settlement=draw.uniform(0, 0.2))
    changes = {"ground__layers": layers, "points": [place(), place()], "raft__thickness": draw.uniform(0.2, 1)}
    if analysis == "stages":
        return model_of(
            analysis, **changes, stages=[{"dig_to": 1}, {"loads": loads}, {"buoyancy": draw.uniform(0, 40)}]
        )
    if analysis == "lateral":
        return model_of(analysis, **changes, loads=loads, lateral__force=draw.uniform(200, 1200))
    return model_of(
        analysis, **changes, loads=loads, cases=[{"moment": [draw.uniform(0, 3000), 0]}, {"loads": [column()]}]
    )


class Worst(ProgramTest):
    def test_every_extreme_bounds_the_tables_beside_it(self):
        draw, compared = random.Random(1), 0
        for analysis in ("raft", "stages", "lateral", "downdrag", "optimise") * 8:
            results = self.solved(random_model(draw, analysis))
            for name, value in results["values"].items():
                for table, _, key in (column.partition(".") for column in BOUNDED.get(name, [])):
                    for cell in results["tables"].get(table, {}).get(key, []):
                        cell = abs(cell) if isinstance(BOUNDED[name], set) else cell
                        excess = value - cell if name.startswith("min_") else cell - value
                        self.assertLessEqual(excess, 1e-9 * abs(value), f"{analysis}: {name}, {table}.{key}")
                        compared += 1
        self.assertGreater(compared, 3000)

    def test_shear_peaks_down_the_shaft_where_a_soft_layer_moves(self):
        layers = [LAYERS[0], LAYERS[1] | {"modulus": 4e3}, LAYERS[2]]
        results = self.solved(model_of("lateral", ground__layers=layers, pile_defaults__length=12))
        self.assertGreater(results["values"]["max_shear"], 1.2 * max(results["tables"]["piles"]["shear"]))
        self.assertIn("m down", results["where"]["max_shear"])

    def test_the_overturning_moment_settles_the_raft_as_a_rafts_own_does(self):
        swayed = self.solved(model_of("lateral"))["values"]
        tilted = self.solved(model_of("raft", method="simplified", raft__moment=[swayed["overturning_moment"], 0]))[
            "values"
        ]
        self.assertAlmostEqual(swayed["max_settlement"], tilted["max_settlement"], 9)
        self.assertGreater(swayed["max_settlement"], 1.1 * swayed["static_settlement"])

    def test_a_direction_that_was_not_given_hides_no_worse_one(self):
        long = {"raft__x": [0, 18], "piles": [{"x": x, "y": y} for x in (1, 17) for y in (1, 5)]}
        self.assert_warns(self.solved(model_of("lateral", lateral={"force": 900, "height": 9}, **long)), "along y")

    def test_stages_keep_the_worst_and_take_the_moment_and_the_water(self):
        def staged(*stages, **changes):
            return self.solved(model_of("stages", stages=[{"pressure": 150}, *stages], **changes))

        loaded, lifted = staged()["values"], staged({"buoyancy": 60})
        self.assertEqual(lifted["values"]["max_settlement"], loaded["max_settlement"])
        self.assertLess(lifted["values"]["final_settlement"], 0.7 * loaded["max_settlement"])
        self.assertIn("in stage 1", lifted["where"]["max_settlement"])
        tilted = self.solved(model_of("raft", raft__moment=[900, 0]))["values"]
        self.assertAlmostEqual(staged(raft__moment=[900, 0])["values"]["tilt"] / tilted["tilt"], 1, 5)
        self.assertAlmostEqual(staged({"water_depth": 0})["values"]["total_load"], 36 * 140)

        # Lowering the water from the gravel's top by its 9 m loads it as an oedometer, by 45 kPa in the mean.
        before, after = (
            staged(*more, ground__water_depth=8)["values"]["max_settlement"]
            for more in ((), ({"water_depth": 17},))
        )
        self.assertAlmostEqual((after - before) / (45 * 9 * 1.3 * 0.4 / 0.7 / 3e5), 1, 3)

    def test_piles_loaded_unevenly_by_an_earlier_stage_are_not_taken_as_symmetric(self):
        stages = [{"contact": False, "loads": [{"x": 1.6, "y": 3, "force": 3200}]}, {"pressure": 400}]
        layered, fem = (
            self.solved(model_of("stages", stages=stages, method=name))["values"] for name in ("layered", "fem")
        )
        self.assertEqual(fem["planes_of_symmetry"], 1)
        self.assertAlmostEqual(fem["tilt"] / layered["tilt"], 1, delta=0.1)

    def test_a_pile_in_tension_has_its_friction_alone(self):
        model = model_of("raft", raft__contact=False, loads=[{"pressure": 5}], raft__moment=[1200, 0])
        piles = self.solved(model)["tables"]["piles"]
        friction = 0.6 * 3.14159265 * (3 * 2.5 * 12 + 4 * 0.8 * 75 + 2.5 * 50)
        self.assertLess(piles["force"][0], 0)
        self.assertAlmostEqual(piles["capacity"][0], friction, 3)
        self.assertGreater(piles["capacity"][2], 2 * friction)

    def test_finite_elements_are_the_default_on_softening_ground_and_others_warn(self):
        for analysis in ("settlement", "raft", "stages", "optimise"):
            default = self.solved(model_of(analysis, **SOFTENING))
            layered = self.solved(model_of(analysis, method="layered", **SOFTENING))
            self.assertEqual((default["method"], self.solved(model_of(analysis))["method"]), ("fem", "layered"))
            self.assertLessEqual(set(layered["units"]), set(default["units"]))
            if analysis != "optimise":
                self.assert_warns(layered, "is an approximation")
        self.assert_warns(
            self.solved(model_of("raft", method="simplified", **SOFTENING)), "thick beside the foundation"
        )

    def test_a_half_space_settles_more_than_a_rigid_base(self):
        rigid, endless = (
            self.solved(model_of("raft", ground__base=base, **SOFTENING)) for base in ("rigid", "half_space")
        )
        self.assertGreater(endless["values"]["max_settlement"], rigid["values"]["max_settlement"])

    def test_a_stiff_pad_on_undrained_clay_has_an_answer_at_every_load(self):
        ground = {"stiffness": "strain_dependent", "layers": [{"thickness": 12, "modulus": 4.5e4, "poisson": 0.49}]}
        pad = {"x": [0, 2], "y": [0, 2], "spacing": 0.25, "rigid": True}
        found = [
            self.solved({"analysis": "raft", "ground": ground, "raft": pad, "loads": [{"pressure": q}]})
            for q in range(30, 91, 15)
        ]
        settlements = [results["values"]["max_settlement"] for results in found]
        self.assertEqual(settlements, sorted(settlements))

    def test_a_result_that_grows_with_the_grid_says_so(self):
        def warnings(**changes):
            model = model_of("raft", raft__spacing=1, **changes)
            del model["piles"], model["pile_defaults"]
            return set(re.findall(r"max_\w+", str(self.solved(model)["warnings"])))

        self.assertEqual(warnings(), {"max_pressure"})
        self.assertIn("max_distortion", warnings(raft__thickness=0.1))
        self.assertLessEqual({"max_moment", "max_shear"}, warnings(loads=[{"x": 3, "y": 3, "force": 900}]))

    def test_the_published_procedure_does_not_depend_on_the_scale_of_the_costs(self):
        options = {"length": [4, 14], "procedure": "published"}
        model = model_of("optimise", method="simplified", limits={"settlement": 0.0041})
        lengths = {
            self.solved(model | {"optimise": options | {"cost_per_metre": cost}})["values"]["total_length"]
            for cost in (1e-9, 1, 1e9)
        }
        self.assertEqual(len(lengths), 1)
        self.assertTrue(16 < lengths.pop() < 56)

    @unittest.skipUnless(shutil.which("ccx"), "CalculiX is not installed")
    def test_calculix_reproduces_the_exported_deck_on_undrained_ground(self):
        ground = {"layers": [{"thickness": 6, "modulus": 1e4, "poisson": 0.5}], "base": "rigid"}
        mesh = {"x": [-9, 15], "y": [-9, 15], "spacing": 1, "depth_spacing": 1}
        staged = {
            "raft": SQUARE | {"spacing": 1, "thickness": 0.3, "modulus": 2.5e7},
            "stages": [{"pressure": 100}],
        }
        for analysis, own in (("settlement", {"loads": [SQUARE | {"pressure": 100}]}), ("stages", staged)):
            results = self.solved(
                {"analysis": analysis, "method": "fem", "ground": ground, "mesh": mesh} | own, "--out", analysis
            )
            subprocess.run(["ccx", "calculix"], cwd=self.folder / analysis, capture_output=True, check=True)
            rows = [line.split() for line in self.text(f"{analysis}/calculix.dat").splitlines()]
            theirs = max(float(row[3]) for row in rows if len(row) == 4)
            self.assertAlmostEqual(theirs / results["values"]["max_settlement"], 1, delta=0.05)


if __name__ == "__main__":
    unittest.main()
