"""The ground at a point of a landslide, between the sections on either side of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Array
from ...core.errors import NotApplicableError
from ...core.journal import Journal
from ...i18n import tr
from ...mechanics.slide_at_wall import SlideAtWall
from ..layout.axis import TOLERANCE
from ..layout.sections import SectionLine
from ..layout.width import AxisPoint, WidthDiagram
from ..site import Feature


@dataclass(frozen=True, eq=False)
class SupportGround:
    """The slide at a support, and the sections from which it was read.

    A crossing's chainage is its section's distance from the point, with a sign for its side.
    `movement` is the unit vector down the nearest section; None where there is no section.
    """

    slide: SlideAtWall
    crossings: tuple[AxisPoint, ...] = ()
    movement: Array | None = None

    @property
    def readings(self) -> list[SlideAtWall]:
        """The ground, and the same with each section's plasticity: it is not known where between them the soil changes."""
        return [self.slide, *(replace(self.slide, plastic=each.ground.plastic, il=each.ground.il) for each in self.crossings)]


@dataclass(frozen=True)
class _Beside:
    section: SectionLine
    station: float
    distance: float


def ground_at(point: Feature, landslide: Feature | None, sections: Sequence[SectionLine], journal: Journal) -> SupportGround:
    """The point's own values come first. The rest are linear between the nearest section on each side, or held from one side."""
    if landslide is None or not sections:
        return SupportGround(
            SectionLine(point).ground({**point.fallback, **(landslide.values if landslide else {}), **point.values})
        )
    stations = [section.feature.geometry.project(point.geometry) for section in sections]
    offsets = [section.path.point(station) - point.geometry.coords[0] for section, station in zip(sections, stations)]
    nearest = int(np.argmin(np.hypot(*np.transpose(offsets))))
    movement = sections[nearest].downhill * sections[nearest].path.direction(stations[nearest])
    besides = [
        _Beside(section, station, float(np.copysign(np.hypot(*offset), offset @ (-movement[1], movement[0]))))
        for section, station, offset in zip(sections, stations, offsets)
    ]
    besides.sort(key=lambda beside: abs(beside.distance))
    on_section = abs(besides[0].distance) < TOLERANCE and _crossing(point, landslide, besides[:1], journal)
    sides = ([beside for beside in besides if (beside.distance < 0) == left] for left in (True, False))
    crossings = (on_section,) if on_section else tuple(filter(None, (_crossing(point, landslide, s, journal) for s in sides)))
    if not crossings:
        raise NotApplicableError(tr("No pressure diagram reaches it. Enter its own ground values, or extend the diagrams."))
    return SupportGround(WidthDiagram(crossings).at(0.0), crossings, movement)


def _crossing(point: Feature, landslide: Feature, besides: Sequence[_Beside], journal: Journal) -> AxisPoint | None:
    """The first of these sections that has a pressure abreast of the point."""
    for beside in besides:
        section, diagram = beside.section, beside.section.diagram
        values = {**point.fallback, **section.values_at(beside.station, landslide), **point.values}
        covered = diagram is not None and diagram.covers(beside.station)
        if diagram is None or covered or "pressure" in values:
            estimated = diagram is not None and covered and diagram.estimated
            return AxisPoint(section.name, beside.station, beside.distance, section.ground(values), estimated)
        message = tr(
            "Support “{support}” lies beyond the diagram of section “{name}”, which is not used for it.",
            support=point.name,
            name=section.name,
        )
        journal.warn(message)
    return None
