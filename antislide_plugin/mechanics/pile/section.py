"""A reinforced section under moment and axial force, to EN 1992-1-1: its strength, its cracks and its stiffness.

A moment (kN·m) is positive where it stretches the uphill side, and an axial force (kN) in compression.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ...core.arrays import Array, clipped
from .eurocode2 import STEEL_MODULUS, crack_spacing, crack_strain
from .materials import KPA, Materials, bar_area
from .outline import BarPattern, CrossSection

_PEAK_STRAIN, _CRUSHING_STRAIN = 0.002, 0.0035
_LASTING_MODULAR_RATIO = 15.0
_STRIPS = 200
# Depths of the neutral axis below the compressed face, as shares of the section's depth.
_ULTIMATE_AXES = np.concatenate([np.geomspace(1e-4, 0.04, 10), np.linspace(0.05, 1, 96), np.geomspace(1.05, 100, 14)])
_SERVICE_AXES = np.concatenate([-np.geomspace(100, 0.02, 20), np.linspace(0, 1, 101), [1.5, 3, 100]])


class Crack(NamedTuple):
    """Cracks: the furthest bar's `stress` (MPa), the effective reinforcement `ratio`, their `spacing` (mm) and the `strain`."""

    stress: Array
    ratio: Array
    k2: Array
    spacing: Array
    strain: Array

    @property
    def width(self) -> Array:
        return self.spacing * self.strain


@dataclass(frozen=True, eq=False)
class ConcreteSection:
    """A section with `bars` of `bar_d` (mm). Get one from `section_of`, which keeps its curves."""

    outline: CrossSection
    materials: Materials
    bars: int
    bar_d: float

    @cached_property
    def steel_area(self) -> float:
        return self.bars * bar_area(self.bar_d)

    @cached_property
    def pattern(self) -> BarPattern:
        return self.outline.pattern(self.bars, self.bar_d / 1000, self.materials.cover, self.materials.layout)

    @cached_property
    def core(self) -> CrossSection:
        """The concrete that counts for strength. The bars keep their places in it."""
        outline, share = self.outline, self.materials.sound
        return CrossSection(outline.width * share, outline.depth * share, outline.is_round)

    @cached_property
    def web(self) -> tuple[float, float]:
        """The effective depth and the web's width (m). A circle's depth reaches the centroid of its stretched bars."""
        reach = float(np.abs(self.pattern.levels).max())
        depth = min(self.core.depth / 2 + reach * (2 / np.pi if self.core.is_round else 1), self.core.depth)
        return depth, float(self.core.area_within(np.array(depth))) / depth

    @cached_property
    def flexure(self) -> tuple[float, float, float]:
        """EI (kN·m²) uncracked and fully cracked, and the cracking moment, for the uphill side in tension and no axial force."""
        outline, modulus, levels = self.outline, self.materials.modulus, self.pattern.levels
        steel = STEEL_MODULUS / modulus * bar_area(self.bar_d)
        area = outline.area + steel * self.bars
        centre = steel * levels.sum() / area
        uncracked = outline.inertia + steel * levels @ levels - area * centre**2
        strains = _SERVICE_AXES[:, None] - (0.5 - levels / outline.depth)
        axial, moment = _concrete(outline)[1] + steel * np.array([strains.sum(axis=1), strains @ levels])
        cracked = float(np.interp(0, axial, moment)) * outline.depth
        return (
            modulus * KPA * uncracked,
            modulus * KPA * cracked,
            self.materials.fctm * KPA * uncracked / (outline.depth / 2 + centre),
        )

    def resistance(self, moment: Array | float, axial: Array | float = 0.0) -> Array:
        """M_Rd in the sense of each moment, at its axial force."""
        forward = self._forward.resistance(axial)
        backward = forward if self._backward is self._forward else self._backward.resistance(axial)
        return np.where(np.greater(moment, 0), forward, backward)

    def axial_resistance(self, axial: Array | float) -> Array:
        """N_Rd in compression or tension, as each force is, at the centre. One-sided bars take less of it."""
        return np.where(np.less(axial, 0), self._axial_limits[0], self._axial_limits[1])

    @cached_property
    def _axial_limits(self) -> list[float]:
        return list(np.abs([self._forward.axial_range, self._backward.axial_range]).min(axis=0))

    def crack(self, moment: Array | float, axial: Array | float = 0.0) -> Crack:
        """The cracks under lasting forces."""
        forward = self._forward.crack(np.abs(moment), axial)
        if self._backward is self._forward:
            return forward
        pairs = zip(forward, self._backward.crack(np.abs(moment), axial))
        return Crack(*(np.where(np.greater(moment, 0), *pair) for pair in pairs))

    @cached_property
    def _forward(self) -> _BentSection:
        return _BentSection(self, self.pattern.levels, self.pattern.uphill_pitch)

    @cached_property
    def _backward(self) -> _BentSection:
        pattern = self.pattern
        return _BentSection(self, -pattern.levels, pattern.downhill_pitch) if pattern.is_one_sided else self._forward


