"""What each heading of a list's table is: an input, a figure that we compute too, or the user's own."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ..._errors import UserError
from ..._functions.arguments import Number
from ..._functions.cell_values import is_blank
from ..._functions.units import Unit
from ..._study import columns
from ..._study.columns import Column
from ..._xlsx.book import Value
from ..cells import is_data, means_nothing, number_in, shown, unit_of
from ..choices import Choices, column_option
from ..files.grid import cell_at
from ..grid_table import Field, Table
from .finder import symbols_in
from .headings import UNITS_HEADING, Heading, Trait, changes_a_heading, is_harmless, likely_meaning, matters, recognised
from .printed import Figure, figure_named

# A list needs one column of each group.
_NEEDED = ((columns.FREQUENCY,), (columns.POWER, columns.AMPLIFIER, columns.EIRP), (columns.GAIN, columns.EFFICIENCY))
_MAY_BE_WORDS = (columns.AREA, columns.AMPLIFIER, columns.DUTY, columns.LOSS, columns.CARRIERS)
# In a table that runs down the page: the titles over its labels, its values, and the columns beside them.
_LABELS_TITLE = re.compile(r"(input )?(parameters?|quantity|item|data|description|characteristics?)|input|", re.I)
_VALUES_TITLE = re.compile(r"(input |calculated )?(values?|data|result|input)s?|", re.IGNORECASE)
ASIDE_TITLE = re.compile(r"symbols?|abbreviation|sources?|formulas?|equation|ref\w*\.?|notes?|comments?|remarks?", re.I)


class Input(NamedTuple):
    heading: Heading
    field: Field


@dataclass
class ListTable:
    """`antennas` maps each antenna's line to its lines of units. `own` holds the indexes of the user's own fields,
    and `asides` the lines that are neither antennas nor units. `title_at` is the index of the titles over a
    table that runs down the page. `units_over` is a row of units above the header, and `units` are those in use.
    """

    table: Table
    inputs: list[Input] = field(default_factory=list)
    figures: dict[int, Figure] = field(default_factory=dict)
    own: list[int] = field(default_factory=list)
    antennas: dict[int, list[list[Value]]] = field(default_factory=dict)
    unit_lines: list[int] = field(default_factory=list)
    asides: list[int] = field(default_factory=list)
    totals: list[int] = field(default_factory=list)
    title_at: int | None = None
    units_over: list[Value] = field(default_factory=list)
    units: dict[Column, set[Unit | None]] = field(default_factory=dict)

    @property
    def numbers(self) -> list[Input]:
        return [each for each in self.inputs if isinstance(each.heading.column.argument, Number)]

    def index_of(self, column: Column) -> int | None:
        return next((each.field.at for each in self.inputs if each.heading.column is column), None)

    def title_of(self, cells: list[Value]) -> str:
        return "" if self.title_at is None else shown(cell_at(cells, self.title_at))

    def name_in_title(self, cells: list[Value]) -> str:
        title = self.title_of(cells)
        return "" if _VALUES_TITLE.fullmatch(title) else title

    def has_heading(self, index: int) -> bool:
        return not is_blank(cell_at(self.table.headings, index))

    def own_cell(self, line: int, index: int) -> Value:
        """None if it is blank, or is only the unit of the number before it."""
        cell = cell_at(self.table.lines[line], index)
        if isinstance(cell, str) and not self.has_heading(index):
            before = (each for each in self.inputs if each.field.at == index - 1)
            if any(unit_of(each.heading.column, cell) for each in before):
                return None
        return None if is_blank(cell) else cell

    def symbols(self, index: int) -> tuple[str, ...]:
        """What may be a field's unit, if the table runs down the page."""
        table = self.table
        return symbols_in([cell_at(cells, index) for cells in table.lines.values()]) if table.header.across else ()


def with_headings(table: Table, choices: Choices) -> ListTable:
    """The first step, which tells which cells are inputs, so that their formulas can be evaluated."""
    layout = ListTable(table)
    headings: dict[int, Heading] = {}
    for index in range(table.width):
        text = table.heading(index)
        symbols = layout.symbols(index)
        figure = None if choices.meaning(text) else figure_named(text, symbols)
        if figure:
            layout.figures[index] = figure
        elif heading := _heading(text, symbols, choices):
            headings[index] = heading
    _drop_stand_ins(table, headings)
    for index, heading in headings.items():
        if not heading.holds_units:
            units_at = _units_index(table, headings, index)
            layout.inputs.append(Input(heading, Field(index, heading.unit, units_at)))
    taken = {index for each in layout.inputs for index in (each.field.at, each.field.units_at)}
    if table.header.across and 0 not in taken and _is_title(table):
        layout.title_at = 0
    layout.own = [index for index in range(table.width) if index not in {*taken, *layout.figures, layout.title_at}]
    _ensure_needed(layout)
    return layout


