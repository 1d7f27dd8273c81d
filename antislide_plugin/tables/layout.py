"""The result tables of a pile layout."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
from shapely.geometry import Point

from ..core.arrays import Array
from ..core.checks import FAILS
from ..core.fields import Field
from ..core.records import Row
from ..design.layout.prices import Prices, cost_of
from ..design.layout.remarks import failure
from ..design.layout.results import Wall, Zone
from ..design.layout.site_layout import Layout
from ..i18n import joined, tr
from . import common_fields
from .cages import TYPE, type_names
from .common_fields import ESTIMATED, LANDSLIDE, NOTE, SECTION, STATUS, UTIL, WRITTEN_GROUND
from .pile_results import CHECK_WORDS, HEAD, cap_values
from .piles import ANCHOR, ANCHOR_NOTES, CAPPED, pile_values
from .seal import SEAL

_DIAGRAM_STEP = 1.0  # m
_SLIVER = 0.02  # m

GOVERNS = common_fields.GOVERNS.but(
    words=tuple(
        {
            **dict(CHECK_WORDS),
            "squeezing": tr("squeezing between piles"),
            "capacity": tr("given capacity"),
            "max_spacing": tr("widest spacing"),
            "keep_out": tr("keep-out feature"),
            "overlap": tr("overlapping piles"),
            "upper_tier": tr("tier above fails"),
            "row_gap": tr("Distance between rows"),
            "after": tr("stability with the wall"),
            "over": tr("slide passing over the wall"),
            "below": tr("slope below the wall"),
            "under": tr("surface under the tips"),
            "unheld": tr("ground that no wall holds"),
            "axis": tr("unusable axis"),
            "sections": tr("no section"),
        }.items()
    )
)
WALL = Field("wall", tr("Wall"), kind=str)
TIER = Field("tier", tr("Tier"), kind=int)
ZONE = Field("zone", tr("Zone"), kind=int)
ROW = Field("row", tr("Row"), kind=int)
ROWS = Field("rows", tr("Rows"), kind=int)
CHAINAGE = Field("chainage", tr("Chainage"), "m")
FROM = Field("from_m", tr("From chainage"), "m", digits=1)
TO = Field("to_m", tr("To chainage"), "m", digits=1)
PRESSURE = Field("pressure", tr("Landslide pressure"), "kN/m", digits=1)
COUNT = Field("piles", tr("Piles"), kind=int)
SPACING = Field("spacing", tr("Spacing"), "m")
CRITICAL = Field("critical", tr("Critical spacing"), "m")
ROW_GAP = Field("row_gap", tr("Distance between rows"), "m")
DIAMETER = Field("diameter", tr("Diameter"), "m")
EMBEDMENT = Field("embedment", tr("Embedment"), "m")
LENGTH = Field("length", tr("Pile length"), "m", digits=1)
WALL_LENGTH = Field("length", tr("Length of the wall"), "m", digits=1)
FORCE = Field("force", tr("Force on a pile"), "kN", digits=1)
MOMENT = Field("moment", tr("Largest bending moment"), "kN·m", digits=1)
BARS = (Field("bars", tr("Number of bars"), kind=int), Field("bar_d", tr("Bar diameter"), "mm", digits=0))
QUANTITIES = (
    COUNT,
    Field("drilling", tr("Total length of piles"), "m", digits=0),
    Field("concrete", tr("Concrete"), "m³", digits=1),
    Field("steel", tr("Steel"), "t"),
    Field("anchors", tr("Anchors"), kind=int),
    Field("anchor_m", tr("Total length of anchors"), "m", digits=0),
    Field("couplers", tr("Couplers"), kind=int),
)
AZIMUTH = Field("azimuth", tr("Downhill direction"), "°", digits=0)
COST = Field("cost", tr("Cost"), digits=0)

PILE_FIELDS = (
    *(Field("pile", tr("Pile"), kind=int), LANDSLIDE, WALL, ZONE, ROW, CHAINAGE, DIAMETER, FORCE, MOMENT, EMBEDMENT, LENGTH),
    *(Field("head_z", tr("Level of the head"), "m"), Field("toe_z", tr("Level of the toe"), "m")),
    *(*BARS, UTIL, STATUS, ESTIMATED, TYPE, CAPPED, *ANCHOR, *ANCHOR_NOTES, SEAL),
)
TABLE_FIELDS = (
    *(LANDSLIDE, WALL, ZONE, ROW, ROWS, FROM, TO, PRESSURE, COUNT, SPACING, CRITICAL, ROW_GAP, DIAMETER, EMBEDMENT, LENGTH),
    *(
        FORCE,
        MOMENT,
        *BARS,
        Field("deflection", tr("Head deflection"), "m", digits=3),
        UTIL,
        GOVERNS,
        STATUS,
        ESTIMATED,
        NOTE,
        TYPE,
    ),
)
WIDTH_FIELDS = (WALL, CHAINAGE, SECTION, *WRITTEN_GROUND, AZIMUTH, ESTIMATED)
CAP_FIELDS = (
    *(LANDSLIDE, WALL, ZONE, FROM, TO, ROWS, SPACING),
    *(Field("width", tr("Width of the cap"), "m"), Field("height", tr("Height of the cap"), "m"), STATUS, ESTIMATED),
    *(spec for spec in HEAD if spec.name.startswith(("cap_bar", "cap_long"))),
)
AXIS_FIELDS = (WALL, LANDSLIDE, TIER, WALL_LENGTH, *QUANTITIES, COST, GOVERNS, STATUS, ESTIMATED)


def pile_rows(walls: Sequence[Wall]) -> Iterator[Row]:
    """Piles are numbered through the whole run: by wall, zone and row, and then along the row."""
    number, names = 0, type_names(walls)
    for wall in walls:
        for zone in wall.zones:
            shared = _zone_values(wall, zone) | {"util": round(zone.sizing.util, 6), "type": names.get(zone.sizing.pile.pile)}
            for row_number, (row, levels) in enumerate(zip(zone.rows, zone.levels), 1):
                columns = (row.points, row.chainages, levels.lengths, levels.heads)
                for point, chainage, length, head in zip(*(column.tolist() for column in columns)):
                    number += 1
                    own = {"pile": number, "row": row_number, "chainage": round(chainage, 3), "length": length}
                    own |= _head_values(wall, zone, row_number, chainage)
                    yield shared | own | {"head_z": round(head, 3), "toe_z": round(head - length, 3), "geometry": Point(point)}


def _head_values(wall: Wall, zone: Zone, row: int, chainage: float) -> dict[str, Any]:
    """Its cap, and the anchor that a pile of row 1 has."""
    design = zone.sizing.pile
    if not design.anchor or row > 1:
        return {"cap": True}
    notes = {"anchor_azi": azimuth_of(wall.alignment.anchor_directions(np.array([chainage]))[0]), "anchor_f": design.anchor_force}
    return {"cap": True, **pile_values(design.pile), **notes, "anchor_d": design.settings.anchor_hole}


def table_rows(layout: Layout) -> Iterator[Row]:
    """One record for each zone and row, and one for each wall that could not be laid out."""
    names = type_names(layout.walls)
    for wall in layout.walls:
        for zone in wall.zones:
            shared = zone_row(wall, zone, layout)
            for number, (row, levels) in enumerate(zip(zone.rows, zone.levels), 1):
                own: dict[str, Any] = {"row": number, "piles": len(row.points), "spacing": round(row.spacing, 3)}
                own["type"] = names.get(zone.sizing.pile.pile)
                yield {**shared, **own, "length": levels.lengths.max() if len(row.points) else None}
    yield from unbuilt_rows(layout)


def unbuilt_rows(layout: Layout) -> Iterator[Row]:
    for unbuilt in layout.unbuilt:
        names = {"landslide": unbuilt.landslide, "wall": unbuilt.wall}
        yield names | {"piles": 0, "governs": unbuilt.key, "status": FAILS, "note": unbuilt.reason}


def zone_row(wall: Wall, zone: Zone, layout: Layout) -> Row:
    """A zone with all its rows together."""
    notes = [*filter(None, [failure(zone, layout.settings)]), *zone.notes]
    return _zone_values(wall, zone) | {
        "piles": len(zone.points),
        "length": np.concatenate([levels.lengths for levels in zone.levels]).max(),
        "util": round(zone.governs.util, 6),
        "governs": zone.governs.key,
        "type": type_names(layout.walls).get(zone.sizing.pile.pile),
        "note": joined(notes, " ") if notes else None,
    }


def width_rows(walls: Sequence[Wall]) -> Iterator[Row]:
    """Points a metre apart along each axis, and one on each section."""
    for wall in walls:
        axis, diagram = wall.alignment.axis, wall.alignment.diagram
        sections = {crossing.chainage: crossing.section for crossing in diagram.points}
        even = [*np.arange(0, wall.length - 0.01, _DIAGRAM_STEP).tolist(), wall.length]
        for chainage in sorted({*sections, *(c for c in even if all(abs(c - taken) > 0.01 for taken in sections))}):
            yield {
                **vars(diagram.at(chainage)),
                "wall": wall.name,
                "chainage": round(chainage, 3),
                "section": sections.get(chainage),
                "azimuth": azimuth_of(-axis.uphill(chainage)),
                "estimated": diagram.estimated,
                "geometry": Point(axis.point(chainage)),
            }


def azimuth_of(direction: Array) -> float:
    """Degrees clockwise from north."""
    return math.degrees(math.atan2(*direction)) % 360


def cap_rows(walls: Sequence[Wall]) -> Iterator[Row]:
    """One polygon for each zone. Where two meet, the earlier takes the part round the joint."""
    for wall in walls:
        for before, zone in zip((None, *wall.zones), wall.zones):
            cap = zone.sizing.pile.cap
            outline = _without_slivers(zone.cap.difference(before.cap)) if before else zone.cap
            yield _zone_values(wall, zone) | {"width": cap.width, "height": cap.height, **cap_values(cap), "geometry": outline}


def axis_rows(walls: Sequence[Wall]) -> Iterator[Row]:
    for wall in walls:
        totals = asdict(wall.quantities)
        verdict = {"governs": wall.governs.key, "status": wall.status}
        yield _wall_values(wall) | totals | verdict | {"tier": wall.alignment.tier, "length": wall.length, "geometry": wall.line}


def priced_rows(walls: Sequence[Wall], prices: Prices) -> Iterator[Row]:
    """`axis_rows` with each wall's cost."""
    for wall, row in zip(walls, axis_rows(walls)):
        yield {**row, "cost": cost_of(wall.quantities, wall.diameter, prices)}


def _without_slivers(polygon: Any) -> Any:
    return polygon.buffer(-_SLIVER, join_style=2).buffer(_SLIVER, join_style=2)


def _wall_values(wall: Wall) -> dict[str, Any]:
    return {"landslide": wall.alignment.landslide, "wall": wall.name, "estimated": wall.alignment.diagram.estimated}


def _zone_values(wall: Wall, zone: Zone) -> dict[str, Any]:
    sizing, pile = zone.sizing, zone.sizing.pile
    return _wall_values(wall) | {
        "zone": zone.number,
        "from_m": round(zone.start, 3),
        "to_m": round(zone.end, 3),
        "rows": sizing.rows,
        "pressure": sizing.pressure,
        "spacing": sizing.spacing,
        "critical": sizing.critical,
        "row_gap": sizing.row_gap,
        "diameter": wall.diameter,
        "embedment": pile.embedment,
        "force": pile.force,
        "moment": pile.moment,
        "bars": pile.bars,
        "bar_d": pile.bar_d,
        "deflection": pile.deflection,
        "status": zone.status,
    }
