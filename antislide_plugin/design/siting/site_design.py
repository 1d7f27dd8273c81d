"""Design the walls of a whole site."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, count, islice

import numpy as np
from shapely.geometry import MultiPoint
from shapely.ops import unary_union

from ...core.checks import OK, governing
from ...core.errors import AntislideError
from ...core.journal import Journal
from ...i18n import Text, joined, tr
from ..layout.keep_out import KeepOut, Obstacle
from ..layout.remarks import report_zones
from ..layout.results import Wall
from ..layout.sections import SectionLine
from ..layout.site_layout import Layout, Site, axes_by_slide
from ..layout.wall import limit_piles
from ..site import Feature
from ..verdict.judge import judge
from ..verdict.outcome import cause_of, refuse_if_all_faulty
from ..verdict.remarks import report_outcomes, report_settings, shortfall
from ..verdict.site import SiteData, about
from ..verdict.study import SlideStudy
from .alignments import skew_of
from .axes import MOST_SKEW
from .design import Design, piles_of
from .outcome import DesignOutcome, design_slide
from .settings import ANCHORED_EMBEDMENT, DesignSettings

_STEEP_CAP = 0.36  # the gradient along a wall that is warned of
_MOST_WALLS = 200  # of one slide


@dataclass(frozen=True, eq=False)
class SiteDesign:
    """The designs of all the slides of a site. `axes` are the drawn ones of each outcome."""

    site: SiteData
    settings: DesignSettings
    outcomes: Sequence[DesignOutcome]
    axes: Sequence[Sequence[Feature]]

    @cached_property
    def layout(self) -> Layout:
        """The chosen walls, as `layoutpiles` gives them."""
        site = self.site
        sections = [SectionLine(each) for outcome in self.outcomes if outcome.study for each in outcome.study.sections]
        drawn = Site(site.ground.landslides, sections, site.axes, site.keep_out, site.ground.terrain)
        return Layout(drawn, self.settings.layout, [wall for outcome in self.outcomes for wall in outcome.walls])

    def axes_of(self, outcome: DesignOutcome) -> Sequence[Feature]:
        return self.axes[self.outcomes.index(outcome)]


def design_site(site: SiteData, settings: DesignSettings, journal: Journal) -> SiteDesign:
    """Each part of each landslide on its own. One that cannot be designed does not stop the others.

    The walls of earlier slides are obstacles to later ones.
    """
    slides = site.slides()
    axes = axes_by_slide(Site(slides, (), site.axes), journal)
    names, obstacles, outcomes, piles = _WallNames(site.axes), list(site.keep_out.obstacles), [], 0
    report_settings(site, settings, journal)
    journal.assume(
        tr("Prices cover drilling, concrete, reinforcement and anchors only: no access, platforms, earthworks or drains.")
    )
    for i, (slide, drawn) in enumerate(zip(slides, site.sections_by_slide(slides, journal))):
        stage = journal.stage(i / len(slides), (i + 1) / len(slides))
        stage.step(tr("Sweeping the strips of “{name}”", name=slide.name))
        stage.progress(0)
        try:
            sections = site.with_placed_sections(slide, drawn, f"S{i + 1}", settings.section_spacing)
            study = SlideStudy.of(replace(site, keep_out=KeepOut(obstacles)), slide, sections, settings)
            outcome = design_slide(study, settings, axes[i], names.for_walls(axes[i]), stage)
        except AntislideError as error:
            outcome = DesignOutcome(slide, key=cause_of(error), reason=error.message)
        outcomes.append(outcome)
        if outcome.verdict and len(slides) > 1:
            outcome.verdict.free_memory()
        names.take(outcome.walls)
        obstacles += [Obstacle(wall.name, unary_union([zone.cap for zone in wall.zones]), 0.0) for wall in outcome.walls]
        piles += sum(wall.quantities.piles for wall in outcome.walls)
        limit_piles(piles)
    refuse_if_all_faulty(outcomes)
    outcomes = [_beside_its_neighbours(each, outcomes) for each in outcomes]
    report_outcomes(outcomes, journal)
    for outcome in outcomes:
        if outcome.design:
            _report_design(outcome, outcome.design, settings, journal)
    return SiteDesign(site, settings, outcomes, axes)


def _beside_its_neighbours(outcome: DesignOutcome, outcomes: Sequence[DesignOutcome]) -> DesignOutcome:
    """The outcome, failed if it has piles within another slide that fail there."""
    if outcome.design is None or outcome.status != OK or len(outcomes) == 1:
        return outcome
    piles = [pile for wall in outcome.walls for pile in piles_of(wall)]
    places = MultiPoint([pile.xy for pile in piles])
    for other in (each for each in outcomes if each is not outcome and each.landslide.geometry.intersects(places)):
        if other.study is None:
            continue
        verdict = judge(other.study, [*piles, *(pile for wall in other.walls for pile in piles_of(wall))])
        failed = [
            wall.checks(i) for wall in verdict.walls for i in np.flatnonzero(wall.failing) if wall.loaded.wall.piles[i] in piles
        ]
        if failed:
            fault = governing([check for checks in failed for check in checks])
            reason = tr(
                "Some of its piles stand in landslide “{name}”, and fail there. Merge the two outlines, or draw the axis. "
                "{cause}",
                name=other.landslide.name,
                cause=shortfall(fault),
            )
            return replace(outcome, design=replace(outcome.design, fault=fault), reason=reason)
    return outcome


def _report_design(outcome: DesignOutcome, design: Design, settings: DesignSettings, journal: Journal) -> None:
    if len(outcome.found) < settings.option:
        journal.warn(
            about(outcome.landslide, tr("It has only {count} options, so the last is laid out.", count=len(outcome.found)))
        )
    if design.scheme.anchored:
        journal.assume(tr("An anchored pile is embedded by at least {count} diameters.", count=ANCHORED_EMBEDMENT))
    for wall in design.walls:
        report_zones(wall, design.settings, journal)
        for message in _on_its_place(design, wall):
            journal.warn(message)


def _on_its_place(design: Design, wall: Wall) -> Iterator[Text]:
    if (skew := skew_of(design.study, wall.line)) > MOST_SKEW + 0.5:
        yield tr(
            "Wall “{wall}” runs up to {skew:.0f}° off square to the movement. Beyond {most:g}°, the soil may slide along it.",
            wall=wall.name,
            skew=skew,
            most=MOST_SKEW,
        )
    heads, along = (
        np.concatenate(each) for each in zip(*((zone.levels[0].heads, zone.rows[0].chainages) for zone in wall.zones))
    )
    run = along[2:] - along[:-2]
    if (steepest := np.fmax.reduce(np.abs(heads[2:] - heads[:-2]) / run, initial=0)) > _STEEP_CAP:
        yield tr(
            "Wall “{wall}”: the ground falls along it by up to {angle:.0f}°, so its cap has high steps and a rig needs benches.",
            wall=wall.name,
            angle=np.degrees(np.arctan(steepest)),
        )
    piles = MultiPoint([point for zone in wall.zones for point in zone.points.tolist()])
    if loads := [load.name for load in design.study.strips.model.loads if load.geometry.distance(piles) < wall.diameter / 2]:
        yield tr(
            "Wall “{wall}” has piles within the loads {names}. Check that they can be drilled there.",
            wall=wall.name,
            names=joined(loads),
        )


class _WallNames:
    """No two walls share a name."""

    def __init__(self, axes: Sequence[Feature]) -> None:
        self._reserved, self._taken = {axis.name for axis in axes}, set[str]()

    def for_walls(self, axes: Sequence[Feature]) -> list[str]:
        numbers = (f"W{n}" for n in count(1) if f"W{n}" not in self._reserved and f"W{n}" not in self._taken)
        names: list[str] = []
        for axis in axes:
            own = chain([axis.name], (f"{axis.name}/{n}" for n in count(2))) if "name" in axis.values else numbers
            names.append(next(name for name in own if name not in self._taken and name not in names))
        return names or list(islice(numbers, _MOST_WALLS))

    def take(self, walls: Sequence[Wall]) -> None:
        self._taken.update(wall.name for wall in walls)
