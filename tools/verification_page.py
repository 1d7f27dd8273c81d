"""Write docs/verification.md from the cases in tests/published."""

from __future__ import annotations

import inspect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from types import ModuleType

from markdown_tables import table, write_page

import published
from antislide.antislide_plugin.tables.formatting import number
from published import Basis, Bound, Case, Comparison

ORDER = ("wall", "sweep", "layout", "pile", "slope", "buttresses", "sheet_pile", "ground")
MOST_ROWS = 6  # of one case
BOUNDS = "Bounds"
KINDS = {
    Basis.PUBLISHED.value: "Figures that a source prints. [The sources](sources.md) say which were read at second hand.",
    Basis.PROGRAM.value: "Results of another program, run on the same input.",
    Basis.INDEPENDENT.value: (
        "A closed form, or a second calculation made for this project that shares no code with the plugin. "
        "It shows that a method is coded as described, but not that the method is right."
    ),
    BOUNDS: "A limit that the result need not equal. It must lie on the cautious side, and not too far from it.",
}


def difference(comparison: Comparison) -> float:
    return (comparison.computed - comparison.expected) / abs(comparison.expected) if comparison.expected else 0.0


def cells(comparison: Comparison, with_second: bool) -> tuple[str, ...]:
    allowed = " to ".join(map(number, comparison.band)) if comparison.band else f"{100 * comparison.tolerance:.2g} %"
    apart = f"{round(100 * difference(comparison), 2) + 0.0:+.2f} %" if comparison.expected else "—"
    apart += "" if comparison.holds else " **fails**"
    second = [number(comparison.second) if comparison.second else ""] * with_second
    return comparison.quantity, number(comparison.expected), *second, number(comparison.computed), apart, allowed


def case_rows(name: str, comparisons: Sequence[Comparison], with_second: bool = False) -> Iterator[tuple[str, ...]]:
    worst = sorted(comparisons, key=lambda comparison: (comparison.holds, -abs(difference(comparison))))[:MOST_ROWS]
    share = f", the worst {len(worst)} of {len(comparisons)}" if len(worst) < len(comparisons) else ""
    for index, comparison in enumerate(c for c in comparisons if c in worst):
        yield "" if index else name + share, *cells(comparison, with_second)


def tables(cases: Sequence[Case], sources: Sequence[str]) -> Iterator[str]:
    """One for each kind of comparison, in the order in which the cases first have them, and the bounds last."""
    kinds: dict[str, dict[str, list[Comparison]]] = defaultdict(lambda: defaultdict(list))
    for case in cases:
        for comparison in case.compare():
            kind = BOUNDS if isinstance(comparison, Bound) else case.basis.value
            kinds[kind][f"{case.name} [{sources.index(case.source) + 1}]"].append(comparison)
    for kind in sorted(kinds, key=lambda kind: kind == BOUNDS):
        second = any(comparison.second for own in kinds[kind].values() for comparison in own)
        expected = {BOUNDS: "Bound", Basis.PUBLISHED.value: "Published"}.get(kind, "Expected")
        headings = ("Case", "Quantity", expected, *["Independent"] * second, "Computed", "Difference", "Allowed")
        yield f"### {kind}"
        yield table(headings, (row for name, own in kinds[kind].items() for row in case_rows(name, own, second)))


def chapter(module: ModuleType) -> Iterator[str]:
    sources = list(dict.fromkeys(case.source for case in module.CASES))
    yield f"## {module.TITLE}"
    yield inspect.getdoc(module) or ""
    yield from tables(module.CASES, sources)
    yield "\n".join(f"{index}. {source}" for index, source in enumerate(sources, 1))


def page() -> Iterator[str]:
    yield "# Verification"
    yield (
        "This page sets known values beside those that Antislide computes. Each row is a test, and `make docs` writes the page. "
        "None of it compares a design with a wall that was built and measured. Each chapter keeps four kinds of evidence apart."
    )
    yield table(("Kind", "What it is"), KINDS.items())
    for module in sorted(published.modules(), key=lambda module: ORDER.index(module.__name__.rpartition(".")[2])):
        yield from chapter(module)


if __name__ == "__main__":
    write_page("verification.md", page())
