"""An aperture on its axis, by FCC OET Bulletin 65, edition 97-01. Densities are in mW/cm², distances in metres.

The bulletin's aperture is a circle. For any other, densities take the physical area, and distances the largest
dimension.
"""

import numpy as np

from .aperture import elongation
from .limits import W_M2_PER_MW_CM2, within
from .numeric import Bools, Floats, reaches

# The narrow peak on a focused dish's axis reaches up to about this multiple of equation 13 (derived).
FOCUSED_PEAK = 1.6


def wavelength(frequency_ghz: Floats) -> Floats:
    """Wavelength in metres. Filings take c as 3×10⁸ m/s, and their tables need it."""
    return 0.3 / frequency_ghz


def ratio(level_db: Floats) -> Floats:
    power_ratio: Floats = np.power(10.0, level_db / 10)
    return power_ratio


def decibels(power_ratio: Floats) -> Floats:
    return 10 * np.log10(power_ratio)


def _ideal_gain(frequency_ghz: Floats, area_m2: Floats) -> Floats:
    """4πA/λ², as a ratio."""
    return 4 * np.pi * area_m2 / wavelength(frequency_ghz) ** 2


def efficiency(frequency_ghz: Floats, area_m2: Floats, gain_dbi: Floats) -> Floats:
    """The aperture efficiency that a gain implies (equation 14). Some filings print πD² there for A = πD²/4.

    >>> print(f"{efficiency(14.25, 0.28274, 38.1):.4f}")
    0.8054
    """
    return ratio(gain_dbi) / _ideal_gain(frequency_ghz, area_m2)


def gain(frequency_ghz: Floats, area_m2: Floats, efficiency: Floats) -> Floats:
    """Gain in dBi: equation 14 solved for G."""
    return decibels(efficiency * _ideal_gain(frequency_ghz, area_m2))


def ground(power_w: Floats, area_m2: Floats) -> Floats:
    """The power spread evenly over the aperture, P/A, which filers use between reflector and ground."""
    return power_w / (W_M2_PER_MW_CM2 * area_m2)


def surface(power_w: Floats, area_m2: Floats) -> Floats:
    """Density at a reflector or feed (equation 11). Some filers use 2P/A, half the bulletin's value.

    >>> print(f"{surface(3.03, 0.28274):.3f}")
    4.287
    """
    return 4 * power_w / (W_M2_PER_MW_CM2 * area_m2)


def nearfield(power_w: Floats, area_m2: Floats, efficiency: Floats) -> Floats:
    """Highest density in the near field (equation 13)."""
    return efficiency * surface(power_w, area_m2)


def one_diameter(power_w: Floats, diameter_m: Floats, efficiency: Floats, area_m2: Floats) -> Floats:
    """Density a diameter or more off the axis, short of the far field: 20 dB below the near field (page 30). The beam
    of an elongated aperture spreads sooner across its narrow side (derived).
    """
    return elongation(diameter_m, area_m2) * nearfield(power_w, area_m2, efficiency) / 100


def nearfield_distance(frequency_ghz: Floats, diameter_m: Floats) -> Floats:
    """Where the near field ends (equation 12)."""
    return diameter_m**2 / (4 * wavelength(frequency_ghz))


def farfield_distance(frequency_ghz: Floats, diameter_m: Floats) -> Floats:
    """Where the far field begins (equation 16)."""
    return 0.6 * diameter_m**2 / wavelength(frequency_ghz)


def near_density(
    frequency_ghz: Floats, power_w: Floats, diameter_m: Floats, distance_m: Floats, efficiency: Floats, area_m2: Floats
) -> Floats:
    """Density on the axis short of the far field: level through the near field, then falling as 1/R (equation 17)."""
    edge_m = nearfield_distance(frequency_ghz, diameter_m)
    return nearfield(power_w, area_m2, efficiency) * edge_m / np.maximum(distance_m, edge_m)


