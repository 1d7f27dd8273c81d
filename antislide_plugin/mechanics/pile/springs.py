"""The ground's reaction p (kN per metre of pile) to a deflection y, and the most that it can be."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ...core.arrays import Array, clipped
from .load import Curve
from .settings import Model, PileSettings
from .stable_ground import SoilState
from .stacked import Stacked, pick

if TYPE_CHECKING:
    from .batch import PileBatch

LONE_WEDGE = 4.0  # design widths of the ground in front that a pile far from others pushes
_GIVING_WAY = 0.25  # ground that takes less than this share of level ground's reaction also softens
_LEAST_SHARE = 1e-3  # r, so that ground which gives nothing can still be solved

_SAND_K0 = 0.4
_CLAY_J = 0.5
_CLAY_Y = np.array([0, 0.1, 0.3, 1, 3, 8])  # y / y50
_CLAY_P = 0.5 * np.cbrt(_CLAY_Y)  # p / p_u on Matlock's curve
_CLAY_SLOPES = np.append(np.diff(_CLAY_P) / np.diff(_CLAY_Y), 0)
_NO_STRENGTH = 1e-9  # kN/m, so that no curve divides by zero


@dataclass(frozen=True)
class Springs(Stacked):
    """The ground's springs along piles.

    Each point's `initial` slope (kN/m²), and its ultimate reaction (kN/m) to a pile that pushes `downhill` or `uphill`.
    Between them the curve is bilinear, but for the points marked as sand or clay.
    """

    initial: Array
    downhill: Array
    uphill: Array
    sand: Array
    clay: Array

    @classmethod
    def of(cls, piles: PileBatch, depth: Array, layer: Array, settings: PileSettings) -> Springs:
        """The springs of the settings' model at (piles, n) depths. None takes more than its pile's share of a wall."""
        ground, width = piles.ground, piles.width[:, None]
        soil, share = ground.soil_at(depth, layer), front_share(piles, depth)
        limit, wall = soil.limit, wall_width(piles, depth, soil)
        if settings.model in (Model.SAND, Model.CLAY):
            curve = pick(ground.curve, layer)
            sand = np.where(np.isnan(curve), settings.model == Model.SAND, curve == Curve.SAND)
            (initial, alone), clay = _p_y_curves(piles, depth, layer, soil, sand, settings), ~sand
        else:
            initial, alone = pick(ground.m, layer) * width * depth, limit * width
            sand = clay = np.zeros(depth.shape, dtype=bool)
        downhill, uphill = (np.maximum(ultimate_reaction(alone, limit * wall, r), _NO_STRENGTH) for r in (share, 1.0))
        softening = np.minimum(np.maximum(downhill / uphill, _LEAST_SHARE) / _GIVING_WAY, 1) ** 2
        return cls(initial * softening, downhill, uphill, sand, clay)

    def ultimate(self, y: Array) -> Array:
        return np.where(y > 0, self.downhill, self.uphill)

    def reaction(self, y: Array) -> tuple[Array, Array]:
        """p, and its slope dp/dy."""
        linear, ultimate = self.initial * y, self.ultimate(y)
        p, slope = clipped(linear, -ultimate, ultimate), self.initial * (np.abs(linear) < ultimate)
        if self.sand.any():
            share = np.tanh(linear / ultimate)
            p, slope = np.where(self.sand, ultimate * share, p), np.where(self.sand, self.initial * (1 - share**2), slope)
        if self.clay.any():
            relative = np.abs(linear) / (ultimate * _CLAY_SLOPES[0])
            p = np.where(self.clay, np.sign(y) * ultimate * np.interp(relative, _CLAY_Y, _CLAY_P), p)
            falling = _CLAY_SLOPES[_CLAY_Y.searchsorted(relative, side="right") - 1] / _CLAY_SLOPES[0]
            slope = np.where(self.clay, self.initial * falling, slope)
        return p, slope


def front_share(piles: PileBatch, depth: Array) -> Array:
    """r at (piles, n) depths."""
    return np.maximum(piles.ground.front_share(depth), _LEAST_SHARE)


def wall_width(piles: PileBatch, depth: Array, soil: SoilState) -> Array:
    """b / n (m): the length of wall whose ground is one pile's, n being the rows that stand within one passive wedge."""
    reach = (piles.ground.cover[:, :1] + depth) * np.tan(math.pi / 4 + soil.phi / 2)
    return np.minimum(piles.spacing, 1e6)[:, None] / np.minimum(piles.rows[:, None], 1 + reach / piles.gap[:, None])


def ultimate_reaction(alone: Array, in_wall: Array, share: Array | float) -> Array:
    """The most (kN/m) that the ground takes from a pile where it gives the `share` r of level ground.

    In level ground the pile would have `alone` by itself, and `in_wall` = R b / n as its part of a continuous wall.
    """
    return np.minimum(alone, share * np.minimum(in_wall, LONE_WEDGE * alone))


def side_by_side(spacing: Array, diameter: Array) -> Array:
    """Reese's factor on the p-y curves of piles in a row: 0.64 (b / d)^0.34, and at most 1."""
    return np.minimum(0.64 * (spacing / diameter) ** 0.34, 1)


def _p_y_curves(
    piles: PileBatch, depth: Array, layer: Array, soil: SoilState, sand: Array, settings: PileSettings
) -> tuple[Array, Array]:
    """Initial slope and ultimate reaction. The curves use the diameter, not the design width."""
    ground, diameter = piles.ground, piles.diameter[:, None]
    sandy, clayey = sand_limit(soil.phi, soil.stress, depth, diameter), clay_limit(soil.c, soil.stress, depth, diameter)
    ultimate = np.maximum(np.where(sand, sandy, clayey), _NO_STRENGTH)
    k = pick(np.where(np.isnan(ground.k), ground.m * diameter, ground.k), layer)
    y50 = 2.5 * diameter * pick(np.nan_to_num(ground.eps50, nan=settings.eps50), layer)
    group = np.minimum(side_by_side(piles.spacing[:, None], diameter), settings.p_multiplier)
    return group * np.where(sand, k * depth, ultimate * _CLAY_SLOPES[0] / y50), group * ultimate


def sand_limit(phi: Array, stress: Array, depth: Array, diameter: Array) -> Array:
    """A p_u (kN/m) of the API's static curve p = A p_u tanh(k z y / (A p_u)). `phi` is in radians.

    p_u = min(C1 z + C2 d, C3 d) sigma', with Reese's wedge and flow coefficients; A = max(0.9, 3 - 0.8 z / d).
    """
    beta = math.pi / 4 + phi / 2
    tan_a, tan_b, tan_phi, tan_rest = np.tan(phi / 2), np.tan(beta), np.tan(phi), np.tan(beta - phi)
    active = tan_rest**2
    c1 = tan_b**2 * tan_a / tan_rest + _SAND_K0 * (
        tan_phi * np.sin(beta) / (np.cos(phi / 2) * tan_rest) + tan_b * (tan_phi * np.sin(beta) - tan_a)
    )
    c2 = tan_b / tan_rest - active
    c3 = active * (tan_b**8 - 1) + _SAND_K0 * tan_phi * tan_b**4
    return np.maximum(0.9, 3 - 0.8 * depth / diameter) * np.minimum(c1 * depth + c2 * diameter, c3 * diameter) * stress


def clay_limit(strength: Array, stress: Array, depth: Array, diameter: Array) -> Array:
    """p_u = min(3 s_u + sigma' + J s_u z / d, 9 s_u) d (kN/m), after Matlock (1970)."""
    return np.minimum(3 * strength + stress + _CLAY_J * strength * depth / diameter, 9 * strength) * diameter
