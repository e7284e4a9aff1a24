"""What each line of a list's table is: an antenna, its units, a total, or something beside the table."""

import math
import re

from ..._errors import UserError
from ..._functions.cell_values import is_blank
from ..._study import columns
from ..._xlsx.book import Value
from ..cells import is_data, looks_like_a_unit, means_nothing, number_in, shown, unit_of
from ..choices import skip_option
from ..files.grid import Grid, cell_at
from .headings import MARKS, UNITS_HEADING, is_only_a_unit
from .list_table import ASIDE_TITLE, ListTable
from .printed import CLOSE

_SUMMING_UP = re.compile(r"(grand |sub-? ?)?totals?:?|sum|average|mean", re.IGNORECASE)
_RECEIVE = re.compile(r"rx|receive|down ?link", re.IGNORECASE)
_RULE = re.compile(r":?[-=_`*]{3,}:?")
_TO_COME = re.compile(r"tb[acd]|\?+|unknown|pending", re.IGNORECASE)
_NO_UNIT = re.compile(f"{MARKS}(ratio|linear|numeric|fraction|factor|count|unitless|dimensionless)?{MARKS}", re.I)


def sort_lines(layout: ListTable) -> None:
    """The step after the headings, once the formulas have their results."""
    table = layout.table
    _fill_merged_cells(layout)
    numbers = [each.field.at for each in layout.numbers]
    sequence: list[int] = []
    for line, cells in table.lines.items():
        has_data = any(is_data(cell_at(cells, index)) for index in numbers)
        if table.header.across and _is_aside(layout, line, cells, numbers):
            layout.asides.append(line)
        elif not has_data and (is_units(layout, cells) or UNITS_HEADING.fullmatch(layout.title_of(cells))):
            layout.unit_lines.append(line)
            sequence.append(line)
        elif has_data or _awaits_data(layout, cells):
            sequence.append(line)
        else:
            layout.asides.append(line)
    if not table.header.across:
        sequence = _without_notes(layout, _without_totals(layout, sequence))
    _share_units(layout, sequence, [layout.units_over] if layout.units_over else [])


def _is_aside(layout: ListTable, line: int, cells: list[Value], numbers: list[int]) -> bool:
    """Under Receive. Or left of the labels, or under a title such as Source, unless it is full of numbers."""
    if _RECEIVE.fullmatch(layout.title_of(cells)):
        return True
    count = sum(number_in(cell_at(cells, index)) is not None for index in numbers)
    if count >= 3:
        return _is_counting([cell_at(cells, index) for index in numbers]) and line < layout.table.header.line
    if line < layout.table.header.line and count:
        return True
    return bool(ASIDE_TITLE.fullmatch(layout.title_of(cells)))


def _is_counting(cells: list[Value]) -> bool:
    numbers = [number for cell in cells if (number := number_in(cell)) is not None]
    return all(number.is_integer() for number in numbers) and numbers == sorted(set(numbers))


def is_units(layout: ListTable, cells: list[Value]) -> bool:
    """Whether a line gives the units of the inputs. One that does not fit is refused later, with its place."""
    texts = [(each.heading.column, shown(cell_at(cells, each.field.at))) for each in layout.numbers]
    if any(is_data(text) for _, text in texts):
        return False
    return any(unit_of(column, text) or (looks_like_a_unit(text) and " " not in text) for column, text in texts)


def says_no_unit(cell: Value) -> bool:
    return means_nothing(cell) or bool(_NO_UNIT.fullmatch(shown(cell)))


def _awaits_data(layout: ListTable, cells: list[Value]) -> bool:
    """Whether a line without a number is an antenna all the same, which will be refused for what it lacks."""
    texts = [shown(cell_at(cells, each.field.at)) for each in layout.inputs]
    if not layout.table.header.across:
        return any(text and not _RULE.fullmatch(text) for text in texts)
    model_at = layout.index_of(columns.MODEL)
    numbers = [shown(cell_at(cells, each.field.at)) for each in layout.numbers]
    has_model = model_at is not None and bool(shown(cell_at(cells, model_at)))
    return any(map(_TO_COME.fullmatch, numbers)) or (has_model and not any(numbers))


def _without_totals(layout: ListTable, sequence: list[int]) -> list[int]:
    """A row called Total is one only if its numbers are the sums or the means of those above it."""
    lines = layout.table.lines
    kept: list[int] = []
    since = 0
    for line in sequence:
        cells = lines[line]
        label = next((cell for cell in cells if not is_blank(cell)), None)
        is_labelled = isinstance(label, str) and _SUMMING_UP.fullmatch(label.strip())
        if is_labelled and (_sums_up(layout, cells, kept) or _sums_up(layout, cells, kept[since:])):
            layout.totals.append(line)
            since = len(kept)
        else:
            kept.append(line)
    return kept


