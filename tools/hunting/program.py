"""What a kiso program says of a model."""

import json
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from buildings import Table
from writing import as_toml

APPROVED, CONDITIONAL, REJECTED = range(3)
WORDS = ("approved", "conditional", "rejected")
GRAVITY = {"not_applicable": APPROVED, "pass": APPROVED, "not_checked": CONDITIONAL, "fail": REJECTED}
BAD_INPUT, NO_SOLUTION = 2, 3


class Refused(Exception):
    """The program does not take the model."""


@dataclass
class Verdict:
    """The gravity of each limit state, and of the limit on settlement. There are none without a solution."""

    states: dict[str, int]

    def of(self, names: tuple[str, ...] | None = None) -> int:
        """Of the whole design, or of some of its limit states."""
        return (
            max((self.states.get(name, APPROVED) for name in names or self.states), default=REJECTED)
            if self.states
            else REJECTED
        )


def verdict_on(kiso: str, model: Table) -> Verdict:
    """Warnings and cross-checks are left out, since they only make a verdict graver."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.toml")
        path.write_text(as_toml(model), encoding="utf-8")
        done = subprocess.run([kiso, "solve", str(path), "--json"], capture_output=True, encoding="utf-8")
    if done.returncode == NO_SOLUTION:
        return Verdict({})
    if done.returncode == BAD_INPUT:
        raise Refused(done.stderr.strip())
    done.check_returncode()
    results = json.loads(done.stdout)
    states = {
        state["name"]: max(GRAVITY[state["verdict"]], CONDITIONAL if state["usual_utilisation"] else APPROVED)
        for state in results["limit_states"]
    }
    movement = max(results["values"]["max_settlement"], -results["values"]["min_settlement"])
    return Verdict(states | {"limits": REJECTED if movement > model["limits"]["settlement"] else APPROVED})
