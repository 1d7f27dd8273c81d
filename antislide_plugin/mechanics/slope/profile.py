"""A geological section, as the PROFILES table holds it."""

from __future__ import annotations

from dataclasses import dataclass

from ...core.arrays import Array


@dataclass(frozen=True, eq=False)
class Stratum:
    """A layer's soil, by name, and its bottom. It is absent where that is above the ground or the bottom before it."""

    soil: str
    bottom: Array


@dataclass(frozen=True, eq=False)
class Profile:
    """A geological section as the user gives it: ground, strata, water, slip line and load.

    Every line is an (n, 2) array of station and elevation. Stations never decrease; two equal ones make a step.

    Stations run from the section's first vertex, so the slope may fall either way.
    `strata` go from the top down, and the last bottom is the floor of the model.
    `load` is station and kPa: linear between its rows, zero beyond them.
    `estimated` marks a slip line that was guessed from the outline and not measured.
    """

    name: str
    ground: Array
    strata: tuple[Stratum, ...]
    water: Array | None = None
    slip: Array | None = None
    load: Array | None = None
    estimated: bool = False
