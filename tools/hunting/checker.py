"""Failures that a checker would find with a pencil, from the codes' formulas. It shares no code with kiso.

It looks only at what statics decides, and takes the ground at its most favourable, so what it finds is a
failure beyond doubt.
"""

import math
from dataclasses import dataclass
from typing import Iterator

from buildings import Building, Support, Table

# A demand must pass its resistance by this factor.
SLACK = 1.01
# Notification 1113's table: φ, Nc, Nγ and Nq.
JAPANESE_TABLE = (
    (0, 5.1, 0, 1), (5, 6.5, 0.1, 1.6), (10, 8.3, 0.4, 2.5), (15, 11, 1.1, 3.9), (20, 14.8, 2.9, 6.4),
    (25, 20.7, 6.8, 10.7), (28, 25.8, 11.2, 14.7), (30, 30.1, 15.7, 18.4), (32, 35.5, 22, 23.2),
    (34, 42.2, 31.1, 29.4), (36, 50.6, 44.4, 37.8), (38, 61.4, 64.1, 48.9), (40, 75.3, 93.7, 64.2),
)  # fmt: skip


def institute(depth: float, stress: float, blows_by_energy: float, fines: float) -> float:
    """The resistance over the factor for depth, at magnitude 7.5."""
    more = max(min(1.2 * fines - 6, 0.2 * fines + 4, 0.1 * min(fines, 50) + 6), 0)
    root = math.sqrt(blows_by_energy / 72 * math.sqrt(100 / stress) + more)
    return float(0.2565 * (0.16 * root + (0.2 * root) ** 14) / (1 - 0.015 * depth))


def boulanger_idriss(depth: float, stress: float, blows_by_energy: float, fines: float) -> float:
    """Likewise."""
    rods = next(share for end, share in ((1.5, 0.75), (2.5, 0.8), (4.5, 0.85), (8.5, 0.95), (99, 1)) if depth < end)
    n, more = 10.0, math.exp(1.63 + 9.7 / (fines + 0.01) - (15.7 / (fines + 0.01)) ** 2)
    for _ in range(20):
        n = min(min((101 / stress) ** (0.784 - 0.0768 * n**0.5), 1.7) * rods * blows_by_energy / 60 + more, 37.5)
    ratio = math.exp(n / 14.1 + (n / 126) ** 2 - (n / 23.6) ** 3 + (n / 25.4) ** 4 - 2.8)
    for_stress = min(1 - min(1 / (18.9 - 2.55 * math.sqrt(n)), 0.3) * math.log(stress / 101), 1.1)
    for_depth = -0.217 - 1.126 * math.sin(depth / 11.73 + 5.133) + 0.885 * math.sin(depth / 11.28 + 5.142)
    return ratio * for_stress / math.exp(for_depth)


@dataclass
class Check:
    """A combination of loads, with what its strengths and resistances are divided by."""

    loads: dict[str, float]
    on_friction: float = 1
    on_undrained: float = 1
    bearing: float = 1
    sliding: float = 1
    tip: float = 1
    shaft: float = 1
    pull: float = 1
    weight: float = 1  # in place of the factor on the dead load, against lifting


def japanese_checks(safe: bool) -> Iterator[Check]:
    for live in (0, 1):
        lasting = {"dead": 1.0, "live": live}
        yield (
            Check(lasting, bearing=3, sliding=1.5, tip=3, shaft=3, pull=3.75, weight=0.9)
            if safe
            else Check(lasting)
        )
        for part, sign in (("snow", 1), ("wind", 1), ("wind", -1), ("earthquake", 1), ("earthquake", -1)):
            loads = lasting | {part: sign}
            yield Check(loads, bearing=1.5, sliding=1.2, tip=1.5, shaft=1.5, pull=1.875) if safe else Check(loads)


