"""Final settlement: by layer summation, by the equivalent layer and on an elastic half-space."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from ...core.arrays import Array
from ...core.errors import InputError, NotApplicableError
from ...i18n import tr
from ..soil import Soil
from .column import SoilColumn
from .half_space import Loads

BETA = 0.8
DEEPEST = 300  # m below the base
_TRIALS = np.r_[0, np.geomspace(0.05, DEEPEST, 30)]
_FEWEST = 10  # sublayers


@dataclass(frozen=True, eq=False)
class CompressedZone:
    """The compressed zone on one vertical. `edges` are depths from the ground; the stresses (kPa) are at the edges.

    `added` is from all the loads and `own` from the first. `soils` and `shares` (m) belong to the sublayers.
    """

    column: SoilColumn
    edges: Array
    added: Array
    own: Array
    soils: tuple[Soil, ...]
    shares: Array

    @property
    def settlement(self) -> float:
        return float(self.shares.sum())

    @property
    def thickness(self) -> float:
        return float(self.edges[-1] - self.edges[0])

    @property
    def elastic(self) -> tuple[float, float] | None:
        """E (kPa) and nu of one soil that stands for the zone: 1 / E and nu are weighted by the area of the stress diagram."""
        weights = _middles(self.added) * np.diff(self.edges)
        if not weights.any() or any(soil.nu is None for soil in self.soils):
            return None
        compliance, nu = np.average([(1 / _modulus(soil), soil.nu or 0) for soil in self.soils], axis=0, weights=weights)
        return float(1 / compliance), float(nu)


def added_stress(loads: Loads, point: Array, depth: Array) -> Array:
    """sigma_zp (kPa) from each load. One that is lighter than the soil dug out for it relieves nothing."""
    return np.maximum(loads.stress(point, depth), 0)


def summation(loads: Loads, point: Array, column: SoilColumn, base: float, width: float, cutoff: float) -> CompressedZone:
    """s = 0.8 sum(sigma_zp h / E) in sublayers of b/5 at most, down to sigma_zp = cutoff * sigma_zg (DBN V.2.1-10).

    A soil with a compression index follows the logarithmic law instead: h Cc / (1 + e0) lg(1 + sigma_zp / sigma_zg).
    """
    bottom = _zone_bottom(loads, point, column, base, cutoff)
    edges = column.cut(base, bottom, min(width / 5, (bottom - base) / _FEWEST))
    stresses = added_stress(loads, point, edges)
    added = stresses.sum(axis=1)
    soils = tuple(column.soils[index] for index in column.index(_middles(edges)))
    strains = [_strain(*sublayer) for sublayer in zip(soils, _middles(added), column.effective(_middles(edges)))]
    return CompressedZone(column, edges, added, stresses[:, 0], soils, np.array(strains) * np.diff(edges))


def half_space_settlement(sag: float, modulus: float, nu: float) -> float:
    """s = omega b p (1 - nu^2) / E in m, where `sag` is omega b p (Schleicher)."""
    return max(sag, 0) * (1 - nu**2) / modulus


def equivalent_layer(column: SoilColumn, base: float, omega_b: float, sag: float, nu: float) -> tuple[float, float] | None:
    """Tsytovich's he = (1 - nu)^2 / (1 - 2 nu) omega b, and the settlement he m_v p, both in m.

    m_v = (1 - 2 nu^2 / (1 - nu)) / E is averaged over 2 he with a triangular weight. On one soil the settlement is that
    of the half-space. None for soil that keeps its volume (nu = 0.5), and where a soil within 2 he has no modulus.
    """
    if nu > 0.499:
        return None
    thickness = (1 - nu) ** 2 / (1 - 2 * nu) * omega_b
    apex = base + 2 * thickness
    strata = column.between(base, apex)
    if any(soil.modulus is None for soil, _, _ in strata):
        return None
    compliance = sum(((apex - top) ** 2 - (apex - bottom) ** 2) / _modulus(soil) for soil, top, bottom in strata)
    return thickness, half_space_settlement(sag, (2 * thickness) ** 2 / compliance, nu)


def _zone_bottom(loads: Loads, point: Array, column: SoilColumn, base: float, cutoff: float) -> float:
    """The deepest crossing counts, since a neighbour's stress grows with depth at first."""

    def excess(depth: Array) -> Array:
        return added_stress(loads, point, depth).sum(axis=1) - cutoff * column.effective(depth) - 1e-6

    trials = base + _TRIALS
    compressed = np.flatnonzero(excess(trials) > 0)
    if not compressed.size:
        return base
    if compressed[-1] == len(trials) - 1:
        raise NotApplicableError(tr("the compressed zone is deeper than {depth} m. Check the load and its unit.", depth=DEEPEST))
    return float(brentq(lambda depth: excess(np.array([depth]))[0], *trials[compressed[-1] :][:2], xtol=1e-5))


def _strain(soil: Soil, added: float, natural: float) -> float:
    if soil.cc is not None and soil.e0 is not None:
        return float(soil.cc / (1 + soil.e0) * np.log10(1 + added / max(natural, 0.1)))
    return BETA * added / _modulus(soil)


def _modulus(soil: Soil) -> float:
    if soil.modulus is None:
        raise InputError(tr("The soil “{name}” has no “modulus” in SOILS, and settlement needs it. Enter it.", name=soil.name))
    return soil.modulus


def _middles(values: Array) -> Array:
    return (values[:-1] + values[1:]) / 2
