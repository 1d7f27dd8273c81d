"""Notice edits of layers, and keep their digests until then."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import partial

from qgis.core import QgsMapLayer, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...gis.variant_layers import joint_digest, layer_digest

_OF_ANY_LAYER = ("crsChanged", "dataChanged", "dataSourceChanged", "willBeDeleted")
_OF_VECTORS = ("layerModified", "afterRollBack", "subsetStringChanged", "updatedFields")


class Watcher(QObject):
    """A watch on layers for edits. `edited` gives the id of a watched layer that was changed or removed."""

    edited = pyqtSignal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._links: dict[str, list[object]] = {}
        self._digests: dict[str, str] = {}

    def watch(self, layers: Iterable[QgsMapLayer]) -> None:
        """These layers, in place of those before."""
        wanted = {layer.id(): layer for layer in layers}
        for key in self._links.keys() - wanted.keys():
            self._release(key)
        for key in wanted.keys() - self._links.keys():
            self._links[key] = [signal.connect(partial(self._tell, key)) for signal in _signals(wanted[key])]
            self._links[key].append(wanted[key].willBeDeleted.connect(partial(self._release, key)))

    def digest(self, layers: Mapping[str, QgsMapLayer]) -> str:
        """Of layers by their keys. A watched one is read once after each edit."""
        for layer in layers.values():
            if layer.id() in self._links and layer.id() not in self._digests:
                self._digests[layer.id()] = layer_digest(layer)
        return joint_digest(
            {key: self._digests[each.id()] if each.id() in self._digests else layer_digest(each) for key, each in layers.items()}
        )

    def forget(self) -> None:
        """A file may have been changed by another program."""
        self._digests.clear()

    def _release(self, key: str) -> None:
        self._digests.pop(key, None)
        for link in self._links.pop(key, ()):
            with suppress(TypeError):  # its layer is gone
                QObject.disconnect(link)

    def _tell(self, key: str, *_: object) -> None:
        self._digests.pop(key, None)
        self.edited.emit(key)


def _signals(layer: QgsMapLayer) -> list[pyqtSignal]:
    if not isinstance(layer, QgsVectorLayer):
        return [getattr(layer, name) for name in _OF_ANY_LAYER]
    return [*(getattr(layer, name) for name in (*_OF_ANY_LAYER, *_OF_VECTORS)), layer.undoStack().indexChanged]
