"""Lay out the buttresses of a site: zones, spacing, piles."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from shapely.geometry import MultiPoint

from ...core.arrays import Surface
from ...core.journal import Journal
from ...i18n import tr
from ..layout.alignment import Alignment
from ..layout.axis import SAME, TOLERANCE, steps
from ..layout.direction import rises, turned, turned_wall
from ..layout.keep_out import KeepOut
from ..layout.obstacles import with_obstacles
from ..layout.placing import PileRow
from ..layout.results import Wall
from ..layout.rules import rounded_up
from ..layout.sections import SectionLine
from ..layout.site_layout import Layout, Site, lay_out
from ..layout.wall import levels_of, limit_piles
from ..layout.zoning import zone_joints
from .holding import ArchDemand
from .placing import ButtressLine, ButtressPosition
from .remarks import zone_notes
from .results import ButtressZone
from .settings import ButtressSettings
from .sizing import ButtressSizer, ButtressSizing


@dataclass(frozen=True)
class _Extent:
    """A zone `yields` to a heavier one after it by stopping a span short of `end`, and else passes that.

    It is sized for the ground as far as `reach`, and for a span of at least `width`.
    """

    end: float
    yields: bool
    reach: float
    width: float = 0.0


@dataclass(frozen=True, eq=False)
class _Buttresses:
    """A zone's own buttresses, and the last of the zone `before` it."""

    plan: _Extent
    sizing: ButtressSizing
    own: Sequence[ButtressPosition]
    before: ButtressPosition | None

    @property
    def bays(self) -> list[tuple[ButtressPosition, ButtressPosition]]:
        stands = [*filter(None, [self.before]), *self.own]
        return list(zip(stands, stands[1:]))

    def plan_for(self, reach: float, span: float) -> _Extent:
        """Its plan, enlarged where it was not sized for the ground as far as `reach` or for this span."""
        plan = replace(self.plan, reach=reach) if reach > self.plan.reach + SAME else self.plan
        return replace(plan, width=float(rounded_up(span, 0.01))) if span > self.sizing.width + SAME else plan


def lay_out_buttresses(site: Site, settings: ButtressSettings, journal: Journal) -> Layout:
    layout = lay_out(site, settings, journal, partial(_design, site.sections))
    for wall in layout.walls:
        ends = MultiPoint([*(row.points[0] for row in wall.zones[0].rows), *(row.points[-1] for row in wall.zones[-1].rows)])
        if any(slide.geometry.buffer(-TOLERANCE).intersects(ends) for slide in site.landslides):
            message = tr(
                "Wall “{wall}”: an end buttress reaches into a landslide, where nothing holds its arch's sideways thrust. "
                "Increase OVERHANG.",
                wall=wall.name,
            )
            journal.warn(message)
    return layout


def _design(
    sections: Sequence[SectionLine],
    alignment: Alignment,
    settings: ButtressSettings,
    keep_out: KeepOut,
    ground: Surface | None,
    journal: Journal,
) -> Wall:
    """From the heavier flank, whichever way the axis is drawn."""
    if not rises(alignment):
        return with_obstacles(_from_start(sections, alignment, settings, ground, journal), keep_out)
    wall = _from_start(sections, turned(alignment, alignment.length), settings, ground, journal)
    return with_obstacles(turned_wall(wall), keep_out)


def _from_start(
    sections: Sequence[SectionLine], alignment: Alignment, settings: ButtressSettings, ground: Surface | None, journal: Journal
) -> Wall:
    demand, stands = ArchDemand(alignment.diagram, alignment.length, settings), ButtressLine.of(alignment, sections)
    joints, estimate = zone_joints(demand.chainages, demand.limits, settings.rules, demand.weights)
    limit_piles(estimate)
    stretches = [demand.between(start, end) for start, end in zip(joints, joints[1:])]
    weights = [(-stretch.limits[0], stretch.pressure) for stretch in stretches]
    yielding = [own < following for own, following in zip(weights, weights[1:])]
    plans = [_Extent(end, yields, end) for end, yields in zip(joints[1:], [*yielding, False])]
    zones: list[ButtressZone] = []
    for number, fitted in enumerate(_Fitter(demand, stands, settings, alignment.length).zones(plans, journal), 1):
        zones.append(replace(_zone(number, fitted, alignment, settings, ground), neighbour=zones[-1] if zones else None))
    return Wall(alignment, settings.diameter, tuple(zones))


