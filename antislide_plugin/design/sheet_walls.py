"""Sheet-pile walls drawn as lines, each designed for the worst ground along it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..core.arrays import Array
from ..core.checks import Check
from ..core.errors import NotApplicableError
from ..core.journal import Journal
from ..core.records import Record
from ..i18n import Text, tr
from ..mechanics.ground.column import SoilColumn
from ..mechanics.soil import Soil
from ..mechanics.wall.sheet_pile import (
    EmbedmentMethod,
    Excavation,
    SheetPile,
    SheetPileSettings,
    design_sheet_pile,
    simplified_obstacle,
    weak_below,
)
from .columns import Columns
from .site import Feature

MOST_WALLS = 2000
OWN_SOIL = ("gamma", "phi", "c", "gamma_sat")
_STEP, _MOST_VERTICALS = 5, 41  # m


@dataclass(frozen=True, eq=False)
class SheetWall:
    """A sheet-pile wall along a line.

    `piles` holds the design on each distinct vertical by its chainage. It is empty where there is a `refusal`.
    """

    feature: Feature
    cut: Excavation
    piles: dict[float, SheetPile]
    refusal: Text | None = None

    @property
    def checks(self) -> list[Check]:
        return [check for pile in self.piles.values() for check in pile.checks]

    @cached_property
    def cautions(self) -> list[Text]:
        return list(dict.fromkeys(caution for pile in self.piles.values() for caution in _cautions(pile)))

    def worst(self, quantity: str) -> float:
        """The chainage at which an attribute of `SheetPile` is largest."""
        return max(self.piles, key=lambda chainage: getattr(self.piles[chainage], quantity))


def design_sheet_walls(
    features: Sequence[Feature], columns: Columns | None, settings: SheetPileSettings, journal: Journal
) -> list[SheetWall]:
    if len(features) > MOST_WALLS:
        raise features[MOST_WALLS].origin.error(tr("there are over {most} walls. Select fewer.", most=MOST_WALLS))
    _state_assumptions(journal)
    walls = []
    for done, feature in enumerate(features):
        journal.progress(done / len(features))
        cut = Record(feature.origin, feature.values).build(Excavation)
        if cut.strut >= cut.depth:
            raise feature.origin.error(tr("the strut is not above the floor of the cut. Enter a smaller depth."), "strut")
        try:
            walls.append(SheetWall(feature, cut, _piles(feature, cut, columns, settings, journal)))
        except NotApplicableError as error:
            walls.append(SheetWall(feature, cut, {}, error.message))
        for problem in filter(None, [walls[-1].refusal, *walls[-1].cautions]):
            journal.warn(feature.origin.describe(problem))
    return walls


def _piles(
    feature: Feature, cut: Excavation, columns: Columns | None, settings: SheetPileSettings, journal: Journal
) -> dict[float, SheetPile]:
    piles = {}
    for column, chainage in _verticals(feature, columns).items():
        obstacle = settings.method is EmbedmentMethod.SIMPLIFIED and simplified_obstacle(cut, column, settings.moment_ratio)
        if obstacle:
            raise feature.origin.error(tr("the simplified formula does not apply: {why}. Choose the exact method.", why=obstacle))
        pile = piles[chainage] = design_sheet_pile(cut, column, settings)
        if columns:
            columns.warn_below(_point(feature, chainage), cut.depth + pile.embedment, feature.origin, journal)
    return piles


def _verticals(feature: Feature, columns: Columns | None) -> dict[SoilColumn, float]:
    """Each distinct column along the wall, with a chainage at which it stands. The wall's own soil and water come first."""
    own: dict[str, Any] = {"water": feature.values["water_depth"]} if "water_depth" in feature.values else {}
    if columns is None or any(name in feature.values for name in OWN_SOIL):
        soil = Record(feature.origin, {"c": 0.0, **feature.values, "name": feature.name}).build(Soil)
        own |= {"soils": (soil,), "tops": (0.0,)}
    if columns is None:
        return {SoilColumn(**own): 0.0}
    length = feature.geometry.length
    chainages = np.linspace(length, 0, min(math.ceil(length / _STEP) + 1, _MOST_VERTICALS)).tolist()
    return {replace(columns.at(_point(feature, chainage)), **own): chainage for chainage in chainages}


def _point(feature: Feature, chainage: float) -> Array:
    return np.array(feature.geometry.interpolate(chainage).coords[0])


def _cautions(pile: SheetPile) -> Iterator[Text]:
    on_wall = pile.pressures
    if on_wall.summed((on_wall.active == 0) & (on_wall.depth < pile.cut.depth))[-1] > pile.cut.depth / 2:
        yield tr(
            "cohesion holds up much of the cut, so the embedment and forces are small. "
            "Check it with softened soil and water in the cracks."
        )
    if pile.embedment < pile.cut.depth / 10:
        yield tr("the embedment is under a tenth of the cut. Choose a practical one.")
    if on_wall.water.min() < -1e-6:
        yield tr("water stands higher in the cut than behind the wall, and helps to hold it. Check it pumped out as well.")
    if weak_below(pile):
        yield tr("the ground below the toe is weak. Check the floor for heave, and the cut for a deep slip.")


def _state_assumptions(journal: Journal) -> None:
    for assumption in (
        tr("The wall is smooth and vertical, the ground is level, and the load covers all of it. No landslide presses on it."),
        tr("A blank cohesion or load is zero, a blank strut is at ground level, and without a water depth the ground is dry."),
        tr("Cohesion can bring the active pressure down to zero. Cracks above the water table are taken to be dry."),
        tr("Water is still on each side, and its net pressure overturns. Without pit_water the cut is pumped down to its floor."),
        tr("The forces use only the share Mu / Mz of the passive pressure, which balances the wall. They carry no load factor."),
        tr("The strut's force is horizontal. Struts, anchors, heave of the floor and deep slips are not checked."),
    ):
        journal.assume(assumption)
