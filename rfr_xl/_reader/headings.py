"""The columns of an antenna list, and the headings by which people know them."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from .._functions import arguments
from .._functions.arguments import Argument, Number
from .._functions.units import Unit


@dataclass(frozen=True, eq=False)
class Column:
    """`key` is the field of Antenna. In `names`, a pattern, a space stands for any run of separators, or none."""

    key: str
    title: str
    names: str
    argument: Argument | None = None
    required: bool = True

    @property
    def heading(self) -> str:
        unit = self.argument.kind.unit if isinstance(self.argument, Number) else ""
        return f"{self.title} ({unit})" if unit else self.title

    def unit(self, text: str) -> Unit | None:
        """The unit that a text such as "(MHz)" or "in feet" names for this column."""
        if not isinstance(self.argument, Number):
            return None
        symbol, find = text.strip(" _-.,/:*()[]{}"), self.argument.kind.find
        return find(symbol) or find(re.sub(r"^in[\W_]+?", "", symbol, flags=re.IGNORECASE))


_END = r"(?![^\W_])"  # an abbreviation must end its word: "Dia (mm)" is not "Diam m"
_DISH = "antenna|ant|dish|terminal|main|reflector|aperture"
_SENT = "tx|transmit|transmitter|transmitting|uplink|max|maximum"
_DIAMETER = f"(diameter|size|(diam|dia|d){_END})"

MODEL = Column("model", "Model", f"(({_DISH}|make|manufacturer|and) )*model( (name|number|no))?")
FREQUENCY = Column(
    "frequency_ghz",
    "Frequency",
    f"(({_SENT}|operating|carrier|center|centre) )*(frequency|freq|f{_END})( tx)?",
    arguments.FREQUENCY,
)
POWER = Column(
    "power_w",
    "Power",
    f"(({_SENT}|antenna|flange|feed|input|average|avg|total|rf) )*(power|pwr|p{_END})"
    "( (at|into|to)( the)?( (antenna|flange|feed|input))+)?",
    arguments.POWER,
)
DIAMETER = Column("diameter_m", "Diameter", f"(({_DISH}) )*{_DIAMETER}", arguments.DIAMETER)
GAIN = Column("gain_dbi", "Gain", f"(({_DISH}|{_SENT}|peak|on axis) )*(gain|g{_END})( tx)?", arguments.GAIN)
EFFICIENCY = Column(
    "stated_efficiency",
    "Stated efficiency",
    f"(({_DISH}|stated) )*(efficiency|(eff|eta|η){_END})",
    arguments.EFFICIENCY,
    required=False,
)
FEED = Column(
    "feed_diameter_m",
    "Feed diameter",
    f"((feed|horn|flange|or|sub reflector) )+{_DIAMETER}",
    arguments.FEED_DIAMETER,
    required=False,
)
TIER = Column("tier", "Tier", "((exposure|limit) )?(tier|environment)|exposure( category)?", arguments.TIER, False)
MITIGATION = Column("mitigation", "Mitigation", "mitigations?( (measures?|text))?", required=False)

COLUMNS = (MODEL, FREQUENCY, POWER, DIAMETER, GAIN, EFFICIENCY, FEED, TIER, MITIGATION)
REQUIRED = tuple(column for column in COLUMNS if column.required)
# Serves as the model where no heading says "model".
LABEL = Column("model", "Model", "((antenna|dish|terminal) )?(name|type|id)|antenna|dish|terminal")

_PATTERNS = {
    column: re.compile(f" (?:{column.names})(?P<rest>.*)".replace(" ", r"[\W_]*"), re.IGNORECASE)
    for column in (*COLUMNS, LABEL)
}
_NO_UNIT = re.compile(r"[\W_]*(optional|fraction)?[\W_]*", re.IGNORECASE)
UNITS_HEADING = re.compile(r"[\W_]*units?[\W_]*", re.IGNORECASE)


class Heading(NamedTuple):
    """With `holds_units`, the column gives each row's unit, as "Power unit" does."""

    column: Column
    unit: Unit | None = None
    holds_units: bool = False


def tidy(text: str) -> str:
    """Without the invisible characters and odd spaces that come with pasted text."""
    if text.isascii():
        return text.strip()
    return re.sub("[\u00ad\u200b\u200e\u200f\u2060\ufeff]", "", unicodedata.normalize("NFC", text)).strip()


def resembles(column: Column, text: str) -> bool:
    """Whether a heading starts as that column's does, whatever follows."""
    return bool(_PATTERNS[column].fullmatch(" ".join(text.split())))


@lru_cache(4096)
def recognised(text: str) -> Heading | None:
    text = " ".join(unicodedata.normalize("NFKC", text).split())
    for column, pattern in _PATTERNS.items():
        if len(text) < 80 and (match := pattern.fullmatch(text)):
            if unit := column.unit(match["rest"]):
                return Heading(column, unit)
            if _NO_UNIT.fullmatch(match["rest"]):
                return Heading(column)
            if UNITS_HEADING.fullmatch(match["rest"]):
                return Heading(column, holds_units=True)
    return None
