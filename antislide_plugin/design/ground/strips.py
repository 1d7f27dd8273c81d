"""A slide's whole width as narrow strips along its movement, so that nothing the user gave falls between sections."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from shapely.geometry import LineString

from ...core.arrays import Array, Surface
from ...mechanics.slope.model import TOUCHING
from ...mechanics.slope.profile import Profile, Stratum
from ...mechanics.slope.stack import SlopeStack
from ...mechanics.soil_lookup import Soils, soil_named
from ..site import Feature
from .columns import GroundColumns, measured_columns, natural_columns
from .default_strata import FLOOR_DEPTH
from .lines import line_of, runs
from .measures import Measure
from .model import GroundModel
from .movement import MovementFrame
from .strata import THINNEST

_BASE = 1.0  # m either side of a point, over which the slip surface's angle is measured


@dataclass(frozen=True)
class Variation:
    """Ground other than that given: the slide `deeper` by a share, and the water table higher by `water_rise` (m).

    With `fresh_fill`, the pore water still carries all the weight of the fill.
    """

    deeper: float = 0.0
    water_rise: float = 0.0
    drains_blocked: bool = False
    fresh_fill: bool = False


@dataclass(frozen=True, eq=False)
class Strips:
    """The strips of one landslide. `v` is each one's offset across the movement, rising, and `widths` what it stands for (m).

    `x`, `inside` and `load` are those of the `stack`, and `natural` the ground at all their points, row after row.
    `shifts` are added to the depths of the slip surface and of the water at those points.
    """

    model: GroundModel
    landslide: Feature
    soils: Soils
    frame: MovementFrame
    v: Array
    widths: Array
    x: Array
    inside: Array
    load: Array
    natural: GroundColumns
    variation: Variation = Variation()
    shifts: tuple[Array, Array] | None = None

    def __len__(self) -> int:
        return len(self.v)

    @property
    def estimated(self) -> bool:
        """Whether the slip surface is guessed from the outline."""
        slip = self.model.slide(self.landslide).slip
        return bool(slip and slip.estimated)

    @property
    def xy(self) -> Array:
        """The plan position of every point of the stack, as (strips, points, 2)."""
        return self.natural.xy.reshape(*self.x.shape, 2)

    @cached_property
    def stack(self) -> SlopeStack:
        """The strips as sections, ready for the sweeps."""
        return self.stack_of(self._finished(self.natural), self.x, self.inside, self.load)

    def stack_of(self, columns: GroundColumns, x: Array, inside: Array, load: Array) -> SlopeStack:
        """Sections through any of this ground's columns, which run row after row."""
        soils, shape = tuple(soil_named(self.soils, name) for name in columns.soils), x.shape
        ground, slip = columns.ground.reshape(shape), columns.slip.reshape(shape)
        bottoms = ground - columns.bottoms.T.reshape(-1, *shape)
        bottoms[-1] = np.minimum(ground - slip, bottoms[:-1].min(axis=0, initial=np.inf)).min(axis=1, keepdims=True) - FLOOR_DEPTH
        water, excess = None if columns.water is None else ground - columns.water.reshape(shape), None
        if self.variation.fresh_fill and columns.fill is not None:
            filled = np.diff(np.minimum(columns.bottoms, columns.fill[:, None]), axis=1, prepend=0)
            excess = (filled @ [soil.gamma for soil in soils]).reshape(shape)
        return SlopeStack(
            x, ground, bottoms, soils, slip, inside | _with_ends(slip > 0), load, water, _pool(ground, water), excess
        )

    def varied(self, **changes: Any) -> Strips:
        """The same strips with these fields of `Variation` changed."""
        return replace(self, variation=replace(self.variation, **changes))

    def shifted(self, slip: Array, water: Array) -> Strips:
        """The same strips with their slip surface and their water deeper by these (strips, points) arrays."""
        slide, old = self.model.slide(self.landslide), self.shifts or (0, 0)
        new = np.maximum(self.natural.slip + slip.ravel(), 0)
        natural = natural_columns(self.model, slide, self.natural.xy, self.natural.ground, new)
        natural = natural if natural.water is None else replace(natural, water=self.natural.water + water.ravel())
        return replace(self, natural=natural, shifts=(old[0] + slip, old[1] + water))

    def with_measures(self, measures: Sequence[Measure]) -> Strips:
        """The same strips, with these measures besides the model's."""
        return replace(self, model=self.model.with_measures(measures))

    def surface(self, values: Array) -> Surface:
        """A (strips, points) array over the plan, linear between the strips and NaN beyond them."""
        span = np.ptp(self.x) + 1
        places = (self.x + span * np.arange(len(self))[:, None]).ravel()

        def at(xy: Array) -> Array:
            v, x = self.to_frame(xy)
            across = np.interp(v, self.v, np.arange(len(self)))
            rows = np.minimum(np.stack([across, across + 1]).astype(int), len(self) - 1)
            left, right = np.interp(np.clip(x, self.x[rows, 0], self.x[rows, -1]) + span * rows, places, values.ravel())
            share = across - rows[0]
            found = np.where(np.isnan(left + right), np.where(share < 0.5, left, right), left + share * (right - left))
            return np.where(self.covers(v, x), found, np.nan)

        return at

    def covers(self, v: Array, x: Array) -> Array:
        """Mark the points of the frame that lie on the strips."""
        within = (v >= self.v[0] - self.widths[0] / 2) & (v <= self.v[-1] + self.widths[-1] / 2)
        return within & (x >= np.interp(v, self.v, self.x[:, 0])) & (x <= np.interp(v, self.v, self.x[:, -1]))

    def to_plan(self, strip_or_v: Any, x: Any) -> Array:
        """The (n, 2) points at `x`. Integers are the indices of strips, and floats are offsets."""
        across = np.asarray(strip_or_v)
        return self.frame.to_plan(self.v[across] if across.dtype.kind in "iu" else across, np.atleast_1d(x))

    def to_frame(self, xy: Array) -> tuple[Array, Array]:
        """`v` and `x` of (n, 2) points."""
        return self.frame.to_frame(xy)

    def direction(self, xy: Array) -> Array:
        """The unit vectors of the movement at (n, 2) points."""
        return self.frame.direction(xy)

    def lines(self) -> list[Any]:
        """Each strip's line in plan, drawn downhill."""
        return [LineString(row).simplify(0.02) if self.frame.bent else LineString(row[[0, -1]]) for row in self.xy]

    def columns(self, xy: Array) -> GroundColumns:
        """The ground at exactly these (n, 2) points, with the soils of the stack. Its level is NaN where there is no terrain."""
        xy = np.asarray(xy, dtype=float).reshape(-1, 2)
        step, count = _BASE * self.direction(xy), len(xy)
        columns = self.plain_columns(np.vstack([xy, xy - step, xy + step]))
        above, below = (columns.ground - columns.slip)[count:].reshape(2, count)
        return replace(columns.take(slice(count)), slip_angle=np.degrees(np.arctan2(np.nan_to_num(above - below), 2 * _BASE)))

    def plain_columns(self, xy: Array) -> GroundColumns:
        """`columns` without the slip surface's angle."""
        slide = self.model.slide(self.landslide)
        slip = np.nan_to_num(slide.depth(xy))
        deeper, lower = (np.nan_to_num(self.surface(shift)(xy)) for shift in self.shifts) if self.shifts else (0, 0)
        columns = natural_columns(self.model, slide, xy, self.model.ground(xy), np.maximum(slip + deeper, 0))
        return self._finished(columns if columns.water is None else replace(columns, water=columns.water + lower))

    def profile(self, strip: int, name: str = "", at: float | None = None) -> Profile:
        """One strip as a section, whose stations are its `x`. Its slip line is the stretch nearest `at`, or the largest."""
        stack = self.stack.rows(np.array([strip]))
        x, kept = np.unique(stack.x[0], return_index=True)
        ground, depth, bottoms = stack.ground[0, kept], stack.slip[0, kept], stack.bottoms[:, 0, kept]
        present = (-np.diff(np.vstack([ground, bottoms]), axis=0)).max(axis=1) >= THINNEST
        bodies = [slice(max(start - 1, 0), stop + 1) for start, stop in runs(depth > 0)]
        body = max(bodies, key=lambda each: depth[each].sum() if at is None else -np.abs(x[each] - at).min(), default=None)
        return Profile(
            name or str(strip + 1),
            line_of(x, ground),
            tuple(Stratum(soil.name, line_of(x, z)) for soil, z, there in zip(stack.soils, bottoms, present) if there),
            water=None if stack.water is None else line_of(x, stack.water[0, kept]),
            slip=None if body is None else line_of(x[body], (ground - depth)[body]),
            load=_load_line(x, stack.load[0, kept]),
            estimated=self.estimated and body is not None,
        )

    def _finished(self, columns: GroundColumns) -> GroundColumns:
        if self.variation.deeper:
            columns = columns.deepened(self.variation.deeper)
        if self.variation.water_rise:
            columns = columns.with_water_raised(self.variation.water_rise)
        return measured_columns(self.model, self.model.slide(self.landslide), columns, self.variation.drains_blocked)


def _with_ends(sliding: Array) -> Array:
    """The marked points of each row, and their neighbours."""
    padded = np.pad(sliding, ((0, 0), (1, 1)))
    return np.asarray(padded[:, :-2] | sliding | padded[:, 2:])


def _pool(ground: Array, water: Array | None) -> float:
    """The level of open water: the water table's lowest, where that is above the ground."""
    if water is None or not np.any((water < water.min() + TOUCHING) & (water > ground + TOUCHING)):
        return -np.inf
    return float(water.min())


def _load_line(x: Array, total: Array) -> Array | None:
    """Station and kPa, from the running `total` of the load."""
    load = np.round(np.diff(total) / np.diff(x), 3)
    if not load.any():
        return None
    steps = np.r_[0, np.flatnonzero(np.diff(load)) + 1, len(load)]
    rows = np.c_[np.repeat(x[steps], 2)[1:-1], np.repeat(load[steps[:-1]], 2)]
    loaded = np.flatnonzero(rows[:, 1])
    return rows[loaded[0] : loaded[-1] + 1]
