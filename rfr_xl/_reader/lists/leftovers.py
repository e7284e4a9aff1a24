"""Step 6: stops at each cell that was not read, if it may raise an exposure or be an antenna."""

import re
from collections.abc import Sequence
from itertools import islice

from ..._functions.cell_values import cell_text, is_blank, quoted
from ..._functions.units import PLAIN, Unit
from ..._study import columns
from ..._study.columns import Column
from ..._study.model import Antenna
from ..._xlsx.addresses import Position, consecutive, letters
from ..cells import number_in, numbers_among
from ..choices import Choices
from ..files.grid import Grid
from .antennas import own_cell
from .headings import is_harmless, is_only_a_unit, may_raise_exposure
from .loose_cells import LooseCell, is_a_count, labels_of, rows_like_antennas, text_left_of
from .model import About, ListTable, Problem, Reading
from .notes import COUNT_WORDS, claims_in, contradiction, is_dish

_MOST_OF_A_KIND = 5  # problems with the cells of one column
_MAY_BE_A_NUMBER = re.compile(rf"\d|\b({COUNT_WORDS}|tb[acd])\b|^#", re.IGNORECASE)
_FEED_AREA = re.compile(r"(?=.*area).*(feed|sub|horn|flange)", re.IGNORECASE)
_MAY_HIDE_A_UNIT = re.compile(r"(?:\bin|units?:?) \w+\W*$|^\W*\w+\W*$|\n|\b(dB[Wm]|kW)\b", re.IGNORECASE)
_MAY_SAY_MORE = re.compile(
    r"\d[\s-]*(k?W\b|watt|dB[Wm])|carriers|panel|plate|array|yagi|heli|rectang|square|ellip|oval", re.I
)