def _sums_up(layout: ListTable, cells: list[Value], lines: list[int]) -> bool:
    """Whether every number is a sum, or every one a mean."""
    rows = [layout.table.lines[line] for line in lines]
    are_sums = are_means = bool(rows)
    for each in layout.numbers:
        if means_nothing(cell := cell_at(cells, each.field.at)):
            continue
        parts = [number for row in rows if (number := number_in(cell_at(row, each.field.at))) is not None]
        if (total := number_in(cell)) is None or not parts:
            return False
        are_sums &= math.isclose(total, sum(parts), rel_tol=CLOSE)
        are_means &= math.isclose(total, sum(parts) / len(parts), rel_tol=CLOSE)
    return are_means or (are_sums and not _is_one_dish(layout, rows))


def _is_one_dish(layout: ListTable, rows: list[list[Value]]) -> bool:
    """Rows of one size and gain may be the carriers of one antenna, whose power is then their sum."""
    indexes = [each.field.at for each in layout.numbers if each.heading.column in (columns.DIAMETER, columns.GAIN)]
    return len({tuple(cell_at(row, index) for index in indexes) for row in rows}) == 1


def _without_notes(layout: ListTable, sequence: list[int]) -> list[int]:
    """Words after the last antenna and a gap are notes. Any nearer, and they may be an antenna that lacks its data."""
    lines = layout.table.lines
    numbers = [each.field.at for each in layout.numbers]
    end = len(sequence)
    for at in reversed(range(1, len(sequence))):
        line = sequence[at]
        cells = [shown(cell_at(lines[line], index)) for index in numbers]
        is_lone = sum(not is_blank(cell) for cell in lines[line]) == 1 and not any(map(number_in, lines[line]))
        if line in layout.unit_lines or any(map(_TO_COME.fullmatch, cells)):
            break
        if not is_lone and (any(map(is_data, cells)) or all(cells)):
            break
        if line - 1 != sequence[at - 1]:
            end = at
    layout.asides += sequence[end:]
    return sequence[:end]


def _share_units(layout: ListTable, sequence: list[int], above: list[list[Value]]) -> None:
    """Units that lead apply to the antennas after them, and units that follow to those before. Else all must agree."""
    table = layout.table
    unit_lines = set(layout.unit_lines)
    antennas = [line for line in sequence if line not in unit_lines]
    if not unit_lines or not antennas:
        layout.antennas = dict.fromkeys(antennas, above)
        return
    leads = bool(above) or sequence[0] in unit_lines
    follows = sequence[-1] in unit_lines
    if not leads and not follows:
        line = min(unit_lines)
        cure = (
            "Put the units in the headings"
            if table.header.across
            else f"Repeat the header above it, or add {skip_option([line])}"
        )
        raise UserError(f"{table.line_name(line)} gives units between antennas, and it is not clear to which. {cure}")
    if leads and follows:
        all_units = [*above, *(table.lines[line] for line in layout.unit_lines)]
        layout.antennas = dict.fromkeys(antennas, all_units)
        return
    current, is_fresh = list(above), True
    for line in sequence if leads else reversed(sequence):
        if line in unit_lines:
            current = [*(current if is_fresh else []), table.lines[line]]
        else:
            layout.antennas[line] = current
        is_fresh = line in unit_lines
    layout.antennas = dict(sorted(layout.antennas.items()))


def _fill_merged_cells(layout: ListTable) -> None:
    """A cell that is merged over several antennas holds for each."""
    table = layout.table
    for top, left, bottom, right, _ in table.grid.merged:
        first, last, index = (left, right, top) if table.header.across else (top, bottom, left)
        index -= table.first_index
        if first in table.lines and 0 <= index < len(table.lines[first]):
            for cells in (table.lines[line] for line in range(first + 1, last + 1) if line in table.lines):
                if any(map(is_data, cells)):
                    cells += [None] * (index + 1 - len(cells))
                    cells[index] = table.lines[first][index]


def spread_merged_units(grid: Grid) -> None:
    """A unit that is merged over several columns holds for each."""
    for top, left, _, right, _ in grid.merged:
        if isinstance(cell := grid.get(top, left), str) and is_only_a_unit(cell):
            for column in range(left + 1, right + 1):
                grid.put((top, column), cell)
