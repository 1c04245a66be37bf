"""A sheet of paper in millimetres, with y upwards, that grows to hold what is drawn on it and is written as SVG.

It writes only paths, circles and text, with no id, pattern or style sheet: every reader of SVG draws these alike.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Literal

from calcnotes.engine.figures import geometry as g
from calcnotes.engine.figures.result import LARGEST, Point
from calcnotes.figures.boxes import Box
from calcnotes.figures.lettering import LEADING, SCRIPT, SIZE, Line
from calcnotes.figures.picture import Picture

INK, PAPER = "#000000", "#ffffff"
MARGIN = 1.0
_FONTS = "Libertinus Serif, STIX Two Text, Cambria, Liberation Serif, serif"
# The SVG counts in points: some readers space letters badly in a font of size 3.
_POINTS = 72 / 25.4
Anchor = Literal["start", "middle", "end"]


@dataclass(frozen=True, slots=True)
class Pen:
    width: float
    colour: str = INK
    dashes: tuple[float, ...] = ()


FINE = Pen(0.18)


class Canvas:
    """`texts` is the room taken by text; `taken` adds that of the other things that a label must not cover."""

    def __init__(self) -> None:
        self.texts: list[Box] = []
        self.taken: list[Box] = []
        self._elements: list[str] = []
        self._corners: list[Point] = []

    @property
    def bounds(self) -> Box:
        return Box.around(self._corners)

    def hold(self, points: Sequence[Point], margin: float = 0.0) -> None:
        box = Box.around(points)
        self._corners += Box(box.centre, box.width + 2 * margin, box.height + 2 * margin).corners()

    def path(self, points: Sequence[Point], pen: Pen | None, fill: str | None = None, closed: bool = False) -> None:
        self.paths([points], pen, fill, closed)

    def paths(
        self, pieces: Sequence[Sequence[Point]], pen: Pen | None, fill: str | None = None, closed: bool = False
    ) -> None:
        if not pieces:
            return
        self.hold([point for piece in pieces for point in piece], pen.width / 2 if pen else 0.0)
        data = "".join("M" + " ".join(f"{_n(x)},{_n(-y)}" for x, y in piece) + "Z" * closed for piece in pieces)
        self._elements.append(f'<path d="{data}"{_paint(pen, fill)}/>')

    def disc(self, centre: Point, radius: float, pen: Pen | None, fill: str | None) -> None:
        self.hold([centre], radius + (pen.width / 2 if pen else 0.0))
        self._elements.append(
            f'<circle cx="{_n(centre[0])}" cy="{_n(-centre[1])}" r="{_n(radius)}"{_paint(pen, fill)}/>'
        )

    def arrowhead(self, tip: Point, towards: Point, colour: str, length: float = 2.2) -> None:
        base = g.moved(tip, towards, -length)
        self.path([tip, *(g.moved(base, g.turned(towards), side * length / 5) for side in (1, -1))], None, colour, True)

    def text(self, box: Box, lines: Sequence[Line], anchor: Anchor = "middle", colour: str = INK) -> None:
        """The true width of the text is less than its box's: `anchor` says which side it keeps to."""
        if not lines:
            return
        self.hold(box.corners())
        self.texts.append(box)
        self.taken.append(box)
        edge = g.moved(box.centre, box.along, {"start": -0.5, "middle": 0.0, "end": 0.5}[anchor] * box.width)
        angle = -math.degrees(math.atan2(box.along[1], box.along[0]))
        for index, line in enumerate(lines):
            x, y = g.moved(edge, g.turned(box.along), ((len(lines) - 1) / 2 - index) * LEADING - 0.3 * SIZE)
            at = f'x="{_n(x)}" y="{_n(-y)}"'
            if abs(angle) > 0.01:
                at = f'transform="translate({_n(x)} {_n(-y)}) rotate({angle:.2f})"'
            style = f'text-anchor="{anchor}"{_paint(None, colour)} xml:space="preserve"'
            self._elements.append(f"<text {at} {style}>{_spans(line)}</text>")

    def picture(self) -> Picture:
        """What cannot fit a page even so is reduced as a whole, never cut."""
        bounds = self.bounds
        width, height = bounds.width + 2 * MARGIN, bounds.height + 2 * MARGIN
        left, top = bounds.centre[0] - width / 2, -bounds.centre[1] - height / 2
        reduction = min(1.0, LARGEST[0] / width, LARGEST[1] / height)
        wide, high = (max(0.01, round(own * reduction, 2)) for own in (width, height))
        opening = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{wide}mm" height="{high}mm" '
            f'viewBox="{_n(left)} {_n(top)} {_n(width)} {_n(height)}">\n'
            f'<g font-family="{_FONTS}" font-size="{_n(SIZE)}" fill="none" fill-rule="evenodd" stroke-linejoin="round">'
        )
        return Picture("\n".join([opening, *self._elements, "</g>\n</svg>\n"]), wide, high)


def _n(millimetres: float) -> str:
    text = f"{millimetres * _POINTS:.2f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def _paint(pen: Pen | None, fill: str | None) -> str:
    paint = f' fill="{escape(fill)}"' if fill else ""
    if pen:
        paint += f' stroke="{escape(pen.colour)}" stroke-width="{_n(pen.width)}"'
        paint += f' stroke-dasharray="{" ".join(map(_n, pen.dashes))}"' if pen.dashes else ""
    return paint


def _spans(line: Line) -> str:
    """Scripts move by `dy`, since not every reader knows `baseline-shift`."""
    spans, drop = [], 0.0
    for run in line:
        wanted = SIZE * (0.2 if run.level < 0 else -0.35 if run.level else 0.0)
        style = ' font-style="italic"' * run.italic + f' font-size="{_n(SIZE * SCRIPT)}"' * bool(run.level)
        style += f' dy="{_n(wanted - drop)}"' * (wanted != drop)
        drop, text = wanted, escape(run.text, quote=False)
        spans.append(f"<tspan{style}>{text}</tspan>" if style or len(line) > 1 else text)
    return "".join(spans)
