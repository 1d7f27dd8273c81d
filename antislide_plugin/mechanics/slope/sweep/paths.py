"""The worst surface of each way past the walls, on one grid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from ....core.arrays import Array
from ..model import TOUCHING
from ..settings import Method
from .grid import Grid
from .restraint import Restraint
from .slopes import Slopes
from .terms import Terms, swept
from .thrust import backward, forward, needed, where

LOWEST, HIGHEST = 0.02, 20.0  # factors; a surface that holds at the highest is taken never to slide
_HALVINGS = 9
_FAR_SHORT = 1e12  # kN/m
_INTACT = 0.05  # m below the old slip surface, from which a surface cuts intact ground
NEAR_PROTECTED = 2.0  # of its own depth, within which a slide that starts below a protected feature endangers it


@dataclass(frozen=True, eq=False)
class Underpass:
    """A point in each section, at `x` and `depth`, that every surface which reaches `until` must pass under; NaN where none."""

    x: Array
    depth: Array
    until: Array

    def rows(self, kept: Array) -> Underpass:
        return Underpass(self.x[kept], self.depth[kept], self.until[kept])

    def marks(self, grid: Grid) -> tuple[Array, Array]:
        """The nodes at which no surface may start, and those that none may pass."""
        gate = np.abs(grid.x - np.nan_to_num(self.x)[:, None]).argmin(axis=1)[:, None]
        column, above = np.arange(grid.x.shape[1]), grid.depth < self.depth[:, None, None]
        barred = (column == gate)[..., None] & above
        return ((column > gate) & (grid.x < self.until[:, None] + 1e-6))[..., None] | barred, barred


@dataclass(frozen=True, eq=False)
class Scope:
    """Which surfaces count, besides all that cross a wall: those that reach `min_depth` (m) within the outline.

    `protected` is the x of the lowest protected point of each section: infinite where all is to be held.
    Nothing counts from the x of a `shield` on: a wall below all that is protected. With `outside`, the outline plays no part.
    """

    min_depth: float
    protected: Array
    outside: bool = False
    shield: Array | None = None
    underpass: Underpass | None = None

    def rows(self, kept: Array) -> Scope:
        shield, underpass = None if self.shield is None else self.shield[kept], self.underpass and self.underpass.rows(kept)
        return replace(self, protected=self.protected[kept], shield=shield, underpass=underpass)

    def behind(self, walls: Array) -> Scope:
        """With the last of these walls (sections, tiers) as the shield, if it stands below what is protected."""
        last = np.fmax.reduce(walls, axis=1, initial=-np.inf)
        return replace(self, shield=np.where(np.isfinite(last) & (last >= self.protected), last, np.inf))

    def nodes(self, slopes: Slopes, grid: Grid) -> Array:
        """Those that make a surface count."""
        inside = (slopes.stack.at(grid.x, slopes.stack.inside * 1.0) > 1 - 1e-6) | self.outside
        endangers = grid.x[..., None] <= self.protected[:, None, None] + NEAR_PROTECTED * grid.depth
        inside &= True if self.shield is None else grid.x < self.shield[:, None] - 1e-6
        return inside[..., None] & (grid.depth >= max(self.min_depth, TOUCHING)) & endangers


@dataclass(frozen=True, eq=False)
class Paths:
    """Surfaces, a row for each, padded with their last point. `method` is that of the `factor`, infinite where there is none."""

    x: Array
    depth: Array
    factor: Array
    method: Array

    @classmethod
    def blank(cls, count: int) -> Paths:
        return cls(np.zeros((count, 2)), np.zeros((count, 2)), np.full(count, np.inf), np.zeros(count, dtype=int))

    @classmethod
    def joined(cls, parts: Sequence[Paths]) -> Paths:
        points = max(part.x.shape[1] for part in parts)
        padded = [part.padded(points) for part in parts]
        return cls(*(np.concatenate([getattr(part, each.name) for part in padded]) for each in fields(cls)))

    def rows(self, kept: Array) -> Paths:
        return Paths(self.x[kept], self.depth[kept], self.factor[kept], self.method[kept])

    def padded(self, points: int) -> Paths:
        index = np.minimum(np.arange(points), self.x.shape[1] - 1)
        return replace(self, x=self.x[:, index], depth=self.depth[:, index])

    def replaced(self, rows: Array, others: Paths) -> Paths:
        index = np.arange(len(self.factor))
        index[rows] = len(self.factor) + np.arange(len(rows))
        return Paths.joined([self, others]).rows(index)

    def lowered(self, others: Paths, rows: Array | None = None) -> Paths:
        """With those of `others` that are weaker than their `rows` here."""
        rows = np.arange(len(self.factor)) if rows is None else rows
        weaker = np.flatnonzero(others.factor < self.factor[rows])
        return self.replaced(rows[weaker], others.rows(weaker))


class Sweep:
    """One grid of some sections, with its terms and walls. With `intact`, surfaces within the old slide are left to another."""

    def __init__(
        self, slopes: Slopes, grid: Grid, terms: Terms, method: Method, walls: Restraint, scope: Scope, intact: bool = False
    ) -> None:
        self.grid, self.terms, self.method, self.walls = grid, terms, method, walls
        counts = scope.nodes(slopes, grid)
        self.loose = swept(~np.logical_or.accumulate(counts.any(axis=2)[:, ::-1], axis=1)[:, ::-1], bool)
        if intact:
            counts &= grid.depth > slopes.stack.at(grid.x, slopes.stack.slip)[..., None] + _INTACT
        self.counts, self.at_ground = swept(counts, bool), swept(grid.at_ground, bool)
        beyond = grid.x[:, None] - np.nan_to_num(walls.x, nan=np.inf)[..., None]
        self.stretch, self.column = (beyond > -1e-6).sum(axis=1).T, np.abs(beyond).argmin(axis=2)
        self.crosses = np.abs(beyond).min(axis=2) < 1e-6
        self.wall_depths = np.take_along_axis(grid.depth, self.column[..., None], axis=1)
        self.given = walls.force(self.wall_depths)
        section, tier = np.nonzero(self.crosses)
        self._walled = self.column[section, tier], slice(None), section
        self.barrier = where(self.at_ground, np.inf, 0)
        if scope.underpass:
            no_start, barred = (swept(each, bool) for each in scope.underpass.marks(grid))
            self.terms, self.barrier[barred] = replace(terms, crack=np.where(no_start, np.float32(-np.inf), terms.crack)), np.inf
        self.toll = self.barrier.copy()
        self.barrier[self._walled] = np.inf
        self.toll[self._walled] += self.given[section, tier]
        self.ends = where(self.at_ground, 0, -np.inf)

    def needs(self, factor: float, alone: bool, unsupported: Array | None = None) -> Array:
        """The force (kN/m) that each wall must give at each of `wall_depths`: (sections, tiers, nodes).

        `alone`, a wall takes all that builds up below the wall above, and gets no help from the next one.
        Otherwise the other walls give what they give. The `unsupported` (sections, tiers) get no help from the soil below.
        """
        gains, ends = self.terms.gains(factor), self.ends.copy()
        if alone:
            ends[self._walled] = 0
        toll = self.barrier if alone else self.toll
        arriving = self._at_walls(forward(gains, self.terms.crack, toll)[0])
        onward = self._at_walls(backward(gains, ends, toll, self.loose)[0])
        if unsupported is not None:
            onward[unsupported] = 0
        return needed(arriving, onward) * (self.crosses[..., None] & (self.wall_depths >= TOUCHING))

    def worst(self, factor: Array | float, ways: Array | None = None) -> Paths:
        """The surface of each way and section that falls shortest at this factor, with its own factor.

        Its row is way · sections + section. With one of the `ways` for each section, there is one row for each.
        A surface that crosses several walls belongs to the last.
        """
        gains, crack, sections = self.terms.gains(factor), self.terms.crack, len(self.grid.x)
        within = forward(gains, crack, self.barrier)
        across = forward(gains, crack, self.toll) if self.walls.tiers > 1 else within
        onward, entering = backward(gains, self.ends, self.barrier, self.loose)
        shortfall, column, node = self._peaks(within[1] + onward, across[0] + onward)
        section = np.tile(np.arange(sections), self.walls.ways) if ways is None else np.arange(sections)
        way = np.repeat(np.arange(self.walls.ways), sections) if ways is None else ways
        rows = np.flatnonzero(np.isfinite(shortfall[way, section]))
        if not len(rows):
            return Paths.blank(len(way))
        way, section = way[rows], section[rows]
        leaving = np.stack([within[1], across[1]])
        nodes = self._traced(gains, leaving, entering, section, way > self.walls.tiers, column[way, section], node[way, section])
        return Paths.blank(sections * (self.walls.ways if ways is None else 1)).replaced(
            rows, self._solved(nodes, section, column[way, section])
        )

    def _at_walls(self, values: Array) -> Array:
        return values[self.column, :, np.arange(len(self.column))[:, None]]

    def _peaks(self, within: Array, across: Array) -> tuple[Array, Array, Array]:
        """The largest shortfall of each way and section, with its column and node."""
        within = np.where(self.counts, within, -np.inf)
        nodes, most = within.argmax(axis=1), within.max(axis=1)
        by_stretch = np.where(self.stretch == np.arange(self.walls.tiers + 1)[:, None, None], most, -np.inf)
        column = by_stretch.argmax(axis=1)
        found = [(by_stretch.max(axis=1), column, np.take_along_axis(nodes, column, axis=0))]
        under = self.wall_depths >= self.walls.tips[..., None]
        real = self.crosses[..., None] & (self.wall_depths >= TOUCHING)
        for kind in (~under, under):
            short = np.where(real & kind, self._at_walls(across) - self.given, -np.inf)
            found.append((short.max(axis=2).T, self.column.T, short.argmax(axis=2).T))
        shortfall, column, node = map(np.concatenate, zip(*found))
        return shortfall, column, node

    def _traced(
        self, gains: Array, leaving: Array, entering: Array, section: Array, crossing: Array, column: Array, node: Array
    ) -> Array:
        """The node in each column (columns, paths) of the worst surfaces through some nodes; -1 beyond their ends."""
        nodes, kind = np.full((len(entering), len(section)), -1), crossing.astype(int)
        nodes[column, np.arange(len(section))] = node
        started = leaving <= self.terms.crack
        for here in range(column.max(), 0, -1):
            at = nodes[here]
            go = np.flatnonzero((at >= 0) & (~started[kind, here, at, section] | (crossing & (column == here))))
            if len(go):
                own = section[go]
                nodes[here - 1, go] = (leaving[kind[go], here - 1, :, own] + gains[here - 1, :, at[go], own]).argmax(axis=1)
        for here in range(column.min(), len(gains)):
            at = nodes[here]
            go = np.flatnonzero((column <= here) & (at >= 0) & ~self.at_ground[here, at, section])
            if len(go):
                own = section[go]
                nodes[here + 1, go] = (gains[here, at[go], :, own] + entering[here + 1, :, own]).argmax(axis=1)
        return nodes

    def _solved(self, nodes: Array, section: Array, column: Array) -> Paths:
        """The factor of each path: the K at which its shortfall vanishes, wherever its loose end breaks off."""
        index, on = np.arange(len(nodes))[:, None], nodes >= 0
        first, last, real = on.argmax(axis=0), len(nodes) - 1 - on[::-1].argmax(axis=0), on[:-1] & on[1:]
        terms = self.terms.taken((index[:-1], nodes[:-1], nodes[1:], section))
        terms.driving[~real] = terms.resisting[~real] = 0
        toll = np.where(real & ~self.at_ground[index[1:], nodes[1:], section], self.toll[index[1:], nodes[1:], section], 0)
        head = self.terms.crack[first, nodes[first, np.arange(len(first))], section] - np.cumsum(toll, axis=0)
        head = np.maximum(head, -_FAR_SHORT)  # a start that an underpass bars
        head[~((index[1:] == last) | (real & self.loose[1:, section] & (index[1:] >= column)))] = np.inf

        def shortfalls(factor: Array) -> Array:
            return head + np.cumsum(terms.gains(factor), axis=0)

        low, high = np.full(len(first), LOWEST), np.full(len(first), HIGHEST)
        for _ in range(_HALVINGS):
            middle = np.sqrt(low * high)
            fails = shortfalls(middle).min(axis=0) > 0
            low, high = np.where(fails, low, middle), np.where(fails, middle, high)
        at_low, at_high = shortfalls(low), shortfalls(high).min(axis=0)
        share = np.clip(-at_low.min(axis=0) / np.maximum(at_high - at_low.min(axis=0), 1e-9), 0, 1)
        kept = np.clip(index, first, at_low.argmin(axis=0) + 1)
        x, depth = self.grid.x[section, kept], self.grid.depth[section, kept, np.take_along_axis(nodes, kept, axis=0)]
        return Paths(x.T, depth.T, np.where(at_high > 0, low + share * (high - low), np.inf), np.full(len(first), self.method))
