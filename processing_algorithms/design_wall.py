"""antislide:designwall"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache

from ..antislide_plugin.core.records import Row, name_key
from ..antislide_plugin.design.shapes import Shape
from ..antislide_plugin.design.siting.outcome import DesignOutcome
from ..antislide_plugin.design.siting.remedies import cheapest_remedy
from ..antislide_plugin.design.siting.savings import savings
from ..antislide_plugin.design.siting.settings import DesignSettings
from ..antislide_plugin.design.siting.site_design import SiteDesign, design_site
from ..antislide_plugin.design.verdict.site import SiteData
from ..antislide_plugin.gis.styles import design as styles
from ..antislide_plugin.i18n import tr
from ..antislide_plugin.mechanics.slope.result import Refusal, SectionResult
from ..antislide_plugin.report.design import Extras, Rows, design_report
from ..antislide_plugin.report.verdict import counts
from ..antislide_plugin.tables import design as tables
from ..antislide_plugin.tables import verdict
from ..antislide_plugin.tables.profiles import profile_rows
from .common import site_layers
from .common.ground_layers import DRAWN_PROFILES
from .common.slope_outputs import DIAGRAM, SLICE_TABLE, STABILITY, offer_slope_results
from .common.verdict_layers import (
    CHECKS,
    FIRST,
    SENSITIVITY,
    SITE_INPUTS,
    STRIPS,
    WALLS,
    offer_by_slide,
    offer_verdicts,
    read_site_data,
)
from .common.wall_layers import AXES, WALL_OUTPUTS, WIDTH_DIAGRAM, offer_walls
from .framework.algorithm import Algorithm
from .framework.declarations import REPORT, Output
from .framework.run import Run

AXIS = replace(
    site_layers.AXIS,
    help=tr("Lines across the slides; several on one slide are tiers. For a slide without one, the best is found."),
)
OPTIONS = Output(
    "OPTIONS",
    tr("Options"),
    tr("The cheapest distinct designs that pass. Enter the number of one as OPTION to lay it out."),
    Shape.TABLE,
    tables.OPTION_FIELDS,
)
SAVINGS = Output(
    "SAVINGS",
    tr("What would make the wall cheaper"),
    tr("The wall that is still needed with lower groundwater, a counter-berm, counter-pressure or stronger materials."),
    Shape.TABLE,
    tables.SAVING_FIELDS,
    by_default=False,
)
PROPOSED_MEASURES = Output(
    "PROPOSED_MEASURES",
    tr("Proposed drains and earthworks"),
    tr("The cheapest mix of drains, fill and cut with piles, if it beats piles alone. Give it as MEASURES to the next run."),
    Shape.POLYGON,
    tables.REMEDY_FIELDS,
    styles.style_measures,
    by_default=False,
)
PROPOSED_HOLES = Output(
    "PROPOSED_HOLES",
    tr("Proposed boreholes"),
    tr("Where to drill, and how deep, to prove the slip surface and the ground at the wall."),
    Shape.POINT,
    verdict.HOLE_FIELDS,
    styles.style_proposed_holes,
)
DRAWN_SECTIONS = Output(
    "DRAWN_SECTIONS",
    tr("Sections used"),
    tr("The drawn and the placed sections. Save a copy, edit it, and give it as SECTIONS to the next run."),
    Shape.LINE,
    verdict.SECTION_FIELDS,
    styles.style_sections,
)


class DesignWall(Algorithm):
    NAME = "designwall"
    TITLE = tr("Design a wall from the outline")
    SUMMARY = tr(
        "Finds a pile wall of low cost that holds each landslide, from the terrain, the outline and the soils.\n"
        "It maps the cost of a wall over the slide, and takes the cheapest path across that map for each diameter, with and "
        "without anchors. Every pile is then checked in its own ground, and every strip for slides through, over, below and "
        "under the walls.\n"
        "Sections, axes, boreholes and a diameter are used where you give them. Where piles cannot hold a slide, it says why, "
        "and what would."
    )
    INPUTS = (*SITE_INPUTS, AXIS)
    SETTINGS = DesignSettings
    FIRST = (*FIRST, "diameter", "anchors")
    OUTPUTS = (
        *(*WALL_OUTPUTS, WALLS, STRIPS, OPTIONS, CHECKS, SENSITIVITY, SAVINGS, PROPOSED_HOLES, PROPOSED_MEASURES),
        *(STABILITY, DRAWN_SECTIONS, DIAGRAM, SLICE_TABLE, DRAWN_PROFILES, REPORT),
    )
    SWITCHED_OFF = (DIAGRAM, STABILITY, WIDTH_DIAGRAM, AXES, SLICE_TABLE, PROPOSED_HOLES, CHECKS)

    def execute(self, run: Run) -> None:
        site = design_site(read_design_site(run), run.settings, run.journal)
        if len(site.outcomes) > 1:
            run.journal.inform(counts(site.outcomes))
        offer_walls(run, site.layout)
        offer_by_slide(run, WALLS, site.outcomes, tables.wall_rows)
        offer_verdicts(run, site.outcomes)
        run.outputs.layer(PROPOSED_HOLES, lambda: verdict.hole_rows(site.outcomes))
        _offer_sections(run, site)
        extras = _offer_choices(run, site)
        run.report(lambda: design_report(site, extras))


def read_design_site(run: Run) -> SiteData:
    return read_site_data(run, AXIS)


def _offer_choices(run: Run, site: SiteDesign) -> Extras:
    """They take further designs, so each is worked out only if its output is asked for."""
    settings, journal = site.settings, run.journal.stage(1, 1)

    def offered(output: Output, rows: Callable[[DesignOutcome], Iterable[Row]]) -> Rows | None:
        once = cache(lambda outcome: list(rows(outcome)))
        offer_by_slide(run, output, site.outcomes, once)
        return once if run.outputs.wants(output) else None

    return Extras(
        offered(OPTIONS, tables.option_rows),
        offered(SAVINGS, lambda each: tables.saving_rows(each, savings(each, settings, site.axes_of(each), journal))),
        offered(
            PROPOSED_MEASURES, lambda each: tables.remedy_rows(each, cheapest_remedy(each, settings, site.axes_of(each), journal))
        ),
    )


def _offer_sections(run: Run, site: SiteDesign) -> None:
    """Each section without walls, in the load case with the highest pressure."""
    offer_by_slide(run, DRAWN_SECTIONS, site.outcomes, verdict.section_rows)
    if not any(map(run.outputs.wants, (STABILITY, DIAGRAM, SLICE_TABLE, DRAWN_PROFILES))):
        return
    sections = [section for outcome in site.outcomes for section in outcome.sections]
    solved: list[SectionResult | Refusal] = [each.study.heaviest.result for each in sections if each.study]
    solved += [Refusal(each.profile, each.problem.message) for each in sections if each.profile and each.problem]
    offer_slope_results(run, solved, {name_key(each.feature.name): each.feature.geometry for each in sections})
    run.outputs.layer(DRAWN_PROFILES, lambda: [row for each in sections if each.profile for row in profile_rows(each.profile)])
