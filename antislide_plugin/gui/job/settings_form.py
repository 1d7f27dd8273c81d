"""A form for an algorithm's settings: a few on view, and the others folded under headings."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLabel, QLineEdit, QVBoxLayout, QWidget

from ...core.fields import Choice, Field
from ...i18n import Text, formatted
from ..widgets import folded, narrow_list

_FIELD_WIDTH = 190  # pixels


class SettingsForm(QWidget):
    """A form for some settings.

    `editors` are by parameter. Numbers stay as typed, and the algorithm says what is wrong with one.
    """

    def __init__(self, leading: Sequence[Field], topics: Mapping[Text, Sequence[Field]] | None = None) -> None:
        super().__init__()
        self._specs = {spec.name.upper(): spec for spec in chain(leading, *(topics or {}).values())}
        self.editors = {key: _editor(spec) for key, spec in self._specs.items()}
        page = QVBoxLayout(self)
        page.setContentsMargins(0, 0, 0, 0)
        page.addLayout(self._form(leading))
        for title, specs in (topics or {}).items():
            page.addWidget(folded(title, self._form(specs)))
        self.fill({})

    def _form(self, specs: Sequence[Field]) -> QFormLayout:
        form = QFormLayout()
        for spec in specs:
            label, editor = QLabel(str(spec.title)), self.editors[spec.name.upper()]
            label.setWordWrap(True)
            label.setMinimumWidth(_FIELD_WIDTH + 40)
            editor.setFixedWidth(_FIELD_WIDTH)
            for widget in (label, editor):
                widget.setToolTip(str(spec.help or ""))
            form.addRow(label, editor)
        return form

    def fill(self, values: Mapping[str, Any]) -> None:
        for key, editor in self.editors.items():
            default, value = self._specs[key].default, values.get(key)
            if isinstance(editor, QComboBox):
                editor.setCurrentIndex(max(editor.findData(_index(default if value is None else value)), 0))
            elif isinstance(editor, QCheckBox):
                editor.setChecked(bool(default if value is None else value))
            else:
                is_own = value != default and isinstance(value, (str, int, float))
                editor.setText(formatted(value, "" if isinstance(value, str) else ".10g") if is_own else "")

    def values(self) -> dict[str, Any]:
        """Those that are not left as they were."""
        found = {}
        for key, editor in self.editors.items():
            spec = self._specs[key]
            if isinstance(editor, QLineEdit):
                value = editor.text().strip() if spec.kind is str else editor.text().strip().replace(",", ".")
            else:
                value = editor.currentData() if isinstance(editor, QComboBox) else editor.isChecked()
            if value not in (None, "", spec.default):
                found[key] = value
        return found


def _index(value: Any) -> int | None:
    return int(value) if isinstance(value, int) or str(value).isdecimal() else None


def _editor(spec: Field) -> QWidget:
    if spec.kind is bool:
        return QCheckBox()
    if issubclass(spec.kind, Choice):
        choices = narrow_list(8, spec.label)
        for label, value in [("", None)] * (spec.default is None) + [(str(each.label), int(each)) for each in spec.kind]:
            choices.addItem(label, value)
        choices.view().setMinimumWidth(choices.view().sizeHintForColumn(0))
        return choices
    line = QLineEdit()
    line.setPlaceholderText("" if spec.default is None else formatted(spec.default, "" if spec.kind is str else ".10g"))
    return line
