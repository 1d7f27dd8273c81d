"""Design a pile: its length, its cage and its anchor."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Array
from ..slide_at_wall import SlideAtWall
from .anchor import longest_anchor
from .assessment import Assessment
from .batch import NOTHING_IMPOSED, arm_and_height
from .cage import Cage
from .cap import cap_width
from .checked import PileDesign
from .curtailment import ForceEnvelope, curtailed_cage, stock_of, uniform_cage
from .load import Pile, PileLoad, StableLayer
from .outline import CrossSection
from .settings import Imposed, PileSettings, Tip
from .spiral import choose_spiral

DEFAULTS = PileSettings()
_LADDER = 1.14  # from one embedment that is tried first to the next
_NEAR_BEST = 1.02
_STIFFER = (1.25, 1.6, 2.1, 3.0, 5.0)  # factors on the moments, for cages that are chosen for their stiffness
_MARGIN = 1.01  # on the forces of a curtailed cage, which shift a little with its stiffness
_BOND_MARGIN = 1.05  # on the anchor force of a type, whose piles stand in slightly different ground
_CAP_WITH_STEEL = 1.4  # the cost of a cap over that of its concrete
_AIM = 0.98  # utilisation of the ground by a type, whose piles stand in slightly different ground
_FOR_CRACKS = 1.1  # M_Rd over M_Ed of a usual section, since cracks ask for more steel than strength does
_ROUNDS = 6


@dataclass(frozen=True)
class UnitCosts:
    """The cost of a `metre` of pile without its steel, a tonne of `steel`, a `coupler`, and a cubic metre of `cap`."""

    metre: float
    steel: float
    coupler: float
    cap: float

    def of(self, design: PileDesign) -> float:
        """The cost of a pile with its share of the cap."""
        load, cap = design.load, design.cap
        share = load.spacing / load.rows if math.isfinite(load.spacing) else 0.0
        steel = design.steel + cap.steel * share
        return (
            self.metre * design.length
            + self.steel * steel
            + self.coupler * design.cage.couplers
            + self.cap * cap.concrete * share
        )


def design_pile(
    slides: SlideAtWall | Sequence[SlideAtWall],
    diameter: float,
    spacing: float,
    rows: int = 1,
    row_gap: float | None = None,
    settings: PileSettings = DEFAULTS,
    imposed: Imposed = NOTHING_IMPOSED,
    layers: Sequence[StableLayer] = (),
) -> PileDesign:
    """The shortest and then lightest pile that passes at all `slides`. Where none does, the best attempt with its failing checks.

    It has one section from head to tip. Rows stand `spacing` apart unless `row_gap` is given. A single support has an
    infinite spacing and an imposed force.
    """
    slides = [slides] if isinstance(slides, SlideAtWall) else list(dict.fromkeys(slides))
    loads = [PileLoad(slide, spacing, rows, row_gap, layers=tuple(layers)) for slide in slides]
    return design_uniform(loads, diameter, settings, imposed)


def design_uniform(
    loads: Sequence[PileLoad], diameter: float, settings: PileSettings, imposed: Imposed = NOTHING_IMPOSED
) -> PileDesign:
    """`design_pile` for any loads."""
    return _Designer(loads, diameter, settings, imposed, None).design()


def design_type(
    loads: Sequence[PileLoad], diameter: float, settings: PileSettings, costs: UnitCosts, shortest: float = 0.0
) -> PileDesign:
    """The cheapest pile with a curtailed cage of stock bars that passes under all `loads`, or the best attempt."""
    return _Designer(list(dict.fromkeys(loads)), diameter, settings, NOTHING_IMPOSED, costs, shortest).design()


class _Designer:
    """Length and cage hang on each other through the stiffness, so they are chosen in turn until the pile passes.

    Lengths are tried under the few loads that are known to decide, and every pile is then checked under all.
    """

    def __init__(
        self,
        loads: Sequence[PileLoad],
        diameter: float,
        settings: PileSettings,
        imposed: Imposed,
        costs: UnitCosts | None,
        shortest: float = 0.0,
    ) -> None:
        self._loads, self._diameter, self._settings, self._imposed, self._costs = loads, diameter, settings, imposed, costs
        self._outline, self._anchor = CrossSection.of(diameter, settings), longest_anchor(loads, settings)
        thickness = np.array([load.slide.thickness for load in loads], dtype=float)
        force = np.array([load.slide.pressure * min(load.spacing, 1e3) / load.rows for load in loads])
        self._height = float(arm_and_height(thickness, settings, imposed)[1].max())
        self._deciding = {int(each.argmax()) for each in (thickness, force * (thickness + 3 * diameter))}
        self._lengths = self._allowed_lengths(shortest)
        self._is_imposed = imposed.embedment is not None or imposed.length is not None

    def design(self) -> PileDesign:
        guess = float(self._lengths[min(int(self._lengths.searchsorted(1.7 * self._height + 2)), len(self._lengths) - 1)])
        stock = stock_of(self._outline, self._settings, self._imposed.bars, self._imposed.bar_d)
        strongest = Cage.uniform(choose_spiral(stock.strongest, math.inf), float(self._lengths[-1]), self._settings.joint)
        start = self._checked(guess, strongest)
        best = first = self._settled(start, 1.0)
        if first.passes and not self._deflection_decides(first):
            return self._with_least_bond(first)
        length, possible = self._shortest(strongest, with_cage=True)
        if not possible:
            return self._with_least_bond(first)
        if first.solved.ground_util.max() <= 1 and not first.passes:  # a deeper pile has less shear, and leans less on its cap
            self._lengths = self._lengths[self._lengths >= length]
        for stiffer in (1.0, *_STIFFER, 1e3)[int(first.passes or first.solved.ground_util.max() > 1) :]:
            design = self._settled(self._checked(length, strongest), stiffer)
            if best.passes and not (design.passes and self._costs and self._costs.of(design) < self._costs.of(best)):
                break
            best = design if design.passes else best
            if design.passes and not self._deflection_decides(design):
                break
        return self._with_least_bond(best)

    def _allowed_lengths(self, shortest: float) -> Array:
        """In steps of 0.1 m. The least is offered even where it makes the pile too long."""
        imposed, settings = self._imposed, self._settings
        if imposed.embedment is not None or imposed.length is not None:
            return np.array([self._height + imposed.embedment if imposed.embedment is not None else imposed.length])
        base = 0.0 if self._costs else self._height  # a type's length is round, and otherwise its embedment
        first = math.ceil((max(self._height + settings.min_embedment, shortest) - base) * 10 - 1e-6)
        return (base + np.arange(first, max(math.floor((settings.max_length - base) * 10 + 1e-6), first) + 1) / 10).round(9)

    def _checked(self, length: float, cage: Cage) -> PileDesign:
        return PileDesign(Pile(self._diameter, length, cage, self._anchor), self._loads, self._settings, self._imposed)

    def _settled(self, design: PileDesign, stiffer: float) -> PileDesign:
        """From the forces in a first pile, the shortest pile whose cage takes its moments times `stiffer`."""
        margin, cage = _MARGIN if self._costs else 1.0, self._cage(design, design.length, stiffer, 1.0, curtail=False)
        length, holds = self._shortest(cage)
        design = self._checked(length, cage)
        for attempt in range(_ROUNDS):
            design = design.altered(cage=self._cage(design, length, stiffer, margin))
            ground, steel = self._ground_util(design), max(check.util.max() for check in design.solved.cage_checks)
            if ground.max() > 1 and holds:
                self._deciding.add(int(ground.argmax()))
                length, holds = self._shortest(design.cage, longer_than=length if attempt else 0.0)
                if attempt < _ROUNDS - 1:
                    design = self._checked(length, design.cage)
            elif steel > 1 and margin < 1.1 and not self._imposed.bars:
                margin *= 1.005 if not attempt else min(steel, 1.05) * 1.005
            else:
                break
        return design

    def _cage(self, design: PileDesign, length: float, stiffer: float, margin: float, curtail: bool = True) -> Cage:
        forces = ForceEnvelope.of(design.solved, length).scaled(stiffer, margin)
        if self._costs and not curtail and self._loads[0].rows == 1:  # only its stiffness matters, and roughly unless in a frame
            section = stock_of(self._outline, self._settings).fitting(_FOR_CRACKS * float(np.abs(forces.moment).max()))
            return Cage.uniform(choose_spiral(section, math.inf), length, self._settings.joint)
        if not (self._costs and curtail):
            return uniform_cage(self._outline, forces, length, self._settings, self._imposed)
        load, steel = self._loads[0], max(self._costs.steel, 1e-6)
        framed = any(each.rows > 1 or each.beside_frame for each in self._loads)
        plan = cap_width(self._outline, load.rows, load.row_gap or load.spacing) * load.spacing / load.rows
        return curtailed_cage(
            self._outline,
            forces,
            self._settings,
            self._costs.coupler / steel,
            _CAP_WITH_STEEL * self._costs.cap * plan * framed / steel,
            framed,
        )

    def _ground_util(self, design: PileDesign) -> Array:
        if self._settings.tip == Tip.FREE or self._is_imposed:
            return design.solved.ground_util
        return np.maximum(design.solved.ground_util, replace(design, settings=self._without_rock).solved.ground_util)

    @property
    def _without_rock(self) -> PileSettings:
        """The rock under a tip is not checked, so no designed length may rely on it."""
        return replace(self._settings, tip=Tip.FREE)

    def _shortest(self, cage: Cage, longer_than: float = 0.0, with_cage: bool = False) -> tuple[float, bool]:
        """The first length at which the ground holds, and True; or else the first that is nearly as good as any, and False."""
        lengths = self._lengths[min(int(self._lengths.searchsorted(longer_than, "right")), len(self._lengths) - 1) :]
        embedments = lengths - self._height
        if len(lengths) == 1:
            return float(lengths[0]), bool(self._utils(lengths, cage, with_cage)[0] <= 1) if with_cage else False
        rungs = embedments[0] * _LADDER ** np.arange(math.ceil(math.log(embedments[-1] / embedments[0], _LADDER)) + 1)
        tried = np.unique(np.minimum(embedments.searchsorted(rungs - 1e-9), len(lengths) - 1))
        utils = self._utils(lengths[tried], cage, with_cage)
        aim = _AIM if self._costs and utils.min() <= _AIM else 1.0
        best = int((utils <= aim).argmax() if utils.min() <= 1 else utils.argmin())
        between = np.arange(tried[max(best - 1, 0)] + 1, tried[min(best + (utils.min() > 1), len(tried) - 1)])
        if len(between) and utils.min() < 1.15:
            tried, utils = np.r_[tried, between], np.r_[utils, self._utils(lengths[between], cage, with_cage)]
        holds = bool(utils.min() <= 1)
        return float(lengths[tried[utils <= (aim if holds else _NEAR_BEST * utils.min())].min()]), holds

    def _utils(self, lengths: Array, cage: Cage, with_cage: bool) -> Array:
        loads = [self._loads[index] for index in sorted(self._deciding)]
        piles = [Pile(self._diameter, float(length), cage, self._anchor) for length in lengths for _ in loads]
        variants = [self._settings] if self._is_imposed else dict.fromkeys([self._settings, self._without_rock])
        solved = [Assessment.of(piles, loads * len(lengths), settings, self._imposed) for settings in variants]
        utils = np.max([solved[0].util if with_cage else solved[0].ground_util, solved[-1].ground_util], axis=0)
        return np.asarray(utils.reshape(len(lengths), -1).max(axis=1))

    def _deflection_decides(self, design: PileDesign) -> bool:
        """Whether a stiffer cage might allow a shorter and cheaper pile."""
        return bool(self._costs) and any(check.key == "deflection" and check.util > 0.97 for check in design.checks)

    def _with_least_bond(self, design: PileDesign) -> PileDesign:
        if not design.anchor:
            return design
        bond = design.solved.model.piles.anchors.least_bond(
            design.solved.forces.anchor * (_BOND_MARGIN if self._costs else 1), self._settings
        )
        return design.altered(anchor=replace(design.anchor, bond_length=bond))
