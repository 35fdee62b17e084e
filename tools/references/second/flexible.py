"""Flexible loads on the ground."""
import numpy as np

from . import tables
from .bricks import Solid
from .common import Box, Table, area_of, box_of, force_of
from .ground import Ground, under_point
from .layered import Layered, softened


def by_steinbrenner(model: Table, ground: Ground, plan: Box, points: np.ndarray) -> Table:
    """The rectangles must stand apart. Each sets its own moduli, and the heaviest comes last."""
    areas = [load for load in model["loads"] if "pressure" in load]
    settlements = np.zeros(len(points))
    for load in areas:
        box = box_of(load)
        columns = [c for c in model["loads"] if "force" in c and box[0] < c["x"] < box[1]]
        load.update(columns=columns, mean=sum(map(force_of, [load, *columns])) / area_of(box))
    for load in areas:
        layers = tables.layers(ground, box_of(load), [(box_of(other), other["mean"]) for other in areas])
        moduli = layers["layers.modulus"]
        for n, (x, y, z) in enumerate(points):
            settlements[n] += load["pressure"] * ground.compressions(box_of(load), x, y, z) @ (1 / moduli)
            for c in load["columns"]:
                settlements[n] += c["force"] * ground.settlement(
                    under_point, np.hypot(c["x"] - x, c["y"] - y), z, moduli
                )
    rebound = [ground.dug * ground.compressions(plan, *point) @ (1 / ground.modulus) for point in points]
    return layers | {"points.settlement": settlements, "points.rebound": rebound}


def by_layers(model: Table, ground: Ground, plan: Box, points: np.ndarray) -> Table:
    """The rectangles must touch and not overlap."""
    boxes: list[Box] = [box_of(load) for load in model["loads"]]
    forces = np.array([force_of(load) for load in model["loads"]])
    layers = Layered(ground, [*boxes, *([x, x, y, y] for x, y, _ in points)], boxes, 56)
    moduli, strains = softened(
        ground, plan, lambda now: forces @ (forces @ layers.flexibility(now))[: len(boxes)] / forces.sum()
    )
    at_tops = (forces @ layers.flexibility(moduli))[len(boxes) :]
    return {
        "points.settlement": at_tops[range(len(points)), ground.index_at(points[:, 2])],
        "layers.modulus": moduli,
        "layers.strain": strains,
        "layers.compression": strains * ground.thickness,
    }


def by_bricks(model: Table, ground: Ground, plan: Box, points: np.ndarray) -> Table:
    solid = Solid(ground, model["mesh"])
    loads = sum(force_of(load) * solid.sampler(box_of(load), load.get("depth", 0)) for load in model["loads"])
    moduli = solid.softened(lambda now: solid.displace(now, loads))
    displacements = solid.displace(moduli, loads)
    read = np.array([solid.sampler([x, x, y, y], z) for x, y, z in points])
    return solid.layer_results(moduli, displacements, plan) | {
        "points.settlement": read @ displacements,
        "points.rebound": read @ solid.displace(solid.initial, ground.dug * area_of(plan) * solid.sampler(plan)),
        "unknowns": solid.free.size,
    }


def solve(model: Table) -> Table:
    boxes = np.array([box_of(load) for load in model["loads"]])
    plan = [boxes[:, 0].min(), boxes[:, 1].max(), boxes[:, 2].min(), boxes[:, 3].max()]
    ground = Ground(model["ground"], plan)
    points = np.array([[*point, 0][:3] for point in model["points"]], dtype=float)
    method = {"simplified": by_steinbrenner, "layered": by_layers, "fem": by_bricks}[model["method"]]
    found = method(model, ground, plan, points) | {"layers.excavated_modulus": ground.modulus}
    if method is by_steinbrenner:
        heaviest = box_of([load for load in model["loads"] if "pressure" in load][-1])
        x = heaviest[0] + (heaviest[1] - heaviest[0]) * np.linspace(-0.25, 1.25, 41)
        line = method(model, ground, plan, np.c_[x, 0 * x + np.mean(heaviest[2:]), 0 * x])["points.settlement"]
        found |= {"section.x": x, "section.settlement": line, "max_rebound": max(found["points.rebound"])}
    return found | tables.coordinates("points", points)
