"""The result tables of a verdict, whether on a design or on someone else's piles."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from shapely.geometry import LineString, Point

from ..core.checks import FAILS, OK, STABLE, UNCHECKED, governing, status_of
from ..core.fields import Field
from ..core.records import Row
from ..design.site import Feature
from ..design.verdict.body import SlideBody
from ..design.verdict.creep import creep
from ..design.verdict.holes import proposed_holes
from ..design.verdict.judge import SlideVerdict
from ..design.verdict.load_cases import CASE_WORDS
from ..design.verdict.outcome import Outcome
from ..design.verdict.remarks import shortfall
from ..design.verdict.stability import CriticalSurface, weakest
from ..design.verdict.uncertainty import Probability, uncertainty
from ..design.verdict.wall_checks import CheckedWall
from ..i18n import tr
from . import layout
from .common_fields import ESTIMATED, LANDSLIDE, NAME, NOTE, SECTION, STATUS, UTIL
from .layout import AZIMUTH, COST, DIAMETER, QUANTITIES, TIER, WALL, WALL_LENGTH, azimuth_of
from .slope_results import FS, REQUIRED

LET_GO = "let_go"
GOVERNS = layout.GOVERNS.but(
    words=(
        *layout.GOVERNS.words,
        ("unsuitable", tr("piles are unsuitable")),
        ("too_small", tr("too small for the terrain")),
        ("input", tr("faulty input")),
        ("method", tr("cannot be analysed")),
        (LET_GO, tr("ground that is let go")),
        ("outside", tr("outside every landslide")),
        ("no_row", tr("in no row")),
        ("grid", tr("in a grid")),
        ("doubled", tr("doubled pile")),
    )
)
CASE = Field("load_case", tr("Load case"), kind=str, words=tuple(CASE_WORDS.items()))
STRIP = Field("strip", tr("Strip"), kind=int)
BEFORE = Field("fs_before", tr("Factor without the wall"), digits=3)
FACTORS = (
    Field("fs_after", tr("Factor with the wall"), digits=3),
    Field("fs_over", tr("Factor over the wall"), digits=3),
    Field("fs_below", tr("Factor below the wall"), digits=3),
    Field("fs_under", tr("Factor under the tips"), digits=3),
)
CHANCES = (
    Field("pf_before", tr("Probability of failure today"), "%"),
    Field("pf_after", tr("Probability of failure with the wall"), "%"),
)
CREEP = (
    Field("fs_long", tr("Long-term factor today"), digits=3),
    Field("fs_long_w", tr("Long-term factor with the wall"), digits=3),
    Field("creep", tr("Creep today"), "m/year", digits=4),
    Field("creep_w", tr("Creep with the wall"), "m/year", digits=4),
)
WALL_FIELDS = (
    *(WALL, LANDSLIDE, TIER, BEFORE, *FACTORS, WALL_LENGTH, DIAMETER, *QUANTITIES, COST),
    *(*CHANCES, *CREEP[2:], UTIL, GOVERNS, STATUS, ESTIMATED, NOTE),
)
CHECK_FIELDS = (
    *(LANDSLIDE, SECTION, CASE, WALL, Field("check", tr("Check"), kind=str, words=GOVERNS.words), FS, REQUIRED, STATUS),
    Field("entry", tr("Station of the slide's head"), "m", digits=1),
    Field("exit", tr("Station of the slide's toe"), "m", digits=1),
    *(STRIP, Field("depth", tr("Greatest depth"), "m", digits=1)),
)
STRIP_FIELDS = (LANDSLIDE, STRIP, BEFORE, FACTORS[0], GOVERNS, STATUS, Field("width", tr("Width"), "m"))
CHANGES = (("depth", tr("slide deeper, %")), ("water", tr("water higher, m")), ("strength", tr("soil weaker, %")))
SENSITIVITY_FIELDS = (
    *(LANDSLIDE, Field("change", tr("Change"), kind=str, words=CHANGES), Field("size", tr("By"), digits=1)),
    *(UTIL, GOVERNS, STATUS, FS),
)
HOLE_FIELDS = (NAME, LANDSLIDE, Field("depth", tr("Depth to drill"), "m", digits=0), Field("purpose", tr("To prove"), kind=str))
SLIDE_FIELDS = (
    LANDSLIDE,
    Field("fs", tr("Factor over all strips"), digits=3),
    Field("fs_min", tr("Lowest factor"), digits=3),
    Field("fs_3d", tr("Factor in three dimensions"), digits=3),
    Field("volume", tr("Volume"), "m³", digits=0),
    *(AZIMUTH, Field("depth", tr("Greatest depth"), "m", digits=1), STATUS, ESTIMATED, NOTE),
)
SECTION_FIELDS = (NAME, LANDSLIDE)


def slide_values(outcome: Outcome) -> dict[str, Any]:
    """The fields of WALLS that belong to the whole slide."""
    risk, rows = uncertainty(outcome), list(creep_rows(outcome))
    return {
        "landslide": outcome.landslide.name,
        "fs_before": _finite(outcome.factor_before),
        "pf_before": _percent(risk.before if risk else None),
        "pf_after": _percent(risk.after if risk else None),
        "estimated": bool(outcome.study and outcome.study.strips.estimated),
        "status": outcome.status,
        "note": outcome.reason,
        **{name: max((row[name] for row in rows if row[name] is not None), default=None) for name in ("creep", "creep_w")},
    }


def without_walls(outcome: Outcome) -> Row:
    """The one record of WALLS of a slide that has none."""
    check = outcome.verdict.governs if outcome.verdict and outcome.status == FAILS else None
    own = {"governs": check.key, "util": check.util, "note": shortfall(check)} if check else {"governs": outcome.key}
    return slide_values(outcome) | {"piles": 0} | own


def wall_values(verdict: SlideVerdict, wall: CheckedWall) -> dict[str, Any]:
    """Its factors and what governs it. Where it holds and the slide does not, that is what fails elsewhere."""
    findings, loaded = verdict.findings(wall), wall.loaded
    check = governing([wall.governs, *(each.check for each in findings)])
    check = verdict.governs if check.passes and verdict.status == FAILS and verdict.governs else check
    return {
        "wall": wall.name,
        "tier": int(loaded.tiers.max(initial=0)) + 1,
        **lowest_factors(findings, verdict),
        "util": check.util,
        "governs": check.key,
        **({} if check.passes else {"note": shortfall(check)}),
    }


def lowest_factors(findings: Sequence[CriticalSurface], verdict: SlideVerdict) -> dict[str, float]:
    """The factor with the wall is the lowest through it, under it, and where no wall stands."""
    lowest: dict[str, float] = {}
    for finding in (each for each in findings if each.case.is_headline(each.wide, verdict.study.settings)):
        for name in {"unheld": ["fs_after"], "under": ["fs_under", "fs_after"]}.get(finding.key, [f"fs_{finding.key}"]):
            lowest[name] = min(lowest.get(name, finding.wide), finding.wide)
    return lowest


def check_rows(outcome: Outcome) -> Iterator[Row]:
    """The weakest surface of each mode, wall and load case: of the whole slide, and on the strip nearest each section."""
    verdict = outcome.verdict
    if verdict is None:
        return
    found = [each for wall in verdict.walls for each in verdict.findings(wall) if each.tier >= 0]
    yield from (_check_row(verdict, each, None) for each in (*found, *(f for f in verdict.margins.findings() if f.tier < 0)))
    for section in verdict.study.sections:
        strip = nearest_strip(verdict, section)
        for tier in range(-1, verdict.margins.walls.tiers):
            own = verdict.margins.findings(np.arange(len(verdict.study.strips)) == strip, np.array(tier))
            yield from (_check_row(verdict, each, section) for each in own)


def nearest_strip(verdict: SlideVerdict, section: Feature) -> int:
    strips = verdict.study.strips
    inside = section.geometry.intersection(verdict.study.landslide.geometry)
    middle = (section.geometry if inside.is_empty else inside).centroid
    return int(np.abs(strips.v - strips.to_frame(np.array(middle.coords))[0]).argmin())


def strip_rows(outcome: Outcome) -> Iterator[Row]:
    """Each strip within the outline, with its own factor. Ground that is let go has a line of its own."""
    study, verdict = outcome.study, outcome.verdict
    if study is None:
        return
    stability = verdict.margins if verdict else study.today
    before, after, failing = study.today.by_strip, stability.by_strip, stability.failing.any(axis=(0, 1))
    walled = np.isfinite(stability.walls.x).any(axis=1)
    for strip in np.flatnonzero(study.strips.inside.any(axis=1) | failing).tolist():
        found, x = weakest(stability.on_strip(strip)), study.strips.x[strip]
        x = x[study.strips.stack.inside[strip]] if study.strips.stack.inside[strip].sum() > 1 else x
        row = {"landslide": outcome.landslide.name, "strip": strip + 1, "width": study.strips.widths[strip]}
        row |= {"fs_before": _finite(before[strip]), "fs_after": _finite(after[strip]) if verdict and verdict.walls else None}
        gone = _let_go_from(outcome, strip, x[0])
        if gone > x[0]:
            status = FAILS if failing[strip] else OK if walled[strip] else STABLE
            yield row | {
                "governs": found and found.key,
                "status": status,
                "geometry": _line(outcome, strip, x[0], min(gone, x[-1])),
            }
        if gone < x[-1]:
            yield {
                **row,
                "fs_before": None,
                "fs_after": None,
                "governs": LET_GO,
                "status": UNCHECKED,
                "geometry": _line(outcome, strip, gone, x[-1]),
            }


def sensitivity_rows(outcome: Outcome) -> Iterator[Row]:
    for each in outcome.sensitivity:
        check = each.verdict.governs
        row = {"landslide": outcome.landslide.name, "change": each.change, "size": each.size, "status": each.verdict.status}
        yield row | {"util": check and check.util, "governs": check and check.key, "fs": _finite(each.verdict.margins.lowest)}


def hole_rows(outcomes: Sequence[Outcome]) -> Iterator[Row]:
    holes = [(outcome, hole) for outcome in outcomes for hole in proposed_holes(outcome)]
    for number, (outcome, hole) in enumerate(holes, 1):
        yield {
            "name": f"P{number}",
            "landslide": outcome.landslide.name,
            "depth": hole.depth,
            "purpose": hole.purpose,
            "geometry": Point(hole.xy),
        }


def slide_row(outcome: Outcome) -> Row:
    row: dict[str, Any] = {"landslide": outcome.landslide.name, "status": outcome.status, "note": outcome.reason}
    if study := outcome.study:
        body, middle = SlideBody.of(study), np.array(outcome.landslide.geometry.centroid.coords)
        row |= {
            "fs": _finite(study.whole_factor),
            "fs_min": _finite(study.today.lowest),
            "fs_3d": body.factor,
            "volume": body.volume,
        }
        row |= {"azimuth": azimuth_of(study.strips.direction(middle)[0]), "depth": study.strips.stack.slip.max()}
        row |= {"estimated": study.strips.estimated}
    return row | {"geometry": outcome.landslide.geometry}


def creep_rows(outcome: Outcome) -> Iterator[Row]:
    for name, before, after in creep(outcome):
        own = {"section": name, "fs_long": before.factor, "creep": before.speed}
        yield own | {"fs_long_w": after and after.factor, "creep_w": after and after.speed}


def section_rows(outcome: Outcome) -> Iterator[Row]:
    for section in outcome.study.sections if outcome.study else ():
        yield {"name": section.name, "landslide": outcome.landslide.name, "geometry": section.geometry}


def _check_row(verdict: SlideVerdict, finding: CriticalSurface, section: Feature | None) -> Row:
    strips, wall = verdict.study.strips, verdict.wall_of(finding)
    line = LineString(strips.to_plan(finding.strip, np.linspace(finding.x[0], finding.x[-1], 16 if strips.frame.bent else 2)))
    ends = (
        [section.geometry.project(Point(line.coords[end])) for end in (0, -1)]
        if section
        else finding.x[[0, -1]] - strips.x[finding.strip, 0]
    )
    return {
        "landslide": verdict.study.landslide.name,
        "section": section.name if section else None,
        "strip": finding.strip + 1,
        "load_case": finding.case.key,
        "wall": wall.name if wall else None,
        "check": finding.key,
        "fs": finding.wide,
        "required": finding.case.required,
        "entry": ends[0],
        "exit": ends[1],
        "depth": finding.depth.max(),
        "status": status_of([finding.check]),
        "geometry": line if line.length else None,
    }


def _let_go_from(outcome: Outcome, strip: int, head: float) -> float:
    """The x from which a strip may slide away; infinite where all of it is held."""
    study, verdict = outcome.study, outcome.verdict
    if study is None or not study.site.protect:
        return math.inf
    if verdict and verdict.pressures.let_go[strip]:
        return max(float(np.nanmax(verdict.pressures.x[strip])), head)
    unheld = not (verdict and np.isfinite(verdict.pressures.x[strip]).any())
    return max(float(study.ground.scope.protected[strip]), head) if unheld and study.slides_whole[strip] else math.inf


def _line(outcome: Outcome, strip: int, start: float, end: float) -> Any:
    strips = outcome.study.strips if outcome.study else None
    return strips and LineString(strips.to_plan(strip, np.linspace(start, end, 24 if strips.frame.bent else 2)))


def _finite(factor: float | None) -> float | None:
    return float(factor) if factor is not None and math.isfinite(factor) else None


def _percent(probability: Probability | None) -> float | None:
    return None if probability is None else 100 * probability.value
