"""Force and moment equilibrium together, with a shear X = λ f E between slices.

λ is the `slope` of those forces. Each slice gives E_right Φ_right = E_left Φ_left + F T - R, where
Φ = F (cos a + λ f sin a) + tan φ (sin a - λ f cos a). F and λ are those at which E vanishes at the toe, and at which
Σ(x ΔX + z ΔE) over the middles of the bases balances the moments of the horizontal forces about them.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...core.arrays import Array
from .slices import Slices

_ROUNDS = 20
_TOLERANCE = 1e-7
_NUDGE = 1e-6
_LONGEST_STEP = 0.3
_STEEPEST_SLOPE = 3.0
_STARTS = (0.6, 0.0, 1.5)  # first guesses of λ, as shares of the mean slope of the bases


class _Equations(NamedTuple):
    """What the equations need, for the surfaces still being solved. Forces and lengths are scaled to about 1."""

    sin: Array
    cos: Array
    tan_phi: Array
    driving: Array
    resisting: Array
    x: Array
    z: Array
    moment: Array
    shape: Array

    def rows(self, kept: Array) -> _Equations:
        return _Equations(*(term[kept] for term in self))


def normal_divisor(s: Slices, factor: Array, slope: Array | float) -> Array:
    """m = cos(a - θ) + sin(a - θ) tan φ / F, where tan θ = `slope`."""
    return (s.cos + slope * s.sin + (s.sin - slope * s.cos) * s.tan_phi / factor[:, None]) / np.sqrt(1 + slope**2)


def balance(s: Slices, guess: Array, shape: Array | None) -> tuple[Array, Array]:
    """F and λ, or NaN where there is no solution. `shape` is f at the edges; None is f = 1.

    A `guess` of F that is zero or infinite is handed back, since no forces between slices would change it.
    """
    terms = _terms(s, shape)
    fall = np.sum(s.vertical * s.sin, axis=1) / np.sum(s.vertical * s.cos, axis=1)
    factor, slope = np.where(np.isinf(guess) | (guess == 0), guess, np.nan), np.zeros(len(guess))
    for start in _STARTS:
        rows = np.flatnonzero(np.isnan(factor) & np.isfinite(guess))
        if len(rows):
            factor[rows], slope[rows] = _newton(terms.rows(rows), guess[rows], start * np.clip(fall[rows], -1, 1))
    return factor, slope


def force_terms(s: Slices, factor: Array, slope: Array, shape: Array | None) -> tuple[Array, Array]:
    """R and T of each slice as they reach the toe. At the solution, F is the ratio of their sums."""
    ratio = slope[:, None] * (np.ones_like(s.x) if shape is None else shape)
    level, tilt = s.cos + s.sin * s.tan_phi / factor[:, None], s.sin - s.cos * s.tan_phi / factor[:, None]
    right = level + ratio[:, 1:] * tilt
    passed = np.cumprod((level + ratio[:, :-1] * tilt) / right, axis=1)
    share = passed[:, -1:] / (passed * right)
    return s.resisting_with_walls * share, s.driving_with_walls * share


def _terms(s: Slices, shape: Array | None) -> _Equations:
    force, span = s.vertical.sum(axis=1, keepdims=True), s.x[:, -1:] - s.x[:, :1]
    x, z = (((edge[:, :-1] + edge[:, 1:]) / 2 - edge.mean(axis=1, keepdims=True)) / span for edge in (s.x, s.z))
    moment = np.sum((s.moment + s.seismic_moment) / (force * span), axis=1)
    shape = np.ones_like(span) if shape is None else shape
    return _Equations(s.sin, s.cos, s.tan_phi, s.driving_with_walls / force, s.resisting_with_walls / force, x, z, moment, shape)


def _imbalance(t: _Equations, factor: Array, slope: Array) -> tuple[Array, Array, Array]:
    """The force and the moment that are left over, and the least Φ."""
    scaled, ratio = factor[:, None], slope[:, None] * t.shape
    level: Array = scaled * t.cos + t.tan_phi * t.sin
    tilt: Array = scaled * t.sin - t.tan_phi * t.cos
    excess: Array = scaled * t.driving - t.resisting
    if t.shape.shape[1] == 1:
        right = level + ratio * tilt
        gain = excess / right
        shear_gain = ratio * gain
    else:
        right = level + ratio[:, 1:] * tilt
        passed = np.cumprod((level + ratio[:, :-1] * tilt) / right, axis=1)
        thrust = passed * np.cumsum(excess / (right * passed), axis=1)
        gain, shear_gain = np.diff(thrust, axis=1, prepend=0), np.diff(ratio[:, 1:] * thrust, axis=1, prepend=0)
    return gain.sum(axis=1), np.sum(t.x * shear_gain + t.z * gain, axis=1) + t.moment, right.min(axis=1)


def _newton(terms: _Equations, factor: Array, slope: Array) -> tuple[Array, Array]:
    """Newton's method in log F and λ. Surfaces leave the batch as they converge or go astray."""
    found = np.full((2, len(factor)), np.nan)
    rows = np.arange(len(factor))
    for _ in range(_ROUNDS):
        force, moment, least = _imbalance(terms, factor, slope)
        done = np.hypot(force, moment) < _TOLERANCE
        found[:, rows[done & (least > 0)]] = factor[done & (least > 0)], slope[done & (least > 0)]
        going = ~done & (np.abs(slope) < _STEEPEST_SLOPE) & (least > 0)
        if not going.any():
            break
        if not going.all():
            terms, rows = terms.rows(going), rows[going]
            factor, slope, force, moment = factor[going], slope[going], force[going], moment[going]
        by_factor, by_lean = _imbalance(terms, factor * (1 + _NUDGE), slope), _imbalance(terms, factor, slope + _NUDGE)
        a, b, c, d = by_factor[0] - force, by_lean[0] - force, by_factor[1] - moment, by_lean[1] - moment
        step = np.array([b * moment - d * force, c * force - a * moment]) * _NUDGE / (a * d - b * c)
        step /= np.maximum(np.abs(step).max(axis=0) / _LONGEST_STEP, 1)
        factor, slope = factor * np.exp(step[0]), slope + step[1]
    return found[0], found[1]
