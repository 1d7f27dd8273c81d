"""Lines z(x): single ones as (m, 2) arrays, and batches as two (n, m) arrays whose rows are padded with their last point."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Array, clipped

STEP = 1e-5  # m: the width that a vertical step is given, so that every line is a function of x
_SAME = 1e-7  # m


def facing(line: Array, direction: int) -> Array:
    """A profile's line in x = direction · station, with x increasing and its steps widened to `STEP`."""
    turned = np.array(line[::direction], dtype=float) * (direction, 1)
    lead = STEP * np.arange(len(turned))
    widened = np.maximum.accumulate(turned[:, 0] - lead) + lead
    turned[:, 0] = np.where(widened - turned[:, 0] > _SAME, widened, turned[:, 0])
    return turned


def level(line: Array, x: Array | float) -> Array:
    return np.asarray(np.interp(x, line[:, 0], line[:, 1]))


def zeros_of(x: Array, gap: Array) -> Array:
    """Where `gap`, linear between the points `x`, changes its sign."""
    at = np.flatnonzero(gap[:-1] * gap[1:] < 0)
    return x[at] + (x[at + 1] - x[at]) * gap[at] / (gap[at] - gap[at + 1])


def along_rows(at: Array, x: Array, z: Array) -> Array:
    """`numpy.interp` for each row. Rows are laid end to end, so that one search serves them all. `z` may stack several lines."""
    count, points = x.shape
    at = clipped(at, x[:, :1], x[:, -1:])
    row = np.arange(count)[:, None]
    shift = row * (np.max(x[:, -1] - x[:, 0]) + 1.0) - x[:, :1]
    left = np.minimum(np.searchsorted((x + shift).ravel(), at + shift, side="right") - 1, (row + 1) * points - 2)
    z = z.reshape(*z.shape[:-2], -1)
    x0, z0 = x.take(left), z.take(left, axis=-1)
    return z0 + (z.take(left + 1, axis=-1) - z0) * ((at - x0) / np.maximum(x.take(left + 1) - x0, 1e-12))


def merged(x: Array, more: Array) -> Array:
    """Each row of `x` with the distinct points of `more` that lie within it."""
    end = x[:, -1:]
    both = np.sort(np.concatenate([x, clipped(more, x[:, :1], end)], axis=1), axis=1)
    both[:, 1:] = np.where(np.diff(both, axis=1) < _SAME, end, both[:, 1:])
    both = np.sort(np.where(both > end - _SAME, end, both), axis=1)
    return both[:, : max(np.max(np.sum(both < end, axis=1)), 1) + 1]


def subdivided(x: Array, count: int) -> Array:
    """Each interval split evenly, so that none is wider than 1 / `count` of its row."""
    pieces = np.ceil(np.diff(x, axis=1) / (x[:, -1:] - x[:, :1]) * count - 1e-9)
    number = np.concatenate([np.zeros((len(x), 1)), np.cumsum(pieces, axis=1)], axis=1)
    return along_rows(np.arange(number.max() + 1)[None, :], number, x)


def row_zeros(x: Array, gaps: Array) -> Array:
    """For each row, where any of `gaps` (lines, n, m) changes its sign. Rows are padded with their end."""
    row, line, at = np.nonzero((gaps[..., :-1] * gaps[..., 1:] < 0).transpose(1, 0, 2))
    before, after = gaps[line, row, at], gaps[line, row, at + 1]
    rank = np.arange(len(row)) - np.searchsorted(row, row)
    found = np.repeat(x[:, -1:], rank.max(initial=-1) + 1, axis=1)
    found[row, rank] = x[row, at] + (x[row, at + 1] - x[row, at]) * before / (before - after)
    return found
