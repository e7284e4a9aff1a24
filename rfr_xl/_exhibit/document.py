"""The exhibit's outline."""

from collections.abc import Iterable
from typing import NamedTuple

from .._core.limits import STANDARDS
from .._progress import Report, silent
from .._study.model import Study
from . import method, result_tables, statements
from .findings import Finding, findings_of
from .pictures import REGIONS, draw_all, file_names
from .statements import INPUT_WARNING, Statement
from .word import Span, Word

TITLE = "Radiation Hazard Analysis"
_LONGEST_HEADER = 110


class Exhibit(NamedTuple):
    docx: bytes
    pictures: dict[str, bytes]


def exhibit_docx(study: Study) -> bytes:
    """The Word document. The same study always gives the same XML parts."""
    return build(study).docx


def build(study: Study, report: Report = silent) -> Exhibit:
    """For a study with one antenna or more."""
    findings = findings_of(study)
    pictures = draw_all(findings, report)
    header = f"{TITLE}: {study.applicant}" if study.applicant.strip() else TITLE
    word = Word(TITLE, header if len(header) <= _LONGEST_HEADER else TITLE)
    word.paragraph(TITLE, "Title")
    for label, text in (
        ("Applicant", study.applicant),
        ("Site", study.site),
        ("Limits", STANDARDS[study.standard].title),
    ):
        if text.strip():
            word.paragraph([Span(f"{label}: ", bold=True), Span(text)], "Subtitle")
    method.purpose(word, study.standard, len(findings))
    method.regions(word, pictures[REGIONS])
    method.limits(word, study.standard, findings)
    method.formulas(word)
    word.heading("Overview")
    result_tables.overview(word, findings)
    for done, finding in enumerate(findings):
        report(f"Writing antenna {finding.number} of {len(findings)}", done, len(findings))
        _antenna(word, finding, *(pictures[name] for name in file_names(finding)))
    word.heading("Conclusion", new_page=True)
    _state(word, statements.conclusion(findings))
    word.heading("Date and signature")
    word.blanks(["Signature", "Name", "Title", "Date"])
    return Exhibit(word.to_bytes(), pictures)


def _antenna(word: Word, finding: Finding, chart: bytes, side_view: bytes) -> None:
    word.heading(finding.title, new_page=True)
    _state(
        word, (Statement(warning[0].upper() + warning[1:], INPUT_WARNING) for warning in finding.assessment.warnings)
    )
    result_tables.results(word, finding)
    word.picture(chart, f"Power density on the axis of {finding.name} against distance, with both limits.")
    word.picture(side_view, f"Side view of {finding.name}, showing where each limit could be exceeded.")
    word.heading("Compliance statement", 2)
    _state(word, statements.about(finding))


def _state(word: Word, paragraphs: Iterable[Statement]) -> None:
    for text, flag, quoted in paragraphs:
        spans = [result_tables.flag(flag), Span(f": {text}")] if flag else [Span(text)]
        word.paragraph(spans, "Quote" if quoted else "Body Text", keep_with_next=not quoted and text.endswith(":"))
