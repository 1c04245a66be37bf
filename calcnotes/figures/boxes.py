"""The room that things take on paper, so that text can keep clear of it. Millimetres, with y upwards."""

from collections.abc import Iterable, Sequence
from math import dist

from calcnotes.engine.figures import geometry as g
from calcnotes.engine.figures.result import Point
from calcnotes.records import record

EAST, NORTH, WEST, SOUTH = (1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)


@record
class Box:
    """A rectangle whose width lies along the unit vector `along`."""

    centre: Point
    width: float
    height: float
    along: Point = EAST

    @classmethod
    def around(cls, points: Sequence[Point]) -> "Box":
        xs, ys = [x for x, _ in points], [y for _, y in points]
        return cls(((min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2), max(xs) - min(xs), max(ys) - min(ys))

    @classmethod
    def on(cls, start: Point, end: Point, thickness: float = 0.0) -> "Box":
        return cls(g.between(start, end), dist(start, end), thickness, g.direction(start, end))

    @classmethod
    def beside(cls, at: Point, towards: Point, size: Point, gap: float) -> "Box":
        """An upright box that stands `gap` away from a point."""
        x, y = (at[own] + towards[own] * gap + max(-1, min(1, 2 * towards[own])) * size[own] / 2 for own in (0, 1))
        return cls((x, y), *size)

    def radius(self, axis: Point) -> float:
        return (abs(g.dot(axis, self.along)) * self.width + abs(g.dot(axis, g.turned(self.along))) * self.height) / 2

    def reach(self, axis: Point) -> float:
        """How far the box goes in a direction."""
        return g.dot(self.centre, axis) + self.radius(axis)

    def corners(self) -> list[Point]:
        ends = (g.moved(self.centre, self.along, sign * self.width / 2) for sign in (-1, 1))
        return [g.moved(end, g.turned(self.along), sign * self.height / 2) for end in ends for sign in (-1, 1)]

    def meets(self, other: "Box") -> bool:
        """Two rectangles are apart when the direction of one of their sides separates them."""
        if 2 * dist(self.centre, other.centre) > self.width + self.height + other.width + other.height:
            return False
        apart = g.moved(other.centre, self.centre, -1)
        axes = (self.along, g.turned(self.along), other.along, g.turned(other.along))
        return all(abs(g.dot(apart, axis)) < self.radius(axis) + other.radius(axis) for axis in axes)

    def meets_any(self, others: Iterable["Box"]) -> bool:
        return any(map(self.meets, others))


def vector_of(side: str) -> Point:
    return {"right": EAST, "above": NORTH, "left": WEST, "below": SOUTH}[side]
