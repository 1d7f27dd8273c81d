"""What the user says about footings."""

from __future__ import annotations

from dataclasses import dataclass

from ...core.fields import Choice, Declared, declare
from ...i18n import tr

_OWN_LIMIT = tr("Take it from the norm for your structure. A field of this name on a footprint overrides it.")


class Drainage(Choice):
    UPWARDS = 0, tr("Upwards only")
    BOTH_WAYS = 1, tr("Upwards and downwards")


@dataclass(frozen=True)
class FootingSettings(Declared):
    """The limits, factors and service life for which footings are checked."""

    max_settle: float = declare(tr("Largest allowed settlement"), "m", default=0.1, low=0.001, high=10, digits=3, help=_OWN_LIMIT)
    max_tilt: float = declare(tr("Largest allowed tilt"), default=0.002, low=1e-5, high=1, digits=4, help=_OWN_LIMIT)
    years: float = declare(tr("Service life"), "years", default=50.0, low=0.1, high=1000)
    drainage: Drainage = declare(tr("Drainage of consolidating soil"), default=Drainage.UPWARDS)
    bearing_factor: float = declare(tr("Required factor on the ultimate pressure"), default=1.5, low=1, high=10)
    working_factor: float = declare(tr("Working factors of the design resistance, γc1·γc2 / k"), default=1.0, low=0.5, high=2)
    edge_factor: float = declare(tr("Allowed edge pressure over design resistance"), default=1.2, low=1, high=2, advanced=True)
    kz_depth: float = declare(
        tr("Depth z0 in the width factor kz = z0 / b + 0.2"),
        "m",
        default=8.0,
        low=0,
        high=1000,
        advanced=True,
        help=tr("kz is at most 1, and lessens the design resistance of a wide base. Check z0 against your norm."),
    )
    cutoff: float = declare(
        tr("Added over natural stress at the bottom of the compressed zone"), default=0.2, low=0.05, high=0.5, advanced=True
    )
