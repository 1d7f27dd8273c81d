"""The headings under which settings are grouped in forms and dialogs."""

from __future__ import annotations

from collections.abc import Iterator

from ...antislide_plugin.core.fields import Declared, fields_of, groups_of
from ...antislide_plugin.design.ground.model import GroundSettings
from ...antislide_plugin.design.layout.prices import Prices
from ...antislide_plugin.design.layout.settings import LayoutSettings
from ...antislide_plugin.design.siting.settings import MeasureSettings
from ...antislide_plugin.design.verdict.settings import CaseSettings
from ...antislide_plugin.i18n import Text, tr
from ...antislide_plugin.mechanics.pile.settings import PileSettings
from ...antislide_plugin.mechanics.slope.settings import SlopeSettings

LAYERS, FALLBACKS = tr("Further layers"), tr("Values that the layers lack")
OTHER, OF_REPORT, RESULTS = tr("Other settings"), tr("Report and title block"), tr("Results")
ANCHORS = tr("Anchors")
_OF_GROUPS: dict[type, Text] = {
    CaseSettings: tr("Load cases"),
    GroundSettings: tr("Ground model"),
    SlopeSettings: tr("Slope stability"),
    LayoutSettings: tr("Rows and spacing"),
    PileSettings: tr("Piles and their materials"),
    Prices: tr("Prices"),
    MeasureSettings: tr("Drains and earthworks"),
}
ORDER = (LAYERS, *list(_OF_GROUPS.values())[:5], ANCHORS, *list(_OF_GROUPS.values())[5:], FALLBACKS, OTHER, OF_REPORT, RESULTS)


def topics_of(settings: type[Declared], inherited: Text = OTHER) -> Iterator[tuple[str, Text]]:
    """The name of each field with its heading. A group that has none takes that of the class which holds it."""
    topic = next((title for kind, title in _OF_GROUPS.items() if issubclass(settings, kind)), inherited)
    for _, inner, _ in groups_of(settings):
        yield from topics_of(inner, topic)
    for spec in fields_of(settings):
        yield spec.name, ANCHORS if spec.name.startswith("anchor") or spec.name == "max_bond" else topic
