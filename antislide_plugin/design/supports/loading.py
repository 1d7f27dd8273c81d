"""The width of slide whose pressure a single support takes."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...core.checks import Working
from ...core.errors import NotApplicableError
from ...i18n import Text, tr
from ...mechanics.wall.spacing import Squeezing

_FLOW = 1.3  # critical spacings


@dataclass(frozen=True)
class LoadedWidth:
    """The width of slide that loads a support.

    `width` (m), and what must be said about it. `by_formula` says that the critical spacing gave it.
    """

    soil: Squeezing
    width: float
    note: Text | None = None
    by_formula: bool = False

    @property
    def force(self) -> float:
        return self.soil.slide.pressure * self.width

    @property
    def working(self) -> Working:
        critical = self.soil.check(self.soil.widest)
        width = critical.formula.replace("\nb [m]", "\nw [m] = {d} + 1.3·{b_cr}") if self.by_formula else "w [m]"
        return Working(width + "\nQ [kN] = {E}·{w}", {**critical.values, "w": self.width, "Q": self.force})


def loaded_width(soil: Squeezing, slide_width: float = math.inf) -> LoadedWidth:
    """w = d + 1.3 b (m), with b the critical spacing, from the handbook on bored-pile landslide walls.

    The limits are the project's own: b is at least d, and w at most the width of the whole slide.
    """
    if soil.slide.pressure == 0:
        return LoadedWidth(soil, 0.0, tr("There is no landslide pressure here, so the pile is nominal."))
    if not soil.applies:
        raise NotApplicableError(tr("The formula for the loaded width does not apply to soil without cohesion. Enter a width."))
    width, whole = soil.diameter + _FLOW * soil.widest, max(slide_width, soil.diameter)
    if math.isinf(width) and math.isinf(whole):
        raise NotApplicableError(tr("The soil holds at any span, and no outline bounds the loaded width. Enter a width."))
    if math.isinf(width):
        return LoadedWidth(
            soil, whole, tr("The soil holds at any span and does not flow round, so the whole slide's width is taken.")
        )
    if width > whole:
        return LoadedWidth(soil, whole, tr("The formula gives more than the whole slide's width, which is taken instead."))
    if soil.critical < soil.diameter:
        return LoadedWidth(soil, width, tr("The critical spacing is less than the diameter, which is taken instead."), True)
    return LoadedWidth(soil, width, by_formula=True)
