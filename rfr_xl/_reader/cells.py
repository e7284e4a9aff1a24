"""What one cell of a table says."""

import datetime
import re
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache

from .._core import ranges
from .._functions import units
from .._functions.arguments import Number
from .._functions.cell_values import VALUE, CellError, is_blank, quoted
from .._functions.units import PLAIN, Unit
from .._study.columns import Column
from .._xlsx.book import ErrorValue, Value
from .files.grid import cell_at, tidy
from .grid_table import Field, Table

_MOST_CHARACTERS = 32_767  # in a workbook's cell
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}  # as East Asian keyboards type
_STARTS_WITH_NUMBER = re.compile(r"[-+−~≈<>≤≥]?\s*[.,]?\d")
_AMOUNT = re.compile(r"([-+−]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+))\s*(\D.{0,11})?")
_NOTHING = re.compile(r"n/?\.?a\.?|none|nil|not applicable|[-–—]+", re.IGNORECASE)
_AT_FREQUENCY = re.compile(r"(?:\bat|@)\s*([0-9]+(?:[.,][0-9]+)?)\s*([GM]Hz)?", re.IGNORECASE)
_LOOKS_LIKE_A_UNIT = re.compile(r"\b(?:dB\w*|[kKmM]?W|[kMG]Hz|hp)\b")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^]-]*)')  # the text that a number format shows
_INPUT_KINDS = (units.FREQUENCY, units.POWER, units.LENGTH, units.GAIN)


def as_text(cell: Value) -> str:
    if isinstance(cell, ErrorValue):
        raise CellError(cell, f"is the error {cell}")
    if isinstance(cell, str) and len(cell) > _MOST_CHARACTERS:
        raise CellError(VALUE, f"is longer than {_MOST_CHARACTERS:,} characters")
    return shown(cell)


def shown(cell: Value) -> str:
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, bool):
        return str(cell).upper()
    return "" if cell is None else tidy(cell)


def typed(text: str) -> str:
    """A number or a word as it was meant, whatever keyboard typed it."""
    return text.strip() if text.isascii() else tidy(text).translate(_FULL_WIDTH)


def means_nothing(cell: Value) -> bool:
    """Blank, or a word such as n/a."""
    return is_blank(cell) or (isinstance(cell, str) and bool(_NOTHING.fullmatch(typed(cell))))


def is_data(cell: Value) -> bool:
    """Whether a cell is meant as a quantity, well formed or not, and is no word."""
    if isinstance(cell, str) and not isinstance(cell, ErrorValue):
        return bool(_STARTS_WITH_NUMBER.match(typed(cell)))
    return cell is not None


def number_in(cell: Value) -> float | None:
    """The number in a cell that holds nothing else, or only an input's unit. For looking around, not for reading."""
    if isinstance(cell, float):
        return cell
    match = isinstance(cell, str) and _AMOUNT.fullmatch(typed(cell))
    if not match or (match[2] and not any(kind.find(match[2]) for kind in _INPUT_KINDS)):
        return None
    return float(match[1].replace("−", "-").replace(",", "."))


def rounding_of(cell: Value) -> float:
    """Half a step in the last digit of a cell's number, as a share of that number."""
    digits = re.search(r"[0-9]*[.,]?[0-9]+", shown(cell))
    number = Decimal(digits[0].replace(",", ".")) if digits else Decimal(0)
    return float(Decimal(5).scaleb(int(number.as_tuple().exponent) - 1) / number) if number else 0


def frequency_named(text: str) -> float | None:
    """In GHz, from words such as "at 29.75" or "@ 14250 MHz"."""
    if not (match := _AT_FREQUENCY.search(text)):
        return None
    digits = match[1].replace(",", ".")
    unit = match[2] or ("GHz" if float(digits) <= ranges.FREQUENCY_GHZ.high else "MHz")
    return (units.FREQUENCY.find(unit) or PLAIN).convert(digits)


def without_frequency(text: str) -> str:
    return _AT_FREQUENCY.sub("", text).replace("()", "").strip()


@lru_cache(4096)
def unit_of(column: Column, text: str) -> Unit | None:
    """The unit that a text such as "(MHz)" or "in feet" names for this column."""
    if not isinstance(column.argument, Number):
        return None
    symbol = typed(text).strip(" _-.,/:*()[]{}")
    find = column.argument.kind.find
    return find(symbol) or find(re.sub(r"^in[\W_]+?", "", symbol, flags=re.IGNORECASE))


def unit_in(column: Column, cell: Value) -> Unit | None:
    """The unit that follows the number in a cell."""
    if not isinstance(cell, str) or cell[-1].isdigit():
        return None
    return unit_of(column, re.split(r"\d", typed(cell))[-1])


def looks_like_a_unit(text: str) -> bool:
    """Whether a short text is about power, gain or frequency in some unit, known or not."""
    return len(text) < 20 and bool(_LOOKS_LIKE_A_UNIT.search(text))


def named_unit(column: Column, cell: Value) -> Unit | None:
    """The unit in a cell that is there to hold one."""
    if means_nothing(cell):
        return None
    if unit := unit_of(column, str(cell)):
        return unit
    raise CellError(VALUE, f"has the unit {quoted(shown(cell))}, which does not fit")


def stated_unit(table: Table, line: int, column: Column, field: Field, more: list[Unit]) -> Unit | None:
    """The unit of a bare number: its heading, a cell beside it, its format and `more` must agree on one."""
    cells = table.lines[line]
    found = {*more, field.unit}
    if field.units_at is not None:
        found.add(named_unit(column, cell_at(cells, field.units_at)))
    elif is_blank(cell_at(table.headings, field.at + 1)) and (beside := cell_at(cells, field.at + 1)):
        found.add(unit_of(column, str(beside)))
    if table.grid.formats and (code := table.grid.formats.get(table.position(line, field.at))):
        if "%" in _LITERAL.sub("", code) and unit_of(column, "%"):
            return PLAIN  # the cell shows 65% and holds 0.65
        found.update(units_shown(column, code))
    found.discard(None)
    if len(found) > 1:
        raise CellError(VALUE, "has two different units, in its heading, beside it or in its format")
    return found.pop() if found else None


def units_shown(column: Column, code: str) -> Iterator[Unit | None]:
    """A number format may show another unit in each of its sections."""
    for section in code.split(";"):
        literal = "".join(map("".join, _LITERAL.findall(section)))
        if looks_like_a_unit(literal) and not unit_of(column, literal):
            cure = f"Give it as {column.heading}, in a plain format"
            raise CellError(
                VALUE, f"has a number format that shows {quoted(literal.strip())}, which does not fit. {cure}"
            )
        yield unit_of(column, literal)
