"""What a cell may hold, and the spreadsheet's errors."""

from typing import TypeAlias

from .._text import printable

Cell: TypeAlias = float | str
Rows: TypeAlias = list[list[Cell]]

NA, NUM, VALUE = "#N/A", "#NUM!", "#VALUE!"

# Excel's number for each error, as CVErr takes it.
ERROR_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    VALUE: 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    NUM: 2036,
    NA: 2042,
    "#GETTING_DATA": 2043,
    "#SPILL!": 2045,
    "#CONNECT!": 2046,
    "#BLOCKED!": 2047,
    "#UNKNOWN!": 2048,
    "#FIELD!": 2049,
    "#CALC!": 2050,
    "#BUSY!": 2051,
}
# xlwings hands over the newer errors as COM status codes.
COM_ERRORS = {-2146828288 + number: error for error, number in ERROR_NUMBERS.items()}


class CellError(Exception):
    """A cell that an argument cannot take: the error to show, and a reason that follows the argument's name."""

    def __init__(self, error: str, reason: str) -> None:
        super().__init__(reason)
        self.error = error
        self.reason = reason


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def quoted(text: str, most: int = 30) -> str:
    """A user's text, made short and printable for a message."""
    shown = printable(text[:most])
    return f'"{shown}…"' if len(text) > most else f'"{shown}"'
