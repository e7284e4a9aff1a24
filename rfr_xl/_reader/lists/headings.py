"""The headings by which people know an antenna's inputs. All of it is data, but for the last few functions.

In a pattern, a space stands for any run of separators, or none.
"""

import re
import unicodedata
from enum import Flag, auto
from functools import lru_cache
from typing import NamedTuple

from ..._functions import units
from ..._functions.units import Unit
from ..._study import columns, format
from ..._study.columns import Column
from ..cells import frequency_named, unit_of, without_frequency


class Trait(Flag):
    """What a heading says about its quantity."""

    NONE = 0
    STAND_IN = auto()  # counts only where no better heading gives the quantity
    SIDE = auto()  # the aperture's only beside a width: else it may be a mast's
    TOTAL = auto()  # of all carriers
    PER_CARRIER = auto()
    AVERAGE = auto()  # the duty is in it already
    AXES = auto()  # of an ellipse
    EDGE = auto()  # of a band
    RATIO = auto()  # a gain that is not in decibels
    CHOSEN = auto()  # the user said what it means


class Heading(NamedTuple):
    """With `holds_units`, the column gives each row's unit, as "Power unit" does. A gain may be stated `at_ghz`."""

    column: Column
    unit: Unit | None = None
    traits: Trait = Trait.NONE
    holds_units: bool = False
    at_ghz: float | None = None


_END = r"(?![^\W_])"  # an abbreviation must end its word: "Dia (mm)" is not "Diam m"
_DISH = "antenna|ant|dish|terminal|main|reflector|aperture|panel|array|physical"
_SENT = "tx|xmit|transmit|transmitted|transmitter|transmitting|uplink|max|maximum"
_DIAMETER = f"(diameter|size|dimensions?|(diam|dia|d|ø){_END})"
_POWER = f"(power|pwr|(p|pt|pin|pout|ptx){_END})"
_HOW_MUCH = f"{_SENT}|average|avg|mean|total|rf|peak|rated|nominal|saturated|output|input|per carrier|carrier"
_CARRIERS = "(per|each) carrier|/carrier|((for|of) )?all carriers"
_AFTER = f"( ({_CARRIERS}|total|max|maximum|peak|average|avg|tx){_END})*"
_AMPLIFIER = f"((power )?amplifier|hpa|buc|sspa|sspb|twta?|(amp|pa){_END})"
_FLANGE = "antenna|flange|feed|horn|input|port"
_FEED = "feed|horn|flange|sub reflector|subref"
_FREQUENCY = f"(frequency|frequencies|freq|f{_END})"
_EDGE = "min|minimum|low|lower|lowest|start|from|high|higher|highest|upper|stop|end|to"
_AXIS = f"(( (axis|{_DIAMETER}))+)?"

