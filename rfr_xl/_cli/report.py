"""A study's results on the terminal, rounded as the sheet rounds them."""

from collections.abc import Iterable, Iterator

from rich.cells import cell_len
from rich.text import Text

from .._core.limits import EXCEEDING, STANDARDS, WITHIN
from .._study import table
from .._study.results import Assessment
from .._study.table import TIERS, shown, where_exceeded
from .._text import printable
from .terminal import console

_LABEL_WIDTH = max(len(row.label) for row in table.FIGURE_ROWS)


def verdict(assessment: Assessment) -> str:
    exposure = assessment.exposure
    where = f": {where_exceeded(exposure.zones)}" if exposure.zones else ""
    return f"{exposure.result} ({TIERS[assessment.antenna.tier].lower()}){where}"


def warnings(assessments: list[Assessment]) -> Iterator[str]:
    return (f"{each.antenna.place}: warning: {warning}" for each in assessments for warning in each.warnings)


def one_line_each(assessments: list[Assessment]) -> Iterator[str]:
    names = [printable(each.antenna.name) for each in assessments]
    width = min(max(map(cell_len, names), default=0), 40)
    surface, near = table.FIGURE_ROWS[:2]
    for name, each in zip(names, assessments, strict=True):
        densities = [
            f"{row.heading.lower().removeprefix('reflector ')} {row.show(each.figures[row.key]):>6}"
            for row in (surface, near)
        ]
        yield f"{name}{' ' * (width - cell_len(name))}  {', '.join(densities)} {surface.unit}  {verdict(each)}"


def tables(assessments: list[Assessment], standard: str) -> Iterator[str]:
    for each in assessments:
        yield from _table(each)
        yield ""
    exceeding = sum(each.exposure.result == EXCEEDING for each in assessments)
    yield f"{len(assessments) - exceeding:,} within, {exceeding:,} exceeding. Limits: {STANDARDS[standard].title}."


def _line(label: str, value: str, unit: str, occupational: str = "", general: str = "") -> str:
    return f"{label:<{_LABEL_WIDTH}} {value:>9} {unit:<7} {occupational:<16} {general}".rstrip()


def _table(each: Assessment) -> Iterator[str]:
    figures, efficiency = each.figures, table.EFFICIENCY_ROW
    yield f"{table.MODEL_LABEL}: {printable(each.antenna.name)}"
    yield _line("", "", "", *TIERS.values())
    for row in table.INPUT_ROWS:
        yield _line(row.label, shown(figures[row.key]), row.unit)
    origin = table.CALCULATED if each.antenna.stated_efficiency is None else table.STATED
    yield _line(efficiency.label, efficiency.show(100 * figures[efficiency.key]), efficiency.unit, origin)
    for row in table.FIGURE_ROWS:
        if figures[row.key] is None:
            yield _line(row.label, "", "", table.NOT_EVALUATED)
        else:
            verdicts = [exposure.verdict(row) for exposure in each.tiers.values() if row.zone]
            yield _line(row.label, row.show(figures[row.key]), row.unit, *verdicts)
    for row in table.TIER_ROWS:
        yield _line(row.label, "", row.unit, *(row.show(exposure.figures[row.key]) for exposure in each.tiers.values()))
    yield f"Result: {verdict(each)}"


def show(lines: Iterable[str]) -> None:
    """In colour on a terminal. Elsewhere as it is, which is far quicker for a fleet."""
    screen = console()
    for line in lines:
        if screen.is_terminal:
            text = Text(line, "bold" if line.startswith(table.MODEL_LABEL) else "")
            text.highlight_words([WITHIN], "green")
            text.highlight_words([EXCEEDING], "bold red")
            screen.print(text, soft_wrap=True)
        else:
            print(line)
