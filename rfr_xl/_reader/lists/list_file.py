"""A list in a workbook: which sheet holds it, and what the others hold."""

from ..._errors import UserError, concerning
from ..._functions.cell_values import quoted
from ..._study import format
from ..choices import Choices, sheet_option
from ..files.workbook_file import Workbook
from .doubts import Known, doubt_about
from .finder import best_header, holds_a_list
from .outside import Outside


def list_sheet_of(workbook: Workbook, choices: Choices) -> str:
    """Stops if several sheets hold antennas, unless the user chose one."""
    if not workbook.sheets:
        raise UserError("the workbook has no worksheet.")
    if chosen := choices.sheet_among(workbook.sheets):
        return chosen
    if len(workbook.sheets) == 1:
        return workbook.sheets[0]
    heads = {name: workbook.head(name) for name in workbook.sheets}
    lists = [name for name, grid in heads.items() if holds_a_list(grid, choices)]
    if len(lists) > 1:
        raise UserError(several_sheets(lists))
    scores = {name: best_header(grid, choices)[0] for name, grid in heads.items()}
    return max(scores, key=lambda name: (scores[name], name.strip().lower() == format.SHEET.lower()))


def several_sheets(names: list[str]) -> str:
    return (
        f"the sheets {', '.join(map(quoted, names))} each hold antennas, and only one can be read. "
        f"Put them all on one sheet, or choose with {' or '.join(map(sheet_option, names))}"
    )


def beside_the_list(workbook: Workbook, sheet: str, others: list[str], known: Known, choices: Choices) -> list[str]:
    """What is unread. Stops at whatever on those other sheets casts doubt on the list, unless the user chose it."""
    unread, problems = [], []
    if doubt := doubt_about(sheet, known):
        problems.append(f"the name of sheet {quoted(sheet)} {doubt}. Put that in the table, or rename the sheet.")
    for name in others:
        with concerning(f"sheet {name}"):
            grid = workbook.whole_grid(name) if choices.sheet is None else workbook.head(name)
        if grid.rows or grid.remarks:
            unread.append(f"sheet {quoted(name)} is not read.")
        if choices.sheet is not None:
            continue
        outside = Outside()
        for row, cells in grid.rows.items():
            outside.add_row(row, cells)
        doubts = [doubt for _, doubt in outside.doubts(known)]
        doubts += [f"{place} {doubt}" for place, text in grid.remarks if (doubt := doubt_about(text, known))]
        if doubts:
            cure = f"Put it in the list, or if this sheet does not count, add {sheet_option(sheet)}"
            problems.append(f"sheet {name}: {doubts[0]}. {cure}")
    if problems:
        raise UserError("\n".join(problems))
    return unread
