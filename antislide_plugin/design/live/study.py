"""One slide with the piles that stand on it, before any change is tried."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from shapely.geometry import Point

from ...core.arrays import Array
from ...core.errors import AntislideError
from ...core.journal import Journal
from ..ground.strips import Strips
from ..layout.neighbours import meeting_bounds
from ..verdict.judge import SlideVerdict
from ..verdict.piles import StrayPile, WallPile
from ..verdict.review import NEARBY, judge_slide
from ..verdict.settings import VerdictSettings
from ..verdict.site import SiteData
from .cuts import Cut, strip_at

_STRAIGHT = 0.1  # m by which an axis may miss a pile of row 1


@dataclass(frozen=True, eq=False)
class Study:
    """The `verdict` of `checkwall` on one slide, whose costly parts are not yet worked out.

    `sections` are by name. `strays` are the piles on the slide that make no wall.
    """

    verdict: SlideVerdict
    sections: Mapping[str, Cut]
    strays: Sequence[WallPile]

    @classmethod
    def of(cls, site: SiteData, piles: Sequence[WallPile], settings: VerdictSettings, number: int, journal: Journal) -> Study:
        """Of the site's slide with this index."""
        slides, strays, cuts = site.slides(), dict[str, StrayPile](), {}
        drawn = site.sections_by_slide(slides, journal)[number]
        (near,) = meeting_bounds([Point(pile.xy) for pile in piles], [slides[number].geometry], NEARBY)
        verdict = judge_slide(site, number, slides[number], drawn, [piles[i] for i in near], settings, strays)
        for section in verdict.study.sections:
            journal.progress(0)
            try:
                cuts[section.name] = Cut.of_section(verdict.study.strips, section)
            except AntislideError as error:
                journal.warn(error.message)
        study = cls(verdict, cuts, [each.pile for each in strays.values()])
        _ = study.thrusts, study.protrusions  # here, and not in the window's thread
        return study

    @property
    def strips(self) -> Strips:
        return self.verdict.study.strips

    @property
    def site(self) -> SiteData:
        return self.verdict.study.site

    @cached_property
    def thrusts(self) -> Array:
        return highest_thrusts(self.verdict)

    @cached_property
    def lines(self) -> dict[str, Any]:
        """The axis of each wall, by its name."""
        return {wall.name: wall.loaded.wall.line.simplify(_STRAIGHT) for wall in self.verdict.walls}

    @cached_property
    def protrusions(self) -> dict[str, float]:
        """How far each pile's head stands above the ground, by its name."""
        walls = (wall.loaded for wall in self.verdict.walls)
        return {pile.name: float(above) for each in walls for pile, above in zip(each.wall.piles, each.protrusions)}

    def cut(self, section: str, v: float | None) -> Cut:
        """That section; or else the strip nearest to the offset `v`; or else the middle of the slide."""
        if section in self.sections or (v is None and self.sections):
            return self.sections.get(section) or list(self.sections.values())[len(self.sections) // 2]
        return Cut.of_strip(self.strips, len(self.strips) // 2 if v is None else strip_at(self.strips, v))


def highest_thrusts(verdict: SlideVerdict) -> Array:
    """The pressure diagram (kN/m) of each strip without walls, as the highest of any load case."""
    return np.asarray(np.max(verdict.study.ground.thrusts, axis=0))
