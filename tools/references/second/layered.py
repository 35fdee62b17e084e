"""Bonded layers on a rigid base: a Ritz solution in depth for each wavenumber, and its Hankel transform."""
from collections.abc import Callable

import numpy as np

from .common import Box, apart, area_of, box_points, fixed_point, gauss
from .ground import Ground, strain_law
from .halfspace import mean_inverse_distance

ORDER, FASTEST, STEP = 6, 10.0, 0.05


def spectrum(ground: Ground, moduli: np.ndarray, k: float) -> np.ndarray:
    """The settlement of each layer's top under the pressure cos kx."""
    at, weights = gauss(ORDER + 1, [0, 1])
    basis = np.linalg.inv(np.vander(np.linspace(0, 1, ORDER + 1), increasing=True))
    powers = np.vander(at, ORDER + 1, increasing=True)
    shape, rate = powers @ basis, powers[:, :-1] * np.arange(1, ORDER + 1) @ basis[1:]
    matrix = np.zeros((2 * (ORDER * len(moduli) + 1),) * 2)
    for n, (h, nu, modulus) in enumerate(zip(ground.thickness, ground.nu, moduli)):
        along, down = np.kron(k * shape, [1, 0]), np.kron(rate / h, [0, 1])
        shear = np.kron(rate / h, [1, 0]) - np.kron(k * shape, [0, 1])
        own = slice(2 * ORDER * n, 2 * ORDER * (n + 1) + 2)
        for factor, strain in (2, along), (2, down), (1, shear), (2 * nu / (1 - 2 * nu), along + down):
            matrix[own, own] += factor * modulus / (2 + 2 * nu) * h * strain.T * weights @ strain
    return np.linalg.solve(matrix[:-2, :-2], np.eye(len(matrix) - 2)[1])[1 :: 2 * ORDER]


class Layered:
    """Mean settlements over some rectangles or points, for unit forces on other rectangles."""

    def __init__(self, ground: Ground, places: list[Box], loaded: list[Box], points: int) -> None:
        self.ground = ground
        self.singular = np.array([[mean_inverse_distance(a, b) for b in loaded] for a in places])
        corners = np.reshape(places + loaded, (-1, 2, 2))
        radii = np.arange(0, np.hypot(*np.ptp(corners, axis=(0, 2))) + 2 * STEP, STEP)
        # The rest is smooth. This holds each pair's distribution of distances, on those radii.
        self.spread = np.zeros((len(places), len(loaded), len(radii)))
        sources = [box_points(b, points) for b in loaded]
        for i, a in enumerate(places):
            here, u = box_points(a, points if area_of(a) else 1)
            for j, (there, v) in enumerate(sources):
                index, part = np.divmod(apart(here, there).ravel() / STEP, 1)
                for offset, share in (0, 1 - part), (1, part):
                    self.spread[i, j] += np.bincount(
                        index.astype(int) + offset, np.outer(u, v).ravel() * share, len(radii)
                    )
        self.k, weights = gauss(6, np.linspace(0, FASTEST, 101))
        angles = (np.arange(200) + 0.5) * np.pi / 400
        self.hankel = np.array([np.cos(np.outer(r * self.k, np.sin(angles))).mean(axis=1) for r in radii]) * weights

    def flexibility(self, moduli: np.ndarray) -> np.ndarray:
        """Places × loaded rectangles × tops of layers."""
        nodes = np.cos((np.arange(40) + 0.5) * np.pi / 40)
        samples = np.array([k * spectrum(self.ground, moduli, k) for k in FASTEST * (nodes + 1) ** 2 / 4])
        series = np.polynomial.chebyshev.chebfit(nodes, samples, len(nodes) - 1)
        smooth = np.polynomial.chebyshev.chebval(2 * np.sqrt(self.k / FASTEST) - 1, series)
        surface = 2 * (1 - self.ground.nu[0] ** 2) / moduli[0]
        smooth[0] -= surface
        result = self.spread @ (self.hankel @ smooth.T)
        result[..., 0] += surface * self.singular
        return result / (2 * np.pi)


def softened(ground: Ground, plan: Box, tops: Callable[[np.ndarray], np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """Moduli and strains by docs/methods/strain-law.md. `tops` gives the mean settlement of each layer's top."""
    radius = area_of(plan) / (2 * (plan[1] - plan[0] + plan[3] - plan[2]))

    def strains(moduli: np.ndarray) -> np.ndarray:
        return -np.diff(np.r_[tops(moduli), 0]) / ground.thickness

    def step(moduli: np.ndarray) -> np.ndarray:
        strain, nu = strains(moduli), ground.nu
        seat = np.average((ground.top + ground.bottom) / 2, weights=np.maximum(strain, 0) * ground.thickness)
        stress = strain * moduli
        soft = fixed_point(lambda now: ground.modulus * strain_law(stress / now), moduli)
        share = ((1 + nu) * (1 - 2 * nu) / (1 - nu)) ** (seat / (2 * radius))
        return 1 / (share / soft + (1 - share) * 2 / (soft + ground.modulus))

    moduli = fixed_point(step, ground.modulus) if ground.softens else ground.modulus
    return moduli, strains(moduli)
