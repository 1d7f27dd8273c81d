"""The weakest surface of each way past the walls, on every strip and in every load case."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...core.arrays import Array
from ...core.checks import Check
from ...i18n import Text, tr
from ...mechanics.slope.settings import Method
from ...mechanics.slope.slices import Slices
from ...mechanics.slope.sweep.critical import SurfaceSearch
from ...mechanics.slope.sweep.paths import Paths, Scope
from ...mechanics.slope.sweep.restraint import FailureMode, Restraint
from ...mechanics.slope.sweep.slopes import Slopes
from .load_cases import LoadCase, lasting
from .own_surface import OwnSurface
from .settings import VerdictSettings

NARROWEST, WIDEST = 3.0, 6.0  # m across, within which a shortfall must be as wide as its surface is deep
_BLOCK = 18.0  # m across, over which weak and sound strips that take turns move as one
_BELOW_SLIDE, _TIMES_SLIDE = 15.0, 2.5  # the deep sweep goes so far below the slide, and to so many of its depths
_WORDS = {
    FailureMode.THROUGH: (
        tr("Stability with the wall"),
        tr("Use stronger, closer or longer piles, more rows or anchors, or add a tier."),
    ),
    FailureMode.OVER: (tr("Slide passing over the wall"), tr("Move the wall uphill, add a tier above it, or drain the slope.")),
    FailureMode.BELOW: (
        tr("Slope below the wall"),
        tr("Move the wall downhill, add a tier below it, or drain the slope or load its toe."),
    ),
    FailureMode.UNDER: (tr("Surface under the tips"), tr("Use longer piles, or drain or regrade the slope.")),
    FailureMode.UNHELD: (tr("Ground that no wall holds"), tr("Carry a wall across this part of the slide.")),
}


@dataclass(frozen=True, eq=False)
class CaseGround:
    """The strips in one load case."""

    case: LoadCase
    slopes: Slopes

    @cached_property
    def own(self) -> OwnSurface:
        return OwnSurface.of(self.slopes)


@dataclass(frozen=True, eq=False)
class StripSet:
    """Sections side by side, each standing for a width (m), in every load case. A lone section has an infinite width."""

    cases: Sequence[CaseGround]
    widths: Array
    scope: Scope
    settings: VerdictSettings

    @cached_property
    def floor(self) -> Array:
        """The greatest depth of a surface: well below the slide, and below the last layer that is known. No pile changes it."""
        stack = self.cases[0].slopes.stack
        deepest, logged = stack.slip.max(), (stack.ground - stack.bottoms[:-1]).max(initial=0) + 2
        reach = deepest + max(self.settings.layout.pile.max_length, 40.0)
        return np.full(stack.x.shape, max(_TIMES_SLIDE * deepest, deepest + _BELOW_SLIDE, min(logged, reach)))

    @property
    def wettest(self) -> Slopes:
        """The strips with the highest water of any load case, and with the long-term strength if that is a case."""
        stack = max(self.cases, key=lambda each: each.case.water_rise).slopes.stack
        if weak := next((each for each in self.cases if each.case.key == "long_term"), None):
            return replace(weak.slopes, stack=replace(stack, soils=tuple(map(lasting, stack.soils))))
        return replace(self.cases[0].slopes, stack=stack)

    @cached_property
    def thrusts(self) -> list[Array]:
        """Of the own surface without walls, for each load case."""
        return [each.own.thrust(each.case.required, self.settings.slope.diagram_method) for each in self.cases]

    def searches(self, each: CaseGround, walls: Restraint) -> list[SurfaceSearch]:
        """Within the old slide, if there is one, and through intact ground."""
        floors = [None, self.floor] if each.slopes.stack.slip.any() else [self.floor]
        return [
            SurfaceSearch(each.slopes, walls, self.scope.behind(walls.x), self.settings.slope.method, floor) for floor in floors
        ]


@dataclass(frozen=True, eq=False)
class CriticalSurface:
    """One surface on one strip. `tier` counts the walls on that strip from the top, and is -1 where there is none.

    `factor` is its own, and `wide` that over a width which can slide.
    """

    ground: CaseGround
    walls: Restraint
    strip: int
    mode: FailureMode
    tier: int
    factor: float
    wide: float
    x: Array
    depth: Array
    method: Method

    @property
    def case(self) -> LoadCase:
        return self.ground.case

    @property
    def key(self) -> str:
        return str(self.mode.value)

    @property
    def line(self) -> Array:
        """x and level, from the ground at the head to the toe."""
        stack = self.ground.slopes.stack
        levels = np.interp(self.x, stack.x[self.strip], stack.ground[self.strip])
        return np.column_stack([np.r_[self.x[0], self.x], np.r_[levels[0], levels - self.depth]])

    @property
    def slices(self) -> Slices:
        """With the force of the walls that it crosses."""
        row, x, depth = np.array([self.strip]), self.x[None], self.depth[None]
        walls = self.walls.rows(row)
        return self.ground.slopes.rows(row).slices(x, depth, (walls.x, walls.crossed(x, depth)[1]) if walls.tiers else None)

    @property
    def title(self) -> Text:
        return _WORDS[self.mode][0]

    @property
    def check(self) -> Check:
        name = tr("{check}, strip {strip}, {case}", check=self.title, strip=self.strip + 1, case=self.case.label)
        return Check(
            self.key, name, self.case.required, self.wide, "", "F", {"F": self.wide}, _WORDS[self.mode][1], self.method.label
        )


def weakest(findings: Sequence[CriticalSurface]) -> CriticalSurface | None:
    """The one that is furthest short of its own required factor."""
    return min(findings, key=lambda each: (each.wide / each.case.required, each.factor), default=None)


@dataclass(frozen=True, eq=False)
class Stability:
    """For each load case, the `paths` of each of its `searches`, and the `others` that were judged apart from those."""

    ground: StripSet
    walls: Restraint
    searches: Sequence[Sequence[SurfaceSearch]]
    paths: Sequence[Sequence[Paths]]
    others: Sequence[Paths]
    has_margins: bool = False

    @classmethod
    def of(
        cls, ground: StripSet, walls: Restraint, let_go: Array | None = None, searches: Sequence[Sequence[SurfaceSearch]] = ()
    ) -> Stability:
        """On the strips that are marked `let_go`, the slide below the last wall may be gone, with its support and its weight."""
        searches = searches or [ground.searches(each, walls) for each in ground.cases]
        paths = [[search.deciding(each.case.required) for search in own] for each, own in zip(ground.cases, searches)]
        others = [_own_surfaces(ground, each, walls) for each in ground.cases]
        if let_go is not None and let_go.any():
            others = [own.lowered(*_without_lower_slope(ground, each, walls, let_go)) for each, own in zip(ground.cases, others)]
        return cls(ground, walls, searches, paths, others)

    def lowered(self, found: Sequence[Paths]) -> Stability:
        """With further surfaces of each load case."""
        return replace(self, others=[own.lowered(more) for own, more in zip(self.others, found)])

    def decided(self) -> Stability:
        """With its margins where a narrow shortfall leans on the strips beside it, whose factors must then be right."""
        return self.with_margins() if self.passes and (self.factors < self.required).any() else self

    def with_margins(self) -> Stability:
        """With the factors of the ways that hold easily made right too."""
        if self.has_margins:
            return self
        cases = zip(self.ground.cases, self.searches, self.paths)
        return replace(
            self,
            paths=[[s.with_margins(p, each.case.required) for s, p in zip(own, found)] for each, own, found in cases],
            has_margins=True,
        )

    @cached_property
    def _weakest(self) -> list[Paths]:
        found = list(self.others)
        for case, own in enumerate(self.paths):
            for paths in own:
                found[case] = found[case].lowered(paths)
        return found

    @cached_property
    def factors(self) -> Array:
        """The factor of each case, way and strip; infinite where nothing can slide that way."""
        return np.array([paths.factor for paths in self._weakest]).reshape(len(self.others), self.walls.ways, -1)

    @cached_property
    def wide(self) -> Array:
        """`factors`, raised to the lowest that holds across a width which can slide."""
        depths = np.array([paths.depth.max(axis=1) for paths in self._weakest]).reshape(self.factors.shape)
        slide = self.ground.widths[self.ground.cases[0].slopes.stack.inside.any(axis=1)].sum()
        needed = np.minimum(np.clip(depths, NARROWEST, WIDEST), slide)
        lowest, widths = self.factors.min(axis=1, keepdims=True), self.ground.widths
        wide = np.maximum(self.factors, np.minimum(over_width(lowest, widths, needed), over_block(lowest, widths)))
        return np.where(self._in_gaps, self.factors, wide)

    @property
    def _in_gaps(self) -> Array:
        """A mark for each strip in a narrow gap between two walls, which could stand only by leaning on their end piles."""
        walled, middles = np.isfinite(self.walls.x).any(axis=1), np.cumsum(np.minimum(self.ground.widths, 1e3))
        before = np.maximum.accumulate(np.where(walled, middles, -np.inf))
        after = np.minimum.accumulate(np.where(walled, middles, np.inf)[::-1])[::-1]
        return np.asarray(~walled & (after - before < 2 * WIDEST))

    @property
    def required(self) -> Array:
        return np.array([each.case.required for each in self.ground.cases])[:, None, None]

    @property
    def failing(self) -> Array:
        """A mark for each case, way and strip whose shortfall is wide enough to count."""
        return self.wide < self.required * (1 - 1e-6)

    @property
    def passes(self) -> bool:
        return not self.failing.any()

    @cached_property
    def headline(self) -> Array:
        """A mark for each of `wide` that may stand beside the normal case's factors."""
        return (self.required >= self.ground.settings.slope.safety_factor) | self.failing

    @property
    def lowest(self) -> float:
        """The lowest factor over a width that can slide."""
        return float(self.wide[self.headline].min())

    @property
    def by_strip(self) -> Array:
        """The lowest factor of each strip alone."""
        return np.where(self.headline | (self.factors < self.required), self.factors, np.inf).min(axis=(0, 1))

    @cached_property
    def modes(self) -> list[tuple[FailureMode, Array, Array]]:
        """Each mode with a mark for its ways and strips, and their tiers. What slides between two walls is of two modes."""
        tiers, way = self.walls.tiers, np.arange(self.walls.ways)[:, None]
        count = np.isfinite(self.walls.x).sum(axis=1)
        way = way + 0 * count
        return [
            (FailureMode.UNHELD, (way == 0) & (count == 0), way - 1),
            (FailureMode.OVER, way < count, way),
            (FailureMode.BELOW, (way > 0) & (way <= count), way - 1),
            (FailureMode.THROUGH, (way > tiers) & (way <= tiers + count), way - tiers - 1),
            (FailureMode.UNDER, (way > 2 * tiers) & (way <= 2 * tiers + count), way - 2 * tiers - 1),
        ]

    def findings(self, strips: Array | None = None, tier: Array | None = None) -> list[CriticalSurface]:
        """The weakest surface of each mode in each load case, among the marked `strips`, and at one `tier` of each."""
        found = []
        for mode, marked, tiers in self.modes:
            marked = marked & (True if strips is None else strips) & (True if tier is None else tiers == tier)
            for case, (wide, own) in enumerate(zip(self.wide, self.factors)):
                order = np.where(marked, wide + 1e-6 * own, np.inf)
                if np.isfinite(order.min()):
                    way, strip = np.unravel_index(order.argmin(), order.shape)
                    found.append(self._finding(case, int(way), int(strip), mode, int(tiers[way, strip])))
        return found

    def on_strip(self, strip: int) -> list[CriticalSurface]:
        return self.findings(np.arange(len(self.ground.widths)) == strip)

    def _finding(self, case: int, way: int, strip: int, mode: FailureMode, tier: int) -> CriticalSurface:
        paths, row = self._weakest[case], way * len(self.ground.widths) + strip
        x, kept = np.unique(paths.x[row], return_index=True)
        factors = float(self.factors[case, way, strip]), float(self.wide[case, way, strip])
        return CriticalSurface(
            self.ground.cases[case], self.walls, strip, mode, tier, *factors, x, paths.depth[row, kept], Method(paths.method[row])
        )


