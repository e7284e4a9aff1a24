"""What a free text mentions: units, powers, carriers, sizes and outlines. The words are data."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ..._functions import units
from ..._functions.units import Kind
from ..._study import columns
from ..._study.columns import Column
from ..._xlsx.book import Value
from .headings import words_of

_NUMBER = r"[-+]?[0-9]+(?:[.,][0-9]+)?"
_KINDS = (units.POWER, units.FREQUENCY, units.LENGTH, units.GAIN)
_WORD = re.compile(rf"(?:({_NUMBER})[\s-]*)?((?<![^\W\d_])[^\W\d_]+(?:[/^][\w²^ ]{{1,5}}|[²2]\b)?)")
_CLAUSE_END = re.compile(r"[,;.]\s|\s(?:and|with|from)\s")
_ORDINARY_WORDS = {"in", "m", "w", "foot", "km", "hz", "khz", "db", "meter", "metre", "inch"}
_LINKS = re.compile(r"(?:\b(?:in|are|is|as|units?)|[:=(\[])\W*$", re.IGNORECASE)
_SHORT_WORDS = 10
_EMISSION = re.compile(r"\b(?=[0-9HKMG]{4}[A-Z][0-9X][A-Z]\b)[0-9]*[HKMG]\w+")  # 36M0G7W is not 7 W

# A text's words tell which inputs its unit is about. If it names none of these, it may be about any.
_POWER_WORDS = r"power|pwr|amplifier|hpa|buc"
_SUBJECTS = {
    _POWER_WORDS: (columns.POWER, columns.AMPLIFIER),
    r"eirp": (columns.EIRP,),
    r"freq": (columns.FREQUENCY,),
    r"gain": (columns.GAIN,),
    r"\bdia|size|dimension|feed|width|length": (columns.DIAMETER, columns.FEED, columns.WIDTH, columns.HEIGHT),
}
_KEY_WORDS = re.compile(f"{_POWER_WORDS}|eirp|carrier|cxr|combin", re.IGNORECASE)  # which count without a unit
_NO_SUBJECT = re.compile(r"(band|wave|beam) ?(width|length)|power densit|cable length")
_OTHER_MEASURES = re.compile(r"height|altitude|elevation|distance|range|above|away|cable|(band|wave) ?(width|length)")
_PLACES = re.compile(
    r"\bl(at|on|ong)\b|itude|satellite|orbit|\barc\b|slot|coordinates|address|[0-9] ?°? ?n\b"
    r"|\b(st|street|ave|avenue|rd|road|blvd|hwy)\b"
)
_MOST_DEGREES_WEST = 180
_POWER_IN_DECIBELS = re.compile(rf"({_POWER_WORDS})\w*\W+((values?|is|are|given|in)\W+)*(db\b|decibel)")

_SEVERAL = dict(
    zip(["two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"], range(2, 11), strict=True)
)
_COUNT_WORDS = "|".join([*_SEVERAL, "dual", r"multi\w*", "several"])
_COUNT = f"[0-9]+|{_COUNT_WORDS}"
_ANY_NUMBER = re.compile(rf"\d|\b({_COUNT_WORDS}|tb[acd])\b|^#", re.IGNORECASE)
_CARRIERS = re.compile(
    rf"\b({_COUNT})[\s-]*(?:x\s*)?(?:\w+ )?(?:carriers?|cxrs?)\b"
    rf"|\bcarriers\W{{1,3}}(?:(?:is|are) )?({_COUNT})"
    rf"|\bper carrier\b\D{{0,30}}\b({_COUNT})\b(?![.,][0-9]|\s*(?:[km]?W|dB|[kMG]Hz))"
    r"|\b([0-9]+)\s*[x×]\s*[0-9.]+\s*k?W\b"
    rf"|\b({_COUNT})[\s-]*(?:x\s*)?(?:\w+ )?(?:buc|hpa|sspa|twta?|amplifier)s?\b.*\bcombin",
    re.IGNORECASE,
)

_LENGTH = r"(?P<amount>[0-9]*[.,]?[0-9]+)[\s-]*(?P<unit>[a-z]+)\b"
_NOT_ITS_SIZE = r"(?!\W*(above|high|tall|away|from|long|apart|off|height|mast|pole|mount|tower|line|cable|arm|boom))"


def _size_of(things: str) -> tuple[re.Pattern[str], ...]:
    """As in "a 1.2 m dish" and "the dish is 1.2 m"."""
    links = r"(\W+(dia|diameters?|size|aperture|is|are|of|now|really|actually))*"
    patterns = (rf"{_LENGTH} (diameter )?({things})\b", rf"\b({things}){links}[\s:=.]+{_LENGTH}")
    return tuple(re.compile(pattern + _NOT_ITS_SIZE, re.IGNORECASE) for pattern in patterns)


_FEEDS = _size_of(r"(feed ?)?(feed|horn|flange|sub-? ?reflector)s?")
_DISHES = _size_of(r"dish(es)?|antennas?|(?<!sub.)reflectors?|terminals?|vsats?")
# These say that there is more power, and not how much.
_MORE_POWER = re.compile(
    r"(\+|\b(adds?|plus|up by|(boost|rise|rais|increas)\w*( \w+)?( of| by)?) )\s*[0-9.]+ ?dB\b"
    r"|\b(phase|power)[- ]combin"
    r"|^\W*(\w+ ){0,2}(power|eirp|buc|hpa|amplifier)s?\s*[:=x×]\s*[0-9.]+\W*$",
    re.IGNORECASE,
)
_OUTLINES = "panel|rectangle|rectangular|square|ellipse|elliptical|oval"
NOT_ROUND = re.compile(
    r"\b(flat[- ]?(panel|plate)|phased[- ]array|yagi|helix|helical)\b"
    rf"|\b({_OUTLINES})( offset)? (antenna|dish|reflector|aperture|array|terminal)"
    rf"|^\W*({_OUTLINES})\W*$",
    re.IGNORECASE,
)
_OTHER_OUTLINES = re.compile(r"polari|waveguide|cable|radome|mount|orbit|feed|tube|twt")


class Amount(NamedTuple):
    """`value` is in watts or metres, or is a count."""

    words: str
    value: float


class Mentions(NamedTuple):
    """`units` are those that stand without a number, and `subjects` the inputs that they may be about."""

    units: tuple[tuple[str, Kind], ...]
    subjects: frozenset[Column]
    is_short: bool
    powers: tuple[Amount, ...]
    eirps: tuple[Amount, ...]
    carriers: tuple[Amount, ...]
    dishes: tuple[Amount, ...]
    feeds: tuple[Amount, ...]
    has_more_power: bool
    is_not_round: bool

    @property
    def has_amounts(self) -> bool:
        return any((self.powers, self.eirps, self.carriers, self.dishes, self.feeds))


def may_be_a_number(cell: Value) -> bool:
    """False for a blank, and for mere words such as "Prime focus"."""
    return bool(_ANY_NUMBER.search(cell)) if isinstance(cell, str) else cell is not None


@lru_cache(4096)
def mentions_in(text: str, label: str) -> Mentions | None:
    """`label` is the heading that the text stands under, or the cell before it."""
    outline = NOT_ROUND.search(text)
    if not (outline or _KEY_WORDS.search(f"{label} {text}") or any(map(_is_a_unit, _WORD.finditer(text)))):
        return None  # as for most texts
    text = _EMISSION.sub("", text)
    words = words_of(f"{label} {text}")
    own_words = _NO_SUBJECT.sub("", words)
    subjects = frozenset(each for key, group in _SUBJECTS.items() if re.search(key, own_words) for each in group)
    is_a_place = not subjects and bool(_PLACES.search(words))
    stated = list(_lone_units(text))
    if is_a_place or (not subjects and _OTHER_MEASURES.search(words)):
        stated = [(symbol, kind) for symbol, kind in stated if kind is units.POWER and symbol != "W"]
    if _POWER_IN_DECIBELS.search(words):
        stated.append(("dBW", units.POWER))
    powers = list(_powers(text, label, is_a_place=is_a_place))
    return Mentions(
        units=tuple(stated),
        subjects=subjects,
        is_short=len(text.split()) <= _SHORT_WORDS,
        powers=tuple(amount for amount, is_eirp in powers if not is_eirp),
        eirps=tuple(amount for amount, is_eirp in powers if is_eirp),
        carriers=tuple(map(_carriers, _CARRIERS.finditer(text))),
        dishes=tuple(_lengths(text, _DISHES)),
        feeds=tuple(_lengths(text, _FEEDS)),
        has_more_power=bool(_MORE_POWER.search(text)),
        is_not_round=bool(outline) and not _OTHER_OUTLINES.search(words_of(label)),
    )


def _lone_units(text: str) -> Iterator[tuple[str, Kind]]:
    for match in _WORD.finditer(text):
        if not match[1] and _is_a_unit(match):
            yield from ((match[2].strip(), kind) for kind in _kinds_of(match[2]))


@lru_cache(4096)
def _kinds_of(symbol: str) -> tuple[Kind, ...]:
    return tuple(kind for kind in _KINDS if kind.find(symbol))


def _is_a_unit(match: re.Match[str]) -> bool:
    """A word such as "in" or "m" is one only after a number, or where it stands out."""
    if not _kinds_of(match[2]):
        return False
    if match[1] or match[2].strip().lower() not in _ORDINARY_WORDS:
        return True
    text = match.string
    is_last = not re.match(r"\s*\w", text[match.end() :])
    return is_last and (not text[: match.start()].strip() or bool(_LINKS.search(text[: match.start()])))


def _powers(text: str, label: str, *, is_a_place: bool) -> Iterator[tuple[Amount, bool]]:
    """Each power, and whether it is an EIRP. Where a clause speaks of both, one in decibels is."""
    for clause in _CLAUSE_END.split(text):
        for match in _WORD.finditer(clause):
            if not match[1] or not (unit := units.POWER.find(match[2].strip())):
                continue
            power_w = unit.convert(match[1].replace(",", "."))
            if is_a_place and match[2] == "W" and power_w <= _MOST_DEGREES_WEST:
                continue
            words = words_of(f"{label} {clause}")
            is_eirp = "eirp" in words and (unit.is_level or not re.search(_POWER_WORDS, words))
            yield Amount(match[0], power_w), is_eirp


def _carriers(match: re.Match[str]) -> Amount:
    count = "".join(match.groups("")).lower()
    return Amount(match[0], float(count) if count.isdigit() else _SEVERAL.get(count, 2))


def _lengths(text: str, patterns: tuple[re.Pattern[str], ...]) -> Iterator[Amount]:
    for pattern in patterns:
        for match in pattern.finditer(text):
            is_a_word = match["unit"] == "in" and re.match(r"\s+\w", text[match.end() :])
            if not is_a_word and (unit := units.LENGTH.find(match["unit"])):
                yield Amount(match[0], unit.convert(match["amount"].replace(",", ".")))
