"""What someone must look at before the exhibit is filed.

The one list feeds the reviewer's page, the terminal and the withholding of the statement of compliance.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .._study import columns, mitigation
from .._study.model import Antenna, Study
from .._study.reference import is_borrowed
from .._study.zones import PUBLIC
from .findings import Finding
from .prose import listed, names

MITIGATION_REQUIRED = "Mitigation required"
NOT_CONFIRMED = "Mitigation not confirmed"
INPUT_WARNING = "Input warning"
UNREAD = "Unread input"
NOTICE = "Note on the file"

_CONFIRM = f"type yes under {columns.MITIGATION_CONFIRMED.title}"
_MOST_ROWS_NAMED = 3


class Flag(NamedTuple):
    """One thing to look at before filing.

    `subject` is what is flagged, such as "antenna 3 (V110)", and `location` where the user's file has it.

    While a flag that `withholds` stands, the exhibit has no statement of compliance.
    """

    kind: str
    text: str
    subject: str = ""
    location: str = ""
    withholds: bool = False

    @property
    def where(self) -> str:
        return ", ".join(filter(None, [self.subject, self.location]))

    @property
    def line(self) -> str:
        """The flag as one line for the terminal."""
        return ": ".join(filter(None, [self.kind, self.where, self.text]))


def flags_of(study: Study, findings: list[Finding], of_site: Iterable[Flag] = ()) -> list[Flag]:
    """Each flag once. Those that withhold the statement come first."""
    flags = [flag for finding in findings for flag in _of_antenna(finding)]
    flags += of_site
    flags += [Flag(UNREAD, text) for text in study.unread]
    # Each notice is a reason why the exhibit may differ from what the user sees in the file.
    flags += [Flag(NOTICE, text) for text in study.notices]
    return sorted(dict.fromkeys(flags), key=lambda flag: not flag.withholds)


def why_withheld(flags: list[Flag]) -> str:
    """Such as "while any “Mitigation required” stands". Empty if the statement of compliance may be made."""
    kinds = dict.fromkeys(f"“{flag.kind}”" for flag in flags if flag.withholds)
    return f"while any {' or '.join(kinds)} stands" if kinds else ""


def flag_on(finding: Finding, kind: str, text: str, *, withholds: bool = False) -> Flag:
    rows = list(dict.fromkeys(each.antenna.place for each in finding.rows))
    if len(rows) > _MOST_ROWS_NAMED:
        rows = [rows[0], f"{len(rows) - 1} more rows"]
    return Flag(kind, text, names([finding]), listed(rows), withholds)


def mitigation_flag_kind(finding: Finding) -> str:
    """The kind of flag for an antenna that needs a mitigation, and has no confirmed one."""
    return MITIGATION_REQUIRED if mitigation.is_missing(finding.antenna) else NOT_CONFIRMED


def mitigation_flag(finding: Finding, reason: str) -> Flag:
    """The flag that withholds the statement until a mitigation is confirmed.

    `reason` says why the antenna needs a mitigation.
    """
    return flag_on(finding, mitigation_flag_kind(finding), f"{reason} {_cure(finding.antenna)}", withholds=True)


def _of_antenna(finding: Finding) -> Iterator[Flag]:
    if finding.exceeds_public_limit and not finding.is_confirmed:
        yield mitigation_flag(finding, f"exceeds the general population limit {finding.zones[PUBLIC].where}.")
    for warning in finding.open_warnings:
        yield flag_on(finding, INPUT_WARNING, warning)


def _cure(antenna: Antenna) -> str:
    if is_borrowed(antenna):
        return f"Its Mitigation cell holds an example's words: describe your own measures there, and {_CONFIRM}."
    if not mitigation.is_stated(antenna):
        return f"Describe the measures in its Mitigation cell, and {_CONFIRM}."
    if mitigation.is_missing(antenna):
        return (
            "Its Mitigation cell seems to name no measure. Say what keeps people out, such as a fence, a lock, a mast, "
            f"signs or training, and {_CONFIRM}."
        )
    return f"If its measures are in place, or will be before it transmits, {_CONFIRM}."
