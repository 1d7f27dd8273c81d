"""What the analysis of a section gives."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...core.arrays import Array
from ...core.checks import Check
from ...core.fields import Choice
from ...i18n import Text, tr
from .back_analysis import Scaling
from .diagram import Diagram, diagram_of
from .methods import LEAST_M, Solution, solve
from .model import SlopeModel
from .pressure import counter_pressures
from .profile import Profile
from .search import Search
from .settings import Method, SlopeSettings
from .slices import Slices
from .surfaces import Surfaces
from .sweep.section import Envelope, envelope_of, slopes_of
from .sweep.slopes import Strength
from .trials import end_limits


class OtherSurface(Choice):
    """A slide that a search cannot see."""

    OTHER_FACE = 0, tr("The face that falls the other way")
    SLIP_LINE = 1, tr("The profile's slip line")
    UNSOLVED_CIRCLE = 2, tr("A circle that the chosen method misses")


@dataclass(frozen=True, eq=False)
class SectionResult:
    """The given or critical surface of a section. What takes time, such as `diagram`, is computed when first asked for.

    `model`, `surface` and `slices` are in the model's x, which runs downhill; everything else is in the user's stations.
    `other_surfaces` is None where they were not looked for.
    """

    profile: Profile
    settings: SlopeSettings
    model: SlopeModel
    surface: Surfaces
    slices: Slices
    solution: Solution
    scaling: Scaling
    search: Search | None = None
    warnings: tuple[Text, ...] = ()
    other_surfaces: Mapping[OtherSurface, SectionResult] | None = None

    @property
    def factor(self) -> float:
        """By the chosen method. Infinite where nothing drives the slide."""
        return float(self.solution.factor[0])

    @property
    def reversed(self) -> bool:
        """Whether the section is drawn uphill."""
        return self.model.direction < 0

    @property
    def line(self) -> Array:
        """The surface as station and elevation, in the form of a profile's slip line."""
        return np.column_stack([self.model.direction * self.slices.x[0], self.slices.z[0]])[:: self.model.direction]

    @property
    def circle(self) -> Array | None:
        """The centre's station and elevation, and the radius."""
        return None if self.surface.circles is None else self.surface.circles[0] * (self.model.direction, 1, 1)

    @cached_property
    def factors(self) -> dict[Method, float]:
        """By every method on this surface; NaN where one has no solution, or none that can be trusted."""
        solutions = {method: solve(self.slices, method) for method in Method if method is not self.settings.method}
        found = {method: float(each.factor[0]) if each.sound[0] else np.nan for method, each in solutions.items()}
        return {method: found.get(method, self.factor) for method in Method}

    @cached_property
    def loading(self) -> list[Slices]:
        """The surfaces that load a wall: a given one, or else those found that move this way and fall short."""
        if self.search is None:
            return [self.slices]
        alike = [each for each in (self, *(self.other_surfaces or {}).values()) if each.reversed == self.reversed]
        return [each.slices for each in alike if not each.check.passes]

    @cached_property
    def envelope(self) -> Envelope | None:
        """After a search that falls short, the largest force that any surface needs at each station."""
        if self.search is None or not self.loading:
            return None
        slopes, old = slopes_of(self.model, self.profile.slip), (self.other_surfaces or {}).get(OtherSurface.SLIP_LINE)
        if old:
            slopes = replace(slopes, sheared=Strength(old.model.c, old.model.tan_phi))
        return envelope_of(slopes, self.settings.safety_factor, end_limits(self.settings.limits, self.model.direction))

    @cached_property
    def diagram(self) -> Diagram:
        """Where no surface loads a wall, it has the ground along the critical one, and no pressure."""
        required, method = self.settings.safety_factor, self.settings.diagram_method
        found = diagram_of(self.model, self.loading or [self.slices], self.envelope, required, method)
        return found if self.loading else replace(found, pressure=np.zeros_like(found.pressure))

    def counter_pressure(self, stations: Array) -> Array:
        """What the soil below each station holds (kN/m) on this surface. Zero where it does not reach the required factor."""
        return counter_pressures(self.slices, self.model.direction * np.asarray(stations), self.settings.safety_factor)

    @property
    def check(self) -> Check:
        values = {"F": self.factor, "ΣR′": float(self.solution.resisting.sum()), "ΣT′": float(self.solution.driving.sum())}
        formula = "F = {ΣR′} / {ΣT′}" if 0 < self.factor < np.inf else "F"
        name = tr("Stability of the slope ({method})", method=self.settings.method.label)
        return Check("stability", name, self.settings.safety_factor, self.factor, "", formula, values)

    @property
    def checks(self) -> list[Check]:
        """All that the section's status rests on. A factor that cannot be trusted never passes."""
        checks = [self.check]
        for kind, other in (self.other_surfaces or {}).items():
            name = tr("{surface}, by the method “{method}”", surface=kind.label, method=other.settings.method.label)
            checks += [replace(other.check, name=name), *other.checks[1:]]
        if not self.solution.sound[0]:
            name = tr("The divisor m of the normal force on a base")
            checks.append(Check("stability", name, LEAST_M, float(self.solution.unsound_m[0])))
        return checks


@dataclass(frozen=True, eq=False)
class Refusal:
    """A section that could not be analysed, and why."""

    profile: Profile
    reason: Text
