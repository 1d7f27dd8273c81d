"""The walls unfolded along their axes, and the sections through them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np
from shapely.geometry import LineString

from ...core.arrays import Array
from ...core.records import name_key
from ...design.setting_out import SetPile, cap_joints, piles_on
from ...i18n import Text, formatted, tr
from ...mechanics.slope.profile import Profile
from .sheet import AREA, SMALL, Align, Pen, Sheet
from .subject import Subject
from .view import View, draw_scales, millimetres

_AROUND, _BENEATH = 60.0, 5.0  # m of ground that a section shows on each side of the piles, and under all else
_BOX = (AREA[0] + 24, AREA[1] + 18, AREA[2] - 4, AREA[3] - 40)


def elevations(subject: Subject) -> Iterator[Sheet]:
    for title, piles in subject.stretches():
        if any(pile.length for pile in piles):
            yield _elevation(title, [pile for pile in piles if pile.length], subject)


def _elevation(title: Text, piles: Sequence[SetPile], subject: Subject) -> Sheet:
    """Where any pile lacks its level, all are drawn from a head at zero."""
    levelled, first = all(pile.head is not None for pile in piles), min(pile.row for pile in piles)
    heads = np.array([(pile.chainage, pile.head if levelled else 0.0) for pile in piles], float)
    extent = np.vstack([_shaft(pile, head) for pile, head in zip(piles, heads)])
    view = View.fitted(extent, _BOX, 100)
    sheet = Sheet(tr("{wall}, unfolded along its axis", wall=title), view.scale)
    for pile, head in zip(piles, heads):
        sheet.box(Pen.ELEVATION if pile.row == first else Pen.ELEVATION_BACK, *view(_shaft(pile, head)), fails=pile.fails)
    front = [(pile, head) for pile, head in zip(piles, heads) if pile.row == first]
    slips = [head - (0, (pile.length or 0) - pile.embedment) for pile, head in front if pile.embedment]
    for pen, points in ((Pen.GROUND, [head for _, head in front]), (Pen.SLIP, slips)):
        if len(points) > 1:
            sheet.line(pen, view(points))
    if slips:
        sheet.text(
            np.add(view(slips[-1]), (view.size(front[-1][0].diameter), 0)),
            tr("Design depth of the slip"),
            SMALL,
            Pen.SLIP,
            angle=90.0,
        )
    _draw_cap(sheet, view, front, subject)
    _draw_levels(sheet, view, front, subject, levelled)
    draw_scales(sheet, view, extent, tr("Chainage, m"), tr("Level, m") if levelled else tr("Height above the pile heads, m"))
    return sheet


def _draw_levels(sheet: Sheet, view: View, front: Sequence[tuple[SetPile, Array]], subject: Subject, levelled: bool) -> None:
    """Each pile's number, type and head level, and the length of the first of each type."""
    before = None
    for pile, head in front:
        above = _above_cap(view, head, pile, subject)
        words = (pile.number, pile.type, formatted(pile.head, ".2f") if levelled else "")
        sheet.text(above, "   ".join(str(word) for word in words if word), SMALL, Pen.PILE_LABELS, angle=90.0)
        if (pile.type, pile.length) != before:
            sheet.dimension(view(head - (0, pile.length)), view(head), -SMALL / 2, millimetres(pile.length or 0))
        before = (pile.type, pile.length)


def _draw_cap(sheet: Sheet, view: View, front: Sequence[tuple[SetPile, Array]], subject: Subject) -> None:
    """The cap lies on the heads. It steps, ends or has a joint half way between two piles."""
    caps = [subject.cap_of(pile) for pile, _ in front]
    joints = cap_joints([pile for pile in subject.piles if pile.wall == front[0][0].wall], subject.joint_spacing)
    heads = np.array([head for _, head in front])
    edges = np.vstack(
        [heads[0] - (front[0][0].diameter, 0), (heads[1:] + heads[:-1]) / 2, heads[-1] + (front[-1][0].diameter, 0)]
    )
    tops = [(cap or {}).get("height", 0) + head[1] + subject.step_fills[pile.number] for cap, (pile, head) in zip(caps, front)]
    for index in (index for index, cap in enumerate(caps) if cap):
        foot, top = np.array([edges[index], heads[index], edges[index + 1]]), tops[index]
        sheet.line(Pen.CONCRETE, view(foot))
        sheet.line(Pen.CONCRETE, view([(foot[0, 0], top), (foot[-1, 0], top)]))
        for end, other in ((foot[0], index - 1), (foot[-1], index + 1)):
            goes_on = 0 <= other < len(caps) and caps[other] is caps[index]
            if not goes_on or tops[other] < top - 1e-3:
                sheet.line(Pen.CONCRETE, view([(end[0], tops[other] if goes_on else end[1]), (end[0], top)]))
    for joint in (each for each in joints if heads[0, 0] < each < heads[-1, 0] and any(caps)):
        x, y = view((joint, np.interp(joint, *heads.T)))
        sheet.line(Pen.DIMENSIONS, [(x, y), (x, y + 33)])
        sheet.text((x, y + 34), tr("Joint at {chainage:.1f}", chainage=joint), SMALL, align=Align.CENTRE)


def sections(subject: Subject) -> Iterator[Sheet]:
    """Those that cross a wall, or all where none is known to."""
    lines = {name_key(section.name): section.geometry for section in subject.sections}
    crossed = []
    for profile in subject.profiles:
        line = lines.get(name_key(profile.name))
        piles = piles_on(line, (pile for pile in subject.piles if pile.length)) if line else []
        crossed.append((profile, [(pile, line.project(pile.point)) for pile in piles if line]))
    for profile, placed in [each for each in crossed if each[1]] or crossed:
        yield _section(profile, placed, subject)


