"""How far apart buttresses may stand before the sliding soil passes between them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Array
from ...mechanics.wall.soil_arch import ArchSettings, SoilArch, widest_span
from ...mechanics.wall.spacing import Squeezing, is_plastic
from ..layout.demand import Demand
from ..layout.width import WidthDiagram
from .settings import ButtressSettings


@dataclass(frozen=True)
class ArchingSoil:
    """The sliding soil at one point. `soil` gives the handbook's critical spacing, and `span` is the arch's."""

    soil: Squeezing
    shape: ArchSettings

    @cached_property
    def span(self) -> float:
        return widest_span(self.soil.slide, self.shape)

    @property
    def is_doubtful(self) -> bool:
        """Whether the soil flows or wedges rather than arches. The handbook's spacing must then hold as well."""
        return is_plastic(self.soil.slide) or self.arch(self.span).is_plug

    @property
    def widest(self) -> float:
        """The widest spacing (m) that holds. Touching buttresses always do."""
        return max(min(self.span, self.soil.critical) if self.is_doubtful else self.span, self.soil.diameter)

    def arch(self, spacing: float) -> SoilArch:
        return SoilArch(self.soil.slide, spacing, self.shape)

    def needs_arch(self, spacing: float) -> bool:
        """Whether there is a gap, and soil that has a strength and a load to compute."""
        return self.soil.applies and self.soil.slide.pressure > 0 and spacing > self.soil.diameter


class ArchDemand(Demand):
    """The demand on a wall of buttresses. Its weights let zones follow the load even where the spacing does not."""

    def __init__(self, diagram: WidthDiagram, length: float, settings: ButtressSettings) -> None:
        self._shape = settings.arch
        super().__init__(diagram, length, settings)

    def _limits(self, chainages: Array, soils: list[Squeezing]) -> tuple[Array, Array]:
        settings = self._settings
        held = np.array([min(ArchingSoil(soil, self._shape).widest, settings.widest) for soil in soils])
        highest = max(1.0, *(crossing.ground.pressure for crossing in self._diagram.points))
        loaded = settings.widest * highest / np.maximum([soil.slide.pressure for soil in soils], 1e-9)
        weights = 1 + np.sqrt(np.minimum(held / loaded, 1))  # a lightly loaded buttress is shorter
        return np.array([held, np.where(held < (settings.spacing or 0), held, loaded)]), weights
