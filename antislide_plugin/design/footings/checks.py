"""The verifications of a footing."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...core.checks import Check
from ...i18n import Text, joined, tr
from ...mechanics.ground.bearing import Bearing
from ...mechanics.ground.settlement import CompressedZone
from .footprint import Footprint
from .settings import FootingSettings

_WIDEN = tr("Widen or deepen the footing, or lessen the load.")
_STIFFEN = tr("Lessen or even out the load, move it away from its neighbours, or improve the ground.")
_RESISTANCE = "R [kPa] = {k_c}·({M_γ}·{k_z}·{b}·{γ} + {M_q}·{σ_zg} + {M_c}·{c})"


def bearing_checks(footprint: Footprint, zone: CompressedZone, settings: FootingSettings) -> Iterator[Check]:
    base = Bearing.at(zone.column, footprint.depth, footprint.width)
    mean, peak = footprint.mean_pressure, footprint.peak_pressure
    resistance = _resistance("resistance", tr("Mean pressure against the design resistance"), base, mean, settings)
    yield resistance
    if footprint.load.gradient.any():
        limit = settings.edge_factor * resistance.capacity
        values = {"k": settings.edge_factor, "R": resistance.capacity, "p_lim": limit}
        yield Check("edge", tr("Edge pressure"), peak, limit, "kPa", "p_lim [kPa] = {k}·{R}", values, _WIDEN)
    yield _ultimate(footprint, base, settings.bearing_factor)
    for soil, top, _ in zone.column.between(footprint.depth, zone.edges[-1])[1:]:
        added = float(np.interp(top, zone.edges, zone.added))
        below = Bearing.at(zone.column, top, _spread_width(footprint, zone, top))
        name = tr("Pressure on the underlying soil “{name}” at {depth:.2f} m", name=soil.name, depth=top)
        yield _resistance("underlying", name, below, added + below.overburden, settings)


def settlement_check(settlement: float, creep: float, limit: float) -> Check:
    values = {"s_max": settlement, "s_creep": creep, "s": settlement + creep}
    return Check("settlement", tr("Settlement"), values["s"], limit, "m", "s [m] = {s_max} + {s_creep}", values, _STIFFEN)


def tilt_check(tilt: float, limit: float) -> Check:
    remedy = joined([_STIFFEN, tr("If this is a fill, which may tilt, give it a larger max_tilt of its own.")], " ")
    return Check("tilt", tr("Tilt"), tilt, limit, remedy=remedy)


def _resistance(key: str, name: Text, base: Bearing, pressure: float, settings: FootingSettings) -> Check:
    values = dict(zip(("M_γ", "M_q", "M_c"), base.factors), **_ground(base))
    values |= {"k_c": settings.working_factor, "k_z": base.width_factor(settings.kz_depth)}
    values["R"] = settings.working_factor * base.design(settings.kz_depth)
    return Check(key, name, pressure, values["R"], "kPa", _RESISTANCE, values, _WIDEN)


def _ultimate(footprint: Footprint, base: Bearing, factor: float) -> Check:
    values = dict(zip(("N_γ", "N_q", "N_c"), base.ultimate_factors), **_ground(base))
    values |= {"l": footprint.length, "K": factor, "p_u": base.ultimate}
    values["p_lim"] = base.ultimate_with_weight(footprint.length) / factor
    formula = "p_u [kPa] = {N_q}·{σ_zg} + {N_c}·{c}\np_lim [kPa] = ({p_u} + 0.5·(1 − 0.3·{b}/{l})·{N_γ}·{γ}·{b}) / {K}"
    name = tr("Largest pressure against the ultimate pressure of “{name}”", name=base.soil.name)
    return Check("ultimate", name, footprint.peak_pressure, values["p_lim"], "kPa", formula, values, _WIDEN)


def _ground(base: Bearing) -> dict[str, float]:
    return {"b": base.width, "γ": base.gamma, "σ_zg": base.overburden, "c": base.soil.c}


def _spread_width(footprint: Footprint, zone: CompressedZone, depth: float) -> float:
    """b_z = sqrt(A_z + a^2) - a with a = (l - b) / 2: the base, wider by one margin all round, whose area A_z
    would carry the footing's added force at its stress there.
    """
    own = float(np.interp(depth, zone.edges, zone.own))
    spread = max(zone.own[0] / own, 1) if own > 0 else 1
    half = (footprint.length - footprint.width) / 2
    return math.sqrt(spread * footprint.outline.area + half**2) - half
