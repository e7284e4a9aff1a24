"""Says what of a list was not read."""

from collections.abc import Iterator
from itertools import groupby

from ..._functions.cell_values import cell_text, quoted
from ..._xlsx.addresses import Position, consecutive
from ..files.grid import cell_at
from .antennas import own_cell
from .loose_cells import LooseCell
from .model import Reading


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
