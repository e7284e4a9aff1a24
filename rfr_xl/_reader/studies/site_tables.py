"""The two tables of the Site sheet. As in the sheet, columns go by their exact headings, and numbers must be plain."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from ..._errors import UserError, concerning
from ..._functions.arguments import Number
from ..._functions.call import sentence
from ..._functions.cell_values import VALUE, CellError, is_blank, quoted, read_text
from ..._functions.units import PLAIN
from ..._study.columns import Column
from ..._study.model import Antenna, Study
from ..._study.site import columns as site_columns
from ..._study.site import validity as site_validity
from ..._study.site.columns import AS_READ, PLACEMENTS, PLACES, TABLES, SiteTable, heading
from ..._study.site.model import Layout, Place, Placement
from ..._xlsx.book import ErrorValue, Value
from ..cells import units_shown
from ..files.grid import Grid, cell_at
from ..files.workbook_file import Workbook
from ..grid_table import Field, Header, Table

_SEARCHED_ROWS = 60  # of a sheet that nothing marks as the Site
_LEAST_HEADINGS = 3


class SiteSheet(NamedTuple):
    """A table's `lines` are its rows that hold an input."""

    placements: Table
    places: Table

    @property
    def name(self) -> str:
        return self.places.grid.sheet

    @property
    def is_filled(self) -> bool:
        return bool(self.placements.lines or self.places.lines)


def with_layout(study: Study, sheets: Sequence[SiteSheet]) -> Study:
    """The study with its site, if it has one. Stops at whatever voids the places' verdicts."""
    filled = [sheet for sheet in sheets if sheet.is_filled]
    if not filled:
        return study
    if len(filled) > 1:
        names = ", ".join(quoted(sheet.name) for sheet in filled)
        raise UserError(
            f"the sheets {names} each hold a site, and only one can be read. Keep each site in a study of its own."
        )
    with concerning(f"sheet {filled[0].name}"):
        return replace(study, layout=_layout(filled[0], study.antennas))


def site_sheets(workbook: Workbook) -> list[SiteSheet]:
    """Those that have our tables, whatever they are called now."""
    marked = {workbook.areas[name].sheet for name in site_columns.NAMES if name in workbook.areas}
    found = []
    for name in workbook.sheets:
        if name in marked or _looks_like_site(workbook.head(name, _SEARCHED_ROWS)):
            with concerning(f"sheet {name}"):
                found.append(_tables(workbook, name))
    return found


def _lower(cell: Value) -> str:
    return cell.lower() if isinstance(cell, str) else ""


def _width(grid: Grid) -> int | None:
    """Up to the working columns, above which the sheet's formulas keep a copy of each heading."""
    rows = islice(grid.rows.values(), _SEARCHED_ROWS)
    return min((at for cells in rows for at, cell in enumerate(cells) if _lower(cell).endswith(AS_READ)), default=None)


def _header_row(grid: Grid, table: SiteTable) -> int | None:
    """The first row with several of the table's headings, and one at least that the other table lacks."""
    headings = {heading(column).lower() for column in table.columns}
    width = _width(grid)
    shared = {heading(column).lower() for column in site_columns.POSITION}
    for row in sorted(grid.rows):
        found = headings.intersection(map(_lower, grid.rows[row][:width]))
        if len(found) >= _LEAST_HEADINGS and found - shared:
            return row
    return None


def _looks_like_site(grid: Grid) -> bool:
    return all(_header_row(grid, table) for table in TABLES)


def _tables(workbook: Workbook, name: str) -> SiteSheet:
    grid = workbook.grid(name)
    header_rows = []
    for table in TABLES:
        if not (row := _header_row(grid, table)):
            raise UserError(
                f"the headings of {quoted(table.title)} were deleted or changed. Undo that, or delete the sheet."
            )
        header_rows.append(row)
    ends = (min((other for other in header_rows if other > row), default=max(grid.rows) + 1) for row in header_rows)
    return SiteSheet(*(_table(workbook, grid, *each) for each in zip(TABLES, header_rows, ends, strict=True)))


def _table(workbook: Workbook, grid: Grid, ours: SiteTable, header_row: int, end_row: int) -> Table:
    """Every row down to the next table counts, so that one typed under the frame is not lost."""
    table = Table(grid, Header(across=False, line=header_row), grid.rows[header_row], {})
    columns = {heading(column).lower(): column for column in ours.columns}
    for index, cell in enumerate(table.headings):
        if column := columns.get(_lower(cell)):
            if column in table.fields:
                raise UserError(f"row {header_row}: two columns are headed {quoted(heading(column))}. Rename one.")
            table.fields[column] = Field(index)
    indexes, rows = table.indexes, range(header_row + 1, end_row)
    workbook.evaluate(grid.sheet, (at for at in grid.formulas if at[0] in rows and at[1] - 1 in indexes))
    for row in sorted(filter(rows.__contains__, grid.rows)):
        if not all(is_blank(cell_at(grid.rows[row], index)) for index in indexes):
            table.lines[row] = grid.rows[row]
    return table


def _layout(sheet: SiteSheet, antennas: Sequence[Antenna]) -> Layout:
    problems: list[str] = []
    placements = {row: Placement(**given) for row, given in _rows(sheet.placements, PLACEMENTS, problems)}
    rows = list(placements)
    for index, fault in site_validity.site_faults(list(placements.values()), antennas):
        problems.append(_problem(sheet.placements, rows[index], *fault))
    places = {row: Place(**given) for row, given in _rows(sheet.places, PLACES, problems)}
    problems += [_problem(sheet.places, row, *site_validity.NO_NAME) for row in places if not places[row].name]
    if not sheet.placements.lines:
        problems.append(sentence(site_validity.NOTHING_PLACED))
    if problems:
        raise UserError("\n".join(problems))
    return Layout(tuple(placements.values()), tuple(places.values()))


def _rows(table: Table, ours: SiteTable, problems: list[str]) -> Iterator[tuple[int, dict[str, Any]]]:
    """The inputs of each row whose cells are all good."""
    ours = ours._replace(columns=tuple(each for each in ours.columns if each not in site_columns.ADDED_IN_FORMAT_3))
    if table.lines and (missing := [column for column in ours.columns if column not in table.fields]):
        headings = ", ".join(quoted(heading(column)) for column in missing)
        problems.append(f"row {table.header.line}: no column is headed {headings}. Put it back.")
        return
    for row in table.lines:
        given = {}
        for column in ours.columns:
            try:
                given[column.key] = _read(table, row, column)
            except CellError as error:
                problems.append(_problem(table, row, column, f"{column.title.lower()} {error.reason}"))
        if len(given) == len(ours.columns):
            yield row, {key: value for key, value in given.items() if value is not None}


def _read(table: Table, row: int, column: Column) -> float | str | None:
    index, argument = table.fields[column].at, column.argument
    cell = cell_at(table.lines[row], index)
    if argument is None:
        return read_text(cell)
    if not isinstance(argument, Number) or (is_blank(cell) and column.key.endswith("_deg")):
        return None if is_blank(cell) else argument.read(cell)
    is_text = isinstance(cell, str) and not (isinstance(cell, ErrorValue) or is_blank(cell))
    shown = units_shown(column, table.grid.formats.get(table.position(row, index), ""))
    if is_text or any(unit not in (None, PLAIN) for unit in shown):
        raise CellError(VALUE, site_columns.NOT_PLAIN)
    return argument.read(cell)


def _problem(table: Table, row: int, column: Column, reason: str) -> str:
    return f"{table.cell_name(row, table.fields[column].at)}: {sentence(reason)}"
