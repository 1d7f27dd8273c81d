"""The manual's figures of walls, piles and footings. Each function is named as its file."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from shapely.geometry import box

import antislide
from antislide.antislide_plugin.design.buttresses.results import zones_of
from antislide.antislide_plugin.design.supports.loading import loaded_width
from antislide.antislide_plugin.mechanics.wall.spacing import SlidingSoil, Squeezing
from antislide.antislide_plugin.report import colours
from antislide.antislide_plugin.report.plots.arch import draw_bay
from antislide.antislide_plugin.report.plots.common import FONT_SIZE, dress, new_figure
from antislide.antislide_plugin.report.plots.footings import stress_figure
from antislide.antislide_plugin.report.plots.layout import draw_unfolded
from antislide.antislide_plugin.report.plots.pile import draw_pile
from antislide.antislide_plugin.report.sheet_walls import pressure_figure
from support import foundations, walls

PRESSURES = np.linspace(100, 700, 121)  # kN/m


def _slide(pressure: float) -> antislide.SlideAtWall:
    """The sliding soil of the handbook's example, on firmer ground."""
    return antislide.SlideAtWall(pressure=pressure, **walls.GROUND)


def layout() -> Figure:
    figure = new_figure(4.2)
    draw_unfolded(figure, walls.design(walls.drawn(80, {8: 70, 40: 330, 72: 110}, slip_angle=15), diameter=0.9)[0].walls[0])
    return figure


def spacing() -> Figure:
    figure, soil = new_figure(2.5, 5), SlidingSoil.of([_slide(pressure) for pressure in PRESSURES])
    axes = figure.subplots()
    axes.plot(PRESSURES, soil.arching_spacing, color=colours.PILE, label="Soil that arches")
    axes.plot(PRESSURES, soil.plastic_spacing(0.75), color=colours.PRESSURE, label="Plastic soil")
    axes.axhline(0.75, color=colours.INK, linestyle="--", linewidth=0.8, label="Touching piles")
    axes.set_ylim(0, 7)
    axes.legend(fontsize=FONT_SIZE)
    dress(axes, "Landslide pressure E, kN/m", "Critical spacing, m", "h = 5.6 m, c = 20 kPa, φ = 10°, α = 35°, d = 0.75 m")
    return figure


def pile() -> Figure:
    figure = new_figure(3.4)
    draw_pile(figure, antislide.design_pile(_slide(180), 1.0, 2, 1))
    return figure


def buttresses() -> Figure:
    figure, (zone,) = new_figure(3.0, 6), zones_of(walls.buttresses(walls.drawn(c=30))[0].walls[0])
    draw_bay(figure, zone.sizing.buttress.line, zone.sizing.spacing, zone.sizing.arch)
    return figure


def supports() -> Figure:
    figure, loaded = new_figure(2.6), [loaded_width(Squeezing(_slide(pressure), 1.0)) for pressure in (180, *PRESSURES)]
    plan, widths, forces = figure.subplots(1, 3, gridspec_kw={"width_ratios": (1.4, 1, 1)})
    half = loaded[0].width / 2
    plan.fill_between([-6, 6], -3, 7, color=colours.SLIDE, alpha=0.3, linewidth=0)
    plan.fill_between([-half, half], 2, 7, color=colours.PRESSURE, alpha=0.3, linewidth=0)
    plan.add_patch(Circle((0, 0), 0.5, color=colours.PILE))
    for x in np.arange(-5, 6, 2):
        look = {"arrowstyle": "-|>", "color": colours.PRESSURE if abs(x) < half else colours.INK}
        plan.annotate("", (x, 2.2 if abs(x) < half else -2), (x, 5), arrowprops=look)
    plan.annotate("", (-half, 5.5), (half, 5.5), arrowprops={"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0})
    plan.text(0, 5.8, f"w = {2 * half:.1f} m", ha="center", size=FONT_SIZE)
    plan.text(0, -1.5, "Support", ha="center", size=FONT_SIZE)
    plan.set(aspect="equal", xlim=(-6, 6), ylim=(-3, 7))
    dress(plan, "Across the slide, m", title="In plan, at E = 180 kN/m")
    for axes, name, label in ((widths, "width", "Loaded width w, m"), (forces, "force", "Force Q, kN")):
        values = [getattr(each, name) for each in loaded[1:]]
        axes.plot(PRESSURES, values, color=colours.PILE)
        axes.set_ylim(0, 1.1 * max(values))
        dress(axes, "Pressure E, kN/m", title=label)
    return figure


def sheet_pile() -> Figure:
    figure = pressure_figure(foundations.sheet_pile(30, water=4, depth=5, strut=1, load=10))
    figure.set_size_inches(6.4, 3.2)
    return figure


def footings() -> Figure:
    figure = stress_figure(foundations.footing(box(0, 0, 3, 6), load=220, depth=1.5), 0.2)
    figure.set_size_inches(6.8, 3.0)
    return figure
