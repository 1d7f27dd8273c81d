"""The situations in which a slope must stand."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...i18n import Text, tr
from ...mechanics.slope.polylines import level, zeros_of
from ...mechanics.slope.profile import Profile
from ...mechanics.slope.sweep.slopes import Slopes, Strength
from ...mechanics.soil import Soil
from .settings import VerdictSettings

CASE_WORDS = {
    "normal": tr("normal"),
    "high_water": tr("high groundwater"),
    "earthquake": tr("earthquake"),
    "long_term": tr("long-term strength"),
    "partial": tr("partial factors"),
    "fresh_fill": tr("fresh fill"),
}
_ON_STRENGTH, _ON_UNDRAINED, _ON_LOADS = 1.25, 1.4, 1.3  # Eurocode 7, sets M2 and A2


@dataclass(frozen=True)
class LoadCase:
    """One situation, with the factor that is `required` in it."""

    key: str
    required: float
    water_rise: float = 0.0
    seismic: float = 0.0

    @property
    def label(self) -> Text:
        return CASE_WORDS[self.key]

    def is_headline(self, factor: float, settings: VerdictSettings) -> bool:
        """Whether this factor may stand beside the normal case's. One that passes a lower bar would look like a failure."""
        return self.required >= settings.slope.safety_factor or factor < self.required

    def applied(self, slopes: Slopes) -> Slopes:
        """The sections with this case's strength, loads and earthquake. Their water is left as it is."""
        slopes = replace(slopes, seismic=self.seismic, variable=_ON_LOADS if self.key == "partial" else None)
        return slopes.weakened(lambda strength: self.strength(strength, slopes.soils))

    def strength(self, usual: Strength, soils: Sequence[Soil]) -> Strength:
        """Partial factors divide c and tan φ by 1.25, or c by 1.4 where φ = 0. No long-term strength exceeds the usual one."""
        if self.key == "partial":
            return Strength(usual.c / np.where(usual.tan_phi > 0, _ON_STRENGTH, _ON_UNDRAINED), usual.tan_phi / _ON_STRENGTH)
        if self.key == "long_term":
            c, phi = np.array([(soil.c_long, soil.phi_long) for soil in soils], dtype=float).T
            return Strength(np.fmin(usual.c, c), np.fmin(usual.tan_phi, np.tan(np.radians(phi))))
        return usual


def lasting(soil: Soil) -> Soil:
    """The soil with its long-term strength, where that is the lower."""
    return replace(
        soil,
        c=min(soil.c, soil.c if soil.c_long is None else soil.c_long),
        phi=min(soil.phi, soil.phi if soil.phi_long is None else soil.phi_long),
    )


def load_cases(settings: VerdictSettings, has_water: bool, has_fill: bool = False) -> list[LoadCase]:
    """The normal case first."""
    asked, required, seismic = settings.cases, settings.slope.safety_factor, settings.slope.seismic
    cases, rise = [LoadCase("normal", required)], asked.water_rise * has_water
    if rise:
        cases.append(LoadCase("high_water", asked.water_factor or required, rise))
    if seismic:
        cases.append(LoadCase("earthquake", asked.seismic_factor or required, seismic=seismic))
    if asked.long_term_factor:
        cases.append(LoadCase("long_term", asked.long_term_factor))
    if asked.partial_factors:
        cases.append(LoadCase("partial", 1.0, rise))
    if has_fill:
        cases.append(LoadCase("fresh_fill", asked.fresh_fill_factor))
    return cases


def with_water_moved(profile: Profile, rise: float) -> Profile:
    """The water table `rise` (m) higher, or lower if that is negative. It does not rise out of the ground."""
    if profile.water is None or not rise:
        return profile
    water, ground = profile.water, profile.ground
    x = np.union1d(water[:, 0], ground[:, 0])
    above = level(water, x) - level(ground, x)
    x = np.unique(np.r_[x, zeros_of(x, above), zeros_of(x, above + rise)])
    now = level(water, x)
    return replace(profile, water=np.column_stack([x, np.minimum(now + rise, np.maximum(now, level(ground, x)))]))
