"""Judge the piles of a whole site, whoever drew them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from shapely.geometry import Point

from ...core.errors import AntislideError, InputError
from ...core.journal import Journal
from ...i18n import tr
from ...mechanics.pile.cage import Cage
from ...mechanics.pile.load import Pile
from ...mechanics.pile.spiral import SpiralRun, choose_spiral
from ..ground.strip_cutting import frame_of
from ..layout.neighbours import meeting_bounds
from ..layout.wall import limit_piles
from ..site import Feature
from .judge import SlideVerdict, judge
from .outcome import Outcome, cause_of, refuse_if_all_faulty
from .piles import StrayPile, WallPile
from .remarks import report_outcomes, report_settings, report_strays
from .rows import find_walls, stray_reason
from .settings import VerdictSettings
from .site import SiteData
from .study import SlideStudy

NEARBY = 100.0  # m from an outline's bounds, within which piles are looked at
_BESIDE = 15.0  # m from an outline, within which a wall may hold its slide
_SPIRAL_MARGIN = 1.15  # on the shear that a spiral is chosen for, where none is given


@dataclass(frozen=True, eq=False)
class Review:
    """The verdict on each slide. `strays` are the piles that are in no wall of any."""

    site: SiteData
    settings: VerdictSettings
    piles: Sequence[WallPile]
    outcomes: Sequence[Outcome]
    strays: Sequence[StrayPile]


def review_site(site: SiteData, piles: Sequence[WallPile], settings: VerdictSettings, journal: Journal) -> Review:
    """A wall that runs across two slides is judged in each."""
    limit_piles(len(piles))
    slides, outcomes = site.slides(), []
    strays = {pile.name: StrayPile(pile, "outside", stray_reason("outside")) for pile in piles}
    nearby = meeting_bounds([Point(pile.xy) for pile in piles], [slide.geometry for slide in slides], NEARBY)
    report_settings(site, settings, journal)
    journal.step(tr("Checking the piles on every strip"))
    for number, (slide, drawn, near) in enumerate(zip(slides, site.sections_by_slide(slides, journal), nearby)):
        journal.progress(number / len(slides))
        try:
            verdict = judge_slide(site, number, slide, drawn, [piles[i] for i in near], settings, strays)
            outcomes.append(Outcome(slide, verdict.study, verdict))
            _ = verdict.status  # now, so that a fault stays with its slide
            if len(slides) > 1:
                verdict.free_memory()
        except AntislideError as error:
            outcomes[number:] = [Outcome(slide, key=cause_of(error), reason=error.message)]
    refuse_if_all_faulty(outcomes)
    used = {
        pile.name for outcome in outcomes if outcome.verdict for wall in outcome.verdict.walls for pile in wall.loaded.wall.piles
    }
    left = [stray for name, stray in strays.items() if name not in used]
    if not used and not any(outcome.key for outcome in outcomes) and all(stray.key == "outside" for stray in left):
        raise InputError(tr("No pile of PILES stands in or beside a landslide. Check the layers' CRSs."))
    report_outcomes(outcomes, journal)
    report_strays(left, journal)
    return Review(site, settings, piles, outcomes, left)


def judge_slide(
    site: SiteData,
    number: int,
    slide: Feature,
    drawn: Sequence[Feature],
    piles: Sequence[WallPile],
    settings: VerdictSettings,
    strays: dict[str, StrayPile],
) -> SlideVerdict:
    """The verdict on the site's slide with this index. Its piles that make no wall are entered in `strays`."""
    sections = site.with_placed_sections(slide, drawn, f"S{number + 1}", settings.section_spacing)
    own = _piles_of(site, slide, sections, piles, strays)
    return _with_spirals(judge(SlideStudy.of(site, slide, sections, settings, [pile.xy for pile in own]), own))


def _piles_of(
    site: SiteData, slide: Feature, sections: Sequence[Feature], piles: Sequence[WallPile], strays: dict[str, StrayPile]
) -> list[WallPile]:
    """The piles of the walls that stand in or beside a slide. Those within it that make no wall are entered in `strays`."""
    walls, loose = find_walls(piles, frame_of(site.ground.slide(slide), sections).to_frame)
    strays.update({each.pile.name: each for each in loose if slide.geometry.distance(Point(each.pile.xy)) <= _BESIDE})
    return [pile for wall in walls if wall.line.distance(slide.geometry) <= _BESIDE for pile in wall.piles]


def _with_spirals(verdict: SlideVerdict) -> SlideVerdict:
    """Judged again with the lightest spiral that will do, where none was given and the strongest stood in."""
    shears: dict[Cage, float] = {}
    for wall in verdict.walls:
        for design, own in wall.designs:
            for pile in (wall.loaded.wall.piles[index] for index in own if wall.loaded.wall.piles[index].lacks_spiral):
                shears[pile.pile.cage] = max(shears.get(pile.pile.cage, 0.0), design.shear)
    if not shears:
        return verdict
    cages = {cage: _wound(cage, _SPIRAL_MARGIN * shear) for cage, shear in shears.items()}
    kinds: dict[Pile, Pile] = {}
    piles = [each for wall in verdict.walls for each in wall.loaded.wall.piles]
    for pile in (each.pile for each in piles if each.pile.cage in cages):
        kinds.setdefault(pile, replace(pile, cage=cages[pile.cage]))
    return judge(verdict.study, [replace(each, pile=kinds.get(each.pile, each.pile)) for each in piles])


def _wound(cage: Cage, shear: float) -> Cage:
    return Cage(
        cage.model, cage.groups, (SpiralRun(choose_spiral(cage.strongest, float(np.nan_to_num(shear))), 0.0, cage.bottom),)
    )
