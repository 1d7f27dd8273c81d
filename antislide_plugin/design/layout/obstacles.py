"""Hold a designed wall's piles, caps and anchors against the keep-out features."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np
from shapely.geometry import MultiLineString, MultiPoint

from ...core.checks import Check
from ...i18n import Text, joined, tr
from .alignment import Alignment
from .keep_out import KeepOut
from .results import Wall, Zone

_CAP_CLEARANCE = 0.05  # m


def with_obstacles(wall: Wall, keep_out: KeepOut) -> Wall:
    """The wall with the checks of its piles and caps, and notes on its anchors."""
    if not keep_out.obstacles:
        return wall
    zones = []
    for zone in wall.zones:
        near = keep_out.near(MultiPoint(zone.points.tolist()))
        checks = near.checks(zone.points, wall.diameter / 2)
        checks += cap_checks(zone.cap, near) if all(check.passes for check in checks) else []
        notes = _anchor_notes(zone, wall.alignment, keep_out)
        zones.append(replace(zone, clearances=(*checks, *zone.clearances), notes=(*zone.notes, *notes)))
    return replace(wall, zones=tuple(zones))


def cap_checks(cap: Any, keep_out: KeepOut) -> list[Check]:
    """A failing check for a feature that passes between the piles, where the cap would run into it."""
    for obstacle in keep_out.obstacles:
        apart = obstacle.geometry.distance(cap)
        if apart < _CAP_CLEARANCE:
            name = tr("Distance of the cap from “{name}”", name=obstacle.name)
            values, remedy = {"a_min": _CAP_CLEARANCE, "a": apart}, tr("Move the axis, or agree a crossing with the owner.")
            return [Check("keep_out", name, _CAP_CLEARANCE, apart, "m", "a_min [m]\na [m]", values, remedy)]
    return []


def _anchor_notes(zone: Zone, alignment: Alignment, keep_out: KeepOut) -> list[Text]:
    """Anchors run below ground. No depth of a feature is known, so they are not failed."""
    anchor, front = zone.sizing.pile.anchor, zone.rows[0]
    if not anchor or not len(front.points):
        return []
    reach = anchor.length * math.cos(math.radians(anchor.angle)) + zone.sizing.pile.cap.width
    tips = front.points + reach * alignment.anchor_directions(front.chainages)
    swept = MultiLineString(np.stack([front.points, tips], axis=1).tolist()).buffer(zone.sizing.spacing / 2, 2)
    names = [each.name for each in keep_out.near(swept).obstacles if each.geometry.distance(swept) <= each.clearance]
    if not names:
        return []
    return [tr("The anchors pass under or near {names}. Check their depth there, and the owner's consent.", names=joined(names))]
