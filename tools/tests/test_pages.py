"""What people read: the report in a browser and on paper, the Japanese dossier and terminal, and kept evidence."""
import os
import re
import shutil
import subprocess
import sys
import unittest
from pathlib import Path
from unittest import mock
from xml.etree import ElementTree

from models import GROUND, model_of, to_toml
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from support import FOOTING, KISO, ROOT, ProgramTest

OFFLINE = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
# Two words of letters alone, side by side. Keys, units and symbols are not.
ENGLISH = re.compile(r"(?<![\w.=\"])[A-Za-z][a-z]{2,} (?:[a-z]{3,}|of|to|is|in|by|at)(?![\w.=])")
NAMES = re.compile("kiso verify|kiso validate|Nejad and")


class Report(ProgramTest):
    def browse(self, page, scripts=True):
        options = webdriver.ChromeOptions()
        for flag in (
            OFFLINE.split() + ["no-sandbox"] * (os.geteuid() == 0) + [f"user-data-dir={self.folder}/profile"]
        ):
            options.add_argument("--" + flag)
        options.add_experimental_option(
            "prefs", {"profile.managed_default_content_settings.javascript": 2 - scripts}
        )
        browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        self.addCleanup(browser.quit)
        browser.get((self.folder / page).as_uri())
        return browser

    def three_cases(self):
        self.case("right")
        self.case("off", "max_pressure,12.0,kPa,printed,Table 2,A heavier load.", columns=",deviation")
        self.case("site", "max_pressure,11,kPa,measured,Table 3", extra='building = "Silo"\n')
        self.validate()

    @staticmethod
    def shown(browser):
        sections = browser.find_elements(By.CSS_SELECTOR, "section[data-source]")
        return sorted(re.search("right|off|site", one.text)[0] for one in sections if one.is_displayed())

    def test_a_building_shows_its_worst_figures_as_well_as_its_best(self):
        model = model_of("settlement")
        computed = 1000 * self.solved(model)["values"]["max_settlement"]
        rows = "\n".join(f"max_settlement,{computed / ratio:.3f},mm,measured,Table {ratio}" for ratio in (1, 2))
        self.case("site", rows, to_toml(model), extra='building = "Silo"\n')
        self.kiso("validate", "cases", "--out", "out", "--no-plots", status=1)
        self.assertRegex(self.text("out/index.html"), "<td>Silo</td>.*?1.00–2.00")

    def trust_cell(self, status=0):
        self.validate(status=status)
        return re.search('<a class="cell .*?</a>', self.text("out/index.html"))[0]

    def measured(self, name, *values):
        rows = (f"max_pressure,{one},kPa,measured,T{i},{'Off.' * (one != 10)}" for i, one in enumerate(values))
        self.case(name, "\n".join(rows), columns=",deviation")

    def test_a_cell_of_trust_counts_what_its_bias_leaves_out(self):
        self.measured("site", 10, -10)
        self.assertRegex(self.trust_cell(), "1 of 2 agree, 1 in bias.*bias 1.00")
        self.case("broken", "max_pressure,12.0,kPa,printed,Table 1")
        self.assertRegex(self.trust_cell(status=1), "cell unsafe.*1 failing check")

    def test_a_site_with_many_gauges_weighs_as_one(self):
        self.measured("many", *[10] * 9)
        self.measured("one", 40)
        # The ratios 1 and 1/4: their geometric mean, and ln 4 / √2.
        self.assertRegex(self.trust_cell(), "cell unsafe.*bias 0.50, scatter 0.98.*may err on the unsafe side")

    def test_a_value_that_agrees_to_rounding_is_plotted(self):
        self.case("right", "max_pressure,10.0000000000001,kPa,exact,Table 1")
        self.assertEqual(self.kiso("validate", "cases", "--out", "out").stderr, "")

    def test_the_filters_narrow_the_cases_and_the_table_of_trust_leads_to_them(self):
        self.three_cases()
        browser = self.browse("out/index.html")
        Select(browser.find_element(By.NAME, "verdict")).select_by_value("deviation")
        self.assertEqual(self.shown(browser), ["off"])
        browser.find_element(By.CSS_SELECTOR, "#filters button").click()
        self.assertEqual(self.shown(browser), ["off", "right", "site"])
        Select(browser.find_element(By.NAME, "kind")).select_by_value("printed")
        self.assertEqual(self.shown(browser), ["off", "right"])
        browser.find_element(By.CSS_SELECTOR, "#filters button").click()
        browser.find_element(By.NAME, "search").send_keys("table silo")
        self.assertEqual(self.shown(browser), ["site"])
        browser.find_element(By.CSS_SELECTOR, "a[data-quantity]").click()
        self.assertEqual(browser.find_element(By.NAME, "quantity").get_attribute("value"), "contact pressure")
        self.assertEqual(self.shown(browser), ["off", "right", "site"])

    def test_without_scripts_every_case_is_shown(self):
        self.three_cases()
        browser = self.browse("out/index.html", scripts=False)
        self.assertFalse(browser.find_element(By.ID, "filters").is_displayed())
        self.assertEqual(self.shown(browser), ["off", "right", "site"])

    def test_the_pdf_holds_the_checks(self):
        self.case("one", "max_pressure,10.0,kPa,printed,Table 77")
        self.validate("--pdf")
        self.assertIn(
            "Table 77", subprocess.check_output(["pdftotext", self.folder / "out/report.pdf", "-"], text=True)
        )

    def test_the_pdf_holds_plots_with_marks(self):
        self.kiso("validate", "--filter", "inoue/school", "--filter", "exact/hetenyi", "--pdf", "--out", "out")
        text = subprocess.check_output(["pdftotext", self.folder / "out/report.pdf", "-"], text=True)
        self.assertIn("computed (mm)", text)

    def test_junit_has_the_time_that_a_case_took(self):
        self.kiso("validate", "--filter", "exact/thin-layer", "--no-plots", "--out", "out")
        times = [
            float(one.get("time")) for one in ElementTree.parse(self.folder / "out/junit.xml").iter("testsuite")
        ]
        self.assertGreater(min(times), 0)