def european_checks(code: Table, driven: bool) -> Iterator[Check]:
    british = "annex" in code
    first = (1, 1, 1) if british else (1 if driven else 1.25, 1, 1.25)
    fourth = ((1.7, 1.5, 2) if driven else (2, 1.6, 2)) if british else (1.3 if driven else 1.6, 1.3, 1.6)
    # The approach; on G and Q; on tan φ and cu; on bearing and sliding; on tip, shaft and tension.
    sets: list[tuple[float, ...]] = [(1, 1.35, 1.5, 1, 1, 1, 1, *first), (1, 1, 1.3, 1.25, 1.4, 1, 1, *fourth)]
    sets += (
        []
        if british
        else [(2, 1.35, 1.5, 1, 1, 1.4, 1.1, 1.1, 1.1, 1.15), (3, 1.35, 1.5, 1.25, 1.4, 1, 1, 1, 1, 1.1)]
    )
    psi = 1 if code.get("use") == "storage" else 0.7
    for approach, on_g, on_q, friction, undrained, bearing, sliding, tip, shaft, pull in sets:
        variable: list[dict[str, float]] = [{"live": 1}, {"snow": 1, "live": psi}]
        variable += [{"wind": sign, "live": live} for sign in (1, -1) for live in (0, psi)]
        variable += [{"wind": 0.6 * sign, "live": 1} for sign in (1, -1)]
        for dead in (on_g, 1) if code.get("approach", approach) == approach else ():
            for shares in variable:
                loads = {"dead": dead} | {part: on_q * share for part, share in shares.items()}
                yield Check(loads, friction, undrained, bearing, sliding, 1.4 * tip, 1.4 * shaft, 1.4 * pull, 0.9)


