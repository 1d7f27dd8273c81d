import re
import shutil
import subprocess

import pytest

from antislide.antislide_plugin.core.journal import Journal
from antislide.antislide_plugin.gis.pdf import write_pdf
from antislide.antislide_plugin.i18n import Text
from antislide.antislide_plugin.report.document import Contents, Heading, Paragraph, Table
from antislide.antislide_plugin.report.html import html_page
from support.probe import FIELDS, probe
from support.running import layer, run

pytestmark = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext of Poppler")


def test_page_breaks_lose_nothing_and_keep_each_short_table_with_its_heading(tmp_path):
    blocks = []
    for i in range(60):
        blocks += [
            Heading(Text(f"Head{i}."), 2),
            Table(FIELDS, [{"name": f"Row{i}."}] * (1 + i % 9)),
            Paragraph(Text(f"End{i}.")),
        ]
    write_pdf(tmp_path / "a.pdf", "", html_page(Text("Title"), blocks), Journal())
    pages = subprocess.check_output(["pdftotext", tmp_path / "a.pdf", "-"]).decode().split("\f")
    assert [[page.count(f"Row{i}.") for page in pages if f"Head{i}." in page] for i in range(60)] == [
        [1 + i % 9] for i in range(60)
    ]
    assert all(f"End{i}." in "".join(pages) for i in range(60))


def test_the_pdf_holds_the_whole_report_on_numbered_pages_in_its_language(tmp_path):
    rows = [{"name": f"<b>Схил{i}", "geometry": f"LINESTRING(0 {i}, 100 {i})"} for i in range(150)]
    outcome = run(probe(), LINES=layer(rows, "LineString", ""), LOAD=12.5, REPORT_PDF=str(tmp_path / "звіт"), REPORT_LANGUAGE=2)
    assert outcome.results == {"REPORT_PDF": str(tmp_path / "звіт.pdf")}
    text = subprocess.check_output(["pdftotext", "-layout", outcome.results["REPORT_PDF"], "-"]).decode()
    pages = text.split("\f")[:-1]
    assert len(pages) > 1
    assert all(f"{number}/{len(pages)}" in page.replace(" ", "") for number, page in enumerate(pages, 1))
    assert {row["name"] for row in rows} | {"Розробив", "12,50"} <= set(text.split())


def test_the_contents_give_each_headings_page_and_no_page_is_blank(tmp_path):
    chapters = [[Heading(Text(f"Head{i}")), Table(FIELDS, [{"name": "Row"}] * (5 + 7 * i))] for i in range(8)]
    blocks = [Contents(), *(block for chapter in chapters for block in chapter)]
    write_pdf(tmp_path / "a.pdf", "", html_page(Text("Title"), blocks), Journal())
    pages = subprocess.check_output(["pdftotext", "-layout", tmp_path / "a.pdf", "-"]).decode().split("\f")[:-1]
    listed = [int(number) for number in re.findall(r"Head\d +(\d+)$", "".join(pages), re.MULTILINE)]
    assert listed == [max(n for n, page in enumerate(pages, 1) if f"Head{i}" in page) for i in range(8)]
    assert all("Row" in page for page in pages[1:])
