"""What makes an antenna impossible, although each of its inputs is within its range."""

from collections.abc import Sequence

from .._core.aperture import circle_area
from .._functions.rules import IN_SPAN, POSSIBLE_AREA, POSSIBLE_DISH, Rule, apply
from . import columns
from .antenna_arrays import as_arrays, breaches
from .model import Antenna
from .used import Fault, InputError, Used, values_used

# A feed's diameter typed in centimetres would pass the feed region falsely.
FEED_TOO_LARGE = "is not smaller than the dish. cm typed for m?"
_SMALL_FEED = Rule(
    "feed_diameter_m",
    lambda feed_diameter_m, area_m2: ~(circle_area(feed_diameter_m) >= area_m2),
    lambda: FEED_TOO_LARGE,
)
_RULES = (
    (POSSIBLE_AREA, columns.AREA),
    (POSSIBLE_DISH, columns.GAIN),
    (IN_SPAN, columns.FREQUENCY),
    (_SMALL_FEED, columns.FEED),
)


def faults(antennas: Sequence[Antenna], standard: str) -> list[tuple[int, Fault]]:
    """Each fault with its antenna's index. A study may hold only antennas that have none."""
    found: list[tuple[int, Fault]] = []
    used: dict[int, Used] = {}
    for index, antenna in enumerate(antennas):
        try:
            used[index] = values_used(antenna)
        except InputError as error:
            found.append((index, error.fault))
    indexes = list(used)
    values = as_arrays([antennas[index] for index in indexes], list(used.values()), standard)
    for rule, column in _RULES:
        for at, own in breaches(rule, values, apertures_only=rule is not IN_SPAN):
            found.append((indexes[at], Fault(column, f"{column.title.lower()} {apply(rule.explain, own)}")))
    return sorted(found, key=lambda each: each[0])
