"""A pile's cage as it is built: groups of main bars, the spiral and the stiffening rings. Depths are in m below the head."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.ndimage import minimum_filter1d

from ...core.arrays import Array, clipped
from .eurocode2 import moment_shift
from .materials import STEEL_DENSITY, Materials, bar_area
from .section import ConcreteSection, section_of
from .settings import Joint
from .spiral import Spiral, SpiralRun

MAIN, SPIRAL, RING = "main", "spiral", "ring"
LONGEST_BAR = 12.0  # m
TIP_CLEARANCE = 0.2  # m from the cage's foot to the pile's tip
RING_SPACING = 2.0  # m
_CELL = 0.05  # m
_PINNED_ANCHORAGE = 0.25  # m


def cap_anchorage(materials: Materials, bar_d: float, joint: Joint) -> float:
    """How far (m) a pile's bars enter the cap: their whole anchorage, or for a pinned joint 10 bars and at least 0.25 m."""
    return materials.anchorage(bar_d) if joint == Joint.RIGID else max(_PINNED_ANCHORAGE, bar_d / 100)


@dataclass(frozen=True)
class BarGroup:
    """Equal main bars, of `bar_d` (mm). They are `coupled` to the bars that end at their `top`, or else lap or begin there."""

    count: int
    bar_d: float
    top: float
    length: float
    coupled: bool = False

    @property
    def bottom(self) -> float:
        return round(self.top + self.length, 6)


@dataclass(frozen=True)
class ScheduleLine:
    """A line of the bar schedule of one pile. `length` is that of one piece. Spirals and rings have a `pitch`."""

    role: str
    count: int
    bar_d: float
    length: float
    top: float
    bottom: float
    pitch: float | None = None
    coupled: bool = False

    @property
    def mass(self) -> float:
        """Tonnes."""
        return self.count * self.length * bar_area(self.bar_d) * STEEL_DENSITY


