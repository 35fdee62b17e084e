"""Grid walls as a block of bricks on Steinbrenner's ground."""
import numpy as np

from .bricks import Bricks
from .common import Table, area_of, box_of, force_of
from .ground import Ground


def modulus_ratio(bay: Table, width: float, length: float) -> float:
    """A quarter of each beam, in even bricks a quarter of the wall's thickness, which must fit its sizes."""
    half = bay["thickness"] / 2
    ends = bay["span_bays"] * length / 2, width / 2, bay["height"]
    beam = Bricks([np.arange(0, end + 1e-9, half / 2) for end in ends])
    beam.free[0, :, :, 0] = beam.free[:, 0, :, 1] = beam.free[-1, :, :, 2] = False
    x, y = beam.middles[:, :2].T
    walls = (y < half) | ((x + half) % length < 2 * half)
    load, poisson = beam.sampler([0, half, 0, half]), np.full(len(x), bay["poisson"])
    solid, grid = (load @ beam.solve(beam.matrix(np.where(walls, 1, e), poisson), load) for e in (1, 1e-9))
    return float(solid / grid)


def solve(model: Table) -> Table:
    """A nomogram, or up to three bays each way with a given equivalent ratio."""
    if bay := model.get("nomogram"):
        return {
            f"nomogram.modulus_ratio_{n}": [modulus_ratio(bay, width, ratio * width) for width in bay["widths"]]
            for n, ratio in enumerate(bay["length_ratios"])
        }
    wall = model["wall"]
    plan, half = box_of(wall), wall["thickness"] / 2
    block = Bricks([np.linspace(*wall["x"], 13), np.linspace(*wall["y"], 13), np.linspace(0, wall["height"], 5)])
    ground = Ground(model["ground"] | {"foundation_depth": wall["height"]}, plan)
    nodes = [(x, y) for x in block.lines[0] for y in block.lines[1]]
    hx, hy = block.size[:2] / 2
    boxes = [[*np.clip([x - hx, x + hx], *wall["x"]), *np.clip([y - hy, y + hy], *wall["y"])] for x, y in nodes]
    flexibility = [[ground.compressions(b, *at) @ (1 / ground.modulus) / area_of(b) for b in boxes] for at in nodes]
    ones = np.ones(len(block.cells))
    matrix = block.matrix(wall["equivalent_ratio"] * wall["modulus"] * ones, wall["poisson"] * ones)
    base = np.arange(block.free.size).reshape(block.free.shape)[:, :, -1, 2].ravel()
    matrix[np.ix_(base, base)] += np.linalg.inv(flexibility)
    block.free[0, 0, 0, :2] = block.free[-1, 0, 0, 1] = False
    xs, ys = (np.linspace(wall[a][0] + half, wall[a][1] - half, n + 1) for a, n in zip("xy", wall["bays"]))
    width = wall["strip_width"]
    strips = [[x - width / 2, x + width / 2, ys[0] - width / 2, ys[-1] + width / 2] for x in xs]
    strips += [[a + width / 2, b - width / 2, y - width / 2, y + width / 2] for y in ys for a, b in zip(xs, xs[1:])]
    loads = sum(wall["strip_pressure"] * area_of(strip) * block.sampler(strip) for strip in strips)
    loads += sum(force_of(load) * block.sampler(box_of(load)) for load in model["loads"])
    displacements = block.solve(matrix, loads)
    middles = [(lines[1:] + lines[:-1]) / 2 for lines in (xs, ys)]
    places = (xs, ys), (middles[0], ys), (xs, middles[1])
    grids = [
        np.array([[block.sampler([x, x, y, y]) @ displacements for x in along] for y in across])
        for along, across in places
    ]
    settlements = np.hstack([grid.ravel() for grid in grids])
    slopes = np.r_[(np.diff(grids[0]) / np.diff(xs)).ravel(), (np.diff(grids[0].T) / np.diff(ys)).ravel()]
    return {
        "points.settlement": settlements,
        "section.settlement": grids[0][wall["bays"][1] // 2],
        "section.x": xs,
        "points.x": [x for along, across in places for _ in across for x in along],
        "points.y": [y for along, across in places for y in across for _ in along],
        "max_settlement": settlements.max(),
        "min_settlement": settlements.min(),
        "max_distortion": np.abs(slopes).max(),
    }
