"""What the ground along a wall asks of it: the widest spacing for squeezing, and for each number of rows."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Array
from ...mechanics.wall.spacing import PLASTIC_IL, PLASTIC_PHI, SlidingSoil, Squeezing
from .axis import TOLERANCE
from .ratings import Ratings
from .rules import Rules, rounded_up
from .settings import LayoutSettings
from .width import AxisPoint, WidthDiagram

_SAMPLE_STEP = 2.0  # m
_SHORT_WALL = 51.3  # m; a shorter one is sampled twice as closely. No round length, so that rounding does not decide
_OFF_ROUND = 0.513  # not a half, where a wall of a round length would hang on rounding
_MOST_SAMPLES = 5000
_HOPELESS = 3.0  # times what the piles carry
_RATED = 6  # grounds of one wall at most


@dataclass(frozen=True, eq=False)
class Stretch:
    """The ground from one chainage to another.

    `limits` are those of `Rules.arrange`, each at its worst point. `worst` are the points that a pile must be designed for.
    """

    limits: Array
    soils: tuple[Squeezing, ...]
    worst: tuple[AxisPoint, ...]

    @property
    def pressure(self) -> float:
        return max(point.ground.pressure for point in self.worst)

    def arrange(self, rules: Rules, load: float = 1.0) -> tuple[int, float, float]:
        """`Rules.arrange` for this stretch, with the piles' share of the pressure multiplied by `load`."""
        rows, spacing, used = rules.arrange(np.r_[self.limits[0], self.limits[1:] / load][:, None])
        return int(rows[0]), float(spacing[0]), round(float(used[0]), 9)

    def row_gap(self, spacing: float) -> float:
        first = self.soils[0]
        return float(rounded_up(self._sliding.row_gap(spacing, first.diameter, first.add_diameter).max()))

    @cached_property
    def _sliding(self) -> SlidingSoil:
        return SlidingSoil.of([soil.slide for soil in self.soils])

    @property
    def softest(self) -> list[Squeezing]:
        """Its soils, from the one that squeezes most easily."""
        critical = self._sliding.critical(self.soils[0].diameter, self.soils[0].add_diameter)
        return [self.soils[index] for index in np.lexsort([-self._sliding.pressure, critical])]


class Demand:
    """The limits on spacing, sampled along a wall. The samples include every section."""

    def __init__(self, diagram: WidthDiagram, length: float, settings: LayoutSettings) -> None:
        self._diagram, self._settings = diagram, settings
        step = _SAMPLE_STEP if length > _SHORT_WALL else _SAMPLE_STEP / 2
        even = np.linspace(0, length, int(np.clip(length / step + _OFF_ROUND, 1, _MOST_SAMPLES)) + 1)
        turns = [*diagram.chainages, *diagram.passing("phi", PLASTIC_PHI), *diagram.passing("il", PLASTIC_IL)]
        beside = np.add.outer(turns, [-TOLERANCE / 2, 0, TOLERANCE / 2])  # the limit jumps where the soil turns plastic
        self.chainages = np.unique(np.clip(np.r_[even, beside.ravel()], 0, length))
        self._soils = [self._soil_at(chainage) for chainage in self.chainages]
        self.limits, self.weights = self._limits(self.chainages, self._soils)

    def between(self, start: float, end: float) -> Stretch:
        inner = slice(np.searchsorted(self.chainages, start, "right"), np.searchsorted(self.chainages, end, "left"))
        ends = [self._soil_at(start), self._soil_at(end)]
        soils, chainages = [*ends, *self._soils[inner]], [start, end, *self.chainages[inner].tolist()]
        limits = np.hstack([self._limits(np.array([start, end]), ends)[0], self.limits[:, inner]])
        heaviest = int(np.argmax([soil.slide.pressure * soil.slide.thickness for soil in soils]))
        worst = {*self._diagram.breaks(start, end), chainages[heaviest], chainages[int(np.argmin(limits[-1]))]}
        return Stretch(limits.min(axis=1), tuple(soils), tuple(map(self._diagram.point_at, sorted(worst))))

    def cost_between(self, start: float, end: float) -> float:
        """Of one zone of rated piles, raised where they fall short. Piles of a given capacity are not rated, and count as 0."""
        if self._settings.pile_capacity:
            return 0.0
        own = slice(np.searchsorted(self.chainages, start, "left"), np.searchsorted(self.chainages, end, "right"))
        rows, spacing, used = self._settings.rules.arrange(self.limits[:, own].min(axis=1, keepdims=True))
        loads = [self._diagram.point_at(each).load(1.0) for each in self._diagram.breaks(start, end)]
        overload = float(np.clip(used[0], 1, _HOPELESS))
        return (end - start) * float(self._ratings.cost_at(loads, int(rows[0]), float(spacing[0])).max()) * overload**2

    def _soil_at(self, chainage: float) -> Squeezing:
        return Squeezing(self._diagram.at(float(chainage)), self._settings.diameter, self._settings.add_diameter)

    def _limits(self, chainages: Array, soils: list[Squeezing]) -> tuple[Array, Array]:
        """The limits of `Rules.arrange`, and the cost of a pile, at each chainage."""
        settings, sliding = self._settings, SlidingSoil.of([soil.slide for soil in soils])
        critical = sliding.critical(settings.diameter, settings.add_diameter)
        points = [self._diagram.point_at(float(chainage)) for chainage in chainages]
        for index, point in (pair for pair in enumerate(points) if pair[1].others):
            others = SlidingSoil.of([load.slide for load in point.others]).critical(settings.diameter, settings.add_diameter)
            critical[index] = min(critical[index], others.min())
        widest = np.minimum(np.maximum(critical, settings.diameter), settings.widest)
        if settings.pile_capacity:
            each = np.where(sliding.pressure > 0, settings.pile_capacity / np.maximum(sliding.pressure, 1e-9), np.inf)
            return np.vstack([widest, np.outer(settings.rules.rows, each)]), np.ones(len(soils))
        loads = [point.load(settings.widest) for point in points]
        plan = self._ratings.plan(self._ratings.nearest(loads), sliding, widest)
        return np.vstack([widest, plan.spacings]), plan.pile_cost

    @cached_property
    def _ratings(self) -> Ratings:
        return Ratings(
            [self._diagram.point_at(each).load(self._settings.widest) for each in self._rated_places], self._settings, _RATED
        )

    @property
    def _rated_places(self) -> list[float]:
        """Every point of a dense diagram, or else every sample."""
        points = self._diagram.chainages
        return points if 4 * len(points) > len(self.chainages) else list(self.chainages.tolist())
