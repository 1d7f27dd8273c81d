"""The slope that stands at a required factor, by Maslov's Fp method."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from shapely.geometry import LineString

from ...core.arrays import Array
from ..soil import GAMMA_WATER, Soil
from ..soil_lookup import Soils
from .model import TOUCHING, SlopeModel, build_model, layer_at
from .polylines import facing, level, zeros_of
from .profile import Profile

_STEPS = 400  # along the section, and over its height


@dataclass(frozen=True)
class FacePoint:
    """A level of the new face, with the vertical stress and the pore pressure (kPa) that it is built for."""

    station: float
    elevation: float
    soil: Soil
    stress: float
    pore_pressure: float

    @property
    def fp(self) -> float:
        """Fp = tan phi (1 - u / sigma) + c / sigma, and the face has tan a = Fp / K. Maslov (1949).

        The term in u is the project's own: it puts Maslov's angle of shear resistance into effective stress.
        """
        return (math.tan(math.radians(self.soil.phi)) * max(self.stress - self.pore_pressure, 0) + self.soil.c) / self.stress


@dataclass(frozen=True, eq=False)
class Regrading:
    """A section before and after it is cut back to Maslov's face.

    `depth` is how much is cut away (m) at each of `stations`. `face` holds the points at which the face is in the cut.
    `factor` is the K that the face is built for.
    """

    before: Profile
    after: Profile
    stations: Array
    depth: Array
    face: tuple[FacePoint, ...]
    factor: float

    @property
    def area(self) -> float:
        return float(np.diff(self.stations) @ (self.depth[:-1] + self.depth[1:]) / 2)

    @property
    def daylights(self) -> bool:
        """Whether the new face meets the ground within the section."""
        return bool(max(self.depth[0], self.depth[-1]) <= TOUCHING)

    @property
    def extent(self) -> tuple[float, float] | None:
        """The first and last station of the cut."""
        cut = np.flatnonzero(self.depth > TOUCHING)
        ends = self.stations[np.clip([cut[0] - 1, cut[-1] + 1], 0, len(self.stations) - 1)] if cut.size else None
        return None if ends is None else (float(ends[0]), float(ends[1]))

    @property
    def undercuts_load(self) -> bool:
        return bool(np.any(_load_at(self.before.load, self.stations) * (self.depth > TOUCHING)))


def regrade(profile: Profile, soils: Soils, factor: float) -> Regrading:
    """Cut back whatever is steeper than Maslov's face, keeping the toes. Slopes that fall either way are both cut.

    Soil is only taken away. Loads keep their stations. The water table is lowered to the new ground where that is dry land.
    """
    forwards, backwards = build_model(profile, soils, 1), build_model(profile, soils, -1)
    ground = facing(profile.ground, 1)
    (falling, points), (rising, more) = _face(forwards, factor), _face(backwards, factor)
    lowest = _lower(_lower(ground, falling), rising[::-1] * (-1, 1))
    stations, new = lowest[:, 0], _simplified(lowest)
    water = None if profile.water is None else _lowered_water(forwards, new)
    slip = profile.slip if profile.slip is not None and _depth_under(new, facing(profile.slip, 1)) > TOUCHING else None
    after = replace(profile, ground=new, water=water, slip=slip, estimated=profile.estimated and slip is not None)
    depth = np.maximum(level(ground, stations) - lowest[:, 1], 0)
    face = [point for point in points + more if np.interp(point.station, stations, depth) > TOUCHING]
    return Regrading(profile, after, stations, depth, tuple(sorted(face, key=lambda point: point.station)), factor)


def _face(model: SlopeModel, factor: float) -> tuple[Array, list[FacePoint]]:
    """Maslov's face in the model's x, built upwards from its far end and started afresh wherever it meets the ground.

    The stress at a level is that under the highest ground still ahead, with the largest load that is ahead.
    """
    x = np.union1d(model.x, np.linspace(model.x[0], model.x[-1], _STEPS))
    x = x if model.load is None else np.union1d(x, np.clip(model.load[:, 0], x[0], x[-1]))
    levels = model.levels(x)
    ground = levels[0]
    crests = np.maximum.accumulate(np.where(ground >= np.maximum.accumulate(ground) - 1e-9, np.arange(len(x)), 0))
    loads = np.maximum.accumulate(_load_at(model.load, x))
    step = max(np.ptp(ground), 1) / _STEPS
    here, z = x[-1], ground[-1]
    line, points = [(here, z)], []
    for at in range(len(x) - 2, -1, -1):
        while here > x[at]:
            rise = min(step, ground[at] - z)
            if rise < 1e-9:
                here, z = x[at], ground[at]
            else:
                points.append(_point(model, here, z + rise / 2, levels[:, at], levels[:, crests[at]], loads[at]))
                slope = points[-1].fp / factor
                reached = slope * (here - x[at])
                here, z = (x[at], z + reached) if reached <= rise else (here - rise / slope, z + rise)
            line.append((here, z))
    return np.array(line[::-1]), points


def _point(model: SlopeModel, x: float, z: float, local: Array, crest: Array, load: float) -> FacePoint:
    """`local` and `crest` are the model's levels at the face and under the crest.

    Where water reaches the face it seeps out, and the whole height is taken as saturated, as in an infinite slope.
    """
    water = crest[0] if local[-1] >= z else min(crest[-1], crest[0])
    bounds = np.r_[np.maximum(crest[:-2], z), z]
    wet = -np.diff(np.clip(bounds, z, max(water, z)))
    stress = load + sum(
        soil.gamma * (thickness - under) + (soil.gamma_sat or soil.gamma) * under
        for soil, thickness, under in zip(model.soils, -np.diff(bounds), wet)
    )
    soil = model.soils[int(layer_at(local, np.asarray(z)))]
    return FacePoint(model.direction * x, z, soil, stress, GAMMA_WATER * wet.sum())


def _load_at(load: Array | None, x: Array) -> Array:
    return np.zeros_like(x) if load is None else np.interp(x, load[:, 0], load[:, 1], left=0, right=0)


def _lower(one: Array, other: Array) -> Array:
    x = np.union1d(one[:, 0], other[:, 0])
    x = np.union1d(x, zeros_of(x, np.round(level(one, x) - level(other, x), 9)))
    return np.column_stack([x, np.minimum(level(one, x), level(other, x))])


def _simplified(line: Array) -> Array:
    return np.array(LineString(line).simplify(TOUCHING / 2, preserve_topology=False).coords)


def _depth_under(ground: Array, line: Array) -> float:
    x = np.union1d(line[:, 0], np.clip(ground[:, 0], line[0, 0], line[-1, 0]))
    return float(np.max(level(ground, x) - level(line, x)))


def _lowered_water(model: SlopeModel, ground: Array) -> Array:
    """Open water keeps its level and floods the cut. Elsewhere the table stands no higher over the ground than it did."""
    x = np.union1d(model.x, ground[:, 0])
    old, *_, water = model.levels(x)
    ceiling = np.maximum(level(ground, x) + np.maximum(water - old, 0), model.pool)
    return _simplified(_lower(np.column_stack([x, water]), np.column_stack([x, ceiling])))
