"""The verdict on a slide with the changes that are being tried, worked out in full."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Array
from ...core.checks import Check
from ...core.journal import Journal
from ...core.records import name_key
from ...mechanics.pile.checked import PileDesign
from ...mechanics.slope.sweep.restraint import FailureMode
from ..verdict.judge import SlideVerdict, judge
from ..verdict.piles import WallPile
from ..verdict.stability import CriticalSurface, weakest
from ..verdict.study import SlideStudy
from ..verdict.wall_checks import CheckedWall
from .changes import Changes
from .cuts import Cut, strip_at
from .study import Study, highest_thrusts
from .walls import moved_piles


@dataclass(frozen=True, eq=False)
class JudgedPile:
    """The pile with this `index` in its `wall`: the level of its `head`, and its checks with those of its strips."""

    wall: CheckedWall
    index: int
    head: float
    checks: Sequence[Check]

    @property
    def given(self) -> WallPile:
        return self.wall.loaded.wall.piles[self.index]

    @property
    def v(self) -> float:
        """Its offset across the movement."""
        return float(self.wall.loaded.wall.v[self.index])

    @property
    def passes(self) -> bool:
        return all(check.passes for check in self.checks)

    @property
    def design(self) -> PileDesign:
        """The pile under its own load alone, for its diagrams."""
        kind, row = self.wall.place(self.index)
        return replace(kind, loads=[kind.loads[row]])


@dataclass(frozen=True, eq=False)
class Judged:
    """A verdict of which nothing costly is left to work out. `piles` are by name, and `thrusts` as in a `Study`."""

    verdict: SlideVerdict
    piles: Mapping[str, JudgedPile]
    thrusts: Array

    @classmethod
    def of(cls, study: Study, changes: Changes, journal: Journal) -> Judged:
        verdict, piles = study.verdict, {}
        if changes:
            moved = moved_piles(study, changes)
            verdict = judge(_changed_ground(study, changes, moved) if changes.of_ground else verdict.study, moved)
        for part in (lambda: verdict.study.today.lowest, lambda: verdict.status, lambda: verdict.governs):
            journal.progress(0)
            part()
        for wall in verdict.walls:
            heads = verdict.study.strips.plain_columns(wall.loaded.wall.xy).ground + wall.loaded.protrusions
            for index, checks in enumerate(verdict.pile_checks(wall)):
                piles[wall.loaded.wall.piles[index].name] = JudgedPile(wall, index, float(heads[index]), checks)
        return cls(verdict, piles, highest_thrusts(verdict))

    @property
    def weakest_place(self) -> float | None:
        """The offset across the movement of the surface or pile that governs."""
        found = weakest(self.verdict.margins.findings())
        places = [(found.check.util, float(self.verdict.study.strips.v[found.strip]))] if found else []
        places += [(wall.governs.util, float(wall.loaded.wall.v[wall.worst_pile])) for wall in self.verdict.walls]
        return max(places)[1] if places else None

    def strip(self, cut: Cut) -> int:
        return strip_at(self.verdict.study.strips, cut.v)

    def findings(self, cut: Cut) -> list[CriticalSurface]:
        """The weakest surface of each mode on the cut's strip, over all load cases."""
        found = self.verdict.margins.on_strip(self.strip(cut))
        return list(filter(None, (weakest([each for each in found if each.mode is mode]) for mode in FailureMode)))

    def line_of(self, finding: CriticalSurface, cut: Cut) -> Array:
        """Its stations and levels on a cut."""
        stations = cut.stations_of(self.verdict.study.strips.to_plan(finding.strip, np.r_[finding.x[0], finding.x]))
        return np.c_[stations, cut.level(stations) - np.r_[0, finding.depth]]

    def pressure_on(self, cut: Cut, wall: str) -> float | None:
        """The design pressure (kN/m) on a wall, where it holds the cut's strip."""
        strip = self.strip(cut)
        own = [each.loaded.on_strips[each.loaded.strips == strip] for each in self.verdict.walls if each.name == wall]
        return float(own[0][0]) if own and len(own[0]) else None


def _changed_ground(study: Study, changes: Changes, piles: Sequence[WallPile]) -> SlideStudy:
    """As it will be read once the changes are written to SOILS and CORRECTIONS."""
    old, site = study.verdict.study, study.site
    corrections = dict(site.ground.corrections)
    for name, cut in study.sections.items():
        if lines := changes.corrected_lines(cut.profile):
            corrections[name_key(name)] = {**corrections.get(name_key(name), {}), **lines}
    site = replace(site, ground=replace(site.ground, corrections=corrections), soils=changes.soils(site.soils))
    return SlideStudy.of(site, old.landslide, old.sections, old.settings, [pile.xy for pile in piles])
