"""An antenna's mitigation: whether the applicant has confirmed it, and what its wording suggests.

Only a confirmation supports the statement of compliance. The wording, which we know in English alone, gives hints.
"""

import re
import unicodedata
from dataclasses import replace
from functools import lru_cache

from .model import YES, Antenna, Study
from .reference import is_borrowed

_THING = r"(fenc|sign|label|barrier|gate|radome|control|restrict|lock|train|secur)\w*"
_PLACEHOLDER = (
    r"\b(t\.?b\.?[acd]|to-?do|fixme|x{3,}|placeholder|lorem ipsum|not yet|not sure|under review|will advise)\b"
    r"|\bto be (determined|confirmed|decided|advised|added|provided)\b|\b(to follow|pending|unknown|later)\W*$"
    r"|^\W*(pending|awaiting|ask|check with|(we )?needs?|should|recommend|add|e\.g)\b|\?|^[\[<].*[\]>]$"
)
_DENIAL = (
    r"^\W*(no|nothing|none)\W*$|\bn ?/ ?a\b|^\W*(n\.?a|nil|not (applicable|needed|required|necessary))\b"
    r"|^\W*(none|nothing)\b(?! (of|may|can|but|(is|are) (allowed|permitted))\b)"
    r"|\bno (?!other|further)(\w+ )?(mitigation|measure)"
    rf"|(\bno|\bnot|^without) ((an?|any|access|warning|locked) )*{_THING}"
    rf"|\b({_THING}|mitigation)\W+((is|are|was) )?"
    r"(not (installed|needed|required)|removed|missing|(no|none|needed)\W*$)"
)
_DOUBT = re.compile(f"{_PLACEHOLDER}|{_DENIAL}")
_NO_ANSWER = re.compile(rf"{_PLACEHOLDER}|^\W*(yes|no|none|true|false|ok|n ?[/.]? ?a)\W*$")
# The usual kinds of measure, each by the start of a word.
_MEASURE = re.compile(
    r"\b("
    # Barriers
    r"fenc|gates?\b|gated|barri|cage|enclos|walled|radome|shroud|shield|chain|roped|cordon|railing|guardrail"
    # Access
    r"|(pad|inter)?lock|keys?\b|keycard|badge|secur|guard|patrol|escort|supervis|restrict|prohibit|forbid|authori[sz]ed"
    r"|access.control|controlled.(access|area|site)|access (\w+ ){0,5}(only|by|controlled|limited|denied|prevented)"
    r"|(no|prevents?|limits?|limited|denies|controls?) (\w+ )?(access|entry)|inaccessible|not (\w+ )?accessible"
    r"|(no.one|nobody|none|cannot|can't|not) (\w+ ){0,4}(enter|reach|approach|allowed|permitted|admitted|access\b)"
    r"|out of (\w+ )?reach|ke(ep|pt)\w*.(\w+ ){0,3}(out|away|clear|back|off)\b|exclusion|off.limits|closed\b|shut"
    # Information
    r"|sign(s|age|ed|posted)?\b|label|placard|notices?\b|warn|mark(ed|ers|ings)|train(ed|ing)|briefed|instruct|procedure"
    # Height
    r"|mast\b|masts\b|tower|poles?\b|elevated|raised|above (head|people)|(m|meters|metres|ft|feet) (above|high|up)\b"
    # The transmitter, and people's protection
    r"|mut(e|ing)|inhibit|blanking|(switch|turn|power)\w* (\w+ ){0,2}(off|down)\b|ceases?\b|stops?\b|disabl|de-?energi"
    r"|(reduc|lower)\w* (\w+ )?power|power (\w+ ){0,2}(reduc|lowered)|elevation (mask|limit)|minimum elevation|sensor"
    r"|tag.?out|protective|ppe\b|monitors\b|time.averag|(professional|qualified)\w* install"
    # Another part of the filing
    r"|(exhibit|attachment|appendix|annex) (\d+|[a-z])\b"
    r")"
)


def is_stated(antenna: Antenna) -> bool:
    """Whether the Mitigation cell holds words of the applicant's own, in any language."""
    return any(map(str.isalpha, antenna.mitigation)) and not is_borrowed(antenna)


def is_confirmed(antenna: Antenna) -> bool:
    """Whether the mitigation can support the statement of compliance."""
    return antenna.mitigation_confirmed == YES and is_stated(antenna)


def awaits_confirmation(antenna: Antenna) -> bool:
    """Whether a mitigation is stated, and the applicant has said neither yes nor no to it."""
    return antenna.mitigation_confirmed is None and is_stated(antenna)


def confirmed(study: Study) -> Study:
    """The study, with a yes for each mitigation that awaits one. An explicit no stands."""
    antennas = [
        each._replace(mitigation_confirmed=YES) if awaits_confirmation(each) else each for each in study.antennas
    ]
    return replace(study, antennas=antennas)


def is_missing(antenna: Antenna) -> bool:
    """Whether a mitigation is neither confirmed nor seems to name a measure. It is a hint, and grants nothing."""
    return not is_confirmed(antenna) and not (is_stated(antenna) and _names_a_measure(antenna.mitigation))


def is_doubtful(text: str) -> bool:
    """Whether some part of the text reads as a denial or a placeholder, such as "No fence" or "Signs TBD"."""
    return any(map(_DOUBT.search, _clauses(text)))


def is_placeholder(text: str) -> bool:
    """Whether a text puts its answer off, as "TBD" does, or is a bare yes or no."""
    return any(map(_NO_ANSWER.search, _clauses(text)))


@lru_cache(4096)  # a fleet repeats its words
def _names_a_measure(text: str) -> bool:
    return any(_MEASURE.search(clause) and not _DOUBT.search(clause) for clause in _clauses(text))


def _clauses(text: str) -> list[str]:
    """Splits a text into clauses, in lower case, with plain letters and single spaces."""
    plain = unicodedata.normalize("NFKC", text).lower().replace("’", "'")
    clauses = re.split(r"(?<=[.;!?])(?<!e\.g\.)(?<!no\.)\s+|[\r\n]+|, but ", plain)
    return [" ".join(clause.split()) for clause in clauses]
