"""A raft or a piled raft, on each method's ground."""
import numpy as np

from . import tables
from .bricks import Solid
from .common import Table, apart, area_of, box_of, fixed_point, force_of
from .foundation import Foundation
from .ground import under_circle, under_point
from .layered import Layered, softened


def within(zone: list[float], at: np.ndarray) -> bool:
    return bool(zone[0] <= at[0] <= zone[1] and zone[2] <= at[1] <= zone[3])


def on_steinbrenner(foundation: Foundation, loads: np.ndarray) -> Table:
    """Only the raft settles the ground. Each zone softens under its own mean pressure."""
    raft, ground = foundation.raft, foundation.ground
    shrink = np.sqrt(raft.covered()[0] / area_of(raft.box))
    zones = [box_of(zone) for zone in foundation.model.get("zones", [])]
    nodes, radii = raft.places[raft.nodes], np.sqrt(raft.areas / np.pi)
    sites = [(at, 0) for at in nodes] + [(p.at, np.mean(span)) for p in foundation.piles for span in p.spans]
    owner = np.array([[*(within(zone, at) for zone in zones), True].index(True) for at, _ in sites])
    boxes = (zones + [[shrink * side for side in raft.box]])[: owner.max() + 1]
    members = owner[foundation.bearings] == np.arange(len(boxes))[:, None]

    def state(pressures: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        moduli = [ground.softened(box, [(box, pressure)])[0] for box, pressure in zip(boxes, pressures)]
        matrix = np.zeros(foundation.give.shape)
        for row, ((at, z), zone) in enumerate(zip(sites, owner)):
            r = apart(at[None], nodes)[0]
            matrix[row, foundation.bearings] = np.where(
                r < radii,
                ground.settlement(under_circle, radii, z, moduli[zone]),
                ground.settlement(under_point, np.maximum(r, radii), z, moduli[zone]),
            )
        return foundation.balance(matrix, loads)

    pressures = np.full(len(boxes), 100.0)
    if ground.softens:
        pressures = fixed_point(
            lambda now: members @ state(now)[1][foundation.bearings] / (members @ raft.areas), pressures
        )
    unknowns, forces = state(pressures)
    found, heaviest = foundation.results(unknowns, forces), np.argmax(members @ forces[foundation.bearings])
    found |= tables.layers(ground, boxes[heaviest], [(boxes[heaviest], pressures[heaviest])])
    found["zones.pile_share"] = [
        found["piles.force"]
        @ [within(zone, pile.at) for pile in foundation.piles]
        / sum(
            force_of(load) * within(zone, np.array([load["x"], load["y"]]))
            if "force" in load
            else load["pressure"] * raft.covered(zone, box_of(load) if "x" in load else zone)[0]
            for load in foundation.model["loads"]
        )
        for zone in zones
    ]
    return found


def on_layers(foundation: Foundation, loads: np.ndarray) -> Table:
    """Piles need a half-space."""
    raft, ground = foundation.raft, foundation.ground
    if ground.table.get("base") == "half_space":
        return foundation.results(*foundation.balance(foundation.half_space(), loads))
    layers = Layered(ground, list(raft.patches), list(raft.patches), 5)
    # The strain is a mean weighted by the load, which is smoothed over an eighth of the raft's breadth.
    bell = np.exp(-((8 * apart(raft.places, raft.places)[raft.nodes] / min(raft.size * raft.counts)) ** 2) / 2)
    weights = raft.areas * (bell @ loads[::3]) / (bell[:, raft.nodes] @ raft.areas)

    def state(moduli: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        matrix = raft.shares @ layers.flexibility(moduli).transpose(2, 0, 1) @ raft.shares.T
        unknowns, forces = foundation.balance(matrix[0], loads)
        return unknowns, forces, matrix @ forces @ weights / weights.sum()

    moduli, strains = softened(ground, raft.box, lambda now: state(now)[2])
    return foundation.results(*state(moduli)[:2]) | {"layers.modulus": moduli, "layers.strain": strains}


def on_bricks(foundation: Foundation, loads: np.ndarray) -> Table:
    """Without piles, on a mesh that has the raft's nodes."""
    raft, solid = foundation.raft, Solid(foundation.ground, foundation.model["mesh"])
    nodes = np.array([solid.sampler([x, x, y, y]) for x, y in raft.places[raft.nodes]])

    def state(moduli: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        influence = solid.displace(moduli, nodes.T)
        unknowns, forces = foundation.balance(nodes @ influence, loads)
        return unknowns, forces, influence @ forces

    moduli = solid.softened(lambda now: state(now)[2])
    unknowns, forces, displacements = state(moduli)
    return foundation.results(unknowns, forces) | solid.layer_results(moduli, displacements, raft.box)


def analyse(foundation: Foundation, moment: np.ndarray = 0) -> Table:
    """With a moment besides the model's own."""
    model = foundation.model
    loads = foundation.raft.loads(model["loads"], list(np.add(model["raft"].get("moment", [0, 0]), moment)))
    method = {"simplified": on_steinbrenner, "layered": on_layers, "fem": on_bricks}[model["method"]]
    return method(foundation, loads)


def solve(model: Table) -> Table:
    foundation = Foundation(model)
    found = analyse(foundation)
    return found | tables.plan(foundation, found)
