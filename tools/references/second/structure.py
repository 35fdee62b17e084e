"""A raft on its grid. Each node has a settlement and its two slopes."""
import math

import numpy as np

from .common import Table, box_of, box_points, gram, inside, rings_of

# The polynomial of Adini, Clough and Melosh.
POWERS = [(i, j) for i in range(4) for j in range(4 - i)] + [(3, 1), (1, 3)]
CORNERS = (0, 0), (1, 0), (0, 1), (1, 1)


def monomials(at: np.ndarray, dx: int = 0, dy: int = 0) -> np.ndarray:
    """Or their derivatives."""
    terms = [
        math.perm(i, dx) * math.perm(j, dy) * at[0] ** max(i - dx, 0) * at[1] ** max(j - dy, 0) for i, j in POWERS
    ]
    return np.array(terms)


class Structure:
    def __init__(self, raft: Table, by_area: bool) -> None:
        """By area, each node's ground acts at the centroid of its area. Otherwise it acts at the node."""
        self.raft, self.by_area = raft, by_area
        outline = raft.get("outline") or [[raft["x"][i], raft["y"][j]] for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]
        self.rings = rings_of([outline], raft.get("holes", []))
        self.low, high = np.min(outline, axis=0), np.max(outline, axis=0)
        self.box = [self.low[0], high[0], self.low[1], high[1]]
        self.counts = np.ceil((high - self.low) / raft["spacing"]).astype(int)
        self.size = (high - self.low) / self.counts
        self.places = np.array([self.low + self.size * (i, j) for j, i in np.ndindex(*self.counts[::-1] + 1)])
        self.cells = [np.array(cell) for cell in np.ndindex(*self.counts)]
        ends = [monomials(self.size * corner, *order) for corner in CORNERS for order in CORNERS[:3]]
        self.polynomial = np.linalg.inv(ends)
        self.quarters = [
            (self.node((np.array(at) + 1) // 2), self.rectangle(np.array(at) / 2, 0.5))
            for at in np.ndindex(*2 * self.counts)
        ]
        bearing = [(n, box) for n, box in self.quarters if self.covered(box)[0] >= self.size.prod() / 8 - 1e-9]
        self.nodes = sorted({n for n, _ in bearing})
        self.patches = [box for _, box in bearing]
        self.shares = np.array([[n == owner for owner, _ in bearing] for n in self.nodes], dtype=float)
        self.areas = self.shares.sum(axis=1) * self.size.prod() / 4
        self.shares /= self.shares.sum(axis=1)[:, None]
        centroids = self.shares @ np.reshape(self.patches, (-1, 2, 2)).mean(axis=2)
        self.bearings = np.array(
            [self.lever(n, at if by_area else self.places[n]) for n, at in zip(self.nodes, centroids)]
        )
        self.motions = np.eye(3 * len(self.places))
        if raft.get("rigid"):
            self.motions = np.vstack([[[1, x, y], [0, 1, 0], [0, 0, 1]] for x, y in self.places])
        self.matrix = self.motions.T @ self.stiffness() @ self.motions

    def node(self, index: np.ndarray) -> int:
        return int(index[0] + index[1] * (self.counts[0] + 1))

    def rectangle(self, cell: np.ndarray, extent: float = 1) -> list[float]:
        return list(np.transpose([self.low + cell * self.size, self.low + (cell + extent) * self.size]).ravel())

    def covered(self, *boxes: list[float]) -> np.ndarray:
        return gram(self.rings, [plane for box in boxes for plane in inside(box)])[0]

    def lever(self, node: int, at: np.ndarray) -> np.ndarray:
        return np.kron(np.eye(len(self.places))[node], [1, *(at - self.places[node])])

    def unknowns(self, cell: np.ndarray) -> list[int]:
        return [3 * self.node(cell + corner) + k for corner in CORNERS for k in range(3)]

    def reader(self, point: np.ndarray, linear: bool = False) -> np.ndarray:
        cell = np.minimum((point - self.low) // self.size, self.counts - 1).astype(int)
        local, row = point - self.low - cell * self.size, np.zeros(3 * len(self.places))
        bilinear = np.kron(np.where(CORNERS, local / self.size, 1 - local / self.size).prod(axis=1), [1, 0, 0])
        row[self.unknowns(cell)] = bilinear if linear else monomials(local) @ self.polynomial
        return row

    def curvatures(self, at: np.ndarray, dx: int = 0, dy: int = 0) -> np.ndarray:
        return np.array([monomials(at, i + dx, j + dy) for i, j in ((2, 0), (0, 2), (1, 1))]) @ self.polynomial

    def rigidities(self) -> np.ndarray:
        if "beam_ei" in self.raft:
            return np.diag([1, 1, 0]) * self.raft["beam_ei"]
        nu = self.raft["poisson"]
        rigidity = self.raft["modulus"] * self.raft["thickness"] ** 3 / (12 * (1 - nu * nu))
        return rigidity * np.array([[1, nu, 0], [nu, 1, 0], [0, 0, 1 - nu]])

    def stiffness(self) -> np.ndarray:
        matrix = np.zeros((3 * len(self.places),) * 2)
        if "thickness" in self.raft:
            points, weights = box_points([0, self.size[0], 0, self.size[1]], 4)
            energy = self.rigidities() * [1, 1, 2]
            own = sum(w * self.curvatures(at).T @ energy @ self.curvatures(at) for at, w in zip(points, weights))
            for cell in self.cells:
                where = np.ix_(self.unknowns(cell), self.unknowns(cell))
                matrix[where] += own * max(self.covered(self.rectangle(cell))[0], 1e-8)
        for axis, h in enumerate(self.size if "beam_ei" in self.raft else []):
            turns = np.array([[1 / h, 1, -1 / h, 0], [1 / h, 0, -1 / h, 1]])
            for start in np.ndindex(*self.counts + 1 - np.eye(2)[axis].astype(int)):
                a, b = 3 * self.node(np.array(start)), 3 * self.node(start + np.eye(2)[axis])
                bend, twist = [a, a + 1 + axis, b, b + 1 + axis], [a + 2 - axis, b + 2 - axis]
                matrix[np.ix_(bend, bend)] += self.raft["beam_ei"] / h * turns.T @ [[4, 2], [2, 4]] @ turns
                matrix[np.ix_(twist, twist)] += self.raft["beam_gj"] / h * (2 * np.eye(2) - 1)
        return matrix

    def loads(self, loads: list[Table], moment: list[float]) -> np.ndarray:
        nodal = np.zeros(3 * len(self.places))
        for load in loads:
            if "force" in load:
                nodal += load["force"] * self.reader(np.array([load["x"], load["y"]]))
                continue
            for node, quarter in self.quarters:
                area, *first = self.covered(quarter, box_of(load) if "x" in load else quarter)
                if area > 1e-9:
                    at = np.array(first) / area
                    nodal += (
                        load["pressure"] * area * (self.lever(node, at) if self.by_area else self.reader(at, True))
                    )
        rows = np.c_[np.ones(len(self.nodes)), self.places[self.nodes]]
        plane = np.linalg.solve(rows.T * self.areas @ rows, [0, *moment])
        nodal[3 * np.array(self.nodes)] += self.areas * (rows @ plane)
        return nodal

    def section_forces(self, unknowns: np.ndarray) -> Table:
        """At each node, the mean of the cells around it."""
        sums, shares, largest = np.zeros((len(self.places), 5)), np.zeros(len(self.places)), 0
        for cell in self.cells:
            cover = self.covered(self.rectangle(cell))[0] / self.size.prod()

            def moments(at: np.ndarray, dx: int = 0, dy: int = 0) -> np.ndarray:
                return -self.rigidities() @ self.curvatures(at, dx, dy) @ unknowns[self.unknowns(cell)]

            for corner in CORNERS if cover >= 0.1 else ():
                at, middle = self.size * corner, self.size / 2
                shears = [
                    moments(at, 1, 0)[0] + moments(middle, 0, 1)[2],
                    moments(at, 0, 1)[1] + moments(middle, 1, 0)[2],
                ]
                sums[self.node(cell + corner)] += cover * np.r_[moments(at), shears]
                shares[self.node(cell + corner)] += cover
                largest = max(largest, *np.abs(shears))
        means = sums[self.nodes] / shares[self.nodes, None]
        names = "moment_x", "moment_y", "moment_xy", "shear_x", "shear_y"
        tables = {f"nodes.{name}": column for name, column in zip(names, means.T)}
        return tables | {"max_moment": np.abs(means[:, :2]).max(), "max_shear": largest}

    def slopes(self, unknowns: np.ndarray) -> Table:
        places, settlements = self.places[self.nodes], unknowns[::3][self.nodes]
        rows = np.c_[np.ones(len(places)), places]
        tilt = np.linalg.solve(rows.T * self.areas @ rows, rows.T * self.areas @ settlements)[1:]
        slopes = [
            ((settlements[b] - settlements[a]) / self.size[axis], tilt[axis])
            for a, b, axis in np.ndindex(len(places), len(places), 2)
            if np.abs(places[b] - places[a] - self.size * np.eye(2)[axis]).max() < 1e-9
        ]
        return {
            "tilt": np.hypot(*tilt),
            "max_slope": max(abs(slope) for slope, _ in slopes),
            "max_distortion": max(abs(slope - mean) for slope, mean in slopes),
        }
