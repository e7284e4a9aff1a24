"""The answer in brief: for the whole study, in a table of the antennas, and in the line that opens each one's pages."""

from ..._study import mitigation
from ..._study.table import LIMIT_ROW, NOT_EVALUATED, TIERS
from ..._study.zones import CATEGORY_NAMES, PUBLIC
from ..._text import capitalised
from ..findings import Finding
from ..flags import INPUT_WARNING, mitigation_flag_kind
from ..prose import highlighted, in_brief, names
from ..site.conclusions import at_places, left_out
from ..site.survey import Survey
from ..word import Column, Span, Text, WordFile

_MOST_NAMED = 3


def lead(word: WordFile, findings: list[Finding], survey: Survey | None) -> None:
    """The exhibit's first words: the answer where people can be, as far as the study says where that is."""
    if survey and survey.places:
        is_within = not any(each.exceeds for each in survey.places.values())
        verdict = (
            "Within the limits at every place listed." if is_within else "A limit is exceeded where people can be."
        )
        headline = Span(verdict, bold=True) if is_within else highlighted(verdict)
        word.paragraph([headline, Span(f" {' '.join([*at_places(survey), *left_out(survey)])}")], "Answer")
        return
    exceeding = [each for each in findings if each.exceeds_public_limit]
    if not exceeding:
        subject = "The antenna" if sum(each.quantity for each in findings) == 1 else "Each antenna, taken alone,"
        text = f" {subject} is within the general population limit in every region evaluated."
        word.paragraph([Span("Within the limits.", bold=True), Span(text)], "Answer")
        return
    where = f"near {names(exceeding)}, in the spaces that the overview gives"
    if len(exceeding) > _MOST_NAMED:
        where = "near the antennas, in the spaces that the overview gives"
    if len(findings) == 1:
        where = findings[0].zones[PUBLIC].where
    spans = [
        Span("Where the public must not be.", bold=True),
        Span(f" The general population limit is exceeded {where}."),
    ]
    if all(each.is_confirmed for each in exceeding):
        spans.append(
            Span(" The applicant has confirmed its mitigation there. Every other region evaluated is within it.")
        )
    else:
        spans += [Span(" "), highlighted("Compliance there is not shown.")]
    word.paragraph(spans, "Answer")


def overview(word: WordFile, findings: list[Finding], survey: Survey | None) -> None:
    word.heading("Overview")
    caption = "Each antenna's result, in the regions evaluated."
    if survey:
        caption = "Each antenna alone, in every region evaluated, whether or not anybody can be there."
    columns = [
        Column("No.", 0.34),
        Column("Model", 0.95),
        Column("Tier", 0.88),
        Column(f"Highest density ({LIMIT_ROW.unit})", 0.72, numeric=True),
        Column("Result for its tier", 1.15),
        Column("Above the general population limit", 1.25),
    ]
    if findings[0].category:
        columns.append(Column("Highest category", 0.64))
    columns.append(Column("Mitigation", 0.76))
    word.table(caption, columns, [_row(each, is_stressed=not survey) for each in findings], whole=False)


def _row(finding: Finding, *, is_stressed: bool) -> list[Text]:
    tier = finding.antenna.tier
    nowhere = "In no region evaluated" if finding.omits_feed else "Nowhere"
    row: list[Text] = [
        str(finding.number),
        finding.name,
        TIERS[tier],
        "Point source" if finding.is_point else finding.highest(tier)[1],
        _outcome(finding, is_stressed=is_stressed),
        capitalised(in_brief(finding.zones[PUBLIC])) if finding.exceeds_public_limit else nowhere,
    ]
    if finding.category:
        row.append(CATEGORY_NAMES[finding.category])
    return [*row, [_mitigation(finding)]]


def _outcome(finding: Finding, *, is_stressed: bool) -> Text:
    zone = finding.zone_for(finding.antenna.tier)
    spans = [Span(finding.result, bold=is_stressed and bool(zone))]
    if zone and zone.level != PUBLIC:  # the public's zone has the next column
        spans.append(Span(f" {in_brief(zone)}"))
    if finding.omits_feed:
        spans.append(Span(f". Feed {NOT_EVALUATED.lower()}"))
    if finding.open_warnings:
        spans += [Span(". "), highlighted(INPUT_WARNING)]
    return [*spans, Span(".")]


def _mitigation(finding: Finding) -> Span:
    if finding.is_confirmed:
        return Span("Confirmed")
    if finding.exceeds_public_limit:
        return highlighted(mitigation_flag_kind(finding))
    return Span("None stated" if mitigation.is_missing(finding.antenna) else "Stated")


def answer(word: WordFile, finding: Finding) -> None:
    tier = finding.antenna.tier
    spans = [Span(finding.result, bold=True), Span(f" ({TIERS[tier].lower()} tier).")]
    if finding.is_moving:
        spans.append(Span(" In motion."))
    if finding.exceeds_public_limit and not finding.zone_for(tier):
        spans.append(Span(" Above the public limit."))
    if finding.category:
        spans.append(Span(f" Highest category: {CATEGORY_NAMES[finding.category]}."))
    if finding.omits_feed:
        spans.append(Span(f" Feed {NOT_EVALUATED.lower()}."))
    if finding.exceeds_public_limit and not finding.is_confirmed:
        spans += [Span(" "), highlighted(mitigation_flag_kind(finding)), Span(".")]
    word.paragraph(spans, "Answer")
