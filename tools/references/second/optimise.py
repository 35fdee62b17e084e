"""The cheapest design, by trying them all."""
import itertools

import numpy as np

from .common import Table
from .foundation import Foundation
from .raft import analyse

RESULTS = {
    "settlement": "max_settlement",
    "distortion": "max_distortion",
    "pressure": "max_pressure",
    "pile_force": "max_pile_force",
}


def solve(model: Table) -> Table:
    """Piles without a group form one with their images in a square about the raft's middle."""
    options = model["optimise"]
    key = "length" if "length" in options else "count"
    values = [0] * options.get("remove", 0) + [*range(options[key][0], options[key][1] + 1, options.get("step", 1))]
    x, y = (np.mean(model["raft"][axis]) for axis in "xy")
    labels = [row.get("group", str(sorted((abs(row["x"] - x), abs(row["y"] - y))))) for row in model["piles"]]
    groups = list(dict.fromkeys(labels))
    cases = [(np.zeros(2), model["limits"])]
    cases += [(way * np.array(c["moment"]), c["limits"]) for c in model.get("cases", []) for way in (1, -1)]
    raft = Foundation(model | {"piles": []}).raft

    def piles(choice: tuple[int, ...]) -> list[Table]:
        rows = [row | {key: choice[groups.index(label)]} for row, label in zip(model["piles"], labels)]
        return [{"count": 1} | model["pile_defaults"] | row for row in rows if row[key]]

    def cost(choice: tuple[int, ...]) -> float:
        per_metre, per_pile = options.get("cost_per_metre", 1), options.get("cost_per_pile", 0)
        return float(sum(pile["count"] * (pile["length"] * per_metre + per_pile) for pile in piles(choice)))

    def results(choice: tuple[int, ...], moment: np.ndarray = 0) -> Table:
        return analyse(Foundation(model | {"piles": piles(choice)}, raft), moment)

    def uses(choice: tuple[int, ...]) -> list[float]:
        found = [(results(choice, moment), limits) for moment, limits in cases]
        return [one[RESULTS[name]] / limits[name] for one, limits in found for name in RESULTS if name in limits]

    designs = sorted(itertools.product(values, repeat=len(groups)), key=cost)
    cheapest = cost(next(choice for choice in designs if max(uses(choice)) <= 1))
    best = min((choice for choice in designs if cost(choice) == cheapest), key=lambda choice: max(uses(choice)))
    top = (values[-1],) * len(groups)
    shortened = [results((*top[:n], values[-2], *top[n + 1 :]))["max_settlement"] for n in range(len(groups))]
    curve: list[tuple[float, float]] = []
    for price, settlement in sorted((cost(c), results(c)["max_settlement"]) for c in designs if "curve" in options):
        curve += [(price, settlement)] * int(not curve or settlement < curve[-1][1])
    return results(best) | {
        "curve.cost": [price for price, _ in reversed(curve)],
        "curve.settlement": [settlement for _, settlement in reversed(curve)],
        "cost": cheapest,
        "total_length": sum(pile["count"] * pile["length"] for pile in piles(best)),
        "pile_count": sum(pile["count"] for pile in piles(best)),
        "utilisation": max(uses(best)),
        "limits.utilisation": uses(best),
        f"layout.{key}": [best[groups.index(label)] for label in labels],
        "layout.x": [row["x"] for row in model["piles"]],
        "layout.y": [row["y"] for row in model["piles"]],
        "sensitivities.first": (np.array(shortened) - results(top)["max_settlement"]) / (values[-1] - values[-2]),
    }