# The first pattern that fits wins.
_NAMES: tuple[tuple[Column, str, Trait], ...] = (
    (columns.MODEL, f"(({_DISH}|make|manufacturer|and) )*model( (name|number|no))?", Trait.NONE),
    (
        columns.FREQUENCY,
        f"(({_SENT}|operating|carrier|center|centre|rf) )*{_FREQUENCY}( (of operation|tx|transmit|max|maximum))?",
        Trait.NONE,
    ),
    (
        columns.FREQUENCY,
        f"(({_SENT}) )*(({_EDGE}) (({_SENT}) )*{_FREQUENCY}|({_FREQUENCY}|f|band) ({_EDGE}))",
        Trait.EDGE,
    ),
    (
        columns.FREQUENCY,
        f"(({_SENT}|operating) )*({_FREQUENCY} (range|bands?)|bands?)|uplink|tx{_END}",
        Trait.STAND_IN,
    ),
    (
        columns.POWER,
        f"(({_HOW_MUCH}|{_FLANGE}) )*{_POWER}( (in|input|out|output){_END})??{_AFTER}"
        f"( (at|into|to|@)( the)?( ({_FLANGE}))+)?{_AFTER}",
        Trait.NONE,
    ),
    (
        columns.AMPLIFIER,
        f"(({_HOW_MUCH}) )*({_AMPLIFIER} )+(({_HOW_MUCH}|{_POWER}|size|rating) )*{_AFTER}",
        Trait.NONE,
    ),
    (
        columns.LOSS,
        "((total|tx|transmit|transmission|line|feed|feeder|cable|waveguide|wg|insertion|output) )*loss(es)?"
        f"( to( the)?( ({_FLANGE}))+)?",
        Trait.NONE,
    ),
    (
        columns.CARRIERS,
        f"(({_SENT}|total|simultaneous|number|num|no|n|qty|of) )*carriers|(number|no) of carrier|carrier (count|qty)",
        Trait.NONE,
    ),
    (columns.EIRP, f"(({_HOW_MUCH}|on axis) )*e i r p{_AFTER}", Trait.NONE),
    (columns.DUTY, f"(({_SENT}) )*duty( (cycle|factor|ratio))?", Trait.NONE),
    (columns.DIAMETER, f"(({_DISH}) )*({_DIAMETER} )?(minor major|major minor)( axes)?{_AXIS}", Trait.AXES),
    (columns.WIDTH, f"(({_DISH}) )*({_DIAMETER} )?major{_AXIS}", Trait.AXES),
    (columns.HEIGHT, f"(({_DISH}) )*({_DIAMETER} )?minor{_AXIS}", Trait.AXES),
    (columns.DIAMETER, f"(({_DISH}) )*({_DIAMETER}|largest dimension)( of( the)?( ({_DISH}))+)?", Trait.NONE),
    (columns.WIDTH, f"(({_DISH}) )*width", Trait.NONE),
    (columns.HEIGHT, "(aperture|panel|array|reflector) height", Trait.NONE),
    (columns.HEIGHT, f"(({_DISH}) )*(height|length)", Trait.SIDE),
    (columns.AREA, f"(({_DISH}|surface) )*(area|a{_END})( of( the)?( ({_DISH}))+)?", Trait.NONE),
    (columns.SHAPE, f"(({_DISH}) )*(shape|outline)", Trait.NONE),
    (
        columns.GAIN,
        f"(({_DISH}|{_SENT}|peak|on axis|boresight|isotropic|mid band) )*(gain|g{_END})"
        "( (tx|transmit( and or receive)?|mid band))?",
        Trait.NONE,
    ),
    (
        columns.GAIN,
        f"(({_DISH}|{_SENT}) )*((power )?gain (factor|ratio|linear|numeric)|(linear|numeric|numerical) gain)",
        Trait.RATIO,
    ),
    (columns.EFFICIENCY, f"(({_DISH}|stated) )*(efficiency( factor| stated)?|(eff|eta|η){_END})", Trait.NONE),
    (
        columns.FEED,
        f"(({_FEED}|or) )+((aperture|mouth) )?{_DIAMETER}|{_DIAMETER} of( the)?( ({_FEED}|or))+",
        Trait.NONE,
    ),
    (columns.TIER, "((exposure|limit) )?(tier|environment)|exposure( category)?", Trait.NONE),
    (columns.MITIGATION, "mitigations?( (measures?|text))?", Trait.NONE),
    (columns.MOUNTING, "mounting|mobility", Trait.NONE),
    (columns.MODEL, "((antenna|dish|terminal) )?(name|type|id)|antenna|dish|terminal", Trait.STAND_IN),
)
# These name a quantity only with a unit after them: "Subreflector (m)".
_WITH_A_UNIT = (
    (columns.FEED, f"(({_FEED}|or) )+"),
    (columns.DIAMETER, "(main )?(reflector|dish|aperture|antenna)"),
    (columns.POWER, "flange"),
)
_TRAITS = {
    Trait.TOTAL: "total|all carriers",
    Trait.PER_CARRIER: "(per|each) carrier|/\\s*carrier",
    Trait.AVERAGE: "average|avg|mean",
}
# What a table prints beside a name, as in "Antenna Diameter, (D)".
_SYMBOL = re.compile(r"\(\s*(?:[DPGFA][a-z]{0,3}|[dfnη]|[Ee]ta)\s*\)|,\s*[DPGFAfη]\b")
_FORM_NUMBER = re.compile(r"^(?:E[0-9]+(?:/E?[0-9]+)?[.:]?|[0-9]+[.)])\s+")
_ANY_FREQUENCY = re.compile(r"\s+(?:at|@)[\s_]*GHz", re.IGNORECASE)  # Schedule B's "(dBi at GHz)"
MARKS = r"""(?:(?![%'"′″’”°])[\W_])*"""  # any run of those that are no unit
_NO_UNIT = re.compile(f"{MARKS}(optional|fraction|ratio|linear|numeric)?{MARKS}", re.IGNORECASE)
UNITS_HEADING = re.compile(r"[\W_]*units?[\W_]*", re.IGNORECASE)
_LONGEST = 100

