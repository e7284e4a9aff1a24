"""Accounts for each cell of a list that is not read.

If it could raise an exposure or be an antenna, it stops the command. All else is listed.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice

from ..._functions.cell_values import is_blank, quoted
from ..._functions.units import PLAIN
from ..._study import columns, format
from ..._study.model import Antenna
from ..._xlsx.book import Value
from ..cells import is_data, number_in, shown
from ..choices import Choices, column_option
from ..files.grid import Grid, cell_at
from .doubts import Known, doubt_about, is_dish, may_cast_doubt, numbers_among
from .headings import is_harmless, is_only_a_unit, likely_meaning, matters
from .list_table import ListTable
from .mentions import may_be_a_number
from .outside import Outside, is_count, with_cure

_RIVALS = {columns.POWER.title.lower(), columns.AMPLIFIER.title.lower()}
_MOST_OF_A_KIND = 5  # stops for the cells of one column
_FEED_AREA = re.compile(r"(?=.*area).*(feed|sub|horn|flange)", re.IGNORECASE)
_MAY_BE_A_POWER = re.compile(r"power|pwr|level|signal|consum|supply|noise|densit|put\b|eirp", re.IGNORECASE)
_IN_A_UNIT = re.compile(r"(?:\bin|units?:?) \w+\W*$|^\W*\w+\W*$|\n|\b(dB[Wm]|kW)\b", re.IGNORECASE)


class Account:
    def __init__(self, grid: Grid, choices: Choices, known: Known) -> None:
        self._grid = grid
        self._choices = choices
        self._known = known
        self._outside = Outside()
        self.stops: list[str] = []
        self.unread: list[str] = []

    def take(self, layouts: list[ListTable], antennas: list[dict[int, list[Antenna]]]) -> None:
        """`antennas` holds, for each table, those of each line."""
        inside: set[int] = set()
        for layout, by_line in zip(layouts, antennas, strict=True):
            table = layout.table
            for index in layout.own:
                self.stops += self._own_field(layout, index, by_line)
                self._take_few_numbers(layout, index)
            self.stops += self._free_texts(layout)
            self.stops += self._empty_inputs(layout)
            self.unread += [f"{table.line_name(line)} sums up those above, and is not read." for line in layout.totals]
            self.unread += [
                f"{table.field_name(at)} is not read." for at, each in layout.figures.items() if not each.keys
            ]
            inside |= self._beside_columns(layout) if table.header.across else self._beside_rows(layout)
        joined = {position for layout in layouts for position in layout.table.joined}
        for row, cells in self._grid.rows.items():
            if row not in inside:
                for column, cell in enumerate(cells, 1):
                    self._outside.add((row, column), cell, is_listed=(row, column) not in joined)
        self.stops += _tables_without_units(layouts)
        self.stops += [with_cure(rows, doubt) for rows, doubt in self._outside.doubts(self._known)]
        self.unread += self._outside.listed()
        for place, text in [*self._grid.remarks, *self._grid.hints]:
            if doubt := doubt_about(text, self._known):
                self.stops.append(
                    f"{place}: {quoted(text)} {doubt}. Put it in the table or its headings, or delete it."
                )
        self.unread += [f"{place}, {quoted(text, 60)}, is not read." for place, text in self._grid.remarks]

    def _own_field(self, layout: ListTable, index: int, antennas: dict[int, list[Antenna]]) -> Iterator[str]:
        """Lists one of the user's own columns, and gives the reasons to stop for it."""
        table = layout.table
        heading, name = table.heading(index), table.field_name(index)
        cells = {line: cell for line in layout.antennas if (cell := layout.own_cell(line, index)) is not None}
        has_heading = layout.has_heading(index)
        if cells or has_heading:
            self.unread.append(f"{name} is not read.")
        if self._choices.ignores(heading):
            return
        ignore = f"If it does not count, add {column_option(heading)}"
        explain = f"{_how_to_explain(layout, heading)}. {ignore}"
        numbers = numbers_among(cells.values())
        is_remark = has_heading and (is_only_a_unit(heading) or not (numbers or is_harmless(heading)))
        if has_heading and any(map(may_be_a_number, cells.values())) and _bears_on_exposure(layout, index):
            yield f"{name} is not understood, and may bear on the exposure. {explain}"
        elif numbers and not has_heading and not (is_count(numbers) and index < layout.inputs[0].field.at):
            yield f"{name} holds numbers, but has no heading. {explain}"
        elif len(numbers) == 4 and len(set(numbers)) > 2 and is_dish(numbers):
            yield f"{name} may hold an antenna. Put it in the table. {ignore}"
        elif is_remark and (doubt := doubt_about(heading, self._known)):
            yield f"{name} {doubt}. Put it in the inputs or their headings. {ignore}"
        else:
            for doubt in islice(self._doubts_in(layout, index, cells, antennas), _MOST_OF_A_KIND):
                yield f"{doubt}. Put it in the inputs or their headings. {ignore}"

    def _take_few_numbers(self, layout: ListTable, index: int) -> None:
        """An antenna that was pasted across the table stands partly in what passes for a column of the user's."""
        table = layout.table
        if number_in(heading := cell_at(table.headings, index)) is not None:
            self._outside.add(table.position(table.header.line, index), heading, is_listed=False)
        numbers = ((line, number_in(layout.own_cell(line, index))) for line in layout.antennas)
        found = list(islice(((line, number) for line, number in numbers if number is not None), 5))
        if len(found) < 5:
            self._outside.bystanders |= {table.position(line, index): number for line, number in found}

    def _doubts_in(
        self, layout: ListTable, index: int, cells: Mapping[int, Value], antennas: dict[int, list[Antenna]]
    ) -> Iterator[str]:
        """A remark beside an antenna is held against that antenna."""
        heading = layout.table.heading(index)
        for line, cell in cells.items():
            if isinstance(cell, str) and may_cast_doubt(cell, heading):
                known = replace(self._known, antennas=antennas.get(line) if self._known.antennas else None)
                if doubt := doubt_about(cell, known, heading):
                    yield f"{layout.table.cell_name(line, index)}: {quoted(cell)} {doubt}"

    def _free_texts(self, layout: ListTable) -> Iterator[str]:
        """A model or a mitigation must not hide a unit, or a row that an open quote swallowed."""
        table = layout.table
        units_alone = replace(self._known, antennas=None)
        indexes = [each.field.at for each in layout.inputs if each.heading.column.argument is None]
        for index in indexes if layout.title_at is None else [*indexes, layout.title_at]:
            for line in layout.antennas:
                text = cell_at(table.lines[line], index)
                if not isinstance(text, str) or not (index == layout.title_at or _IN_A_UNIT.search(text)):
                    continue
                if doubt := doubt_about(text, units_alone):
                    yield f"{table.cell_name(line, index)}: {quoted(text)} {doubt}. Reword it, or mend the table."

    def _empty_inputs(self, layout: ListTable) -> Iterator[str]:
        """A note such as "Power in dBW" passes for the heading of an empty column."""
        table = layout.table
        for heading, field in layout.numbers:
            is_bare = None in layout.units.get(heading.column, ())
            if (
                is_bare
                and field.unit
                and all(is_blank(cell_at(table.lines[line], field.at)) for line in layout.antennas)
            ):
                text = table.heading(field.at)
                if doubt := doubt_about(text, self._known.units_of(heading.column)):
                    yield f"{table.field_name(field.at)} {doubt}. If it does not count, delete it."

    def _beside_rows(self, layout: ListTable) -> set[int]:
        """Takes the unread cells of a table that has a row for each antenna. Gives the table's rows."""
        table = layout.table
        for line in layout.asides:
            for index, cell in enumerate(table.lines[line]):
                is_labelled = layout.has_heading(index) and index not in {each.field.at for each in layout.inputs}
                self._take_cell(layout, line, index, cell, table.heading(index) if is_labelled else "")
        unit_rows = {line: table.lines[line] for line in layout.unit_lines}
        if layout.units_over:
            unit_rows[table.header.line - 1] = layout.units_over
        for line, cells in unit_rows.items():
            self._take_spare_units(layout, line, cells)
        return {table.header.line, *table.lines, *unit_rows}

    def _beside_columns(self, layout: ListTable) -> set[int]:
        """The same for a table that runs down the page. The words beside a figure only explain that figure."""
        table = layout.table
        for line in layout.asides:
            title = layout.title_of(table.lines[line])
            self.unread.append(f"{table.line_name(line)}{f' {quoted(title)}' if title else ''} is not read.")
            for index, cell in enumerate(table.lines[line]):
                label = table.heading(index) if layout.has_heading(index) else ""
                if is_data(cell) and (title or line < table.header.line):
                    self._outside.add(table.position(line, index), cell, title or table.name, is_listed=False)
                elif is_data(cell) or not (index in layout.figures or is_harmless(label)):
                    self._take_cell(layout, line, index, cell, label)
                elif index not in layout.figures:
                    self._mind_power_unit(layout, line, index, cell)
        for line in layout.unit_lines:
            self._take_spare_units(layout, line, table.lines[line])
        filled = (at for cells in table.lines.values() for at, cell in enumerate(cells) if shown(cell))
        return {at + table.first_index for at in filled}

    def _take_cell(self, layout: ListTable, line: int, index: int, cell: Value, label: str) -> None:
        """A cell under a heading, in a line that is no antenna."""
        table = layout.table
        position = table.position(line, index)
        if self._choices.ignores(table.heading(index)):
            return
        if is_data(cell) and index in layout.own and matters(label):
            self.stops.append(with_cure([position[0]], f"{table.cell_name(line, index)} belongs to no antenna"))
        self._outside.add(position, cell, label, is_listed=not table.header.across and label != format.NUMBER)

    def _take_spare_units(self, layout: ListTable, line: int, cells: list[Value]) -> None:
        """In a line of units, the cells that belong to no number."""
        table = layout.table
        numbers = {each.field.at for each in layout.numbers} | layout.figures.keys()
        for index, cell in enumerate(cells):
            is_explained = (
                index in layout.own
                and layout.has_heading(index)
                and any(layout.own_cell(each, index) is not None for each in layout.antennas)
            )
            if index not in numbers and not (is_explained and not is_data(cell) and len(shown(cell).split()) < 2):
                self._outside.add(table.position(line, index), cell, is_listed=False)
            elif index not in numbers:
                self._mind_power_unit(layout, line, index, cell)

    def _mind_power_unit(self, layout: ListTable, line: int, index: int, cell: Value) -> None:
        """A unit beside a height is the height's, but not if it is one of power."""
        table = layout.table
        heading = table.heading(index)
        if not isinstance(cell, str) or _MAY_BE_A_POWER.search(heading) or self._choices.ignores(heading):
            return
        if doubt := doubt_about(cell, self._known.units_of(columns.POWER, columns.AMPLIFIER), heading):
            cure = f"If it does not count, add {column_option(heading)}"
            self.stops.append(f"{table.cell_name(line, index)}: {quoted(cell)} {doubt}. {cure}")


