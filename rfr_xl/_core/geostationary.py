"""Look angles to a geostationary satellite, from sea level on WGS 84, with no refraction. Angles are in degrees."""

import numpy as np

from .numeric import Floats
from .pointing import direction

ORBIT_RADIUS_M = 42_164_170
_EQUATOR_RADIUS_M = 6_378_137
_ECCENTRICITY_SQUARED = 0.00669437999014


def station(latitude_deg: Floats) -> tuple[Floats, Floats]:
    """A station's distance from the Earth's axis, and its distance north of the equator's plane, in metres."""
    latitude_rad = np.radians(latitude_deg)
    normal_m = _EQUATOR_RADIUS_M / np.sqrt(1 - _ECCENTRICITY_SQUARED * np.sin(latitude_rad) ** 2)
    return normal_m * np.cos(latitude_rad), normal_m * (1 - _ECCENTRICITY_SQUARED) * np.sin(latitude_rad)


def line_of_sight(latitude_deg: Floats, longitude_deg: Floats, satellite_deg: Floats) -> tuple[Floats, Floats, Floats]:
    """How far east, north and up the satellite is from the station, in metres."""
    latitude_rad = np.radians(latitude_deg)
    # Taken modulo 360, so that 200°E and 160°W are exactly the same meridian.
    apart_rad = np.radians(np.mod(satellite_deg - longitude_deg, 360))
    from_axis_m, from_equator_m = station(latitude_deg)
    outward_m = ORBIT_RADIUS_M * np.cos(apart_rad) - from_axis_m
    east_m = ORBIT_RADIUS_M * np.sin(apart_rad)
    north_m = -outward_m * np.sin(latitude_rad) - from_equator_m * np.cos(latitude_rad)
    up_m = outward_m * np.cos(latitude_rad) - from_equator_m * np.sin(latitude_rad)
    return east_m, north_m, up_m


def azimuth(latitude_deg: Floats, longitude_deg: Floats, satellite_deg: Floats) -> Floats:
    """Clockwise from true north, 0 to 360.

    >>> print(f"{azimuth(38.9, -77.3, -139):.3f}")
    251.347
    """
    east_m, north_m, _ = line_of_sight(latitude_deg, longitude_deg, satellite_deg)
    azimuth_deg: Floats = np.mod(direction(east_m, north_m), 360)
    return azimuth_deg


def elevation(latitude_deg: Floats, longitude_deg: Floats, satellite_deg: Floats) -> Floats:
    """Above the horizon; negative for a satellite below it.

    >>> print(f"{elevation(38.9, -77.3, -139):.3f}")
    13.196
    """
    east_m, north_m, up_m = line_of_sight(latitude_deg, longitude_deg, satellite_deg)
    return direction(up_m, np.sqrt(east_m**2 + north_m**2))
