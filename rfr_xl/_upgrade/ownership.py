"""Tells the user's sheets and cells from the template's."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import product

from .._functions.cell_values import is_blank
from .._reader.files.workbook_file import named_area
from .._study import format
from .._study.site import columns as site_columns
from .._xlsx.addresses import Area, Position
from .._xlsx.book import Book, Cell
from .formats import first_cells
from .likeness import Likeness, likeness

TABLE_NAMES = (format.TABLE_NAME, *site_columns.NAMES)
_SAMPLED_ROWS = 150
# How much of a sheet of the template another must have to be that sheet, if it holds its names and if it does not.
_LEAST_SHARE_IF_NAMED, _LEAST_SHARE = 0.1, 0.5
# A formula with so many marks, or so many copies in the template, is ours wherever it stands.
_MANY = 12


def typed_cells(book: Book, sheet: str) -> Iterator[Cell]:
    """Without the cells that an array formula fills."""
    filled: set[Position] = set()
    for cell in book.cells(book.package.stream(book.package.sheets[sheet], "row")):
        if cell.formula and cell.formula.area and cell.formula.area.shape != (1, 1):
            filled.update(cell.formula.area.positions())
        if cell.formula or (cell.position not in filled and not is_blank(cell.value)):
            yield cell


def input_areas(template: Book) -> dict[str, Area]:
    """The named inputs, outside the tables."""
    names = sorted(template.names.keys() - {format.VERSION_NAME, *TABLE_NAMES})
    return {name: area for name in names if (area := named_area(template, name))}


def our_sheets(book: Book, template: Book, others: Iterable[str]) -> dict[str, str]:
    """Which of those sheets are the template's, with the names that it has for them.

    A copy of a sheet with inputs is the user's, since it may hold other inputs.
    """
    samples = {sheet: _sample(book, sheet) for sheet in others}
    inputs = input_areas(template)
    found: dict[str, str] = {}
    for ours in template.package.sheets.keys() - {format.SHEET, site_columns.SHEET}:
        sample = _sample(template, ours)
        shares = {sheet: len(theirs & sample) / len(sample) for sheet, theirs in samples.items()}
        names = [name for name, area in inputs.items() if area.sheet == ours]
        holders = [area.sheet for name in names if (area := named_area(book, name))]
        named = [sheet for sheet in holders if shares.get(sheet, 0) >= _LEAST_SHARE_IF_NAMED]
        alike = named or [sheet for sheet in shares if shares[sheet] >= _LEAST_SHARE]
        found |= dict.fromkeys(alike[:1] if names else alike, ours)
    return found


def _sample(book: Book, sheet: str) -> set[Likeness]:
    return set(map(likeness, first_cells(book, sheet, _SAMPLED_ROWS)))


def users_cells(cells: Iterable[Cell], template: Book, sheet: str) -> list[Cell]:
    """Those that the template's sheet does not account for. Each cell of ours accounts for the nearest like it."""
    ours = _own_part(template, sheet)
    counts = Counter({kind: len(positions) for kind, positions in ours.items()})
    theirs = defaultdict(list)
    for cell in cells:
        kind = likeness(cell)
        is_surely_ours = isinstance(kind, tuple) and kind and counts[kind] and max(len(kind), counts[kind]) >= _MANY
        if not is_surely_ours:
            theirs[kind].append(cell)
    left = (cell for kind, alike in theirs.items() for cell in _unmatched(alike, ours.get(kind, [])))
    return sorted(left, key=lambda cell: cell.position)


def _own_part(template: Book, sheet: str) -> dict[Likeness, list[Position]]:
    """Without the examples in its inputs."""
    if sheet not in template.package.sheets:
        return {}
    inputs = [area for area in input_areas(template).values() if area.sheet == sheet]
    table = named_area(template, format.TABLE_NAME)
    found = defaultdict(list)
    for cell in typed_cells(template, sheet):
        is_antenna = table and table.sheet == sheet and cell.position[0] > table.top and not cell.formula
        if not is_antenna and not any(area.holds(*cell.position) for area in inputs):
            found[likeness(cell)].append(cell.position)
    return found


def _unmatched(cells: list[Cell], ours: list[Position]) -> Iterable[Cell]:
    if len(cells) <= len(ours):
        return []
    left, free = {cell.position: cell for cell in cells}, set(ours)
    for theirs, our in sorted(product(left, ours), key=lambda pair: _distance(*pair)):
        if theirs in left and our in free:
            del left[theirs]
            free.remove(our)
    return left.values()


def _distance(one: Position, other: Position) -> int:
    return abs(one[0] - other[0]) + abs(one[1] - other[1])