# A heading that we do not understand stops the command if it has one of these words, and is not harmless.
_MATTERS = (
    r"power|pwr|watt|e\W?i\W?r\W?p|\berp\b|\bpep\b|\bp ?(sat|max|1 ?db)\b|^p ?[0-9(]|amplifier"
    r"|\b(hpa|buc|sspa|twta?|pa|amp)s?\b|output|\b(rf|tx) (out|level)|\bupc\b|boost"
    r"|carrier|\bcxrs?\b|channels|transmitters|transponders|\b(beams|chains|signals|uplinks|pols|polari[sz]ations)\b"
    r"|^\W*((no|number|of|tx|transmit|max|maximum|peak|rated|rating|n|nc)\b\W*)*(tx|max|maximum|peak|rated|rating|n|nc)\W*$"
    r"|size|\bdia|dimension|aperture|radius|\bwidth|major|minor|(surface|antenna|dish) area|feed|horn|reflector|flange"
    r"|gain|freq|leistung|puissance|pot[eê]n[cz]i?a|\bpire\b|träger|porteuses|portadoras|durchmesser|diámetro"
)
_NOT_SENT = r"\b(rx|receiv\w*|down ?link|lnb|lna|consum\w*|supply|prime|ac|dc|mains|noise|g/t|lo)\b|\bif freq"
_HARMLESS_ANYWHERE = (
    r"densit|\bpsd\b|/ ?(4 ?)?[km]?hz|/ ?c?m2|side ?lobe|off.axis|(hpa|buc|amplifier) gain"
    r"|effective (aperture|area|diameter)"
)
# These are harmless only as a heading's subject: "Feed loss" is, and "Power after losses" is not.
_HARMLESS_SUBJECTS = (
    r"(distance|height|wavelength|(band|beam) ?width|polari[sz]ation\b|spacing|tolerance|stability"
    r"|\b(type|model|make|manufacturer|vendor|serial|part|id|name|material|colou?r|status|date|radome|loss(es)?)"
    r"|modulation|designator|compliant|location)s?( (no|number))?\W*$"
)
_AFTER_THE_SUBJECT = re.compile(r"[(\[,]| (of|at|to|in|into|for|from|per|with|without|above|over|before|after|less) ")
# Over a heading, these say that the column is not the quantity that is wanted.
_ANOTHER_QUANTITY = (
    r"\b(min|minimum|typ|typical|clear sky|idle|standby|densit\w*)\b"
    r"|^(feed|horn|flange|sub.?reflector|radome|mast|pole|pedestal|mount|shelter)$"
)
_CAN_RAISE = (*columns.USUAL[1:], columns.FEED, columns.AMPLIFIER, columns.CARRIERS, columns.EIRP, columns.WIDTH)
# These resemble an input, and are none. People paste the line that we suggest, so it must not guess at them.
_LOOKALIKES = r"\berp\b|effective radiated|radome|radius|\bupc\b|\bboost\b|margin|back.?off|densit"
# The first that fits wins.
_HINTS = {
    r"(\b(no|num|number|qty|quantity|count)\b|#)(?!\W*[0-9])": columns.CARRIERS,  # but "HPA #2" counts nothing
    r"(transmitter|amplifier|hpa|buc|sspa|twta?|chain)s\b|cxr|träger|porteuses|portadoras": columns.CARRIERS,
    r"eirp|\bpire\b|isotropic|radiated": columns.EIRP,
    "buc|hpa|amplifier|sspa|twt": columns.AMPLIFIER,
    "power|pwr|watt": columns.POWER,
    r"carrier|channel|beams|signals|uplinks|transponders|pol|^nc?$": columns.CARRIERS,
    "feed|horn|sub": columns.FEED,
    "gain": columns.GAIN,
    "freq": columns.FREQUENCY,
    "size|dia|dimension|aperture|reflector|durchmesser|diámetro": columns.DIAMETER,
    r"leistung|puissance|pot[eê]n|output|peak|max|sat\b|rated|rating|\b(pa|pep|tx|rf|k?w|db[wm])\b": columns.POWER,
}
_OURS = {text.lower() for text in (*format.COMPUTED, format.NOTES)}


def _compiled(names: str) -> re.Pattern[str]:
    return re.compile(f" (?:{names})(?P<rest>.*)".replace(" ", r"[\W_]*"), re.IGNORECASE)


_PATTERNS = [(column, _compiled(names), traits, False) for column, names, traits in _NAMES]
_PATTERNS += [(column, _compiled(names), Trait.NONE, True) for column, names in _WITH_A_UNIT]


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).split())


