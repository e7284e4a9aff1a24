"""The space around an antenna that a sign must keep people out of."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from .._core import surroundings
from .._core.limits import within
from .._exhibit.drawings.extent import FORWARD_DEG
from .._study.results import Assessment

_ANGLES_DEG = np.concatenate([FORWARD_DEG, np.linspace(91, 180, 90)])
_ENVELOPE = "FCC"


class Space(NamedTuple):
    """A ball around the antenna, and a cylinder along its beam. `along_m` is 0 if the beam stays within the level.

    `to_ground` adds what lies between the antenna and the ground, however high it stands.
    """

    around_m: float
    along_m: float = 0
    aside_m: float = 0
    to_ground: bool = False

    @property
    def has_beam(self) -> bool:
        return self.along_m > self.around_m

    @property
    def farthest_m(self) -> float:
        return max(self.around_m, self.along_m)


def union(spaces: Iterable[Space]) -> Space:
    return Space._make(max(values) for values in zip(*spaces, strict=True))


def space_above(assessment: Assessment, level_mw_cm2: float, distance_m: float, zones: tuple[str, ...]) -> Space:
    """Holds every point above a level that the antenna exceeds in those zones, as far as that distance on its axis."""
    used, regions = assessment.used, assessment.regions
    if not (regions and used.diameter_m and used.area_m2):
        return Space(distance_m)
    # The method tells no points apart within a diameter of the centre, or of the axis.
    if "beam" not in zones:
        return Space(used.diameter_m, to_ground="ground" in zones)
    far_m = regions.farfield_distance_m
    far_mw_cm2 = surroundings.offaxis(
        used.frequency_ghz,
        used.power_w,
        used.diameter_m,
        used.gain_dbi,
        _ANGLES_DEG,
        far_m,
        _ENVELOPE,
        regions.efficiency,
        used.area_m2,
    )
    reach_m = np.where(within(far_mw_cm2, level_mw_cm2), 0, far_m * np.sqrt(far_mw_cm2 / level_mw_cm2))
    # Each reach counts at the next angle, to err outward.
    aside_m = reach_m[:-1] * np.sin(np.radians(np.minimum(_ANGLES_DEG[1:], 90)))
    around_m = max(used.diameter_m, reach_m[_ANGLES_DEG >= 90].max(), far_m if "beside" in zones else 0)
    return Space(float(around_m), distance_m, float(max(around_m, aside_m.max())), "ground" in zones)
