"""The figures of the section view as HTML."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from html import escape

from ...core.checks import Check, governing
from ...design.live.cuts import Cut
from ...design.live.judged import Judged, JudgedPile
from ...design.live.walls import WallCrossing
from ...design.verdict.piles import WallPile
from ...design.verdict.stability import CriticalSurface
from ...i18n import joined, tr
from ...report.colours import FAILING, PASSING
from ...report.working import quantity, steps
from ...tables.formatting import fixed
from ...tables.layout import PRESSURE
from ..widgets import factor_text
from .trial import Trial

_AMBER, _GREY = "#9a6700", "#666666"


def section_page(trial: Trial) -> str:
    """The factors on the cut's strip once it is judged, and the walls that the cut meets. What fails comes first."""
    cut, judged = trial.cut, trial.judged
    if cut is None:
        return ""
    parts = [_paragraph(trial.caution, FAILING)] if trial.caution else []
    factors = [_table(_factor_rows(judged, cut))] if judged else []
    walls = [_table(_wall_rows(wall, trial.pressure_on(wall), judged)) for wall in trial.crossings]
    piles = [judged.piles.get(seen.given.name) for wall in trial.crossings for seen in wall.piles] if judged else []
    strip_holds = judged is not None and all(finding.check.passes for finding in judged.findings(cut))
    parts += [*walls, *factors] if strip_holds and any(pile and not pile.passes for pile in piles) else [*factors, *walls]
    if not trial.crossings:
        parts.append(_paragraph(tr("No wall stands here. Double-click the plot to choose a place for one."), _AMBER))
    return "".join(parts)


def pile_page(pile: JudgedPile) -> str:
    """The working of each check of a pile, from the most used down."""
    parts = [_table([_size_row(pile.given)])]
    for check in sorted(pile.checks, key=lambda check: -check.util):
        working = "<br>".join(map(_text, steps(check)))
        sides = joined(
            [quantity(check.demand, check.unit), quantity(check.capacity, check.unit)], " ≤ " if check.passes else " > "
        )
        parts += [_table([_check_row(check, True)]), f'<div style="color:{_GREY}">{working}<br>{_text(sides)}</div>']
        parts += [_paragraph(check.remedy, FAILING)] if check.remedy and not check.passes else []
    return "".join(parts)


def _factor_rows(judged: Judged, cut: Cut) -> Iterator[str]:
    """Each way to fail is a surface of its own, so none is set beside the factor without walls as "before and after"."""
    strip, study = judged.strip(cut), judged.verdict.study
    yield _row(tr("Strip {strip}: the weakest surfaces", strip=strip + 1), _text(tr("Factor")), True)
    for finding in judged.findings(cut):
        yield _finding_row(finding, len(study.ground.cases) > 1)
    if judged.piles:
        yield _row(tr("For comparison, without any wall"), factor_text(float(study.today.by_strip[strip])))


def _finding_row(finding: CriticalSurface, names_case: bool) -> str:
    passes, required = finding.check.passes, finding.case.required
    label = joined([finding.title, finding.case.label]) if names_case else finding.title
    narrow = [tr("too narrow to slide")] if passes and finding.factor < required else []
    return _row(joined([label, *narrow]), f"{_marked(factor_text(finding.factor), passes)} (≥&nbsp;{fixed(required, 2)})")


def _wall_rows(wall: WallCrossing, pressure: float, judged: Judged | None) -> Iterator[str]:
    yield _row(tr("Wall {wall}", wall=wall.name), "", True)
    if math.isfinite(pressure):
        yield _row(PRESSURE.label, _text(quantity(pressure, "kN/m")))
    if not wall.piles:
        yield _row(tr("No pile stands near this line."), "")
    for name, pile in ((seen.given.name, seen.given) for seen in wall.piles):
        yield _size_row(pile)
        if judged and name in judged.piles:
            yield _check_row(governing(judged.piles[name].checks))


def _size_row(given: WallPile) -> str:
    pile = given.pile
    size = tr("Ø{diameter:g} × {length:.1f} m", diameter=pile.diameter, length=pile.length)
    return _row(tr("Pile {name}", name=given.name), _text(joined([size, f"{pile.cage.bars} Ø{pile.cage.bar_d:g}"])))


def _check_row(check: Check, bold: bool = False) -> str:
    util = fixed(math.ceil(100 * check.util - 1e-6) / 100, 2) if check.util < 1e3 else "∞"
    return _row(check.name, f"{_marked(util, check.passes)} (≤&nbsp;1)", bold)


def _text(text: object) -> str:
    return escape(str(text))


def _marked(text: object, passes: bool) -> str:
    return f'<b style="color:{PASSING if passes else FAILING}">{_text(text)}{"" if passes else "&nbsp;✗"}</b>'


def _paragraph(text: object, colour: str) -> str:
    return f'<p style="margin:1px 0; color:{colour}">{_text(text)}</p>'


def _row(label: object, cell: str, bold: bool = False) -> str:
    """`cell` is HTML."""
    weight = f"font-weight:{600 if bold else 400}"
    return f'<tr><td style="{weight}">{_text(label)}</td><td align="right" style="white-space:nowrap; {weight}">{cell}</td></tr>'


def _table(rows: Iterable[str]) -> str:
    return f'<table width="100%" cellspacing="0" cellpadding="0" style="margin-top:3px">{"".join(rows)}</table>'
