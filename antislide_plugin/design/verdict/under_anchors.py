"""Surfaces that pass under a wall's anchors. The anchors then ride with the slide, and the piles must hold it alone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from ...core.arrays import Array
from ...mechanics.slope.sweep.paths import Paths, Underpass
from ...mechanics.slope.sweep.restraint import Restraint
from .resistance import restraint_of
from .stability import Stability
from .wall_loads import LoadedWall


def with_surfaces_under_anchors(stability: Stability, walls: Sequence[LoadedWall]) -> Stability:
    """Each tier is tried as if it gave nothing, and only where that falls short with what its bare piles give."""
    restraint, (x, depth) = stability.walls, _grout_bodies(stability, walls)
    bare = cache(lambda: restraint_of(walls, restraint.x, anchored=False).forces)
    for tier in np.flatnonzero(np.isfinite(x).any(axis=0)).tolist():
        underpass = Underpass(x[:, tier], depth[:, tier], np.where(np.isfinite(x[:, tier]), restraint.x[:, tier], np.nan))
        idle = (np.isfinite(x) & np.isfinite(x[:, tier, None]) & (np.arange(restraint.tiers) <= tier))[..., None]
        found, nothing = [], replace(restraint, forces=restraint.forces * ~idle)
        for each, (*_, deep) in zip(stability.ground.cases, stability.searches):
            scope, required = replace(deep.scope, underpass=underpass), each.case.required
            paths = _crossing(deep.against(nothing, scope).sweep.worst(deep.error * required), restraint, tier, underpass)
            if paths.factor.min() < deep.error * required:
                alone = replace(restraint, forces=np.where(idle, bare(), restraint.forces))
                found.append(_crossing(deep.against(alone, scope).deciding(required), restraint, tier, underpass))
            else:
                found.append(Paths.blank(len(paths.factor)))
        stability = stability.lowered(found)
    return stability


def _grout_bodies(stability: Stability, walls: Sequence[LoadedWall]) -> tuple[Array, Array]:
    """The x and depth of the middle of the nearest grout body, for each strip and tier; NaN where there is no anchor."""
    stack, places = stability.ground.cases[0].slopes.stack, stability.walls.x
    run, drop = np.full((2, *places.shape), np.nan)
    for wall in (wall for wall in walls if len(wall.strips)):
        anchors = [pile.anchor for pile in wall.piles]
        reach, angle = np.array([(a.free_length + a.bond_length / 2, a.angle) if a else (np.inf, 0) for a in anchors]).T
        reaches = np.where(wall.overlaps > 0, reach, np.inf)
        shortest, angle = reaches.min(axis=1), np.radians(angle[reaches.argmin(axis=1)])
        shortest[np.isinf(shortest)] = np.nan
        run[wall.strips, wall.tiers], drop[wall.strips, wall.tiers] = shortest * np.cos(angle), shortest * np.sin(angle)
    rise = stack.at(np.nan_to_num(places - run), stack.ground) - stack.at(np.nan_to_num(places), stack.ground)
    return places - run, drop + rise


def _crossing(paths: Paths, walls: Restraint, tier: int, underpass: Underpass) -> Paths:
    """Those that go through or under this tier or a lower one, and began above its anchors."""
    way = np.arange(walls.ways)[:, None]
    kept = (way > walls.tiers) & ((way - walls.tiers - 1) % walls.tiers >= tier) & np.isfinite(underpass.x)
    began = paths.x[:, 0] < np.tile(underpass.until, walls.ways)
    return replace(paths, factor=np.where(kept.ravel() & began, paths.factor, np.inf))
