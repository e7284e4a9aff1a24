"""What someone must look at before the exhibit is filed.

The one list feeds the first page, the terminal and the withholding of the statement of compliance.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .._study.mitigation import is_borrowed, is_doubtful
from .._study.model import Study
from .findings import Finding
from .prose import in_brief, names

MITIGATION_REQUIRED = "Mitigation required"
INPUT_WARNING = "Input warning"
UNREAD = "Unread input"
NOTICE = "Note on the file"


class Flag(NamedTuple):
    """`subject` is what is flagged, such as "antenna 3 (V110)", and `source` where the user's file has it.

    While a flag that `withholds` stands, the exhibit has no statement of compliance.
    """

    kind: str
    text: str
    subject: str = ""
    source: str = ""
    withholds: bool = False

    @property
    def where(self) -> str:
        return ", ".join(filter(None, [self.subject, self.source]))

    @property
    def line(self) -> str:
        """For the terminal."""
        return ": ".join(filter(None, [self.kind, self.where, self.text]))


def flags_of(study: Study, findings: list[Finding], of_site: Iterable[Flag] = ()) -> list[Flag]:
    """Those that withhold the statement come first."""
    flags = [flag for finding in findings for flag in _of_antenna(finding)]
    flags += of_site
    flags += [Flag(UNREAD, text) for text in study.unread]
    # Each notice is a reason why the exhibit may differ from what the user sees in the file.
    flags += [Flag(NOTICE, text) for text in study.notices]
    return sorted(flags, key=lambda flag: not flag.withholds)


def why_withheld(flags: list[Flag]) -> str:
    """Such as "while any “Mitigation required” stands". Empty if the statement of compliance may be made."""
    kinds = dict.fromkeys(f"“{flag.kind}”" for flag in flags if flag.withholds)
    return f"while any {' or '.join(kinds)} stands" if kinds else ""


def _of_antenna(finding: Finding) -> Iterator[Flag]:
    subject = names([finding])
    source = finding.antenna.place
    if finding.needs_mitigation:
        public = finding.public
        text = f"exceeds the {public.title.lower()} {in_brief(public, finding.shape)}. {_cure(finding)}"
        yield Flag(MITIGATION_REQUIRED, text, subject, source, withholds=True)
    for warning in finding.assessment.warnings:
        yield Flag(INPUT_WARNING, warning, subject, source)
    if any(map(is_doubtful, finding.mitigation)):
        yield Flag(INPUT_WARNING, "the mitigation, which is quoted in full, leaves a point open.", subject, source)


def _cure(finding: Finding) -> str:
    if is_borrowed(finding.antenna):
        return "Its Mitigation cell holds an example's words: describe your own measures there."
    if finding.antenna.mitigation.strip():
        return (
            "Its Mitigation cell reads as a placeholder, or names no measure. Say in English what keeps people out, "
            "such as a fence, a lock, a mast, signs or training."
        )
    return "Describe the measures in its Mitigation cell."
