"""Step 6: accounts for each cell that was not read. If it may raise an exposure or be an antenna, it stops the command.

All else is listed as unread.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, islice
from typing import NamedTuple

from ..._functions.cell_values import cell_text, is_blank, quoted
from ..._functions.units import PLAIN, Unit
from ..._study import columns
from ..._study.columns import Column
from ..._study.model import Antenna
from ..._xlsx.addresses import Position, letters
from ..._xlsx.book import Value
from ..cells import is_data, number_in, numbers_among
from ..choices import Choices
from ..files.grid import Grid, cell_at
from .antennas import own_cell
from .headings import is_harmless, is_not_sent, is_only_a_unit, may_raise_exposure
from .model import About, ListTable, Problem, Reading
from .notes import COUNT_WORDS, claims_in, contradiction, is_dish

_MOST_OF_A_KIND = 5  # problems with the cells of one column
_LABEL_REACH = 8  # columns, within which a text is the label of a number to its right
_MAY_BE_A_NUMBER = re.compile(rf"\d|\b({COUNT_WORDS}|tb[acd])\b|^#", re.IGNORECASE)
_FEED_AREA = re.compile(r"(?=.*area).*(feed|sub|horn|flange)", re.IGNORECASE)
_MAY_BE_A_POWER = re.compile(r"power|pwr|level|signal|consum|supply|noise|densit|put\b|eirp", re.IGNORECASE)
_MAY_HIDE_A_UNIT = re.compile(r"(?:\bin|units?:?) \w+\W*$|^\W*\w+\W*$|\n|\b(dB[Wm]|kW)\b", re.IGNORECASE)
_MAY_SAY_MORE = re.compile(
    r"\d[\s-]*(k?W\b|watt|dB[Wm])|carriers|panel|plate|array|yagi|heli|rectang|square|ellip|oval", re.I
)


class LooseCell(NamedTuple):
    """A cell that belongs to no antenna. It has a `label` if it stands under a heading."""

    value: Value
    label: str = ""
    is_listed: bool = True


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
        elif numbers and not has_heading and not (_is_a_count(numbers) and index < min(table.meanings, default=0)):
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
        labels = _labels(loose, numbers)
        antenna_rows = _rows_like_antennas(numbers, labels, few_numbers)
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
                    cell.value, problem, self.antennas, labels.get((row, column)) or _text_left_of(loose, row, column)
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


def loose_cells(
    grid: Grid, tables: Sequence[ListTable] = (), choices: Choices | None = None
) -> dict[Position, LooseCell]:
    """The cells that are no heading, no antenna's and no input's unit, in reading order."""
    loose: dict[Position, LooseCell] = {}
    for table in tables:
        for index, heading in enumerate(table.headings):
            if number_in(heading) is not None:
                loose[table.position(table.header.line, index)] = LooseCell(heading, is_listed=False)
        for line in table.lines.keys() - table.antenna_lines.keys() - table.left_out.keys():
            for index, cell in _loose_in_line(table, line):
                if not (choices and choices.ignores(table.heading(index))):
                    loose[table.position(line, index)] = cell
    joined = {position for table in tables for position in table.joined}
    for row in (row for row in grid.rows if not any(table.covers(row) for table in tables)):
        for column, value in enumerate(grid.rows[row], 1):
            loose[row, column] = LooseCell(value, is_listed=(row, column) not in joined)
    return {position: cell for position, cell in sorted(loose.items()) if not is_blank(cell.value)}


def _loose_in_line(table: ListTable, line: int) -> Iterator[tuple[int, LooseCell]]:
    """In a line that is no antenna, the cells that do more than explain a number beside them."""
    across, is_units = table.header.across, line in table.unit_lines
    title = cell_text(table.cell(line, table.title_at))
    for index, cell in enumerate(table.lines[line]):
        label = table.heading(index) if table.has_heading(index) and (across or index in table.own) else ""
        if (is_units and index in table.numbers) or (index in table.figures and (is_units or not is_data(cell))):
            continue
        if across and is_data(cell) and not is_units and (title or line < table.header.line):
            label = f"{title or table.name} {columns.NOT_USED}"
        elif is_units or (across and is_harmless(label) and not is_data(cell)):
            is_its_unit = label and not is_data(cell) and (not is_units or len(cell_text(cell).split()) < 2)
            if is_its_unit and any(own_cell(table, each, index) is not None for each in table.antenna_lines):
                if _MAY_BE_A_POWER.search(label):
                    continue
                label = "height"  # so that only a unit of power counts
            else:
                label = ""
        yield index, LooseCell(cell, label, is_listed=not (across or is_units or label == columns.ROW_NUMBER))


def _text_left_of(loose: dict[Position, LooseCell], row: int, column: int) -> str:
    before = (loose.get((row, each)) for each in range(column - 1, max(column - _LABEL_REACH, 0), -1))
    value = next((cell.value for cell in before if cell), None)
    return cell_text(value) if isinstance(value, str) and number_in(value) is None else ""


def _labels(loose: dict[Position, LooseCell], numbers: dict[Position, float]) -> dict[Position, str]:
    """A number's label is its heading, the text over it or the text to its left. A harmless one excuses it."""
    labels = {position: cell.label for position, cell in loose.items() if cell.label}
    above: dict[Position, str] = {}
    for row, column in numbers:
        over = loose.get((row - 1, column))
        above[row, column] = above.get((row - 1, column), cell_text(over and over.value))
        texts = [text for text in (_text_left_of(loose, row, column), above[row, column]) if text]
        if texts and (row, column) not in labels:
            labels[row, column] = max(texts, key=lambda text: (is_harmless(text), may_raise_exposure(text)))
    return labels