@dataclass(frozen=True, eq=False)
class _Fitter:
    """The span between two zones has the closer of their spacings, and both are sized for its ground."""

    demand: ArchDemand
    stands: ButtressLine
    settings: ButtressSettings
    length: float

    def zones(self, plans: Sequence[_Extent], journal: Journal) -> list[_Buttresses]:
        """A zone is fitted again where the span that joins it to the next turns out wider or longer than it allowed for."""
        fitted: list[_Buttresses] = []
        waiting = list(reversed(plans))
        while waiting:
            plan, previous = waiting.pop(), fitted[-1] if fitted else None
            journal.progress(plan.end / self.length)
            if previous and previous.own[-1].chainage >= plan.end - SAME:
                continue
            zone = self._zone(previous, plan)
            first = zone.own[0]
            if previous and (enlarged := previous.plan_for(first.chainage, previous.own[-1].span(first))) != previous.plan:
                waiting += [plan, enlarged]
                fitted.pop()
            else:
                fitted.append(zone)
        return fitted

    def _zone(self, previous: _Buttresses | None, plan: _Extent) -> _Buttresses:
        """It is sized again while it overruns the ground that it was sized for, or a span is wider than was allowed for."""
        start = previous.own[-1].chainage if previous else 0.0
        while True:
            zone = self._stand(
                previous, ButtressSizer(self.demand.between(start, plan.reach), self.settings, plan.width).choose(), plan
            )
            last = zone.own[-1].chainage
            reach = last if last >= self.length - SAME else 2 * last - zone.own[-2].chainage
            plan = zone.plan_for(reach, max(first.span(second) for first, second in zone.bays))
            if plan == zone.plan:
                return zone

    def _stand(self, previous: _Buttresses | None, sizing: ButtressSizing, plan: _Extent) -> _Buttresses:
        """At least two buttresses."""
        stands, diameter = self.stands, self.settings.diameter
        offsets = sizing.buttress.line.pitch * np.arange(sizing.rows)
        before, own = None, [stands.at(0.0, offsets)]
        if previous:
            before = previous.own[-1]
            own = [stands.after(before, offsets, min(sizing.spacing, previous.sizing.spacing), diameter)]
        while len(own) < 2 or own[-1].chainage < plan.end - SAME:
            own.append(stands.after(own[-1], offsets, sizing.spacing, diameter))
        return _Buttresses(plan, sizing, own[: max(len(own) - 2, 2)] if plan.yields else own, before)


def _zone(
    number: int, fitted: _Buttresses, alignment: Alignment, settings: ButtressSettings, ground: Surface | None
) -> ButtressZone:
    sizing, own = fitted.sizing, fitted.own
    piles, chainages = np.array([stand.piles for stand in own]).T, np.array([stand.chainage for stand in own])
    tightest = min(first.closest(second) for first, second in zip(own, own[1:]))
    rows = tuple(
        PileRow(points, chainages, points, len(own), tightest, float(steps(points).max()))
        for points in np.stack([piles.real, piles.imag], axis=-1)
    )
    levels = tuple(levels_of(alignment, row, offset, sizing, ground) for row, offset in zip(rows, own[0].offsets))
    start = fitted.before.chainage if fitted.before else 0.0
    return ButtressZone(number, start, own[-1].chainage, sizing, rows, levels, notes=zone_notes(sizing, rows, settings))
