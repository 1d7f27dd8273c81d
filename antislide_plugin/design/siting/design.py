"""Lay out piles on some axes, have them judged, and strengthen them where the verdict says."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from shapely.geometry import LineString

from ...core.arrays import Array
from ...core.checks import FAILS, OK, Check, governing
from ...core.journal import Journal
from ...mechanics.pile.design import design_type
from ...mechanics.pile.load import Pile, PileLoad
from ...mechanics.slope.sweep.restraint import FailureMode
from ..layout.alignment import Alignment
from ..layout.prices import Quantities, cost_of, unit_costs
from ..layout.results import Wall
from ..layout.settings import LayoutSettings
from ..layout.wall import WallSketch, with_clashes
from ..layout.width import WidthDiagram
from ..verdict.judge import SlideVerdict, judge
from ..verdict.piles import WallPile
from ..verdict.resistance import lever_ratio
from ..verdict.stability import weakest
from ..verdict.study import SlideStudy
from ..verdict.wall_checks import CheckedWall
from ..verdict.wall_loads import LoadedWall
from .alignments import alignments_of
from .settings import Scheme

_Wanting = tuple[Array, PileLoad]
_REPAIRS = 5
_SPARE = 1.03  # on a force that the verdict found wanting, and again at each repair
_NEARLY = 0.92  # of the force given, from which a need counts as a shortfall
_NEAR = 3.0  # m along the wall, within which such a force is designed for
_NUDGE, _NEAR_ENOUGH = 0.8, 1.04  # m by which a wall is moved, and the utilisation up to which that may help
_BYPASSING = (FailureMode.OVER, FailureMode.BELOW, FailureMode.UNHELD)


@dataclass(frozen=True, eq=False)
class Design:
    """The walls of one slide, from the top down, with the `settings` that they were laid out by.

    `fault` is a check that its piles fail in a neighbouring slide.
    """

    study: SlideStudy
    scheme: Scheme
    settings: LayoutSettings
    walls: Sequence[Wall]
    fault: Check | None = None

    @cached_property
    def verdict(self) -> SlideVerdict:
        return judge(self.study, [pile for wall in self.walls for pile in piles_of(wall)])

    @property
    def is_buildable(self) -> bool:
        """Whether the layout found piles for every zone, clear of each other."""
        return all(wall.status == OK for wall in self.walls)

    @cached_property
    def status(self) -> str:
        """A stray pile would be built for nothing, so a design with one fails."""
        return OK if self.is_buildable and not self.fault and not self.verdict.strays and self.verdict.status == OK else FAILS

    @cached_property
    def governs(self) -> Check:
        """What cannot be built, or stands in the wrong place, fails for that reason, however its piles fare."""
        if self.fault:
            return self.fault
        if self.is_buildable and self.is_misplaced:
            return governing([each.check for each in self.verdict.margins.findings()])
        found = self.verdict.governs if self.is_buildable else None
        return found or governing([wall.governs for wall in self.walls])

    @property
    def quantities(self) -> Quantities:
        return Quantities.total(wall.quantities for wall in self.walls)

    @cached_property
    def cost(self) -> float:
        return cost_of(self.quantities, self.scheme.diameter, self.settings.prices)

    @property
    def tiers(self) -> int:
        return max(wall.alignment.tier for wall in self.walls)

    @property
    def is_misplaced(self) -> bool:
        """Whether it fails in a way that no stronger pile would mend."""
        checks = (check for wall in self.walls for zone in wall.zones for check in zone.clearances)
        if not self.is_buildable:
            return any(not check.passes for check in checks)
        return any(each.mode in _BYPASSING and not each.check.passes for each in self.verdict.stability.findings())

    def checked(self, wall: Wall) -> CheckedWall | None:
        return next((each for each in self.verdict.walls if each.name == wall.name), None)


def piles_of(wall: Wall) -> Iterator[WallPile]:
    """The wall's piles as anyone would be given them. Only those of row 1 have the anchors."""
    for zone in wall.zones:
        for number, (row, levels) in enumerate(zip(zone.rows, zone.levels), 1):
            pile = zone.sizing.pile.pile if number == 1 else replace(zone.sizing.pile.pile, anchor=None)
            azimuths = np.degrees(np.arctan2(*wall.alignment.anchor_directions(row.chainages).T))
            for (east, north), head, azimuth in zip(row.points.tolist(), levels.heads.tolist(), azimuths.tolist()):
                yield WallPile(
                    "",
                    (east, north),
                    pile,
                    wall.name,
                    number,
                    head=head if head == head else None,
                    capped=True,
                    values={"anchor_azi": azimuth},
                )


