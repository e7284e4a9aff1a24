"""Values on their way from and to formualizer, whose errors are dictionaries."""

import math
import re
from typing import Any

from .._functions.cell_values import ERROR_NUMBERS, NA, NUM, VALUE
from .._xlsx.book import ErrorValue, Value

CIRCULAR, UNSUPPORTED = ErrorValue("#CIRC!"), ErrorValue("#ERROR!")
_ERRORS = {
    "Null": "#NULL!",
    "Div": "#DIV/0!",
    "Value": VALUE,
    "Ref": "#REF!",
    "Name": "#NAME?",
    "Num": NUM,
    "Na": NA,
    "Spill": "#SPILL!",
    "Calc": "#CALC!",
    "Circ": CIRCULAR,
}
_KINDS = {error: kind for kind, error in _ERRORS.items()}
_LONG_NUMBER = re.compile(r"(?=[0-9.]{17})[0-9]+\.[0-9]+")


def as_value(raw: Any) -> Value:
    if type(raw) is str:
        return raw
    if type(raw) is float or type(raw) is int:
        return raw + 0.0 if math.isfinite(raw) else ErrorValue(NUM)  # adding 0 turns −0 into 0
    if isinstance(raw, dict):
        return ErrorValue(_ERRORS.get(raw.get("kind", ""), UNSUPPORTED))
    value: Value = raw
    return value


def as_result(raw: Any) -> Value:
    """A formula's value. A number joined to a text has 15 digits in a spreadsheet, and up to 17 in formualizer."""
    if type(raw) is str:
        return _LONG_NUMBER.sub(_shortened, raw) if "." in raw else raw
    return as_value(raw)


def _shortened(digits: re.Match[str]) -> str:
    number = float(digits[0])
    return f"{number:.15g}" if repr(number) == digits[0] else digits[0]


def as_raw(cell: object) -> object:
    if isinstance(cell, str) and cell in ERROR_NUMBERS:
        return {"type": "Error", "kind": _KINDS.get(cell, "Error")}
    return cell
