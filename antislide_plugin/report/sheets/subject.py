"""What the sheets show, as read back from the results of a design."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Array
from ...core.records import Row
from ...design.setting_out import SetPile, grouped
from ...design.site import Feature
from ...i18n import Text, tr
from ...mechanics.pile.cap import step_fill
from ...mechanics.slope.profile import Profile

_LONGEST_STRETCH = 85.0  # m of wall that fit a sheet at 1:250


@dataclass(frozen=True)
class Subject:
    """The piles and the site that the sheets show.

    `to_grid` takes (n, 2) points from true metres to the drawing's `grid`, also in metres, of which `unit` make one unit.
    """

    piles: Sequence[SetPile]
    to_grid: Callable[[Array], Array]
    grid: object
    unit: float
    joint_spacing: float
    types: Sequence[Row] = ()
    schedule: Sequence[Row] = ()
    axes: Sequence[Feature] = ()
    caps: Sequence[Feature] = ()
    landslides: Sequence[Feature] = ()
    sections: Sequence[Feature] = ()
    boreholes: Sequence[Feature] = ()
    loads: Sequence[Feature] = ()
    keep_outs: Sequence[Feature] = ()
    profiles: Sequence[Profile] = ()
    terrain: Callable[[Array], Array] | None = None

    def cap_of(self, pile: SetPile) -> Row | None:
        """The values of the cap on a pile, where its size is known. Where two meet, it is that of the pile's own zone."""
        return self._caps[id(pile)]

    @cached_property
    def step_fills(self) -> dict[int, float]:
        """By a pile's number, the height (m) that a step adds to the cap over it."""
        found: dict[int, float] = {}
        for piles in grouped(self.piles, lambda pile: (id(self.cap_of(pile)), pile.row)).values():
            found.update(zip((pile.number for pile in piles), step_fill(np.array([pile.head for pile in piles], float)).tolist()))
        return found

    @cached_property
    def _caps(self) -> dict[int, Row | None]:
        return {id(pile): self._cap_on(pile) for pile in self.piles}

    def _cap_on(self, pile: SetPile) -> Row | None:
        near = [cap.values for cap in self.caps if cap.geometry.distance(pile.point) < pile.diameter / 2]
        sized = [cap for cap in near if {"width", "height"} <= cap.keys()]
        return max(sized, key=lambda cap: [cap.get(key) == pile.source.values.get(key) for key in ("wall", "zone")], default=None)

    def type_of(self, pile: SetPile) -> Row:
        return next((row for row in self.types if row.get("type") == pile.type), {})

    def bars_of(self, pile: SetPile) -> list[Row]:
        return [row for row in self.schedule if row.get("type") == pile.type]

    def stretches(self) -> Iterator[tuple[Text, list[SetPile]]]:
        """Each wall's piles by chainage, in equal parts that fit a sheet, with a name for the part."""
        for name, piles in grouped((p for p in self.piles if p.chainage is not None), lambda pile: pile.wall).items():
            piles.sort(key=lambda pile: pile.chainage or 0.0)
            along = np.array([pile.chainage for pile in piles], float) - (piles[0].chainage or 0.0)
            count = max(math.ceil(along[-1] / _LONGEST_STRETCH), 1)
            parts = np.minimum(along * count // max(along[-1], 1), count - 1)
            for part in np.unique(parts):
                title = tr("Wall {name}, part {part:.0f} of {count}", name=name, part=part + 1, count=count)
                own = [pile for pile, its in zip(piles, parts) if its == part]
                yield title if count > 1 else tr("Wall {name}", name=name), own
