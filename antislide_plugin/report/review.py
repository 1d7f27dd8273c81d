"""The report of a review: its findings first, each with its place on the plan."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from ..core.arrays import Array
from ..core.checks import FAILS, OK, Check, governing
from ..core.fields import Field
from ..design.layout.sections import SectionLine
from ..design.layout.site_layout import Site
from ..design.verdict.judge import SlideVerdict
from ..design.verdict.remarks import shortfall, some_of
from ..design.verdict.review import Review
from ..design.verdict.stability import weakest
from ..i18n import Text, joined, tr
from ..tables import review as tables
from ..tables.common_fields import STATUS
from .document import Block, Bullets, Checks, Heading, Picture, Report, Table, Verdict
from .pile import pile_blocks
from .plots.verdict import plan_figure
from .settings_in_use import unused_settings
from .slope import soil_blocks
from .verdict import FACTOR_FIELDS, MOST_IN_FULL, case_blocks, counts, doubt_blocks, sensitivity_sentence, stability_blocks

_MOST_FINDINGS = 12  # on page one
_FINDINGS = (
    Field("number", tr("No."), kind=int),
    Field("place", tr("Where"), kind=str),
    Field("text", tr("Finding"), kind=str),
    STATUS,
)


@dataclass(frozen=True, eq=False)
class _Fault:
    """A run of piles or strips that fail in one way, with the worst of their checks and its place in plan."""

    place: Text
    check: Check
    xy: Array


def review_report(review: Review) -> Report:
    outcomes, site = review.outcomes, review.site
    verdicts = [outcome.verdict for outcome in outcomes if outcome.verdict]
    faults = sorted((fault for verdict in verdicts for fault in _faults(verdict)), key=lambda fault: -fault.check.util)
    rows = [
        {"number": n, "place": each.place, "text": shortfall(each.check), "status": FAILS} for n, each in enumerate(faults, 1)
    ]
    drawn = Site(site.ground.landslides, [SectionLine(each) for each in site.sections], (), site.keep_out)
    marks = [(str(number), fault.xy.tolist()) for number, fault in enumerate(faults[:_MOST_FINDINGS], 1)]
    summary: list[Block] = [
        _verdict(review, len(faults)),
        Table(_FINDINGS[:-1], rows[:_MOST_FINDINGS]),
        Picture(plan_figure(drawn, outcomes, marks), tr("Plan of the site. Piles are drawn to scale.")),
        Table(FACTOR_FIELDS[len(outcomes) == 1 :], [row for outcome in outcomes for row in tables.wall_rows(outcome)]),
        *(block for outcome in outcomes if len(outcomes) <= MOST_IN_FULL for block in sensitivity_sentence(outcome)),
    ]
    designs = [design for verdict in verdicts for wall in verdict.walls for design, _ in wall.designs]
    further: list[Block] = [Heading(tr("Further findings")), Table(_FINDINGS[:-1], rows[_MOST_FINDINGS:])]
    shown = [block for block in summary if not (isinstance(block, Table) and not block.rows)]
    return Report(
        shown, _details(review, further), unused=unused_settings(designs, review.settings), title=tr("Review of a pile wall")
    )


def _verdict(review: Review, faults: int) -> Verdict:
    outcomes = review.outcomes
    failing = any(outcome.status == FAILS for outcome in outcomes)
    text = (
        tr("The piles do not hold the slide as required. Findings: {count}.", count=faults)
        if failing
        else tr("The piles pass every check.")
    )
    text = (
        text
        if failing or any(outcome.status == OK for outcome in outcomes)
        else tr("The piles make no wall, and the slide needs none.")
    )
    sentences = [text, *([counts(outcomes)] if len(outcomes) > 1 else [])]
    sentences += [tr("Piles that are not checked: {count}.", count=len(review.strays))] if review.strays else []
    return Verdict(not failing, joined(sentences, " "))


def _faults(verdict: SlideVerdict) -> Iterator[_Fault]:
    for wall in verdict.walls:
        found, failing = wall.loaded.wall, np.flatnonzero(wall.failing)
        worst = {int(index): governing(wall.checks(index)) for index in failing}
        for key in dict.fromkeys(check.key for check in worst.values()):
            own = sorted((index for index in worst if worst[index].key == key), key=lambda index: found.chainage[index])
            for run in np.split(own, np.flatnonzero(np.diff(found.chainage[own]) > 10 * found.diameter + 10) + 1):
                index, names = max(run, key=lambda each: worst[each].util), some_of(found.piles[each].name for each in run)
                yield _Fault(tr("Wall “{wall}”, piles {names}", wall=wall.name, names=names), worst[index], found.xy[index])
    stability, strips = verdict.stability, verdict.study.strips
    each = [
        weakest(stability.on_strip(strip)) if fails else None for strip, fails in enumerate(stability.failing.any(axis=(0, 1)))
    ]
    for _, group in groupby(each, lambda finding: finding and finding.key):
        if (finding := weakest(alike := [one for one in group if one])) is not None:
            place = tr("Strips {first}–{last}", first=alike[0].strip + 1, last=alike[-1].strip + 1)
            yield _Fault(place, finding.check, strips.to_plan(finding.strip, finding.x.mean())[0])


def _details(review: Review, further: Sequence[Block]) -> Iterator[Block]:
    yield from further
    yield Heading(tr("Conditions of this verdict"))
    yield Bullets(list(dict.fromkeys(_conditions(review))))
    yield Heading(tr("Ground"))
    yield from soil_blocks(review.site.soils)
    judged = [(outcome, outcome.verdict) for outcome in review.outcomes if outcome.verdict]
    yield from case_blocks(judged[0][1].study) if judged else ()
    for outcome, verdict in judged if len(judged) <= MOST_IN_FULL else ():
        yield from stability_blocks(outcome, verdict)
        for wall in verdict.walls:
            (design, row), name = wall.place(wall.worst_pile), wall.loaded.wall.piles[wall.worst_pile].name
            yield Heading(tr("Wall “{wall}”: pile {name}, which is most used", wall=wall.name, name=name))
            yield from pile_blocks(replace(design, loads=[design.loads[row]]), worked=2)
            yield Checks([max((check for _, check in wall.squeezing), key=lambda check: check.util)] if wall.squeezing else [])
        yield from doubt_blocks(outcome)


def _conditions(review: Review) -> Iterator[Text]:
    """What was not given, and had to be designed for the verdict to hold."""
    spirals: dict[tuple[float, float], list[str]] = defaultdict(list)
    caps: dict[tuple[float, float, float], list[str]] = defaultdict(list)
    for wall in (wall for outcome in review.outcomes if outcome.verdict for wall in outcome.verdict.walls):
        for design, own in wall.designs:
            piles, spiral = [wall.loaded.wall.piles[index] for index in own], design.cage.spirals[0].spiral
            if any(pile.lacks_spiral for pile in piles):
                spirals[spiral.bar_d, spiral.pitch] += [pile.name for pile in piles]
            if (design.frame or design.anchor) and not design.collapsed:
                caps[design.cap.height, design.cap.across.bar_d, design.cap.across.pitch] += [pile.name for pile in piles]
    for (size, pitch), names in spirals.items():
        yield tr(
            "Piles {names} need a spiral of at least Ø{size:g} at {pitch:g} m.", names=some_of(names), size=size, pitch=pitch
        )
    for (height, size, pitch), names in caps.items():
        yield tr(
            "Piles {names} need a cap at least {height:g} m high, with Ø{size:g} at {pitch:g} m across it, top and bottom.",
            names=some_of(names),
            height=height,
            size=size,
            pitch=pitch,
        )