section_of = lru_cache(maxsize=4096)(ConcreteSection)


@dataclass(frozen=True, eq=False)
class _BentSection:
    """A section bent one way. `levels` of the bars point to the compressed face, and `pitch` is that of the stretched bars."""

    section: ConcreteSection
    levels: Array
    pitch: float

    def resistance(self, axial: Array | float) -> Array:
        return np.maximum(np.interp(axial, *self.ultimate, left=0, right=0), 0.0)

    @cached_property
    def axial_range(self) -> tuple[float, float]:
        """The least and greatest N at which the interaction curve still has a moment in this sense."""
        axial, moment = self.ultimate
        top = int(moment.argmax())
        return float(np.interp(0, moment[: top + 1], axial[: top + 1])), float(np.interp(0, -moment[top:], axial[top:]))

    @cached_property
    def ultimate(self) -> tuple[Array, Array]:
        """The interaction curve N, M: parabola-rectangle concrete, elastic-plastic steel, bars not deducted (6.1)."""
        core, materials = self.section.core, self.section.materials
        strains = _ultimate_strains(0.5 - self.levels / core.depth)
        forces = clipped(STEEL_MODULUS * strains, -materials.fyd, materials.fyd) * KPA * bar_area(self.section.bar_d)
        axial, moment = _concrete(core)[0] * materials.fcd * KPA
        return axial + forces.sum(axis=1), moment + forces @ self.levels

    @cached_property
    def _service(self) -> tuple[Array, Array]:
        """For each neutral axis of the cracked elastic section: the direction of (M, N h), and the bar's stress over its size."""
        depth = self.section.outline.depth
        stresses = _SERVICE_AXES[:, None] - (0.5 - self.levels / depth)
        forces = stresses * bar_area(self.section.bar_d)
        axial, moment = _concrete(self.section.outline)[1] / _LASTING_MODULAR_RATIO
        axial, moment = (axial + forces.sum(axis=1)) * depth, moment + forces @ self.levels
        return np.arctan2(axial, moment), -stresses.min(axis=1) / np.hypot(axial, moment)

    def crack(self, moment: Array, axial: Array | float) -> Crack:
        """By 7.3.4. The effective area is that round one stretched bar: its pitch times h_c,ef."""
        materials, depth, bar_d = self.section.materials, self.section.outline.depth, self.section.bar_d
        directions, unit_stresses = self._service
        direction, size = (np.arctan2(axial * depth, moment), np.hypot(axial * depth, moment)) if np.any(axial) else (0.0, moment)
        stress = np.maximum(np.interp(direction, directions, unit_stresses), 0.0) * size / KPA
        axis, edge = np.interp(direction, directions, _SERVICE_AXES) * depth, materials.cover + bar_d / 2000
        ratio = bar_area(bar_d) / (self.pitch * np.maximum(np.minimum((depth - axis) / 3, min(2.5 * edge, depth / 2)), edge))
        k2 = np.where(axis >= 0, 0.5, 1.0)
        return Crack(
            stress, ratio, k2, crack_spacing(materials.cover, bar_d, ratio, k2), crack_strain(stress, ratio, materials.fck)
        )


def _ultimate_strains(depths: Array) -> Array:
    """Compressive strain at failure, for each neutral axis (rows) and relative depth (columns)."""
    axes = _ULTIMATE_AXES[:, None]
    pivot = 1 - _PEAK_STRAIN / _CRUSHING_STRAIN
    return (axes - depths) * np.where(axes <= 1, _CRUSHING_STRAIN / axes, _PEAK_STRAIN / (np.maximum(axes, 1) - pivot))


@lru_cache(maxsize=64)
def _concrete(outline: CrossSection) -> tuple[Array, Array]:
    """The concrete's N and M for each neutral axis: at failure for unit strength, and elastic for unit stress gradient."""
    edges = np.linspace(0, 1, _STRIPS + 1)
    middles, areas = (edges[1:] + edges[:-1]) / 2, np.diff(outline.area_within(edges * outline.depth))
    weights = np.array([areas, areas * (0.5 - middles) * outline.depth])
    ultimate = 1 - (1 - clipped(_ultimate_strains(middles) / _PEAK_STRAIN, 0, 1)) ** 2
    return weights @ ultimate.T, weights @ np.maximum(_SERVICE_AXES[:, None] - middles, 0).T
