"""kiso check and kiso verify."""
import json
import shutil
import subprocess
import tomllib
import unittest
from pathlib import Path

from models import model_of, to_toml
from support import FOOTING, KISO, ROOT, ProgramTest

SITE = '[ground]\nwater_depth = 30\nlayers = [{ thickness = 9, soil = "sand", unit_weight = 18, n_value = 20 }]\n'
DESIGN = FOOTING + SITE + '[limits]\npressure = 12.5\n[project]\nname = "<b>基礎</b> $x$"\nrevision = "B"\n'
APPROVED = {}


class Check(ProgramTest):
    def check(self, design=DESIGN, *arguments, status=0):
        return self.kiso("check", self.put("design.toml", design), "--out", "out", *arguments, status=status)

    def approved(self):
        """Puts the dossier of DESIGN in place. It is typeset once."""
        if not APPROVED:
            self.check(DESIGN, "--strict")
            APPROVED.update({path.relative_to(self.folder): path.read_bytes() for path in self.folder.rglob("*.*")})
        for name, content in APPROVED.items():
            self.put(name, content)

    def first_page(self):
        command = ["pdftotext", "-l", "1", self.folder / "out/report.pdf", "-"]
        return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout

    def test_the_first_page_has_the_verdict_and_users_text_stays_text(self):
        self.approved()
        self.assertIn('class="pass"', self.text("out/index.html"))
        for text in ("<b>基礎</b> $x$", "80 %", "meets its limits", "Approved", "concrete and steel"):
            self.assertIn(text, self.first_page())
        self.assertNotIn("<b>", self.text("out/index.html"))

    def test_an_exceeded_limit_fails_in_japanese_too(self):
        self.check(DESIGN.replace("12.5", "9"), "--lang", "ja", status=1)
        self.assertIn("承認できない", self.first_page())
        self.kiso("verify", "out")

    def test_ranges_give_an_envelope_and_the_input_that_matters_most(self):
        ranges = (
            '[[inputs]]\nkey = "load.x"\nrange = [2, 2.01]\n[[inputs]]\nkey = "load.vertical"\nrange = [40, 120]\n'
        )
        self.assertIn("the pressure reaches 15.2", self.check(DESIGN + ranges).stdout)
        self.assertEqual(self.json("out/results.json")["approval"], "conditional")
        self.assertNotIn('class="pass"', self.text("out/index.html"))
        self.assertNotIn("verdict pass", self.text("out/index.html"))
        limit = self.verdict(DESIGN + ranges, "--strict", status=1)["limits"][0]
        self.assertAlmostEqual(limit["envelope"][0], 5)
        self.assertAlmostEqual(limit["envelope"][1], 15 * (1 + 6 * 0.01 / 4))
        self.assertEqual(limit["matters_most"], 1)

    def test_verify_finds_every_edit_and_recomputes(self):
        self.approved()
        for name in ("index.html", "report.pdf", "results.json", "inputs/design.toml"):
            before = (self.folder / "out" / name).read_bytes()
            self.put(f"out/{name}", before + b" ")
            self.assertIn(name, self.kiso("verify", "out", status=1).stdout)
            self.put(f"out/{name}", before)
        self.kiso("verify", "out")
        self.put("out/inputs/design.toml", DESIGN.replace("80", "81"))
        self.rehash("out", "inputs/design.toml")
        self.assertIn("max_pressure is 10 in the dossier", self.kiso("verify", "out", status=1).stdout)
        self.assertIn("the input load.vertical is 80", self.kiso("verify", "out", status=1).stdout)
        self.put("out/results.json", json.dumps(self.json("out/results.json") | {"edition": 99}))
        self.rehash("out", "results.json")
        self.assertIn("edition 99, from a newer kiso", self.kiso("verify", "out", status=2).stderr)
        self.put("out/manifest.json", '{"format": 2}')
        self.assertIn("newer kiso", self.kiso("verify", "out", status=2).stderr)

    def test_a_dossier_verifies_after_it_is_moved_and_its_originals_are_gone(self):
        base = self.put("elsewhere/base.toml", DESIGN)
        self.check(f'extends = "{base}"\n')
        base.unlink()
        (self.folder / "out").rename(self.folder / "moved")
        self.kiso("verify", "moved")

    def test_what_cannot_be_checked_is_refused_by_the_users_own_file(self):
        for design in (FOOTING, 'method = "as_published"\n' + DESIGN, DESIGN.replace("pressure =", "settlement =")):
            self.assertIn(str(self.folder / "design.toml"), self.check(design, status=2).stderr)
        self.check(DESIGN.replace("x = 2", "x = 9"), status=3)
        self.assertFalse((self.folder / "out").exists())

    def test_a_build_whose_cases_fail_approves_nothing(self):
        program = self.folder / "copy/bin/kiso"
        program.parent.mkdir(parents=True)
        shutil.copy(KISO, program)
        shutil.copytree(Path(KISO).parents[1] / "share", self.folder / "copy/share")
        self.put(
            "copy/share/kiso/reference_cases/exact/kern/expected.csv",
            "quantity,expected,unit,kind,where,model\n" + "max_pressure,1,kPa,exact,§1,m.toml\n",
        )
        self.put("copy/share/kiso/reference_cases/exact/kern/m.toml", FOOTING)
        done = subprocess.run([program, "check", self.put("design.toml", DESIGN), "--out", self.folder / "out"])
        self.assertEqual(done.returncode, 1)
        self.assertIn("This build fails", self.first_page())

    def test_a_piled_raft_outside_the_cases_range_says_so(self):
        self.check(
            f'extends = "{ROOT}/examples/piled-raft.toml"\nmethod = "layered"\npile_defaults.diameter = 0.3\n',
            status=1,
        )
        self.assertIn("pile slenderness", self.first_page())
        opinions = self.json("out/results.json")["opinions"]
        self.assertEqual([one["name"] for one in opinions if one["values"]], ["simplified", "fem", "finer mesh"])

    def test_the_bricks_are_refined_wherever_a_result_is_near_its_limit(self):
        def finer_mesh(settlement):
            design = f'extends = "{ROOT}/examples/pile-caps.toml"\nlimits.settlement = {settlement}\n'
            return self.verdict(design)["opinions"][-1]

        far, near = finer_mesh(0.03), finer_mesh(0.02)
        self.assertIn("bricks are not refined", far["left_out"])
        self.assertEqual(near["left_out"], "")
        self.assertNotEqual(far["values"]["settlement"], near["values"]["settlement"])
        self.assertAlmostEqual(far["values"]["settlement"] / near["values"]["settlement"], 1, delta=0.05)

    def test_a_lateral_dossier_cites_the_raft_cases_but_not_their_buildings(self):
        design = f'extends = "{ROOT}/tools/tests/released/5bb11ba/models/lateral.toml"\n'
        evidence = self.verdict(design, status=1)["evidence"]
        self.assertLessEqual(
            {"second/lateral", "second/simplified-rafts"}, {case["id"] for case in evidence["cases"]}
        )
        self.assertEqual(evidence["buildings"], [])

    def test_a_limit_that_the_finite_elements_exceed_rejects(self):
        model = model_of("raft", method="layered", ground__stiffness="strain_dependent")
        own, fem = (self.solved(model, "--method", name)["values"]["max_distortion"] for name in ("layered", "fem"))
        dossier = self.verdict(model | {"limits": {"distortion": (own + fem) / 2}}, status=1)
        said = dossier["summary"]
        self.assertRegex(said, r"rejects: By finite elements the distortion is [\d.]+, and its limit is [\d.]+")
        self.assertEqual((dossier["approval"], dossier["verdict"]), ("rejected", "fail"))

    def test_a_limit_holds_under_every_column_and_the_dossier_says_where(self):
        row = [{"x": 0, "settling_depth": 8}, {"x": 8, "settling_depth": 12}]
        usual = self.solved(model_of("downdrag"))["values"]
        limits = {name: 1.01 * usual[name] for name in ("max_axial_force", "drag_force", "max_stress")}
        self.check(to_toml(model_of("downdrag", columns=row, limits=limits | {"tip_shortfall": 0})), status=1)
        judged = {limit["name"]: limit for limit in self.json("out/results.json")["limits"]}
        self.assertEqual([name for name in judged if judged[name]["verdict"] == "fail"], sorted(limits))
        self.assertIn("under column 2", self.first_page())

    def test_an_implausible_limit_is_questioned_and_leaves_the_design_open(self):
        said = self.verdict(DESIGN.replace("12.5", "2e5"))["summary"]
        self.assertIn("open: limits.pressure: 200000 kPa is outside", said)

    def test_a_result_or_a_reason_cannot_be_taken_out_of_a_dossier(self):
        self.check(DESIGN.replace("12.5", "2e5"))
        sound = self.json("out/results.json")
        older = {key: value for key, value in sound.items() if key not in ("edition", "approval")}
        posing = sound | {"edition": 2, "build": sound["build"] | {"commit": "6780ccc"}}
        emptied = (sound | {"values": {}}, sound | {"warnings": []})
        for forged in (*emptied, sound | {"approval": "approved"}, older, posing):
            self.put("out/results.json", json.dumps(forged))
            self.rehash("out", "results.json")
            self.kiso("verify", "out", status=1)

    def test_the_verdict_alone_is_the_dossiers_and_writes_nothing(self):
        for design, status in ((DESIGN, 0), (DESIGN.replace("12.5", "9"), 1)):
            alone = self.verdict(design, status=status)
            self.assertEqual([path.name for path in self.folder.iterdir()], ["design.toml"])
        self.assertEqual(self.check(design, status=1).stdout.rpartition("Dossier:")[0], alone["summary"])
        self.assertEqual(self.json("out/results.json"), alone)
        self.assertIn("--json", self.kiso("check", "design.toml", status=2).stderr)
        self.kiso("check", "design.toml", "--json", "--out", "out", status=2)

    def test_a_run_that_fails_leaves_no_earlier_approval_and_loses_nothing(self):
        self.approved()
        approved = self.text("out/results.json")
        for design, status in ((DESIGN.replace("x = 2", "x = 9"), 3), ("nonsense", 2)):
            self.check(design, status=status)
            left = {path.name for path in (self.folder / "out").iterdir() if path.suffix != ".superseded"}
            self.assertEqual((left, self.text("out/results.json.superseded")), ({"inputs"}, approved))
        self.kiso("verify", "out", status=2)
        self.check()
        self.assertEqual(list(self.folder.glob("out/*.superseded")), [])

    def test_the_resolved_model_has_the_defaults_and_gives_the_dossiers_numbers(self):
        self.put("piles.csv", "x,y\n1,1\n5,1\n3,5\n")
        self.check(to_toml(model_of("raft", piles="piles.csv", limits={"settlement": 0.001})), status=1)
        (self.folder / "piles.csv").unlink()
        resolved = tomllib.loads(self.text("out/resolved.toml"))
        self.assertEqual((resolved["method"], resolved["piles"][2]["shaft"]), ("layered", "nonlinear"))
        again = json.loads(self.kiso("solve", "out/resolved.toml", "--json").stdout)
        self.assertEqual(again["values"], self.json("out/results.json")["values"])
        self.put("out/resolved.toml", self.text("out/resolved.toml").replace("nonlinear", "slip"))
        self.rehash("out", "resolved.toml")
        self.assertIn("resolved.toml is not the model", self.kiso("verify", "out", status=1).stdout)


if __name__ == "__main__":
    unittest.main()
