"""What each base between two nodes adds to the thrust.

Arrays of bases are (columns - 1, upper node, lower node, sections), and those of nodes (columns, nodes, sections):
with the sections last, one step of a sweep is one block of memory. They hold single precision, which halves the time.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....core.arrays import Array, clipped
from ..families import STEEPEST_HEAD, STEEPEST_TOE
from ..model import TOUCHING, layer_at
from ..slices import crack_water, overburden, standing_water, water_pressure, weaker_layer
from .grid import Grid
from .slopes import BELOW_FILL, Slopes, on_slip_surface

_LEAST_DIVISOR = 0.02  # a base that steep against the movement only ever holds, and very strongly


@dataclass(frozen=True, eq=False)
class Terms:
    """The slice terms of every base of a grid.

    Each base adds g = (K T - R) / (K p + q) to the horizontal thrust, at the factor K. A barred base has an infinite R.
    Shakhunyants's terms have no p and q. `crack` is the thrust with which a surface starts at each node.
    """

    driving: Array
    resisting: Array
    crack: Array
    p: Array | float | None = None
    q: Array | None = None

    def gains(self, factor: Array | float) -> Array:
        """What each base adds to the thrust at a factor of safety. `factor` is one number, or one for each section."""
        factor = np.asarray(factor, dtype=np.float32)
        gain: Array = self.driving * factor
        gain -= self.resisting
        if self.q is not None:
            divisor = self.q + factor * self.p
            gain /= np.maximum(divisor, _LEAST_DIVISOR * factor, out=divisor)
        return gain

    def taken(self, index: tuple[Array, ...]) -> Terms:
        """The terms of some bases."""
        p = self.p[index] if isinstance(self.p, np.ndarray) else self.p
        return Terms(self.driving[index], self.resisting[index], self.crack, p, None if self.q is None else self.q[index])


def shakhunyants_terms(slopes: Slopes, grid: Grid) -> Terms:
    """g = (K T - R) w, where a weight that holds is moved from T into R. With t = tan a, w = 1 / (cos a (1 + t tan φ))."""
    bases = _Bases.of(slopes, grid)
    helping, divisor = np.minimum(bases.vertical * bases.tan, 0), np.maximum(1 + bases.tan * bases.tan_phi, _LEAST_DIVISOR)
    for term in (bases.driving, bases.resisting):
        term -= helping
        term /= divisor
    return Terms(bases.driving, bases.resisting, bases.crack)


def janbu_terms(slopes: Slopes, grid: Grid, interslice_slope: Array | None = None) -> Terms:
    """Force equilibrium with c and tan φ divided by K: g = (K T - R) / (K (1 + λ t) + tan φ (t - λ)).

    The forces between slices are level (Janbu), or else have the slope λ that is given for each section (Spencer).
    """
    bases = _Bases.of(slopes, grid)
    if interslice_slope is None:
        return Terms(bases.driving, bases.resisting, bases.crack, 1.0, bases.tan * bases.tan_phi)
    slope = interslice_slope.astype(np.float32)
    return Terms(bases.driving, bases.resisting, bases.crack, 1 + slope * bases.tan, bases.tan_phi * (bases.tan - slope))


@dataclass(frozen=True, eq=False)
class _Bases:
    """The forces on every base of a grid.

    `driving` and `resisting` are the T and R of `Slices`, each over cos a. `vertical` is P.
    """

    tan: Array
    tan_phi: Array
    vertical: Array
    driving: Array
    resisting: Array
    crack: Array

    @classmethod
    def of(cls, slopes: Slopes, grid: Grid) -> _Bases:
        levels, slip, load = slopes.cut_at(grid.x)
        levels, slip = levels[..., None], slip[..., None]
        z = levels[0] - grid.depth
        stress, (lift, pond) = overburden(slopes, levels, z)[0], standing_water(slopes, levels, z)
        total: Array = stress + pond - lift
        pore = np.minimum(water_pressure(slopes, levels[-1], z), np.maximum(total, 0))
        layer = layer_at(levels, z)
        c, tan_phi = _strength(slopes, levels, z, layer)
        follows = swept(on_slip_surface(grid.depth, slip), bool)
        _shear(
            slopes,
            c,
            tan_phi,
            follows,
            swept(weaker_layer(slopes, levels, levels[0] - slip, _at_slip(total - pore, grid, slip)), int),
        )

        width = _between(np.maximum(np.diff(grid.x, axis=1), 1e-6))
        heights = swept(z - levels[0, :, :1])
        tan = (heights[:-1] / width[:, 0])[:, :, None] - (heights[1:] / width[:, 0])[:, None]
        vertical = _summed(total, width)
        uplift = _summed(pore, width) if slopes.has_water else 0.0
        if slopes.stack.excess is not None:
            uplift = np.minimum(uplift + _excess(slopes, grid, stress, width), np.maximum(vertical, 0))
        if load[:, -1].any():
            vertical += slopes.surcharge(_between(np.diff(load, axis=1)), tan, tan_phi)
        resisting, driving = np.multiply(c, width, out=c), tan * tan  # in place, since these arrays are large
        resisting -= uplift * tan_phi
        driving += 1
        resisting *= driving
        resisting += np.multiply(vertical, tan_phi, out=driving)
        np.multiply(vertical, tan, out=driving)
        if slopes.seismic or pond.any():
            push = _between((pond[:, 1:, 0] + pond[:, :-1, 0]) / 2 * np.diff(levels[0, ..., 0], axis=1))
            horizontal = _summed(slopes.seismic * stress, width) + push
            driving += horizontal
            resisting -= horizontal * tan * tan_phi
        at_ground = swept(grid.at_ground, bool)
        barred = (tan > np.tan(STEEPEST_HEAD)) | (tan < -np.tan(STEEPEST_TOE)) | (at_ground[:-1, :, None] & at_ground[1:, None])
        np.putmask(resisting, barred, np.inf)
        crack: Array = np.zeros(z.shape)
        if slopes.has_water:
            opens = (grid.depth < slip + TOUCHING) | _in_tension(slopes, layer, total - pore)
            crack = crack_water(slopes, levels[-1], z, grid.depth)[0] * opens
        return cls(tan, tan_phi, vertical, driving, resisting, swept(crack))


def swept(values: Array, kind: type = np.float32) -> Array:
    """An array of a grid's nodes, with its sections moved last."""
    return np.ascontiguousarray(np.moveaxis(values, 0, -1), dtype=kind)


