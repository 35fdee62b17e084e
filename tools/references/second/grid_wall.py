"""Grid walls as a block of bricks on Steinbrenner's ground."""
import numpy as np

from .bricks import Bricks
from .common import Table, area_of, box_of, force_of
from .ground import Ground


def solve(model: Table) -> Table:
    """For up to three bays each way, with a given equivalent ratio."""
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
