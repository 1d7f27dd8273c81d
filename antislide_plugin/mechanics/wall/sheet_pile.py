"""A sheet pile with one tier of struts or anchors, on free earth support (Jacobi's scheme)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array
from ...core.checks import Check, governing
from ...core.errors import NotApplicableError
from ...core.fields import Choice, Declared, declare
from ...i18n import Text, tr
from ..ground.column import SoilColumn
from .earth_pressure import active_pressure, passive_coefficient, passive_pressure

DEEPEST = 5  # embedment, in depths of the cut
_STRIPS = 500  # to a depth of the cut
_ROUNDING = 1e-5  # of the strips' sums


class EmbedmentMethod(Choice):
    EXACT = 0, tr("Exact moment condition")
    SIMPLIFIED = 1, tr("Simplified formula, for dry uniform soil without cohesion or load")


@dataclass(frozen=True)
class SheetPileSettings(Declared):
    """What the engineer chooses for sheet piles."""

    method: EmbedmentMethod = declare(tr("Method for the embedment"), default=EmbedmentMethod.EXACT)
    moment_ratio: float = declare(tr("Largest ratio of overturning to holding moment"), default=0.8, low=0.2, high=1)
    steel_strength: float = declare(tr("Design bending strength of the sheet pile"), "MPa", default=210.0, low=5, high=700)
    piping_factor: float = declare(tr("Required factor against piping"), default=2.0, low=1, high=10, advanced=True)


@dataclass(frozen=True)
class Excavation(Declared):
    """The cut that a sheet pile holds, with its strut, load and water. All depths count from the ground behind the wall."""

    depth: float = declare(tr("Depth of the cut"), "m", low=0.1, high=50)
    strut: float = declare(tr("Depth of the strut"), "m", default=0.0, low=0, high=50, aliases=("strut_depth", "anchor_depth"))
    load: float = declare(tr("Load behind the wall"), "kPa", default=0.0, low=0, high=2000, digits=1, aliases=("surcharge",))
    pit_water: float | None = declare(
        tr("Depth of water on the side of the cut"),
        "m",
        default=None,
        low=0,
        high=1000,
        help=tr("From the ground behind the wall. Without it the cut is pumped down to its floor."),
    )
    spacing: float | None = declare(tr("Spacing of the struts"), "m", default=None, low=0.1, high=50)


@dataclass(frozen=True, eq=False)
class EarthPressures:
    """Pressures (kPa) in the middle of thin strips of the wall. `water` is that behind less that in front."""

    edges: Array
    active: Array
    water: Array
    passive: Array

    @property
    def depth(self) -> Array:
        return (self.edges[:-1] + self.edges[1:]) / 2

    @property
    def pushing(self) -> Array:
        return self.active + self.water

    def summed(self, pressure: Array) -> Array:
        """The integral from the top of the wall down to each edge."""
        return np.r_[0, np.cumsum(pressure * np.diff(self.edges))]

    def moments(self, strut: float) -> tuple[Array, Array]:
        """The overturning and the holding moment about the strut (kN m/m), for a toe at each edge."""
        arm = self.depth - strut
        return self.summed(self.pushing * arm), self.summed(self.passive * arm)


@dataclass(frozen=True, eq=False)
class SheetPile:
    """A designed sheet pile, with its pressures, forces and checks.

    Forces are for a metre of wall. `bending` is at the edges of `pressures`; `mobilised` is Mu / Mz.
    """

    cut: Excavation
    column: SoilColumn
    embedment: float
    pressures: EarthPressures
    mobilised: float
    anchor: float
    bending: Array
    checks: tuple[Check, ...]

    @property
    def moment(self) -> float:
        return float(np.abs(self.bending).max())

    @property
    def util(self) -> float:
        return governing(self.checks).util

    def section_modulus(self, strength: float) -> float:
        """W = M / R in cm^3 a metre, for a strength in MPa."""
        return 1000 * self.moment / strength


def exact_embedment(cut: Excavation, column: SoilColumn, ratio: float) -> float:
    """The least embedment (m) at which Mu <= ratio * Mz about the strut."""
    toes, excess = _excess_moment(cut, column, ratio)
    if excess[0] < 0:
        raise NotApplicableError(
            tr(
                "the pressure above the floor acts above the strut, or towards the soil, so the wall would turn the other way. "
                "Raise the strut, or check the water levels."
            )
        )
    holding = np.flatnonzero(excess[1:] <= 0)
    if not holding.size:
        raise NotApplicableError(
            tr(
                "no embedment up to {times} depths of the cut holds the wall: the soil below the floor is too weak. "
                "Make the cut shallower, lower the water or add tiers of struts.",
                times=DEEPEST,
            )
        )
    last = holding[0]
    return float(np.interp(0, excess[[last + 1, last]], toes[[last + 1, last]]) if excess[last] else toes[last])


def weak_below(pile: SheetPile) -> bool:
    """Whether a longer wall would not hold even with all the passive pressure: a sign of weak ground under the toe."""
    toes, excess = _excess_moment(pile.cut, pile.column, 1.0)
    return bool(np.any(excess[toes > pile.embedment + pile.cut.depth / _STRIPS] > 0))


def simplified_embedment(cut: Excavation, column: SoilColumn) -> float:
    """t = h / (Kp - 1) in m, at which the active and passive forces are equal (Kozhushko and Krasnov 2021)."""
    return float(cut.depth / (passive_coefficient(column.soils[0].phi) - 1))


def simplified_obstacle(cut: Excavation, column: SoilColumn, ratio: float) -> Text | None:
    """Why the simplified formula does not apply. None where it does."""
    soil = column.soils[0]
    if soil.c > 0:
        return tr("the soil has a cohesion of {c:g} kPa", c=soil.c)
    if soil.phi < 1:
        return tr("the soil has no friction")
    if cut.load > 0:
        return tr("there is a load behind the wall")
    toe = cut.depth + simplified_embedment(cut, column)
    if min(column.water, _pit_water(cut, column)) < toe:
        return tr("there is water above the toe")
    if any(other != soil for other, _, _ in column.between(0, toe)):
        return tr("the wall passes through several soils")
    overturning, holding = (moment[-1] for moment in _pressures(cut, column, toe).moments(cut.strut))
    if overturning > ratio * holding:
        return tr(
            "its embedment is too short, with Mu / Mz = {found:.3f} against {ratio:g}", found=overturning / holding, ratio=ratio
        )
    return None


def design_sheet_pile(cut: Excavation, column: SoilColumn, settings: SheetPileSettings) -> SheetPile:
    """The embedment, then the forces with just as much passive pressure as keeps the wall in equilibrium.

    R = Ea + Ew - (Mu / Mz) Ep. The caller sees to `simplified_obstacle`.
    """
    embedment = exact_embedment(cut, column, settings.moment_ratio)
    if settings.method is EmbedmentMethod.SIMPLIFIED:
        embedment = simplified_embedment(cut, column)
    on_wall = _pressures(cut, column, cut.depth + embedment)
    overturning, holding = (float(moment[-1]) for moment in on_wall.moments(cut.strut))
    mobilised = overturning / holding if holding else 0.0
    net = on_wall.pushing - mobilised * on_wall.passive
    shear = on_wall.summed(net)
    anchor = float(shear[-1])
    if anchor < 0:
        raise NotApplicableError(tr("the water in the cut pushes the wall away from the strut. Check the water levels."))
    bending = anchor * np.maximum(on_wall.edges - cut.strut, 0) - (shear * on_wall.edges - on_wall.summed(net * on_wall.depth))
    checks = (_rotation(overturning, holding, settings.moment_ratio), *_piping(cut, column, embedment, settings.piping_factor))
    return SheetPile(cut, column, embedment, on_wall, mobilised, anchor, bending, checks)


def _pit_water(cut: Excavation, column: SoilColumn) -> float:
    return max(column.water, cut.depth) if cut.pit_water is None else cut.pit_water


def _pressures(cut: Excavation, column: SoilColumn, toe: float) -> EarthPressures:
    pit_water = _pit_water(cut, column)
    edges = column.cut(0, toe, cut.depth / _STRIPS, cut.depth, cut.strut, pit_water)
    depth = (edges[:-1] + edges[1:]) / 2
    front = column.below(cut.depth, pit_water)
    water = column.pore_pressure(depth) - front.pore_pressure(depth - cut.depth)
    return EarthPressures(edges, active_pressure(column, depth, cut.load), water, passive_pressure(front, depth - cut.depth))


def _excess_moment(cut: Excavation, column: SoilColumn, ratio: float) -> tuple[Array, Array]:
    """Trial embedments from zero, and Mu - ratio * Mz for each."""
    trial = _pressures(cut, column, (1 + DEEPEST) * cut.depth)
    overturning, holding = trial.moments(cut.strut)
    embedded = trial.edges >= cut.depth
    return trial.edges[embedded] - cut.depth, (overturning - ratio * holding)[embedded]


def _rotation(overturning: float, holding: float, ratio: float) -> Check:
    limit = ratio * holding
    demand = limit if abs(overturning - limit) <= _ROUNDING * max(limit, 1000) else overturning
    return Check(
        "rotation",
        tr("Rotation about the strut"),
        demand,
        limit,
        "kN·m/m",
        "M_u [kN·m/m]\nM_z [kN·m/m]\nM_lim [kN·m/m] = {m}·{M_z}",
        {"M_u": demand, "M_z": holding, "m": ratio, "M_lim": limit},
        tr("Drive the sheet pile deeper."),
    )


def _piping(cut: Excavation, column: SoilColumn, embedment: float, factor: float) -> list[Check]:
    """The mean gradient along the wall against that which lifts the soil in front of it: gamma' / gamma_w."""
    toe, pit_water = cut.depth + embedment, _pit_water(cut, column)
    head, outlet = pit_water - column.water, max(pit_water, cut.depth)
    if head <= 0 or outlet > toe:
        return []
    path = 2 * toe - max(column.water, 0) - outlet
    flooded, rise = column.below(outlet, outlet), max(toe - outlet, 0.01)
    critical = float(flooded.effective(rise) / flooded.pore_pressure(rise))
    values = {"ΔH": head, "L": path, "i": head / path, "i_cr": critical, "K": factor, "i_lim": critical / factor}
    formula = "i = {ΔH} / {L}\ni_lim = {i_cr} / {K}"
    remedy = tr("Drive the sheet pile deeper than the moment condition needs, or lower the water behind it.")
    return [Check("piping", tr("Piping under the toe"), head / path, critical / factor, "", formula, values, remedy)]
