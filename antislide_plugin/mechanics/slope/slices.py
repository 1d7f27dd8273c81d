"""Cut surfaces into vertical slices and find the forces on each."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from ...core.arrays import Array
from ..soil import GAMMA_WATER, Soil
from .model import TOUCHING, SlopeModel, layer_at
from .polylines import STEP, along_rows, merged, row_zeros, subdivided
from .surfaces import Surfaces


@dataclass(frozen=True, eq=False)
class Slices:
    """The slices above several slip surfaces, with the forces on them.

    A row for each surface and a column for each slice; `x`, `z` and `depth` are at the edges. Forces are in kN/m.

    Rows are padded with slices of no width. The base's inclination a is positive downhill, and so are horizontal forces,
    but for `wall`, which holds. `moment` is that of the water's push and the walls about the middle of the base.
    Below the level of open water the soil is buoyant (`lift`), and the other water forces are those in excess of that level.
    """

    x: Array
    z: Array
    depth: Array
    radius: Array
    width: Array
    length: Array
    sin: Array
    cos: Array
    layer: Array
    c: Array
    tan_phi: Array
    weight: Array
    surcharge: Array
    lift: Array
    pond: Array
    pore_pressure: Array
    push: Array
    seismic: Array
    wall: Array
    moment: Array
    seismic_moment: Array

    @cached_property
    def vertical(self) -> Array:
        """P: weight, surcharge and standing water."""
        return self.weight + self.surcharge + self.pond - self.lift

    @cached_property
    def horizontal(self) -> Array:
        """S: the seismic force and the water's push."""
        return self.seismic + self.push

    @cached_property
    def driving(self) -> Array:
        """T = P sin a + S cos a."""
        return self.vertical * self.sin + self.horizontal * self.cos

    @cached_property
    def resisting(self) -> Array:
        """R = (P cos a - S sin a - U) tan φ + c l, with U = u l."""
        normal: Array = self.vertical * self.cos - self.horizontal * self.sin - self.pore_pressure * self.length
        return normal * self.tan_phi + self.c * self.length

    @property
    def driving_with_walls(self) -> Array:
        return self.driving - self.wall * self.cos

    @property
    def resisting_with_walls(self) -> Array:
        return self.resisting + self.wall * self.sin * self.tan_phi

    @cached_property
    def angle(self) -> Array:
        return np.arctan2(self.sin, self.cos)

    @cached_property
    def turn(self) -> Array:
        """How much flatter (rad) each base is than the one before it."""
        return np.where(self.width > 0, -np.diff(self.angle, axis=1, prepend=self.angle[:, :1]), 0.0)


class SliceGround(Protocol):
    """What the forces on a slice depend on, besides its shape. `c` and `tan_phi` are each soil's strength."""

    @property
    def soils(self) -> tuple[Soil, ...]: ...
    @property
    def c(self) -> Array: ...
    @property
    def tan_phi(self) -> Array: ...
    @property
    def pool(self) -> float: ...
    @property
    def seismic(self) -> float: ...
    @property
    def has_water(self) -> bool: ...


def cut(model: SlopeModel, surfaces: Surfaces, count: int, corners: int | None = None) -> Slices:
    """At least `count` slices, cut also at layer crossings and at the model's corners: all, or the sharpest `corners`."""
    x, z, depth, resting = _edges(model, surfaces, count, corners)
    middle, base = midway(x), midway(z)
    levels = model.levels(middle)
    if surfaces.rests_on is not None:
        base = np.where(resting[:, :-1] & resting[:, 1:], _bottom(levels, surfaces.rests_on), base)
    load = np.zeros_like(base) if model.load is None else np.interp(middle, model.load[:, 0], model.load[:, 1], left=0, right=0)
    slices = loaded_slices(model, (x, z, depth), levels, base, load, np.interp(x[:, 0], model.x, model.lines[-1]))
    if surfaces.circles is not None:
        slices = replace(slices, radius=surfaces.circles[:, 2])
    for wall, held in zip(model.walls, held_by(model, x, z)):
        size = wall.force(np.maximum(depth[:, 1:], 0)) if callable(wall.force) else wall.force
        slices = with_wall(slices, held * size, wall.lever)
    return slices


def loaded_slices(
    model: SliceGround, edges: tuple[Array, Array, Array], levels: Array, base: Array, load: Array, head_water: Array
) -> Slices:
    """The forces on slices whose `edges` have this x, base level and depth.

    The model's `levels`, the `base` and the `load` (kPa) are at their middles.
    `head_water` is the water's level at the first edge.
    """
    x, z, depth = edges
    width, fall = np.diff(x, axis=1), -np.diff(z, axis=1)
    length, real = np.hypot(width, fall), width > 0
    stress, stress_moment = overburden(model, levels, base)
    lift, pond = standing_water(model, levels, base)
    total: Array = stress + load + pond - lift
    pore_pressure = np.minimum(water_pressure(model, levels[-1], base), np.maximum(total, 0))
    layer = weaker_layer(model, levels, base, total - pore_pressure)
    push = pond * np.diff(z + depth, axis=1)
    moment = push * midway(depth)
    if model.has_water:
        force, about_foot = crack_water(model, head_water, z[:, 0], depth[:, 0])
        push[:, 0] += force
        moment[:, 0] += about_foot + force * fall[:, 0] / 2
    return Slices(
        x=x,
        z=z,
        depth=depth,
        radius=np.full(len(x), np.inf),
        width=width,
        length=length,
        sin=np.divide(fall, length, out=np.zeros_like(width), where=real),
        cos=np.divide(width, length, out=np.ones_like(width), where=real),
        layer=layer,
        c=model.c[layer],
        tan_phi=model.tan_phi[layer],
        weight=stress * width,
        surcharge=load * width,
        lift=lift * width,
        pond=pond * width,
        pore_pressure=pore_pressure,
        push=push,
        seismic=model.seismic * stress * width,
        wall=np.zeros_like(width),
        moment=moment,
        seismic_moment=model.seismic * stress_moment * width,
    )


