"""The cheapest axes across a cost map, by dynamic programming: first down each strip, then across the strips."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from scipy.ndimage import label

from ...core.arrays import Array, clipped
from ..verdict.rows import ROWS_APART
from .thrust_map import ThrustMap

MOST_SKEW = 30.0  # degrees from square to the movement
_PLANNED_SKEW = math.tan(math.radians(MOST_SKEW - 3))
_FINE, _MOST_PLACES = 0.25, 500  # m between the places that an axis may take, and their greatest number
_PENALTY = 10.0  # times the dearest wall, for a strip that is not held
_BARRED = 1e3  # times the cost, where no wall may stand
_EAGER, _STAGGERED = (2.0, 4.0), 2  # for a slide that lies askew: costs of leaving a strip, and further rounds of walls
_HOPELESS = 3  # strips that no walls hold
_SMOOTHING = {20.0: 1.025, 10.0: 1.06, 6.0: 1.1, 4.0: 1.1, 2.0: 1.1}  # m across, tried in turn, and the cost that each is worth
_STRAIGHT_WORTH = 1.02  # times the cost of a bent wall
_SHIFTS = (np.zeros(1), np.linspace(-2, 2, 17))  # m, for a wall that smoothing alone would take across a limit
_SLOPES = np.linspace(-1, 1, 21) * _PLANNED_SKEW


@dataclass(frozen=True, eq=False)
class AxisPlan:
    """Walls as rows of offset v and chainage, with a guess at their `cost`.

    `tiers` is the most on one strip. It `holds` unless neighbouring strips are left to slide.
    """

    walls: list[Array]
    cost: float
    tiers: int
    holds: bool


@dataclass(frozen=True, eq=False)
class AxisFinder:
    """The search for the axes of one kind of wall.

    `costs` and `reach` are laid out as in the `ThrustMap`, and `hindrance` by `places_of` it.
    """

    thrusts: ThrustMap
    costs: Array
    reach: Array
    hindrance: Array
    overhang: float

    def plan(self, tiers: int) -> AxisPlan:
        """With at most so many walls on a strip. Where no walls run right across, each takes more at once, and more are laid."""
        plans = []
        for levels, eagerness in ((tiers, 1.0), (tiers, _EAGER[0]), (tiers + _STAGGERED, _EAGER[1])):
            plans.append(self._peeled(levels, eagerness))
            if plans[-1].holds and plans[-1].tiers <= tiers:
                return plans[-1]
            if np.count_nonzero(self._to_go(tiers)[0] >= self._penalty) > _HOPELESS:
                break
        return plans[0]

    def _peeled(self, levels: int, eagerness: float) -> AxisPlan:
        """Walls laid from the top down, each with the best of what it leaves in view.

        What it leaves costs `eagerness` times more.
        """
        strips, columns = np.arange(len(self.thrusts.v)), len(self.reach)
        above, taken = np.zeros(len(strips), dtype=int), np.zeros(self.hindrance.shape, dtype=bool)
        stations = np.full((levels, len(strips)), np.nan)
        walls, cost = [], 0.0
        for left in range(levels - 1, -1, -1):
            if np.isinf(self.reach[above, strips]).all():
                break
            own, hindrance = self._tier_costs[above, :, strips].T, np.where(taken, _BARRED, self._hindrance)
            fine, usable = self._fine(own), self._fine(own, worst=True) < self._penalty
            present = self._fine(own + eagerness * self._to_go(left), worst=True) + fine * (hindrance - 1)
            nominal = np.minimum(self._fine(np.minimum(self.costs[above, :, strips].T, self._penalty)), self._penalty / _PENALTY)
            absent = eagerness * self._to_go(left)[above, strips]
            path, prices = self._cheapest(present, absent, nominal * hindrance)
            pieces = label(path >= 0)[0]
            for piece in (np.flatnonzero(pieces == number) for number in range(1, pieces.max() + 1)):
                chainage = self._shaped(piece, self._places[path[piece]], prices)
                walls.append(np.column_stack([self.thrusts.v[piece], chainage]))
                cost += float(self._along(nominal, piece, chainage) @ (self.thrusts.widths[piece] * _stretch(walls[-1])))
                column = clipped((chainage - self._places[0]) // self.thrusts.step, 0, columns - 1)
                above[piece] = np.where(self._along(usable, piece, chainage), np.maximum(above[piece], column), above[piece])
                taken[:, piece] |= np.abs(self._places[:, None] - chainage) < ROWS_APART
                stations[left, piece] = (chainage - self._places[0]) / self.thrusts.step
        loose = self._loose(np.sort(stations, axis=0))
        return AxisPlan(walls, cost, int(np.isfinite(stations).sum(axis=0).max()), not (loose[1:] & loose[:-1]).any())

    def _loose(self, stations: Array) -> Array:
        """A mark for each strip whose soil comes out before its next wall, or meets one that cannot be built there.

        `stations` (walls, strips) are in columns, from the top, and NaN beyond a strip's last wall.
        """
        strips, above = np.arange(stations.shape[1]), np.zeros(stations.shape[1], dtype=int)
        loose = np.zeros(len(strips), dtype=bool)
        for station in stations:
            there, column = np.isfinite(station), clipped(np.nan_to_num(station), 0, len(self.reach) - 1).astype(int)
            loose |= there & ((station > self.reach[above, strips] - 1 + 1e-6) | np.isinf(self.costs[above, column, strips]))
            above = np.where(there, column, above)
        return np.asarray(loose | np.isfinite(self.reach[above, strips]))

    def tiers_needed(self) -> int | None:
        """The number of walls that the neediest strip takes, however strong they are; None where no number holds it."""
        above, strips = np.zeros(len(self.thrusts.v), dtype=int), np.arange(len(self.thrusts.v))
        for count in range(len(self.reach)):
            reach = self.reach[above, strips]
            if np.isinf(reach).all():
                return count
            above = np.where(np.isinf(reach), above, clipped(reach - 1, above, len(self.reach) - 1)).astype(int)
        return None

    @cached_property
    def _places(self) -> Array:
        return places_of(self.thrusts)

    @cached_property
    def _penalty(self) -> float:
        return float(np.float32(_PENALTY * self.costs[np.isfinite(self.costs)].max(initial=1.0)))

    @cached_property
    def _hindrance(self) -> Array:
        return np.minimum(self.hindrance, _BARRED)

    @cached_property
    def _tier_costs(self) -> Array:
        """The cost of the next wall in column j below one in column i.

        It must stand clear of that, and above the soil's reach.
        """
        columns = np.arange(len(self.reach))
        apart = (columns - columns[:, None]) * self.thrusts.step
        allowed = ((apart > ROWS_APART) | (columns[:, None] == 0))[..., None] & (columns[:, None] < self.reach[:, None])
        return np.where(allowed, np.minimum(self.costs, self._penalty), np.float32(self._penalty))

    @cached_property
    def _ahead(self) -> list[Array]:
        return [np.where(np.isinf(self.reach), 0.0, self._penalty)]

    def _to_go(self, walls: int) -> Array:
        """The least cost of holding each strip below each column with at most so many walls."""
        nearest = np.abs(self._places - self.thrusts.chainages[:, None]).argmin(axis=1)
        while len(self._ahead) <= walls:
            totals = self._tier_costs * self._hindrance[nearest].astype(np.float32) + self._ahead[-1].astype(np.float32)
            self._ahead.append(np.minimum(totals.min(axis=1), self._ahead[-1]))
        return self._ahead[walls]

    def _fine(self, values: Array, worst: bool = False) -> Array:
        """Values by column, at the places between the columns. With `worst`, a penalty on either side counts in full."""
        at = (self._places - self._places[0]) / self.thrusts.step
        before = np.minimum(at.astype(int), len(values) - 2)
        first, second = values[before], values[before + 1]
        between, most = first + (second - first) * (at - before)[:, None], np.maximum(first, second)
        return np.where(most >= self._penalty, most if worst else np.minimum(first, second), between)

    def _cheapest(self, present: Array, absent: Array, nominal: Array) -> tuple[Array, Array]:
        """The place of the wall on each strip, or -1; and what each place costs.

        It passes the strips that need it by the overhang.
        """
        path, v = self._path(present, absent, float(nominal.min()) * (self.overhang + 1)), self.thrusts.v
        if not (path >= 0).any():
            return path, present
        path = self._without_jumps(path, absent)
        apart = (np.abs(v[:, None] - v[path >= 0]) - self.thrusts.widths[path >= 0] / 2).min(axis=1)
        reached = apart - self.thrusts.widths / 2 < self.overhang - 1e-6
        prices = np.where(path >= 0, present, np.minimum(present, absent + nominal))
        return self._path(np.where(reached, prices, np.inf), np.where(reached, np.inf, 0), 0.0), prices

    def _without_jumps(self, path: Array, absent: Array) -> Array:
        """Of two walls that their overhangs would join across a jump, the shorter is left to the next round, if there is one."""
        pieces, v, kept = label(path >= 0)[0], self.thrusts.v, np.full(len(path), -1)
        for piece in sorted((np.flatnonzero(pieces == number) for number in range(1, pieces.max() + 1)), key=len, reverse=True):
            others = np.flatnonzero(kept >= 0)
            across = np.abs(v[piece, None] - v[others])
            jumps = np.abs(self._places[path[piece], None] - self._places[kept[others]]) > _PLANNED_SKEW * across
            if (
                not (jumps & (across < 2 * (self.overhang + self.thrusts.widths.max()))).any()
                or absent[piece].max() >= self._penalty
            ):
                kept[piece] = path[piece]
        return kept

    def _path(self, present: Array, absent: Array, end: float) -> Array:
        """Viterbi's path over the strips, whose states are the places and, last, no wall. A wall's `end` has a cost."""
        v, widths, step, count = self.thrusts.v, self.thrusts.widths, self._places[1] - self._places[0], len(present)
        usual, states = (
            float(np.median(self.costs[0][np.isfinite(self.costs[0])])) if np.isfinite(self.costs[0]).any() else 1.0,
            np.arange(count),
        )
        walled, bare, trail = np.full(count, end), 0.0, []
        present, absent, gaps = np.ascontiguousarray((present * widths).T), absent * widths, np.diff(v, prepend=v[0])
        most = (gaps * _PLANNED_SKEW / step).astype(int)
        shifts = np.arange(-most.max(), most.max() + 1)
        sources = clipped(states + shifts[:, None], 0, count - 1)
        bends = np.where(
            np.abs(shifts) <= most[:, None], usual * (np.hypot(gaps[:, None], shifts * step) - gaps[:, None]), np.inf
        )
        for strip, bend in enumerate(bends):
            trail.append((walled, bare))
            going_on = (walled.take(sources) + bend[:, None]).min(axis=0)
            walled, bare = np.minimum(going_on, bare + end) + present[strip], min(bare, walled.min() + end) + absent[strip]
        path = [int(walled.argmin()) if walled.min() + end <= bare else -1]
        for (walled, bare), bend in zip(trail[:0:-1], bends[:0:-1]):
            if path[-1] < 0:
                path.append(int(walled.argmin()) if walled.min() + end < bare else -1)
            else:
                options = walled[sources[:, path[-1]]] + bend
                path.append(int(sources[options.argmin(), path[-1]]) if options.min() <= bare + end else -1)
        return np.array(path[::-1])

    def _shaped(self, piece: Array, chainage: Array, prices: Array) -> Array:
        """A wall's chainages made straight, or else smooth, as far as that costs little."""
        v, widths = self.thrusts.v[piece], self.thrusts.widths[piece]
        lost = self._penalty * (prices[:, piece].min(axis=0) // self._penalty)  # wherever the wall stands

        def cost(chainages: Array) -> Array:
            stretch = np.hypot(1, np.gradient(chainages, v, axis=-1)) if len(v) > 1 else 1.0
            return np.asarray(((self._along(prices, piece, chainages) - lost) * stretch) @ widths)

        bent, offsets = chainage, self._places[(self._places >= chainage.min() - 2) & (self._places <= chainage.max() + 2)]
        for shifts, (spread, worth) in product(_SHIFTS, _SMOOTHING.items()):
            fitted = _fitted(np.exp(-(((v[:, None] - v) / spread) ** 2) / 2) * widths, v, chainage) + shifts[:, None]
            smooth = fitted[cost(fitted).argmin()]
            if cost(smooth) <= worth * cost(chainage) and np.all(np.abs(np.diff(smooth)) <= 1.05 * _PLANNED_SKEW * np.diff(v)):
                bent = smooth
                break
        lines = (offsets[:, None, None] + _SLOPES[:, None] * (v - v.mean())).reshape(-1, len(v))
        totals = (self._along(prices, piece, lines) - lost) @ widths * np.tile(np.hypot(1, _SLOPES * (len(v) > 1)), len(offsets))
        return np.asarray(lines[totals.argmin()] if totals.min() <= _STRAIGHT_WORTH * cost(bent) else bent)

    def _along(self, values: Array, piece: Array, chainages: Array) -> Array:
        index = np.round((chainages - self._places[0]) / (self._places[1] - self._places[0])).astype(int)
        return np.asarray(np.ravel(values).take(clipped(index, 0, len(values) - 1) * values.shape[1] + piece))


def places_of(thrusts: ThrustMap) -> Array:
    """The chainages that an axis may take on a strip."""
    first, last = thrusts.chainages[[0, -1]]
    return np.linspace(first, last, min(round((last - first) / _FINE), _MOST_PLACES) + 1)


def _fitted(weights: Array, v: Array, chainage: Array) -> Array:
    """At each v, the straight line that best fits the chainages by that row of `weights`."""
    weights = weights / weights.sum(axis=1, keepdims=True)
    middle, mean = weights @ v, weights @ chainage
    apart = v - middle[:, None]
    return np.asarray(mean + (v - middle) * ((weights * apart) @ chainage) / np.maximum((weights * apart**2).sum(axis=1), 1e-9))


def _stretch(wall: Array) -> Array:
    return np.hypot(1, np.gradient(wall[:, 1], wall[:, 0])) if len(wall) > 1 else np.ones(1)
