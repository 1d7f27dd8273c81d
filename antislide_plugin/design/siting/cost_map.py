"""What a metre of wall of one kind would cost at each point of a slide."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ...core.arrays import Array
from ...mechanics.pile.load import PileLoad
from ...mechanics.slope.sweep.front import passive_ratio
from ...mechanics.wall.spacing import SlidingSoil
from ..ground.plan import within
from ..layout.ratings import Ratings
from ..layout.settings import LayoutSettings
from ..verdict.pile_ground import PileGround
from ..verdict.wall_loads import require_subgrade
from .thrust_map import ThrustMap

_SAMPLES = 48  # columns of ground that are looked at
_THICKNESSES, _PRESSURES = 12, 28
_LEAST_PRESSURE = 10.0  # kN/m
_AT_THE_LIMIT = 1.3  # times the cost of the last wall that carries its pressure, for one just past that
_PAST_THE_LIMIT = 3  # steps of pressure. Ratings are rough, so they only make such places dear, and the layout decides
_UNLIKE_GROUND = 4.0  # times the cost in the best rated ground: the most that any other is taken to cost
_ON_LOADS, _NEAR_OBSTACLES = 20.0, 1.5  # times the cost
_LOAD_CLEARANCE = 0.5  # m from a pile's face


@dataclass(frozen=True, eq=False)
class CostMap:
    """Prices the walls of a `ThrustMap`. Arrays of cells are (columns, strips)."""

    thrusts: ThrustMap
    _obstacles: dict[float, list[tuple[Array, float]]] = field(default_factory=dict, init=False)

    def costs(self, settings: LayoutSettings) -> Array:
        """The cost of a metre of wall, laid out like the map's `pressure`. It is infinite where no piles carry that."""
        loads, nearest = self._samples
        ratings = Ratings(loads, settings)
        kinds = ratings.nearest(loads)
        table = self._table(ratings, kinds, settings)
        kind, (thick, thicker), (level, higher) = kinds[nearest], self._thickness_places, self._pressure_places
        by_cell = table[kind, thick] * (1 - thicker[..., None]) + table[kind, thick + 1] * thicker[..., None]
        index = np.arange(0, by_cell.size, _PRESSURES).reshape(kind.shape) + level
        found = by_cell.take(index) + np.diff(by_cell, append=by_cell[..., -1:]).take(index) * higher
        return np.asarray(np.fmin(found, np.inf, out=found))

    def hindrance(self, chainages: Array, settings: LayoutSettings, wary: bool) -> Array:
        """A factor on the cost at these chainages of each strip: infinite among keep-outs, high on loads and protected ones.

        Further rows stand uphill, so the ground just below an obstacle is dearer; a `wary` search bars it.
        """
        behind = max(round(min(settings.room, 2 * settings.widest) / (chainages[1] - chainages[0])), 0)
        found = np.ones((len(chainages), len(self.thrusts.v)))
        for inside, factor in self._obstructed(chainages, settings.diameter / 2):
            passed = np.cumsum(inside, axis=0)
            below = passed > np.vstack([np.zeros((behind + 1, found.shape[1])), passed])[: len(passed)]
            found = np.maximum(found, np.where(inside | (below & wary), factor, np.where(below, _NEAR_OBSTACLES, 1)))
        return found

    def _obstructed(self, chainages: Array, radius: float) -> list[tuple[Array, float]]:
        """For each obstacle, a mark for the places where a pile would meet it, and the factor on the cost there."""
        if radius not in self._obstacles:
            study, reach = self.thrusts.study, radius + self.thrusts.widths.max() / 2
            loads = (*study.strips.model.loads, *study.site.protect)
            areas = [(load.geometry.buffer(reach + _LOAD_CLEARANCE), _ON_LOADS) for load in loads]
            areas += [(study.keep_out.area(reach), np.inf)] if study.keep_out.obstacles else []
            v, frame = self.thrusts.v[None] + 0 * chainages[:, None], study.strips.frame
            xy = frame.to_plan(v, frame.x_at(v, chainages[:, None] + 0 * v)).reshape(-1, 2) if areas else v
            self._obstacles[radius] = [(within(area, xy).reshape(v.shape), factor) for area, factor in areas]
        return self._obstacles[radius]

    @cached_property
    def _samples(self) -> tuple[list[PileLoad], Array]:
        """The ground in some cells where a wall would be loaded, and the nearest of those to each cell."""
        thrusts, study = self.thrusts, self.thrusts.study
        pressure = thrusts.pressure[0]
        weight = pressure * thrusts.thickness if pressure.any() else thrusts.thickness + 1e-9
        cells = np.argwhere(weight >= 0.05 * weight.max())
        column, strip = cells[np.unique(np.linspace(0, len(cells) - 1, _SAMPLES).astype(int))].T
        slopes, x = study.ground.wettest, thrusts.x[strip, column]
        ground = PileGround.along(slopes, thrusts.strips[strip], x, study.given)
        require_subgrade(ground)
        ground = replace(ground, front=passive_ratio(slopes.rows(thrusts.strips[strip]), x))
        places = np.dstack(np.broadcast_arrays(thrusts.chainages[:, None], thrusts.v, 10 * thrusts.thickness))
        return ground.loads(ground.slip, pressure[column, strip]), cKDTree(places[column, strip]).query(places)[1]

    @cached_property
    def _thicknesses(self) -> Array:
        return np.linspace(0, max(float(self.thrusts.thickness.max()), 1.0), _THICKNESSES)

    @cached_property
    def _pressures(self) -> Array:
        return np.geomspace(_LEAST_PRESSURE, max(float(self.thrusts.pressure.max()), 2 * _LEAST_PRESSURE), _PRESSURES)

    @cached_property
    def _thickness_places(self) -> tuple[Array, Array]:
        return _places(self.thrusts.thickness / self._thicknesses[1], _THICKNESSES)

    @cached_property
    def _pressure_places(self) -> tuple[Array, Array]:
        steps = np.log(np.maximum(self.thrusts.pressure / _LEAST_PRESSURE, 1)) / np.log(self._pressures[1] / _LEAST_PRESSURE)
        return _places(steps, _PRESSURES)

    def _table(self, ratings: Ratings, kinds: Array, settings: LayoutSettings) -> Array:
        """The cost by kind of ground, thickness and pressure; NaN where no wall carries that."""
        kind, thickness, pressure = np.meshgrid(np.arange(kinds.max() + 1), self._thicknesses, self._pressures, indexing="ij")
        typical = [np.flatnonzero(kinds == each) for each in range(kinds.max() + 1)]
        soil = SlidingSoil.of([self._samples[0][own[len(own) // 2] if len(own) else 0].slide for own in typical])[kind.ravel()]
        soil = soil.but(pressure=pressure.ravel(), thickness=np.maximum(thickness.ravel(), 0.5))
        widest = np.minimum(soil.critical(settings.diameter, settings.add_diameter), settings.widest)
        if settings.pile_capacity:
            widest = np.minimum(widest, settings.rules.rows[-1] * settings.pile_capacity / soil.pressure)
        costs = ratings.plan(kind.ravel(), soil, widest).cost.reshape(kind.shape)
        for axis in (1, *[2] * _PAST_THE_LIMIT):
            before = np.take(costs, np.maximum(np.arange(costs.shape[axis]) - 1, 0), axis=axis)
            costs = np.where(np.isinf(costs), _AT_THE_LIMIT * before, costs)
        costs = np.minimum(costs, _UNLIKE_GROUND * costs.min(axis=0))
        return np.where(np.isinf(costs), np.nan, costs).astype(np.float32)


def _places(steps: Array, count: int) -> tuple[Array, Array]:
    """The knot before each value of a table with `count` knots, and the share of the way to the next."""
    index = np.minimum(steps.astype(int), count - 2)
    return index, (steps - index).astype(np.float32)