class Leftovers:
    """Holds texts and numbers against what a sheet was read as, and adds the problems to that reading."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self.antennas = reading.antennas
        self._by_line: dict[tuple[ListTable, int], list[Antenna]] = {}
        for record in reading.records:
            self._by_line.setdefault((record.table, record.line), []).extend(record.antennas)
        self._units: dict[Column, set[Unit | None]] = {}
        for (_, column), used in reading.bare_units.items():
            self._units.setdefault(column, set()).update(used)
        if not all(table.is_complete for table in reading.tables):
            self._units |= {column: {None} for column in columns.BASIC[1:]}  # nothing is read yet, in any unit

    def check_text(self, text: str, problem: Problem, antennas: Sequence[Antenna] | None, label: str = "") -> bool:
        """Adds `problem`, which so far names only the text's place, if the text contradicts those antennas."""
        found = contradiction(text, label, self._units, antennas)
        if found:
            problem = problem._replace(about=About.UNIT, column=found.unit_of) if found.unit_of else problem
            self._reading.problems.append(problem._replace(text=f"{problem.text}: {quoted(text)} {found.why}."))
        return bool(found)

    def check_sheet(self, choices: Choices, loose: dict[Position, LooseCell]) -> None:
        reading = self._reading
        few_numbers: dict[Position, float] = {}
        for table in reading.tables:
            for index in table.own:
                if not choices.ignores(table.heading(index)):
                    self._check_own_column(table, index)
                    few_numbers |= _few_numbers(table, index)
            self._check_texts_among_inputs(table)
        self._check_tables_without_units()
        self.check_grid(reading.grid, loose, few_numbers)
        for record in reading.records:
            record.antennas = list(map(_warn_of_its_words, record.antennas))

    def _check_own_column(self, table: ListTable, index: int) -> None:
        heading, has_heading = table.heading(index), table.has_heading(index)
        cells = {line: cell for line in table.antenna_lines if (cell := own_cell(table, line, index)) is not None}
        distinct = set(cells.values())
        has_numbers = any(number_in(cell) is not None for cell in distinct)
        may_have_numbers = any(not isinstance(cell, str) or _MAY_BE_A_NUMBER.search(cell) for cell in distinct)
        is_unknown = index not in table.meanings
        numbers = numbers_among(cells.values()) if not has_heading or len(cells) < 9 else []
        if has_heading and is_unknown and may_have_numbers and _bears_on_exposure(table, index):
            self._reading.stop(About.MEANING, table, None, index, "it is not understood, and may bear on the exposure")
        elif numbers and not has_heading and not (is_a_count(numbers) and index < min(table.meanings, default=0)):
            self._reading.stop(About.MEANING, table, None, index, "it holds numbers, but has no heading")
        elif len(numbers) == 4 and len(set(numbers)) > 2 and is_dish(numbers):
            self._reading.stop(About.MEANING, table, None, index, "it may hold an antenna")
        else:
            if has_heading and (is_only_a_unit(heading) or not (has_numbers or is_harmless(heading))):
                self.check_text(
                    heading, Problem(table.field_name(index), About.MEANING, table, None, index), self.antennas
                )
            self._check_cells(table, index, {line: cell for line, cell in cells.items() if isinstance(cell, str)})

    def _check_cells(self, table: ListTable, index: int, texts: dict[int, str], *, for_units: bool = False) -> None:
        """A remark beside an antenna is held against that antenna."""
        label, count = "" if for_units else table.heading(index), 0
        for line, text in texts.items():
            if count < _MOST_OF_A_KIND and claims_in(text, label):
                about = About.LINE if for_units else About.MEANING
                problem = Problem(table.cell_name(line, index), about, table, line, index)
                count += self.check_text(
                    text, problem, None if for_units else self._by_line.get((table, line), []), label
                )

    def _check_texts_among_inputs(self, table: ListTable) -> None:
        """A model must not hide a unit or a row, and a note such as "Power in dBW" may pass for a heading."""
        indexes = [
            index for index, each in table.meanings.items() if each.column in (columns.MODEL, columns.MITIGATION)
        ]
        for index in indexes if table.title_at is None else [*indexes, table.title_at]:
            texts = {line: cell_text(table.cell(line, index)) for line in table.antenna_lines}
            texts = {
                line: text for line, text in texts.items() if index not in indexes or _MAY_HIDE_A_UNIT.search(text)
            }
            self._check_cells(table, index, texts, for_units=True)
        for index, meaning in table.numbers.items():
            is_bare = None in self._reading.bare_units.get((table, meaning.column), ())
            if is_bare and meaning.unit and all(is_blank(table.cell(line, index)) for line in table.antenna_lines):
                self.check_text(
                    table.heading(index),
                    Problem(table.field_name(index), About.MEANING, table, None, index),
                    self.antennas,
                )

    def _check_tables_without_units(self) -> None:
        """A table's bare numbers may be meant in the unit that another table names."""
        for (table, column), used in self._reading.bare_units.items():
            if used == {None} and self._units[column] - {None, PLAIN}:
                why = f"the table at {table.name} names no unit for it, and another does"
                self._reading.stop(About.UNIT, table, None, table.index_of(column), why)

    def check_grid(self, grid: Grid, loose: dict[Position, LooseCell], few_numbers: dict[Position, float]) -> None:
        """Checks a grid's loose cells and its comments. `few_numbers` may make an antenna together with those cells."""
        is_own = grid is self._reading.grid
        prefix = "" if is_own else f"on sheet {grid.sheet}, "
        numbers = {at: number for at, cell in loose.items() if (number := number_in(cell.value)) is not None}
        labels = labels_of(loose, numbers)
        antenna_rows = rows_like_antennas(grid, numbers, labels, few_numbers)
        for rows in consecutive(antenna_rows):
            text = f"{prefix}{grid.rows_name(rows)}: numbers outside the table may be an antenna."
            self._reading.problems += [Problem(text, About.NOTE, line=row if is_own else None) for row in rows]
        for (row, column), cell in loose.items():
            problem = Problem(
                f"{prefix}{grid.row_name(row)}, column {letters(column)}", About.NOTE, line=row if is_own else None
            )
            if row in antenna_rows:
                continue
            if (row, column) in numbers and may_raise_exposure(label := labels.get((row, column), "")):
                text = f"{problem.text}: {quoted(label)} belongs to no antenna, and may bear on the exposure."
                self._reading.problems.append(problem._replace(text=text))
            elif isinstance(cell.value, str):
                self.check_text(
                    cell.value, problem, self.antennas, labels.get((row, column)) or text_left_of(loose, row, column)
                )
        for place, text in [*grid.remarks, *grid.hints]:
            self.check_text(text, Problem(f"{prefix}{place}", About.NOTE), self.antennas)


def _warn_of_its_words(antenna: Antenna) -> Antenna:
    """A name such as "1.2 m, 40 W" may give the amplifier's rating rightly, so it gets a warning and no stop."""
    for what, text in (("model", antenna.model), ("mitigation", antenna.mitigation)):
        if _MAY_SAY_MORE.search(text) and (found := contradiction(text, "", {}, [antenna])):
            antenna = antenna._replace(warnings=(*antenna.warnings, f"The {what} {found.why}."))
    return antenna


def _bears_on_exposure(table: ListTable, index: int) -> bool:
    """By its heading, with any unit that stands apart from it. Where a needed input is missing, any column may."""
    heading = table.heading(index)
    if _FEED_AREA.match(heading) and table.index_of(columns.FEED) is not None:
        return False  # it says nothing that the feed's diameter does not
    symbols = [symbol for line in table.unit_lines if (symbol := cell_text(table.cell(line, index)))]
    fuller = [f"{heading} ({symbol})" for symbol in symbols]
    return any(map(may_raise_exposure, fuller or [heading])) or not (table.is_complete or is_harmless(heading))


def _few_numbers(table: ListTable, index: int) -> dict[Position, float]:
    """An antenna that was pasted across the table stands partly in what passes for a column of the user's."""
    numbers = ((line, number_in(table.cell(line, index))) for line in table.antenna_lines)
    found = list(islice(((line, number) for line, number in numbers if number is not None), 5))
    return {table.position(line, index): number for line, number in found if len(found) < 5}
