"""What the engineer chooses for a row of buttresses."""

from __future__ import annotations

from dataclasses import dataclass

from ...core.errors import InputError
from ...core.fields import declare, field_of, fields_of, group
from ...i18n import Text, tr
from ...mechanics.pile.settings import PileSettings, WallPileSettings
from ...mechanics.wall.buttress import DEEPEST_OVERLAP, SecantSettings
from ...mechanics.wall.soil_arch import ArchSettings, Planes
from ..layout.rules import Rules
from ..layout.settings import LayoutSettings

_FEWEST, _MOST = 3, 25  # piles in a buttress
_USUAL_WIDEST = 8  # diameters
_PILE_SETTINGS = (
    "cast_in_soil",
    "diameter_loss",
    *("load_shape", "concrete_class", "steel_class", "fck", "fyk", "cover", "max_length", "min_embedment", "max_steel"),
    *("min_bar_gap", "max_deflection", "max_crack", "service_share", "wide_bp", "overburden"),
)
_CAPACITY = field_of(LayoutSettings, "pile_capacity")
_PLANES = {
    Planes.EVERY: tr("The arch is not confined, and must keep τ ≤ c + σ·tan φ on every plane of every section."),
    Planes.SECTION: tr("The arch must keep τ ≤ c + σ·tan φ on each section's own plane. Its compression is not limited."),
}


@dataclass(frozen=True)
class ButtressSettings(LayoutSettings):
    """What the engineer chooses for a row of buttresses.

    The parameters of a pile wall keep their names, so that one set of inputs serves both.
    """

    max_rows: int = declare(tr("Most piles in a buttress"), default=9, low=_FEWEST, high=_MOST)
    min_gap: float = declare(
        tr("Least clear gap between buttresses"),
        "m",
        default=0.6,
        low=0,
        high=10,
        help=tr("Overloaded buttresses are not brought closer than this. Only weak sliding soil forces a smaller gap."),
    )
    max_spacing: float | None = declare(
        tr("Widest spacing"), "m", default=None, low=0.15, high=30, help=tr("Between centre lines. Without it, 8 diameters.")
    )
    pile_capacity: float | None = declare(
        _CAPACITY.label,
        "kN",
        default=None,
        low=_CAPACITY.low,
        high=_CAPACITY.high,
        digits=1,
        advanced=True,
        help=tr("A further limit on the horizontal force for each caged pile. The buttress is designed either way."),
    )
    rows: int | None = declare(
        tr("Imposed number of piles in a buttress"),
        default=None,
        kind=int,
        low=_FEWEST,
        high=_MOST,
        help=tr("Without it, each zone gets its own."),
    )
    arch: ArchSettings = group(ArchSettings)
    secant: SecantSettings = group(SecantSettings)
    pile: PileSettings = group(
        WallPileSettings, without=tuple(spec.name for spec in fields_of(PileSettings) if spec.name not in _PILE_SETTINGS)
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.rows and self.rows % 2 == 0:
            raise InputError(tr("ROWS must be odd: every other pile of a buttress has a cage, and so do both end piles."))
        deepest = DEEPEST_OVERLAP * self.diameter
        if (self.secant.overlap or 0) > deepest + 1e-9:
            raise InputError(tr("OVERLAP would leave too little of the plain piles. Make it at most {most:.2f} m.", most=deepest))

    @property
    def counts(self) -> list[int]:
        """The numbers of piles that a buttress may have, rising."""
        return [self.rows] if self.rows else list(range(_FEWEST, self.max_rows + 1, 2))

    @property
    def widest(self) -> float:
        return self.max_spacing or max(_USUAL_WIDEST * self.diameter, self.spacing or 0)

    @property
    def rules(self) -> Rules:
        """They choose the spacing alone. The piles of a buttress are counted afterwards."""
        return Rules(self.diameter, self.diameter + self.min_gap, (_FEWEST,), self.spacing)

    @property
    def room(self) -> float:
        return (self.counts[-1] - 1) * self.diameter

    @property
    def method(self) -> tuple[Text, ...]:
        return (
            tr(
                "Buttresses stand along the sections, uphill of the axis, and are designed for the ground at the axis. "
                "Each collects its zone's highest pressure over its widest span."
            ),
            tr(
                "The soil between buttresses is a fixed circular arch under E / h, spanning between their centre lines. "
                "It carries no tension."
            ),
            _PLANES[self.arch.arch_planes],
            tr(
                "The arch's ring thickness and curvature are chosen, not measured, and the spacing depends on them. "
                "The stresses are those of a slender ring, which is an approximation for a thick one."
            ),
            tr(
                "The sideways thrusts of neighbouring arches are taken to balance, and the stable ground beyond the flanks to "
                "hold that on the end buttresses. No buttress is checked for sideways bending."
            ),
            tr(
                "Piles in line shade each other, so a buttress bears on the stable ground no wider than one pile. "
                "Friction on its sides and base is not counted. The ground is checked with the joints both whole "
                "and slipped."
            ),
            tr(
                "Only the caged piles carry bending and shear. They act as one body only where the plain concrete of the "
                "joints carries all the shear. The cap ties their heads and adds no strength."
            ),
            tr("Every pile is poured whole before it is cut. Guide walls, and the slower drilling of concrete, are not priced."),
        )

    @property
    def advice(self) -> Text:
        if self.rows or self.spacing:
            return tr("Impose more piles or a closer spacing, or leave both blank.")
        return tr("A pile wall with anchors, or two tiers, may suit better.")
