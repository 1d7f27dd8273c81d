"""Keep the slide that the section view shows true to the project."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...design.live.study import Study
from ...gis.study_source import StudySource
from ...i18n import Text, tr
from ..timers import single_shot
from ..worker import Worker, explained

TASK = tr("Antislide: section view")
_SETTLING = 250  # ms without an edit, after which the layers are read again
_READING = tr("Reading the ground and the piles…")


class Loader(QObject):
    """Either `study` and `source` stand for the layers as they are now, or there is no study and `status` says why.

    `slide` is the index of the slide that is studied. `is_failure` tells that the verdict refuses it.
    """

    changed = pyqtSignal()

    def __init__(self, read: Callable[[], StudySource], parent: QObject) -> None:
        super().__init__(parent)
        self._read, self._worker, self._loading = read, Worker(), single_shot(self, _SETTLING, self._load)
        self._is_wanted, self._is_due, self.slide = False, True, 0
        self.source: StudySource | None = None
        self.study: Study | None = None
        self.status: Text = _READING
        self.is_failure = False

    @property
    def is_busy(self) -> bool:
        return self._is_due or self._worker.is_busy

    def want(self, wanted: bool) -> None:
        """Nothing is computed while nobody looks."""
        self._is_wanted = wanted
        if not wanted and self._worker.is_busy:
            self.reload()
        elif wanted and self._is_due:
            self._loading.start()

    def choose(self, slide: int) -> None:
        self.slide = slide
        self.reload()

    def reload(self) -> None:
        self._worker.drop()
        self._is_due = True
        self._without_study(_READING)
        self._loading.start()

    def _load(self) -> None:
        if not (self._is_wanted and self._is_due):
            return
        self.source = None
        try:
            source = self._read()
            self.slide = self.slide if self.slide < len(source.site.slides()) else 0
        except Exception as error:
            self._without_study(explained(error))
            return
        finally:
            self._is_due = False  # reading may itself have asked for a reload
        self.source = source
        work = partial(Study.of, source.site, source.piles, source.settings, self.slide)
        self._worker.start(TASK, work, self._loaded, partial(self._without_study, is_failure=True))

    def _loaded(self, study: Study) -> None:
        self.study = study
        self.changed.emit()

    def _without_study(self, status: Text, is_failure: bool = False) -> None:
        is_news = self.study is not None or status != self.status
        self.study, self.status, self.is_failure = None, status, is_failure
        if is_news:
            self.changed.emit()
