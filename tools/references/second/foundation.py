"""A raft and its piles as one dense system. A link is the ground under a node, a piece of a pile, or a tip."""
from functools import cache

import numpy as np

from .common import Table, fixed_point
from .ground import Ground
from .halfspace import mean_inverse_distance, mindlin, pile_to_box, within_pile
from .piles import Pile
from .structure import Structure

own_flexibility = cache(within_pile)


class Foundation:
    def __init__(self, model: Table, raft: Structure | None = None) -> None:
        self.model = model
        self.raft = raft or Structure(model["raft"], model["method"] == "layered")
        self.ground = Ground(model["ground"], self.raft.box)
        self.piles = [Pile(self.ground, model.get("pile_defaults", {}) | row) for row in model.get("piles", [])]
        count = len(self.raft.nodes)
        starts = np.cumsum([count] + [len(pile.spans) for pile in self.piles])
        self.bearings, self.own = slice(0, count), [slice(*ends) for ends in zip(starts, starts[1:])]
        heads = [self.raft.reader(pile.at) for pile in self.piles for _ in pile.spans]
        self.links = np.vstack([self.raft.bearings, *heads])
        contact, tension = model["raft"].get("contact", True), model["raft"].get("tension", False)
        self.lower = np.hstack([np.full(count, -np.inf if tension else 0), *(pile.lower for pile in self.piles)])
        self.upper = np.hstack([np.full(count, np.inf if contact else 0), *(pile.upper for pile in self.piles)])
        self.slips = np.hstack([np.zeros(count), *(pile.slips for pile in self.piles)])
        self.give = np.zeros((starts[-1],) * 2)
        for pile, own in zip(self.piles, self.own):
            self.give[own, own] = pile.flexibility

    def half_space(self) -> np.ndarray:
        """The ground's flexibility, if it is all like the first layer."""
        nu, raft, matrix = self.ground.nu[0], self.raft, np.zeros(self.give.shape)
        patches = np.array([[mean_inverse_distance(a, b) for a in raft.patches] for b in raft.patches])
        matrix[self.bearings, self.bearings] = (1 - nu * nu) / np.pi * raft.shares @ patches @ raft.shares.T
        for pile, own in zip(self.piles, self.own):
            radius = pile.table["diameter"] / 2
            near = raft.shares @ [pile_to_box(pile.at, radius, pile.spans, box, nu) for box in raft.patches]
            matrix[self.bearings, own], matrix[own, self.bearings] = near, near.T
            for other, its in zip(self.piles, self.own):
                r = np.hypot(*(pile.at - other.at))[None]
                matrix[own, its] = [
                    [
                        own_flexibility(radius, a, b, nu) if other is pile else mindlin(r, a, b, nu)[0]
                        for b in other.spans
                    ]
                    for a in pile.spans
                ]
        return matrix / self.ground.modulus[0]

    def balance(
        self, ground: np.ndarray, loads: np.ndarray, imposed: np.ndarray = 0
    ) -> tuple[np.ndarray, np.ndarray]:
        """The raft's unknowns and the links' forces. Nonlinear slip is a secant spring, which is iterated."""
        if not self.slips.any():
            return self.balance_on_lines(ground, loads, imposed)
        limits = np.where(self.slips > 0, self.upper, 1)

        def state(shares: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            return self.balance_on_lines(ground + np.diag(self.slips * shares**2 / limits), loads, imposed)

        return state(fixed_point(lambda now: np.abs(state(now)[1] / limits) + 1e-9, np.full(len(limits), 0.5), 0.4))

    def balance_on_lines(
        self, ground: np.ndarray, loads: np.ndarray, imposed: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Links beyond their bounds are held, until none is."""
        reading, flexibility = self.links @ self.raft.motions, ground + self.give
        held = np.where(self.lower == self.upper, self.lower, np.nan)
        for _ in range(200):
            free = np.isnan(held)
            closing = np.where(free[:, None], np.c_[reading, -flexibility], np.c_[0 * reading, np.eye(len(held))])
            system = np.r_[np.c_[self.raft.matrix, reading.T], closing]
            right = np.r_[self.raft.motions.T @ loads, np.where(free, imposed, held)]
            scale = np.abs(system).max(axis=1)
            motion, forces = np.split(np.linalg.solve(system / scale[:, None], right / scale), [reading.shape[1]])
            trial = forces + (reading @ motion - flexibility @ forces - imposed) / np.diag(flexibility)
            bounded = np.clip(trial, self.lower, self.upper)
            before, held = held, np.where((bounded == trial) & (self.lower < self.upper), np.nan, bounded)
            if np.array_equal(before, held, equal_nan=True):
                return self.raft.motions @ motion, forces
        raise ArithmeticError("no convergence")

    def results(self, unknowns: np.ndarray, forces: np.ndarray) -> Table:
        raft, model = self.raft, self.model
        settlements, pressures = unknowns[::3][raft.nodes], forces[self.bearings] / raft.areas
        columns = [[load["x"], load["y"]] for load in model.get("loads", []) if "force" in load]
        everywhere = [*settlements, *(raft.reader(np.array(at)) @ unknowns for at in columns)]
        on_piles = np.array([forces[own].sum() for own in self.own])
        heads = np.array([raft.reader(pile.at) @ unknowns for pile in self.piles])
        each = on_piles / [pile.count for pile in self.piles]
        shafts = [np.cumsum(forces[own][::-1]) / pile.count for own, pile in zip(self.own, self.piles)]
        found = {
            "max_settlement": max(everywhere),
            "min_settlement": min(everywhere),
            "max_pressure": pressures.max(),
            "min_pressure": pressures.min(),
            "total_load": forces.sum(),
            "raft_share": forces[self.bearings].sum() / forces.sum(),
            "contact_area": raft.areas[np.abs(pressures) > 1e-6].sum(),
            "max_pile_force": max((shaft.max() for shaft in shafts), default=0),
            "min_pile_force": min(each, default=0),
            "nodes.settlement": settlements,
            "nodes.pressure": pressures,
            "nodes.spring": forces[self.bearings] / settlements,
            "points.settlement": [raft.reader(np.array(at)) @ unknowns for at in model.get("points", [])],
            "piles.force": on_piles,
            "piles.settlement": heads,
            "piles.spring": on_piles / heads,
            "piles.tip_force": [forces[own][-1] for own in self.own],
            "piles.capacity": [min(pile.upper.sum(), 1e30) for pile in self.piles],
            "shafts.force": [force for own in self.own for force in np.cumsum(forces[own][::-1])[::-1]],
        }
        return found | raft.slopes(unknowns) | ({} if model["raft"].get("rigid") else raft.section_forces(unknowns))
