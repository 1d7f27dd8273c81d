"""The part of a report that shows one pile."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..core.checks import Check
from ..core.fields import Field
from ..i18n import Text, Unit, joined, tr
from ..mechanics.pile.checked import PileDesign
from ..tables.common_fields import UTIL
from ..tables.formatting import number
from ..tables.pile_results import PILE, pile_row
from .document import Block, Checks, Paragraph, Picture, Table, Values
from .plots.common import new_figure
from .plots.pile import draw_pile, draw_section

_RULES = (Field("rule", tr("Rule that is met"), kind=str), Field("condition", tr("Condition"), kind=str), UTIL)
_SHORT = ("force", "embedment", "ei", "moment", "shear", "axial", "y_head", "anchor")


def pile_blocks(design: PileDesign, fields: Sequence[Field] = PILE, worked: int | None = None) -> Iterator[Block]:
    """Its values, diagrams, section and checks. With `worked`, it is short, and only so many checks are written out."""
    row = pile_row(design)
    yield (
        Values(fields, row)
        if worked is None
        else Table([spec for spec in fields if spec.name in _SHORT and row.get(spec.name) is not None], [row], 0)
    )
    if design.collapsed:
        yield Paragraph(tr("The ground fails: no equilibrium was found"))
        yield Checks(design.checks)
        return
    diagrams = new_figure(3.6 if worked is None else 2.7)
    draw_pile(diagrams, design)
    caption = tr(
        "The pile from head to tip; the slide is shaded, downhill is positive, and each extreme stands above its diagram. "
        "Dashes show the moment that the cage takes without axial force, and the limit of soil pressure."
    )
    yield Picture(diagrams, caption)
    checks = [*design.checks, *(rule for rule in design.rules if rule.formula)]
    if worked is not None:
        front = next((check.util for check in checks if check.key == "soil_front"), None)
        yield Checks([check for check in checks if (check.key, check.util) != ("soil_deep", front)], worked)  # the same point
        return
    section = new_figure(2.0, 3.0)
    draw_section(section, design.section)
    yield Picture(section, tr("The main bars. The arrow shows the slide's movement."))
    yield Checks(checks)
    rules = [rule for rule in design.rules if not rule.formula]
    yield Table(_RULES, [{"rule": rule.name, "condition": _condition(rule), "util": rule.util} for rule in rules])


def _condition(rule: Check) -> Text:
    return joined([number(rule.demand), "≤" if rule.passes else ">", number(rule.capacity), Unit(rule.unit)], " ")
