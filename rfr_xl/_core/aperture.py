"""An aperture's size. Its "diameter" is its largest dimension. Lengths are in metres, areas in m²."""

import numpy as np

from .numeric import Bools, Floats
from .ranges import AREA_ROUNDING


def circle_area(diameter_m: Floats) -> Floats:
    return np.pi / 4 * diameter_m**2


def area(width_m: Floats, height_m: Floats, shape: str) -> Floats:
    """Of an "ellipse" or a "rectangle"."""
    return (np.pi / 4 if shape == "ellipse" else 1) * width_m * height_m


def span(width_m: Floats, height_m: Floats, shape: str) -> Floats:
    """The largest dimension: an ellipse's major axis, or a rectangle's diagonal.

    >>> print(span(3, 4, "rectangle"))
    5.0
    """
    span_m: Floats = np.maximum(width_m, height_m) if shape == "ellipse" else np.sqrt(width_m**2 + height_m**2)
    return span_m


def counted_area(share_of_circle: Floats, circle_m2: Floats) -> Floats:
    """An area above that of the circle of the same diameter can only be rounding."""
    counted_m2: Floats = np.minimum(share_of_circle, 1) * circle_m2
    return counted_m2


def is_round(area_m2: Floats, circle_m2: Floats) -> Bools:
    return area_m2 >= (1 - AREA_ROUNDING) * circle_m2


def elongation(diameter_m: Floats, area_m2: Floats) -> Floats:
    """k, which is 1 for a circle, and an ellipse's major axis over its minor."""
    return circle_area(diameter_m) / area_m2
