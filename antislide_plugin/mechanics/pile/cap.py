"""The cap: a slab over all rows, with the same bars at top and bottom, and no links."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array
from ...core.checks import Check
from ...i18n import Text, tr
from .cage import LONGEST_BAR
from .eurocode2 import least_beam_ratio, plain_shear_strength, size_factor
from .materials import KPA, STEEL_DENSITY, Materials, bar_area
from .outline import CrossSection

OVERHANG = 0.1  # m beyond a pile's face
RISER = 0.3  # m, of a step in the cap's top; the project's own
_STEP, _TALLEST = 0.05, 3.0  # m
_BEFORE_BEND = 0.5  # m of a bar that rises straight into the cap
_UNIT_WEIGHT = 25.0  # kN/m³
_OWN_WEIGHT_FACTOR = 1.35
_ECCENTRICITY = 1.5  # beta on the punching force; the project's own


@dataclass(frozen=True)
class BarMat:
    """Bars of `bar_d` (mm) at a `pitch` (m), in one direction of one face."""

    bar_d: float
    pitch: float

    @property
    def area(self) -> float:
        """m² in each metre."""
        return bar_area(self.bar_d) / self.pitch


_MESHES = sorted((BarMat(size, pitch) for size in (12, 14, 16, 20, 25, 32) for pitch in (0.1, 0.15, 0.2)), key=lambda m: m.area)


@dataclass(frozen=True)
class CapLoad:
    """What one bay of `spacing` (m) puts on the cap: a frame's `moment` and `shear`, a pile's `axial` force and an `anchor`'s."""

    spacing: float
    moment: float = 0.0
    shear: float = 0.0
    axial: float = 0.0
    anchor: float = 0.0


@dataclass(frozen=True)
class Cap:
    """A cap over piles of this `outline`, with bars `across` the wall and `along` it. Quantities are for a metre of wall."""

    width: float
    height: float
    across: BarMat
    along: BarMat
    outline: CrossSection
    materials: Materials
    load: CapLoad

    @property
    def concrete(self) -> float:
        return self.width * self.height

    @property
    def lengthwise_bars(self) -> int:
        """Their number in each face."""
        return math.ceil(self.width / self.along.pitch - 1e-9)

    @property
    def steel(self) -> float:
        """Tonnes, with the laps of the lengthwise bars. The cross bars are closed round the sides."""
        laps = LONGEST_BAR / (LONGEST_BAR - self.materials.lap(self.along.bar_d))
        round_trip = 2 * (self.width + self.height - 4 * self.materials.cover)
        return (self.across.area * round_trip + 2 * self.lengthwise_bars * bar_area(self.along.bar_d) * laps) * STEEL_DENSITY

    @property
    def depth(self) -> float:
        """The effective depth, to the lengthwise bars, which lie inside the others."""
        return self.height - self.materials.cover - (self.across.bar_d + self.along.bar_d / 2) / 1000

    def checks(self) -> list[Check]:
        """Bending both ways, and shear and punching without links."""
        load, remedy = self.load, tr("Set the rows further apart, or pin the piles to the cap.")
        across = self._bending("cap_moment", tr("Bending of the cap"), self.across, load.moment / load.spacing, remedy)
        lengthwise = _lengthwise_moment(self.height, self.width, load)
        along = self._bending(
            "cap_span", tr("Bending of the cap along the wall"), self.along, lengthwise, tr("Set the piles closer.")
        )
        return [across, along, *self._shear(remedy)] if load.shear or load.axial else [along]

    def _bending(self, key: str, name: Text, mesh: BarMat, moment: float, remedy: Text) -> Check:
        """The stress block is kept within 0.36 d, so that the bars yield."""
        materials, depth = self.materials, self.depth
        block = min(mesh.area * materials.fyd / materials.fcd, 0.36 * depth)
        resistance = block * materials.fcd * KPA * (depth - block / 2)
        values = {"A_s": mesh.area, "f_yd": materials.fyd, "f_cd": materials.fcd, "d": depth, "x": block}
        formula = "x [m] = min({A_s}·{f_yd} / {f_cd}, 0.36·{d})\nM_Rd [kN·m/m] = 1000·{f_cd}·{x}·({d} − {x}/2)\nM_Ed [kN·m/m]"
        values |= {"M_Rd": resistance, "M_Ed": moment}
        return Check(key, name, moment, resistance, "kN·m/m", formula, values, remedy, "EN 1992-1-1, 6.1")

    def _shear(self, remedy: Text) -> Iterator[Check]:
        """An outer pile punches through half a perimeter at 2 d, and its two legs to the edge."""
        fck, depth, load = self.materials.fck, self.depth, self.load
        strength = "v_Rd [kPa] = 1000·max(0.12·{k}·∛(100·{ρ}·{f_ck}), 0.035·√({k}³·{f_ck}))\n"
        ratio = min(self.across.area / depth, 0.02)
        stress, shear = plain_shear_strength(fck, depth, ratio) * KPA, load.shear / load.spacing
        values = {
            "f_ck": fck,
            "d": depth,
            "k": size_factor(depth),
            "ρ": ratio,
            "v_Rd": stress,
            "V_Rd": stress * depth,
            "V_Ed": shear,
        }
        formula = strength + "V_Rd [kN/m] = {v_Rd}·{d}\nV_Ed [kN/m]"
        yield Check(
            "cap_shear", tr("Shear of the cap"), shear, stress * depth, "kN/m", formula, values, remedy, "EN 1992-1-1, (6.2)"
        )
        ratio = min(math.sqrt(self.across.area * self.along.area) / depth, 0.02)
        size, stress = self.outline.width, plain_shear_strength(fck, depth, ratio) * KPA
        girth = math.pi * (size + 4 * depth) / 2 + size + 2 * OVERHANG
        acting = _ECCENTRICITY * load.axial / (girth * depth)
        values = values | {"ρ": ratio, "v_Rd": stress, "D": size, "u": girth, "N_Ed": load.axial, "v_Ed": acting}
        formula = strength + "u [m] = π·({D} + 4·{d}) / 2 + {D} + 0.2\nv_Ed [kPa] = 1.5·{N_Ed} / ({u}·{d})"
        yield Check("punching", tr("Punching of the cap"), acting, stress, "kPa", formula, values, remedy, "EN 1992-1-1, (6.47)")


