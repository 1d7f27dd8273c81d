"""What a wall gives against a slip at each depth."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ...core.arrays import Array
from ...mechanics.pile.batch import LEAST_EMBEDMENT, NOTHING_IMPOSED, PileBatch, arm_and_height
from ...mechanics.pile.capacity import capacities
from ...mechanics.pile.lateral import LateralPiles
from ...mechanics.pile.load import Pile, PileLoad
from ...mechanics.pile.settings import PileSettings
from ...mechanics.slope.sweep.restraint import Restraint
from ..layout.settings import LayoutSettings
from .pile_ground import PileGround
from .wall_loads import LoadedWall

ABOVE = np.array([0.0, 0.1, 0.25, 0.5, 0.75])  # shares of the slide's thickness
BELOW = np.array([0.0, 0.8, 2.0, 3.5, 5.5, 8.0, 11.0, 15.0, 20.0, 27.0, 36.0, 50.0, 70.0, 150.0])  # m under the slip surface
_SOLVED_ABOVE = 3  # of `ABOVE`, the one share at which piles are solved
_TOLERANCE = 0.04
_BATCH = 2000

LoadsAt = Callable[[Array, Array], Sequence[PileLoad]]
"""The loads of some piles, by their indices and the depths of the slip."""


def pile_resistance(piles: Sequence[Pile], slip: Array, loads_at: LoadsAt, settings: LayoutSettings) -> Array:
    """The pressure (kN/m) that each pile stands, for a slip at the depths of `ABOVE` and then of `BELOW`.

    Above the old slip surface it is solved halfway down, and nowhere taken as more than that. It is also solved as if the soil
    between the two surfaces gave nothing, and the larger counts: a thin weak layer that yields does not fail a pile.
    """
    depths = np.c_[slip * ABOVE[_SOLVED_ABOVE], slip[:, None] + BELOW, slip, slip]
    levers = np.r_[np.ones(1 + len(BELOW)), lever_ratio(ABOVE[_SOLVED_ABOVE:], settings.pile)]
    rows, columns = np.nonzero(np.array([pile.length for pile in piles])[:, None] - depths >= LEAST_EMBEDMENT)
    found = np.zeros(depths.shape)
    for start in range(0, len(rows), _BATCH):
        own, at = rows[start : start + _BATCH], columns[start : start + _BATCH]
        batch = PileBatch.of([piles[row] for row in own], loads_at(own, depths[own, at]), settings.pile)
        model = LateralPiles.of(batch.but(arm=batch.arm * levers[at]), settings.pile)
        forces = np.minimum(capacities(model, _TOLERANCE), settings.pile_capacity or np.inf)
        found[own, at] = forces * model.piles.rows / model.piles.spacing
    half, whole = found[:, :1], found[:, 1:2]
    in_soil = np.c_[half.repeat(_SOLVED_ABOVE + 1, axis=1), np.minimum(half, (half + whole) / 2)]
    spanning = np.c_[found[:, -2:-1] * levers[-2] / lever_ratio(ABOVE[:_SOLVED_ABOVE], settings.pile), found[:, -2:]]
    return np.c_[np.maximum(in_soil, spanning), found[:, 1:-2]]


def lever_ratio(share: Array, settings: PileSettings) -> Array:
    """The arm above the old slip surface of the thrust of a slip at this share of its depth, over that of the whole slide."""
    whole = arm_and_height(np.ones(1), settings, NOTHING_IMPOSED)[0]
    return np.asarray((1 - share) / whole + share)


def wall_resistance(
    ground: PileGround, by_piles: Array, embedment: Array, span: Array, diameter: float, add_diameter: bool
) -> tuple[Array, Array]:
    """Depths down to the tips, and the force (kN/m) at each: what the piles give, and no more than squeezing allows."""
    depths = np.c_[ground.slip[:, None] * ABOVE, ground.slip[:, None] + np.minimum(BELOW, np.maximum(embedment, 0)[:, None])]
    columns = np.repeat(np.arange(len(span)), depths.shape[1])
    soil = ground[columns].sliding_soil(depths.ravel(), np.zeros(depths.size))
    forces = np.minimum(by_piles, soil.most_pressure(span[columns], diameter, add_diameter).reshape(depths.shape))
    tips = np.maximum(ground.slip + embedment, 1e-3)[:, None]
    return np.minimum(depths, tips) + 1e-6 * np.arange(depths.shape[1]), forces * (depths < tips - 1e-9)


def restraint_of(walls: Sequence[LoadedWall], x: Array, anchored: bool = True) -> Restraint:
    """The walls as the sweeps see them. A strip gets the mean of the piles that hold it, over the share of it that they hold."""
    depths = np.zeros((*x.shape, 1)) + np.arange(len(ABOVE) + len(BELOW))
    forces, heads = np.zeros(depths.shape), np.zeros(x.shape)
    for wall in (wall for wall in walls if len(wall.strips)):
        settings, ground, overlaps = wall.study.settings.layout, wall.ground, wall.overlaps
        pressure = wall.at_piles(wall.on_strips)

        def loads_at(rows: Array, depth: Array, wall: LoadedWall = wall, pressure: Array = pressure) -> list[PileLoad]:
            return wall.loads_at(rows, depth, pressure[rows])

        stands = pile_resistance(
            wall.piles if anchored else [replace(pile, anchor=None) for pile in wall.piles], ground.slip, loads_at, settings
        )
        heads[wall.strips, wall.tiers] = ((overlaps > 0) * -wall.protrusions).max(axis=1)
        held = np.max([overlaps[:, row].sum(axis=1) for row in wall.wall.rows], axis=0)
        share = np.minimum(held / wall.strip_widths + 1e-6, 1) / np.maximum(overlaps.sum(axis=1), 1e-9)
        embedment = np.where(overlaps > 0, np.array([pile.length for pile in wall.piles]) - ground.slip, -np.inf).max(axis=1)
        embedment = np.where(np.isfinite(embedment), embedment, embedment.max())
        given = wall_resistance(
            wall.strip_ground,
            overlaps @ stands * share[:, None],
            embedment,
            wall.spans,
            wall.wall.diameter,
            settings.add_diameter,
        )
        depths[wall.strips, wall.tiers], forces[wall.strips, wall.tiers] = given
    return Restraint(x, depths, forces, heads)
