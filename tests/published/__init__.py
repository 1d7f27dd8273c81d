"""Known values beside the computed ones. They are tests, and they make the verification page.

Each module of this folder has a `TITLE` and a list `CASES`, and its docstring introduces its part of the page.
"""

import importlib
import pkgutil
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum


class Basis(Enum):
    """Where the expected values of a case come from."""

    PUBLISHED = "Published values"
    PROGRAM = "Other programs"
    INDEPENDENT = "Closed forms and independent calculations"


@dataclass(frozen=True)
class Comparison:
    """An agreement. It holds within `tolerance`, a share of the expected value, or within `band` where one is given.

    `second` is an independent solution of a published problem.
    """

    quantity: str
    expected: float
    computed: float
    tolerance: float = 0.001
    band: "tuple[float, float] | None" = None
    second: "float | None" = None

    @property
    def holds(self):
        margin = self.tolerance * abs(self.expected)
        low, high = self.band or (self.expected - margin, self.expected + margin)
        return low <= self.computed <= high


class Bound(Comparison):
    """A value that the result need not equal. The `band` says on which side of it the result must lie."""


def at_most(quantity, limit, computed, least_share):
    """`least_share` of the limit keeps a result from passing by being far too cautious."""
    return Bound(quantity, limit, computed, band=(least_share * limit, limit))


@dataclass(frozen=True)
class Case:
    """One problem. `compare` solves it with the product."""

    name: str
    source: str
    compare: Callable[[], Iterable[Comparison]]
    basis: Basis = Basis.INDEPENDENT


def modules():
    found = [importlib.import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__)]
    return [module for module in found if hasattr(module, "CASES")]
