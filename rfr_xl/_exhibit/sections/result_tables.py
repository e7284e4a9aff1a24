"""One antenna's table of inputs and results."""

from collections.abc import Iterator

from ..._core.limits import EXCEEDING
from ..._functions.arguments import FEED_DIAMETER
from ..._study.descriptions import NO_APERTURE
from ..._study.table import (
    CALCULATED,
    EFFICIENCY_ROW,
    FIGURE_ROWS,
    NOT_EVALUATED,
    SAFE_DISTANCE_ROW,
    STATED,
    TIER_ROWS,
    TIERS,
    Row,
    label_for,
    shown,
)
from ..findings import Aperture, Finding, Verdict
from ..word import Column, Span, Text, Word
from .requirements import EXEMPTION_LABEL, exempt_distance_m

_METRES = SAFE_DISTANCE_ROW.unit
_COLUMNS = [
    Column("Quantity", 3.24),
    Column("Value", 0.62, numeric=True),
    Column("Unit", 0.62),
    *(Column(title, 1.01) for title in TIERS.values()),
]


def results(word: Word, finding: Finding) -> None:
    verdicts = [finding.against(tier) for tier in TIERS]
    rows = list(_inputs(finding))
    if aperture := finding.aperture:
        rows += _regions(finding, aperture, verdicts)
    rows += _per_tier(finding, verdicts)
    if (exempt_m := exempt_distance_m(finding)) is not None:
        rows.append(_plain(EXEMPTION_LABEL, SAFE_DISTANCE_ROW.show(exempt_m), _METRES))
    caption = f"Inputs and results for {finding.name}, {'a moving' if finding.is_moving else 'a fixed'} antenna."
    word.table(caption if aperture else f"{caption} {NO_APERTURE}.", _COLUMNS, rows)
    for verdict in verdicts:
        for row in filter(verdict.misleads, verdict.rows):
            side = "above" if row in verdict.exposure.exceeded else "not above"
            word.paragraph(
                f"* {label_for(row.label, finding.shape)} is {verdict.density(row)} {row.unit} when shown to more "
                f"decimals, which is {side} the {verdict.title.lower()} of {verdict.limit} {row.unit}.",
                "Table Note",
            )


def _plain(label: str, value: str, unit: str) -> list[Text]:
    return [label, value, unit, *[""] * len(TIERS)]


def _inputs(finding: Finding) -> Iterator[list[Text]]:
    for row, text, origin in finding.inputs:
        label = label_for(row.label, finding.shape)
        yield _plain(f"{label} ({origin})" if origin else label, text, row.unit)
    if (feed_m := finding.antenna.feed_diameter_m) is not None:
        yield _plain(FEED_DIAMETER.label.title(), shown(feed_m), _METRES)


def _regions(finding: Finding, aperture: Aperture, verdicts: list[Verdict]) -> Iterator[list[Text]]:
    origin = CALCULATED if finding.antenna.stated_efficiency is None else STATED
    percent = EFFICIENCY_ROW.show(100 * aperture.regions.efficiency)
    yield _plain(f"{EFFICIENCY_ROW.label} ({origin})", percent, EFFICIENCY_ROW.unit)
    for row in FIGURE_ROWS:
        label = label_for(row.label, finding.shape)
        value = finding.assessment.figure(row)
        if value is None:
            yield [label, "", "", *[NOT_EVALUATED] * len(verdicts)]
        elif row.zone:
            yield [label, row.show(value), row.unit, *(_verdict(row, each) for each in verdicts)]
        else:
            yield _plain(label, row.show(value), row.unit)


def _per_tier(finding: Finding, verdicts: list[Verdict]) -> Iterator[list[Text]]:
    for row in TIER_ROWS:
        figures = [each.exposure.figure(row) for each in verdicts]
        if texts := [row.show(figure) for figure in figures if figure is not None]:
            yield [label_for(row.label, finding.shape), "", row.unit, *texts]


def _verdict(row: Row, verdict: Verdict) -> Text:
    words = verdict.exposure.verdict(row)
    return [Span(words + "*" * verdict.misleads(row), bold=words == EXCEEDING)]
