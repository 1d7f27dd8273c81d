"""How far apart piles and their rows may stand before the sliding soil passes between them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Array
from ...core.checks import Check
from ...i18n import tr
from ..pile.stacked import Stacked
from ..slide_at_wall import SlideAtWall

PLASTIC_PHI = 4.0  # degrees; soil with less friction flows
PLASTIC_IL = 0.4  # soil with a higher liquidity index flows
WIDE_PILE = 0.7  # m; the handbook lets a wider pile add its diameter to the spacing
_HIGHEST_ARCH = 10.0  # spans
_TINY = 1e-30
_PRESSURES, _HALVINGS = (0.01, 1e6), 18  # kN/m
_TOUCHING = 0.005  # m

_ARCHING = (
    "z = ({E} + √({E}² − 2·{E}·{h}·{c}·tan {φ}°)) / (4·{h}·{c})\n"
    "b_0 [m] = (6·{z}²·{c}·{h}·cos {α}° − {E}·(2·{z} − tan {φ}°)) / (0.2·{E}·{z}²·cos {α}°)"
)
_PLASTIC = "b_0 [m] = 2·{h}·{d}·{c}·(1 + π/2) / {E}"


def is_plastic(slide: SlideAtWall) -> bool:
    """Whether the soil flows between piles instead of arching over them."""
    return slide.plastic or bool(flows(slide.phi, math.nan if slide.il is None else slide.il))


def flows(phi: Array | float, il: Array | float) -> Array:
    """Whether soil of this friction angle and liquidity index, which may be NaN, is plastic."""
    return np.asarray(np.less(phi, PLASTIC_PHI) | np.greater(il, PLASTIC_IL))


@dataclass(frozen=True)
class SlidingSoil(Stacked):
    """The sliding soil at many points, as arrays of the ground fields. E is the whole `pressure`, however many rows there are."""

    pressure: Array
    thickness: Array
    slip_angle: Array
    c: Array
    phi: Array
    plastic: Array

    @classmethod
    def of(cls, slides: Sequence[SlideAtWall]) -> SlidingSoil:
        rows = [(s.pressure, s.thickness, s.slip_angle, s.c, s.phi, is_plastic(s)) for s in slides]
        pressure, thickness, slip_angle, c, phi, plastic = np.array(rows, dtype=float).reshape(-1, 6).T
        return cls(pressure, thickness, slip_angle, c, phi, plastic > 0)

    @property
    def applies(self) -> Array:
        """False for loaded soil without cohesion or thickness, which neither formula covers."""
        return (self.pressure == 0) | (self.c * self.thickness > 0)

    @property
    def arch_rise(self) -> Array:
        """Rise of the soil arch as a share of its span. Zero where the soil holds without one.

        z = (E + sqrt(E^2 - 2 E h c tan phi)) / (4 h c): the handbook on bored-pile landslide walls, (4.8).
        """
        cohesion = np.maximum(self.thickness * self.c, _TINY)
        excess = self.pressure - 2 * cohesion * np.tan(np.radians(self.phi))
        return np.where(excess >= 0, (self.pressure + np.sqrt(self.pressure * np.abs(excess))) / (4 * cohesion), 0.0)

    @property
    def arching_spacing(self) -> Array:
        """Widest spacing (m) that a soil arch spans. Infinite below E = 2 h c tan phi; negative on steep surfaces.

        b = (6 z^2 c h cos a - E (2 z - tan phi)) / (0.2 E z^2 cos a): the handbook on bored-pile landslide walls, (4.17).
        """
        z, cos, tan = self.arch_rise, np.cos(np.radians(self.slip_angle)), np.tan(np.radians(self.phi))
        held = 6 * z * z * self.c * self.thickness * cos - self.pressure * (2 * z - tan)
        return _over(held, 0.2 * self.pressure * z * z * cos)

    def plastic_spacing(self, diameter: Array | float) -> Array:
        """Widest spacing (m) at which plastic soil does not squeeze between piles.

        b = 2 h d c (1 + pi/2) / E: the handbook, (4.21), from Hill's indentation pressure. Friction is neglected.
        """
        return _over(2 * self.thickness * diameter * self.c * (1 + math.pi / 2), self.pressure)

    def by_formula(self, diameter: Array | float) -> Array:
        return np.where(self.plastic, self.plastic_spacing(diameter), self.arching_spacing)

    def critical(self, diameter: Array | float, add_diameter: bool = False) -> Array:
        """Critical spacing of pile centres (m): infinite where the soil holds at any span, zero where it holds at none."""
        return np.where(self.applies, np.maximum(self.by_formula(diameter), 0) + _allowance(diameter, add_diameter), 0.0)

    def most_pressure(self, spacing: Array, diameter: float, add_diameter: bool = False) -> Array:
        """The highest pressure (kN/m) at which the soil holds between piles at this spacing. Touching piles hold any."""
        low, high = np.full(len(spacing), _PRESSURES[0]), np.full(len(spacing), _PRESSURES[1])
        for _ in range(_HALVINGS):
            middle = np.sqrt(low * high)
            holds = self.but(pressure=middle).critical(diameter, add_diameter) >= spacing
            low, high = np.where(holds, middle, low), np.where(holds, high, middle)
        return np.where(spacing <= diameter + _TOUCHING, np.inf, low * (low > _PRESSURES[0]))

    def row_gap(self, spacing: Array | float, diameter: Array | float, add_diameter: bool = False) -> Array:
        """Least distance (m) between rows of piles at this spacing b, and never less than b.

        Arching soil: the arch's rise z b. It is unbounded as c nears 0, so z is capped at 10 where no arch spans b anyway.
        Plastic soil: Maslov's (b - d) / (2 tan phi), the handbook's (4.18), capped at 3 b because it is unbounded as phi nears 0.
        """
        rise, spanned = self.arch_rise, np.minimum(spacing, self.critical(diameter, add_diameter))
        arching = np.maximum(rise * spanned, np.minimum(rise, _HIGHEST_ARCH) * spacing)
        flowing = np.minimum((spacing - diameter) / (2 * np.maximum(np.tan(np.radians(self.phi)), 1e-9)), 3 * spacing)
        return np.maximum(spacing, np.where(self.plastic, flowing, arching) * (self.applies & (self.pressure > 0)))


def _allowance(diameter: Array | float, add_diameter: bool) -> Array:
    return np.where(add_diameter & (diameter > WIDE_PILE), diameter, 0.0)


def _over(numerator: Array, divisor: Array) -> Array:
    return np.where(divisor > _TINY, numerator / np.maximum(divisor, _TINY), np.inf)


@dataclass(frozen=True)
class Squeezing:
    """The sliding soil at one point against piles of one diameter.

    `add_diameter` takes the handbook's allowance for piles wider than 0.7 m, which its own tests do not support.
    """

    slide: SlideAtWall
    diameter: float
    add_diameter: bool = False

    @cached_property
    def soil(self) -> SlidingSoil:
        return SlidingSoil.of([self.slide])

    @cached_property
    def applies(self) -> bool:
        return bool(self.soil.applies[0])

    @cached_property
    def critical(self) -> float:
        return float(self.soil.critical(self.diameter, self.add_diameter)[0])

    @property
    def widest(self) -> float:
        """The critical spacing, or that of touching piles where it is less."""
        return max(self.critical, self.diameter)

    def check(self, spacing: float) -> Check:
        """The spacing against the widest that holds the soil. Touching piles always do."""
        slide = self.slide
        values = {"E": slide.pressure, "h": slide.thickness, "c": slide.c, "φ": slide.phi, "α": slide.slip_angle}
        values |= {"d": self.diameter, "b": spacing, "b_cr": self.widest}
        if not self.applies:
            working = "b_cr [m] = {d}"
        elif math.isinf(self.widest):
            values["E_0"] = 2 * slide.thickness * slide.c * math.tan(math.radians(slide.phi))
            working = "E [kN/m]\nE_0 [kN/m] = 2·{h}·{c}·tan {φ}°\nb_cr [m]"
        else:
            values |= {"z": float(self.soil.arch_rise[0]), "b_0": float(self.soil.by_formula(self.diameter)[0])}
            limit = "max({b_0}, 0) + {d}" if _allowance(self.diameter, self.add_diameter) else "max({b_0}, {d})"
            working = f"{_PLASTIC if is_plastic(slide) else _ARCHING}\nb_cr [m] = {limit}"
        name = tr("Plastic soil squeezing between piles") if is_plastic(slide) else tr("Soil arch between piles")
        remedy = tr("Set the piles closer together.")
        return Check("squeezing", name, spacing, self.widest, "m", f"{working}\nb [m]", values, remedy)
