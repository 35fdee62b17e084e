"""A pile as pieces of 1 m and a tip, on the springs of Nakanishi's §2.2.1."""
import numpy as np

from .common import Table, gauss
from .ground import Ground

# Tables 2.2.1-1 and -2: friction per blow, adhesion, largest cohesion, tip pressure per blow, and the largest.
RULES = {
    "driven": (2.0, 0.8, 100, 300, 18000),
    "cast_in_place": (3.3, 1.0, 100, 100, 7500),
    "bored": (2.5, 0.8, 125, 200, 12000),
}


def section(pile: Table) -> tuple[float, float]:
    """Its area, and the second moment of that."""
    outer = pile["diameter"] / 2
    inner = outer - pile.get("wall_thickness", outer)
    return np.pi * (outer**2 - inner**2), np.pi / 4 * (outer**4 - inner**4)


class Pile:
    def __init__(self, ground: Ground, table: Table) -> None:
        self.table, self.count = table, table.get("count", 1)
        self.at = np.array([table["x"], table["y"]], dtype=float)
        length, number = int(table["length"]), self.count * table.get("efficiency", 1)
        self.spans = [(z, min(z + 1.0, length)) for z in np.arange(length + 1.0)]
        z, weights = gauss(2, np.arange(length + 1))
        axial = np.array([np.clip(top + 1 - z, 0, 1) for top, _ in self.spans])
        self.flexibility = axial * weights @ axial.T / (number * table["modulus"] * section(table)[0])
        self.upper, self.lower = np.full(length + 1, np.inf), np.full(length + 1, -np.inf)
        self.slips = np.zeros(length + 1)  # of the nonlinear law, at the limits
        if table.get("shaft") != "bonded":
            limits, movements = self.springs(ground)
            self.upper, self.lower = number * limits, np.r_[-number * limits[:-1], 0]
            if table.get("shaft") == "nonlinear":
                tip = 0.02 if table["installation"] == "driven" else 0.1
                self.slips = table["diameter"] * np.r_[np.full(length, 0.008), tip]
            else:
                self.flexibility += np.diag(movements / self.upper)

    def springs(self, ground: Ground) -> tuple[np.ndarray, np.ndarray]:
        """Each one's limit, and the movement that reaches it."""
        per_blow, adhesion, cohesion, tip_per_blow, most = RULES[self.table["installation"]]
        d, length = self.table["diameter"], self.table["length"]
        *shaft, tip = (ground.layers[ground.index_at(top)] for top, _ in self.spans)
        friction = [
            adhesion * min(layer["qu"] / 2, cohesion) if "qu" in layer else per_blow * min(layer["n_value"], 50)
            for layer in shaft
        ]
        bearing = 3 * tip["qu"] if "qu" in tip else tip_per_blow * ground.mean_blows(length - 4 * d, length + d)
        limits = np.r_[np.pi * d * np.array(friction), np.pi * d * d / 4 * min(bearing, most)]
        return limits, np.array([0.01 if "qu" in layer else 0.02 for layer in shaft] + [3 * 0.018 * d])
