"""The landslide pressure along a surface, and the counter-pressure of the soil below a wall."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...core.arrays import Array
from .methods import shakhunyants_terms, transfer_coefficients
from .model import SlopeModel
from .polylines import along_rows
from .settings import Method
from .slices import Slices, held_by


def pressures(model: SlopeModel, s: Slices, required: float, method: Method) -> Array:
    """The pressure (kN/m) at each edge of the slices, with the model's walls."""
    return thrusts(s, required, method, held_by(model, s.x, s.z))


def thrusts(s: Slices, required: float, method: Method, walls: Iterable[Array] = ()) -> Array:
    """The horizontal pressure (kN/m) at each edge, for the `required` factor K. Soil carries no tension.

    Shakhunyants: E_i = max(0, E_(i-1) + (K T - R) w).
    Transfer coefficient: P_i = max(0, P_(i-1) ψ + K T - R), or T - R / K in the implicit form, and E = P cos a.
    Each of the `walls` marks the slice whose thrust it takes, and the diagram starts again from zero below it.
    """
    if method is Method.SHAKHUNYANTS:
        driving, resisting, w = shakhunyants_terms(s)
        gain, scale = (required * driving - resisting) * w, np.ones_like(w)
    else:
        divisor = required if method is Method.TRANSFER_IMPLICIT else 1.0
        passed = np.cumprod(transfer_coefficients(s, divisor), axis=1)
        last_cos = np.take_along_axis(s.cos, np.sum(s.width > 0, axis=1, keepdims=True) - 1, axis=1)
        gain, scale = (required * s.driving - s.resisting) / (divisor * passed), passed * np.where(s.width > 0, s.cos, last_cos)
    total = np.cumsum(gain, axis=1)
    slack = np.minimum.accumulate(np.minimum(total, 0), axis=1)
    for held in walls:
        reached = np.logical_or.accumulate(held, axis=1)
        since = np.minimum.accumulate(np.where(reached, total, np.inf), axis=1)
        slack = np.where(reached & ~held, np.maximum(slack, since), slack)
    return np.pad((total - slack) * scale, ((0, 0), (1, 0)))


def relieved(x: Array, pressure: Array, upper: float, lower: float, envelope: bool = False) -> float:
    """The pressure (kN/m) on a wall at `lower`, where a wall at `upper` takes all that reaches it: E(lower) - min E between them.

    `pressure` is the diagram without walls at rising `x`, which may run either way down the slope, and is zero beyond them.
    An `envelope` of several surfaces gives no relief, since the one that sets E(lower) may start below the upper wall.
    """
    own, above = np.interp([lower, upper], x, pressure, left=0, right=0)
    between = pressure[(x > min(upper, lower)) & (x < max(upper, lower))]
    return float(own if envelope else own - between.min(initial=min(own, above)))


def counter_pressures(s: Slices, x: Array, required: float) -> Array:
    """Σ (R - K T) w (kN/m) over the slices below each `x`, on the first surface: the handbook on bored-pile walls, (4.1).

    It is zero where that soil, or any lower part of it, does not reach K on its own.
    """
    driving, resisting, w = shakhunyants_terms(s)
    spare = np.pad(np.cumsum(((resisting - required * driving) * w)[:1, ::-1], axis=1)[:, ::-1], ((0, 0), (0, 1)))
    stands = np.minimum.accumulate(spare[:, ::-1], axis=1)[:, ::-1] >= 0
    return along_rows(x[None, :], s.x[:1], np.where(stands, spare, 0.0))[0]
