"""Around the dish: the transmitter, points off the axis, and the ground."""

import numpy as np

from . import dish
from .aperture import elongation
from .envelopes import first_angle, sidelobe
from .numeric import Floats, reaches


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
    forward_rad = np.radians(np.minimum(angle_deg, 90))
    near_mw_cm2 = np.where(
        reaches(distance_m * np.sin(forward_rad), diameter_m),
        dish.one_diameter(power_w, diameter_m, efficiency, area_m2),
        dish.near_density(frequency_ghz, power_w, diameter_m, distance_m * np.cos(forward_rad), efficiency, area_m2),
    )
    toward_dbi = np.where(
        angle_deg >= main_lobe(frequency_ghz, diameter_m, envelope, area_m2),
        np.minimum(sidelobe(frequency_ghz, angle_deg, envelope), gain_dbi),
        gain_dbi,
    )
    return np.where(
        reaches(distance_m, dish.farfield_distance(frequency_ghz, diameter_m)),
        dish.far_density(power_w, toward_dbi, distance_m),
        near_mw_cm2,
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
