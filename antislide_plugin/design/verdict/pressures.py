"""What the strips ask of walls at given places."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...core.arrays import Array
from ...mechanics.slope.sweep.critical import SurfaceSearch
from ...mechanics.slope.sweep.front import DEPTHS, passive_ratio
from ...mechanics.slope.sweep.paths import Scope
from ...mechanics.slope.sweep.restraint import Restraint
from .own_surface import on_walls
from .stability import StripSet, without_slide


@dataclass(frozen=True, eq=False)
class WallPressures:
    """Walls at `x` (strips, tiers), from the top down and NaN beyond a strip's last. `wall` says which wall each is, or -1."""

    ground: StripSet
    x: Array
    wall: Array

    @classmethod
    def of(cls, ground: StripSet, places: Array) -> WallPressures:
        """The pressures on walls at some places.

        `places` has the x of each wall (columns) on each strip, NaN where it does not cross it.
        """
        stack = ground.cases[0].slopes.stack
        places = np.where((places > stack.x[:, :1]) & (places < stack.x[:, -1:]), places, np.nan)
        order = np.argsort(places, axis=1)[:, : np.isfinite(places).sum(axis=1).max(initial=0)]
        x = np.take_along_axis(places, order, axis=1)
        x = x + 1e-3 * np.arange(x.shape[1])  # two walls never share a column
        return cls(ground, x, np.where(np.isfinite(x), order, -1))

    @cached_property
    def is_last(self) -> Array:
        return np.isfinite(self.x) & ~np.isfinite(np.c_[self.x[:, 1:], np.full(len(self.x), np.nan)])

    @cached_property
    def let_go(self) -> Array:
        """A mark for each strip whose slope below the last wall is not protected, and falls short of its factor."""
        ground, count = self.ground, np.isfinite(self.x).sum(axis=1)
        found = np.zeros(len(self.x), dtype=bool)
        if np.isposinf(ground.scope.protected).all() or not self.x.size:
            return found
        scope = Scope(ground.scope.min_depth, np.full(len(self.x), np.inf))
        for each in (each for each in ground.cases if each.slopes.stack.slip.any()):
            search = SurfaceSearch(each.slopes, Restraint.at(self.x), scope, ground.settings.slope.method)
            found |= search.sweep.worst(each.case.required, count).factor < each.case.required
        return found & (count > 0)

    @cached_property
    def pressure(self) -> Array:
        """The design pressure (kN/m), the highest of any load case.

        It is the larger of the thrust along the slide's own surface and the most that any surface within the slide needs.
        Only the last wall of a strip may count on the soil below it, and only on request.
        """
        ground, found = self.ground, np.zeros(self.x.shape)
        unsupported = self.is_last & self.let_go[:, None]
        supported = self.is_last & ~unsupported & ground.settings.counter_pressure
        for each, thrust, searches in zip(ground.cases, ground.thrusts, self.bare_searches):
            if self.x.size and each.slopes.stack.slip.any():
                needs = searches[0].sweep.needs(each.case.required, True, unsupported)
                found = np.maximum.reduce([found, needs.max(axis=2), on_walls(each.slopes.stack.x, thrust, self.x) * ~supported])
        return found

    def searches(self, walls: Restraint) -> list[list[SurfaceSearch]]:
        """For each load case, with the forces that these walls give."""
        return [
            [each.against(walls) if each.floor is None else replace(each, walls=walls) for each in own]
            for own in self.bare_searches
        ]

    @cached_property
    def bare_searches(self) -> list[list[SurfaceSearch]]:
        """For each load case, with walls that give nothing."""
        return [self.ground.searches(each, Restraint.at(self.x)) for each in self.ground.cases]

    @cached_property
    def front(self) -> Array:
        """r (strips, tiers, `DEPTHS`) of the ground in front of each wall.

        Where that is let go, depths start at the slip surface.
        """
        found = np.ones((*self.x.shape, len(DEPTHS)))
        strip, tier = np.nonzero(np.isfinite(self.x))
        if len(strip):
            slopes = self.ground.wettest.rows(strip)
            gone = self.let_go[strip] & self.is_last[strip, tier]
            found[strip, tier] = passive_ratio(without_slide(slopes, np.where(gone, -np.inf, np.inf)), self.x[strip, tier])
        return found

    def of_wall(self, wall: int) -> tuple[Array, Array]:
        """The strips that one wall crosses, and its tier on each."""
        strip, tier = np.nonzero(self.wall == wall)
        return strip, tier
