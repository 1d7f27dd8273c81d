"""Choose a cage for the forces along a pile: one section throughout, or stock bars curtailed along the moments."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ...core.arrays import Array, clipped
from .assessment import Assessment
from .cage import LONGEST_BAR, BarGroup, Cage, cage_foot, cap_anchorage
from .cage_checks import at_depths, axial_along
from .detailing import lap_gap, section_rules
from .eurocode2 import moment_shift
from .materials import STEEL_DENSITY, Materials, bar_area
from .outline import WIDEST_BAR_GAP, CrossSection
from .section import ConcreteSection, section_of
from .settings import Imposed, PileSettings
from .spiral import choose_spiral, pitched_runs

STOCK = (16, 18, 20, 22, 25, 28, 32, 36, 40)  # mm
_CELL = 0.5  # m; bars end on this grid
_SHORTEST_BAR = 2.0  # m beyond its lap
_JOINT_WORK = 0.012  # t of steel that the work of one more joint in a cage is worth


@dataclass(frozen=True)
class ForceEnvelope:
    """The forces that a cage must take in each cell between `edges`. `moment` and `axial` have a row for each combination."""

    edges: Array
    moment: Array
    axial: Array
    shear: Array

    @classmethod
    def of(cls, solved: Assessment, length: float) -> ForceEnvelope:
        """Over all the rows of `solved`. In each state, its extreme moments meet its extreme axial forces."""
        foot, depth = cage_foot(length), solved.model.depth
        edges = np.append(np.arange(0, max(foot - _CELL / 2, _CELL / 2), _CELL), foot)
        cells = clipped(edges.searchsorted(depth) - 1, 0, len(edges) - 2)

        def largest(values: Array) -> Array:
            at_edges = at_depths(depth, values, edges).max(axis=0)
            most = np.maximum(np.maximum(at_edges[:-1], at_edges[1:]), 0)
            np.maximum.at(most, cells.ravel(), values.ravel())
            return most

        pairs = []
        for state in solved.forces.states:
            axial = axial_along(solved.model.piles, edges[None], state.axial)
            least, most = axial.min(axis=0), axial.max(axis=0)
            forces = [np.minimum(least[:-1], least[1:]), np.maximum(most[:-1], most[1:])] if axial.any() else [0 * edges[1:]]
            pairs += [(moment, force) for moment in (largest(state.moment), -largest(-state.moment)) for force in forces]
        moment, axial = np.array(pairs).transpose(1, 0, 2)
        return cls(edges, moment, axial, np.max([largest(np.abs(state.shear)) for state in solved.forces.states], axis=0))

    def scaled(self, moments: float, others: float) -> ForceEnvelope:
        return ForceEnvelope(
            self.edges, self.moment * moments * others, np.minimum(self.axial * others, self.axial), self.shear * others
        )

    def taken_by(self, section: ConcreteSection, settings: PileSettings) -> Array:
        """Whether the section takes the forces of each cell."""
        axial, share = self.axial if self.axial.any() else 0.0, settings.service_share
        strong = (np.abs(self.moment) <= section.resistance(self.moment, axial)) & (
            np.abs(axial) <= section.axial_resistance(axial)
        )
        return np.asarray((strong & (section.crack(share * self.moment, share * axial).width <= settings.max_crack)).all(axis=0))


@dataclass(frozen=True)
class Stock:
    """The sections that keep the rules of detailing, or break the fewest, from the lightest up.

    `moments` are their M_Rd without axial force, and `strongest` takes the most with cracks considered too.
    """

    sections: Sequence[ConcreteSection]
    moments: Array
    strongest: ConcreteSection

    def lightest(self, forces: ForceEnvelope, settings: PileSettings) -> ConcreteSection:
        """The lightest that takes the forces everywhere, or else the strongest."""
        hopeful = (self.sections[index] for index in self.hopeful(forces))
        return next((section for section in hopeful if forces.taken_by(section, settings).all()), self.strongest)

    def fitting(self, moment: float) -> ConcreteSection:
        """The lightest with this M_Rd, or else the strongest."""
        return next((self.sections[index] for index in np.flatnonzero(self.moments >= moment)), self.strongest)

    def hopeful(self, forces: ForceEnvelope) -> Array:
        """The indices of those that might take the forces: compression adds less than N h / 2 to M_Rd, and tension nothing."""
        needed = (forces.moment - np.maximum(forces.axial, 0) * self.strongest.outline.depth / 2).max()
        return np.flatnonzero(self.moments >= needed * (1 - 1e-3))


@lru_cache(maxsize=256)
def stock_of(outline: CrossSection, settings: PileSettings, bars: int | None = None, bar_d: float | None = None) -> Stock:
    materials = Materials.of(settings)
    every = [
        section_of(outline, materials, count, float(size))
        for size in ([bar_d] if bar_d else STOCK)
        for count in ([bars] if bars else _counts(outline, settings, size))
    ]
    broken = [sum(not rule.passes for rule in section_rules(section, settings)) for section in every]
    fewest = min(broken)
    sections = sorted((section for section, count in zip(every, broken) if count == fewest), key=lambda s: s.steel_area)
    strongest = max(sections[-40:], key=lambda section: plain_moment(section, settings))
    return Stock(sections, np.array([float(section.resistance(1.0)) for section in sections]), strongest)


@lru_cache(maxsize=1024)
def plain_moment(section: ConcreteSection, settings: PileSettings) -> float:
    """The moment that a section takes without axial force, within its strength and the limit of cracks."""
    moments = np.linspace(0, float(section.resistance(1.0)), 101)
    return float(np.interp(settings.max_crack, section.crack(settings.service_share * moments).width, moments))


def uniform_cage(outline: CrossSection, forces: ForceEnvelope, length: float, settings: PileSettings, imposed: Imposed) -> Cage:
    """The lightest single section and spiral. Imposed bars are kept."""
    section = stock_of(outline, settings, imposed.bars, imposed.bar_d).lightest(forces, settings)
    return Cage.uniform(choose_spiral(section, float(forces.shear.max())), length, settings.joint)


def curtailed_cage(
    outline: CrossSection, forces: ForceEnvelope, settings: PileSettings, coupler: float, cap: float, framed: bool
) -> Cage:
    """The cheapest cage of stock bars, whose size follows the moments, or of which every other one stops short.

    Costs are in tonnes of steel: `coupler` is that of one coupler, and `cap` that of a metre more of the cap's height.
    Where no section takes the forces, the strongest stands.
    """
    stock = stock_of(outline, settings)
    counts = sorted({section.bars for section in stock.sections if section.bars % 2 == 0} | {stock.strongest.bars})
    takes = np.zeros((len(counts), len(STOCK), len(forces.shear)), dtype=bool)
    hopeful = {stock.sections[index].bars for index in stock.hopeful(forces)} | {stock.strongest.bars}
    for section in (section for section in stock.sections if section.bars in hopeful.intersection(counts)):
        own, size = takes[counts.index(section.bars)], STOCK.index(int(section.bar_d))
        own[size] = True if size and own[size - 1].all() else forces.taken_by(section, settings)
    takes[counts.index(stock.strongest.bars), STOCK.index(int(stock.strongest.bar_d))] |= not takes.all(axis=2).any()
    able = takes.all(axis=2).any(axis=1)
    reach = math.ceil((moment_shift(stock.sections[0].web[0]) + 0.1) / _CELL)
    cutter = _Cutter(stock.strongest, np.array(counts)[able], _eroded(takes[able], reach), forces.edges, settings)
    options = [cutter.cheapest(coupler, cap)]
    options = options if framed else [_half_into_cap(options[0])]
    for count, own in zip(counts, takes):
        for size in np.flatnonzero(own.all(axis=1))[:1] if count % 2 == 0 else ():
            half = section_of(outline, stock.strongest.materials, count // 2, float(STOCK[size]))
            if half.pattern.is_one_sided or not all(rule.passes for rule in section_rules(half, settings)):
                continue
            enough = _eroded(forces.taken_by(half, settings)[None, None], reach)[0, 0]
            options += filter(None, [_with_short_bars(half, forces.edges, enough, settings, framed)])

    def cost(groups: Sequence[BarGroup]) -> float:
        mass = sum(
            group.count * (group.length * bar_area(group.bar_d) * STEEL_DENSITY + group.coupled * coupler) for group in groups
        )
        return mass + _JOINT_WORK * len(groups) - cap * min(group.top for group in groups)

    groups = min(options, key=cost)
    section = Cage(stock.strongest, groups, ()).strongest
    return Cage(section, groups, pitched_runs(section, forces.edges, forces.shear))


def _half_into_cap(groups: tuple[BarGroup, ...]) -> tuple[BarGroup, ...]:
    """A head that takes no moment needs only every other bar in the cap."""
    top, half = groups[0], groups[0].count // 2
    return (replace(top, count=top.count - half), BarGroup(half, top.bar_d, 0.0, top.bottom), *groups[1:])


def _with_short_bars(
    half: ConcreteSection, edges: Array, enough: Array, settings: PileSettings, framed: bool
) -> tuple[BarGroup, ...]:
    """The bars of `half` from the cap to the foot, and as many between them where those are not `enough`; or none."""
    materials, size, foot, cells = half.materials, half.bar_d, float(edges[-1]), np.flatnonzero(~enough)
    entry, anchorage, lap = cap_anchorage(materials, size, settings.joint), materials.anchorage(size), materials.lap(size)
    if not len(cells):
        return ()
    top, bottom = float(edges[cells[0]]) - anchorage, min(float(edges[cells[-1] + 1]) + anchorage, foot)
    top = top if top > _CELL else -entry * framed
    groups, start, coupled = [BarGroup(half.bars, size, round(top, 3) + 0.0, round(bottom - top, 3))], -entry, False
    while foot - start > LONGEST_BAR + 1e-9:
        end = min(start + LONGEST_BAR, foot - _SHORTEST_BAR)
        groups.append(BarGroup(half.bars, size, round(start, 3), round(end - start, 3), coupled))
        coupled = end - lap < bottom and end > top
        start = end if coupled else end - lap
    groups.append(BarGroup(half.bars, size, round(start, 3), round(foot - start, 3), coupled))
    return tuple(sorted(groups, key=lambda group: group.top)) if bottom - top <= LONGEST_BAR else ()


class _Cutter:
    """Cuts a cage into lengths of bar, by dynamic programming over the depth at which a bar ends and its size.

    Arrays run over the number of bars, then the upper bar's size and the lower one's.
    """

    def __init__(self, model: ConcreteSection, counts: Array, takes: Array, edges: Array, settings: PileSettings) -> None:
        outline, materials, sizes = model.outline, model.materials, np.arange(len(STOCK))
        self._counts, self._edges = counts, edges
        self._failing = np.concatenate([np.zeros((*takes.shape[:2], 1), int), np.cumsum(~takes, axis=2)], axis=2)
        self._mass = np.outer(counts, [bar_area(size) for size in STOCK]) * STEEL_DENSITY
        self._laps = np.array([materials.lap(size) for size in STOCK])
        self._anchorages = np.array([cap_anchorage(materials, size, settings.joint) for size in STOCK])
        self._thin, thick = np.minimum.outer(sizes, sizes), np.maximum.outer(sizes, sizes)
        gaps = np.array([[lap_gap(section_of(outline, materials, int(n), float(size)), 0) for size in STOCK] for n in counts])
        self._coupled = gaps[:, thick] - np.array(STOCK)[self._thin] < settings.min_bar_gap
        self._overlap = np.where(self._coupled, 0.0, self._laps[self._thin])
        # The thinner section must suffice until the thicker bar has its whole strength: so far above and below the joint.
        falls = sizes[:, None] >= sizes
        self._above = np.where(self._coupled, 0, np.where(falls, self._laps[thick], self._overlap))
        self._below = np.where(self._coupled | falls, 0, self._laps[thick] - self._overlap)

    def cheapest(self, coupler: float, cap: float) -> tuple[BarGroup, ...]:
        edges, failing, last = self._edges, self._failing, len(self._edges) - 1
        lengths = edges + self._anchorages[:, None]
        fits = (
            (failing == 0)
            & (lengths <= LONGEST_BAR + 1e-9)
            & ((edges >= _SHORTEST_BAR + self._laps[:, None]) | (edges == edges[-1]))
        )
        cost = np.where(fits, self._mass[:, :, None] * lengths + cap * self._anchorages[:, None], np.inf)
        before = np.full((*cost.shape, 2), -1)
        joint = _JOINT_WORK + self._coupled * self._counts[:, None, None] * coupler + self._overlap * self._mass[:, None]
        which = np.arange(len(self._counts))[:, None, None]
        for start in range(1, last):
            if not np.isfinite(cost[:, :, start]).any():
                continue
            top = np.maximum(edges.searchsorted(edges[start] - self._above + 1e-9) - 1, 0)
            bottom = np.minimum(edges.searchsorted(edges[start] + self._below - 1e-9), last)
            sound = failing[which, self._thin, top] == failing[which, self._thin, bottom]
            ends = slice(start + 1, start + 2 + round(LONGEST_BAR / _CELL))
            spans = edges[ends] - edges[start]
            joined = np.where(sound, cost[:, :, start, None] + joint, np.inf)[..., None]
            joined = np.where(spans + self._overlap[..., None] <= LONGEST_BAR + 1e-9, joined, np.inf)
            allowed = (failing[:, :, ends] == failing[:, :, start, None]) & (
                spans >= np.maximum(self._laps, _SHORTEST_BAR)[:, None]
            )
            total = np.where(allowed, joined.min(axis=1) + self._mass[:, :, None] * spans, np.inf)
            better = total < cost[:, :, ends] - 1e-9
            cost[:, :, ends][better] = total[better]
            before[:, :, ends, 0][better], before[:, :, ends, 1][better] = start, joined.argmin(axis=1)[better]
        count, size = np.unravel_index(cost[:, :, last].argmin(), cost.shape[:2])
        return self._groups(before[count], int(count), int(size))

    def _groups(self, before: Array, count: int, size: int) -> tuple[BarGroup, ...]:
        groups: list[BarGroup] = []
        end = len(self._edges) - 1
        while end >= 0:
            start, upper = before[size, end]
            top = -self._anchorages[size] if start < 0 else self._edges[start] - self._overlap[count, upper, size]
            length, coupled = round(float(self._edges[end] - top), 3), bool(start >= 0 and self._coupled[count, upper, size])
            groups.insert(0, BarGroup(int(self._counts[count]), float(STOCK[size]), round(float(top), 3), length, coupled))
            end, size = start, upper
        return tuple(groups)


def _eroded(takes: Array, reach: int) -> Array:
    """Whether a section takes the forces of every cell within `reach`."""
    padded = np.pad(takes, ((0, 0), (0, 0), (reach, reach)), constant_values=True)
    return np.asarray(np.lib.stride_tricks.sliding_window_view(padded, 2 * reach + 1, axis=2).all(axis=3))


def _counts(outline: CrossSection, settings: PileSettings, bar_d: float) -> range:
    """Numbers of bars that might keep both limits of the gap. A rectangle has an even number."""
    girth, bar = outline.girth(settings.main_cover + bar_d / 2000), bar_d / 1000
    low = max(int(girth / (WIDEST_BAR_GAP + bar)) // 2 * 2, 4)
    return range(low, max(int(girth / (settings.min_bar_gap / 1000 + bar)), low + 2) + 1, 1 if outline.is_round else 2)
