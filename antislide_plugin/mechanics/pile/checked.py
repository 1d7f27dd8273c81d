"""One pile under one or more loads, with every figure and check that is reported of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.integrate import cumulative_trapezoid

from ...core.arrays import Array
from ...core.checks import Check, governing
from ...i18n import tr
from .assessment import Assessment
from .batch import NOTHING_IMPOSED
from .cage import Cage
from .cantilever import POINTS
from .cap import Cap, CapLoad, bars_height, cap_width, design_cap
from .detailing import cage_rules
from .frame import FrameForces
from .lateral import deformation_coefficient
from .load import Anchor, Pile, PileLoad
from .outline import CrossSection
from .section import ConcreteSection
from .settings import Imposed, PileSettings


class Diagrams(NamedTuple):
    """A pile from head to tip: deflection (m), moment and shear at each `depth` below the head.

    At each `ground` depth, the soil's `pressure` (kPa) lies between the `limits` uphill and downhill.
    """

    depth: Array
    deflection: Array
    moment: Array
    shear: Array
    ground: Array
    pressure: Array
    limits: tuple[Array, Array]


@dataclass(frozen=True, eq=False)
class PileDesign:
    """One pile for one or more points of the ground. Each figure is the largest over those points.

    `concrete` (m³) and `steel` (t) are those of one pile, without the cap.
    """

    pile: Pile
    loads: Sequence[PileLoad]
    settings: PileSettings
    imposed: Imposed = NOTHING_IMPOSED
    _before: Assessment | None = field(default=None, repr=False, init=False)

    def altered(self, **changes: Any) -> PileDesign:
        """With another cage, or an anchor of other lengths. It keeps what it can of this one's model."""
        design = replace(self, pile=replace(self.pile, **changes))
        object.__setattr__(design, "_before", self.solved)  # not an argument, so that no `replace` carries it to another pile
        return design

    @cached_property
    def solved(self) -> Assessment:
        if self._before:
            return self._before.altered(self.pile, self.loads)
        return Assessment.of([self.pile] * len(self.loads), self.loads, self.settings, self.imposed)

    @cached_property
    def row(self) -> int:
        """The load under which the ground fails, or else the pile bends most."""
        response = self.solved.response
        return int(np.lexsort([np.abs(response.moment).max(axis=1), response.collapsed])[-1])

    @property
    def load(self) -> PileLoad:
        return self.loads[self.row]

    @property
    def collapsed(self) -> bool:
        """Whether the ground gives way or is not reached, so that the pile has no forces."""
        return bool(self.solved.response.collapsed.any() or self.solved.ground_checks[0].util.any())

    @property
    def cage(self) -> Cage:
        return self.pile.cage

    @property
    def section(self) -> ConcreteSection:
        return self.cage.strongest

    @property
    def outline(self) -> CrossSection:
        return self.cage.model.outline

    @property
    def anchor(self) -> Anchor | None:
        return self.pile.anchor

    @property
    def force(self) -> float:
        return float(self.solved.response.force.max())

    @property
    def moment(self) -> float:
        return float(np.abs(self.solved.response.moment).max())

    @property
    def shear(self) -> float:
        return max(float(np.abs(state.shear).max()) for state in self.solved.forces.states)

    @property
    def moment_resistance(self) -> float:
        """M_Rd of the section that is most used, at its axial force."""
        bending = self.solved.cage_checks[0]
        return float(bending.capacity[bending.util.argmax()])

    @property
    def axial(self) -> float:
        """The largest axial force of either sign."""
        return float(np.abs(self.solved.forces.axial_range).max())

    @property
    def anchor_force(self) -> float:
        return float(self.solved.forces.anchor.max())

    @property
    def deflection(self) -> float:
        return float(max(self.solved.response.head[:, 0], key=abs))

    @property
    def embedment(self) -> float:
        """The least over the loads."""
        return round(float(self.solved.model.piles.embedment.min()), 6)

    @property
    def length(self) -> float:
        return self.pile.length

    @property
    def bars(self) -> int:
        return self.cage.bars

    @property
    def bar_d(self) -> float:
        return self.cage.bar_d

    @property
    def concrete(self) -> float:
        return self.outline.area * self.length

    @property
    def steel(self) -> float:
        return self.cage.steel

    @cached_property
    def frame(self) -> FrameForces | None:
        """The one frame whose heads bend most, where a cap joins rows."""
        frames = self.solved.forces.frame
        if frames.rows.max() < 2:
            return None
        return frames[np.lexsort([frames.foot, np.abs(frames.head), frames.rows > 1])[-1:]]

    @cached_property
    def cap(self) -> Cap:
        piles, frames = self.solved.model.piles, self.solved.forces.frame
        forces = frames.cap_moment, frames.cap_shear, frames.axial, self.solved.forces.anchor
        spacing = float(piles.spacing.max())
        per_bay = [float((each * (spacing / piles.spacing if np.isfinite(spacing) else 1)).max()) for each in forces]
        width = cap_width(self.outline, int(piles.joined.max()), float(piles.gap.max()))
        return design_cap(
            self.outline,
            self.section.materials,
            width,
            bars_height(self.cage.anchorage, bool(self.frame)),
            CapLoad(spacing, *per_bay),
        )

    @cached_property
    def checks(self) -> list[Check]:
        """The checks of strength and stiffness, and any rule that is broken. Failing ground leaves nothing else to check."""
        return [*self.solved.worst_checks(), *(rule for rule in self.all_rules if not rule.passes and not self.collapsed)]

    @property
    def rules(self) -> list[Check]:
        """The rules of detailing and the cap's checks that hold. They are met by choice, so they never govern."""
        return [rule for rule in self.all_rules if rule.passes]

    @property
    def util(self) -> float:
        return governing(self.checks).util

    @cached_property
    def passes(self) -> bool:
        return all(check.passes for check in self.checks)

    @cached_property
    def diagrams(self) -> Diagrams:
        """Under the `load` that bends it most. Above the slip surface the deflection follows from the curvature."""
        model, response, row = self.solved.model, self.solved.response, self.row
        depth, height, width = model.depth[row], model.piles.height[row], model.piles.width[row]
        upwards, curvature = height - depth[POINTS - 1 :: -1], (response.moment * response.flexibility)[row, POINTS - 1 :: -1]
        moved, turned = response.foot[row]
        above = moved + cumulative_trapezoid(turned + cumulative_trapezoid(curvature, upwards, initial=0), upwards, initial=0)
        below = np.interp(depth[POINTS:] - height, model.mesh.nodes[row], response.movement[row, :, 0])
        limits = -model.springs.uphill[row] / width, model.springs.downhill[row] / width
        curves = np.r_[above[::-1], below], response.moment[row], response.shear[row]
        return Diagrams(depth, *curves, height + model.mesh.depth[row], response.reaction[row] / width, limits)

    @cached_property
    def stiffness(self) -> float:
        """The one EI (kN·m²) that stands for the cracked and uncracked lengths together."""
        return float(self.solved.model.stiffness(self.solved.response)[self.row])

    @property
    def alpha(self) -> float:
        """The deformation coefficient (1/m) in the uppermost stable layer."""
        piles = self.solved.model.piles
        return float(deformation_coefficient(piles.ground.m[:, 0], piles.width, np.array(self.stiffness))[self.row])

    @cached_property
    def all_rules(self) -> list[Check]:
        remedy = tr("Allow a longer pile, or move the wall to where the slide is thinner.")
        length = Check("length", tr("Length of the pile"), self.length, self.settings.max_length, "m", remedy=remedy)
        cap = self.cap.checks() if (self.frame or self.anchor) and not self.collapsed else []
        return [length, *cage_rules(self.cage, self.length, self.settings, bool(self.frame)), *cap]
