"""Trial surfaces from numbers between 0 and 1, called genes.

Each trial belongs to a layer, whose bottom it may touch but not cross. A thin weak seam is thus a wide target:
every circle that is as deep as it may be touches the seam's bottom, and every deep curve runs along it.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array
from .model import TOUCHING, SlopeModel
from .slices import Slices
from .surfaces import Surfaces, arcs

STEEPEST_HEAD = np.radians(85)
STEEPEST_TOE = np.radians(50)
_SEGMENTS = 14
_RIPPLES = 5
_FREE_VERTICES = 8
_MOST_CELLS = 100_000  # of one array, so that a finely surveyed section needs little memory


@dataclass(frozen=True, eq=False)
class Ends:
    """Where trials may start and end. The first two genes place the head and the toe within `ranges`.

    `ranges` (layer, head or toe, from or to) are values of `measure`, which runs along the ground, and faster where
    that is steep, so that a short scarp in a long section gets its share of trials.
    """

    model: SlopeModel
    measure: Array
    ranges: Array

    @classmethod
    def within(cls, model: SlopeModel, limits: Array) -> Ends:
        """The ends that trial surfaces may have.

        `limits` are x (head or toe, from or to). A layer's trials also stay between the outcrops of its bottom.
        """
        run, rise = np.diff(model.x), np.abs(np.diff(model.lines[0]))
        measure = np.r_[0, np.cumsum(run / run.sum() + 0.7 * rise / max(rise.sum(), TOUCHING))]
        ranges = np.full((len(model.soils), 2, 2), np.nan)
        for layer, (top, bottom) in enumerate(zip(model.lines, model.lines[1:-1])):
            buried = np.flatnonzero(model.lines[0] - bottom > 1e-6)
            if len(buried) and (np.any(top - bottom > 1e-6) or layer == len(model.soils) - 1):
                low = np.maximum(limits[:, 0], model.x[max(buried[0] - 1, 0)])
                high = np.minimum(limits[:, 1], model.x[min(buried[-1] + 1, len(model.x) - 1)])
                if np.all(low <= high) and low[0] < high[1]:
                    ranges[layer] = np.interp([[low[0], min(high)], [max(low), high[1]]], model.x, measure)
        return cls(model, measure, ranges)

    @property
    def layers(self) -> Array:
        """Those that leave room for a trial."""
        return np.flatnonzero(np.isfinite(self.ranges[:, 0, 0]))

    def points(self, genes: Array, layers: Array) -> tuple[Array, Array]:
        """The x and z of head and toe, each (n, 2). A toe that is not beyond its head gives a trial too short to count."""
        low, high = self.ranges[layers, :, 0], self.ranges[layers, :, 1]
        x = np.interp(low + genes[:, :2] * (high - low), self.measure, self.model.x)
        x[:, 1] = np.maximum(x[:, 1], x[:, 0] + TOUCHING)
        return x, self.model.ground(x)

    def scattered(self, rng: np.random.RandomState, layers: Array) -> Array:
        """The first two genes of trials of all lengths, short ones included."""
        low, high = self.ranges[layers, :, 0], self.ranges[layers, :, 1]
        place, reach = rng.random_sample((2, len(layers)))
        shortest = np.maximum(low[:, 1] - high[:, 0], 0)
        length = shortest + (high[:, 1] - low[:, 0] - shortest) * (0.01 + 0.99 * reach**1.7)
        first, last = np.maximum(low[:, 0], low[:, 1] - length), np.minimum(high[:, 0], high[:, 1] - length)
        head = first + place * (last - first)
        return (np.column_stack([head, head + length]) - low) / np.maximum(high - low, 1e-12)


class Circles:
    """The trial circles of a search. A trial is a row of genes, which are numbers from 0 to 1.

    The third gene is the arc's angle, as a share of the largest that neither overhangs nor crosses the layer's bottom.
    """

    genes = 3

    def surfaces(self, ends: Ends, genes: Array, layers: Array, count: int) -> Surfaces:
        x, z = ends.points(genes, layers)
        chord = np.column_stack([x[:, 1] - x[:, 0], z[:, 1] - z[:, 0]])
        half = np.hypot(*chord.T) / 2
        along, middle = chord / (2 * half[:, None]), np.column_stack([x.mean(axis=1), z.mean(axis=1)])
        offset = half * np.abs(along[:, 1]) / along[:, 0]
        for layer in np.unique(layers):
            own = np.flatnonzero(layers == layer)
            for rows in np.array_split(own, 1 + len(own) * len(ends.model.x) // _MOST_CELLS):
                touching = _touching_offset(ends.model, layer, middle[rows], along[rows], half[rows])
                offset[rows] = np.maximum(offset[rows], touching)
        angle = np.maximum(genes[:, 2] * np.arctan2(half, offset), 1e-4)
        centre = middle + (half / np.tan(angle))[:, None] * along[:, ::-1] * (-1, 1)
        return arcs(np.column_stack([centre, half / np.sin(angle)]), x[:, 0], x[:, 1], count)


def _touching_offset(model: SlopeModel, layer: int, middle: Array, along: Array, half: Array) -> Array:
    """How far from the chord's middle the centre is, when the circle touches the layer's bottom.

    A point p along the chord and q below it lies on the circle of offset (half² - p² - q²) / 2q.
    On each straight piece of the bottom, the largest offset is at the root of a quadratic.
    """
    bottom = model.lines[layer + 1] - 1e-4
    length = np.hypot(np.diff(model.x), np.diff(bottom))
    cos, sin = along[:, :1], along[:, 1:]
    x, z, dx, dz = model.x[:-1] - middle[:, :1], bottom[:-1] - middle[:, 1:], np.diff(model.x) / length, np.diff(bottom) / length
    q, dq, towards = x * sin - z * cos, dx * sin - dz * cos, x * dx + z * dz
    inside = half[:, None] ** 2 - x**2 - z**2
    best_q = np.sqrt(np.maximum(q**2 - dq * (2 * towards * q + dq * inside), 0))
    t = np.clip(np.divide(best_q - q, dq, out=-towards, where=np.abs(dq) > 1e-7), 0, length)
    return np.max((inside - 2 * (x * dx + z * dz) * t - t**2) / (2 * np.maximum(q + t * dq, 1e-9)), axis=1)


class Curves:
    """Bowl-shaped polylines that follow their layer's bottom wherever they would go below it.

    Genes three to five give the inclinations at head and toe, and the shape between them, from a flat arc through a circle
    to two straight wedges (a rational Bézier curve). The rest add waves, and are neutral at 0.5.
    """

    genes = 5 + _RIPPLES

    def surfaces(self, ends: Ends, genes: Array, layers: Array, count: int) -> Surfaces:
        x, z = ends.points(genes, layers)
        span, fall = x[:, 1:] - x[:, :1], z[:, :1] - z[:, 1:]
        chord = np.arctan2(fall, span)
        head = np.tan(chord + genes[:, 2:3] * np.maximum(STEEPEST_HEAD - chord, 0)) + 1e-6
        toe = np.tan(chord - genes[:, 3:4] * np.maximum(STEEPEST_TOE + chord, 0)) - 1e-6
        corner = np.clip((fall / span - toe) / (head - toe), 0.002, 0.998)
        t = np.linspace(0, 1, _SEGMENTS + 1)
        pull = 2 * t * (1 - t) * 0.3 * 40 ** genes[:, 4:5]
        total = (1 - t) ** 2 + pull + t**2
        waves = np.cos(np.pi * np.arange(1, _RIPPLES + 1)[:, None] * t)
        sag = pull / total * corner * (head * span - fall) * (1 + 0.6 * (genes[:, -_RIPPLES:] - 0.5) @ waves)
        share = (pull * corner + t**2) / total
        return _bowls(x[:, :1] + share * span, z[:, :1] - share * fall - sag, layers)


@dataclass(frozen=True, eq=False)
class Variations:
    """Polylines near one found before. After the ends' two genes, each inner vertex has one for x and one for z.

    `share` places the vertices between head and toe, and `height` is theirs above the layer's bottom.
    """

    share: Array
    height: Array
    depth: float

    @classmethod
    def around(cls, model: SlopeModel, s: Slices, layer: int) -> Variations:
        """The first surface of `s`, by its sharpest bends and its passages from soil to soil."""
        inner = np.arange(1, np.sum(s.width[0] > 0))
        weight = np.abs(s.turn[0, inner]) + (s.layer[0, inner] != s.layer[0, inner - 1])
        kept = np.sort(inner[np.argsort(-weight, kind="stable")[:_FREE_VERTICES]])
        x = s.x[0, kept]
        return cls((x - s.x[0, 0]) / np.ptp(s.x[0]), s.z[0, kept] - model.levels(x)[layer + 1], float(s.depth[0].max()))

    @property
    def genes(self) -> int:
        return 2 + 2 * len(self.share)

    def surfaces(self, ends: Ends, genes: Array, layers: Array, count: int) -> Surfaces:
        x, z = ends.points(genes, layers)
        shift, lift = np.split(genes[:, 2:] - 0.5, 2, axis=1)
        inner = x[:, :1] + np.clip(self.share + 0.5 * shift, 0.001, 0.999) * (x[:, 1:] - x[:, :1])
        bottom = ends.model.levels(inner)[layers + 1, np.arange(len(layers))]
        x = np.hstack([x[:, :1], inner, x[:, 1:]])
        z = np.hstack([z[:, :1], bottom + np.maximum(self.height + 0.5 * self.depth * lift, 0), z[:, 1:]])
        order = np.argsort(x, axis=1)
        return _bowls(np.take_along_axis(x, order, 1), np.take_along_axis(z, order, 1), layers)


def _bowls(x: Array, z: Array, layers: Array) -> Surfaces:
    """The same ends and segments, in order of falling steepness."""
    run, rise = np.diff(x, axis=1), np.diff(z, axis=1)
    order = np.argsort(np.arctan2(rise, run), axis=1)
    run, rise = (np.pad(np.take_along_axis(step, order, 1).cumsum(axis=1), ((0, 0), (1, 0))) for step in (run, rise))
    return Surfaces(x[:, :1] + run, z[:, :1] + rise, rests_on=layers)