def _heading(text: str, symbols: tuple[str, ...], choices: Choices) -> Heading | None:
    """Down a page, the unit beside a value tells what "Subreflector" is, and whether a gain is a ratio."""
    heading = choices.heading(text)
    if choices.meaning(text):
        return heading
    for symbol in symbols:
        fuller = recognised(f"{text} ({symbol})")
        if fuller and (heading is None or Trait.RATIO in fuller.traits):
            return fuller._replace(unit=None)
    return heading


def _is_title(table: Table) -> bool:
    cells = [shown(cell_at(cells, 0)) for cells in table.lines.values()]
    if any(ASIDE_TITLE.fullmatch(cell) or UNITS_HEADING.fullmatch(cell) for cell in cells):
        return True
    return bool(_LABELS_TITLE.fullmatch(shown(cell_at(table.headings, 0)))) and not any(map(number_in, cells))


def _drop_stand_ins(table: Table, headings: dict[int, Heading]) -> None:
    """Leaves out the headings that a better one makes needless, or that only look like an input's."""
    given = {each.column for each in headings.values() if not each.traits & (Trait.STAND_IN | Trait.SIDE)}
    has_width = any(each.column is columns.WIDTH and Trait.AXES not in each.traits for each in headings.values())
    texts: set[Column] = set()
    for index, heading in list(headings.items()):
        column, traits = heading.column, heading.traits
        if (
            (Trait.STAND_IN in traits and column in given)
            or (Trait.SIDE in traits and (column in given or not has_width))
            or _holds_only_words(table, index, heading)
        ):
            del headings[index]
        elif column.argument is None:
            if column in texts:
                del headings[index]
            texts.add(column)


def _holds_only_words(table: Table, index: int, heading: Heading) -> bool:
    """As a band called Ku does, an area called North, or an amplifier known by its maker."""
    is_band = heading.column is columns.FREQUENCY and Trait.STAND_IN in heading.traits
    if heading.holds_units or not (is_band or heading.column in _MAY_BE_WORDS):
        return False
    if any(table.position(line, index) in table.grid.formulas for line in table.lines):
        return False
    cells = [cell for cells in table.lines.values() if not means_nothing(cell := cell_at(cells, index))]
    return not any(map(is_data, cells)) and (is_band or bool(cells))


def _units_index(table: Table, headings: dict[int, Heading], index: int) -> int | None:
    column = headings[index].column
    if not isinstance(column.argument, Number):
        return None
    if UNITS_HEADING.fullmatch(table.heading(index + 1)):
        return index + 1
    named = [at for at, each in headings.items() if each.holds_units and each.column is column]
    return min(named, key=lambda at: abs(at - index - 0.5), default=None)


def _ensure_needed(layout: ListTable) -> None:
    table = layout.table
    given = {each.heading.column for each in layout.inputs}
    unknown = [index for index in layout.own if layout.has_heading(index)]
    problems = []
    for column, *others in _NEEDED:
        if given.isdisjoint([column, *others]):
            name = column.title.lower()
            problem = f"{table.name}: no heading gives the {name}; write it as {column.heading}."
            if unknown:
                problem += f" Not understood: {', '.join(map(table.field_name, unknown[:12]))}."
                problem += (
                    f" If one is the {name}, say so, as in {column_option(_likeliest(table, unknown, name), name)}"
                )
            problems.append(problem)
    if problems:
        raise UserError("\n".join(problems))


def _likeliest(table: Table, indexes: list[int], name: str) -> str:
    """The heading to show in the cure. Never one such as "Rx gain", which the user would be wrong to take."""
    numeric = [index for index in indexes if any(is_data(cell_at(cells, index)) for cells in table.lines.values())]
    headings = [text for text in map(table.heading, numeric) if not (is_harmless(text) or changes_a_heading(text))]
    likely = [text for text in headings if matters(text) and likely_meaning(text) == name]
    unclaimed = [text for text in headings if not matters(text)]
    return next(iter(likely or (unclaimed if len(unclaimed) == 1 else ())), "ITS HEADING")


def formulas_of(layout: ListTable) -> Iterator[tuple[int, int]]:
    """The positions of the inputs that are formulas."""
    table = layout.table
    if table.grid.formulas:
        indexes = {at for each in layout.inputs for at in (each.field.at, each.field.units_at) if at is not None}
        for line in (table.header.line, *table.lines):
            yield from {table.position(line, index) for index in indexes} & table.grid.formulas
