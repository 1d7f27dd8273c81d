"""Arrange QGIS's own dialog of an algorithm: what decides a run stays on view, and the rest is folded under headings."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from qgis.PyQt.QtWidgets import QGroupBox, QVBoxLayout, QWidget

from .widgets import folded


def fold_parameters(panel: Any) -> None:
    """Fold a dialog's parameters under headings.

    `panel` is the dialog's page of parameters. One that is built in a way that is not known here is left as it is.
    """
    advanced = panel.findChild(QGroupBox, "grpAdvanced")
    if advanced is None:
        return
    page, topics = advanced.parentWidget(), panel.algorithm().folded()
    layout, in_topics = page.layout(), {key for keys in topics.values() for key in keys}

    def parts(keys: Iterable[str]) -> list[QWidget]:
        wrappers = (panel.wrappers[key] for key in keys if key in panel.wrappers)
        widgets = (widget for each in wrappers for widget in (each.wrappedLabel(), each.wrappedWidget()) if widget is not None)
        return [_outermost(widget, (page, advanced)) for widget in widgets]

    on_view = parts(key for key in panel.wrappers if key not in in_topics)
    boxes = [folded(title, _column(parts(keys))) for title, keys in topics.items()]
    for place, widget in enumerate((*on_view, *boxes)):
        layout.removeWidget(widget)
        layout.insertWidget(place, widget)
    advanced.hide()


def _outermost(widget: QWidget, holders: tuple[QWidget, ...]) -> QWidget:
    """An editor with a button for an expression lies in a frame of its own."""
    while widget.parentWidget() not in (*holders, None):
        widget = widget.parentWidget()
    return widget


def _column(widgets: Iterable[QWidget]) -> QVBoxLayout:
    column = QVBoxLayout()
    for widget in widgets:
        column.addWidget(widget)
    return column
