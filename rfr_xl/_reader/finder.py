"""Finds the antenna table in a grid: which way it runs, and what each heading means."""

from itertools import islice
from typing import NamedTuple

from .._errors import UserError
from .._functions.cell_values import is_blank
from .._study.columns import FEED, MODEL
from .._xlsx.book import Value
from .grid import HEAD_ROWS, Grid, Lines, cell_at, tidy, transposed
from .headings import LABEL, REQUIRED, UNITS_HEADING, Heading, recognised, resembles
from .table import Field, Header, Table

_HEAD_COLUMNS = 50


class Found(NamedTuple):
    """The line that names the most quantities. With `across`, each antenna is a column and the line is one too."""

    score: int = 0
    across: bool = False
    line: int = 0

    @property
    def found(self) -> bool:
        return self.score > 1

    @property
    def complete(self) -> bool:
        return self.score == len(REQUIRED)


def _headings(cells: list[Value]) -> dict[int, Heading]:
    found = {index: recognised(tidy(cell)) for index, cell in enumerate(cells) if isinstance(cell, str)}
    has_model = any(heading and heading.column is MODEL for heading in found.values())
    return {
        index: Heading(MODEL) if heading.column is LABEL else heading
        for index, heading in found.items()
        if heading and not (has_model and heading.column is LABEL)
    }


def find_header(rows: Lines) -> Found:
    best, head = Found(), list(islice(rows.items(), HEAD_ROWS))
    for across in (False, True):
        for number, cells in transposed((n, row[:_HEAD_COLUMNS]) for n, row in head).items() if across else head:
            score = len(
                {each.column for each in _headings(cells[:HEAD_ROWS]).values() if each.column in (*REQUIRED, LABEL)}
            )
            if score > best.score and (best := Found(score, across, number)).complete:
                return best
    return best


def holds_a_list(grid: Grid) -> bool:
    return find_header(grid.rows).score >= len(REQUIRED) - 1


def table_in(grid: Grid) -> Table:
    header = find_header(grid.rows)
    if not header.found:
        raise UserError(f"no antenna list was found. It needs the headings {', '.join(c.heading for c in REQUIRED)}.")
    lines = transposed(grid.rows.items()) if header.across else grid.rows
    table = Table(
        grid,
        Header(header.across, header.line),
        lines[header.line],
        {n: lines[n] for n in sorted(lines) if n > header.line},
        {},
    )
    headings, problems = _headings(table.headings), []
    # To ignore a feed's column for its unit would turn a failure into a pass.
    needed = (*REQUIRED, FEED) if any(resembles(FEED, str(cell)) for cell in table.headings) else REQUIRED
    for column in dict.fromkeys([*needed, *(heading.column for heading in headings.values())]):
        values = [index for index, each in headings.items() if each.column is column and not each.holds_units]
        units = [index for index, each in headings.items() if each.column is column and each.holds_units]
        if values and UNITS_HEADING.fullmatch(str(cell_at(table.headings, values[0] + 1))):
            units.append(values[0] + 1)
        if twins := next((each for each in (values, units) if len(each) > 1), None):
            names = " and ".join(map(table.field_name, twins[:4]))
            problems.append(f"{names} give the same quantity, {column.title.lower()}. Keep one, and rename the rest.")
        elif values:
            table.fields[column] = Field(values[0], headings[values[0]].unit, units[0] if units else None)
        elif column in needed:
            others = [
                table.field_name(n) for n, c in enumerate(table.headings) if n not in headings and not is_blank(c)
            ]
            unknown = f" Not understood: {', '.join(others[:12])}." if others else ""
            problems.append(f"no heading gives the {column.title.lower()}; write it as {column.heading}.{unknown}")
    if problems:
        raise UserError("\n".join(f"{table.line_name(header.line)}: {problem}" for problem in problems))
    return table
