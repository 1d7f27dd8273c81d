"""The pile above the slip surface: a cantilever under the slide's force, which a cap and an anchor may hold at its head.

Deflection, shear and force are positive downhill. A positive rotation or moment leans the head downhill.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Array
from .stacked import Stacked

POINTS = 17
SHARES = np.linspace(0, 1, POINTS)  # of the height, from the head down
_SIMPSON = np.array([1, *[4, 2] * (POINTS // 2 - 1), 4, 1]) / (3 * (POINTS - 1))
_IDENTITY, _COFACTOR_SIGNS = np.eye(2), np.array([[1.0, -1.0], [-1.0, 1.0]])


@dataclass(frozen=True)
class Cantilever(Stacked):
    """A row for each pile. The load grows with a power of the depth, such that it acts `arm` above the slip surface.

    An arm of h/3 gives a triangle, and h/2 a uniform load. At the head, `pull` (kN) acts uphill, and `springs` (piles, 2)
    resist deflection (kN/m) and rotation (kN·m/rad). `unit_moment` and `unit_shear` are those of a unit force, at `SHARES`.
    """

    height: Array
    arm: Array
    pull: Array
    springs: Array
    unit_moment: Array
    unit_shear: Array

    @classmethod
    def of(cls, height: Array, arm: Array, pull: Array, springs: Array) -> Cantilever:
        power = np.maximum(height / np.maximum(arm, 1e-9), 1)[:, None]
        shear = SHARES ** (power - 1)
        return cls(height, arm, pull, springs, arm[:, None] * shear * SHARES, shear)

    @property
    def depth(self) -> Array:
        """Below the head."""
        return self.height[:, None] * SHARES

    @property
    def weights(self) -> Array:
        """The length that each point stands for."""
        return self.height[:, None] * _SIMPSON

    def loaded(self, force: Array, flexibility: Array) -> LoadedCantilever:
        """The cantilever under a force. `flexibility` is 1 / EI at each point. The head's movements follow by virtual work."""
        (work, lever, held), springs = self._unit_states, self.springs[:, :, None]
        moved = (work @ flexibility[:, :, None])[:, :, 0]
        yielding, free = moved[:, :4].reshape(-1, 2, 2), lever.copy()
        free[:, :, 0] = moved[:, 4:] * force[:, None]
        held = held + springs * free
        held = _inverse(_IDENTITY + springs * yielding) @ held if self.springs.any() else held
        at_foot = -lever[:, :, 1:].transpose(0, 2, 1) @ held
        at_foot[:, 0, 0] += force
        at_foot[:, 1, 0] += force * self.arm
        return LoadedCantilever(at_foot, held, free - yielding @ held)

    @cached_property
    def _unit_states(self) -> tuple[Array, Array, Array]:
        """What no stiffness changes: the integrands of virtual work, the head's movements with the foot, and the pull."""
        depth, weights = self.depth, self.weights
        products = (depth * depth, depth, depth, np.ones_like(depth), depth * self.unit_moment, self.unit_moment)
        lever, held = np.zeros((2, len(depth), 2, 3))
        lever[:, :, 1:] = _IDENTITY
        lever[:, 0, 2], held[:, 0, 0] = self.height, self.pull
        return np.stack(products, axis=1) * weights[:, None], lever, held

    def forces(self, force: Array, restraint: Array) -> tuple[Array, Array]:
        """Moment and shear at each point, where the head is held back by the force and moment `restraint`."""
        pull, turn = restraint[:, :1], restraint[:, 1:]
        return force[:, None] * self.unit_moment - pull * self.depth - turn, force[:, None] * self.unit_shear - pull


@dataclass(frozen=True)
class LoadedCantilever(Stacked):
    """Three pairs of values, each linear in the foot's movement: matrices (piles, 2, 3) that multiply (1, y0, rot0).

    They are the shear and moment at the `foot`, the force and moment of the `restraint`, and the `head`'s two movements.
    """

    foot: Array
    restraint: Array
    head: Array


def at_movement(matrix: Array, foot: Array) -> Array:
    """One pair of a `LoadedCantilever`, for the (piles, 2) deflection and rotation at the slip surface."""
    return matrix[:, :, 0] + matrix[:, :, 1] * foot[:, :1] + matrix[:, :, 2] * foot[:, 1:]


def _inverse(matrices: Array) -> Array:
    """Of (piles, 2, 2) matrices, by Cramer's rule, which for so small ones is far quicker than LAPACK."""
    determinant = matrices[:, 0, 0] * matrices[:, 1, 1] - matrices[:, 0, 1] * matrices[:, 1, 0]
    return np.asarray(matrices[:, ::-1, ::-1].transpose(0, 2, 1) * _COFACTOR_SIGNS / determinant[:, None, None])
