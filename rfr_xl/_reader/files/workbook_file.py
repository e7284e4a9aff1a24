"""The sheets of a workbook, as grids."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import cache
from itertools import groupby, islice
from operator import itemgetter

from ..._errors import UserError
from ..._functions.cell_values import NA
from ..._progress import Report
from ..._study import format
from ..._xlsx.addresses import LAST_ROW, Area, Position, address, column_number
from ..._xlsx.book import Book, ErrorValue, Value
from ..._xlsx.package import Element, damage_reported
from ..._xlsx.remarks import comments, text_boxes
from ..._xlsx.sheet_stream import RawCell
from ..._xlsx.sheet_text import attributes_in
from ..cells import looks_like_a_unit
from .grid import HEAD_ROWS, Grid, ensure_within_limit

STUDY_PREFIX = "study_"
_HINTS = {"dataValidation": "a cell's input message", "oddHeader": "the page header", "oddFooter": "the page footer"}
_HIDDEN_ROW = re.compile(rb'<row r="([0-9]+)"[^>]*? (?:hidden="(?:1|true)"|ht="0(?:\.0*)?")')
_MOST_ARRAY_CELLS = 2**22


def named_area(book: Book, name: str) -> Area | None:
    area = Area.parse(book.names.get(name, ""))
    return area if area and area.sheet in book.package.sheets else None


class Workbook(ABC):
    """A workbook of any kind, read a sheet at a time. `areas` are those of a study's defined names."""

    sheets: list[str]
    areas: dict[str, Area]
    is_study: bool

    def __init__(self) -> None:
        self.grid = cache(self._read_grid)

    @abstractmethod
    def _read_grid(self, sheet: str) -> Grid:
        """Reads all of a sheet. Call `grid`, which does so only once."""

    @abstractmethod
    def head(self, sheet: str, rows: int = HEAD_ROWS) -> Grid:
        """The first rows alone, which is quicker."""

    @abstractmethod
    def evaluate(self, sheet: str, positions: Iterable[Position]) -> None:
        """Puts fresh results of those formulas into the sheet's grid."""

    def whole_grid(self, sheet: str) -> Grid:
        """A sheet's grid, with a result for each formula that has none stored, as when a program wrote the file."""
        grid = self.grid(sheet)
        blanks = [position for position in grid.formulas if grid.get(*position) is None]
        try:
            self.evaluate(sheet, blanks)
        except UserError:
            for position in blanks:
                grid.put(position, ErrorValue(NA))
        return grid

    def ensure_no_unit_format(self, matters: Callable[[str], bool]) -> None:  # noqa: B027
        """Stops if a number format shows a text that `matters`, in a file that does not say which cells have it."""

    def named_cells(self, name: str) -> list[Value]:
        """The fresh values in the first column under a defined name; one blank if the name is missing."""
        if not (area := self.areas.get(name)):
            return [None]
        grid = self.grid(area.sheet)
        rows = range(area.top, max(area.top, min(area.bottom, max(grid.rows, default=0))) + 1)
        self.evaluate(area.sheet, {(row, area.left) for row in rows} & grid.formulas)
        return [grid.get(row, area.left) for row in rows]


class Xlsx(Workbook):
    """An input that is a formula is evaluated afresh."""

    def __init__(self, book: Book, report: Report) -> None:
        super().__init__()
        self.book = book
        self.sheets = list(book.package.sheets)
        names = [name for name in book.names if name.startswith(STUDY_PREFIX)]
        self.areas = {name: area for name in names if (area := named_area(book, name))}
        self.is_study = format.VERSION_NAME in names
        self._report = report

    def _read_grid(self, sheet: str) -> Grid:
        grid, package = self._read(sheet, LAST_ROW + 1), self.book.package
        grid.remarks += [(f"the comment on {cell}", text) for cell, text in comments(package, sheet)]
        grid.remarks += [("a text box", text.replace("\n", " ")) for text in text_boxes(package, sheet)]
        return grid

    def head(self, sheet: str, rows: int = HEAD_ROWS) -> Grid:
        return self._read(sheet, rows)

    def evaluate(self, sheet: str, positions: Iterable[Position]) -> None:
        if not (wanted := set(positions)):
            return
        from ..._engine.evaluate import calculate

        grid = self.grid(sheet)
        values = calculate(self.book, {sheet: wanted}, self._report).values[sheet]
        for position in grid.formulas | values.keys():
            if (value := values.get(position)) is not None or position in wanted:
                grid.put(position, value)

    def _read(self, sheet: str, most_rows: int) -> Grid:
        grid = Grid({}, sheet)
        with damage_reported():
            for rows in self.book.stream(sheet):
                self._add_cells(grid, rows.cells)
                grid.hidden_rows.update(map(int, _HIDDEN_ROW.findall(rows.xml)))
                if len(grid.rows) >= most_rows:
                    grid.rows = dict(islice(grid.rows.items(), most_rows))
                    break
                ensure_within_limit(len(grid.rows) - HEAD_ROWS)
                if len(grid.rows) > HEAD_ROWS:
                    self._report(f"Reading row {len(grid.rows):,}", 0, 0)
            else:
                _add_layout(grid, self.book.stream(sheet).frame)
        return grid

    def _add_cells(self, grid: Grid, cells: list[RawCell]) -> None:
        kind_of, value_of = self.book.kind, self.book.value_of
        for digits, cells_of_row in groupby(cells, itemgetter(1)):
            row = int(digits)
            values: list[Value] = grid.rows.get(row, [])
            for cell in cells_of_row:
                letters, _, attributes, formula, text, inline = cell
                if not (formula or text or inline):
                    continue
                column, kind = column_number(letters), kind_of(attributes)
                if column > len(values):
                    values += [None] * (column - len(values))
                values[column - 1] = value = kind.read(text) if text else value_of(cell)
                if formula:
                    grid.formulas.add((row, column))
                    if b" ref=" in formula:
                        grid.formulas.update(_filled_by(formula))
                if kind.number_format and _may_show_a_unit(kind.number_format):
                    _add_format(grid, (row, column), kind.number_format, value)
            if values:
                grid.rows[row] = values


def _filled_by(formula: bytes) -> Iterable[Position]:
    """The cells of an array formula or a data table."""
    attributes = attributes_in(formula.partition(b">")[0])
    area = Area.parse(attributes.get("ref", "")) if attributes.get("t") in ("array", "dataTable") else None
    return islice(area.positions(), _MOST_ARRAY_CELLS) if area else ()


@cache
def _may_show_a_unit(number_format: str) -> bool:
    return bool(re.search(r'[%"\\$]', number_format))


def _add_format(grid: Grid, position: Position, number_format: str, value: Value) -> None:
    grid.formats[position] = number_format
    if isinstance(value, str) and "@" in number_format and looks_like_a_unit(number_format):
        grid.hints.append((f"the format of {address(*position)}", number_format.replace("@", value)))


def _add_layout(grid: Grid, frame: Element) -> None:
    """Adds what the sheet holds beside its cells."""
    grid.merged += filter(None, (Area.parse(each.get("ref", "")) for each in frame.iter("{*}mergeCell")))
    for columns in frame.iterfind("{*}cols/*"):
        if columns.get("hidden") in ("1", "true") or float(columns.get("width", 1)) == 0:
            grid.hidden_columns.update(range(int(columns.attrib["min"]), int(columns.attrib["max"]) + 1))
    for tag, place in _HINTS.items():
        texts = filter(None, (each.get("prompt") or each.text for each in frame.iter(f"{{*}}{tag}")))
        grid.hints += [(place, re.sub("&[LCR]", " ", text)) for text in texts]
