"""The columns of the Site sheet's two tables. Each key is a field of Placement or of Place."""

from typing import NamedTuple

from ..._core.ranges import AIM_ELEVATION_DEG, AZIMUTH_DEG, Range
from ..._functions import units
from ..._functions.arguments import Number
from ..columns import TIER, Column

SHEET = "Site"
AS_READ = ", as read"  # ends the heading of an input's working column
NOT_PLAIN = "must be a plain number, in the unit of its heading"

_COORDINATE_M = Range(-20_000, 20_000)  # short of a date's serial number
_HEIGHT_M = Range(-1000, 1000)


class SiteTable(NamedTuple):
    """`name` is the defined name that marks it. Its first column holds text."""

    title: str
    name: str
    columns: tuple[Column, ...]


def _length(key: str, title: str, meaning: str, allowed: Range) -> Column:
    return Column(key, title, Number(key, title.lower(), meaning, units.LENGTH, allowed))


def _angle(key: str, title: str, meaning: str, allowed: Range) -> Column:
    return Column(key, title, Number(key, title.lower(), meaning, units.ANGLE, allowed, optional=True))


def heading(column: Column) -> str:
    return column.heading.replace("(degrees)", "(°)")


ANTENNA = Column("model", "Antenna")
EAST = _length("east_m", "East", "From any one point of the site. West is negative.", _COORDINATE_M)
NORTH = _length("north_m", "North", "From the same point. South is negative.", _COORDINATE_M)
CENTRE_HEIGHT = _length("centre_height_m", "Centre height", "Of the aperture's centre, above the ground.", _HEIGHT_M)
AZIMUTH_FROM = _angle("azimuth_from_deg", "Azimuth from", "Clockwise from north. Blank: all round.", AZIMUTH_DEG)
AZIMUTH_TO = _angle("azimuth_to_deg", "Azimuth to", "Clockwise from the first. Blank: all round.", AZIMUTH_DEG)
LOWEST = _angle("lowest_elevation_deg", "Lowest elevation", "At which it can transmit.", AIM_ELEVATION_DEG)
HIGHEST = _angle("highest_elevation_deg", "Highest elevation", "Blank: 90.", AIM_ELEVATION_DEG)
PLACE = Column("name", "Place")
FLOOR_HEIGHT = _length("floor_height_m", "Floor height", "Of what people stand on, above the ground.", _HEIGHT_M)

PLACEMENTS = SiteTable(
    "Antennas in place",
    "study_placements",
    (ANTENNA, EAST, NORTH, CENTRE_HEIGHT, AZIMUTH_FROM, AZIMUTH_TO, LOWEST, HIGHEST),
)
PLACES = SiteTable("Places that people can reach", "study_places", (PLACE, EAST, NORTH, FLOOR_HEIGHT, TIER))
TABLES = (PLACEMENTS, PLACES)
NAMES = tuple(table.name for table in TABLES)
