"""Ground anchors at the piles' heads, and what the stable ground uphill holds of them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array, clipped
from ...i18n import tr
from .axial import anchor_bond
from .load import Anchor, PileLoad
from .settings import PileSettings
from .stable_ground import SoilState, StableGround
from .stacked import Stacked, StackedCheck

SHORTEST_BOND = 3.0  # m
MARGIN = 1.5  # m beyond the slip surface, within which no bond counts
LONGEST_FREE = 80.0  # m
_STEP = 0.1  # m, of designed lengths
_CELL = 0.25  # m of bond in one soil
_NONE = Anchor(0.0, 0.0, 0.0, 0.0, 0.0)


@dataclass(frozen=True)
class PileAnchors(Stacked):
    """A row for each pile, with zeros where none is `present`. The anchor's `angle` is in radians.

    `bond` is the length (m) of the grout body that lies beyond the slip surface, which is all of it unless it is `cut`.
    `stresses` (kPa) are the design bond in each cell of that length. `share` of an anchor holds the pile's frame.
    """

    present: Array
    angle: Array
    prestress: Array
    strength: Array
    bond: Array
    cut: Array
    stresses: Array
    share: Array

    @classmethod
    def of(
        cls, anchors: Sequence[Anchor | None], loads: Sequence[PileLoad], ground: StableGround, settings: PileSettings
    ) -> PileAnchors:
        rows = [(a.free_length, a.bond_length, a.angle, a.prestress, a.strength) for a in (each or _NONE for each in anchors)]
        free, bond, degrees, prestress, strength = np.array(rows, dtype=float).T
        present = np.array([anchor is not None for anchor in anchors])
        share = np.array([load.anchor_share for load in loads])
        if not present.any():
            return cls(present, degrees, prestress, strength, bond, present, np.zeros((len(rows), 1)), share)
        start = np.maximum(free, np.minimum(slip_distances(loads, degrees) + MARGIN, free + bond))
        along = start[:, None] + _CELL * (np.arange(math.ceil(bond.max() / _CELL) or 1) + 0.5)
        given = settings.anchor_bond
        stresses = np.full(along.shape, given) if given else anchor_bond(soil_along(along, loads, degrees, ground))
        return cls(present, np.radians(degrees), prestress, strength, free + bond - start, start > free + 1e-6, stresses, share)

    def force(self, deflection: Array, settings: PileSettings) -> Array:
        """T = T0 + k y cos beta (kN) along the anchor, y being the head's deflection from before it was stressed."""
        return self.prestress + self.present * settings.anchor_stiffness * deflection * np.cos(self.angle)

    def head_restraint(self, settings: PileSettings) -> tuple[Array, Array]:
        """The horizontal prestress (kN) and stiffness (kN/m)."""
        across = self.share * np.cos(self.angle)
        return self.prestress * across, self.present * settings.anchor_stiffness * across * np.cos(self.angle)

    def resistance(self, bond: Array, settings: PileSettings) -> Array:
        """What the ground holds (kN) of (piles, n) lengths of bond."""
        cells = clipped(bond[:, :, None] - _CELL * np.arange(self.stresses.shape[1]), 0, _CELL)
        return math.pi * settings.anchor_hole * (cells * self.stresses[:, None]).sum(axis=2)

    def least_bond(self, force: Array, settings: PileSettings) -> float:
        """The shortest bond length (m) that holds every row's force, or else the longest allowed."""
        lengths = np.append(np.arange(SHORTEST_BOND, settings.max_bond - 1e-6, _STEP).round(1), settings.max_bond)
        holds = self.resistance(lengths[None], settings) >= np.maximum(force, self.prestress)[:, None]
        return float(lengths[min(np.count_nonzero(~holds.all(axis=0)), len(lengths) - 1)])

    def checks(self, deflection: Array, settings: PileSettings) -> list[StackedCheck]:
        """The tendon and the bond. They must also take the prestress, should the head move uphill."""
        force, held = self.force(deflection, settings), self.resistance(self.bond[:, None], settings)[:, 0]
        demand, girth = np.maximum(force, self.prestress), math.pi * settings.anchor_hole
        values = {"T_0": self.prestress, "k": settings.anchor_stiffness, "y": deflection, "β": np.degrees(self.angle)}
        values |= {"T": force, "T_Ed": demand, "D": settings.anchor_hole, "L_b": self.bond, "T_Rd": held}
        values["τ"] = held / np.maximum(girth * self.bond, 1e-9)
        pull = "T [kN] = {T_0} + {k}·{y}·cos {β}°\nT_Ed [kN] = max({T}, {T_0})"
        bond = "L_b [m]\nτ [kPa]\nT_Rd [kN] = π·{D}·{τ}·{L_b}\nT_Ed [kN]"
        stronger = tr("Use a stronger or a softer anchor, or set the piles closer together.")
        wider = tr("Use a wider grout body, a longer bond beyond the slip surface, or set the piles closer together.")
        return [
            StackedCheck("anchor", tr("Anchor force"), demand, self.strength, "kN", pull, values, stronger, "", self.present),
            StackedCheck("bond", tr("Bond of the anchor"), demand, held, "kN", bond, values, wider, "", self.present),
        ]


def longest_anchor(loads: Sequence[PileLoad], settings: PileSettings) -> Anchor | None:
    """The settings' anchor with the longest bond allowed, from beyond the slip surface of every load."""
    if not settings.anchored:
        return None
    reach = float(slip_distances(loads, np.full(len(loads), settings.anchor_angle)).max()) + MARGIN
    free = round(math.ceil(min(reach, LONGEST_FREE) / _STEP - 1e-9) * _STEP, 1)
    return Anchor(free, settings.max_bond, settings.anchor_angle, settings.anchor_prestress, settings.anchor_strength)


def slip_distances(loads: Sequence[PileLoad], degrees: Array) -> Array:
    """How far (m) along an anchor the slip surface lies."""
    thickness, approach = _approach(loads, degrees)
    paths = np.array([load.anchor_path.slip if load.anchor_path else math.nan for load in loads])
    return np.where(np.isnan(paths), thickness / approach, paths)


def soil_along(distance: Array, loads: Sequence[PileLoad], degrees: Array, ground: StableGround) -> SoilState:
    """The soil at (piles, n) distances along the anchors: from a load's path, or else from its pile's column."""
    found, paths = np.empty((3, *distance.shape)), defaultdict(list)
    for row, load in enumerate(loads):
        paths[load.anchor_path].append(row)
    if paths.pop(None, None):
        thickness, approach = _approach(loads, degrees)
        soil = ground.soil_at(np.maximum(distance * approach[:, None] - thickness[:, None], 0))
        found[:] = soil.c, np.degrees(soil.phi), soil.stress
    for path, rows in paths.items():
        if path:
            found[:, rows] = path.ground.T[1:, path.ground[1:, 0].searchsorted(distance[rows], side="right")]
    return SoilState(found[0], np.radians(found[1]), found[2])


def _approach(loads: Sequence[PileLoad], degrees: Array) -> tuple[Array, Array]:
    """The slide's thickness, and how far a metre of anchor sinks against a slip surface that keeps its inclination."""
    thickness, slip_angle = np.array([(load.slide.thickness, load.slide.slip_angle) for load in loads], dtype=float).T
    angle = np.radians(degrees)
    return thickness, np.maximum(np.sin(angle) + np.cos(angle) * np.tan(np.radians(slip_angle)), 1e-3)
