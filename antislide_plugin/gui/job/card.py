"""A variant's answer, as one card."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from html import escape
from typing import Any

from ...core.checks import FAILS, UNCHECKED
from ...core.fields import Field
from ...gis.last_runs import DESIGN
from ...gis.variants import Variant
from ...i18n import Text, tr
from ...tables.formatting import shown
from ...tables.verdict import WALL_FIELDS
from ..widgets import COLOURS, factor_text

_SPECS = {spec.name: spec for spec in WALL_FIELDS}
FIGURES = tuple(_SPECS[name] for name in ("piles", "cost", "fs_before", "fs_after"))
_MOST = 6  # walls, and warnings


def verdict(variant: Variant, state: str) -> Text:
    if state == UNCHECKED:
        return tr("Unchecked: the piles or the ground have changed.")
    has_piles = figure(variant, FIGURES[0]) not in ("", "0")
    if state == FAILS:
        return tr("It fails. Do not build it.") if has_piles else tr("No wall was found that holds the slide.")
    return tr("The wall passes every check.") if has_piles else tr("No wall is needed.")


def figure(variant: Variant, spec: Field) -> str:
    """The lowest factor of its walls, or their sum of anything else."""
    values = [wall[spec.name] for wall in variant.walls if spec.name in wall]
    if not values:
        return ""
    if spec.name.startswith("fs_"):
        return factor_text(min(values))
    currency = variant.settings.get("CURRENCY", "") if spec.name == "cost" else ""
    return f"{sum(values):,.0f}".replace(",", "\u00a0") + (f" {currency}" if currency else "")


def card(variant: Variant, state: str, other_ground: Sequence[tuple[Field, Any]]) -> str:
    """As HTML. An unchecked variant shows none of its old figures, but the settings of the ground that were its own."""
    head = f"<b>{escape(variant.name)}</b><br><b>{escape(str(verdict(variant, state)))}</b>"
    page = f'<table width="100%" cellpadding="6" bgcolor="{COLOURS[state]}"><tr><td>{head}</td></tr></table>'
    if state == UNCHECKED:
        given = (tr("It was made with “{label}”: {value}.", label=spec.title, value=value or "—") for spec, value in other_ground)
        return page + "".join(f"<p>{escape(str(each))}</p>" for each in given)
    rows = ((spec.title, figure(variant, spec)) for spec in FIGURES)
    cells = "".join(f"<tr><td>{escape(str(label))}</td><td><b>{escape(value)}</b></td></tr>" for label, value in rows if value)
    return page + f'<table cellpadding="2">{cells}</table>' + "".join(f"<p>{escape(str(each))}</p>" for each in _remarks(variant))


def _remarks(variant: Variant) -> Iterator[object]:
    worst = sorted(variant.walls, key=lambda wall: (wall.get("status") != FAILS, -wall.get("util", 0)))[:_MOST]
    for wall in (each for each in worst if "governs" in each and "util" in each):
        check = shown(wall["governs"], _SPECS["governs"])
        yield tr(
            "{name}: governed by {check}, at {util:.2f}.",
            name=wall.get("wall", wall.get("landslide", "")),
            check=check,
            util=wall["util"],
        )
    notes = [wall["note"] for wall in worst if wall.get("status") == FAILS and wall.get("note")]
    others = [warning for warning in variant.warnings if not any(note in warning for note in notes)]
    yield from notes
    if variant.algorithm != DESIGN and figure(variant, _SPECS["cost"]):
        yield tr("The cost of checked piles leaves out the cap beam.")
    yield from (f"⚠ {warning}" for warning in others[:_MOST])
    if len(others) > _MOST:
        yield tr("Further warnings in the report: {count}.", count=len(others) - _MOST)
