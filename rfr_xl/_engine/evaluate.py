"""Evaluates a workbook's formulas from its inputs alone. A result that cannot be trusted is refused, never returned."""

from collections.abc import Collection, Mapping
from itertools import count
from typing import Any, NamedTuple, TypeAlias

import formualizer

from .._errors import UserError
from .._functions.catalogue import FUNCTIONS
from .._functions.function import Function
from .._progress import Report, silent
from .._xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, Position, address
from .._xlsx.book import Book, ErrorValue, Value
from .._xlsx.formulas import defined_name
from . import backend
from .backend import as_result
from .prepare import Prepared, Sheet

Values: TypeAlias = dict[str, dict[Position, Value]]

_DOUBTFUL_ERRORS = {
    backend.CIRCULAR: "depends on a circular reference",
    backend.UNSUPPORTED: "depends on something that the engine cannot evaluate",
    "#NAME?": "depends on a name that the engine does not know",
    "#REF!": "depends on a reference that the engine cannot follow",
    "#SPILL!": "depends on a spill that has no room",
    "#CALC!": "depends on an empty array",
}
_MOST_NAMED = 50


class Calculation(NamedTuple):
    """The value of every formula and of every cell that an array fills; and each array's area, by its first cell."""

    values: Values
    areas: dict[str, dict[Position, Area]]


def evaluate(data: bytes, report: Report = silent) -> Values:
    return calculate(Book(data), report=report).values


def calculate(
    book: Book,
    only: Mapping[str, Collection[Position]] | None = None,
    report: Report = silent,
    functions: Mapping[str, Function] = FUNCTIONS,
) -> Calculation:
    """With `only`, just those cells, the arrays, and what they depend on. A UserError names each cell that fails."""
    settings = {key: value for each in book.package.workbook for key, value in each.items()}
    if settings.get("fullPrecision") in ("0", "false"):
        raise UserError('"Set precision as displayed" is on, which the engine cannot follow. Turn it off in Excel.')
    report("Preparing", 0, 0)
    prepared, refused, calls = Prepared(book), list[float](), count(1)
    total = sum(len(sheet.formulas) for sheet in prepared.sheets.values())

    def tick() -> None:
        if not (done := next(calls)) % 1000:
            report("Calculating", done, total)

    def load() -> Any:
        from_1904 = settings.get("date1904") in ("1", "true")
        return backend.load(
            prepared.data, functions, from_1904=from_1904, refuse=refused.append, tick=tick, holds=prepared.holds
        )

    try:
        workbook = load()
        lost = {each["name"].lower() for each in workbook.name_import_diagnostics}
        if lost and not lost.isdisjoint(map(defined_name, prepared.words)):
            prepared = Prepared(book, lost)
            workbook = load()
        if only is None:
            workbook.evaluate_all()
        else:
            # A cell that reads part of a spill does not call for the spill by itself.
            for wanted in ({name: sheet.arrays for name, sheet in prepared.sheets.items()}, only):
                workbook.evaluate_cells([(name, *position) for name, cells in wanted.items() for position in cells])
    except (formualizer.ExcelEvaluationError, formualizer.ParserError, OSError, RuntimeError, ValueError) as error:
        raise UserError(f"the engine cannot calculate this workbook: {error}") from error

    calculation = Calculation({}, {})
    problems = [prepared.refusals[int(index)] for index in sorted(set(refused))]
    for name, sheet in prepared.sheets.items():
        calculation.areas[name] = areas = {at: _area(workbook, name, at) for at in sheet.arrays}
        cells = {*sheet.formulas, *(position for area in areas.values() for position in area.positions())}
        calculation.values[name] = values = {at: as_result(workbook.get_value(name, *at)) for at in cells}
        problems += _doubts(workbook, name, sheet, values) if not refused else []
    if problems:
        more = [f"and {len(problems) - _MOST_NAMED:,} more cells"] if len(problems) > _MOST_NAMED else []
        raise UserError("\n".join(f"{line}." for line in problems[:_MOST_NAMED] + more))
    return calculation


def _area(workbook: Any, sheet: str, position: Position) -> Area:
    spill = workbook.inspect_cell(address(*position, sheet)).cell.to_dict()["spill"]
    return (spill and Area.parse(spill["extent"].rpartition("!")[2])) or Area(*position, *position)


def _doubts(workbook: Any, name: str, sheet: Sheet, values: Mapping[Position, Value]) -> list[str]:
    doubts = []
    for row, column in sheet.formulas:
        value = values[row, column]
        if isinstance(value, ErrorValue) and value in _DOUBTFUL_ERRORS:
            if value != "#REF!" or (row, column) not in sheet.broken_references:
                doubts.append(f"{address(row, column, name)} {_DOUBTFUL_ERRORS[value]}")
        elif (row, column) not in sheet.arrays and any(
            beside not in values and beside not in sheet.typed and workbook.get_value(name, *beside) is not None
            for beside in ((min(row + 1, LAST_ROW), column), (row, min(column + 1, LAST_COLUMN)))
        ):
            # formualizer spills such a formula, where Excel would pick one of its values.
            doubts.append(f"{address(row, column, name)} gives several values, but was not entered as an array")
    return doubts
