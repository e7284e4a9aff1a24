"""Reads an antenna from a row of cells under our headings. The sheet's functions and the commands both use it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from .._functions.arguments import Number
from .._functions.cell_values import CellError, is_blank, quoted, read_text
from . import columns
from .columns import Column
from .model import Antenna
from .steps.used import Fault, InputError

_INPUTS = {column.heading.lower(): column for column in columns.INPUTS}
NUMBER_HEADINGS = tuple(column.heading for column in columns.INPUTS if isinstance(column.argument, Number))
NUMBER_STARTS = "0123456789.,-"  # the first character of a number, typed as text or not

DOUBLED = "the heading {} is there twice"
UNKNOWN = f'a number stands under the heading "{{}}". Mend the heading, or end it with {columns.NOT_USED}'
MISPLACED = f'an input stands under "{columns.ROW_NUMBER}". Was the row pasted one column too far left?'


def read_cell(column: Column, cell: object) -> float | str | None:
    """An input's value, or None if it is blank and may be. Raises CellError."""
    if column.argument is None:
        return read_text(cell) or None
    if column is not columns.FREQUENCY and is_blank(cell):
        return None
    return column.argument.read(cell)


def read_antenna(cells: Iterable[tuple[Column, object]]) -> Antenna | list[Fault]:
    """The antenna that the cells give, or a fault for each cell that cannot be read."""
    given: dict[str, Any] = {columns.MODEL.key: ""}
    faults = []
    for column, cell in cells:
        try:
            if (value := read_cell(column, cell)) is not None:
                given[column.key] = value
        except CellError as error:
            faults.append(Fault(column, f"{column.label} {error.reason}"))
    if note := given.pop(columns.NOTES.key, None):
        given["warnings"] = (note,)
    return faults or Antenna(**given)


def antenna_in(headings: Sequence[object], row: Sequence[object]) -> Antenna | None:
    """The antenna in a row, or None if the row is empty. Raises InputError for the first cell that cannot be read.

    Whether the inputs fit together is for `used` and `validity` to say.
    """
    names = [heading.lower() if isinstance(heading, str) else "" for heading in headings]
    cells = {_INPUTS[name]: cell for name, cell in zip(names, row, strict=True) if name in _INPUTS}
    if reason := next(_layout_faults(headings, names, row), None):
        raise InputError(Fault(columns.MODEL, reason))
    if all(map(is_blank, cells.values())):
        return None
    antenna = read_antenna((column, cells.get(column)) for column in columns.INPUTS)
    if isinstance(antenna, list):
        raise InputError(antenna[0])
    return antenna


def _layout_faults(headings: Sequence[object], names: list[str], row: Sequence[object]) -> Iterator[str]:
    """An input under a changed heading would count as blank, which can lower the power. So while a heading of ours is
    missing, no number may stand under one that we do not know.
    """
    lacks_a_heading = any(heading.lower() not in names for heading in NUMBER_HEADINGS)
    for heading, name, cell in zip(headings, names, row, strict=True):
        if is_blank(cell):
            continue
        if name in _INPUTS:
            if names.count(name) > 1:
                yield DOUBLED.format(heading)
        elif name == columns.ROW_NUMBER.lower():
            if isinstance(cell, str | bool):
                yield MISPLACED
        elif lacks_a_heading and not name.endswith(columns.NOT_USED) and str(cell).strip()[0] in NUMBER_STARTS:
            yield UNKNOWN.format(quoted(str(heading or ""))[1:-1])
