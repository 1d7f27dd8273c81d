"""Names for array types, and a quick clip."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

Surface = Callable[[Array], Array]
"""A value over the plan, such as ground level: (n, 2) points in true metres to n values, NaN where there is none."""


def clipped(values: Any, low: Any, high: Any) -> Array:
    """`numpy.clip` for inner loops: before numpy 1.25, that spends longer on its arguments than on a small array."""
    return np.asarray(np.minimum(np.maximum(values, low), high))
