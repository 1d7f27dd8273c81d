"""Which rows of a wall share one load."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Array
from .piles import PileWall
from .study import SlideStudy

_LIKE_THICKNESS, _NEARLY = 0.5, 0.9  # of the slide's thickness at row 1, and of a row's share of the thrust


def sharing(study: SlideStudy, wall: PileWall) -> Array:
    """A mark for the piles of the rows that can share row 1's load.

    Such a row stands in a like thickness of the slide. Unless a cap ties it to row 1, its share must also reach it from above.
    """
    rows, stack = wall.rows, study.strips.stack
    found = np.ones(len(wall.piles), dtype=bool)
    if len(rows) == 1:
        return found
    strips = np.abs(study.strips.v - wall.v[:, None]).argmin(axis=1)
    places, own = np.c_[wall.x, wall.x_at(wall.v)], stack.rows(strips)
    slip, thrust = own.at(places, own.slip), own.at(places, study.ground.thrusts[0][strips])
    for number, row in reversed(list(enumerate(rows))[1:]):
        (thickness, in_front), (arriving, whole) = slip[row].sum(axis=0), thrust[row].sum(axis=0)
        tied, share = all(wall.piles[index].capped for index in row), (len(rows) - number) / len(rows)
        found[row] = thickness >= _LIKE_THICKNESS * in_front and (tied or arriving >= _NEARLY * share * whole)
        if not found.all():  # without this row, the others have other shares
            break
    return found
