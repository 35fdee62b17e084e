#!/usr/bin/python3
"""What Nakanishi's 18 printed piled rafts tell of how they were computed, by code that shares nothing with kiso.

It prints the figures of docs/methods/thesis.md, and draws the piles' forces in the file that is named.
"""
import csv
import itertools
import sys
from dataclasses import dataclass
from functools import cache

import matplotlib.pyplot as plt
import numpy as np
from second.ground import under_circle
from second.piles import Pile
from thesis_readings import ROOT, Building

LAYOUTS = ["".join(parts) for parts in itertools.product("lmh", "gs", "m", "123")]
USED_TO_FIT = ("lgm1", "mgm1", "hgm1")
TOLERANCE = 0.1
# Half a unit of the last printed digit, in kPa and m.
PRESSURE_ROUNDING, SETTLEMENT_ROUNDING = 0.5, 0.0005
SOFTENING_PRESSURES = (1, 10, 30, 100, 300, 500)
SHARES_OF_GROUND = np.linspace(0, 1.5, 31)


@cache
def printed(layout: str) -> dict[str, float]:
    """In m, kN and kPa."""
    path = ROOT / "reference_cases/nakanishi/optimise" / layout / "expected.csv"
    rows = csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines())
    return {
        row["quantity"]: float(row["expected"]) / (1000 if row["unit"] == "mm" else 1)
        for row in rows
        if row["kind"] == "numerical" and not row.get("recorded")
    }


@cache
def building(layout: str) -> Building:
    """The raft and the ground, which all layouts of one height share."""
    if layout[1:] != "gm1":
        return building(layout[0] + "gm1")
    found = Building(layout)
    found.sites = found.sites[: len(found.nodes)]
    return found


def moduli(layout: str, pressure: float) -> np.ndarray:
    foundation = building(layout).foundation
    return np.array(foundation.ground.softened(foundation.raft.box, [(foundation.raft.box, pressure)])[0])


def per_pressure(layout: str, softened_by: float) -> np.ndarray:
    """Each node's settlement under a unit pressure on each node's area."""
    areas = building(layout).foundation.raft.areas
    return np.array(building(layout).influence(moduli(layout, softened_by)) * areas)


