"""The layers, and Nakanishi's equations for them as printed."""
from collections.abc import Callable

import numpy as np

from .common import Box, Table, fixed_point

GRAVITY = 9.80665


def strain_law(strain: np.ndarray) -> np.ndarray:
    return np.clip(0.01 * np.maximum(strain, 1e-12) ** -0.45, 0.2, 1)


def corner_factor(width: float, length: float, depth: np.ndarray, nu: np.ndarray) -> np.ndarray:
    """B Is of Eqs. 2.1.1-6 to -8, with the sign of the rectangle's area."""
    if width * length == 0:
        return 0 * depth
    m, d = abs(length / width), np.maximum(depth / abs(width), 1e-30)
    flat, whole = np.sqrt(m * m + 1), np.sqrt(m * m + d * d + 1)
    f1 = m * np.log((1 + flat) * np.hypot(m, d) / (m * (1 + whole)))
    f1 += np.log((m + flat) * np.hypot(1, d) / (m + whole))
    f2 = d / 2 * np.arctan(m / (d * whole))
    return width * np.sign(length) * ((1 - nu**2) * f1 + (1 - nu - 2 * nu**2) * f2) / np.pi


def under_point(r: np.ndarray, z: np.ndarray, nu: np.ndarray) -> np.ndarray:
    """E times the settlement, for a unit force: Eq. 2.1.1-18."""
    return (1 + nu) / (2 * np.pi * np.hypot(r, z)) * (2 * (1 - nu) + z * z / (r * r + z * z))


def under_circle(a: np.ndarray, z: np.ndarray, nu: np.ndarray) -> np.ndarray:
    """Likewise Eq. 2.1.1-14."""
    root = np.hypot(1, z / a)
    return 2 * (1 - nu**2) / (np.pi * a) * (root - z / a) * (1 + z / a / (2 * (1 - nu) * root))


class Ground:
    """The arrays are of the layers below the foundation, and count depth from it."""

    def __init__(self, table: Table, plan: Box) -> None:
        self.table = table
        self.softens = table.get("stiffness") == "strain_dependent"
        self.level = table.get("foundation_depth", 0)
        self.bounds = np.cumsum([0.0] + [layer["thickness"] for layer in table["layers"]])
        below = self.bounds[1:] > self.level
        self.layers = [layer for layer, kept in zip(table["layers"], below) if kept]
        self.bottom = self.bounds[1:][below] - self.level
        self.top = np.r_[0, self.bottom[:-1]]
        self.thickness = self.bottom - self.top
        self.nu = np.array([layer.get("poisson", 0) for layer in self.layers])
        self.modulus = np.array([self.small_strain_modulus(layer) for layer in self.layers], dtype=float)
        self.dug = self.effective_stress(self.level) if self.level else 0
        if self.softens and self.dug:
            middle = (self.top + self.bottom) / 2
            a, b = (plan[1] - plan[0]) / 2 / middle, (plan[3] - plan[2]) / 2 / middle
            ends = (a * a + 1) * (b * b + 1)
            share = a * b / np.sqrt(a * a + b * b + 1) * (a * a + b * b + 2) / ends + np.arcsin(a * b / ends**0.5)
            before = np.array([self.effective_stress(self.level + z) for z in middle])
            self.modulus *= (1 - 2 / np.pi * self.dug * share / before) ** 0.4

    @staticmethod
    def small_strain_modulus(layer: Table) -> float:
        if "vs" in layer:
            return float(2 * (1 + layer["poisson"]) * layer["unit_weight"] * layer["vs"] ** 2 / GRAVITY)
        return float(layer.get("modulus", 0))

    def effective_stress(self, depth: float) -> float:
        weights = [layer["unit_weight"] for layer in self.table["layers"]]
        total = np.diff(np.minimum(self.bounds, depth)) @ weights
        line = [[self.table.get("water_depth", 1e3), 0], *self.table.get("pore_pressure", [])]
        return float(total - np.interp(depth, *np.transpose(line)) - 10 * max(depth - line[-1][0], 0))

    def index_at(self, depth: np.ndarray) -> np.ndarray:
        return np.minimum(np.searchsorted(self.bottom, depth, side="right"), len(self.layers) - 1)

    def mean_blows(self, top: float, bottom: float) -> float:
        lengths = np.clip(self.bottom, top, bottom) - np.clip(self.top, top, bottom)
        return float(np.average([layer.get("n_value", 0) for layer in self.layers], weights=lengths))

    def compressions(self, box: Box, x: float, y: float, depth: float = 0) -> np.ndarray:
        """Of each layer below this depth, times its modulus, under a unit pressure."""
        return sum(
            (-1) ** (i + j + k) * corner_factor(box[i] - x, box[2 + j] - y, np.maximum(z, depth), self.nu)
            for i in (0, 1)
            for j in (0, 1)
            for k, z in enumerate((self.bottom, self.top))
        )

    def settlement(
        self, under: Callable[..., np.ndarray], r: np.ndarray, z: float, moduli: np.ndarray
    ) -> np.ndarray:
        top, bottom = (under(r[..., None], np.maximum(level, z), self.nu) for level in (self.top, self.bottom))
        return (top - bottom) @ (1 / moduli)

    def softened(self, zone: Box, loads: list[tuple[Box, float]]) -> tuple[np.ndarray, np.ndarray]:
        """Moduli and strains, by the mean of the zone's centre and corners: Eqs. 2.1.1-10 and -11."""
        places = [(np.mean(zone[:2]), np.mean(zone[2:]))] * 4 + [(x, y) for x in zone[:2] for y in zone[2:]]
        stress = sum(q * self.compressions(box, *at) for at in places for box, q in loads) / (8 * self.thickness)
        moduli = self.modulus
        if self.softens:
            moduli = fixed_point(lambda now: self.modulus * strain_law(stress / now), moduli)
        return moduli, stress / moduli