def cap_width(outline: CrossSection, rows: int, gap: float) -> float:
    return (rows - 1) * gap + outline.depth + 2 * OVERHANG


def step_fill(heads: Array) -> Array:
    """How much (m) higher than its height a cap is over piles with these head levels, which may be NaN.

    Its underside follows the ground, and its top is cast in level steps from the highest head down.
    """
    below = np.nan_to_num(np.fmax.reduce(heads, initial=-np.inf) - heads, posinf=0, neginf=0)
    return np.asarray(below - RISER * np.floor(below / RISER + 0.05)).clip(0)


def bars_height(anchorage: float, framed: bool) -> float:
    """How high (m) the piles' bars stand in the cap. Over a single row, whose heads take no moment, they bend along the wall."""
    return anchorage if framed else min(anchorage, _BEFORE_BEND)


def design_cap(outline: CrossSection, materials: Materials, width: float, anchorage: float, load: CapLoad) -> Cap:
    """The lowest cap that takes the load, covers bars that stand `anchorage` (m) high, and is as deep as a pile is wide."""
    materials = Materials(materials.fck, materials.fyk, materials.cover)  # it is cast in a form
    lowest = math.ceil(max(outline.depth, anchorage + materials.cover) / _STEP - 1e-6)
    for steps in range(lowest, max(lowest, round(_TALLEST / _STEP)) + 1):
        height = round(steps * _STEP, 2)
        moments = load.moment / load.spacing, _lengthwise_moment(height, width, load)
        across, along = (_mesh(materials, height - materials.cover - 0.048, moment) for moment in moments)
        across = across if load.moment or load.shear else _MESHES[0]  # mere links
        cap = Cap(width, height, across, along, outline, materials, load)
        if all(check.passes for check in cap.checks()):
            break
    return cap


def _lengthwise_moment(height: float, width: float, load: CapLoad) -> float:
    """In each metre of width: w b² / 10 of the cap's weight, and T b / 8 of an anchor that stands between two piles."""
    span = load.spacing if math.isfinite(load.spacing) else 0.0
    return _OWN_WEIGHT_FACTOR * _UNIT_WEIGHT * height * span**2 / 10 + load.anchor * span / 8 / width


def _mesh(materials: Materials, depth: float, moment: float) -> BarMat:
    """The lightest with the least reinforcement that takes a moment (kN·m/m), or the heaviest."""
    block = depth - math.sqrt(max(depth**2 - 2 * moment / (materials.fcd * KPA), 0))
    needed = max(block * materials.fcd / materials.fyd, least_beam_ratio(materials.fck, materials.fyk) * depth)
    return next((mesh for mesh in _MESHES if mesh.area >= needed), _MESHES[-1])
