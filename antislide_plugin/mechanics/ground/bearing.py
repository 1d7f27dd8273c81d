"""The pressures that the soil under a long footing bears, on level ground and under a vertical load."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array
from ..soil import Soil
from .column import SoilColumn


def prandtl_factors(phi: Array) -> tuple[Array, Array]:
    """Prandtl and Reissner's N_q = exp(pi tan phi) tan^2(45 + phi/2) and N_c = (N_q - 1) cot phi. `phi` is in radians."""
    n_q = np.exp(math.pi * np.tan(phi)) * (1 + np.sin(phi)) / (1 - np.sin(phi))
    return n_q, np.where(phi > 1e-6, (n_q - 1) / np.tan(np.maximum(phi, 1e-6)), math.pi + 2)


@dataclass(frozen=True)
class Bearing:
    """The pressures that the soil bears under a strip footing.

    A base `width` wide on `soil`. `overburden` is sigma_zg beside it (kPa), `gamma` the effective unit weight under it.
    """

    soil: Soil
    width: float
    overburden: float
    gamma: float

    @classmethod
    def at(cls, column: SoilColumn, depth: float, width: float) -> Bearing:
        """The unit weight is the mean over half the width below the base."""
        top, bottom = column.effective([depth, depth + width / 2])
        return cls(column.soil_at(depth), width, float(top), float(bottom - top) / (width / 2))

    @property
    def factors(self) -> tuple[float, float, float]:
        """M_gamma = psi / 4, M_q = 1 + psi and M_c = psi cot phi, with psi = pi / (cot phi + phi - pi/2). Holds at phi = 0."""
        phi = math.radians(self.soil.phi)
        m_c = math.pi / (1 + (phi - math.pi / 2) * math.tan(phi))
        return m_c * math.tan(phi) / 4, 1 + m_c * math.tan(phi), m_c

    @property
    def initial(self) -> float:
        """Puzyrevsky's pressure (kPa), at which the soil under the edges begins to yield: M_q gamma d + M_c c."""
        _, m_q, m_c = self.factors
        return m_q * self.overburden + m_c * self.soil.c

    def width_factor(self, z0: float) -> float:
        """k_z = z0 / b + 0.2, and at most 1: a wide base gains less from its width. z0 is in m."""
        return min(z0 / self.width + 0.2, 1.0)

    def design(self, z0: float) -> float:
        """R of DBN V.2.1-10 (kPa) without a basement or working factors: M_gamma k_z b gamma + M_q gamma d + M_c c."""
        return self.factors[0] * self.width_factor(z0) * self.width * self.gamma + self.initial

    @property
    def ultimate_factors(self) -> tuple[float, float, float]:
        """N_gamma = 2 (N_q - 1) tan phi, N_q and N_c."""
        phi = math.radians(self.soil.phi)
        n_q, n_c = map(float, prandtl_factors(np.array(phi)))
        return 2 * (n_q - 1) * math.tan(phi), n_q, n_c

    @property
    def ultimate(self) -> float:
        """Prandtl and Reissner's pressure (kPa) on weightless soil: N_q gamma d + N_c c."""
        _, n_q, n_c = self.ultimate_factors
        return n_q * self.overburden + n_c * self.soil.c

    def ultimate_with_weight(self, length: float) -> float:
        """The ultimate pressure with the soil's own weight.

        `ultimate` + 0.5 (1 - 0.3 b / l) N_gamma gamma b in kPa, without which sand would bear nothing at its surface.

        The term is that of Eurocode 7, annex D, for a rough base. Its shape factors on N_q and N_c, all above 1, are left out.
        """
        return self.ultimate + 0.5 * (1 - 0.3 * self.width / length) * self.ultimate_factors[0] * self.gamma * self.width

    def plastic_depth(self, pressure: float) -> float:
        """How deep (m) the soil yields under the edges: (p - p_initial) / (psi gamma). Unbounded without friction."""
        gain = 4 * self.factors[0] * self.gamma
        excess = max(pressure - self.initial, 0.0)
        return excess / gain if gain else math.inf if excess else 0.0

    def principal_stresses(self, pressure: float, depth: float) -> tuple[float, float]:
        """sigma_1 and sigma_3 (kPa) at the point nearest to yield at a depth below the base.

        (p - gamma d) (a +- sin a) / pi + gamma (d + z), where the base is seen under a = pi/2 - phi, or under the widest
        angle at that depth. Own weight acts equally in all directions, as in Puzyrevsky's formula.
        """
        angle = min(math.radians(90 - self.soil.phi), 2 * math.atan2(self.width / 2, depth))
        added, own = max(pressure - self.overburden, 0) / math.pi, self.overburden + self.gamma * depth
        return own + added * (angle + math.sin(angle)), own + added * (angle - math.sin(angle))


def at_rest(soil: Soil, vertical: float) -> float | None:
    """The horizontal stress from own weight (kPa), with K0 = nu / (1 - nu)."""
    return None if soil.nu is None else vertical * soil.nu / (1 - soil.nu)
