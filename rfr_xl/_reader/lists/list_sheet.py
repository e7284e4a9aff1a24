"""The antennas on one sheet of a list."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ..._errors import UserError
from ..._functions.call import sentence
from ..._functions.cell_values import quoted
from ..._study import columns
from ..._study.model import Antenna, Study
from ..._study.results import assess
from ..._study.validity import faults
from ..._xlsx.addresses import Position
from ..._xlsx.book import Value
from ..cells import is_data, shown
from ..choices import Choices, column_option, skip_option
from ..files.grid import Grid, cell_at, ensure_within_limit
from .accounting import Account
from .doubts import Known, doubt_about
from .finder import NO_LIST, tables_in
from .headings import Trait, own_heading
from .list_lines import is_units, sort_lines, spread_merged_units
from .list_table import ListTable, formulas_of, with_headings
from .mentions import NOT_ROUND
from .printed import differences, printed_in
from .quantities import LineReader, decimal_mark_of
from .reconcile import Conflict, antennas_of

# A heading of one of these may be a user's own that only looks like ours.
_SPARE = (columns.TIER, columns.SHAPE, columns.AREA, *columns.OF_POWER)
_MORE_IS_WORSE = (columns.POWER, columns.AMPLIFIER, columns.CARRIERS, columns.EIRP, columns.DUTY)
_OF_POWER = re.compile(r"\d[\s-]*(k?W\b|watt|dB[Wm])|carriers", re.IGNORECASE)


class _Problem(NamedTuple):
    """`at` is the index of the cell, or -1 if the line has none for it."""

    line: int
    at: int
    why: str
    has_cure: bool = False


class ListSheet:
    """Raises UserError with every problem at once. `evaluate` puts fresh results of formulas into the grid."""

    def __init__(self, grid: Grid, choices: Choices, evaluate: Callable[[Iterable[Position]], None] | None) -> None:
        self._grid = grid
        self._choices = choices
        self.unread = choices.skip_rows(grid)
        self.notices: list[str] = []
        self.known = Known()
        spread_merged_units(grid)
        self.layouts = self._find()
        if evaluate and (formulas := {at for layout in self.layouts for at in formulas_of(layout)}):
            evaluate(formulas)
            choices.skip_rows(grid)
            self.layouts = self._find()
        self._sort_lines()
        ensure_within_limit(sum(len(layout.antennas) for layout in self.layouts))
        self._ensure_no_spill()
        _ensure_no_loose_rows(self.layouts)
        self._mark = decimal_mark_of(self.layouts)

    def _find(self) -> list[ListTable]:
        tables = tables_in(self._grid, self._choices)
        if not tables:
            raise UserError(NO_LIST)
        return [with_headings(table, self._choices) for table in tables]

    def _sort_lines(self) -> None:
        for layout in self.layouts:
            layout.units_over = self._units_over(layout)
        taken = {layout.table.header.line - 1 for layout in self.layouts if layout.units_over}
        for before, layout in zip([None, *self.layouts], self.layouts, strict=False):
            table = layout.table
            for line in self._ignored_columns(layout) if table.header.across else taken.intersection(table.lines):
                del table.lines[line]
            sort_lines(layout)
            if before and before.antennas and _continues(before, layout):
                layout.antennas = dict.fromkeys(layout.antennas, before.antennas[max(before.antennas)])

    def _ignored_columns(self, layout: ListTable) -> list[int]:
        table = layout.table
        lines = [line for line in table.lines if self._choices.ignores(table.line_name(line))]
        self.unread += [f"{table.line_name(line)} is not read." for line in lines]
        return lines

    def _units_over(self, layout: ListTable) -> list[Value]:
        """A row of units just above the header, unless it may as well close the table before."""
        row = layout.table.header.line - 1
        cells = self._grid.rows.get(row, [])
        follows_data = sum(map(is_data, self._grid.rows.get(row - 1, []))) > 1
        if layout.table.header.across or follows_data or layout.table.joined:
            return []
        is_title = any(len(shown(cell).split()) > 2 for cell in cells)
        return cells if not is_title and is_units(layout, cells) else []

    def _ensure_no_spill(self) -> None:
        """An unquoted decimal comma, or a comma in a name, shifts every later cell into the wrong column."""
        separator = self._grid.separator
        wide = [
            line
            for layout in self.layouts
            if separator and not layout.table.header.across
            for line in layout.antennas
            if any(map(shown, layout.table.lines[line][len(layout.table.headings) :]))
        ]
        if wide:
            cure = f"Give each column a heading, and put quotes around any cell that holds {separator!r}."
            raise UserError("\n".join(f"row {line} has more cells than the header. {cure}" for line in wide))

    def antennas(self, standard: str, file_name: str) -> list[Antenna]:
        problems: list[list[_Problem]] = [[] for _ in self.layouts]
        tables = [self._read(layout, file_name, own) for layout, own in zip(self.layouts, problems, strict=True)]
        lines = [(number, line) for number, table in enumerate(tables) for line in table for _ in table[line]]
        antennas = list(_flat(tables))
        for index, fault in faults(antennas, standard):
            number, line = lines[index]
            at = self.layouts[number].index_of(fault.column)
            problems[number].append(_Problem(line, -1 if at is None else at, sentence(fault.reason)))
        messages = [
            _message(layout, problem)
            for layout, own in zip(self.layouts, problems, strict=True)
            for problem in sorted(own)
        ]
        self.known.antennas = None if messages else antennas
        account = Account(self._grid, self._choices, self.known)
        account.take(self.layouts, tables)
        self.unread += account.unread
        if messages := [*messages, *account.stops]:
            raise UserError("\n".join(dict.fromkeys(messages)))
        self._compare_figures(tables, standard)
        return list(map(_with_doubts_of_its_words, _flat(tables)))

    def _read(self, layout: ListTable, file_name: str, problems: list[_Problem]) -> dict[int, list[Antenna]]:
        """The antennas of each line that has no problem."""
        table = layout.table
        reader = LineReader(layout, self._mark)
        own = {index: own_heading(table.heading(index)) for index in layout.own}
        found = {}
        for line in layout.antennas:
            values = reader.read(line)
            if not values.problems and columns.FREQUENCY not in values.numbers:
                values.problems.append((layout.index_of(columns.FREQUENCY) or 0, "frequency is blank"))
            if values.problems:
                problems += [_Problem(line, index, sentence(why)) for index, why in values.problems]
                continue
            if layout.title_at is not None:
                values.words.setdefault(columns.MODEL, layout.name_in_title(table.lines[line]))
            try:
                antennas = antennas_of(values)
            except Conflict as conflict:
                problems.append(_explained(layout, line, conflict))
                continue
            if len(antennas) > 1:
                self.notices.append(f"{table.place(line)} gives a band, so each edge is an antenna.")
            place = f"{file_name}, {table.place(line)}"
            cells = ((heading, layout.own_cell(line, index)) for index, heading in own.items())
            extras = tuple((heading, cell) for heading, cell in cells if cell is not None)
            found[line] = [
                each._replace(place=place, warnings=tuple(values.warnings), extras=extras) for each in antennas
            ]
        self._note_units(layout, reader)
        return found

    def _note_units(self, layout: ListTable, reader: LineReader) -> None:
        """A unit that the user named on the command line is beyond doubt."""
        for source in layout.numbers:
            used = reader.units_used[source.field.at]
            if Trait.CHOSEN in source.heading.traits:
                continue
            column = source.heading.column
            layout.units.setdefault(column, set()).update(used)
            self.known.units.setdefault(column, set()).update(used)
            self.known.headings.setdefault(column, layout.table.heading(source.field.at))

    def _compare_figures(self, tables: list[dict[int, list[Antenna]]], standard: str) -> None:
        """Adds a warning to an antenna for each figure printed with it that is not ours."""
        printing = [(layout, table) for layout, table in zip(self.layouts, tables, strict=True) if layout.figures]
        if not printing:
            return
        assessments = iter(assess(Study(list(_flat(table for _, table in printing)), standard)))
        for layout, table in printing:
            for line, antennas in table.items():
                cells = layout.table.lines[line]
                printed = (printed_in(cell_at(cells, at), figure, self._mark) for at, figure in layout.figures.items())
                warnings = tuple(differences(filter(None, printed), [next(assessments) for _ in antennas]))
                table[line] = [each._replace(warnings=each.warnings + warnings) for each in antennas]


def _flat(tables: Iterable[dict[int, list[Antenna]]]) -> Iterator[Antenna]:
    return (antenna for table in tables for antennas in table.values() for antenna in antennas)


def _with_doubts_of_its_words(antenna: Antenna) -> Antenna:
    """A name such as "1.2 m, 40 W" may give the amplifier's rating rightly, so it gets a warning and no stop."""
    for what, text in (("model", antenna.model), ("mitigation", antenna.mitigation)):
        may_say_more = _OF_POWER.search(text) or NOT_ROUND.search(text)
        if may_say_more and (doubt := doubt_about(text, Known(antennas=[antenna]))):
            antenna = antenna._replace(warnings=(*antenna.warnings, f"The {what} {doubt}."))
    return antenna


