"""A search sees one face, new surfaces only, and only those on which its method has a solution. Other surfaces cover the rest."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Protocol

from ...core.errors import NotApplicableError
from .back_analysis import Scaling
from .direction import MAJOR_FACE, greatest_fall
from .result import OtherSurface, SectionResult
from .settings import FOR_CIRCLES, Method, SlopeSettings, SurfaceKind

_RIGOROUS = (Method.SPENCER, Method.MORGENSTERN_PRICE)
_CLEARLY_LOWER = 0.98
_SAME_ROOT = 1.1  # on a circle, a rigorous factor further above Bishop's is a spurious root


class Solver(Protocol):
    """Analyses the same section in another way."""

    def __call__(self, settings: SlopeSettings, *, scaling: Scaling | None = ..., direction: int | None = ...) -> SectionResult:
        """`direction` is the way that a search runs."""


def with_other_surfaces(result: SectionResult, solved: Solver) -> SectionResult:
    """The result of a search with its `other_surfaces`. It gives way to the other face where that is high and weaker."""
    if result.search is None:
        return result
    other = _other_face(result, solved)
    if other and _takes_over(other, result):
        result, other = other, result
    other_surfaces = {OtherSurface.OTHER_FACE: other} if other else {}
    return replace(
        result, other_surfaces={**other_surfaces, **dict(_slip_line(result, solved)), **dict(_unsolved_circle(result, solved))}
    )


def _fall(result: SectionResult, way: int = 1) -> float:
    return greatest_fall(result.profile, result.settings.limits, way * result.model.direction)


def _other_face(result: SectionResult, solved: Solver) -> SectionResult | None:
    if _fall(result, -1) > result.settings.limits.min_depth:
        with suppress(NotApplicableError):
            return solved(result.settings, scaling=result.scaling, direction=-result.model.direction)
    return None


def _takes_over(other: SectionResult, result: SectionResult) -> bool:
    """Never where a slip line or today's factor says that the section is about one known slide."""
    is_known = result.profile.slip is not None or result.settings.back_analyse is not None
    return not is_known and other.factor < result.factor and _fall(other) > MAJOR_FACE * _fall(result)


def _slip_line(result: SectionResult, solved: Solver) -> Iterator[tuple[OtherSurface, SectionResult]]:
    settings = result.settings
    method = Method.SHAKHUNYANTS if settings.method in FOR_CIRCLES else settings.method
    if result.profile.slip is not None:
        with suppress(NotApplicableError):
            yield OtherSurface.SLIP_LINE, solved(replace(settings, surface=SurfaceKind.GIVEN, circle=None, method=method))


def _unsolved_circle(result: SectionResult, solved: Solver) -> Iterator[tuple[OtherSurface, SectionResult]]:
    """In steep cohesive slopes the rigorous methods have no root on just the weakest circles, while Bishop's has."""
    if result.search and result.search.trials.method in _RIGOROUS:
        settings = replace(result.settings, surface=SurfaceKind.CIRCULAR, method=Method.BISHOP)
        with suppress(NotApplicableError):
            circle = solved(settings, scaling=result.scaling, direction=result.model.direction)
            is_solved = circle.factors[result.search.trials.method] < _SAME_ROOT * circle.factor
            if circle.factor < _CLEARLY_LOWER * result.factor and not is_solved:
                yield OtherSurface.UNSOLVED_CIRCLE, circle