def _own_surfaces(ground: StripSet, each: CaseGround, walls: Restraint) -> Paths:
    """The whole slip surface by the chosen method, in the rows of its way."""
    own, sections = each.own, len(ground.widths)
    paths, blank = own.paths(ground.settings.slope.method, walls), Paths.blank(walls.ways * sections)
    if not len(own.strip):
        return blank
    at = walls.rows(own.strip)
    depth, last = at.crossed(own.x, own.depth)[0], (at.x <= own.x[:, -1:] + 1e-6).sum(axis=1)
    crosses = np.isfinite(depth).any(axis=1)
    under = np.take_along_axis(np.c_[0 * last, depth >= at.tips], last[:, None], axis=1)[:, 0]
    rows = np.where(crosses, (1 + under) * walls.tiers + last, last) * sections + own.strip
    counts = (own.depth.max(axis=1) >= ground.scope.min_depth) & np.isposinf(ground.scope.protected[own.strip])
    order = np.flatnonzero(counts)[np.argsort(-paths.factor[counts])]  # the weakest of one row comes last, and stays
    return blank.lowered(paths.rows(order), rows[order])


def without_slide(slopes: Slopes, beyond: Array) -> Slopes:
    """The sections with the old slide taken away downhill of some x."""
    stack = slopes.stack
    gone = stack.slip * (np.c_[stack.x[:, :1], stack.x[:, :-1]] >= beyond[:, None])
    ground = stack.ground - gone
    water = None if stack.water is None else np.where(gone > 0, np.minimum(stack.water, ground), stack.water)
    return replace(
        slopes,
        stack=replace(stack, ground=ground, slip=stack.slip - gone, bottoms=np.minimum(stack.bottoms, ground), water=water),
    )


