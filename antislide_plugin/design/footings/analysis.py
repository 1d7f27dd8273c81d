"""Stresses, bearing and settlement of each footprint among its neighbours."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Array
from ...core.checks import Check
from ...core.errors import InputError, NotApplicableError
from ...core.journal import Journal
from ...i18n import Text, tr
from ...mechanics.ground.bearing import Bearing
from ...mechanics.ground.consolidation import Consolidation
from ...mechanics.ground.half_space import Loads, rigid_contact
from ...mechanics.ground.settlement import CompressedZone, equivalent_layer, half_space_settlement, summation
from ..columns import Columns
from ..loads import loaded_area
from ..site import Feature
from .checks import bearing_checks, settlement_check, tilt_check
from .footprint import Cells, Footprint, unit_load
from .settings import Drainage, FootingSettings

MOST_FOOTPRINTS = 2000
MOST_CORNERS = 2000
NARROWEST = 0.1  # m
REACH, REACH_WIDTHS = 50, 3  # neighbours count within 50 m and three widths
_SETTLEMENT_GRID, _CONTACT_GRID = 5, 12


@dataclass(frozen=True, eq=False)
class Footing:
    """A footing with its settlement, tilt and checks.

    `zone` and `course` are under the centre. `loads` are the added pressures, this footprint's first.
    """

    footprint: Footprint
    loads: Loads
    course: Consolidation
    largest: float
    tilt: float
    checks: tuple[Check, ...]

    @property
    def zone(self) -> CompressedZone:
        return self.course.zone

    @property
    def bearing(self) -> Bearing:
        return Bearing.at(self.zone.column, self.footprint.depth, self.footprint.width)

    @property
    def cautions(self) -> list[Text]:
        dug_out = self.bearing.overburden
        if not dug_out or self.footprint.mean_pressure > 2 * dug_out:
            return []
        return [
            tr(
                "the soil dug out weighs half the load or more. The floor's heave and its recompression are not computed, "
                "so the settlement is too small."
            )
        ]

    @cached_property
    def contact(self) -> tuple[Cells, Array, float]:
        """Were the footing rigid: its cells, the contact pressure on them, and its omega b (m)."""
        cells = self.footprint.cells(_CONTACT_GRID)
        pressures = np.column_stack([self.footprint.load.pressure(cells.points), np.ones(len(cells.areas))])
        contact, sags = rigid_contact([unit_load(shape) for shape in cells.shapes], cells.points, cells.areas, pressures)
        return cells, contact[:, 0], float(sags[1])

    def elastic_settlements(self) -> dict[str, float]:
        """From its own load alone: `flexible` and `rigid` on a half-space, and `equivalent` with its `layer`, where known."""
        if self.zone.elastic is None:
            return {}
        footprint, (modulus, nu) = self.footprint, self.zone.elastic
        sag = float(self.loads.sag(footprint.centre)[0])
        found = {
            "flexible": half_space_settlement(sag, modulus, nu),
            "rigid": half_space_settlement(self.contact[2] * (footprint.mean_pressure - self.bearing.overburden), modulus, nu),
        }
        omega_b = float(Loads([unit_load(footprint.outline)]).sag(footprint.centre)[0])
        layer = equivalent_layer(self.zone.column, footprint.depth, omega_b, sag, nu)
        return found | dict(zip(("layer", "equivalent"), layer or ()))


@dataclass(frozen=True, eq=False)
class FootingOutcome:
    """A footprint with its footing, or with the reason why there is none."""

    footprint: Footprint
    result: Footing | Text


def check_footings(
    features: Sequence[Feature], columns: Columns, settings: FootingSettings, journal: Journal
) -> list[FootingOutcome]:
    if len(features) > MOST_FOOTPRINTS:
        raise features[MOST_FOOTPRINTS].origin.error(tr("there are over {most} footprints. Select fewer.", most=MOST_FOOTPRINTS))
    footprints = [_footprint(feature) for feature in features]
    added = {each: each.less(float(columns.at(each.centre).effective(each.depth))) for each in footprints}
    bounds = np.array([each.outline.bounds for each in footprints])
    _state_assumptions(journal)
    outcomes = []
    for done, footprint in enumerate(footprints):
        journal.progress(done / len(footprints))
        near = [footprint, *_neighbours(footprint, footprints, bounds, journal)]
        try:
            loads = Loads([added[each] for each in near], [each.depth for each in near])
            footing = _footing(footprint, loads, columns, settings, journal)
            outcomes.append(FootingOutcome(footprint, footing))
            for caution in footing.cautions:
                journal.warn(footprint.feature.origin.describe(caution))
        except NotApplicableError as error:
            journal.warn(footprint.feature.origin.describe(error.message))
            outcomes.append(FootingOutcome(footprint, error.message))
    return outcomes


def _footprint(feature: Feature) -> Footprint:
    footprint = Footprint(feature, loaded_area(feature), feature.values.get("depth", 0.0))
    if sum(map(len, footprint.load.rings)) > MOST_CORNERS:
        raise feature.origin.error(tr("the outline has over {most} corners. Simplify it.", most=MOST_CORNERS))
    return footprint


def _neighbours(footprint: Footprint, footprints: Sequence[Footprint], bounds: Array, journal: Journal) -> list[Footprint]:
    own = np.array(footprint.outline.bounds)
    gaps = np.hypot(*np.maximum(np.maximum(bounds[:, :2] - own[2:], own[:2] - bounds[:, 2:]), 0).T)
    for other in (footprints[index] for index in np.flatnonzero(gaps == 0)):
        if other is not footprint and footprint.outline.intersection(other.outline).area > 0.01 * footprint.outline.area:
            problem = tr(
                "it overlaps “{name}”. Settlement counts both loads, but the pressure on the base counts only its own.",
                name=other.feature.name,
            )
            journal.warn(footprint.feature.origin.describe(problem))
    near = np.flatnonzero(gaps <= REACH + REACH_WIDTHS * footprint.width)
    return [footprints[index] for index in near if footprints[index] is not footprint]


def _footing(footprint: Footprint, loads: Loads, columns: Columns, settings: FootingSettings, journal: Journal) -> Footing:
    if footprint.width < NARROWEST:
        raise NotApplicableError(tr("the footprint is under {least} m wide. Redraw it.", least=NARROWEST))
    cells = footprint.cells(_SETTLEMENT_GRID)
    points = [footprint.centre, *cells.points]
    zones = [summation(loads, point, columns.at(point), footprint.depth, footprint.width, settings.cutoff) for point in points]
    for zone in zones:
        _require_pairs(zone)
    columns.warn_below(footprint.centre, zones[0].edges[-1], footprint.feature.origin, journal)
    courses = [Consolidation(zone, 2 if settings.drainage is Drainage.BOTH_WAYS else 1) for zone in zones]
    final = np.array([zone.settlement for zone in zones])
    creep = np.array([course.creep(np.array([settings.years]))[0] for course in courses])
    worst, tilt = (final + creep).argmax(), _tilt(cells, (final + creep)[1:])
    limits = {"max_settle": settings.max_settle, "max_tilt": settings.max_tilt, **footprint.feature.values}
    checks = (
        *_worst_bearing(footprint, zones, settings),
        settlement_check(final[worst], creep[worst], limits["max_settle"]),
        tilt_check(tilt, limits["max_tilt"]),
    )
    return Footing(footprint, loads, courses[0], float(final.max()), tilt, checks)


def _worst_bearing(footprint: Footprint, zones: Sequence[CompressedZone], settings: FootingSettings) -> list[Check]:
    """The strata may change under a footprint: each check is taken on the vertical where it is worst."""
    worst: dict[str, Check] = {}
    for check in (check for zone in zones for check in bearing_checks(footprint, zone, settings)):
        if check.key not in worst or check.util > worst[check.key].util:
            worst[check.key] = check
    return list(worst.values())


def _tilt(cells: Cells, settlements: Array) -> float:
    """The slope of the plane that fits the settlements best, each weighted by its cell's area."""
    weights = np.sqrt(cells.areas)
    plane = np.column_stack([np.ones(len(weights)), cells.points - cells.points.mean(axis=0)])
    return round(float(np.hypot(*np.linalg.lstsq(plane * weights[:, None], settlements * weights, rcond=None)[0][1:])), 8)


