"""The antenna table and the settings of a workbook. An input that is a formula is evaluated afresh."""

from collections.abc import Iterator
from itertools import islice

from .._errors import UserError, concerning
from .._functions.cell_values import quoted
from .._progress import Report
from .._study import format
from .._xlsx.addresses import Area, Position
from .._xlsx.book import Book, Value
from .._xlsx.package import Element
from .finder import Table, find_header, table_in
from .grid import HEAD_ROWS, Grid, ensure_within_limit

_SETTINGS = (format.VERSION_NAME, format.STANDARD_NAME, format.APPLICANT_NAME, format.SITE_NAME)


def named_area(book: Book, name: str) -> Area | None:
    area = Area.parse(book.names.get(name, ""))
    return area if area and area.sheet in book.package.sheets else None


def is_study(book: Book) -> bool:
    return format.VERSION_NAME in book.names


def read_workbook(book: Book, notices: list[str], report: Report) -> tuple[Table, dict[str, Value]]:
    """The table, and a study's settings by their defined names."""
    places = {name: area for name in _SETTINGS if (area := named_area(book, name))}
    grids = {sheet: _grid(book, sheet, report) for sheet in {area.sheet for area in places.values()}}

    def settings() -> dict[str, Value]:
        return {name: grids[area.sheet].get(area.top, area.left) for name, area in places.items()}

    if is_study(book):
        _ensure_known_format(settings().get(format.VERSION_NAME))
    sheet = _chosen_sheet(book, notices, report)
    grid = grids.setdefault(sheet, _grid(book, sheet, report))
    with concerning(f"sheet {sheet}"):
        table = table_in(grid)
    indexes, axis = table.indexes, 0 if table.header.across else 1
    wanted: dict[str, set[Position]] = {name: set() for name in grids}
    wanted[sheet] = {
        position
        for position in grid.formulas
        if position[axis] - 1 in indexes and position[1 - axis] >= table.header.line
    }
    for area in places.values():
        wanted[area.sheet] |= {(area.top, area.left)} & grids[area.sheet].formulas
    if any(wanted.values()):
        from .._engine.evaluate import calculate  # most lists hold no formula, and need not load the engine

        values = calculate(book, wanted, report).values
        for name, each in grids.items():
            for position in each.formulas | values[name].keys():
                if (value := values[name].get(position)) is not None or position in wanted[name]:
                    each.put(position, value)
        with concerning(f"sheet {sheet}"):
            table = table_in(grid)
    return table, settings()


def _ensure_known_format(version: Value) -> None:
    if not isinstance(version, float):
        raise UserError("the format version on the About sheet was changed or deleted. Undo that, or use a backup.")
    if version > format.VERSION:
        raise UserError(f"this study has format {version:g}, from a newer rfr-xl. Upgrade rfr-xl to read it.")


def _chosen_sheet(book: Book, notices: list[str], report: Report) -> str:
    if area := named_area(book, format.TABLE_NAME):
        return area.sheet
    headers = {name: find_header(_grid(book, name, report, HEAD_ROWS).rows) for name in book.package.sheets}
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
    raise UserError(
        f"the sheets {', '.join(map(quoted, lists))} each hold a list. Name the one to read {format.SHEET}."
    )


def _grid(book: Book, sheet: str, report: Report, most_rows: int | None = None) -> Grid:
    grid = Grid({}, sheet)

    def rows() -> Iterator[Element]:
        for element in islice(book.package.stream(book.package.sheets[sheet], "row", "mergeCell"), most_rows):
            if str(element.tag).endswith("row"):
                yield element
                ensure_within_limit(len(grid.rows) - HEAD_ROWS)
                if not len(grid.rows) % 1000:
                    report(f"Reading row {len(grid.rows):,}", 0, 0)
            elif area := Area.parse(element.get("ref", "")):
                grid.merged.append(area)

    for position, value, formula, number_format, _ in book.cells(rows()):
        grid.put(position, value)
        if formula:
            grid.formulas.add(position)
            if formula.area:
                grid.formulas.update(islice(formula.area.positions(), 2**22))
        if "%" in number_format or '"' in number_format or "\\" in number_format:
            grid.formats[position] = number_format
    return grid
