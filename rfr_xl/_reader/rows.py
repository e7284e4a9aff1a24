"""Turns a table's lines into checked antennas, or names every bad cell."""

import re
from collections.abc import Iterator
from typing import Any

from .._errors import UserError
from .._functions.arguments import Number, Word
from .._functions.call import sentence
from .._functions.cell_values import VALUE, CellError, is_blank, quoted
from .._functions.units import PLAIN, Unit, decimal_mark
from .._study.columns import FREQUENCY, MODEL, Column
from .._study.model import Antenna
from .._study.validity import faults
from .._xlsx.book import Value
from .cells import as_text, unit_of
from .grid import Lines, cell_at, ensure_within_limit, tidy
from .table import Table

_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}  # as East Asian keyboards type
_SUMMING_UP = re.compile(r"(grand |sub-? ?)?totals?:?|sum|average|[-=_`*]{3,}", re.IGNORECASE)


class Reading:
    """In a study, a cell is read exactly as the sheet's own formulas read it."""

    def __init__(self, table: Table, *, is_study: bool, notices: list[str]) -> None:
        self._table, self._is_study, self._notices = table, is_study, notices
        self._numbers = {column: each for column, each in table.fields.items() if isinstance(column.argument, Number)}
        self._units = {column: [each.unit] if each.unit else [] for column, each in self._numbers.items()}
        if not is_study:
            self._fill_merged_cells()
        self.lines = self._antenna_lines()
        ensure_within_limit(len(self.lines))
        self._mark = "." if is_study else self._decimal_mark()
        if not is_study:
            self._name_ignored_columns()

    def antennas(self, standard: str, file_name: str) -> list[Antenna]:
        table, found, problems = self._table, {}, list[tuple[int, int, str]]()
        for line, cells in self.lines.items():
            given = {}
            for column, field in table.fields.items():
                try:
                    given[column.key] = self._read(column, line, cells)
                except CellError as error:
                    problems.append((line, field.at, f"{column.title.lower()} {error.reason}"))
            if len(given) == len(table.fields):
                given = {key: value for key, value in given.items() if value is not None}
                found[line] = Antenna(**{"model": "", **given}, place=f"{file_name}, {table.line_name(line)}")
        lines, antennas = list(found), list(found.values())
        for index, fault in faults(antennas, standard):
            problems.append((lines[index], table.fields.get(fault.column, table.fields[FREQUENCY]).at, fault.reason))
        if problems:
            raise UserError("\n".join(f"{table.cell_name(*at)}: {sentence(why)}" for *at, why in sorted(problems)))
        return antennas

    def _read(self, column: Column, line: int, cells: list[Value]) -> Any:
        cell, argument = cell_at(cells, self._table.fields[column].at), column.argument
        if argument is None:
            return as_text(cell)
        if isinstance(cell, str) and not self._is_study:
            cell = tidy(cell).translate(_FULL_WIDTH)
        if column is not FREQUENCY and is_blank(cell):
            return None
        if isinstance(argument, Word):
            return argument.read(cell)
        return argument.read(cell, self._unit(column, line, cells), self._mark)

    def _unit(self, column: Column, line: int, cells: list[Value]) -> Unit:
        """The unit of a bare number: all that name one must agree."""
        field, units = self._table.fields[column], set(self._units[column])
        if field.units_at is not None and (symbol := str(cell_at(cells, field.units_at) or "").strip()):
            if not (named := unit_of(column, symbol)):
                raise CellError(VALUE, f"has the unit {quoted(symbol)}, which does not fit")
            units.add(named)
        elif is_blank(cell_at(self._table.headings, field.at + 1)) and (beside := cell_at(cells, field.at + 1)):
            units |= {named} if (named := unit_of(column, str(beside))) else set()
        if (formats := self._table.grid.formats) and (code := formats.get(self._table.position(line, field.at))):
            literal = "".join(map("".join, re.findall(r'"([^"]*)"|\\(.)', code.split(";")[0])))
            if "%" in code and "%" not in literal and unit_of(column, "%"):
                return PLAIN  # the cell shows 65% and holds 0.65
            units |= {named} if (named := unit_of(column, literal)) else set()
        if len(units) > 1:
            raise CellError(VALUE, "has two different units, in its heading, beside it or in its format")
        unit = units.pop() if units else PLAIN
        if self._is_study and unit != PLAIN:
            raise CellError(VALUE, f"is read by the sheet as {column.heading}. Type any other unit in the cell itself")
        return unit

    def _fill_merged_cells(self) -> None:
        table = self._table
        for top, left, bottom, right, _ in table.grid.merged:
            first, last, index = (left, right, top - 1) if table.header.across else (top, bottom, left - 1)
            for cells in (
                table.lines[n] for n in range(first + 1, last + 1) if n in table.lines and first in table.lines
            ):
                cells += [None] * (index + 1 - len(cells))
                cells[index] = cell_at(table.lines[first], index)

    def _antenna_lines(self) -> Lines:
        """Without empty lines, repeats of the header, lines of units, and totals and notes at the foot."""
        table, lines = self._table, {}
        indexes = [field.at for field in table.fields.values()]
        headings = [cell_at(table.headings, index) for index in indexes]
        for line, cells in table.lines.items():
            own = [cell_at(cells, index) for index in indexes]
            if not all(map(is_blank, own)) and own != headings and not self._takes_units(cells):
                lines[line] = cells
        if not self._is_study and len(lines) > 1:
            label = cell_at(lines[last := max(lines)], table.fields[MODEL].at)
            if _SUMMING_UP.fullmatch(str(label).strip()):
                self._notices.append(f"ignored {table.line_name(last)}, {quoted(str(label))}, which is no antenna.")
                del lines[last]
        notes = list(self._footnotes(lines))
        if notes and len(notes) < len(lines):
            self._notices.append(f"ignored the notes in {', '.join(map(table.line_name, reversed(notes)))}.")
            return {line: cells for line, cells in lines.items() if line < notes[-1]}
        return lines

    def _takes_units(self, cells: list[Value]) -> bool:
        units = {}
        for column, field in self._numbers.items():
            if not is_blank(cell := cell_at(cells, field.at)) and cell != "-":
                if not (isinstance(cell, str) and not cell[0].isdigit() and (unit := unit_of(column, cell))):
                    return False
                units[column] = unit
        if len(units) < 2:
            return False
        for column, unit in units.items():
            self._units[column].append(unit)
        return True

    def _footnotes(self, lines: Lines) -> Iterator[int]:
        """Lone texts after the last antenna and a gap, from the foot up. A line with formulas awaits an antenna."""
        run, live = [], {position[self._table.header.across] for position in self._table.grid.formulas}
        for line in reversed(lines):
            filled = [cell for cell in lines[line] if not is_blank(cell)]
            if len(filled) > 1 or not isinstance(filled[0], str) or line in live:
                return
            run.append(line)
            if line - 1 not in lines:
                yield from run
                run = []

    def _decimal_mark(self) -> str:
        """The mark that may stand before three digits. A list that uses both marks allows neither."""
        texts = {cell_at(cells, field.at) for cells in self.lines.values() for field in self._numbers.values()}
        marks = {mark for text in texts if isinstance(text, str) and (mark := decimal_mark(text))}
        return "" if len(marks) > 1 else marks.pop() if marks else "."

    def _name_ignored_columns(self) -> None:
        table = self._table
        unread = set(range(max(map(len, [table.headings, *self.lines.values()])))) - table.indexes
        ignored = [
            table.field_name(index)
            for index in sorted(unread)
            if any(not is_blank(cell_at(cells, index)) for cells in [table.headings, *self.lines.values()])
        ]
        if ignored:
            self._notices.append(f"ignored {', '.join(ignored)}.")
