"""A sheet for each kind of cap: its cross-section with the piles' heads, and their anchor."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...core.records import Row
from ...design.setting_out import SetPile, grouped
from ...i18n import Text, formatted, joined, tr
from ...mechanics.pile.cage import MAIN
from ...mechanics.pile.cap import OVERHANG, RISER
from .elevations import draw_anchor
from .lists import number_runs
from .sheet import AREA, TEXT, Align, Pen, Sheet
from .subject import Subject
from .view import View, millimetres

_KIND = ("width", "height", "rows", "cap_bar_d", "cap_bar_s", "cap_long_d", "cap_long_n")
_MIDDLE = 215.0  # mm, between the cap and the anchor
_STUB = 1.0  # m of the piles that is shown
_DRAWN_COVER = 0.06  # m, where PILE_TYPES gives none


def caps(subject: Subject) -> Iterator[Sheet]:
    def kind(pile: SetPile) -> tuple[object, ...]:
        cap = subject.cap_of(pile)
        return (
            (pile.diameter, _starter(pile, subject), subject.type_of(pile).get("cover"), *(cap.get(name) for name in _KIND))
            if cap
            else ()
        )

    for piles in grouped(subject.piles, kind).values():
        cap = subject.cap_of(piles[0])
        if cap is not None:
            yield _sheet(cap, piles, subject)


def _sheet(cap: Row, piles: Sequence[SetPile], subject: Subject) -> Sheet:
    pile, half, height = piles[0], cap["width"] / 2, cap["height"]
    cover = subject.type_of(pile).get("cover", _DRAWN_COVER)
    view = View.fitted([(-half, -_STUB), (half, height)], (AREA[0] + 15, 130, _MIDDLE - 15, AREA[3] - 20), 20)
    sheet = Sheet(tr("Cap on piles of type {name}", name=", ".join(dict.fromkeys(each.type for each in piles))), view.scale)
    sheet.box(Pen.CONCRETE, view((-half, 0)), view((half, height)))
    sheet.dimension(view((-half, height)), view((half, height)), 8, millimetres(2 * half))
    sheet.dimension(view((-half, 0)), view((-half, height)), 8, millimetres(height))
    rows, outer = cap.get("rows", 1), half - OVERHANG - pile.diameter / 2
    centres = np.linspace(-outer, outer, rows) if rows > 1 else np.zeros(1)
    starter = _starter(pile, subject)
    for x in centres:
        low, high = view([(x - pile.diameter / 2, -_STUB), (x + pile.diameter / 2, 0)])
        sheet.box(Pen.CONCRETE, low, high)
        sheet.dimension(low, (high[0], low[1]), -6, f"Ø{millimetres(pile.diameter)}")
        for side in np.array([-1, 1]) * (pile.diameter / 2 - cover) if starter else ():
            sheet.line(Pen.CAGES, view([(x + side, -_STUB), (x + side, min(starter, height - 2 * cover))]))
    for left, right in zip(centres, centres[1:]):
        sheet.dimension(view((left, -_STUB)), view((right, -_STUB)), -13, millimetres(right - left))
    if set(_KIND[3:]) <= cap.keys():
        _draw_bars(sheet, view, cap, cover)
    foot = 110.0
    for note in _notes(cap, piles, starter, starter > height - 2 * cover, subject.joint_spacing):
        foot = sheet.paragraph((AREA[0], foot), note, _MIDDLE - AREA[0] - 10)
    _draw_anchors(sheet, [each for each in piles if each.anchor])
    return sheet


def _starter(pile: SetPile, subject: Subject) -> float:
    """How far (m) its bars stand above its head."""
    return -float(min((line.get("top", 0) for line in subject.bars_of(pile) if line.get("role") == MAIN), default=0))


def _draw_bars(sheet: Sheet, view: View, cap: Row, cover: float) -> None:
    half, radius = cap["width"] / 2 - cover, cap["cap_long_d"] / 2000
    sheet.box(Pen.CAGES, view((-half, cover)), view((half, cap["height"] - cover)))
    inset = radius + cap["cap_bar_d"] / 1000
    for x in np.linspace(inset - half, half - inset, cap["cap_long_n"]):
        for y in (cover + inset, cap["height"] - cover - inset):
            sheet.circle(Pen.CAGES, view((x, y)), view.size(radius))


def _notes(cap: Row, piles: Sequence[SetPile], starter: float, bent: bool, joints: float) -> Iterator[Text]:
    yield tr("On piles {names}.", names=number_runs(piles))
    if set(_KIND[3:]) <= cap.keys():
        yield tr(
            "Along the wall: {count} Ø{size:g} at the top, and as many at the bottom.",
            count=cap["cap_long_n"],
            size=cap["cap_long_d"],
        )
        yield tr(
            "Across the wall: closed bars Ø{size:g} at {pitch} mm.", size=cap["cap_bar_d"], pitch=millimetres(cap["cap_bar_s"])
        )
    if starter:
        sentences = [tr("The piles' bars enter the cap by {length} mm.", length=millimetres(starter))]
        yield joined(sentences + [tr("Bend them along the cap, under its top bars.")] * bent, " ")
    yield tr(
        "The underside follows the piles' heads. The top is level, in steps of {riser} mm, and the height shown is the least.",
        riser=millimetres(RISER),
    )
    yield tr("Joints lie half way between piles, at most {spacing:g} m apart. The elevation shows them.", spacing=joints)


def _draw_anchors(sheet: Sheet, piles: Sequence[SetPile]) -> None:
    """The longest is drawn, and all are listed."""
    anchors = grouped(piles, lambda pile: pile.anchor)
    kinds = {anchor: own for anchor, own in anchors.items() if anchor is not None}
    if not kinds:
        return
    anchor = max(kinds, key=lambda each: each.free_length + each.bond_length)
    pile, way = kinds[anchor][0], -np.array([math.cos(math.radians(anchor.angle)), math.sin(math.radians(anchor.angle))])
    foot = np.array([pile.diameter / 2, -(pile.length or 0.0)])
    view = View.fitted(
        [(0, 0), (anchor.free_length + anchor.bond_length) * way, foot], (_MIDDLE + 10, 130, AREA[2] - 10, AREA[3] - 20), 100
    )
    sheet.text(((_MIDDLE + AREA[2]) / 2, AREA[3] - 3), view.caption(tr("Anchor")), TEXT, align=Align.CENTRE)
    sheet.box(Pen.CONCRETE, view(foot), view((-pile.diameter / 2, 0)))
    head, start, end = draw_anchor(sheet, view, np.zeros(2), way, pile)
    sheet.dimension(start, head, 6, millimetres(anchor.free_length))
    sheet.dimension(end, start, 6, millimetres(anchor.bond_length))
    heads = [tr("Piles"), tr("Free length, m"), tr("Bond length, m"), tr("Below the horizontal, °"), tr("Grout body, mm")]
    rows: list[list[object]] = [[*heads, tr("Prestress, kN"), tr("Design strength of the tendon, kN")]]
    for each, own in kinds.items():
        hole = own[0].source.values.get("anchor_d")
        numbers = (each.free_length, each.bond_length, each.angle, 1000 * hole if hole else None, each.prestress, each.strength)
        rows.append([number_runs(own), *(formatted(number, ".5g") if number is not None else "" for number in numbers)])
    sheet.table((_MIDDLE, 110), (45, 23, 23, 26, 23, 25, 30), rows)
