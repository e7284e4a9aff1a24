"""The rows of a study's Antennas sheet. A cell is read exactly as the sheet's own formulas read it."""

from collections.abc import Iterator
from typing import Any

from ..._errors import UserError
from ..._functions.arguments import Word
from ..._functions.call import sentence
from ..._functions.cell_values import VALUE, CellError, is_blank, quoted
from ..._functions.units import PLAIN
from ..._study import columns
from ..._study.columns import Column
from ..._study.model import Antenna
from ..._study.validity import faults
from ..._xlsx.book import Value
from ..cells import as_text, number_in, shown, stated_unit, unit_of
from ..files.grid import Lines, cell_at, ensure_within_limit
from ..lists.doubts import is_dish, numbers_among
from ..lists.headings import own_heading
from .study_sheet import StudySheet


class StudyRows:
    """`lines` are the rows that hold an antenna, and `unread` says which others hold something."""

    def __init__(self, sheet: StudySheet) -> None:
        self._sheet = sheet
        self._table = sheet.table
        self.unread: list[str] = []
        self.lines = self._antenna_lines()
        ensure_within_limit(len(self.lines))

    def antennas(self, standard: str, file_name: str) -> list[Antenna]:
        table = self._table
        found: dict[int, Antenna] = {}
        problems = [(row, -1, "these numbers may be an antenna. Move it into the table") for row in self._strays()]
        for line, cells in self.lines.items():
            given: dict[str, Any] = {"model": ""}
            count = len(problems)
            for column, field in table.fields.items():
                try:
                    if (value := self._read(column, line)) is not None:
                        given[column.key] = value
                except CellError as error:
                    problems.append((line, field.at, f"{column.title.lower()} {error.reason}"))
            if len(problems) == count:
                found[line] = self._with_remarks(Antenna(**given, place=f"{file_name}, row {line}"), cells)
        lines = list(found)
        for index, fault in faults(list(found.values()), standard):
            field_at = table.fields[fault.column].at if fault.column in table.fields else -1
            problems.append((lines[index], field_at, fault.reason))
        if problems:
            raise UserError("\n".join(self._problem(*each) for each in sorted(problems)))
        return list(found.values())

    def _problem(self, line: int, index: int, why: str) -> str:
        return f"{self._table.line_name(line) if index < 0 else self._table.cell_name(line, index)}: {sentence(why)}"

    def _read(self, column: Column, line: int) -> float | str | None:
        field = self._table.fields[column]
        cell, argument = cell_at(self.lines[line], field.at), column.argument
        if argument is None:
            return as_text(cell)
        if column is not columns.FREQUENCY and is_blank(cell):
            return None
        if isinstance(argument, Word):
            return argument.read(cell)
        if stated_unit(self._table, line, column, field, []) not in (None, PLAIN):
            raise CellError(VALUE, f"is read by the sheet as {column.heading}. Type any other unit in the cell itself")
        return argument.read(cell)

    def _with_remarks(self, antenna: Antenna, cells: list[Value]) -> Antenna:
        sheet = self._sheet
        note = "" if sheet.notes_at is None else shown(cell_at(cells, sheet.notes_at))
        own = ((own_heading(self._table.heading(index)), cell_at(cells, index)) for index in sheet.own)
        extras = tuple((heading, cell) for heading, cell in own if cell is not None and not is_blank(cell))
        return antenna._replace(warnings=(note,) if note else (), extras=extras)

    def _antenna_lines(self) -> Lines:
        """Without empty rows, repeats of the header or of its units, and notes at the foot."""
        table = self._table
        indexes = [field.at for field in table.fields.values()]
        headings = [cell_at(table.headings, index) for index in indexes]
        lines = {}
        for line, cells in table.lines.items():
            own = [cell_at(cells, index) for index in indexes]
            if not all(map(is_blank, own)) and own != headings and not self._repeats_units(cells):
                lines[line] = cells
        notes = sorted(self._footnotes(lines))
        if len(notes) < len(lines):
            for line in notes:
                text = next(cell for cell in lines.pop(line) if not is_blank(cell))
                self.unread.append(f"row {line}, {quoted(shown(text), 60)}, is not read.")
        return lines

    def _repeats_units(self, cells: list[Value]) -> bool:
        numbers = {each: field for each, field in self._table.fields.items() if each in columns.USUAL[1:]}
        texts = {column: shown(cell_at(cells, field.at)) for column, field in numbers.items()}
        found = [unit_of(column, text) for column, text in texts.items() if text not in ("", "-")]
        return len(found) > 1 and all(unit == PLAIN for unit in found)

    def _footnotes(self, lines: Lines) -> Iterator[int]:
        """Lone texts after the last antenna and a gap, from the foot up. A row with formulas awaits an antenna."""
        run = []
        live = {row for row, _ in self._table.grid.formulas}
        for line in reversed(lines):
            filled = [cell for cell in lines[line] if not is_blank(cell)]
            if len(filled) > 1 or not isinstance(filled[0], str) or line in live:
                return
            run.append(line)
            if line - 1 not in lines:
                yield from run
                run = []

    def _strays(self) -> Iterator[int]:
        """Rows in which a dish was typed above the header, or beside the table. Format 1 always let them be."""
        grid = self._table.grid
        for row, cells in grid.rows.items():
            if row in self.lines or sum(number_in(cell) is not None for cell in cells) < 4:
                continue
            typed = (cell for column, cell in enumerate(cells, 1) if (row, column) not in grid.formulas)
            if not is_dish(numbers_among(typed)):
                continue
            if self._sheet.is_format_1:
                self.unread.append(f"row {row} is not read, though it may hold an antenna.")
            else:
                yield row
