"""The sheets of a workbook, as grids."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from itertools import islice

from .._progress import Report
from .._study import format
from .._xlsx.addresses import Area, Position
from .._xlsx.book import Book, Value, rich_text
from .._xlsx.package import Element
from .grid import HEAD_ROWS, Grid, ensure_within_limit

STUDY_PREFIX = "study_"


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

    def column_of(self, area: Area) -> list[Value]:
        """The fresh values in an area's first column."""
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
        from .._engine.evaluate import calculate  # most lists hold no formula, and need not load the engine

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
            for element in islice(package.stream(package.sheets[sheet], "row", "mergeCell"), most_rows):
                if str(element.tag).endswith("row"):
                    yield element
                    ensure_within_limit(len(grid.rows) - HEAD_ROWS)
                    if not len(grid.rows) % 1000:
                        self._report(f"Reading row {len(grid.rows):,}", 0, 0)
                elif area := Area.parse(element.get("ref", "")):
                    grid.merged.append(area)

        for position, value, formula, number_format, _ in self.book.cells(rows()):
            grid.put(position, value)
            if formula:
                grid.formulas.add(position)
                if formula.area:
                    grid.formulas.update(islice(formula.area.positions(), 2**22))
            if "%" in number_format or '"' in number_format or "\\" in number_format:
                grid.formats[position] = number_format
        return grid
