"""Piles in their ground under a horizontal load: movements and forces, with the stiffness that cracking leaves."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array, clipped
from .batch import LEAST_EMBEDMENT, PileBatch
from .beam import Beam, BeamMesh, plastic_reserve
from .cantilever import POINTS, Cantilever, at_movement
from .materials import KPA, Materials
from .outline import CrossSection
from .settings import FrameModel, Joint, Model, PileSettings
from .springs import Springs
from .stacked import Stacked

_BENDING_DEPTH = 4.0  # reduced depth over which a pile is taken to shorten
_RIGID = 800.0  # EI over the springs' sum times the embedment cubed: rigid to five figures, and more would spoil the equations
_FIRST_CRACKS = 0.9  # of M_cr
_ITERATIONS, _TOLERANCE = 40, 2e-3  # of cracking
_SMALL_BATCH = 64  # piles, which are solved again sooner than the unsettled ones are picked out


def deformation_coefficient(m: Array, width: Array, ei: Array) -> Array:
    """alpha = (m bp / EI)^(1/5) (1/m). A depth times alpha is a reduced depth."""
    return np.asarray((m * width / ei) ** 0.2)


@dataclass(frozen=True)
class Flexure(Stacked):
    """At each station: 1 / EI of the `uncracked` and of the fully `cracked` section, and the `cracking` moment."""

    uncracked: Array
    cracked: Array
    cracking: Array

    @classmethod
    def of(cls, piles: PileBatch, depth: Array) -> Flexure:
        """A given EI is used as it stands."""
        values = np.empty((3, *depth.shape))
        for cage, rows in piles.by_cage():
            values[0, rows], values[1, rows], values[2, rows] = cage.flexure(depth[rows])
        values *= piles.stiffening[:, None]
        given = ~np.isnan(piles.ei)
        values[:2, given] = piles.ei[given, None]
        return cls(1 / values[0], 1 / values[1], values[2])

    def flexibility(self, moment: Array) -> Array:
        """Curvature over moment by EN 1992-1-1, (7.18), with zeta = 1 - 0.5 (M_cr / M)² of (7.19).

        The norm's zeta jumps from 0 to 0.5 at M_cr. Here it rises to that from 0.9 M_cr, so that a solution always exists.
        """
        ratio = np.abs(moment) / self.cracking
        zeta = clipped((ratio - _FIRST_CRACKS) / (1 - _FIRST_CRACKS), 0, 1) * (1 - 0.5 / np.maximum(ratio, 1) ** 2)
        return self.uncracked + zeta * (self.cracked - self.uncracked)


@dataclass(frozen=True)
class PileResponse(Stacked):
    """Solved piles. `moment`, `shear` and `flexibility` are at the stations, and the ground's `reaction` at the mesh's points.

    `movement` is the nodes' deflection and slope. `restraint` is the force and moment that hold the head, and `head` its
    deflection and rotation. Where nonlinear ground has `collapsed` there is no solution, and the elastic one stands in.
    """

    force: Array
    moment: Array
    shear: Array
    flexibility: Array
    movement: Array
    reaction: Array
    restraint: Array
    head: Array
    collapsed: Array

    @property
    def foot(self) -> Array:
        """Deflection and rotation at the slip surface."""
        return self.movement[:, 0] * (1, -1)

    @property
    def foot_forces(self) -> Array:
        """Shear and moment at the slip surface."""
        return np.column_stack([self.shear[:, POINTS], self.moment[:, POINTS]])


@dataclass(frozen=True)
class LateralPiles(Stacked):
    """Piles ready to be loaded. Their stations are the cantilever's points and then the mesh's, at `depth` below the head.

    `lengths` (m) are what the stations stand for, and `stiffest` is the EI at which the embedded part is rigid.
    """

    piles: PileBatch
    cantilever: Cantilever
    mesh: BeamMesh
    springs: Springs
    flexure: Flexure
    depth: Array
    lengths: Array
    stiffest: Array
    settings: PileSettings

    @classmethod
    def of(cls, piles: PileBatch, settings: PileSettings, coupled: bool = False) -> LateralPiles:
        """Rows under a cap form a coupled frame where the settings or `coupled` say so."""
        modulus, embedment = Materials.of(settings).modulus * KPA, np.maximum(piles.embedment, LEAST_EMBEDMENT)
        gross = np.where(np.isnan(piles.ei), modulus * CrossSection.of(1.0, settings).inertia * piles.diameter**4, piles.ei)
        alpha = deformation_coefficient(piles.ground.m, piles.width[:, None], gross[:, None])
        mesh = BeamMesh.of(piles.ground.tops, alpha, embedment, 1 if settings.model.is_linear else 2)
        springs = Springs.of(piles, mesh.depth, mesh.layer, settings)
        pull, sway = piles.anchors.head_restraint(settings)
        framed = (coupled or settings.frame == FrameModel.COUPLED) and settings.joint == Joint.RIGID
        axial = settings.axial_stiffness or modulus * piles.area / (piles.height + _BENDING_DEPTH / alpha[:, 0])
        turn = framed * axial * piles.gap**2 * (piles.joined**2 - 1) / 12
        cantilever = Cantilever.of(piles.height, piles.arm, pull / piles.joined, np.column_stack([sway / piles.joined, turn]))
        depth = np.hstack([cantilever.depth, piles.height[:, None] + mesh.stations])
        lengths = np.hstack([cantilever.weights, mesh.station_weights])
        stiffest = _RIGID * (springs.initial * mesh.weights).sum(axis=1) * embedment**3
        return cls(piles, cantilever, mesh, springs, Flexure.of(piles, depth), depth, lengths, stiffest, settings)

    def with_piles(self, piles: PileBatch) -> LateralPiles:
        """The same, for piles that differ only in their cages."""
        return self.but(piles=piles, flexure=Flexure.of(piles, self.depth))

    def respond(self, force: Array | None = None, guess: Array | None = None) -> PileResponse:
        """Under their own forces or others. Moments and stiffness are iterated from a `guess` of the moments, or from none.

        Each pile's steps are damped by Aitken's rule, and end when its bending energy no longer changes.
        """
        force = self.piles.force if force is None else force
        response = self.bend(force.copy(), self.flexure.uncracked.copy() if guess is None else self.flexure.flexibility(guess))
        damping, last = np.ones((len(force), 1)), np.zeros_like(self.depth)
        for _ in range(_ITERATIONS):
            change, energy = self.flexure.flexibility(response.moment) - response.flexibility, response.moment**2 * self.lengths
            unsettled = (np.abs(change) * energy).sum(axis=1) > _TOLERANCE * (response.flexibility * energy).sum(axis=1)
            rows = np.flatnonzero(unsettled & ~response.collapsed)
            if not len(rows):
                break
            turn = (last - change) * energy
            ratio = (turn * last).sum(axis=1) / np.maximum((turn * (last - change)).sum(axis=1), 1e-300)
            damping, last = clipped(damping * np.where(ratio > 0, ratio, 1)[:, None], 0.05, 1), change
            if len(force) <= _SMALL_BATCH and self.settings.model.is_linear:
                response = self.bend(response.force, response.flexibility + damping * change * unsettled[:, None])
            else:
                response[rows] = self.only(rows).bend(force[rows], (response.flexibility + damping * change)[rows])
        return response

    def bend(self, force: Array, flexibility: Array) -> PileResponse:
        """With a fixed 1 / EI at each station."""
        cantilever, below = self.cantilever.loaded(force, flexibility[:, :POINTS]), flexibility[:, POINTS:]
        ei = np.inf if self.settings.model == Model.RIGID else 6 / (below[:, :-1:2] + 4 * below[:, 1::2] + below[:, 2::2])
        beam = Beam(self.mesh, self.springs, np.minimum(ei, self.stiffest[:, None]), cantilever.foot, self.settings.tip)
        (movement, reaction), collapsed = beam.solve_linear(), np.zeros(len(force), dtype=bool)
        if not self.settings.model.is_linear:
            collapsed = self._let_yield(beam, movement, reaction)
        foot = movement[:, 0] * (1, -1)
        restraint, head = at_movement(cantilever.restraint, foot), at_movement(cantilever.head, foot)
        parts = self.cantilever.forces(force, restraint), self.mesh.forces(at_movement(cantilever.foot, foot), reaction)
        moment, shear = (np.concatenate(pair, axis=1) for pair in zip(*parts))
        return PileResponse(force, moment, shear, flexibility, movement, reaction, restraint, head, collapsed)

    def stiffness(self, response: PileResponse) -> Array:
        """The one EI (kN·m²) for the whole pile that stores the same bending energy."""
        energy = (response.moment**2 + 1e-12) * self.lengths
        return np.asarray(energy.sum(axis=1) / (energy * response.flexibility).sum(axis=1))

    def reserve(self, response: PileResponse) -> Array:
        """The factor on the load at which nonlinear ground fails. It is below 1 where no equilibrium was found."""
        reserve = plastic_reserve(self.mesh, self.springs, response.foot_forces, self.settings.tip)
        return np.where(response.collapsed & (reserve >= 1), 0.0, reserve)

    def _let_yield(self, beam: Beam, movement: Array, reaction: Array) -> Array:
        """Replace the elastic solution wherever the ground holds, and say where it does not."""
        collapsed = np.ones(len(movement), dtype=bool)
        free_holds = plastic_reserve(self.mesh, self.springs, beam.top[:, :, 0], beam.tip) > 1
        if len(rows := np.flatnonzero(free_holds | self.cantilever.springs.any(axis=1))):
            moved, reacts, found = beam.only(rows).solve()
            movement[rows[found]], reaction[rows[found]], collapsed[rows[found]] = moved[found], reacts[found], False
        return collapsed
