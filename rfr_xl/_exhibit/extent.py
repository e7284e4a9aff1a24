"""How far along and beside its axis a beam could exceed a limit."""

import numpy as np
from numpy.typing import NDArray

from .._core.limits import within
from .._functions.library import offaxis
from .findings import Finding, Verdict

_ANGLES_DEG = np.concatenate([[0], np.geomspace(0.5, 90, 2000)])


def outline(finding: Finding, verdict: Verdict) -> NDArray[np.float64] | None:
    """The edge of the region, as (distance along the axis, distance from it) in metres, from its tip back to the dish.

    For a beam that exceeds the limit. None if the method sets the region no edge to the side.
    """
    diameter_m, far_m = finding.dish["diameter_m"], finding.figures["farfield_distance_m"]
    densities = np.asarray(offaxis(angle_deg=_ANGLES_DEG, distance_m=far_m, envelope="FCC", **finding.dish))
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
