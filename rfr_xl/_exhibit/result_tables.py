"""The tables of results: the overview, and one for each antenna."""

from .._core.limits import EXCEEDING
from .._functions.arguments import FEED_DIAMETER
from .._study.table import (
    CALCULATED,
    EFFICIENCY_ROW,
    FIGURE_ROWS,
    INPUT_ROWS,
    LIMIT_ROW,
    MODEL_LABEL,
    NOT_EVALUATED,
    SAFE_DISTANCE_ROW,
    STATED,
    TIER_ROWS,
    TIERS,
    Row,
    shown,
)
from .findings import Finding, Verdict
from .statements import INPUT_WARNING, MITIGATION_REQUIRED, in_brief
from .word import Column, Span, Text, Word

_OVERVIEW_ROWS = FIGURE_ROWS[:2]  # the reflector and the near field


def flag(words: str) -> Span:
    return Span(words, bold=True, highlighted=True)


def overview(word: Word, findings: list[Finding]) -> None:
    word.table(
        "Each antenna against the limit for its tier, in the regions evaluated. "
        "The last column is the distance beyond which its beam is within the general population limit.",
        [
            Column("No.", 0.33),
            Column(MODEL_LABEL, 1.05),
            Column("Tier", 0.85),
            *(Column(f"{row.heading} ({row.unit})", 0.7, numeric=True) for row in (LIMIT_ROW, *_OVERVIEW_ROWS)),
            Column("Result", 1.55),
            Column(f"{SAFE_DISTANCE_ROW.heading}, public (m)", 0.7, numeric=True),
        ],
        [
            (
                str(each.number),
                each.name,
                TIERS[each.own.tier],
                each.own.limit,
                *map(each.own.density, _OVERVIEW_ROWS),
                _outcome(each),
                SAFE_DISTANCE_ROW.show(each.against("general").safe_distance_m),
            )
            for each in findings
        ],
        whole=False,
    )


def _outcome(finding: Finding) -> Text:
    own = finding.own
    spans = [Span(own.exposure.result, bold=bool(own.zones))]
    if own.zones:
        spans += [
            Span(f" {in_brief(own)}. "),
            Span("Mitigation stated") if finding.mitigation else flag(MITIGATION_REQUIRED),
        ]
    if not finding.has_feed:
        spans.append(Span(f". Feed {NOT_EVALUATED.lower()}"))
    if finding.assessment.warnings:
        spans += [Span(". "), flag(INPUT_WARNING)]
    return [*spans, Span(".")]


def results(word: Word, finding: Finding) -> None:
    antenna, figures = finding.assessment.antenna, finding.figures
    verdicts = [finding.against(tier) for tier in TIERS]
    origin = CALCULATED if antenna.stated_efficiency is None else STATED
    rows: list[list[Text]] = [[row.label, row.show(figures[row.key]), row.unit, "", ""] for row in INPUT_ROWS]
    if antenna.feed_diameter_m is not None:
        rows.append([FEED_DIAMETER.label.title(), shown(antenna.feed_diameter_m), "Meters", "", ""])
    efficiency = EFFICIENCY_ROW.show(100 * figures[EFFICIENCY_ROW.key])
    rows.append([f"{EFFICIENCY_ROW.label} ({origin})", efficiency, EFFICIENCY_ROW.unit, "", ""])
    rows += [_figure(row, figures[row.key], verdicts) for row in FIGURE_ROWS]
    rows += [
        [row.label, "", row.unit, *(row.show(each.exposure.figure(row) or 0) for each in verdicts)] for row in TIER_ROWS
    ]
    word.table(
        f"Inputs and results for {finding.name}, which is judged against the {finding.own.title.lower()}.",
        [
            Column("Quantity", 3.3),
            Column("Value", 0.68, numeric=True),
            Column("Unit", 0.6),
            *(Column(title, 1.04) for title in TIERS.values()),
        ],
        rows,
    )
    for verdict in verdicts:
        for row in filter(verdict.misleads, verdict.rows):
            side = "above" if row in verdict.exposure.exceeded else "not above"
            word.paragraph(
                f"* {row.label} is {verdict.density(row)} {row.unit} when shown to more decimals, which is {side} the "
                f"{verdict.title.lower()} of {verdict.limit} {row.unit}.",
                "Table Note",
            )


def _figure(row: Row, value: float | None, verdicts: list[Verdict]) -> list[Text]:
    if value is None:
        return [row.label, "", "", *[NOT_EVALUATED] * len(verdicts)]
    return [row.label, row.show(value), row.unit, *(_verdict(row, each) if row.zone else "" for each in verdicts)]


def _verdict(row: Row, verdict: Verdict) -> Text:
    words = verdict.exposure.verdict(row)
    return [Span(words + "*" * verdict.misleads(row), bold=words == EXCEEDING)]
