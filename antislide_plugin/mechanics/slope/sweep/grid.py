"""The nodes through which a swept surface may pass: columns along each section, and depths in each column."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.ndimage import maximum_filter1d, uniform_filter1d

from ....core.arrays import Array
from ..model import TOUCHING
from ..polylines import along_rows
from .restraint import Restraint
from .slopes import Slopes

BODY_COLUMN, DEEP_COLUMN = 1.5, 3.0  # m between columns, within the old slide and through intact ground
_CLOSEST_COLUMN = 0.6  # m
_BODY_COLUMNS, _DEEP_COLUMNS = (16, 150), (24, 75)  # fewest and most
_BANK = 0.4  # by which the gradient of a bank exceeds that of its section
_BANK_COLUMN, _ROUND_BANK = 1.0, 11  # m between columns at a bank, and the number of them round each of its points
_CLIFF = 1.5  # the gradient of a bank that needs the closest columns
_MOST_WITH_BANKS = 3  # times the number of even columns
_BODY_NODES, _DEEP_NODES = 10, 10
_WIDENING = 1.6  # the power by which nodes lie wider apart with depth
_MOST_SEAMS = 20
_ABOVE_BOTTOM = TOUCHING / 2  # m
_CORRIDOR_NODES = 7
_CORRIDOR_ENDS = 0.15  # of a surface's length, by which a corridor passes each of its ends


@dataclass(frozen=True, eq=False)
class Grid:
    """The nodes of a sweep.

    `x` is (sections, columns) and `depth` (sections, columns, nodes). Node 0 is at the ground; the others have no order.
    """

    x: Array
    depth: Array

    @cached_property
    def at_ground(self) -> Array:
        return self.depth < TOUCHING

    def rows(self, kept: Array) -> Grid:
        return Grid(self.x[kept], self.depth[kept])


def columns(start: Array, end: Array, count: int, fixed: Array, slopes: Slopes | None = None) -> Array:
    """Even columns from `start` to `end`, of which the nearest is moved onto each of the `fixed` x (sections, any; or NaN).

    Given the `slopes`, more are set at steep banks, which would otherwise fall between them.
    """
    x = start[:, None] + (end - start)[:, None] * np.linspace(0, 1, count)
    if slopes is not None:
        x = _closer_at_banks(x, slopes)
    taken, row = np.zeros(x.shape), np.arange(len(x))
    taken[:, [0, -1]] = np.inf
    for at in fixed.T:
        nearest = np.argmin(np.abs(x - np.nan_to_num(at)[:, None]) + taken, axis=1)
        within = (at > start) & (at < end) & (np.abs(np.where(taken > 0, x, np.inf) - at[:, None]).min(axis=1) > 1e-6)
        x[row[within], nearest[within]], taken[row[within], nearest[within]] = at[within], np.inf
    return np.sort(x, axis=1)


def _closer_at_banks(even: Array, slopes: Slopes) -> Array:
    stack, step = slopes.stack, even[:, 1:2] - even[:, :1]
    falls = -np.diff(stack.ground, axis=1) / np.maximum(np.diff(stack.x, axis=1), 0.1)
    closest = _CLOSEST_COLUMN if (falls * stack.inside[:, 1:]).max() > _CLIFF else _BANK_COLUMN
    if step.max() <= 1.65 * closest:
        return even
    x = even[:, :1] + (even[:, -1:] - even[:, :1]) * np.linspace(0, 1, int(np.ptp(even, axis=1).max() / closest) + 2)
    ground, cell = stack.at(x, stack.ground), np.maximum(x[:, 1:2] - x[:, :1], 1e-6)
    fall = -np.diff(ground, axis=1) / cell
    inside = stack.at(x, stack.inside * 1.0)[:, 1:] > 0
    steep = (uniform_filter1d(fall, 3, axis=1) > np.median(fall, axis=1, keepdims=True) + _BANK) & inside
    if not steep.any():
        return even
    density = np.where(maximum_filter1d(steep, _ROUND_BANK, axis=1), np.maximum(1 / closest, 1 / step), 1 / step)
    summed = np.pad(np.cumsum(density * cell, axis=1), ((0, 0), (1, 0)))
    shares = np.linspace(0, 1, min(int(summed.max()) + 2, _MOST_WITH_BANKS * even.shape[1]))
    return np.array([np.interp(shares * own[-1], own, at) for own, at in zip(summed, x)])


def body_column(slopes: Slopes) -> float:
    """The distance (m) between columns within the old slide.

    A thin slide needs them closer, for the wedges at a surface's ends.
    """
    return float(np.clip(slopes.stack.slip.max() / 3, _CLOSEST_COLUMN, BODY_COLUMN))


def body_grid(slopes: Slopes, walls: Array, nodes: int = _BODY_NODES) -> Grid:
    """Within the old slide, with a column at each of the `walls` (sections, any)."""
    start, end = slide_ends(slopes)
    x = columns(start, end, _count(end - start, body_column(slopes), _BODY_COLUMNS) + walls.shape[1], walls, slopes)
    return body_nodes(slopes, x, nodes)


def body_nodes(slopes: Slopes, x: Array, nodes: int) -> Grid:
    """In columns at `x`: even steps down to the old slip surface, and the seams above it."""
    levels, slip, _ = slopes.cut_at(x)
    seams = _seams(slopes, levels, slip)
    return Grid(x, np.dstack([slip[..., None] * np.linspace(0, 1, nodes + 1), np.minimum(seams, slip[..., None])]))


def deep_grid(slopes: Slopes, walls: Restraint, floor: Array, nodes: int = _DEEP_NODES, spacing: float = DEEP_COLUMN) -> Grid:
    """Over the whole of each section, down to the depth `floor`, which broadcasts to the stack's points.

    One line of nodes lies at the depth of the nearest wall's tips, under which a surface meets no force.
    """
    stack = slopes.stack
    start, end = stack.x[:, 0], stack.x[:, -1]
    count = _count((end - start) * DEEP_COLUMN / spacing, DEEP_COLUMN, _DEEP_COLUMNS if spacing >= DEEP_COLUMN else (60, 150))
    x = columns(start, end, count + walls.tiers, np.column_stack([walls.x, *outline_ends(slopes)]), slopes)
    return Grid(x, np.dstack([deep_nodes(slopes, x, floor, nodes).depth, walls.nearest_tips(x)]))


def deep_nodes(slopes: Slopes, x: Array, floor: Array, nodes: int) -> Grid:
    """In columns at `x`: widening steps down to the `floor`, the old slip surface, and the seams."""
    stack, (levels, slip, _) = slopes.stack, slopes.cut_at(x)
    floor = stack.at(x, np.broadcast_to(floor, stack.x.shape).copy())
    ladder = floor[..., None] * np.linspace(0, 1, nodes + 1) ** _WIDENING
    return Grid(x, np.dstack([ladder, slip, _seams(slopes, levels, floor)]))


def corridor(slopes: Slopes, x: Array, depth: Array, walls: Restraint, floor: Array, share: float) -> Grid:
    """A fine grid round one surface in each section, `share` of its greatest depth above and below it.

    `floor` gives the greatest depth at the stack's points.
    """
    stack, more = slopes.stack, _CORRIDOR_ENDS * (x[:, -1] - x[:, 0])
    start, end = np.maximum(x[:, 0] - more, stack.x[:, 0]), np.minimum(x[:, -1] + more, stack.x[:, -1])
    count = _count(end - start, DEEP_COLUMN, (32, 64)) + walls.tiers
    at = columns(start, end, count, np.column_stack([walls.x, *outline_ends(slopes)]))
    levels, slip, _ = slopes.cut_at(at)
    within = levels[0] - along_rows(at, x, stack.at(x, stack.ground) - depth)
    centre = np.where((at >= x[:, :1]) & (at <= x[:, -1:]), within, along_rows(at, x, depth))[..., None]
    band = centre + share * depth.max(axis=1)[:, None, None] * np.linspace(-1, 1, _CORRIDOR_NODES)
    lines = np.dstack([slip, np.moveaxis(levels[0] - levels[1:-2], 0, 2) - _ABOVE_BOTTOM, walls.nearest_tips(at)])
    nearest = np.take_along_axis(lines, np.argsort(np.abs(lines - centre), axis=2)[..., :3], axis=2)
    return Grid(at, np.clip(np.dstack([0 * slip, band, nearest]), 0, stack.at(at, floor)[..., None]))


def slide_ends(slopes: Slopes) -> tuple[Array, Array]:
    """The x of the old slide's head and toe in each section; or of the section's ends, where it has no slide."""
    sliding = np.pad(slopes.stack.slip > 0, ((0, 0), (1, 1)))
    return _ends(slopes.stack.x, sliding[:, 2:] | sliding[:, 1:-1] | sliding[:, :-2])


def outline_ends(slopes: Slopes) -> tuple[Array, Array]:
    return _ends(slopes.stack.x, slopes.stack.inside)


def _ends(x: Array, marked: Array) -> tuple[Array, Array]:
    row = np.arange(len(x))
    return x[row, marked.argmax(axis=1)], x[row, -1 - marked[:, ::-1].argmax(axis=1)]


def _count(lengths: Array, spacing: float, limits: tuple[int, int]) -> int:
    return int(np.clip(np.ceil(lengths.max() / spacing), *limits)) + 1


def _seams(slopes: Slopes, levels: Array, floor: Array) -> Array:
    """Depths just above the bottoms of the layers that end above the `floor`. Of very many, those of the weakest layers."""
    bottoms = levels[0] - levels[1:-2]
    present = (np.diff(bottoms, axis=0, prepend=0) > _ABOVE_BOTTOM) & (bottoms < floor - TOUCHING) & (floor > 0)
    layers = np.flatnonzero(present.any(axis=(1, 2)))
    stress = np.array([slopes.soils[k].gamma * bottoms[k][present[k]].mean() for k in layers])
    weakest = layers[np.argsort(slopes.intact.c[layers] / stress + slopes.intact.tan_phi[layers])[:_MOST_SEAMS]]
    return np.moveaxis(np.clip(bottoms[weakest] - _ABOVE_BOTTOM, 0, floor), 0, 2)
