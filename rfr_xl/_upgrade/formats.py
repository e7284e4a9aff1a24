"""The template of each format, by which our cells are known in a user's study."""

from functools import cache
from importlib.resources import files
from itertools import islice
from typing import NamedTuple

from .._reader.files.workbook_file import named_area
from .._study import format
from .._study.model import Study
from .._workbook.build import unevaluated
from .._workbook.contents import contents_of
from .._xlsx.book import Book, Cell


class RowTemplate(NamedTuple):
    """The Antennas sheet's headings by column, and by heading the formulas of the row below them."""

    header_row: int
    headings: dict[int, str]
    formulas: dict[str, str]


def retired(version: int) -> Book:
    """The template of an earlier format, as it was released."""
    return Book(files(__package__).joinpath(f"format_{version}.xlsx").read_bytes())


def first_cells(book: Book, sheet: str, rows: int) -> list[Cell]:
    return list(book.cells(islice(book.package.stream(book.package.sheets[sheet], "row"), rows)))


def version_of(book: Book) -> int | None:
    """None for a workbook that is no study of a format that we know."""
    if not (area := named_area(book, format.VERSION_NAME)):
        return None
    version = next((cell.value for cell in first_cells(book, area.sheet, area.top) if cell.position == area[:2]), None)
    return int(version) if isinstance(version, float) and 1 <= version <= format.VERSION else None


@cache
def row_template(version: int) -> RowTemplate:
    book = retired(version) if version < format.VERSION else Book(unevaluated(contents_of(Study([]))))
    area = named_area(book, format.TABLE_NAME)
    assert area
    cells = first_cells(book, area.sheet, area.top + 1)
    headings = {cell.position[1]: str(cell.value) for cell in cells if cell.position[0] == area.top}
    below = (cell for cell in cells if cell.position[0] > area.top)
    formulas = {headings[cell.position[1]]: cell.formula.stored for cell in below if cell.formula}
    return RowTemplate(area.top, headings, formulas)
