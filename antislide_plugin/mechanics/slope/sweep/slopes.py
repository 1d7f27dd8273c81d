"""Sections under one load case, and the slices of any surface in them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ....core.arrays import Array
from ...soil import Soil
from ..model import TOUCHING
from ..polylines import along_rows, merged, row_zeros
from ..slices import Slices, loaded_slices, midway, with_wall
from ..stack import SlopeStack

BELOW_FILL = 0.98  # of the fill's weight: the overburden from which a point lies under the fill
_FAR_DOWN = 1e4  # m: the lowest soil goes on downwards, and dry ground has its water table there


@dataclass(frozen=True, eq=False)
class Strength:
    """Cohesion (kPa) and tan φ of each soil."""

    c: Array
    tan_phi: Array

    @classmethod
    def of(cls, soils: Sequence[Soil], residual: bool = False) -> Strength:
        """The peak strength, or the residual one where a soil has it."""
        c = [soil.c_res if residual and soil.c_res is not None else soil.c for soil in soils]
        phi = [soil.phi_res if residual and soil.phi_res is not None else soil.phi for soil in soils]
        return cls(np.array(c, dtype=float), np.tan(np.radians(phi)))


@dataclass(frozen=True, eq=False)
class Slopes:
    """Sections with the strength and the loads of one load case.

    `sheared` is the strength on the old slip surface, and `intact` that everywhere else.
    With a `variable` factor, a surcharge is multiplied by it where it drives a surface, and left out where it helps.
    """

    stack: SlopeStack
    intact: Strength
    sheared: Strength
    seismic: float = 0.0
    variable: float | None = None

    @classmethod
    def of(cls, stack: SlopeStack) -> Slopes:
        """With the soils as they were entered, and no earthquake."""
        return cls(stack, Strength.of(stack.soils), Strength.of(stack.soils, residual=True))

    def __len__(self) -> int:
        return len(self.stack)

    @property
    def soils(self) -> tuple[Soil, ...]:
        return self.stack.soils

    @property
    def c(self) -> Array:
        return self.sheared.c

    @property
    def tan_phi(self) -> Array:
        return self.sheared.tan_phi

    @property
    def pool(self) -> float:
        return self.stack.pool

    @property
    def has_water(self) -> bool:
        return self.stack.water is not None or self.stack.excess is not None

    def rows(self, kept: Array) -> Slopes:
        return replace(self, stack=self.stack.rows(kept))

    def weakened(self, change: Callable[[Strength], Strength]) -> Slopes:
        """With both strengths changed alike."""
        return replace(self, intact=change(self.intact), sheared=change(self.sheared))

    def cut_at(self, x: Array) -> tuple[Array, Array, Array]:
        """At `x` (sections, points): the levels of the ground, each bottom and the water; the slip depth; the summed load."""
        values = along_rows(x, self.stack.x, self._lines)
        return values[:-2], values[-2], values[-1]

    def excess(self, x: Array, stress: Array) -> Array | float:
        """The pore pressure (kPa) that fresh fill adds at `x`, under these overburden stresses. Within the fill there is none."""
        if self.stack.excess is None:
            return 0.0
        weight = self.stack.at(x, self.stack.excess).reshape(x.shape + (1,) * (stress.ndim - x.ndim))
        return weight * (stress > BELOW_FILL * weight)

    def surcharge(self, load: Array, tan: Array, tan_phi: Array) -> Array:
        """The load that counts on bases of this slope. It drives where the base is steeper than its friction angle."""
        return load if self.variable is None else load * (tan > tan_phi) * np.float32(self.variable)

    def slices(self, x: Array, depth: Array, walls: tuple[Array, Array] | None = None) -> Slices:
        """Of one surface in each section, which is straight between the points `x` at their `depth`.

        `walls` are the x of some of those points, and the force (kN/m) that holds the slide at each.
        """
        levels, slip, _ = self.cut_at(x)
        z, follows = levels[0] - depth, on_slip_surface(depth, slip)
        edges = merged(x, row_zeros(x, np.round(levels[1:-2] - z, 6))) if len(self.soils) > 1 else x
        z, follows = along_rows(edges, x, z), along_rows(midway(edges), x, follows * 1.0) > 1 - 1e-9
        (levels, _, load), width = self.cut_at(edges), np.maximum(np.diff(edges, axis=1), 1e-9)
        between = (levels[..., :-1] + levels[..., 1:]) / 2
        load = np.diff(load, axis=1) / width
        s = loaded_slices(self, (edges, z, levels[0] - z), between, midway(z), load, levels[-1, :, 0])
        c, tan_phi = np.where(follows, s.c, self.intact.c[s.layer]), np.where(follows, s.tan_phi, self.intact.tan_phi[s.layer])
        s = replace(s, c=c, tan_phi=tan_phi, surcharge=self.surcharge(s.surcharge, s.sin / s.cos, tan_phi))
        s = replace(s, pore_pressure=s.pore_pressure + self.excess(midway(edges), s.weight / width))
        if walls is None:
            return s
        ends_there = (np.abs(s.x[:, 1:, None] - walls[0][:, None]) < 1e-6) & (s.width[..., None] > 0)
        return with_wall(s, np.sum(ends_there * walls[1][:, None], axis=2))

    @cached_property
    def _lines(self) -> Array:
        stack, far = self.stack, self.stack.ground - _FAR_DOWN
        water = far if stack.water is None else stack.water
        return np.stack([stack.ground, *stack.bottoms[:-1], far, water, stack.slip, stack.load])


def on_slip_surface(depth: Array, slip: Array) -> Array:
    return np.abs(depth - slip) < TOUCHING
