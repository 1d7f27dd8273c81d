"""The ground along each anchor of a wall."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from shapely.geometry import box

from ...core.arrays import Array
from ...mechanics.pile.anchor import LONGEST_FREE
from ...mechanics.pile.load import AnchorPath
from ...mechanics.soil import GAMMA_WATER
from ..ground.plan import within
from ..ground.strip_cutting import with_a_depth
from ..ground.strips import Strips

_STEP = 1.0  # m along an anchor
_BEYOND = 15.0  # m past the longest free length


@dataclass(frozen=True, eq=False)
class AnchorLines:
    """For each anchor and step along it: how far it lies `below` the slip surface, and the `soil` there as in `AnchorPath`."""

    below: Array
    soil: Array

    @classmethod
    def of(cls, strips: Strips, heads: Array, uphill: Array, angles: Array) -> AnchorLines:
        """From (n, 2) `heads`, along unit vectors in plan, at `angles` in degrees.

        Beyond the terrain the ground is taken as level.
        """
        along, angles = np.arange(0, LONGEST_FREE + _BEYOND, _STEP), np.radians(angles)[:, None]
        xy = heads[:, None] + uphill[:, None] * (along * np.cos(angles))[..., None]
        columns, shape = strips.plain_columns(xy.reshape(-1, 2)), xy.shape[:2]
        ground = columns.ground.reshape(shape)
        known = np.maximum.accumulate(np.isfinite(ground) * np.arange(len(along)), axis=1)
        ground = np.nan_to_num(np.take_along_axis(ground, known, axis=1))
        depth = (ground - ground[:, :1] + along * np.sin(angles)).ravel()
        soils = np.array([(soil.c, soil.phi, soil.gamma) for soil in strips.stack.soils])
        above = np.diff(np.minimum(columns.bottoms, np.maximum(depth, 0)[:, None]), axis=1, prepend=0)
        wet = 0.0 if columns.water is None else np.maximum(depth - np.maximum(columns.water, 0), 0)
        c, phi = soils[(columns.bottoms < depth[:, None]).sum(axis=1), :2].T * (depth > 0)
        stress = np.maximum(above @ soils[:, 2] - GAMMA_WATER * wet, 0)
        rows = np.stack([np.tile(along, len(heads)), c, phi, stress], axis=1).reshape(*shape, 4).round(1)
        return cls((depth - np.maximum(columns.slip, _other_slides(strips, xy.reshape(-1, 2)))).reshape(shape), rows)

    def path(self, index: int, deeper: float = 0.0) -> AnchorPath:
        """One anchor's, for a slip that lies `deeper` than the old surface. It counts from where it last leaves the slide."""
        below = self.below[index] - deeper
        last = int(np.flatnonzero(below <= 0).max(initial=-1))
        if last in (-1, len(below) - 1):
            return AnchorPath(0.0 if last < 0 else math.inf, self.soil[index])
        return AnchorPath(round(_STEP * (last + below[last] / (below[last] - below[last + 1])), 2), self.soil[index])


def _other_slides(strips: Strips, xy: Array) -> Array:
    """The depth of the site's other slides at these points. No bond holds in them either."""
    depth, reach = np.zeros(len(xy)), box(*xy.min(axis=0), *xy.max(axis=0))
    for other in (each for each in strips.model.landslides if each.geometry.intersects(reach)):
        if (inside := within(other.geometry, xy) & ~within(strips.landslide.geometry, xy)).any():
            slide = strips.model.slide(with_a_depth(strips.model, other))
            depth[inside] = np.fmax(depth[inside], slide.depth(xy[inside]))
    return depth
