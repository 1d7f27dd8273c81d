"""A profile and its soils, prepared for cutting into slices. Its x runs downhill: x = direction · station."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Array
from ...core.errors import NotApplicableError
from ...i18n import tr
from ..soil import Soil
from ..soil_lookup import Soils, soil_named
from .polylines import STEP, facing, level, zeros_of
from .profile import Profile
from .walls import WallForce

TOUCHING = 0.005  # m: lines closer than this count as one
MAX_VERTICES = 50_000
MAX_STRATA = 50


@dataclass(frozen=True, eq=False)
class SlopeModel:
    """A section ready for slicing: its lines, soils and loads, with x running the way that it slides.

    Every line is straight between neighbouring points of `x`.
    `lines` has a row for the ground, each layer's bottom and the water table, which is below the floor in dry ground.
    An absent layer has no thickness. `corners` are the points where a line bends, the sharpest first.
    `pool` is the level of open water, or minus infinity. `c` and `tan_phi` are each layer's strength on a slip surface.
    """

    direction: int
    x: Array
    lines: Array
    corners: Array
    load: Array | None
    has_water: bool
    pool: float
    soils: tuple[Soil, ...]
    c: Array
    tan_phi: Array
    seismic: float = 0.0
    walls: tuple[WallForce, ...] = ()

    def levels(self, x: Array) -> Array:
        """All `lines` at `x`, stacked along a new first axis."""
        return np.stack([np.interp(x, self.x, line) for line in self.lines])

    def ground(self, x: Array) -> Array:
        return np.interp(x, self.x, self.lines[0])

    def loaded(self, seismic: float, walls: Sequence[WallForce] = ()) -> SlopeModel:
        return replace(self, seismic=seismic, walls=tuple(walls))

    def cuts(self, most: int | None = None) -> Array:
        """Where slices must be cut: on both sides of each wall, and at the `most` sharpest corners, or at all."""
        walls = [self.direction * wall.station + side for wall in self.walls for side in (0, STEP)]
        return np.concatenate([walls, self.corners[:most]])


def build_model(profile: Profile, soils: Soils, direction: int, residual: bool = False) -> SlopeModel:
    """The model of a profile and its soils.

    `direction` is 1 where the slide moves towards higher stations, and -1 where towards lower ones.
    """
    _check_size(profile)
    layers = tuple(soil_named(soils, stratum.soil) for stratum in profile.strata)
    solid = [facing(line, direction) for line in (profile.ground, *(stratum.bottom for stratum in profile.strata))]
    if profile.water is None:
        water = np.array([[solid[0][0, 0], min(line[:, 1].min() for line in solid) - 1]])
    else:
        water = _extended(facing(profile.water, direction), solid[0])
    x = _straight_between([*solid, water])
    lines = np.vstack([np.minimum.accumulate([level(line, x) for line in solid]), level(water, x)])
    load = None if profile.load is None else np.array(profile.load[::direction], dtype=float) * (direction, 1)
    lowest = lines[-1].min()
    is_open = np.any((lines[-1] < lowest + TOUCHING) & (lines[-1] > lines[0] + TOUCHING))
    c = [soil.c_res if residual and soil.c_res is not None else soil.c for soil in layers]
    phi = [soil.phi_res if residual and soil.phi_res is not None else soil.phi for soil in layers]
    pool = float(lowest) if is_open else -np.inf
    corners, wet = _corners(x, lines, load), profile.water is not None
    return SlopeModel(direction, x, lines, corners, load, wet, pool, layers, np.array(c), np.tan(np.radians(phi)))


def layer_at(levels: Array, z: Array) -> Array:
    """The number of the layer at `z`; above the ground or below the floor, that of the nearest one that is present."""
    within = np.minimum(np.maximum(z, levels[-2] + 1e-9), levels[0] - 1e-9)
    return np.sum(levels[1:-2] > within, axis=0)


def _check_size(profile: Profile) -> None:
    lines = [profile.ground, profile.water, profile.slip, profile.load, *(stratum.bottom for stratum in profile.strata)]
    if not profile.strata or np.ptp(profile.ground[:, 0]) < TOUCHING:
        raise NotApplicableError(tr("The profile needs a ground line and at least one layer. Add them to PROFILES."))
    if len(profile.strata) > MAX_STRATA or sum(len(line) for line in lines if line is not None) > MAX_VERTICES:
        raise NotApplicableError(
            tr(
                "The profile has more than {layers} layers, or more than {points} points. Simplify it.",
                layers=MAX_STRATA,
                points=MAX_VERTICES,
            )
        )


def _extended(water: Array, ground: Array) -> Array:
    """Beyond its ends the water table stays level, but rises above the ground only where it ends in open water."""
    parts = []
    for (end, height), side in ((water[0], -1), (water[-1], 1)):
        x = np.union1d(ground[:, 0], zeros_of(ground[:, 0], ground[:, 1] - height))
        x = x[side * (x - end) > STEP]
        ceiling = np.inf if height > level(ground, end) + TOUCHING else level(ground, x)
        parts.append(np.column_stack([x, np.minimum(np.full(len(x), height), ceiling)]))
    return np.vstack([parts[0], water, parts[1]])


def _straight_between(lines: Sequence[Array]) -> Array:
    """The vertices and crossings of all lines, over the length of the first."""
    x = np.unique(np.clip(np.concatenate([line[:, 0] for line in lines]), lines[0][0, 0], lines[0][-1, 0]))
    pairs = itertools.combinations([level(line, x) for line in lines], 2)
    x = np.unique(np.concatenate([x, *(zeros_of(x, np.round(one - other, 9)) for one, other in pairs)]))
    return x[np.r_[True, np.diff(x) > STEP / 1000]]


def _corners(x: Array, lines: Array, load: Array | None) -> Array:
    bend = np.abs(np.diff(np.arctan2(np.diff(lines), np.diff(x)))).max(axis=0)
    at = x[1:-1]
    if load is not None:
        at, bend = np.r_[at, load[:, 0]], np.r_[bend, np.full(len(load), 0.1)]
    order = np.argsort(-bend.round(6), kind="stable")
    sharpest = at[order[bend[order] > 1e-6]]
    return sharpest[np.sort(np.unique(sharpest, return_index=True)[1])]
