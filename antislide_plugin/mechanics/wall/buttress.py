"""A buttress of secant piles: a line of them along the slide's movement. The model is the project's own.

The plain piles are cast first. The caged ones, at both ends and in every other place, are then drilled into them.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...core.checks import Check
from ...core.fields import Declared, declare
from ...i18n import tr
from ..pile.checked import PileDesign
from ..pile.design import design_uniform
from ..pile.load import InLine, PileLoad
from ..pile.settings import Imposed, PileSettings
from ..slide_at_wall import SlideAtWall

DEEPEST_OVERLAP = 0.4  # diameters; at a half, the caged piles would meet and leave nothing of the plain one
_OVERLAP_STEP = 0.05  # m
_STRIPS = 2000

_JOINTS = (
    "s [m] = {d} − {o}\nw [m] = √({d}² − min({s} + 2·{i}·{l}, {d})²)\nz [m] = ({n} − 1)·{s}\nV_Rd [kN] = {v}·{w}·{z}\nV_Ed [kN]"
)


@dataclass(frozen=True)
class SecantSettings(Declared):
    """How secant piles overlap, and what their joints carry."""

    overlap: float | None = declare(
        tr("Imposed overlap of secant piles"),
        "m",
        default=None,
        low=0.02,
        high=1.6,
        help=tr("At the heads. Without it, the least that keeps the piles joined down to their toes."),
    )
    drift: float = declare(
        tr("Deviation of a pile from the vertical"),
        "%",
        default=0.5,
        low=0,
        high=5,
        advanced=True,
        help=tr("Neighbours are taken to lean apart by this much each. The default needs a guide wall and casing."),
    )
    toe_overlap: float = declare(tr("Least overlap at the toes"), "m", default=0.03, low=0.01, high=1, advanced=True)
    joint_strength: float = declare(
        tr("Design shear strength of a joint between piles"),
        "kPa",
        default=200.0,
        low=0,
        high=3000,
        digits=0,
        advanced=True,
        help=tr("No bar crosses a joint. Where the joints cannot carry the shear, each caged pile bends on its own."),
    )

    def overlap_for(self, length: float) -> float:
        """The overlap (m) that piles of this length need at their heads."""
        return self.toe_overlap + 2 * self.drift / 100 * length

    def chosen(self, diameter: float, length: float) -> float:
        """The imposed overlap (m), or else the needed one rounded up, as far as the diameter allows."""
        rounded = round(math.ceil(self.overlap_for(length) / _OVERLAP_STEP - 1e-6) * _OVERLAP_STEP, 2)
        return self.overlap or min(rounded, math.floor(DEEPEST_OVERLAP * diameter * 100 + 1e-6) / 100)


@dataclass(frozen=True)
class SecantLine:
    """An odd number of piles, at least three, whose neighbours overlap by `overlap` (m)."""

    piles: int
    diameter: float
    overlap: float

    @property
    def cages(self) -> int:
        return (self.piles + 1) // 2

    @property
    def pitch(self) -> float:
        return round(self.diameter - self.overlap, 6)

    @property
    def lever(self) -> float:
        """Between the centres of the end piles."""
        return (self.piles - 1) * self.pitch

    @property
    def length(self) -> float:
        """In plan, from face to face."""
        return self.lever + self.diameter

    @cached_property
    def stiffening(self) -> float:
        """The second moment of area of the whole outline, over the sum of those of the caged piles."""
        along = (np.arange(_STRIPS) + 0.5) * self.length / _STRIPS - self.diameter / 2
        off_centre = along - np.clip(np.round(along / self.pitch), 0, self.piles - 1) * self.pitch
        widths = np.sqrt(self.diameter**2 - 4 * off_centre**2)
        whole = float(widths @ (along - self.lever / 2) ** 2) * self.length / _STRIPS
        return whole / (self.cages * math.pi * self.diameter**4 / 64)


class _CagedPile(PileDesign):
    """Its remedies are those that a buttress has."""

    @cached_property
    def checks(self) -> list[Check]:
        remedy = tr("Use larger piles, allow more of them in a buttress or longer ones, or set the buttresses closer together.")
        return [replace(check, remedy=remedy) for check in super().checks]


@dataclass(frozen=True)
class Buttress:
    """A designed buttress of secant piles.

    `pile` is one caged pile with its equal part of the load. `joints` decides whether the line bends as one body.
    """

    line: SecantLine
    pile: PileDesign
    joints: Check
    settings: SecantSettings

    @property
    def force(self) -> float:
        return self.line.cages * self.pile.force

    @property
    def moment(self) -> float:
        return self.line.cages * self.pile.moment

    @property
    def overlap_check(self) -> Check:
        settings, overlap, needed = self.settings, self.line.overlap, self.settings.overlap_for(self.pile.length)
        values = {"o_toe": settings.toe_overlap, "i": settings.drift / 100, "l": self.pile.length, "o_min": needed, "o": overlap}
        working = "o_min [m] = {o_toe} + 2·{i}·{l}\no [m]"
        remedy = tr("The piles may part at depth. Use larger piles or more overlap, or drill them straighter.")
        return Check("secant", tr("Overlap of the secant piles"), needed, overlap, "m", working, values, remedy)


def design_buttress(
    slides: Sequence[SlideAtWall], width: float, piles: int, diameter: float, secant: SecantSettings, settings: PileSettings
) -> Buttress:
    """The buttress of so many piles that collects the pressure of `width` (m) at each of `slides`, or else the best attempt.

    The ground and the bars must hold both before and after the joints slip, so both stiffnesses are solved. The greater is
    that of the least overlap that these piles can have.
    """
    height = max(slide.thickness for slide in slides)
    longest = SecantLine(piles, diameter, secant.chosen(diameter, height + settings.min_embedment))

    def caged(ends: InLine, imposed: Imposed) -> PileDesign:
        places = ends, replace(ends, stiffening=longest.stiffening)
        loads = [PileLoad(slide, width / ends.cages, line=place) for place in places for slide in slides]
        return design_uniform(loads, diameter, settings, imposed)

    pile = caged(InLine(longest.cages), Imposed())
    line = replace(longest, overlap=secant.chosen(diameter, pile.length))
    joints = _joint_check(line, line.cages * pile.shear, pile.length, secant)
    if joints.passes:
        pile = caged(InLine(line.cages, 1.0, line.cages / line.lever, 1 / line.stiffening), Imposed())
        line = replace(longest, overlap=max(line.overlap, secant.chosen(diameter, pile.length)))
        joints = _joint_check(line, line.cages * pile.shear, pile.length, secant)
        ends = InLine(line.cages, 1.0, line.cages / line.lever, 1 / line.stiffening) if joints.passes else InLine(line.cages)
        pile = pile if ends == pile.loads[0].line else caged(ends, Imposed(length=pile.length))
    return Buttress(line, _CagedPile(pile.pile, pile.loads, settings), joints, secant)


def _joint_check(line: SecantLine, shear: float, length: float, secant: SecantSettings) -> Check:
    """The shear flow V / z between the end piles, on a joint as narrow as it may be at the toes."""
    apart = min(line.pitch + 2 * secant.drift / 100 * length, line.diameter)
    joint = math.sqrt(line.diameter**2 - apart**2)
    resistance = secant.joint_strength * joint * line.lever
    values = {"d": line.diameter, "o": line.overlap, "s": line.pitch, "i": secant.drift / 100, "l": length, "w": joint}
    values |= {"n": line.piles, "z": line.lever, "v": secant.joint_strength, "V_Rd": resistance, "V_Ed": shear}
    return Check("joints", tr("Shear in the joints between piles"), shear, resistance, "kN", _JOINTS, values)
