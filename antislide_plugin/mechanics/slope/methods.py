"""The factor of safety by each method of slices, for a batch of surfaces. Symbols are those of `Slices`; H is a wall's force."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Array
from .interslice import balance, force_terms, normal_divisor
from .settings import Method
from .slices import Slices

_ROUNDS = 40
_TOLERANCE = 1e-7
LEAST_M = 0.2
_STEEPEST_REACTION = np.radians(80)


@dataclass(frozen=True, eq=False)
class Solution:
    """The factor of safety of each surface by one method of slices.

    `factor` is infinite where nothing drives the slide, and NaN where the method finds no solution.
    `resisting` and `driving` are each slice's terms in the method's own sums, whose ratio is the factor.
    `sound` is false where a base is so steep against the movement that its normal force is not to be trusted.
    `unsound_m` is then the least divisor m of those forces, and otherwise infinite.
    `interslice_slope` is λ, the ratio of shear to normal force between slices at its largest.
    """

    factor: Array
    resisting: Array
    driving: Array
    unsound_m: Array
    interslice_slope: Array | None = None

    @property
    def sound(self) -> Array:
        return np.isposinf(self.unsound_m)


def solve(slices: Slices, method: Method) -> Solution:
    with np.errstate(all="ignore"):
        return _SOLVERS[method](slices)


def shakhunyants_terms(s: Slices) -> tuple[Array, Array, Array]:
    """T, R and w = cos φ / cos(a - φ). Where P sin a is negative it holds, and moves from T into R."""
    holding = np.maximum(-s.vertical * s.sin, 0)
    divisor = s.cos + s.sin * s.tan_phi
    return s.driving + holding, s.resisting + holding, 1 / np.where(divisor > 0, divisor, np.nan)


def transfer_coefficients(s: Slices, divisor: Array | float = 1.0) -> Array:
    """ψ = cos Δa - sin Δa · tan φ / `divisor`: the share of the thrust from above that each slice passes on."""
    return np.maximum(np.cos(s.turn) - np.sin(s.turn) * s.tan_phi / divisor, 1e-6)


def _shakhunyants(s: Slices) -> Solution:
    """F = (Σ R w + H) / Σ T w. Shakhunyants's method, with the terms of the handbook on bored-pile landslide walls, (4.1)."""
    driving, resisting, w = shakhunyants_terms(s)
    return _summed(s, resisting * w + s.wall, driving * w, 1 / w)


def _fellenius(s: Slices) -> Solution:
    """F = Σ R / Σ T, where walls lessen T, and they and the water's push act with their own arms about a circle's centre."""
    driving = s.driving_with_walls - s.moment / s.radius[:, None]
    return _summed(s, s.resisting_with_walls, driving, s.cos)


def _bishop(s: Slices) -> Solution:
    """F = Σ[(c b + (P - u b) tan φ) / m] / (moment about the centre / radius), m = cos a + sin a tan φ / F. Bishop (1955)."""
    return _level_interslice(s, 1.0, s.driving_with_walls - (s.moment + s.seismic_moment) / s.radius[:, None])


def _janbu(s: Slices) -> Solution:
    """F = Σ[(c b + (P - u b) tan φ) / (m cos a)] / Σ(P tan a + S - H), without the correction f0. Janbu (1954)."""
    return _level_interslice(s, 1 / s.cos, s.vertical * s.sin / s.cos + s.horizontal - s.wall)


def _level_interslice(s: Slices, weights: Array | float, driving: Array) -> Solution:
    """Solve Σ[strength / (F m)] = Σ driving. Its reciprocal is nearly straight in F, which suits Newton's method."""
    strength = weights * (s.c * s.width + (s.vertical - s.pore_pressure * s.width) * s.tan_phi)
    friction = s.sin * s.tan_phi
    pole = np.maximum(np.max(-friction / s.cos, axis=1), 0)
    first, demand = _ratio(strength / s.cos, driving), driving.sum(axis=1)
    plain = np.isinf(first) | (first == 0)
    factor = np.where(plain, np.nan, first + pole)
    for _ in range(_ROUNDS):
        divisor = factor[:, None] * s.cos + friction
        shares = strength / divisor
        total = shares.sum(axis=1)
        step = total * (total / demand - 1) / np.sum(shares * s.cos / divisor, axis=1)
        factor = np.maximum(factor + step, (factor + pole) / 2)
        moving = np.abs(step) > _TOLERANCE * factor
        if not moving.any():
            break
    factor = np.where(plain, first, np.where(moving, np.nan, factor))
    m = normal_divisor(s, factor, 0.0)
    return Solution(factor, strength / m, driving, _unsound_m(s, m))


