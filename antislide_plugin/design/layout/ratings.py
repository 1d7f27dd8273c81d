"""What piles of a few strengths and lengths carry and cost: the estimate from which rows and spacing are planned."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ...core.arrays import Array, clipped
from ...mechanics.pile.anchor import MARGIN, PileAnchors, longest_anchor
from ...mechanics.pile.assessment import Assessment
from ...mechanics.pile.batch import PileBatch
from ...mechanics.pile.cage import Cage
from ...mechanics.pile.cap import bars_height, cap_width
from ...mechanics.pile.curtailment import plain_moment, stock_of
from ...mechanics.pile.lateral import LateralPiles
from ...mechanics.pile.load import Pile, PileLoad
from ...mechanics.pile.materials import STEEL_DENSITY
from ...mechanics.pile.outline import CrossSection
from ...mechanics.pile.settings import PileSettings, Tip
from ...mechanics.pile.spiral import choose_spiral
from ...mechanics.pile.stable_ground import StableGround
from ...mechanics.wall.spacing import SlidingSoil
from .prices import unit_costs
from .rules import rounded_down
from .settings import LayoutSettings

_STEEL = (0.2, 0.45, 0.7, 1.0)  # shares of the strongest section's steel
_EMBEDMENTS = np.array([0.3, 0.45, 0.62, 0.85, 1.2, 1.8])  # times the slide's thickness plus three diameters
_ALIKE = 0.12  # grounds that differ by less share their ratings
_CURTAILED = (6.0, 20.0), (0.97, 0.75)  # lengths (m), and the share of the steel of one section throughout
_SPIRAL, _CAP_STEEL = 0.018, 0.05  # t in a metre of pile for each metre of its diameter, and in a cubic metre of cap
_ROW_WORTH = 0.95  # a further row must cost less than this share
_ROUND = 0.1  # m, of planned spacings


@dataclass(frozen=True)
class SpacingPlan:
    """For each number of rows (first axis) and point, the spacing to plan for; and the costs of the cheapest plan there.

    A number of rows that cannot carry the pressure, or is not worth having, gets less than the closest spacing.
    `cost` is for a metre of wall, and infinite where nothing carries the pressure.
    """

    spacings: Array
    cost: Array
    pile_cost: Array


class Ratings:
    """Rated piles in a few of the `grounds`, which stand for the rest."""

    def __init__(self, grounds: Sequence[PileLoad], settings: LayoutSettings, most: int = 4) -> None:
        self.settings, traits = settings, _traits(grounds, settings.diameter)
        chosen = [int(np.argmax([each.slide.pressure * each.slide.thickness for each in grounds]))]
        while len(chosen) < most and (apart := _distances(traits, traits[chosen]).min(axis=1)).max() > _ALIKE:
            chosen.append(int(apart.argmax()))
        self._known = traits[chosen]
        self._grounds = [replace(grounds[index], slide=replace(grounds[index].slide, pressure=0.0)) for index in chosen]
        widest = settings.spacing or settings.widest
        self._spacings = (settings.spacing or min(settings.rules.closest, widest), widest)
        self._by_rows: dict[int, tuple[Array, Array]] = {}

    def nearest(self, grounds: Sequence[PileLoad]) -> Array:
        """Which of the rated grounds stands for each."""
        return _distances(_traits(grounds, self.settings.diameter), self._known).argmin(axis=1)

    def plan(self, which: Array, soil: SlidingSoil, widest: Array) -> SpacingPlan:
        """For points of this `soil` in the rated grounds `which`, where it and the user allow the `widest` spacing."""
        settings, rules, thickness, pressure = self.settings, self.settings.rules, soil.thickness, soil.pressure
        widest = np.full(len(which), settings.spacing) if settings.spacing else np.maximum(widest, rules.diameter)
        tightest = widest if settings.spacing else np.minimum(rules.closest, widest)
        spacings, costs = np.full((2, len(rules.rows), len(which)), np.inf)
        piles, points = np.zeros_like(costs), np.arange(len(which))
        for index, rows in enumerate(rules.rows):
            carried = self._carried(rows, which, thickness, pressure)
            spacing = clipped(carried, tightest[:, None], widest[:, None])
            pile, cap = self._costs(rows, which, soil, spacing)
            cost = np.where(carried >= tightest[:, None], rows * pile / spacing + cap, np.inf)
            best = np.where(np.isfinite(cost).any(axis=1), cost.argmin(axis=1), carried.argmax(axis=1))
            own = carried.max(axis=1) if settings.spacing else carried[points, best]
            rounded = np.minimum(own, np.maximum(rounded_down(np.minimum(own, 1e6), _ROUND), rules.closest))
            spacings[index], costs[index], piles[index] = (
                np.where(own >= widest, own, rounded),
                cost[points, best],
                pile[points, best],
            )
            least = (rows + 1) * pile.min(axis=1) / widest + cap.min(axis=1)
            if (least > _ROW_WORTH * costs.min(axis=0)).all():
                spacings[index + 1 :] = spacings[index]
                break
        best = (costs / _ROW_WORTH ** np.arange(len(costs))[:, None]).argmin(axis=0)
        dearer = (np.arange(len(costs))[:, None] < best) & np.isfinite(costs)
        return SpacingPlan(np.where(dearer, 0.99 * tightest, spacings), costs[best, points], piles[best, points])

    def cost_at(self, loads: Sequence[PileLoad], rows: int, spacing: float) -> Array:
        """For each load, the cost of a metre of wall that just carries it, between two rated piles; or else of the strongest."""
        soil, which = SlidingSoil.of([load.slide for load in loads]), self.nearest(loads)
        carried = self._carried(rows, which, soil.thickness, soil.pressure)
        pile, cap = self._costs(rows, which, soil, np.full(carried.shape, spacing))
        cost, spare = rows * pile / spacing + cap, np.log(clipped(carried / spacing, 1e-3, 1e3))
        spare -= np.minimum(spare.max(axis=1, keepdims=True), 0)
        over, under = spare[:, :, None], np.minimum(spare[:, None], 0)
        between = cost[:, :, None] + (cost[:, None] - cost[:, :, None]) * over / np.maximum(over - under, 1e-9) * (under < 0)
        return np.asarray(np.where(over >= 0, between, np.inf).min(axis=(1, 2)))

    def _rated(self, rows: int) -> tuple[Array, Array]:
        if rows not in self._by_rows:
            self._by_rows[rows] = _rated(tuple(self._grounds), self.settings.diameter, rows, self._spacings, self.settings.pile)
        return self._by_rows[rows]

    def _carried(self, rows: int, which: Array, thickness: Array, pressure: Array) -> Array:
        """The widest spacing (points, piles) at which each rated pile carries the pressure.

        A pile's capacity is taken as linear in the spacing, and to fall as the slide gets thicker than the rated one.
        """
        lever, (near, far) = 2 * self.settings.diameter, self._spacings
        rated = np.array([each.slide.thickness for each in self._grounds])[which]
        ratio = (rated + lever) / (thickness + lever)
        close, wide = rows * self._rated(rows)[0][which].transpose(1, 0, 2) * np.minimum(ratio, ratio**2)[:, None]
        close = close * (thickness[:, None] + self._embedments(thickness) <= self.settings.pile.max_length + 1e-9)
        gain = clipped((wide - close) / max(far - near, 1e-9), 0, close / near)
        spare = np.where(pressure > 0, pressure, -1)[:, None] - gain
        return np.where(spare > 1e-9, (close - gain * near) / np.maximum(spare, 1e-9), np.inf)

    def _costs(self, rows: int, which: Array, soil: SlidingSoil, spacing: Array) -> tuple[Array, Array]:
        """Of one of each rated pile, and of the cap and anchors for a metre of wall."""
        settings, pile, prices, thickness = self.settings, self.settings.pile, self.settings.prices, soil.thickness
        unit, cages = unit_costs(settings.diameter, prices), _cages(settings.diameter, pile)
        steel = np.repeat([cage.strongest.steel_area for cage in cages], len(_EMBEDMENTS)) * STEEL_DENSITY
        steel = np.maximum(steel * self._rated(rows)[1].max(axis=1)[which], steel[0])
        entry = np.repeat([cage.anchorage for cage in cages], len(_EMBEDMENTS))
        length = thickness[:, None] + self._embedments(thickness)
        steel = steel * (length + entry) * np.interp(length, *_CURTAILED) + _SPIRAL * settings.diameter * length
        one = length * unit.metre + unit.steel * steel
        gap = soil.row_gap(spacing.T, settings.diameter, settings.add_diameter).T if rows > 1 else 0.0
        width = cap_width(cages[0].model.outline, rows, 0.0) + (rows - 1) * gap + 0 * spacing
        height = np.maximum(settings.diameter, np.array([bars_height(each, rows > 1) for each in entry]) + pile.main_cover)
        cap = width * height * (unit.cap + _CAP_STEEL * unit.steel)
        reach = (
            thickness[:, None] / max(math.sin(math.radians(pile.anchor_angle + 10)), 0.1) + self._anchored_lengths[which, None]
        )
        return one, cap + pile.anchored * (reach * prices.price_anchor + prices.price_anchor_head) / spacing

    @cached_property
    def _anchored_lengths(self) -> Array:
        """Of an anchor beyond the slip surface, in each rated ground."""
        pile, found = self.settings.pile, np.zeros(len(self._grounds))
        for index, load in enumerate(self._grounds if pile.anchored else ()):
            anchors = PileAnchors.of([longest_anchor([load], pile)], [load], StableGround.of([load], pile.overburden), pile)
            found[index] = MARGIN + anchors.least_bond((anchors.prestress + anchors.strength) / 2, pile)
        return found

    def _embedments(self, thickness: Array) -> Array:
        return np.tile(_embedments(thickness[:, None], self.settings.diameter, self.settings.pile), len(_STEEL))


def _traits(grounds: Sequence[PileLoad], diameter: float) -> Array:
    """Numbers whose differences are roughly the share by which piles in two grounds differ."""
    rows = []
    for load in grounds:
        slide, column = load.slide, load.column[::-1]
        front = sum(share for _, share in load.front) / len(load.front) if load.front else 1 - (slide.front_slope or 0) / 45
        row = [(slide.thickness + 2 * diameter) ** 4, max(front, 0.05) ** 2]
        for depth in (0.5, 0.3 * slide.thickness + 2, 0.7 * slide.thickness + 3):
            layer = next(layer for layer in column if layer.top <= depth)
            row += [max(layer.c + 12 * (slide.thickness + depth) * math.tan(math.radians(layer.phi)), 1) ** 2, layer.m]
        rows.append(row)
    return np.asarray(np.log(rows) / 4)


def _distances(traits: Array, known: Array) -> Array:
    return np.asarray(np.abs(traits[:, None] - known).max(axis=2))


def _embedments(thickness: Array | float, diameter: float, settings: PileSettings) -> Array:
    room = np.maximum(settings.max_length - thickness, settings.min_embedment)
    return clipped(_EMBEDMENTS * (thickness + 3 * diameter), settings.min_embedment, room)


@lru_cache(maxsize=64)
def _cages(diameter: float, settings: PileSettings) -> list[Cage]:
    stock = stock_of(CrossSection.of(diameter, settings), settings)
    areas = np.array([section.steel_area for section in stock.sections])
    sections = [stock.sections[int(areas.searchsorted(share * stock.strongest.steel_area))] for share in _STEEL[:-1]]
    return [
        Cage.uniform(choose_spiral(each, math.inf), settings.max_length, settings.joint) for each in (*sections, stock.strongest)
    ]


@lru_cache(maxsize=512)
def _rated(
    grounds: tuple[PileLoad, ...], diameter: float, rows: int, spacings: tuple[float, float], settings: PileSettings
) -> tuple[Array, Array]:
    """The force (kN), and the share of the steel that it needs, by ground, spacing and rated pile.

    Two solutions and a scaling come within some per cent.
    """
    settings, cages, piles, loads = replace(settings, tip=Tip.FREE), _cages(diameter, settings), [], []
    for ground in grounds:
        anchor, lengths = (
            longest_anchor([ground], settings),
            ground.slide.thickness + _embedments(ground.slide.thickness, diameter, settings),
        )
        own = [Pile(diameter, length, cage, anchor) for cage in cages for length in lengths.tolist()]
        for spacing in spacings:
            piles += own
            loads += [replace(ground, spacing=spacing, rows=rows, row_gap=None)] * len(own)
    model = LateralPiles.of(PileBatch.of(piles, loads, settings), settings)
    moments = np.array([plain_moment(cage.strongest, settings) for cage in model.piles.cages])[model.piles.kind]
    force = moments / (model.piles.arm + 1.5 * diameter) + model.piles.anchors.prestress / rows
    response = model.bend(force, model.flexure.uncracked)
    for left in range(1 if settings.model.is_linear else 3, -1, -1):
        response = model.bend(force, model.flexure.flexibility(response.moment * (force / response.force)[:, None]))
        solved = Assessment(model, response)
        util = np.maximum(solved.ground_util, np.abs(response.moment).max(axis=1) / moments) if left else solved.util
        force = force / clipped(util, 0.2, 50)
    bent = np.maximum(*(check.util for check in solved.cage_checks[:2])) / clipped(util, 0.2, 50)
    return force.reshape(len(grounds), 2, -1), clipped(bent, 0.5, 1).reshape(len(grounds), 2, -1)
