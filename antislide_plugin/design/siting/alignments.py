"""From lines across a slide to alignments, with the pressure and the ground that its strips give them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from shapely.geometry import LineString
from shapely.ops import unary_union

from ...core.arrays import Array
from ...core.errors import NotApplicableError
from ...i18n import tr
from ..layout.alignment import Alignment, merged, spans_within
from ..layout.axis import Axis
from ..layout.settings import LayoutSettings
from ..layout.width import AxisPoint, WidthDiagram
from ..shapes import parts
from ..verdict.anchor_lines import AnchorLines
from ..verdict.pile_ground import PileGround
from ..verdict.pressures import WallPressures
from ..verdict.study import SlideStudy
from ..verdict.wall_loads import require_subgrade

_SPARE = 50.0  # m of axis beyond the overhang, for the last pile
_CLEAR = 3.0  # m from another slide
_SMOOTH = 0.03  # m by which an axis may leave the planned curve
_ANCHOR_MARGIN = 0.15  # m deeper than the slip surface, for anchors that stand between the strips


def planned_line(study: SlideStudy, wall: Array) -> Any:
    """The LineString of a wall of an `AxisPlan`. Its overhang stops short of a slide beside it."""
    frame, (v, chainage) = study.strips.frame, wall.T
    if len(v) < 2:
        v, chainage = v + np.array([-1.0, 1.0]), chainage.repeat(2)
    line, own = LineString(frame.to_plan(v, frame.x_at(v, chainage))).simplify(_SMOOTH), study.landslide.geometry
    others = [each.geometry.difference(own) for each in study.strips.model.landslides if each.geometry.distance(line) < _CLEAR]
    if not any(each.area > 1 for each in others):
        return line
    clear = parts(line.difference(unary_union(others).buffer(_CLEAR).difference(own.buffer(-_CLEAR / 3))), "LineString")
    return max(clear, key=lambda piece: piece.length, default=line)


def drawn_line(study: SlideStudy, line: Any, overhang: float, alone: bool) -> Any:
    """A drawn axis, cut or carried on to pass each flank by the overhang."""
    if not line.is_simple or line.is_ring:
        raise NotApplicableError(tr("The axis crosses itself. Redraw it as a line from one flank to the other."))
    outline = study.landslide.geometry
    axis = Axis.of(line, outline.length + overhang)
    spans = spans_within(axis, line.length, outline, alone)
    return axis.line(spans[0][0] - overhang, spans[-1][1] + overhang)


def skew_of(study: SlideStudy, line: Any) -> float:
    """The largest angle (degrees) between a line and the square to the movement."""
    points = np.array(line.coords)[:, :2]
    steps = np.diff(points, axis=0)
    along = (steps * study.strips.direction((points[1:] + points[:-1]) / 2)).sum(axis=1) / np.hypot(*steps.T)
    return math.degrees(math.asin(min(float(np.abs(along).max()), 1.0)))


def alignments_of(study: SlideStudy, lines: Sequence[Any], names: Sequence[str], settings: LayoutSettings) -> list[Alignment]:
    """One for each line. Raises `NotApplicableError` for a line that crosses no strip."""
    strips, axes, places, chainages = study.strips, [Axis.of(line, _SPARE) for line in lines], [], []
    for number, (axis, line) in enumerate(zip(axes, lines)):
        along = np.linspace(0, line.length, max(round(line.length), 2) + 1)
        v, x = strips.to_frame(axis.point(along))
        order, reach = np.argsort(v), strips.widths / 2
        crosses = (strips.v + reach >= v.min()) & (strips.v - reach <= v.max())
        places.append(np.where(crosses, np.interp(strips.v, v[order], x[order]), np.nan))
        chainages.append(np.interp(strips.v, v[order], along[order]))
        axes[number] = replace(axis, side=1 if v[-1] > v[0] else -1)
    pressures, found = WallPressures.of(study.ground, np.array(places).T), []
    for number, (name, axis, line) in enumerate(zip(names, axes, lines)):
        own, tiers = pressures.of_wall(number)
        if not len(own):
            raise NotApplicableError(tr("The axis misses the landslide. Draw it across the slide."))
        diagram = _with_sections(study, _diagram(study, pressures, number, axis, chainages[number][own], settings), line)
        inside = parts(line.intersection(study.landslide.geometry), "LineString")
        spans = merged(sorted(line.project(piece.interpolate(end, normalized=True)) for end in (0, 1)) for piece in inside)
        found.append(
            Alignment(
                name,
                study.landslide.name,
                axis,
                line.length,
                spans,
                diagram,
                int(tiers.max()) + 1,
                movement=strips.frame.direction,
            )
        )
    return found


def _diagram(
    study: SlideStudy, pressures: WallPressures, wall: int, axis: Axis, chainages: Array, settings: LayoutSettings
) -> WidthDiagram:
    strips, tiers = pressures.of_wall(wall)
    x, gone = pressures.x[strips, tiers], pressures.let_go[strips] & pressures.is_last[strips, tiers]
    ground = replace(
        PileGround.along(study.ground.wettest, strips, x, study.given), front=pressures.front[strips, tiers], confined=~gone
    )
    require_subgrade(ground)
    loads = ground.loads(ground.slip, pressures.pressure[strips, tiers] * (ground.slip > 0))
    if settings.pile.anchored:
        uphill, angles = -study.strips.direction(axis.point(chainages)), np.full(len(x), settings.pile.anchor_angle)
        lines = AnchorLines.of(study.wettest, axis.point(chainages), uphill, angles)
        loads = [replace(load, anchor_path=lines.path(i, _ANCHOR_MARGIN)) for i, load in enumerate(loads)]
    points = {
        chainage: AxisPoint(
            None, 0.0, chainage, load.slide, study.strips.estimated, 0.0, load.layers, load.front, load.confined, load.anchor_path
        )
        for chainage, load in sorted(zip(chainages.tolist(), loads), key=lambda pair: (pair[0], pair[1].slide.pressure))
    }
    return WidthDiagram(tuple(points.values()))


def _with_sections(study: SlideStudy, diagram: WidthDiagram, line: Any) -> WidthDiagram:
    """With a named point where each section crosses the axis."""
    points = {point.chainage: point for point in diagram.points}
    for section in study.sections:
        for met in parts(line.intersection(section.geometry), "Point")[:1]:
            point = diagram.point_at(line.project(met))
            points[point.chainage] = replace(point, section=section.name, station=section.geometry.project(met))
    return WidthDiagram(tuple(points[chainage] for chainage in sorted(points)))
