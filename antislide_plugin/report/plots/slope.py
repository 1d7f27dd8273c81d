"""A section with its slip surface, and the pressure diagram under it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...i18n import tr
from ...mechanics.slope.pressure import pressures
from ...mechanics.slope.result import SectionResult
from .. import colours
from .common import FONT_SIZE, dress, new_figure, plain
from .section import draw_section, section_legend

_MOST_DRAWN_SLICES = 120


def slope_figure(result: SectionResult, soils: Sequence[str] = ()) -> Figure:
    figure = new_figure(5.2)
    section, diagram = figure.subplots(2, 1, sharex=True, gridspec_kw={"height_ratios": (2, 1)})
    draw_result(section, diagram, result, soils)
    section.set_xlabel("")
    return figure


def draw_result(section: Axes, diagram: Axes, result: SectionResult, soils: Sequence[str] = ()) -> None:
    """Draw a section's result. `soils` are names, whose order sets the colours."""
    _draw_surface(section, result, soils)
    _draw_pressure(diagram, result)


def _is_envelope(result: SectionResult) -> bool:
    return result.search is not None and bool(result.loading)


def _draw_surface(axes: Axes, result: SectionResult, soils: Sequence[str]) -> None:
    profile, s, envelope = result.profile, result.slices, result.diagram
    draw_section(axes, replace(profile, slip=result.line), soils, legend=False)
    x, drawn = result.model.direction * s.x[0], slice(None) if s.x.size <= _MOST_DRAWN_SLICES else [0, -1]
    axes.vlines(x[drawn], s.z[0, drawn], (s.z + s.depth)[0, drawn], color=colours.SLIP, linewidth=0.3, alpha=0.6)
    if _is_envelope(result):
        deepest = result.model.ground(result.model.direction * envelope.station) - envelope.thickness
        label = plain(tr("Deepest surfaces below the required factor"))
        axes.plot(envelope.station, deepest, color=colours.SLIP, linewidth=1, linestyle=":", label=label)
        axes.set_ylim(bottom=min(axes.get_ylim()[0], deepest.min() - 1))
    title = f"{result.settings.method.label}: F = {result.factor:.3f}"
    holds = all(check.passes for check in result.checks)
    axes.set_title(plain(title), fontsize=FONT_SIZE + 1, color=colours.INK if holds else colours.FAILING)
    section_legend(axes, profile)


def _draw_pressure(axes: Axes, result: SectionResult) -> None:
    diagram, settings = result.diagram, result.settings
    axes.fill_between(diagram.station, diagram.pressure, color=colours.PRESSURE, alpha=0.3, linewidth=0)
    label = tr("All surfaces below the required factor")
    axes.plot(diagram.station, diagram.pressure, color=colours.PRESSURE, label=plain(label))
    if _is_envelope(result):
        own = pressures(result.model, result.slices, settings.safety_factor, settings.diagram_method)[0]
        x, label = result.model.direction * result.slices.x[0], tr("Surface with the lowest factor")
        axes.plot(x, own, color=colours.SLIP, linewidth=1, label=plain(label))
        axes.legend(fontsize=FONT_SIZE - 1, loc="upper center", ncol=2, frameon=False)
    peak = int(np.argmax(diagram.pressure))
    most = diagram.pressure[peak]
    axes.annotate(f"{most:.0f}", (diagram.station[peak], most), (0, 3), textcoords="offset points", ha="center", size=FONT_SIZE)
    axes.set_ylim(0, max(most, 1) * (1.45 if _is_envelope(result) else 1.2))
    dress(axes, tr("Station, m"), tr("Pressure, kN/m"), tr("Landslide pressure at K = {factor:g}", factor=settings.safety_factor))
