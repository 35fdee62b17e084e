"""A rigid footing: the plane that carries the load on the area where it presses."""
import numpy as np

from .common import Table, gram, inside, rings_of


def solve(model: Table) -> Table:
    footing, load = model["footing"], model["load"]
    edges = np.cumsum([0] + [length for length, _ in footing.get("blocks", [])])
    outlines = footing.get("outlines") or [
        [[a, -width / 2], [b, -width / 2], [b, width / 2], [a, width / 2]]
        for a, b, (_, width) in zip(edges, edges[1:], footing["blocks"])
        if width
    ]
    rings = rings_of(outlines, footing.get("holes", []))
    plane = np.array([1.0, 0, 0])
    for _ in range(60):
        plane = np.linalg.solve(gram(rings, [plane]), load["vertical"] * np.array([1, load["x"], load.get("y", 0)]))
    pressures = [max(plane @ [1, *corner], 0) for ring in rings for corner in ring]
    forces = [gram(rings, [plane, *inside([a, b, -1e3, 1e3])])[0] @ plane for a, b in zip(edges, edges[1:])]
    return {
        "max_pressure": max(pressures),
        "min_pressure": min(pressures),
        "contact_area": gram(rings, [plane])[0, 0],
        "slope_x": plane[1],
        "slope_y": plane[2],
        "neutral_axis": -plane[0] / plane[1],
        "max_shear": max(pressures) * load.get("horizontal", 0) / load["vertical"],
        "corners.pressure": pressures,
        "edges.pressure": np.maximum(plane[0] + plane[1] * edges, 0),
        "blocks.force": forces,
        "blocks.horizontal": np.array(forces) * load.get("horizontal", 0) / load["vertical"],
    }
