"""Finds the tables of antennas in a grid: which way they run, and where each starts and ends."""

from collections.abc import Iterator
from itertools import islice, pairwise

from ..._study import columns
from ..._study.columns import Column
from ..._xlsx.book import Value
from ..cells import is_data, looks_like_a_unit, shown
from ..choices import Choices, column_option
from ..files.grid import HEAD_ROWS, Grid, cell_at, transposed
from ..grid_table import Header, Table
from .headings import Trait
from .printed import figure_named
from .stacked import join_headings

_HEAD_COLUMNS = 50
# The quantities that make a list, each with the columns that can give it.
_MAIN = (
    {columns.MODEL},
    {columns.FREQUENCY},
    {columns.POWER, columns.AMPLIFIER, columns.EIRP},
    {columns.DIAMETER, columns.WIDTH},
    {columns.GAIN, columns.EFFICIENCY},
)
_NEARLY_A_LIST = 3
NO_LIST = (
    f"no antenna list was found. It needs headings such as {', '.join(each.heading for each in columns.USUAL)}. "
    f"To say what one of yours means, add {column_option('ITS HEADING', 'power')}"
)


def _score(cells: list[Value], choices: Choices) -> int:
    """How many of the main quantities a line of headings names."""
    headings = (choices.heading(cell) for cell in cells if isinstance(cell, str) and not is_data(cell))
    named = {heading.column for heading in headings if heading}
    return sum(not named.isdisjoint(group) for group in _MAIN)


def best_header(grid: Grid, choices: Choices) -> tuple[int, Header]:
    """The line that names the most quantities, with their number."""
    head = list(islice(grid.rows.items(), HEAD_ROWS))
    best = 0, Header(across=False, line=0)
    for across in (False, True):
        lines = transposed((number, row[:_HEAD_COLUMNS]) for number, row in head).items() if across else head
        for number, cells in lines:
            score = _score(cells[:HEAD_ROWS], choices)
            # A column of names outscores a column of their symbols.
            if score > best[0] or (
                across and best[1].across and score == best[0] and _is_wordier(cells, grid, best[1])
            ):
                best = score, Header(across, number)
            if best[0] == len(_MAIN) and not across:
                return best
    return best


def _is_wordier(cells: list[Value], grid: Grid, rival: Header) -> bool:
    """Whether the rival holds only short symbols, and these cells do not."""
    rivals = [cell_at(row, rival.line - 1) for row in islice(grid.rows.values(), HEAD_ROWS)]
    return sum(len(shown(cell)) for cell in cells) > 2 * sum(len(shown(cell)) for cell in rivals)


def holds_a_list(grid: Grid, choices: Choices) -> bool:
    """Whether a sheet is a list, or nearly one."""
    return best_header(grid, choices)[0] >= _NEARLY_A_LIST


def tables_in(grid: Grid, choices: Choices) -> list[Table]:
    score, header = best_header(grid, choices)
    if score < 2:
        return []
    if header.across:
        return list(_down_the_page(grid, header, choices))
    return list(_row_by_row(grid, header.line, choices))


def _row_by_row(grid: Grid, best_row: int, choices: Choices) -> Iterator[Table]:
    """Each row of headings starts a table, which takes the rows down to the next one."""
    rows = sorted(grid.rows)
    starts = [at for at, row in enumerate(rows) if row == best_row or _is_header(grid.rows[row], choices)]
    starts = sorted({at + 1 if _has_subheadings(grid, rows[at], choices) else at for at in starts})
    tables = [Table(grid, Header(across=False, line=rows[at]), grid.rows[rows[at]], {}) for at in starts]
    for table in tables:
        join_headings(table, choices)
    upper_rows = {row for table in tables for row, _ in table.joined}
    for table, (start, end) in zip(tables, pairwise([*starts, len(rows)]), strict=True):
        table.lines = {row: grid.rows[row] for row in rows[start + 1 : end] if row not in upper_rows}
        yield table


def _has_subheadings(grid: Grid, row: int, choices: Choices) -> bool:
    """Whether the next row finishes these headings, as Power and Gain do under Transmit."""
    below = grid.rows.get(row + 1, [])
    texts = [cell for cell in below if shown(cell)]
    return len(texts) > 1 and below != grid.rows[row] and not any(map(is_data, texts)) and _score(below, choices) > 1