def least_ratio(layout: str, softened_by: float) -> tuple[float, np.ndarray]:
    """Of the centre's settlement to a corner's, under any pressures in the printed range; and those pressures.

    This is a linear programme, which Dinkelbach's iteration solves exactly.
    """
    flexibility, values = per_pressure(layout, softened_by), printed(layout)
    centre, corner = flexibility[len(flexibility) // 2], flexibility[0]
    ratio = centre.sum() / corner.sum()
    for _ in range(20):
        pressures = np.where(
            centre > ratio * corner,
            values["min_pressure"] - PRESSURE_ROUNDING,
            values["max_pressure"] + PRESSURE_ROUNDING,
        )
        ratio = centre @ pressures / (corner @ pressures)
    return float(ratio), pressures


def report_flattest(layout: str) -> None:
    """The pressures of the case's flattest.toml, on the ground that they soften themselves."""
    areas, mean = building(layout).foundation.raft.areas, 100.0
    for _ in range(5):
        ratio, pressures = least_ratio(layout, mean)
        mean = float(pressures @ areas / areas.sum())
    pressed = building(layout).nodes[pressures == pressures.max()].astype(int).tolist()
    print(f"    {ratio:.4f} with the largest pressure at {pressed}")


def on_even_springs(layout: str) -> tuple[float, np.ndarray]:
    """The mean pressure and each node's, with the printed settlements joined by a paraboloid."""
    values, raft = printed(layout), building(layout).foundation.raft
    offsets = ((building(layout).nodes - building(layout).nodes.mean(axis=0)) ** 2).sum(axis=1)
    settlements = np.interp(offsets, [0, offsets.max()], [values["max_settlement"], values["min_settlement"]])
    mean = 100.0
    for _ in range(25):
        pressures = settlements / per_pressure(layout, mean).sum(axis=1)
        mean = float(pressures @ raft.areas / raft.areas.sum())
    return mean, pressures


@dataclass
class PilePoint:
    """The largest force is taken to be that of the longest pile, and the smallest that of the shortest."""

    layout: str
    length: float
    settlement: float
    force: float
    softened_by: float

    def by_rule(self, share_of_ground: float) -> float:
        """On the thesis's springs, in ground that settles by this share of what the raft makes it settle."""
        foundation = building(self.layout).foundation
        table = foundation.model["pile_defaults"] | {"x": 0, "y": 0, "length": self.length}
        pile, softened = Pile(foundation.ground, table), moduli(self.layout, self.softened_by)
        radius = np.sqrt([foundation.raft.areas.sum() / np.pi])
        depths = [0, *map(np.mean, pile.spans)]
        ground = np.array([foundation.ground.settlement(under_circle, radius, z, softened)[0] for z in depths])
        slip, forces = self.settlement * (1 - share_of_ground * ground[1:] / ground[0]), np.zeros(len(pile.spans))
        for i in list(range(len(forces))) * 60:
            step = (slip[i] - pile.flexibility[i] @ forces) / pile.flexibility[i, i]
            forces[i] = np.clip(forces[i] + step, pile.lower[i], pile.upper[i])
        return float(forces.sum())


def points_of(layout: str, softened_by: float) -> list[PilePoint]:
    values = printed(layout)
    between = (values["max_settlement"] + values["min_settlement"]) / 2
    return [
        PilePoint(layout, values[f"{end}(layout.length)"], settlement, values[f"{end}_pile_force"], softened_by)
        for end, settlement in (("max", values["max_settlement"]), ("min", between))
    ]


def report_rule(points: list[PilePoint]) -> None:
    ratios = np.array([[point.by_rule(share) / point.force for point in points] for share in SHARES_OF_GROUND])
    used = np.array([point.layout in USED_TO_FIT for point in points])
    logs = np.log(np.maximum(ratios, 0.01))
    stated = int(np.argmin(np.abs(SHARES_OF_GROUND - 1)))
    fitted = int(np.argmin((logs[:, used] ** 2).sum(axis=1)))
    scaled = int(np.argmin(logs[:, used].std(axis=1)))
    for name, row, factor in (
        ("as stated", stated, 1),
        ("share fitted", fitted, 1),
        ("share and factor fitted", scaled, np.exp(-logs[scaled, used].mean())),
    ):
        within = np.abs(factor * ratios[row] - 1) <= TOLERANCE
        counts = f"{within[used].sum()} of {used.sum()} used, {within[~used].sum()} of {(~used).sum()} left out"
        print(f"pile law, {name}: share {SHARES_OF_GROUND[row]:.2f}, factor {factor:.2f}; {counts}")


def draw(points: list[PilePoint], path: str) -> None:
    figure, panels = plt.subplots(1, 3, figsize=(10, 3.4), layout="constrained")
    for panel, (letter, name) in zip(panels, {"l": "low-rise", "m": "mid-rise", "h": "high-rise"}.items()):
        own = [point for point in points if point.layout[0] == letter]
        for is_used, style, label in ((False, "wo", "printed, left out"), (True, "ko", "printed, used to fit")):
            shown = [point for point in own if (point.layout in USED_TO_FIT) == is_used]
            stiffnesses = [point.force / point.settlement / 1000 for point in shown]
            panel.plot([point.length for point in shown], stiffnesses, style, mec="k", label=label)
        trial = [PilePoint(own[0].layout, length, 0.02, 1, own[0].softened_by) for length in range(1, 31)]
        for share, style, label in ((1, "C0-", "§2.2.1, at 20 mm"), (0, "C1--", "in ground that stands still")):
            panel.plot(range(1, 31), [point.by_rule(share) / 20 for point in trial], style, label=label)
        panel.set(title=name, xlabel="length of the pile (m)", ylim=0)
    panels[0].set_ylabel("force over settlement (kN/mm)")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="lower center", ncols=4, frameon=False)
    figure.get_layout_engine().set(rect=(0, 0.08, 1, 0.92))
    figure.savefig(path, dpi=90)


def main(picture: str) -> None:
    print("layout | printed ratio, at most | least possible | mean pressure | largest and smallest, over printed")
    points, impossible, agreeing = [], 0, 0
    for layout in LAYOUTS:
        values = printed(layout)
        ratio = (values["max_settlement"] + SETTLEMENT_ROUNDING) / (values["min_settlement"] - SETTLEMENT_ROUNDING)
        least = min(least_ratio(layout, pressure)[0] for pressure in SOFTENING_PRESSURES)
        mean, pressures = on_even_springs(layout)
        ends = np.array([pressures.max() / values["max_pressure"], pressures.min() / values["min_pressure"]])
        impossible += least > ratio
        agreeing += 0 if layout in USED_TO_FIT else int((np.abs(ends - 1) <= TOLERANCE).sum())
        print(f"{layout} | {ratio:.2f} | {least:.2f} | {mean:.1f} | {ends[0]:.2f} {ends[1]:.2f}")
        if layout in USED_TO_FIT:
            report_flattest(layout)
        points += points_of(layout, mean)
    print(f"{impossible} layouts cannot be converged; {agreeing} pressures agree in the layouts left out")
    report_rule(points)
    draw(points, picture)


if __name__ == "__main__":
    main(sys.argv[1])
