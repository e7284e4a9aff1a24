"""The heights at which a standing person is tried. Lengths are in metres from the antenna's centre, angles in degrees.

Even steps can straddle a narrow beam, so the heights at which the beam begins are tried too. The beam is taken to
rise: for one that falls, turn the picture over. `level_m` is the distance on the plan, and `turn_deg` the bearing from
the nearest azimuth at which the antenna can aim.
"""

import numpy as np

from .numeric import Floats

PERSON_M = 2.0
STEPS_M = tuple(step / 4 for step in range(9))
# The density jumps at an edge, so each is tried this fraction to its higher side.
NUDGE = 1e-6
WIDEST_LOBE_DEG = 89.0


def near_beam_edge(level_m: Floats, turn_deg: Floats, lowest_deg: Floats, diameter_m: Floats) -> Floats:
    """The lowest height within a diameter of the axis; failing that, the height nearest the axis.

    >>> print(f"{near_beam_edge(10, 0, 45, 1):.3f}")
    8.586
    """
    ahead_m = level_m * np.cos(np.radians(turn_deg))
    aside_m = level_m * np.sin(np.radians(turn_deg))
    below_m = np.sqrt(np.maximum((diameter_m * (1 - NUDGE)) ** 2 - aside_m**2, 0))
    lowest_rad = np.radians(lowest_deg)
    up_m: Floats = (ahead_m * np.sin(lowest_rad) - below_m) / np.cos(lowest_rad)
    return up_m


def far_beam_edge(
    level_m: Floats, turn_deg: Floats, lowest_deg: Floats, highest_deg: Floats, lobe_deg: Floats, farfield_m: Floats
) -> Floats:
    """The lowest height in the far field's main lobe; failing that, the height at the least angle from the axis.

    >>> print(f"{far_beam_edge(100, 0, 47, 60, 2, 10):.2f}")
    100.00
    """
    turn_rad = np.radians(turn_deg)
    lobe_rad = np.radians(np.minimum(lobe_deg, WIDEST_LOBE_DEG)) * (1 - NUDGE)
    # Beside the arc, the lobe reaches a bearing only once the antenna has tilted this far up.
    tilt_cosine = np.tan(lobe_rad) / np.tan(np.clip(turn_rad, lobe_rad, np.pi / 2))
    aim_rad = np.clip(np.arccos(np.minimum(tilt_cosine, 1)), np.radians(lowest_deg), np.radians(highest_deg))
    # The axis, projected on the vertical plane through the person.
    forward = np.cos(aim_rad) * np.cos(turn_rad)
    upward = np.sin(aim_rad)
    spread_rad = np.arccos(np.cos(lobe_rad) / np.maximum(np.hypot(forward, upward), np.cos(lobe_rad)))
    edge_m = level_m * np.tan(np.clip(np.arctan2(upward, forward) - spread_rad, -np.pi / 2, np.pi / 2))
    boundary_m = np.sqrt(np.maximum((farfield_m * (1 + NUDGE)) ** 2 - level_m**2, 0))
    up_m: Floats = np.where(level_m < farfield_m, np.maximum(edge_m, boundary_m), edge_m)
    return up_m
