"""The section view's figures: a section whose lines follow a drag, and the slide seen across its movement."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from ...core.arrays import Array
from ...design.ground.nearby import ProjectedHole
from ...design.live.judged import Judged
from ...design.live.walls import PileOnCut
from ...i18n import tr
from ...mechanics.slope.profile import Profile
from .. import colours
from .common import FONT_SIZE, dress, plain
from .section import draw_boreholes, draw_section, section_legend

_MARGINS = (5.6, 0.8, 3.4, 0.4)  # left, right, bottom and top, in heights of the font
_PRESSURE_SHARE = 0.24
_BESIDE = 0.12  # of the slide's length, shown at each end
_UNDER = 4.0  # m below the deepest line or tip
_HEADROOM = 1.4
_NOTHING = np.empty((0, 2))
_PILE_COLOURS = {True: colours.PILE, False: colours.FAILING, None: colours.UNCHECKED}


class LiveFigure:
    """The section is true to scale. `moving` are the artists that the figure itself does not draw."""

    def __init__(self, figure: Figure) -> None:
        self._figure = figure
        self.section = figure.add_axes((0, 0.5, 1, 0.5))
        self.pressure = figure.add_axes((0, 0, 1, 0.5), sharex=self.section)
        self.moving: list[Artist] = []
        self._box = (0.0, 1.0, 0.0, 1.0)

    def start(self, profile: Profile, soils: Sequence[str], holes: Sequence[ProjectedHole]) -> None:
        """Draw what stays. The view is kept."""
        section, pressure, limits = self.section, self.pressure, (self.section.get_xlim(), self.section.get_ylim())
        top = pressure.get_ylim()[1]
        section.clear()
        pressure.clear()
        draw_section(section, replace(profile, water=None, slip=None), soils, legend=False)
        draw_boreholes(section, profile, holes)
        self._add_moving(profile)
        section_legend(section, profile)
        for text in section.get_legend().get_texts():
            text.set_fontsize(FONT_SIZE - 2)
        section.set(xlabel="", xlim=limits[0], ylim=limits[1])
        section.tick_params(labelbottom=False)
        pressure.set_ylim(0, top)
        dress(pressure, tr("Station, m"), tr("E, kN/m"))
        pressure.xaxis.labelpad = 1
        pressure.locator_params(axis="y", nbins=3)

    def frame(self, profile: Profile, reach: tuple[float, float], piles: Sequence[PileOnCut]) -> None:
        """Show the slide and its piles."""
        low, high = reach if profile.slip is None else (min(reach[0], profile.slip[0, 0]), max(reach[1], profile.slip[-1, 0]))
        low, high = np.clip((low - _BESIDE * (high - low), high + _BESIDE * (high - low)), *profile.ground[[0, -1], 0])
        ground = np.interp(np.linspace(low, high), *profile.ground.T)
        tips = [each.head - each.given.pile.length for each in piles]
        deepest = [ground.min(), *([] if profile.slip is None else profile.slip[:, 1]), *tips]
        self._box = (low, high, min(deepest) - _UNDER, ground.max() + 2)
        self.fit()

    def fit(self) -> None:
        """Place the axes in the figure as it is now sized."""
        width, height = self._figure.bbox.size
        left, right, bottom, top = np.multiply(_MARGINS, FONT_SIZE * self._figure.dpi / 72)
        across, up = max(width - left - right, 10), max(height - bottom - 3 * top, 10)
        lower, upper = _PRESSURE_SHARE * up, (1 - _PRESSURE_SHARE) * up
        self.pressure.set_position((left / width, bottom / height, across / width, lower / height))
        self.section.set_position((left / width, (bottom + lower + 2 * top) / height, across / width, upper / height))
        x0, x1, z0, z1 = self._box
        scale = max((x1 - x0) / across, (z1 - z0) / upper) / 2
        x, z = (x0 + x1) / 2, (z0 + z1) / 2
        self.section.set(xlim=(x - scale * across, x + scale * across), ylim=(z - scale * upper, z + scale * upper))

    def zoom(self, centre: Array, factor: float) -> None:
        x, z = (
            at + factor * (np.array(ends) - at) for at, ends in zip(centre, (self.section.get_xlim(), self.section.get_ylim()))
        )
        self._box = (x[0], x[1], z[0], z[1])
        self.fit()

    def pan(self, step: Array) -> None:
        x, z = np.add(self.section.get_xlim(), step[0]), np.add(self.section.get_ylim(), step[1])
        self._box = (x[0], x[1], z[0], z[1])
        self.fit()

    def show_ground(self, profile: Profile, pressures: Array | None) -> None:
        self._water.set_data(*(_NOTHING if profile.water is None else profile.water).T)
        self._slip.set_data(*(_NOTHING if profile.slip is None else profile.slip).T)
        self._slip.set_markevery([] if profile.slip is None else [0, -1])
        self._diagram.set_verts(
            [] if pressures is None else [np.vstack([pressures[0] * (1, 0), pressures, pressures[-1] * (1, 0)])]
        )

    def scale_to(self, pressures: Array) -> bool:
        """True where the pressure needed a new scale, so that the background must be drawn again."""
        most, top = max(float(pressures[:, 1].max()), 10.0), self.pressure.get_ylim()[1]
        if top / _HEADROOM**3 < most <= top:
            return False
        self.pressure.set_ylim(0, _HEADROOM * most)
        return True

    def show_walls(self, stations: Sequence[float], pressures: Sequence[float], weak: Sequence[Array]) -> None:
        """The `stations` of the walls with their `pressures`, and the `weak` surfaces that fail."""
        for handles in self._handles:
            handles.set_segments([[(station, 0), (station, 1)] for station in stations])
        self._grips.set_data(stations, [0.95] * len(stations))
        self._loads.set_data(stations, pressures)
        self._weak.set_segments(weak)

    def show_piles(self, piles: Sequence[PileOnCut], passing: Mapping[str, bool], downhill: int) -> None:
        """Draw the piles. `passing` has each pile's verdict by its name. One that has none is grey."""
        shapes = [(shape, pile) for pile in piles for shape in _outlines(pile, downhill)]
        self._piles.set_verts([shape for shape, _ in shapes])
        self._piles.set_color([_PILE_COLOURS[passing.get(pile.given.name)] for _, pile in shapes])

    def show_sketch(self, points: Sequence[Sequence[float]]) -> None:
        self._sketch.set_data(*np.reshape(points, (-1, 2)).T)

    def show_reading(self, text: object) -> None:
        self._reading.set_text(plain(text))

    def _add_moving(self, profile: Profile) -> None:
        section, pressure = self.section, self.pressure
        water = {"label": plain(tr("Water table"))} if profile.water is not None else {}
        slip = plain(tr("Slip surface (estimated)") if profile.estimated else tr("Slip surface"))
        (self._water,) = section.plot([], [], color=colours.WATER, linewidth=1.2, linestyle="-.", **water)
        (self._slip,) = section.plot([], [], "--o" if profile.estimated else "-o", color=colours.SLIP, markersize=4, label=slip)
        (self._sketch,) = section.plot([], [], "o--", color=colours.INK, linewidth=1, markersize=3)
        (self._grips,) = section.plot([], [], "D", color=colours.PILE, markersize=6, transform=section.get_xaxis_transform())
        (self._loads,) = pressure.plot([], [], "o", color=colours.PILE, markersize=4)
        self._weak = section.add_collection(LineCollection([], colors=colours.FAILING, linewidths=1.2, linestyles="--"), False)
        self._piles = section.add_collection(PolyCollection([], linewidths=0.8), False)
        look: dict[str, object] = {"facecolors": f"{colours.PRESSURE}55", "edgecolors": colours.PRESSURE}
        self._diagram = pressure.add_collection(PolyCollection([], **look), False)
        look = {"colors": colours.PILE, "linewidths": 0.7, "linestyles": ":"}
        self._handles = [
            axes.add_collection(LineCollection([], transform=axes.get_xaxis_transform(), **look), False)
            for axes in (section, pressure)
        ]
        self._reading = section.text(0.005, 0.02, "", transform=section.transAxes, fontsize=FONT_SIZE, color=colours.INK)
        self.moving = [self._water, self._slip, self._weak, self._diagram, *self._handles, self._piles, self._grips, self._loads]
        self.moving += [self._sketch, self._reading]
        for artist in self.moving:
            artist.set_animated(True)


