"""The tables that restate a solution, as the figures draw it."""
import numpy as np

from .common import Box, Table
from .foundation import Foundation
from .ground import Ground


def coordinates(table: str, places: object) -> Table:
    return dict(zip((f"{table}.x", f"{table}.y", f"{table}.depth"), np.transpose(np.array(places))))


def layers(ground: Ground, zone: Box, loads: list[tuple[Box, float]]) -> Table:
    """By Steinbrenner. The compression is that under the zone's centre."""
    moduli, strains = ground.softened(zone, loads)
    centre = sum(q * ground.compressions(box, np.mean(zone[:2]), np.mean(zone[2:])) for box, q in loads)
    middles = ground.level + (ground.top + ground.bottom) / 2
    initial = np.array([ground.small_strain_modulus(layer) for layer in ground.layers])
    before = np.array([ground.effective_stress(z) if ground.dug else 0 for z in middles])
    after = before * (ground.modulus / initial) ** 2.5
    return {
        "layers.top": ground.level + ground.top,
        "layers.bottom": ground.level + ground.bottom,
        "layers.depth": middles,
        "layers.initial_modulus": initial,
        "layers.stress_before": before,
        "layers.stress_change": after - before,
        "layers.stress_after": after,
        "layers.excavation_ratio": ground.modulus / initial,
        "layers.compression": centre / moduli,
        "layers.strain": strains,
        "layers.strain_ratio": moduli / ground.modulus,
        "layers.modulus": moduli,
    }


def plan(foundation: Foundation, found: Table) -> Table:
    """Where the nodes and piles are, the row of nodes nearest the middle, and the heaviest pile."""
    raft, piles = foundation.raft, foundation.piles
    x, y = raft.places[raft.nodes].T
    row = y == y[np.argmin(np.abs(y - np.mean(raft.box[2:])).round(6))]
    tables = {
        "nodes.x": x,
        "nodes.y": y,
        "nodes.area": raft.areas,
        "section.x": x[row],
        "section.settlement": found["nodes.settlement"][row],
        "section.pressure": found["nodes.pressure"][row],
    }
    tables |= coordinates("points", foundation.model.get("points", []))
    if not piles:
        return tables
    owner, depths = np.transpose([(n, top) for n, pile in enumerate(piles) for top, _ in pile.spans])
    heaviest = owner == np.argmax(found["piles.force"] / [pile.count for pile in piles])
    tables |= coordinates("piles", [pile.at for pile in piles])
    return tables | {
        "piles.length": [pile.table["length"] for pile in piles],
        "shafts.pile": owner,
        "shafts.depth": depths,
        "heaviest_pile.depth": depths[heaviest],
        "heaviest_pile.force": np.array(found["shafts.force"])[heaviest],
    }
