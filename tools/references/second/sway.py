"""The ground under horizontal forces. Its links are the raft's base, and then each pile's nodes, 0.5 m apart."""
import numpy as np

from .bricks import Solid
from .common import gauss
from .foundation import Foundation
from .ground import Ground


def cerruti(along: float, across: float, z: float, nu: float) -> float:
    """G times the movement under a corner of a unit shear on a rectangle: Eq. 4.1-1, in polar coordinates."""
    angle, turn = gauss(24, [0, np.arctan2(across, along), np.pi / 2])
    t, weights = gauss(8, [0, 0.03, 0.1, 0.3, 1])
    reach = np.minimum(along / np.cos(angle), across / np.sin(angle))
    r = np.outer(t, reach)
    x, slant = r * np.cos(angle), np.hypot(r, z)
    u = (1 + (x / slant) ** 2 + (1 - 2 * nu) * (slant / (slant + z) - (x / (slant + z)) ** 2)) / (4 * np.pi * slant)
    return float(weights @ (u * r * reach) @ turn)


def reference_strains(ground: Ground) -> np.ndarray:
    return np.array([0.0018 if layer["soil"] == "clay" else 0.0010 for layer in ground.layers])


class Column:
    """Shear springs in series. `ratios` is what the Hardin-Drnevich law leaves of each one's stiffness."""

    base = 1

    def __init__(self, foundation: Foundation, depths: np.ndarray, axis: int) -> None:
        self.ground = ground = foundation.ground
        along, across = np.roll(foundation.raft.size * foundation.raft.counts, axis)
        self.levels = np.unique(np.r_[depths, ground.top, ground.bottom])
        self.layer = ground.index_at(self.levels[:-1])
        self.initial = np.ones(len(self.layer))
        self.springs = np.zeros(len(self.layer))
        for n, k in enumerate(self.layer):
            nu = ground.nu[k]
            top, bottom = (
                2 * cerruti(along / 2, across / 2, z, nu) + cerruti(along, across / 2, z, nu)
                for z in self.levels[n : n + 2]
            )
            self.springs[n] = (top - bottom) * (2 + 2 * nu) / (ground.modulus[k] * along * across)
        self.carried = (np.r_[0, depths] <= self.levels[:-1, None]).astype(float)

    def flexibility(self, ratios: np.ndarray) -> np.ndarray:
        return self.carried.T * (self.springs / ratios) @ self.carried

    def soften(self, ratios: np.ndarray, forces: np.ndarray) -> np.ndarray:
        strains = np.abs(self.carried @ forces) * self.springs / ratios / np.diff(self.levels)
        return 1 / (1 + self.ground.softens * strains / reference_strains(self.ground)[self.layer])


class SolidSway:
    """Bricks, which meet a pile at eight points around it."""

    def __init__(self, foundation: Foundation, axis: int) -> None:
        self.solid = solid = Solid(foundation.ground, foundation.model["mesh"])
        rows = [solid.sampler([x, x, y, y], 0, axis) for x, y in foundation.raft.places[foundation.raft.nodes]]
        self.base, self.initial = len(rows), np.ones(len(solid.initial))
        ring = np.exp(1j * np.pi * (np.arange(8) + 0.5) / 4)
        for pile in foundation.piles:
            points = pile.at + pile.table["diameter"] / 2 * np.c_[ring.real, ring.imag]
            for z in np.arange(0, pile.table["length"] + 0.1, 0.5):
                rows.append(np.mean([solid.sampler([x, x, y, y], z, axis) for x, y in points], axis=0))
        self.links = np.array(rows)
        self.influence = self.links.T

    def flexibility(self, ratios: np.ndarray) -> np.ndarray:
        self.influence = self.solid.displace(self.solid.initial * ratios, self.links.T)
        return self.links @ self.influence

    def soften(self, ratios: np.ndarray, forces: np.ndarray) -> np.ndarray:
        """By the intensity of the shear strain, the root of twice its deviator squared."""
        ground, strains = self.solid.ground, self.solid.strains_under(self.influence @ forces)
        deviator = strains - np.trace(strains, axis1=1, axis2=2)[:, None, None] * np.eye(3) / 3
        shear = np.sqrt(2 * (deviator**2).sum(axis=(1, 2)))
        return 1 / (1 + ground.softens * shear / reference_strains(ground)[self.solid.layer])
