"""Fits a workbook to IronCalc 0.9, which cannot ask where a reference lies or whether a range holds formulas.

The template asks both, to catch cells that were moved or pasted over. Each such question is replaced by its answer for
the file as it stands. ISNUMBER, ISERROR and TRIM of a range are asked of each cell, by MAP, and so stay live. No other
part of a formula changes, and no definition.
"""

from rfr_xl._xlsx.addresses import Area
from rfr_xl._xlsx.book import Book
from rfr_xl._xlsx.formulas import map_calls, split_call
from rfr_xl._xlsx.package import serialised

_ISFORMULA = "_xlfn.ISFORMULA("


def for_ironcalc(data):
    """The bytes of a copy in which ISFORMULA of a range or an INDEX, and ROW or COLUMN of INDEX(range,1), are known."""
    book = Book(data)
    trees = {sheet: book.package.xml(part) for sheet, part in book.package.sheets.items()}
    cells = {
        sheet: [cell for cell in book.cells(tree.iterfind("{*}sheetData/*")) if cell.formula]
        for sheet, tree in trees.items()
    }
    formulas = {sheet: {position for cell in each for position in _filled(cell)} for sheet, each in cells.items()}
    for sheet, each in cells.items():
        for cell in each:
            element = cell.element.find("{*}f")
            element.text = element.text and _answered(element.text, sheet, formulas)
    return book.package.patched({book.package.sheets[sheet]: serialised(tree) for sheet, tree in trees.items()})


def _filled(cell):
    return cell.formula.area.positions() if cell.formula.area else [cell.position]


def _answered(formula, sheet, formulas):
    def answer(opener, arguments):
        unchanged = f"{opener}{','.join(arguments)})"
        if opener in ("ISNUMBER(", "ISERROR(", "TRIM(") and ":" in arguments[0] and Area.parse(arguments[0]):
            return f"_xlfn.MAP({arguments[0]},_xlfn.LAMBDA(_xlpm.cell,{opener}_xlpm.cell)))"
        if opener not in (_ISFORMULA, "ROW(", "COLUMN("):
            return unchanged
        inner, picks = split_call(arguments[0])
        area = Area.parse(picks.pop(0) if inner == "INDEX(" else arguments[0])
        if not area or area.shape == (1, 1):
            return unchanged
        if opener == _ISFORMULA:
            flags = _flags(area, formulas[area.sheet or sheet])
            return f"INDEX({flags},{','.join(picks)})" if picks else flags
        if picks == ["1"]:
            return str(area.top if opener == "ROW(" else area.left)
        return unchanged

    return map_calls(formula, answer)


def _flags(area, formulas):
    rows = (
        ",".join(str((row, column) in formulas).upper() for column in range(area.left, area.right + 1))
        for row in range(area.top, area.bottom + 1)
    )
    return f"{{{';'.join(rows)}}}"
