"""The cheapest designs for one slide. Estimates only order the candidates; each is laid out, and then judged."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count, islice
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.checks import OK
from ...core.journal import Journal
from ...i18n import tr
from ..ground.plan import densified
from ..layout.wall import WallSketch
from ..site import Feature
from ..verdict.study import SlideStudy
from .alignments import drawn_line, planned_line
from .axes import AxisFinder, AxisPlan, places_of
from .cost_map import CostMap
from .design import Design, laid_out, nudged, repaired, sketched
from .settings import DesignSettings, Scheme
from .thrust_map import ThrustMap

_SKETCH_HOPE = 0.93  # times its sketch: the least that a wall should cost, until one shows how far the sketches are out
_SKETCH_SCATTER = 0.96  # from one sketch to the next, among walls with anchors or among those without
_THINNER_HOPE = 0.95  # times the expected cost with the next thicker piles, where that has begun to rise
_MARGINS = (0.0, 1.0, 3.0)  # m by which axes keep inside their limits, at each try
_LENIENT, _LENIENCE_WORTH = -1, 0.95  # the try that leaves narrow shortfalls, and the share of the cost that makes it worth one
_NUDGES = 2
_AWAY = 3.0  # m
_MOST_FAILURES, _MOST_OF_A_KIND, _JUDGED_MISSES = 10, 3, 3
_MISJUDGED = 1.45  # times its cost on the map


@dataclass(frozen=True, order=True)
class _Candidate:
    """Axes for a kind of wall, with their `sketches` and then their `design`.

    `cost` is that design's, and before it a low guess.
    """

    cost: float
    order: int
    scheme: Scheme = field(compare=False)
    tiers: int = field(compare=False)
    attempt: int = field(compare=False)
    lines: Sequence[Any] = field(compare=False)
    nudges: int = field(compare=False, default=0)
    sketches: Sequence[WallSketch] = field(compare=False, default=())
    design: Design | None = field(compare=False, default=None)

    @property
    def estimate(self) -> float:
        return sum(each.estimate for each in self.sketches)


class WallSearch:
    """The search for the cheapest walls that hold one slide.

    `names` serve the walls: one for each drawn axis, or else as many as may be needed.
    """

    def __init__(
        self, study: SlideStudy, settings: DesignSettings, axes: Sequence[Feature], names: Sequence[str], journal: Journal
    ) -> None:
        self.study, self.settings, self._axes, self._names, self._journal = study, settings, axes, names, journal
        self.failures: list[Design] = []
        self._finders: dict[tuple[Scheme, int], AxisFinder] = {}
        self._costs: dict[Scheme, Any] = {}
        self._order, self._steps = count(), count(1)
        self._doubtful: list[_Candidate] = []
        self._misjudged: set[Scheme] = set()
        self._overruns: dict[bool, float] = {}

    @cached_property
    def thrusts(self) -> ThrustMap:
        return ThrustMap.of(self.study)

    @cached_property
    def cost_map(self) -> CostMap:
        return CostMap(self.thrusts)

    def options(self) -> Iterator[Design]:
        """The designs that pass, the cheapest first: one for each kind of wall and number of tiers."""
        self._journal.step(tr("Mapping the cost of a wall"))
        thickest = {scheme.anchored: scheme for scheme in self.settings.schemes}
        queue = [candidate for scheme in thickest.values() for candidate in self._mapped(scheme)]
        heapq.heapify(queue)
        self._journal.step(tr("Laying out and checking the cheapest walls"))
        given: set[tuple[Scheme, int]] = set()
        while queue or (self._doubtful and not given):
            self._journal.progress(1 - 1 / (1 + next(self._steps) / 8))
            best = heapq.heappop(queue) if queue else self._last_resort()
            if (best.scheme, best.tiers) in given or (best.design is None and not best.nudges and self._is_given_up(best.scheme)):
                continue
            if not best.sketches:
                for each in self._sketched(best) if best.lines else self._mapped(best.scheme):
                    heapq.heappush(queue, each)
                continue
            if best.design is None and (least := self._least_cost(best)) > best.cost and queue:
                heapq.heappush(queue, replace(best, cost=least))
                continue
            design = repaired(best.design, self._journal.still()) if best.design else self._laid_out(best)
            if best.design and design.status == OK and (design is best.design or not queue or design.cost <= queue[0].cost):
                given.add((best.scheme, best.tiers))
                yield design
            elif design.is_buildable and (not best.design or design.status == OK):
                heapq.heappush(queue, replace(best, cost=design.cost, design=design))
            else:
                self.failures.append(design)
                for again in (
                    self._elsewhere(best, design) if design.is_misplaced else self._avoiding(best, _failing_piles(design))
                ):
                    heapq.heappush(queue, again)

    def _is_given_up(self, scheme: Scheme) -> bool:
        """Whether no further walls of this kind are laid out. Those that already are still get their verdict."""
        own = sum(design.scheme == scheme for design in self.failures)
        return len(self.failures) >= _MOST_FAILURES or (own >= _MOST_OF_A_KIND and len(self.settings.schemes) > 1)

    def _sketched(self, candidate: _Candidate) -> Iterator[_Candidate]:
        """With its sketches.

        Where they are far dearer than the map said, the best place away from them too, once for each kind.
        """
        sketches = sketched(self.study, candidate.lines, self._names, self.settings.layout_of(candidate.scheme), bool(self._axes))
        candidate = replace(candidate, sketches=sketches)
        yield candidate
        if candidate.estimate > _MISJUDGED * candidate.cost and candidate.scheme not in self._misjudged:
            self._misjudged.add(candidate.scheme)
            yield from self._avoiding(candidate, [densified(np.array(line.coords), _AWAY / 2) for line in candidate.lines])

    def _least_cost(self, candidate: _Candidate) -> float:
        """That a sketched candidate is expected to have."""
        known = self._overruns.get(candidate.scheme.anchored)
        return candidate.estimate * (min(_SKETCH_SCATTER * known, 0.99) if known else _SKETCH_HOPE)

    def nearest_miss(self) -> Design | None:
        """Of the designs that failed, the one that came closest. Only the best few by their own checks are judged."""
        hopeful = sorted(self.failures, key=lambda design: max(wall.governs.util for wall in design.walls))[:_JUDGED_MISSES]
        return min(hopeful, key=lambda design: design.governs.util, default=None)

    def finder(self, scheme: Scheme, attempt: int = 0) -> AxisFinder:
        if (scheme, attempt) not in self._finders:
            layout, thrusts = self.settings.layout_of(scheme), self.thrusts
            if scheme not in self._costs:
                self._costs[scheme] = self.cost_map.costs(layout)
            reach = thrusts.cautious_reach(_MARGINS[attempt]) if attempt > 0 or self._needs_deep else thrusts.reach
            reach = thrusts.wide_reach if attempt == _LENIENT and thrusts.wide_reach is not None else reach
            hindrance = self.cost_map.hindrance(places_of(thrusts), layout, attempt > 0)
            self._finders[scheme, attempt] = AxisFinder(thrusts, self._costs[scheme], reach, hindrance, layout.overhang)
        return self._finders[scheme, attempt]

    @cached_property
    def _needs_deep(self) -> bool:
        return self.study.first_time or bool(np.isinf(self.thrusts.reach[0]).all())

    def _mapped(self, scheme: Scheme, before: float = math.inf) -> Iterator[_Candidate]:
        """The candidates of this kind and of thinner piles. Once thinner piles are dearer, the next wait, as yet without axes."""
        found = list(self._first(scheme))
        yield from found
        least = min((each.cost for each in found), default=math.inf)
        thinner = [each for each in self.settings.schemes if each.anchored == scheme.anchored and each.diameter < scheme.diameter]
        if thinner and least > before:
            yield _Candidate(_THINNER_HOPE * least, next(self._order), thinner[-1], 0, 0, ())
        elif thinner:
            yield from self._mapped(thinner[-1], least)

    def _first(self, scheme: Scheme) -> Iterator[_Candidate]:
        self._journal.progress(0)
        if self._axes:
            lines = [
                drawn_line(self.study, axis.geometry, self.settings.layout.overhang, len(self._axes) == 1) for axis in self._axes
            ]
            yield _Candidate(0.0, next(self._order), scheme, len(lines), len(_MARGINS), lines)
            return
        strict = list(self._plans(scheme, 0))
        yield from (self._candidate(scheme, plan, 0) for plan in strict)
        limit = _LENIENCE_WORTH * min((plan.cost for plan in strict), default=math.inf)
        if self.thrusts.wide_reach is not None and not self._needs_deep:
            yield from (self._candidate(scheme, plan, _LENIENT) for plan in self._plans(scheme, _LENIENT) if plan.cost < limit)

    def _plans(self, scheme: Scheme, attempt: int) -> Iterator[AxisPlan]:
        """Those that hold, with ever more tiers, until a further tier is of no use."""
        best = math.inf
        for tiers in range(1, self.settings.max_tiers + 1):
            plan = self.finder(scheme, attempt).plan(tiers)
            if plan.holds and (not plan.walls or (plan.tiers < tiers and plan.cost >= best)):
                return
            if plan.holds:
                best = min(best, plan.cost)
                yield plan
            elif plan.walls and tiers == self.settings.max_tiers:
                self._doubtful.append(self._candidate(scheme, plan, len(_MARGINS)))

    def _last_resort(self) -> _Candidate:
        """The map is coarse, so the strongest kind of wall is tried even where it shows no place."""
        best = max(self._doubtful, key=lambda each: (each.scheme.diameter, each.scheme.anchored))
        self._doubtful.clear()
        return best

    def _elsewhere(self, failed: _Candidate, design: Design) -> Iterator[_Candidate]:
        """Axes that keep further inside the map's limits; and, after a near miss, the same axes with one of them moved."""
        if not self._axes and failed.nudges < _NUDGES and design.is_buildable and (lines := nudged(design)):
            yield replace(failed, cost=design.cost, lines=lines, sketches=(), design=None, nudges=failed.nudges + 1)
        for attempt in range(max(failed.attempt, 0) + 1, len(_MARGINS)):
            for tiers in range(failed.tiers, min(failed.tiers + 1, self.settings.max_tiers) + 1):
                plan = self.finder(failed.scheme, attempt).plan(tiers)
                if plan.walls and plan.holds:
                    yield self._candidate(failed.scheme, plan, attempt)
                    return

    def _avoiding(self, failed: _Candidate, places: Sequence[Array]) -> Iterator[_Candidate]:
        """Axes that keep away from these (n, 2) points, of which the map had thought too well."""
        if self._axes or not places:
            return
        attempt = failed.attempt if failed.attempt < len(_MARGINS) else 0
        finder, (v, chainage) = (
            self.finder(failed.scheme, attempt),
            self.study.strips.frame.project(np.vstack(places)),
        )
        near = (np.abs(places_of(self.thrusts)[:, None, None] - chainage) < _AWAY) & (
            np.abs(self.thrusts.v[:, None] - v) < _AWAY / 2
        )
        if np.isinf(finder.hindrance[near.any(axis=2)]).mean() < 0.5:
            self._finders[failed.scheme, attempt] = finder = replace(
                finder, hindrance=np.where(near.any(axis=2), np.inf, finder.hindrance)
            )
            plans = (finder.plan(tiers) for tiers in range(failed.tiers, self.settings.max_tiers + 1))
            yield from (
                self._candidate(failed.scheme, plan, attempt) for plan in islice((plan for plan in plans if plan.holds), 1)
            )

    def _candidate(self, scheme: Scheme, plan: AxisPlan, attempt: int) -> _Candidate:
        lines = [planned_line(self.study, wall) for wall in plan.walls]
        return _Candidate(plan.cost, next(self._order), scheme, plan.tiers, attempt, lines)

    def _laid_out(self, candidate: _Candidate) -> Design:
        scheme = candidate.scheme
        design = laid_out(self.study, candidate.sketches, scheme, self._journal.still())
        if design.is_buildable and candidate.estimate:
            self._overruns[scheme.anchored] = min(design.cost / candidate.estimate, self._overruns.get(scheme.anchored, math.inf))
        return design


def _failing_piles(design: Design) -> list[Array]:
    return [zone.rows[0].points for wall in design.walls for zone in wall.zones if zone.status != OK]
