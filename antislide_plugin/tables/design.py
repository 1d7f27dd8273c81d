"""The result tables of a whole design."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import asdict

import numpy as np
from shapely.geometry import MultiPolygon

from ..core.checks import FAILS
from ..core.fields import Field
from ..core.records import Row
from ..design.ground.measures import DRAINS, MEASURE_FIELDS
from ..design.layout.prices import cost_of
from ..design.shapes import parts
from ..design.siting.design import Design
from ..design.siting.outcome import DesignOutcome
from ..design.siting.remedies import Remedy
from ..design.siting.savings import Saving
from ..i18n import tr
from .common_fields import LANDSLIDE, STATUS
from .layout import COST, COUNT, DIAMETER, QUANTITIES
from .verdict import BEFORE, FACTORS, GOVERNS, lowest_factors, slide_values, wall_values, without_walls

OPTION = Field("option", tr("Option"), kind=int)
KIND = (
    Field("tiers", tr("Tiers"), kind=int),
    Field("place", tr("Way from crest to toe"), "%", kind=str),
    DIAMETER,
    Field("rows", tr("Most rows"), kind=int),
)
CHOSEN = Field("chosen", tr("Laid out"), kind=bool)
OPTION_FIELDS = (LANDSLIDE, OPTION, CHOSEN, *KIND, *QUANTITIES, COST, *FACTORS, GOVERNS, STATUS)
_CHANGES = (
    ("drainage", tr("lower the groundwater, m")),
    ("berm", tr("counter-berm, m")),
    ("counter_pressure", tr("count on the soil below the wall")),
    ("concrete", tr("stronger concrete, MPa")),
    ("steel", tr("stronger steel, MPa")),
)
SAVING_FIELDS = (
    LANDSLIDE,
    Field("measure", tr("Measure"), kind=str, words=_CHANGES),
    Field("size", tr("Size"), digits=1),
    Field("area", tr("Mean cross-section of the fill"), "m²", digits=1),
    *(BEFORE, COUNT, COST, Field("saving", tr("Saving on the wall"), digits=0), STATUS),
)
REMEDY_FIELDS = (
    *(LANDSLIDE, *MEASURE_FIELDS),
    Field("trench_m", tr("Length of the trenches"), "m", digits=0),
    Field("volume", tr("Volume"), "m³", digits=0),
    *(COST, Field("wall_cost", tr("Cost of the wall that is still needed"), digits=0)),
)


def wall_rows(outcome: DesignOutcome) -> Iterator[Row]:
    """A record for each wall, or one without geometry."""
    design = outcome.design
    if design is None:
        yield without_walls(outcome)
        return
    shared = slide_values(outcome)
    for wall in design.walls:
        checked = design.checked(wall)
        row = shared | (wall_values(design.verdict, checked) if checked else {}) | asdict(wall.quantities)
        if outcome.status == FAILS:
            row |= {"governs": design.governs.key, "util": design.governs.util, "note": outcome.reason}
        row |= {"wall": wall.name, "tier": wall.alignment.tier, "length": wall.length, "diameter": wall.diameter}
        yield row | {"cost": cost_of(wall.quantities, wall.diameter, design.settings.prices), "geometry": wall.line}


def option_rows(outcome: DesignOutcome) -> Iterator[Row]:
    for number, design in enumerate(outcome.options, 1):
        yield {
            "landslide": outcome.landslide.name,
            "option": number,
            "chosen": design is outcome.design,
            "tiers": design.tiers,
            "diameter": design.scheme.diameter,
            "rows": max(zone.sizing.rows for wall in design.walls for zone in wall.zones),
            "cost": design.cost,
            **asdict(design.quantities),
            **lowest_factors(design.verdict.margins.findings(), design.verdict),
            "governs": design.governs.key,
            "status": design.status,
            "place": " / ".join(f"{place:.0f}" for place in _places(design)),
        }


def saving_rows(outcome: DesignOutcome, found: Iterable[Saving]) -> Iterator[Row]:
    """Nothing is saved on a design that fails."""
    for each in found:
        cost, design = each.outcome.cost, each.outcome.design
        row = {"landslide": outcome.landslide.name, "measure": each.key, "size": each.size, "area": each.area, "cost": cost}
        row |= {"piles": None if cost is None else design.quantities.piles if design else 0, "status": each.outcome.status}
        yield row | {
            "fs_before": each.outcome.factor_before,
            "saving": None if cost is None or not outcome.cost else outcome.cost - cost,
        }


def remedy_rows(outcome: DesignOutcome, remedy: Remedy | None) -> Iterator[Row]:
    """The rows of PROPOSED_MEASURES. They can be given back as MEASURES."""
    for each in remedy.measures if remedy else ():
        measure = each.measure
        drains = {"depth": measure.size, "spacing": measure.spacing, "trench_m": each.amount}
        own = drains if measure.kind == DRAINS else {"height": measure.size, "face": measure.face, "volume": each.amount}
        row = {"landslide": outcome.landslide.name, "measure": measure.kind, "cost": each.cost, **own}
        yield row | {"wall_cost": remedy and remedy.outcome.cost, "geometry": MultiPolygon(parts(measure.geometry, "Polygon"))}


def _places(design: Design) -> list[float]:
    """How far down the slide each wall stands (%), on the longest strip that it crosses."""
    stack, found = design.study.strips.stack, []
    heads, toes = np.where(stack.inside, stack.x, np.inf).min(axis=1), np.where(stack.inside, stack.x, -np.inf).max(axis=1)
    for loaded in (wall.loaded for wall in design.verdict.walls if stack.inside[wall.loaded.strips].any()):
        row = int((toes - heads)[loaded.strips].argmax())
        strip = loaded.strips[row]
        found.append(100 * (loaded.pressures.x[strip, loaded.tiers[row]] - heads[strip]) / max(toes[strip] - heads[strip], 1e-6))
    return sorted(found)
