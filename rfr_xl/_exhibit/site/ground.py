"""The most that each cell of a plan's grid can give a person who stands on the ground.

A beam may be far narrower than a cell, so no cell is judged by its centre. A source's density on the ground depends
only on the range, and on the turn from the arc that it sweeps. It is tabulated over those two, starting on the arc
itself, and a cell takes the highest entry over all the ranges and turns that it holds.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._core import duties, heights, point, pointing
from ..._core.limits import within
from ..._study.site.results import category
from ..._study.site.sources import NEAREST_M, Source
from ..._study.table import TIERS

Array: TypeAlias = NDArray[np.float64]

_STEP = 1.015  # from one range to the next
_EVEN_M = 2  # within about this range, the steps are even
_TURNS_DEG = np.concatenate([[0], np.geomspace(0.5, 180, 60)])
_NEGLIGIBLE = 1e-4  # of a limit: the table ends there, and its last row stands for all beyond
_RINGS_PER_CELL = 4


class Grid(NamedTuple):
    """Square cells, from the south-west corner."""

    west_m: float
    south_m: float
    cell_m: float
    columns: int
    rows: int

    @property
    def east_m(self) -> Array:
        """Of each column's centre."""
        return self.west_m + self.cell_m * (np.arange(self.columns, dtype=float) + 0.5)

    @property
    def north_m(self) -> Array:
        """Of each row's centre."""
        return self.south_m + self.cell_m * (np.arange(self.rows, dtype=float) + 0.5)

    def covered_by(self, other: "Grid") -> NDArray[np.bool_]:
        """Which cells lie wholly within another grid."""
        half_m = self.cell_m / 2
        columns = (self.east_m - half_m >= other.east_m[0]) & (self.east_m + half_m <= other.east_m[-1])
        rows = (self.north_m - half_m >= other.north_m[0]) & (self.north_m + half_m <= other.north_m[-1])
        return np.outer(rows, columns)


