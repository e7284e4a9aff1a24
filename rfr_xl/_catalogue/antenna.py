"""RFR_ANTENNA: any result of the study's rules for one row of inputs."""

from functools import lru_cache

import numpy as np

from .._core.limits import EXCEEDING, WITHIN
from .._functions.arguments import STANDARD, Word
from .._functions.call import sentence
from .._functions.cell_values import VALUE, Cell, CellError, Rows, is_blank
from .._functions.function import Cells, Example, Values, declare_on_cells
from .._functions.library import DEFAULT_STANDARD, V60
from .._functions.sheet_only import ERROR
from .._study import columns, mitigation, row_results
from .._study.model import NO, YES
from .._study.row import antenna_in
from .._study.table import CHECK_INPUTS, TIER_ROWS, TIERS
from .._study.used import InputError, run

_MOST_REMEMBERED = 2**16  # a sheet asks about each row many times, often a column at a time
MISFIT = "the headings and the inputs must be two rows, or two columns, of the same length"

TIER_KEYS = (*(row.key for row in TIER_ROWS), "result", "where", "exceeds")
# These two go by the words of the Mitigation cell, which no formula can judge.
MITIGATION_KEYS = ("mitigation_confirmed", "mitigation_required")
_KEYS = (*row_results.KEYS, *TIER_KEYS, *(f"{tier}.{key}" for tier in TIERS for key in TIER_KEYS), *MITIGATION_KEYS)


class _Key(Word):
    @property
    def allowed(self) -> str:
        return "a key of the JSON, such as power_w, result or general.safe_distance_m; or check"


WHAT = _Key("what", "what", "The result that is wanted.", {key: key for key in _KEYS})
_HEADINGS = Cells("headings", "The headings, as on the Antennas sheet, in any order.")
_ROW = Cells("row", "One antenna's inputs, under those headings.")


def antenna(what: str, headings: Rows, row: Rows, standard: Rows) -> Cell:
    """One result for a row of inputs under the Antennas sheet's headings, such as the power used or the verdict."""
    tier, _, key = what.rpartition(".")
    cells = tuple(cell for rows in (headings, row, standard) for line in rows for cell in line)
    shapes = tuple((len(rows), len(rows[0])) for rows in (headings, row, standard))
    # TRUE equals 1, so the types are part of what is remembered.
    results = _results(cells, tuple(map(type, cells)), shapes, tier)
    if isinstance(results, str):
        return {"result": CHECK_INPUTS, "check": ERROR + sentence(results)}.get(key, VALUE)
    return results.get(key, "")


@lru_cache(_MOST_REMEMBERED)
def _results(
    cells: tuple[object, ...], types: tuple[type, ...], shapes: tuple[tuple[int, int], ...], tier: str
) -> dict[str, Cell] | str:
    """Every result by its key, or the fault in words. An empty row has no results."""
    if shapes[0] != shapes[1] or min(shapes[0]) > 1 or shapes[2] != (1, 1):
        return MISFIT
    count = max(shapes[0])
    try:
        if not (given := antenna_in(cells[:count], cells[count:-1])):
            return {}
        values: Values = {"antenna": given, "standard": _standard(cells[-1]), "tier": tier or given.tier}
        values["notes"] = " ".join(given.warnings) or None
        run(row_results.STEPS, values)
    except InputError as error:
        return error.fault.reason
    except CellError as error:
        return f"{STANDARD.label} {error.reason}"
    is_required = mitigation.is_missing(given) and _exceeds_general_limit(values)
    values["mitigation_confirmed"] = YES if mitigation.is_confirmed(given) else NO
    values["mitigation_required"] = YES if is_required else NO
    return {key: _as_cell(values.get(key)) for key in _KEYS if "." not in key}


def _standard(cell: object) -> str:
    return (not is_blank(cell) and STANDARD.read(cell)) or DEFAULT_STANDARD


def _exceeds_general_limit(values: Values) -> bool:
    if values["tier"] != "general":
        values = run(row_results.TIER_STEPS, values | {"tier": "general"})
    return bool(values["result"] == EXCEEDING)


def _as_cell(value: str | float | np.ndarray | None) -> Cell:
    if value is None:
        return ""
    return value if isinstance(value, str) else float(value)


_USUAL = tuple(column.heading for column in columns.USUAL[1:])
_BY_AMPLIFIER = (_USUAL[0], *(column.heading for column in columns.OF_POWER[:3]), *_USUAL[2:])

ANTENNA = declare_on_cells(
    antenna,
    (WHAT, _HEADINGS, _ROW, Cells(STANDARD.name, f"{STANDARD.help} If omitted: {DEFAULT_STANDARD}.", optional=True)),
    "The rules of a study, as the commands apply them",
    Example(("power_w", _BY_AMPLIFIER, (14.25, 200, 1.5, 2, 2.4, 49.1)), "283.18"),
    Example(("result", _USUAL, V60), EXCEEDING),
    Example(("occupational.result", _USUAL, V60), WITHIN),
)
