"""Every figure and verdict of a study's antennas."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from .._core.limits import EXCEEDING, WITHIN
from . import mitigation
from .model import Antenna, Study
from .reference import EXAMPLES_MITIGATION, is_borrowed
from .steps import figures
from .steps.fleet import Group, groups
from .steps.used import Used, run, values_used
from .steps.validity import cautions_in
from .table import DENSITY_ROWS, TIER_ROWS, TIERS, ZONES, Row


class Regions(NamedTuple):
    """An aperture's figures. `efficiency` is the fraction in use. The feed's density needs the feed's diameter."""

    efficiency: float
    implied_efficiency: float
    surface_mw_cm2: float
    nearfield_mw_cm2: float
    nearfield_distance_m: float
    transition_mw_cm2: float
    farfield_distance_m: float
    one_diameter_mw_cm2: float
    farfield_mw_cm2: float
    feed_mw_cm2: float | None
    ground_mw_cm2: float


class Exposure(NamedTuple):
    """An antenna against one tier. A point antenna has no highest power: near enough, any power exceeds the limit."""

    limit_mw_cm2: float
    safe_distance_m: float
    max_power_w: float | None
    max_beam_power_w: float | None
    exceeded: tuple[Row, ...]
    zones: tuple[str, ...]

    @property
    def result(self) -> str:
        return verdict(self.zones)

    def figure(self, row: Row) -> float | None:
        """For a row of TIER_ROWS."""
        value: float | None = getattr(self, row.key)
        return value

    def verdict(self, row: Row) -> str:
        return EXCEEDING if row in self.exceeded else WITHIN


class Assessment(NamedTuple):
    """A point antenna has no `regions`. `category` is the highest around it, under the FCC standard alone."""

    antenna: Antenna
    used: Used
    regions: Regions | None
    tiers: dict[str, Exposure]
    category: int | None
    warnings: list[str]

    @property
    def exposure(self) -> Exposure:
        """Against the antenna's own tier."""
        return self.tiers[self.antenna.tier]

    @property
    def needs_mitigation(self) -> bool:
        """Whatever its own tier: something must keep the public out."""
        return bool(self.tiers["general"].zones) and mitigation.is_missing(self.antenna)

    def figure(self, row: Row) -> float | None:
        """For a row of INPUT_ROWS or FIGURE_ROWS, or EFFICIENCY_ROW. None where it does not apply."""
        if row.function_name and not self.regions:
            return None
        value: float | None = getattr(self.regions if row.function_name else self.used, row.key)
        return value


def exceeded_zones(is_exceeded: Callable[[str], bool], *, is_point: bool) -> tuple[str, ...]:
    """The zones in which a limit is exceeded. Near enough, a point antenna exceeds any limit."""
    return ("beam",) if is_point else tuple(filter(is_exceeded, ZONES))


def verdict(zones: tuple[str, ...]) -> str:
    return EXCEEDING if zones else WITHIN


def assess(study: Study) -> list[Assessment]:
    """Every figure and verdict, for a study whose antennas have no `validity.faults`."""
    antennas = study.antennas
    used = [values_used(antenna) for antenna in antennas]
    warnings = [[*antenna.warnings, *own.warnings] for antenna, own in zip(antennas, used, strict=True)]
    found: dict[int, Assessment] = {}
    for group in groups(antennas, used, study.standard):
        run([figures.efficiencies, *figures.STEPS], group.values)
        for index, caution in cautions_in(group):
            warnings[index].append(caution)
        categories = group.column(group.values.get("category"))
        exposures = zip(*(_exposures(group, tier) for tier in TIERS), strict=True)
        for index, regions, category, tiers in zip(group.indexes, _regions(group), categories, exposures, strict=True):
            by_tier = dict(zip(TIERS, tiers, strict=True))
            number = category and int(category)
            found[index] = Assessment(antennas[index], used[index], regions, by_tier, number, warnings[index])
    for antenna, own in zip(antennas, warnings, strict=True):
        if is_borrowed(antenna):
            own.append(EXAMPLES_MITIGATION)
    return [found[index] for index in range(len(antennas))]


def _regions(group: Group) -> list[Regions | None]:
    if figures.is_point(group.values):
        return group.column(None)
    columns = [group.column(group.values.get(field)) for field in Regions._fields]
    return list(map(Regions._make, zip(*columns, strict=True)))


def _exposures(group: Group, tier: str) -> Iterator[Exposure]:
    values = run(figures.TIER_STEPS, group.values | {"tier": tier})
    numbers = zip(*(group.column(values.get(row.key)) for row in TIER_ROWS), strict=True)
    are_within = zip(*(group.column(values.get(figures.within_key(row), True)) for row in DENSITY_ROWS), strict=True)
    for own, flags in zip(numbers, are_within, strict=True):
        yield Exposure._make((*own, *_exceeded(flags, figures.is_point(values))))


@cache
def _exceeded(are_within: tuple[bool, ...], is_point: bool) -> tuple[tuple[Row, ...], tuple[str, ...]]:
    """The rows that exceed the limit, and their zones."""
    rows = tuple(row for row, is_within in zip(DENSITY_ROWS, are_within, strict=True) if not is_within)
    return rows, exceeded_zones(lambda zone: any(row.zone == zone for row in rows), is_point=is_point)
