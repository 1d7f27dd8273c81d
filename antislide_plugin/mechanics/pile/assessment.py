"""Solve piles under their loads and check them, many at a time."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Array
from ...core.checks import Check
from .anchor import PileAnchors
from .batch import LEAST_EMBEDMENT, NOTHING_IMPOSED, PileBatch
from .cage_checks import cage_checks
from .frame import PileForces, pile_forces
from .ground_checks import axial_checks, lateral_checks, reach_check
from .lateral import LateralPiles, PileResponse
from .load import Pile, PileLoad
from .settings import FrameModel, Imposed, PileSettings
from .stacked import StackedCheck


@dataclass(frozen=True, eq=False)
class Assessment:
    """Solved piles with their checks. Ground that collapses, or that a pile does not reach, leaves no forces to check."""

    model: LateralPiles
    response: PileResponse

    @classmethod
    def of(
        cls, piles: Sequence[Pile], loads: Sequence[PileLoad], settings: PileSettings, imposed: Imposed = NOTHING_IMPOSED
    ) -> Assessment:
        """Each pile under the load at its place in `loads`."""
        model = LateralPiles.of(PileBatch.of(piles, loads, settings, imposed), settings)
        return cls(model, model.respond())

    def altered(self, pile: Pile, loads: Sequence[PileLoad]) -> Assessment:
        """Under the same `loads`, a pile that differs from all of these only in its cage and in its anchor's lengths."""
        piles, settings = self.model.piles, self.model.settings
        anchors = PileAnchors.of([pile.anchor] * len(loads), loads, piles.ground, settings)
        if piles.cages == (pile.cage,):
            return Assessment(self.model.but(piles=piles.but(anchors=anchors)), self.response)
        model = self.model.with_piles(piles.with_cage(pile.cage).but(anchors=anchors))
        return Assessment(model, model.respond())

    @cached_property
    def forces(self) -> PileForces:
        return pile_forces(self.model, self.response)

    @cached_property
    def ground_checks(self) -> list[StackedCheck]:
        """The checks that a longer pile may mend: of the ground, the deflection and the anchor."""
        model, piles, settings = self.model, self.model.piles, self.model.settings
        relied_on = piles.anchors.present | ((piles.joined > 1) & (settings.frame == FrameModel.COUPLED))
        lateral = [_only_where(check, piles.embedment >= LEAST_EMBEDMENT) for check in lateral_checks(model, self.response)]
        others = axial_checks(model, *self.forces.axial_range, relied_on)
        others += piles.anchors.checks(self.response.head[:, 0], settings) if piles.anchors.present.any() else []
        return [reach_check(piles), *lateral, *(_only_where(check, self._solved) for check in others)]

    @cached_property
    def cage_checks(self) -> list[StackedCheck]:
        checks = cage_checks(self.model.piles, self.model.depth, self.forces.states, self.model.settings)
        return [_only_where(check, self._solved) for check in checks]

    @property
    def checks(self) -> list[StackedCheck]:
        return [*self.ground_checks, *self.cage_checks]

    @cached_property
    def ground_util(self) -> Array:
        return np.max([check.util for check in self.ground_checks], axis=0)

    @cached_property
    def util(self) -> Array:
        return np.max([self.ground_util, *(check.util for check in self.cage_checks)], axis=0)

    def worst_checks(self, rows: Array | None = None) -> list[Check]:
        """Each check at the one of these rows where it is worst."""
        rows = np.arange(len(self.model)) if rows is None else rows
        found = []
        for check in self.checks:
            util = check.util[rows] if check.applies is None else np.where(check.applies, check.util, -1)[rows]
            found += check.at(int(rows[util.argmax()]))
        return found

    @property
    def _solved(self) -> Array:
        return ~self.response.collapsed & (self.model.piles.embedment >= LEAST_EMBEDMENT)


def _only_where(check: StackedCheck, where: Array) -> StackedCheck:
    return dataclasses.replace(check, applies=where if check.applies is None else check.applies & where)
