"""The core's number types, and its rule for boundaries."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = float | NDArray[np.float64]
Array: TypeAlias = NDArray[np.float64]
Bools: TypeAlias = bool | np.bool_ | NDArray[np.bool_]

ROUNDING_SLACK = 1e-12


def reaches(value: Floats, boundary: Floats) -> Bools:
    """Whether a value is at or past a computed boundary: 10.26 m reaches a boundary of 10.260000000000002 m."""
    return value >= boundary * (1 - ROUNDING_SLACK)
