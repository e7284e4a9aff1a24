"""What the Site sheet holds."""

from typing import NamedTuple

from ..._functions.library import DEFAULT_TIER


class Placement(NamedTuple):
    """Where an antenna stands, and where it can aim. Blank azimuths mean all round. A point antenna needs no aim."""

    model: str
    east_m: float
    north_m: float
    centre_height_m: float
    azimuth_from_deg: float | None = None
    azimuth_to_deg: float | None = None
    lowest_elevation_deg: float | None = None
    highest_elevation_deg: float | None = None


class Place(NamedTuple):
    """A spot that people can reach."""

    name: str
    east_m: float
    north_m: float
    floor_height_m: float
    tier: str = DEFAULT_TIER


class Layout(NamedTuple):
    """The Site sheet's two tables. All heights are above one level, the ground."""

    placements: tuple[Placement, ...] = ()
    places: tuple[Place, ...] = ()

    @property
    def is_empty(self) -> bool:
        return not (self.placements or self.places)