@dataclass(frozen=True, eq=False)
class Cage:
    """The steel of one pile. `model` is any section with the pile's outline and materials."""

    model: ConcreteSection
    groups: tuple[BarGroup, ...]
    spirals: tuple[SpiralRun, ...]

    @classmethod
    def uniform(cls, spiral: Spiral, length: float, joint: Joint) -> Cage:
        """The spiral and the bars of its section, unbroken from the cap to the foot of a pile of this length."""
        section, foot = spiral.section, cage_foot(length)
        top = -cap_anchorage(section.materials, section.bar_d, joint)
        return cls(section, (BarGroup(section.bars, section.bar_d, top, round(foot - top, 6)),), (SpiralRun(spiral, 0.0, foot),))

    def raised(self, height: float) -> Cage:
        """The cage with its depths measured from so far below the head. From above it, the top bars and spiral go on up."""
        groups = tuple(
            replace(group, length=group.length - height)
            if height < 0 and group.top <= 0
            else replace(group, top=group.top - height)
            for group in self.groups
        )
        runs = (SpiralRun(run.spiral, max(run.top - height, 0) * (run.top > 0), run.bottom - height) for run in self.spirals)
        return Cage(self.model, groups, tuple(run for run in runs if run.bottom > 0) or self.spirals[-1:])

    @property
    def bottom(self) -> float:
        return max(group.bottom for group in self.groups)

    @property
    def anchorage(self) -> float:
        """How far the bars stand above the head."""
        return -min(group.top for group in self.groups)

    @cached_property
    def strongest(self) -> ConcreteSection:
        return max(self._full_sections, key=lambda section: section.steel_area)

    @property
    def bars(self) -> int:
        return self.strongest.bars

    @property
    def bar_d(self) -> float:
        return self.strongest.bar_d

    @property
    def couplers(self) -> int:
        return sum(group.count for group in self.groups if group.coupled)

    @property
    def shift(self) -> float:
        """How far (m) the moment diagram is shifted before bars are curtailed."""
        return moment_shift(self.strongest.web[0])

    @cached_property
    def schedule(self) -> tuple[ScheduleLine, ...]:
        return (
            *(ScheduleLine(MAIN, g.count, g.bar_d, g.length, g.top, g.bottom, coupled=g.coupled) for g in self.groups),
            *(ScheduleLine(SPIRAL, 1, r.spiral.bar_d, r.length, r.top, r.bottom, r.spiral.pitch) for r in self.spirals),
            *self._rings(),
        )

    @cached_property
    def steel(self) -> float:
        """Tonnes."""
        return sum(line.mass for line in self.schedule)

    @cached_property
    def sections(self) -> tuple[Array, tuple[ConcreteSection, ...]]:
        """The depths at which the section that may be counted on changes, and the sections from the head down.

        A bar counts in step with its distance from a free end, and wholly after its anchorage or its lap. Each depth takes the
        weakest section within the shift of the moments. The first and the last section hold to the pile's ends.
        """
        if len(self.groups) == 1 and self.groups[0].top <= _CELL / 2:
            return np.zeros(0), (self.strongest,)
        known = sorted(self._full_sections, key=lambda section: section.steel_area)
        area = np.array([group.count * bar_area(group.bar_d) for group in self.groups]) @ self._development
        if area.min() < known[0].steel_area * (1 - 1e-6):  # a short lap, or a gap
            known.insert(0, self._section(known[0].bars, area.min()))
        index = np.searchsorted([section.steel_area * (1 - 1e-6) for section in known], area, "right") - 1
        index = minimum_filter1d(np.maximum(index, 0), 2 * math.ceil(self.shift / _CELL) + 1, mode="nearest")
        changes = np.flatnonzero(np.diff(index)) + 1
        return changes * _CELL, tuple(known[each] for each in index[np.r_[0, changes]])

    def flexure(self, depth: Array) -> Array:
        """`ConcreteSection.flexure` at each depth, along the first axis."""
        changes, sections = self.sections
        return np.array([section.flexure for section in sections]).T[:, changes.searchsorted(depth)]

    def side_by_side(self) -> Iterator[Sequence[BarGroup]]:
        """Each set of groups that pass some depth together."""
        for present in np.unique(self._development > 0, axis=1).T:
            if present.any():
                yield [group for group, there in zip(self.groups, present) if there]

    @cached_property
    def _development(self) -> Array:
        """The share of each group's strength (rows) in each cell of depth. Ends at the head, at the foot or coupled are held."""
        depth, shares = _CELL * (np.arange(max(round(self.bottom / _CELL), 1)) + 0.5), []
        for group in self.groups:
            lap, anchorage = self.model.materials.lap(group.bar_d), self.model.materials.anchorage(group.bar_d)
            others = [other for other in self.groups if other is not group]
            laps_above = any(other.top < group.top < other.bottom < min(group.bottom, self.bottom - _CELL) for other in others)
            laps_below = any(max(group.top, _CELL) < other.top < group.bottom < other.bottom for other in others)
            top_held = group.top <= _CELL / 2 or (group.coupled and self._is_coupled_at(group.top))
            foot_held = group.bottom >= self.bottom - _CELL or self._is_coupled_at(group.bottom)
            from_top = (depth - group.top) / (1e-9 if top_held else lap if laps_above else anchorage)
            from_foot = (group.bottom - depth) / (1e-9 if foot_held else lap if laps_below else anchorage)
            shares.append(clipped(np.minimum(from_top, from_foot), 0, 1))
        return np.array(shares)

    def _is_coupled_at(self, depth: float) -> bool:
        """Whether every bar that ends at this depth has one that is coupled to it."""
        ending = sum(group.count for group in self.groups if abs(group.bottom - depth) < _CELL / 2)
        return 0 < ending == sum(group.count for group in self.groups if group.coupled and abs(group.top - depth) < _CELL / 2)

    @cached_property
    def _full_sections(self) -> list[ConcreteSection]:
        """The sections where every bar that is present has its whole strength, and that of each group alone."""
        sets = [[group] for group in self.groups]
        if len(sets) > 1:
            whole = self._development[:, np.isin(self._development, (0, 1)).all(axis=0)] > 0
            sets += [
                [g for g, there in zip(self.groups, column) if there] for column in np.unique(whole, axis=1).T if column.any()
            ]
        found = (self._section(sum(g.count for g in each), sum(g.count * bar_area(g.bar_d) for g in each)) for each in sets)
        return list(dict.fromkeys(found))

    def _section(self, bars: int, area: float) -> ConcreteSection:
        size = max(math.floor(1e4 * math.sqrt(4 * area / (math.pi * bars)) + 1e-6) / 10, 0.1)
        return section_of(self.model.outline, self.model.materials, bars, size)

    def _rings(self) -> Iterator[ScheduleLine]:
        """Rings inside the main bars keep the cage's shape while it is lifted. They are not counted on for strength."""
        outline, first = self.model.outline, min(0.5, self.bottom / 2)
        size, count = 16.0 if outline.depth <= 1 else 20.0, int((self.bottom - first) / RING_SPACING) + 1
        girth = outline.girth(self.model.materials.cover + (self.bar_d + size / 2) / 1000) + size / 100  # welded over 10 bars
        yield ScheduleLine(RING, count, size, round(girth, 2), first, first + (count - 1) * RING_SPACING, RING_SPACING)


def cage_foot(length: float) -> float:
    """The depth of the foot of the cage in a pile of this length."""
    return round(max(length - TIP_CLEARANCE, length / 2), 6)