def _spencer(s: Slices) -> Solution:
    """Force and moment equilibrium with parallel forces between slices. Spencer (1967)."""
    return _rigorous(s, None)


def _morgenstern_price(s: Slices) -> Solution:
    """Force and moment equilibrium with X = λ f E, where f is half a sine wave. Morgenstern and Price (1965)."""
    return _rigorous(s, np.sin(np.pi * (s.x - s.x[:, :1]) / (s.x[:, -1:] - s.x[:, :1])))


def _rigorous(s: Slices, shape: Array | None) -> Solution:
    """Off a circle the equations have false roots, in which shear between slices acts the wrong way and helps the slide."""
    level = _janbu(s).factor
    factor, interslice_slope = balance(s, level, shape)
    false_root = (interslice_slope < 0) & (factor < 0.99 * level) & np.isinf(s.radius)
    m = normal_divisor(s, factor, interslice_slope[:, None] * (1.0 if shape is None else shape[:, 1:]))
    return Solution(
        np.where(false_root, np.nan, factor), *force_terms(s, factor, interslice_slope, shape), _unsound_m(s, m), interslice_slope
    )


def _maslov_berer(s: Slices) -> Solution:
    """F = (Σ P (tan a - tan(a - ψ)) + H) / Σ(P tan a + S), with tan ψ = ((σ - u) tan φ + c) / σ and σ = P / b.

    ψ nears 90° in a thin slice, where tan(a - ψ) would pass through infinity; so a - ψ is kept above -80°.
    """
    psi = np.arctan2((s.vertical - s.pore_pressure * s.width) * s.tan_phi + s.c * s.width, s.vertical)
    thrust = s.vertical * s.sin / s.cos
    left = s.vertical * np.tan(np.maximum(s.angle - psi, np.minimum(s.angle, -_STEEPEST_REACTION)))
    return _summed(s, thrust - left + s.wall, thrust + s.horizontal, s.cos + s.sin * s.tan_phi)


def _transfer(s: Slices, divisor: Array | float = 1.0) -> Solution:
    """F = Σ R Πψ / Σ T Πψ, where each product runs over the slices below. A wall adds to R.

    Sharp bends can shrink Πψ until only the toe's holding slices count. That is no solution, rather than a safe slope.
    """
    passed = np.cumprod(transfer_coefficients(s, divisor), axis=1)
    below = passed[:, -1:] / passed
    found = _summed(s, (s.resisting + s.wall * (s.cos + s.sin * s.tan_phi / divisor)) * below, s.driving * below, s.cos)
    is_driven = np.isfinite(_ratio(s.width, s.driving / s.cos))
    return replace(found, factor=np.where(np.isinf(found.factor) & is_driven, np.nan, found.factor))


def _transfer_implicit(s: Slices) -> Solution:
    """As the explicit form, with tan φ / F in ψ."""
    found = _transfer(s)
    for _ in range(_ROUNDS):
        before, found = found.factor, _transfer(s, np.maximum(found.factor, 1e-9)[:, None])
        moving = np.abs(found.factor - before) > _TOLERANCE * found.factor
        if not moving.any():
            break
    return replace(found, factor=np.where(moving, np.nan, found.factor))


def _summed(s: Slices, resisting: Array, driving: Array, m: Array) -> Solution:
    return Solution(_ratio(resisting, driving), resisting, driving, _unsound_m(s, m))


def _ratio(resisting: Array, driving: Array) -> Array:
    demand = driving.sum(axis=1)
    driven = demand > 1e-9 * np.abs(driving).sum(axis=1)
    return np.where(driven | np.isnan(demand), np.maximum(resisting.sum(axis=1), 0) / demand, np.inf)


def _unsound_m(s: Slices, m: Array) -> Array:
    """The least m, the divisor of the normal force, of those below 0.2. A steep head needs only half of cos a."""
    return np.where((m < np.minimum(LEAST_M, s.cos / 2)) & (s.width > 0), m, np.inf).min(axis=1)


_SOLVERS: dict[Method, Callable[[Slices], Solution]] = {
    Method.SHAKHUNYANTS: _shakhunyants,
    Method.FELLENIUS: _fellenius,
    Method.BISHOP: _bishop,
    Method.JANBU: _janbu,
    Method.SPENCER: _spencer,
    Method.MORGENSTERN_PRICE: _morgenstern_price,
    Method.MASLOV_BERER: _maslov_berer,
    Method.TRANSFER: _transfer,
    Method.TRANSFER_IMPLICIT: _transfer_implicit,
}
