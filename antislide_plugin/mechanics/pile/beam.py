"""The embedded part of piles, as beams on springs of any kind, by cubic finite elements.

All piles of a batch form one banded system, but no pile's result depends on the others. An element has three points: its ends
and its middle. Arrays of points are (piles, 3 * elements), so a node appears twice, once in the soil on each side of it.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg.lapack import dpbsv

from ...core.arrays import Array
from .settings import Tip
from .springs import Springs
from .stacked import Stacked, pick, running_sum

_SIMPSON = np.array([1, 4, 1]) / 6
_HELD_AT_TIP = {Tip.FREE: (), Tip.ON_ROCK: (0,), Tip.SOCKETED: (0, 1)}  # deflection, slope
_CLAMP = 1e9  # times the stiffness of what it holds

_STEP = 0.06  # of ln(1 + reduced depth / 2), so that elements grow where the pile no longer moves
_FEWEST = 16  # elements
_THINNEST, _THINNEST_SHARE = 0.02, 0.002  # m, and of the embedment; a thinner element would spoil the equations
_ITERATIONS, _HALVINGS = 60, 30
_TOLERANCE = 1e-6
_LEAST_SLOPE = 1e-5  # of the initial one, so that yielded ground still gives a direction
_RUNAWAY = 100.0  # m


@dataclass(frozen=True)
class BeamMesh(Stacked):
    """Elements that end at the layers' boundaries. A pile has `count` of them; the rest of its row have no length.

    `nodes` are depths below the slip surface. `depth`, `layer` and `weights` (m) are those of the points.
    """

    count: Array
    nodes: Array
    depth: Array
    layer: Array
    weights: Array

    @classmethod
    def of(cls, tops: Array, alpha: Array, embedment: Array, fineness: int = 1) -> BeamMesh:
        """`alpha` (1/m) is each layer's coefficient of deformation."""
        edges = _layer_edges(tops, embedment)
        reduced = running_sum(alpha * np.diff(edges))
        graded = np.log1p(reduced / 2)
        step = np.minimum(_STEP, graded[:, -1:] / _FEWEST) / fineness
        counts = np.ceil(np.diff(graded) / step - 1e-9)
        firsts = running_sum(counts)
        count = firsts[:, -1].astype(int)
        element = np.minimum(np.arange(count.max()), count[:, None] - 1)
        layer = (element[:, :, None] >= firsts[:, None, 1:]).sum(axis=2)
        along = (element + 1 - pick(firsts, layer)) / pick(counts, layer)
        ends = 2 * np.expm1(pick(graded, layer) + along * pick(np.diff(graded), layer))
        nodes = np.zeros((len(tops), element.shape[1] + 1))
        nodes[:, 1:] = pick(edges, layer) + (ends - pick(reduced, layer)) / pick(alpha, layer)
        depth = _points(nodes, (nodes[:, :-1] + nodes[:, 1:]) / 2)
        weights = (np.diff(nodes)[:, :, None] * _SIMPSON).reshape(depth.shape)
        return cls(count, nodes, depth, layer.repeat(3, axis=1), weights)

    @cached_property
    def sizes(self) -> Array:
        return self.nodes[:, 1:] - self.nodes[:, :-1]

    @property
    def stations(self) -> Array:
        """The nodes and the elements' middles, in order: the depths at which moment and shear are given."""
        return _interleaved(self.nodes, self.depth[:, 1::3])

    @property
    def station_weights(self) -> Array:
        """The length that each station stands for."""
        ends = np.zeros_like(self.nodes)
        ends[:, :-1] = self.weights[:, ::3]
        ends[:, 1:] += self.weights[:, 2::3]
        return _interleaved(ends, self.weights[:, 1::3])

    def deflections(self, movement: Array) -> Array:
        """At the points, from the nodes' deflection and slope."""
        y, slope = movement[:, :, 0], movement[:, :, 1]
        return _points(y, (y[:, :-1] + y[:, 1:]) / 2 + self.sizes * (slope[:, :-1] - slope[:, 1:]) / 8)

    def forces(self, top: Array, reaction: Array) -> tuple[Array, Array]:
        """Moment and shear at the stations by statics, from the shear and moment at the `top` and the ground's reaction."""
        sizes, (upper, middle, lower) = self.sizes, (reaction[:, i::3] for i in range(3))
        shear = top[:, :1] - running_sum(sizes * (upper + 4 * middle + lower) / 6)
        moment = top[:, 1:] + running_sum(sizes * (shear[:, :-1] - sizes * (upper + 2 * middle) / 6))
        mid_shear = shear[:, :-1] - sizes * (5 * upper + 8 * middle - lower) / 24
        mid_moment = (moment[:, :-1] + moment[:, 1:]) / 2 + sizes * (shear[:, :-1] - shear[:, 1:]) / 8
        return _interleaved(moment, mid_moment), _interleaved(shear, mid_shear)


