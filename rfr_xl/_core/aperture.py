"""An aperture's size. Its "diameter" is its largest dimension. Lengths are in metres, areas in m²."""

import numpy as np

from .numeric import Floats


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


def counted_area(diameter_m: Floats, area_m2: Floats) -> Floats:
    """An area above the circle's can only be rounding."""
    counted_m2: Floats = np.minimum(area_m2, circle_area(diameter_m))
    return counted_m2


def elongation(diameter_m: Floats, area_m2: Floats) -> Floats:
    """k, which is 1 for a circle, and an ellipse's major axis over its minor."""
    return circle_area(diameter_m) / area_m2
