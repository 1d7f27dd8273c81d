"""All that is known of a site, and its division into slides."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...core.errors import AntislideError, InputError
from ...core.journal import Journal
from ...i18n import Text, tr
from ...mechanics.soil_lookup import Soils
from ..ground.model import DRAWN_AS, GroundModel
from ..ground.sectioning import place_sections, runs_across, shows_the_body
from ..layout.keep_out import KeepOut
from ..layout.sections import SectionLine
from ..layout.site_layout import by_bounds
from ..shapes import parts
from ..site import Feature

MOST_LANDSLIDES = 5000


@dataclass(frozen=True, eq=False)
class SiteData:
    """The ground model with its soils, and what is drawn on it. Its landslides are those of the `ground`."""

    ground: GroundModel
    soils: Soils
    sections: Sequence[Feature] = ()
    axes: Sequence[Feature] = ()
    keep_out: KeepOut = KeepOut()
    protect: Sequence[Feature] = ()

    def slides(self) -> list[Feature]:
        """Each part of each landslide."""
        if len(self.ground.landslides) > MOST_LANDSLIDES:
            raise InputError(tr("There are more than {most} landslides. Select some of them.", most=MOST_LANDSLIDES))
        return [replace(each, geometry=part) for each in self.ground.landslides for part in parts(each.geometry, "Polygon")]

    def sections_by_slide(self, slides: Sequence[Feature], journal: Journal) -> list[list[Feature]]:
        """The drawn sections that cross each slide. One that crosses several has another name in each."""
        uses: Counter[Feature] = Counter()
        found = []
        for slide, near in zip(slides, by_bounds(self.sections, [section.geometry for section in self.sections], slides)):
            own = [section for section in near if SectionLine(section).within(slide.geometry)]
            uses.update(own)
            renamed = (
                replace(each, name=f"{each.name}/{uses[each]}", values={**each.values, DRAWN_AS: each.name}) for each in own
            )
            found.append([each if uses[each] == 1 else again for each, again in zip(own, renamed)])
        for section in (section for section in self.sections if not uses[section]):
            journal.warn(section.origin.describe(tr("the section crosses no landslide, and is not used.")))
        return found

    def with_placed_sections(self, landslide: Feature, drawn: Sequence[Feature], prefix: str, spacing: float) -> list[Feature]:
        """The `drawn` sections, and where they do not show the slide, placed ones whose names start with `prefix`."""
        model = self.ground
        try:
            movement = model.slide(landslide).movement
        except AntislideError:
            if drawn:
                return list(drawn)
            raise
        if any(shows_the_body(section, landslide, movement) for section in drawn):
            return list(drawn)
        if drawn:
            message = tr(
                "None of its drawn sections runs down the slope through the middle half of its width, so sections are placed. "
                "Drawn ones that run across the slope are not used."
            )
            model.journal.warn(about(landslide, message))
        kept = [section for section in drawn if not runs_across(section, landslide, movement)]
        placed = place_sections(landslide, movement, model.terrain, spacing, prefix)
        return [*kept, *(section for section in placed if all(section.name != each.name for each in kept))]


def about(landslide: Feature, message: Text) -> Text:
    return tr("Landslide “{name}”. {message}", name=landslide.name, message=message)
