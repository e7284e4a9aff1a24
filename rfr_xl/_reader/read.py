"""The one reader of users' files."""

from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path

from .._errors import UserError, concerning
from .._files import read_file
from .._functions.library import DEFAULT_STANDARD
from .._progress import Report, silent
from .._study.model import Study
from .._xlsx.book import Book
from .._xlsx.package import OLE_SIGNATURE, ZIP_SIGNATURE
from .choices import Choices
from .files.grid import Grid
from .files.stored_file import Stored, stored_kind
from .files.text_file import read_text
from .files.workbook_file import Workbook, Xlsx
from .lists.doubts import Known, doubt_about
from .lists.list_file import beside_the_list, list_sheet_of
from .lists.list_sheet import ListSheet
from .studies.about import checked_overrides
from .studies.site_tables import site_sheets, with_layout
from .studies.source import Source
from .studies.study import read_study

_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")


def read_source(
    path: Path,
    standard: str | None = None,
    report: Report = silent,
    choices: Choices | None = None,
    *,
    off_axis: str | None = None,
    upgrading: bool = False,
) -> Source:
    """`standard` and `off_axis` replace About's. When `upgrading`, the caller takes every sheet of a study along."""
    overrides = checked_overrides(standard, off_axis)
    standard = overrides.get("standard", DEFAULT_STANDARD)
    choices = choices or Choices()
    data = read_file(path)
    with concerning(path):
        workbook = _workbook(data, report)
        if workbook is None:
            source = _from_text(path, data, standard, choices)
        elif workbook.is_study:
            read_list = partial(_own_sheet, path, workbook, choices)
            upgrading = upgrading and isinstance(workbook, Xlsx)
            source = read_study(path, workbook, overrides, choices, read_list, upgrading=upgrading)
        else:
            source = _from_list(path, workbook, standard, choices)
        choices.ensure_all_used()
        source = source._replace(study=replace(source.study, **overrides))
        if workbook:
            sites = site_sheets(workbook)
            source = source._replace(study=with_layout(source.study, sites), sites=sites)
        if isinstance(workbook, Stored):
            source = source.noting(path, notices=[_stored_notice(workbook)])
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


def _own_sheet(path: Path, workbook: Workbook, choices: Choices, name: str, standard: str) -> Source:
    """A list on a sheet of the user's own in a study."""
    return _list_sheet(path, workbook.whole_grid(name), standard, choices, workbook)[0]


def _from_list(path: Path, workbook: Workbook, standard: str, choices: Choices) -> Source:
    name = list_sheet_of(workbook, choices)
    source, known = _list_sheet(path, workbook.whole_grid(name), standard, choices, workbook)
    workbook.ensure_no_unit_format(lambda text: bool(doubt_about(text, known)))
    sites = [each.name for each in site_sheets(workbook)]
    others = [each for each in workbook.sheets if each not in (name, *sites)]
    return source.noting(path, beside_the_list(workbook, name, others, known, choices))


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
    return source.noting(path, notices=notices)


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
    return source.noting(path, sheet.unread, sheet.notices), sheet.known
