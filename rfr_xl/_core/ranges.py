"""The valid range of each quantity."""

import sys
from dataclasses import dataclass

from .numeric import ROUNDING_SLACK, Bools, Floats

UNBOUNDED = sys.float_info.max


@dataclass(frozen=True, slots=True)
class Range:
    low: float
    high: float = UNBOUNDED
    low_included: bool = True

    def holds(self, value: Floats) -> Bools:
        """Whether a value is in the range. NaN and infinity never are."""
        return (value >= self.low if self.low_included else value > self.low) & (value <= self.high)

    def describe(self, unit: str = "") -> str:
        """The range in words.

        >>> Range(0, 90, low_included=False).describe("degrees")
        'above 0, up to 90 degrees'
        """
        unit = f" {unit}" if unit else ""
        if self.high == UNBOUNDED:
            return f"{self.low:g}{unit} or more" if self.low_included else f"above {self.low:g}{unit}"
        start = f"{self.low:,.10g}" if self.low_included else f"above {self.low:g}, up"
        return f"{start} to {self.high:,.10g}{unit}"


NOT_NEGATIVE = Range(0)
POSITIVE = Range(0, low_included=False)
FREQUENCY_GHZ = Range(0.1, 300)
POWER_W = Range(0, 1e6, low_included=False)
DIAMETER_M = Range(0.05, 100)
FEED_DIAMETER_M = Range(0.001, DIAMETER_M.high)
SIDE_M = Range(FEED_DIAMETER_M.low, DIAMETER_M.high)
AREA_ROUNDING = 0.01
MOST_ELONGATION = 25
SHARE_OF_CIRCLE = Range((1 - ROUNDING_SLACK) / MOST_ELONGATION, 1 + AREA_ROUNDING + ROUNDING_SLACK)
# Just wider than the gains of all round dishes that the other ranges allow.
GAIN_DBI = Range(-40, 110)
# A diameter in centimetres implies a tiny efficiency, and so a false pass: the lower bound stops it.
EFFICIENCY = Range(0.1, 1)
IMPLIED_EFFICIENCY = Range(EFFICIENCY.low * (1 - ROUNDING_SLACK), EFFICIENCY.high * (1 + ROUNDING_SLACK))
ANGLE_DEG = Range(0, 180)
ELEVATION_DEG = Range(0, 90, low_included=False)
DUTY = Range(0, 1, low_included=False)
CARRIERS = Range(1)
EIRP_DBW = Range(-40, 110)
REFLECTION = Range(1, 4)
OFFSET_M = Range(-1e6, 1e6)
AZIMUTH_DEG = Range(0, 360)
AIM_ELEVATION_DEG = Range(-90, 90)
LATITUDE_DEG = Range(-90, 90)
LONGITUDE_DEG = Range(-180, 360)  # lists of satellites often count east all the way round

# Outside these a dish is possible, but worth a warning.
USUAL_EFFICIENCY = Range(0.4, 0.85)
USUAL_EFFICIENCY_GAP = 0.1
USUAL_WAVELENGTHS_ACROSS = 5
