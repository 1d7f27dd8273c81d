"""What the engineer is told about a verdict: its assumptions and warnings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ...core.checks import FAILS, STABLE, Check
from ...core.journal import Journal
from ...i18n import Text, Unit, joined, tr
from ...mechanics.pile.notes import assumptions, cautions
from ...mechanics.slope.settings import SurfaceKind
from ..ground.measures import DRAINS
from ..layout.rules import rounded_down, rounded_up
from .judge import SlideVerdict, judge
from .outcome import Outcome
from .pile_ground import UNKNOWN_M
from .piles import StrayPile
from .settings import VerdictSettings
from .site import SiteData, about
from .stability import NARROWEST, WIDEST
from .study import SlideStudy
from .wall_checks import CheckedWall

_MOST_NAMES = 8
_LEAST_VALUES = frozenset(  # checks whose demand is the least value allowed
    (
        "embedment",
        "overlap",
        "row_gap",
        "keep_out",
        "anchorage",
        "cover",
        "min_steel",
        "min_gap",
        "lap_gap",
        "bar_count",
        "bar_size",
    )
)
_MOVED = 1.1  # a slide that has moved is unlikely to have a higher factor
_METHOD = (
    tr(
        "The slide is checked on strips along its movement, at most 2 m apart up to 500 m of width. On each, a sweep finds the "
        "weakest of all surfaces through, over, below and under every wall."
    ),
    tr(
        "A surface has the strength of the old slip surface where it follows that, and the peak strength elsewhere. It may start "
        "with a crack, which holds water up to the water table."
    ),
    tr(
        "Surfaces within the old slide take Shakhunyants's terms, or Janbu's for his and the rigorous methods. Surfaces through "
        "intact ground take Janbu's, and Spencer's method confirms a small shortfall."
    ),
    tr(
        "A shortfall counts when it is as wide as its surface is deep, but from {least:g} to {most:g} m, or spans the slide. "
        "Factors are given over such a width. The friction on a slide's sides is not counted.",
        least=NARROWEST,
        most=WIDEST,
    ),
)
_WITH_WALLS = (
    tr(
        "Each pile takes the mean pressure over its two half bays, of the worst load case, and stands in its own column of "
        "ground."
    ),
    tr(
        "Against a slip at any depth, a wall gives the force that its piles carry with the embedment that is left, and no more "
        "than the soil bears without squeezing between them."
    ),
)


def report_settings(site: SiteData, settings: VerdictSettings, journal: Journal) -> None:
    cases, water = settings.cases, site.ground.water
    for assumption in _METHOD:
        journal.assume(assumption)
    if not water:
        journal.warn(
            tr("No groundwater is given, so the slope is taken as dry. Most slides are wet: enter WATER_DEPTH."), serious=True
        )
    if water and not cases.water_rise:
        journal.warn(tr("The groundwater is taken to rise no higher than entered. If it can, enter WATER_RISE."))
    if cases.water_rise and not water:
        journal.warn(tr("There is no water table to raise, so high groundwater is not checked. Enter WATER_DEPTH."), serious=True)
    if not settings.slope.seismic:
        journal.assume(tr("No earthquake is checked."))
    if cases.long_term_factor and all(soil.c_long is None and soil.phi_long is None for soil in site.soils.values()):
        journal.warn(tr("No soil has c_long or phi_long, so the long-term load case has the usual strength."))
    if settings.slope.surface is not SurfaceKind.GIVEN:
        journal.assume(tr("The search for a surface serves only sections without a slip line. Others are designed for theirs."))
    if settings.counter_pressure:
        journal.warn(tr("The design counts on the soil below the wall. It must be protected from erosion and excavation."))
    if site.protect:
        journal.assume(
            tr(
                "Only surfaces that pass under a protected feature, come out above one, or start within twice their depth of "
                "one count."
            )
        )


def report_outcomes(outcomes: Sequence[Outcome], journal: Journal) -> None:
    """Each warning once, with the slides that it concerns."""
    slides: dict[tuple[Text, bool], dict[str, None]] = defaultdict(dict)
    for outcome in outcomes:
        for warning in _warnings(outcome, journal):
            slides[warning][outcome.landslide.name] = None
    for (message, serious), names in slides.items():
        first = next(outcome.landslide for outcome in outcomes if outcome.landslide.name in names)
        several = tr("Landslides {names}. {message}", names=some_of(names), message=message)
        journal.warn(about(first, message) if len(names) == 1 else several, serious)


def report_strays(strays: Sequence[StrayPile], journal: Journal) -> None:
    for reason in dict.fromkeys(stray.reason for stray in strays):
        names = some_of(stray.pile.name for stray in strays if stray.reason == reason)
        journal.warn(
            tr("These piles are not checked, and are taken to hold nothing: {names}. {reason}", names=names, reason=reason), True
        )


def some_of(names: Iterable[str]) -> Text:
    """The first few names, and a count of the rest."""
    names = list(names)
    if len(names) <= _MOST_NAMES:
        return joined(names)
    return tr("{names} and {count} more", names=joined(names[:_MOST_NAMES]), count=len(names) - _MOST_NAMES)


def shortfall(check: Check) -> Text:
    """A failing check, and what would help. Its figures are rounded apart, so that they never read as equal."""
    if not np.isfinite([check.demand, check.capacity]).all():
        return joined(filter(None, [tr("{check} fails.", check=check.name), check.remedy]), " ")
    values: dict[str, object] = {"check": check.name, "unit": joined(["", Unit(check.unit)], " ") if check.unit else ""}
    values |= {"demand": float(rounded_up(check.demand, 0.01)), "capacity": float(rounded_down(check.capacity, 0.01))}
    failure = tr("{check}: {demand:.2f} against {capacity:.2f}{unit}.", **values)
    if check.key in _LEAST_VALUES:
        failure = tr("{check}: {capacity:.2f}{unit}, where at least {demand:.2f} is needed.", **values)
    if check.formula == "F":
        failure = tr(
            "{check}: the factor is {factor:.2f}, and {required:g} is required.",
            check=check.name,
            factor=float(rounded_down(check.capacity, 0.01)),
            required=check.demand,
        )
    return joined(filter(None, [failure, check.remedy]), " ")


def _warnings(outcome: Outcome, journal: Journal) -> Iterator[tuple[Text, bool]]:
    """Each with a mark where it is serious. Assumptions go straight to the journal."""
    if outcome.status == FAILS and outcome.reason:
        yield outcome.reason, True
    if outcome.study:
        yield from _on_the_ground(outcome.study, outcome.status == STABLE, journal)
    if outcome.verdict:
        yield from _on_the_verdict(outcome.verdict, outcome.reason is None)
        for wall in outcome.verdict.walls:
            yield from ((message, False) for message in _on_a_wall(wall, journal))


def _on_the_ground(study: SlideStudy, stable: bool, journal: Journal) -> Iterator[tuple[Text, bool]]:
    slopes, today = study.ground.cases[0].slopes, study.settings.slope.back_analyse
    if study.first_time:
        journal.assume(tr("Where no slip surface is known, each strip's weakest surface stands for it, at the peak strength."))
    elif (
        not today
        and (stable or study.whole_factor > max(_MOVED, study.settings.slope.safety_factor))
        and not study.strips.model.measures
    ):
        yield _contradiction(study), True
    natural = study.strips.natural
    if natural.water is not None and natural.slip.any() and (natural.water >= natural.slip).all():
        yield (
            tr("The groundwater lies below the whole slip surface, so the slide is dry. Check that it is given as a depth."),
            False,
        )
    if today:
        journal.assume(tr("Back-analysis gives each slide one strength, at which its whole slip surface has today's factor."))
    if today and (study.scaling.c > 1 or study.scaling.tan_phi > 1):
        above = (slopes.sheared.c > slopes.intact.c + 1e-9) | (slopes.sheared.tan_phi > slopes.intact.tan_phi + 1e-9)
        if study.first_time or above[np.unique(study.ground.cases[0].own.slices.layer)].any():
            yield tr("Back-analysis needs more than the peak strength. The slide is likely shallower or drier than given."), True


def _contradiction(study: SlideStudy) -> Text:
    soils = [study.strips.stack.soils[k] for k in np.unique(study.ground.cases[0].own.slices.layer)]
    causes = {
        tr("the soils have their peak strength, and no residual one"): any(s.c_res is None and s.phi_res is None for s in soils),
        tr("no groundwater is given"): study.strips.natural.water is None,
        tr("its depth is only estimated"): study.strips.estimated,
    }
    return tr(
        "It is mapped as a slide, so it has moved, yet it computes as stable. That contradicts the map. Likely causes: {causes}. "
        "Enter BACK_ANALYSE = 1 to take the strength from the fact that it moved.",
        causes=joined(
            [cause for cause, holds in causes.items() if holds] or [tr("the strength is too high or the water too low")], "; "
        ),
    )


def _on_the_verdict(verdict: SlideVerdict, with_cause: bool) -> Iterator[tuple[Text, bool]]:
    stability, study = verdict.stability, verdict.study
    if verdict.status == FAILS:
        yield from [(shortfall(verdict.governs), True)] if with_cause and verdict.governs else []
        return
    if len(narrow := np.flatnonzero((stability.factors < stability.required * (1 - 1e-3)).any(axis=(0, 1)))):
        message = tr(
            "Strips {strips} fall short, down to a factor of {factor:.2f}, but over too small a width to slide. See STRIPS.",
            strips=some_of(map(str, narrow + 1)),
            factor=float(rounded_down(stability.by_strip.min(), 0.01)),
        )
        yield message, False
    if verdict.pressures.let_go.any():
        yield tr("The slope below the wall is let go: it may slide away. The piles get neither its support nor its weight."), True
    elif study.site.protect and (study.slides_whole & ~np.isfinite(verdict.pressures.x).any(axis=1)).any():
        yield tr("Ground that endangers no protected feature is let go, and may slide."), True
    if not study.site.protect and (weak := _hillside(verdict)):
        yield weak, False
    if any(each.kind == DRAINS for each in study.strips.model.measures_near(study.strips.model.slide(study.landslide))):
        blocked = judge(study.varied(drains_blocked=True), [pile for wall in verdict.walls for pile in wall.loaded.wall.piles])
        yield (
            tr("Drains need time and upkeep. With them blocked, the factor is {factor:.2f}.", factor=blocked.margins.lowest),
            True,
        )


def _hillside(verdict: SlideVerdict) -> Text | None:
    """Surfaces along the strips that do not reach the outline, in the normal case."""
    stability = verdict.stability
    required, search = stability.ground.cases[0].case.required, stability.searches[0][-1]
    paths, stack = search.elsewhere(required), search.slopes.stack
    strips = np.arange(len(paths.factor)) % len(stack)
    outside = ~(stack.rows(strips).at(paths.x, stack.inside[strips] * 1.0) > 0.5).any(axis=1)
    weak = np.flatnonzero(outside & (paths.factor < required / 1.05))
    if len(np.unique(strips[weak])) < 2:
        return None
    return tr(
        "The hillside above or below it falls short on strips {strips}, down to a factor of {factor:.2f}. That is not part of "
        "this verdict: study it separately.",
        strips=some_of(map(str, np.unique(strips[weak]) + 1)),
        factor=paths.factor[weak].min(),
    )


def _on_a_wall(wall: CheckedWall, journal: Journal) -> Iterator[Text]:
    loaded, piles = wall.loaded, wall.loaded.wall.piles
    for assumption in (*_WITH_WALLS, *(each for design, _ in wall.designs for each in assumptions(design))):
        journal.assume(assumption)
    for soil in (soil for soil in loaded.ground.soils if soil.m is None and "base_m" not in loaded.study.given):
        journal.assume(tr("“{name}” has no subgrade coefficient, and is given m = {m:g} kN/m⁴.", name=soil.name, m=UNKNOWN_M))
    yield from dict.fromkeys(each for design, _ in wall.designs for each in cautions(design))
    if any(pile.anchor for pile in loaded.piles):
        yield tr("There are anchors. Confirm their bond by tests, and that they may pass under whatever lies uphill.")
    if loaded.idle_anchors.any():
        names = some_of([each.name for each, idle in zip(piles, loaded.idle_anchors) if idle])
        yield tr(
            "The anchors of piles {names} are not counted: they start above the ground or far below it, or do not point uphill.",
            names=names,
        )
    if loaded.protrusions.any():
        yield tr(
            "Wall “{wall}”: heads lie from {low:.1f} to {high:.1f} m above the ground. Only the length in the ground counts, and "
            "soil above a head is not held.",
            wall=wall.name,
            low=loaded.protrusions.min(),
            high=loaded.protrusions.max(),
        )
    if len(loaded.wall.rows) > 1 and not all(each.capped for each in piles):
        journal.assume(tr("Rows that no field or setting joins by a cap share the load as free piles."))
    sliding = loaded.ground.sliding_soil(loaded.ground.slip, loaded.at_piles(loaded.on_strips))
    if np.any(loaded.bays.row_gap < 0.9 * sliding.row_gap(loaded.bays.span, loaded.wall.diameter)):
        yield tr(
            "Wall “{wall}”: its rows stand closer than the soil's arch is deep, so they may not share the load equally.",
            wall=wall.name,
        )
