"""Recognise walls and their rows from where the piles stand."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from ...core.arrays import Array
from ...i18n import Text, tr
from .piles import PileWall, StrayPile, WallPile
from .tracks import MOST_OBLIQUE, find_tracks, plan_tree, runs_across

ROWS_APART = 8.0  # m; lines of piles that stand further apart are tiers, and do not share one load
_ONE_WEDGE = 6.0  # m, within which even their names do not make two lines tiers
_CAPPED_APART = 25.0  # m, within which rows that one cap is said to join share their load
_FEWEST = 3  # piles in a wall's first row
_DOUBLED = 0.75  # diameters between two piles that cannot both be built
_MOST_ROWS = 6
_SPARSEST = 10.0  # diameters from one pile of a wall to the next
_WHOLE = 0.8  # the share of the wall's width that row 1 spans at least
_ABREAST = 0.9  # the share of a row's piles that stand beside the next row
_SMOOTHING = 3.0  # m each way over which a row's direction is taken, so that errors of setting out do not turn it


@dataclass(frozen=True, eq=False)
class _Points:
    """Piles as arrays. `plan` is x + iy on the map, and `frame` is v + ix. Unless `named`, their rows are only hints."""

    piles: Sequence[WallPile]
    plan: Array
    frame: Array
    diameters: Array
    named: bool = True

    def only(self, chosen: Array) -> _Points:
        return _Points(
            [self.piles[i] for i in chosen.tolist()], self.plan[chosen], self.frame[chosen], self.diameters[chosen], self.named
        )


def find_walls(
    piles: Sequence[WallPile],
    to_frame: Callable[[Array], tuple[Array, Array]],
    sharing: Callable[[PileWall], Array] | None = None,
) -> tuple[list[PileWall], list[StrayPile]]:
    """The walls from the top of the slope down, and the piles that make none. The order of `piles` plays no part.

    `to_frame` gives v across the movement and x down it for (n, 2) points, or NaN where there is no slide.
    `sharing` marks the piles of a wall that share one load; the others make walls of their own.
    """
    if not piles:
        return [], []
    piles = sorted(piles, key=lambda each: each.xy)
    xy = np.array([each.xy for each in piles], float)
    v, x = to_frame(xy)
    points = _Points(piles, xy[:, 0] + 1j * xy[:, 1], v + 1j * x, np.array([each.pile.diameter for each in piles]))
    causes = dict.fromkeys(np.flatnonzero(~np.isfinite(points.frame)).tolist(), "outside")
    causes = {**dict.fromkeys(_doubled(points), "doubled"), **causes}
    strays = [StrayPile(piles[i], key, stray_reason(key)) for i, key in causes.items()]
    points = points.only(np.setdiff1d(np.arange(len(piles)), list(causes)))
    walls, groups = [], _by_name(points)
    while groups:
        own = groups.pop(0)
        for tracks in _named_rows(own) or _groups(own, find_tracks(own.plan, own.frame, own.diameters, _hints(own.piles))):
            wall, key = _wall(own, tracks)
            if wall and sharing and not (marked := sharing(wall)).all():
                apart, members = {each for each, shares in zip(wall.piles, marked) if not shares}, np.sort(np.concatenate(tracks))
                left = np.array([own.piles[i] in apart for i in members.tolist()])
                groups += [own.only(members[left]), own.only(members[~left])]
                continue
            walls += [wall] if wall else []
            used, reason = set(wall.piles if wall else ()), stray_reason(key)
            strays += [StrayPile(own.piles[i], key, reason) for i in np.concatenate(tracks).tolist() if own.piles[i] not in used]
    return list(_named(sorted(walls, key=lambda wall: float(np.median(wall.x))))), strays


def _by_name(points: _Points) -> list[_Points]:
    """The piles of each named wall, where every pile has its wall and row. Otherwise all are looked at together.

    So are walls that stand side by side within one wedge of ground, whose resistance they share whatever they are called.
    """
    names = np.array([each.wall if each.wall and each.row else "" for each in points.piles])
    if not len(names):
        return []
    if (names == "").any():
        return [points]
    owner = np.unique(names, return_inverse=True)[1]
    pairs = plan_tree(points.plan).query_pairs(_ONE_WEDGE, output_type="ndarray")
    pile, other = np.vstack([pairs, pairs[:, ::-1]]).T
    count = owner.max() + 1
    beside = np.unique(pile * count + owner[other])
    shares = np.zeros((count, count))
    np.add.at(shares, (owner[beside // count], beside % count), 1 / np.bincount(owner)[owner[beside // count]])
    labels = connected_components(shares >= _ABREAST, directed=False)[1]
    found = [points.only(np.flatnonzero(labels[owner] == label)) for label in np.unique(labels)]
    return [each if len({one.wall for one in each.piles}) == 1 else replace(each, named=False) for each in found]


def _named_rows(points: _Points) -> list[list[Array]]:
    """The rows that the piles name, as one wall, if each runs across the movement and all stand close or under a cap."""
    if not (points.named and all(each.row and each.wall for each in points.piles)):
        return []
    numbers = np.array([each.row for each in points.piles])
    rows = [np.flatnonzero(numbers == number) for number in np.unique(numbers)]
    rows = [row[np.argsort(points.frame.real[row])] for row in rows]
    reach = _CAPPED_APART if all(each.capped for each in points.piles) else ROWS_APART
    for front, back in zip(rows, rows[1:]):
        if plan_tree(points.plan[front]).query(np.c_[points.plan[back].real, points.plan[back].imag])[0].max() > reach:
            return []
    return [rows] if runs_across(np.diff(points.frame[rows[0]])).all() else []


def stray_reason(key: str) -> Text:
    if key == "outside":
        return tr("It lies outside every landslide.")
    if key == "doubled":
        return tr("Another pile stands at the same place, and only the weaker one counts. Delete one of them.")
    if key == "grid":
        return tr("It stands in a grid, like the piles under a building, and not in a wall.")
    return tr(
        "It stands in no row across the slide. A row has at least {count} piles, at most {spacing:g} diameters apart, "
        "and runs within {angle:g}° of square to the movement.",
        count=_FEWEST,
        spacing=_SPARSEST,
        angle=MOST_OBLIQUE,
    )


def _doubled(points: _Points) -> list[int]:
    """The stronger of any two piles whose cages would cut each other. Secant piles stand further apart."""
    pairs = plan_tree(points.plan).query_pairs(_DOUBLED * points.diameters.max(), output_type="ndarray")
    pairs = pairs[np.abs(np.diff(points.plan[pairs]))[:, 0] < _DOUBLED * points.diameters[pairs].max(axis=1)]

    def strength(index: int) -> tuple[float, ...]:
        pile = points.piles[index].pile
        return pile.length, pile.diameter, pile.anchor is not None, pile.cage.bars * pile.cage.bar_d**2, index

    return [max(pair, key=strength) for pair in pairs.tolist()]


def _hints(piles: Sequence[WallPile]) -> Array:
    numbers: dict[tuple[str | None, int], int] = {}
    return np.array([-1 if each.row is None else numbers.setdefault((each.wall, each.row), len(numbers)) for each in piles])


def _groups(points: _Points, tracks: Sequence[Array]) -> list[list[Array]]:
    """The tracks that run side by side. One of a pile or two goes with the nearest row only, so that it ties no tiers."""
    if not tracks:
        return []
    sizes = np.array([len(track) for track in tracks])
    owners = np.empty(len(points.plan), int)
    owners[np.concatenate(tracks)] = np.repeat(np.arange(len(tracks)), sizes)
    pairs = plan_tree(points.plan).query_pairs(ROWS_APART, output_type="ndarray")
    pile, other = np.vstack([pairs, pairs[:, ::-1]]).T
    kept = (owners[pile] != owners[other]) & (sizes[owners[other]] >= _FEWEST)
    pile, other = pile[kept], other[kept]
    beside = np.unique(pile * len(tracks) + owners[other])
    links, counts = np.unique(owners[beside // len(tracks)] * len(tracks) + beside % len(tracks), return_counts=True)
    own, neighbour = np.divmod(links, len(tracks))
    kept = (sizes[own] >= _FEWEST) & (counts >= _ABREAST * sizes[own])
    short = np.flatnonzero(sizes[owners[pile]] < _FEWEST)
    short = short[np.argsort(np.abs(points.plan[pile[short]] - points.plan[other[short]]), kind="stable")]
    nearest = short[np.unique(owners[pile[short]], return_index=True)[1]]
    own, neighbour = np.r_[own[kept], owners[pile[nearest]]], np.r_[neighbour[kept], owners[other[nearest]]]
    labels = connected_components(coo_matrix((np.ones(len(own)), (own, neighbour)), (len(tracks),) * 2), directed=False)[1]
    groups = defaultdict(list)
    for label, track in zip(labels.tolist(), tracks):
        groups[label].append(track)
    return list(groups.values())


def _wall(points: _Points, tracks: Sequence[Array]) -> tuple[PileWall | None, str]:
    """The wall that some tracks make, if any, and the key to why the rest of their piles are left out."""
    rows = [track for track in tracks if len(track) >= _FEWEST and _is_dense(points, track)]
    if not rows:
        return None, "no_row"
    front = _front(points, rows)
    tracks = [front, *(track for track in tracks if track is not front)]
    piles, sizes = np.concatenate(tracks), [len(track) for track in tracks]
    chainage, offset = _project(points.plan[front], points.plan[piles], points.frame[front], points.frame[piles])
    parts = np.split(np.arange(len(piles)), np.cumsum(sizes)[:-1])
    numbers = _row_numbers([chainage[part] for part in parts], [float(np.median(offset[part])) for part in parts])
    row = np.repeat(numbers, sizes)
    order = np.lexsort((chainage, row))
    own = points.only(piles[order])
    xy = np.c_[own.plan.real, own.plan.imag]
    if numbers.max() > _MOST_ROWS or (np.ptp(offset) >= chainage[len(front) - 1] and not own.piles[0].row):
        return None, "grid"
    return PileWall(
        "", tuple(own.piles), row[order], xy, own.frame.real, own.frame.imag, chainage[order], offset[order]
    ), "no_row"


def _is_dense(points: _Points, track: Array) -> bool:
    return bool(np.median(np.abs(np.diff(points.plan[track])) / points.diameters[track[1:]]) <= _SPARSEST)


def _front(points: _Points, rows: Sequence[Array]) -> Array:
    """The downhill one of the rows that span the whole wall."""
    widths = [np.ptp(points.frame.real[row]) for row in rows]
    widest = points.frame[rows[int(np.argmax(widths))]]

    def downhill(row: Array) -> float:
        return float(np.median(points.frame.imag[row] - np.interp(points.frame.real[row], widest.real, widest.imag)))

    return max((row for row, width in zip(rows, widths) if width >= _WHOLE * max(widths)), key=downhill)


def _project(front: Array, points: Array, front_frame: Array, frame: Array) -> tuple[Array, Array]:
    """Chainage along row 1 and offset uphill of it. The normals turn evenly from pile to pile, so a bend leaves no jump."""
    steps = np.diff(front)
    lengths = np.abs(steps)
    along = np.r_[0, np.cumsum(lengths)]
    tangents = np.interp(along + _SMOOTHING, along, front) - np.interp(along - _SMOOTHING, along, front)
    tangents /= np.abs(tangents)
    bay = plan_tree(front).query(np.c_[points.real, points.imag])[1]
    for _ in range(3):
        bay = np.minimum(bay, len(steps) - 1)
        past, short = ((points - front[bay]) / tangents[bay]).real, ((front[bay + 1] - points) / tangents[bay + 1]).real
        found, bay = bay, np.maximum(bay - (past < 0) + ((short < 0) & (past >= 0)), 0)
    chainage = np.where(
        past < 0,
        along[found] + past,
        np.where(short < 0, along[found + 1] - short, along[found] + lengths[found] * past / np.maximum(past + short, 1e-9)),
    )
    left = ((points - front[found]) / steps[found]).imag * lengths[found]
    downhill = frame.imag - np.interp(frame.real, front_frame.real, front_frame.imag)
    return chainage, left * (-1 if left @ downhill > 0 else 1)


def _row_numbers(chainages: Sequence[Array], offsets: Sequence[float]) -> Array:
    """The row of each track: one more than that of any track between it and the first. Rows downhill of that come last."""
    starts, ends = np.array([(along.min(), along.max()) for along in chainages]).T
    numbers, offset = np.zeros(len(offsets), int), np.array(offsets)
    numbers[0] = 1
    for side in (offset >= 0, offset < 0):
        last = numbers.max()
        for i in sorted(np.flatnonzero(side[1:]) + 1, key=lambda i: abs(offset[i])):
            abreast = side & (starts <= ends[i] + abs(offset[i] - offset)) & (ends >= starts[i] - abs(offset[i] - offset))
            numbers[i] = max(numbers[abreast].max(initial=0), last) + 1
    return numbers


def _named(walls: Sequence[PileWall]) -> Iterator[PileWall]:
    """Each wall under the name that most of its piles give it, or else a number. No name is used twice."""
    votes = [Counter(each.wall for each in wall.piles if each.wall).most_common(1) for wall in walls]
    names: dict[int, str] = {}
    for i in sorted((i for i in range(len(walls)) if votes[i]), key=lambda i: -votes[i][0][1]):
        if votes[i][0][0] not in names.values():
            names[i] = votes[i][0][0]
    taken = set(names.values())
    free = (str(number) for number in range(1, len(walls) + 1) if str(number) not in taken)
    for i, wall in enumerate(walls):
        yield replace(wall, name=names.get(i) or next(free))
