"""A sheet or a text file as lines of cells."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TypeAlias

from ..._errors import UserError
from ..._xlsx.addresses import Area, Position
from ..._xlsx.book import Value

MOST_ANTENNAS = 250_000
HEAD_ROWS = 1000  # how far down a header may stand

# Each line that is not empty, by its number. Its first cell has index 0.
Lines: TypeAlias = dict[int, list[Value]]


@dataclass
class Grid:
    """`formats` holds the number formats that may show a unit, and `remarks` comments and text boxes with their
    places. `hints` are the like that hold no data, such as a page's footer. With `hides_errors`, a cell that
    shows an error is given as blank. A text file has a `separator`.
    """

    rows: Lines
    sheet: str = ""
    formats: dict[Position, str] = field(default_factory=dict)
    formulas: set[Position] = field(default_factory=set)
    merged: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    remarks: list[tuple[str, str]] = field(default_factory=list)
    hints: list[tuple[str, str]] = field(default_factory=list)
    hides_errors: bool = False
    separator: str = ""

    def put(self, position: Position, value: Value) -> None:
        row, column = position
        cells = self.rows.setdefault(row, [])
        cells += [None] * (column - len(cells))
        cells[column - 1] = value

    def get(self, row: int, column: int) -> Value:
        return cell_at(self.rows.get(row, []), column - 1)


def tidy(text: str) -> str:
    """Without the invisible characters and odd spaces that come with pasted text."""
    if text.isascii():
        return text.strip()
    return re.sub("[\u00ad\u200b\u200e\u200f\u2060\ufeff]", "", unicodedata.normalize("NFC", text)).strip()


def cell_at(cells: list[Value], index: int) -> Value:
    return cells[index] if index < len(cells) else None


def transposed(rows: Iterable[tuple[int, list[Value]]]) -> Lines:
    grid = Grid({})
    for row, cells in rows:
        for column, value in enumerate(cells, 1):
            if value is not None and value != "":
                grid.put((column, row), value)
    return dict(sorted(grid.rows.items()))


def ensure_within_limit(count: int, limit: int = MOST_ANTENNAS) -> None:
    if count > limit:
        raise UserError(f"there are more than {limit:,} antennas, which is the limit. Split the list.")
