"""Array operations that formualizer lacks. It calls them back under these names."""

from collections.abc import Callable
from itertools import chain
from typing import Any

import formualizer

from .._functions.cell_values import NA
from .._xlsx.addresses import address
from .values import as_raw

FIT, EACH = "RFRXL_FIT", "RFRXL_EACH"

_TESTS: dict[str, Callable[[object], bool]] = {
    "ISBLANK": lambda cell: cell is None,
    "ISERROR": lambda cell: isinstance(cell, dict),
    "ISNUMBER": lambda cell: type(cell) in (float, int),
    "ISTEXT": lambda cell: isinstance(cell, str),
}


def fit(cells: Any, height: float, width: float) -> list[list[object]]:
    """A Ctrl+Shift+Enter formula fills its own range: one row or column repeats, and what is missing is #N/A."""
    rows = _stretched(_grid(cells), int(height), [as_raw(NA)])
    return [_stretched(row, int(width), as_raw(NA)) for row in rows]


def elementwise(name: str, *arguments: Any) -> object:
    """The function of that name, applied to one element of each argument at a time."""
    grids = [_grid(each) for each in arguments]
    if (test := _TESTS.get(name.upper())) and len(grids) == 1:
        results = [[test(cell) for cell in row] for row in grids[0]]
    else:
        results = _on_scratch_sheet(name, grids)
    return results[0][0] if len(results) == len(results[0]) == 1 else results


def _on_scratch_sheet(name: str, grids: list[list[list[Any]]]) -> list[list[Any]]:
    """Another workbook does the work, because a callback must not touch its own."""
    height = max(map(len, grids))
    width = max(len(grid[0]) for grid in grids)
    columns = [chain.from_iterable(fit(grid, height, width)) for grid in grids]
    scratch = formualizer.Workbook()
    sheet = scratch.sheet("S")
    for row, cells in enumerate(zip(*columns, strict=True), 1):
        for column, cell in enumerate(cells, 2):
            if cell is not None:
                sheet.set_value(row, column, cell)
        references = ",".join(address(row, column + 2) for column in range(len(cells)))
        sheet.set_formula(row, 1, f"={name}({references})")
    scratch.set_temporal_egress("serial")
    scratch.evaluate_all()
    results = [scratch.get_value("S", row + 1, 1) for row in range(height * width)]
    return [results[row * width : (row + 1) * width] for row in range(height)]


def _grid(cells: Any) -> list[list[Any]]:
    return cells if isinstance(cells, list) else [[cells]]


def _stretched(items: list[Any], length: int, missing: object) -> list[Any]:
    if len(items) == 1:
        return items * length
    return (items + [missing] * length)[:length]
