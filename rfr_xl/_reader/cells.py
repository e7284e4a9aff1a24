"""What one cell of a table says."""

import datetime
import re

from .._functions.arguments import Number
from .._functions.cell_values import VALUE, CellError
from .._functions.units import Unit
from .._study.columns import Column
from .._xlsx.book import ErrorValue, Value
from .grid import tidy

_MOST_CHARACTERS = 32_767  # in a workbook's cell


def as_text(cell: Value) -> str:
    if isinstance(cell, ErrorValue):
        raise CellError(cell, f"is the error {cell}")
    if isinstance(cell, str) and len(cell) > _MOST_CHARACTERS:
        raise CellError(VALUE, f"is longer than {_MOST_CHARACTERS:,} characters")
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return "" if cell is None else str(cell).upper() if isinstance(cell, bool) else tidy(cell)


def unit_of(column: Column, text: str) -> Unit | None:
    """The unit that a text such as "(MHz)" or "in feet" names for this column."""
    if not isinstance(column.argument, Number):
        return None
    symbol = text.strip(" _-.,/:*()[]{}")
    find = column.argument.kind.find
    return find(symbol) or find(re.sub(r"^in[\W_]+?", "", symbol, flags=re.IGNORECASE))