def _outlines(seen: PileOnCut, downhill: int) -> list[Array]:
    """The pile, and its anchor."""
    pile, head = seen.given.pile, np.array([seen.station, seen.head])
    shapes = [head + np.array([(-0.5, 0), (0.5, 0), (0.5, -1), (-0.5, -1)]) * (pile.diameter, pile.length)]
    if pile.anchor:
        angle = np.radians(pile.anchor.angle)
        end = head - pile.anchor.length * np.array([downhill * np.cos(angle), np.sin(angle)])
        shapes.append(np.array([head, end, end - (0, 0.1), head - (0, 0.1)]))
    return shapes


def draw_across(figure: Figure, judged: Judged) -> Sequence[Axes]:
    """Against the offset across the movement: the factor of each strip, and below it every pile from head to tip."""
    verdict, piles, (factors, levels) = judged.verdict, judged.piles.values(), figure.subplots(2, 1, sharex=True)
    study, failing = verdict.study, verdict.margins.failing.any(axis=(0, 1))
    v, required, shown = study.strips.v, study.settings.slope.safety_factor, study.strips.inside.any(axis=1) | failing
    before, after = (np.where(shown, np.minimum(each.by_strip, 4 * required), np.nan) for each in (study.today, verdict.margins))
    factors.plot(v, before, color=colours.UNCHECKED, linewidth=1, label=plain(tr("without walls")))
    if piles:
        factors.plot(v, after, color=colours.PILE, linewidth=1.2, label=plain(tr("with walls")))
    factors.plot(v[failing], after[failing], ".", color=colours.FAILING, markersize=4)
    factors.axhline(required, color=colours.INK, linewidth=0.7, linestyle="--")
    factors.set_ylim(min(0.9 * float(np.nanmin(before)), 0.8), 1.6 * required)
    factors.legend(loc="upper center", ncol=2, fontsize=FONT_SIZE - 2, frameon=False, borderaxespad=0)
    heads, lengths = np.array([(pile.head, pile.given.pile.length) for pile in piles]).reshape(-1, 2).T
    shades = [_PILE_COLOURS[pile.passes] for pile in piles]
    levels.vlines([pile.v for pile in piles], heads - lengths, heads, colors=shades or None, linewidth=1.6)
    dress(factors, "", tr("Factor"))
    dress(levels, tr("Across the slide, m"), tr("Elevation, m"))
    return factors, levels
