"""Calls a worksheet function on cells and ranges. Nothing here raises: an error is its text."""

import math
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arguments import Argument
from .cell_values import ERROR_NUMBERS, NA, NUM, VALUE, Cell, CellError, Rows, is_blank
from .function import Cells, Function, Values
from .rules import CAUTIONS, Rule, apply
from .sheet_only import ERROR, OK, WARNING

# A whole column against a whole row would fill the memory.
_MOST_CELLS = 2**22
_SEQUENCES = (list, tuple, np.ndarray)

Grid = NDArray[np.object_]


def call(function: Function, cells: Sequence[object]) -> Cell | Rows:
    """Calls a worksheet function as a spreadsheet would.

    Each argument is one cell's value or a list of rows; so is the result.
    """
    try:
        if len(cells) > len(function.arguments):
            raise CellError(VALUE, "too many arguments")
        given = [_unwrapped(cell) for cell, _ in zip_longest(cells, function.arguments)]
        with np.errstate(all="ignore"):
            if function.kind == "cells":
                return _on_cells(function, given)
            if function.kind == "total":
                return _total(function, *map(_grid, given))
            if any(isinstance(cell, _SEQUENCES) for cell in given):
                return _many(function, [_grid(cell) for cell in given])
            return _check(function, given) if function.kind == "check" else _one(function, given)
    except CellError as error:
        return f"{ERROR}{error.reason}." if function.kind == "check" else error.error


def _unwrapped(cell: object) -> object:
    """A range of one cell as its value, and one of a single row as a flat list."""
    if isinstance(cell, np.ndarray):
        cell = cell.tolist()
    while isinstance(cell, (list, tuple)) and len(cell) == 1:
        cell = cell[0]
    return cell


def _rows(cell: Any) -> list[list[Any]]:
    """A range or a single value as rows. A flat list is one row."""
    if not isinstance(cell, _SEQUENCES):
        return [[cell]]
    rows = list(map(list, cell)) if all(isinstance(each, _SEQUENCES) for each in cell) else [list(cell)]
    widths = set(map(len, rows))
    if len(widths) != 1 or 0 in widths:
        raise CellError(VALUE, "a range is empty or ragged")
    return rows


def _grid(cell: Any) -> Grid:
    rows = _rows(cell)
    return np.fromiter((value for each in rows for value in each), object).reshape(len(rows), -1)


def _on_cells(function: Function, given: Sequence[object]) -> Cell | Rows:
    values = [
        _rows(cell) if isinstance(argument, Cells) else argument.read(cell)
        for argument, cell in zip(function.arguments, given, strict=True)
    ]
    outcome: Cell | Rows = function.formula(*values)
    return outcome


def _read(argument: Argument | Cells, cell: object) -> Any:
    value = argument.read(cell)
    return np.float64(value) if type(value) is float else value  # numpy overflows to infinity; Python raises


def _one(function: Function, cells: Sequence[object]) -> Cell | Rows:
    values = function.complete(
        {each.name: _read(each, cell) for each, cell in zip(function.arguments, cells, strict=True)}
    )
    if not all(apply(rule.holds, values) for rule in function.rules):
        return NUM
    outcome = apply(function.formula, values)
    return [[_plain(value) for value in row] for row in outcome] if function.kind == "table" else _plain(outcome)


def _plain(outcome: object) -> Cell:
    value = np.asarray(outcome).item()
    if isinstance(value, str):
        return value
    return float(value) if math.isfinite(value) else NUM


def _check(function: Function, cells: Sequence[object]) -> str:
    given = {}
    for argument, cell in zip(function.arguments, cells, strict=True):
        try:
            given[argument.name] = argument.read(cell)
        except CellError as error:
            return ERROR + sentence(f"{argument.label} {error.reason}")
    values = function.complete(given)
    # A later rule takes the earlier ones for granted.
    for rule in function.rules:
        if not apply(rule.holds, values):
            return ERROR + sentence(explain(function, rule, values))
    cautions = [explain(function, rule, values) for rule in CAUTIONS if not apply(rule.holds, values)]
    return WARNING + sentence("; ".join(cautions)) if cautions else OK


def explain(function: Function, rule: Rule, values: Values) -> str:
    label = next(argument.label for argument in function.arguments if argument.name == rule.argument)
    return f"{label} {apply(rule.explain, values)}"


def sentence(text: str) -> str:
    return text if text.endswith((".", "?")) else f"{text}."


def _broadcast(grids: Sequence[Grid]) -> tuple[int, ...]:
    try:
        shape = np.broadcast_shapes(*(grid.shape for grid in grids))
    except ValueError:
        raise CellError(VALUE, "the ranges' shapes do not fit") from None
    if math.prod(shape) > _MOST_CELLS:
        raise CellError(VALUE, "the ranges give too many results")
    return shape


def _many(function: Function, grids: Sequence[Grid]) -> Rows:
    """Cells that differ only in their numbers are computed together."""
    shape = _broadcast(grids)
    if function.kind == "table":
        raise CellError(VALUE, "one antenna at a time")
    outcomes = np.empty(shape, object)
    if function.kind == "check":
        outcomes.flat[:] = [_check(function, cells) for cells in np.broadcast(*grids)]
    else:
        numbers, codes, others = zip(*map(_split, function.arguments, grids), strict=True)
        groups = np.ravel_multi_index(codes, [len(each) for each in others])
        for group in np.unique(groups):
            members = groups == group
            picks = np.unravel_index(group, [len(each) for each in others])
            given = {
                argument.name: other[pick] if pick else np.broadcast_to(number, shape)[members]
                for argument, number, other, pick in zip(function.arguments, numbers, others, picks, strict=True)
            }
            outcomes[members] = _together(function, given, int(members.sum()))
    rows: Rows = outcomes.tolist()
    return rows


def _split(argument: Argument | Cells, grid: Grid) -> tuple[NDArray[np.float64], NDArray[np.intp], list[object]]:
    """A range's numbers; and for each other cell, a code above 0 that indexes its word, its error or None."""
    numbers, codes = np.zeros(grid.size), np.zeros(grid.size, np.intp)
    others: dict[object, int] = {float: 0}
    for index, cell in enumerate(grid.flat):
        try:
            value = argument.read(cell)
        except CellError as error:
            value = error.error
        if type(value) is float:
            numbers[index] = value
        else:
            codes[index] = others.setdefault(value, len(others))
    return numbers.reshape(grid.shape), codes.reshape(grid.shape), list(others)


def _together(function: Function, given: Values, count: int) -> object:
    for value in given.values():
        if isinstance(value, str) and value in ERROR_NUMBERS:
            return value
    values = function.complete(given)
    outcomes = np.broadcast_to(apply(function.formula, values), count)
    sound = np.isfinite(outcomes) if outcomes.dtype.kind != "U" else np.ones(count, bool)
    for rule in function.rules:
        sound &= apply(rule.holds, values)
    cells = (outcomes if outcomes.dtype.kind == "U" else outcomes.astype(float)).astype(object)
    cells[~sound] = NUM
    return cells


def _total(function: Function, densities: Grid, limits: Grid) -> Cell:
    if limits.size != 1 and limits.shape != densities.shape:
        return VALUE
    sources = [
        [_read(argument, cell) for argument, cell in zip(function.arguments, pair, strict=True)]
        for pair in np.broadcast(densities, limits)
        if not all(map(is_blank, pair))
    ]
    return _plain(function.formula(*np.transpose(sources))) if sources else NA
