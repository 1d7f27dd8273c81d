import importlib
import re
from operator import attrgetter

import pytest
from qgis.core import QgsApplication

import antislide
from antislide.antislide_plugin.mechanics.pile.settings import Model
from published import Basis, Case, Comparison, at_most
from support.texts import ROOT, source_files

RELEASED = ROOT / "tests" / "released.txt"
TRANSLATIONS = {
    "input.md": ["input.md"],
    "outputs.md": ["outputs.md"],
    "verdict.md": ["methods/verdict.md"],
    "design.md": ["methods/design.md", "methods/layout.md"],
    "pile.md": ["methods/pile.md"],
}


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


def test_the_manual_names_only_what_the_code_has():
    """A parameter, field, class or function in backticks is a word of the source, and a path is a file or folder."""
    files = [*source_files(), *(ROOT / "tests").rglob("*.py"), ROOT / "Makefile", RELEASED]
    words = set(re.findall(r"\w+", " ".join(file.read_text(encoding="utf-8") for file in files)))
    paths = " ".join(f"/{file.relative_to(ROOT).as_posix()}" for file in files)
    for page in (page for page in (ROOT / "docs").rglob("*.md") if page.name not in ("input.md", "tutorial.md", "reference.md")):
        text = page.read_text(encoding="utf-8")
        assert set(re.findall(r"`([A-Za-z]\w+)[`(.]", text)) - words == set(), page
        assert [path for path in re.findall(r"`([\w/]+\.py)`", text) if f"/{path}" not in paths] == [], page


def test_each_step_from_the_dem_to_a_bar_is_in_its_file():
    steps = re.findall(
        r"^\| \d+\. .*? \| `(.*?)` \| (.*?) \|", (ROOT / "docs" / "architecture.md").read_text("utf-8"), re.MULTILINE
    )
    assert len(steps) > 10
    for path, calls in steps:
        module = importlib.import_module(f"antislide.antislide_plugin.{path[:-3].replace('/', '.')}")
        assert {attrgetter(name)(module).__module__ for name in re.findall("`(.*?)`", calls)} == {module.__name__}


@pytest.mark.parametrize("page", sorted((ROOT / "docs" / "methods").glob("*.md")), ids=lambda page: page.name)
def test_a_method_opens_with_what_it_answers_and_a_drawn_figure(page, tool):
    _, opening, picture, *_ = page.read_text(encoding="utf-8").split("\n\n")
    assert "answers" in opening
    assert re.fullmatch(r"!\[.*\]\(\.\./images/(\w+)\.png\)", picture)[1] in [each.__name__ for each in tool("figures").FIGURES]


@pytest.mark.parametrize("page", TRANSLATIONS)
def test_a_ukrainian_page_has_every_name_of_its_original(page):
    def names(*paths):
        return {name for path in paths for name in re.findall(r"`(\w+)`", (ROOT / "docs" / path).read_text(encoding="utf-8"))}

    assert names(*TRANSLATIONS[page]) - names(f"uk/{page}") == set()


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
