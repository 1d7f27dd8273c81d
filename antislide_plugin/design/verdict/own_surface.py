"""The slide's own slip surface on every strip: its factor, and the thrust along it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from ...core.arrays import Array
from ...core.errors import NotApplicableError
from ...i18n import tr
from ...mechanics.slope.back_analysis import Scaling
from ...mechanics.slope.methods import shakhunyants_terms, solve
from ...mechanics.slope.polylines import along_rows
from ...mechanics.slope.pressure import relieved, thrusts
from ...mechanics.slope.settings import FOR_CIRCLES, Method, Varied
from ...mechanics.slope.slices import Slices
from ...mechanics.slope.sweep.paths import Paths
from ...mechanics.slope.sweep.restraint import Restraint
from ...mechanics.slope.sweep.slopes import Slopes, Strength

_SCALES = (1e-3, 50.0)  # the least and greatest that a back-analysis tries


@dataclass(frozen=True, eq=False)
class OwnSurface:
    """The slide's own slip surface on its strips.

    Each stretch of a strip over which the slide has depth is a surface of its own: a row of `x` and `depth`, on `strip`.
    """

    slopes: Slopes
    strip: Array
    x: Array
    depth: Array

    @classmethod
    def of(cls, slopes: Slopes) -> OwnSurface:
        stack = slopes.stack
        edges = np.diff(np.pad(stack.slip > 0, ((0, 0), (1, 1))).astype(int), axis=1)
        (strip, first), last = np.nonzero(edges > 0), np.nonzero(edges < 0)[1]
        first, last = np.maximum(first - 1, 0), np.minimum(last, stack.x.shape[1] - 1)
        points = np.minimum(first[:, None] + np.arange((last - first).max(initial=1) + 1), last[:, None])
        return cls(slopes, strip, stack.x[strip[:, None], points], stack.slip[strip[:, None], points])

    @cached_property
    def slices(self) -> Slices:
        return self.slopes.rows(self.strip).slices(self.x, self.depth)

    def paths(self, method: Method, walls: Restraint | None = None) -> Paths:
        """With their factors, by Spencer where the method needs circles, and by Shakhunyants where it has no solution."""
        if not len(self.strip):
            return Paths.blank(0)
        slices, method = self.slices, Method.SPENCER if method in FOR_CIRCLES else method
        if walls is not None and walls.tiers:
            own = walls.rows(self.strip)
            x = np.sort(np.c_[self.x, np.clip(np.nan_to_num(own.x, nan=np.inf), self.x[:, :1], self.x[:, -1:])], axis=1)
            forces = own.x, own.crossed(self.x, self.depth)[1]
            slices = self.slopes.rows(self.strip).slices(x, along_rows(x, self.x, self.depth), forces)
        solution = solve(slices, method)
        solved = solution.sound & ~np.isnan(solution.factor)
        factor = solution.factor if solved.all() else np.where(solved, solution.factor, solve(slices, Method.SHAKHUNYANTS).factor)
        return Paths(
            self.x, self.depth, np.nan_to_num(factor, nan=np.inf, posinf=np.inf), np.where(solved, method, Method.SHAKHUNYANTS)
        )

    def thrust(self, required: float, method: Method) -> Array:
        """The pressure diagram (kN/m) of each strip without walls, at the stack's points."""
        found = np.zeros(self.slopes.stack.x.shape)
        if len(self.strip):
            x = self.slopes.stack.x[self.strip]
            along = along_rows(x, self.slices.x, np.nan_to_num(thrusts(self.slices, required, method)))
            np.maximum.at(found, self.strip, along * (x >= self.x[:, :1]) * (x <= self.x[:, -1:]))
        return found

    def toe_thrust(self, required: float) -> Array:
        """The force (kN/m) that each stretch lacks where it comes out."""
        return np.nan_to_num(thrusts(self.slices, required, Method.SHAKHUNYANTS)[:, -1])

    def whole_factor(self, widths: Array) -> float:
        """Σ R w / Σ T w over all strips, by their widths."""
        if not len(self.strip):
            return np.inf
        driving, resisting, w = shakhunyants_terms(self.slices)
        drives, holds = (float(widths[self.strip] @ np.nansum(each * w, axis=1)) for each in (driving, resisting))
        return holds / drives if drives > 0 else np.inf


def on_walls(x: Array, thrust: Array, walls: Array) -> Array:
    """The own surface's pressure on each of the `walls` (sections, tiers), each of which takes all that reaches it."""
    found = np.zeros(walls.shape)
    for section, tier in zip(*np.nonzero(np.isfinite(walls))):
        above = walls[section, tier - 1] if tier else -np.inf
        found[section, tier] = relieved(x[section], thrust[section], above, walls[section, tier])
    return found


def scaled(strength: Strength, scaling: Scaling) -> Strength:
    return Strength(strength.c * scaling.c, strength.tan_phi * scaling.tan_phi)


def back_analysed(slopes: Slopes, widths: Array, today: float, varied: Varied) -> Scaling:
    """The one scaling of the strength on the slip surface that gives the whole slide the factor `today`."""

    def excess(by: float) -> float:
        return OwnSurface.of(replace(slopes, sheared=scaled(slopes.sheared, Scaling.by(by, varied)))).whole_factor(widths) - today

    high = next((by for by in (1.0, 1.5, 2.5, 5.0, _SCALES[1]) if excess(by) > 0), None)
    if high is None or not excess(_SCALES[0]) < 0:
        raise NotApplicableError(
            tr(
                "Back-analysis finds no strength that gives the factor {today:g}. Scale both cohesion and friction, "
                "and check the slip surface and the water table.",
                today=today,
            )
        )
    return Scaling.by(brentq(excess, _SCALES[0], high, xtol=1e-6), varied)