def _how_to_explain(layout: ListTable, heading: str) -> str:
    """A power hides an amplifier, even a stronger one, so neither is suggested beside the other."""
    meaning = likely_meaning(heading)
    meanings = {meaning, *(each.heading.column.title.lower() for each in layout.inputs)}
    would_hide = meaning in _RIVALS and meanings >= _RIVALS
    if meaning and not would_hide:
        return f"Say what it is, as in {column_option(heading, meaning)}"
    return f"Work it into the inputs, or say what it is, as in {column_option(heading, 'ITS MEANING')}"


def _bears_on_exposure(layout: ListTable, index: int) -> bool:
    """By its heading, with any unit that stands apart from it."""
    heading = layout.table.heading(index)
    if _FEED_AREA.match(heading) and layout.index_of(columns.FEED) is not None:
        return False  # it says nothing that the feed's diameter does not
    unit_lines = [layout.units_over, *(layout.table.lines[line] for line in layout.unit_lines)]
    return any(matters(f"{heading} ({shown(cell_at(cells, index))})".removesuffix(" ()")) for cells in unit_lines)


def _tables_without_units(layouts: list[ListTable]) -> Iterator[str]:
    """A table's bare numbers may be meant in the unit that another table names."""
    named = {column for layout in layouts for column, used in layout.units.items() if used - {None, PLAIN}}
    for layout in layouts if len(layouts) > 1 else ():
        for column, used in layout.units.items():
            if column in named and used == {None}:
                place = layout.table.field_name(layout.index_of(column) or 0)
                yield f"the table at {layout.table.name} names no unit for {place}, and another does. Name it in each."
