"""Compares the results in a file that Excel saved with those that it should hold. Each difference is a sentence."""

import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import TypeAlias

from ...._engine.evaluate import evaluate
from ...._xlsx.addresses import Position, address
from ...._xlsx.book import Book, ErrorValue, Value

BookValues: TypeAlias = Mapping[str, Mapping[Position, Value]]  # by sheet

_TOLERANCE = 1e-9
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")


def stored_in(file: Path) -> BookValues:
    book = Book(file.read_bytes())
    return {sheet: {cell.position: cell.value for cell in book.cells(sheet)} for sheet in book.package.sheets}


def calculated_from(file: Path) -> BookValues:
    """The result of every formula by our own engine, which reads only the file's inputs and formulas."""
    return evaluate(file.read_bytes())


def differences(found: BookValues, expected: BookValues) -> list[str]:
    return [
        f"{address(*position, sheet)} is {_shown(value)}, not {_shown(wanted)}."
        for sheet, cells in expected.items()
        for position, wanted in cells.items()
        if not _agree(value := found.get(sheet, {}).get(position), wanted)
    ]


def _agree(found: Value, expected: Value) -> bool:
    if isinstance(found, float) and isinstance(expected, float):
        return math.isclose(found, expected, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE**2)
    # A number that a formula joins to a text has the decimal mark of Excel's locale.
    return _DECIMAL_COMMA.sub(".", _shown(found)) == _DECIMAL_COMMA.sub(".", _shown(expected))


def _shown(value: Value) -> str:
    """Text is in quotes, so that it differs from a real error or a number that reads the same."""
    if isinstance(value, ErrorValue):
        return f"the error {value}"
    if value is None or isinstance(value, str):
        return f'"{value or ""}"'
    return str(value)
