"""An A3 sheet, and the lines, circles and texts on it. All sizes are millimetres of paper."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, IntEnum
from typing import Any, Union

import numpy as np

from ...core.arrays import Array
from ...i18n import Text

PAPER = (420.0, 297.0)
AREA = (25.0, 40.0, 410.0, 277.0)  # left, bottom, right and top of what the frame, title block and stamp leave free
SMALL, TEXT, HEADING = 1.8, 2.2, 3.5  # heights of a capital letter
_LETTER_WIDTH = 0.82  # of its height; wide enough for Cyrillic
_LINE_HEIGHT = 1.9  # of a letter's height

Box = tuple[float, float, float, float]


class Pen(Enum):
    """A layer in CAD: its name and colour index, and on paper its colour, width of line and whether it is dashed."""

    PILES = "PILES", 5, "#1f3f8f", 0.35
    PILE_LABELS = "PILE_LABELS", 7, "#000000", 0.18
    PILE_DETAILS = "PILE_DETAILS", 5, "#1f3f8f", 0.35
    AXIS = "AXIS", 6, "#8f3f8f", 0.13, True
    CAPS = "CAPS", 8, "#444444", 0.25
    ANCHORS = "ANCHORS", 3, "#1f7a3f", 0.18
    LANDSLIDES = "LANDSLIDES", 30, "#c86400", 0.5
    SECTION_LINES = "SECTION_LINES", 3, "#555555", 0.18, True
    CONTOURS = "CONTOURS", 43, "#b89c78", 0.13
    BOREHOLES = "BOREHOLES", 7, "#000000", 0.25
    LOADS = "LOADS", 8, "#555555", 0.35
    KEEP_OUT = "KEEP_OUT", 210, "#a0309a", 0.35, True
    LABELS = "LABELS", 7, "#000000", 0.18
    GROUND = "GROUND", 7, "#000000", 0.35
    STRATA = "STRATA", 42, "#8c7048", 0.18
    WATER = "WATER", 4, "#1f8fcf", 0.25, True
    SLIP = "SLIP", 34, "#c86400", 0.35, True
    SECTION_PILES = "SECTION_PILES", 5, "#1f3f8f", 0.35
    ELEVATION = "ELEVATION", 5, "#1f3f8f", 0.25
    ELEVATION_BACK = "ELEVATION_BACK", 9, "#a0a0a0", 0.13
    CONCRETE = "CONCRETE", 8, "#555555", 0.25
    CAGES = "CAGES", 7, "#000000", 0.5
    SPIRALS = "SPIRALS", 7, "#000000", 0.13
    DIMENSIONS = "DIMENSIONS", 7, "#000000", 0.13
    SCALES = "SCALES", 8, "#777777", 0.13
    TABLES = "TABLES", 7, "#000000", 0.13
    FRAME = "FRAME", 7, "#000000", 0.5

    def __init__(self, _: str, index: int, colour: str, width: float, dashed: bool = False) -> None:
        self.index, self.colour, self.width, self.dashed = index, colour, width, dashed


class Align(IntEnum):
    """Which end of a text stands at its point. The numbers are those of DXF."""

    LEFT = 0
    CENTRE = 1
    RIGHT = 2


@dataclass(frozen=True)
class Circle:
    """Whatever `fails` is red, which no pen is."""

    pen: Pen
    points: Array
    radius: float
    fails: bool = False


@dataclass(frozen=True)
class Line:
    """A polyline. It is closed where its ends meet."""

    pen: Pen
    points: Array
    fails: bool = False


@dataclass(frozen=True)
class Label:
    """One line of text on its baseline, turned by `angle` degrees about its point."""

    pen: Pen
    points: Array
    text: str
    height: float
    angle: float = 0.0
    align: Align = Align.LEFT
    fails: bool = False


Entity = Union[Circle, Line, Label]


@dataclass
class Sheet:
    """A sheet whose main view is at 1:`scale`. `origin` is the place of its lower left corner on the map (m), if it has one."""

    title: Text
    scale: float | None = None
    origin: Array | None = None
    entities: list[Entity] = field(default_factory=list)

    def line(self, pen: Pen, points: Any, fails: bool = False) -> None:
        self.entities.append(Line(pen, np.array(points, float), fails))

    def box(self, pen: Pen, low: Any, high: Any, *, fails: bool = False) -> None:
        self.line(pen, [low, (high[0], low[1]), high, (low[0], high[1]), low], fails)

    def circle(self, pen: Pen, centre: Any, radius: float, fails: bool = False) -> None:
        self.entities.append(Circle(pen, np.array([centre], float), radius, fails))

    def text(self, at: Any, text: object, height: float = TEXT, pen: Pen = Pen.LABELS, **look: Any) -> None:
        """Add a line of text. `look` holds the other fields of a `Label`."""
        if str(text):
            self.entities.append(Label(pen, np.array([at], float), str(text), height, **look))

    def paragraph(self, at: Any, text: object, width: float, height: float = TEXT, **look: Any) -> float:
        """Wrap a text below a point. Returns the level of its foot."""
        x, y = at
        for line in wrapped(text, width, height):
            y -= _LINE_HEIGHT * height
            self.text((x, y), line, height, **look)
        return float(y - height)

    def dimension(self, start: Any, end: Any, offset: float, text: object) -> None:
        """A dimension line, `offset` to the left of the way from `start` to `end`."""
        ends = np.array([start, end], float)
        along = (ends[1] - ends[0]) / max(math.dist(*ends), 1e-9)
        left = np.array([-along[1], along[0]])
        shifted = ends + offset * left
        self.line(Pen.DIMENSIONS, shifted + np.outer([-1, 1], along))
        for foot, point in zip(ends, shifted):
            self.line(Pen.DIMENSIONS, [foot, point + math.copysign(1, offset) * left])
            self.line(Pen.DIMENSIONS, point + np.outer([-0.7, 0.7], along + left))
        angle = upright(along)
        above = 0.7 * np.array([-math.sin(math.radians(angle)), math.cos(math.radians(angle))])
        self.text(shifted.mean(axis=0) + above, text, SMALL, Pen.DIMENSIONS, angle=angle, align=Align.CENTRE)

    def table(self, at: Any, widths: Sequence[float], rows: Iterable[Sequence[object]], height: float = SMALL) -> float:
        """Ruled rows below a point, with their cells wrapped. Returns the level of the foot."""
        edges, top = at[0] + np.r_[0, np.cumsum(widths)], at[1]
        levels = [top]
        for row in rows:
            cells = zip(edges, widths, row)
            feet = [self.paragraph((x + 1, levels[-1]), cell, width - 1.5, height, pen=Pen.TABLES) for x, width, cell in cells]
            levels.append(min(feet))
        for y in levels:
            self.line(Pen.TABLES, [(edges[0], y), (edges[-1], y)])
        for x in edges:
            self.line(Pen.TABLES, [(x, top), (x, levels[-1])])
        return float(levels[-1])


def wrapped(text: object, width: float, height: float) -> list[str]:
    return textwrap.wrap(str(text), max(int(width / (_LETTER_WIDTH * height)), 1)) or [""]


def upright(direction: Array) -> float:
    """The angle (°) of a text along a direction that reads from below or from the right."""
    return 90 - (90 - round(math.degrees(math.atan2(direction[1], direction[0])), 6)) % 180
