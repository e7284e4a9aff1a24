"""Each antenna's answer in brief: a row of the overview, and the line that opens its own pages."""

from ..._study.categories import NAMES
from ..._study.table import LIMIT_ROW, NOT_EVALUATED, TIERS
from ..findings import Finding
from ..flags import INPUT_WARNING, MITIGATION_REQUIRED
from ..prose import capitalised, highlighted, in_brief
from ..word import Column, Span, Text, Word


def overview(word: Word, findings: list[Finding]) -> None:
    word.heading("Overview")
    columns = [
        Column("No.", 0.32),
        Column("Model", 0.95),
        Column("Tier", 0.83),
        Column(f"Highest density ({LIMIT_ROW.unit})", 0.68, numeric=True),
        Column("Result for its tier", 1.22),
        Column("Above the general population limit", 1.35),
    ]
    if findings[0].assessment.category:
        columns.append(Column("Highest category", 0.6))
    columns.append(Column("Mitigation", 0.72))
    word.table("Each antenna's result, in the regions evaluated.", columns, list(map(_row, findings)), whole=False)


def _row(finding: Finding) -> list[Text]:
    own, public = finding.own, finding.public
    row: list[Text] = [
        str(finding.number),
        finding.name,
        TIERS[own.tier],
        own.density(own.peak) if finding.aperture else "Point source",
        _outcome(finding),
        capitalised(in_brief(public, finding.shape)) if public.zones else _nowhere(finding),
    ]
    if category := finding.assessment.category:
        row.append(NAMES[category])
    return [*row, [highlighted(MITIGATION_REQUIRED) if finding.needs_mitigation else Span(_mitigation(finding))]]


def _nowhere(finding: Finding) -> str:
    return "In no region evaluated" if finding.omits_feed else "Nowhere"


def _outcome(finding: Finding) -> Text:
    own = finding.own
    spans = [Span(own.exposure.result, bold=bool(own.zones))]
    if own.zones and own.tier != "general":  # the general tier's places have the next column
        spans.append(Span(f" {in_brief(own, finding.shape)}"))
    if finding.omits_feed:
        spans.append(Span(f". Feed {NOT_EVALUATED.lower()}"))
    if finding.assessment.warnings:
        spans += [Span(". "), highlighted(INPUT_WARNING)]
    return [*spans, Span(".")]


def _mitigation(finding: Finding) -> str:
    return "Stated" if finding.mitigation else "None stated"


def answer(word: Word, finding: Finding) -> None:
    own, public = finding.own, finding.public
    spans = [Span(own.exposure.result, bold=True), Span(f" ({TIERS[own.tier].lower()} tier).")]
    if finding.is_moving:
        spans.append(Span(" In motion."))
    if public.zones and not own.zones:
        spans.append(Span(" Above the public limit."))
    if category := finding.assessment.category:
        spans.append(Span(f" Highest category: {NAMES[category]}."))
    if finding.omits_feed:
        spans.append(Span(f" Feed {NOT_EVALUATED.lower()}."))
    if finding.needs_mitigation:
        spans += [Span(" "), highlighted(MITIGATION_REQUIRED), Span(".")]
    word.paragraph(spans, "Answer")
