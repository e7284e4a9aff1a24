"""The one reader of users' files."""

from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from .._errors import UserError, concerning
from .._files import read_file
from .._functions.arguments import STANDARD
from .._functions.cell_values import CellError, is_blank, quoted
from .._functions.library import DEFAULT_STANDARD
from .._progress import Report, silent
from .._study.model import Study
from .._xlsx.book import Book, Value
from .._xlsx.package import OLE_SIGNATURE, ZIP_SIGNATURE
from .choices import Choices
from .files.grid import Grid, Lines
from .files.stored_file import Stored, stored_kind
from .files.text_file import read_text
from .files.workbook_file import Workbook, Xlsx
from .grid_table import Table
from .lists.doubts import Known, doubt_about
from .lists.list_file import beside_the_list, list_sheet_of
from .lists.list_sheet import ListSheet
from .studies.site_tables import SiteSheet, site_sheets, with_layout
from .studies.study_file import is_antennas_sheet, other_sheets, settings_of, table_area
from .studies.study_rows import StudyRows
from .studies.study_sheet import StudySheet

_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")


class Source(NamedTuple):
    """A study with where it came from: each antenna's line of the table, and the workbook if it is a study's.

    `sheet_standard` is what a study's About sheet names, which the caller may have replaced.
    """

    study: Study
    table: Table
    lines: Lines
    book: Book | None
    sites: Sequence[SiteSheet] = ()
    sheet_standard: str = ""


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
        workbook = _workbook(data, report)
        if workbook is None:
            source = _from_text(path, data, standard or DEFAULT_STANDARD, choices)
        elif workbook.is_study:
            source = _from_study(path, workbook, standard, choices, carried=carried and isinstance(workbook, Xlsx))
        else:
            source = _from_list(path, workbook, standard or DEFAULT_STANDARD, choices)
        choices.ensure_all_used()
        if workbook:
            sites = site_sheets(workbook)
            source = source._replace(study=with_layout(source.study, sites), sites=sites)
        if isinstance(workbook, Stored):
            source = _noting(source, path, notices=[_stored_notice(workbook)])
    return source


def _workbook(data: bytes, report: Report) -> Workbook | None:
    if kind := stored_kind(data):
        return Stored(data, kind)
    return Xlsx(Book(data), report) if data.startswith((ZIP_SIGNATURE, OLE_SIGNATURE)) else None


def _stored_notice(workbook: Stored) -> str:
    notice = f"the values stored in this {workbook.kind} file were read, and no formula was calculated afresh."
    if workbook.is_study:
        notice += " A new workbook takes no formulas, comments, Calculator inputs or sheets of your own from it."
    return f"{notice} Save it as .xlsx to have all of it read."


def _noting(source: Source, path: Path, unread: Iterable[str] = (), notices: Iterable[str] = ()) -> Source:
    """What is unread reaches other people, so it names the file without its folder."""
    study = source.study
    all_unread = dict.fromkeys([*study.unread, *(f"{path.name}: {line}" for line in unread)])
    all_notices = [*study.notices, *(f"{path}: {line}" for line in notices)]
    return source._replace(study=replace(study, unread=tuple(all_unread), notices=tuple(all_notices)))


