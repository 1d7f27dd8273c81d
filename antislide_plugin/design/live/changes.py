"""Changes that are being tried, and the inputs as they would make them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.journal import Journal
from ...mechanics.slope.model import TOUCHING
from ...mechanics.slope.profile import Profile
from ...mechanics.soil_lookup import Soils
from ..ground.default_strata import with_default_strata
from ..verdict.load_cases import with_water_moved

Points = list[list[float]]
STRENGTHS = ("c", "phi", "c_res", "phi_res")


@dataclass(frozen=True)
class Changes:
    """Plain data, so that a project can keep it.

    `axes` are lines in plan by the name of their wall, and `slips` are slip lines by the name of their section.
    `strengths` are new values of the `STRENGTHS` by the key of their soil. `water_rise` (m) moves the water table.
    """

    axes: Mapping[str, Points] = field(default_factory=dict)
    slips: Mapping[str, Points] = field(default_factory=dict)
    strengths: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    water_rise: float = 0.0

    def __bool__(self) -> bool:
        return self != Changes()

    @property
    def of_ground(self) -> Changes:
        """Those that the slope has to be analysed again for."""
        return replace(self, axes={})

    def as_dict(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_dict(cls, stored: Any) -> Changes:
        """What `as_dict` gave. Anything else counts as no change."""
        known = stored if isinstance(stored, dict) else {}
        return cls(**{each.name: known[each.name] for each in fields(cls) if each.name in known})

    def with_strength(self, soils: Soils, key: str, name: str, value: float) -> Changes:
        """A value that is set back to the soil's own is no longer a change."""
        values = {**self.strengths.get(key, {}), name: value}
        own = {each: new for each, new in values.items() if new != getattr(soils[key], each)}
        return replace(self, strengths={soil: new for soil, new in {**self.strengths, key: own}.items() if new})

    def soils(self, soils: Soils) -> Soils:
        return {key: replace(soil, **self.strengths[key]) if key in self.strengths else soil for key, soil in soils.items()}  # type: ignore[arg-type]

    def corrected_lines(self, profile: Profile) -> dict[str, Array]:
        """The new "water" and "slip" lines of a section, as far as they change."""
        water = with_water_moved(profile, self.water_rise).water if self.water_rise else None
        slip = np.array(self.slips[profile.name]) if profile.name in self.slips else None
        return {name: line for name, line in (("water", water), ("slip", slip)) if line is not None}

    def profile(self, profile: Profile, soils: Soils) -> Profile:
        """Of a section. Strata that only stand for "above and below the slip line" follow it."""
        lines, names = self.corrected_lines(profile), [soil.name for soil in soils.values()]
        changed = replace(profile, water=lines.get("water", profile.water), slip=lines.get("slip", profile.slip))
        follows = "slip" in lines and has_default_strata(profile, soils)
        return with_default_strata(changed, names, Journal()) if follows else changed


def has_default_strata(profile: Profile, soils: Soils) -> bool:
    default = with_default_strata(profile, [soil.name for soil in soils.values()], Journal()).strata
    top, own = default[0].bottom, profile.strata[0].bottom
    same_soils = [stratum.soil for stratum in default] == [stratum.soil for stratum in profile.strata]
    return same_soils and top.shape == own.shape and np.allclose(top, own, rtol=0, atol=TOUCHING)
