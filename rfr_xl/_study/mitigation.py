"""Whether a Mitigation cell states a measure."""

import re

from .model import Antenna
from .reference import OWNERS

EXAMPLES_MITIGATION = "the mitigation is an example's: replace it, and check the tier and mounting"

# What people type to fill a cell. None of it is a measure.
_PLACEHOLDER = re.compile(
    r"|x+|na|no|nil|none|null|false|true|yes|tb[acd]|todo|pending|unknown|tobe(determined|confirmed|decided)"
    r"|(none|not|nomitigation)(applicable|needed|required|yet)?"
)
_OWNERS = {text.lower(): {model.lower() for model in models} for text, models in OWNERS.items()}


def is_borrowed(antenna: Antenna) -> bool:
    """Whether an example's mitigation stands beside another antenna, as after pasting over the examples."""
    owners = _OWNERS.get(" ".join(antenna.mitigation.lower().split()))
    return owners is not None and " ".join(antenna.model.lower().split()) not in owners


def measures(antenna: Antenna) -> list[str]:
    """The user's paragraphs; none for a placeholder such as "n/a", or for words that are not the user's."""
    letters = "".join(filter(str.isalpha, antenna.mitigation.lower()))
    if _PLACEHOLDER.fullmatch(letters) or is_borrowed(antenna):
        return []
    return [line.strip() for line in antenna.mitigation.splitlines() if line.strip()]
