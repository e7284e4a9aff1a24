"""A table of antennas in a grid, whichever way it runs."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .._functions.cell_values import cell_text, is_blank, quoted
from .._functions.units import Unit
from .._study.columns import Column
from .._xlsx.addresses import Position, letters
from .._xlsx.book import Value
from .files.grid import Grid, Lines, cell_at


class Header(NamedTuple):
    """The line of headings. With `across`, each antenna is a column and the line is one too."""

    across: bool
    line: int


class Field(NamedTuple):
    """Where a quantity stands in each line, the unit in its heading, and where the line names its own unit."""

    at: int
    unit: Unit | None = None
    units_at: int | None = None


@dataclass(eq=False)
class Table:
    """A table of antennas, with a line for each row or each column.

    `lines` are all but the header. Index 0 of a line is the grid's row or column `first_index`.

    `joined` holds the cells over the header that are part of its headings.
    """

    grid: Grid
    header: Header
    headings: list[Value]
    lines: Lines
    fields: dict[Column, Field] = field(default_factory=dict)
    first_index: int = 1
    joined: set[Position] = field(default_factory=set)

    def position(self, line: int, index: int) -> Position:
        return (index + self.first_index, line) if self.header.across else (line, index + self.first_index)

    def line_name(self, line: int) -> str:
        return f"column {letters(line)}" if self.header.across else self.grid.row_name(line)

    @property
    def name(self) -> str:
        return self.place(self.header.line)

    def place(self, line: int) -> str:
        """Several tables that run down the page share their columns."""
        is_lower = self.header.across and self.first_index > 1
        return (
            f"{self.line_name(line)} from {self.grid.row_name(self.first_index)}" if is_lower else self.line_name(line)
        )

    def heading(self, index: int) -> str:
        """A field without a heading goes by its place."""
        return " ".join(cell_text(cell_at(self.headings, index)).split()) or self._field_place(index)

    def field_name(self, index: int) -> str:
        place, heading = self._field_place(index), self.heading(index)
        return place if heading == place else f"{place} {quoted(heading, 60)}"

    def _field_place(self, index: int) -> str:
        number = index + self.first_index
        return self.grid.row_name(number) if self.header.across else f"column {letters(number)}"

    def cell_name(self, line: int, index: int) -> str:
        names = self.line_name(line), self.field_name(index)
        return ", ".join(reversed(names) if self.header.across else names)

    @property
    def indexes(self) -> set[int]:
        return {index for each in self.fields.values() for index in (each.at, each.units_at) if index is not None}

    @property
    def width(self) -> int:
        return max(map(len, [self.headings, *self.lines.values()]))

    def is_filled(self, index: int) -> bool:
        return any(not is_blank(cell_at(cells, index)) for cells in self.lines.values())
