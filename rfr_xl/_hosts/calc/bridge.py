"""The UNO component that the Basic module calls: Calc's cells in, Calc's values out.

A copy of this file runs in LibreOffice's own Python, which may be as old as 3.8 and has no rfr_xl.
"""

from __future__ import annotations

import struct
from pathlib import Path
from typing import TYPE_CHECKING, Any

import unohelper  # type: ignore[import-not-found]
from com.sun.star.sheet import XFunctionAccess  # type: ignore[import-not-found]
from com.sun.star.util.NumberFormat import DATETIME, LOGICAL  # type: ignore[import-not-found]

if TYPE_CHECKING:
    from .link import ERROR_CODES, Link
else:
    from rfr_xl_link import ERROR_CODES, Link

_ERRORS = {code: error for error, code in ERROR_CODES.items()}
# To Calc an error is a NaN that carries its code.
_NANS = {error: struct.unpack("<d", struct.pack("<Q", 0x7FF8 << 48 | code))[0] for error, code in ERROR_CODES.items()}
_OTHER_ERROR = "#VALUE!"
_MERGED = "a merged cell"
_GENERAL = 0

_link = Link(Path(__file__).parent)
_kinds_by_format: dict[str, int] = {}


def _argument(given: Any) -> Any:
    """A reference comes as a VBA range."""
    if isinstance(given, (int, float, str)):
        return given
    if given is None:  # Calc drops an array when a later one holds an error; it must not count as omitted
        return _OTHER_ERROR
    if isinstance(given, tuple):
        return [[value if value == value else _error_in(value) for value in row] for row in given]
    # The quick way. It gives 0 for an error, so it is not believed when it finds nothing.
    if given.Count == 1 and isinstance(value := given.Value, (bool, float, str)) and value:
        code = given.NumberFormat
        if code not in _kinds_by_format:
            _kinds_by_format[code] = _kind(given.CellRange, given.CellRange.NumberFormat)
        return [[_as_formatted(value, _kinds_by_format[code])]]
    return _rows(given.CellRange)


def _error_in(nan: float) -> str:
    return _ERRORS.get(struct.unpack("<Q", struct.pack("<d", nan))[0] & 0xFFFF, _OTHER_ERROR)


def _rows(cells: Any) -> list[list[Any]]:
    rows = [list(row) for row in cells.getDataArray()]
    # Reading formats is slow, and only numbers need it. Headings and spare rows have none.
    if any(isinstance(value, float) for row in rows for value in row):
        _apply_formats(cells, rows)
        if len(rows) == 1 and _is_merged_from_above(cells):
            rows[0] = [
                _MERGED if _is_merged_from_above(cells.getCellByPosition(x, 0)) else value
                for x, value in enumerate(rows[0])
            ]
    for y, row in enumerate(rows):
        while None in row:
            x = row.index(None)
            row[x] = _ERRORS.get(cells.getCellByPosition(x, y).getError(), _OTHER_ERROR)
    return rows


def _is_merged_from_above(cells: Any) -> bool:
    """Such an input seems to hold for this row too, but would arrive as a blank, or as a value that nobody sees."""
    cursor = cells.Spreadsheet.createCursorByRange(cells)
    cursor.collapseToMergedArea()
    return bool(cursor.RangeAddress.StartRow < cells.RangeAddress.StartRow)


def _apply_formats(cells: Any, rows: list[list[Any]]) -> None:
    corner = cells.RangeAddress
    for alike in cells.getUniqueCellFormatRanges():
        if kind := _kind(cells, alike.NumberFormat):
            for block in alike.RangeAddresses:
                columns = slice(block.StartColumn - corner.StartColumn, block.EndColumn - corner.StartColumn + 1)
                for row in rows[block.StartRow - corner.StartRow : block.EndRow - corner.StartRow + 1]:
                    row[columns] = [_as_formatted(value, kind) for value in row[columns]]


def _kind(cells: Any, format_key: int) -> int:
    """Calc keeps dates and TRUE as numbers: only the format tells them apart. 0 for any other format."""
    if format_key == _GENERAL:
        return 0
    document = cells.Spreadsheet.DrawPage.Forms.Parent  # the active document may be another
    return int(document.NumberFormats.getByKey(format_key).Type & (DATETIME | LOGICAL))


def _as_formatted(value: Any, kind: int) -> Any:
    if not kind or not isinstance(value, float):
        return value
    return bool(value) if kind == LOGICAL else {}


def _result(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_result, value))
    return _NANS.get(value, value)


class Bridge(unohelper.Base, XFunctionAccess):  # type: ignore[misc]
    def __init__(self, context: object) -> None:
        pass

    def callFunction(self, name: str, arguments: tuple[Any, ...]) -> Any:
        # Reading a cell may calculate it, and so come back here: every cell is read before the helper is asked.
        return _result(_link.call(name, [_argument(each) for each in arguments]))


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Bridge, "rfr_xl.Bridge", ())
