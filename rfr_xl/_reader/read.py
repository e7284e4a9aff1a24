"""The one reader of users' files."""

from contextlib import nullcontext
from pathlib import Path
from typing import NamedTuple

from .._errors import UserError, concerning
from .._files import read_file
from .._functions.arguments import STANDARD
from .._functions.cell_values import CellError, is_blank, quoted
from .._functions.library import DEFAULT_STANDARD
from .._progress import Report, silent
from .._study import format
from .._study.model import Study
from .._xlsx.book import Book, Value
from .._xlsx.package import OLE_SIGNATURE, ZIP_SIGNATURE
from .choices import Choices
from .finder import find_header, table_in
from .grid import Lines, cell_at
from .rows import Reading
from .site_tables import with_layout
from .study_file import other_sheets, settings_of, table_area
from .study_sheet import StudySheet
from .table import Table
from .text_file import read_text
from .workbook_file import Workbook, Xlsx


class Source(NamedTuple):
    """A study with where it came from: each antenna's line of the table, and the workbook if it is a study's."""

    study: Study
    table: Table
    lines: Lines
    book: Book | None


def read_study(
    path: Path, standard: str | None = None, report: Report = silent, choices: Choices | None = None
) -> Study:
    """`standard` replaces the About sheet's."""
    return read_source(path, standard, report, choices).study


def read_source(
    path: Path,
    standard: str | None = None,
    report: Report = silent,
    choices: Choices | None = None,
    *,
    carried: bool = False,
) -> Source:
    """With `carried`, the caller takes every sheet of a study along, so none is lost by being unread."""
    standard = standard and checked_standard(standard, "--standard")
    choices = choices or Choices()
    data = read_file(path)
    with concerning(path):
        workbook = Xlsx(Book(data), report) if data.startswith((ZIP_SIGNATURE, OLE_SIGNATURE)) else None
        if workbook and workbook.is_study:
            source = _from_study(path, workbook, standard, choices, carried=carried)
        else:
            source = _from_list(path, workbook or data, standard or DEFAULT_STANDARD, choices)
        choices.ensure_all_used()
        if workbook:
            source = source._replace(study=with_layout(source.study, workbook))
    return source


def _from_study(path: Path, workbook: Xlsx, standard: str | None, choices: Choices, *, carried: bool) -> Source:
    settings = settings_of(workbook)
    if not standard and not settings.has_standard:
        raise UserError("the About sheet's cell for the standard was deleted. Name the standard with --standard.")
    standard = standard or checked_standard(settings.standard, "sheet About: the standard")
    area = table_area(workbook)
    name = choices.sheet_among(workbook.sheets) or area.sheet
    if carried and name != area.sheet:
        raise UserError("every sheet of a study is carried over. Leave out --sheet.")
    unread = other_sheets(workbook, name, settings.version, choices, carried=carried)
    notices: list[str] = []
    with concerning(f"sheet {name}"):
        header_row = area.top if name == area.sheet else None
        sheet = StudySheet(workbook.grid(name), settings.version, header_row, choices)
        _evaluate_inputs(workbook, sheet.table)
        reading = Reading(sheet.table, is_study=True, notices=notices)
        antennas = reading.antennas(standard, str(path))
    if sheet.notes_at is not None:
        notes = (str(cell_at(cells, sheet.notes_at) or "").strip() for cells in reading.lines.values())
        antennas = [
            each._replace(warnings=(note,)) if note else each for each, note in zip(antennas, notes, strict=True)
        ]
    unread = [*settings.unread, *(f"{path.name}: {line}" for line in (*sheet.unread(), *notices, *unread))]
    study = Study(antennas, standard, settings.applicant, settings.site, settings.contact, tuple(unread))
    return Source(study, sheet.table, reading.lines, workbook.book)


def _evaluate_inputs(workbook: Workbook, table: Table) -> None:
    indexes, axis = table.indexes, 0 if table.header.across else 1
    workbook.evaluate(
        table.grid.sheet,
        (at for at in table.grid.formulas if at[axis] - 1 in indexes and at[1 - axis] >= table.header.line),
    )


def _from_list(path: Path, file: Workbook | bytes, standard: str, choices: Choices) -> Source:
    notices: list[str] = []
    if isinstance(file, bytes):
        table = read_text(file, notices) if path.suffix.lower() not in _WORKBOOKS else _misnamed(file, notices)
    else:
        name = choices.sheet_among(file.sheets) or _chosen_sheet(file, notices)
        with concerning(f"sheet {name}"):
            table = table_in(file.grid(name))
        _evaluate_inputs(file, table)
        table = table_in(file.grid(name))
    with concerning(f"sheet {table.grid.sheet}") if table.grid.sheet else nullcontext():
        reading = Reading(table, is_study=False, notices=notices)
        antennas = reading.antennas(standard, str(path))
    if not antennas:
        raise UserError("the list has headings but no antennas.")
    study = Study(antennas, standard, notices=tuple(f"{path}: {notice}" for notice in notices))
    return Source(study, table, reading.lines, None)


def _chosen_sheet(workbook: Workbook, notices: list[str]) -> str:
    headers = {name: find_header(workbook.head(name).rows) for name in workbook.sheets}
    if not headers:
        raise UserError("the workbook has no worksheet.")
    lists = [name for name, header in headers.items() if header.complete]
    for name, header in headers.items():
        # Even if it lacks a column: another sheet's list must not be read in its place.
        if header.found and name.strip().lower() == format.SHEET.lower():
            if others := [quoted(each) for each in lists if each != name]:
                notices.append(f"ignored the lists on other sheets: {', '.join(others)}.")
            return name
    if len(lists) < 2:
        return max(headers, key=lambda name: headers[name].score)
    raise UserError(f"the sheets {', '.join(map(quoted, lists))} each hold a list. Choose one with --sheet.")


_WORKBOOKS = (".xlsx", ".xlsm", ".xls")


def _misnamed(data: bytes, notices: list[str]) -> Table:
    """Some programs export text under a workbook's name. Anything else under that name is a wreck."""
    try:
        return read_text(data, notices)
    except UserError as error:
        raise UserError(
            f"this is not a workbook, or is damaged. Save it again as .xlsx, or use a backup.\n{error}"
        ) from error


def checked_standard(cell: Value, place: str) -> str:
    try:
        return (not is_blank(cell) and STANDARD.read(cell)) or DEFAULT_STANDARD
    except CellError as error:
        raise UserError(f"{place} {error.reason}.") from None
