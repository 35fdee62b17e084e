"""One pile in a half-space, on the nonlinear law."""
import numpy as np

from .common import Table, fixed_point
from .ground import Ground
from .halfspace import within_pile
from .piles import Pile


def solve(model: Table) -> Table:
    """At half of the largest load, and at each sixteenth of it. No spring may reach its limit."""
    ground = Ground(model["ground"], [0, 1, 0, 1])
    pile = Pile(ground, model["pile"] | {"x": 0, "y": 0, "shaft": "nonlinear"})
    radius = model["pile"]["diameter"] / 2
    elastic = np.array([[within_pile(radius, a, b, ground.nu[0]) for b in pile.spans] for a in pile.spans])
    elastic = elastic / ground.modulus[0] + pile.flexibility

    def per_settlement(shares: np.ndarray) -> np.ndarray:
        return np.linalg.solve(elastic + np.diag(pile.slips * shares**2 / pile.upper), np.ones(len(shares)))

    def settlement(load: float) -> float:
        shares = fixed_point(
            lambda now: load * per_settlement(now) / per_settlement(now).sum() / pile.upper,
            np.full(len(elastic), 0.5),
            0.4,
        )
        if shares.max() > 1:
            raise ArithmeticError("a spring has reached its limit")
        return float(load / per_settlement(shares).sum())

    curve = [0.0] + [settlement(step / 16 * model["test"]["load"]) for step in range(1, 17)]
    return {"settlement": curve[8], "capacity": pile.upper.sum(), "curve.settlement": curve}
