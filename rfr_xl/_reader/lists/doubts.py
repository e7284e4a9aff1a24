"""Whether a text or some numbers that are not read cast doubt on what was."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import permutations

from ..._core import aperture, dish, ranges
from ..._functions import units
from ..._functions.arguments import Number
from ..._functions.cell_values import quoted
from ..._functions.units import PLAIN, Kind, Unit
from ..._study import columns
from ..._study.columns import Column
from ..._study.model import CIRCLE, Antenna
from ..._study.used import MARGIN, values_used
from ..._xlsx.book import Value
from ..cells import looks_like_a_unit, number_in
from ..choices import column_option
from .headings import is_harmless
from .mentions import Amount, Mentions, mentions_in

# Not the parts of a date, a time or a part number.
_POINT_NUMBER, _COMMA_NUMBER = (re.compile(rf"(?<![\w./:-])[0-9]+(?:[{mark}][0-9]+)?") for mark in ".,")
_OF_POWER = (columns.POWER, columns.AMPLIFIER, columns.EIRP)
_NOMINAL = 1.1  # a dish goes by a round size


@dataclass
class _Seen:
    """The values of one quantity in the tables. Nothing up to `harmless` would raise any antenna's exposure."""

    margin: float
    values: set[float] = field(default_factory=set)
    harmless: float = math.inf

    def add(self, *values: float | None) -> None:
        """Those of one antenna."""
        given = [value for value in values if value]
        self.values.update(given)
        self.harmless = min(self.harmless, max(given, default=0))

    def holds(self, amount: Amount) -> bool:
        return any(value / self.margin <= amount.value <= value * self.margin for value in self.values)

    def covers(self, amount: Amount) -> bool:
        return amount.value <= self.harmless * self.margin or self.holds(amount)


class _Read:
    """What the antennas were read as."""

    def __init__(self, antennas: list[Antenna]) -> None:
        self.powers = _Seen(MARGIN)
        self.eirps = _Seen(MARGIN)
        self.carriers = _Seen(1)
        self.sizes = _Seen(_NOMINAL)
        self.feeds = _Seen(_NOMINAL)
        self.are_round = True
        for antenna in antennas:
            used = values_used(antenna)
            self.are_round &= used.shape == CIRCLE
            peak_w = used.power_w / (antenna.duty or 1)
            self.powers.add(peak_w, used.power_w, antenna.power_w, antenna.amplifier_w)
            self.eirps.add(peak_w * float(dish.ratio(used.gain_dbi)))
            self.carriers.add(antenna.carriers or 1)
            self.sizes.add(used.diameter_m, antenna.width_m, antenna.height_m)
            self.feeds.add(antenna.feed_diameter_m)

    def lacks(self, said: Mentions) -> list[Amount]:
        """A large feed is no matter where a smaller one was read, since the smaller counts."""
        smallest_feed_m = min(self.feeds.values, default=math.inf)
        return [
            *(each for each in said.powers if not self.powers.covers(each)),
            *(each for each in said.eirps if not self.eirps.covers(each)),
            *(each for each in said.carriers if not self.carriers.covers(each)),
            *(each for each in said.dishes if not self.sizes.holds(each)),
            *(each for each in said.feeds if each.value * _NOMINAL < smallest_feed_m),
        ]


@dataclass
class Known:
    """What the tables were read as, which nothing else in the file may contradict.

    `units` holds those of each input's bare numbers, with None where nothing names one, and `headings` the heading
    that they stand under. Without `antennas`, only units are doubted.
    """

    units: dict[Column, set[Unit | None]] = field(default_factory=dict)
    headings: dict[Column, str] = field(default_factory=dict)
    antennas: list[Antenna] | None = None

    def units_of(self, *wanted: Column) -> "Known":
        """For a text that can cast doubt on no more than these."""
        return Known({column: used for column, used in self.units.items() if column in wanted}, self.headings)

    @cached_property
    def read(self) -> _Read:
        return _Read(self.antennas or [])


def may_cast_doubt(text: str, label: str) -> bool:
    """Quick, and false for most texts."""
    return bool(mentions_in(text, label) or looks_like_a_unit(text) or _holds_a_row(text))


