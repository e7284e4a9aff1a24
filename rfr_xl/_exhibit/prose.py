"""Paragraphs, and the phrases that several sections share."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .._study.model import POINT
from .._study.table import ZONES, zone_name
from .findings import Finding, Verdict, metres
from .word import Span, Word


class Statement(NamedTuple):
    """A paragraph. `flag` goes before it, highlighted; `quoted` marks the user's own words."""

    text: str
    flag: str = ""
    quoted: bool = False


def state(word: Word, statements: Iterable[Statement], *, keep_with_next: bool = False) -> None:
    for text, flag, quoted in statements:
        spans = [highlighted(flag), Span(f": {text}")] if flag else [Span(text)]
        leads_on = not quoted and text.endswith(":")
        word.paragraph(spans, "Quote" if quoted else "Body Text", keep_with_next=keep_with_next or leads_on)


def highlighted(words: str) -> Span:
    return Span(words, bold=True, highlighted=True)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def listed(items: Sequence[str]) -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} and {items[-1]}"


def names(findings: Sequence[Finding]) -> str:
    """Such as "antennas 1 (V60) and 3 (V110)"."""
    noun = "antenna" if len(findings) == 1 else "antennas"
    return f"{noun} {listed([f'{each.number} ({each.name})' for each in findings])}"


def zone_words(zone: str, shape: str) -> str:
    return zone_name(ZONES[zone], shape)


def places(zones: Sequence[str], beam_m: float, shape: str) -> str:
    """Such as "in the beam out to 12.48 m and at the reflector"."""
    if shape == POINT:
        return f"out to {metres(beam_m)} in every direction"
    reach = {"beam": f" out to {metres(beam_m)}"}
    return listed([zone_words(zone, shape) + reach.get(zone, "") for zone in zones])


def in_brief(verdict: Verdict, shape: str) -> str:
    """Where the limit is exceeded, without the densities."""
    return places(verdict.zones, verdict.safe_distance_m, shape)
