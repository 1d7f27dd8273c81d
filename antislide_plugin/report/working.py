"""A check's formula as lines of working."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ..core.checks import Check, Working
from ..i18n import Text, Unit, decimals, tr
from ..tables.formatting import number

_STEP = re.compile(r"\s*(?P<symbol>[^=\[]+?)\s*(?:\[(?P<unit>[^\]]*)\])?\s*(?:=\s*(?P<expression>.+))?")
_NAME = re.compile(r"\{([^{}]+)\}")


@dataclass(frozen=True)
class Step:
    """One line of a check's working. `symbols` and `numbers` are empty for a value that is given or comes from a solver."""

    symbol: str
    symbols: str
    numbers: str
    result: str

    def __str__(self) -> str:
        return " = ".join(part for part in (self.symbol, self.symbols, self.numbers, self.result) if part)


def steps(check: Check | Working) -> list[Step]:
    def substituted(name: re.Match[str]) -> str:
        value = check.values[name[1]]
        return f"({number(value)})" if value < 0 else number(value)

    found = []
    for step in filter(None, map(_STEP.fullmatch, filter(str.strip, check.formula.splitlines()))):
        expression = decimals(step["expression"] or "")
        symbols = _NAME.sub(r"\1", expression.replace("}°", "}"))
        numbers = "" if _NAME.fullmatch(expression) or not _NAME.search(expression) else _NAME.sub(substituted, expression)
        found.append(Step(step["symbol"], symbols, numbers, quantity(check.values[step["symbol"]], step["unit"] or "")))
    return found


def comparison(check: Check) -> Text:
    """The last line of a check. In Ukrainian it names neither side: for a least value, the limit stands on the left."""
    demand, capacity = quantity(check.demand, check.unit), quantity(check.capacity, check.unit)
    if check.passes:
        return tr("Demand {demand} ≤ capacity {capacity}", demand=demand, capacity=capacity)
    return tr("Demand {demand} > capacity {capacity}", demand=demand, capacity=capacity)


def quantity(value: float, unit: str) -> str:
    return f"{number(value)}{'' if unit in ('', '°') else ' '}{Unit(unit)}"