class Checker:
    def __init__(self, building: Building) -> None:
        self.building, self.code = building, building.code.get("name", "")
        self.water = math.inf if building.water is None else building.water
        self.spans = []
        top = 0.0
        for layer in building.layers:
            self.spans.append((top, top + layer["thickness"], layer))
            top += layer["thickness"]

    def layer_at(self, depth: float) -> Table:
        return next((layer for _, bottom, layer in self.spans if depth < bottom - 1e-9), self.spans[-1][2])

    def total(self, depth: float) -> float:
        return float(
            sum(layer["unit_weight"] * max(min(bottom, depth) - top, 0) for top, bottom, layer in self.spans)
        )

    def pore(self, depth: float) -> float:
        return 10 * max(depth - self.water, 0)

    def blows(self, depth: float) -> float:
        """The best of its layer's tests next to a depth, or else of those further off and the layer's own N."""
        layer = self.layer_at(depth)
        own = [test for test in self.building.tests if self.layer_at(test["depth"]) is layer]
        near = [test["n_value"] for test in own if abs(test["depth"] - depth) <= 0.5 + 1e-9]
        return float(
            max(
                near
                or [layer.get("n_value", 0), *(test["n_value"] for test in own if abs(test["depth"] - depth) < 2)]
            )
        )

    def mean_blows(self, top: float, bottom: float, most: float) -> float:
        return sum(min(self.blows(top + (bottom - top) * (i + 0.5) / 400), most) for i in range(400)) / 400

    def strengths(self, top: float, bottom: float, shaken: bool) -> list[tuple[float, float]]:
        """Each as c and φ."""
        layer = self.layer_at(top)
        if layer["soil"] == "rock":
            return []
        given = [(0.0, float(layer["friction_angle"]))] if "friction_angle" in layer else []
        if layer["soil"] == "clay":
            return [(layer["qu"] / 2, 0.0), *([] if shaken else given)]
        return given or [(0, min(math.sqrt(20 * self.mean_blows(top, bottom, 100)) + 15, 40))]

    def resultant(self, support: Support, loads: dict[str, float]) -> tuple[float, float, float, float]:
        """The vertical force, its moments along x and y, and the horizontal force along x."""
        force = loads["dead"] * self.building.pressure * support.area
        along_x = along_y = shear = 0.0
        for column in support.columns:
            for part, factor in loads.items():
                own = factor * column.get(part, 0)
                force += own
                along_x += own * (column["x"] - support.x) + factor * column.get(part + "_moment", 0)
                along_y += own * (column["y"] - support.y)
                shear += factor * column.get(part + "_shear", 0)
        return force, along_x, along_y, abs(shear)

    def ultimate(
        self, c: float, phi: float, sides: tuple[float, float], top: float, force: float, shear: float
    ) -> tuple[float, float]:
        """The pressure at failure on a layer's top, and the overburden there. The first side takes the shear."""
        width, length = sorted(sides)
        ratio, dug = width / length, self.building.depth - self.building.ground.get(
            "embedment", self.building.depth
        )
        q = self.total(top) - self.pore(top) - (self.total(dug) - self.pore(dug))
        weight = self.layer_at(top)["unit_weight"] - (self.pore(top + width) - self.pore(top)) / width
        if self.code == "japan":
            phi = min(phi, 40)
            low, high = next(pair for pair in zip(JAPANESE_TABLE, JAPANESE_TABLE[1:]) if pair[1][0] >= phi)
            nc, n_gamma, nq = (a + (b - a) * (phi - low[0]) / (high[0] - low[0]) for a, b in zip(low[1:], high[1:]))
            lean = math.degrees(math.atan2(shear, force))
            i_c, i_gamma = (1 - lean / 90) ** 2, (1 - lean / phi) ** 2 if lean < phi else 0
            return (
                i_c * ((1 + 0.2 * ratio) * c * nc + q * nq)
                + i_gamma * (0.5 - 0.2 * ratio) * weight * width * n_gamma,
                q,
            )
        if phi == 0:
            i_c = (1 + math.sqrt(max(1 - shear / (width * length * c), 0))) / 2
            return (math.pi + 2) * c * (1 + 0.2 * ratio) * i_c + q + self.pore(top), q + self.pore(top)
        tangent = math.tan(math.radians(phi))
        nq = math.exp(math.pi * tangent) * math.tan(math.radians(45 + phi / 2)) ** 2
        m, upright = (2 + sides[0] / sides[1]) / (1 + sides[0] / sides[1]), max(1 - shear / force, 0)
        by_weight = weight * width * (nq - 1) * tangent * (1 - 0.3 * ratio) * upright ** (m + 1)
        return q * nq * (1 + ratio * math.sin(math.radians(phi))) * upright**m + by_weight, q

    def footing(self, support: Support, check: Check, water: float) -> Iterator[str]:
        force, along_x, along_y, shear = self.resultant(support, check.loads)
        force -= water * support.area
        sides = (
            (support.width - 2 * abs(along_x) / force, support.length - 2 * abs(along_y) / force)
            if force > 0
            else (0, 0)
        )
        if min(sides) <= 0:
            yield "it overturns or lifts"
            return
        base, area = self.building.depth, sides[0] * sides[1]
        for top, bottom, layer in self.spans:
            if bottom <= base + 1e-9:
                continue
            top, z = max(top, base), max(top - base, 0)
            for c, phi in self.strengths(top, min(top + min(sides) / 2, bottom), "earthquake" in check.loads):
                c, phi = c / check.on_undrained, math.degrees(
                    math.atan(math.tan(math.radians(phi)) / check.on_friction)
                )
                if z == 0 and "friction_angle" in layer or z == 0 and phi == 0:
                    friction = force * math.tan(math.radians(phi)) if phi else min(c * area, 0.4 * force)
                    yield from ["it slides"] * (shear > SLACK * friction / check.sliding)
                if phi == 0 and (not self.code or water > 0 and self.code == "ec7"):
                    continue  # a thin clay may be squeezed; and total stresses go with the weights
                pressure, q = self.ultimate(c, phi, (sides[0] + z, sides[1] + z), top, force, shear)
                spread = (sides[0] + z) * (sides[1] + z) / area
                yield from ["the ground gives way"] * (
                    force / area > SLACK * (self.total(base) + max(pressure - q, 0) * spread) / check.bearing
                )

    def pile_resistance(self, pile: Table) -> tuple[float, float] | None:
        """The tip's and the shaft's, unless it stands in rock or no code is named."""
        d, head = pile["diameter"], self.building.depth
        tip, driven, japan = head + pile["length"], pile["installation"] == "driven", self.code == "japan"
        if not self.code or self.layer_at(tip)["soil"] == "rock":
            return None
        shaft = 0.0
        for i in range(400):
            depth = head + pile["length"] * (i + 0.5) / 400
            layer = self.layer_at(depth)
            in_sand = (
                10 / 3 * min(self.blows(depth), 30)
                if japan
                else (2 if driven else 3.3) * min(self.blows(depth), 50)
            )
            friction = (
                (min(layer["qu"], 200) / 2 if japan else layer["qu"] / 4) if layer["soil"] == "clay" else in_sand
            )
            shaft += friction * math.pi * d * pile["length"] / 400
        under = self.layer_at(tip)
        blows = self.mean_blows(
            max(tip - (1 if japan and not driven else 4) * d, head), tip + d, 60 if japan or driven else 75
        )
        pressure = (
            (3 if japan else 4.5) * under["qu"]
            if under["soil"] == "clay"
            else (300 if driven else 150 if japan else 100) * blows
        )
        return pressure * math.pi * d**2 / 4, shaft

    def piled(self, support: Support, check: Check, resistance: tuple[float, float]) -> Iterator[str]:
        force, pile = self.resultant(support, check.loads)[0], support.piles[0]
        tip, shaft = resistance
        count, weight = len(support.piles), 24 * math.pi * pile["diameter"] ** 2 / 4 * pile["length"]
        if not self.building.contact and force / count > SLACK * (tip / check.tip + shaft / check.shaft):
            yield "the piles plunge"
        if self.building.water_pressure * support.area - force > SLACK * count * (shaft / check.pull + weight):
            yield "the piles pull out"

    def lifts(self, support: Support, check: Check) -> bool:
        dead = self.resultant(support, {"dead": 1})[0]
        variable = self.resultant(support, check.loads | {"dead": 0})[0]
        return self.building.water_pressure * support.area - min(variable, 0) > SLACK * check.weight * dead

    def overstressed(self, support: Support) -> bool:
        pile = support.piles[0]
        bore = pile["diameter"] - 2 * pile.get("wall_thickness", pile["diameter"] / 2)
        area = len(support.piles) * math.pi / 4 * (pile["diameter"] ** 2 - bore**2)
        load = self.resultant(support, {"dead": 1, "live": 1})[0]
        return bool(not self.building.contact and self.code and load / area > SLACK * pile.get("strength", 270000))

    def liquefies(self) -> bool:
        acceleration = (
            self.building.earthquake if self.building.earthquake is not None else 2 * (self.code == "japan")
        )
        depths = [test["depth"] for test in self.building.tests]
        for top, bottom, layer in self.spans:
            low, high = max(top, self.water, self.building.depth), min(bottom, 20)
            if (
                layer["soil"] != "sand"
                or not layer["alluvial"]
                or layer.get("plasticity_index", 0) > 15
                or high - low < 2
            ):
                continue
            for z in [z for z in depths if low < z < high] or ([] if depths else [(low + high) / 2]):
                stress, energy = self.total(z) - self.pore(z), 60 if self.code == "ec7" else 72
                place = z, stress, self.blows(z) * energy, layer["fines"]
                other = boulanger_idriss(*place)
                resistance = other / 1.25 if self.code == "ec7" else min(other, institute(*place))
                if 0.65 * acceleration / 9.81 * self.total(z) / stress > 1.05 * resistance:
                    return True
        return False

    def failures(self) -> Iterator[str]:
        building = self.building
        driven = any(pile["installation"] == "driven" for pile in building.piles)
        checks = list(
            european_checks(building.code, driven) if self.code == "ec7" else japanese_checks(self.code == "japan")
        )
        resistance = self.pile_resistance(building.piles[0]) if building.piles else None
        for support in building.supports:
            for check in checks:
                if resistance:
                    yield from self.piled(support, check, resistance)
                if support.piles:
                    continue
                yield from ["it floats"] * self.lifts(support, check)
                for water in {0, building.water_pressure}:
                    yield from self.footing(support, check, water)
            yield from ["a pile is overstressed"] * (bool(support.piles) and self.overstressed(support))
        yield from ["the ground liquefies under it"] * (not building.piles and self.liquefies())


def first_failure(building: Building) -> str | None:
    return next(Checker(building).failures(), None)
