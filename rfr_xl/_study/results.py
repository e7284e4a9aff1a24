"""Every figure and verdict of a study."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._core import duties, point
from .._core.limits import EXCEEDING, WITHIN, within
from .._core.numeric import Floats
from .._functions.call import explain, sentence
from .._functions.function import Values
from .._functions.rules import CAUTIONS, apply
from .._functions.sheet_only import CHECK
from .antenna_arrays import as_arrays, breaches
from .mitigation import EXAMPLES_MITIGATION, is_borrowed, measures
from .model import POINT, Antenna, Study
from .table import DENSITY_ROWS, FIGURE_ROWS, LIMIT_ROW, SAFE_DISTANCE_ROW, TIER_ROWS, TIERS, ZONES, Row
from .used import Used, values_used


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
        return EXCEEDING if self.zones else WITHIN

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
        return bool(self.tiers["general"].zones) and not measures(self.antenna)

    def figure(self, row: Row) -> float | None:
        """For a row of INPUT_ROWS or FIGURE_ROWS, or EFFICIENCY_ROW. None where it does not apply."""
        if row.function_name and not self.regions:
            return None
        value: float | None = getattr(self.regions if row.function_name else self.used, row.key)
        return value


def assess(study: Study) -> list[Assessment]:
    used = [values_used(antenna) for antenna in study.antennas]
    values = as_arrays(study.antennas, used, study.standard)
    values |= {row.key: _figure(row, values) for row in FIGURE_ROWS}
    regions = _by_antenna([values[field] for field in Regions._fields])
    exposures = zip(*(_exposures(values | {"tier": tier}) for tier in TIERS), strict=True)
    categories = _categories(values)
    warnings = _warnings(study.antennas, used, values)
    return [
        Assessment(
            antenna,
            own,
            None if own.shape == POINT else Regions._make(figures),
            dict(zip(TIERS, tiers, strict=True)),
            category,
            sentences,
        )
        for antenna, own, figures, tiers, category, sentences in zip(
            study.antennas, used, regions, exposures, categories, warnings, strict=True
        )
    ]


def _figure(row: Row, values: Values) -> Floats:
    figure: Floats = apply(row.function.formula, values | row.words)
    return figure


def _by_antenna(columns: list[Floats]) -> Iterator[tuple[float | None, ...]]:
    """With None for NaN."""
    return zip(*(np.where(np.isnan(column), np.array(None), column).tolist() for column in columns), strict=True)


def _exposures(values: Values) -> Iterator[Exposure]:
    limit = values["limit"] = _figure(LIMIT_ROW, values)
    is_point = np.isnan(values["diameter_m"])
    figures = {row.key: _figure(row, values) for row in TIER_ROWS}
    point_m = point.distance(values["power_w"], values["gain_dbi"], limit, point.GROUND_REFLECTION)
    figures[SAFE_DISTANCE_ROW.key] = np.where(is_point, point_m, figures[SAFE_DISTANCE_ROW.key])
    over = [(~np.isnan(values[row.key]) & ~np.asarray(within(values[row.key], limit))).tolist() for row in DENSITY_ROWS]
    for own, has_no_aperture, *flags in zip(_by_antenna(list(figures.values())), is_point.tolist(), *over, strict=True):
        exceeded = tuple(row for row, flag in zip(DENSITY_ROWS, flags, strict=True) if flag)
        found = {"beam"} if has_no_aperture else {row.zone for row in exceeded}
        yield Exposure._make((*own, exceeded, tuple(zone for zone in ZONES if zone in found)))


def _categories(values: Values) -> list[int | None]:
    if values["standard"] != duties.STANDARD:
        return [None] * len(values["frequency_ghz"])
    highest_mw_cm2 = np.fmax.reduce([values[row.key] for row in DENSITY_ROWS])
    highest_mw_cm2 = np.where(np.isnan(values["diameter_m"]), np.inf, highest_mw_cm2)
    categories: list[int | None] = np.asarray(duties.category(values["frequency_ghz"], highest_mw_cm2), int).tolist()
    return categories


def _warnings(antennas: list[Antenna], used: list[Used], values: Values) -> list[list[str]]:
    warnings = [[*antenna.warnings, *map(sentence, own.warnings)] for antenna, own in zip(antennas, used, strict=True)]
    for rule in CAUTIONS:
        for index, dish in breaches(rule, values):
            warnings[index].append(sentence(explain(CHECK, rule, dish)))
    for antenna, own in zip(antennas, warnings, strict=True):
        if is_borrowed(antenna):
            own.append(sentence(EXAMPLES_MITIGATION))
    return warnings
