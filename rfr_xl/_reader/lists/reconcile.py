"""From the values in a list's line to antennas. A list may say a thing twice, or in its own way; a study may not."""

from collections.abc import Callable
from typing import NamedTuple

from ..._core import aperture, dish
from ..._core.limits import TOLERANCE
from ..._functions.library import DEFAULT_TIER
from ..._study import columns
from ..._study.columns import Column
from ..._study.model import CIRCLE, ELLIPSE, FIXED, POINT, RECTANGLE, Antenna
from .headings import Trait
from .quantities import Quantity, Values

MOST_POINT_GAIN_DBI = 25
TAKEN_AS_A_POINT = "No size is given, so the antenna is taken as a point source."
DUTY_NOT_APPLIED = "The power is an average already, so the duty is not applied to it."
ONE_CARRIER = "The power is per carrier, and no number of carriers is given, so one is taken."


class Conflict(Exception):
    """Two cells of one line that cannot both be right."""

    def __init__(self, first: Quantity, second: Quantity) -> None:
        super().__init__()
        self.first = first
        self.second = second


class _Size(NamedTuple):
    shape: str | None
    diameter_m: float | None
    width_m: float | None
    height_m: float | None
    area_m2: float | None


class _Power(NamedTuple):
    power_w: float | None
    amplifier_w: float | None
    carriers: float | None
    eirp_dbw: float | None
    duty: float | None


def antennas_of(values: Values) -> list[Antenna]:
    """One antenna, or one for each edge of a band. Raises Conflict."""
    frequencies_ghz = _frequencies(values)
    gain = _one(values, columns.GAIN)
    size = _size(values, gain)
    power = _power(values)
    feeds = values.numbers.get(columns.FEED, ())
    antenna = Antenna(
        model=values.words.get(columns.MODEL, ""),
        frequency_ghz=frequencies_ghz[0],
        gain_dbi=_value(gain),
        stated_efficiency=_value(_one(values, columns.EFFICIENCY)),
        feed_diameter_m=min((each.value for each in feeds), default=None),
        tier=values.words.get(columns.TIER, DEFAULT_TIER),
        mitigation=values.words.get(columns.MITIGATION, ""),
        mounting=values.words.get(columns.MOUNTING, FIXED),
        loss_db=_value(_one(values, columns.LOSS, min)),
        **size._asdict(),
        **power._asdict(),
    )
    if len(frequencies_ghz) == 1 and not (gain and gain.at_ghz):
        return [antenna]
    if gain is None or size.shape == POINT:
        return [antenna._replace(frequency_ghz=each) for each in frequencies_ghz]
    stated_ghz = gain.at_ghz or sum(frequencies_ghz) / len(frequencies_ghz)
    if len(frequencies_ghz) == 1 and abs(_rise_db(stated_ghz, frequencies_ghz[0])) > gain.slack:
        values.warnings.append(
            f"The gain is stated at {stated_ghz:g} GHz, and is scaled to {frequencies_ghz[0]:g} GHz."
        )
    return [
        antenna._replace(frequency_ghz=each, gain_dbi=gain.value + _rise_db(stated_ghz, each))
        for each in frequencies_ghz
    ]


def _rise_db(from_ghz: float, to_ghz: float) -> float:
    """An aperture's gain rises as the square of the frequency."""
    return float(dish.decibels((to_ghz / from_ghz) ** 2))


def _value(quantity: Quantity | None) -> float | None:
    return None if quantity is None else quantity.value


def _is_near(quantity: Quantity, value: float, slack: float = 0) -> bool:
    return abs(quantity.value - value) <= max(quantity.slack, slack) * (1 + TOLERANCE)


def _agreed(found: list[Quantity], pick: Callable[..., Quantity] | None = None) -> Quantity | None:
    """Of values that agree, the most precise, or the one that `pick` takes by value."""
    if len(found) < 2:
        return found[0] if found else None
    best = min(found, key=lambda each: (Trait.RATIO in each.traits, round(each.slack / (abs(each.value) or 1), 6)))
    for other in found:
        if not _is_near(other, best.value, best.slack):
            raise Conflict(best, other)
    return pick(found, key=lambda each: each.value) if pick else best


def _one(values: Values, column: Column, pick: Callable[..., Quantity] | None = None) -> Quantity | None:
    found = values.numbers.get(column)
    return _agreed(found, pick) if found else None


def _frequencies(values: Values) -> list[float]:
    found = values.numbers[columns.FREQUENCY]
    if len(found) > 1 and (values.is_band or any(Trait.EDGE in each.traits for each in found)):
        edges_ghz = [each.value for each in found]
        return sorted({min(edges_ghz), max(edges_ghz)})
    return [(_agreed(found) or found[0]).value]


