"""The report of a pile layout."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from itertools import chain, groupby

from ..core.checks import FAILS, worst_of_each
from ..core.fields import Field
from ..core.records import Row
from ..design.layout.prices import Prices
from ..design.layout.remarks import failure
from ..design.layout.results import Quantities, Wall, Zone
from ..design.layout.site_layout import Layout
from ..i18n import Text, joined, tr
from ..mechanics.pile.checked import PileDesign
from ..tables import cages
from ..tables import layout as tables
from ..tables.common_fields import GROUND, LANDSLIDE, NOTE, SECTION, STATUS, UTIL
from .costs import cost_blocks
from .document import Block, Bullets, Checks, Heading, Paragraph, Picture, Report, Table, Verdict
from .pile import pile_blocks
from .plots.common import new_figure
from .plots.layout import draw_plan, draw_unfolded
from .settings_in_use import unused_by_piles

_WALLS = (tables.WALL, LANDSLIDE, tables.TIER, tables.WALL_LENGTH, tables.COUNT)
_CROSSINGS = (SECTION, tables.CHAINAGE, *GROUND)
_ZONES = (
    *(tables.ZONE, tables.FROM, tables.TO, tables.PRESSURE, tables.ROWS, tables.SPACING, tables.ROW_GAP, tables.COUNT),
    *(cages.TYPE, tables.FORCE, UTIL, tables.GOVERNS, STATUS),
)
_WORKED = 2  # checks of each type of pile that are written out
_SCHEDULE = (
    *(tables.WALL, tables.ZONE, tables.ROW, Field("numbers", tr("Pile numbers"), kind=str), tables.COUNT, tables.DIAMETER),
    *(Field("lengths", tr("Pile length"), "m", kind=str), *tables.BARS),
)


def layout_report(layout: Layout, prices: Prices) -> Report:
    designs = [zone.sizing.pile for wall in layout.walls for zone in wall.zones]
    details = chain(
        *(wall_chapter(wall, layout) for wall in layout.walls),
        type_blocks(layout.walls, layout, designs),
        quantity_blocks(layout),
        cost_blocks(layout.walls, prices),
    )
    return Report(list(layout_summary(layout)), details, unused=unused_by_piles(designs))


def layout_summary(layout: Layout, governs: Field = tables.GOVERNS) -> Iterator[Block]:
    """The verdict, the plan and the list of walls."""
    yield _verdict(layout)
    if any(wall.alignment.diagram.estimated for wall in layout.walls):
        yield Paragraph(tr("The slip surface is estimated, so this design is preliminary."))
    yield plan_picture(layout)
    yield Table((*_WALLS, governs, STATUS), list(tables.axis_rows(layout.walls)))
    yield Table((LANDSLIDE, tables.WALL, STATUS, NOTE), list(tables.unbuilt_rows(layout)))


def plan_picture(layout: Layout) -> Picture:
    figure = new_figure(3.8)
    draw_plan(figure, layout.site, layout.walls)
    return Picture(figure, tr("Plan of the site. Piles are drawn to scale."))


def wall_chapter(wall: Wall, layout: Layout) -> Iterator[Block]:
    """The pressure across the width, the zones, and the checks of their arrangement: those that fail, and the closest."""
    rows = [tables.zone_row(wall, zone, layout) for zone in wall.zones]
    yield from wall_blocks(wall, layout, Table(_ZONES, rows))
    notes: dict[Text, list[int]] = defaultdict(list)
    for zone in wall.zones:
        for note in filter(None, [failure(zone, layout.settings), *zone.notes]):
            notes[note].append(zone.number)
    yield Bullets([tr("Zone {zone}. {note}", zone=joined(map(str, zones)), note=note) for note, zones in notes.items()])
    checks = [check for zone in wall.zones for check in (*zone.sizing.limits, *zone.clearances)]
    yield Checks([check for check in worst_of_each(checks) if check.key != "max_spacing" or not check.passes], worked=1)


def type_blocks(walls: Sequence[Wall], layout: Layout, designs: Sequence[PileDesign]) -> Iterator[Block]:
    """Each type of pile of these walls, under that one of `designs` which uses it most."""
    names = cages.type_names(layout.walls)
    for pile in cages.type_names(walls):
        own = [design for design in designs if design.cage is pile.cage] or [
            z.sizing.pile for w in walls for z in w.zones if z.sizing.pile.pile == pile
        ]
        title = tr(
            "Piles of type {name}: Ø{diameter:g} × {length:g} m", name=names[pile], diameter=pile.diameter, length=pile.length
        )
        yield Heading(title)
        yield from pile_blocks(max(own, key=lambda design: design.util), worked=_WORKED)
        yield Table(cages.SCHEDULE_FIELDS[1:], list(cages.pile_schedule(pile, names[pile])))


def quantity_blocks(layout: Layout, piles: Iterable[Row] | None = None) -> Iterator[Block]:
    """The types of pile, or a schedule of these `piles`; and the quantities."""
    yield Heading(tr("Quantities and cost"))
    if piles is None:
        yield Table(cages.TYPE_FIELDS, list(cages.type_rows(layout.walls)))
    else:
        yield Table(_SCHEDULE, list(_schedule(piles)), keys=3)
    total = Quantities.total(wall.quantities for wall in layout.walls)
    rows = [*tables.axis_rows(layout.walls), *([{"wall": tr("Total"), **asdict(total)}] if len(layout.walls) > 1 else [])]
    yield Table((tables.WALL, *(spec for spec in tables.QUANTITIES if getattr(total, spec.name))), rows)
    yield Paragraph(tr("Concrete and steel include the cap beams."))


def _verdict(layout: Layout) -> Verdict:
    zones = [zone for wall in layout.walls for zone in wall.zones]
    failing = sum(zone.status == FAILS for zone in zones)
    sentences: list[Text] = []
    if failing:
        sentences.append(
            tr("Zones that fail: {failing} of {zones}. Do not build them as drawn.", failing=failing, zones=len(zones))
        )
    if layout.unbuilt:
        sentences.append(tr("Walls that could not be laid out: {count}.", count=len(layout.unbuilt)))
    totals = tr("Walls: {walls}. Piles: {piles}.", walls=len(layout.walls), piles=sum(len(zone.points) for zone in zones))
    return Verdict(not sentences, joined([*(sentences or [tr("Every zone passes its checks.")]), totals], " "))


def wall_blocks(wall: Wall, layout: Layout, zones: Table) -> Iterator[Block]:
    """The wall unfolded, the table of its zones, and its ground."""
    yield Heading(tr("Wall “{wall}” on landslide “{landslide}”", wall=wall.name, landslide=wall.alignment.landslide))
    figure = new_figure(3.8)
    draw_unfolded(figure, wall)
    yield Picture(figure, tr("Pressure across the width; each zone's number, rows × spacing in metres; the piles of row 1."))
    yield zones
    crossings = [crossing for crossing in wall.alignment.diagram.points if crossing.section is not None]
    rows = [vars(crossing) | vars(crossing.ground) for crossing in crossings]
    if rows:
        yield Paragraph(tr("The ground where the sections cross the axis:"))
        yield Table([spec for spec in _CROSSINGS if any(row[spec.name] not in (None, False) for row in rows)], rows)


def zone_heading(wall: Wall, zone: Zone, note: Text | None) -> Iterator[Block]:
    title = tr(
        "Wall “{wall}”, zone {zone}: {start:.1f} to {end:.1f} m", wall=wall.name, zone=zone.number, start=zone.start, end=zone.end
    )
    yield Heading(title, 2)
    if note:
        yield Verdict(False, note) if zone.status == FAILS else Paragraph(note)


def _schedule(rows: Iterable[Row]) -> Iterator[Row]:
    for _, group in groupby(rows, lambda pile: (pile["wall"], pile["zone"], pile["row"])):
        piles = list(group)
        shortest, longest = (pick(pile["length"] for pile in piles) for pick in (min, max))
        lengths = f"{shortest:.1f}" if shortest == longest else f"{shortest:.1f}–{longest:.1f}"
        yield {**piles[0], "numbers": f"{piles[0]['pile']}–{piles[-1]['pile']}", "piles": len(piles), "lengths": lengths}
