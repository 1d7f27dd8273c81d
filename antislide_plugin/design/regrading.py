"""Regrade sections to Maslov's profile, confirm each by the stability search, and find the volume of the cut."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.sparse.csgraph import minimum_spanning_tree
from shapely.ops import substring

from ..core.checks import FAILS, OK, STABLE, Check, status_of
from ..core.errors import NotApplicableError, Origin
from ..core.fields import Declared, declare, group
from ..core.journal import Journal
from ..core.records import name_key
from ..i18n import Text, tr
from ..mechanics.slope.analysis import analyse
from ..mechanics.slope.direction import search_direction
from ..mechanics.slope.profile import Profile
from ..mechanics.slope.remarks import other_face_cautions
from ..mechanics.slope.result import SectionResult
from ..mechanics.slope.settings import SearchLimits, SlopeSettings, SurfaceKind
from ..mechanics.slope.stable_profile import Regrading, regrade
from ..mechanics.slope.trials import NoSurfaceError
from ..mechanics.soil_lookup import Soils
from .site import Feature

MOST_SECTIONS = 500
_ROUNDING = 0.0005  # of a printed factor; in sand the face stands at exactly the required one
_LEAST_FACE = 0.5
_RESERVE = 1.05  # times the required factor, above which a smaller cut is worth trying
_WIDEST_ANGLE = 45  # degrees between sections that bound one body of soil
_NOT_ASKED = ("surface", "seismic", "back_analyse", "back_vary", "circle", "pressure_method", "shear_zone", "slices")
_LIMITS = ("entry_from", "entry_to", "exit_from", "exit_to")


@dataclass(frozen=True)
class RegradingSettings(Declared):
    slope: SlopeSettings = group(SlopeSettings, without=_NOT_ASKED + _LIMITS)
    face_factor: float | None = declare(
        tr("Factor for Maslov's face"),
        default=None,
        low=_LEAST_FACE,
        high=5,
        help=tr("If blank, the required factor. A lower one cuts less and a higher one more. The search checks the result."),
    )
    max_gap: float = declare(
        tr("Largest distance between sections of one cut"),
        "m",
        default=100.0,
        low=1,
        high=5000,
        help=tr("No volume is counted between sections that are farther apart."),
    )

    @property
    def maslov_factor(self) -> float:
        return self.face_factor or self.slope.safety_factor


@dataclass(frozen=True, eq=False)
class RegradedSection:
    """A section before and after regrading.

    `before` and `after` are the weakest surfaces, or None where the search found none. `line` is the section on the map.
    """

    regrading: Regrading
    before: SectionResult | None
    after: SectionResult | None
    line: Any = None
    width: float | None = None

    @property
    def volume(self) -> float | None:
        return None if self.width is None else self.width * self.regrading.area

    @property
    def cut_line(self) -> Any:
        """The stretch of the section that is cut, or all of it."""
        extent = self.regrading.extent
        return self.line if self.line is None or extent is None else substring(self.line, *extent)

    @property
    def check(self) -> Check | None:
        if self.after is None:
            return None
        check = self.after.check
        return replace(check, demand=check.capacity) if 0 < check.demand - check.capacity < _ROUNDING else check

    @property
    def verdict(self) -> tuple[str, Text | None]:
        """The status, and what the engineer must know about it."""
        if not self.regrading.daylights:
            return FAILS, tr("the face does not reach the ground within the section, so the cut is too small. Extend it.")
        if self.after is None or self.check is None:
            level = np.ptp(self.regrading.before.ground[:, 1]) == 0
            return (STABLE, None) if level else (FAILS, tr("the stability search found no factor, so nothing confirms it."))
        if status_of([self.check]) == FAILS:
            return FAILS, tr(
                "the stability search does not confirm Maslov's profile: it finds a factor of {factor:.3f}. Do not build it. "
                "Raise FACE_FACTOR, or drain or retain the slope.",
                factor=self.after.factor,
            )
        if self.before is not None and self.before.check.passes:
            return STABLE, tr("by the stability search the slope reaches the required factor without any cut.")
        if self.after.factor > _RESERVE * self.check.demand:
            return OK, tr(
                "Maslov's profile cuts more than is needed: the search finds a factor of {factor:.3f}. "
                "For a smaller cut, try a FACE_FACTOR of {face:.2f}.",
                factor=self.after.factor,
                face=max(self.regrading.factor * self.check.demand / self.after.factor, _LEAST_FACE),
            )
        return OK, None


def regrade_sections(
    profiles: Sequence[Profile], soils: Soils, lines: Sequence[Feature], settings: RegradingSettings, journal: Journal
) -> list[RegradedSection]:
    if len(profiles) > MOST_SECTIONS:
        raise NotApplicableError(tr("There are more than {most} sections. Analyse them in parts.", most=MOST_SECTIONS))
    _state_assumptions(journal)
    placed = {name_key(feature.name): feature.geometry for feature in lines}
    sections = []
    for done, profile in enumerate(profiles):
        stage = journal.stage(done / len(profiles), (done + 1) / len(profiles))
        regrading = regrade(profile, soils, settings.maslov_factor)
        before = _weakest(profile, soils, settings.slope, stage.stage(0, 0.5))
        after = _weakest(regrading.after, soils, settings.slope, stage.stage(0.5, 1)) if regrading.extent else before
        sections.append(RegradedSection(regrading, before, after, placed.get(name_key(profile.name))))
    sections = [replace(each, width=width) for each, width in zip(sections, _widths(sections, settings.max_gap))]
    for section in sections:
        for problem in _cautions(section, bool(lines)):
            journal.warn(Origin(feature=tr("section “{name}”", name=section.regrading.before.name)).describe(problem))
    return sections


def _weakest(profile: Profile, soils: Soils, settings: SlopeSettings, journal: Journal) -> SectionResult | None:
    """The worst of the slip line and of a non-circular search down each way that the ground falls."""
    searched = replace(settings, surface=SurfaceKind.NON_CIRCULAR)
    runs = [searched, *(replace(searched, limits=limits) for limits in _other_side(profile, settings.limits))]
    results, quiet = [], Journal()
    for done, each in enumerate(runs if profile.slip is None else [*runs, settings]):
        journal.progress(done / 3)
        try:
            results.append(
                analyse(profile if each is settings else replace(profile, slip=None), soils, each, quiet, diagram=False)
            )
        except NoSurfaceError:
            continue
        except NotApplicableError:
            return None
    for assumption in quiet.assumptions:
        journal.assume(assumption)
    return min(results, key=lambda result: result.factor, default=None)


def _other_side(profile: Profile, limits: SearchLimits) -> list[SearchLimits]:
    """Limits that turn the search to the lesser side of a ridge or a valley. None for a slope that falls one way."""
    way = -search_direction(profile, limits)
    station, elevation = profile.ground[::way].T
    fall = np.maximum.accumulate(elevation) - elevation
    if fall.max() <= limits.min_depth:
        return []
    toe = int(fall.argmax())
    head = toe - int(elevation[toe::-1].argmax())
    (entry_from, entry_to), (exit_from, exit_to) = sorted(station[[0, toe]]), sorted(station[[head, -1]])
    return [SearchLimits(entry_from, entry_to, exit_from, exit_to, limits.min_depth)]


def _widths(sections: Sequence[RegradedSection], max_gap: float) -> list[float | None]:
    """Average end areas: each section stands for half the distance to each neighbour, measured square to the two."""
    placed = [number for number, section in enumerate(sections) if section.line is not None]
    widths = np.zeros(len(sections))
    if len(placed) > 1:
        ends = np.array([np.array(sections[number].line.coords)[[0, -1]] for number in placed])
        along = (ends[:, 1] - ends[:, 0]) / np.maximum(np.hypot(*(ends[:, 1] - ends[:, 0]).T), 1e-9)[:, None]
        centres = np.array([sections[number].cut_line.centroid.coords[0] for number in placed])
        offsets = centres[:, None] - centres
        apart, square = np.linalg.norm(offsets, axis=2), np.abs((offsets * (along[:, ::-1] * (1, -1))).sum(axis=2))
        square = (square + square.T) / 2
        beside = (np.abs(along @ along.T) >= math.cos(math.radians(_WIDEST_ANGLE))) & (apart <= max_gap) & (square > 0.1 * apart)
        for one, other in zip(*minimum_spanning_tree(square * beside).nonzero()):
            widths[[placed[one], placed[other]]] += square[one, other] / 2
    return [float(width) or None for width in widths]


def _cautions(section: RegradedSection, mapped: bool) -> Iterator[Text]:
    status, note = section.verdict
    if status == FAILS and note:
        yield note
    if section.after:
        searched_anyway = list(other_face_cautions(section.after))
        yield from (warning for warning in section.after.warnings if warning not in searched_anyway)
    if section.regrading.undercuts_load:
        yield tr("the cut removes ground that carries a load. The load is kept on the new face.")
    if mapped and section.line is None:
        yield tr("SECTIONS has no line of this name, so its cut is not in the volume.")
    elif mapped and section.width is None and section.regrading.extent:
        yield tr("no other section runs beside it, so its cut is not in the volume.")


def _state_assumptions(journal: Journal) -> None:
    for assumption in (
        tr(
            "Maslov's face has tan α = (tan φ + c / σ) / K at each level, with peak strength. "
            "It starts at the toe, and only cuts."
        ),
        tr("σ is the weight of the soil between that level and the highest ground above it, plus the largest load above it."),
        tr("Water lessens the friction by the share u / σ. The cut lowers the water table only where it reaches it."),
        tr("The profile is confirmed by a non-circular search, and on what is left of the slip line, without an earthquake."),
        tr("The volume is by average end areas between neighbouring sections. Nothing is counted beyond the outer ones."),
    ):
        journal.assume(assumption)