@dataclass(frozen=True)
class Beam(Stacked):
    """Piles with a stiffness `ei` for each element. The shear and moment on top are `top` (piles, 2, 3) times (1, y0, rot0)."""

    mesh: BeamMesh
    springs: Springs
    ei: Array
    top: Array
    tip: Tip

    def solve_linear(self) -> tuple[Array, Array]:
        """The nodes' deflection and slope (piles, nodes, 2), and the reaction at the points, on the springs' initial slopes."""
        movement = self._solved(self.springs.initial)
        return movement, self.springs.initial * self.mesh.deflections(movement)

    def solve(self) -> tuple[Array, Array, Array]:
        """The same on yielding springs, by Newton's method with a line search, and where it found an equilibrium."""
        movement, reaction = self.solve_linear()
        found, rows = np.zeros(len(movement), dtype=bool), np.arange(len(movement))
        for _ in range(_ITERATIONS):
            beam, before, carried = self.only(rows), movement[rows], reaction[rows]
            after, carries = beam._tangent_step(before)
            y, step = beam.mesh.deflections(before), beam.mesh.deflections(after - before)
            share = beam._line_search(y, step, carried, carries - carried)[:, None]
            movement[rows], reaction[rows] = before + share[:, None] * (after - before), carried + share * (carries - carried)
            reach = np.abs(y).max(axis=1)
            found[rows] = np.abs(step).max(axis=1) <= _TOLERANCE * reach
            rows = rows[~found[rows] & (reach < _RUNAWAY)]
            if not len(rows):
                break
        return movement, reaction, found

    def _tangent_step(self, movement: Array) -> tuple[Array, Array]:
        """The movement and reaction if each spring kept the slope that it has at `movement`."""
        y = self.mesh.deflections(movement)
        p, slope = self.springs.reaction(y)
        slope = np.maximum(slope, _LEAST_SLOPE * self.springs.initial)
        after = self._solved(slope, slope * y - p)
        return after, p + slope * (self.mesh.deflections(after) - y)

    def _line_search(self, y: Array, step: Array, carried: Array, change: Array) -> Array:
        """The share of a step at which the energy has not yet begun to rise steeply. The beam balances `carried` at its start."""

        def gradient(share: Array) -> Array:
            unbalanced: Array = self.springs.reaction(y + share[:, None] * step)[0] - carried - share[:, None] * change
            return (unbalanced * step * self.mesh.weights).sum(axis=1)

        share, descent = np.ones(len(y)), np.abs(gradient(np.zeros(len(y))))
        for _ in range(_HALVINGS):
            if not (beyond := gradient(share) > descent / 2 + 1e-12).any():
                break
            share[beyond] /= 2
        return share

    def _solved(self, slope: Array, load: Array | None = None) -> Array:
        """The movement on springs of this slope, under a further `load` (kN/m) at the points. It is huge where none holds."""
        mesh = self.mesh
        loads = np.zeros((*mesh.nodes.shape, 2))
        loads[:, 0] = self.top[:, :, 0] * (1, -1)  # a rotation is -dy/dz
        if load is not None:
            upper, middle, lower = ((load * mesh.weights)[:, i::3] for i in range(3))
            loads[:, :-1] += np.stack([upper + middle / 2, middle * mesh.sizes / 8], axis=2)
            loads[:, 1:] += np.stack([lower + middle / 2, -middle * mesh.sizes / 8], axis=2)
        bands = self._bands(slope)
        while True:
            _, movement, failed = dpbsv(bands.reshape(-1, 4).T, loads.reshape(-1), lower=1)
            if not failed:
                return np.asarray(movement).reshape(loads.shape)
            singular = (failed - 1) // loads[0].size
            bands[singular], loads[singular] = (1, 0, 0, 0), 2 * _RUNAWAY

    def _bands(self, slope: Array) -> Array:
        """The stiffness matrix's diagonal and three lower bands: (piles, nodes, deflection or slope, band)."""
        mesh, sizes = self.mesh, self.mesh.sizes
        real = sizes > 0
        inverse = real / np.where(real, sizes, 1)
        springs, turning = slope * mesh.weights, self.ei * inverse
        middle = springs[:, 1::3]
        coupled, pushing, stiff = 6 * turning * inverse, 12 * turning * inverse**2, 4 * turning + middle * sizes**2 / 64
        lever = middle * sizes / 16
        bands = np.zeros((*mesh.nodes.shape, 2, 4))
        upper, lower = bands[:, :-1], bands[:, 1:]
        upper[:, :, 0, 0], upper[:, :, 0, 1] = pushing + middle / 4 + springs[:, ::3], coupled + lever
        upper[:, :, 0, 2], upper[:, :, 0, 3] = middle / 4 - pushing, coupled - lever
        upper[:, :, 1, 0], upper[:, :, 1, 1], upper[:, :, 1, 2] = stiff, lever - coupled, 6 * turning - stiff
        lower[:, :, 0, 0] += pushing + middle / 4 + springs[:, 2::3] + ~real
        lower[:, :, 0, 1] -= coupled + lever
        lower[:, :, 1, 0] += stiff + ~real
        bands[:, 0, 0, 0] -= self.top[:, 0, 1]
        bands[:, 0, 0, 1] += self.top[:, 0, 2]
        bands[:, 0, 1, 0] -= self.top[:, 1, 2]
        for held in _HELD_AT_TIP[self.tip]:
            bands[np.arange(len(bands)), mesh.count, held, 0] *= _CLAMP
        return bands


