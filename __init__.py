"""Antislide: pile walls against landslides. Nothing is imported until QGIS or a script asks for it."""

from __future__ import annotations

from typing import Any

__all__ = [
    "AntislideError",
    "Concrete",
    "DesignSettings",
    "GroundSettings",
    "Imposed",
    "Journal",
    "LayoutSettings",
    "Method",
    "PileSettings",
    "RasterArray",
    "ResultTables",
    "ReviewSettings",
    "SiteTables",
    "SlideAtWall",
    "SlopeSettings",
    "Steel",
    "SurfaceKind",
    "analyse_sections",
    "check_wall",
    "design_pile",
    "design_wall",
    "lay_out_piles",
    "map_slides",
]


def classFactory(iface: Any) -> Any:
    """QGIS's entry point."""
    from .antislide_plugin.gui.plugin import Plugin
    from .processing_algorithms.provider import Provider

    return Plugin(iface, Provider)


def __getattr__(name: str) -> Any:
    """The public names, from `antislide_plugin.api`."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .antislide_plugin import api

    return getattr(api, name)
