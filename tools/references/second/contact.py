"""A rigid footing: the plane that carries the load on the area where it presses."""
import itertools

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
    at_edges, axis = np.maximum(plane[0] + plane[1] * edges, 0), -plane[0] / plane[1]
    corners = np.vstack(rings)
    # Each run of blocks is drawn from the base line up, along its edges and the neutral axis, and down again.
    profile: list[tuple[float, float]] = []
    wide = [bool(width) for _, width in footing.get("blocks", [])]
    for solid, run in itertools.groupby(range(len(wide)), lambda n: wide[n]):
        own = list(run)
        ends = edges[own[0] : own[-1] + 2]
        along = sorted([*ends, *[axis] * int(ends[0] < axis < ends[-1])])
        top = [(x, max(plane[0] + plane[1] * x, 0)) for x in along]
        profile += [(ends[0], 0), *top, (ends[-1], 0)] * solid
    heights = plane[0] + corners @ plane[1:]
    falls = np.array([heights.max(), *[0] * int(heights.min() < 0), heights.min()])
    return {
        "max_pressure": max(pressures),
        "min_pressure": min(pressures),
        "contact_area": gram(rings, [plane])[0, 0],
        "slope_x": plane[1],
        "slope_y": plane[2],
        "neutral_axis": axis,
        "max_shear": max(pressures) * load.get("horizontal", 0) / load["vertical"],
        "corners.pressure": pressures,
        "corners.x": corners[:, 0],
        "corners.y": corners[:, 1],
        "section.distance": (falls[0] - falls) / np.hypot(*plane[1:]),
        "section.pressure": np.maximum(falls, 0),
        "profile.x": [x for x, _ in profile],
        "profile.pressure": [pressure for _, pressure in profile],
        "edges.x": edges,
        "edges.pressure": at_edges,
        "blocks.force": forces,
        "blocks.horizontal": np.array(forces) * load.get("horizontal", 0) / load["vertical"],
    }
