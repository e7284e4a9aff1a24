"""Exposure limits on power density, and the comparison with them."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .numeric import Bools, Floats
from .ranges import Range

W_M2_PER_MW_CM2 = 10
TOLERANCE = 1e-9

WITHIN = "Within Limits"
EXCEEDING = "Exceeding Limit"


class Band(NamedTuple):
    """A limit of coefficient × f(MHz)^exponent, from the band below up to `upper_ghz`."""

    upper_ghz: float
    coefficient: float
    exponent: float = 0

    def at(self, frequency_ghz: Floats) -> Floats:
        return self.coefficient * (1000 * frequency_ghz) ** self.exponent if self.exponent else self.coefficient


@dataclass(frozen=True)
class Standard:
    title: str
    span_ghz: Range
    units_per_mw_cm2: float
    tiers: dict[str, tuple[Band, ...]]


STANDARDS = {
    "FCC": Standard(
        "47 CFR 1.1310, Table 1",
        Range(0.0003, 100),
        1,
        {
            "occupational": (Band(0.003, 100), Band(0.03, 900, -2), Band(0.3, 1), Band(1.5, 1 / 300, 1), Band(100, 5)),
            "general": (Band(0.00134, 100), Band(0.03, 180, -2), Band(0.3, 0.2), Band(1.5, 1 / 1500, 1), Band(100, 1)),
        },
    ),
    "ICNIRP": Standard(
        "ICNIRP 2020 guidelines, whole body",
        Range(0.03, 300, low_included=False),
        W_M2_PER_MW_CM2,
        {
            "occupational": (Band(0.4, 10), Band(2, 1 / 40, 1), Band(300, 50)),
            "general": (Band(0.4, 2), Band(2, 1 / 200, 1), Band(300, 10)),
        },
    ),
    "SC6": Standard(
        "Health Canada Safety Code 6, 2015",
        Range(0.048, 300),
        W_M2_PER_MW_CM2,
        {
            "occupational": (Band(0.1, 6.455), Band(6, 0.6455, 0.5), Band(150, 50), Band(300, 3.33e-4, 1)),
            "general": (Band(0.3, 1.291), Band(6, 0.02619, 0.6834), Band(150, 10), Band(300, 6.67e-5, 1)),
        },
    ),
}

ANY_SPAN_GHZ = Range(
    min(standard.span_ghz.low for standard in STANDARDS.values()),
    max(standard.span_ghz.high for standard in STANDARDS.values()),
)


def limit(frequency_ghz: Floats, tier: str, standard: str) -> Floats:
    """The limit in mW/cm², for a frequency within the standard's span.

    >>> print(limit(14.25, "occupational", "FCC"))
    5.0
    """
    return banded(frequency_ghz, STANDARDS[standard].tiers[tier]) / STANDARDS[standard].units_per_mw_cm2


def banded(frequency_ghz: Floats, bands: tuple[Band, ...]) -> Floats:
    """A rule's table at that frequency. A band's edge takes the lower figure."""
    value = bands[-1].at(frequency_ghz)
    for band, above in reversed(list(pairwise(bands))):
        edge_ghz = band.upper_ghz
        inside = frequency_ghz <= edge_ghz if band.at(edge_ghz) <= above.at(edge_ghz) else frequency_ghz < edge_ghz
        value = np.where(inside, band.at(frequency_ghz), value)
    return value


def within(density: Floats, limit: Floats) -> Bools:
    """A density equal to the limit complies (47 CFR 1.1310)."""
    return density / limit <= 1 + TOLERANCE