def _is_header(cells: list[Value], choices: Choices) -> bool:
    numbers = islice(filter(is_data, cells), 2)
    return len(list(numbers)) < 2 and _score(cells, choices) >= _NEARLY_A_LIST


def _down_the_page(grid: Grid, header: Header, choices: Choices) -> Iterator[Table]:
    """Tables whose labels stand in one column. Each has one frequency, and ends with the last row that we know."""
    labels = {row: shown(cell_at(cells, header.line - 1)) for row, cells in sorted(grid.rows.items())}
    runs = _runs(grid, header.line)
    figures = {row for row in runs if figure_named(labels[row], symbols_in(grid.rows[row][header.line :]))}
    inputs: dict[int, Column] = {}
    anchors: list[int] = []
    bands: list[int] = []
    for row in runs:
        if row not in figures and (heading := choices.heading(labels[row])):
            inputs[row] = heading.column
            if heading.column is columns.FREQUENCY:
                (bands if Trait.STAND_IN in heading.traits else anchors).append(row)
    for row in bands if anchors else ():  # such as the heading of a table of limits
        del inputs[row]
    starts = _starts(_one_for_each_table(anchors, inputs), inputs, labels, runs, figures)
    known = sorted({*inputs, *figures})
    at = 0
    for start, end in pairwise([*starts, max(grid.rows) + 1]):
        while at + 1 < len(known) and known[at + 1] < end:
            at += 1
        last = known[at]
        while last + 1 < end and runs.get(last + 1) == runs[last]:
            last += 1
        rows = [row for row in range(start, last + 1) if row in runs]
        lines = transposed((row - start + 1, grid.rows[row]) for row in rows)
        yield Table(grid, header, lines.pop(header.line, []), lines, first_index=start)


def symbols_in(cells: list[Value]) -> tuple[str, ...]:
    """The short texts in a row, among which its unit is."""
    texts = (shown(cell) for cell in cells if isinstance(cell, str))
    found = (text.split()[-1] if is_data(text) else text for text in texts if text)
    return tuple(text for text in found if (len(text) < 12 and not is_data(text)) or looks_like_a_unit(text))


def _runs(grid: Grid, label_column: int) -> dict[int, int]:
    """For each row of a table, the first of the unbroken rows that it is among. Prose is a row with one cell."""
    runs: dict[int, int] = {}
    for row, cells in sorted(grid.rows.items()):
        filled = [index for index, cell in enumerate(cells) if shown(cell)]
        if filled and filled != [label_column - 1] and filled != [0]:
            runs[row] = runs.get(row - 1, row)
    return runs


def _one_for_each_table(anchors: list[int], inputs: dict[int, Column]) -> list[int]:
    """Frequencies with no other input between them belong to one table."""
    order = {row: at for at, row in enumerate(inputs)}
    return anchors[:1] + [row for before, row in pairwise(anchors) if order[row] != order[before] + 1]


def _starts(
    anchors: list[int], inputs: dict[int, Column], labels: dict[int, str], runs: dict[int, int], figures: set[int]
) -> list[int]:
    """The first row of each table: where the labels start again, or else where the rows were last broken."""
    if not inputs:
        return []
    opener = min(inputs)
    starts = [runs[opener]]
    for above, below in pairwise(anchors):
        between = [row for row in range(above + 1, below + 1) if row in inputs]
        same_label = [row for row in between if labels[row] == labels[opener]]
        same_column = [row for row in between if inputs[row] is inputs[opener] and runs[row] == runs[below]]
        models = [row for row in between if inputs[row] is columns.MODEL and runs[row] == runs[below]]
        unbroken = [row for row in between if runs[row] > above and runs[row] == runs[below]]
        opener = (same_label or same_column or models or unbroken[:1] or [below])[-1]
        ahead = range(runs[opener], opener)
        given = {inputs[row] for row in range(starts[-1], runs[opener]) if row in inputs}
        is_whole = all(not given.isdisjoint(group) for group in _MAIN if columns.MODEL not in group)
        if runs[opener] > above and figures.isdisjoint(ahead) and (is_whole or inputs.keys().isdisjoint(ahead)):
            starts.append(runs[opener])
        else:
            starts.append(opener)
    return starts