def plastic_reserve(mesh: BeamMesh, springs: Springs, top: Array, tip: Tip) -> Array:
    """The factor on the shear and moment at the slip surface under which a rigid pile turns or ploughs through the ground.

    It is the least, over all pivots z_r, of the integral of p_u |z - z_r| over |Q z_r + M|. Rock at the tip fixes the
    pivot there, and a socket allows none.
    """
    depth, shear, moment = mesh.depth, top[:, :1], top[:, 1:]
    sums = [(side * mesh.weights).cumsum(axis=1) for side in (springs.downhill, springs.uphill)]
    turns = [(side * mesh.weights * depth).cumsum(axis=1) for side in (springs.downhill, springs.uphill)]
    above = [depth * total - turn for total, turn in zip(sums, turns)]
    below = [turn[:, -1:] - turn - depth * (total[:, -1:] - total) for total, turn in zip(sums, turns)]
    driving = shear * depth + moment
    used = np.abs(driving) / np.maximum(np.where(driving > 0, above[0] + below[1], above[1] + below[0]), 1e-12)
    ploughing = np.abs(shear) / np.where(shear > 0, sums[0][:, -1:], sums[1][:, -1:])
    modes = {Tip.FREE: np.hstack([used, ploughing]), Tip.ON_ROCK: used[:, -1:], Tip.SOCKETED: used[:, :0]}[tip]
    with np.errstate(divide="ignore"):
        return np.asarray(1 / modes.max(axis=1, initial=0))


def _layer_edges(tops: Array, embedment: Array) -> Array:
    """The layers' tops and then the tip. A layer too thin for an element gives its place to the next."""
    tip = embedment[:, None]
    thinnest = np.maximum(_THINNEST, _THINNEST_SHARE * embedment)
    edges = np.hstack([np.where(tip - tops < thinnest[:, None], tip, tops), tip])
    edges[:, 0] = 0
    for i in range(1, tops.shape[1]):
        thin = (edges[:, i] - edges[:, i - 1] < thinnest) & (edges[:, i] < embedment)
        edges[thin, i] = edges[thin, i - 1]
    return edges


def _points(at_nodes: Array, at_middles: Array) -> Array:
    points = np.empty((len(at_nodes), 3 * at_middles.shape[1]))
    points[:, ::3], points[:, 1::3], points[:, 2::3] = at_nodes[:, :-1], at_middles, at_nodes[:, 1:]
    return points


def _interleaved(at_nodes: Array, at_middles: Array) -> Array:
    stations = np.empty((len(at_nodes), 2 * at_middles.shape[1] + 1))
    stations[:, ::2], stations[:, 1::2] = at_nodes, at_middles
    return stations