def _require_pairs(zone: CompressedZone) -> None:
    for soil, _, _ in zone.column.between(zone.edges[0], zone.edges[-1]):
        for given, needed in (("cc", "e0"), ("c_alpha", "cv"), ("creep", "creep_rate")):
            if getattr(soil, given) and getattr(soil, needed) is None:
                problem = tr(
                    "The soil “{name}” has “{given}” but no “{needed}” in SOILS. Enter it.",
                    name=soil.name,
                    given=given,
                    needed=needed,
                )
                raise InputError(problem)


def _state_assumptions(journal: Journal) -> None:
    for assumption in (
        tr("The ground is level and the loads are vertical. Near a slope, check its stability with these polygons as loads."),
        tr(
            "The load is the whole pressure on the base, with no uplift deducted. A footprint without a depth lies on the ground."
        ),
        tr(
            "The added pressure is the load less the effective weight of the soil dug out. It spreads as in an elastic "
            "half-space. Neighbours within {reach} m and {widths} widths count, and all loads are applied at the same time.",
            reach=REACH,
            widths=REACH_WIDTHS,
        ),
        tr(
            "The width b is that of the rectangle with the same area and perimeter. "
            "Bearing is that of a strip, without a basement."
        ),
        tr("Bearing is that of the soil at the base. Each deeper soil of the compressed zone is checked under a wider base."),
        tr("Tilt is the slope of the plane that best fits the settlements of a flexible footprint."),
        tr("The equivalent layer and the half-space are for comparison. They leave out neighbours and the logarithmic law."),
        tr("Soil without cv settles at once. Soil creeps only where SOILS gives c_alpha or creep. Times are estimates."),
    ):
        journal.assume(assumption)
