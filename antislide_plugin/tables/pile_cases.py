"""The tables of `checkpile`."""

from __future__ import annotations

import math

from ..core.fields import Field, field_of, fields_of
from ..core.records import Row
from ..design.pile_cases import OWN_SETTINGS, Arrangement, CheckedPile, RefusedPile
from ..i18n import tr
from ..mechanics.pile.load import StableLayer
from ..mechanics.pile.settings import Imposed, PileSettings
from ..mechanics.slide_at_wall import SlideAtWall
from .common_fields import GOVERNS, NAME, NOTE, STATUS, UTIL
from .pile_results import CHECK_WORDS, PILE, pile_row
from .verdicts import refused, verdict

CASES = (
    NAME,
    *fields_of(SlideAtWall),
    *fields_of(Arrangement),
    *(spec for spec in fields_of(Imposed) if spec.name != "force"),
    *(field_of(PileSettings, name).but(default=None) for name in OWN_SETTINGS),
)
LAYERS = (NAME, *fields_of(StableLayer))

CRITICAL = Field("critical", tr("Critical spacing"), "m")
CROSS_CHECKS = (
    Field("p_krey", tr("Ultimate force by Jacobi-Krey"), "kN", digits=1),
    Field("p_laletin", tr("Force without yield by Laletin"), "kN", digits=1),
    Field("p_keres", tr("Ultimate force by Kereselidze"), "kN", digits=1),
    Field("p_keres_el", tr("Force without yield by Kereselidze"), "kN", digits=1),
    Field("p_ito", tr("Force of flowing soil by Ito and Matsui"), "kN", digits=1),
    Field("m_coupled", tr("Moment at the head in the coupled frame"), "kN·m", digits=1),
)
_WORDS = (*CHECK_WORDS, ("squeezing", tr("Squeezing between piles")), ("overlap", tr("Room for the piles")))
RESULTS = (NAME, STATUS, UTIL, GOVERNS.but(words=_WORDS), *PILE, CRITICAL, *CROSS_CHECKS, NOTE)


def case_row(pile: CheckedPile | RefusedPile) -> Row:
    """The result row of one case of `checkpile`.

    `critical` is blank where the soil holds at any spacing, or where no formula applies.
    """
    if isinstance(pile, RefusedPile):
        return {"name": pile.name, **refused(pile.error.message)}
    squeezing = pile.squeezing
    critical = squeezing.critical if squeezing.applies and math.isfinite(squeezing.critical) else None
    row = {"name": pile.name, **pile_row(pile.design), "critical": critical, **vars(pile.cross)}
    return row | verdict(pile.checks, pile.cautions)
