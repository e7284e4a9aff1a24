"""A study's results on the terminal, rounded as the sheet rounds them."""

from collections.abc import Iterable, Iterator

from rich.cells import cell_len
from rich.text import Text

from .._core.limits import EXCEEDING, STANDARDS, WITHIN
from .._study import table
from .._study.model import POINT
from .._study.results import Assessment, Regions
from .._study.steps.descriptions import GAIN_FROM_EFFICIENCY, aperture_size, power_origin, rounded_text
from .._study.table import TIERS, label_for, shown, where_exceeded
from .._study.zones import CATEGORY_NAMES
from .._text import printable
from .terminal import console

_TITLES = (table.MODEL_LABEL, label_for(table.MODEL_LABEL, POINT))
_LABEL_WIDTH = max(len(row.label) for row in table.FIGURE_ROWS)


def verdict(assessment: Assessment) -> str:
    exposure = assessment.exposure
    where = f": {where_exceeded(exposure.zones, assessment.used.shape)}" if exposure.zones else ""
    return f"{exposure.result} ({TIERS[assessment.antenna.tier].lower()}){where}"


def warnings(assessments: list[Assessment]) -> Iterator[str]:
    return (f"{each.antenna.place}: warning: {warning}" for each in assessments for warning in each.warnings)


def one_line_each(assessments: list[Assessment]) -> Iterator[str]:
    names = [printable(each.antenna.name) for each in assessments]
    width = min(max(map(cell_len, names), default=0), 40)
    for name, each in zip(names, assessments, strict=True):
        yield f"{name}{' ' * (width - cell_len(name))}  {_in_brief(each)}  {verdict(each)}"


def _in_brief(each: Assessment) -> str:
    surface, near = table.FIGURE_ROWS[:2]
    if not each.regions:
        return f"point source, safe distance {table.SAFE_DISTANCE_ROW.show(each.exposure.safe_distance_m):>8} m"
    surface_text = surface.show(each.regions.surface_mw_cm2)
    near_text = near.show(each.regions.nearfield_mw_cm2)
    return f"surface {surface_text:>6}, near field {near_text:>6} {surface.unit}"


def tables(assessments: list[Assessment], standard: str) -> Iterator[str]:
    for each in assessments:
        yield from _table(each)
        yield ""
    exceeding = sum(each.exposure.result == EXCEEDING for each in assessments)
    yield f"{len(assessments) - exceeding:,} within, {exceeding:,} exceeding. Limits: {STANDARDS[standard].title}."


def _line(label: str, value: str, unit: str, occupational: str = "", general: str = "") -> str:
    return f"{label:<{_LABEL_WIDTH}} {value:>9} {unit:<7} {occupational:<16} {general}".rstrip()


def _table(each: Assessment) -> Iterator[str]:
    shape = each.used.shape
    yield f"{label_for(table.MODEL_LABEL, shape)}: {printable(each.antenna.name)}"
    yield _line("", "", "", *TIERS.values())
    yield from _inputs(each)
    if each.regions:
        yield from _regions(each, each.regions)
    for row in table.TIER_ROWS:
        figures = [exposure.figure(row) for exposure in each.tiers.values()]
        if texts := [row.show(figure) for figure in figures if figure is not None]:
            yield _line(label_for(row.label, shape), "", row.unit, *texts)
    if each.category:
        yield f"Highest category, 47 CFR 1.1307(b)(4): {CATEGORY_NAMES[each.category]}"
    if each.needs_mitigation:
        yield "Mitigation required: it exceeds the general population limit, and no measure is stated."
    yield f"Result: {verdict(each)}"


def _inputs(each: Assessment) -> Iterator[str]:
    antenna, used = each.antenna, each.used
    notes = {
        "power_w": power_origin(antenna, used),
        "diameter_m": aperture_size(antenna, used),
        "gain_dbi": GAIN_FROM_EFFICIENCY if antenna.gain_dbi is None else "",
    }
    for row in table.INPUT_ROWS:
        if (value := each.figure(row)) is None:
            yield notes[row.key]
        else:
            note = notes.get(row.key, "")
            text = rounded_text(value) if note else shown(value)
            yield _line(label_for(row.label, used.shape), text, row.unit, note)


def _regions(each: Assessment, regions: Regions) -> Iterator[str]:
    efficiency = table.EFFICIENCY_ROW
    origin = table.CALCULATED if each.antenna.stated_efficiency is None else table.STATED
    yield _line(efficiency.label, efficiency.show(100 * regions.efficiency), efficiency.unit, origin)
    for row in table.FIGURE_ROWS:
        label = label_for(row.label, each.used.shape)
        if (value := each.figure(row)) is None:
            yield _line(label, "", "", table.NOT_EVALUATED)
        else:
            verdicts = [exposure.verdict(row) for exposure in each.tiers.values() if row.zone]
            yield _line(label, row.show(value), row.unit, *verdicts)


def show(lines: Iterable[str]) -> None:
    """Prints the lines: in colour on a terminal, and elsewhere plainly, which is far quicker for a fleet."""
    screen = console()
    for line in lines:
        if screen.is_terminal:
            text = Text(line, "bold" if line.startswith(_TITLES) else "")
            text.highlight_words([WITHIN], "green")
            text.highlight_words([EXCEEDING], "bold red")
            screen.print(text, soft_wrap=True)
        else:
            print(line)
