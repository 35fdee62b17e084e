"""kiso check and kiso verify."""
import hashlib
import json
import shutil
import subprocess
import unittest
from pathlib import Path

from support import FOOTING, KISO, ROOT, ProgramTest

DESIGN = FOOTING + '[limits]\npressure = 12.5\n[project]\nname = "<b>基礎</b> $x$"\nrevision = "B"\n'


class Check(ProgramTest):
    def check(self, design=DESIGN, *arguments, status=0):
        return self.kiso("check", self.put("design.toml", design), "--out", "out", *arguments, status=status)

    def first_page(self):
        command = ["pdftotext", "-l", "1", self.folder / "out/report.pdf", "-"]
        return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout

    def rehash(self, name):
        manifest = self.json("out/manifest.json")
        manifest["files"][name] = hashlib.sha256((self.folder / "out" / name).read_bytes()).hexdigest()
        del manifest["sha256"]
        manifest["sha256"] = hashlib.sha256(json.dumps(manifest, separators=(",", ":")).encode()).hexdigest()
        self.put("out/manifest.json", json.dumps(manifest))

    def test_the_first_page_has_the_verdict_and_users_text_stays_text(self):
        self.check()
        for text in ("<b>基礎</b> $x$", "80.0 %", "meets its limits", "Approved", "bearing failure"):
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
        self.assertIn("not met under: ranges", self.check(DESIGN + ranges).stdout)
        limit = self.json("out/results.json")["limits"][0]
        self.assertAlmostEqual(limit["envelope"][0], 5)
        self.assertAlmostEqual(limit["envelope"][1], 15 * (1 + 6 * 0.01 / 4))
        self.assertEqual(limit["matters_most"], 1)

    def test_verify_finds_every_edit_and_recomputes(self):
        self.check()
        for name in ("index.html", "report.pdf", "results.json", "inputs/design.toml"):
            before = (self.folder / "out" / name).read_bytes()
            self.put(f"out/{name}", before + b" ")
            self.assertIn(name, self.kiso("verify", "out", status=1).stdout)
            self.put(f"out/{name}", before)
        self.kiso("verify", "out")
        self.put("out/inputs/design.toml", DESIGN.replace("80", "81"))
        self.rehash("inputs/design.toml")
        self.assertIn("max_pressure is 10 in the dossier", self.kiso("verify", "out", status=1).stdout)
        self.assertIn("the input load.vertical is 80", self.kiso("verify", "out", status=1).stdout)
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
        self.check(f'extends = "{ROOT}/examples/piled-raft.toml"\npile_defaults.diameter = 0.3\n', status=1)
        self.assertIn("pile slenderness", self.first_page())
        opinions = self.json("out/results.json")["opinions"]
        self.assertEqual([one["name"] for one in opinions if one["values"]], ["simplified", "fem", "finer mesh"])


if __name__ == "__main__":
    unittest.main()
