"""The figures of a verdict: the plan, the factors across the width, a strip, and the force that a wall needs and gives."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from shapely.geometry import GeometryCollection, box

from ...core.checks import FAILS
from ...design.layout.site_layout import Site
from ...design.verdict.judge import SlideVerdict
from ...design.verdict.outcome import Outcome
from ...design.verdict.stability import CriticalSurface, weakest
from ...design.verdict.wall_checks import CheckedWall
from ...i18n import Text, formatted, tr
from ...mechanics.slope.sweep.restraint import FailureMode
from ...tables.verdict import LET_GO, strip_rows
from .. import colours
from .common import FONT_SIZE, dress, new_figure, plain
from .layout import draw_site, fill, name_at
from .section import draw_section

_LOOKS = {
    FailureMode.THROUGH: (colours.PRESSURE, "-"),
    FailureMode.OVER: (colours.KEEP_OUT, "--"),
    FailureMode.BELOW: (colours.PASSING, "--"),
    FailureMode.UNDER: (colours.INK, ":"),
    FailureMode.UNHELD: (colours.PRESSURE, "-"),
}
_RELEVANT = 1.5  # times its required factor, beyond which a surface is not drawn
_MOST_WITH_STRIPS = 30  # slides


def plan_figure(site: Site, outcomes: Sequence[Outcome], marks: Sequence[tuple[str, Sequence[float]]] = ()) -> Figure:
    """The slides with their piles, the strips that fail or are let go, and any numbered `marks`."""
    walls = [(outcome, wall) for outcome in outcomes if outcome.verdict for wall in outcome.verdict.walls]
    west, south, east, north = GeometryCollection(
        [*(each.landslide.geometry for each in outcomes), *(wall.loaded.wall.line for _, wall in walls)]
    ).bounds
    margin = 0.07 * max(east - west, north - south)
    frame, figure = box(west - margin, south - margin, east + margin, north + margin), new_figure(3.3)
    axes = figure.add_subplot()
    legend = [*draw_site(axes, site, frame), *_draw_given(axes, outcomes, frame), *_draw_strips(axes, outcomes)]
    for outcome, wall in walls:
        found = wall.loaded.wall
        sizes = [each.pile.diameter for each in found.piles]
        shades = np.where(wall.failing | (outcome.status == FAILS and outcome.reason is not None), colours.FAILING, colours.PILE)
        piles = EllipseCollection(sizes, sizes, [0], units="xy", offsets=found.xy, transOffset=axes.transData, color=shades)
        piles.set(linewidth=0.6, zorder=4)
        axes.add_collection(piles, autolim=False)
        name_at(axes, found.xy[0] - wall.loaded.uphill[0] * margin / 1.6, wall.name, colours.PILE)
    for text, xy in marks:
        circle = {"boxstyle": "circle,pad=0.2", "facecolor": "white", "edgecolor": colours.FAILING}
        axes.text(xy[0], xy[1], text, color=colours.FAILING, fontsize=FONT_SIZE, ha="center", va="center", bbox=circle, zorder=6)
    legend += (
        [Line2D([], [], color=colours.PILE, marker="o", linestyle="", markersize=4, label=str(tr("Piles")))] if walls else []
    )
    axes.set(xlim=frame.bounds[::2], ylim=frame.bounds[1::2], aspect="equal")
    axes.locator_params(nbins=4)
    dress(axes, tr("x, m"), tr("y, m"))
    axes.legend(handles=legend, fontsize=FONT_SIZE, frameon=False, loc="center left", bbox_to_anchor=(1.01, 0.5))
    return figure


def width_figure(verdict: SlideVerdict) -> Figure:
    """The factor of each strip, without and with the walls."""
    study, figure = verdict.study, new_figure(1.9)
    axes, inside, required = figure.add_subplot(), study.strips.inside.any(axis=1), study.settings.slope.safety_factor
    numbers, top = np.arange(1, len(inside) + 1)[inside], 2 * required
    curves = [
        (tr("without walls"), study.today, colours.SLIP),
        *([(tr("with walls"), verdict.margins, colours.PILE)] if verdict.walls else []),
    ]
    for label, stability, colour in curves:
        axes.plot(
            numbers,
            np.minimum(stability.by_strip[inside], 2 * top),
            color=colour,
            marker=".",
            markersize=3,
            lw=1,
            label=plain(label),
        )
    axes.axhline(required, color=colours.INK, linewidth=0.7, linestyle="--", label=plain(tr("required")))
    axes.set_ylim(min(0.85 * float(study.today.by_strip.min()), 0.8), top)
    dress(axes, tr("Strip"), tr("Factor of safety"))
    _legend_beside(axes)
    return figure


def strip_figure(verdict: SlideVerdict, strip: int, soils: Sequence[str]) -> Figure:
    """One strip with its piles, and those of its weakest surfaces that come near to governing."""
    strips, figure = verdict.study.strips, new_figure(2.9)
    axes, profile, findings = figure.add_subplot(), strips.profile(strip), verdict.margins.on_strip(strip)
    draw_section(axes, profile, soils, legend=False)
    shown = list(filter(None, (weakest([each for each in findings if each.mode is mode]) for mode in FailureMode)))
    shown = [each for each in shown if each.wide < _RELEVANT * each.case.required or each is weakest(shown)]
    draw_findings(axes, shown)
    points = [profile.slip if profile.slip is not None else profile.ground, *(each.line for each in shown)]
    for wall in (wall for wall in verdict.walls if strip in wall.loaded.strips):
        points += _draw_piles(axes, wall, strip, profile.ground)
    (left, low), (right, high) = np.vstack(points).min(axis=0), np.vstack(points).max(axis=0)
    left, right = np.clip([left - 0.08 * (right - left), right + 0.08 * (right - left)], *profile.ground[[0, -1], 0])
    high = max(high, np.interp(np.linspace(left, right, 30), profile.ground[:, 0], profile.ground[:, 1]).max())
    axes.set(xlim=(left, right), ylim=(low - 0.08 * (high - low), high + 0.08 * (high - low)))
    _legend_beside(axes)
    return figure


def draw_findings(axes: Axes, findings: Sequence[CriticalSurface]) -> None:
    """Each surface, labelled with its factor. It is red where that falls short."""
    for found in findings:
        colour, style = _LOOKS[found.mode]
        label = plain(f"{found.title}: {formatted(found.factor, '.2f')}")
        axes.plot(*found.line.T, color=colour if found.check.passes else colours.FAILING, linestyle=style, lw=1.1, label=label)


def force_figure(verdict: SlideVerdict, wall: CheckedWall) -> tuple[Figure, int]:
    """Against depth, the force that surfaces need and that the wall gives, on the strip where they come closest."""
    loaded, stability, figure = wall.loaded, verdict.stability, new_figure(2.3)
    at = loaded.strips, loaded.tiers
    unsupported = verdict.pressures.is_last & verdict.pressures.let_go[:, None]
    curves = [
        (
            search.sweep.wall_depths[at],
            search.sweep.needs(each.case.required, False, unsupported)[at],
            search.sweep.given[at],
            search.floor is None,
        )
        for each, own in zip(stability.ground.cases, stability.searches)
        for search in own
    ]
    given = np.array(
        [
            np.interp(slip, *pair)
            for slip, *pair in zip(loaded.strip_ground.slip, stability.walls.depths[at], stability.walls.forces[at])
        ]
    )
    row = (
        int((loaded.on_strips**2 / np.maximum(given, 1)).argmax())
        if verdict.status != FAILS
        else int(np.max([(c[1] - c[2]).max(axis=1) for c in curves], axis=0).argmax())
    )
    axes, strip = figure.add_subplot(), int(loaded.strips[row])
    tips, slip = stability.walls.tips[at][row], loaded.strip_ground.slip[row]
    depth = np.linspace(0, 1.25 * tips, 150)
    gives = stability.walls.rows(np.array([strip])).force(np.broadcast_to(depth, (1, stability.walls.tiers, len(depth))).copy())[
        0, loaded.tiers[row]
    ]
    axes.plot(gives, depth, color=colours.PILE, lw=1.4, label=plain(tr("the wall gives")))
    for within, label, style in (
        (True, tr("needed within the slide"), "-"),
        (False, tr("needed with intact ground, by Janbu"), ":"),
    ):
        own = [
            np.interp(depth, np.sort(d[row]), n[row][np.argsort(d[row])], right=np.nan)
            for d, n, _, body in curves
            if body == within
        ]
        if own:
            axes.plot(np.max(own, axis=0), depth, color=colours.PRESSURE, lw=1.2, linestyle=style, label=plain(label))
    axes.plot(loaded.on_strips[row], slip, "o", color=colours.SLIP, markersize=4, label=plain(tr("design pressure")))
    axes.axhspan(0, slip, color=colours.SLIDE, alpha=0.25, linewidth=0)
    axes.set(ylim=(depth[-1], 0), xlim=(0, None))
    dress(axes, tr("Force, kN/m"), tr("Depth of the slip, m"))
    _legend_beside(axes)
    return figure, strip


def _legend_beside(axes: Axes) -> None:
    entries = {label: handle for handle, label in zip(*axes.get_legend_handles_labels())}
    axes.legend(entries.values(), entries, fontsize=FONT_SIZE - 1, frameon=False, loc="upper left", bbox_to_anchor=(1.0, 1.0))


def _draw_piles(axes: Axes, wall: CheckedWall, strip: int, ground: np.ndarray) -> list[np.ndarray]:
    """The nearest pile of each row, and its anchor. Returns their ends."""
    loaded, found, ends = wall.loaded, wall.loaded.wall, []
    v = loaded.study.strips.v[strip]
    for row in found.rows:
        index = row[np.abs(found.v[row] - v).argmin()]
        if abs(found.v[index] - v) > max(loaded.bays.span[index], 2):
            continue
        pile, x = found.piles[index].pile, float(found.x_at(v) - found.offset[index])
        head = np.interp(x, ground[:, 0], ground[:, 1])
        ends.append(np.array([(x, head), (x, head - pile.length)]))
        axes.fill_betweenx(ends[-1][:, 1], x - pile.diameter / 2, x + pile.diameter / 2, color=colours.PILE, lw=0.3, zorder=4)
        if pile.anchor:
            way = -np.array([np.cos(np.radians(pile.anchor.angle)), np.sin(np.radians(pile.anchor.angle))])
            line = ends[-1][0] + np.outer([0, pile.anchor.free_length, pile.anchor.length], way)
            axes.plot(*line[:2].T, color=colours.PILE, lw=0.8)
            axes.plot(*line[1:].T, color=colours.PILE, lw=2.5)
            ends.append(line)
    return ends


def _draw_given(axes: Axes, outcomes: Sequence[Outcome], frame: object) -> list[Patch]:
    """Loads, protected features and measures."""
    study = next((outcome.study for outcome in outcomes if outcome.study), None)
    if study is None:
        return []
    model, legend = study.strips.model, []
    kinds: tuple[tuple[Text, Sequence[object], str, str], ...] = (
        (tr("Loads"), [each.geometry for each in model.loads], colours.PRESSURE, "xxx"),
        (tr("Protected"), [each.geometry.buffer(0.5) for each in study.site.protect], colours.PASSING, "///"),
        (tr("Drains and earthworks"), [each.geometry for each in model.measures], colours.WATER, ".."),
    )
    for label, shapes, colour, hatch in (kind for kind in kinds if kind[1]):
        look = {"facecolor": "none", "edgecolor": colour, "hatch": hatch, "linewidth": 0.5}
        for shape in shapes:
            fill(axes, shape, **look)
        legend.append(Patch(label=str(label), **look))
    return legend


def _draw_strips(axes: Axes, outcomes: Sequence[Outcome]) -> list[Line2D]:
    few = len(outcomes) <= _MOST_WITH_STRIPS
    rows = [
        row
        for outcome in outcomes
        if few and outcome.study and (outcome.status == FAILS or outcome.study.site.protect)
        for row in strip_rows(outcome)
    ]
    kinds = (
        (tr("Strips that fail"), colours.FAILING, [row for row in rows if row["status"] == FAILS]),
        (tr("Ground that is let go"), colours.INK, [row for row in rows if row["governs"] == LET_GO]),
    )
    for _, colour, own in kinds:
        axes.add_collection(
            LineCollection([np.array(row["geometry"].coords) for row in own], colors=colour, linewidths=0.7, alpha=0.6),
            autolim=False,
        )
    return [Line2D([], [], color=colour, linewidth=0.7, label=str(label)) for label, colour, own in kinds if own]
