"""Rows of piles under a rigid cap. Every row takes the same load, so every pile bends alike."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array
from .lateral import LateralPiles, PileResponse
from .settings import FrameModel, Joint
from .stacked import Stacked


@dataclass(frozen=True)
class FrameForces(Stacked):
    """Frames of `rows` piles that stand `gap` apart: a pile's moment (kN·m) at its `head`, and the largest at its `foot`.

    Only fixed legs have a `leg` and a `sway` (m); elsewhere they are NaN.
    """

    rows: Array
    gap: Array
    foot: Array
    head: Array
    leg: Array
    sway: Array

    @property
    def axial(self) -> Array:
        """The force (kN) in the outer rows that balances the heads' moments: tension uphill and compression downhill."""
        return np.abs(self.head) * 6 / (self.gap * (self.rows + 1))

    @property
    def cap_shear(self) -> Array:
        """The largest in the strip of cap over one pile of each row: the sum of the axial forces uphill of its middle."""
        half = self.rows // 2
        return np.abs(self.head) * 6 * half * (self.rows - half) / (self.gap * np.maximum(self.rows**2 - 1, 1))

    @property
    def cap_moment(self) -> Array:
        """The largest in that strip, which is at the end of one of its spans."""
        rows = self.rows[:, None]
        spans = np.minimum(np.arange(1, self.rows.max() + 1), rows - 1)
        shares = spans - spans * (spans + 1) * (3 * rows - 2 * spans - 1) / np.maximum(rows**2 - 1, 1)
        return np.asarray(np.abs(self.head) * np.abs(shares).max(axis=1))


def fixed_legs(rows: Array, gap: Array, force: Array, load_height: Array, leg: Array, ei: Array, joint: Joint) -> FrameForces:
    """The frame of the handbook on bored-pile landslide walls: legs of length L, fixed at a below the force Q on each.

    With rigid joints M_head = Q a^2 / (2 L) and M_foot = Q a - M_head. The legs do not shorten.
    """
    head = force * load_height**2 / (2 * np.maximum(leg, 1e-9)) * (rows > 1) * (joint == Joint.RIGID)
    sway = (force * load_height**2 * (3 * leg - load_height) / 6 - head * leg**2 / 2) / ei
    return FrameForces(rows, gap, force * load_height - head, head, leg, sway)


@dataclass(frozen=True)
class Bending:
    """One state of the piles that their cages must take: moment and shear at the stations, and the axial force with them."""

    moment: Array
    shear: Array
    axial: Array


@dataclass(frozen=True)
class PileForces:
    """What the piles and their cap must take. `anchor` is the force (kN) along each anchor."""

    states: list[Bending]
    frame: FrameForces
    anchor: Array

    @property
    def axial_range(self) -> tuple[Array, Array]:
        forces = np.array([state.axial for state in self.states])
        return forces.min(axis=0), forces.max(axis=0)


def pile_forces(model: LateralPiles, response: PileResponse) -> PileForces:
    """By the settings' model of the frame. The coupled one also stands in for fixed legs, which have no place for an anchor."""
    piles, settings = model.piles, model.settings
    anchor, axial = _anchor_and_axial(model, response)
    free = Bending(response.moment, response.shear, axial)
    if piles.chord.any():
        chord, moment = piles.chord * np.abs(response.moment).max(axis=1), response.moment * piles.bending[:, None]
        return PileForces([Bending(moment, response.shear, sign * chord) for sign in (-1, 1)], _coupled(model, response), anchor)
    if settings.frame == FrameModel.COUPLED or (piles.joined == 1).all():
        frame = _coupled(model, response)
        return PileForces(_in_each_row(free, frame), frame, anchor)
    frame, framed = _on_fixed_legs(model, response, axial)
    if len(rows := np.flatnonzero(piles.anchors.present & (piles.joined > 1))):
        coupled = LateralPiles.of(piles[rows], settings, coupled=True)
        solved = coupled.respond(response.force[rows])
        frame[rows] = _coupled(coupled, solved)
        stations = np.minimum(np.arange(response.moment.shape[1]), solved.moment.shape[1] - 1)
        for state in framed:
            state.moment[rows], state.shear[rows] = solved.moment[:, stations], solved.shear[:, stations]
            state.axial[rows] = _anchor_and_axial(coupled, solved)[1]
    states = [each for state in framed for each in _in_each_row(state, frame)]
    return PileForces([free, *states] if settings.frame == FrameModel.ENVELOPE else states, frame, anchor)


def _anchor_and_axial(model: LateralPiles, response: PileResponse) -> tuple[Array, Array]:
    piles = model.piles
    force = piles.anchors.force(response.head[:, 0], model.settings)
    return force, piles.axial + force * piles.anchors.share * np.sin(piles.anchors.angle) / piles.joined


def _coupled(model: LateralPiles, response: PileResponse) -> FrameForces:
    piles, unknown = model.piles, np.full(len(model), np.nan)
    in_ground = np.abs(response.moment * (model.depth >= piles.height[:, None])).max(axis=1)
    return FrameForces(piles.joined, piles.gap, in_ground, response.restraint[:, 1], unknown, unknown)


def _on_fixed_legs(model: LateralPiles, response: PileResponse, axial: Array) -> tuple[FrameForces, list[Bending]]:
    """Legs fixed at Mmax / Q below the force. The foot's moment is spread like the free pile's, the head's down the leg."""
    piles, largest = model.piles, np.abs(response.moment).max(axis=1)
    fixity = largest / np.maximum(response.force, 1e-9) * (response.force > 0)
    leg, ei = piles.height - piles.arm + fixity, model.stiffness(response)
    frame = fixed_legs(piles.joined.copy(), piles.gap.copy(), response.force, fixity, leg, ei, model.settings.joint)
    foot = response.moment * (1 - frame.head / np.maximum(largest, 1e-9))[:, None]
    head = -frame.head[:, None] * np.maximum(1 - model.depth / np.maximum(leg, 1e-9)[:, None], 0)
    return frame, [Bending(moment, response.shear.copy(), axial.copy()) for moment in (foot, head)]


def _in_each_row(state: Bending, frame: FrameForces) -> list[Bending]:
    """The outer rows, where the frame pulls one and pushes the other."""
    signs = (-1, 1) if frame.head.any() else (0,)
    return [Bending(state.moment, state.shear, state.axial + sign * frame.axial) for sign in signs]
