"""The dialogs of QGIS 4.2, which are widgets in a container and rename `showDialog`, by a stand-in."""

import sys
from types import SimpleNamespace

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QDialog, QPushButton, QWidget

from antislide.antislide_plugin.gui.dialogs import Dialogs
from support.viewing import provider


class AlgorithmWidget(QWidget):
    algorithmFinished = pyqtSignal(bool, dict)

    def __init__(self, name):
        self.container = QDialog()
        super().__init__(self.container)
        self.name, self.cancel, self.run = name.partition(":")[2], QPushButton(self), QPushButton(self)
        self.cancel.setEnabled(False)

    def algorithm(self):
        return provider().algorithm(self.name)

    def mainWidget(self):
        return self

    def cancelButton(self):
        return self.cancel

    def runButton(self):
        return self.run

    def showWidget(self):
        self.container.show()


def test_a_dialog_of_qgis_4_opens_comes_back_while_it_runs_and_closes_with_its_container(view, monkeypatch):
    made = []

    def create(name, parameters):
        made.append(AlgorithmWidget(name))
        return made[-1]

    monkeypatch.setitem(sys.modules, "processing", SimpleNamespace(createAlgorithmDialog=create))
    dialogs = Dialogs(view.iface, lambda: None)
    dialogs.run("newsite")
    (widget,) = made
    assert widget.container.isVisible()
    widget.cancel.setEnabled(True)
    widget.container.hide()
    dialogs.run("newsite")
    assert made == [widget] and widget.container.isVisible()
    widget.algorithmFinished.emit(True, {})
    assert not widget.container.isVisible()
