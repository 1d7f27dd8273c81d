"""Bring the piles of a wall's zones down to a few types."""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, count

from ...mechanics.pile.checked import PileDesign
from ...mechanics.pile.design import UnitCosts, design_type
from .prices import unit_costs
from .settings import LayoutSettings

_TYPE_WORTH = 0.01  # share of the wall's piles' cost that one type fewer is worth


@dataclass(frozen=True, eq=False)
class _Type:
    design: PileDesign
    zones: tuple[int, ...]
    piles: int


def with_few_types(designs: Sequence[PileDesign], counts: Sequence[int], settings: LayoutSettings) -> list[PileDesign]:
    """For each zone, which has one of `designs` and so many piles, the pile of its type under its own loads.

    The two types whose union costs least are merged, until no more than MAX_TYPES are left and a further merger is too dear.
    Types that pass and that fail are merged last.
    """
    costs = unit_costs(settings.diameter, settings.prices)
    types = [_Type(design, (zone,), piles) for zone, (design, piles) in enumerate(zip(designs, counts))]
    worth = _TYPE_WORTH * sum(_cost(each.design, costs) * each.piles for each in types)
    order = count()

    def ranked(first: _Type, second: _Type) -> tuple[bool, float, int, _Type, _Type]:
        return first.design.passes != second.design.passes, _surcharge(first, second, costs), next(order), first, second

    pairs = sorted(ranked(*pair) for pair in combinations(types, 2))
    while len(types) > 1:
        *_, first, second = heapq.heappop(pairs)
        if first not in types or second not in types:
            continue
        forced = len(types) > settings.max_types
        if not forced and (_surcharge(first, second, costs) > worth or not (first.design.passes and second.design.passes)):
            break
        merged = _merged(first, second, settings, costs)
        dearer = sum((_cost(merged.design, costs) - _cost(each.design, costs)) * each.piles for each in (first, second))
        if not forced and (dearer > 2 * worth or not merged.design.passes):
            break
        types = [merged, *(each for each in types if each not in (first, second))]
        for other in types[1:]:
            heapq.heappush(pairs, ranked(merged, other))
    piles = {zone: each.design.pile for each in types for zone in each.zones}
    return [
        own if piles[zone] is own.pile else PileDesign(piles[zone], own.loads, own.settings) for zone, own in enumerate(designs)
    ]


def _merged(first: _Type, second: _Type, settings: LayoutSettings, costs: UnitCosts) -> _Type:
    loads, shortest = [*first.design.loads, *second.design.loads], max(first.design.length, second.design.length)
    return _Type(
        design_type(loads, settings.diameter, settings.pile, costs, shortest),
        first.zones + second.zones,
        first.piles + second.piles,
    )


def _cost(design: PileDesign, costs: UnitCosts) -> float:
    return costs.metre * design.length + costs.steel * design.steel


def _surcharge(first: _Type, second: _Type, costs: UnitCosts) -> float:
    """Roughly what it costs to give both the longer length and the heavier cage."""
    designs = first.design, second.design
    length, steel = max(each.length for each in designs), max(each.steel / each.length for each in designs)
    return sum(
        (length * (costs.metre + costs.steel * steel) - _cost(each.design, costs)) * each.piles for each in (first, second)
    )
