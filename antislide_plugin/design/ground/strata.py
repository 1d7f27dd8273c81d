"""The strata of a site, correlated between its boreholes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from heapq import merge

import numpy as np

from ...core.arrays import Array, Surface
from ...core.errors import Origin
from ...core.records import name_key
from ...i18n import tr
from ...mechanics.slope.model import MAX_STRATA
from .boreholes import Borehole, between

THINNEST = 0.01  # m


@dataclass(frozen=True, eq=False)
class Strata:
    """`soils` go from the top down. `depths` gives a row for each point: the depth of every soil's bottom."""

    soils: tuple[str, ...]
    depths: Surface

    def bottoms(self, points: Array) -> Array:
        """Depths that never decrease along a row. The last soil goes on downwards, so it has no column."""
        return np.maximum.accumulate(self.depths(points), axis=1)[:, :-1]

    def at(self, xy: Sequence[float]) -> list[tuple[str, float]]:
        """The soils present under a point, each with the depth of its bottom. The last depth is infinite."""
        bottoms = np.r_[self.bottoms(np.array([xy], dtype=float))[0], np.inf]
        present = np.diff(bottoms, prepend=0) >= THINNEST
        return [(soil, float(depth)) for soil, depth, there in zip(self.soils, bottoms, present) if there]


@dataclass(eq=False)
class _LoggedLayer:
    """One layer of the site, with its bottom in each hole that met it."""

    soil: str
    bottoms: dict[int, float]

    @property
    def depth(self) -> float:
        return sum(self.bottoms.values()) / len(self.bottoms)


def correlate(boreholes: Sequence[Borehole]) -> Strata | None:
    """One sequence of layers that holds every log in order. A layer thins to nothing at a hole that lacks it."""
    holes = sorted((hole for hole in boreholes if hole.strata), key=lambda hole: (-len(hole.strata), hole.name))
    if not holes:
        return None
    units: list[_LoggedLayer] = []
    for number, hole in enumerate(holes):
        units = _merged(units, [_LoggedLayer(soil, {number: depth}) for soil, depth in hole.strata])
        if len(units) > MAX_STRATA:
            problem = tr("the logs make more than {most} layers. Give like soils one name.", most=MAX_STRATA)
            raise Origin(hole.origin.layer).error(problem)
    return Strata(tuple(unit.soil for unit in units), between(holes, _depth_table(units, holes)))


def _merged(units: list[_LoggedLayer], log: list[_LoggedLayer]) -> list[_LoggedLayer]:
    """Match the soils that come in the same order in both, and fit the others in by their depth."""
    matcher = SequenceMatcher(None, [name_key(u.soil) for u in units], [name_key(u.soil) for u in log], autojunk=False)
    merged: list[_LoggedLayer] = []
    for change, start, end, first, last in matcher.get_opcodes():
        if change == "equal":
            merged += [_LoggedLayer(a.soil, a.bottoms | b.bottoms) for a, b in zip(units[start:end], log[first:last])]
        else:
            merged += merge(units[start:end], log[first:last], key=lambda unit: unit.depth)
    return merged


def _depth_table(units: list[_LoggedLayer], holes: list[Borehole]) -> Array:
    """Every layer's bottom at every hole. Below the end of a hole it comes from the holes that went through the layer."""
    logged = np.array([[unit.bottoms.get(number, 0.0) for unit in units] for number in range(len(holes))])
    ends_in, spots = logged.argmax(axis=1), np.array([hole.xy for hole in holes])
    depths = np.maximum.accumulate(logged, axis=1)
    for layer in range(len(units) - 1):
        short = ends_in <= layer
        if short.any():
            proving = [hole for hole, stops in zip(holes, short) if not stops]
            depths[short, layer] = np.maximum(depths[short, layer], between(proving, depths[~short, layer])(spots[short]))
    return np.maximum.accumulate(depths, axis=1)
