"""The cells of a list that belong to no antenna, their labels, and whether their numbers may be one."""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ..._functions.cell_values import cell_text, is_blank
from ..._study import columns
from ..._xlsx.addresses import Position
from ..._xlsx.book import Value
from ..cells import is_data, number_in
from ..choices import Choices
from ..files.grid import Grid
from .antennas import own_cell
from .headings import is_harmless, is_not_sent, may_raise_exposure
from .model import ListTable
from .notes import is_dish

_LABEL_REACH = 8  # columns, within which a text is the label of a number to its right
_MAY_BE_A_POWER = re.compile(r"power|pwr|level|signal|consum|supply|noise|densit|put\b|eirp", re.IGNORECASE)


class LooseCell(NamedTuple):
    """A cell that belongs to no antenna. It has a `label` if it stands under a heading."""

    value: Value
    label: str = ""
    is_listed: bool = True


def loose_cells(
    grid: Grid, tables: Sequence[ListTable] = (), choices: Choices | None = None
) -> dict[Position, LooseCell]:
    """The cells that are no heading, no antenna's and no input's unit, in reading order."""
    loose: dict[Position, LooseCell] = {}
    for table in tables:
        for index, heading in enumerate(table.headings):
            if number_in(heading) is not None:
                loose[table.position(table.header.line, index)] = LooseCell(heading, is_listed=False)
        for line in table.lines.keys() - table.antenna_lines.keys() - table.left_out.keys():
            for index, cell in _loose_in_line(table, line):
                if not (choices and choices.ignores(table.heading(index))):
                    loose[table.position(line, index)] = cell
    joined = {position for table in tables for position in table.joined}
    for row in (row for row in grid.rows if not any(table.covers(row) for table in tables)):
        for column, value in enumerate(grid.rows[row], 1):
            loose[row, column] = LooseCell(value, is_listed=(row, column) not in joined)
    return {position: cell for position, cell in sorted(loose.items()) if not is_blank(cell.value)}


def _loose_in_line(table: ListTable, line: int) -> Iterator[tuple[int, LooseCell]]:
    """In a line that is no antenna, the cells that do more than explain a number beside them."""
    across, is_units = table.header.across, line in table.unit_lines
    title = cell_text(table.cell(line, table.title_at))
    for index, cell in enumerate(table.lines[line]):
        label = table.heading(index) if table.has_heading(index) and (across or index in table.own) else ""
        if (is_units and index in table.numbers) or (index in table.figures and (is_units or not is_data(cell))):
            continue
        if across and is_data(cell) and not is_units and (title or line < table.header.line):
            label = f"{title or table.name} {columns.NOT_USED}"
        elif is_units or (across and is_harmless(label) and not is_data(cell)):
            is_its_unit = label and not is_data(cell) and (not is_units or len(cell_text(cell).split()) < 2)
            if is_its_unit and any(own_cell(table, each, index) is not None for each in table.antenna_lines):
                if _MAY_BE_A_POWER.search(label):
                    continue
                label = "height"  # so that only a unit of power counts
            else:
                label = ""
        yield index, LooseCell(cell, label, is_listed=not (across or is_units or label == columns.ROW_NUMBER))


def text_left_of(loose: dict[Position, LooseCell], row: int, column: int) -> str:
    before = (loose.get((row, each)) for each in range(column - 1, max(column - _LABEL_REACH, 0), -1))
    value = next((cell.value for cell in before if cell), None)
    return cell_text(value) if isinstance(value, str) and number_in(value) is None else ""


def labels_of(loose: dict[Position, LooseCell], numbers: dict[Position, float]) -> dict[Position, str]:
    """A number's label is its heading, the text over it or the text to its left. A harmless one excuses it."""
    labels = {position: cell.label for position, cell in loose.items() if cell.label}
    above: dict[Position, str] = {}
    for row, column in numbers:
        over = loose.get((row - 1, column))
        above[row, column] = above.get((row - 1, column), cell_text(over and over.value))
        texts = [text for text in (text_left_of(loose, row, column), above[row, column]) if text]
        if texts and (row, column) not in labels:
            labels[row, column] = max(texts, key=lambda text: (is_harmless(text), may_raise_exposure(text)))
    return labels


def rows_like_antennas(
    grid: Grid, numbers: dict[Position, float], labels: dict[Position, str], few_numbers: dict[Position, float]
) -> set[int]:
    """The rows of numbers that make a dish, along a row or down a column, and of those that nothing explains."""
    rows: set[int] = set()
    every = few_numbers | numbers
    for axis, least_unexplained in ((0, 2), (1, 3)):
        lines = {at: (at[axis], bisect(grid.table_ends, at[0])) for at in every}  # a column ends with its Word table
        for _, group in groupby(sorted(every, key=lambda at: (lines[at], at)), key=lines.get):
            line = [at for at in group if axis == 0 or not is_not_sent(labels.get(at, ""))]
            loose = [at for at in line if at in numbers]
            unexplained = [at for at in loose if at not in labels]
            in_any_order = len({labels[at] for at in loose if at in labels}) <= 2
            candidates = (line, loose) if axis == 0 or len(line) < 8 else ()
            if any(is_dish([every[at] for at in each], in_any_order=in_any_order) for each in candidates):
                rows.update(row for row, _ in loose)
            elif len(unexplained) >= least_unexplained and not is_a_count([numbers[at] for at in unexplained]):
                rows.update(row for row, _ in unexplained)
    return rows


def is_a_count(numbers: list[float]) -> bool:
    """Whether some numbers only count the lines."""
    return numbers[0] in (0, 1) and all(number == numbers[0] + at for at, number in enumerate(numbers))
