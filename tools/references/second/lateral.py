"""A rigid raft and fixed-head piles under a horizontal force: Nakanishi's chapter 4."""
import numpy as np

from .common import Table, fixed_point
from .foundation import Foundation
from .piles import Pile, section
from .raft import analyse
from .sway import Column, SolidSway
from .tables import coordinates


class Piles:
    """All their nodes in one list."""

    def __init__(self, piles: list[Pile]) -> None:
        nodes = [(n, z) for n, pile in enumerate(piles) for z in np.arange(0, pile.table["length"] + 0.1, 0.5)]
        self.owner, self.depths = np.array([n for n, _ in nodes]), np.array([z for _, z in nodes])
        self.lengths = np.array([pile.table["length"] for pile in piles])[self.owner]
        self.counts = np.array([pile.count for pile in piles])[self.owner]
        self.same = self.owner[:, None] == self.owner
        rigidity = np.array([p.count * p.table["modulus"] * section(p.table)[1] for p in piles])[self.owner]
        near, far = np.minimum.outer(self.depths, self.depths), np.maximum.outer(self.depths, self.depths)
        self.bending = self.same * near**2 * (3 * far - near) / (6 * rigidity)  # cantilevers from the raft
        widths = []
        for pile in piles:
            d = pile.table["diameter"]
            spacing = min(np.hypot(*(pile.at - other.at)) / d for other in piles if other is not pile)
            spacing = min(spacing, 2.5) if pile.count > 1 else spacing
            widths.append(pile.count * (0.15 * spacing + 0.10 if spacing <= 6 else 1) * (100 * d) ** -0.75 * d)
        self.widths = np.array(widths)[self.owner]

    def springs(self, column: Column, ratios: np.ndarray) -> np.ndarray:
        """Eq. 4.1-6 without α, over the quarter metre above and below each node."""
        moduli = column.ground.modulus[column.layer] * ratios
        level = np.searchsorted(column.levels, self.depths)
        sides = moduli[level - 1] * (self.depths > 0) + moduli[level] * (self.depths < self.lengths)
        return self.widths * sides / 4


def balance(flexibility: np.ndarray, base: int, force: float, friction: float) -> tuple[float, np.ndarray]:
    """The raft's movement and the links' forces. Only a base of one link may slide."""
    pattern = np.linalg.solve(flexibility, np.ones(len(flexibility)))
    forces = force * pattern / pattern.sum()
    if forces[:base].sum() <= friction:
        return force / pattern.sum(), forces
    pattern, pushed = np.linalg.solve(flexibility[1:, 1:], np.c_[np.ones(len(forces) - 1), flexibility[1:, 0]]).T
    movement = (force - friction + friction * pushed.sum()) / pattern.sum()
    return movement, np.r_[friction, movement * pattern - friction * pushed]


def sway(model: Table, foundation: Foundation, piles: Piles, friction: float) -> tuple[Table, np.ndarray]:
    """Also returns the force at each pile node."""
    load = model["lateral"]
    axis = "xy".index(load.get("direction", "x"))
    column = Column(foundation, piles.depths, axis)
    found: Table = {}

    def step(ground: Column | SolidSway, state: np.ndarray) -> np.ndarray:
        secants, ratios = np.split(state, [len(piles.depths)])
        if ground is column:
            found["column.modulus_ratio"] = ratios
        springs = load["subgrade_factor"] * piles.springs(column, found["column.modulus_ratio"]) * secants
        soil = ground.flexibility(ratios)
        whole = soil + np.pad(piles.bending + np.diag(1 / springs), (ground.base, 0))
        found["displacement"], forces = balance(whole, ground.base, load["force"], friction)
        found["forces"], found["raft_force"] = forces[ground.base :], forces[: ground.base].sum()
        found["sliding"] = found["displacement"] - soil[0] @ forces
        if ground is column:
            found["column.displacement"] = np.cumsum((column.carried @ forces * column.springs / ratios)[::-1])[
                ::-1
            ]
        centimetres = 100 * np.abs(found["forces"] / springs)
        return np.r_[np.minimum(3.16, np.maximum(centimetres, 1e-9) ** -0.5), ground.soften(ratios, forces)]

    grounds: list[Column | SolidSway] = [column, SolidSway(foundation, axis)] if "mesh" in model else [column]
    for ground in grounds:
        fixed_point(lambda state: step(ground, state), np.r_[np.ones(len(piles.depths)), ground.initial])
    return found, found.pop("forces")


def solve(model: Table) -> Table:
    """Under `fem` the model must give `raft_load`, and only the horizontal results hold."""
    load, foundation = model["lateral"], Foundation(model | {"method": "simplified"})
    vertical, piles = analyse(foundation), Piles(foundation.piles)
    friction = load.get("friction", 0.5) * load.get("raft_load", vertical["raft_share"] * vertical["total_load"])
    found, forces = sway(model, foundation, piles, friction)
    arms = piles.same * np.maximum(piles.depths - piles.depths[:, None], 0)
    moments, heads = arms @ forces / piles.counts, piles.depths == 0
    own = np.where(heads, 1, np.where(piles.depths < piles.lengths, 0.5, 0))
    shears = ((arms > 0) @ forces + own * forces) / piles.counts
    overturning = load["force"] * load.get("height", 0) + (piles.counts * moments)[heads].sum()
    direction = np.eye(2)["xy".index(load.get("direction", "x"))]
    rocked = [analyse(foundation, way * overturning * direction) for way in (1, -1)]
    axial = np.array([one["piles.force"] for one in rocked]) / piles.counts[heads]
    largest = (piles.same * np.abs(moments)).max(axis=1)[heads]
    allowed = np.interp(axial, *np.transpose(load.get("section_capacity", [[0, 1]])))
    found |= coordinates("piles", [pile.at for pile in foundation.piles])
    return found | {
        "pile_force": forces.sum(),
        "raft_share": found["raft_force"] / load["force"],
        "friction_limit": friction,
        "overturning_moment": overturning,
        "max_pressure": max(one["max_pressure"] for one in rocked),
        "max_moment": largest.max(),
        "max_shear": np.abs(shears).max(),
        "max_pile_force": max(one["max_pile_force"] for one in rocked),
        "min_pile_force": axial.min(),
        "section_utilisation": (largest / allowed).max(),
        "piles.shear": shears[heads],
        "piles.moment": largest,
        "piles.static_force": vertical["piles.force"] / piles.counts[heads],
        "piles.forward_force": axial[0],
        "piles.backward_force": axial[1],
        "piles.utilisation": (largest / allowed).max(axis=0),
        "vertical_raft_share": vertical["raft_share"],
        "static_settlement": vertical["max_settlement"],
        "max_settlement": max(one["max_settlement"] for one in [vertical, *rocked]),
        "max_distortion": max(one["max_distortion"] for one in [vertical, *rocked]),
        "worst_pile.depth": piles.depths[piles.owner == largest.argmax()],
        "worst_pile.shear": shears[piles.owner == largest.argmax()],
        "shafts.pile": piles.owner,
        "shafts.depth": piles.depths,
        "shafts.displacement": found["displacement"] - piles.bending @ forces,
        "shafts.moment": moments,
        "shafts.shear": shears,
    }
