"""The exhibit's end: its conclusion, and the statement of compliance that the applicant signs."""

from collections.abc import Iterator
from typing import NamedTuple

from ..._core import duties
from ..._core.limits import STANDARDS
from ..._study.model import Study
from ..._study.table import TIERS
from ..._text import capitalised, printable
from ..findings import Finding, count_of
from ..flags import INPUT_WARNING, Flag, why_withheld
from ..prose import Statement, in_brief, limit_name, listed, names, write_statements
from ..site.conclusions import outcome
from ..site.survey import Survey
from ..word import WordFile
from .purpose import other_sources

WITHHELD = "Withheld"


class _Excess(NamedTuple):
    limit: str
    places: str
    is_mitigated: bool


def closing(word: WordFile, findings: list[Finding], flags: list[Flag], survey: Survey | None) -> None:
    word.heading("Conclusion")
    if survey:
        write_statements(word, [outcome(survey)])
    write_statements(word, conclusion(findings, flags))


def statement_of_compliance(
    word: WordFile, study: Study, findings: list[Finding], flags: list[Flag], survey: Survey | None
) -> None:
    word.heading("Statement of compliance")
    if reason := why_withheld(flags):
        write_statements(word, [Statement(f"There is nothing to sign {reason}.", WITHHELD)])
        return
    write_statements(word, _statement(study, findings, survey), keep_with_next=True)
    word.signature_lines(
        [[("Signature", ""), ("Date", "")], [("Name", study.signatory), ("Title", study.signatory_title)]]
    )


def conclusion(findings: list[Finding], flags: list[Flag]) -> Iterator[Statement]:
    withholding = [flag for flag in flags if flag.withholds]
    for kind in dict.fromkeys(flag.kind for flag in withholding):
        subjects = listed([flag.subject for flag in withholding if flag.kind == kind])
        yield Statement(f"This exhibit does not show compliance for {subjects}.", kind)
    for tier in TIERS:
        yield from _of_tier([each for each in findings if each.antenna.tier == tier])
    yield from _for_the_public(
        [each for each in findings if each.antenna.tier != "general" and each.exceeds_public_limit]
    )
    if no_feed := [each for each in findings if each.omits_feed]:
        whose = "any antenna" if len(no_feed) == len(findings) > 1 else names(no_feed)
        yield Statement(f"The feed region was not evaluated for {whose}, and these findings do not cover it.")
    if doubtful := [each for each in findings if each.open_warnings]:
        yield Statement(f"The findings for {names(doubtful)} rest on inputs that need checking.", INPUT_WARNING)


def _of_tier(findings: list[Finding]) -> Iterator[Statement]:
    if passing := [each for each in findings if not each.zone_for(each.antenna.tier)]:
        verb = "is" if len(passing) == 1 else "are"
        limit = limit_name(passing[0].antenna.tier)
        yield Statement(capitalised(f"{names(passing)} {verb} within the {limit} in every region evaluated."))
    groups: dict[_Excess, list[Finding]] = {}
    for each in findings:
        if zone := each.zone_for(each.antenna.tier):
            groups.setdefault(_Excess(limit_name(each.antenna.tier), in_brief(zone), each.is_confirmed), []).append(
                each
            )
    for excess, alike in groups.items():
        text = f"{_exceed(alike)} the {excess.limit} {excess.places}. {_outcome(is_mitigated=excess.is_mitigated)}"
        yield Statement(capitalised(text))


def _for_the_public(findings: list[Finding]) -> Iterator[Statement]:
    """Of occupational antennas that exceed the general population limit."""
    if not findings:
        return
    text = "A finding against the occupational limit does not extend to members of the public."
    for is_mitigated in (True, False):
        if alike := [each for each in findings if each.is_confirmed == is_mitigated]:
            text += (
                f" {capitalised(_exceed(alike))} the general population limit in the places that the overview gives."
            )
            text += f" {_outcome(is_mitigated=is_mitigated)}"
    yield Statement(text)


def _exceed(findings: list[Finding]) -> str:
    return f"{names(findings)} {'exceeds' if len(findings) == 1 else 'exceed'}"


def _outcome(*, is_mitigated: bool) -> str:
    if is_mitigated:
        return "Compliance there depends on the mitigation that the applicant confirms."
    return "Compliance there is not shown."


def _statement(study: Study, findings: list[Finding], survey: Survey | None) -> Iterator[Statement]:
    caution = f"This statement is the applicant's own, and is not made until it is signed. {other_sources(study)}"
    if any(each.omits_feed for each in findings):
        caution += " The applicant also answers for any feed region that was not evaluated."
    yield Statement(caution)
    rule = "Under 47 CFR 1.1307(b)(1), the" if study.standard == duties.STANDARD else "The"
    count = count_of(study, findings)
    antennas = "the antenna" if count == 1 else f"the {count} antennas"
    text = (
        f"{rule} applicant states that {antennas} in this exhibit, operated as described, will comply with the limits "
        f"on human exposure in {STANDARDS[study.standard].title}."
    )
    if survey and survey.places:
        but = f", which leaves out {printable(listed(survey.unplaced))}," if survey.unplaced else ""
        text += f" The antennas on the site plan{but} will also comply together at the places listed."
    leading = {each.number for each in survey.leading} if survey else set()
    if relying := [each for each in findings if each.exceeds_public_limit or each.number in leading]:
        text += (
            f" For {names(relying)}, the applicant relies on the mitigation that it states and confirms in this exhibit"
        )
        is_bound = study.standard == duties.STANDARD
        text += ", and is responsible for the measures that the rules require." if is_bound else "."
    yield Statement(text)