def _section(profile: Profile, piles: Sequence[tuple[SetPile, float]], subject: Subject) -> Sheet:
    heads = [np.array([x, np.interp(x, *profile.ground.T) if pile.head is None else pile.head]) for pile, x in piles]
    shafts = [_shaft(pile, head) for (pile, _), head in zip(piles, heads)]
    start, end = profile.ground[[0, -1], 0]
    if piles and end - start > 2.5 * _AROUND:
        start, end = max(start, min(x for _, x in piles) - _AROUND), min(end, max(x for _, x in piles) + _AROUND)
    lines = ((Pen.GROUND, profile.ground), (Pen.WATER, profile.water), (Pen.SLIP, profile.slip))
    drawn = [(pen, part) for pen, points in lines if points is not None and len(part := _between(points, start, end)) > 1]
    extent = np.vstack([*(points for _, points in drawn), *shafts])
    extent = np.vstack([extent, (start, extent[:, 1].min() - _BENEATH)])
    strata = list(_strata(profile, extent, [x for _, x in piles]))
    view = View.fitted(extent, (*_BOX[:3], AREA[3] - 15), 100)
    sheet = Sheet(tr("Section {name}", name=profile.name), view.scale)
    for pen, points in drawn:
        sheet.line(pen, view(points))
    for soil, bottom, middle in strata:
        sheet.line(Pen.STRATA, view(bottom))
        sheet.text(view(middle) - (0, SMALL / 2), soil, SMALL, align=Align.CENTRE)
    for (pile, _), head, shaft in zip(piles, heads, shafts):
        sheet.box(Pen.SECTION_PILES, *view(shaft), fails=pile.fails)
        above = _above_cap(view, head, pile, subject)
        sheet.text(above, f"{pile.number}   {pile.type}", SMALL, Pen.PILE_LABELS, angle=90.0)
        if pile.anchor is not None:
            way = np.array(
                [_uphill(profile) * math.cos(math.radians(pile.anchor.angle)), -math.sin(math.radians(pile.anchor.angle))]
            )
            draw_anchor(sheet, view, head, way, pile)
    for (pile, _), shaft in list(zip(piles, shafts))[-1:]:
        sheet.dimension(view((shaft[1, 0], shaft[0, 1])), view(shaft[1]), -6, millimetres(pile.length or 0))
    draw_scales(sheet, view, extent, tr("Station, m"), tr("Level, m"))
    return sheet


def _above_cap(view: View, head: Array, pile: SetPile, subject: Subject) -> tuple[float, float]:
    """Where an upright label of a pile begins."""
    x, y = view(head)
    return x + SMALL / 2, y + view.size((subject.cap_of(pile) or {}).get("height", 0) + subject.step_fills[pile.number]) + 2


def _uphill(profile: Profile) -> int:
    return -1 if profile.ground[0, 1] >= profile.ground[-1, 1] else 1


def draw_anchor(sheet: Sheet, view: View, head: Array, way: Array, pile: SetPile) -> Array:
    """A pile's anchor, from its head along a unit vector. Returns the paper points of its head, and both ends of its bond."""
    free, bond = (pile.anchor.free_length, pile.anchor.bond_length) if pile.anchor else (0.0, 0.0)
    points = view(head + np.outer([0, free, free + bond], way))
    side = max(view.size(pile.source.values.get("anchor_d", 0) / 2), 0.4) * np.array([-way[1], way[0]])
    sheet.line(Pen.ANCHORS, points)
    sheet.line(Pen.ANCHORS, [points[1] + side, points[2] + side, points[2] - side, points[1] - side, points[1] + side])
    return points


def _shaft(pile: SetPile, head: Array) -> Array:
    """Its lower left and upper right corners."""
    return np.asarray(head + np.array([(-pile.diameter / 2, -(pile.length or 0.0)), (pile.diameter / 2, 0)]))


def _between(line: Array, start: float, end: float) -> Array:
    x = np.unique(np.clip(line[:, 0], start, end))
    return line if start <= line[0, 0] and line[-1, 0] <= end else np.c_[x, np.interp(x, *line.T)]


def _strata(profile: Profile, extent: Array, piles: Sequence[float]) -> Iterator[tuple[str, Array, Array]]:
    """Each layer within the extent: its soil, its bottom, and the point where it is thickest, away from the piles."""
    lines = [profile.ground, *(stratum.bottom for stratum in profile.strata)]
    corners = np.concatenate([line[:, 0] for line in lines])
    (start, floor), (end, _) = extent.min(axis=0), extent.max(axis=0)
    x = np.unique(np.clip(np.r_[corners - 1e-6, corners + 1e-6, np.linspace(start, end, 101)], start, end))
    levels = np.maximum(np.minimum.accumulate([np.interp(x, *line.T) for line in lines]), floor)
    free = (np.abs(x - (start + end) / 2) < 0.4 * (end - start)) & (np.abs(x[:, None] - np.array(piles)) > (end - start) / 8).all(
        axis=1
    )
    for stratum, top, bottom in zip(profile.strata, levels, levels[1:]):
        inner = (top - bottom) * free
        if stratum.soil and (top > bottom).any():
            at = int(np.argmax(inner if inner.any() else top - bottom))
            outline = np.array(LineString(np.c_[x, bottom]).simplify(1e-3).coords)
            yield stratum.soil, outline, np.array([x[at], (top[at] + bottom[at]) / 2])
