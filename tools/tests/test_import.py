"""kiso import, on small logs with the quirks of real ones."""
import json
import random
import subprocess
import unittest

from support import KISO, ROOT, ProgramTest

LAYERS = {"2.10": ("土質岩種区分", "土質岩種区分1"), "3.00": ("岩石土区分", "岩石土名"), "4.00": ("工学的地質区分名現場土質名",) * 2}


def record(kind, **fields):
    return f"<{kind}>" + "".join(f"<{kind}_{k}>{v}</{kind}_{k}>" for k, v in fields.items()) + f"</{kind}>"


def spt(depth, blows, penetration):
    return record("標準貫入試験", 開始深度=depth, 合計打撃回数=blows, 合計貫入量=penetration)


def water(level, date="2020-01-01"):
    return record("孔内水位", 測定年月日=date, 孔内水位=level)


def log(more="", version="3.00", layers=(("002.00", "砂質シルト"), ("6", "シルト質砂")), doctype='SYSTEM "BED.DTD"'):
    kind, name = LAYERS[version]
    core = "".join(record(kind, 下端深度=depth, **{name: text}) for depth, text in layers) + more
    return (
        f'<?xml version="1.0" encoding="Shift_JIS"?>\n<!DOCTYPE ボーリング情報 {doctype}>\n'
        f'<ボーリング情報 DTD_version="{version}"><コア情報>{core}</コア情報></ボーリング情報>'
    )


class Import(ProgramTest):
    def read(self, content, *arguments):
        return json.loads(self.kiso("import", self.put("log", content), "--json", *arguments).stdout)

    def test_every_version_and_encoding_gives_the_same_layers(self):
        for version, length in (("2.10", 30), ("3.00", 30), ("4.00", 300)):
            for encoding in ("utf-8", "utf-8-sig", "cp932", "utf-16"):
                tables = self.read(log(spt(1.15, "08", length) + spt(3.15, 27, length), version).encode(encoding))[
                    "tables"
                ]
                self.assertEqual(tables["layers"]["name"], ["砂質シルト", "シルト質砂"])
                self.assertEqual(tables["layers"]["soil"], ["clay", "sand"])
                self.assertEqual(tables["layers"]["vs"], [200, 240])
                self.assertEqual(tables["spt"]["penetration"], [0.3, 0.3])

    def test_refusals_sinking_rods_and_empty_records(self):
        found = self.read(log(spt(1, 0, 50) + spt(3, 50, 0) + spt(4, "", "")))
        self.assertEqual(found["tables"]["spt"], {"depth": [1, 3], "blows": [0, 50], "penetration": [0.5, 0]})
        self.assertEqual(found["tables"]["layers"]["n_value"], [0, 50])
        self.assertIn("at 4 m has no count", found["warnings"][0])

    def test_the_water_is_the_latest_reading_that_found_any(self):
        for none in ("-99.99", "999.99", "9999", ""):
            self.assertEqual(self.read(log(water(none)))["values"], {})
            readings = water(2.5, "2020-02-01") + water(3) + water(none, "2020-03-01")
            self.assertEqual(self.read(log(readings))["values"], {"water_depth": 2.5})

    def test_a_velocity_without_a_bottom_runs_to_the_next_and_is_no_estimate(self):
        more = "".join(record("S波試験", 上端深度=top, 下端深度="", 速度=vs) for top, vs in ((0, "0100"), (4, 300)))
        layers = self.read(log(more + spt(1, 5, 30)))["tables"]["layers"]
        self.assertEqual(layers["vs"], [100, 150])
        self.assertNotIn("vs", layers["estimate"][1])

    def test_layers_out_of_order_or_of_no_thickness_earn_warnings(self):
        found = self.read(log(spt(1, 5, 30), layers=((5, "砂"), (2, "粘土"), (5, "礫"))))
        self.assertEqual(found["tables"]["layers"]["bottom"], [2, 5])
        self.assertEqual(len(found["warnings"]), 2)

    def test_no_entity_is_expanded(self):
        secret = self.put("other.txt", "elsewhere")
        doctype = f'[<!ENTITY a "inner"><!ENTITY b SYSTEM "{secret}">]'
        self.assertEqual(
            self.read(log(layers=((1, "&a;&b;"),), doctype=doctype))["tables"]["layers"]["name"], ["&a;&b;"]
        )

    def test_several_holes_are_listed(self):
        two = (ROOT / "examples/boring.ags").read_text().replace('"BH1","28.00"', '"BH2","28.00"')
        self.assertIn("BH1, BH2", self.kiso("import", self.put("two.ags", two), status=2).stderr)
        tables = self.read("\ufeff" + two, "--hole", "BH1")["tables"]
        self.assertEqual(tables["layers"]["bottom"], [3, 9, 19, 28])
        self.assertEqual((tables["spt"]["blows"][-1], tables["spt"]["penetration"][-1]), (50, 0.12))

    def test_a_model_runs_on_the_table_and_says_that_it_holds_estimates(self):
        self.kiso("import", ROOT / "examples/boring.ags", "--out", "layers.csv")
        self.put("model.toml", f'extends = "{ROOT}/examples/piled-raft.toml"\nground.layers = "layers.csv"\n')
        self.assertIn("estimates", self.kiso("solve", "model.toml").stdout)

    def test_a_damaged_log_is_read_or_refused(self):
        chance = random.Random(1)
        for sample in (log(spt(1, 5, 30) + water(2)).encode(), (ROOT / "examples/boring.ags").read_bytes()):
            for _ in range(40):
                at = chance.randrange(len(sample))
                damaged = (
                    sample[:at]
                    + chance.choice((b"", b"-", b"9e99", b'"', b"\xff", b"<"))
                    + sample[at:][chance.randrange(9) :]
                )
                done = subprocess.run([KISO, "import", self.put("log", damaged)], capture_output=True)
                self.assertIn(done.returncode, (0, 2), damaged)


if __name__ == "__main__":
    unittest.main()
