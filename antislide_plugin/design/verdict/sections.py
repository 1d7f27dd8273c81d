"""The sections that the engineer reads: each in every load case, with its slices and its pressure diagram."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...core.errors import AntislideError, NotApplicableError
from ...core.journal import Journal
from ...i18n import tr
from ...mechanics.slope.analysis import analyse_with_other_surfaces
from ...mechanics.slope.back_analysis import Scaling
from ...mechanics.slope.methods import solve
from ...mechanics.slope.profile import Profile
from ...mechanics.slope.result import SectionResult
from ...mechanics.slope.settings import SurfaceKind
from ...mechanics.slope.slices import cut
from ...mechanics.slope.sweep.section import slopes_of
from ...mechanics.slope.sweep.slopes import Strength
from ...mechanics.soil_lookup import Soils
from ..ground import cutting
from ..layout.sections import GROUND_FIELDS, PressureDiagram, SectionLine
from ..site import Feature
from .load_cases import LoadCase, load_cases, with_water_moved
from .settings import VerdictSettings
from .study import SlideStudy


@dataclass(frozen=True, eq=False)
class SectionCase:
    """A section in one load case. `result` is on the slip line, or on the critical surface where the section has none."""

    case: LoadCase
    result: SectionResult


@dataclass(frozen=True, eq=False)
class SectionStudy:
    """A section without walls. The normal case is the first. x = direction · station runs downhill."""

    cases: Sequence[SectionCase]

    @property
    def normal(self) -> SectionResult:
        return self.cases[0].result

    @property
    def direction(self) -> int:
        return self.normal.model.direction

    @cached_property
    def heaviest(self) -> SectionCase:
        """The case with the highest pressure."""
        return max(self.cases, key=lambda each: (each.result.diagram.pressure.max(), -each.result.factor))

    def as_line(self, feature: Feature) -> SectionLine:
        """The section as the layout takes it."""
        result = self.heaviest.result
        stations, names = result.diagram.station, {spec.name for spec in GROUND_FIELDS}
        given = {name: np.isfinite(values) for name, values in vars(result.diagram).items() if name in names}
        columns = {name: (stations[at], getattr(result.diagram, name)[at]) for name, at in given.items() if at.any()}
        (start, end), envelope = stations[[0, -1]].tolist(), result.search is not None
        diagram = PressureDiagram(columns, start, end, result.profile.estimated, result.reversed, envelope)
        return SectionLine(feature, diagram, self.direction, certain=True)


@dataclass(frozen=True, eq=False)
class CutSection:
    """A section of one slide. It has a `study`, or the `problem` that prevented one, or neither where nothing slides on it."""

    feature: Feature
    profile: Profile | None = None
    study: SectionStudy | None = None
    problem: AntislideError | None = None

    @property
    def line(self) -> SectionLine:
        return self.study.as_line(self.feature) if self.study else SectionLine(self.feature)


def cut_section(slide: SlideStudy, section: Feature) -> CutSection:
    """With the slide's one back-analysis. A section that cannot be analysed takes nothing from the verdict on the strips."""
    model, landslide, settings = slide.strips.model, slide.landslide, slide.settings
    section, profile, remarks = replace(section, fallback=landslide.fallback), None, Journal()
    try:
        profile = cutting.cut(model, section, landslide)
        if profile.slip is None and model.slide(landslide).slip:
            return CutSection(section, profile)
        extent, scaling = SectionLine(section).within(landslide.geometry), slide.scaling if settings.slope.back_analyse else None
        study = study_section(profile, slide.site.soils, settings, remarks, extent, scaling)
    except AntislideError as error:
        model.journal.warn(tr("Section “{name}” is not analysed. {reason}", name=section.name, reason=error.message))
        return CutSection(section, profile, problem=error)
    for assumption in remarks.assumptions:
        model.journal.assume(assumption)
    return CutSection(section, profile, study)


def study_section(
    profile: Profile,
    soils: Soils,
    settings: VerdictSettings,
    journal: Journal,
    extent: tuple[float, float] | None = None,
    scaling: Scaling | None = None,
) -> SectionStudy:
    """A profile without a slip line is searched within the settings' limits, or else between the stations `extent`.

    `scaling` is an earlier back-analysis.
    """
    slope = replace(settings.slope, surface=SurfaceKind.GIVEN) if profile.slip is not None else settings.slope
    if extent:
        bounds = dict(zip(("entry_from", "entry_to", "exit_from", "exit_to"), 2 * sorted(extent)))
        blank = {name: station for name, station in bounds.items() if getattr(slope.limits, name) is None}
        slope = replace(slope, limits=replace(slope.limits, **blank))
    cases = []
    for case in load_cases(settings, profile.water is not None):
        own = replace(slope, safety_factor=case.required, seismic=case.seismic)
        result = analyse_with_other_surfaces(with_water_moved(profile, case.water_rise), soils, own, journal, scaling=scaling)
        scaling = result.scaling
        cases.append(SectionCase(case, _in_case(case, result)))
    if len({each.result.reversed for each in cases}) > 1:
        raise NotApplicableError(tr("It slides one way in one load case, and the other way in another. Outline each face apart."))
    return SectionStudy(cases)


def _in_case(case: LoadCase, result: SectionResult) -> SectionResult:
    """On the same surface, with the case's strength and loads."""
    model, usual = result.model, Strength(result.model.c, result.model.tan_phi)
    strength = case.strength(usual, model.soils)
    if strength is usual:
        return result
    model = replace(model, c=strength.c, tan_phi=strength.tan_phi)
    slices = cut(model, result.surface, result.settings.slices)
    slices = replace(
        slices, surcharge=case.applied(slopes_of(model)).surcharge(slices.surcharge, slices.sin / slices.cos, slices.tan_phi)
    )
    return replace(result, model=model, slices=slices, solution=solve(slices, result.settings.method), search=None)