def doubt_about(text: str, known: Known, label: str = "") -> str:
    """Why a text that is not read casts doubt on what was, or "". `label` is its heading."""
    if _holds_a_row(text):
        return "may hold an antenna"
    if looks_like_a_unit(text) and re.fullmatch(r"\W*(in )?dB[Wm]\s*/.*", text) and not is_harmless(label):
        return "names the unit of a density, which is no power"
    if not (said := mentions_in(text, label)):
        return ""
    for symbol, kind in said.units:
        for column in _about(kind, said.subjects) or known.units:
            if _contradicts(symbol, kind, column, known.units.get(column, set()), is_short=said.is_short):
                return _about_a_unit(symbol, column, known)
    if not known.antennas:
        return ""
    if said.has_more_power:
        return "speaks of power that was not read"
    if said.is_not_round and known.read.are_round:
        return "speaks of an antenna that is not round, but a round dish's diameter was read"
    if said.has_amounts and (lacking := known.read.lacks(said)):
        return f"speaks of {quoted(lacking[0].words)}, which was not read"
    return ""


def _about(kind: Kind, subjects: frozenset[Column]) -> list[Column]:
    """The inputs that a unit may be about; none for any. Beside the gain, dBW is not about the gain."""
    return [each for each in columns.COLUMNS if each in subjects and (kind is not units.POWER or each in _OF_POWER)]


def _holds_a_row(text: str) -> bool:
    """As when rows with other separators were pasted in, or a quote was left open."""
    if len(numbers := _numbers_in_text(text)) < 3:
        return False
    if sum(number_in(part) is not None for part in re.split(r"[;\t|]", text)) >= 3:
        return True
    is_prose = len(re.findall(r"[^\W\d]{4,}", text)) > 2
    return is_dish(numbers) or (not is_prose and is_shuffled_dish(numbers))


def _about_a_unit(symbol: str, column: Column, known: Known) -> str:
    doubt = f"names the unit {symbol}, but the {column.title.lower()} is not read in it"
    if heading := known.headings.get(column):
        return f"{doubt} (to read it so, add {column_option(heading, f'{column.title.lower()} in {symbol}')})"
    return doubt


def _contradicts(symbol: str, kind: Kind, column: Column, used: set[Unit | None], *, is_short: bool) -> bool:
    """Long prose is no match for a unit that stands with the numbers."""
    if not isinstance(column.argument, Number):
        return False
    own = column.argument.kind
    if (own is not kind and column is not columns.EIRP) or not (unit := own.find(symbol)):
        return False
    return any((each or PLAIN) != unit and (each is None or is_short) for each in used)


def _numbers_in_text(text: str) -> list[float]:
    has_decimal_commas = "." not in text and re.search(r"[;\t|]", text)
    found = (_COMMA_NUMBER if has_decimal_commas else _POINT_NUMBER).findall(text)
    return [float(each.replace(",", ".")) for each in found]


def is_dish(numbers: list[float]) -> bool:
    """Whether four numbers in a row could be a dish's frequency, power, diameter and gain."""
    for frequency, power, diameter, gain in zip(*(numbers[start:] for start in range(4)), strict=False):
        frequency_ghz = frequency if frequency <= ranges.FREQUENCY_GHZ.high else frequency / 1000
        if not (ranges.FREQUENCY_GHZ.holds(frequency_ghz) and power > 0 and ranges.DIAMETER_M.holds(diameter)):
            continue
        if 15 < gain < ranges.GAIN_DBI.high:
            efficiency = dish.efficiency(frequency_ghz, aperture.circle_area(diameter), gain)
            if 0.25 < efficiency <= 1:
                return True
    return False


def is_shuffled_dish(numbers: list[float]) -> bool:
    """The same for a few numbers in any order. Among many, some would fit by chance."""
    return len(numbers) <= 5 and len(set(numbers)) > 2 and any(is_dish(list(each)) for each in permutations(numbers, 4))


def numbers_among(cells: Iterable[Value]) -> list[float]:
    return [number for cell in cells if (number := number_in(cell)) is not None]
