"""How far each category of 47 CFR 1.1307(b)(4) reaches around an antenna."""

from typing import NamedTuple

from .._core import dish, duties, point
from .._core.limits import within
from .results import Assessment
from .table import DENSITY_ROWS, ZONES

NAMES = {1: "One", 2: "Two", 3: "Three", 4: "Four"}


class Reach(NamedTuple):
    """Where the density is above a category's threshold. `distance_m` is along the axis: 0 if the beam never is."""

    category: int
    threshold_mw_cm2: float
    distance_m: float
    zones: tuple[str, ...]


def reaches(assessment: Assessment) -> list[Reach]:
    """From Category Two up to the antenna's highest. Empty under any standard but the FCC's."""
    return [
        _reach(assessment, category, float(threshold_mw_cm2))
        for category, threshold_mw_cm2 in duties.thresholds(assessment.used.frequency_ghz).items()
        if category <= (assessment.category or 0)
    ]


def _reach(assessment: Assessment, category: int, threshold_mw_cm2: float) -> Reach:
    used, regions = assessment.used, assessment.regions
    if not (regions and used.diameter_m and used.area_m2):
        distance_m = point.distance(used.power_w, used.gain_dbi, threshold_mw_cm2, point.GROUND_REFLECTION)
        return Reach(category, threshold_mw_cm2, float(distance_m), ("beam",))
    distance_m = dish.safe_distance(
        used.frequency_ghz,
        used.power_w,
        used.diameter_m,
        used.gain_dbi,
        threshold_mw_cm2,
        regions.efficiency,
        used.area_m2,
    )
    above = {row.zone for row in DENSITY_ROWS if not within(assessment.figure(row) or 0, threshold_mw_cm2)}
    return Reach(category, threshold_mw_cm2, float(distance_m), tuple(zone for zone in ZONES if zone in above))
