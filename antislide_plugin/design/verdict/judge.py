"""The verdict on the piles of one slide. Nothing else may call a wall in a ground model sound."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Array
from ...core.checks import FAILS, OK, STABLE, Check, governing
from ...mechanics.slope.sweep.restraint import FailureMode
from .piles import StrayPile, WallPile
from .pressures import WallPressures
from .resistance import restraint_of
from .rows import find_walls
from .sharing import sharing
from .stability import CriticalSurface, Stability, weakest
from .study import SlideStudy
from .under_anchors import with_surfaces_under_anchors
from .wall_checks import CheckedWall
from .wall_loads import LoadedWall, bays_of, places_of


@dataclass(frozen=True, eq=False)
class SlideVerdict:
    """The walls that the piles make, from the top down, and the piles that make none.

    Each part is worked out when first needed.
    """

    study: SlideStudy
    walls: Sequence[CheckedWall]
    strays: Sequence[StrayPile]
    pressures: WallPressures

    @cached_property
    def stability(self) -> Stability:
        """Enough to decide; a factor well above the required one may be overstated."""
        if not self.pressures.x.size:
            return self.study.today
        walls = [wall.loaded for wall in self.walls]
        restraint = restraint_of(walls, self.pressures.x)
        found = Stability.of(self.study.ground, restraint, self.pressures.let_go, self.pressures.searches(restraint))
        return with_surfaces_under_anchors(found, walls).decided()

    @cached_property
    def margins(self) -> Stability:
        """With every factor right, for the results."""
        return self.stability.with_margins() if self.pressures.x.size else self.stability

    @property
    def piles_pass(self) -> bool:
        return not any(wall.failing.any() for wall in self.walls)

    @property
    def status(self) -> str:
        """One tier that fails, or one strip that none holds, fails every wall of the slide."""
        if not (self.piles_pass and self.stability.passes):
            return FAILS
        return OK if self.walls else STABLE

    @cached_property
    def governs(self) -> Check | None:
        """The check that is most used, or None where nothing can slide and nothing is built."""
        found = weakest(self.margins.findings())
        checks = [*(wall.governs for wall in self.walls), *([found.check] if found else [])]
        return governing(checks) if checks else None

    def free_memory(self) -> None:
        """Settle its factors and drop the sweeps behind them, so that an inventory of slides fits in memory."""
        for searches in (*self.margins.searches, *self.study.today.searches, *self.pressures.bare_searches):
            for search in searches:
                search.free_memory()

    def findings(self, wall: CheckedWall) -> list[CriticalSurface]:
        """The weakest surface of each mode and load case at one wall, and of the strips that no wall holds."""
        tier = np.full(len(self.study.strips), -2)
        tier[wall.loaded.strips] = wall.loaded.tiers
        unheld = [each for each in self.margins.findings() if each.mode is FailureMode.UNHELD]
        return [*self.margins.findings(tier=tier), *unheld]

    def wall_of(self, finding: CriticalSurface) -> CheckedWall | None:
        return None if finding.tier < 0 else self.walls[self.pressures.wall[finding.strip, finding.tier]]

    def pile_checks(self, wall: CheckedWall) -> list[list[Check]]:
        """For each pile, its own checks and the shortfalls of the strips that it holds or stands nearest to."""
        found = [wall.checks(index) for index in range(len(wall.loaded.piles))]
        for strip in np.flatnonzero(self.stability.failing.any(axis=(0, 1))).tolist():
            for finding in (each for each in self.stability.on_strip(strip) if not each.check.passes):
                for index in self._blamed(wall, finding):
                    found[index].append(finding.check)
        return found

    def _blamed(self, wall: CheckedWall, finding: CriticalSurface) -> Array:
        v = self.study.strips.v[finding.strip]
        owner = self.wall_of(finding) or min(self.walls, key=lambda each: np.abs(each.loaded.wall.v - v).min())
        if owner is not wall:
            return np.zeros(0, dtype=int)
        apart = np.abs(wall.loaded.wall.v - v)
        return np.flatnonzero(
            (apart == apart.min()) | (wall.loaded.overlaps[wall.loaded.strips == finding.strip] > 0).any(axis=0)
        )


def judge(study: SlideStudy, piles: Sequence[WallPile]) -> SlideVerdict:
    """The verdict on any piles, in any order. It knows nothing of how they were chosen."""
    walls, strays = find_walls(piles, study.strips.to_frame, lambda wall: sharing(study, wall))
    bays = [bays_of(wall) for wall in walls]
    pressures = WallPressures.of(study.ground, places_of(study, walls, bays))
    loaded = (LoadedWall(study, wall, own, pressures, *pressures.of_wall(i)) for i, (wall, own) in enumerate(zip(walls, bays)))
    return SlideVerdict(study, [CheckedWall(each) for each in loaded], strays, pressures)
