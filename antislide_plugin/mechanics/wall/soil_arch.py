"""The soil between two buttresses as a circular arch, fixed at both ends, under the slide's pressure.

Forces are for one metre of the slide's thickness. Compression is positive, and a positive moment compresses the uphill face.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.optimize import brentq

from ...core.arrays import Array
from ...core.checks import Check
from ...core.fields import Choice, Declared, declare
from ...i18n import Text, tr
from ..slide_at_wall import SlideAtWall

_SECTIONS = 91  # from the crown to a springing
_FIBRES = np.linspace(-1, 1, 21)[:, None]  # across the ring, from its downhill face to its uphill face
_FLATTEST = 1.0  # degrees; the least half-angle that is computed
_TRIALS = 19  # spans between which the first failure is sought

_GEOMETRY = "p [kPa] = {E} / {h}\nθ_0 [°]\nr [m] = {B} / (2·sin {θ_0}°)\na [m]\nθ [°]\nN [kN/m]\n"
_STRENGTH = (
    "M [kN·m/m]\nQ [kN/m]\ny [m]\nσ [kPa] = {N}/{a} + 12·{M}·{y} / {a}³\nτ [kPa] = 1.5·{Q}/{a}·(1 − 4·{y}²/{a}²)\n"
    "σ_1 [kPa] = {σ}/2 + √({σ}²/4 + {τ}²)\nσ_3 [kPa] = {σ} − {σ_1}\nK_p = tan²(45° + {φ}°/2)\n"
    "σ_eq [kPa] = {σ_1} − {K_p}·{σ_3}\nq_u [kPa] = 2·{c}·√{K_p}"
)
_SHEAR = "Q [kN/m]\nτ [kPa] = 1.5·|{Q}| / {a}\nτ_f [kPa] = {c} + {N}/{a}·tan {φ}°"
_TENSION = "M [kN·m/m]\nσ_M [kPa] = 6·|{M}| / {a}²\nσ_N [kPa] = {N} / {a}"
_CLOSER = tr("Set the buttresses closer together.")


class Planes(Choice):
    EVERY = 0, tr("On every plane, without confinement")
    SECTION = 1, tr("On each section's own plane only")


@dataclass(frozen=True)
class ArchSettings(Declared):
    """The shape of the arch, which the method leaves to the designer."""

    arch_thickness: float = declare(
        tr("Thickness of the arch's ring"),
        "m",
        default=2.0,
        low=0.2,
        high=20,
        help=tr("In plan. The spacing that the soil allows is proportional to it, and no buttress is shorter than it."),
    )
    arch_angle: float = declare(
        tr("Half-angle of the arch"),
        "°",
        default=60.0,
        low=20,
        high=90,
        digits=0,
        help=tr("90° is a semicircle. The radius is the spacing over twice the sine of this angle."),
    )
    arch_radius: float | None = declare(
        tr("Imposed radius of the arch"),
        "m",
        default=None,
        low=0.2,
        high=30,
        help=tr("It replaces the half-angle, which then follows the spacing. No spacing may exceed twice the radius."),
    )
    arch_planes: Planes = declare(
        tr("Where the soil's strength must hold"),
        default=Planes.EVERY,
        help=tr("The section's own plane sets no limit on compression, and may allow spans several times wider."),
    )


@dataclass(frozen=True, eq=False)
class ArchForces:
    """The forces in half a soil arch. At sections `angle` (degrees) from the crown to a springing: M (kN·m/m), Q and N (kN/m)."""

    angle: Array
    moment: Array
    shear: Array
    normal: Array

    @property
    def thrust(self) -> float:
        return float(self.normal[0])


@lru_cache(maxsize=16)
def unit_forces(half_angle: float) -> ArchForces:
    """The forces in a fixed circular arch.

    For p = 1 and r = 1, by the force method about the elastic centre, which lies k = sin t0 / t0 from the circle's centre.

    H = ∫ sin²t (k - cos t) dt / (2 ∫ (k - cos t)² dt),  M = mean(sin²t) / 2 + H (k - cos t) - sin²t / 2,
    Q = (H - cos t) sin t,  N = H cos t + sin²t. Only bending deforms the ring. After the paper on stresses in the soil
    between buttresses of secant piles, whose k = 2 / pi holds for the semicircle alone.
    """
    end = math.radians(half_angle)
    centre, sine_squared = math.sin(end) / end, end / 2 - math.sin(2 * end) / 4
    thrust = (centre * sine_squared - math.sin(end) ** 3 / 3) / (2 * (end - sine_squared - centre**2 * end))
    angle = np.linspace(0, end, _SECTIONS)
    sin, cos = np.sin(angle), np.cos(angle)
    moment = sine_squared / (2 * end) + thrust * (centre - cos) - sin**2 / 2
    return ArchForces(np.degrees(angle), moment, (thrust - cos) * sin, thrust * cos + sin**2)


@dataclass(frozen=True)
class SoilArch:
    """The arch of sliding soil between two buttresses, with its stresses and checks.

    `span` is the distance between the buttresses' centre lines (m). The slide must have a thickness.
    """

    slide: SlideAtWall
    span: float
    settings: ArchSettings

    @property
    def load(self) -> float:
        """p = E / h (kPa), uniform over the span."""
        return self.slide.pressure / self.slide.thickness

    @property
    def half_angle(self) -> float:
        """In degrees. With an imposed radius, sin t0 = B / 2r; a span beyond 2r fails, and is shown as a semicircle."""
        radius = self.settings.arch_radius
        if radius is None:
            return self.settings.arch_angle
        return max(math.degrees(math.asin(min(self.span / (2 * radius), 1))), _FLATTEST)

    @property
    def radius(self) -> float:
        return self.span / (2 * math.sin(math.radians(self.half_angle)))

    @property
    def checks_every_plane(self) -> bool:
        return self.settings.arch_planes is Planes.EVERY

    @property
    def ring(self) -> float:
        """Its thickness a (m)."""
        return self.settings.arch_thickness

    @property
    def is_plug(self) -> bool:
        """Whether the ring reaches past its own centre. The soil then wedges between the buttresses rather than arches."""
        return self.ring > 2 * (self.settings.arch_radius or self.radius)

    @cached_property
    def forces(self) -> ArchForces:
        unit, force = unit_forces(self.half_angle), self.load * self.radius
        return ArchForces(unit.angle, unit.moment * force * self.radius, unit.shear * force, unit.normal * force)

    @cached_property
    def normal_stress(self) -> Array:
        """sigma (kPa) by fibre and section. It is N / a -+ 6 M / a² on the downhill and the uphill face."""
        return self.forces.normal / self.ring + 6 * self.forces.moment / self.ring**2 * _FIBRES

    @cached_property
    def shear_stress(self) -> Array:
        """tau (kPa) by fibre and section: Zhuravsky's parabola, 1.5 Q / a in the middle of the ring."""
        return 1.5 * self.forces.shear / self.ring * (1 - _FIBRES**2)

    @property
    def strength(self) -> float:
        """The soil's unconfined strength, 2 c tan(45 + phi / 2) (kPa)."""
        return 2 * self.slide.c * math.sqrt(self._passive)

    @cached_property
    def equivalent_stress(self) -> Array:
        """sigma_1 - Kp sigma_3 (kPa). Where it is within `strength`, tau <= c + sigma tan phi on every plane.

        The radial stress is taken as zero, since the soil below the arch may move away.
        """
        return self._major - self._passive * (self.normal_stress - self._major)

    @property
    def excess(self) -> float:
        """By what share the worst stress exceeds its limit. It is negative while the soil holds. Needs c > 0."""
        unit, (shear, limit) = unit_forces(self.half_angle), self.section_shear
        crushing = self.equivalent_stress.max() / self.strength if self.checks_every_plane else 0.0
        tension = 6 * self.radius / self.ring * (np.abs(unit.moment) / unit.normal).max()
        return float(max(crushing, (shear / limit).max(), tension)) - 1

    @property
    def abutment(self) -> float:
        """The length of buttress (m) that it needs: its ring, and (p B / 2 - H tan phi) / c against sliding. Needs c > 0."""
        sliding = self.load * self.span / 2 - self.forces.thrust * math.tan(math.radians(self.slide.phi))
        return max(self.ring, sliding / self.slide.c)

    def abutment_check(self, length: float) -> Check:
        values = self._values(0) | {"H": self.forces.thrust, "L_min": self.abutment, "L": length}
        working = "H [kN/m]\nL_min [m] = max({a}, ({p}·{B}/2 − {H}·tan {φ}°) / {c})\nL [m]"
        remedy = tr("Allow more piles in a buttress, or set the buttresses closer together.")
        return Check(
            "abutment", tr("Length of buttress that holds the arch"), self.abutment, length, "m", working, values, remedy
        )

    @property
    def crushing(self) -> Check:
        """The strength on any plane, at the worst point."""
        return _check("arch", tr("Strength of the soil arch"), "σ_eq", "q_u", _STRENGTH, self._strength_values())

    def checks(self) -> list[Check]:
        """Strength on any plane if it is asked for, shear on the section itself, and no tension: each at its worst section."""
        found = [
            *([self.crushing] if self.checks_every_plane else []),
            _check("arch_shear", tr("Shear across the soil arch"), "τ", "τ_f", _SHEAR, self._shear_values()),
            _check("arch_tension", tr("No tension in the soil arch"), "σ_M", "σ_N", _TENSION, self._tension_values()),
        ]
        if radius := self.settings.arch_radius:
            values, working = {"B": self.span, "r": radius, "B_max": 2 * radius}, "B_max [m] = 2·{r}\nB [m]"
            found.append(
                Check("arch_span", tr("Span that the radius allows"), self.span, 2 * radius, "m", working, values, _CLOSER)
            )
        return found

    @property
    def _passive(self) -> float:
        return math.tan(math.radians(45 + self.slide.phi / 2)) ** 2

    @cached_property
    def _major(self) -> Array:
        return self.normal_stress / 2 + np.hypot(self.normal_stress / 2, self.shear_stress)

    @property
    def section_shear(self) -> tuple[Array, Array]:
        """1.5 |Q| / a and c + N / a tan phi (kPa), by section."""
        friction = self.forces.normal / self.ring * math.tan(math.radians(self.slide.phi))
        return 1.5 * np.abs(self.forces.shear) / self.ring, self.slide.c + friction

    def _values(self, section: int) -> dict[str, float]:
        slide, forces = self.slide, self.forces
        values = {"E": slide.pressure, "h": slide.thickness, "c": slide.c, "φ": slide.phi, "p": self.load}
        values |= {"B": self.span, "θ_0": self.half_angle, "r": self.radius, "a": self.ring}
        columns = {"θ": forces.angle, "N": forces.normal, "M": forces.moment, "Q": forces.shear}
        return values | {symbol: float(column[section]) for symbol, column in columns.items()}

    def _strength_values(self) -> dict[str, float]:
        fibre, section = divmod(int(self.equivalent_stress.argmax()), _SECTIONS)
        fields = {"σ": self.normal_stress, "τ": self.shear_stress, "σ_1": self._major, "σ_eq": self.equivalent_stress}
        values = self._values(section) | {symbol: float(field[fibre, section]) for symbol, field in fields.items()}
        values |= {"y": float(_FIBRES[fibre, 0]) * self.ring / 2, "σ_3": values["σ"] - values["σ_1"]}
        return values | {"K_p": self._passive, "q_u": self.strength}

    def _shear_values(self) -> dict[str, float]:
        stress, limit = self.section_shear
        section = int((stress / np.maximum(limit, 1e-9)).argmax())
        return self._values(section) | {"τ": float(stress[section]), "τ_f": float(limit[section])}

    def _tension_values(self) -> dict[str, float]:
        unit = unit_forces(self.half_angle)
        values = self._values(int((np.abs(unit.moment) / unit.normal).argmax()))
        return values | {"σ_M": 6 * abs(values["M"]) / self.ring**2, "σ_N": values["N"] / self.ring}