def _ensure_no_loose_rows(layouts: list[ListTable]) -> None:
    """Between tables that run down the page, a row apart from them may be meant for either, or for all."""
    problems = []
    for layout in layouts if len(layouts) > 1 and layouts[0].table.header.across else ():
        table = layout.table
        usual = [each.field.at for each in layout.inputs if each.heading.column in columns.USUAL]
        for each in layout.inputs:
            index, column = each.field.at, each.heading.column
            between = [*range(index + 1, min(usual)), *range(max(usual) + 1, index)]
            is_apart = not all(map(table.is_filled, between))
            if is_apart and any(other.index_of(column) is None for other in layouts):
                cure = f"Put it into each table that it is for, or add {skip_option([index + table.first_index])}"
                problems.append(f"{table.field_name(index)} stands apart, and it is not clear whose it is. {cure}")
    if problems:
        raise UserError("\n".join(problems))


def _continues(before: ListTable, layout: ListTable) -> bool:
    """Whether a header only repeats the one before, as on a new page."""
    has_own_units = layout.units_over or layout.unit_lines
    return not layout.table.header.across and not has_own_units and before.table.headings == layout.table.headings


def _message(layout: ListTable, problem: _Problem) -> str:
    table = layout.table
    place = table.place(problem.line) if problem.at < 0 else table.cell_name(problem.line, problem.at)
    if problem.has_cure:
        return f"{place}: {problem.why}"
    if sum(map(is_data, table.lines[problem.line])) >= 3:
        is_spare = any(each.field.at == problem.at and each.heading.column in _SPARE for each in layout.inputs)
        cure = f" If that does not count, add {column_option(table.heading(problem.at))}" if is_spare else ""
        return f"{place}: {problem.why}{cure}"
    option = column_option(table.line_name(problem.line)) if table.header.across else skip_option([problem.line])
    return f"{place}: {problem.why} If it is no antenna, add {option}"


def _explained(layout: ListTable, line: int, conflict: Conflict) -> _Problem:
    table = layout.table
    first, second = conflict.first, conflict.second
    if second.source.heading.column in _MORE_IS_WORSE and second.value > first.value:
        first, second = second, first  # so that the cure drops the lower
    first_at, at = first.source.field.at, second.source.field.at
    other = f"{quoted(shown(first.cell))} in {table.field_name(first_at)}"
    if table.heading(at).lower() != table.heading(first_at).lower():
        cure = f"Mend one, or add {column_option(table.heading(at))}"
    else:
        cure = "Mend one, or give it another heading."
    return _Problem(line, at, f"{quoted(shown(second.cell))} does not agree with {other}. {cure}", has_cure=True)
