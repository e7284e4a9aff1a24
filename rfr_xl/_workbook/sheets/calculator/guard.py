"""What keeps a part of the Calculator from showing results after its cells were shifted or typed over."""

from typing import NamedTuple

from ...._functions.sheet_only import ERROR
from ...._xlsx.addresses import Area
from ... import styles
from ...sheet import Sheet, text_literal

WIDTH = 11  # the columns that print
MARKS = WIDTH + 1
WORKING = WIDTH + 2
DAMAGED = f"{ERROR}cells were shifted, moved or typed over. Undo that, or mend the sheet with rfr-xl new --from."

_MARK = "·"


def fixed(row: int, column: int) -> str:
    return Area(row, column, row, column).absolute


def beside_label(row: int) -> str:
    """The input in column B. A plain reference would follow the cell when it is cut; this range stays."""
    return f"INDEX($A{row}:$C{row},2)"


def formulas_in(area: Area) -> str:
    return f"SUMPRODUCT(--_xlfn.ISFORMULA({area.text}))"


def holds_formulas(area: Area, count: int | None = None) -> str:
    """A test that a range still holds its formulas. Give `count` if not all of its cells have one."""
    height, width = area.shape
    return f"{formulas_in(area)}={count or height * width}"


def holds_labels(area: Area) -> str:
    return f'COUNTIF({area.text},"?*")={area.shape[0]}'


def write_marks(sheet: Sheet, line: Area) -> str:
    """Unseen marks along an edge, and the test that none has left it, as one does when cells shift."""
    for position in line.positions():
        sheet.put(*position, _MARK, styles.UNSEEN)
    test = f'COUNTIF({line.text},"{_MARK}")={max(line.shape)}'
    # Inputs are read by their column's number, so no column may come between them.
    return f"AND({test},COLUMNS({line.text})={line.shape[1]})"


class Guard(NamedTuple):
    """A list of tests in the working cells, from row `top`. Results rest on `intact`, so the tests cannot look at
    them: the message does, and a format then masks them.
    """

    sheet: Sheet
    top: int
    left: int

    @property
    def intact(self) -> str:
        return fixed(self.top, self.left + 1)

    def write(self, tests: dict[str, list[str]], results: list[str], otherwise: str) -> str:
        """Gives the message's formula. `results` are the tests of the cells that rest on `intact`."""
        cells = Area(self.top + 1, self.left + 1, self.top + len(tests), self.left + 1)
        formulas = {"Sheet intact": f"IFERROR(AND({cells.text}),FALSE)"}
        formulas |= {label: f"AND({','.join(each)})" for label, each in tests.items()}
        own = holds_formulas(cells._replace(top=self.top))
        formulas["Results in place"] = f"IFERROR(AND({self.intact},{own},{','.join(results)}),FALSE)"
        for row, (label, formula) in enumerate(formulas.items(), self.top):
            self.sheet.put(row, self.left, label, styles.WORKING)
            self.sheet.formula(row, self.left + 1, formula, styles.WORKING | {"num_format": "General"})
        last = fixed(cells.bottom + 1, cells.left)
        damaged = text_literal(DAMAGED)
        return f"IFERROR(IF(AND({last},_xlfn.ISFORMULA({last})),{otherwise},{damaged}),{damaged})"


def mask(sheet: Sheet, area: Area, message: str, by_opening: dict[str, styles.Style] | None = None) -> None:
    """Even a typed "Within Limits" then reads "Check inputs". Call it before the area's other formats."""
    damaged = f"IFERROR(OR({message}={text_literal(DAMAGED)},NOT(_xlfn.ISFORMULA({message}))),TRUE)"
    sheet.style_when(area, f'AND({damaged},IFERROR({{cell}}<>"",TRUE))', styles.VOIDED)
    sheet.colour(area, by_opening or {})
