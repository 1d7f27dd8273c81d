"""The tables of sheet-pile walls."""

from __future__ import annotations

from ..core.fields import Field, field_of, fields_of, optional
from ..core.records import Row
from ..design.sheet_walls import OWN_SOIL, SheetWall
from ..i18n import tr
from ..mechanics.soil import Soil
from ..mechanics.wall.sheet_pile import Excavation, SheetPileSettings, simplified_embedment, simplified_obstacle
from .common_fields import GOVERNS, NAME, NOTE, STATUS, UTIL
from .verdicts import refused, verdict

WATER_DEPTH = Field("water_depth", tr("Depth of groundwater"), "m", low=0, high=1000)
WALLS = (NAME, *fields_of(Excavation), *optional(tuple(field_of(Soil, name) for name in OWN_SOIL)), WATER_DEPTH)
RESULTS = (
    NAME,
    field_of(Excavation, "depth"),
    Field("embedment", tr("Embedment"), "m"),
    Field("ratio", tr("Embedment over depth of the cut"), digits=3),
    Field("length", tr("Length of the sheet pile"), "m"),
    Field("t_simple", tr("Embedment by the simplified formula"), "m"),
    Field("mu_mz", tr("Overturning over holding moment"), digits=3),
    Field("anchor", tr("Strut force for a metre of wall"), "kN/m", digits=1),
    Field("force", tr("Force in one strut"), "kN", digits=1),
    Field("moment", tr("Largest bending moment"), "kN·m/m", digits=1),
    Field("w_needed", tr("Section modulus needed"), "cm³/m", digits=0),
    UTIL,
    GOVERNS.but(words=(("rotation", tr("Rotation about the strut")), ("piping", tr("Piping under the toe")))),
    STATUS,
    NOTE,
)


def wall_row(wall: SheetWall, settings: SheetPileSettings) -> Row:
    """A sheet-pile wall's result row. Each figure is the largest along the wall."""
    cut = wall.cut
    row = {"name": wall.feature.name, "depth": cut.depth, "geometry": wall.feature.geometry}
    if wall.refusal:
        return row | refused(wall.refusal)
    deepest, pushed, bent = (wall.piles[wall.worst(quantity)] for quantity in ("embedment", "anchor", "moment"))
    simple = not simplified_obstacle(cut, deepest.column, settings.moment_ratio)
    return {
        **row,
        "embedment": deepest.embedment,
        "ratio": deepest.embedment / cut.depth,
        "length": cut.depth + deepest.embedment,
        "t_simple": simplified_embedment(cut, deepest.column) if simple else None,
        "mu_mz": deepest.mobilised,
        "anchor": pushed.anchor,
        "force": None if cut.spacing is None else pushed.anchor * cut.spacing,
        "moment": bent.moment,
        "w_needed": bent.section_modulus(settings.steel_strength),
        **verdict(wall.checks, wall.cautions),
    }
