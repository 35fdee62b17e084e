"""Eight-node bricks on an even mesh, as one dense matrix. Their volume change is taken at the centre."""
import itertools
from collections.abc import Callable

import numpy as np

from .common import Box, Table, fixed_point, gauss
from .ground import Ground, strain_law

CORNERS = np.array(list(itertools.product((0, 1), repeat=3)))


def hats(lines: np.ndarray, start: float, end: float) -> np.ndarray:
    """The mean of each node's shape function between two places, or its value at one."""
    at, weights = gauss(1, [start, *lines[(lines > start) & (lines < end)], max(end, start + 1e-12)])
    return np.array([np.average(np.interp(at, lines, node), weights=weights) for node in np.eye(len(lines))])


class Bricks:
    def __init__(self, lines: list[np.ndarray]) -> None:
        self.lines = lines
        self.size = np.array([axis[1] - axis[0] for axis in lines])
        self.shape = tuple(len(axis) for axis in lines)
        self.cells = np.array(list(np.ndindex(*(count - 1 for count in self.shape))))
        self.middles = (self.cells + 0.5) * self.size + [axis[0] for axis in lines]
        nodes = np.ravel_multi_index((self.cells[:, None] + CORNERS).T, self.shape).T
        self.unknowns = (3 * nodes[..., None] + np.arange(3)).reshape(-1, 24)
        self.free = np.ones((*self.shape, 3), dtype=bool)
        self.centre = self.strains(np.full(3, 0.5))
        points = [self.strains(np.array(at)) for at in itertools.product(gauss(2, [0, 1])[0], repeat=3)]
        self.shear = sum(np.einsum("abi,abj", strain, strain) for strain in points) * self.size.prod() / 4
        self.bulk = np.outer(np.trace(self.centre), np.trace(self.centre)) * self.size.prod()

    def strains(self, at: np.ndarray) -> np.ndarray:
        """The tensor, for each of a brick's 24 unknowns."""
        factors = np.where(CORNERS, at, 1 - at)
        slopes = factors.prod(axis=1)[:, None] / factors * (2 * CORNERS - 1) / self.size
        gradient = np.einsum("ac,nb->abnc", np.eye(3), slopes).reshape(3, 3, 24)
        return (gradient + gradient.transpose(1, 0, 2)) / 2

    def matrix(self, moduli: np.ndarray, poisson: np.ndarray) -> np.ndarray:
        whole = np.zeros((self.free.size,) * 2)
        for own, e, nu in zip(self.unknowns, moduli, poisson):
            whole[np.ix_(own, own)] += e / (2 + 2 * nu) * (self.shear + 2 * nu / (1 - 2 * nu) * self.bulk)
        return whole

    def solve(self, matrix: np.ndarray, loads: np.ndarray) -> np.ndarray:
        free, result = self.free.ravel(), np.zeros(loads.shape)
        result[free] = np.linalg.solve(matrix[np.ix_(free, free)], loads[free])
        return result

    def sampler(self, box: Box, depth: float = 0, axis: int = 2) -> np.ndarray:
        along = (hats(lines, *ends) for lines, ends in zip(self.lines, (box[:2], box[2:], (depth, depth))))
        return np.einsum("i,j,k,c->ijkc", *along, np.eye(3)[axis]).ravel()


class Solid(Bricks):
    """The ground on a model's [mesh]."""

    def __init__(self, ground: Ground, mesh: Table) -> None:
        ends = (*mesh["x"], mesh["spacing"]), (*mesh["y"], mesh["spacing"]), (0, ground.bottom[-1], 1)
        super().__init__([np.arange(start, end + 1e-9, step) for start, end, step in ends])
        self.ground = ground
        self.free[:, :, -1] = False
        if mesh.get("sides") != "free":
            self.free[[0, -1], :, :, 0] = self.free[:, [0, -1], :, 1] = False
        self.layer = ground.index_at(self.middles[:, 2])
        self.initial, self.poisson = ground.modulus[self.layer], ground.nu[self.layer]
        self.natural = np.ones(len(self.layer), dtype=bool)
        for block in ground.table.get("blocks", []):
            low, high = np.transpose([block["x"], block["y"], np.subtract(block["depth"], ground.level)])
            within = ((self.middles > low) & (self.middles < high)).all(axis=1)
            self.initial[within], self.poisson[within] = block["modulus"], block["poisson"]
            self.natural[within] = False

    def displace(self, moduli: np.ndarray, loads: np.ndarray) -> np.ndarray:
        return self.solve(self.matrix(moduli, self.poisson), loads)

    def strains_under(self, displacements: np.ndarray) -> np.ndarray:
        return np.einsum("abi,ni->nab", self.centre, displacements[self.unknowns])

    def softened(self, displace: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
        def step(moduli: np.ndarray) -> np.ndarray:
            ratios = strain_law(-self.strains_under(displace(moduli))[:, 2, 2])
            return self.initial * np.where(self.natural, ratios, 1)

        return fixed_point(step, self.initial, 0.8) if self.ground.softens else self.initial

    def layer_results(self, moduli: np.ndarray, displacements: np.ndarray, zone: Box) -> Table:
        """Means over the bricks under the zone."""
        x, y = self.middles[:, :2].T
        under = (x > zone[0]) & (x < zone[1]) & (y > zone[2]) & (y < zone[3])
        mean = np.array([under & (self.layer == k) for k in range(len(self.ground.layers))], dtype=float)
        mean /= mean.sum(axis=1)[:, None]
        return {
            "layers.strain": -mean @ self.strains_under(displacements)[:, 2, 2],
            "layers.modulus": self.ground.modulus * np.exp(mean @ np.log(moduli / self.initial)),
        }
