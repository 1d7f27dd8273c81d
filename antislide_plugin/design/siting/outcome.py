"""The design of one landslide: it needs no wall, it gets one, or piles do not suit it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

from ...core.checks import FAILS, OK
from ...core.errors import NotApplicableError
from ...core.journal import Journal
from ...i18n import joined, tr
from ..layout.results import Wall
from ..site import Feature
from ..verdict.judge import judge
from ..verdict.outcome import Outcome
from ..verdict.remarks import shortfall
from ..verdict.study import SlideStudy
from .design import Design
from .search import WallSearch
from .settings import MOST_OPTIONS, DesignSettings
from .unsuitable import why_unsuitable

_NEAR_MISS = 1.15  # the utilisation up to which a failed attempt is drawn
_LOCAL_MISS, _LOCAL_SHARE = 2.0, 0.15  # or this one, in at most this share of its length


@dataclass(frozen=True, eq=False)
class DesignOutcome(Outcome):
    """What became of one slide's design. `design` is what is laid out, whether it passes or is a failed attempt.

    `found` are the options so far, and `more` the rest.
    """

    design: Design | None = None
    found: Sequence[Design] = ()
    more: Iterator[Design] = field(default_factory=lambda: iter(()))

    @cached_property
    def options(self) -> list[Design]:
        return [*self.found, *islice(self.more, max(MOST_OPTIONS - len(self.found), 0))]

    @property
    def status(self) -> str:
        return self.design.status if self.design else super().status

    @property
    def cost(self) -> float | None:
        """Of the walls that hold it, which is 0 where it needs none."""
        return None if self.status == FAILS else self.design.cost if self.design else 0.0

    @cached_property
    def walls(self) -> list[Wall]:
        """From the top. A fault of the whole design is added to their zones, so that no pile of it passes for sound."""
        if self.design is None or self.status == OK:
            return list(self.design.walls) if self.design else []
        fault = self.design.governs
        return [
            replace(
                wall,
                zones=tuple(
                    zone if zone.status == FAILS else replace(zone, clearances=(*zone.clearances, fault)) for zone in wall.zones
                ),
            )
            for wall in self.design.walls
        ]


def design_slide(
    study: SlideStudy, settings: DesignSettings, axes: Sequence[Feature], names: Sequence[str], journal: Journal
) -> DesignOutcome:
    """The option that the settings ask for. Where none passes, the best attempt if its axes are drawn or it comes near."""
    outcome = DesignOutcome(study.landslide, study)
    if study.today.passes:
        reason = tr("Every strip reaches its required factor in every load case, so no wall is needed.")
        return replace(outcome, verdict=judge(study, []), reason=reason)
    search = WallSearch(study, settings, axes, names, journal)
    options = search.options()
    try:
        found = list(islice(options, settings.option))
    except NotApplicableError as error:
        return replace(outcome, key="axis", reason=error.message)
    if found:
        return replace(outcome, verdict=found[-1].verdict, design=found[-1], found=found, more=options)
    best = search.nearest_miss()
    if best and (axes or _comes_near(best)):
        reason = joined([tr("No design passes. The best attempt is drawn, and must not be built."), shortfall(best.governs)], " ")
        return replace(outcome, verdict=best.verdict, design=best, found=[best], reason=reason)
    return replace(outcome, key="unsuitable", reason=why_unsuitable(search, best))


def _comes_near(design: Design) -> bool:
    """Walls that are strong enough, and only stand in each other's way, come near too: a drawn axis may mend them."""
    zones = [zone for wall in design.walls for zone in wall.zones]
    if design.governs.key == "overlap":
        return True
    failing = sum(zone.end - zone.start for zone in zones if zone.status == FAILS) / sum(zone.end - zone.start for zone in zones)
    return design.governs.util <= (_LOCAL_MISS if 0 < failing <= _LOCAL_SHARE else _NEAR_MISS)