def sketched(
    study: SlideStudy, lines: Sequence[Any], names: Sequence[str], settings: LayoutSettings, drawn: bool
) -> list[WallSketch]:
    """The walls on these lines, from the top down. A `drawn` line keeps its name, and others take the names in that order."""
    alignments = sorted(alignments_of(study, lines, names, settings), key=lambda alignment: alignment.tier)
    return [WallSketch(each if drawn else replace(each, name=name), settings) for each, name in zip(alignments, names)]


def laid_out(study: SlideStudy, sketches: Sequence[WallSketch], scheme: Scheme, journal: Journal) -> Design:
    """The sketched walls with their piles, not yet judged."""
    return Design(study, scheme, sketches[0].settings, with_clashes([_wall(study, each, journal) for each in sketches]))


def repaired(design: Design, journal: Journal) -> Design:
    """The design with piles for the loads that its verdict finds too heavy, until it passes or that cannot help.

    The piles stay where they are if stronger ones will do. Otherwise the wall is laid out again.
    """
    known: list[list[_Wanting]] = [[] for _ in design.walls]
    for attempt in range(1, _REPAIRS + 1):
        journal.progress(0)
        if design.status == OK or not design.is_buildable or (design.verdict.piles_pass and design.is_misplaced):
            break
        wanting = [
            list(_wanting(design.verdict, checked, _SPARE**attempt)) if (checked := design.checked(wall)) else []
            for wall in design.walls
        ]
        if not any(wanting):
            break
        walls = list(design.walls)
        for index in (index for index, loads in enumerate(wanting) if loads):
            known[index] += wanting[index]
            own = design.checked(walls[index])
            too_wide = own and len(own.loaded.strips) and not all(check.passes for _, check in own.squeezing)
            stronger = None if too_wide else _retyped(walls[index], known[index], design.settings)
            walls[index] = stronger or _wall(
                design.study, WallSketch(_loaded(walls[index], known[index]), design.settings), journal
            )
            known[index] = known[index] if stronger else []
        again = replace(design, walls=with_clashes(walls))
        if not again.is_buildable:
            break
        design = again
    return design


def nudged(design: Design) -> list[Any]:
    """Its axes, with the one that the soil only just passes over, or leaves behind, moved a little that way; or else none."""
    verdict, frame = design.verdict, design.study.strips.frame
    failing = [each for each in verdict.stability.findings() if not each.check.passes]
    found = weakest([each for each in failing if each.mode is FailureMode.OVER]) or weakest(failing)
    wall = verdict.wall_of(found) if found else None
    if found is None or wall is None or found.mode not in _BYPASSING or found.check.util > _NEAR_ENOUGH:
        return []
    lines = []
    for each in design.walls:
        xy = np.array(each.alignment.axis.line(0, each.alignment.length).coords)
        way = (each.name == wall.name) * (-1 if found.mode is FailureMode.OVER else 1)
        lines.append(LineString(xy + way * _NUDGE * frame.direction(xy)))
    return lines


def _retyped(wall: Wall, wanting: Sequence[_Wanting], settings: LayoutSettings) -> Wall | None:
    """The wall with types of pile that take these loads too; None where there are none."""
    places = np.vstack([zone.points for zone in wall.zones])
    owners = np.repeat(np.arange(len(wall.zones)), [len(zone.points) for zone in wall.zones])
    loads: dict[Pile, list[PileLoad]] = defaultdict(list)
    for xy, load in wanting:
        loads[wall.zones[owners[np.hypot(*(places - xy).T).argmin()]].sizing.pile.pile].append(load)
    zones, costs = list(wall.zones), unit_costs(wall.diameter, settings.prices)
    for pile, more in loads.items():
        own = [index for index, zone in enumerate(zones) if zone.sizing.pile.pile == pile]
        found = design_type(
            [*(load for index in own for load in zones[index].sizing.pile.loads), *more],
            wall.diameter,
            settings.pile,
            costs,
            pile.length,
        )
        if not found.passes:
            return None
        for index in own:
            zone = zones[index]
            levels = tuple(replace(each, lengths=np.full(len(each.lengths), found.length)) for each in zone.levels)
            zones[index] = replace(
                zone, sizing=replace(zone.sizing, pile=replace(zone.sizing.pile, pile=found.pile)), levels=levels
            )
    return replace(wall, zones=tuple(zones))


