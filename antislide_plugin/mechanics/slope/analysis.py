"""Analyse the stability of sections."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...core.errors import AntislideError, NotApplicableError
from ...core.journal import Journal
from ...i18n import Text, tr
from ..soil_lookup import Soils
from .back_analysis import Scaling, back_analysed
from .direction import search_direction
from .given import given_circle, given_line, parse_circle
from .methods import solve
from .model import SlopeModel, build_model
from .other_surfaces import with_other_surfaces
from .profile import Profile
from .remarks import assumptions, cautions, diagram_assumptions, envelope_cautions
from .result import Refusal, SectionResult
from .search import Search, search
from .settings import FOR_CIRCLES, Method, SlopeSettings, SurfaceKind
from .slices import cut
from .surfaces import Surfaces
from .trials import trials_of
from .walls import WallForce

MAX_SECTIONS = 5000
_BACK_ROUNDS = 8
_BACK_TOLERANCE = 0.002


@dataclass(frozen=True, eq=False)
class _Found:
    surface: Surfaces
    search: Search | None = None
    warnings: Sequence[Text] = ()


_Finder = Callable[[SlopeModel], _Found]


def analyse(
    profile: Profile,
    soils: Soils,
    settings: SlopeSettings,
    journal: Journal,
    walls: Sequence[WallForce] = (),
    scaling: Scaling | None = None,
    diagram: bool = True,
) -> SectionResult:
    """One section, with the forces of `walls`.

    `scaling` is the result of an earlier back-analysis, and is used instead of a new one. The result has no `other_surfaces`.
    `diagram` says whether the caller uses the diagram, so that the journal needs its assumptions.
    """
    return _told(_solved(profile, soils, journal, settings, walls, scaling), journal, diagram)


def analyse_with_other_surfaces(
    profile: Profile, soils: Soils, settings: SlopeSettings, journal: Journal, scaling: Scaling | None = None
) -> SectionResult:
    """One section without walls, as `analyse_sections` gives it. `scaling` is the result of an earlier back-analysis."""
    solved = partial(_solved, profile, soils, journal)
    return _told(with_other_surfaces(solved(settings, scaling=scaling), solved), journal, True)


def analyse_sections(
    profiles: Sequence[Profile], soils: Soils, settings: SlopeSettings, journal: Journal, diagrams: bool = True
) -> list[SectionResult | Refusal]:
    """The stability and the pressure diagram of each section.

    Each with its other surfaces. One that cannot be analysed is warned about and does not stop the others, unless none is left.
    """
    if len(profiles) > MAX_SECTIONS:
        raise NotApplicableError(tr("There are more than {most} sections. Analyse them in parts.", most=MAX_SECTIONS))
    results: list[SectionResult | Refusal] = []
    for number, profile in enumerate(profiles):
        journal.progress(number / len(profiles))
        try:
            solved = partial(_solved, profile, soils, journal.stage(number / len(profiles), (number + 1) / len(profiles)))
            result = _told(with_other_surfaces(solved(settings), solved), journal, diagrams)
            if diagrams:
                _ = result.diagram  # now, so that it can be cancelled, and a fault stays with its section
                for warning in envelope_cautions(result):
                    journal.warn(_about(profile, warning))
            results.append(result)
        except AntislideError as error:
            results.append(Refusal(profile, error.message))
    refusals = [each for each in results if isinstance(each, Refusal)]
    if refusals and len(refusals) == len(results):
        raise NotApplicableError(_about(refusals[0].profile, refusals[0].reason))
    for refusal in refusals:
        journal.warn(_about(refusal.profile, tr("Not analysed. {reason}", reason=refusal.reason)))
    return results


def _solved(
    profile: Profile,
    soils: Soils,
    journal: Journal,
    settings: SlopeSettings,
    walls: Sequence[WallForce] = (),
    scaling: Scaling | None = None,
    direction: int | None = None,
) -> SectionResult:
    if settings.surface is SurfaceKind.GIVEN and (settings.circle or profile.slip is not None):
        model, find = _given(profile, soils, settings)
    else:
        model = build_model(profile, soils, direction or search_direction(profile, settings.limits))
        find = _searcher(settings, journal)
    scaling = scaling or _todays_scaling(model, find, settings)
    model = scaling.applied(model).loaded(settings.seismic, walls)
    found = find(model)
    slices = cut(model, found.surface, settings.slices)
    solution = solve(slices, settings.method)
    if math.isnan(solution.factor[0]):
        raise NotApplicableError(
            tr(
                "The method “{method}” has no solution on this surface. Smooth the surface, or choose another method.",
                method=settings.method.label,
            )
        )
    return SectionResult(profile, settings, model, found.surface, slices, solution, scaling, found.search, tuple(found.warnings))


def _told(result: SectionResult, journal: Journal, diagram: bool) -> SectionResult:
    """With all its warnings, which go to the journal along with the assumptions."""
    result = replace(result, warnings=(*result.warnings, *cautions(result)))
    for warning in result.warnings:
        journal.warn(_about(result.profile, warning))
    for assumption in (*assumptions(result), *(diagram_assumptions(result) if diagram else ())):
        journal.assume(assumption)
    return result


def _about(profile: Profile, message: Text) -> Text:
    return tr("Section “{name}”. {message}", name=profile.name, message=message)


def _given(profile: Profile, soils: Soils, settings: SlopeSettings) -> tuple[SlopeModel, _Finder]:
    """The model faces the way in which the weight drives the surface."""
    for direction in (1, -1):
        model = build_model(profile, soils, direction, residual=not settings.circle)
        if settings.circle or profile.slip is None:
            surface, warnings = given_circle(model, parse_circle(settings.circle or ""), settings.slices)
        else:
            surface, warnings = given_line(model, profile.slip)
        slices = cut(model, surface, settings.slices)
        if np.sum(slices.vertical * slices.sin) >= 0:
            break
    return model, lambda *_: _Found(surface, None, warnings)


def _searcher(settings: SlopeSettings, journal: Journal) -> _Finder:
    circular = settings.surface is SurfaceKind.CIRCULAR
    method = Method.SPENCER if settings.method in FOR_CIRCLES and not circular else settings.method

    def find(model: SlopeModel) -> _Found:
        found = search(trials_of(model, circular, method, settings.limits), settings.slices, journal)
        return _Found(found.critical, found)

    return find


def _todays_scaling(model: SlopeModel, find: _Finder, settings: SlopeSettings) -> Scaling:
    """Without walls or an earthquake. A search is repeated until the new strength leaves no weaker surface."""
    if settings.back_analyse is None:
        return Scaling()
    surface = find(model).surface
    for _ in range(_BACK_ROUNDS):
        scaling = back_analysed(model, surface, settings.method, settings.slices, settings.back_analyse, settings.back_vary)
        scaled = scaling.applied(model)
        surface = find(scaled).surface
        if solve(cut(scaled, surface, settings.slices), settings.method).factor[0] > settings.back_analyse - _BACK_TOLERANCE:
            return scaling
    raise NotApplicableError(tr("Back-analysis does not settle on one surface. Give the slip line, or narrow the search."))
