"""A graded mesh of 20-node bricks, and its input deck. Of a symmetric model, a half or a quarter is meshed."""
import itertools
import math

from .model import Box, Material, Solid, demand

# The corners of a brick and then the middles of its edges, in CalculiX's order, as steps of half an element.
BRICK = "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021".split()
MOST_BRICKS = 25_000
REACH = 4  # of the mesh from the centre, in depths of the ground or half-widths of the plan


def graded(marks: list[float], fine: list[float], size: float, growth: float) -> list[float]:
    """Lines through every mark, `size` apart at the fine places and wider away from them."""
    marks = sorted({round(mark, 6) for mark in marks})
    lines = [marks[0]]
    for start, end in zip(marks, marks[1:]):
        steps = [start]
        while steps[-1] < end - 1e-9:
            steps.append(steps[-1] + size + growth * min(abs(steps[-1] + size / 2 - place) for place in fine))
        lines += [start + (end - start) * (step - start) / (steps[-1] - start) for step in steps[1:]]
    return lines


def within(box: Box, x: float, y: float) -> bool:
    return all(low - 1e-6 <= at <= high + 1e-6 for at, (low, high) in zip((x, y), box))


def mirrored(solid: Solid, axis: int) -> bool:
    def parts(sign: int) -> list[tuple[object, ...]]:
        def seen(at: float) -> float:
            return round(sign * (at - sum(solid.plan[axis]) / 2), 6)

        loads = sorted((sorted(map(seen, box[axis])), box[1 - axis], pressure) for box, pressure in solid.loads)
        piles = sorted((seen(p.at[axis]), p.at[1 - axis], p.radius, p.length, p.material) for p in solid.piles)
        return [*loads, *piles]

    return parts(1) == parts(-1)


class Mesh:
    def __init__(self, solid: Solid, growth: float) -> None:
        self.solid = solid
        bottoms, tips = [bottom for bottom, _ in solid.layers], [pile.length for pile in solid.piles]
        sides = [high - low for box, _ in solid.loads for low, high in box]
        size = min((pile.radius for pile in solid.piles), default=min(min(sides) / 12, bottoms[-1] / 2))
        points = [list(point) for point in solid.points]
        self.lines = []
        for axis, (low, high) in enumerate(solid.plan):
            centre, half = (low + high) / 2, mirrored(solid, axis)
            for point in points:
                point[axis] = centre + abs(point[axis] - centre) if half else point[axis]
            faces = [pile.at[axis] + side * pile.radius for pile in solid.piles for side in (-1, 1)]
            fine = [*faces, low, high, *(side for box, _ in solid.loads for side in box[axis])]
            fine += [] if solid.piles else [centre]
            marks = [*fine, *(pile.at[axis] for pile in solid.piles), *(point[axis] for point in points)]
            reach = REACH * max(bottoms[-1], *(abs(mark - centre) for mark in marks))
            start = centre if half else centre - reach
            self.lines.append(graded([start, centre + reach, *(m for m in marks if m > start)], fine, size, growth))
        depths = [-solid.thickness, 0, *tips, *bottoms, *(point[2] for point in points)]
        self.lines.append(graded(depths, [0, *tips], size, 0.7 * growth))
        count = math.prod(len(lines) - 1 for lines in self.lines)
        demand(count <= MOST_BRICKS, f"a model of at most {MOST_BRICKS} bricks, not {count}")
        self.nodes: dict[tuple[int, ...], int] = {}
        self.points = [self.node(self.nearest(point)) for point in points]
        self.bricks: dict[Material, list[str]] = {}
        self.pressures: list[str] = []
        for number, cell in enumerate(itertools.product(*(range(len(lines) - 1) for lines in self.lines)), 1):
            self.add_brick(number, cell)
        level = self.nearest([0, 0, 0])[2]
        self.underside = [
            node
            for index, node in self.nodes.items()
            if solid.thickness and index[2] == level and within(solid.plan, *self.place(index)[:2])
        ]

    def node(self, index: tuple[int, ...]) -> int:
        """An index counts half elements."""
        return self.nodes.setdefault(index, len(self.nodes) + 1)

    def nearest(self, point: list[float]) -> tuple[int, ...]:
        return tuple(2 * min(range(len(v)), key=lambda n: abs(v[n] - at)) for v, at in zip(self.lines, point))

    def place(self, index: tuple[int, ...]) -> list[float]:
        return [(lines[n // 2] + lines[(n + 1) // 2]) / 2 for lines, n in zip(self.lines, index)]

    def material(self, x: float, y: float, z: float) -> Material | None:
        if z < 0:
            return self.solid.material if within(self.solid.plan, x, y) else None
        for pile in self.solid.piles:
            if z < pile.length and max(abs(x - pile.at[0]), abs(y - pile.at[1])) < pile.radius:
                return pile.material
        return next(material for bottom, material in self.solid.layers if z < bottom)

    def add_brick(self, number: int, cell: tuple[int, ...]) -> None:
        x, y, z = self.place(tuple(2 * n + 1 for n in cell))
        material = self.material(x, y, z)
        if material is None:
            return
        ids = [self.node(tuple(2 * n + int(step) for n, step in zip(cell, corner))) for corner in BRICK]
        self.bricks.setdefault(material, []).append(f"{number},{str(ids[:15])[1:-1]},\n{str(ids[15:])[1:-1]}")
        pressure = sum(own for box, own in self.solid.loads if within(box, x, y))
        if cell[2] == 0 and pressure:
            self.pressures.append(f"{number},P1,{pressure:.8g}")

    def rounded(self, x: float, y: float) -> tuple[float, float]:
        """Bends the square around each pile into its circle, fading out at three radii."""
        for pile in self.solid.piles:
            dx, dy = x - pile.at[0], y - pile.at[1]
            ring = max(abs(dx), abs(dy)) / pile.radius
            if 1e-9 < ring < 3:
                pull = min(ring, (3 - ring) / 2) * (ring * pile.radius / math.hypot(dx, dy) - 1)
                return x + pull * dx, y + pull * dy
        return x, y

    def deck(self) -> str:
        """z points down. The sides are on rollers, and the base is fixed."""
        text, fixed = ["*NODE"], []
        ends = [2 * len(lines) - 2 for lines in self.lines]
        for index, node in self.nodes.items():
            x, y, z = self.place(index)
            x, y = self.rounded(x, y)
            # From the mesh's corner, since CalculiX reads only 20 characters of a number.
            text.append(f"{node},{x - self.lines[0][0]:.12g},{y - self.lines[1][0]:.12g},{z:.12g}")
            fixed += [f"{node},{axis + 1},{axis + 1}" for axis in (0, 1) if index[axis] in (0, ends[axis])]
            fixed += [f"{node},1,3"] if index[2] == ends[2] else []
        for n, ((modulus, poisson), bricks) in enumerate(self.bricks.items()):
            text += [f"*ELEMENT,TYPE=C3D20R,ELSET=E{n}", *bricks, f"*MATERIAL,NAME=M{n}", "*ELASTIC"]
            text += [f"{modulus:.10g},{poisson:.10g}", f"*SOLID SECTION,ELSET=E{n},MATERIAL=M{n}"]
        text += ["*NSET,NSET=READ", *map(str, sorted({*self.points, *self.underside})), "*BOUNDARY", *fixed]
        return "\n".join(
            [*text, "*STEP", "*STATIC", "*DLOAD", *self.pressures, "*NODE PRINT,NSET=READ", "U", "*END STEP", ""]
        )