class Japanese(ProgramTest):
    def assert_japanese(self, text, *own_words):
        for words in own_words:
            text = text.replace(words, "")
        self.assertEqual([line for line in NAMES.sub("", text).splitlines() if ENGLISH.search(line)], [])

    def test_the_catalogue_has_every_message(self):
        done = subprocess.run(
            [sys.executable, "-B", ROOT / "tools/messages/catalogue.py"], capture_output=True, text=True
        )
        self.assertEqual((done.returncode, done.stdout), (0, ""))

    def test_a_dossier_and_its_terminal_have_no_english_but_the_user_s(self):
        own = (
            "Five-storey building",
            "on pads",
            "Weathered mudstone",
            "Gravelly clay",
            "Silty sand",
            "the footings and the soil on them",
            "Ishii and Shigeru Ono, Practical Analysis Method for the Settlement of Grid-shaped Soil Improvement",
        )
        linear = 'ground.stiffness = "linear"\n'  # which is quicker
        for example, change, status in (("pads", linear, 1), ("lateral", "", 1), ("downdrag", "", 0)):
            self.put("design.toml", f'extends = "{ROOT}/examples/{example}.toml"\n{change}')
            with self.subTest(example), mock.patch.dict(os.environ, LC_ALL="ja_JP.UTF-8"):
                done = self.kiso("check", "design.toml", "--out", example, "--lang", "ja", status=status)
                self.assert_japanese(done.stdout, *own)
                page = re.sub("<style>.*?</style>", "", self.text(f"{example}/index.html"), flags=re.S)
                self.assert_japanese(re.sub("<[^>]*>", "\n", page), *own)
                self.assertIn("言語モデル", page)
        self.assertRegex(self.text("lateral/index.html"), r"杭の水平力</td><td[^>]*>\d+ kN")
        self.assertRegex(self.text("lateral/index.html"), r"杭軸力</td><td[^>]*>\d+ kN</td><td[^>]*><span")

    def test_the_terminal_keeps_every_number_of_a_reason(self):
        design = f'extends = "{ROOT}/examples/piled-raft.toml"\nmethod = "layered"\n'
        self.put("design.toml", design + 'code.name = "japan"\npile_defaults.length = 14\n')
        with mock.patch.dict(os.environ, LC_ALL="ja_JP.UTF-8"):
            shown = self.kiso("check", "design.toml", "--out", "out", status=1).stdout
            self.assertNotRegex(self.kiso("verify", "out").stdout, "files|rejected")
        reasons = " ".join(reason["text"] for reason in self.json("out/results.json")["reasons"])
        number = re.compile(r"\d+\.\d+")
        self.assertTrue(set(number.findall(shown)) >= set(number.findall(reasons)) > set(), shown)
        self.assertIn("杭の押込み", shown)
        self.assertNotRegex(shown, "rejects|open")

    def test_a_users_words_are_never_translated(self):
        pads = [{"name": name, "x": x, "y": 0, "width": 1} for name, x in (("wind", 0), ("the design", 5))]
        model = {"analysis": "raft", "ground": GROUND, "rafts": pads}
        model["raft_defaults"] = {"spacing": 0.5, "rigid": True}
        model["loads"] = [{"name": "snow", "x": x, "y": 0, "force": force} for x, force in ((0, 900), (5, 50))]
        model["cases"] = [{"name": "dead + live", "loads": [{"x": 0, "y": 0, "force": 100}]}]
        model |= {"limits": {"settlement": 1e-3}, "project": {"pressure": "rejected"}}
        with mock.patch.dict(os.environ, LC_ALL="ja_JP.UTF-8"):
            path = self.put("design.toml", to_toml(model))
            said = self.kiso("check", path, "--out", "out", "--lang", "ja", status=1).stdout
        page = self.text("out/index.html")
        for words in (">wind<", ">the design<", ">snow<", ">dead + live<", ">pressure<", ">rejected<", "位置 wind"):
            self.assertIn(words, page)
        self.assertRegex(said, "位置 wind.*dead \\+ live")
        self.assertNotRegex(page + said, "風荷重|積雪|固定荷重")

    def test_errors_follow_the_locale_and_json_does_not(self):
        self.put("model.toml", FOOTING)
        plain = self.kiso("solve", "model.toml", "--json").stdout
        with mock.patch.dict(os.environ, LC_ALL="ja_JP.UTF-8"):
            self.assertEqual(self.kiso("solve", "model.toml", "--json").stdout, plain)
            self.put("model.toml", FOOTING.replace("vertical = 80", ""))
            self.assert_japanese(self.kiso("solve", "model.toml", status=2).stderr)
            self.assert_japanese(self.kiso("validate", "--help").stdout)


