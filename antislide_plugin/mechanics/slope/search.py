"""Find the surface with the lowest factor: scatter trials, then evolve the best of several families side by side.

The evolution is the rank-μ form of covariance matrix adaptation (Hansen), written out so that every family's trials
share one batch. Its random numbers have a fixed seed.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Array
from ...core.journal import Journal
from ...i18n import tr
from .families import Circles, Variations
from .surfaces import Surfaces
from .trials import NoSurfaceError, Trials

_BATCH = 400
_FINALISTS = 24
_POLISHING = 70  # generations
_POLISH_BROOD = 60


@dataclass(frozen=True)
class _Plan:
    """Trials scattered in each layer; then stages of (families kept, generations, trials in each, genes that vary)."""

    scattered: int
    stages: tuple[tuple[int, int, int, int], ...]


_FOR_CIRCLES = _Plan(300, ((4, 5, 16, 3), (2, 12, 24, 3)))
_FOR_CURVES = _Plan(500, ((8, 8, 20, 5), (4, 18, 30, 5), (2, 40, 42, 10)))


@dataclass(frozen=True, eq=False)
class Search:
    """What a search tried, and the critical surface that it found.

    The trials' genes, layers and rough factors, infinite for those that do not count. The counts include the polishing.
    """

    trials: Trials
    critical: Surfaces
    genes: Array
    layers: Array
    factors: Array
    tried: int
    inadmissible: int
    unsolved: int


class _Log:
    """Judges trials and keeps them all."""

    def __init__(self, trials: Trials) -> None:
        self.trials = trials
        self.batches: list[tuple[Array, Array, Array]] = []
        self.inadmissible = 0

    def factors(self, genes: Array, layers: Array) -> Array:
        found = []
        for start in range(0, len(genes), _BATCH):
            judged = self.trials.judge(genes[start : start + _BATCH], layers[start : start + _BATCH])
            self.inadmissible += int(np.sum(~judged.admissible))
            found.append(judged.factor)
        self.batches.append((genes, layers, np.concatenate(found)))
        return self.batches[-1][2]

    def whole(self) -> list[Array]:
        return [np.concatenate(column) for column in zip(*self.batches)]


@dataclass(eq=False)
class _Families:
    """For each family: its layer, its best trial and that trial's factor, and the mean and covariance of its next ones."""

    layers: Array
    best: Array
    factor: Array
    mean: Array
    spread: Array

    def leading(self, count: int) -> _Families:
        kept = np.argsort(self.factor, kind="stable")[:count]
        return _Families(self.layers[kept], self.best[kept], self.factor[kept], self.mean[kept], self.spread[kept])

    def evolve(self, log: _Log, rng: np.random.RandomState, size: int, varied: int) -> None:
        count, width = self.mean.shape
        root = np.linalg.cholesky(self.spread[:, :varied, :varied] + 1e-12 * np.eye(varied))
        genes = np.repeat(self.mean[:, None], size, axis=1)
        genes[..., :varied] += rng.standard_normal((count, size, varied)) @ root.transpose(0, 2, 1)
        genes = np.clip(genes, 0, 1)
        factors = log.factors(genes.reshape(-1, width), np.repeat(self.layers, size)).reshape(count, size)
        genes, factors = np.concatenate([self.best[:, None], genes], axis=1), np.column_stack([self.factor, factors])
        order = np.argsort(factors, axis=1, kind="stable")[:, : size // 3]
        genes, factors = np.take_along_axis(genes, order[..., None], 1), np.take_along_axis(factors, order, 1)
        weights = np.log((size // 3 + 0.5) / np.arange(1, size // 3 + 1)) * np.isfinite(factors)
        weights = (weights / weights.sum(axis=1, keepdims=True))[..., None]
        steps, rate = (genes - self.mean[:, None])[..., :varied], min(0.6, 2.5 / varied)
        spread = self.spread[:, :varied, :varied]
        spread += rate * ((weights * steps).transpose(0, 2, 1) @ steps - spread)
        self.best, self.factor, self.mean = genes[:, 0], factors[:, 0], np.sum(weights * genes, axis=1)


def search(trials: Trials, slices: int, journal: Journal) -> Search:
    plan = _FOR_CIRCLES if isinstance(trials.family, Circles) else _FOR_CURVES
    rng, log = np.random.RandomState(0), _Log(trials)
    families = _scatter(log, rng, plan)
    for number, (kept, generations, size, varied) in enumerate(plan.stages):
        families = families.leading(kept + (len(trials.ends.layers) - 1) * (2 if number == 0 else number < len(plan.stages) - 1))
        for generation in range(generations):
            journal.progress((number + generation / generations) / len(plan.stages))
            families.evolve(log, rng, size, varied)
    logs = [log] if isinstance(trials.family, Circles) else [log, _polished(log, families.leading(1), rng)]
    _, critical = min((_critical(each, slices) for each in logs), key=lambda found: found[0])
    factors = np.concatenate([each.whole()[2] for each in logs])
    if critical is None:
        raise _nothing_found(len(factors))
    inadmissible = sum(each.inadmissible for each in logs)
    unsolved = int(np.isinf(factors).sum()) - inadmissible
    genes, layers, rough = log.whole()
    return Search(trials, critical, genes, layers, rough, len(factors), inadmissible, unsolved)


def _polished(log: _Log, leader: _Families, rng: np.random.RandomState) -> _Log:
    """Free the vertices of the best curve, so that it can, for one, cross a seam at a slant."""
    ends, slices = log.trials.ends, log.trials.judge(leader.best, leader.layers).slices
    family = Variations.around(ends.model, slices, int(leader.layers[0]))
    polish = _Log(replace(log.trials, family=family))
    genes = np.hstack([leader.best[:, :2], np.full((1, family.genes - 2), 0.5)])
    scatter = np.r_[np.full(2, 0.02 * np.ptp(slices.x) / np.ptp(ends.model.x)), np.full(family.genes - 2, 0.02)]
    families = _Families(leader.layers, genes, polish.factors(genes, leader.layers), genes, np.diag(scatter**2)[None])
    for _ in range(_POLISHING if np.isfinite(families.factor[0]) else 0):
        families.evolve(polish, rng, _POLISH_BROOD, family.genes)
    return polish


def _scatter(log: _Log, rng: np.random.RandomState, plan: _Plan) -> _Families:
    """Families that start from the best scattered trials of each layer, no two of them alike."""
    ends, family = log.trials.ends, log.trials.family
    layers, main = np.repeat(ends.layers, plan.scattered), plan.stages[0][3]
    for _ in range(10):  # more rounds only where the limits let few trials count
        genes = np.full((len(layers), family.genes), 0.5)
        genes[:, :2] = ends.scattered(rng, layers)
        genes[:, 2:main] = np.minimum(rng.uniform(0.02, 1.2, (len(layers), main - 2)), 1)
        log.factors(genes, layers)
        if np.isfinite(log.whole()[2]).sum() >= plan.scattered / 6:
            break
    genes, layers, factors = log.whole()
    places = ends.ranges[layers, :, 0] + genes[:, :2] * np.ptp(ends.ranges[layers], axis=2)
    lengths, left, starts = np.abs(places[:, 1] - places[:, 0]), factors.copy(), []
    for layer in np.repeat(ends.layers, plan.stages[0][0]):
        best = int(np.argmin(np.where(layers == layer, left, np.inf)))
        if layers[best] == layer and np.isfinite(left[best]):
            starts.append(best)
            left[(layers == layer) & (np.abs(places - places[best]).max(axis=1) <= 0.3 * lengths[best])] = np.inf
    if not starts:
        raise _nothing_found(len(factors))
    scatter = np.full((len(starts), family.genes), 0.15)
    scatter[:, :2] = np.minimum(0.15 * lengths[starts, None] / np.maximum(np.ptp(ends.ranges[layers[starts]], axis=2), 1e-9), 0.2)
    return _Families(
        layers[starts], genes[starts], factors[starts], genes[starts], scatter[..., None] ** 2 * np.eye(family.genes)
    )


def _critical(log: _Log, slices: int) -> tuple[float, Surfaces | None]:
    """The best of the leading trials when cut finely. Ever worse ones take part, in case the finer cut rules out the best."""
    trials, (genes, layers, factors) = log.trials, log.whole()
    ranked = np.argsort(factors, kind="stable")[: max(np.isfinite(factors).sum(), 1)]
    finalists = ranked[np.unique(np.geomspace(1, len(ranked), _FINALISTS).round().astype(int)) - 1]
    judged = trials.judge(genes[finalists], layers[finalists], slices)
    best, lowest = int(np.argmin(judged.factor)), float(judged.factor.min())
    if np.isinf(lowest):
        return lowest, None
    if isinstance(trials.family, Circles):
        return lowest, trials.family.surfaces(trials.ends, genes[finalists[[best]]], layers[finalists[[best]]], slices)
    edges = slice(int(np.sum(judged.slices.width[best] > 0)) + 1)
    return lowest, Surfaces(judged.slices.x[[best], edges], judged.slices.z[[best], edges])


def _nothing_found(count: int) -> NoSurfaceError:
    return NoSurfaceError(
        tr(
            "None of {count} trial surfaces can slide and has a solution. Check that the ground slopes, "
            "and widen the limits of the search.",
            count=count,
        )
    )
