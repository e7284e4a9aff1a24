"""What ground the plans cover: all of the site and its zones, and then closer views where those are needed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._study.site.model import Place
from .ground import Footprint, Grid, view_of

COLUMNS, ROWS = 500, 380
MOST_PLANS = 3
_BORDER = 1.3  # room for arcs and tags
_CLOSER = 3  # a view is worth its page if its scale is this many times larger
_OVERLAP = 2  # a closer view replaces whole cells of the last one: this many beyond what it must show
_LEAST_ROOM_M = 5


class Bounds(NamedTuple):
    west_m: float
    south_m: float
    east_m: float
    north_m: float

    def widened(self, by_m: float) -> "Bounds":
        return Bounds(self.west_m - by_m, self.south_m - by_m, self.east_m + by_m, self.north_m + by_m)

    def grid(self, border: float = _BORDER, coarser: int = 1) -> Grid:
        """With these bounds in its middle."""
        columns, rows = COLUMNS // coarser, ROWS // coarser
        cell_m = border * max((self.east_m - self.west_m) / columns, (self.north_m - self.south_m) / rows)
        west_m = (self.west_m + self.east_m - columns * cell_m) / 2
        south_m = (self.south_m + self.north_m - rows * cell_m) / 2
        return Grid(west_m, south_m, cell_m, columns, rows)


def _around(east_m: float, north_m: float, radius_m: float) -> Bounds:
    return Bounds(east_m - radius_m, north_m - radius_m, east_m + radius_m, north_m + radius_m)


def _enclosing(parts: Sequence[Bounds]) -> Bounds:
    west_m, south_m, east_m, north_m = zip(*parts, strict=True)
    return Bounds(min(west_m), min(south_m), max(east_m), max(north_m))


def _around_each(footprints: Sequence[Footprint], radii_m: Sequence[float]) -> Bounds:
    spots = [footprint.source.placement for footprint in footprints]
    return _enclosing([_around(spot.east_m, spot.north_m, each) for spot, each in zip(spots, radii_m, strict=True)])


def grids(footprints: Sequence[Footprint], places: Sequence[Place], standard: str) -> list[Grid]:
    """The first holds every antenna, place and zone."""
    room_m = [max(2 * (each.source.assessment.used.diameter_m or 0), _LEAST_ROOM_M) for each in footprints]
    antennas = _around_each(footprints, room_m)
    listed = _enclosing([antennas, *(_around(place.east_m, place.north_m, 0) for place in places)])
    # Where a sum is above 1, some source gives more than an equal share.
    reaches_m = [each.reach_m(1 / len(footprints)) for each in footprints]
    whole = _enclosing([listed, _around_each(footprints, reaches_m)])
    for _ in range(2):  # the second search has smaller cells
        whole = _enclosing([listed, *_zones_within(whole, footprints, standard)])
    found = [whole.grid()]
    for bounds in (listed, antennas):
        closer = bounds.widened(_OVERLAP * found[-1].cell_m).grid()
        if _CLOSER * closer.cell_m < found[-1].cell_m:
            found.append(closer)
    return found


def _zones_within(bounds: Bounds, footprints: Sequence[Footprint], standard: str) -> list[Bounds]:
    grid = bounds.grid(border=1, coarser=4)
    rows, columns = np.nonzero(view_of(footprints, grid, standard).zones > 1)
    if not rows.size:
        return []
    return [_around(grid.east_m[end(columns)], grid.north_m[end(rows)], grid.cell_m / 2) for end in (np.min, np.max)]
