"""A pile as it is built, and what it meets in the ground."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...core.arrays import Array
from ...core.fields import Choice, Declared, declare
from ...i18n import tr
from ..slide_at_wall import SlideAtWall
from ..soil import M_CLASSES

if TYPE_CHECKING:
    from .cage import Cage


class Curve(Choice):
    SAND = 0, tr("sand")
    CLAY = 1, tr("clay")


@dataclass(frozen=True)
class StableLayer(Declared):
    """A layer of the ground below the slip surface. It reaches down to the next one."""

    top: float = declare(tr("Depth of its top below the slip surface"), "m", low=0, high=150)
    c: float = declare(tr("Cohesion"), "kPa", low=0, high=50_000, digits=1)
    phi: float = declare(tr("Friction angle"), "°", low=0, high=60, digits=1)
    m: float = declare(tr("Subgrade coefficient m"), "kN/m⁴", low=50, high=5e7, presets=M_CLASSES, digits=0)
    gamma: float | None = declare(tr("Unit weight"), "kN/m³", default=None, low=5, high=35, digits=1)
    c_gain: float = declare(tr("Gain of cohesion with depth"), "kPa/m", default=0.0, low=0, high=1000)
    curve: Curve | None = declare(tr("Kind of p-y curve"), default=None, kind=Curve)
    k: float | None = declare(tr("Initial modulus k of sand"), "kN/m³", default=None, low=50, high=5e7, digits=0)
    eps50: float | None = declare(tr("Strain of clay at half its strength"), default=None, low=0.001, high=0.05, digits=3)


@dataclass(frozen=True, eq=False)
class AnchorPath:
    """The ground along an anchor's line. Distances (m) run from the anchor's head.

    The line crosses the slip surface at `slip`, which is infinite where it never does. `ground` has rows of distance,
    c (kPa), phi (degrees) and effective vertical stress (kPa), by rising distance. Each row holds as far as the next.
    """

    slip: float
    ground: Array


@dataclass(frozen=True)
class InLine:
    """A pile's place in a buttress, whose `cages` piles shade each other and so share the design width of one.

    The line is `stiffening` times as stiff as those piles. Where its joints hold, an end pile takes `chord` (1/m) times
    the moment as an axial force, and bends by `bending` times that moment.
    """

    cages: int = 1
    stiffening: float = 1.0
    chord: float = 0.0
    bending: float = 1.0


@dataclass(frozen=True)
class PileLoad:
    """What one pile meets if the ground slips at one depth: `slide.thickness` below its head.

    The pile takes pressure * spacing / rows. Rows stand `spacing` apart unless `row_gap` is given. Without a cap that joins
    them, each pile is free. The slide's base_c, base_phi and base_m hold down to the first of `layers`.

    `front` has pairs of a depth below the slip surface and r, the share of level ground's resistance that the ground in
    front gives there. It is linear between them; without any, r follows from `slide.front_slope`.
    Where the slope below the wall is let go, the stable ground is not `confined` by the slide's weight.
    Without an `anchor_path`, the slip surface and the layers keep their inclination uphill of the pile.
    A single row `beside_frame` is tied into the cap as the rows next to it are. Its rows together have `anchor_share` of one
    anchor.
    """

    slide: SlideAtWall
    spacing: float
    rows: int = 1
    row_gap: float | None = None
    capped: bool = True
    layers: tuple[StableLayer, ...] = ()
    front: tuple[tuple[float, float], ...] = ()
    confined: bool = True
    anchor_path: AnchorPath | None = None
    line: InLine = InLine()
    beside_frame: bool = False
    anchor_share: float = 1.0

    @property
    def column(self) -> list[StableLayer]:
        """Every layer from the slip surface down."""
        layers, slide = sorted(self.layers, key=lambda layer: layer.top), self.slide
        if layers and layers[0].top == 0:
            return layers
        return [StableLayer(0.0, slide.base_c, slide.base_phi, slide.base_m), *layers]


@dataclass(frozen=True)
class Anchor:
    """A ground anchor as built: lengths in m, `angle` in degrees below the horizontal, forces in kN.

    Rows under one cap share an anchor for each spacing.
    """

    free_length: float
    bond_length: float
    angle: float
    prestress: float
    strength: float

    @property
    def length(self) -> float:
        return self.free_length + self.bond_length


@dataclass(frozen=True)
class Pile:
    """A pile as built. Its `diameter` and its `length` from head to tip are in m."""

    diameter: float
    length: float
    cage: Cage
    anchor: Anchor | None = None
