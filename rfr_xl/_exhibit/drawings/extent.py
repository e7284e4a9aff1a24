"""How far along and beside its axis a beam could exceed a limit."""

import numpy as np
from numpy.typing import NDArray

from ..._core.limits import within
from ..findings import Finding, Verdict

FORWARD_DEG = np.geomspace(0.5, 90, 2000)  # the signs try the same angles, so that both give the same width
_ANGLES_DEG = np.concatenate([[0], FORWARD_DEG])


def outline(finding: Finding, verdict: Verdict) -> NDArray[np.float64] | None:
    """The edge of the region, as (distance along the axis, distance from it) in metres, from its tip backward.

    For an aperture whose beam exceeds the limit. None if the method sets the region no edge to the side.
    """
    aperture = finding.aperture
    assert aperture, "a point antenna's region is a sphere"
    diameter_m = aperture.diameter_m
    far_m = aperture.regions.farfield_distance_m
    with np.errstate(divide="ignore"):  # the envelope at 0°, which is not used
        densities = np.asarray(aperture.off_axis(_ANGLES_DEG, far_m))
    over = np.flatnonzero(~np.asarray(within(densities, verdict.limit_mw_cm2)))
    if "beside" in verdict.zones or len(_ANGLES_DEG) - 1 in over:
        return None
    if over.size:
        # In the far field the density falls as 1/R². Each reach is drawn at the next angle, to err outward.
        reach_m = far_m * np.sqrt(np.maximum(densities[: over[-1] + 1] / verdict.limit_mw_cm2, 1))
        reach_m = np.concatenate([reach_m[:1], reach_m, [far_m]])
        angles_rad = np.radians(np.append(_ANGLES_DEG[: over[-1] + 2], _ANGLES_DEG[over[-1] + 1]))
        edge = np.column_stack([reach_m * np.cos(angles_rad), reach_m * np.sin(angles_rad)])
    else:
        edge = np.array([[verdict.safe_distance_m, 0]])
    return np.vstack([edge, [edge[-1, 0], diameter_m], [0, diameter_m]])
