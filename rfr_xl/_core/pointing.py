"""How near to a point an antenna can aim. Angles are in degrees, and azimuths run clockwise from north."""

import numpy as np

from .numeric import Floats


def direction(opposite: Floats, adjacent: Floats) -> Floats:
    """The angle that atan2 gives, or 0 for two zeros, which a spreadsheet's ATAN2 takes for an error."""
    return np.where(np.abs(opposite) + np.abs(adjacent) > 0, np.degrees(np.arctan2(opposite, adjacent)), 0.0)


def _gap(offset_deg: Floats, sweep_deg: Floats) -> Floats:
    """To an arc, the shorter way round, from an angle that lies 0 to 360 past its start."""
    gap_deg: Floats = np.maximum(np.minimum(offset_deg - sweep_deg, 360 - offset_deg), 0)
    return gap_deg


def sweep(azimuth_from_deg: Floats, azimuth_to_deg: Floats) -> Floats:
    """The width of the arc from the first azimuth to the second."""
    difference_deg = azimuth_to_deg - azimuth_from_deg
    return difference_deg + np.where(difference_deg < 0, 360, 0)


def turn(east_m: Floats, north_m: Floats, azimuth_from_deg: Floats, azimuth_to_deg: Floats) -> Floats:
    """From a point's bearing to the nearest azimuth of the arc."""
    bearing_deg = direction(east_m, north_m)
    past_azimuth_from_deg = np.mod(bearing_deg - azimuth_from_deg, 360)
    return _gap(past_azimuth_from_deg, sweep(azimuth_from_deg, azimuth_to_deg))


def beam_angle(
    east_m: Floats,
    north_m: Floats,
    up_m: Floats,
    azimuth_from_deg: Floats,
    azimuth_to_deg: Floats,
    elevation_from_deg: Floats,
    elevation_to_deg: Floats,
) -> Floats:
    """The antenna turns to the nearest azimuth, and then tilts toward the point's projection on that vertical plane.

    >>> print(f"{beam_angle(20, 0, 0, 150, 210, 10, 60):.3f}")
    60.501
    """
    level_m = np.sqrt(east_m**2 + north_m**2)
    turn_rad = np.radians(turn(east_m, north_m, azimuth_from_deg, azimuth_to_deg))
    ahead_m = level_m * np.cos(turn_rad)
    aside_m = level_m * np.sin(turn_rad)
    in_plane_m = np.sqrt(ahead_m**2 + up_m**2)
    elevation_deg = direction(up_m, ahead_m)
    past_elevation_from_deg = np.mod(elevation_deg - elevation_from_deg, 360)
    tilt_rad = np.radians(_gap(past_elevation_from_deg, elevation_to_deg - elevation_from_deg))
    off_axis_m = np.sqrt(aside_m**2 + (in_plane_m * np.sin(tilt_rad)) ** 2)
    along_axis_m = in_plane_m * np.cos(tilt_rad)
    return direction(off_axis_m, along_axis_m)
