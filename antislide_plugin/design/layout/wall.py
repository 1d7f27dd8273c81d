"""Design one wall on its alignment: zones, rows, spacing, piles."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ...core.arrays import Array, Surface
from ...core.checks import Check
from ...core.errors import InputError
from ...core.journal import Journal
from ...i18n import tr
from .alignment import Alignment
from .axis import SAME, TOLERANCE, Axis
from .demand import Demand, Stretch
from .direction import rises, turned, turned_wall
from .keep_out import KeepOut
from .obstacles import with_obstacles
from .pile_types import with_few_types
from .placing import PileRow, ZonePlan, place, with_common_gaps
from .remarks import zone_notes
from .results import Levels, Wall, Zone
from .rules import Rules, rounded_down, rounded_up
from .settings import MOST_PILES, LayoutSettings
from .sizing import LOAD_STEP, RETRIES, Sizing, fell_short, size
from .zoning import zone_joints

_LENGTH_STEP = 0.1  # m
_MOST_SPREAD = 1.5
_USUAL_ZONE = 20.0  # m; zones beyond the number of types differ only in their spacing


@dataclass
class _Draft:
    """A zone while it is being fitted: where it should end, and what earlier attempts have shown.

    It `yields` to a heavier zone after it by stopping short of that end, and else passes it. That zone has `next_density`
    piles in a metre.
    `load` multiplies a pile's planned force, and `spread` the distance between rows.
    """

    end: float
    yields: bool
    next_density: float = 0.0
    load: float = 1.0
    spread: float = 1.0


@dataclass(frozen=True, eq=False)
class _Fitted:
    draft: _Draft
    stretch: Stretch
    plan: ZonePlan
    used: float


def design_wall(
    alignment: Alignment,
    settings: LayoutSettings,
    keep_out: KeepOut | None = None,
    ground: Surface | None = None,
    journal: Journal | None = None,
) -> Wall:
    """The cheapest wall that the rules allow, or with a given capacity that of the fewest piles.

    What cannot pass is laid out too, and marked.
    `journal` serves progress and cancelling only: `remarks.report_wall` tells the user about the wall that is kept.
    """
    return WallSketch(alignment, settings).laid_out(keep_out, ground, journal)


class WallSketch:
    """A wall divided into zones by the ratings of its piles, before any pile is designed."""

    def __init__(self, alignment: Alignment, settings: LayoutSettings) -> None:
        limit_piles(alignment.length / settings.widest)
        self.alignment, self.settings = alignment, settings
        # The design must not hang on the way that the axis is drawn.
        self._falling = turned(alignment, alignment.length) if rises(alignment) else alignment
        self._demand = demand = Demand(self._falling.diagram, alignment.length, settings)
        most = np.inf if settings.pile_capacity else max(settings.max_types + 1, alignment.length / _USUAL_ZONE)
        self._joints, piles = zone_joints(demand.chainages, demand.limits, settings.rules, demand.weights, most)
        limit_piles(piles)

    @cached_property
    def estimate(self) -> float:
        """What it would cost with rated piles."""
        return sum(self._demand.cost_between(start, end) for start, end in zip(self._joints, self._joints[1:]))

    def laid_out(self, keep_out: KeepOut | None, ground: Surface | None, journal: Journal | None) -> Wall:
        alignment, settings, zones = self._falling, self.settings, []
        drafts = _drafts(self._demand, self._joints, settings.rules)
        settled = _settle(alignment, self._demand, drafts, settings, ground, journal or Journal())
        for number, (zone, rows, sizing) in enumerate(settled, 1):
            levels = tuple(levels_of(alignment, row, i * zone.plan.row_gap, sizing, ground) for i, row in enumerate(rows))
            start, end = zone.plan.chainages[[0, -1]].tolist()
            crowded, notes = tuple(_crowded_rows(zone, rows)), zone_notes(sizing, rows, settings)
            zones.append(Zone(number, start, end, sizing, tuple(rows), levels, crowded, notes))
        wall = with_clashes([with_obstacles(Wall(alignment, settings.diameter, tuple(zones)), keep_out or KeepOut())])[0]
        return wall if alignment is self.alignment else turned_wall(wall)


def limit_piles(count: float) -> None:
    if count > MOST_PILES:
        raise InputError(
            tr(
                "The walls would need more than {limit} piles. Check that the layers have the right CRS and that lengths "
                "are in metres, or select fewer landslides.",
                limit=MOST_PILES,
            )
        )


def with_clashes(walls: Sequence[Wall]) -> list[Wall]:
    """The walls, with a failing check on each zone whose piles overlap any others."""
    zones = [zone.points for wall in walls for zone in wall.zones]
    points = np.vstack(zones)
    radii = np.concatenate([np.full(len(zone.points), wall.diameter / 2) for wall in walls for zone in wall.zones])
    starts = np.cumsum([0, *map(len, zones)])
    bodies = np.concatenate([zone.bodies + start for zone, start in zip((z for wall in walls for z in wall.zones), starts)])
    distances, others = cKDTree(points).query(points, min(4, len(points)))  # a secant pile, its two neighbours, and one more
    distances[bodies[others] == bodies[:, None]] = np.inf
    apart, nearest = distances.min(axis=1), others[np.arange(len(points)), distances.argmin(axis=1)]
    needed = radii + radii[nearest]
    indices = iter(np.split(np.arange(len(points)), starts[1:]))

    def checked(zone: Zone) -> Zone:
        own = next(indices)
        clashing = own[apart[own] < needed[own] - TOLERANCE]
        if not len(clashing):
            return zone
        worst = clashing[np.argmin(apart[clashing])]
        kept = tuple(check for check in zone.clearances if check.key != "overlap")
        return dataclasses.replace(zone, clearances=(*kept, _overlap(float(needed[worst]), float(apart[worst]))))

    return [dataclasses.replace(wall, zones=tuple(map(checked, wall.zones))) for wall in walls]


def _overlap(needed: float, apart: float) -> Check:
    remedy = tr("Piles overlap. Ease the bend, move the walls apart, or join overlapping landslides into one outline.")
    return Check("overlap", tr("Distance between piles"), needed, apart, "m", "d [m]\na [m]", {"d": needed, "a": apart}, remedy)


def _settle(
    alignment: Alignment,
    demand: Demand,
    drafts: Sequence[_Draft],
    settings: LayoutSettings,
    ground: Surface | None,
    journal: Journal,
) -> list[tuple[_Fitted, list[PileRow], Sizing]]:
    """Fit, place and size the zones, and try again while a bend or a failing pile shows how to do better."""
    for attempt in range(1, 2 * RETRIES + 1):
        journal.progress(0.5)
        fitted = _fit(alignment, demand, drafts, settings)
        placed = place(alignment.axis, [zone.plan for zone in fitted])
        if any([_allow_for_bend(zone, rows) for zone, rows in zip(fitted, placed)]) and attempt < RETRIES:  # noqa: C419
            continue
        journal.progress(0.5)
        framed = [any(each.plan.rows > 1 for each in fitted[max(i - 1, 0) : i + 2]) for i in range(len(fitted))]
        sizings = [_size(alignment, zone, rows, settings, ground, tied) for zone, rows, tied in zip(fitted, placed, framed)]
        short = [zone.draft for zone, sizing in zip(fitted, sizings) if fell_short(sizing, zone.used, settings)]
        if not short:
            break
        for draft in short:
            draft.load *= LOAD_STEP
    counts = [sum(len(row.points) for row in rows) for rows in placed]
    piles = with_few_types([sizing.pile for sizing in sizings], counts, settings)
    return list(zip(fitted, placed, (dataclasses.replace(sizing, pile=pile) for sizing, pile in zip(sizings, piles))))


def _fit(alignment: Alignment, demand: Demand, drafts: Sequence[_Draft], settings: LayoutSettings) -> list[_Fitted]:
    """Step along the axis zone by zone. Each joint moves to a pile on the side of the lighter zone."""
    fitted: list[_Fitted] = []
    for draft in drafts:
        start = fitted[-1].plan.chainages[-1] if fitted else 0.0
        if not fitted or start < draft.end - TOLERANCE / 2:
            fitted.append(_fit_zone(alignment.axis, demand, start, draft, settings.rules))
    return [dataclasses.replace(zone, plan=plan) for zone, plan in zip(fitted, with_common_gaps([zone.plan for zone in fitted]))]


def _fit_zone(axis: Axis, demand: Demand, start: float, draft: _Draft, rules: Rules) -> _Fitted:
    """A zone between two others has two bays at least, so that it keeps a pile of its own."""
    reach, inner = draft.end, start > 0 and draft.end < demand.chainages[-1] - TOLERANCE
    while True:  # a zone that overruns its planned end must hold the ground there too
        rows, spacing, used = demand.between(start, reach).arrange(rules, draft.load)
        chainages = axis.march(start, spacing, max(draft.end, start + 1.5 * spacing * inner))
        if draft.yields and len(chainages) > 2 + inner and chainages[-1] > draft.end + SAME:
            spacing, chainages = _stopping_short(axis, chainages, draft, rows, spacing, rules)
        if chainages[-1] <= reach + SAME:
            break
        reach = chainages[-1]
    stretch = demand.between(start, chainages[-1])
    widest, force = max(stretch.limits[0], spacing), stretch.pressure * spacing / rows
    carried = max(stretch.limits[1 + rules.rows.index(rows)] / draft.load, spacing)
    gap = float(rounded_up(draft.spread * stretch.row_gap(spacing)))
    return _Fitted(
        draft, stretch, ZonePlan(chainages, rows, spacing, min(rules.closest, spacing), widest, carried, gap, force), used
    )


def _stopping_short(axis: Axis, chainages: Array, draft: _Draft, rows: int, spacing: float, rules: Rules) -> tuple[float, Array]:
    """Spacing and chainages of a zone that may not pass its end. It drops its last bay, or closes up where that saves piles."""
    start, bays = chainages[0], len(chainages) - 1
    closer = float(rounded_down(spacing * (draft.end - start) / (chainages[-1] - start)))
    if closer >= rules.closest and not rules.imposed_spacing:
        fitting = axis.march(start, closer, draft.end)[: bays + 1]
        if fitting[-1] <= draft.end + SAME and (fitting[-1] - chainages[-2]) * draft.next_density > rows + 0.4:
            return closer, fitting
    return spacing, chainages[:-1]


def _drafts(demand: Demand, joints: Sequence[float], rules: Rules) -> list[_Draft]:
    weights = []
    for start, end in zip(joints, joints[1:]):
        stretch = demand.between(start, end)
        rows, spacing, used = stretch.arrange(rules)
        weights.append((used > 1 or spacing > stretch.limits[0] + SAME, rows / spacing, used))
    drafts = [_Draft(end, own < following, following[1]) for end, own, following in zip(joints[1:], weights, weights[1:])]
    return [*drafts, _Draft(joints[-1] - TOLERANCE / 2, False)]


def _load(plan: ZonePlan, rows: Sequence[PileRow]) -> float:
    """How much more than planned a pile takes, where the rows inside a bend have fewer piles to share the load."""
    return plan.bays * len(rows) / sum(row.bays for row in rows)


def _crowded_rows(zone: _Fitted, rows: Sequence[PileRow]) -> list[Check]:
    """A failing check where a corner brings the piles of two rows closer than the soil allows."""
    pairs = [(front.points, back.points) for front, back in zip(rows, rows[1:]) if len(front.points) and len(back.points)]
    apart = min((float(cKDTree(front).query(back)[0].min()) for front, back in pairs), default=np.inf)
    needed = zone.stretch.row_gap(zone.plan.spacing)
    if apart > needed - TOLERANCE:
        return []
    values, remedy = {"a_min": needed, "a": apart}, tr("Ease the bend of the axis.")
    return [Check("row_gap", tr("Distance between rows"), needed, apart, "m", "a_min [m]\na [m]", values, remedy)]


def _allow_for_bend(zone: _Fitted, rows: Sequence[PileRow]) -> bool:
    """Note in the draft where a bend crowds a row or overloads it, and say whether another attempt may do better."""
    draft, plan = zone.draft, zone.plan
    before = dataclasses.astuple(draft)
    draft.load = max(draft.load, _load(plan, rows))
    for check in _crowded_rows(zone, rows):
        draft.spread = min(max(draft.spread, plan.row_gap / check.demand) * check.util, _MOST_SPREAD)
    return dataclasses.astuple(draft) != before


def _size(
    alignment: Alignment,
    zone: _Fitted,
    rows: Sequence[PileRow],
    settings: LayoutSettings,
    ground: Surface | None,
    beside_frame: bool,
) -> Sizing:
    plan = zone.plan
    widest = min(round(max(row.spacing for row in rows), 4), plan.limit)
    width = float(max(widest, plan.spacing * _load(plan, rows)))
    deeper = max(_deeper(alignment, row, i * plan.row_gap, ground).max(initial=0) for i, row in enumerate(rows))
    thickest = alignment.diagram.values("thickness", np.concatenate([row.chainages for row in rows])).max(initial=0)
    beyond = thickest - max(point.ground.thickness for point in zone.stretch.worst)  # a back row may reach past the zone's end
    deeper += beyond * (beyond > TOLERANCE)
    return size(zone.stretch, plan.rows, plan.spacing, plan.row_gap, settings, width, float(deeper), beside_frame)


def levels_of(alignment: Alignment, row: PileRow, offset: float, sizing: Sizing, ground: Surface | None) -> Levels:
    """Piles have their type's length, unless the type was designed without their `_deeper` slip surface."""
    depths = alignment.diagram.values("thickness", row.chainages) + _deeper(alignment, row, offset, ground)
    heads = ground(row.points) if ground and len(depths) else np.full(len(depths), np.nan)
    pile = sizing.pile
    return Levels(
        np.where(
            depths + pile.embedment > pile.length + TOLERANCE, rounded_up(depths + pile.embedment, _LENGTH_STEP), pile.length
        ),
        heads,
    )


def _deeper(alignment: Alignment, row: PileRow, offset: float, ground: Surface | None) -> Array:
    """How much deeper than on the axis each pile meets the slip surface, where the ground uphill outclimbs that."""
    if not (ground and offset and len(row.points)):
        return np.zeros(len(row.points))
    slip_rise = offset * np.tan(np.radians(alignment.diagram.values("slip_angle", row.chainages)))
    return np.fmax(ground(row.points) - ground(alignment.axis.point(row.chainages)) - slip_rise - TOLERANCE, 0)
