"""The columns of an antenna list, and the headings by which people know them."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from .._functions.units import Unit
from .._study.columns import DIAMETER, EFFICIENCY, FEED, FREQUENCY, GAIN, MITIGATION, MODEL, POWER, TIER, USUAL, Column
from .cells import unit_of

_END = r"(?![^\W_])"  # an abbreviation must end its word: "Dia (mm)" is not "Diam m"
_DISH = "antenna|ant|dish|terminal|main|reflector|aperture"
_SENT = "tx|transmit|transmitter|transmitting|uplink|max|maximum"
_DIAMETER = f"(diameter|size|(diam|dia|d){_END})"

LABEL = Column("model", "Model")
REQUIRED = USUAL
_NAMES = {
    MODEL: f"(({_DISH}|make|manufacturer|and) )*model( (name|number|no))?",
    FREQUENCY: f"(({_SENT}|operating|carrier|center|centre) )*(frequency|freq|f{_END})( tx)?",
    POWER: f"(({_SENT}|antenna|flange|feed|input|average|avg|total|rf) )*(power|pwr|p{_END})"
    "( (at|into|to)( the)?( (antenna|flange|feed|input))+)?",
    DIAMETER: f"(({_DISH}) )*{_DIAMETER}",
    GAIN: f"(({_DISH}|{_SENT}|peak|on axis) )*(gain|g{_END})( tx)?",
    EFFICIENCY: f"(({_DISH}|stated) )*(efficiency|(eff|eta|η){_END})",
    FEED: f"((feed|horn|flange|or|sub reflector) )+{_DIAMETER}",
    TIER: "((exposure|limit) )?(tier|environment)|exposure( category)?",
    MITIGATION: "mitigations?( (measures?|text))?",
    # Serves as the model where no heading says "model".
    LABEL: "((antenna|dish|terminal) )?(name|type|id)|antenna|dish|terminal",
}
_PATTERNS = {
    column: re.compile(f" (?:{names})(?P<rest>.*)".replace(" ", r"[\W_]*"), re.IGNORECASE)
    for column, names in _NAMES.items()
}
_MATTERS = re.compile("power|pwr|eirp|carrier|size|diam|feed|horn|reflector|amplifier|hpa|buc|watt", re.IGNORECASE)
_NO_UNIT = re.compile(r"[\W_]*(optional|fraction)?[\W_]*", re.IGNORECASE)
UNITS_HEADING = re.compile(r"[\W_]*units?[\W_]*", re.IGNORECASE)


class Heading(NamedTuple):
    """With `holds_units`, the column gives each row's unit, as "Power unit" does."""

    column: Column
    unit: Unit | None = None
    holds_units: bool = False


def matters(text: str) -> bool:
    return bool(_MATTERS.search(text))


def resembles(column: Column, text: str) -> bool:
    """Whether a heading starts as that column's does, whatever follows."""
    return bool(_PATTERNS[column].fullmatch(" ".join(text.split())))


@lru_cache(4096)
def recognised(text: str) -> Heading | None:
    text = " ".join(unicodedata.normalize("NFKC", text).split())
    for column, pattern in _PATTERNS.items():
        if len(text) < 80 and (match := pattern.fullmatch(text)):
            if unit := unit_of(column, match["rest"]):
                return Heading(column, unit)
            if _NO_UNIT.fullmatch(match["rest"]):
                return Heading(column)
            if UNITS_HEADING.fullmatch(match["rest"]):
                return Heading(column, holds_units=True)
    return None
