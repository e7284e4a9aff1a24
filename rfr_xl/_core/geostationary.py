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


def offset(longitude_deg: Floats, satellite_deg: Floats) -> Floats:
    """How far east of the station's meridian the satellite is, from -180 to 180."""
    offset_deg: Floats = np.mod(satellite_deg - longitude_deg + 180, 360) - 180
    return offset_deg


def widest_offset(latitude_deg: Floats, elevation_deg: Floats) -> Floats:
    """How far east or west a satellite can be and still reach that elevation, of 0 or more. 0 if none reaches it.

    >>> print(f"{widest_offset(38.9, 13.196):.2f}")
    61.70
    """
    latitude_rad = np.radians(latitude_deg)
    from_axis_m, from_equator_m = station(latitude_deg)
    # With c for the offset's cosine: up = slope·c − drop, range² = squares − product·c, and up = range·sin(elevation).
    slope_m = ORBIT_RADIUS_M * np.cos(latitude_rad)
    drop_m = from_axis_m * np.cos(latitude_rad) + from_equator_m * np.sin(latitude_rad)
    squares_m2 = ORBIT_RADIUS_M**2 + from_axis_m**2 + from_equator_m**2
    product_m2 = 2 * ORBIT_RADIUS_M * from_axis_m
    sine_squared = np.sin(np.radians(elevation_deg)) ** 2
    vertex = (slope_m * drop_m - sine_squared * product_m2 / 2) / slope_m**2
    cosine = vertex + np.sqrt(vertex**2 - (drop_m**2 - sine_squared * squares_m2) / slope_m**2)
    offset_deg: Floats = np.degrees(np.arccos(np.minimum(cosine, 1)))
    return offset_deg


def hour_angle(latitude_deg: Floats, offset_deg: Floats) -> Floats:
    """How far east of the meridian the station sees a satellite, measured about the Earth's axis."""
    from_axis_m, _ = station(latitude_deg)
    offset_rad = np.radians(offset_deg)
    return direction(ORBIT_RADIUS_M * np.sin(offset_rad), ORBIT_RADIUS_M * np.cos(offset_rad) - from_axis_m)


def arc_angle(
    east: Floats, north: Floats, up: Floats, latitude_deg: Floats, west_end_deg: Floats, east_end_deg: Floats
) -> Floats:
    """The angle from a direction, given as a unit vector, to the nearest satellite between two hour angles.

    The arc keeps almost one declination, so the nearest satellite is the one at the nearest hour angle.
    """
    latitude_rad = np.radians(latitude_deg)
    outward = up * np.cos(latitude_rad) - north * np.sin(latitude_rad)
    polar = up * np.sin(latitude_rad) + north * np.cos(latitude_rad)
    middle_deg = (west_end_deg + east_end_deg) / 2
    own_hour_deg = middle_deg + offset(middle_deg, np.degrees(np.arctan2(east, outward)))
    hour_rad = np.radians(np.clip(own_hour_deg, west_end_deg, east_end_deg))
    hour_sine, hour_cosine = np.sin(hour_rad), np.cos(hour_rad)
    from_axis_m, from_equator_m = station(latitude_deg)
    to_orbit_m = np.sqrt(ORBIT_RADIUS_M**2 - (from_axis_m * hour_sine) ** 2) - from_axis_m * hour_cosine
    toward_m = (outward * hour_cosine + east * hour_sine) * to_orbit_m - polar * from_equator_m
    cosine = toward_m / np.sqrt(to_orbit_m**2 + from_equator_m**2)
    angle_deg: Floats = np.degrees(np.arccos(np.clip(cosine, -1, 1)))
    return angle_deg
