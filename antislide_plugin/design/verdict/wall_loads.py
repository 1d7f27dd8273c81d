"""One recognised wall in the ground: what each of its piles carries, and the soil between them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ...i18n import tr
from ...mechanics.pile.load import Pile, PileLoad
from .anchor_lines import AnchorLines
from .bays import Bays, find_bays
from .pile_ground import PileGround
from .piles import PileWall
from .pressures import WallPressures
from .study import SlideStudy

WIDEST_BAY = 10.0  # diameters, beyond which no soil bears on a pile
_EVEN = 0.85  # rows whose spacings are so near are taken as even
_ANCHOR_SKEW = 20.0  # degrees in plan
_UNDER_A_CAP = 1.5  # m below the ground, down to which an anchor is taken to act at the ground
SAME_LEVEL = 0.3  # m by which a head may miss the ground


def bays_of(wall: PileWall) -> Bays:
    return find_bays(wall, WIDEST_BAY * wall.diameter)


def places_of(study: SlideStudy, walls: Sequence[PileWall], bays: Sequence[Bays]) -> Array:
    """The x of each wall (columns) on each strip, NaN beyond its ends."""
    v = study.strips.v
    found = [np.where((v >= own.v_from.min()) & (v <= own.v_to.max()), wall.x_at(v), np.nan) for wall, own in zip(walls, bays)]
    return np.array(found).reshape(len(walls), len(v)).T


def require_subgrade(ground: PileGround) -> None:
    if soil := ground.lacks_subgrade():
        message = tr(
            "SOILS gives no subgrade coefficient for “{name}”, which lies below the slip surface. Enter it in the field “m”.",
            name=soil.name,
        )
        raise InputError(message)


def _from_the_ground(pile: Pile, protrusion: float) -> Pile:
    """The pile cut off at the ground; or, where its head is buried, carried up to the ground with its top bars."""
    return replace(
        pile, length=max(pile.length - protrusion, 0.01), cage=pile.cage.raised(min(protrusion, pile.cage.bottom - 0.1))
    )


@dataclass(frozen=True, eq=False)
class LoadedWall:
    """A wall that crosses `strips`, as their `tiers`. Arrays of piles follow the wall's order."""

    study: SlideStudy
    wall: PileWall
    bays: Bays
    pressures: WallPressures
    strips: Array
    tiers: Array

    @property
    def on_strips(self) -> Array:
        """The design pressure on each of its strips."""
        return self.pressures.pressure[self.strips, self.tiers]

    @cached_property
    def overlaps(self) -> Array:
        """The width (m) of each of its strips (rows) that each pile holds."""
        edges, bays = self._edges[:, None], self.bays
        return np.maximum(np.minimum(edges[1:], bays.v_to) - np.maximum(edges[:-1], bays.v_from), 0)

    @property
    def strip_widths(self) -> Array:
        """The part of the wall's width that goes with each of its strips."""
        return np.maximum(np.diff(self._edges), 1e-9)

    @cached_property
    def _edges(self) -> Array:
        v = self.study.strips.v[self.strips]
        return np.asarray(np.r_[self.bays.v_from.min(), (v[1:] + v[:-1]) / 2, self.bays.v_to.max()][: len(v) + 1])

    def at_piles(self, values: Array) -> Array:
        """The mean over each pile's two half bays of a value that each strip has."""
        weights = self.overlaps / np.maximum(self.overlaps.sum(axis=0), 1e-9)
        return np.asarray(weights.T @ values)

    @cached_property
    def ground(self) -> PileGround:
        """The column at each pile. One just outside a steep flank is pushed over the depth of the slide beside it."""
        ground, pressures = PileGround.under(self.study.wettest, self.wall.xy, self.study.given), self.pressures
        require_subgrade(ground)
        if not len(self.strips):
            return ground
        nearest = np.abs(self.study.strips.v[self.strips] - self.wall.v[:, None]).argmin(axis=1)
        gone = pressures.let_go[self.strips] & pressures.is_last[self.strips, self.tiers]
        beside = self.at_piles(self.on_strips * self.strip_ground.slip) / np.maximum(self.at_piles(self.on_strips), 1e-9)
        slip = np.where(ground.slip < beside / 2, beside, ground.slip)
        return replace(ground, slip=slip, front=pressures.front[self.strips, self.tiers][nearest], confined=~gone[nearest])

    @cached_property
    def strip_ground(self) -> PileGround:
        """The column of each strip at the wall."""
        return PileGround.along(
            self.pressures.ground.wettest, self.strips, self.pressures.x[self.strips, self.tiers], self.study.given
        )

    @cached_property
    def spans(self) -> Array:
        """The widest distance between the centres of row 1 on each strip. Beyond the end piles it is 0."""
        front, v = self.wall.row == 1, self.study.strips.v[self.strips]
        bays = np.r_[0, np.hypot(*np.diff(self.wall.xy[front], axis=0).T), 0]
        return np.asarray(bays[np.searchsorted(self.wall.v[front], v)])

    @cached_property
    def protrusions(self) -> Array:
        """How far each head stands above the ground, or below it where that is negative."""
        heads = np.array([np.nan if each.head is None else each.head for each in self.wall.piles])
        found = (
            np.nan_to_num(heads - self.study.strips.plain_columns(self.wall.xy).ground)
            if np.isfinite(heads).any()
            else np.zeros(len(heads))
        )
        return found * (np.abs(found) > SAME_LEVEL)

    @cached_property
    def anchor_directions(self) -> Array:
        """The unit vector in plan of each pile's anchor: as it is given, or else square to the wall."""
        azimuths = np.radians([each.values.get("anchor_azi", np.nan) for each in self.wall.piles])[:, None]
        return np.where(np.isnan(azimuths), self.uphill, np.hstack([np.sin(azimuths), np.cos(azimuths)]))

    @cached_property
    def idle_anchors(self) -> Array:
        """A mark for each anchor that is not counted: it starts above the ground or far below it, or does not point uphill."""
        wanted = (self.uphill, -self.study.strips.direction(self.wall.xy))
        askew = np.max([np.sum(self.anchor_directions * each, axis=1) for each in wanted], axis=0) < np.cos(
            np.radians(_ANCHOR_SKEW)
        )
        return np.asarray(
            (askew | (self.protrusions > 0) | (self.protrusions < -_UNDER_A_CAP))
            & [each.pile.anchor is not None for each in self.wall.piles]
        )

    @cached_property
    def framed(self) -> Array:
        """A mark for each pile that a cap joins to other rows, as a frame.

        The cap must lie on the ground and over every pile, and the rows must stand apart.
        """
        apart = np.nan_to_num(self.bays.row_gap) >= self.wall.diameter / 2
        grounded = np.bincount(self.bays.front, self.protrusions > 0)[self.bays.front] == 0
        return np.asarray((self.bays.rows > 1) & apart & grounded & all(each.capped for each in self.wall.piles))

    @cached_property
    def _anchor_shares(self) -> Array:
        """Of an anchor, for each pile's frame. It is less than 1 where the frames stand closer than the anchors of row 1."""
        bays = np.gradient(self.wall.chainage[self.wall.row == 1])[self.bays.front]
        share = self.bays.spacing / np.maximum(bays, 1e-9)
        return np.where(self.framed & (share < _EVEN), share.round(3), 1.0)

    @cached_property
    def piles(self) -> list[Pile]:
        """Each pile from the ground down. Under a cap it shares the anchor of the nearest pile of row 1."""
        found, variants, from_the_ground = list[Pile](), dict[Pile, Pile](), cache(_from_the_ground)
        for each, front, framed, above in zip(self.wall.piles, self.bays.front, self.framed, self.protrusions):
            pile = each.pile
            if framed and self.wall.piles[front].pile.anchor != pile.anchor:
                pile = replace(pile, anchor=self.wall.piles[front].pile.anchor)
            if self.idle_anchors[front if framed else len(found)]:
                pile = replace(pile, anchor=None)
            if above:
                pile = from_the_ground(pile, math.ceil(above * 10) / 10)
            found.append(variants.setdefault(pile, pile))
        return found

    @cached_property
    def loads(self) -> list[PileLoad]:
        """Each pile's load on the old slip surface."""
        return self.loads_at(np.arange(len(self.wall.piles)), self.ground.slip, self.at_piles(self.on_strips))

    def loads_at(self, rows: Array, thickness: Array, pressure: Array) -> list[PileLoad]:
        """The loads of these piles, if the ground slips at a depth of `thickness`."""
        bays, found = self.bays, []
        for row, depth, load in zip(rows.tolist(), thickness, self.ground[rows].loads(thickness, pressure)):
            count, gap = int(bays.rows[row]), float(bays.row_gap[row])
            path = self._anchors.path(row, depth - self.ground.slip[row]) if self.piles[row].anchor else None
            spacing, capped = max(round(float(bays.spacing[row]), 6), 1e-3), bool(self.framed[row]) or count == 1
            found.append(
                replace(
                    load,
                    spacing=spacing,
                    rows=count,
                    row_gap=round(gap, 3) if gap > 0 else None,
                    capped=capped,
                    anchor_path=path,
                    anchor_share=float(self._anchor_shares[row]),
                )
            )
        return found

    @cached_property
    def uphill(self) -> Array:
        """The unit vector square to the wall at each pile."""
        front = self.wall.row == 1
        along = np.gradient(self.wall.xy[front], axis=0)[self.bays.front]
        return np.asarray(along[:, ::-1] * (-1, 1) / np.hypot(*along.T)[:, None])

    @cached_property
    def _anchors(self) -> AnchorLines:
        angles = np.array([pile.anchor.angle if pile.anchor else 0.0 for pile in self.piles])
        owners = np.where(self.framed, self.bays.front, np.arange(len(angles)))
        return AnchorLines.of(self.study.wettest, self.wall.xy[owners], self.anchor_directions[owners], angles)
