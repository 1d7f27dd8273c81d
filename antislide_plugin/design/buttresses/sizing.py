"""Choose the spacing and the buttress of one zone."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from ...core.checks import Check
from ...mechanics.wall.buttress import Buttress, design_buttress
from ...mechanics.wall.soil_arch import SoilArch
from ..layout.axis import SAME
from ..layout.demand import Stretch
from ..layout.rules import STEP, rounded_down
from ..layout.sizing import Sizing, capacity_checks, spacing_checks
from .holding import ArchingSoil
from .settings import ButtressSettings

_LEAST_GAIN = 0.01  # share of the drilling; less comes of rounding the lengths


@dataclass(frozen=True, eq=False)
class ButtressSizing(Sizing):
    """A zone's spacing and buttress, with their checks.

    `rows` are the piles of a buttress, `row_gap` is their pitch, and `pile` is a caged one.
    `weakest` is the soil that allows the least spacing, and `width` the width of slide that a buttress collects.
    `rules` are met by choice, so they are among the `limits` only where they fail. `leanest` is the choice with the least
    drilling, where no buttress carries the soil's spacing.
    """

    buttress: Buttress
    weakest: ArchingSoil
    width: float
    rules: tuple[Check, ...]
    leanest: ButtressSizing | None = None

    @property
    def drilling(self) -> float:
        """For a metre of wall (m)."""
        return self.rows * self.pile.length / self.width

    @property
    def util(self) -> float:
        return self.pile.util

    @property
    def arch(self) -> SoilArch | None:
        return self.weakest.arch(self.spacing) if self.weakest.needs_arch(self.spacing) else None


@dataclass(frozen=True, eq=False)
class ButtressSizer:
    """Chooses the spacing and the buttress for a stretch of wall.

    A buttress collects at least `least_width`, which exceeds the spacing where touching ones stand askew.
    """

    stretch: Stretch
    settings: ButtressSettings
    least_width: float = 0.0

    def choose(self) -> ButtressSizing:
        """The fewest piles at the widest spacing that the soil allows.

        Where no buttress carries that, the widest spacing that one does carry, or else the most piles at the closest.
        """
        settings, tried = self.settings, []
        widest = self.stretch.arrange(settings.rules)[1]
        for piles in settings.counts:
            tried.append(self.size(widest, piles))
            if _stands(tried[-1]):
                return tried[-1]
        if settings.spacing:
            return tried[-1]
        closer = [self._closer(sizing) for sizing in tried]
        standing = [sizing for sizing in closer if _stands(sizing)] or closer[-1:]
        chosen = max(standing, key=lambda sizing: (sizing.spacing, sizing.rows))
        return dataclasses.replace(chosen, leanest=min(standing, key=lambda sizing: sizing.drilling))

    def size(self, spacing: float, piles: int) -> ButtressSizing:
        settings, pressure, width = self.settings, self.stretch.pressure, max(spacing, self.least_width)
        grounds = [
            dataclasses.replace(each, pressure=pressure if each.thickness else each.pressure)
            for each in (point.ground for point in self.stretch.worst)
        ]
        buttress = design_buttress(list(dict.fromkeys(grounds)), width, piles, settings.diameter, settings.secant, settings.pile)
        line, weakest = buttress.line, min(self._soils, key=lambda soil: (soil.widest, soil.span))
        rules = (buttress.overlap_check, *self._abutment_checks(spacing, line.length))
        limits = (
            *self._soil_checks(spacing),
            *spacing_checks(spacing, settings),
            *capacity_checks(pressure, width, line.cages, settings),
            *(rule for rule in rules if not rule.passes),
        )
        soil = min(self.stretch.soils, key=lambda soil: soil.critical)
        return ButtressSizing(piles, spacing, line.pitch, pressure, soil, buttress.pile, limits, buttress, weakest, width, rules)

    def _closer(self, overloaded: ButtressSizing) -> ButtressSizing:
        """Such buttresses at the widest spacing at which they stand, found by halving, or else at the closest."""
        too_wide, piles = overloaded.spacing, overloaded.rows
        found = self.size(min(round(self.settings.rules.closest, 6), too_wide), piles)
        while _stands(found):
            spacing = float(rounded_down(max((found.spacing + too_wide) / 2, found.spacing + STEP)))
            if spacing > too_wide - SAME:
                break
            trial = self.size(spacing, piles)
            found, too_wide = (trial, too_wide) if _stands(trial) else (found, spacing)
        return self._eased(found)

    def _eased(self, sizing: ButtressSizing) -> ButtressSizing:
        """Closer still while that saves drilling: at the limit of what they carry, piles may lengthen steeply."""
        while sizing.spacing - STEP > self.settings.rules.closest - SAME:
            trial = self.size(float(rounded_down(sizing.spacing - STEP)), sizing.rows)
            if not _stands(trial) or trial.drilling > (1 - _LEAST_GAIN) * sizing.drilling:
                break
            sizing = trial
        return sizing

    @cached_property
    def _soils(self) -> list[ArchingSoil]:
        return [ArchingSoil(soil, self.settings.arch) for soil in dict.fromkeys(self.stretch.soils)]

    def _soil_checks(self, spacing: float) -> Iterator[Check]:
        """Those of the weakest arch, and the handbook's where it must hold."""
        arching = [soil for soil in self._soils if soil.needs_arch(spacing)]
        if arching:
            yield from min(arching, key=lambda soil: soil.span).arch(spacing).checks()
        doubtful = [soil.soil for soil in self._soils if soil.is_doubtful and soil.soil.slide.pressure > 0]
        if doubtful and spacing > self.settings.diameter:
            yield min(doubtful, key=lambda soil: soil.critical).check(spacing)

    def _abutment_checks(self, spacing: float, length: float) -> list[Check]:
        arches = [soil.arch(spacing) for soil in self._soils if soil.needs_arch(spacing) and spacing <= soil.widest + SAME]
        return [max(arches, key=lambda arch: (arch.abutment, arch.load)).abutment_check(length)] if arches else []


def _stands(sizing: ButtressSizing) -> bool:
    """Whether the buttress itself passes. No number of piles mends the soil between two of them."""
    checks = [*sizing.pile.checks, *sizing.rules, *(check for check in sizing.limits if check.key == "capacity")]
    return all(check.passes for check in checks)
