"""Walls, as the sweep sees them, and the ways in which a slide gets past them."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ....core.arrays import Array
from ..polylines import along_rows


class FailureMode(Enum):
    """The values are the words of the field `governs`."""

    THROUGH = "after"  # it crosses the piles, and meets their force
    OVER = "over"  # it comes out uphill of the wall, or over its head
    BELOW = "below"  # it starts downhill of the wall
    UNDER = "under"  # it passes under the tips
    UNHELD = "unheld"  # no wall crosses the section


@dataclass(frozen=True, eq=False)
class Restraint:
    """The walls on each section, from the top down. `x` is (sections, tiers), and NaN beyond a section's last wall.

    `forces` (kN/m) is what a wall gives if the ground slips at each of `depths`, both (sections, tiers, any).
    The last depth is that of the tips, where the force is 0. Nor is there any above buried `heads` (sections, tiers).
    """

    x: Array
    depths: Array
    forces: Array
    heads: Array | None = None

    @classmethod
    def at(cls, x: Array) -> Restraint:
        """Walls that give nothing, for finding what they must give."""
        return cls(x, np.zeros((*x.shape, 2)) + np.array([0, 1]), np.zeros((*x.shape, 2)))

    @classmethod
    def none(cls, sections: int) -> Restraint:
        return cls.at(np.empty((sections, 0)))

    @property
    def tiers(self) -> int:
        return int(self.x.shape[1])

    @property
    def ways(self) -> int:
        """Surfaces are grouped into ways: within each stretch between walls, then through each tier, then under each."""
        return 3 * self.tiers + 1

    @property
    def tips(self) -> Array:
        return self.depths[..., -1]

    def rows(self, kept: Array) -> Restraint:
        return Restraint(self.x[kept], self.depths[kept], self.forces[kept], None if self.heads is None else self.heads[kept])

    def nearest_tips(self, x: Array) -> Array:
        """The depth of the nearest wall's tips at `x` (sections, columns), along a last axis that is empty without walls."""
        if not self.tiers:
            return np.empty((*x.shape, 0))
        nearest = np.abs(x[..., None] - np.nan_to_num(self.x, nan=np.inf)[:, None]).argmin(axis=2)
        return np.take_along_axis(self.tips, nearest, axis=1)[..., None]

    def force(self, depth: Array) -> Array:
        """At `depth` (sections, tiers, any). Its root is taken as linear, as for a rigid pile whose embedment runs out."""
        if not self.x.size:
            return np.zeros(depth.shape)
        flat = (values.reshape(self.x.size, -1) for values in (depth, self.depths, np.sqrt(self.forces)))
        force = along_rows(*flat).reshape(depth.shape) ** 2
        return force if self.heads is None else force * (depth >= self.heads[..., None])

    def crossed(self, x: Array, depth: Array) -> tuple[Array, Array]:
        """The depth of one surface in each section at each wall that it crosses, else NaN; and the force that it meets."""
        crosses = (self.x > x[:, :1] + 1e-6) & (self.x <= x[:, -1:] + 1e-6)
        at = along_rows(np.nan_to_num(self.x), x, depth)
        return np.where(crosses, at, np.nan), crosses * self.force(at[..., None])[..., 0]