def words_of(text: str) -> str:
    """In lower case, with "txPower" and "tx_power" as two words."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|_", " ", _plain(text))
    return spaced.lower()


@lru_cache(4096)
def recognised(text: str) -> Heading | None:
    if len(text) > 2 * _LONGEST or len(text := _FORM_NUMBER.sub("", _plain(text))) > _LONGEST:
        return None
    at_ghz = frequency_named(text)
    bare = _SYMBOL.sub(" ", _ANY_FREQUENCY.sub("", without_frequency(text)))
    heading = _matching(text) or _matching(bare)
    if heading is None or (at_ghz and heading.column is not columns.GAIN):
        return None
    return heading._replace(traits=heading.traits | traits_in(text), at_ghz=at_ghz)


def traits_in(text: str) -> Trait:
    """What a heading's words say of a power, whether or not we know the heading."""
    traits = Trait.NONE
    for trait, words in _TRAITS.items():
        if re.search(words, words_of(text)):
            traits |= trait
    return traits & ~Trait.TOTAL if Trait.PER_CARRIER in traits else traits  # "total power per carrier" is no total


def _matching(text: str) -> Heading | None:
    for column, pattern, traits, needs_unit in _PATTERNS:
        if not (match := pattern.fullmatch(text)):
            continue
        rest = match["rest"]
        if unit := unit_of(column, rest):
            return Heading(column, unit, traits & ~Trait.RATIO)
        if needs_unit:
            continue
        if blank := _NO_UNIT.fullmatch(rest):
            is_ratio = column is columns.GAIN and (blank[1] or "optional").lower() != "optional"
            return Heading(column, None, traits | Trait.RATIO if is_ratio else traits)
        if UNITS_HEADING.fullmatch(rest):
            return Heading(column, holds_units=True)
    return _qualified_last(text)


def _qualified_last(text: str) -> Heading | None:
    """As in "Power (W) per carrier", "Power (W, total)" and "Power (dBW/carrier)"."""
    shorter = re.sub(rf"({_CARRIERS}|total|max)[\W_]*$".replace(" ", r"[\W_]*"), "", text, flags=re.IGNORECASE)
    heading = _matching(shorter) if shorter != text else None
    return heading if heading and heading.column in (columns.POWER, columns.AMPLIFIER, columns.EIRP) else None


def has_power_unit(text: str) -> bool:
    """Whether a heading ends in a unit of power, or has one in brackets."""
    found = re.findall(r"[(\[]([^)\]]*)[)\]]|(?:^|[\s_/,])(\w+)$", _plain(text))
    return any(units.POWER.find(bracketed or last) for bracketed, last in found)


def is_only_a_unit(text: str) -> bool:
    return any(unit_of(column, text) for column in columns.USUAL)


def likely_meaning(text: str) -> str:
    """A guess, to show in the cure for a heading that we do not understand, or ""."""
    words = words_of(text)
    if re.search(_LOOKALIKES, words):
        return ""
    return next((column.title.lower() for hint, column in _HINTS.items() if re.search(hint, words)), "")


def is_harmless(text: str) -> bool:
    """Whether a heading is known to be about something that raises no exposure."""
    words = words_of(text)
    if words.endswith(format.NOT_USED) or " ".join(text.lower().split()) in _OURS:
        return True
    if is_not_sent(text):
        return True
    subject = _AFTER_THE_SUBJECT.split(words)[0]
    return bool(re.search(_HARMLESS_ANYWHERE, words) or re.search(_HARMLESS_SUBJECTS, subject)) and not has_power_unit(
        text
    )


@lru_cache(4096)
def is_not_sent(text: str) -> bool:
    """Whether a heading is about what the antenna receives, or draws from the mains."""
    words = words_of(text)
    return bool(re.search(_NOT_SENT, words)) and not re.search(r"\b(tx|transmit\w*|uplink)\b", words)


def changes_a_heading(text: str) -> bool:
    """Whether a word over an input's heading makes it another quantity, as "Receive" does over "Gain"."""
    names_a_quantity = (heading := recognised(text)) and heading.column in _CAN_RAISE
    is_other = re.search(_ANOTHER_QUANTITY, words_of(text))
    return bool(is_not_sent(text) or is_other or (names_a_quantity and matters(text)))


@lru_cache(4096)
def matters(text: str) -> bool:
    """Whether what stands under this heading could raise an exposure, if it were left unread."""
    if is_harmless(text):
        return False
    heading = recognised(text)
    if heading and heading.column in _CAN_RAISE and not heading.traits & (Trait.STAND_IN | Trait.SIDE):
        return True
    return bool(re.search(_MATTERS, words_of(text))) or has_power_unit(text)


def own_heading(text: str) -> str:
    """The heading for a user's column on the Antennas sheet, where it must not pass for an input."""
    is_ours = text.lower() in _OURS or any(text.lower() == column.heading.lower() for column in columns.COLUMNS)
    return f"{text} {format.NOT_USED}" if is_ours or matters(text) else text
