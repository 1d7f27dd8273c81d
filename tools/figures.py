"""Draw the figures of the manual from the product's own results. Usage: python tools/figures.py [NAME...]"""

from __future__ import annotations

import io
import sys
from collections.abc import Callable
from pathlib import Path

import figures_of_slides as slides
import figures_of_structures as structures
from markdown_tables import DOCS
from matplotlib.figure import Figure
from PIL import Image

from antislide.antislide_plugin.i18n import language
from antislide.antislide_plugin.report.plots.image import png

TRANSLATED = (slides.ways_to_fail, slides.siting, structures.layout, structures.pile)  # they are on Ukrainian pages too
FIGURES = (
    *TRANSLATED,
    *(slides.profiles, slides.slope, slides.worked_example, slides.slide_creep, slides.stable_profile),
    *(structures.spacing, structures.buttresses, structures.supports, structures.sheet_pile, structures.footings),
)
COLOURS = 96  # of a palette, which makes a file a third as large


def save(draw: Callable[[], Figure], folder: Path) -> None:
    picture = Image.open(io.BytesIO(png(draw()))).quantize(COLOURS, Image.Quantize.MAXCOVERAGE, 3, dither=Image.Dither.NONE)
    picture.save(folder / f"{draw.__name__}.png", optimize=True)


def main(names: list[str]) -> None:
    for draw in (draw for draw in FIGURES if draw.__name__ in names or not names):
        save(draw, DOCS / "images")
        if draw in TRANSLATED:
            with language("uk"):
                save(draw, DOCS / "uk" / "images")


if __name__ == "__main__":
    main(sys.argv[1:])
