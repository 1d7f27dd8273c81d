"""Design each single support for the slide that flows round it."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ...core.arrays import Array
from ...core.checks import FAILS, STABLE, status_of
from ...core.errors import InputError, NotApplicableError
from ...core.fields import Declared, group
from ...core.journal import Journal
from ...core.records import Record
from ...i18n import Text, joined, tr
from ...mechanics.pile.checked import PileDesign
from ...mechanics.pile.design import design_pile
from ...mechanics.pile.notes import assumptions, cautions
from ...mechanics.pile.settings import Imposed, PileSettings
from ...mechanics.wall.spacing import Squeezing
from ..layout.axis import TOLERANCE
from ..layout.sections import SectionLine, sections_of
from ..layout.site_layout import Site, by_bounds
from ..site import Feature
from .ground import SupportGround, ground_at
from .loading import LoadedWidth, loaded_width

MOST_SUPPORTS = 5000
_MOST_NAMED = 5  # neighbours in a note
_METHOD = (
    tr("The slide flows round a support, which takes the pressure of a width d + 1.3·b, with b the critical spacing."),
    tr("A support's own ground values come first. The rest are linear between the nearest section on each side of it."),
    tr("A stronger sliding soil loads a support more. Enter its highest likely c and φ, not cautious or residual ones."),
    tr("A support does not hold the slide, and shields no other. Wind and other loads from above are not included."),
)


@dataclass(frozen=True)
class SupportSettings(Declared):
    """What the engineer chooses for single supports."""

    pile: PileSettings = group(PileSettings, without=("frame", "axial_stiffness", "p_multiplier"))


@dataclass(frozen=True, eq=False)
class SupportDesign:
    """A support's ground, the width of slide that loads it, and its pile."""

    ground: SupportGround
    loaded: LoadedWidth
    pile: PileDesign


@dataclass(frozen=True, eq=False)
class Support:
    """A pylon or other single support, with what became of it.

    One without a design either stands outside every slide or is `refused`; its notes say which.
    """

    feature: Feature
    landslide: Feature | None
    design: SupportDesign | None
    notes: tuple[Text, ...] = ()
    refused: bool = False

    @property
    def status(self) -> str:
        if self.design:
            return status_of(self.design.pile.checks)
        return FAILS if self.refused else STABLE

    def noting(self, *notes: Text) -> Support:
        return dataclasses.replace(self, notes=(*self.notes, *notes))


def design_supports(features: Sequence[Feature], site: Site, settings: SupportSettings, journal: Journal) -> list[Support]:
    """The force and the pile of each support.

    One that cannot be designed does not stop the others. One within several slides is designed for the worst of them.
    """
    if len(features) > MOST_SUPPORTS:
        raise InputError(tr("There are more than {limit} supports. Select fewer.", limit=MOST_SUPPORTS))
    nearby = by_bounds(site.sections, [section.feature.geometry for section in site.sections], site.landslides)
    sections = {slide: sections_of(slide, near, site.ground, journal) for slide, near in zip(site.landslides, nearby)}
    around = by_bounds(site.landslides, [slide.geometry.envelope.buffer(TOLERANCE) for slide in site.landslides], features)
    supports = []
    for i, (feature, candidates) in enumerate(zip(features, around)):
        journal.progress(i / len(features))
        slides = [slide for slide in candidates if slide.geometry.distance(feature.geometry) <= TOLERANCE]
        found = [_support(feature, slide, sections[slide], settings, journal) for slide in slides]
        supports.append(max(found, key=_severity) if found else _outside(feature, settings, journal))
    supports = _with_neighbours(supports)
    _report(supports, journal)
    return supports


def _severity(support: Support) -> tuple[bool, float]:
    return support.status == FAILS, support.design.pile.moment if support.design else math.inf


def _outside(feature: Feature, settings: SupportSettings, journal: Journal) -> Support:
    if feature.values.get("pressure"):
        note = tr("It stands outside every landslide, and is designed for its own ground values.")
        return _support(feature, None, (), settings, journal).noting(note)
    note = tr("It stands outside every landslide, so no slide loads it and no pile is designed. Its own ground is not checked.")
    return Support(feature, None, None, (note,))


def _support(
    feature: Feature, landslide: Feature | None, sections: Sequence[SectionLine], settings: SupportSettings, journal: Journal
) -> Support:
    diameter, given = feature.values["diameter"], feature.values.get("width")
    try:
        ground = ground_at(feature, landslide, sections, journal)
        soil = max((Squeezing(slide, diameter) for slide in ground.readings), key=lambda soil: soil.widest)
        ground = dataclasses.replace(ground, slide=soil.slide)
        loaded = LoadedWidth(soil, given) if given else loaded_width(soil, _width_of(landslide, ground.movement))
    except NotApplicableError as error:
        return Support(feature, landslide, None, (error.message,), refused=True)
    imposed = Record(feature.origin, feature.values).build(Imposed, force=loaded.force)
    pile = design_pile(ground.slide, diameter, math.inf, settings=settings.pile, imposed=imposed)
    notes = [loaded.note] if loaded.note else []
    if any(crossing.estimated for crossing in ground.crossings):
        notes.append(tr("The slip surface is estimated, so this design is preliminary."))
    if not pile.passes:
        failed = joined((check.name for check in pile.checks if not check.passes), "; ")
        notes.append(tr("It fails: {checks}.", checks=failed))
        notes.append(tr("Use a larger or longer pile or an anchor, hold the slide with a wall, or move the support off it."))
    return Support(feature, landslide, SupportDesign(ground, loaded, pile), (*notes, *cautions(pile)))


def _width_of(landslide: Feature | None, movement: Array | None) -> float:
    """Square to the movement, or the largest in any direction where that is not known."""
    if landslide is None:
        return math.inf
    hull = np.array(landslide.geometry.convex_hull.exterior.coords)
    if movement is None:
        return max(float(np.hypot(*(hull - corner).T).max()) for corner in hull)
    return float(np.ptp(hull @ (-movement[1], movement[0])))


def _with_neighbours(supports: Sequence[Support]) -> list[Support]:
    """The supports, with a note on those that stand within their loaded widths of each other."""
    points = np.array([support.feature.geometry.coords[0] for support in supports])
    widths = np.array([support.design.loaded.width if support.design else 0.0 for support in supports])
    tree, found = cKDTree(points), []
    for i, support in enumerate(supports):
        near = np.array(tree.query_ball_point(points[i], (widths[i] + widths.max()) / 2, return_sorted=True), dtype=int)
        close = near[
            (np.hypot(*(points[near] - points[i]).T) < (widths[i] + widths[near]) / 2) & (widths[near] > 0) & (near != i)
        ]
        names = joined([*(supports[j].feature.name for j in close[:_MOST_NAMED]), *["…"] * (len(close) > _MOST_NAMED)])
        note = tr(
            "Its loaded width overlaps that of {names}. Each is given its whole width, but the soil may not pass between "
            "them: consider them as a wall.",
            names=names,
        )
        found.append(support.noting(note) if widths[i] and len(close) else support)
    return found


def _report(supports: Sequence[Support], journal: Journal) -> None:
    for assumption in _METHOD:
        journal.assume(assumption)
    for support in supports:
        for assumption in assumptions(support.design.pile) if support.design else ():
            journal.assume(assumption)
        if support.notes:
            journal.warn(tr("Support “{name}”. {remark}", name=support.feature.name, remark=joined(support.notes, " ")))
