"""Piles as a reviewer is given them, and the tables of his verdict."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
from shapely.geometry import Point

from ..core.checks import UNCHECKED, governing, status_of
from ..core.fields import Field, field_of
from ..core.journal import Journal
from ..core.records import Record, Row, name_key
from ..design.layout.prices import Quantities, cost_of
from ..design.site import Feature
from ..design.verdict.outcome import Outcome
from ..design.verdict.piles import WallPile
from ..design.verdict.remarks import shortfall, some_of
from ..design.verdict.review import Review
from ..design.verdict.wall_checks import CheckedWall
from ..i18n import tr
from ..mechanics.pile.cage import MAIN, SPIRAL, BarGroup, Cage
from ..mechanics.pile.load import Pile
from ..mechanics.pile.materials import Materials
from ..mechanics.pile.outline import CrossSection
from ..mechanics.pile.section import ConcreteSection, section_of
from ..mechanics.pile.settings import Imposed, PileSettings
from ..mechanics.pile.spiral import Spiral, SpiralRun, choose_spiral
from . import layout
from .cages import SCHEDULE_FIELDS, TYPE
from .common_fields import NOTE
from .piles import ANCHOR, ANCHOR_NOTES, CAPPED, pile_of, pile_values
from .verdict import GOVERNS, slide_values, wall_values, without_walls

SIZES = (
    Field("diameter", tr("Pile diameter"), "m", low=0.1, high=5),
    Field("length", tr("Pile length"), "m", low=0.5, high=200, digits=1),
    field_of(Imposed, "bars"),
    field_of(Imposed, "bar_d"),
)
SPIRAL_FIELDS = (
    Field("spiral_d", tr("Diameter of the spiral or links"), "mm", low=4, high=32, digits=0),
    Field("spiral_s", tr("Pitch of the spiral or links"), "m", low=0.03, high=1),
)
GIVEN_PILES = (
    Field("pile", tr("Pile"), kind=str, aliases=("name", "number", "№", "id", "паля", "свая")),
    *(*SIZES, layout.WALL, layout.ROW.but(low=1, high=99), TYPE, Field("head_z", tr("Level of the head"), "m"), CAPPED),
    *(*SPIRAL_FIELDS, *ANCHOR, *ANCHOR_NOTES),
)
CHECKED_FIELDS = (*layout.PILE_FIELDS, GOVERNS, Field("name", tr("Name"), kind=str), *SPIRAL_FIELDS, NOTE)
_UNWOUND = 0.5  # m of a cage that may lack its spiral
_ROUNDNESS = 0.03  # of the radius, by which a circle's points may differ


def read_piles(
    features: Sequence[Feature], schedule: Sequence[Record], settings: PileSettings, capped: bool, journal: Journal
) -> list[WallPile]:
    """Points, or circles, whose size is then the diameter. `capped` serves the piles that do not say."""
    lines: dict[str, list[Record]] = defaultdict(list)
    for record in schedule:
        lines[name_key(record.values.get("type", ""))].append(record)
    cages: dict[tuple[Any, ...], tuple[Cage, bool]] = {}
    piles, names, kinds = [], set[str](), dict[Pile, Pile]()
    for number, (feature, xy, drawn) in enumerate(_places(features, journal), 1):
        values = {**feature.fallback, **drawn, **feature.values}
        own = lines.get(name_key(values.get("type", "")), [])
        for spec in (spec for spec in SIZES[: 2 if own else 4] if values.get(spec.name) is None):
            problem = tr(
                "the pile has no value here. Enter it, or give it for all piles as the parameter {key}.", key=spec.name.upper()
            )
            raise feature.origin.error(problem, spec.name)
        key = (id(own) if own else 0, *(values.get(spec.name) for spec in (*SIZES, *SPIRAL_FIELDS)))
        if key not in cages:
            cages[key] = _cage(feature, values, own, settings, journal)
        pile, name = pile_of(values, cages[key][0], settings, feature.origin), str(values.get("pile", number))
        name = name if name not in names else f"{name} ({number})"
        names.add(name)
        hints = values.get("wall"), values.get("row"), values.get("type"), values.get("head_z"), values.get("cap", capped)
        piles.append(WallPile(name, xy, kinds.setdefault(pile, pile), *hints, cages[key][1], feature.origin, feature.values))
    return piles


def _places(features: Sequence[Feature], journal: Journal) -> Iterator[tuple[Feature, tuple[float, float], dict[str, float]]]:
    others = []
    for feature in features:
        shape = feature.geometry
        shape = shape.geoms[0] if hasattr(shape, "geoms") and len(shape.geoms) == 1 else shape
        ring = getattr(shape, "exterior", shape)
        points = np.array(ring.coords)[:, :2] if not hasattr(ring, "geoms") else np.zeros((2, 2))
        centre = np.array(shape.convex_hull.centroid.coords[0])
        radii = np.hypot(*(points - centre).T)
        if len(points) == 1:
            yield feature, (float(points[0, 0]), float(points[0, 1])), {}
        elif len(points) > 8 and np.ptp(radii) < _ROUNDNESS * radii.mean() and not SIZES[0].problem(2 * radii.max()):
            yield feature, (float(centre[0]), float(centre[1])), {"diameter": round(2 * float(radii.max()), 3)}
        else:
            others.append(feature)
    if len(others) == len(features) and others:
        raise others[0].origin.error(tr("it is neither a point nor a circle of a pile's size. Give the piles as either."))
    if others:
        journal.warn(
            tr(
                "These features of PILES are neither points nor circles, and are left out: {names}.",
                names=some_of(each.name for each in others),
            )
        )


def _cage(
    feature: Feature, values: Row, schedule: Sequence[Record], settings: PileSettings, journal: Journal
) -> tuple[Cage, bool]:
    """The cage, and whether it lacks a spiral. The strongest then stands in."""
    outline, materials = CrossSection.of(values["diameter"], settings), Materials.of(settings)
    groups = tuple(_group(record) for record in schedule if _role(record) == MAIN)
    if schedule and not groups:
        raise schedule[0].origin.error(tr("this type has no main bars. Add a line whose role is “main”."), "role")
    heaviest = max(groups, key=lambda group: group.count * group.bar_d**2, default=None)
    section = section_of(
        outline, materials, *((heaviest.count, heaviest.bar_d) if heaviest else (values["bars"], float(values["bar_d"])))
    )
    given = values.get("spiral_d") and values.get("spiral_s")
    for name in ("spiral_d", "spiral_s") if not given and values.keys() & {"spiral_d", "spiral_s"} else ():
        if name not in values:
            raise feature.origin.error(tr("a spiral needs a value here. Enter it."), name)
    spiral = Spiral(section, values["spiral_d"], values["spiral_s"]) if given else choose_spiral(section, math.inf)
    cage = Cage.uniform(spiral, values["length"], settings.joint)
    if not groups:
        journal.assume(tr("Bars without a schedule run the whole length of their pile, and are anchored in the cap."))
        return cage, not given
    runs = _spiral_runs(
        [record for record in schedule if _role(record) == SPIRAL], section, max(group.bottom for group in groups)
    )
    cage = Cage(section, groups, runs or cage.spirals)
    stated = values.get("bars", cage.bars), values.get("bar_d", cage.bar_d)
    if stated[0] * stated[1] ** 2 < 0.99 * cage.bars * cage.bar_d**2:
        problem = tr("the pile has fewer or thinner bars than the schedule of its type. Correct one, or clear its type.")
        raise feature.origin.error(problem, "bars")
    return cage, not (runs or given)


def _spiral_runs(lines: Sequence[Record], section: ConcreteSection, foot: float) -> tuple[SpiralRun, ...]:
    """From the head down. A spiral that is given must run along all the main bars, down to their `foot`."""
    for line in lines:
        for name in (name for name in ("bar_d", "pitch", "top", "bottom") if name not in line.values):
            raise line.origin.error(tr("a spiral needs a value here. Enter it."), name)
    wound = sorted((line.values for line in lines), key=lambda each: each["top"])
    runs = tuple(SpiralRun(Spiral(section, each["bar_d"], each["pitch"]), each["top"], each["bottom"]) for each in wound)
    for start, end in zip([0, *(run.bottom for run in runs)], [*(run.top for run in runs), foot]) if runs else ():
        if end > start + _UNWOUND:
            problem = tr(
                "this type has no spiral from {start:g} to {end:g} m. Carry it along all the bars.", start=start, end=end
            )
            raise lines[0].origin.error(problem, "bottom")
    return runs


def _role(record: Record) -> str:
    word = name_key(record.values.get("role", MAIN))
    spec = next(spec for spec in SCHEDULE_FIELDS if spec.name == "role")
    for key, label in spec.words:
        if word in (key, name_key(str(label))):
            return key
    raise record.origin.error(tr("the role is not known. Enter main, spiral or ring."), "role")


def _group(record: Record) -> BarGroup:
    for name in (name for name in ("count", "bar_d", "length", "top") if name not in record.values):
        raise record.origin.error(tr("main bars need a value here. Enter it."), name)
    values = record.values
    return BarGroup(values["count"], float(values["bar_d"]), values["top"], values["length"], bool(values.get("coupled")))


def checked_rows(review: Review) -> list[Row]:
    """Every pile that was given, in its order. One that stands in two slides has the worse of its two verdicts."""
    rows: dict[str, Row] = {}
    for outcome in review.outcomes:
        for wall in outcome.verdict.walls if outcome.verdict else ():
            for row in _wall_piles(outcome, wall):
                rows[row["name"]] = max(rows.get(row["name"], row), row, key=lambda each: each["util"])
    for stray in review.strays:
        own = {"status": UNCHECKED, "governs": stray.key, "note": stray.reason, "geometry": Point(stray.pile.xy)}
        rows[stray.pile.name] = {"name": stray.pile.name, **pile_values(stray.pile.pile), **own}
    return [
        {**rows[pile.name], "pile": int(pile.name) if pile.name.isdecimal() and len(pile.name) < 9 else number}
        for number, pile in enumerate(review.piles, 1)
    ]


def _wall_piles(outcome: Outcome, wall: CheckedWall) -> Iterator[Row]:
    loaded, verdict = wall.loaded, outcome.verdict
    heads = loaded.study.strips.plain_columns(loaded.wall.xy).ground + loaded.protrusions
    for index, (each, checks) in enumerate(zip(loaded.wall.piles, verdict.pile_checks(wall) if verdict else ())):
        (design, row), check = wall.place(index), governing(checks)
        response, spiral = design.solved.response, min((run.spiral for run in each.pile.cage.spirals), key=lambda one: one.pitch)
        values = {"name": each.name, "landslide": outcome.landslide.name, "wall": wall.name, "row": int(loaded.wall.row[index])}
        values |= {"chainage": round(float(loaded.wall.chainage[index]), 3), "type": each.type, "cap": each.capped}
        values |= {"force": float(response.force[row]), "moment": float(np.abs(response.moment[row]).max())}
        values |= {
            "embedment": float(design.solved.model.piles.embedment[row]),
            "spiral_d": spiral.bar_d,
            "spiral_s": spiral.pitch,
        }
        values |= {"head_z": round(float(heads[index]), 3), "toe_z": round(float(heads[index]) - each.pile.length, 3)}
        if each.pile.anchor:
            values |= {
                "anchor_azi": layout.azimuth_of(loaded.anchor_directions[index]),
                "anchor_f": float(design.solved.forces.anchor[row]),
            }
            values |= {name: each.values[name] for name in ("anchor_azi", "anchor_d") if name in each.values}
        values |= {
            "util": check.util,
            "governs": check.key,
            "status": status_of(checks),
            "note": None if check.passes else shortfall(check),
        }
        yield values | pile_values(each.pile) | {"estimated": loaded.study.strips.estimated, "geometry": Point(each.xy)}


def wall_rows(outcome: Outcome) -> Iterator[Row]:
    """A record for each wall, or one without geometry. Quantities are those of the piles and anchors, without any cap."""
    verdict = outcome.verdict
    if verdict is None or not verdict.walls:
        yield without_walls(outcome)
        return
    shared = slide_values(outcome)
    for wall in verdict.walls:
        found = wall.loaded.wall
        each = [(pile.pile.diameter, _quantities(pile.pile)) for pile in found.piles]
        row = {"length": found.line.length, "diameter": found.diameter, **asdict(Quantities.total(own for _, own in each))}
        cost = sum(cost_of(own, diameter, verdict.study.settings.prices) for diameter, own in each)
        yield shared | row | wall_values(verdict, wall) | {"cost": cost, "geometry": found.line}


def _quantities(pile: Pile) -> Quantities:
    anchor = (1, pile.anchor.length) if pile.anchor else (0, 0.0)
    return Quantities(1, pile.length, pile.cage.model.outline.area * pile.length, pile.cage.steel, *anchor, pile.cage.couplers)
