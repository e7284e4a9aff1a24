"""Whether a Mitigation cell states a measure. It knows the usual kinds, in English, and does not judge them."""

import re
import unicodedata
from functools import lru_cache

from .model import Antenna
from .reference import OWNERS

EXAMPLES_MITIGATION = "the mitigation is an example's: replace it, and check the tier and mounting"

_OWNERS = {text.lower(): {model.lower() for model in models} for text, models in OWNERS.items()}

# A point that is left open, anywhere in a sentence.
_OPEN = re.compile(
    r"\b(t\.?b\.?[acd]|to-?do|fixme|x{3,}|placeholder|lorem ipsum|not yet|not sure|unsure|no idea|do(n't| not) know"
    r"|under (review|discussion|consideration|study))\b"
    r"|\b(to|will) be (determined|confirmed|decided|advised|announced|defined|discussed|completed|updated|filled)\b"
    r"|\bto (follow|come|do|confirm|check)\W*$"
    r"|\b(pending|unknown|later)\W*$"
    r"|(^|[-–—(,:])\W*(ask|check with|confirm with|need to (ask|check|confirm)|awaiting|waiting (for|on)|maybe)\b"
    r"|^\W*(pending|unknown|will (advise|confirm|check|ask|provide|update)|to be (provided|supplied)|fill in|insert)\b"
    r"|\?"
)
# A cell that starts by saying that there is none. What follows is an excuse, as in "N/A (rooftop)".
_DENIAL = re.compile(
    r"[\W\d]*(mitigation\W*(is )?|there (is|are) |currently )?("
    r"(n ?[/.\\-]? ?a|nil|null|t\.?b\.?[acd])\b"
    r"|no(?!\. ?\d)(\s*([,.:;(–—]|- )|\W*$)"
    r"|not (applicable|needed|required|necessary|relevant|known|available|stated|specified|decided|determined)\b"
    # "None may enter" is a rule, and "None at this time" is not.
    r"|(none|nothing)\b(?! (of|may|can|cannot|shall|must|but|except|other than|enters?|ha(s|ve) access)\b"
    r"| (is|are|will be) (allowed|permitted|admitted|able|within)\b)"
    r"|no (\w+ ){0,2}(mitigations?|measures?|actions?|need|hazards?|risks?|issues?|concerns?)\b"
    r"(?!.*\b(beyond|besides|except|other than|apart from)\b)"
    r")"
)
_BLANK_TO_FILL = re.compile(r"\[[^]]*]|<[^>]*>")
# A sentence that wishes for a measure, or gives an example of one.
_WISH = re.compile(r"\W*(we )?(needs?|should|could|might|recommend|suggest|consider|add|e\.?g|for example|example)\b")
_THING = r"(fenc|sign|label|barrier|gate|radome|control|restrict|lock|train|secur)\w*"
_LACKING = re.compile(
    rf"\b(no|not|never|without|or|nor) ((an?|any|been|access|physical|warning|locked) )*{_THING}"
    rf"|\b((access|locked|warning) )?{_THING}\W+((is|are|was|were|has been|have been) )?"
    r"(not (installed|fitted|built|posted|present|there|in place|needed|required|applicable)\b"
    r"|(removed|missing|broken)\b|(no|none|n/a|needed|required)\s*([,.;!]|$))"
)
# Placeholders are endless and kinds of measure are few, so a sentence must name one. Each is the start of a word.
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


def is_borrowed(antenna: Antenna) -> bool:
    """Whether an example's mitigation stands beside another antenna, as after pasting over the examples."""
    owners = _OWNERS.get(" ".join(antenna.mitigation.lower().split()))
    return owners is not None and " ".join(antenna.model.lower().split()) not in owners


def measures(antenna: Antenna) -> list[str]:
    """The user's paragraphs; none for a placeholder such as "n/a", or for words that are not the user's."""
    if is_borrowed(antenna) or not _states_a_measure(antenna.mitigation):
        return []
    return [line.strip() for line in antenna.mitigation.splitlines() if line.strip()]


def is_unfinished(text: str) -> bool:
    """Whether some sentence leaves a point open, as in "Locked fence. Signs TBD."."""
    return any(_OPEN.search(sentence) for sentence in _sentences(text))


@lru_cache(4096)  # a fleet repeats its words
def _states_a_measure(text: str) -> bool:
    sentences = _sentences(text)
    if _DENIAL.match(" ".join(sentences)):
        return False
    return any(map(_is_measure, sentences))


def _sentences(text: str) -> list[str]:
    """In lower case, with plain letters and single spaces."""
    plain = unicodedata.normalize("NFKC", text).lower().replace("’", "'")
    sentences = re.split(r"(?<=[.;!?])(?<!e\.g\.)\s+|[\r\n]+", plain)
    return [" ".join(sentence.split()) for sentence in sentences]


def _is_measure(sentence: str) -> bool:
    if _OPEN.search(sentence) or _DENIAL.match(sentence) or _WISH.match(sentence):
        return False
    sentence = _BLANK_TO_FILL.sub(" ", sentence)
    sentence = _LACKING.sub(" ", sentence)
    return bool(_MEASURE.search(sentence))
