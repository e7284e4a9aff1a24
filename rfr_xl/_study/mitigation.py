"""Whether a Mitigation cell states a measure. It knows the ways of stating none, and does not judge a measure."""

import re
import unicodedata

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
_LACKING = re.compile(
    r"\b(no|or|nor) (access |physical |warning )?"
    r"(fenc(e|es|ing)|sign(s|age)?|barriers?|radome|controls?|restrictions?)\b"
)
# Words that name no measure, however they are put together.
_FILLER = re.compile(
    r"x+|yes|no|not|none|ok|okay|true|false|done|blank|empty|text|test|draft|mitigations?|measures?|plans?|planned"
    r"|required|needed|necessary|applicable|appl(y|ies)|installed|provided|proposed|complies|compliant|within|limits?"
    r"|see|same|ditto|as|above|below|before|previous|row|notes?|comments?|info|information|data|here"
    r"|at|this|these|time|stage|point|moment|present|currently|now|yet|so|far|in|place|for|of|the|a|any|there|is|are"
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


def _states_a_measure(text: str) -> bool:
    sentences = _sentences(text)
    if _DENIAL.match(" ".join(sentences)):
        return False
    return any(map(_is_measure, sentences))


def _sentences(text: str) -> list[str]:
    """In lower case, with plain letters and single spaces."""
    plain = unicodedata.normalize("NFKC", text).lower().replace("’", "'")
    sentences = re.split(r"(?<=[.;!?])\s+|[\r\n]+", plain)
    return [" ".join(sentence.split()) for sentence in sentences]


def _is_measure(sentence: str) -> bool:
    if _OPEN.search(sentence) or _DENIAL.match(sentence):
        return False
    sentence = _BLANK_TO_FILL.sub(" ", sentence)
    sentence = _LACKING.sub(" ", sentence)
    words = re.findall(r"[^\W\d_]+", sentence)
    return not all(map(_FILLER.fullmatch, words))
