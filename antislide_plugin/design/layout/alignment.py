"""Where a wall runs across its landslide, and what presses on it there."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from shapely.geometry import LineString, Point

from ...core.arrays import Array
from ...core.errors import NotApplicableError
from ...core.journal import Journal
from ...i18n import joined, tr
from ..shapes import parts
from ..site import Feature
from .axis import TOLERANCE, Axis
from .sections import SectionLine
from .width import AxisPoint, WidthDiagram

LEAST_ANGLE = 10.0  # degrees; a section that meets the axis at less runs along the wall, not down the slope
_LEAST_GAIN = 0.4  # the width that a straight extension covers, times its cosine, over what a square one covers
_SPARE = 50.0  # m of axis beyond the overhang, for the last pile


@dataclass(frozen=True, eq=False)
class Alignment:
    """A wall's place, before any pile is chosen. Chainage runs from 0 to `length`, overhangs included.

    `spans` are the stretches of chainage that lie within the landslide. Tier 1 is the highest on the slope.
    `relieved_by` names the tiers above that take part of its pressure. `movement` gives its direction at points, if known.
    """

    name: str
    landslide: str
    axis: Axis
    length: float
    spans: tuple[tuple[float, float], ...]
    diagram: WidthDiagram
    tier: int = 1
    relieved_by: tuple[str, ...] = ()
    movement: Callable[[Array], Array] | None = None

    def anchor_directions(self, chainages: Array) -> Array:
        """Unit vectors in plan: against the movement, so that anchors run side by side; or else square to the axis."""
        if self.movement:
            return -self.movement(self.axis.point(chainages))
        return np.array([self.axis.uphill(chainage) for chainage in chainages]).reshape(-1, 2)


@dataclass(frozen=True)
class _Meeting:
    """A section on the axis. `side` is the `Axis.side` that its direction implies."""

    section: SectionLine
    station: float
    chainage: float
    side: int


def align(
    name: str,
    landslide: Feature,
    sections: Sequence[SectionLine],
    line: Any,
    overhang: float,
    journal: Journal,
    alone: bool = False,
) -> Alignment:
    """Fit a line to a landslide, and sample the ground where the slide's sections cross it.

    The line is cut or extended to pass each flank by `overhang`; if it is `alone` on the slide, past notches in the outline
    too. Raises `NotApplicableError` where no wall can follow it.
    """
    if not line.is_simple or line.is_ring:
        raise NotApplicableError(tr("The axis crosses itself. Redraw it as a line from one flank to the other."))
    west, south, east, north = landslide.geometry.bounds
    axis = Axis.of(line, math.hypot(east - west, north - south) + overhang + _SPARE)
    axis = _towards_flanks(name, axis, landslide.geometry, sections, journal)
    spans = spans_within(axis, line.length, landslide.geometry, alone)
    start, end = spans[0][0] - overhang, spans[-1][1] + overhang
    _warn_of_fit(name, spans, max(-start, 0) + max(end - line.length, 0), journal)
    axis = Axis(axis.points, axis.chainages - start)
    meetings = _meetings(name, axis, end - start, sections, journal)
    spans = [(first - start, last - start) for first, last in spans]
    diagram = _diagram(name, meetings, landslide, journal)
    axis = dataclasses.replace(axis, side=_uphill_side(name, meetings, journal))
    return Alignment(name, landslide.name, axis, end - start, tuple(spans), diagram)


def spans_within(axis: Axis, drawn: float, outline: Any, past_notches: bool = False) -> list[tuple[float, float]]:
    """The stretches of the axis within the outline that the drawn part of it reaches.

    With `past_notches`, an end within the outline also reaches on across each notch that is narrower than the slide beyond it.
    """
    whole, found = LineString(axis.points), []
    for piece in parts(whole.intersection(outline), "LineString"):
        found.append(sorted(whole.project(Point(piece.coords[end])) + axis.chainages[0] for end in (0, -1)))
    spans = merged(found)
    reached = [i for i, (start, end) in enumerate(spans) if min(end, drawn) - max(start, 0) > TOLERANCE]
    if not reached:
        raise NotApplicableError(tr("The axis misses the landslide. Draw it across the slide."))
    first, last = reached[0], reached[-1]
    backwards, onwards = past_notches and spans[first][0] < -TOLERANCE, past_notches and spans[last][1] > drawn + TOLERANCE
    while backwards and first > 0 and spans[first][0] - spans[first - 1][1] < np.ptp(spans[first - 1]):
        first -= 1
    while onwards and last + 1 < len(spans) and spans[last + 1][0] - spans[last][1] < np.ptp(spans[last + 1]):
        last += 1
    return list(spans[first : last + 1])


def merged(stretches: Iterable[Sequence[float]]) -> tuple[tuple[float, float], ...]:
    """The stretches in order, with those that meet made into one."""
    spans: list[tuple[float, float]] = []
    for start, end in sorted(map(tuple, stretches)):
        if spans and start <= spans[-1][1] + TOLERANCE:
            spans[-1] = (spans[-1][0], max(end, spans[-1][1]))
        else:
            spans.append((start, end))
    return tuple(spans)


def _towards_flanks(name: str, axis: Axis, outline: Any, sections: Sequence[SectionLine], journal: Journal) -> Axis:
    """The axis, extended square to the nearest section where going straight on would lead it to the crest or the toe.

    That is so where an end within the slide points far up or down the slope, as a last careless vertex makes it do.
    """
    points = axis.points.copy()
    for tip, end, other in ((0, 1, -2), (-1, -2, 1)):
        start, straight = Point(points[end]), points[tip] - points[end]
        if not outline.contains(start):
            continue
        section = min(sections, key=lambda section: section.feature.geometry.distance(start))
        across = section.path.uphill(section.feature.geometry.project(start))
        outwards = across @ (points[end] - points[other]) / math.dist(points[end], points[other])
        if abs(outwards) < math.sin(math.radians(LEAST_ANGLE)):
            continue
        square = np.sign(outwards) * across * np.hypot(*straight)
        cosine = max(straight @ square / (square @ square), 0.0)
        if _run_within(outline, points[end], straight) * cosine**2 < _LEAST_GAIN * _run_within(outline, points[end], square):
            points[tip] = points[end] + square
            message = tr(
                "Wall “{wall}”: an end of the axis points up or down the slope, so its extension is turned towards the flank.",
                wall=name,
            )
            journal.warn(message)
    return dataclasses.replace(axis, points=points)


def _run_within(outline: Any, start: Array, step: Array) -> float:
    """The length of a step from within the outline, as far as it first leaves."""
    return float(LineString([start, start + step]).intersection(outline.boundary).distance(Point(start)))


def _warn_of_fit(name: str, spans: Sequence[tuple[float, float]], extension: float, journal: Journal) -> None:
    if extension > 10 * TOLERANCE:
        message = tr(
            "Wall “{wall}”: the axis is too short to pass both flanks, and was extended straight by {length:.1f} m.",
            wall=name,
            length=extension,
        )
        journal.warn(message)
    outside = max((later[0] - earlier[1] for earlier, later in zip(spans, spans[1:])), default=0.0)
    if outside > 1:
        message = tr(
            "Wall “{wall}”: the axis leaves the landslide for {length:.0f} m and crosses it again. The wall is unbroken "
            "there. For separate walls, draw a separate axis across each part.",
            wall=name,
            length=outside,
        )
        journal.warn(message)


def _meetings(name: str, axis: Axis, length: float, sections: Sequence[SectionLine], journal: Journal) -> list[_Meeting]:
    line, found, unused = axis.line(-TOLERANCE, length + TOLERANCE), [], []
    for section in sections:
        meetings = []
        for point in parts(line.intersection(section.feature.geometry), "Point"):
            station, chainage = section.feature.geometry.project(point), line.project(point) - TOLERANCE
            sine = -section.downhill * section.path.direction(station) @ axis.uphill(chainage)
            if abs(sine) > math.sin(math.radians(LEAST_ANGLE)):
                meetings.append(_Meeting(section, station, chainage, int(np.sign(sine))))
        if len(meetings) > 1:
            raise NotApplicableError(
                tr("The axis crosses section “{name}” more than once. Draw each tier as a line of its own.", name=section.name)
            )
        found += meetings
        unused += [] if meetings else [section.name]
    if not found:
        raise NotApplicableError(tr("No section crosses the axis. Draw one from the crest to the toe, through the wall."))
    if unused:
        message = tr(
            "Wall “{wall}” does not use these sections, which do not cross it: {names}.", wall=name, names=joined(unused)
        )
        journal.warn(message)
    return sorted(found, key=lambda meeting: meeting.chainage)


def _uphill_side(name: str, meetings: Sequence[_Meeting], journal: Journal) -> int:
    """The side that most sections call uphill. Those whose direction is certain outvote the rest."""
    votes = sum(meeting.side for meeting in [m for m in meetings if m.section.certain] or meetings)
    if votes == 0:
        raise NotApplicableError(
            tr(
                "The sections disagree about which way is downhill: {names}. Draw each from the crest to the toe, or give a DEM.",
                names=joined(meeting.section.name for meeting in meetings),
            )
        )
    against = [meeting.section.name for meeting in meetings if meeting.side * votes < 0]
    if against:
        message = tr(
            "Wall “{wall}”: these sections run against the others and are taken to be drawn uphill: {names}. "
            "Check that the further rows lie uphill of the axis.",
            wall=name,
            names=joined(against),
        )
        journal.warn(message)
    return 1 if votes > 0 else -1


def _diagram(name: str, meetings: Sequence[_Meeting], landslide: Feature, journal: Journal) -> WidthDiagram:
    crossings: list[AxisPoint] = []
    for meeting in meetings:
        section, diagram = meeting.section, meeting.section.diagram
        values = section.values_at(meeting.station, landslide)
        if diagram and not diagram.covers(meeting.station):
            _warn_of_short_diagram(name, meeting, "pressure" in values, journal)
            if "pressure" not in values:
                continue
        estimated = bool(diagram and diagram.estimated and diagram.covers(meeting.station))
        crossing = AxisPoint(section.name, meeting.station, meeting.chainage, section.ground(values), estimated)
        if crossings and crossing.chainage - crossings[-1].chainage < TOLERANCE:
            crossing = dataclasses.replace(crossing, chainage=crossings[-1].chainage + TOLERANCE)
        crossings.append(crossing)
    if not crossings:
        raise NotApplicableError(tr("No pressure diagram reaches the axis. Move the axis, or extend the diagrams."))
    return WidthDiagram(tuple(crossings))


def _warn_of_short_diagram(name: str, meeting: _Meeting, has_own_values: bool, journal: Journal) -> None:
    message = tr(
        "Wall “{wall}” crosses section “{name}” at station {station:.1f} m, beyond its diagram. {outcome}",
        wall=name,
        name=meeting.section.name,
        station=meeting.station,
        outcome=tr("The values of the layers and parameters are used.") if has_own_values else tr("The section is not used."),
    )
    journal.warn(message)
