"""Headings that take two rows, such as Feed over Diameter, or Receive over Frequency and Gain."""

from ..._functions.arguments import Number
from ..._study import columns
from ..._xlsx.book import Value
from ..cells import is_data, shown
from ..choices import Choices
from ..files.grid import cell_at
from ..grid_table import Table
from .headings import changes_a_heading, is_not_sent, is_only_a_unit, matters, recognised

_MOST_WORDS = 4


def join_headings(table: Table, choices: Choices) -> None:
    """Joins each heading with the words over it, where they bear on it."""
    row = table.header.line - 1
    upper = table.grid.rows.get(row, [])
    if not _may_be_headings(upper, table.headings):
        return
    merged = {
        column: area.left
        for area in table.grid.merged
        if area.top == row
        for column in range(area.left, area.right + 1)
    }
    headings = list(table.headings) + [None] * (len(upper) - len(table.headings))
    source = 0  # the column of the words over this one
    for column, cell in enumerate(headings, 1):
        if shown(cell_at(upper, column - 1)):
            source = column
        elif not source or not (merged.get(column) == source or _is_received(shown(upper[source - 1]), shown(cell))):
            source = 0
            continue
        if choices.meaning(shown(cell)):
            continue
        if joined := _joined(shown(upper[source - 1]), shown(cell), is_spread=source != column):
            headings[column - 1] = joined
            table.joined.add((row, source))
    table.headings = headings


def _may_be_headings(upper: list[Value], lower: list[Value]) -> bool:
    """Not if the row is a title, a row of units or an antenna."""
    texts = {index: text for index, cell in enumerate(upper) if (text := shown(cell))}
    first = next(index for index, cell in enumerate(lower) if shown(cell))
    if list(texts) in ([], [0], [first]) or upper == lower or any(map(is_data, texts.values())):
        return False
    return not any(len(text.split()) > _MOST_WORDS or is_only_a_unit(text) for text in texts.values())


def _is_received(upper: str, lower: str) -> bool:
    """A text file has no merged cells, so Receive holds for the frequency and the gain that follow it."""
    heading = recognised(lower)
    return is_not_sent(upper) and heading is not None and heading.column in (columns.FREQUENCY, columns.GAIN)


def _joined(upper: str, lower: str, *, is_spread: bool) -> str:
    """Empty if the lower heading stands as it is."""
    if not lower:
        return upper if not is_spread and (recognised(upper) or matters(upper)) else ""
    heading = recognised(lower)
    if heading and not isinstance(heading.column.argument, Number):
        return ""
    for text in (f"{upper} {lower}", f"{lower} {upper}", f"{upper} ({lower})"):
        if recognised(text):
            return text
    is_changed = changes_a_heading(upper) if heading else matters(upper) or is_not_sent(upper)
    return f"{upper} {lower}" if is_changed else ""
