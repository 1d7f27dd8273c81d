"""Judge trial surfaces."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array
from ...core.errors import NotApplicableError
from ...i18n import tr
from .families import STEEPEST_HEAD, STEEPEST_TOE, Circles, Curves, Ends, Variations
from .methods import solve
from .model import TOUCHING, SlopeModel
from .settings import Method, SearchLimits
from .slices import Slices, cut

SHARPEST_TURN = np.radians(75)
_ROUGH_SLICES = 20
_ROUGH_CORNERS = 16


@dataclass(frozen=True, eq=False)
class TrialFactors:
    """The factors of safety of trial surfaces.

    `factor` is infinite for a trial that does not count: one that is not `admissible`, or has no solution.
    """

    slices: Slices
    factor: Array
    admissible: Array


@dataclass(frozen=True, eq=False)
class Trials:
    """What a search may try, and how it is judged."""

    ends: Ends
    family: Circles | Curves | Variations
    method: Method
    min_depth: float

    def judge(self, genes: Array, layers: Array, count: int | None = None) -> TrialFactors:
        """With `count` slices and a cut at every corner; or roughly and quickly, without it."""
        surfaces = self.family.surfaces(self.ends, genes, layers, count or _ROUGH_SLICES)
        slices = cut(self.ends.model, surfaces, count or _ROUGH_SLICES, None if count else _ROUGH_CORNERS)
        solution = solve(slices, self.method)
        admissible = self._can_move(slices) & solution.sound & ~np.isinf(solution.factor)
        return TrialFactors(slices, np.where(admissible & ~np.isnan(solution.factor), solution.factor, np.inf), admissible)

    def _can_move(self, s: Slices) -> Array:
        fits = (s.depth.min(axis=1) > -TOUCHING) & (s.depth.max(axis=1) >= max(self.min_depth, 2 * TOUCHING))
        fits &= s.x[:, -1] - s.x[:, 0] > 2 * TOUCHING
        if not isinstance(self.family, Circles):
            fits &= (s.angle.max(axis=1) < STEEPEST_HEAD + 0.01) & (s.angle.min(axis=1) > -STEEPEST_TOE - 0.01)
            fits &= np.abs(s.turn).max(axis=1) < SHARPEST_TURN
            fits &= ~np.any((s.depth[:, :-1] + s.depth[:, 1:] < 1e-6) & (s.width > TOUCHING), axis=1)
        return fits


def end_limits(limits: SearchLimits, direction: int) -> Array:
    """The user's limits as x (head or toe, from or to). Two stations may be given in either order."""
    pairs = ((limits.entry_from, limits.entry_to), (limits.exit_from, limits.exit_to))
    stations = [[-np.inf if low is None else low, np.inf if high is None else high] for low, high in pairs]
    return np.sort(direction * np.array(stations), axis=1)


def trials_of(model: SlopeModel, circular: bool, method: Method, limits: SearchLimits) -> Trials:
    ends = Ends.within(model, end_limits(limits, model.direction))
    if not len(ends.layers):
        raise NoSurfaceError(tr("The limits of the search leave no room for a slip surface. Widen them."))
    return Trials(ends, Circles() if circular else Curves(), method, limits.min_depth)


class NoSurfaceError(NotApplicableError):
    """No admissible surface lies within the limits of a search."""