def _wall(study: SlideStudy, sketch: WallSketch, journal: Journal) -> Wall:
    model = study.strips.model
    ground = (lambda xy: study.strips.plain_columns(xy).ground) if model.measures else model.ground
    return sketch.laid_out(study.keep_out, ground, journal)


def _wanting(verdict: SlideVerdict, wall: CheckedWall, spare: float) -> Iterator[_Wanting]:
    """The places of piles, each with a load that it must take and does not: its own, or that of a surface through or under it."""
    loaded = wall.loaded
    yield from ((loaded.wall.xy[index], loaded.loads[index]) for index in np.flatnonzero(wall.failing).tolist())
    for row in (row for row, check in (wall.squeezing if len(loaded.strips) else ()) if not check.passes):
        pile, own = loaded.overlaps[row].argmax(keepdims=True), np.array([row])
        soil = loaded.strip_ground[own].loads(loaded.strip_ground.slip[own], loaded.on_strips[own])[0].slide
        yield loaded.wall.xy[pile[0]], replace(loaded.loads[pile[0]], slide=soil)
    if not verdict.piles_pass:
        return
    stability = verdict.stability
    failing = stability.failing[:, stability.walls.tiers + 1 :].any(axis=1)
    for case in np.flatnonzero(failing[:, loaded.strips].any(axis=1)):
        rows = np.flatnonzero(failing[case, loaded.strips])
        at, nearest = (loaded.strips[rows], loaded.tiers[rows]), loaded.overlaps[rows].argmax(axis=1)
        for sweep in (search.sweep for search in stability.searches[case]):
            unsupported = verdict.pressures.is_last & verdict.pressures.let_go[:, None]
            needs = np.maximum(
                *(sweep.needs(stability.ground.cases[case].case.required, alone, unsupported) for alone in (True, False))
            )[at]
            given, depths = sweep.given[at], sweep.wall_depths[at]
            needs = np.where(needs > _NEARLY * given, spare * np.maximum(needs, given), 0)  # finer grids find a little more
            short = needs - given
            for nodes in (short.argmax(axis=1), (depths * (short > 0)).argmax(axis=1)):
                own = np.flatnonzero(short[np.arange(len(rows)), nodes] > 0)
                piles, deeper = nearest[own], depths[own, nodes[own]] - loaded.strip_ground.slip[rows[own]]
                yield from _for_slips(loaded, piles, deeper, needs[own, nodes[own]]) if len(own) else ()


def _for_slips(wall: LoadedWall, piles: Array, deeper: Array, pressure: Array) -> Iterator[_Wanting]:
    """The loads of slips that lie `deeper` than the old surface. One above it becomes a load of the same moment on that."""
    slip = wall.ground.slip[piles]
    levers = lever_ratio(np.clip(1 + deeper / np.maximum(slip, 1e-6), 0, 1), wall.study.settings.layout.pile)
    return zip(wall.wall.xy[piles], wall.loads_at(piles, slip + np.maximum(deeper, 0), pressure * levers))


def _loaded(wall: Wall, wanting: Sequence[_Wanting]) -> Alignment:
    """The wall's alignment with further loads near some points of the plan."""
    alignment = wall.alignment
    points = list(alignment.diagram.points)
    places = alignment.axis.point(alignment.diagram.chainages)
    for xy, load in wanting:
        apart = np.hypot(*(places - xy).T)
        sizing = wall.zone_at(points[int(apart.argmin())].chainage).sizing
        share = max(load.spacing / load.rows / (sizing.spacing / sizing.rows), 1.0)
        raised = replace(load, slide=replace(load.slide, pressure=min(load.slide.pressure * _SPARE * share, 1e6)))
        for index in np.flatnonzero(apart <= apart.min() + _NEAR):
            points[index] = replace(points[index], others=(*points[index].others, raised))
    return replace(alignment, diagram=WidthDiagram(tuple(points)))