def _between(values: Array) -> Array:
    """One value for each pair of neighbouring columns, shaped for all its bases."""
    return swept(values)[:, None, None]


def _summed(stress: Array, width: Array) -> Array:
    """The force on each base from a stress that is linear between its nodes."""
    half, width = swept(stress), width[:, 0] / 2
    return np.asarray((half[:-1] * width)[:, :, None] + (half[1:] * width)[:, None])


def _excess(slopes: Slopes, grid: Grid, stress: Array, width: Array) -> Array:
    """The force of the excess pore pressure, on the part of each base that lies below the fill."""
    weight = slopes.stack.at(grid.x, slopes.stack.excess)[..., None] + 0 * stress  # type: ignore[arg-type]
    below = swept(stress - BELOW_FILL * weight)
    upper, lower = below[:-1, :, None], below[1:, None]
    return np.asarray(_summed(weight, width) * clipped(np.maximum(upper, lower) / np.maximum(np.abs(upper - lower), 1e-6), 0, 1))


def _at_slip(values: Array, grid: Grid, slip: Array) -> Array:
    return np.take_along_axis(values, np.abs(grid.depth - slip).argmin(axis=2)[..., None], axis=2)


def _in_tension(slopes: Slopes, layer: Array, stress: Array) -> Array:
    """Where Rankine's active stress σ' Ka - 2 c √Ka is negative."""
    tan_phi = slopes.intact.tan_phi
    return stress < (2 * slopes.intact.c * (tan_phi + np.hypot(1, tan_phi)))[layer]


def _strength(slopes: Slopes, levels: Array, z: Array, layer: Array) -> tuple[Array, Array]:
    """The intact c and tan φ of each base: the mean of the layers that it cuts, by their thicknesses between the two columns."""
    layer = swept(layer, np.int16)
    own = [values.astype(np.float32)[layer][:-1, :, None] for values in (slopes.intact.c, slopes.intact.tan_phi)]
    crosses = layer[:-1, :, None] != layer[1:, None]
    if not crosses.any():
        return np.broadcast_to(own[0], crosses.shape).copy(), np.broadcast_to(own[1], crosses.shape).copy()
    floor = z.min(axis=2, keepdims=True) - TOUCHING
    bounds = np.maximum(levels[:-1], floor)
    thickness = swept(np.moveaxis(-np.diff(bounds[..., 0], axis=0), 0, 2), float)  # columns, layers, sections
    share = (np.take_along_axis(swept(np.moveaxis(bounds[..., 0], 0, 2), float), layer, axis=1) - swept(z, float)) / np.maximum(
        np.take_along_axis(thickness, layer, axis=1), 1e-9
    )
    mean, share = ((thickness[:-1] + thickness[1:]) / 2).astype(np.float32), share.astype(np.float32)
    count, layers, sections = mean.shape
    firsts = np.arange(count)[:, None, None] * (layers * sections) + np.arange(sections)
    ends = [(firsts + layer[side] * np.intp(sections), share[side]) for side in (slice(None, -1), slice(1, None))]

    def across(values: Array) -> Array:
        """The integral of a property over the depth from each upper node to each lower one."""
        parts = mean * values.astype(np.float32)[:, None]
        above = np.cumsum(parts, axis=1) - parts
        upper, lower = (above.take(index) + within * parts.take(index) for index, within in ends)
        return np.asarray(lower[:, None] - upper[:, :, None])

    through = across(np.ones(len(slopes.soils)))
    crosses &= np.abs(through) > TOUCHING / 10
    within = ~crosses
    np.copyto(through, 1, where=within)
    c, tan_phi = across(slopes.intact.c), across(slopes.intact.tan_phi)
    for mixed, same in zip((c, tan_phi), own):
        mixed /= through
        np.copyto(mixed, same, where=within)
    return c, tan_phi


def _shear(slopes: Slopes, c: Array, tan_phi: Array, follows: Array, layer: Array) -> None:
    """Give the bases whose two nodes both `follow` the old slip surface its strength, which is that of `layer`."""
    both = follows[:-1, :, None] & follows[1:, None]
    for values, sheared in ((c, slopes.sheared.c), (tan_phi, slopes.sheared.tan_phi)):
        at = sheared.astype(np.float32)[layer]
        np.copyto(values, np.minimum(at[:-1], at[1:])[:, None], where=both)
