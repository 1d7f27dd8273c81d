"""What the section view has read from a project."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..design.verdict.piles import WallPile
from ..design.verdict.settings import VerdictSettings
from ..design.verdict.site import SiteData
from .frame import Frame
from .site_file import SiteTable


@dataclass(frozen=True, eq=False)
class StudySource:
    """The inputs of `checkwall` as plain data, which a task may use while layers are edited or removed.

    `given` has the layer's id or the file of each input that is given, and `tables` describes every input, by key.
    """

    site: SiteData
    piles: Sequence[WallPile]
    settings: VerdictSettings
    frame: Frame
    given: Mapping[str, str]
    tables: Mapping[str, SiteTable]
