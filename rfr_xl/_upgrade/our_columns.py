"""Where our columns now stand on a user's Antennas sheet."""

from collections import Counter, defaultdict
from typing import NamedTuple

from .._workbook.fingerprints import outline
from .._workbook.manifest import RowTemplate
from .._xlsx.book import Book
from .formats import first_cells

_SEARCHED_ROWS = 60
_SAMPLED_ROWS = 12
_LEAST_HEADINGS = 3


class OurColumns(NamedTuple):
    """Where our columns stand on a user's sheet.

    `places` holds each column under the template's heading for it, and `live` those that still have our formulas.
    """

    header_row: int
    places: dict[str, int]
    live: set[str]


def our_columns(book: Book, sheet: str, template: RowTemplate, header_row: int = 0) -> OurColumns | None:
    """Finds our columns on a sheet.

    None for a sheet without our headings. `header_row` is for one that may stand far down.
    """
    cells = first_cells(book, sheet, header_row + _SEARCHED_ROWS)
    ours = {heading.lower(): heading for heading in template.headings.values()}
    headed = {cell.position: ours[text] for cell in cells if (text := str(cell.value).lower()) in ours}
    row, count = max(Counter(row for row, _ in headed).items(), key=lambda each: each[1], default=(0, 0))
    if count < _LEAST_HEADINGS:
        return None
    headings = {column: heading for (at, column), heading in headed.items() if at == row}
    outlines = defaultdict(set)
    for cell in cells:
        if cell.formula and row < cell.position[0] <= row + _SAMPLED_ROWS:
            outlines[cell.position[1]].add(outline(cell.formula.stored))

    found = OurColumns(row, {}, set())
    for heading in template.headings.values():
        named = [column for column in headings if headings[column] == heading]
        alike = []
        if formula := template.formulas.get(heading):
            # Its formulas tell our column from a user's of the same name, and find it under a new name.
            unnamed = sorted(outlines.keys() - headings.keys() - set(found.places.values()))
            alike = [column for column in named or unnamed if outline(formula) in outlines.get(column, ())]
        if alike:
            found.live.add(heading)
        if alike or named:
            found.places[heading] = (alike or named)[0]
    return found
