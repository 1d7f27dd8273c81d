"""The stable ground below the slip surface, and the pressure that it can take from a pile."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array, clipped
from ..slope.polylines import along_rows
from ..soil import GAMMA_WATER
from .load import PileLoad
from .stacked import Stacked, padded, pick, running_sum

_DRY = 1e4  # m to the water
_SHALLOWEST = 1e-3  # m; a wedge needs some height


@dataclass(frozen=True)
class SoilState(Stacked):
    """The soil at some points: cohesion (kPa), friction angle (radians) and effective vertical stress (kPa)."""

    c: Array
    phi: Array
    stress: Array

    @property
    def limit(self) -> Array:
        """R = 4 (sigma' tan phi + c) / cos phi (kPa), from the handbook on bored-pile landslide walls.

        It equals Rankine's passive less his active pressure: all that a continuous wall can take in level ground.
        """
        return 4 * (self.stress * np.tan(self.phi) + self.c) / np.cos(self.phi)


@dataclass(frozen=True)
class StableGround(Stacked):
    """The layers in which piles are embedded, a row for each pile. Depths (m) are below the slip surface.

    `tops` to `eps50` have a column for each layer, and the last three are NaN where they are not given. The `cover` is the
    slide, as far as it confines the layers: its thickness, unit weight, c and tan phi. `water` is the depth of groundwater.
    `front` holds pairs of depth and r, NaN where none are given; `fall` is the tangent of the slope in front.
    """

    tops: Array
    c: Array
    c_gain: Array
    phi: Array
    m: Array
    gamma: Array
    curve: Array
    k: Array
    eps50: Array
    cover: Array
    water: Array
    fall: Array
    front: Array

    @classmethod
    def of(cls, loads: Sequence[PileLoad], overburden: bool = True) -> StableGround:
        """Without `overburden`, no slide confines its stable ground."""
        distinct = {id(load): load for load in loads}
        if len(distinct) <= len(loads) // 2:
            rows_of = {key: row for row, key in enumerate(distinct)}
            return cls.of(list(distinct.values()), overburden)[np.array([rows_of[id(load)] for load in loads])]
        tops, c, gain, phi, m, gamma, curve, k, eps50 = np.moveaxis(padded([_layers(load) for load in loads]), 2, 0).copy()
        slides = [load.slide for load in loads]
        rows = [(s.thickness, s.gamma, s.c, s.phi, _DRY if s.water is None else s.water, s.front_slope or 0) for s in slides]
        thickness, weight, slide_c, slide_phi, water, fall = np.array(rows, dtype=float).T
        above = thickness * [load.confined and overburden for load in loads]
        cover = np.column_stack([above, weight, slide_c, np.tan(np.radians(slide_phi))])
        water, fall = np.maximum(water - thickness, -above), np.tan(np.radians(np.maximum(fall, 0)))
        front = padded([sorted(load.front) or [(math.nan, math.nan)] for load in loads])
        return cls(tops, c, gain, np.radians(phi), m, gamma, curve, k, eps50, cover, water, fall, front)

    def layer_at(self, depth: Array) -> Array:
        """The index of the layer at each of (piles, n) depths; the upper one on a boundary."""
        return np.maximum((depth[:, :, None] > self.tops[:, None, :]).sum(axis=2) - 1, 0)

    def soil_at(self, depth: Array, layer: Array | None = None) -> SoilState:
        """Water that stands on the ground adds no effective stress."""
        layer = self.layer_at(depth) if layer is None else layer
        inside = depth - pick(self.tops, layer)
        total = pick(self._stress_at_tops, layer) + pick(self.gamma, layer) * inside
        stress = np.maximum(total - GAMMA_WATER * np.maximum(depth - self.water[:, None], 0), 0)
        return SoilState(pick(self.c, layer) + pick(self.c_gain, layer) * inside, pick(self.phi, layer), stress)

    def front_share(self, depth: Array) -> Array:
        """r at each depth: what the ground in front resists, over what level ground would. It is within 0 and 1."""
        share, given = np.ones_like(depth), ~np.isnan(self.front[:, 0, 0])
        if given.any():
            depths, shares = self.front[given, :, 0], self.front[given, :, 1]
            share[given] = along_rows(depth[given], depths, shares)
        if (plane := ~given & (self.fall > 0)).any():
            share[plane] = self[plane]._plane_share(np.maximum(depth[plane], _SHALLOWEST))
        return clipped(share, 0, 1)

    @property
    def _stress_at_tops(self) -> Array:
        return self.cover[:, :1] * self.cover[:, 1:2] + running_sum(self.gamma[:, :-1] * np.diff(self.tops))

    def _plane_share(self, depth: Array) -> Array:
        """The slide and the layers lie parallel to the plane, so a wedge's base crosses each over its share of the height."""
        above, gamma, c, friction = self.cover.T[:, :, None]
        water = self.water[:, None]

        def pore_force(bottom: Array) -> Array:
            return GAMMA_WATER * np.maximum(bottom - water, 0) ** 2 / 2

        weight = gamma * above**2 / 2 + np.zeros_like(depth)
        rubbing, cohesion = weight * friction, c * above - pore_force(np.zeros_like(water)) * friction
        heights = np.append(np.diff(self.tops), np.full((len(depth), 1), np.inf), axis=1)
        columns = (self.tops, heights, self._stress_at_tops, self.gamma, self.c, self.c_gain, np.tan(self.phi))
        for top, height, stress, gamma, c, gain, friction in zip(*(column.T[:, :, None] for column in columns)):
            inside = clipped(depth - top, 0, height)
            part = (stress + gamma * inside / 2) * inside
            weight, rubbing = weight + part, rubbing + part * friction
            cohesion = cohesion + (c + gain * inside / 2) * inside - (pore_force(top + inside) - pore_force(top)) * friction
        falling, level = (passive_thrust(weight, cohesion, rubbing / weight, fall) for fall in (self.fall[:, None], 0.0))
        return falling / np.maximum(level, 1e-12)


def passive_thrust(weight: Array, cohesion: Array, friction: Array, fall: Array | float) -> Array:
    """The least horizontal force (kN/m) that pushes Coulomb's plane wedge out of falling ground; 0 where it slides by itself.

    `weight` w and `cohesion` C are the integrals of the vertical stress and of c - u tan phi down the wall, `friction` f is
    tan phi and `fall` s the ground's gradient. A base of gradient t needs P = (w (t + f) + C (1 + t²)) / ((t + s)(1 - t f)).
    P is least where that equation has a double root in t.
    """
    w, c, f, s = weight, cohesion, friction, fall
    square, half = (1 + s * f) ** 2, w * (1 - s * f) + 2 * f * (w * f + c) - 2 * c * s
    least = (half + np.sqrt(np.maximum(half**2 - square * (w**2 - 4 * c * (w * f + c)), 0))) / square
    return np.where(w * (f - s) + c * (1 + s**2) >= 0, np.maximum(least, 0), 0.0)


def _layers(load: PileLoad) -> list[tuple[float | None, ...]]:
    slide = load.slide
    rows = [(a.top, a.c, a.c_gain, a.phi, a.m, a.gamma or slide.gamma, a.curve, a.k, a.eps50) for a in load.layers]
    rows.sort(key=lambda row: row[0])
    base = (0.0, slide.base_c, 0.0, slide.base_phi, slide.base_m, slide.gamma, None, None, None)
    return [*rows] if rows and rows[0][0] == 0 else [base, *rows]