def _rows_like_antennas(
    numbers: dict[Position, float], labels: dict[Position, str], few_numbers: dict[Position, float]
) -> set[int]:
    """The rows of numbers that make a dish, along a row or down a column, and of those that nothing explains."""
    rows: set[int] = set()
    every = few_numbers | numbers
    for axis, least_unexplained in ((0, 2), (1, 3)):
        for _, group in groupby(sorted(every, key=lambda at: (at[axis], at)), key=lambda at: at[axis]):
            line = [at for at in group if axis == 0 or not is_not_sent(labels.get(at, ""))]
            loose = [at for at in line if at in numbers]
            unexplained = [at for at in loose if at not in labels]
            in_any_order = len({labels[at] for at in loose if at in labels}) <= 2
            candidates = (line, loose) if axis == 0 or len(line) < 8 else ()
            if any(is_dish([every[at] for at in each], in_any_order=in_any_order) for each in candidates):
                rows.update(row for row, _ in loose)
            elif len(unexplained) >= least_unexplained and not _is_a_count([numbers[at] for at in unexplained]):
                rows.update(row for row, _ in unexplained)
    return rows


def _is_a_count(numbers: list[float]) -> bool:
    """Whether some numbers only count the lines."""
    return numbers[0] in (0, 1) and all(number == numbers[0] + at for at, number in enumerate(numbers))


def consecutive(numbers: Iterable[int]) -> Iterator[list[int]]:
    for _, group in groupby(enumerate(sorted(numbers)), key=lambda each: each[1] - each[0]):
        yield [number for _, number in group]


def list_unread(reading: Reading, loose: dict[Position, LooseCell]) -> Iterator[str]:
    """A sentence for each part of the sheet that was not read."""
    grid = reading.grid
    for table in reading.tables:
        unknown = [at for at in table.own if at not in table.meanings]
        unknown += [at for at, figure in table.figures.items() if not figure.keys]
        for index in unknown:
            if table.has_heading(index) or any(
                own_cell(table, line, index) is not None for line in table.antenna_lines
            ):
                yield f"{table.field_name(index)} is not read."
        for why, group in groupby(sorted(table.left_out), key=table.left_out.get):
            for lines in consecutive(group):
                name = ", ".join(map(table.place, lines)) if table.header.across else grid.rows_name(lines)
                yield f"{name}: not read, since {'it' if len(lines) == 1 else 'each'} {why}."
        asides = table.lines.keys() - {*table.antenna_lines, *table.unit_lines, *table.left_out}
        for line in sorted(asides) if table.header.across else ():
            title = cell_text(cell_at(table.lines[line], table.title_at)) if table.title_at is not None else ""
            yield f"{table.line_name(line)}{f' {quoted(title)}' if title else ''} is not read."
    first_cells = {row: cell.value for (row, _), cell in reversed(loose.items()) if cell.is_listed}
    for rows in consecutive(first_cells):
        start = quoted(cell_text(first_cells[rows[0]]), 60)
        yield f"{grid.rows_name(rows)}, {start}, {'is' if len(rows) == 1 else 'are'} not read."
    yield from (f"{place}, {quoted(text, 60)}, is not read." for place, text in grid.remarks)