def _from_study(path: Path, workbook: Workbook, standard: str | None, choices: Choices, *, carried: bool) -> Source:
    settings = settings_of(workbook)
    if not standard and not settings.has_standard:
        raise UserError("the About sheet's cell for the standard was deleted. Name the standard with --standard.")
    standard = standard or checked_standard(settings.standard, "sheet About: the standard")
    area = table_area(workbook)
    name = choices.sheet_among(workbook.sheets) or area.sheet
    if carried and name != area.sheet:
        raise UserError("every sheet of a study is carried over. Leave out --sheet.")
    unread = other_sheets(workbook, name, settings.version, choices, carried=carried)
    if name == area.sheet or is_antennas_sheet(workbook.head(name)):
        with concerning(f"sheet {name}"):
            header_row = area.top if name == area.sheet else None
            source = _antennas_sheet(
                path, workbook, StudySheet(workbook.grid(name), settings.version, header_row, choices), standard
            )
    else:
        source, _ = _list_sheet(path, workbook.whole_grid(name), standard, choices, workbook)
    study = replace(
        source.study,
        applicant=settings.applicant,
        site=settings.site,
        contact=settings.contact,
        unread=(*settings.unread, *source.study.unread),
    )
    sheet_standard = str(settings.standard or "").strip().upper() or DEFAULT_STANDARD
    return _noting(source._replace(study=study, sheet_standard=sheet_standard), path, unread)


def _antennas_sheet(path: Path, workbook: Workbook, sheet: StudySheet, standard: str) -> Source:
    table = sheet.table
    indexes = table.indexes
    formulas = (
        (row, column) for row, column in table.grid.formulas if row > table.header.line and column - 1 in indexes
    )
    workbook.evaluate(table.grid.sheet, formulas)
    rows = StudyRows(sheet)
    study = Study(rows.antennas(standard, str(path)), standard)
    _ensure_formats_agree(workbook, Known({column: {None} for column in table.fields if column.argument}))
    book = workbook.book if isinstance(workbook, Xlsx) else None
    return _noting(Source(study, table, rows.lines, book), path, [*sheet.unread(), *rows.unread])


def _from_list(path: Path, workbook: Workbook, standard: str, choices: Choices) -> Source:
    name = list_sheet_of(workbook, choices)
    source, known = _list_sheet(path, workbook.whole_grid(name), standard, choices, workbook)
    _ensure_formats_agree(workbook, known)
    sites = [each.name for each in site_sheets(workbook)]
    others = [each for each in workbook.sheets if each not in (name, *sites)]
    return _noting(source, path, beside_the_list(workbook, name, others, known, choices))


def _ensure_formats_agree(workbook: Workbook, known: Known) -> None:
    for text in workbook.unit_formats if isinstance(workbook, Stored) else ():
        if doubt_about(text, known):
            raise UserError(
                f"a number format shows {quoted(text)}, and in this kind of file we cannot tell for which cells. "
                "Save it as .xlsx."
            )


def _from_text(path: Path, data: bytes, standard: str, choices: Choices) -> Source:
    if choices.sheet is not None:
        raise UserError("a text file has no sheets. Leave out --sheet.")
    notices: list[str] = []
    try:
        grid = read_text(data, choices, notices)
    except UserError as error:
        if path.suffix.lower() not in _WORKBOOKS:
            raise
        # Some programs export text under a workbook's name. Anything else under that name is a wreck.
        cure = "Save it again as .xlsx, or use a backup."
        raise UserError(f"this is not a workbook, or is damaged. {cure}\n{error}") from error
    source, _ = _list_sheet(path, grid, standard, choices, None)
    return _noting(source, path, notices=notices)


def _list_sheet(
    path: Path, grid: Grid, standard: str, choices: Choices, workbook: Workbook | None
) -> tuple[Source, Known]:
    with concerning(f"sheet {grid.sheet}") if grid.sheet else nullcontext():
        sheet = ListSheet(grid, choices, partial(workbook.evaluate, grid.sheet) if workbook else None)
        antennas = sheet.antennas(standard, str(path))
    if not antennas:
        raise UserError("the list has headings but no antennas.")
    table = sheet.layouts[0].table
    source = Source(Study(antennas, standard), table, table.lines, None)
    return _noting(source, path, sheet.unread, sheet.notices), sheet.known


def checked_standard(cell: Value, place: str) -> str:
    try:
        return (not is_blank(cell) and STANDARD.read(cell)) or DEFAULT_STANDARD
    except CellError as error:
        raise UserError(f"{place} {error.reason}.") from None
