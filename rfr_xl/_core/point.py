"""An antenna with no aperture, such as a Yagi: the far field at every distance, and the ground's reflection."""

from .dish import bounding_distance, far_density
from .numeric import Floats

GROUND_REFLECTION = 2.56  # OET 65: a field 1.6 times the direct one


def density(power_w: Floats, gain_dbi: Floats, distance_m: Floats, reflection: Floats) -> Floats:
    """The far-field density of a point source, in mW/cm².

    >>> print(f"{density(123, 2, 10, 2.56):.6f}")
    0.039713
    """
    return reflection * far_density(power_w, gain_dbi, distance_m)


def distance(power_w: Floats, gain_dbi: Floats, limit: Floats, reflection: Floats) -> Floats:
    """Where the density falls to the limit, in metres."""
    return bounding_distance(reflection * power_w, gain_dbi, limit)
