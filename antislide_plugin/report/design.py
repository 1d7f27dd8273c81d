"""The calculation report of a whole design."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from ..core.checks import FAILS, OK
from ..core.records import Row
from ..design.layout.results import Wall
from ..design.siting.design import Design
from ..design.siting.outcome import DesignOutcome
from ..design.siting.site_design import SiteDesign
from ..i18n import Text, formatted, joined, tr
from ..mechanics.pile.checked import PileDesign
from ..tables import design as tables
from ..tables.common_fields import STATUS
from ..tables.layout import COST, QUANTITIES
from .costs import cost_blocks, priced
from .document import Block, Bullets, Heading, Paragraph, Picture, Report, Table, Verdict
from .layout import quantity_blocks, type_blocks, wall_chapter
from .plots.verdict import plan_figure
from .settings_in_use import unused_settings
from .slope import soil_blocks
from .verdict import (
    FACTOR_FIELDS,
    MOST_IN_FULL,
    case_blocks,
    counts,
    doubt_blocks,
    ranking,
    section_table,
    sensitivity_sentence,
    stability_blocks,
    today_blocks,
)

Rows = Callable[[DesignOutcome], Sequence[Row]]


@dataclass(frozen=True)
class Extras:
    """The rows of the outputs that take further designs. The report has those that were asked for."""

    options: Rows | None = None
    savings: Rows | None = None
    remedies: Rows | None = None


def design_report(site: SiteDesign, extras: Extras) -> Report:
    outcomes, in_full = site.outcomes, len(site.outcomes) <= MOST_IN_FULL
    rows = [row for outcome in outcomes for row in tables.wall_rows(outcome)]
    summary: list[Block] = [Verdict(all(outcome.status != FAILS for outcome in outcomes), _verdict(site))]
    summary.append(Picture(plan_figure(site.layout.site, outcomes), tr("Plan of the site. Piles are drawn to scale.")))
    if in_full:
        summary.append(Bullets([in_a_sentence(wall) for wall in site.layout.walls]))
        summary.append(Table(FACTOR_FIELDS[len(outcomes) == 1 :], rows))
        summary += [block for outcome in outcomes for block in sensitivity_sentence(outcome)]
    else:
        summary.append(ranking(outcomes, rows))
    designs = [zone.sizing.pile for wall in site.layout.walls for zone in wall.zones]
    return Report(
        summary,
        _details(site, extras, in_full),
        unused=unused_settings(designs, site.settings, extras.remedies is not None),
        title=tr("Design of a pile wall"),
    )


def in_a_sentence(wall: Wall) -> Text:
    def span(values: Sequence[float], digits: int) -> object:
        low, high = (formatted(round(pick(values), digits), "g") for pick in (min, max))
        return low if str(low) == str(high) else joined([low, high], "–")

    sizings, quantities = [zone.sizing for zone in wall.zones], wall.quantities
    text = tr(
        "Wall “{wall}” is {length:.0f} m long. Piles: {piles}, Ø{diameter:g} m, {lengths} m long, {spacing} m apart. Rows: "
        "{rows}.",
        wall=wall.name,
        length=wall.length,
        piles=quantities.piles,
        diameter=wall.diameter,
        lengths=span([each.pile.length for each in sizings], 1),
        spacing=span([each.spacing for each in sizings], 2),
        rows=span([each.rows for each in sizings], 0),
    )
    return joined([text, tr("Anchors: {count}.", count=quantities.anchors)], " ") if quantities.anchors else text


def _verdict(site: SiteDesign) -> Text:
    outcomes = site.outcomes
    cost = sum(outcome.cost or 0 for outcome in outcomes)
    price = [priced(cost, site.settings.prices)] if cost else []
    if len(outcomes) > 1:
        red = [tr("Do not build what is drawn in red.")] if any(each.design and each.status == FAILS for each in outcomes) else []
        return joined([counts(outcomes), *red, *price], " ")
    return joined([tr("The wall passes every check.") if outcomes[0].status == OK else outcomes[0].reason or "", *price], " ")


def _details(site: SiteDesign, extras: Extras, in_full: bool) -> Iterator[Block]:
    studied, layout = [(outcome, outcome.study) for outcome in site.outcomes if outcome.study], site.layout
    yield Heading(tr("Ground"))
    yield from soil_blocks(site.site.soils)
    yield from case_blocks(studied[0][1]) if studied else ()
    for outcome, study in studied if in_full else ():
        yield from today_blocks(outcome, study)
        for wall in outcome.walls:
            yield from wall_chapter(wall, layout)
        if outcome.design:
            yield from type_blocks(outcome.walls, layout, _as_judged(outcome.design))
        if outcome.verdict:
            yield from stability_blocks(outcome, outcome.verdict)
            yield from section_table(outcome)
        yield from doubt_blocks(outcome)
    if not in_full:
        yield Heading(tr("Walls"))
        yield Paragraph(
            tr(
                "An inventory has tables only. Design up to {most} slides at a time for their whole calculation.",
                most=MOST_IN_FULL,
            )
        )
        yield Table(
            FACTOR_FIELDS, [row for outcome in site.outcomes for row in tables.wall_rows(outcome) if row["piles"]], keys=2
        )
    if layout.walls:
        yield from quantity_blocks(layout)
        yield from cost_blocks(layout.walls, site.settings.prices)
    yield from _choices(site, extras)


def _as_judged(design: Design) -> list[PileDesign]:
    return [own for wall in design.verdict.walls for own, _ in wall.designs]


def _choices(site: SiteDesign, extras: Extras) -> Iterator[Block]:
    first = len(site.outcomes) == 1
    parts = (
        (
            tr("Options"),
            extras.options,
            (tables.OPTION_FIELDS[0], tables.OPTION, tables.CHOSEN, *tables.KIND, QUANTITIES[0], QUANTITIES[4], COST, STATUS),
            tr("To lay out another option, run the design again with its number as OPTION."),
        ),
        (
            tr("What would make the wall cheaper"),
            extras.savings,
            tables.SAVING_FIELDS,
            tr("Each line is a whole new design. The cost of the change itself is not included, and prices stay as they are."),
        ),
        (
            tr("Proposed drains and earthworks"),
            extras.remedies,
            [spec for spec in tables.REMEDY_FIELDS if spec.name not in ("face", "soil")],
            tr("Give PROPOSED_MEASURES as MEASURES to the next run, to design the wall that they still need."),
        ),
    )
    yield Heading(tr("Other choices"))
    for title, make, fields, note in parts:
        rows = [row for outcome in site.outcomes for row in make(outcome)] if make else []
        yield from (Heading(title, 2), Table(fields[first:], rows), Paragraph(note)) if rows else ()
