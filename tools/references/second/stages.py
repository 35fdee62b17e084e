"""Construction on a linear half-space, where nothing slips or lifts off, so that the stages add up."""
import numpy as np

from .common import Table
from .foundation import Foundation


def solve(model: Table) -> Table:
    foundation = Foundation(model)
    raft, flexibility, bearings = foundation.raft, foundation.half_space(), foundation.bearings
    unknowns = np.zeros(foundation.links.shape[1])
    forces, on_ground = np.zeros(len(foundation.links)), np.zeros(len(foundation.links))
    gauge = raft.reader(np.array(model["points"][0]), linear=True)[::3][raft.nodes] @ flexibility[bearings]
    history, dug, on_piles, level = [0], [0.0], [], 0
    ends: list[Table] = []

    def step(loads: np.ndarray, relief: np.ndarray, contact: bool) -> np.ndarray:
        foundation.upper[bearings] = np.inf if contact else 0
        foundation.lower[bearings] = -foundation.upper[bearings]
        moved, change = foundation.balance(flexibility, loads, flexibility @ relief)
        forces[:] += change
        on_ground[:] += change + relief
        history.append(gauge @ on_ground)
        return moved

    for number, stage in enumerate(model["stages"]):
        depth = stage.get("dig_to", level)
        dug.append(depth * model["ground"]["layers"][0]["unit_weight"])
        relief, level = 0 * forces, depth
        relief[bearings] = (dug[-2] - dug[-1]) * raft.areas
        unknowns += step(0 * unknowns, relief, False) * (number > 0)  # the raft is cast after the first dig
        loads = [*stage.get("loads", []), {"pressure": stage.get("pressure", 0) - stage.get("buoyancy", 0)}]
        unknowns += step(raft.loads(loads, [0, 0]), 0 * relief, stage.get("contact", True))
        on_piles.append(forces[bearings.stop :].sum())
        ends += [foundation.results(unknowns, forces)] if forces.sum() > 1e-6 else []
    worst = {name: max(end[name] for end in ends) for name in ends[-1] if name.startswith("max_")}
    return (ends[-1] | worst) | {
        "final_settlement": ends[-1]["max_settlement"],
        "history.settlement": history,
        "max_rebound": -min(history),
        "points.settlement_after_rebound": [max(history[np.argmin(history) :]) - min(history)],
        "stages.excavated": dug[1:],
        "stages.pile_load": on_piles,
    }
