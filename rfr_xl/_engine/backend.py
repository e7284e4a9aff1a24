"""formualizer, with our functions registered and its values translated."""

import math
import re
from collections.abc import Callable, Mapping
from functools import cache, partial
from itertools import chain
from typing import Any

import formualizer

from .._functions.call import call
from .._functions.cell_values import ERROR_NUMBERS, NA, NUM, VALUE
from .._functions.function import Function
from .._xlsx.addresses import address
from .._xlsx.book import ErrorValue, Value
from .._xlsx.package import MOST_UNPACKED_BYTES

# Functions that exist only in the copy that the engine loads.
FIT, EACH, ONE, REFUSE = "RFRXL_FIT", "RFRXL_EACH", "RFRXL_ONE", "RFRXL_REFUSE"
HOLDS, HOLDS_ARRAY = "RFRXL_HOLDS", "RFRXL_HOLDS_ARRAY"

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
_LONG_NUMBER = re.compile(r"(?=[0-9.]{17})[0-9]+\.[0-9]+")
_KINDS = {error: kind for kind, error in _ERRORS.items()}


def as_value(raw: Any) -> Value:
    if isinstance(raw, dict):
        return ErrorValue(_ERRORS.get(raw.get("kind", ""), UNSUPPORTED))
    if type(raw) in (int, float):
        return float(raw) + 0.0 if math.isfinite(raw) else ErrorValue(NUM)  # adding 0 turns −0 into 0
    value: Value = raw
    return value


def as_result(raw: Any) -> Value:
    """A formula's value. A number joined to a text has 15 digits in a spreadsheet, and up to 17 in formualizer."""
    if isinstance(raw, str) and len(raw) > 15:
        return _LONG_NUMBER.sub(lambda it: f"{float(it[0]):.15g}" if repr(float(it[0])) == it[0] else it[0], raw)
    return as_value(raw)


def _as_raw(cell: object) -> object:
    is_error = isinstance(cell, str) and cell in ERROR_NUMBERS
    return {"type": "Error", "kind": _KINDS.get(str(cell), "Error")} if is_error else cell


def _each(convert: Callable[[Any], object], cells: object) -> object:
    return [[convert(cell) for cell in row] for row in cells] if isinstance(cells, list) else convert(cells)


def _call(function: Function, *arguments: object) -> object:
    cells = [each if type(each) is float else _each(as_value, each) for each in arguments]
    return _each(_as_raw, call(function, cells))


def _fit(cells: Any, height: float, width: float) -> list[list[object]]:
    """A Ctrl+Shift+Enter formula fills its own range: one row or column repeats, and what is missing is #N/A."""

    def stretched(items: list[Any], length: float, missing: object) -> list[Any]:
        return (items * int(length) if len(items) == 1 else items + [missing] * int(length))[: int(length)]

    rows = stretched(cells if isinstance(cells, list) else [[cells]], height, [_as_raw(NA)])
    return [stretched(row, width, _as_raw(NA)) for row in rows]


def _elementwise(name: str, *arguments: Any) -> object:
    """Another workbook does the work, because a callback must not touch its own."""
    grids = [each if isinstance(each, list) else [[each]] for each in arguments]
    height, width = max(map(len, grids)), max(len(grid[0]) for grid in grids)
    scratch = formualizer.Workbook()
    sheet, rows = scratch.sheet("S"), zip(*(chain(*_fit(grid, height, width)) for grid in grids), strict=True)
    for row, cells in enumerate(rows, 1):
        for column, cell in enumerate(cells, 2):
            if cell is not None:
                sheet.set_value(row, column, cell)
        sheet.set_formula(row, 1, f"={name}({','.join(address(row, column + 2) for column in range(len(cells)))})")
    scratch.set_temporal_egress("serial")
    scratch.evaluate_all()
    results = [
        [scratch.get_value("S", row * width + column + 1, 1) for column in range(width)] for row in range(height)
    ]
    return results if height * width > 1 else results[0][0]


def load(
    data: bytes,
    functions: Mapping[str, Function],
    *,
    from_1904: bool,
    refuse: Callable[[float], None],
    tick: Callable[[], None],
    holds: Callable[..., object],
) -> Any:
    """A workbook ready to evaluate. `tick` runs at each of our calls."""

    def counted(function: Function, *arguments: object) -> object:
        tick()
        return _call(function, *arguments)

    def one(refusal: float, value: object) -> object:
        if isinstance(value, list):
            refuse(refusal)
        return value

    config = formualizer.EvaluationConfig()
    config.enable_parallel = False  # our functions hold the interpreter's lock anyway
    config.date_system = "1904" if from_1904 else "1900"
    limits = dict.fromkeys(("max_input_bytes", "max_expanded_bytes", "max_part_bytes"), 2 * MOST_UNPACKED_BYTES)
    workbook = formualizer.Workbook.from_bytes(
        data, config=formualizer.WorkbookConfig(eval_config=config), load_limits=limits
    )
    workbook.set_temporal_egress("serial")
    for name, function in functions.items():
        workbook.register_function(name, partial(counted, function))
    for name, helper in {
        FIT: _fit,
        EACH: _elementwise,
        ONE: one,
        REFUSE: refuse,
        HOLDS: holds,
        HOLDS_ARRAY: holds,
    }.items():
        workbook.register_function(name, helper)
    return workbook


@cache
def knows(function_name: str) -> bool:
    """Whether formualizer has that function. It publishes no list, so we ask it."""
    workbook = formualizer.Workbook()
    workbook.sheet("S").set_formula(1, 1, f"={function_name}()")
    try:
        return as_value(workbook.evaluate_cell("S", 1, 1)) not in ("#NAME?", UNSUPPORTED)
    except formualizer.ExcelEvaluationError:
        return False
