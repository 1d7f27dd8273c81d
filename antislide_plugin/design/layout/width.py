"""The width diagram: the ground along a wall's axis."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...mechanics.pile.load import AnchorPath, PileLoad, StableLayer
from ...mechanics.slide_at_wall import SlideAtWall
from .axis import SAME
from .sections import GROUND_FIELDS

_NUMBERS = tuple(spec.name for spec in GROUND_FIELDS if spec.kind is float)


@dataclass(frozen=True)
class AxisPoint:
    """The ground at one point of a wall's axis. `station` is along its section, and `chainage` along the wall.

    `section` is None where no drawn section crosses the axis. `relief` is the pressure that the tiers above have taken off.
    `layers` to `anchor_path` are those of a `PileLoad`. Piles here must take the `others` too, at whatever spacing they get.
    """

    section: str | None
    station: float
    chainage: float
    ground: SlideAtWall
    estimated: bool = False
    relief: float = 0.0
    layers: tuple[StableLayer, ...] = ()
    front: tuple[tuple[float, float], ...] = ()
    confined: bool = True
    anchor_path: AnchorPath | None = None
    others: tuple[PileLoad, ...] = ()

    def load(self, spacing: float, rows: int = 1, row_gap: float | None = None, **ground: Any) -> PileLoad:
        """What a pile meets here, with some fields of the `ground` changed."""
        slide = replace(self.ground, **ground) if ground else self.ground
        return PileLoad(
            slide,
            spacing,
            rows,
            row_gap,
            layers=self.layers,
            front=self.front,
            confined=self.confined,
            anchor_path=self.anchor_path,
        )


@dataclass(frozen=True)
class WidthDiagram:
    """The ground along a wall: at least one point, by rising chainage.

    Values are linear between the points and held beyond the outermost.
    """

    points: tuple[AxisPoint, ...]

    @classmethod
    def uniform(cls, ground: SlideAtWall) -> WidthDiagram:
        return cls((AxisPoint(None, 0.0, 0.0, ground),))

    @cached_property
    def chainages(self) -> list[float]:
        return [point.chainage for point in self.points]

    @cached_property
    def estimated(self) -> bool:
        return any(point.estimated for point in self.points)

    def at(self, chainage: float) -> SlideAtWall:
        """The ground at a chainage."""
        return self.point_at(chainage).ground

    def point_at(self, chainage: float) -> AxisPoint:
        """The point at a chainage, or else a new one there, with the layers of the nearest.

        Soil that is marked plastic at a point stays so as far as the next one, and so does a value that the next lacks.
        """
        after = bisect_right(self.chainages, chainage)
        first, second = self.points[max(after - 1, 0)], self.points[min(after, len(self.points) - 1)]
        share = 0.0 if first is second else (chainage - first.chainage) / (second.chainage - first.chainage)
        nearest, ground = first if share < 0.5 else second, first.ground
        if abs(nearest.chainage - chainage) < SAME:
            return nearest
        if first is not second:
            values: dict[str, Any] = {
                name: _between(getattr(ground, name), getattr(second.ground, name), share) for name in _NUMBERS
            }
            ground = SlideAtWall(**values, plastic=ground.plastic or second.ground.plastic)
        relief = first.relief + share * (second.relief - first.relief)
        return AxisPoint(
            None,
            0.0,
            chainage,
            ground,
            self.estimated,
            relief,
            nearest.layers,
            nearest.front,
            nearest.confined,
            nearest.anchor_path,
        )

    def values(self, name: str, chainages: Array) -> Array:
        """One of the required ground fields at many chainages."""
        return np.interp(chainages, self.chainages, [getattr(point.ground, name) for point in self.points])

    def breaks(self, start: float, end: float) -> list[float]:
        """Both ends of a stretch and the points between them: the chainages at which a value can be highest or lowest."""
        return [start, *self.chainages[bisect_right(self.chainages, start) : bisect_left(self.chainages, end)], end]

    def divided(self, length: float, step: float, more: Sequence[float] = ()) -> Array:
        """Chainages at most `step` apart from 0 to `length`. Those of the points, and any `more`, are among them."""
        knots = np.unique(np.r_[0, length, self.chainages, more])
        knots = knots[np.r_[True, np.diff(knots) > SAME]]
        counts = np.r_[0, np.cumsum(np.maximum(np.ceil(np.diff(knots) / step - 1e-3), 1))]
        return np.interp(np.arange(counts[-1] + 1), counts, knots)

    def passing(self, name: str, level: float) -> list[float]:
        """The chainages between points at which a field passes through a value."""
        found = []
        for first, second in zip(self.points, self.points[1:]):
            low, high = getattr(first.ground, name), getattr(second.ground, name)
            if low is not None and high is not None and (low - level) * (high - level) < 0:
                found.append(first.chainage + (second.chainage - first.chainage) * (level - low) / (high - low))
        return found


def _between(first: float | None, second: float | None, share: float) -> float | None:
    if first is None or second is None:
        return second if first is None else first
    return first + share * (second - first)
