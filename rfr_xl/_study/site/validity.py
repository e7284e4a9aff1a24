"""What voids the places' verdicts, although each input is within its range. The Site sheet uses the same words."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..model import POINT, Antenna
from ..used import Fault
from . import columns as site_columns
from .model import Placement

UNKNOWN_MODEL = Fault(site_columns.ANTENNA, "no row of Antennas has this model")
REPEATED_MODEL = Fault(site_columns.ANTENNA, "several rows of Antennas have this model: give each its own name")
ONE_AZIMUTH = Fault(site_columns.AZIMUTH_FROM, "give both azimuths, or neither for all round")
NO_ELEVATION = Fault(site_columns.LOWEST, "lowest elevation is blank")
FALLING_ELEVATIONS = Fault(site_columns.LOWEST, "lowest elevation is above the highest")
NO_NAME = Fault(site_columns.PLACE, "the place has no name")
NOTHING_PLACED = "there are places, but no antenna is in place"


def model_key(model: str) -> str:
    """Models match whatever their case and spacing."""
    return " ".join(model.lower().split())


def site_faults(placements: Sequence[Placement], antennas: Sequence[Antenna]) -> Iterator[tuple[int, Fault]]:
    """Each fault with its placement's index. A study may hold only placements that have none, and places only if it
    holds a placement.
    """
    by_model = defaultdict(list)
    for antenna in antennas:
        if antenna.model:
            by_model[model_key(antenna.model)].append(antenna)
    for index, placement in enumerate(placements):
        if fault := _fault(placement, by_model[model_key(placement.model)]):
            yield index, fault


def _fault(placement: Placement, namesakes: list[Antenna]) -> Fault | None:
    if len(namesakes) != 1:
        return REPEATED_MODEL if namesakes else UNKNOWN_MODEL
    if (placement.azimuth_from_deg is None) != (placement.azimuth_to_deg is None):
        return ONE_AZIMUTH
    if placement.lowest_elevation_deg is None:
        return None if namesakes[0].shape == POINT else NO_ELEVATION
    if placement.highest_elevation_deg is not None and placement.lowest_elevation_deg > placement.highest_elevation_deg:
        return FALLING_ELEVATIONS
    return None
