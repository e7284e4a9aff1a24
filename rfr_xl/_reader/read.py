"""The one reader of users' files."""

from contextlib import nullcontext
from pathlib import Path
from typing import NamedTuple

from .._errors import UserError, concerning
from .._files import read_file
from .._functions.arguments import STANDARD
from .._functions.cell_values import CellError, is_blank
from .._functions.library import DEFAULT_STANDARD
from .._progress import Report, silent
from .._study import format
from .._study.model import Study
from .._xlsx.book import Book, Value
from .._xlsx.package import OLE_SIGNATURE, ZIP_SIGNATURE
from .finder import Table
from .grid import Lines
from .rows import Reading, as_text
from .text_file import read_text
from .workbook_file import is_study, read_workbook


class Source(NamedTuple):
    """A study with where it came from: each antenna's line of the table, and the workbook if it is a study's."""

    study: Study
    table: Table
    lines: Lines
    book: Book | None


def read_study(path: Path, standard: str | None = None, report: Report = silent) -> Study:
    """`standard` replaces the About sheet's."""
    return read_source(path, standard, report).study


def read_source(path: Path, standard: str | None = None, report: Report = silent) -> Source:
    standard = standard and checked_standard(standard, "--standard")
    data, notices, settings, book = read_file(path), list[str](), dict[str, Value](), None
    with concerning(path):
        if data.startswith((ZIP_SIGNATURE, OLE_SIGNATURE)):
            table, settings = read_workbook(book := Book(data), notices, report)
            book = book if is_study(book) else None
        else:
            table = read_text(data, notices) if path.suffix.lower() not in _WORKBOOKS else _misnamed(data, notices)
        if book and not standard and format.STANDARD_NAME not in settings:
            raise UserError("the About sheet's cell for the standard was deleted. Name the standard with --standard.")
        standard = standard or checked_standard(settings.get(format.STANDARD_NAME), "sheet About: the standard")
        report("Checking", 0, 0)
        with concerning(f"sheet {table.grid.sheet}") if table.grid.sheet else nullcontext():
            reading = Reading(table, is_study=bool(book), notices=notices)
            antennas = reading.antennas(standard, str(path))
        if not antennas and not book:
            raise UserError("the list has headings but no antennas.")
        applicant, site = (_setting(settings, name) for name in (format.APPLICANT_NAME, format.SITE_NAME))
    study = Study(antennas, standard, applicant, site, notices=tuple(f"{path}: {notice}" for notice in notices))
    return Source(study, table, reading.lines, book)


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


def _setting(settings: dict[str, Value], name: str) -> str:
    try:
        return as_text(settings.get(name))
    except CellError as error:
        raise UserError(f"sheet About: the {name.removeprefix('study_')} {error.reason}.") from None
