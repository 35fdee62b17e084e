#!/usr/bin/python3
"""Tries readings of Nakanishi's simplified method (§2.2.1) on his three optimised piled rafts at once.

Each reading is a choice on three points that the text leaves open, with Eq. 2.1.1-19 as printed. Nothing is fitted.
 It prints how many of the
18 printed values each brings within 10 %.
"""
import itertools
import subprocess
import tomllib
from pathlib import Path

import numpy as np
from second.common import apart
from second.foundation import Foundation
from second.ground import under_circle, under_point

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "reference_cases/nakanishi/piled-raft"
QUANTITIES = (
    "max_pile_force",
    "min_pile_force",
    "max_pressure",
    "min_pressure",
    "max_settlement",
    "min_settlement",
)
# Tables 3.1.2-2 to -4, in kN, kPa and m.
PRINTED = {
    "lgm1": (2886, 805, 35, 24, 0.020, 0.013),
    "mgm1": (5343, 675, 322, 161, 0.020, 0.018),
    "hgm1": (14825, 2822, 341, 155, 0.020, 0.019),
}
PASSES = 3  # on the raft's share, which then moves by a few per cent
CHOICES = {
    "load that softens": ("raft's", "whole"),
    "raft's springs from": ("its reactions", "an even pressure", "all reactions"),
    "ground at the piles under": ("the raft's load", "the whole load", "no load"),
}


def with_printed_sign(r: np.ndarray, z: np.ndarray, nu: np.ndarray) -> np.ndarray:
    return under_point(r, z, nu) - (1 + nu) / np.pi * z * z / np.hypot(r, z) ** 3


class Building:
    def __init__(self, name: str) -> None:
        shown = subprocess.run(
            [ROOT / "build/bin/kiso", "show", CASES / name / "layered.toml"], stdout=subprocess.PIPE, check=True
        )
        model = tomllib.loads(shown.stdout.decode())
        factor, columns = model["loads"][0]["factor"], model["loads"][0]["table"]
        model["loads"] = [column | {"force": factor * column["force"]} for column in columns]
        for layer in model["ground"]["layers"]:
            if layer["soil"] != "clay":
                del layer["qu"]  # the second implementation takes a layer with a qu for clay
        self.foundation = Foundation(model | {"method": "simplified"})
        raft, piles = self.foundation.raft, self.foundation.piles
        self.nodes, self.radii = raft.places[raft.nodes], np.sqrt(raft.areas / np.pi)
        self.loads = raft.loads(self.foundation.model["loads"], [0, 0])
        self.sites = [(at, 0) for at in self.nodes] + [(p.at, np.mean(span)) for p in piles for span in p.spans]
        # Takes each link's force to the node above it.
        self.to_nodes = (apart(self.nodes, np.array([at for at, _ in self.sites])) < 1e-6).astype(float)

    def influence(self, moduli: np.ndarray) -> np.ndarray:
        """The ground's settlement at each link, under a unit force on each node."""
        ground, rows = self.foundation.ground, []
        for at, z in self.sites:
            r = apart(at[None], self.nodes)[0]
            own = ground.settlement(under_circle, self.radii, z, moduli)
            rows.append(
                np.where(
                    r < self.radii, own, ground.settlement(with_printed_sign, np.maximum(r, self.radii), z, moduli)
                )
            )
        return np.array(rows)

    def state(self, pressure: float, springs: str, at_piles: str) -> tuple[np.ndarray, np.ndarray]:
        foundation, raft, count = self.foundation, self.foundation.raft, len(self.nodes)
        influence = self.influence(foundation.ground.softened(raft.box, [(raft.box, pressure)])[0])
        raft_only = np.eye(count, len(self.sites))
        on_ground = {"the raft's load": raft_only, "the whole load": self.to_nodes, "no load": 0 * raft_only}[
            at_piles
        ]
        below = influence[count:] @ on_ground
        if springs == "an even pressure":
            above = np.diag(influence[:count] @ raft.areas / raft.areas) @ raft_only
        else:
            above = influence[:count] @ (raft_only if springs == "its reactions" else self.to_nodes)
        return foundation.balance(np.r_[above, below], self.loads)

    def solve(self, softening: str, springs: str, at_piles: str) -> list[float]:
        area, count = self.foundation.raft.areas.sum(), len(self.nodes)
        pressure = self.loads[::3].sum() / area
        for _ in range(PASSES if softening == "raft's" else 0):
            pressure = self.state(pressure, springs, at_piles)[1][:count].sum() / area
        found = self.foundation.results(*self.state(pressure, springs, at_piles))
        return [found[quantity] for quantity in QUANTITIES]


def main() -> None:
    buildings = {name: Building(name) for name in PRINTED}
    print("within 10 % | " + " | ".join(CHOICES) + " | computed over printed: " + ", ".join(QUANTITIES))
    for reading in itertools.product(*CHOICES.values()):
        try:
            ratios = [np.divide(buildings[name].solve(*reading), printed) for name, printed in PRINTED.items()]
        except ArithmeticError:
            print("no convergence | " + " | ".join(reading))
            continue
        shown = " ; ".join(" ".join(f"{ratio:.2f}" for ratio in own) for own in ratios)
        print(f"{(np.abs(np.array(ratios) - 1) <= 0.1).sum():2} | {' | '.join(reading)} | {shown}", flush=True)


if __name__ == "__main__":
    main()
