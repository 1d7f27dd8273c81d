"""Slides that their strips cannot speak for: those that fall two ways, and those that go on beyond their outline."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Array, Surface
from ...core.errors import NotApplicableError
from ...i18n import tr
from ...mechanics.soil import GAMMA_WATER
from ..ground.plan import densified
from ..ground.strips import Strips
from ..shapes import SAME_POINT, parts
from .site import about
from .stability import WIDEST, CaseGround

_SPAN = 5.0  # m each way over which the ground's fall is taken, so that hummocks do not count
_NOTABLE, _DECISIVE = 0.04, 0.2  # shares of the slide's area
_OBLIQUE, _LEVEL = 0.577, 0.05  # tan 30°, and the least cross fall that counts
_NEAR, _DEEP = 3.0, 1.0  # m between two outlines, and of slide under their border
ABOVE_BASE = 0.02  # m, where the soil of the slip surface is read


def check_cross_fall(strips: Strips, cases: Sequence[CaseGround]) -> None:
    """Warn of ground that would slide across the strips, as a spur's flanks do, and refuse a verdict where there is much."""
    share = max(_sliding_across(strips, each) for each in cases)
    problem = tr(
        "About {share:.0f} % of it falls across its direction of movement, steeply enough to slide that way. The strips do not "
        "check that. Draw each part that moves its own way as a slide of its own.",
        share=100 * share,
    )
    if share >= _DECISIVE:
        raise NotApplicableError(problem)
    if share >= _NOTABLE:
        strips.model.journal.warn(about(strips.landslide, problem))


def check_wholeness(strips: Strips) -> None:
    """Refuse a verdict where the measured slip surface runs on into another outline above or below, whose push is then missed."""
    raster, own = strips.model.slip_raster, strips.landslide.geometry
    if raster is None:
        return
    for other in (each for each in strips.model.landslides if each.geometry.distance(own) <= _NEAR):
        beyond = other.geometry.difference(own.buffer(SAME_POINT))
        lines = [line for line in parts(own.boundary.intersection(beyond.buffer(_NEAR)), "LineString") if line.length]
        if not lines:
            continue
        points = np.vstack([densified(np.array(line.coords), 1.0)[:, :2] for line in lines])
        step = _NEAR / 2 * strips.direction(points)
        deep = points[np.minimum(*(np.abs(np.nan_to_num(raster(points + way * step))) for way in (-1, 1))) > _DEEP]
        if len(deep) and np.ptp(strips.frame.project(deep)[0]) > max(WIDEST, strips.widths.sum() / 2):
            problem = tr("Its slip surface runs on into “{name}”, so the two move as one. Merge their outlines.", name=other.name)
            raise NotApplicableError(problem)


def _sliding_across(strips: Strips, ground: CaseGround) -> float:
    """The share of the area that falls short as an endless slope down its own fall line, which the strips do not follow.

    That is ground which falls more across the strips than along them; and, as on a spur, ground whose slip surface falls away
    from the middle by over 30°. In a hollow, the two sides hold each other.
    """
    stack, strength, quake = ground.slopes.stack, ground.slopes.sheared, ground.slopes.seismic
    sliding = stack.slip > 0
    if not sliding.any():
        return 0.0
    xy, depth, v = strips.xy[sliding], stack.slip[sliding], (strips.v[:, None] + 0 * stack.x)[sliding]
    area, along = (np.gradient(stack.x, axis=1) * strips.widths[:, None])[sliding], strips.frame.direction(xy)
    outward = along[:, ::-1] * (-1, 1)
    outward *= np.sign((strips.to_frame(xy + outward)[0] - v) * (v - np.average(v, weights=area + 1e-9)))[:, None]
    forward, sideways = (np.abs(_fall(strips.model.ground, xy, way)) for way in (along, outward))
    away = np.minimum(_fall(strips.surface(stack.ground - stack.slip), xy, outward), sideways)
    base, fall = stack.ground[sliding] - depth, np.hypot(forward, sideways)
    soil = (stack.bottoms[:-1, sliding] > base + ABOVE_BASE).sum(axis=0)
    stress = np.array([each.gamma for each in stack.soils])[soil] * depth / (1 + fall**2)
    pore = 0.0 if stack.water is None else GAMMA_WATER * np.maximum(stack.water[sliding] - base, 0)
    holds = strength.c[soil] + np.maximum(stress - pore, 0) * strength.tan_phi[soil]
    needed = ground.case.required * stress
    slides = ((sideways > forward) & (holds < needed * (sideways + quake))) | (
        (away > _OBLIQUE * forward) & (holds < needed * (fall + quake))
    )
    return float(area[slides & (sideways > _LEVEL)].sum() / area.sum())


def _fall(level: Surface, xy: Array, way: Array) -> Array:
    return np.nan_to_num((level(xy - _SPAN * way) - level(xy + _SPAN * way)) / (2 * _SPAN))
