"""Why piles cannot hold a slide, and what would."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...i18n import Text, joined, tr
from ..verdict.remarks import shortfall
from ..verdict.rows import ROWS_APART
from ..verdict.stability import weakest
from ..verdict.study import SlideStudy
from .design import Design
from .search import WallSearch

_FAR_WEAKER = 0.9  # times the factor of the whole slide
_BANK, _STEEP = 4.0, 0.55  # m over which a bank is measured, and its least gradient
_DRAWDOWNS = (1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 20.0)  # m


def why_unsuitable(search: WallSearch, best: Design | None) -> Text:
    study = search.study
    return joined([tr("Piles cannot hold this slide."), *_causes(search, best), *_remedies(study)], " ")


def _causes(search: WallSearch, best: Design | None) -> Iterator[Text]:
    settings, thrusts = search.settings, search.thrusts
    tiers, pile = search.finder(settings.schemes[-1]).tiers_needed(), settings.layout.pile
    thickness, pressure = float(thrusts.thickness.max()), float(thrusts.pressure[0].max())
    if tiers is None or tiers > settings.max_tiers:
        yield (
            tr("The soil slides between any tiers.")
            if tiers is None or tiers > thrusts.step * len(thrusts.chainages) / 8
            else tr(
                "The soil would slide between the tiers: it takes {count}, and MAX_TIERS is {most}.",
                count=tiers,
                most=settings.max_tiers,
            )
        )
    elif best:
        yield tr("In the best attempt this fails. {cause}", cause=shortfall(best.governs))
        if best.governs.key.startswith("soil_"):
            yield tr("An elastic pile lets no soil yield. With MODEL set to capped springs it may, and a wall often passes.")
    elif search.study.keep_out.obstacles:
        yield tr("No place that is clear of KEEP_OUT takes a wall strong enough.")
    yield from _steep_part(search.study)
    yield tr(
        "It is up to {thickness:.1f} m thick, and presses with up to {pressure:.0f} kN/m.", thickness=thickness, pressure=pressure
    )
    if thickness + pile.min_embedment > pile.max_length:
        yield tr("Piles of up to {length:g} m do not reach the stable ground.", length=pile.max_length)


def _steep_part(study: SlideStudy) -> Iterator[Text]:
    """A bank that is far weaker than the whole slide, and so slides between walls."""
    found, stack = weakest(study.today.findings()), study.strips.stack
    if found is None or found.wide > _FAR_WEAKER * min(study.whole_factor, found.case.required):
        return
    x = np.linspace(found.x[0], found.x[-1], 50)
    upper, lower = (np.interp(x + way * _BANK / 2, stack.x[found.strip], stack.ground[found.strip]) for way in (-1, 1))
    if (gradient := float((upper - lower).max()) / _BANK) > _STEEP:
        yield tr(
            "A bank of about {angle:.0f}° on strip {strip} has a factor of {factor:.2f} by itself, and walls stand at least "
            "{apart:g} m apart. Flatten or buttress that bank first, and give that as MEASURES.",
            angle=math.degrees(math.atan(gradient)),
            strip=found.strip + 1,
            factor=found.wide,
            apart=ROWS_APART,
        )


def _remedies(study: SlideStudy) -> Iterator[Text]:
    """From the factor of the whole slip surface, which makes them estimates."""
    required, factor = study.settings.slope.safety_factor, study.whole_factor
    if factor < required and study.strips.natural.water is not None:
        drained = next((depth for depth in _DRAWDOWNS if study.varied(water_rise=-depth).whole_factor >= required), None)
        yield (
            tr("Lowering the water by about {depth:g} m would bring the whole slide to its factor.", depth=drained)
            if drained
            else tr(
                "Drainage alone would raise its factor to {factor:.2f} at most.",
                factor=study.varied(water_rise=-1e3).whole_factor,
            )
        )
    if 0 < factor < required:
        slices = study.ground.cases[0].own.slices
        gradient = float(np.sum(slices.vertical * slices.sin) / np.sum(slices.vertical * slices.cos))
        angles = {"now": math.degrees(math.atan(gradient)), "flatter": math.degrees(math.atan(gradient * factor / required))}
        yield tr("Regrading it from about {now:.0f}° to {flatter:.0f}° would bring the whole slide to its factor.", **angles)
    if study.site.protect:
        yield tr("Ask for PROPOSED_MEASURES, or move what is protected.")
    else:
        yield tr("To hold only a road or a house, give it as PROTECT. For drains and earthworks, ask for PROPOSED_MEASURES.")
