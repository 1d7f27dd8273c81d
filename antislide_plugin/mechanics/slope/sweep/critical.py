"""The critical surface of each way past the walls: swept coarsely, refined where the margin is small, and confirmed."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ....core.arrays import Array
from ..methods import solve
from ..settings import Method
from .grid import Grid, body_grid, corridor, deep_grid
from .paths import Paths, Scope, Sweep
from .restraint import Restraint
from .slopes import Slopes
from .terms import janbu_terms, shakhunyants_terms

RIGOROUS = (Method.SPENCER, Method.MORGENSTERN_PRICE)
BODY_ERROR, DEEP_ERROR = 1.06, 1.12  # the most by which each coarse grid overstates a factor
MOST_GAIN = 1.15  # by which Spencer's method may raise Janbu's factor; on smooth surfaces it gains about 5 to 15 %
_CORRIDORS = (0.15, 0.05)  # half-widths, as shares of a surface's depth
_SETTLED = 0.03  # a factor that is this near to one swept at is exact to about its square
_ROUNDS = 3
_RUNGS = (1.35, 1.8, 3.0, 8.0)  # multiples of the required factor at which the margins are sought


@dataclass(frozen=True, eq=False)
class SurfaceSearch:
    """All surfaces of some sections in one load case: those within the old slide, or with a `floor` those through intact ground.

    `floor` is their greatest depth, at the stack's points. Paths have the rows of `Sweep.worst`.
    """

    slopes: Slopes
    walls: Restraint
    scope: Scope
    method: Method
    floor: Array | None = None

    def rows(self, kept: Array) -> SurfaceSearch:
        floor = None if self.floor is None else self.floor[kept]
        return SurfaceSearch(self.slopes.rows(kept), self.walls.rows(kept), self.scope.rows(kept), self.method, floor)

    @property
    def terms_method(self) -> Method:
        """Shakhunyants's terms would fail a deep bowl under level ground, so they serve only within the old slide."""
        return Method.SHAKHUNYANTS if self.floor is None and self.method not in (Method.JANBU, *RIGOROUS) else Method.JANBU

    @cached_property
    def sweep(self) -> Sweep:
        slopes, walls = self.slopes, self.walls
        return self.on(body_grid(slopes, walls.x) if self.floor is None else deep_grid(slopes, walls, self.floor))

    def free_memory(self) -> None:
        """Drop the sweep, which takes megabytes. It is made again if it is needed."""
        vars(self).pop("sweep", None)

    def against(self, walls: Restraint, scope: Scope | None = None) -> SurfaceSearch:
        """The search for walls in the same places that give other forces. It shares the grid and its costly terms."""
        search, sweep = replace(self, walls=walls, scope=scope or self.scope), self.sweep
        intact = self.floor is not None
        vars(search)["sweep"] = Sweep(self.slopes, sweep.grid, sweep.terms, sweep.method, walls, search.scope, intact)
        return search

    def deciding(self, required: float) -> Paths:
        """The surfaces that show whether each way reaches the required factor. A factor well above that may be overstated.

        A sweep at some factor finds a weaker surface unless there is none, so the factor is lowered until it settles.
        This is Dinkelbach's method (1967).
        """
        sections, near = len(self.slopes), required * self.error
        found, tried = self.sweep.worst(near), np.full(sections, near)
        if found.factor.min() < near:
            found, tried = found.lowered(self.sweep.worst(required)), np.full(sections, required)
        for _ in range(_ROUNDS):
            lowest = np.minimum(found.factor.reshape(-1, sections).min(axis=0), near)
            if np.all((np.abs(lowest / tried - 1) < _SETTLED) | (lowest == near)):
                break
            found, tried = found.lowered(self.sweep.worst(lowest)), lowest
        close = np.flatnonzero((found.factor < near) & (found.factor > required / MOST_GAIN**2))
        if len(close):
            found = found.lowered(self.rows(close % sections)._refined(found.rows(close), close // sections), close)
        return self._confirmed(found, required)

    def with_margins(self, found: Paths, required: float) -> Paths:
        """What `deciding` has `found`, with the factors of the ways that hold easily made right too. No verdict changes."""
        swept_at = near = required * self.error
        for rung in _RUNGS:
            unsettled = (found.factor > swept_at) & (found.x[:, -1] > found.x[:, 0]) & (found.method != Method.SPENCER)
            if unsettled.any():
                more, swept_at = self.sweep.worst(rung * required), rung * required
                found = found.lowered(replace(more, factor=np.where(unsettled, np.maximum(more.factor, near), np.inf)))
        return found

    def elsewhere(self, required: float) -> Paths:
        """The worst surfaces of all, whether they reach the outline or not. They are neither refined nor confirmed."""
        sweep, scope = vars(self).get("sweep") or replace(self).sweep, replace(self.scope, outside=True)
        return Sweep(self.slopes, sweep.grid, sweep.terms, sweep.method, self.walls, scope, intact=True).worst(required)

    @property
    def error(self) -> float:
        """The most by which its coarse grid overstates a factor."""
        return BODY_ERROR if self.terms_method is Method.SHAKHUNYANTS else DEEP_ERROR

    def on(self, grid: Grid, interslice_slope: Array | None = None) -> Sweep:
        """The sweep of these surfaces on any grid."""
        method, slopes = self.terms_method, self.slopes
        terms = janbu_terms(slopes, grid, interslice_slope) if method is Method.JANBU else shakhunyants_terms(slopes, grid)
        return Sweep(slopes, grid, terms, method, self.walls, self.scope, intact=self.floor is not None)

    def _refined(self, found: Paths, ways: Array, interslice_slope: Array | None = None) -> Paths:
        """The weakest surface near each one that was `found`, one in each section."""
        floor, best = self.slopes.stack.slip if self.floor is None else self.floor, Paths.blank(len(ways))
        for share in _CORRIDORS:
            grid = corridor(self.slopes, found.x, found.depth, self.walls, floor, share)
            better = self.on(grid, interslice_slope).worst(found.factor, ways)
            solved = np.flatnonzero(np.isfinite(better.factor))
            found, best = found.replaced(solved, better.rows(solved)), best.lowered(better)
        return best

    def _confirmed(self, found: Paths, required: float) -> Paths:
        """Janbu's method is cautious, so a small shortfall is judged again by Spencer's. It stands where he has no root.

        His critical surface is not Janbu's, so the whole grid is swept again with sloping forces between the slices.
        """
        doubtful = np.flatnonzero((found.factor < required) & (found.factor > required / MOST_GAIN))
        if not len(doubtful) or self.terms_method is not Method.JANBU or (self.floor is None and self.method is Method.JANBU):
            return found
        search, janbu = self.rows(doubtful % len(self.slopes)), found.rows(doubtful)
        best, slope = search._by_spencer(janbu)
        cleared = np.flatnonzero(np.isfinite(best.factor) & (best.factor >= required))
        if len(cleared):
            twice, slopes = np.tile(cleared, 2), np.r_[slope[cleared], slope[cleared] / 2]
            again, ways = search.rows(twice), doubtful[twice] // len(self.slopes)
            rough = again.on(again.sweep.grid, slopes).worst(best.factor[twice], ways)
            rough = best.rows(twice).replaced(*_solved_rows(rough))
            others = again._by_spencer(again._refined(rough, ways, slopes))[0]
            for half in np.split(np.arange(len(twice)), 2):
                best = best.lowered(others.rows(half), cleared)
        solved = np.flatnonzero(np.isfinite(best.factor))
        best = replace(best, factor=np.clip(best.factor, janbu.factor, MOST_GAIN * janbu.factor))
        return found.replaced(doubtful[solved], best.rows(solved))

    def _by_spencer(self, found: Paths) -> tuple[Paths, Array]:
        """The surfaces with Spencer's factor, infinite where he has no root; and his slope λ."""
        forces = self.walls.crossed(found.x, found.depth)[1]
        solution = solve(self.slopes.slices(found.x, found.depth, (self.walls.x, forces)), Method.SPENCER)
        factor = np.where(solution.sound & np.isfinite(found.factor) & (solution.factor > 0), solution.factor, np.inf)
        slope = np.zeros(len(factor)) if solution.interslice_slope is None else np.nan_to_num(solution.interslice_slope)
        return replace(found, factor=factor, method=np.full(len(factor), Method.SPENCER)), slope


def _solved_rows(found: Paths) -> tuple[Array, Paths]:
    solved = np.flatnonzero(np.isfinite(found.factor))
    return solved, found.rows(solved)
