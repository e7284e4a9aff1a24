"""Sidelobe envelopes: the gain that a dish is taken to have off its axis."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .numeric import Bools, Floats
from .ranges import ANGLE_DEG, Range


class Segment(NamedTuple):
    """A gain of `level_dbi`, less 25·log₁₀θ if it falls, up to and including `upper_deg`."""

    upper_deg: float
    level_dbi: float
    falls: bool = False

    def at(self, angle_deg: Floats) -> Floats:
        return self.level_dbi - 25 * np.log10(angle_deg) if self.falls else self.level_dbi


@dataclass(frozen=True)
class Plane:
    first_deg: float
    segments: tuple[Segment, ...]
    first_included: bool = True

    def covers(self, angle_deg: Floats) -> Bools:
        return Range(self.first_deg, ANGLE_DEG.high, self.first_included).holds(angle_deg)

    def at(self, angle_deg: Floats) -> Floats:
        gain_dbi = self.segments[-1].at(angle_deg)
        for segment in reversed(self.segments[:-1]):
            gain_dbi = np.where(angle_deg <= segment.upper_deg, segment.at(angle_deg), gain_dbi)
        return gain_dbi


@dataclass(frozen=True)
class Pattern:
    """The planes along and across the geostationary arc. The first always starts nearer the axis."""

    along: Plane
    across: Plane | None = None

    def at(self, angle_deg: Floats) -> Floats:
        along_dbi = self.along.at(angle_deg)
        if self.across is None:
            return along_dbi
        return np.where(self.across.covers(angle_deg), np.maximum(along_dbi, self.across.at(angle_deg)), along_dbi)

    def highest_from(self, angle_deg: Floats) -> Floats:
        """The highest gain at that angle or any wider one."""
        gain_dbi = self.at(angle_deg)
        for step_deg, after_dbi in self._steps_up:
            gain_dbi = np.where(angle_deg <= step_deg, np.maximum(gain_dbi, after_dbi), gain_dbi)
        return gain_dbi

    @cached_property
    def _steps_up(self) -> list[tuple[float, Floats]]:
        """Each angle at which the gain jumps up, and the gain just beyond it."""
        edges_deg = {segment.upper_deg for segment in self.along.segments}
        if self.across:
            edges_deg |= {self.across.first_deg, *(segment.upper_deg for segment in self.across.segments)}
        beyond_dbi = {edge_deg: self.at(float(np.nextafter(edge_deg, np.inf))) for edge_deg in edges_deg}
        return [(edge_deg, gain_dbi) for edge_deg, gain_dbi in beyond_dbi.items() if gain_dbi > self.at(edge_deg)]


@dataclass(frozen=True)
class Envelope:
    elsewhere: Pattern
    bands_ghz: tuple[tuple[Range, Pattern], ...] = ()


_INNER = (Segment(7, 29, falls=True), Segment(9.2, 8))
_TO_0_DBI = (Segment(19.1, 32, falls=True), Segment(180, 0))
_TO_MINUS_10_DBI = (Segment(48, 32, falls=True), Segment(180, -10))
_KA_ACROSS = (Segment(7, 32, falls=True), Segment(9.2, 10.9), Segment(19.1, 35, falls=True), Segment(180, 3))

# 47 CFR 25.209(a): paragraphs (1) and (4), (2) and (5), (3) and (6).
_OTHER = Pattern(Plane(1.5, _INNER + _TO_MINUS_10_DBI), Plane(3, _TO_MINUS_10_DBI, first_included=False))
_KU = Pattern(Plane(1.5, _INNER + _TO_0_DBI), Plane(3, _TO_0_DBI, first_included=False))
_KA = Pattern(Plane(2, _INNER + _TO_0_DBI), Plane(3.5, _KA_ACROSS, first_included=False))

ENVELOPES = {
    "FCC": Envelope(_OTHER, ((Range(14, 14.5), _KU), (Range(24.75, 25.25), _KA), (Range(27.5, 30), _KA))),
    "FCC-2012": Envelope(
        Pattern(Plane(1.5, (*_INNER, Segment(48, 32, falls=True), Segment(85, -10), Segment(180, 0))))
    ),
    "OET65": Envelope(Pattern(Plane(1, _TO_MINUS_10_DBI))),
}


def first_angle(frequency_ghz: Floats, envelope: str) -> Floats:
    """The smallest angle, in degrees, that the envelope covers."""
    angle_deg: Floats = ENVELOPES[envelope].elsewhere.along.first_deg
    for band, pattern in ENVELOPES[envelope].bands_ghz:
        angle_deg = np.where(band.holds(frequency_ghz), pattern.along.first_deg, angle_deg)
    return angle_deg


def sidelobe(frequency_ghz: Floats, angle_deg: Floats, envelope: str) -> Floats:
    """Envelope gain in dBi, from the first angle on.

    >>> print(sidelobe(14.25, 10, "FCC"))
    7.0
    """
    gain_dbi = ENVELOPES[envelope].elsewhere.at(angle_deg)
    for band, pattern in ENVELOPES[envelope].bands_ghz:
        gain_dbi = np.where(band.holds(frequency_ghz), pattern.at(angle_deg), gain_dbi)
    return gain_dbi


def highest_sidelobe(frequency_ghz: Floats, angle_deg: Floats, envelope: str) -> Floats:
    """The highest envelope gain in dBi at that angle or any wider one. The FCC's doubles just beyond 3°.

    >>> print(f"{sidelobe(14.25, 2.9, 'FCC'):.2f} {highest_sidelobe(14.25, 2.9, 'FCC'):.2f}")
    17.44 20.07
    """
    gain_dbi = ENVELOPES[envelope].elsewhere.highest_from(angle_deg)
    for band, pattern in ENVELOPES[envelope].bands_ghz:
        if np.any(is_in_band := band.holds(frequency_ghz)):
            gain_dbi = np.where(is_in_band, pattern.highest_from(angle_deg), gain_dbi)
    return gain_dbi
