"""A zone of buttresses."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from shapely.geometry import LineString
from shapely.ops import unary_union

from ...core.arrays import Array
from ..layout.results import Quantities, Wall, Zone
from .sizing import ButtressSizing


@dataclass(frozen=True, eq=False)
class ButtressZone(Zone):
    """A length of wall with one spacing and one kind of buttress.

    Row 1 is the pile of each buttress that stands on the axis. The odd rows have cages.
    `neighbour` is the adjoining zone whose quantities count the cap that both share.
    """

    sizing: ButtressSizing
    neighbour: ButtressZone | None = None

    @property
    def count(self) -> int:
        """Of buttresses."""
        return len(self.rows[0].points)

    @property
    def bodies(self) -> Array:
        return np.tile(np.arange(self.count), len(self.rows))

    @cached_property
    def cap(self) -> Any:
        """A beam along each buttress. Those of close buttresses merge into a slab."""
        ends, edge = zip(self.rows[0].points, self.rows[-1].points), self.sizing.pile.cap.width / 2
        return unary_union([LineString(pair).buffer(edge, cap_style=3) for pair in ends])

    @property
    def quantities(self) -> Quantities:
        pile, lengths = self.sizing.pile, [float(levels.lengths.sum()) for levels in self.levels]
        capping = (self.cap.difference(self.neighbour.cap) if self.neighbour else self.cap).area / pile.cap.width
        return Quantities(
            len(self.points),
            sum(lengths),
            pile.concrete * sum(lengths) / pile.length + pile.cap.concrete * capping,
            pile.steel * sum(lengths[::2]) / pile.length + pile.cap.steel * capping,
        )


def zones_of(wall: Wall) -> list[ButtressZone]:
    return [zone for zone in wall.zones if isinstance(zone, ButtressZone)]
