"""The sheets of a workbook, as grids."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from ..._errors import UserError
from ..._functions.cell_values import NA
from ..._progress import Report
from ..._study import format
from ..._xlsx.addresses import Area, Position, address
from ..._xlsx.book import Book, ErrorValue, Value, rich_text
from ..._xlsx.package import Element
from ..cells import looks_like_a_unit
from .grid import HEAD_ROWS, Grid, ensure_within_limit

STUDY_PREFIX = "study_"
_HINTS = {"dataValidation": "a cell's input message", "oddHeader": "the page header", "oddFooter": "the page footer"}
_MAY_SHOW_A_UNIT = re.compile(r'[%"\\$]')


def named_area(book: Book, name: str) -> Area | None:
    area = Area.parse(book.names.get(name, ""))
    return area if area and area.sheet in book.package.sheets else None


class Workbook(ABC):
    """`areas` are those of a study's defined names."""

    sheets: list[str]
    areas: dict[str, Area]
    is_study: bool

    @abstractmethod
    def grid(self, sheet: str) -> Grid: ...

    @abstractmethod
    def head(self, sheet: str, rows: int = HEAD_ROWS) -> Grid:
        """The first rows alone, which is quicker."""

    @abstractmethod
    def evaluate(self, sheet: str, positions: Iterable[Position]) -> None:
        """Puts fresh results of those formulas into the sheet's grid."""

    def whole_grid(self, sheet: str) -> Grid:
        """With a result for each formula that has none stored, as when a program wrote the file."""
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
        self.book = book
        self.sheets = list(book.package.sheets)
        names = [name for name in book.names if name.startswith(STUDY_PREFIX)]
        self.areas = {name: area for name in names if (area := named_area(book, name))}
        self.is_study = format.VERSION_NAME in names
        self._report = report
        self._grids: dict[str, Grid] = {}

    def grid(self, sheet: str) -> Grid:
        if sheet not in self._grids:
            self._grids[sheet] = self._read(sheet, None)
            self._grids[sheet].remarks += self._remarks(sheet)
        return self._grids[sheet]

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

    def _remarks(self, sheet: str) -> Iterator[tuple[str, str]]:
        package = self.book.package
        if comments := package.part_of_kind(package.sheets[sheet], "comments"):
            for comment in package.xml(comments).iterfind("{*}commentList/*"):
                yield f"the comment on {comment.get('ref')}", "".join(map(rich_text, comment.iterfind("{*}text")))
        if drawing := package.part_of_kind(package.sheets[sheet], "drawing"):
            for box in package.xml(drawing).iter("{*}txBody"):
                if text := " ".join(map(rich_text, box.iterfind("{*}p"))).strip():
                    yield "a text box", text

    def _read(self, sheet: str, most_rows: int | None) -> Grid:
        grid = Grid({}, sheet)
        package = self.book.package

        def rows() -> Iterator[Element]:
            for element in islice(package.stream(package.sheets[sheet], "row", "mergeCell", *_HINTS), most_rows):
                if str(element.tag).endswith("row"):
                    yield element
                    ensure_within_limit(len(grid.rows) - HEAD_ROWS)
                    if not len(grid.rows) % 1000:
                        self._report(f"Reading row {len(grid.rows):,}", 0, 0)
                elif area := Area.parse(element.get("ref", "")):
                    grid.merged.append(area)
                elif text := element.get("prompt") or element.text:
                    grid.hints.append((_HINTS[str(element.tag).rpartition("}")[2]], re.sub("&[LCR]", " ", text)))

        for position, value, formula, number_format, _ in self.book.cells(rows()):
            grid.put(position, value)
            if formula:
                grid.formulas.add(position)
                if formula.area:
                    grid.formulas.update(islice(formula.area.positions(), 2**22))
            if _MAY_SHOW_A_UNIT.search(number_format):
                grid.formats[position] = number_format
                if isinstance(value, str) and "@" in number_format and looks_like_a_unit(number_format):
                    grid.hints.append((f"the format of {address(*position)}", number_format.replace("@", value)))
        return grid
