"""From the inputs that were given to the values that are used: one power, one size and one gain.

The Antennas sheet takes the same steps in its working columns, with the same words.
"""

from typing import NamedTuple

from .._core import aperture, dish, ranges, surroundings
from .._core.limits import TOLERANCE
from .._functions import arguments
from . import columns
from .columns import Column
from .model import CIRCLE, ELLIPSE, OTHER_OUTLINE, POINT, Antenna

MARGIN_DB = 0.5  # two ways to the power that differ by less agree
MARGIN = float(dish.ratio(MARGIN_DB)) * (1 + TOLERANCE)
ROUND_ENOUGH = 1 - ranges.AREA_ROUNDING  # of the circle's area
FROM_FLANGE, FROM_AMPLIFIER, FROM_EIRP = "flange", "amplifier", "EIRP"


class Fault(NamedTuple):
    """A gap or a contradiction, and the column in which to look for it."""

    column: Column
    reason: str


POINT_WITH_SIZE = Fault(columns.SHAPE, "a point antenna has no size, efficiency or feed")
BAD_SIDES = Fault(columns.WIDTH, "width and height must both be lengths, up to 100 m")
TWO_SIZES = Fault(columns.WIDTH, "give width and height, or a diameter, not both")
CIRCLE_WITH_SIDES = Fault(columns.SHAPE, "a circle takes a diameter alone")
NO_SIZE = Fault(columns.DIAMETER, "diameter is blank. Or give a width and a height, or the shape point")
NO_SIDES = Fault(columns.SHAPE, "this shape needs a width and a height")
NO_GAIN = Fault(columns.GAIN, "gain is blank")
NO_POWER = Fault(columns.POWER, "power is blank. Or give an amplifier or an EIRP")

ASSUMED_ELLIPSE = "no shape is given, so the aperture is taken as an ellipse"
EIRP_SETS_POWER = f"the EIRP sets the power, being over {MARGIN_DB} dB higher"
AMPLIFIER_IS_HIGHER = "Power (W) is used, though the amplifier gives more"


class InputError(Exception):
    def __init__(self, fault: Fault) -> None:
        super().__init__(fault.reason)
        self.fault = fault


class Used(NamedTuple):
    """A point antenna has no diameter and no area. `power_from` is FROM_FLANGE, FROM_AMPLIFIER or FROM_EIRP."""

    frequency_ghz: float
    power_w: float
    gain_dbi: float
    shape: str
    diameter_m: float | None
    area_m2: float | None
    power_from: str
    warnings: tuple[str, ...]


def values_used(antenna: Antenna) -> Used:
    """Raises InputError for a gap or a contradiction."""
    warnings: list[str] = []
    shape, diameter_m, area_m2 = _size(antenna, warnings)
    gain_dbi = antenna.gain_dbi
    if gain_dbi is None:
        if antenna.stated_efficiency is None or area_m2 is None:
            raise InputError(NO_GAIN)
        gain_dbi = float(dish.gain(antenna.frequency_ghz, area_m2, antenna.stated_efficiency))
    power_w, power_from = _power(antenna, gain_dbi, warnings)
    return Used(antenna.frequency_ghz, power_w, gain_dbi, shape, diameter_m, area_m2, power_from, tuple(warnings))


def _size(antenna: Antenna, warnings: list[str]) -> tuple[str, float | None, float | None]:
    """The shape, the largest dimension and the area."""
    has_sides = antenna.width_m is not None or antenna.height_m is not None
    has_diameter_or_area = antenna.diameter_m is not None or antenna.area_m2 is not None
    if antenna.shape == POINT:
        if has_sides or has_diameter_or_area or antenna.stated_efficiency or antenna.feed_diameter_m:
            raise InputError(POINT_WITH_SIZE)
        return POINT, None, None
    if not has_sides:
        return _size_from_diameter(antenna)
    if antenna.width_m is None or antenna.height_m is None:
        raise InputError(BAD_SIDES)
    if has_diameter_or_area:
        raise InputError(TWO_SIZES)
    if antenna.shape == CIRCLE:
        raise InputError(CIRCLE_WITH_SIDES)
    if antenna.shape is None:
        warnings.append(ASSUMED_ELLIPSE)
    shape = antenna.shape or ELLIPSE
    span_m = float(aperture.span(antenna.width_m, antenna.height_m, shape))
    if not ranges.DIAMETER_M.holds(span_m):
        raise InputError(Fault(columns.WIDTH, f"the largest dimension {arguments.DIAMETER.refusal(span_m)}"))
    return shape, span_m, float(aperture.area(antenna.width_m, antenna.height_m, shape))


def _size_from_diameter(antenna: Antenna) -> tuple[str, float, float]:
    if antenna.diameter_m is None:
        raise InputError(NO_SIZE)
    circle_m2 = float(aperture.circle_area(antenna.diameter_m))
    if antenna.area_m2 is None:
        if antenna.shape not in (None, CIRCLE):
            raise InputError(NO_SIDES)
        return CIRCLE, antenna.diameter_m, circle_m2
    is_round = antenna.area_m2 >= ROUND_ENOUGH * circle_m2
    if antenna.shape == CIRCLE and not is_round:
        raise InputError(CIRCLE_WITH_SIDES)
    shape = antenna.shape or (CIRCLE if is_round else OTHER_OUTLINE)
    return shape, antenna.diameter_m, min(antenna.area_m2, circle_m2)


def _power(antenna: Antenna, gain_dbi: float, warnings: list[str]) -> tuple[float, str]:
    """The average at the flange, and where it comes from."""
    carriers = antenna.carriers or 1
    if not float(carriers).is_integer():
        raise InputError(Fault(columns.CARRIERS, f"carriers is {carriers:g}, not a whole number"))
    peak_w, origin = None, FROM_FLANGE
    if antenna.amplifier_w is not None:
        peak_w = float(surroundings.flange_power(antenna.amplifier_w, antenna.loss_db or 0, 1, carriers))
        origin = FROM_AMPLIFIER
    if antenna.power_w is not None:
        if peak_w is not None and peak_w > MARGIN * antenna.power_w * carriers:
            warnings.append(AMPLIFIER_IS_HIGHER)
        peak_w, origin = antenna.power_w * carriers, FROM_FLANGE
    if antenna.eirp_dbw is not None:
        by_eirp_w = float(surroundings.power_for(antenna.eirp_dbw, gain_dbi))
        if peak_w is None or by_eirp_w > MARGIN * peak_w:
            if peak_w is not None:
                warnings.append(EIRP_SETS_POWER)
            peak_w, origin = by_eirp_w, FROM_EIRP
    if peak_w is None:
        raise InputError(NO_POWER)
    power_w = peak_w * (antenna.duty or 1)
    if not ranges.POWER_W.holds(power_w):
        raise InputError(Fault(columns.POWER, f"the power at the flange {arguments.POWER.refusal(power_w)}"))
    return power_w, origin
