"""What the steps of the list reader hand to each other."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, Flag, auto
from typing import NamedTuple

from ..._functions.arguments import Number
from ..._functions.call import sentence
from ..._functions.cell_values import is_blank
from ..._functions.units import Kind, Unit
from ..._study.columns import Column
from ..._study.model import Antenna
from ..._xlsx.book import Value
from ..files.grid import Grid, cell_at
from ..grid_table import Table


class Trait(Flag):
    """What a heading says about its quantity."""

    NONE = 0
    STAND_IN = auto()  # counts only where no better heading gives the quantity
    SIDE = auto()  # is the aperture's only beside a width
    LENIENT = auto()  # a cell that does not fit counts as blank, and the column is the user's own too
    TOTAL = auto()  # of all carriers
    PER_CARRIER = auto()
    AVERAGE = auto()  # includes the duty
    AXES = auto()  # of an ellipse
    EDGE = auto()  # of a band
    RATIO = auto()  # a gain that is not in decibels
    CONFIRMED = auto()  # the user gave the meaning
    UNIT_CONFIRMED = auto()  # and the unit too


class Meaning(NamedTuple):
    """What a heading means. `band` is the "Ku" of "Ku gain", and `at_ghz` the frequency in "Gain at 14.25"."""

    column: Column
    traits: Trait = Trait.NONE
    unit: Unit | None = None
    band: str = ""
    at_ghz: float | None = None


class Figure(NamedTuple):
    """A result that a list prints. `keys` name those of ours that it may be, and are empty if we compute none."""

    keys: tuple[str, ...]
    kind: Kind
    symbol: str


@dataclass(eq=False)
class ListTable(Table):
    """A table, with what the steps find out about it. An index counts along the headings, and a line across them."""

    meanings: dict[int, Meaning] = field(default_factory=dict)
    figures: dict[int, Figure] = field(default_factory=dict)
    units_at: dict[int, int] = field(default_factory=dict)  # for a number's index, that of its units
    own: list[int] = field(default_factory=list)  # the indexes of the user's own columns
    title_at: int | None = None  # down the page, the index of titles such as Symbol and Value
    is_complete: bool = True  # it has the meanings that an antenna needs
    antenna_lines: dict[int, list[list[Value]]] = field(default_factory=dict)  # each with its lines of units
    unit_lines: list[int] = field(default_factory=list)
    left_out: dict[int, str] = field(default_factory=dict)  # lines that we understand and need not read, with why
    carrier_lines: set[int] = field(default_factory=set)  # each is a further carrier of the antenna before it
    decimal_mark: str = "."

    @property
    def numbers(self) -> dict[int, Meaning]:
        """The meanings of the inputs that are numbers."""
        strict = ((at, each) for at, each in self.meanings.items() if Trait.LENIENT not in each.traits)
        return {at: each for at, each in strict if isinstance(each.column.argument, Number)}

    @property
    def columns(self) -> set[Column]:
        return {meaning.column for meaning in self.meanings.values()}

    def covers(self, row: int) -> bool:
        """Whether a row of the grid is part of this table."""
        if self.header.across:
            return 0 <= row - self.first_index < len(self.headings) and self.is_filled(row - self.first_index)
        return row in self.lines or (row == self.header.line and bool(self.headings))

    def has_heading(self, index: int) -> bool:
        return not is_blank(cell_at(self.headings, index))

    def index_of(self, column: Column) -> int | None:
        return next((index for index, each in self.meanings.items() if each.column is column), None)

    def cell(self, line: int, index: int | None) -> Value:
        return None if index is None else cell_at(self.lines[line], index)

    def cells_under(self, index: int) -> Iterator[Value]:
        return (cell_at(cells, index) for cells in self.lines.values())


class Quantity(NamedTuple):
    """A number in our unit, with the cell and the unit that it was read from. A gain may be stated `at_ghz`."""

    value: float
    column: Column
    at: int
    traits: Trait
    cell: Value
    unit: Unit
    at_ghz: float | None = None


@dataclass(eq=False)
class Record:
    """What one line gives for one band. Several cells may give the same quantity, and a band gives two antennas."""

    table: ListTable
    line: int
    numbers: dict[Column, list[Quantity]] = field(default_factory=dict)
    words: dict[Column, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    antennas: list[Antenna] = field(default_factory=list)


class About(Enum):
    """What the user must settle to end a problem."""

    CELL = auto()
    MEANING = auto()  # of a column
    UNIT = auto()  # of a quantity
    LINE = auto()  # whether it is an antenna
    NOTE = auto()  # whether something outside the tables counts


class Problem(NamedTuple):
    """A reason to stop. `text` names its place. A note's `line` is a row of the grid, and a unit has its `column`."""

    text: str
    about: About
    table: ListTable | None = None
    line: int | None = None
    at: int | None = None
    column: Column | None = None


@dataclass
class Reading:
    """All that is known of one sheet. Each step adds to it.

    `bare_units` holds the units in which each quantity's bare numbers were read, with None where nothing names one.
    """

    grid: Grid
    standard: str
    tables: list[ListTable] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    bare_units: dict[tuple[ListTable, Column], set[Unit | None]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    is_reviewed: bool = False

    @property
    def antennas(self) -> list[Antenna]:
        return [antenna for record in self.records for antenna in record.antennas]

    def stop(self, about: About, table: ListTable, line: int | None, index: int | None, why: str) -> None:
        """Adds a problem with a cell, or with a whole line or a whole column of a table."""
        if index is None:
            place = table.name if line is None else table.place(line)
        else:
            place = table.field_name(index) if line is None else table.cell_name(line, index)
        column = table.meanings[index].column if about is About.UNIT and index is not None else None
        self.problems.append(Problem(f"{place}: {sentence(why)}", about, table, line, index, column))
