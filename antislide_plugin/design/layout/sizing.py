"""Design and check one arrangement of piles against the ground of its zone."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from ...core.checks import Check
from ...i18n import tr
from ...mechanics.pile.checked import PileDesign
from ...mechanics.pile.design import design_type
from ...mechanics.wall.spacing import Squeezing
from .demand import Stretch
from .prices import unit_costs
from .settings import LayoutSettings

RETRIES = 8
LOAD_STEP = 1.06  # by which the planned load grows when a pile that was expected to pass does not


@dataclass(frozen=True, eq=False)
class Sizing:
    """Rows, spacing and pile, with their checks. `soil` is where the soil squeezes most easily.

    `limits` are the checks of the arrangement, and `checks` adds those of the pile.
    """

    rows: int
    spacing: float
    row_gap: float | None
    pressure: float
    soil: Squeezing
    pile: PileDesign
    limits: tuple[Check, ...]

    @property
    def checks(self) -> tuple[Check, ...]:
        return (*self.limits, *self.pile.checks)

    @property
    def deciding(self) -> tuple[Check, ...]:
        """The checks that may govern. Under a given capacity, bars and embedment only follow the force, unless they fail."""
        if any(check.key == "capacity" for check in self.limits) and self.pile.passes:
            return self.limits
        return self.checks

    @property
    def critical(self) -> float | None:
        """The critical spacing; None where the soil holds at any span or no formula applies."""
        return self.soil.critical if self.soil.applies and math.isfinite(self.soil.critical) else None

    @property
    def util(self) -> float:
        """How much of one pile's strength is used. Limits on the spacing do not count."""
        return max(check.util for check in self.deciding if check.key not in ("squeezing", "max_spacing"))


def size(
    stretch: Stretch,
    rows: int,
    spacing: float,
    row_gap: float,
    settings: LayoutSettings,
    width: float = 0.0,
    deeper: float = 0.0,
    beside_frame: bool = False,
) -> Sizing:
    """Design the pile for given rows and spacing.

    `width` is the length of wall for each pile of a row, if above the spacing. Some piles meet the slip surface `deeper` (m).
    """
    width = max(width, spacing)
    gap = row_gap if rows > 1 else None
    loads = [
        point.load(width, rows, gap, thickness=point.ground.thickness + more) for point in stretch.worst for more in {0, deeper}
    ]
    loads += [replace(load, spacing=width, rows=rows, row_gap=gap) for point in stretch.worst for load in point.others]
    loads[0] = replace(loads[0], beside_frame=beside_frame)
    pile = design_type(loads, settings.diameter, settings.pile, unit_costs(settings.diameter, settings.prices))
    soils, limits = stretch.softest, capacity_checks(stretch.pressure, width, rows, settings)
    if verified := next((soil for soil in soils if soil.applies or not settings.spacing), None):
        limits.append(verified.check(spacing))
    return Sizing(rows, spacing, gap, stretch.pressure, soils[0], pile, (*limits, *spacing_checks(spacing, settings)))


def fell_short(sizing: Sizing, used: float, settings: LayoutSettings) -> bool:
    """Whether the pile fails although its computed capacity, of which it `used` a share, was thought enough."""
    return not settings.pile_capacity and used <= 1 and not sizing.pile.passes


def spacing_checks(spacing: float, settings: LayoutSettings) -> list[Check]:
    """The user's limit on a spacing that is not imposed."""
    values = {"b": spacing, "b_max": settings.widest}
    check = Check("max_spacing", tr("Widest spacing"), spacing, settings.widest, "m", "b [m]\nb_max [m]", values)
    return [] if settings.spacing else [check]


def capacity_checks(pressure: float, width: float, rows: int, settings: LayoutSettings) -> list[Check]:
    """The user's limit on the force on a pile, if there is one."""
    if not settings.pile_capacity:
        return []
    force, capacity = pressure * width / rows, settings.pile_capacity
    values = {"E": pressure, "b": width, "n": rows, "Q": force, "Q_max": capacity}
    working = "Q [kN] = {E}·{b} / {n}\nQ_max [kN]"
    return [Check("capacity", tr("Given capacity of a pile"), force, capacity, "kN", working, values, tr("Use a stronger pile."))]
