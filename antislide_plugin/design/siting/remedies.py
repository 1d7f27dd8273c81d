"""Drains and earthworks for a slide: their places and cost, and the cheapest mix of them with piles."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from shapely.geometry import Polygon
from shapely.ops import unary_union

from ...core.arrays import Array
from ...core.checks import FAILS
from ...core.errors import AntislideError
from ...core.journal import Journal
from ..ground.measures import CUT, DRAINS, FILL, USUAL_FACE, Measure
from ..shapes import parts
from ..site import Feature
from ..verdict.faces import check_faces
from ..verdict.study import SlideStudy
from .outcome import DesignOutcome, design_slide
from .settings import DesignSettings, MeasureSettings

_HEIGHTS = (1.0, 1.5, 2.0, 3.0, 4.0, 6.0)  # m of fill or cut
_DEPTHS, _SPACINGS = (2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0), (1.0, 1.5, 2.5, 4.0)  # m, and times the depth
_TOE_SHARE, _HEAD_SHARE = 0.4, 0.35  # of the slide's length, that fill and cut may cover
_DRAINED_BEYOND = 2.0  # m past the outline
_LEAST_AREA = 20.0  # m²
_FIXED_SHARE = 0.35  # of a wall's cost, that a lower pressure does not save
_RERUNS = 3
_MARGIN = 1.03  # on the required factor, for the surfaces within the slide that the estimate does not see


@dataclass(frozen=True, eq=False)
class PricedMeasure:
    """A measure with its quantity and cost. `amount` is the length of the trenches (m), or the volume of the fill or cut (m³)."""

    measure: Measure
    amount: float
    cost: float


@dataclass(frozen=True, eq=False)
class Remedy:
    """Measures, and the design of the slide with them."""

    measures: Sequence[PricedMeasure]
    outcome: DesignOutcome

    @property
    def cost(self) -> float:
        return sum(each.cost for each in self.measures) + (math.inf if self.outcome.cost is None else self.outcome.cost)


def redesigned(study: SlideStudy, settings: DesignSettings, axes: Sequence[Feature], journal: Journal) -> DesignOutcome:
    """The cheapest design of a changed study, just as a run of its own would find it."""
    names = [f"W{number}" for number in range(1, 201)]
    try:
        check_faces(study)
        return design_slide(replace(study, settings=settings), replace(settings, option=1), axes, names, journal.still())
    except AntislideError as error:
        return DesignOutcome(study.landslide, key="method", reason=error.message)


def with_measures(study: SlideStudy, measures: Sequence[Measure]) -> SlideStudy:
    """A slide without a known slip surface gets its critical ones anew."""
    if not study.first_time:
        return study.with_measures(measures)
    site = replace(study.site, ground=study.site.ground.with_measures(measures))
    return SlideStudy.of(site, study.landslide, study.sections, study.settings)


def cheapest_remedy(outcome: DesignOutcome, settings: DesignSettings, axes: Sequence[Feature], journal: Journal) -> Remedy | None:
    """The mix that passes for least, if that is less than piles alone. An estimate picks a few, and each is then designed."""
    if outcome.study is None or outcome.cost == 0:
        return None
    best, limit = None, outcome.cost or math.inf
    for guess, mix in _MixSearch(MeasurePlaces(outcome.study, settings.measures), outcome.cost).best_mixes(journal)[:_RERUNS]:
        if guess < limit:
            found = Remedy(mix, redesigned(with_measures(outcome.study, [each.measure for each in mix]), settings, axes, journal))
            best, limit = (found, found.cost) if found.outcome.status != FAILS and found.cost < limit else (best, limit)
    return best


@dataclass(frozen=True, eq=False)
class MeasurePlaces:
    """Where each kind of measure helps on one slide, clear of keep-outs, loads and what is protected."""

    study: SlideStudy
    settings: MeasureSettings

    def drains(self) -> Iterator[PricedMeasure]:
        natural = self.study.strips.natural
        area = self._clear(self.study.landslide.geometry.buffer(_DRAINED_BEYOND))
        if natural.water is None or area is None or not natural.slip.any():
            return
        water, deepest = (
            float(np.median(natural.water[natural.slip > 0])),
            min(self.settings.max_trench, float(natural.slip.max()) + 1),
        )
        for depth, share in ((depth, share) for depth in _DEPTHS if water + 0.5 < depth <= deepest for share in _SPACINGS):
            length = area.area / (share * depth)
            yield PricedMeasure(Measure(DRAINS, area, depth, share * depth), length, length * depth * self.settings.price_trench)

    def fill(self, height: float) -> PricedMeasure | None:
        """On the toe, as far up as more weight holds more than it drives: K sin a < cos a tan φ, after Hutchinson."""
        (x, gain), heads, toes = self._influence, *self._ends
        summed = np.cumsum((gain * (x >= (toes - _TOE_SHARE * (toes - heads))[:, None]))[:, ::-1], axis=1)[:, ::-1]
        start = np.where(summed.min(axis=1) < 0, x[np.arange(len(x)), summed.argmin(axis=1)], toes)
        return self._earthwork(FILL, height, start - USUAL_FACE * height / 2, toes + USUAL_FACE * height, start < toes)

    def cut(self, height: float) -> PricedMeasure | None:
        """On the head, as far down as weight drives."""
        (x, gain), heads, toes = self._influence, *self._ends
        summed = np.cumsum(gain * (x <= (heads + _HEAD_SHARE * (toes - heads))[:, None]), axis=1)
        end = x[np.arange(len(x)), summed.argmax(axis=1)]
        return self._earthwork(CUT, height, heads - USUAL_FACE * height / 2, end + USUAL_FACE * height, summed.max(axis=1) > 0)

    @cached_property
    def _strips(self) -> Array:
        return np.flatnonzero(self.study.strips.stack.slip.any(axis=1))

    @cached_property
    def _ends(self) -> tuple[Array, Array]:
        stack = self.study.strips.stack.rows(self._strips)
        return np.where(stack.slip > 0, stack.x, np.inf).min(axis=1), np.where(stack.slip > 0, stack.x, -np.inf).max(axis=1)

    @cached_property
    def _influence(self) -> tuple[Array, Array]:
        """The x of each slice, and what 1 kPa on it adds to the thrust."""
        ground = self.study.ground.cases[0]
        slopes = ground.slopes.rows(self._strips)
        s = slopes.slices(slopes.stack.x, slopes.stack.slip)
        gain = (ground.case.required * s.sin - s.cos * s.tan_phi) / np.maximum(s.cos + s.sin * s.tan_phi, 0.2)
        return (s.x[:, 1:] + s.x[:, :-1]) / 2, gain * s.width * (s.depth[:, 1:] + s.depth[:, :-1] > 0)

    def _earthwork(self, kind: str, height: float, start: Array, end: Array, helps: Array) -> PricedMeasure | None:
        strips, own = self.study.strips, self._strips[helps]
        if len(own) < 2:
            return None
        v = np.r_[strips.v[own[0]] - USUAL_FACE * height, strips.v[own], strips.v[own[-1]] + USUAL_FACE * height]
        upper, lower = (strips.to_plan(v, np.pad(edge[helps], 1, mode="edge")) for edge in (start, end))
        area = self._clear(Polygon(np.vstack([upper, lower[::-1]])).buffer(0).buffer(2).buffer(-2).simplify(0.3))
        if area is None:
            return None
        edges = np.linspace(0, USUAL_FACE * height, 5)
        areas = np.array([area.buffer(-inset).area for inset in edges])
        volume = float((areas[1:] + areas[:-1]).sum() / 2 * height / 4)
        price = self.settings.price_fill if kind == FILL else self.settings.price_cut
        return PricedMeasure(Measure(kind, area, height), volume, volume * price)

    def _clear(self, area: Any) -> Any:
        study = self.study
        taken = [
            study.keep_out.area(0.0),
            *(each.geometry.buffer(1) for each in (*study.strips.model.loads, *study.site.protect)),
        ]
        pieces = [piece for piece in parts(area.difference(unary_union(taken)), "Polygon") if piece.area >= _LEAST_AREA]
        return unary_union(pieces) if pieces else None


class _MixSearch:
    """The cost of a mix, with its wall guessed from the force that the slide's own surface still lacks."""

    def __init__(self, places: MeasurePlaces, wall_cost: float | None) -> None:
        heights = [height for height in _HEIGHTS if height <= places.settings.max_earthwork]
        self._study, self._wall_cost = places.study, wall_cost
        self._choices = [list(places.drains()), *(list(filter(None, map(kind, heights))) for kind in (places.fill, places.cut))]
        self._alone = max(self._lacking(()), 1e-6)
        self._wall_cost = wall_cost or 30 * self._alone
        self._tried: dict[tuple[PricedMeasure, ...], float] = {}

    def best_mixes(self, journal: Journal) -> list[tuple[float, tuple[PricedMeasure, ...]]]:
        """The best of each combination of kinds, the cheapest first. One kind is changed at a time, for two rounds."""
        chosen: list[PricedMeasure | None] = [None] * len(self._choices)
        for kind in [*range(len(chosen))] * 2:
            journal.progress(0)
            chosen = min(([*chosen[:kind], each, *chosen[kind + 1 :]] for each in (None, *self._choices[kind])), key=self._cost)
        best: dict[tuple[str, ...], tuple[float, tuple[PricedMeasure, ...]]] = {}
        for mix, cost in sorted(self._tried.items(), key=lambda pair: pair[1]):
            best.setdefault(tuple(each.measure.kind for each in mix), (cost, mix))
        return [found for kinds, found in best.items() if kinds]

    def _cost(self, chosen: Sequence[PricedMeasure | None]) -> float:
        mix = tuple(each for each in chosen if each)
        if mix not in self._tried:
            share = self._lacking(mix) / self._alone
            wall = (self._wall_cost or 0) * (_FIXED_SHARE * min(share * 20, 1) + (1 - _FIXED_SHARE) * share)
            self._tried[mix] = wall + sum(each.cost for each in mix)
        return self._tried[mix]

    def _lacking(self, mix: Sequence[PricedMeasure]) -> float:
        """The force (kN) that the strips lack at their toes, in the worst load case."""
        ground, lacking = self._study.with_measures([each.measure for each in mix]).ground, 0.0
        for each in (each for each in ground.cases if len(each.own.strip)):
            at_toes = each.own.toe_thrust(each.case.required * _MARGIN)
            lacking = max(lacking, float(ground.widths[each.own.strip] @ at_toes))
        return lacking
