"""What formualizer cannot tell about a reference: whether its cell holds a formula or a date, and that it is broken."""

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from .._functions.cell_values import VALUE
from .._xlsx.addresses import Area, Position
from .._xlsx.formulas import function_name, map_calls, split_call
from .refusals import Unsupported
from .values import as_raw

HOLDS, HOLDS_ARRAY, UNDATED = "RFRXL_HOLDS", "RFRXL_HOLDS_ARRAY", "RFRXL_UNDATED"
A_DATE = "a date"  # what our functions get in place of one
FORMULA, DATE = "formula", "date"

_MOST_CELLS = 2**20
_MAY_APPLY = re.compile(r"ISFORMULA\(|#REF!", re.IGNORECASE)
_BROKEN = re.compile(r'[^("{]*#REF![^("{]*')
_COUNT_A_BROKEN_REFERENCE = {"ROWS", "COLUMNS", "COUNTBLANK", "ISFORMULA"}
_ENDS_IN_A_RELATIVE_ROW = re.compile(r"(?<![$0-9])[0-9]+\s*$")


class Place(NamedTuple):
    """Where a formula stands, with the workbook's defined names in lower case."""

    sheet: str
    row: int
    names: Mapping[str, str]

    def meaning(self, reference: str) -> str:
        return self.names.get(reference.strip().lower(), reference)

    def area(self, reference: str) -> Area | None:
        """The area that a reference or a name stands for, with its sheet in lower case."""
        area = Area.parse(self.meaning(reference))
        return area and area._replace(sheet=(area.sheet or self.sheet).lower())

    def top(self, reference: str, area: Area) -> str:
        """The area's first row, as a formula that stays true when filled down.

        Not ROW(reference), which formualizer would take for a dependency, and so for part of a circle.
        """
        moves = _ENDS_IN_A_RELATIVE_ROW.search(self.meaning(reference))
        return f"ROW(){area.top - self.row:+}" if moves else str(area.top)


def picked_from(reference: str) -> tuple[str, list[str]]:
    """Splits a call of INDEX into its range and its numbers. Any other reference comes back with no numbers."""
    opener, arguments = split_call(reference)
    if function_name(opener) == "INDEX" and len(arguments) in (2, 3):
        return arguments[0], [each.strip() or "0" for each in arguments[1:]]
    return reference, []


def may_inspect(formula: str) -> bool:
    return bool(_MAY_APPLY.search(formula))


class References:
    """Answers formulas' questions about what a cell holds, such as ISFORMULA.

    `cells[kind][sheet]` are those that hold that kind, by the sheet's name in lower case.
    """

    def __init__(self, sheets: Collection[str]) -> None:
        self._sheets = [name.lower() for name in sheets]
        self.cells: dict[str, dict[str, Collection[Position]]] = {FORMULA: {}, DATE: {}}

    def resolved(self, formula: str, place: Place) -> str:
        def resolve(opener: str, arguments: list[str]) -> str:
            name = function_name(opener)
            if name in _COUNT_A_BROKEN_REFERENCE and _BROKEN.fullmatch(place.meaning(arguments[0])):
                return "#REF!"
            if name != "ISFORMULA":
                return f"{opener}{','.join(arguments)})"
            if not (question := self.question(FORMULA, arguments[0], place)):
                raise Unsupported("gives ISFORMULA a computed range")
            return question

        return map_calls(formula, resolve)

    def question(self, kind: str, reference: str, place: Place) -> str | None:
        """A formula that calls `answer` about a range, or about INDEX of one."""
        reference, picks = picked_from(reference)
        area = place.area(reference)
        if not area or area.sheet not in self._sheets:
            return None
        height, width = area.shape
        is_array = kind == FORMULA and height * width > 1 and not picks
        if is_array and height * width > _MOST_CELLS:
            return None
        numbers = self._sheets.index(area.sheet), place.top(reference, area), area.left, height, width, *picks
        return f'{HOLDS_ARRAY if is_array else HOLDS}("{kind}",{",".join(map(str, numbers))})'

    def undated(self, reference: str, area: Area, place: Place) -> str:
        """A formula for a range's cells, with A_DATE in place of each date."""
        return f"{UNDATED}({self._sheets.index(area.sheet)},{place.top(reference, area)},{area.left},{reference})"

    def without_dates(self, sheet: float, top: float, left: float, rows: list[list[object]]) -> object:
        """UNDATED."""
        dates = self.cells[DATE][self._sheets[int(sheet)]]
        return [
            [A_DATE if (row, column) in dates else cell for column, cell in enumerate(cells, int(left))]
            for row, cells in enumerate(rows, int(top))
        ]

    def answer(
        self, kind: str, sheet: float, top: float, left: float, height: float, width: float, *picks: object
    ) -> object:
        """Whether each cell holds a formula, or whether any holds a date."""
        cells = self.cells[kind][self._sheets[int(sheet)]]
        lines = [range(int(top), int(top + height)), range(int(left), int(left + width))]
        if len(picks) == 1:
            picks = (1.0, *picks) if height == 1 else (*picks, 0.0)
        for axis, pick in enumerate(each or 0.0 for each in picks):
            if isinstance(pick, dict):  # an error
                return pick
            if not isinstance(pick, float | int) or pick < 0:
                return as_raw(VALUE)
            if int(pick) > len(lines[axis]):
                return as_raw("#REF!")
            if pick >= 1:
                lines[axis] = lines[axis][int(pick) - 1 : int(pick)]
        rows, columns = lines
        if len(rows) == len(columns) == 1:
            return (rows[0], columns[0]) in cells
        if kind == DATE:
            return any(row in rows and column in columns for row, column in cells)
        return [[(row, column) in cells for column in columns] for row in rows]
