"""The manual's figures of the ground and its stability. Each function is named as its file."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from shapely.geometry import LineString

from antislide.antislide_plugin.core.journal import Journal
from antislide.antislide_plugin.design.ground.boreholes import Borehole
from antislide.antislide_plugin.design.ground.cutting import cut_all
from antislide.antislide_plugin.design.ground.nearby import projected
from antislide.antislide_plugin.design.ground.terrain import Sampled
from antislide.antislide_plugin.design.regrading import RegradingSettings, regrade_sections
from antislide.antislide_plugin.design.site import Feature
from antislide.antislide_plugin.design.siting.maps import SlideMaps
from antislide.antislide_plugin.design.siting.outcome import DesignOutcome
from antislide.antislide_plugin.design.siting.settings import Anchors, DesignSettings
from antislide.antislide_plugin.i18n import current_language, tr
from antislide.antislide_plugin.mechanics.ground.slide_creep import long_term
from antislide.antislide_plugin.mechanics.soil import Soil
from antislide.antislide_plugin.report import colours
from antislide.antislide_plugin.report.plots.common import FONT_SIZE, HALO, dress, new_figure
from antislide.antislide_plugin.report.plots.section import draw_boreholes, draw_section
from antislide.antislide_plugin.report.plots.slope import draw_result
from antislide.antislide_plugin.report.plots.verdict import strip_figure
from antislide.antislide_plugin.report.regrading import regrading_figure
from support import slopes
from support.hillsides import LOAM, MARL, designed, oval, plane, site_of


def said(english: str, ukrainian: str) -> str:
    return ukrainian if current_language() == "uk" else english


def arrow(axes: Axes, start: np.ndarray, run: tuple[float, float], label: str, colour: str = colours.INK) -> None:
    """With its label at its point."""
    end = np.add(start, run)
    axes.annotate("", end, start, arrowprops={"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0}, zorder=6)
    beyond = 7 * np.array(run) / np.hypot(*run)
    axes.annotate(label, end, beyond, textcoords="offset points", ha="center", va="center", color=colour, size=FONT_SIZE + 1)


@cache
def _design(soils: tuple[str, str]) -> DesignOutcome:
    named = tuple(replace(soil, name=name) for soil, name in zip((LOAM, MARL), soils))
    return designed([oval(90, 70)], plane(0.25), named, water=3, diameter=1.0, anchors=Anchors.NEVER)[0].outcomes[0]


def _soils() -> tuple[str, str]:
    return said("loam", "суглинок"), said("marl", "мергель")


def ways_to_fail() -> Figure:
    outcome = _design(_soils())
    return strip_figure(outcome.verdict, len(outcome.study.strips) // 2, _soils())


def siting() -> Figure:
    outcome, figure = _design(_soils()), new_figure(3.4, 6)
    axes, outline = figure.add_subplot(aspect="equal"), np.array(outcome.landslide.geometry.exterior.coords)
    x, y = np.meshgrid(*np.linspace(outline.min(axis=0), outline.max(axis=0), 120).T)
    pressure = SlideMaps(outcome.study, DesignSettings()).pressure(np.c_[x.ravel(), y.ravel()]).reshape(x.shape)
    _scale(figure, axes.contourf(x, y, pressure, cmap="YlOrBr"), str(tr("Pressure, kN/m")))
    axes.plot(*outline.T, color=colours.SLIP)
    piles = np.vstack([zone.points for wall in outcome.design.walls for zone in wall.zones])
    axes.plot(*piles.T, "o", color=colours.PILE, markersize=3)
    dress(axes, tr("x, m"), tr("y, m"), said("The slide moves down the page", "Зсув рухається вниз рисунка"))
    return figure


def _scale(figure: Figure, bands: object, label: str, **place: object) -> None:
    scale = figure.colorbar(bands, **place)
    scale.set_label(label, size=FONT_SIZE)
    scale.ax.tick_params(labelsize=FONT_SIZE)


def profiles() -> Figure:
    logs = {(0, 24): 4.5, (2, 0): 7, (-2, -22): 5, (-26, 4): 5, (24, -6): 4}
    holes = [
        Borehole(f"B{number}", xy, (("loam", 0.6 * depth), ("clay", depth), ("marl", depth + 5)), depth, 0.45 * depth)
        for number, (xy, depth) in enumerate(logs.items(), 1)
    ]
    terrain = Sampled(lambda xy: 100 + 0.22 * xy[:, 1] + 0.5 * np.sin(xy[:, 1] / 6), 1.0)
    soils, line = (LOAM, replace(LOAM, name="clay"), MARL), LineString([(0, 55), (0, -55)])
    model = site_of([oval(80, 80)], terrain, soils, depth=None, boreholes=holes).ground
    (slide,), (profile,), figure = model.landslides, cut_all(model, [Feature("1", line)]), new_figure(2.8)
    plan, section = figure.subplots(1, 2, gridspec_kw={"width_ratios": (1, 2.3)})
    x, y = np.meshgrid(*[np.linspace(-40, 40, 121)] * 2)
    depth = model.slide(slide).slip.depth(np.c_[x.ravel(), y.ravel()]).reshape(x.shape)
    bands = plan.contourf(x, y, np.where(np.hypot(x, y) < 40, depth, np.nan), range(9), cmap="YlOrBr")
    _scale(figure, bands, "Depth of the slip surface, m", ax=plan, location="bottom", ticks=range(0, 9, 2))
    plan.plot(*slide.geometry.exterior.xy, color=colours.SLIP)
    plan.plot(*line.xy, "--", color=colours.INK, linewidth=0.8)
    for hole in holes:
        plan.plot(*hole.xy, "o", color=colours.INK, markersize=3)
        plan.annotate(hole.name, hole.xy, (4, 3), textcoords="offset points", size=FONT_SIZE - 1, bbox=HALO)
    plan.set(aspect="equal", xticks=[], yticks=[], xlim=(-55, 55))
    draw_section(section, profile)
    draw_boreholes(section, profile, projected(holes, line, 10))
    return figure


def _slices(count: int) -> tuple[Figure, Axes, object]:
    result, figure = slopes.SLIDE.analysed(safety_factor=1.25, slices=count), new_figure(4.2, 6.4)
    section, diagram = figure.subplots(2, 1, sharex=True, gridspec_kw={"height_ratios": (2.2, 1)})
    draw_result(section, diagram, result)
    section.set(xlabel="", ylim=(-2, 14))
    return figure, section, result


def slope() -> Figure:
    figure, axes, result = _slices(14)
    x, z = result.slices.x[0], result.slices.z[0]
    at = int(np.searchsorted(x, 11)) - 1
    edges, top = slice(at, at + 2), z + result.slices.depth[0]
    axes.fill_between(x[edges], z[edges], top[edges], color=colours.PRESSURE, alpha=0.3, linewidth=0)
    base, along = np.array([x[edges].mean(), z[edges].mean()]), np.r_[np.diff(x[edges]), np.diff(z[edges])]
    along *= 4.5 / np.hypot(*along)
    arrow(axes, np.add(base, (0, 5.5)), (0, -3.2), "P")
    arrow(axes, np.add(base, (0, 0.6)), tuple(along), "T", colours.FAILING)
    arrow(axes, np.add(base, (0, -0.7)), tuple(-along), "R", colours.PASSING)
    return figure


def worked_example() -> Figure:
    figure, axes, _ = _slices(1)
    axes.fill_between([27.5, 28.5], 4 - 8.9, 4, color=colours.PILE, zorder=4)
    axes.set_ylim(-6, 14)
    return figure


def slide_creep() -> Figure:
    figure = new_figure(2.6, 5)
    axes = figure.subplots()
    for viscosity, colour in ((1e9, colours.PRESSURE), (3e9, colours.PILE)):
        soils = [replace(slopes.LOAM, c=14, c_long=c, viscosity=viscosity) for c in np.linspace(2, 11, 37)]
        found = [long_term(replace(slopes.SLIDE, soils={"loam": soil}).analysed(), 0.5) for soil in soils]
        label = f"η = {viscosity / 1e9:g}·10⁹ kPa·s"
        axes.plot([each.factor for each in found], [1000 * each.speed for each in found], color=colour, label=label)
    axes.legend(fontsize=FONT_SIZE)
    dress(axes, "Long-term factor", "Creep, mm a year", "One slide on a shear zone of 0.5 m, as its long-term cohesion falls")
    return figure


def stable_profile() -> Figure:
    cutting = slopes.slope([(0, 10), (25, 10), (32, 0), (45, 0)], (Soil("loam", 19, 10, 20), -5))
    (section,) = regrade_sections([cutting.profile], cutting.soils, [], RegradingSettings(), Journal())
    figure = regrading_figure(section)
    figure.set_size_inches(6.4, 2.7)
    return figure
