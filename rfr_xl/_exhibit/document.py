"""The exhibit's outline."""

from typing import NamedTuple

from .._core import duties
from .._core.limits import STANDARDS
from .._progress import Report, silent
from .._study.model import Study
from .drawings.pictures import draw_all, file_names
from .findings import Finding, findings_of
from .flags import Flag, flags_of
from .needs import needs_of
from .prose import state
from .sections import method, requirements, statements
from .sections.closing import closing
from .sections.equations import formulas
from .sections.overview import answer, overview
from .sections.purpose import purpose
from .sections.result_tables import results
from .sections.review_page import review_page
from .sections.tiers import limits
from .site.conclusions import outcome, site_flags
from .site.plan import draw_plans
from .site.section import site_section
from .site.survey import survey_of
from .word import Span, Word

TITLE = "Radiation Hazard Analysis"
_LONGEST_HEADER = 110


class Exhibit(NamedTuple):
    docx: bytes
    pictures: dict[str, bytes]
    flags: list[Flag]


def exhibit_docx(study: Study) -> bytes:
    """The Word document. The same study always gives the same XML parts."""
    return build(study).docx


def build(study: Study, report: Report = silent) -> Exhibit:
    """For a study with one antenna or more."""
    findings = findings_of(study)
    if not study.layout.is_empty:
        report("Working out the site", 0, 0)
    survey = survey_of(study, findings)
    flags = flags_of(study, findings, site_flags(survey) if survey else ())
    pictures = draw_all(findings, report)
    header = f"{TITLE}: {study.applicant}" if study.applicant.strip() else TITLE
    word = Word(TITLE, header if len(header) <= _LONGEST_HEADER else TITLE)
    if flags:
        review_page(word, flags)
    _title(word, study, new_page=bool(flags))
    purpose(word, study, findings)
    overview(word, findings)
    if survey:
        state(word, [outcome(survey)])
    _basis(word, study.standard, findings, pictures)
    for done, finding in enumerate(findings):
        report(f"Writing antenna {finding.number} of {len(findings)}", done, len(findings))
        _antenna(word, finding, pictures)
    if survey:
        report("Drawing the site", 0, 0)
        plans = draw_plans(survey)
        site_section(word, survey, list(plans.values()))
        pictures |= plans
    closing(word, study, findings, flags, survey)
    return Exhibit(word.to_bytes(), pictures, flags)


def _title(word: Word, study: Study, *, new_page: bool) -> None:
    word.paragraph(TITLE, "Title", new_page=new_page)
    lines = {"Applicant": study.applicant, "Site": study.site, "Limits": STANDARDS[study.standard].title}
    for label, text in lines.items():
        if text.strip():
            word.paragraph([Span(f"{label}: ", bold=True), Span(text)], "Subtitle")


def _basis(word: Word, standard: str, findings: list[Finding], pictures: dict[str, bytes]) -> None:
    """The rules and the method."""
    needs = needs_of(findings)
    limits(word, standard, findings)
    if standard == duties.STANDARD:
        requirements.categories(word, findings)
    method.regions(word, needs, pictures)
    method.caveats(word, needs, standard, findings)
    formulas(word, needs, standard, findings)


def _antenna(word: Word, finding: Finding, pictures: dict[str, bytes]) -> None:
    word.heading(finding.title, new_page=True)
    answer(word, finding)
    state(word, statements.exposure(finding))
    requirements.required(word, finding)
    state(word, statements.mitigation(finding))
    chart, side_view = file_names(finding)
    word.picture(pictures[chart], f"Power density on the axis of {finding.name} against distance, with both limits.")
    results(word, finding)
    word.picture(pictures[side_view], f"Side view of {finding.name}, showing where each limit could be exceeded.")
