"""What was found for one antenna, with its figures as the text and the pictures show them."""

from decimal import Decimal
from itertools import count
from typing import Any, NamedTuple

from .._study.mitigation import measures
from .._study.model import Study
from .._study.results import Assessment, Exposure, assess
from .._study.table import (
    EFFICIENCY_ROW,
    FEED_ROW,
    FIGURE_ROWS,
    INPUT_ROWS,
    LIMIT_ROW,
    SAFE_DISTANCE_ROW,
    TIERS,
    ZONES,
    Row,
    shown,
)
from .._text import printable


class Verdict(NamedTuple):
    """An antenna against one tier's limit."""

    tier: str
    exposure: Exposure
    densities: dict[str, float]

    @property
    def zones(self) -> list[str]:
        return list(self.exposure.zones)

    @property
    def safe_zones(self) -> list[str]:
        """The zones that were evaluated and are within the limit."""
        evaluated = {row.zone for row in self.rows}
        return [zone for zone in ZONES if zone in evaluated and zone not in self.zones]

    @property
    def rows(self) -> list[Row]:
        return [row for row in FIGURE_ROWS if row.key in self.densities]

    @property
    def limit_mw_cm2(self) -> float:
        return self.exposure.limit_mw_cm2

    @property
    def safe_distance_m(self) -> float:
        return self.exposure.safe_distance_m

    @property
    def title(self) -> str:
        return f"{TIERS[self.tier]} limit"

    @property
    def limit(self) -> str:
        """Without trailing zeros, and with enough decimals to tell it from each density that exceeds it."""
        return f"{Decimal(shown(self.limit_mw_cm2, self._decimals)).normalize():f}"

    @property
    def safe_distance(self) -> str:
        return f"{SAFE_DISTANCE_ROW.show(self.safe_distance_m)} m"

    def density(self, row: Row) -> str:
        """As the sheet rounds it, unless that would put it on the wrong side of the limit."""
        usual = row.show(self.densities[row.key])
        return usual if self._agrees(row, usual, self.limit) else shown(self.densities[row.key], self._decimals)

    def highest(self, zone: str) -> str:
        row = max((row for row in self.rows if row.zone == zone), key=lambda row: self.densities[row.key])
        return f"{self.density(row)} {row.unit}"

    def misleads(self, row: Row) -> bool:
        """Whether the sheet's rounded density and limit seem to contradict the verdict."""
        return not self._agrees(row, row.show(self.densities[row.key]), LIMIT_ROW.show(self.limit_mw_cm2))

    def _agrees(self, row: Row, density: str, limit: str) -> bool:
        return (Decimal(density) > Decimal(limit)) == (row in self.exposure.exceeded)

    @property
    def _decimals(self) -> int:
        return next(
            decimals
            for decimals in count(LIMIT_ROW.decimals or 0)
            if all(
                self._agrees(row, shown(self.densities[row.key], decimals), shown(self.limit_mw_cm2, decimals))
                for row in self.rows
            )
        )


class Finding(NamedTuple):
    """The number tells apart antennas of the same name."""

    number: int
    assessment: Assessment

    @property
    def name(self) -> str:
        return printable(self.assessment.antenna.name)

    @property
    def label(self) -> str:
        return f"Antenna {self.number}"

    @property
    def title(self) -> str:
        return f"{self.label}: {self.name}"

    @property
    def figures(self) -> dict[str, Any]:
        return {row.key: self.assessment.figure(row) for row in (*INPUT_ROWS, EFFICIENCY_ROW, *FIGURE_ROWS)}

    @property
    def dish(self) -> dict[str, float]:
        """The inputs, as keyword arguments for the library."""
        return {key: self.figures[key] for key in (*(row.key for row in INPUT_ROWS), "efficiency")}

    @property
    def has_feed(self) -> bool:
        return self.figures[FEED_ROW.key] is not None

    @property
    def own(self) -> Verdict:
        return self.against(self.assessment.antenna.tier)

    @property
    def mitigation(self) -> list[str]:
        return measures(self.assessment.antenna)

    @property
    def needs_mitigation(self) -> bool:
        return bool(self.own.zones) and not self.mitigation

    def against(self, tier: str) -> Verdict:
        figures = self.figures
        densities = {row.key: figures[row.key] for row in FIGURE_ROWS if row.zone and figures[row.key] is not None}
        return Verdict(tier, self.assessment.tiers[tier], densities)


def findings_of(study: Study) -> list[Finding]:
    return [Finding(number, assessment) for number, assessment in enumerate(assess(study), 1)]