def _size(values: Values, gain: Quantity | None) -> _Size:
    shape = values.words.get(columns.SHAPE)
    diameter = _one(values, columns.DIAMETER)
    width = _one(values, columns.WIDTH)
    height = _one(values, columns.HEIGHT)
    area = _one(values, columns.AREA)
    if diameter and height and not width and Trait.AXES in height.traits:
        diameter, width = None, diameter  # a diameter beside a minor axis is the major one
    if width and height:
        return _size_from_sides(shape, diameter, width, height, area)
    if diameter and width and _is_near(width, diameter.value, diameter.slack):
        width = None
    if diameter and area and _is_near(area, float(aperture.circle_area(diameter.value))):
        area = None
    is_sizeless = not (shape or diameter or width or height or area)
    if is_sizeless and gain and gain.value <= MOST_POINT_GAIN_DBI:
        values.warnings.append(TAKEN_AS_A_POINT)
        shape = POINT
    return _Size(shape, _value(diameter), _value(width), _value(height), _value(area))


def _size_from_sides(
    shape: str | None, diameter: Quantity | None, width: Quantity, height: Quantity, area: Quantity | None
) -> _Size:
    """A diameter or an area beside the sides is dropped if it fits them."""
    if shape is None and Trait.AXES in width.traits | height.traits:
        shape = ELLIPSE
    if area:
        outlines = [shape] if shape in (ELLIPSE, RECTANGLE) else [ELLIPSE, RECTANGLE]
        fitting = [each for each in outlines if _is_near(area, float(aperture.area(width.value, height.value, each)))]
        if not fitting:
            raise Conflict(width, area)
        shape = shape or fitting[0]
    if diameter:
        span_m = float(aperture.span(width.value, height.value, shape or RECTANGLE))
        nearest_m = min(max(diameter.value, min(width.value, height.value)), span_m)
        if not _is_near(diameter, nearest_m):
            raise Conflict(width, diameter)
    if width.value == height.value and shape in (CIRCLE, ELLIPSE):
        return _Size(None, width.value, None, None, None)
    return _Size(shape, None, width.value, height.value, None)


def _power(values: Values) -> _Power:
    numbers = values.numbers
    carriers = _value(_one(values, columns.CARRIERS, max))
    duty = _value(_one(values, columns.DUTY, max))
    powers, amplifiers = numbers.get(columns.POWER, []), numbers.get(columns.AMPLIFIER, [])
    sent = powers or amplifiers
    eirps = numbers.get(columns.EIRP, [])
    if len(powers) == 1 and not (amplifiers or eirps or powers[0].traits):  # as in most lists
        return _Power(powers[0].value, None, carriers, None, duty)
    if duty is not None and duty < 1 and any(Trait.AVERAGE in each.traits for each in (*sent, *eirps)):
        values.warnings.append(DUTY_NOT_APPLIED)
        duty = None
    if carriers is None and (sent or eirps) and all(Trait.PER_CARRIER in each.traits for each in (*sent, *eirps)):
        values.warnings.append(ONE_CARRIER)
    eirp_dbw = _total_eirp(eirps, carriers or 1)
    if any(Trait.TOTAL in each.traits for each in (*powers, *amplifiers)):
        # A study's carriers multiply every power, so here they are multiplied in.
        return _Power(_total(powers, carriers), _total(amplifiers, carriers), None, eirp_dbw, duty)
    return _Power(_value(_agreed(powers, max)), _value(_agreed(amplifiers, max)), carriers, eirp_dbw, duty)


def _total(found: list[Quantity], carriers: float | None) -> float | None:
    """For all carriers. A total may be more than the carriers that are listed add up to, but not less."""
    total = _agreed([each for each in found if Trait.TOTAL in each.traits], max)
    single = _agreed([each for each in found if Trait.TOTAL not in each.traits], max)
    if single is None:
        return _value(total)
    summed_w = single.value * (carriers or 1)
    if total is None:
        return summed_w
    if summed_w > total.value and not _is_near(total, summed_w, single.slack * (carriers or 1)):
        raise Conflict(total, single)
    return max(total.value, summed_w)


def _total_eirp(found: list[Quantity], carriers: float) -> float | None:
    if not found:
        return None
    total = _agreed([each for each in found if Trait.PER_CARRIER not in each.traits], max)
    single = _agreed([each for each in found if Trait.PER_CARRIER in each.traits], max)
    summed_dbw = None if single is None else single.value + float(dish.decibels(carriers))
    return max(each for each in (_value(total), summed_dbw) if each is not None)
