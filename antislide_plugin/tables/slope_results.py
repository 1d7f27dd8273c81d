"""The STABILITY and DIAGRAM tables. `line` is the section on the map, where there is one."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from shapely.ops import substring

from ..core.checks import FAILS, status_of
from ..core.fields import Field
from ..core.records import Row
from ..i18n import joined, tr
from ..mechanics.ground.slide_creep import long_term
from ..mechanics.slope.result import OtherSurface, Refusal, SectionResult
from ..mechanics.slope.settings import Method
from .common_fields import ESTIMATED, NOTE, REVERSED, SECTION, STATUS

_METHOD_NAMES = ("shakhun", "fellenius", "bishop", "janbu", "spencer", "morg_price", "maslov", "transfer", "transfer_i")
METHOD_FACTORS = tuple(Field(name, method.label, digits=3) for name, method in zip(_METHOD_NAMES, Method))
FS = Field("fs", tr("Factor of safety"), digits=3)
REQUIRED = Field("required", tr("Required factor of safety"))
SURFACE = Field(
    "surface",
    tr("Surface"),
    kind=str,
    words=(
        ("slip", tr("slip line")),
        ("circle", tr("given circle")),
        ("circular", tr("circular search")),
        ("noncircular", tr("non-circular search")),
    ),
)
SURFACE_FACTS = (
    SURFACE,
    Field("entry", tr("Station of the slide's head"), "m"),
    Field("exit", tr("Station of the slide's toe"), "m"),
    Field("depth", tr("Greatest depth of the surface"), "m"),
    Field("centre_x", tr("Station of the circle's centre"), "m"),
    Field("centre_z", tr("Elevation of the circle's centre"), "m"),
    Field("radius", tr("Radius of the circle"), "m"),
    Field("lambda", tr("Shear over normal force between slices, λ"), digits=3),
    Field("c_back", tr("Back-analysed cohesion, mean along the surface"), "kPa"),
    Field("phi_back", tr("Back-analysed friction angle, mean along the surface"), "°"),
    Field("c_scale", tr("Back-analysis: multiplier of c"), digits=3),
    Field("phi_scale", tr("Back-analysis: multiplier of tan φ"), digits=3),
    Field("trials", tr("Trial surfaces"), kind=int),
    Field("rejected", tr("Inadmissible trial surfaces"), kind=int),
    Field("unsolved", tr("Trial surfaces without a solution"), kind=int),
)
LONG_TERM = (
    Field("fs_long", tr("Long-term factor (estimate)"), digits=3),
    Field("creep", tr("Creep speed (estimate)"), "m/year", digits=4),
)
OTHER_FACTORS = tuple(Field(name, each.label, digits=3) for name, each in zip(("fs_other", "fs_slip", "fs_circle"), OtherSurface))
STABILITY = (
    SECTION,
    FS,
    REQUIRED,
    STATUS,
    *METHOD_FACTORS,
    *OTHER_FACTORS,
    *SURFACE_FACTS,
    *LONG_TERM,
    ESTIMATED,
    REVERSED,
    NOTE,
)


def stability_row(result: SectionResult | Refusal, line: Any = None) -> Row:
    common = {"section": result.profile.name, "estimated": result.profile.estimated}
    if isinstance(result, Refusal):
        return {**common, "status": FAILS, "note": tr("Not analysed. {reason}", reason=result.reason), "geometry": line}
    entry, toe = result.model.direction * result.slices.x[0, [0, -1]] + 0.0
    later = long_term(result, result.settings.shear_zone)
    on_map = line is not None and max(entry, toe) > 0 and min(entry, toe) < line.length
    return {
        **common,
        "fs": result.factor,
        "required": result.settings.safety_factor,
        "status": status_of(result.checks),
        **{name: factor for name, factor in zip(_METHOD_NAMES, result.factors.values()) if not math.isnan(factor)},
        **{OTHER_FACTORS[kind].name: other.factor for kind, other in (result.other_surfaces or {}).items()},
        "entry": entry,
        "exit": toe,
        **_surface_facts(result),
        **({"fs_long": later.factor, "creep": later.speed} if later else {}),
        "reversed": result.reversed,
        "note": joined(result.warnings, " ") if result.warnings else None,
        "geometry": substring(line, max(entry, 0), max(toe, 0)) if on_map else line,
    }


def diagram_rows(result: SectionResult, line: Any = None) -> Iterator[Row]:
    columns = {name: values.tolist() for name, values in vars(result.diagram).items()}
    common = {"section": result.profile.name, "estimated": result.profile.estimated, "reversed": result.reversed}
    common["envelope"] = result.search is not None
    for values in zip(*columns.values()):
        row = {name: value for name, value in zip(columns, values) if not math.isnan(value)}
        yield {**common, **row, "geometry": point_at(line, row["station"])}


def point_at(line: Any, station: float) -> Any:
    """The point at a station of a section's line. None beyond the ends of the line."""
    return line.interpolate(max(station, 0)) if line is not None and -0.01 <= station <= line.length + 0.01 else None


def _surface_facts(result: SectionResult) -> dict[str, Any]:
    s, search, circle = result.slices, result.search, result.circle
    kinds = ("noncircular", "circular") if search else ("slip", "circle")
    facts = {"surface": kinds[circle is not None], "depth": s.depth.max()}
    if circle is not None:
        facts |= dict(zip(("centre_x", "centre_z", "radius"), circle))
    if result.solution.interslice_slope is not None:
        facts["lambda"] = result.solution.interslice_slope[0]
    if result.settings.back_analyse is not None:
        c, tan_phi = ((values * s.length).sum() / s.length.sum() for values in (s.c, s.tan_phi))
        facts |= {"c_back": c, "phi_back": math.degrees(math.atan(tan_phi))}
        facts |= {"c_scale": result.scaling.c, "phi_scale": result.scaling.tan_phi}
    if search:
        facts |= {"trials": search.tried, "rejected": search.inadmissible, "unsolved": search.unsolved}
    return facts
