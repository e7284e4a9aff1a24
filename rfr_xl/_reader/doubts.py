"""Whether a text or some numbers that are not read cast doubt on what was."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

from .._core import aperture, dish, ranges
from .._functions import units
from .._functions.arguments import Number
from .._functions.units import PLAIN, Kind, Unit
from .._study import columns
from .._study.columns import Column
from .._study.model import Antenna
from .._study.used import MARGIN, values_used
from .._xlsx.book import Value
from .cells import looks_like_a_unit, number_in
from .headings import is_harmless, words_of

_NUMBER = r"[-+]?[0-9]+(?:[.,][0-9]+)?"
_WORD = re.compile(rf"(?:({_NUMBER})[\s-]*)?((?<![^\W\d_])[^\W\d_]+(?:[/^][\w²^ ]{{1,5}}|[²2]\b)?)")
_CARRIERS = re.compile(
    r"\b([0-9]+|two|three|four|five|six|eight|ten|dual|multi\w*)[\s-]*(?:x\s*)?(?:\w+ )?(?:carriers?|cxrs?)\b"
    r"|\bcarriers\W{1,3}([0-9]+)|\b([0-9]+)\s*[x×]\s*[0-9.]+\s*k?W\b",
    re.IGNORECASE,
)
_ORDINARY_WORDS = {"in", "m", "w", "foot", "km", "hz", "khz", "db", "meter", "metre", "inch"}
_LINKS = re.compile(r"(?:\b(?:in|are|is|as|units?)|[:=(\[])\W*$", re.IGNORECASE)
_SHORT_WORDS = 10
# A text's words tell which inputs its unit is about. If it names none of these, it may be about any.
_SUBJECTS = {
    r"power|pwr|amplifier|hpa|buc": (columns.POWER, columns.AMPLIFIER),
    r"eirp": (columns.EIRP,),
    r"freq": (columns.FREQUENCY,),
    r"gain": (columns.GAIN,),
    r"\bdia|size|dimension|feed|width|length": (columns.DIAMETER, columns.FEED, columns.WIDTH, columns.HEIGHT),
}
_OTHER_SUBJECTS = re.compile(
    r"height|altitude|elevation|distance|range|above|away|cable|(band|wave) ?(width|length)|\bl(at|on|ong)\b|itude"
    r"|satellite|orbit|\barc\b|slot|coordinates|address|[0-9] ?°? ?n\b"
)
_KINDS = (units.POWER, units.FREQUENCY, units.LENGTH, units.GAIN)


class _Most(NamedTuple):
    power_w: float
    eirp_w: float
    carriers: float


@dataclass
class Known:
    """What the tables were read as, which nothing else in the file may contradict.

    `units` holds those of each input's bare numbers, with None where nothing names one. Without `antennas`, no
    power is too high.
    """

    units: dict[Column, set[Unit | None]] = field(default_factory=dict)
    antennas: list[Antenna] | None = None

    @cached_property
    def most(self) -> _Most:
        if self.antennas is None:
            return _Most(math.inf, math.inf, math.inf)
        most = _Most(0, 0, 1)
        for antenna in self.antennas:
            used = values_used(antenna)
            peak_w = used.power_w / (antenna.duty or 1)
            eirp_w = peak_w * float(dish.ratio(used.gain_dbi))
            own = _Most(max(peak_w, antenna.amplifier_w or 0), eirp_w, antenna.carriers or 1)
            most = _Most._make(map(max, most, own))
        return most


@dataclass(frozen=True)
class _Said:
    """The units that a text states on their own, the powers and carriers that it gives, and what it is about."""

    units: tuple[tuple[str, Kind], ...]
    powers: tuple[tuple[str, float], ...]
    carriers: float
    subjects: frozenset[Column]
    is_short: bool


@lru_cache(4096)
def _said(text: str, label: str) -> _Said | None:
    stated, powers = [], []
    for match in _WORD.finditer(text):
        amount, symbol = match[1], match[2].strip()
        kind = next((kind for kind in _KINDS if kind.find(symbol)), None)
        if kind is None:
            continue
        if amount and kind is units.POWER:
            powers.append((match[0], (kind.find(symbol) or PLAIN).convert(amount.replace(",", "."))))
        elif not amount and (symbol.lower() not in _ORDINARY_WORDS or _stands_out(match, text)):
            stated.append((symbol, kind))
    counts = ["".join(groups) for groups in _CARRIERS.findall(text)]
    carriers = max((float(count) if count.isdigit() else 2 for count in counts), default=0)
    if not (stated or powers or carriers):
        return None
    words = words_of(f"{label} {text}")
    own_words = re.sub(r"(band|wave|beam) ?(width|length)|power densit|cable length", "", words)
    subjects = frozenset(
        each for pattern, group in _SUBJECTS.items() if re.search(pattern, own_words) for each in group
    )
    if not subjects and _OTHER_SUBJECTS.search(words):
        stated, powers = [], []
    return _Said(tuple(stated), tuple(powers), carriers, subjects, len(text.split()) <= _SHORT_WORDS)


def _stands_out(match: re.Match[str], text: str) -> bool:
    """Whether a word such as "in" or "m" is a unit here."""
    is_last = not re.match(r"\s*\w", text[match.end() :])
    return is_last and (not text[: match.start()].strip() or bool(_LINKS.search(text[: match.start()])))


def doubt_about(text: str, known: Known, label: str = "") -> str:
    """Why a text that is not read casts doubt on what was, or "". `label` is its heading."""
    if len(re.findall(rf"(?:^|[\s,;|]){_NUMBER}", text)) >= 4 and is_dish(_numbers_in_text(text)):
        return "may hold an antenna"
    if looks_like_a_unit(text) and re.fullmatch(r"\W*(in )?dB[Wm]\s*/.*", text) and not is_harmless(label):
        return "names the unit of a density, which is no power"
    if not (said := _said(text, label)):
        return ""
    for symbol, kind in said.units:
        for column in said.subjects or known.units:
            if _contradicts(symbol, kind, column, known.units.get(column, set()), is_short=said.is_short):
                return f"names the unit {symbol}, but the {column.title.lower()} is not read in it"
    for words, power_w in said.powers:
        if power_w > MARGIN * (known.most.eirp_w if columns.EIRP in said.subjects else known.most.power_w):
            return f"speaks of {words}, which is more than was read"
    if said.carriers and said.carriers > known.most.carriers:
        return "speaks of more carriers than were read"
    return ""


def _contradicts(symbol: str, kind: Kind, column: Column, used: set[Unit | None], *, is_short: bool) -> bool:
    """Long prose is no match for a unit that stands with the numbers."""
    if not isinstance(column.argument, Number):
        return False
    own = column.argument.kind
    if (own is not kind and column is not columns.EIRP) or not (unit := own.find(symbol)):
        return False
    return any((each or PLAIN) != unit and (each is None or is_short) for each in used)


def _numbers_in_text(text: str) -> list[float]:
    mark = "[.,]" if re.search(r"[;\t|]", text) else r"\."
    return [float(each.replace(",", ".")) for each in re.findall(rf"(?<![\w.])[0-9]+(?:{mark}[0-9]+)?", text)]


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


def numbers_among(cells: Iterable[Value]) -> list[float]:
    return [number for cell in cells if (number := number_in(cell)) is not None]
