"""A sample of the hunt for false approvals, and that the hunt can find one."""

import subprocess
import sys
import unittest

from support import KISO, ROOT, ProgramTest

# It answers as kiso does under three quarters of each dead load.
LENIENT = f"""#!/bin/bash
perl -pi -e 's/dead = ([0-9.]+)/"dead = " . 0.75 * $1/ge' "$2"
exec '{KISO}' "$@"
"""


class Hunt(ProgramTest):
    def hunt(self, program, buildings):
        command = [sys.executable, "-B", ROOT / "tools/hunting/hunt.py", "--jobs=1", f"--buildings={buildings}"]
        return subprocess.run([*command, "--kiso", program, "--out", self.folder], capture_output=True, text=True)

    def test_a_sample_breaks_no_relation(self):
        done = self.hunt(KISO, 16)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertRegex(done.stdout, r"16 buildings: \d+ approved, \d+ conditional, \d+ rejected\n")
        self.assertNotIn("broken of 0", done.stdout)

    def test_a_program_that_overlooks_a_load_is_found_out(self):
        program = self.put("lenient", LENIENT)
        program.chmod(0o755)
        done = self.hunt(program, 3)
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertRegex(done.stdout, "same: (forces|pressures): ")
        self.assertTrue(list(self.folder.glob("*b.toml")))


if __name__ == "__main__":
    unittest.main()
