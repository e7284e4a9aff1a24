"""Every step from one antenna's inputs to the cells that a sheet shows, ending with the verdict and the check in words.

RFR_ANTENNA runs these steps, and its LAMBDA is traced from them. `results` runs the same ones over a fleet.
"""

from ..._functions.function import Values
from ..._functions.sheet_only import OK, WARNING
from ..._text import next_sentence
from ..model import CIRCLE, Antenna
from ..reference import EXAMPLES_MITIGATION, is_borrowed
from ..results import Regions, exceeded_zones, verdict
from ..table import DENSITY_ROWS, TIER_ROWS, ZONES, where_exceeded, zone_name
from . import descriptions, figures, used, validity
from .fleet import other_inputs
from .used import Step

_WARNINGS = ("notes", *used.WARNINGS, *validity.CAUTION_KEYS, "mitigation_warning")


def words_given(antenna: Antenna) -> Values:
    return {"model": antenna.model, "mitigation": antenna.mitigation, "mounting": antenna.mounting}


def check_mitigation(antenna: Antenna) -> Values:
    return {"mitigation_warning": EXAMPLES_MITIGATION if is_borrowed(antenna) else ""}


def describe_source(antenna: Antenna, power_from: str) -> Values:
    return {"power_source": descriptions.power_source(antenna, power_from)}


def describe_factors(antenna: Antenna, power_from: str) -> Values:
    return {"power_factors": descriptions.power_factors(antenna, power_from)}


def describe_power(power_from: str, power_source: str, power_factors: str) -> Values:
    return {"power_origin": descriptions.how_reached(power_from, power_source, power_factors)}


def describe_size(antenna: Antenna, shape: str, area_m2: float | None) -> Values:
    return {"size": descriptions.size_in_words(antenna, shape, area_m2)}


def describe_gain(antenna: Antenna) -> Values:
    return {"gain_origin": descriptions.GAIN_FROM_EFFICIENCY if antenna.gain_dbi is None else ""}


def find_excesses(values: Values) -> Values:
    """For each zone, whether a density there exceeds the tier's limit."""
    rows = list(figures.evaluated(values, DENSITY_ROWS))
    return {
        f"{zone}_is_exceeded": not all(values[figures.within_key(row)] for row in rows if row.zone == zone)
        for zone in ZONES
    }


def judge(values: Values) -> Values:
    """The verdict for the tier, and where the limit is exceeded."""
    zones = exceeded_zones(lambda zone: bool(values[f"{zone}_is_exceeded"]), is_point=figures.is_point(values))
    return {"result": verdict(zones), "where_on_dish": where_exceeded(zones, CIRCLE), "dish_zones": ", ".join(zones)}


def name_zones(where_on_dish: str, dish_zones: str, shape: str) -> Values:
    return {"where": zone_name(where_on_dish, shape), "exceeds": zone_name(dish_zones, shape)}


def join_warnings(values: Values) -> Values:
    return {"sentences": "".join(f"{next_sentence(values.get(key, ''))}" for key in _WARNINGS)}


def check_in_words(sentences: str) -> Values:
    warnings = sentences.strip()
    return {"warnings": warnings, "check": OK if warnings == "" else f"{WARNING}{warnings}"}


TIER_STEPS = (*figures.TIER_STEPS, find_excesses, judge, name_zones)
STEPS: tuple[Step, ...] = (
    *used.STEPS,
    other_inputs,
    figures.efficiencies,
    validity.check_possible,
    validity.cautions,
    check_mitigation,
    join_warnings,
    check_in_words,
    *figures.STEPS,
    *TIER_STEPS,
    words_given,
    describe_source,
    describe_factors,
    describe_power,
    describe_size,
    describe_gain,
)

# The results that a sheet may ask for. Those that the JSON has too go by its keys.
KEYS = (
    *("model", "frequency_ghz", "power_w", "diameter_m", "gain_dbi", "shape", "area_m2"),
    *Regions._fields,
    *("stated_efficiency", "feed_diameter_m", "standard", "tier", "mounting", "category", "mitigation", "warnings"),
    *(row.key for row in TIER_ROWS),
    *("result", "exceeds", "where", "check", "power_origin", "size", "gain_origin"),
)
