"""A report's page as a PDF on A4, with Qt alone. Safe in a worker thread."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from qgis.PyQt.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF, Qt
from qgis.PyQt.QtGui import (
    QAbstractTextDocumentLayout,
    QFont,
    QImage,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextOption,
    QTextTable,
)

from ..core.journal import Journal

_DPI = 600
_MARGIN = 15  # mm
_FOOTER = 0.3 * _DPI
_CSS_DPI = 96
_HEADING_SIZES = (16, 12.5, 10.5, 9.5)  # pt
_MOST_TIDIED = 80  # pages; each break lays out all that follows it again
_SHORT = 0.35  # of a page
_PICTURE = "\ufffc"  # how Qt marks one in a text
_STYLE = "body { font-size: 9pt; } table { font-size: 7pt; }</style>"


def write_pdf(path: Path, title: str, page: str, journal: Journal) -> None:
    """Write a report as a PDF.

    `page` is the HTML of `report.html`. Qt does not report a full disk, so the PDF is made in memory.
    """
    memory = QBuffer()
    memory.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(memory)
    writer.setTitle(title)
    writer.setCreator("Antislide")
    writer.setResolution(_DPI)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(_MARGIN, _MARGIN, _MARGIN, _MARGIN / 2), QPageLayout.Unit.Millimeter)
    document = _laid_out(page, writer)
    painter = QPainter(writer)
    try:
        for number in range(document.pageCount()):
            journal.progress(number / document.pageCount())
            if number:
                writer.newPage()
            _paint(painter, document, number, title)
    finally:
        painter.end()
    path.write_bytes(bytes(memory.data()))


def _laid_out(page: str, writer: QPdfWriter) -> QTextDocument:
    screen_dpi = QImage(1, 1, QImage.Format.Format_Mono).logicalDpiX()  # Qt's measure of a picture's width

    def fitted(image: re.Match[str]) -> str:
        inches = min(int(image[1]) / _CSS_DPI, 0.99 * writer.width() / _DPI)
        return f'<img width="{inches * screen_dpi:.0f}"'

    document = QTextDocument()
    document.setUndoRedoEnabled(False)
    document.setDocumentMargin(0)
    wrapping = QTextOption()
    wrapping.setWrapMode(QTextOption.WrapMode.WordWrap)
    document.setDefaultTextOption(wrapping)
    document.setHtml(re.sub(r'<img width="(\d+)"', fitted, page.replace("</style>", _STYLE, 1)))
    _restyle(document)
    document.documentLayout().setPaintDevice(writer)
    document.setPageSize(QSizeF(writer.width(), writer.height() - _FOOTER))
    if document.pageCount() <= _MOST_TIDIED:
        _keep_together(document)
    _number_contents(document)
    return document


def _restyle(document: QTextDocument) -> None:
    """Qt takes neither the size of a heading nor the margins of a table from a style sheet."""
    for block in _blocks(document):
        level = block.blockFormat().headingLevel()
        if level:
            look = QTextCharFormat()
            look.setFont(document.defaultFont())
            look.setFontPointSize(_HEADING_SIZES[level - 1])
            look.setFontWeight(QFont.Weight.Bold)
            cursor = QTextCursor(block)
            cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
            cursor.setCharFormat(look)
    for table in document.rootFrame().childFrames():
        look = table.frameFormat()
        look.setMargin(0)
        look.setTopMargin(2)
        look.setBottomMargin(8)
        table.setFrameFormat(look)


def _blocks(document: QTextDocument) -> Iterator[QTextBlock]:
    block = document.begin()
    while block.isValid():
        yield block
        block = block.next()


def _keep_together(document: QTextDocument) -> None:
    """Start a new page at a short table that would be split, and at a heading or a leading line that would end a page.

    Qt loses any block that it has not yet laid out when a format changes. Counting the pages finishes the layout.
    """
    layout, height = document.documentLayout(), document.pageSize().height()
    headings: list[QTextBlock] = []
    for block in _blocks(document):
        table = QTextCursor(block).currentTable()
        leads_on = not table and (block.text().endswith(":") or bool(headings and _PICTURE in block.next().text()))
        if block.blockFormat().headingLevel() or leads_on:
            headings.append(block)
        elif table.firstPosition() == block.position() if table else block.text():
            box = layout.blockBoundingRect(block)
            end = layout.blockBoundingRect(table.lastCursorPosition().block()).bottom() if table else box.bottom()
            end = end if not table or end - box.top() < _SHORT * height else box.bottom() + _FOOTER
            start = layout.blockBoundingRect(headings[0]).top() if headings else box.top()
            if start // height < end // height:
                _break_before(headings[0] if headings else table)
                document.pageCount()
                if headings and layout.blockBoundingRect(headings[0]).bottom() // height > start // height + 1:
                    _break_before(headings[0], QTextFormat.PageBreakFlag.PageBreak_Auto)  # Qt had already begun a page
                    document.pageCount()
            headings = []


def _number_contents(document: QTextDocument) -> None:
    """Write each heading's page beside its link in the contents."""
    document.pageCount()
    layout, height = document.documentLayout(), document.pageSize().height()
    headings = [block for block in _blocks(document) if block.blockFormat().headingLevel()]
    pages = {(block.text().split() or [""])[0]: int(layout.blockBoundingRect(block).bottom() // height) + 1 for block in headings}
    editing = QTextCursor(document)
    editing.beginEditBlock()
    for block in list(_blocks(document)):
        cursor = QTextCursor(block)
        link = cursor.charFormat().anchorHref()[1:]
        if link in pages and cursor.currentTable() and cursor.movePosition(QTextCursor.MoveOperation.NextCell):
            cursor.insertText(str(pages[link]))
    editing.endEditBlock()


def _break_before(part: QTextBlock | QTextTable | None, policy: Any = QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore) -> None:
    if isinstance(part, QTextBlock):
        look = part.blockFormat()
        look.setPageBreakPolicy(policy)
        QTextCursor(part).setBlockFormat(look)
    elif part is not None:
        look = part.frameFormat()
        look.setPageBreakPolicy(policy)
        part.setFrameFormat(look)


def _paint(painter: QPainter, document: QTextDocument, number: int, title: str) -> None:
    size = document.pageSize()
    context = QAbstractTextDocumentLayout.PaintContext()
    context.clip = QRectF(0, number * size.height(), size.width(), size.height())
    context.palette.setColor(QPalette.ColorRole.Text, Qt.GlobalColor.black)  # whatever the theme of QGIS
    painter.save()
    painter.translate(0, -context.clip.top())
    painter.setClipRect(context.clip)
    document.documentLayout().draw(painter, context)
    painter.restore()
    footer = QRectF(0, size.height(), size.width(), _FOOTER)
    painter.setFont(QFont("Arial", 8))
    painter.drawText(footer, Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom, title)
    painter.drawText(footer, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom, f"{number + 1} / {document.pageCount()}")
