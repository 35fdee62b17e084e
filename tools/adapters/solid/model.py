"""The part of a model that a linear solid can stand for. Anything else is refused, never left out."""
import itertools
import math
from dataclasses import dataclass, field
from typing import Any

Table = dict[str, Any]
Material = tuple[float, float]  # modulus, Poisson's ratio
Span = tuple[float, float]
Box = tuple[Span, Span]

GRAVITY = 9.80665
PILE_POISSON = 0.2
HALF_SPACE_DEPTH = 50  # in widths of the plan


class Unsupported(Exception):
    pass


@dataclass(frozen=True)
class Pile:
    at: tuple[float, float]
    radius: float
    length: float
    material: Material


@dataclass
class Solid:
    layers: list[tuple[float, Material]]  # each with the depth of its bottom
    loads: list[tuple[Box, float]]  # pressures on the top face
    points: list[list[float]]
    plan: Box
    piles: list[Pile] = field(default_factory=list)
    thickness: float = 0  # of the raft, which covers the plan
    material: Material = (0, 0)


def demand(holds: object, what: str) -> None:
    if not holds:
        raise Unsupported(f"this adapter needs {what}")


def allow(table: Table, keys: str) -> Table:
    others = sorted(set(table) - set(keys.split()))
    demand(not others, f"a model without {', '.join(others)}")
    return table


def box_of(table: Table) -> Box:
    (x0, x1), (y0, y1) = ((table[f"{a}0"], table[f"{a}1"]) if f"{a}0" in table else table[a] for a in "xy")
    return (x0, x1), (y0, y1)


def read_layers(ground: Table, width: float) -> list[tuple[float, Material]]:
    demand(allow(ground, "layers base stiffness").get("stiffness", "linear") == "linear", "linear ground")
    layers, bottom = [], 0.0
    for layer in ground["layers"]:
        bottom, poisson = layer.get("bottom", bottom + layer.get("thickness", 0)), layer["poisson"]
        demand(poisson < 0.5, "a Poisson's ratio below 0.5")
        modulus = layer.get("modulus") or 2 * (1 + poisson) * layer["unit_weight"] / GRAVITY * layer["vs"] ** 2
        layers.append((bottom, (modulus, poisson)))
    if ground.get("base", "rigid").strip().lower() != "rigid":
        layers[-1] = (bottom + HALF_SPACE_DEPTH * width, layers[-1][1])
    return layers


def read_piles(model: Table) -> list[Pile]:
    piles = []
    for row in model.get("piles", []):
        pile = allow(model.get("pile_defaults", {}) | row, "x y diameter length modulus shaft installation group")
        demand(pile.get("shaft") == "bonded", 'piles with shaft = "bonded"')
        piles.append(
            Pile((pile["x"], pile["y"]), pile["diameter"] / 2, pile["length"], (pile["modulus"], PILE_POISSON))
        )
    for a, b in itertools.combinations(piles, 2):
        apart = max(abs(u - v) for u, v in zip(a.at, b.at))
        demand(apart >= 3 * (a.radius + b.radius), "piles at least three diameters apart")
    return piles


def read_pressures(model: Table, plan: Box | None) -> list[tuple[Box, float]]:
    loads = [allow(load, "x y x0 x1 y0 y1 pressure factor") for load in model["loads"]]
    return [
        (plan if plan and not {"x", "x0"} & set(load) else box_of(load), load["pressure"] * load.get("factor", 1))
        for load in loads
    ]


def lone_pile(model: Table, piles: list[Pile]) -> tuple[Box, list[tuple[Box, float]]]:
    """A cap that stands clear is left out, and the force acts on the pile's head."""
    demand(len(piles) == 1, "a raft that touches the ground, or one pile alone")
    (x, y), radius = piles[0].at, piles[0].radius
    loads = [allow(load, "x y force") for load in model["loads"]]
    demand(all((load["x"], load["y"]) == (x, y) for load in loads), "the force on the pile")
    head = (x - radius, x + radius), (y - radius, y + radius)
    return ((x, x), (y, y)), [(head, sum(load["force"] for load in loads) / (math.pi * radius**2))]


def read_solid(model: Table) -> Solid:
    """From what `kiso show` prints. The model's method and mesh are kiso's business, and are not used."""
    demand(model["analysis"] in ("settlement", "raft"), "a settlement or a raft analysis")
    allow(
        model,
        "format analysis method title project limits inputs mesh ground loads points raft piles pile_defaults",
    )
    raft = allow(model.get("raft", {}), "x y spacing thickness modulus poisson rigid contact tension")
    piles, thickness = read_piles(model), 0
    if not raft:
        loads = read_pressures(model, None)
        x, y = ([side for box, _ in loads for side in box[axis]] for axis in (0, 1))
        plan = (min(x), max(x)), (min(y), max(y))
    elif not raft.get("contact", True):
        plan, loads = lone_pile(model, piles)
    else:
        demand("thickness" in raft and not raft.get("rigid"), "a raft with a thickness")
        plan, thickness = box_of(raft), raft["thickness"]
        loads = read_pressures(model, plan)
        room = [min(at - low, high - at) / p.radius for p in piles for at, (low, high) in zip(p.at, plan)]
        demand(min(room, default=3) >= 3, "piles at least three radii inside the raft")
    points = [
        [p["x"], p["y"], p.get("depth", 0)] if isinstance(p, dict) else [*p, 0][:3] for p in model.get("points", [])
    ]
    demand(points or thickness, "points")
    width = max([*(high - low for low, high in plan), *(pile.length for pile in piles)])
    material = raft.get("modulus", 0), raft.get("poisson", 0.2)
    return Solid(read_layers(model["ground"], width), loads, points, plan, piles, thickness, material)
