"""The landslide pressure along a section, with the ground that a wall would meet at each station."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array
from ...core.errors import NotApplicableError
from ...i18n import tr
from .ground_fields import ground_fields
from .model import SlopeModel
from .polylines import STEP, along_rows
from .pressure import pressures
from .settings import Method
from .slices import Slices
from .sweep.section import Envelope


@dataclass(frozen=True, eq=False)
class Diagram:
    """The landslide pressure along a section, with the ground that a wall would meet.

    Arrays over increasing stations, named as the ground fields. NaN stands for a value that the input does not give.

    `c`, `phi` and `gamma` are means over the thickness of the slide, at peak strength; `il` is the largest in it.
    """

    station: Array
    pressure: Array
    thickness: Array
    slip_angle: Array
    c: Array
    phi: Array
    gamma: Array
    il: Array
    base_c: Array
    base_phi: Array
    base_m: Array
    water: Array


def diagram_of(
    model: SlopeModel, surfaces: Sequence[Slices], envelope: Envelope | None, required: float, method: Method
) -> Diagram:
    """The largest of the thrusts along some surfaces and of the `envelope`, at the edges of the first one's slices and beyond it.

    The inclination is that of the surface with the highest pressure. The ground is that of the deepest surface.
    """
    thrusts = [pressures(model, s, required, method) for s in surfaces]
    if np.isnan(thrusts[0]).any():
        raise NotApplicableError(
            tr("The toe of the slip surface rises too steeply for a pressure diagram by Shakhunyants. Flatten it.")
        )
    lines = [(s.x[0], np.nan_to_num(thrust[0]), s.depth[0], _edge_angles(s)[0]) for s, thrust in zip(surfaces, thrusts)]
    if envelope is not None and envelope.pressure.any():
        lines.append(envelope.loaded)
    x = _stations([line[0] for line in lines])
    pressure, depth, angles = np.stack([_at_stations(line[0], np.stack(line[1:]), x) for line in lines], axis=1)
    angle = angles[pressure.argmax(axis=0), np.arange(len(x))]
    thickness = np.maximum(depth.max(axis=0), 0)
    columns = {
        "station": model.direction * x + 0.0,
        "pressure": np.maximum(pressure.max(axis=0), 0),
        "thickness": thickness,
        "slip_angle": np.where(np.isfinite(angle), np.clip(np.degrees(angle), -89, 89), 0.0),
        **ground_fields(model.soils, model.levels(x), thickness, model.has_water),
    }
    return Diagram(**{name: values[:: model.direction] for name, values in columns.items()})


def _stations(edges: Sequence[Array]) -> Array:
    """The first of some rising `edges`, and the others where they pass its ends."""
    own, more = np.unique(edges[0]), np.concatenate(edges)
    return np.union1d(own, more[(more < own[0] - STEP) | (more > own[-1] + STEP)].round(6))


def _at_stations(edges: Array, values: Array, x: Array) -> Array:
    """Rows of `values` at the points `x`; minus infinity beyond their `edges`."""
    reached = (x >= edges[0] - 1e-6) & (x <= edges[-1] + 1e-6)
    return np.where(reached, along_rows(x[None], edges[None], values[:, None])[:, 0], -np.inf)


def _edge_angles(s: Slices) -> Array:
    """The mean inclination of the two bases that meet at each edge."""
    angle, real = np.pad(s.angle, ((0, 0), (1, 1))), np.pad(s.width > 0, ((0, 0), (1, 1))).astype(int)
    count = real[:, :-1] + real[:, 1:]
    last = np.take_along_axis(angle, real.sum(axis=1, keepdims=True), axis=1)
    return np.where(count > 0, (angle[:, :-1] + angle[:, 1:]) / np.maximum(count, 1), last)
