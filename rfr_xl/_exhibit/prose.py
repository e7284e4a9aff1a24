"""Paragraphs, and the phrases that several sections share."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .._study.model import POINT
from .._study.table import TIERS, ZONES, zone_name
from .._study.zones import Zone, metres
from .._text import printable
from .findings import Finding
from .word import Span, WordFile


class Statement(NamedTuple):
    """A paragraph. `flag` goes before it, highlighted; `quoted` marks the user's own words."""

    text: str
    flag: str = ""
    quoted: bool = False


def write_statements(word: WordFile, statements: Iterable[Statement], *, keep_with_next: bool = False) -> None:
    for text, flag, quoted in statements:
        spans = [highlighted(flag), Span(f": {text}")] if flag else [Span(text)]
        introduces_next = not quoted and text.endswith(":")
        word.paragraph(spans, "Quote" if quoted else "Body Text", keep_with_next=keep_with_next or introduces_next)


def lines_of(text: str) -> list[str]:
    """The paragraphs of a cell's text."""
    return [line.strip() for line in text.splitlines() if line.strip()]


def quotation(text: str) -> list[Statement]:
    return [Statement(line, quoted=True) for line in lines_of(text)]


def highlighted(words: str) -> Span:
    return Span(words, bold=True, highlighted=True)


def with_topic(topic: str, text: str) -> list[Span]:
    """A paragraph that starts with its topic in bold."""
    return [Span(f"{topic}. ", bold=True), Span(text)]


def listed(items: Sequence[str]) -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} and {items[-1]}"


def names(findings: Sequence[Finding]) -> str:
    """Such as "antennas 1 (V60) and 3 (V110)"."""
    noun = "antenna" if len(findings) == 1 else "antennas"
    return f"{noun} {listed([f'{each.number} ({printable(each.name)})' for each in findings])}"


def limit_name(tier: str) -> str:
    return f"{TIERS[tier].lower()} limit"


def region_words(region: str, shape: str) -> str:
    """Such as "at the reflector"."""
    return zone_name(ZONES[region], shape)


def in_brief(zone: Zone) -> str:
    """Where a zone is, with only its longest distance."""
    if zone.shape == POINT:
        return f"out to {metres(zone.around_m)} in every direction"
    reach = f" out to {metres(zone.beam.length_m)}" if zone.beam else ""
    return listed([region_words(each, zone.shape) + reach * (each == "beam") for each in zone.regions])
