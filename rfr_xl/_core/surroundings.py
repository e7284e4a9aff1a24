"""Around the dish: the transmitter, points off the axis, and the ground."""

import numpy as np

from . import dish
from .aperture import circle_area, elongation
from .envelopes import first_angle, sidelobe
from .numeric import Floats, reaches
from .point import GROUND_REFLECTION
from .pointing import direction

SITE_ENVELOPE = "FCC"  # the sidelobe envelope of the envelope method, and of a site
SPILLOVER = 4  # the 6 dB above the envelope that 47 CFR 25.209(a) allows for spillover


def flange_power(amplifier_w: Floats, loss_db: Floats, duty: Floats, carriers: Floats) -> Floats:
    """Average watts at the flange."""
    return amplifier_w * dish.ratio(-loss_db) * duty * carriers


def eirp(power_w: Floats, gain_dbi: Floats) -> Floats:
    """Equivalent isotropically radiated power in dBW."""
    return dish.decibels(power_w) + gain_dbi


def power_for(eirp_dbw: Floats, gain_dbi: Floats) -> Floats:
    """The watts at the flange that give that EIRP."""
    return dish.ratio(eirp_dbw - gain_dbi)


def main_lobe(frequency_ghz: Floats, diameter_m: Floats, envelope: str, area_m2: Floats) -> Floats:
    """The angle in degrees out to which the full gain counts. A narrow aperture's main lobe reaches past the envelope's
    first angle, where the envelope would understate it.
    """
    narrow_side_m = diameter_m / elongation(diameter_m, area_m2)
    lobe_deg = 100 * dish.wavelength(frequency_ghz) / narrow_side_m
    widest_deg: Floats = np.maximum(first_angle(frequency_ghz, envelope), lobe_deg)
    return widest_deg


def from_axis(angle_deg: Floats, distance_m: Floats) -> Floats:
    """A point's distance in metres from the beam's axis, which starts at the dish and runs forward only."""
    from_axis_m: Floats = distance_m * np.sin(np.radians(np.minimum(angle_deg, 90)))
    return from_axis_m


def near_offaxis(
    frequency_ghz: Floats,
    power_w: Floats,
    diameter_m: Floats,
    angle_deg: Floats,
    distance_m: Floats,
    efficiency: Floats,
    area_m2: Floats,
) -> Floats:
    """Density in mW/cm² short of the far field: that of the axis within a diameter of it, and Snf/100 elsewhere."""
    along_m = distance_m * np.cos(np.radians(np.minimum(angle_deg, 90)))
    return np.where(
        reaches(from_axis(angle_deg, distance_m), diameter_m),
        dish.one_diameter(power_w, diameter_m, efficiency, area_m2),
        dish.near_density(frequency_ghz, power_w, diameter_m, along_m, efficiency, area_m2),
    )


def gain_toward(gain_dbi: Floats, sidelobe_dbi: Floats, angle_deg: Floats, lobe_deg: Floats) -> Floats:
    """The far field's gain in dBi: all of it in the main lobe, and no more than the envelope outside."""
    return np.where(angle_deg >= lobe_deg, np.minimum(sidelobe_dbi, gain_dbi), gain_dbi)


def offaxis(
    frequency_ghz: Floats,
    power_w: Floats,
    diameter_m: Floats,
    gain_dbi: Floats,
    angle_deg: Floats,
    distance_m: Floats,
    envelope: str,
    efficiency: Floats,
    area_m2: Floats,
) -> Floats:
    """Density in mW/cm² at an angle from the axis and a distance from the dish."""
    lobe_deg = main_lobe(frequency_ghz, diameter_m, envelope, area_m2)
    toward_dbi = gain_toward(gain_dbi, sidelobe(frequency_ghz, angle_deg, envelope), angle_deg, lobe_deg)
    return np.where(
        reaches(distance_m, dish.farfield_distance(frequency_ghz, diameter_m)),
        dish.far_density(power_w, toward_dbi, distance_m),
        near_offaxis(frequency_ghz, power_w, diameter_m, angle_deg, distance_m, efficiency, area_m2),
    )


def rim_angle(diameter_m: Floats, angle_deg: Floats, distance_m: Floats) -> Floats:
    """A point's angle in degrees from the axis's direction, as seen from the nearest point of the rim."""
    angle_rad = np.radians(angle_deg)
    return direction(np.abs(distance_m * np.sin(angle_rad) - diameter_m / 2), distance_m * np.cos(angle_rad))


def rim_distance(diameter_m: Floats, angle_deg: Floats, distance_m: Floats) -> Floats:
    """A point's distance in metres from the nearest point of the rim."""
    angle_rad = np.radians(angle_deg)
    across_m = distance_m * np.sin(angle_rad) - diameter_m / 2
    along_m = distance_m * np.cos(angle_rad)
    from_rim_m: Floats = np.sqrt(across_m**2 + along_m**2)
    return from_rim_m


def rim_density(power_w: Floats, sidelobe_dbi: Floats, from_rim_m: Floats) -> Floats:
    """Density in mW/cm² if all the power left the rim with that gain, or 0 dBi, plus spillover and the ground's
    reflection (derived).
    """
    return GROUND_REFLECTION * SPILLOVER * dish.far_density(power_w, np.maximum(sidelobe_dbi, 0), from_rim_m)


def offaxis_envelope(
    frequency_ghz: Floats,
    power_w: Floats,
    diameter_m: Floats,
    gain_dbi: Floats,
    angle_deg: Floats,
    distance_m: Floats,
    efficiency: Floats,
) -> Floats:
    """`offaxis` for a round dish, except that the bulletin's Snf/100 gives way to `rim_density` where that is lower.

    >>> print(f"{offaxis_envelope(14.25, 750, 4.5, 54.7, 90, 50, 0.65):.6f}")
    0.026804
    """
    area_m2 = circle_area(diameter_m)
    bulletin_mw_cm2 = offaxis(
        frequency_ghz, power_w, diameter_m, gain_dbi, angle_deg, distance_m, SITE_ENVELOPE, efficiency, area_m2
    )
    from_rim_deg = rim_angle(diameter_m, angle_deg, distance_m)
    is_beside_beam = reaches(from_axis(angle_deg, distance_m), diameter_m) & (
        from_rim_deg >= main_lobe(frequency_ghz, diameter_m, SITE_ENVELOPE, area_m2)
    )
    from_rim_m = rim_distance(diameter_m, angle_deg, distance_m)
    rim_mw_cm2 = rim_density(power_w, sidelobe(frequency_ghz, from_rim_deg, SITE_ENVELOPE), from_rim_m)
    near_mw_cm2 = np.where(is_beside_beam, np.minimum(bulletin_mw_cm2, rim_mw_cm2), bulletin_mw_cm2)
    return np.where(
        reaches(distance_m, dish.farfield_distance(frequency_ghz, diameter_m)), bulletin_mw_cm2, near_mw_cm2
    )


def usual_centre_height(diameter_m: Floats) -> Floats:
    """Metres from the ground to the centre of a dish whose rim clears the ground by 1 m."""
    return diameter_m / 2 + 1


def clearance(diameter_m: Floats, elevation_deg: Floats, height_m: Floats, centre_height_m: Floats) -> Floats:
    """Ground distance in metres beyond which that height is a diameter or more below the axis."""
    elevation_rad = np.radians(elevation_deg)
    shortfall_m = np.maximum(diameter_m + (height_m - centre_height_m) * np.cos(elevation_rad), 0)
    distance_m: Floats = shortfall_m / np.sin(elevation_rad)
    return distance_m
