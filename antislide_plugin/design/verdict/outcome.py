"""What becomes of one landslide, and the results that are worked out only when they are asked for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.checks import FAILS, STABLE
from ...core.errors import AntislideError, InputError
from ...i18n import Text
from ..ground.strip_cutting import CoarseTerrainError
from ..shapes import parts
from ..site import Feature
from .judge import SlideVerdict, judge
from .sections import CutSection, cut_section
from .site import about
from .study import SlideStudy
from .wall_checks import CheckedWall

DEEPER, DEEPER_IF_GUESSED, HIGHER_WATER, WEAKER = 20.0, 50.0, 1.0, 10.0  # %, %, m, %


@dataclass(frozen=True)
class Sensitivity:
    """The verdict on the same piles after one `change` of the ground, of this `size`: per cent, or metres of water."""

    change: str
    size: float
    verdict: SlideVerdict


@dataclass(frozen=True, eq=False)
class WallOnSection:
    """A wall where a section meets it: the section's `station`, and the nearest strip with the wall's tier there."""

    wall: CheckedWall
    station: float
    strip: int
    tier: int


@dataclass(frozen=True, eq=False)
class Outcome:
    """A slide without a `verdict` has the `reason` why. `key` is the fixed English word for a cause of failure."""

    landslide: Feature
    study: SlideStudy | None = None
    verdict: SlideVerdict | None = None
    key: str | None = None
    reason: Text | None = None

    @property
    def status(self) -> str:
        return FAILS if self.key or self.verdict is None else self.verdict.status

    @property
    def factor_before(self) -> float | None:
        return self.study.today.lowest if self.study else None

    @cached_property
    def sections(self) -> list[CutSection]:
        return [cut_section(self.study, section) for section in self.study.sections] if self.study else []

    @cached_property
    def sensitivity(self) -> list[Sensitivity]:
        """With the slide deeper, the water higher and the soil weaker, in turn. A dry slide gets wet for half its depth."""
        if self.study is None or self.verdict is None or not (self.verdict.walls or self.status == STABLE):
            return []
        study, piles = self.study, [pile for wall in self.verdict.walls for pile in wall.loaded.wall.piles]
        deeper, natural = DEEPER_IF_GUESSED if study.strips.estimated else DEEPER, study.strips.natural
        rise = HIGHER_WATER if natural.water is not None else max(round(float(natural.slip.max()) / 2, 1), HIGHER_WATER)
        studies = (
            ("depth", deeper, study.varied(deeper=deeper / 100)),
            ("water", rise, study.varied(water_rise=rise)),
            ("strength", WEAKER, study.weakened(1 - WEAKER / 100)),
        )
        return [Sensitivity(change, size, judge(own, piles)) for change, size, own in studies]

    def walls_on(self, section: Feature) -> list[WallOnSection]:
        """From the top down."""
        found = []
        for wall in (wall for wall in self.verdict.walls if len(wall.loaded.strips)) if self.verdict else ():
            loaded = wall.loaded
            for met in parts(loaded.wall.line.intersection(section.geometry), "Point")[:1]:
                v = loaded.study.strips.to_frame(np.array(met.coords))[0]
                row = int(np.abs(loaded.study.strips.v[loaded.strips] - v).argmin())
                found.append(WallOnSection(wall, section.geometry.project(met), int(loaded.strips[row]), int(loaded.tiers[row])))
        return found


def cause_of(error: AntislideError) -> str:
    """The `key` of a slide that could not be studied."""
    return "too_small" if isinstance(error, CoarseTerrainError) else "input" if isinstance(error, InputError) else "method"


def refuse_if_all_faulty(outcomes: Sequence[Outcome]) -> None:
    """Faulty input is an error only where it spoils every slide."""
    if outcomes and all(outcome.key == "input" for outcome in outcomes) and outcomes[0].reason:
        raise InputError(about(outcomes[0].landslide, outcomes[0].reason))