class Evidence(ProgramTest):
    def test_a_build_that_has_lost_a_case_approves_nothing(self):
        self.put("design.toml", FOOTING + "[limits]\npressure = 20\n")
        shutil.copytree(Path(KISO).parents[1] / "share/kiso", self.folder / "share/kiso")
        program = shutil.copy(KISO, self.put("bin/kiso", ""))
        shutil.rmtree(self.folder / "share/kiso/reference_cases/exact/kern")
        with mock.patch("support.KISO", program):
            said = self.verdict(self.text("design.toml"), status=1)["summary"]
        self.assertIn("checks of the case exact/kern are missing", said)

    def test_the_first_page_says_what_has_not_been_measured_or_checked(self):
        self.kiso("check", ROOT / "examples/design.toml", "--out", "out")
        first = ["pdftotext", "-l", "1", self.folder / "out/report.pdf", "-"]
        page = " ".join(subprocess.check_output(first, text=True).split())
        low, high = self.json("out/results.json")["settlement_range"]["values"]["max_settlement"]
        self.assertIn(f"between {1000 * low:.3g} and {1000 * high:.3g} mm", page)
        self.assertRegex(page, "compared with measured buildings: [^.]*settlement")
        self.assertNotRegex(page, "compared with measured buildings: [^.]*pile force")
        self.assertRegex(page, r"liquefaction is in doubt.*needs the site's \[earthquake\].*Signature")

    def test_a_damaged_store_is_rebuilt(self):
        self.put("design.toml", FOOTING + "[limits]\npressure = 20\n")
        with mock.patch.dict(os.environ, XDG_CACHE_HOME=str(self.folder / "cache")):
            first = self.verdict(self.text("design.toml"))
            kept = [path for path in (self.folder / "cache").rglob("*") if path.is_file()]
            self.assertTrue(kept)
            for path in kept:
                path.write_bytes(path.read_bytes().replace(b'"pass"', b'"fail"'))
            second = self.verdict(self.text("design.toml"))
        self.assertEqual(second["evidence"], first["evidence"])
        self.assertFalse(any(b'"fail"' in path.read_bytes() for path in kept))


if __name__ == "__main__":
    unittest.main()
