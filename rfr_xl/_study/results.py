"""Every figure and verdict of a study, computed for all its antennas at once."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .._core.limits import EXCEEDING, WITHIN, within
from .._functions.call import explain, sentence
from .._functions.catalogue import FUNCTIONS
from .._functions.function import Values
from .._functions.rules import CAUTIONS, Rule, apply
from .model import Antenna, Study
from .table import FIGURE_ROWS, INPUT_ROWS, LIMIT_ROW, TIER_ROWS, TIERS, ZONES, Row

_CHECK = FUNCTIONS["RFR_CHECK"]
_DENSITY_ROWS = [row for row in FIGURE_ROWS if row.zone]


class Exposure(NamedTuple):
    """An antenna against one tier: the figures of TIER_ROWS by key, and the density rows that exceed the limit."""

    figures: dict[str, float]
    exceeded: tuple[Row, ...]

    @property
    def zones(self) -> list[str]:
        return [zone for zone in ZONES if any(row.zone == zone for row in self.exceeded)]

    @property
    def result(self) -> str:
        return EXCEEDING if self.exceeded else WITHIN

    def verdict(self, row: Row) -> str:
        return EXCEEDING if row in self.exceeded else WITHIN


class Assessment(NamedTuple):
    """`figures` holds INPUT_ROWS and FIGURE_ROWS by key, `efficiency` (the one in use, a fraction) and
    `implied_efficiency`. The feed's density is None if its diameter is not given.
    """

    antenna: Antenna
    figures: dict[str, Any]
    tiers: dict[str, Exposure]
    warnings: list[str]

    @property
    def exposure(self) -> Exposure:
        """Against the antenna's own tier."""
        return self.tiers[self.antenna.tier]


def dishes(antennas: list[Antenna], standard: str) -> Values:
    """The antennas' inputs as arrays, under the functions' argument names. NaN marks a feed that is not given."""

    def column(name: str) -> Any:
        return np.array([getattr(antenna, name) for antenna in antennas], float)

    values = _CHECK.complete({row.key: column(row.key) for row in INPUT_ROWS})
    stated = column("stated_efficiency")
    values["efficiency"] = np.where(np.isnan(stated), values["implied_efficiency"], stated)
    return values | {"feed_diameter_m": column("feed_diameter_m"), "standard": standard}


def breaches(rule: Rule, values: Values) -> Iterator[tuple[int, Values]]:
    """The index and the values of each dish that breaks the rule."""
    for index in np.flatnonzero(~np.asarray(apply(rule.holds, values))).tolist():
        yield index, {name: each if isinstance(each, str) else each[index] for name, each in values.items()}


def assess(study: Study) -> list[Assessment]:
    values = dishes(study.antennas, study.standard)
    figures = {row.key: _figure(row, values) for row in FIGURE_ROWS}
    exposures = {tier: _exposures(values | {"tier": tier}, figures) for tier in TIERS}
    warnings: list[list[str]] = [[] for _ in study.antennas]
    for rule in CAUTIONS:
        for index, dish in breaches(rule, values):
            warnings[index].append(sentence(explain(_CHECK, rule, dish)))
    given = {key: values[key] for key in (*(row.key for row in INPUT_ROWS), "efficiency", "implied_efficiency")}
    return [
        Assessment(antenna, own, {tier: exposures[tier][index] for tier in TIERS}, warnings[index])
        for index, (antenna, own) in enumerate(zip(study.antennas, _by_antenna(given | figures), strict=True))
    ]


def _figure(row: Row, values: Values) -> Any:
    return apply(row.function.formula, values | row.words)


def _exposures(values: Values, densities: Values) -> list[Exposure]:
    values["limit"] = _figure(LIMIT_ROW, values)
    over = [
        (~np.isnan(densities[row.key]) & ~np.asarray(within(densities[row.key], values["limit"]))).tolist()
        for row in _DENSITY_ROWS
    ]
    return [
        Exposure(figures, tuple(row for row, flag in zip(_DENSITY_ROWS, flags, strict=True) if flag))
        for figures, *flags in zip(
            _by_antenna({row.key: _figure(row, values) for row in TIER_ROWS}), *over, strict=True
        )
    ]


def _by_antenna(columns: Values) -> list[dict[str, Any]]:
    lists = [np.where(np.isnan(column), np.array(None), column).tolist() for column in columns.values()]
    return [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]
