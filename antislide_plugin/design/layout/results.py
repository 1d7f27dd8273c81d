"""A designed wall, its zones and its piles."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from shapely.geometry import LineString, Polygon
from shapely.ops import unary_union

from ...core.arrays import Array
from ...core.checks import Check, governing, status_of
from ...i18n import Text
from ...mechanics.pile.cap import step_fill
from .alignment import Alignment
from .placing import PileRow
from .prices import Quantities
from .sizing import Sizing


@dataclass(frozen=True, eq=False)
class Levels:
    """The length of each pile of a row, and the level of its head, NaN where the terrain is not known."""

    lengths: Array
    heads: Array


@dataclass(frozen=True, eq=False)
class Zone:
    """A stretch of wall with one design. `rows` and `levels` start with row 1.

    `clearances` hold the piles against obstacles and other piles; they govern only where they fail.
    """

    number: int
    start: float
    end: float
    sizing: Sizing
    rows: tuple[PileRow, ...]
    levels: tuple[Levels, ...]
    clearances: tuple[Check, ...] = ()
    notes: tuple[Text, ...] = ()

    @property
    def checks(self) -> tuple[Check, ...]:
        return (*self.sizing.checks, *self.clearances)

    @property
    def governs(self) -> Check:
        return governing([*self.sizing.deciding, *(check for check in self.clearances if not check.passes)])

    @property
    def status(self) -> str:
        return status_of(self.checks)

    @property
    def points(self) -> Array:
        """The centres of all its piles."""
        return np.vstack([row.points for row in self.rows])

    @property
    def bodies(self) -> Array:
        """A number below their count for each of `points`. Piles that are meant to overlap share one."""
        return np.arange(len(self.points))

    @cached_property
    def cap(self) -> Any:
        """The outline of the cap beam. It overlaps its neighbours round the piles on the joints."""
        sizing, front, back = self.sizing, self.rows[0].line, self.rows[-1].line
        edge = (sizing.pile.cap.width - (sizing.rows - 1) * (sizing.row_gap or 0)) / 2
        cores = [LineString(row.line) for row in self.rows]
        cores += [Polygon(np.vstack([front, back[::-1]])).buffer(0)] if sizing.rows > 1 else []
        return unary_union([core.buffer(edge, cap_style=3, join_style=2) for core in cores])

    @property
    def step_fill(self) -> float:
        """The mean height (m) that its steps add to the cap."""
        return float(step_fill(self.levels[0].heads).mean()) if len(self.levels[0].heads) else 0.0

    @property
    def quantities(self) -> Quantities:
        pile, length = self.sizing.pile, self.end - self.start
        drilling = sum(float(levels.lengths.sum()) for levels in self.levels)
        anchors = len(self.rows[0].points) if pile.anchor else 0
        return Quantities(
            len(self.points),
            drilling,
            pile.outline.area * drilling + (pile.cap.concrete + pile.cap.width * self.step_fill) * length,
            pile.steel * len(self.points) + pile.cap.steel * length,
            anchors,
            anchors * pile.anchor.length if pile.anchor else 0.0,
            pile.cage.couplers * len(self.points),
        )


@dataclass(frozen=True, eq=False)
class Wall:
    alignment: Alignment
    diameter: float
    zones: tuple[Zone, ...]

    @property
    def name(self) -> str:
        return self.alignment.name

    @property
    def length(self) -> float:
        """From the first pile to the last, which may stand up to one spacing past the overhang."""
        return self.zones[-1].end

    @property
    def line(self) -> Any:
        return self.alignment.axis.line(0, self.length)

    @property
    def governs(self) -> Check:
        return governing(zone.governs for zone in self.zones)

    @property
    def status(self) -> str:
        return status_of(check for zone in self.zones for check in zone.checks)

    @property
    def quantities(self) -> Quantities:
        return Quantities.total(zone.quantities for zone in self.zones)

    def zone_at(self, chainage: float) -> Zone:
        return next((zone for zone in self.zones if chainage <= zone.end), self.zones[-1])


@dataclass(frozen=True)
class Unbuilt:
    """A wall that could not be laid out at all. `key` is the fixed English word for the cause."""

    landslide: str
    wall: str | None
    key: str
    reason: Text