def _without_lower_slope(ground: StripSet, each: CaseGround, walls: Restraint, let_go: Array) -> tuple[Paths, Array]:
    """The surfaces through, under and below the last wall once the slide below it has gone, and their rows."""
    strips, method = np.flatnonzero(let_go), ground.settings.slope.method
    own, slopes, floor = walls.rows(strips), each.slopes.rows(strips), ground.floor[strips]
    nothing = Scope(ground.scope.min_depth, np.full(len(strips), -np.inf))
    past = SurfaceSearch(without_slide(slopes, np.nanmax(own.x, axis=1)), own, nothing, method, floor).deciding(
        each.case.required
    )
    bare = SurfaceSearch(without_slide(slopes, np.full(len(strips), -np.inf)), own, ground.scope.rows(strips), method, floor)
    below = np.isfinite(own.x).sum(axis=1) * len(strips) + np.arange(len(strips))
    paths = past.lowered(bare.deciding(each.case.required).rows(below), below)
    return paths, (np.arange(walls.ways)[:, None] * len(let_go) + strips).ravel()


def over_width(factors: Array, widths: Array, needed: Array) -> Array:
    """For each strip, the least over the runs of strips that hold it and are `needed` wide of the highest factor in the run.

    A run may lack a little less than half a strip.
    """
    count, edges = len(widths), np.r_[0, np.cumsum(widths)]
    found, highest = np.full(needed.shape, np.inf), factors
    for length in range(1, count + 1):
        highest = highest if length == 1 else np.maximum(highest[..., :-1], factors[..., length - 1 :])
        span = (edges[length:] - edges[:-length]) * (1 + 0.4 / length) if count > 1 else widths
        for place in range(length):
            own = (..., slice(place, count - length + 1 + place))
            found[own] = np.minimum(found[own], np.where(span >= needed[own] - 1e-6, highest, np.inf))
        if span.min() >= needed.max():
            break
    return found


def over_block(factors: Array, widths: Array) -> Array:
    """For each strip, the factor of the block round it: the harmonic mean, as for strips of equal resistance."""
    if len(widths) == 1:
        return factors
    middles = np.cumsum(widths) - widths / 2
    weights = (np.abs(middles[:, None] - middles) <= _BLOCK / 2) * widths[:, None]
    used = (1 / np.maximum(factors, 1e-6)) @ weights / weights.sum(axis=0)
    return np.where(used > 0, 1 / np.maximum(used, 1e-12), np.inf)
