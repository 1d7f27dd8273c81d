"""A soil, as a row of SOILS describes it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

from ..core.fields import Declared, Preset, declare
from ..i18n import tr

GAMMA_WATER = 9.81

# The handbook's classes of stable ground, each at the low end of its range of m for bored piles.
M_CLASSES = tuple(
    Preset(label, value, tuple(words.split("|")))
    for label, value, words in (
        (tr("flowing clay or silt"), 500, "flowing clay|flowing silt|silt|текучопластична глина|мул|текучепластичная глина|ил"),
        (
            tr("soft clay, silty or loose sand"),
            2500,
            "soft clay|silty sand|loose sand|м'якопластична глина|пилуватий пісок|пухкий пісок"
            "|мягкопластичная глина|пылеватый песок|рыхлый песок",
        ),
        (
            tr("stiff clay, fine or medium sand"),
            5000,
            "stiff clay|fine sand|medium sand|тугопластична глина|дрібний пісок|середній пісок"
            "|тугопластичная глина|мелкий песок|средний песок",
        ),
        (tr("hard clay or coarse sand"), 7000, "hard clay|coarse sand|тверда глина|крупний пісок|твердая глина|крупный песок"),
        (tr("gravel"), 15000, "гравий"),
        (tr("dense stony loam"), 50000, "stony loam|плотный суглинок с обломками"),
        (
            tr("limestone, sandstone or mudstone"),
            1e5,
            "limestone|sandstone|mudstone|вапняк|пісковик|аргіліт|известняк|песчаник|аргиллит",
        ),
        (tr("granite, basalt or tuff"), 1e6, "granite|basalt|tuff|граніт|базальт|туф|гранит"),
    )
)
_NAMES = ("soil type", "material (type)", "layer", "id")


@dataclass(frozen=True)
class Soil(Declared):
    """Only the name, weight and peak strength are required. Each calculation asks for what else it needs."""

    name: str = declare(tr("Soil"), kind=str, aliases=_NAMES)
    gamma: float = declare(tr("Unit weight"), "kN/m³", low=5, high=35, digits=1)
    c: float = declare(tr("Cohesion"), "kPa", low=0, high=50_000, digits=1)
    phi: float = declare(tr("Friction angle"), "°", low=0, high=60, digits=1)
    gamma_sat: float | None = declare(tr("Saturated unit weight"), "kN/m³", default=None, low=9.81, high=35, digits=1)
    c_res: float | None = declare(tr("Residual cohesion"), "kPa", default=None, low=0, high=50_000, digits=1)
    phi_res: float | None = declare(tr("Residual friction angle"), "°", default=None, low=0, high=60, digits=1)
    il: float | None = declare(tr("Liquidity index"), default=None, low=-3, high=5)
    m: float | None = declare(tr("Subgrade coefficient m"), "kN/m⁴", default=None, low=50, high=5e7, presets=M_CLASSES, digits=0)
    c_sd: float | None = declare(tr("Standard deviation of cohesion"), "kPa", default=None, low=0, high=50_000, digits=1)
    phi_sd: float | None = declare(tr("Standard deviation of the friction angle"), "°", default=None, low=0, high=20, digits=1)
    c_long: float | None = declare(tr("Long-term cohesion"), "kPa", default=None, low=0, high=50_000, digits=1)
    phi_long: float | None = declare(tr("Long-term friction angle"), "°", default=None, low=0, high=60, digits=1)
    viscosity: float | None = declare(tr("Viscosity"), "kPa·s", default=None, low=1, high=1e18, digits=0)
    modulus: float | None = declare(tr("Deformation modulus"), "kPa", default=None, low=100, high=2e8, digits=0)
    nu: float | None = declare(tr("Poisson's ratio"), default=None, low=0, high=0.5)
    cv: float | None = declare(tr("Coefficient of consolidation"), "m²/year", default=None, low=1e-4, high=1e6)
    cc: float | None = declare(tr("Compression index"), default=None, low=0.001, high=15)
    e0: float | None = declare(tr("Initial void ratio"), default=None, low=0.1, high=25)
    c_alpha: float | None = declare(tr("Secondary strain for each tenfold time"), default=None, low=0, high=0.2, digits=4)
    creep: float | None = declare(tr("Final creep as a share of the settlement"), default=None, low=0, high=10)
    creep_rate: float | None = declare(tr("Rate at which creep fades"), "1/year", default=None, low=1e-4, high=1e4)

    def weakened(self, share: float) -> Soil:
        """With each of its cohesions, and the tangent of each of its friction angles, multiplied by this share."""
        changes: dict[str, Any] = {}
        for kind in ("", "_res", "_long"):
            c, phi = getattr(self, f"c{kind}"), getattr(self, f"phi{kind}")
            changes[f"c{kind}"] = c and c * share
            changes[f"phi{kind}"] = phi and math.degrees(math.atan(share * math.tan(math.radians(phi))))
        return replace(self, **changes)