def with_wall(s: Slices, force: Array, lever: float = 1 / 3) -> Slices:
    """The slices, each held by a `force` (kN/m) on its lower face, at `lever` times that face's height above the base."""
    arm = lever * np.maximum(s.depth[:, 1:], 0) + np.diff(s.z, axis=1) / 2
    return replace(s, wall=s.wall + force, moment=s.moment - force * arm)


def midway(edges: Array) -> Array:
    """Values at the middles of slices, from those at their edges."""
    return (edges[:, :-1] + edges[:, 1:]) / 2


def water_equivalents(model: SlopeModel, s: Slices) -> tuple[Array, Array]:
    """Buoyancy γw V and the seepage force γw V i, with i the water table's gradient and V the soil below it.

    They are another way to count the water forces on a slice, and are never added to them.
    """
    buoyancy: Array = s.pore_pressure * s.width - s.pond
    fall = -np.diff(np.interp(s.x, model.x, model.lines[-1]), axis=1)
    return buoyancy, (buoyancy + s.lift) * fall / np.maximum(s.width, STEP)


def _edges(model: SlopeModel, surfaces: Surfaces, count: int, corners: int | None) -> tuple[Array, Array, Array, Array]:
    """The edges' x, z and depth, and whether each rests on the bottom that the surface may not go below."""
    x = merged(surfaces.x, model.cuts(corners)[None, :])
    if surfaces.circles is None and count > 1:
        x = subdivided(x, count)
    z, levels = along_rows(x, surfaces.x, surfaces.z), model.levels(x)
    crossings = row_zeros(x, np.round(levels[1:] - z, 8))
    if crossings.size:
        x = merged(x, crossings)
        z, levels = along_rows(x, surfaces.x, surfaces.z), model.levels(x)
    bottom = np.full_like(z, -np.inf) if surfaces.rests_on is None else _bottom(levels, surfaces.rests_on)
    z = np.maximum(z, bottom)
    return x, z, levels[0] - z, z < bottom + TOUCHING


def _bottom(levels: Array, layers: Array) -> Array:
    return levels[layers + 1, np.arange(len(layers))]


def overburden(model: SliceGround, levels: Array, base: Array) -> tuple[Array, Array]:
    """The weight of the soil column over `base` (kPa), and its moment about the base where there is an earthquake."""
    stress, moment, top = np.zeros_like(base), np.zeros_like(base), np.maximum(levels[0] - base, 0)
    for soil, level in zip(model.soils, levels[1:]):
        bottom, parts = np.maximum(level - base, 0), [(soil.gamma, top)]
        if soil.gamma_sat is not None:
            parts.append((soil.gamma_sat - soil.gamma, np.clip(levels[-1] - base, bottom, top)))
        for gamma, upper in parts:
            stress += gamma * (upper - bottom)
            if model.seismic:
                moment += gamma * (upper**2 - bottom**2) / 2
        top = bottom
    return stress, moment


def water_pressure(model: SliceGround, water: Array, z: Array) -> Array:
    """Hydrostatic pressure (kPa) below the water table, less that of open water, which buoyancy accounts for."""
    return GAMMA_WATER * np.maximum(water - np.maximum(z, model.pool), 0)


def standing_water(model: SliceGround, levels: Array, base: Array) -> tuple[Array, Array]:
    """The buoyancy of the soil below open water, and the weight of any further water on the ground (kPa)."""
    return GAMMA_WATER * np.maximum(np.minimum(levels[0], model.pool) - base, 0), water_pressure(model, levels[-1], levels[0])


def crack_water(model: SliceGround, water: Array, foot: Array, depth: Array) -> tuple[Array, Array]:
    """The thrust (kN/m) of the water in a vertical crack of this `depth`, and its moment about the crack's `foot`."""
    depth = np.maximum(depth, 0)
    pool, table = (np.minimum(np.maximum(mark - foot, 0), depth) for mark in (model.pool, water))
    table = np.maximum(table, pool)
    low, high = water_pressure(model, water, foot + pool), water_pressure(model, water, foot + table)
    rise = table - pool  # below the pool the pressure is even, and above it falls to the table
    return low * pool + rise * (low + high) / 2, low * pool**2 / 2 + rise * (
        low * (2 * pool + table) + high * (pool + 2 * table)
    ) / 6


def weaker_layer(model: SliceGround, levels: Array, base: Array, stress: Array) -> Array:
    """The layer at the base. On a boundary, it is the one that is weaker under the effective vertical `stress`."""
    if len(model.soils) == 1:
        return np.zeros(base.shape, dtype=int)
    upper, lower = layer_at(levels, base + TOUCHING), layer_at(levels, base - TOUCHING)
    return np.where(model.c[lower] - model.c[upper] < stress * (model.tan_phi[upper] - model.tan_phi[lower]), lower, upper)


def held_by(model: SlopeModel, x: Array, z: Array) -> list[Array]:
    """For each wall, which slice ends at it, on the surfaces that cross it above its tip."""
    places = [(model.direction * wall.station - STEP / 2, wall.tip) for wall in model.walls]
    return [(x[:, :-1] < at) & (at <= x[:, 1:]) & (at + STEP < x[:, -1:]) & (z[:, 1:] > tip) for at, tip in places]
