"""Finds room on a plan for each marker's tag. Lengths are in inches, from the plan's corner."""

from collections.abc import Sequence

import numpy as np

from ..._core.numeric import Array

_LETTER_IN, _LINE_IN, _MARKER_IN = 0.075, 0.14, 0.13
_BEARINGS_RAD = np.radians([45, 315, 0, 90, 270, 135, 225, 180, 22, 338, 68, 292, 112, 248, 158, 202])
_DISTANCES_IN = (0.09, 0.2, 0.34, 0.5, 0.7, 0.95)


def tag_centres(markers_in: Array, tags: Sequence[str], size_in: tuple[float, float], taken: Array) -> Array:
    """Chooses where each tag stands.

    Each tag takes the nearest spot that is inside the plan and covers nothing, or else the one that covers least.

    `taken` holds what else to avoid, as rows of a centre's x and y and a half width and height.
    """
    boxes = np.vstack([taken, np.column_stack([markers_in, np.full_like(markers_in, _MARKER_IN / 2)])])
    ways = np.column_stack([np.sin(_BEARINGS_RAD), np.cos(_BEARINGS_RAD)])
    centres = []
    for marker, tag in zip(markers_in, tags, strict=True):
        half = np.array([_LETTER_IN * len(tag), _LINE_IN]) / 2
        spots = np.vstack([marker + ways * (distance_in + half) for distance_in in _DISTANCES_IN])
        overlaps = np.maximum(half + boxes[:, 2:] - np.abs(spots[:, None] - boxes[:, :2]), 0)
        is_outside = ((spots < half) | (spots > np.array(size_in) - half)).any(axis=1)
        best = spots[np.argmin(overlaps.prod(axis=2).sum(axis=1) + is_outside)]
        centres.append(best)
        boxes = np.vstack([boxes, [*best, *half]])
    return np.array(centres)
