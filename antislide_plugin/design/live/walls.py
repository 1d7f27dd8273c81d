"""Where walls and piles stand on a cut, and how a drag along it moves them in plan."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

import numpy as np
from shapely.geometry import LineString, Point

from ...core.arrays import Array
from ..layout.alignment import spans_within
from ..layout.axis import TOLERANCE, Axis
from ..shapes import parts
from ..verdict.piles import WallPile
from .changes import Changes
from .cuts import Cut, strip_at
from .study import Study

_WITHIN = 0.5  # m by which a dragged wall stays inside the outline
_BESIDE = 2.0  # diameters from a cut, within which a pile is drawn on it: half of the usual widest spacing
_PAST_ENDS = 1.5  # m beyond its end piles, within which a wall is still met


@dataclass(frozen=True, eq=False)
class PileOnCut:
    """A pile near a cut, at its `station` and with the level of its `head` there."""

    given: WallPile
    station: float
    head: float


@dataclass(frozen=True, eq=False)
class WallCrossing:
    """A wall where a cut meets it, with its `line` in plan. `piles` are the nearest of each row, and none in a gap."""

    name: str
    station: float
    line: Any
    piles: Sequence[PileOnCut]


def crossings(study: Study, cut: Cut, changes: Changes, failing: Container[str] = ()) -> list[WallCrossing]:
    """From the crest down. Of the piles of a row that stand on one strip, one that is among the `failing` is shown."""
    walls, found = {wall.name: wall.loaded.wall for wall in study.verdict.walls}, []
    width = float(study.strips.widths[strip_at(study.strips, cut.v)])
    for name in {**study.lines, **changes.axes}:
        line = LineString(changes.axes[name]) if name in changes.axes else study.lines[name]
        for met in parts(Axis.of(line, _PAST_ENDS).line(-_PAST_ENDS, line.length + _PAST_ENDS).intersection(cut.line), "Point")[
            :1
        ]:
            piles = _moved(study, changes, name, walls[name].piles) if name in walls else []
            rows = [[piles[index] for index in row] for row in walls[name].rows] if piles else []
            nearest = [_nearest(row, cut.line, width / 2, failing) for row in rows]
            found.append(WallCrossing(name, float(cut.stations_of(met.coords)[0]), line, piles_on(study, cut, nearest)))
    return sorted(found, key=lambda crossing: cut.downhill * crossing.station)


def _nearest(row: Sequence[WallPile], line: Any, reach: float, failing: Container[str]) -> WallPile:
    apart = {pile: line.distance(Point(pile.xy)) for pile in row}
    return min(row, key=lambda pile: (pile.name not in failing or apart[pile] > reach + TOLERANCE, apart[pile]))


def piles_on(study: Study, cut: Cut, piles: Sequence[WallPile]) -> list[PileOnCut]:
    """Those of them that stand near the cut."""
    near = [pile for pile in piles if cut.line.distance(Point(pile.xy)) <= _BESIDE * pile.pile.diameter + TOLERANCE]
    stations = cut.stations_of([pile.xy for pile in near])
    heads = cut.level(stations) + [0.0 if pile.head is None else study.protrusions.get(pile.name, 0.0) for pile in near]
    return [PileOnCut(*each) for each in zip(near, stations.tolist(), heads.tolist())]


def moved_piles(study: Study, changes: Changes) -> list[WallPile]:
    """The piles of every wall, where the changes put them."""
    return [pile for wall in study.verdict.walls for pile in _moved(study, changes, wall.name, wall.loaded.wall.piles)]


def _moved(study: Study, changes: Changes, wall: str, piles: Sequence[WallPile]) -> list[WallPile]:
    """A moved pile's head is at the ground."""
    if wall not in changes.axes:
        return list(piles)
    east, north = np.subtract(changes.axes[wall][0], study.lines[wall].coords[0]).tolist()
    return [replace(pile, xy=(pile.xy[0] + east, pile.xy[1] + north), head=None) for pile in piles]


def with_wall_at(study: Study, cut: Cut, changes: Changes, crossing: WallCrossing | None, station: float) -> Changes:
    """The whole wall is shifted. Without a `crossing`, a new straight axis is put square to the cut."""
    low, high = cut.reach
    station = float(np.clip(station, min(low + _WITHIN, high), max(high - _WITHIN, low)))
    place, ahead = cut.points([station, station + _WITHIN])
    points: Array
    if crossing is not None:
        name, points = crossing.name, np.array(crossing.line.coords) + place - cut.points(crossing.station)
    else:
        taken = {*changes.axes, *study.lines}
        name = next(name for name in (f"W{number}" for number in count(1)) if name not in taken)
        across = LineString(place + np.outer((-1, 1), (ahead - place)[::-1] * (1, -1)))
        points = np.array(spanning(across, cut.outline, study.verdict.study.settings.layout.overhang).coords)[[0, -1]]
    return replace(changes, axes={**changes.axes, name: points.tolist()})


def spanning(line: Any, outline: Any, overhang: float) -> Any:
    """The line, lengthened where it would not pass both flanks by the overhang. One that misses the outline stays as it is."""
    if line.intersection(outline).length <= TOLERANCE:
        return line
    axis = Axis.of(line, outline.length + overhang)
    spans = spans_within(axis, line.length, outline)
    return axis.line(min(spans[0][0] - overhang, 0), max(spans[-1][1] + overhang, line.length))


def still_fitting(study: Study, changes: Changes) -> Changes:
    """Without those of soils and sections that are gone, and of walls that have since taken another shape or left the slide."""

    def is_shifted(name: str, points: Array) -> bool:
        before = np.array(study.lines[name].coords) if name in study.lines else points
        same_shape = before.shape == points.shape and np.allclose(points - points[0], before - before[0], rtol=0, atol=TOLERANCE)
        return same_shape and LineString(points).intersects(study.strips.landslide.geometry)

    return replace(
        changes,
        axes={name: points for name, points in changes.axes.items() if is_shifted(name, np.array(points))},
        slips={name: line for name, line in changes.slips.items() if name in study.sections},
        strengths={key: values for key, values in changes.strengths.items() if key in study.site.soils},
    )
