"""A slide in the long term: its factor on long-term strength, and its creep on a viscoplastic shear zone."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq

from ...core.arrays import Array
from ...i18n import Text, tr
from ..slope.methods import solve
from ..slope.model import SlopeModel
from ..slope.result import SectionResult
from ..slope.settings import Method
from ..slope.slices import Slices, cut

YEAR = 365.25 * 86400  # s


@dataclass(frozen=True)
class LongTerm:
    """Estimates of a slide's long-term factor and its speed of creep.

    `speed` (m a year) is zero at a factor of 1 or more, and None where no soil on the surface has a viscosity.
    """

    factor: float
    speed: float | None
    basis: tuple[Text, ...]


def with_long_term_strength(model: SlopeModel) -> SlopeModel:
    """Each layer at its long-term strength, unless the strength in use (residual, or back-analysed) is lower still."""
    c = [np.inf if soil.c_long is None else soil.c_long for soil in model.soils]
    tan_phi = [np.inf if soil.phi_long is None else math.tan(math.radians(soil.phi_long)) for soil in model.soils]
    return replace(model, c=np.minimum(model.c, c), tan_phi=np.minimum(model.tan_phi, tan_phi))


def long_term(result: SectionResult, shear_zone: float) -> LongTerm | None:
    """An analysed section's long-term factor and creep.

    On the result's surface, with its walls and without an earthquake. `shear_zone` is the zone's thickness (m).

    None where no soil on the surface has a long-term strength or a viscosity, or the method finds no factor.
    """
    model, method = with_long_term_strength(result.model).loaded(0.0, result.model.walls), result.settings.method
    slices = cut(model, result.surface, result.settings.slices)
    soils = [model.soils[layer] for layer in np.unique(slices.layer[slices.width > 0])]
    factor = float(solve(slices, method).factor[0])
    if math.isnan(factor) or all((soil.c_long, soil.phi_long, soil.viscosity) == (None,) * 3 for soil in soils):
        return None
    basis = [
        tr(
            "The long-term factor is an estimate. It is taken on the same surface, without an earthquake, with c_long and "
            "phi_long where they are given and are below the strength in use."
        )
    ]
    viscosity = np.array([soil.viscosity or 0.0 for soil in model.soils])[slices.layer] * (slices.width > 0)
    if not viscosity.any():
        return LongTerm(factor, None, tuple(basis))
    basis.append(
        tr(
            "The creep speed is an estimate of the order of magnitude. The slide moves as one body on a shear zone {thickness:g} "
            "m thick, which flows where the stress exceeds the long-term strength. The speed is proportional to that "
            "thickness and inversely so to the viscosity. Soil without a viscosity adds no drag.",
            thickness=shear_zone,
        )
    )
    rate = _shear_rate(slices, viscosity, method) if factor < 1 else 0.0
    return LongTerm(factor, None if rate is None else rate * shear_zone * YEAR, tuple(basis))


def _shear_rate(slices: Slices, viscosity: Array, method: Method) -> float | None:
    """The rate v / d (1/s) at which tau = tau_long + eta v / d brings the slide to a factor of 1.

    This is Bingham's body: a Saint-Venant and a Newton element side by side. The viscous stress acts as added cohesion.
    """

    def spare(stress: float) -> float:
        return float(solve(replace(slices, c=slices.c + stress * viscosity / viscosity.max()), method).factor[0]) - 1

    enough = next((stress for stress in np.geomspace(1, 1e6, 13) if spare(stress) > 0), None)
    return None if enough is None else float(brentq(spare, 0, enough) / viscosity.max())
