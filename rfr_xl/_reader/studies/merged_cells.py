"""Merged input cells. A merge shows its first cell's value, while the cells under it stay blank or keep old values."""

from collections.abc import Collection

from ..._errors import UserError
from ..._functions.cell_values import cell_text, is_blank, quoted
from ..._xlsx.addresses import Area
from ..grid_table import Table


def spread_merged_inputs(table: Table, rows: Collection[int] | None = None) -> list[str]:
    """Gives an input that is merged down a column to each row in use that it covers, and returns a notice for each.

    `rows` are those in use, if not all of the table's lines are. Raises UserError for any other merge of their inputs.
    """
    in_use = table.lines if rows is None else rows
    input_columns = {field.at + 1 for field in table.fields.values()}
    notices, problems = [], []
    for area in table.grid.merged:
        if not any(area.left <= column <= area.right for column in input_columns):
            continue
        covered = [row for row in range(area.top, area.bottom + 1) if row in in_use]
        if covered and (area.left < area.right or area.top <= table.header.line):
            problems.append(f"cells {area.text} are merged, so it is unclear which input they give. Unmerge them.")
        elif lower_rows := [row for row in covered if row > area.top]:
            notices.append(_spread(table, area, lower_rows))
    if problems:
        raise UserError("\n".join(problems))
    return notices


def _spread(table: Table, area: Area, lower_rows: list[int]) -> str:
    grid = table.grid
    value = grid.get(area.top, area.left)
    hidden = [grid.get(row, area.left) for row in lower_rows]
    for row in lower_rows:
        grid.put((row, area.left), value)

    shown = "the blank" if is_blank(value) else quoted(cell_text(value))
    notice = f"cells {area.text} are merged, so {shown} under {table.heading(area.left - 1)} is taken for each row"
    if replaced := [quoted(cell_text(each)) for each in hidden if not is_blank(each) and each != value]:
        notice += f", in place of the hidden {', '.join(dict.fromkeys(replaced))}"
    return f"{notice}. The sheet itself cannot read it so: unmerge the cells, and fill each."