class Footprint:
    """One source's density on the ground, in mW/cm²."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._ranges_m = _ranges_m(source)
        aim = source.aim
        behind_deg = (360 - pointing.sweep(aim.azimuth_from_deg, aim.azimuth_to_deg)) / 2
        self._turns_deg = _TURNS_DEG[np.less_equal(_TURNS_DEG, behind_deg)]
        bearings_rad = np.radians(aim.azimuth_to_deg + self._turns_deg)
        east_m = source.placement.east_m + np.outer(self._ranges_m, np.sin(bearings_rad))
        north_m = source.placement.north_m + np.outer(self._ranges_m, np.cos(bearings_rad))
        table = _margins(source, self._ranges_m)[:, None] * source.standing_density(east_m, north_m, 0)
        table = np.minimum(table, _peak_mw_cm2(source))
        # Each entry then stands for its own turn and every wider one.
        self._table = np.maximum.accumulate(table[:, ::-1], axis=1)[:, ::-1]

    def reach_m(self, fraction_of_limit: float) -> float:
        """The range beyond which it gives no more than that fraction of the general limit."""
        over = np.flatnonzero(self._table[:-1, 0] > fraction_of_limit * self.source.limit("general"))
        return float(self._ranges_m[over[-1] + 1]) if over.size else 0

    def on(self, grid: Grid) -> Array:
        """The highest in each cell, by row and column."""
        spot, aim = self.source.placement, self.source.aim
        east_m, north_m = np.meshgrid(grid.east_m - spot.east_m, grid.north_m - spot.north_m)
        range_m = np.hypot(east_m, north_m)
        corner_m = grid.cell_m / np.sqrt(2)
        spread_deg = np.degrees(np.arcsin(corner_m / np.maximum(range_m, corner_m)))
        turn_deg = pointing.turn(east_m, north_m, aim.azimuth_from_deg, aim.azimuth_to_deg)
        least_turn_deg = np.where(range_m > corner_m, np.maximum(turn_deg - spread_deg, 0), 0)
        columns = np.searchsorted(self._turns_deg, least_turn_deg, "right") - 1
        # Cells at nearly the same range share a ring, and so one search of the table.
        ring_m = grid.cell_m / _RINGS_PER_CELL
        rings = ((range_m - range_m.min()) / ring_m).astype(int)
        inner_m = range_m.min() + ring_m * np.arange(rings.max() + 1)
        highest: Array = self._between(inner_m - corner_m, inner_m + ring_m + corner_m)[rings, columns]
        return highest

    def _between(self, nearest_m: Array, farthest_m: Array) -> Array:
        """For each pair of ranges, the highest of the rows that enclose it."""
        firsts = np.maximum(np.searchsorted(self._ranges_m, nearest_m, "right") - 1, 0)
        lasts = np.searchsorted(self._ranges_m, farthest_m)
        return np.array([self._table[first : last + 1].max(axis=0) for first, last in zip(firsts, lasts, strict=True)])


def _ranges_m(source: Source) -> Array:
    steps = np.log1p(_farthest_m(source) / _EVEN_M) / np.log(_STEP)
    even_m = _EVEN_M * (_STEP ** np.arange(steps + 2) - 1)
    return np.union1d(even_m, [each for each in _slivers_m(source) if 0 < each < even_m[-1]])


def _slivers_m(source: Source) -> Iterator[float]:
    """Where a strip thinner than a step may lie: as the far field starts, and where a falling beam comes down."""
    regions, aim = source.assessment.regions, source.aim
    if not regions:
        return
    far_m = regions.farfield_distance_m * (1 + heights.NUDGE)
    for height_m in heights.STEPS_M:
        up_m = height_m - source.placement.centre_height_m
        yield math.sqrt(max(far_m**2 - up_m**2, 0))
        for elevation_deg in filter(None, (aim.lowest_elevation_deg, aim.highest_elevation_deg)):
            yield up_m / math.tan(math.radians(elevation_deg))


def _margins(source: Source, ranges_m: Array) -> Array:
    """How much higher the density can be just after the range before, if a beam's edge lies there."""
    height_m = source.placement.centre_height_m
    gap_m = max(height_m - heights.PERSON_M, -height_m, NEAREST_M)
    distances_m = np.hypot(ranges_m, gap_m)
    return np.concatenate([[1], (distances_m[1:] / distances_m[:-1]) ** 2])


def _peak_mw_cm2(source: Source) -> float:
    """The margin must not draw a zone around an antenna that is within the limit everywhere."""
    regions = source.assessment.regions
    return max(regions.surface_mw_cm2, regions.nearfield_mw_cm2, regions.farfield_mw_cm2) if regions else math.inf


def _farthest_m(source: Source) -> float:
    used, regions = source.assessment.used, source.assessment.regions
    level_mw_cm2 = _NEGLIGIBLE * source.limit("general")
    faint_m = point.distance(used.power_w, used.gain_dbi, level_mw_cm2, point.GROUND_REFLECTION)
    return float(max(faint_m, regions.farfield_distance_m + (used.diameter_m or 0) if regions else 0))


class View(NamedTuple):
    """By row and column: each cell's zone, and the index of the source that gives it most.

    A zone is a category. Under other standards, 2 is above the general limit and 3 above the occupational.
    """

    grid: Grid
    zones: NDArray[np.int_]
    largest: NDArray[np.intp]


def view_of(footprints: Sequence[Footprint], grid: Grid, standard: str) -> View:
    sources = [footprint.source for footprint in footprints]
    densities = [footprint.on(grid) for footprint in footprints]

    def fractions(tier: str) -> Array:
        return np.array([density / source.limit(tier) for source, density in zip(sources, densities, strict=True)])

    if standard == duties.STANDARD:
        zones = np.asarray(category(sources, densities), int)
    else:
        zones = 1 + np.sum([np.logical_not(within(fractions(tier).sum(axis=0), 1)) for tier in TIERS], axis=0)
    return View(grid, zones, fractions("general").argmax(axis=0))
