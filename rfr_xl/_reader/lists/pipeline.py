"""Reads one sheet of a list, step by step: its tables, their meanings, their lines, the values, and what is left."""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from ..._errors import UserError
from ..._functions.library import DEFAULT_STANDARD
from ..._study import columns
from ..._xlsx.addresses import Position
from ..choices import Choices
from ..files.grid import Grid, ensure_within_limit
from . import related_rows
from .antennas import make_antennas
from .leftovers import Leftovers
from .lines import sort_lines, spread_merged_units
from .loose_cells import loose_cells
from .lowering import check_lowering
from .meanings import assign_meanings, check_complete
from .model import Reading
from .printed import compare_printed
from .reviewed import meanings_row, reviewed_table
from .tables import find_tables
from .unread import list_unread
from .values import decimal_mark_of, read_values

Evaluate: TypeAlias = Callable[[Iterable[Position]], None]  # puts fresh results of those formulas into the grid

NO_LIST = (
    f"no antenna list was found. It needs headings such as {', '.join(each.heading for each in columns.BASIC)}. "
    "If its values are in lines of text, give each a cell of its own in a sheet."
)


def read_sheet(
    grid: Grid, choices: Choices, standard: str | None, file_name: str, evaluate: Evaluate | None
) -> Reading:
    """Everything that the sheet gives, with all its problems at once. Raises UserError only if it has no table."""
    skipped = [f"{grid.rows_name(rows)}: not read, by --skip-rows." for rows in choices.skipped_rows]
    reading = _find_meanings(grid, choices, standard or DEFAULT_STANDARD)
    if evaluate and (formulas := _input_formulas(reading)):
        evaluate(formulas)
        reading = _find_meanings(grid, choices, standard or DEFAULT_STANDARD)
    _read_antennas(reading, choices, file_name)
    loose = loose_cells(grid, reading.tables, choices) if not reading.is_reviewed else {}
    if not reading.is_reviewed:
        Leftovers(reading).check_sheet(choices, loose)
        notes = [cell.value for cell in loose.values() if isinstance(cell.value, str) and not cell.label]
        check_lowering(reading, [*notes, *(text for _, text in (*grid.remarks, *grid.hints))])
    compare_printed(reading)
    reading.unread += [*skipped, *list_unread(reading, loose)]
    return reading


def _find_meanings(grid: Grid, choices: Choices, standard: str) -> Reading:
    reading = Reading(grid, standard)
    for rows in choices.skipped_rows:
        grid.rows = {row: cells for row, cells in grid.rows.items() if row not in rows}
    if row := meanings_row(grid):
        reading.is_reviewed = True
        reading.tables = [reviewed_table(reading, row)]
        return reading
    spread_merged_units(grid)
    reading.tables = find_tables(grid, choices)
    if not reading.tables:
        raise UserError(NO_LIST)
    for table in reading.tables:
        assign_meanings(table, choices)
    return reading


def _input_formulas(reading: Reading) -> set[Position]:
    formulas: set[Position] = set()
    for table in reading.tables if reading.grid.formulas else ():
        indexes = table.meanings.keys() - set(table.own)
        formulas |= {table.position(line, index) for line in (table.header.line, *table.lines) for index in indexes}
    return formulas & reading.grid.formulas


def _read_antennas(reading: Reading, choices: Choices, file_name: str) -> None:
    if reading.problems:  # the row of meanings is not settled
        return
    for table in reading.tables:
        check_complete(reading, table)
    if not reading.is_reviewed:
        sort_lines(reading, choices)
    ensure_within_limit(sum(len(table.antenna_lines) for table in reading.tables))
    decimal_mark = decimal_mark_of(reading.tables)
    tables = [table for table in reading.tables if table.is_complete]
    for table in tables:
        table.decimal_mark = decimal_mark
        if not reading.is_reviewed:
            related_rows.leave_out_receivers(reading, table)
        read_values(reading, table)
        related_rows.share_total_eirp(reading, table)
    make_antennas(reading, file_name)
    related_rows.add_up_carriers(reading)
    for table in tables:
        related_rows.drop_repeats(reading, table)
        related_rows.check_carriers(reading, table)
