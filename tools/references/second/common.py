"""Model files, quadrature and polygons."""
import tomllib
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

Table = dict[str, Any]
Ring = list[np.ndarray]
Box = Sequence[float]  # x0, x1, y0, y1


def merged(base: Table, own: Table) -> Table:
    return base | {k: merged(base.get(k, {}), v) if isinstance(v, dict) else v for k, v in own.items()}


def read_model(path: Path) -> Table:
    model = tomllib.loads(path.read_text())
    return merged(read_model(path.parent / model.pop("extends")), model) if "extends" in model else model


def gauss(count: int, edges: Sequence[float]) -> tuple[np.ndarray, np.ndarray]:
    """Points and weights over the panels between these edges."""
    at, weights = np.polynomial.legendre.leggauss(count)
    sizes = np.diff(edges)[:, None] / 2
    return (np.array(edges[:-1])[:, None] + sizes * (at + 1)).ravel(), (sizes * weights).ravel()


def box_points(box: Box, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Points of a rectangle, and weights that add up to 1."""
    at, weights = gauss(count, [0, 1])
    points = [(box[0] + u * (box[1] - box[0]), box[2] + v * (box[3] - box[2])) for u in at for v in at]
    return np.array(points), np.outer(weights, weights).ravel()


def apart(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.linalg.norm(a[:, None] - b[None], axis=2)


def fixed_point(step: Callable[[np.ndarray], np.ndarray], start: np.ndarray, damping: float = 1) -> np.ndarray:
    """Of positive numbers."""
    for _ in range(5000):
        ratio = step(start) / start
        if np.abs(ratio - 1).max() < 1e-8:
            return start
        start = start * ratio**damping
    raise ArithmeticError("no convergence")


def box_of(table: Table) -> list[float]:
    """A column's box is a point."""
    return [float(v) for axis in "xy" for v in np.broadcast_to(table[axis], 2)]


def area_of(box: Box) -> float:
    return (box[1] - box[0]) * (box[3] - box[2])


def force_of(load: Table) -> float:
    return float(load["force"] if "force" in load else load["pressure"] * area_of(box_of(load)))


def clipped(ring: Ring, plane: Sequence[float]) -> Ring:
    """The part where the plane a + bx + cy is positive."""
    kept = []
    for a, b in zip(ring, ring[1:] + ring[:1]):
        here, there = (np.dot(plane, [1, *p]) for p in (a, b))
        kept += [a] * int(here >= 0) + ([a + (b - a) * here / (here - there)] if here * there < 0 else [])
    return kept


def gram(rings: list[Ring], planes: Sequence[Sequence[float]] = ()) -> np.ndarray:
    """The integrals of (1, x, y) times itself, over the part of the rings where every plane is positive."""
    total = np.zeros((3, 3))
    for ring in rings:
        for plane in planes:
            ring = clipped(ring, plane)
        for b, c in zip(ring[1:], ring[2:]):
            corners = np.array([[1, *p] for p in (ring[0], b, c)])
            middles = (corners + np.roll(corners, 1, axis=0)) / 2
            total += np.linalg.det(corners) / 6 * middles.T @ middles
    return total


def inside(box: Box) -> list[list[float]]:
    return [[-box[0], 1, 0], [box[1], -1, 0], [-box[2], 0, 1], [box[3], 0, -1]]


def rings_of(outlines: list[Any], holes: list[Any]) -> list[Ring]:
    """Both are given anticlockwise."""
    return [list(np.array(ring, dtype=float)) for ring in outlines + [hole[::-1] for hole in holes]]
