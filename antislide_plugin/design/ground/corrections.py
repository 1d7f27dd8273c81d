"""A section's corrected slip line or water table, carried over to the strips beside it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ...i18n import tr
from ..site import Feature
from .plan import points_at, within
from .strips import Strips

_SAMPLES = 400


def corrected(strips: Strips, sections: Sequence[Feature]) -> Strips:
    """The strips with the model's corrections. Each fades linearly to the neighbouring sections, or else to the flanks.

    A correction is carried across to the same share of the way from head to toe, so that it keeps within the outline.
    """
    model = strips.model
    if not any(model.corrections_of(section) for section in sections):
        return strips
    sliding = strips.inside.any(axis=1)
    heads, toes = (
        np.interp(strips.v, strips.v[sliding], sign * np.where(strips.inside, sign * strips.x, np.inf).min(axis=1)[sliding])
        for sign in (1, -1)
    )

    def way_down(v: Array, x: Array) -> Array:
        head, toe = np.interp(v, strips.v, heads), np.interp(v, strips.v, toes)
        return (x - head) / np.maximum(toe - head, 1e-6)

    shares = way_down(strips.v[:, None], strips.x)
    flanks = strips.v[sliding][[0, -1]] + strips.widths[sliding][[0, -1]] * (-0.5, 0.5)
    lines = [np.stack([np.full(shares.shape, flank), 0 * shares, 0 * shares]) for flank in flanks]
    for section in sections:
        v, x, changes = _changes(strips, section)
        order = np.argsort(way_down(v, x))
        along = way_down(v, x)[order]
        shifts = [np.interp(shares, along, change[order], left=0, right=0) for change in changes]
        lines.append(np.stack([np.interp(shares, along, v[order]), *shifts]))
    return strips.shifted(*_between(np.stack(lines, axis=1), strips.v[:, None]))


def _changes(strips: Strips, section: Feature) -> tuple[Array, Array, tuple[Array, Array]]:
    """`v` and `x` of points along a section, and how much deeper its corrections put the slip surface and the water."""
    lines = strips.model.corrections_of(section)
    stations = np.unique(
        np.concatenate([np.linspace(0, section.geometry.length, _SAMPLES), *(line[:, 0] for line in lines.values())])
    )
    xy = points_at(section.geometry, stations)
    ground = strips.model.ground(xy)
    slip, water = np.zeros((2, len(xy)))
    if "slip" in lines:
        old = strips.model.slide(strips.landslide).slip
        slip = np.fmax(ground - np.interp(stations, lines["slip"][:, 0], lines["slip"][:, 1], left=np.nan, right=np.nan), 0)
        own = within(strips.landslide.geometry, xy)
        for other in strips.model.landslides:  # a line that goes on into the next slide corrects that one
            slip[within(other.geometry, xy) & ~own] = 0
        slip -= np.nan_to_num(old.depth(xy)) if old else 0
    if "water" in lines:
        if not strips.model.water:
            raise InputError(
                tr(
                    "CORRECTIONS gives water on section “{name}”, but the ground round it is dry. Enter WATER_DEPTH for the "
                    "rest.",
                    name=section.name,
                )
            )
        water = np.nan_to_num(ground - np.interp(stations, *lines["water"].T) - strips.model.water(xy))
    return *strips.to_frame(xy), (slip, water)


def _between(lines: Array, v: Array) -> Array:
    """`lines` are the offset and both shifts of each section at every point. Gives the shifts at the points' own `v`."""
    lines = np.take_along_axis(lines, np.argsort(lines[:1], axis=1), axis=1)
    right = np.clip((lines[0] < v).sum(axis=0), 1, lines.shape[1] - 1)[None, None]
    before, after = np.take_along_axis(lines, right - 1, axis=1)[:, 0], np.take_along_axis(lines, right, axis=1)[:, 0]
    share = np.clip((v - before[0]) / np.maximum(after[0] - before[0], 1e-9), 0, 1)
    return before[1:] + share * (after[1:] - before[1:])
