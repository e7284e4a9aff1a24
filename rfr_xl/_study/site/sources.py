"""An antenna in its spot, and the density that it can give anywhere on the site, aiming its worst."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..._core import envelopes, heights, point, pointing, surroundings
from ..._core.numeric import Floats
from ..results import Assessment
from .model import Placement

ENVELOPE = "FCC"
NEAREST_M = 0.001  # to a point antenna, whose density has no bound


class Aim(NamedTuple):
    """In the order of RFR_BEAM_ANGLE's arguments."""

    azimuth_from_deg: float = 0
    azimuth_to_deg: float = 360
    lowest_elevation_deg: float = -90
    highest_elevation_deg: float = 90


@dataclass(frozen=True)
class Source:
    """`name` is the model, with a number if the model stands in several spots. Densities are in mW/cm², and the
    coordinates of points may be arrays that broadcast.
    """

    name: str
    placement: Placement
    assessment: Assessment

    @property
    def aim(self) -> Aim:
        """With the blanks filled in. A point antenna radiates in every direction."""
        if not self.assessment.regions:
            return Aim()
        given = {field: getattr(self.placement, field) for field in Aim._fields}
        return Aim(**{field: value for field, value in given.items() if value is not None})

    def limit(self, tier: str) -> float:
        return self.assessment.tiers[tier].limit_mw_cm2

    def density(self, east_m: Floats, north_m: Floats, height_m: Floats) -> Floats:
        """At points of the site."""
        spot = self.placement
        return self._density(east_m - spot.east_m, north_m - spot.north_m, height_m - spot.centre_height_m)

    def standing_density(self, east_m: Floats, north_m: Floats, floor_height_m: Floats) -> Floats:
        """The highest from the floor to the top of a person who stands there."""
        east_m = east_m - self.placement.east_m
        north_m = north_m - self.placement.north_m
        feet_m = floor_height_m - self.placement.centre_height_m

        def at(up_m: Floats, least_angle_deg: Floats = 0) -> Floats:
            return self._density(east_m, north_m, np.clip(up_m, feet_m, feet_m + heights.PERSON_M), least_angle_deg)

        highest_mw_cm2 = at(0)
        if not self.assessment.regions:
            return highest_mw_cm2
        near_edge_m, far_edge_m = self._beam_edges(east_m, north_m, feet_m)
        for up_m in (*(feet_m + step_m for step_m in heights.STEPS_M), near_edge_m, far_edge_m):
            highest_mw_cm2 = np.maximum(highest_mw_cm2, at(up_m))
        # The envelope steps up a few degrees out, so the nearest aim is not always the worst.
        step_deg = envelopes.step_angle(self.assessment.used.frequency_ghz, ENVELOPE) * (1 + heights.NUDGE)
        return np.maximum(highest_mw_cm2, at(far_edge_m, step_deg))

    def _beam_edges(self, east_m: Floats, north_m: Floats, feet_m: Floats) -> tuple[Floats, Floats]:
        """The heights at which the near field's beam and the far field's begin, from the antenna's centre."""
        used, regions, aim = self.assessment.used, self.assessment.regions, self.aim
        assert regions and used.diameter_m and used.area_m2
        level_m = np.hypot(east_m, north_m)
        turn_deg = pointing.turn(east_m, north_m, aim.azimuth_from_deg, aim.azimuth_to_deg)
        flattest_deg = float(np.clip(0, aim.lowest_elevation_deg, aim.highest_elevation_deg))
        # -1 turns the picture over: for a beam that falls, or one that can be level and has the person below it.
        side = np.where((flattest_deg or feet_m + heights.PERSON_M / 2) < 0, -1.0, 1.0)
        steepest_deg = np.maximum(side * aim.lowest_elevation_deg, side * aim.highest_elevation_deg)
        lobe_deg = surroundings.main_lobe(used.frequency_ghz, used.diameter_m, ENVELOPE, used.area_m2)
        near_m = heights.near_beam_edge(level_m, turn_deg, abs(flattest_deg), used.diameter_m)
        far_m = heights.far_beam_edge(
            level_m, turn_deg, abs(flattest_deg), steepest_deg, lobe_deg, regions.farfield_distance_m
        )
        return side * near_m, side * far_m

    def _density(self, east_m: Floats, north_m: Floats, up_m: Floats, least_angle_deg: Floats = 0) -> Floats:
        """At points given from the antenna's centre."""
        used, regions = self.assessment.used, self.assessment.regions
        distance_m = np.maximum(np.sqrt(east_m**2 + north_m**2 + up_m**2), NEAREST_M)
        if not (regions and used.diameter_m and used.area_m2):
            return point.density(used.power_w, used.gain_dbi, distance_m, point.GROUND_REFLECTION)
        angle_deg = np.maximum(pointing.beam_angle(east_m, north_m, up_m, *self.aim), least_angle_deg)
        with np.errstate(divide="ignore"):  # the envelope has no value on the axis, where it is not used
            beyond_mw_cm2 = surroundings.offaxis(
                used.frequency_ghz,
                used.power_w,
                used.diameter_m,
                used.gain_dbi,
                angle_deg,
                distance_m,
                ENVELOPE,
                regions.efficiency,
                used.area_m2,
            )
        return np.where(distance_m <= used.diameter_m * (1 + heights.NUDGE), regions.surface_mw_cm2, beyond_mw_cm2)