def far_density(power_w: Floats, gain_dbi: Floats, distance_m: Floats) -> Floats:
    """Density in the far field (equation 18). R² could overflow, which a spreadsheet takes for an error."""
    return power_w * ratio(gain_dbi) / (4 * np.pi * W_M2_PER_MW_CM2) / distance_m / distance_m


def transition(
    frequency_ghz: Floats, power_w: Floats, diameter_m: Floats, efficiency: Floats, area_m2: Floats
) -> Floats:
    """Equation 17 at the far-field boundary."""
    boundary_m = farfield_distance(frequency_ghz, diameter_m)
    return near_density(frequency_ghz, power_w, diameter_m, boundary_m, efficiency, area_m2)


def farfield(frequency_ghz: Floats, power_w: Floats, diameter_m: Floats, gain_dbi: Floats) -> Floats:
    """Equation 18 at the far-field boundary, where it is 2.8 % above equation 17."""
    return far_density(power_w, gain_dbi, farfield_distance(frequency_ghz, diameter_m))


def onaxis(
    frequency_ghz: Floats,
    power_w: Floats,
    diameter_m: Floats,
    gain_dbi: Floats,
    distance_m: Floats,
    efficiency: Floats,
    area_m2: Floats,
) -> Floats:
    """Density on the axis at any distance."""
    return np.where(
        reaches(distance_m, farfield_distance(frequency_ghz, diameter_m)),
        far_density(power_w, gain_dbi, distance_m),
        near_density(frequency_ghz, power_w, diameter_m, distance_m, efficiency, area_m2),
    )


def safe_distance(
    frequency_ghz: Floats,
    power_w: Floats,
    diameter_m: Floats,
    gain_dbi: Floats,
    limit: Floats,
    efficiency: Floats,
    area_m2: Floats,
) -> Floats:
    """The outermost point where the axis crosses the limit, or 0. The curve steps at the far-field boundary, so the
    far field is asked first.
    """
    boundary_m = farfield_distance(frequency_ghz, diameter_m)
    near_mw_cm2 = nearfield(power_w, area_m2, efficiency)
    far_mw_cm2 = farfield(frequency_ghz, power_w, diameter_m, gain_dbi)
    crossing_m = np.minimum(nearfield_distance(frequency_ghz, diameter_m) * near_mw_cm2 / limit, boundary_m)
    return np.where(
        within(far_mw_cm2, limit),
        np.where(within(near_mw_cm2, limit), 0.0, crossing_m),
        boundary_m * np.sqrt(far_mw_cm2 / limit),
    )


def has_little_margin(nearfield_mw_cm2: Floats, limit: Floats) -> Bools:
    """Whether the near field is within the limit by equation 13, while a focused dish's peak may not be.

    >>> print(has_little_margin(0.7, 1), has_little_margin(0.6, 1), has_little_margin(1.1, 1))
    True False False
    """
    return np.logical_and(
        within(nearfield_mw_cm2, limit), np.logical_not(within(FOCUSED_PEAK * nearfield_mw_cm2, limit))
    )


def bounding_distance(power_w: Floats, gain_dbi: Floats, limit: Floats) -> Floats:
    """√(PG/4π·limit), where equation 18 meets the limit. No aperture that is lit in phase exceeds the limit beyond it.

    >>> print(f"{bounding_distance(3.03, 38.1, 1):.3f}")
    12.477
    """
    distance_m: Floats = np.sqrt(far_density(power_w, gain_dbi, 1) / limit)
    return distance_m


def max_power(
    frequency_ghz: Floats,
    diameter_m: Floats,
    gain_dbi: Floats,
    limit: Floats,
    region: str,
    efficiency: Floats,
    area_m2: Floats,
) -> Floats:
    """The most watts that keep the "surface" or the "beam" within the limit. Every density is proportional to power."""
    if region == "surface":
        return limit / surface(1, area_m2)
    return limit / np.maximum(nearfield(1, area_m2, efficiency), farfield(frequency_ghz, 1, diameter_m, gain_dbi))
