"""What the user chooses for a slope analysis."""

from __future__ import annotations

from dataclasses import dataclass

from ...core.fields import Choice, Declared, declare, group
from ...i18n import tr


class Method(Choice):
    SHAKHUNYANTS = 0, tr("Shakhunyants")
    FELLENIUS = 1, tr("Fellenius")
    BISHOP = 2, tr("Bishop")
    JANBU = 3, tr("Janbu (uncorrected)")
    SPENCER = 4, tr("Spencer")
    MORGENSTERN_PRICE = 5, tr("Morgenstern–Price")
    MASLOV_BERER = 6, tr("Maslov–Berer")
    TRANSFER = 7, tr("Transfer coefficient")
    TRANSFER_IMPLICIT = 8, tr("Transfer coefficient (implicit)")


FOR_CIRCLES = (Method.FELLENIUS, Method.BISHOP)
TRANSFERS = (Method.TRANSFER, Method.TRANSFER_IMPLICIT)


class SurfaceKind(Choice):
    GIVEN = 0, tr("The given circle or slip line")
    CIRCULAR = 1, tr("Circular search")
    NON_CIRCULAR = 2, tr("Non-circular search")


class PressureMethod(Choice):
    AUTOMATIC = 0, tr("Shakhunyants, unless the method is the transfer coefficient")
    SHAKHUNYANTS = 1, tr("Shakhunyants")
    TRANSFER = 2, tr("Transfer coefficient")
    TRANSFER_IMPLICIT = 3, tr("Transfer coefficient (implicit)")


class Varied(Choice):
    BOTH = 0, tr("Cohesion and friction")
    COHESION = 1, tr("Cohesion only")
    FRICTION = 2, tr("Friction only")


_STATION = {"default": None, "low": -1e5, "high": 1e5, "advanced": True}


@dataclass(frozen=True)
class SearchLimits(Declared):
    """Where a searched surface may start and end, and how shallow it may be.

    A surface enters the ground at the head of the slide and exits at its toe. Limits are the user's stations.
    """

    entry_from: float | None = declare(tr("Search: head of the slide, from station"), "m", **_STATION)
    entry_to: float | None = declare(tr("Search: head of the slide, to station"), "m", **_STATION)
    exit_from: float | None = declare(tr("Search: toe of the slide, from station"), "m", **_STATION)
    exit_to: float | None = declare(tr("Search: toe of the slide, to station"), "m", **_STATION)
    min_depth: float = declare(
        tr("Search: least depth"),
        "m",
        default=0.5,
        low=0,
        high=300,
        advanced=True,
        help=tr("A surface counts only if it lies at least this far below the ground somewhere."),
    )


@dataclass(frozen=True)
class SlopeSettings(Declared):
    """What the engineer chooses for the analysis of a section."""

    safety_factor: float = declare(
        tr("Required factor of safety"),
        default=1.2,
        low=1,
        high=5,
        help=tr("Take it from the norm for the structure's class. The landslide pressure is computed for this factor."),
    )
    method: Method = declare(tr("Method of stability analysis"), default=Method.SHAKHUNYANTS)
    surface: SurfaceKind = declare(
        tr("Surface to analyse"),
        default=SurfaceKind.GIVEN,
        help=tr("Where neither a circle nor a slip line is given, a non-circular search is made."),
    )
    seismic: float = declare(
        tr("Seismic coefficient"),
        default=0.0,
        low=0,
        high=1,
        help=tr("The horizontal force, as a share of the soil's weight."),
    )
    back_analyse: float | None = declare(
        tr("Back-analysis: today's factor"),
        default=None,
        low=0.5,
        high=3,
        help=tr("The strength on the slip surface is scaled to give this factor without an earthquake, and is then used."),
    )
    back_vary: Varied = declare(tr("Back-analysis: what to scale"), default=Varied.BOTH, advanced=True)
    circle: str | None = declare(
        tr("Circle: station, elevation, radius"),
        default=None,
        kind=str,
        advanced=True,
        help=tr("The centre and radius in metres, such as 36.5,27.4,24.4. It is used instead of the slip line."),
    )
    slices: int = declare(
        tr("Number of slices"),
        default=50,
        low=1,
        high=2000,
        advanced=True,
        help=tr("More are cut at every vertex and layer crossing."),
    )
    pressure_method: PressureMethod = declare(
        tr("Method of the pressure diagram"), default=PressureMethod.AUTOMATIC, advanced=True
    )
    shear_zone: float = declare(
        tr("Thickness of the shear zone"),
        "m",
        default=0.5,
        low=0.001,
        high=50,
        advanced=True,
        help=tr("The creep speed is proportional to it. Take it from inclinometers or cores."),
    )
    limits: SearchLimits = group(SearchLimits)

    @property
    def diagram_method(self) -> Method:
        if self.pressure_method is PressureMethod.AUTOMATIC:
            return self.method if self.method in TRANSFERS else Method.SHAKHUNYANTS
        return Method[self.pressure_method.name]
