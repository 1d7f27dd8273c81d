import importlib
import re

import pytest
from qgis.core import QgsApplication

import antislide
from antislide.antislide_plugin.mechanics.pile.settings import Model
from published import Basis, Case, Comparison, at_most
from support.texts import ROOT


@pytest.fixture
def tool(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tools")
    return importlib.import_module


def test_the_reference_names_every_parameter_under_its_algorithm(tool):
    chapters = dict(chapter.split("\n", 1) for chapter in "\n".join(tool("reference_page").page()).split("\n## "))
    for algorithm in QgsApplication.processingRegistry().providerById("antislide").algorithms():
        names = [parameter.name() for parameter in algorithm.parameterDefinitions()]
        assert [name for name in names if f"`{name}`" not in chapters[algorithm.name()]] == [], algorithm.name()


def test_a_long_case_is_shortened_without_hiding_a_failure(tool):
    comparisons = [Comparison(f"q{i}", 100, 100 + i, 0.5) for i in range(1, 20)] + [Comparison("tight", 100, 100.5)]
    rows = list(tool("verification_page").case_rows("Slope [1]", comparisons))
    assert rows[0][:2] == ("Slope [1], the worst 6 of 20", "q15")
    assert rows[-1][1:] == ("tight", "100", "100.5", "+0.50 % **fails**", "0.1 %")


def test_bounds_and_published_values_have_tables_of_their_own(tool):
    cases = [
        Case("Pile", "a sum", lambda: [at_most("limit", 10, 8, 0.5), Comparison("summed", 2, 2)]),
        Case("Slope", "a book", lambda: [Comparison("printed", 1, 1)], Basis.PUBLISHED),
    ]
    parts = list(tool("verification_page").tables(cases, ["a sum", "a book"]))
    assert parts[::2] == ["### Closed forms and independent calculations", "### Published values", "### Bounds"]
    assert [re.findall("limit|summed|printed", table) for table in parts[1::2]] == [["summed"], ["printed"], ["limit"]]


def test_the_reference_is_up_to_date(tool):
    written = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    assert tool("markdown_tables").page_text(tool("reference_page").page()) == written, "run make docs"


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))], ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_its_heading(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.is_file(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings], anchor


def test_the_worked_example_is_what_the_product_gives():
    """The page's soil pressures and moment come from the closed form of a rigid pile."""
    slide = antislide.SlideAtWall(337.2, 3.5, 9.46, 25, 18, 19, 90, 28, 60000)
    pile = antislide.design_pile(slide, 1.0, 1.5, settings=antislide.PileSettings(model=Model.RIGID))
    used = {check.key: check.demand for check in pile.checks}
    page = (ROOT / "docs" / "worked_example.md").read_text(encoding="utf-8")
    said = (
        f"h₁ = {pile.embedment:.1f} m.",
        f"| {used['soil_front']:.0f} |",
        f"−{used['soil_toe']:.0f}",
        f"{pile.moment:,.0f} kN·m",
    )
    assert [text for text in (*said, f"{pile.bars} bars of {pile.bar_d:g} mm") if text not in page] == []
