"""A dragged pile after Inoue's §6.3, integrated in steps of 1 cm."""
import copy

import numpy as np

from .common import Table
from .ground import GRAVITY, Ground
from .piles import section

STEP = 0.01


def friction(ground: Ground, z: float, rule: str) -> float:
    layer = ground.layers[ground.index_at(z)]
    if rule == "effective_stress":
        return (0.25 if "qu" in layer else 0.3) * ground.effective_stress(z)
    return float(layer["qu"] / 2 if "qu" in layer else GRAVITY * (3 + layer["n_value"] / 5))


def on_springs(pile: Table, limits: np.ndarray, slips: np.ndarray, soil: np.ndarray, bearing: float) -> np.ndarray:
    """Settlement and force at each step, by shooting from the head. The tip follows Nakanishi's Eq. 2.2.1-4."""
    low, high, give = -1.0, 1.0, STEP / (pile["modulus"] * section(pile)[0])
    for _ in range(45):
        w, force = (low + high) / 2, pile["head_load"]
        states = [(w, force)]
        for limit, slip, around in zip(limits.tolist(), slips.tolist(), soil.tolist()):
            change = limit * max(-1, min(1, (around - w + give * force / 2) / slip))
            w, force = w - give * (force + change / 2), force + change
            states.append((w, force))
        share = max(np.roots([0.7, 0.3, -max(w, 0) / (0.1 * pile["diameter"])]))
        low, high = (low, states[0][0]) if force < bearing * min(share, 1) else (states[0][0], high)
    return np.transpose(states)


def one_pile(model: Table) -> Table:
    ground, pile, rules = Ground(model["ground"], []), model["pile"], model["downdrag"]
    d, length, settling = pile["diameter"], pile["length"], rules["settling_depth"]
    z = np.arange(STEP / 2, length, STEP)
    limits = np.pi * d * STEP * np.array([friction(ground, at, rules["friction"] * int(at < settling)) for at in z])
    inner = d - 2 * (1 + (length - settling) / d) * pile["wall_thickness"]
    area = np.pi / 4 * (d * d - pile.get("open_ended", True) * inner**2)
    bearing = 40 * GRAVITY * ground.mean_blows(length - 4 * d, length + d) * area
    found = {"tip_area": area, "end_bearing": bearing, "tip_capacity": bearing + limits[z > settling].sum()}
    levels: Table = {}
    if "neutral_ratio" in rules:
        down = np.where(z < rules["neutral_ratio"] * settling, 1, -1) * (z < settling)
        forces = pile["head_load"] + np.cumsum(np.r_[0, down * limits])
    else:
        clay = np.array(["qu" in ground.layers[k] for k in ground.index_at(z)]) & (z < settling)
        soil = rules["strain"] * STEP * (np.cumsum(clay[::-1])[::-1] - clay / 2)
        settlements, forces = on_springs(pile, limits, np.where(clay, 0.01, 0.02), soil, bearing)
        found["settlement"] = settlements[0]
        levels |= {"levels.pile_settlement": settlements, "levels.ground_settlement": soil}
    arriving = forces[round(settling / STEP)]
    net = section(pile)[0] - np.pi * pile["corrosion"] * (d - pile["corrosion"])
    found |= levels | {"levels.axial_force": forces, "levels.stress": forces / section(pile)[0]}
    return found | {
        "drag_force": forces.max() - pile["head_load"],
        "max_axial_force": forces.max(),
        "max_stress": forces.max() / section(pile)[0],
        "net_max_stress": forces.max() / net,
        "neutral_depth": STEP * forces.argmax(),
        "tip_force": arriving,
        "tip_shortfall": arriving - found["tip_capacity"],
    }


def at_column(model: Table, column: Table) -> Table:
    """The last settling layer, which must be the last but one, grows with the depth of the bearing layer."""
    own, change = copy.deepcopy(model), column["settling_depth"] - model["downdrag"]["settling_depth"]
    own["ground"]["layers"][-2]["thickness"] += change
    own["downdrag"]["settling_depth"] += change
    own["pile"]["length"] += change
    own["pile"]["head_load"] = column["head_load"]
    for point in own["ground"].get("pore_pressure", []):
        if point[0] >= model["downdrag"]["settling_depth"]:
            point[:] = point[0] + change, point[1] + 10 * change
    return one_pile(own)


def solve(model: Table) -> Table:
    rules = model["downdrag"]
    clay = sum(layer["thickness"] for layer in model["ground"]["layers"] if "qu" in layer)
    rules["strain"] = rules.get("surface_settlement", 0) / clay
    found, row = one_pile(model), [at_column(model, column) for column in model["columns"]]
    tables = {f"columns.{name}": [one[name] for one in row] for name in found if "." not in name}
    x = np.array([column["x"] for column in model["columns"]])
    found["tip_utilisation"] = max(one["tip_force"] / one["tip_capacity"] for one in [found, *row])
    for name in {"max_axial_force", "max_stress", "net_max_stress"} & set(found):
        found[name] = max(one[name] for one in [found, *row])
    if "settlement" in found:
        settlements = tables["columns.settlement"]
        slopes = np.abs(np.diff(settlements) / np.diff(x))
        found |= {"max_settlement": max(settlements), "spans.x": (x[1:] + x[:-1]) / 2}
        found |= {"differential_settlement": np.ptp(settlements), "spans.distortion": slopes}
    return found | tables | {"columns.x": x}