def _check(key: str, name: Text, demand: str, capacity: str, working: str, values: dict[str, float]) -> Check:
    return Check(key, name, values[demand], values[capacity], "kPa", _GEOMETRY + working, values, _CLOSER)


@lru_cache(maxsize=16_384)
def widest_span(slide: SlideAtWall, settings: ArchSettings) -> float:
    """The span (m) up to which the arch passes its checks: infinite without pressure, and zero without cohesion."""
    if slide.pressure == 0:
        return math.inf
    if slide.c * slide.thickness == 0:
        return 0.0

    def excess(span: float) -> float:
        return SoilArch(slide, span, settings).excess

    spans = _trial_spans(settings)
    failing = next((i for i, span in enumerate(spans) if excess(span) > 0), None)
    if failing is None:
        return spans[-1]
    return float(brentq(excess, spans[failing - 1], spans[failing], xtol=1e-10)) if failing else 0.0


def _trial_spans(settings: ArchSettings) -> list[float]:
    """Rising to the longest that is possible. At one half-angle every stress grows with r / a, so two spans are enough.

    For no tension, that ratio is at most min(N / (6 |M|)) of the unit arch.
    """
    if settings.arch_radius:
        return (2 * settings.arch_radius * np.sin(np.radians(np.linspace(_FLATTEST, 90, _TRIALS)))).tolist()
    unit = unit_forces(settings.arch_angle)
    radius = settings.arch_thickness / (6 * float((np.abs(unit.moment) / unit.normal).max()))
    return [0.0, 2 * radius * math.sin(math.radians(settings.arch_angle))]
