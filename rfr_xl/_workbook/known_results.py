"""The results of Antennas' sound rows, from one call of RFR_ANTENNA, which spares the engine most of a long study.

The engine still calculates each row's verdict, its guards and the figures that the sheet rounds.
"""

from collections.abc import Iterator
from decimal import ROUND_HALF_UP
from typing import Any

from .._catalogue.antenna import ANTENNA
from .._core.limits import EXCEEDING, WITHIN
from .._functions.call import call
from .._study import format, settings
from .._xlsx.addresses import Position
from .._xlsx.book import Value
from .contents import HEADER_ROW, PLACES, Contents, Entry, place_of

_ROUNDED = {format.figure_key(row, tier) for row, tier in format.FIGURES.values() if row.rounding != ROUND_HALF_UP}
_KEYS = [key for key in format.COMPUTED_BY_KEY if key not in ("result", *format.GUARDS, *_ROUNDED)]
_HEADINGS = list(PLACES)[: PLACES[format.SPACER]]


def known_results(contents: Contents) -> dict[str, dict[Position, Value]]:
    """The results that those cells' formulas will give, by sheet and position."""
    standard = contents.inputs.get(settings.STANDARD.name, {}).get((0, 0), Entry())
    has_arrays = any(entry.shape for entry in contents.cells[format.SHEET].values())  # which may fill other rows
    if standard.formula or has_arrays:
        return {}
    places = list(map(place_of, _KEYS))
    known: dict[Position, Value] = {}
    for row, cells in _typed_rows(contents):
        answers: Any = call(ANTENNA, [["result", *_KEYS], _HEADINGS, cells, standard.value])
        verdict, *results = answers[0]
        if verdict in (WITHIN, EXCEEDING):
            known.update(((row, place), result) for place, result in zip(places, results, strict=True))
    return {format.SHEET: known}


def _typed_rows(contents: Contents) -> Iterator[tuple[int, list[Value]]]:
    """The rows whose inputs are all plain numbers and texts, with their cells as the sheet will hold them."""
    typed, blank = contents.cells[format.SHEET], Entry()
    for number, row in enumerate(range(HEADER_ROW + 1, contents.last_row + 1), 1):
        entries = [typed.get((row, place), blank) for place in range(2, len(_HEADINGS) + 1)]
        if not any(entry.formula or type(entry.value) not in (float, str, type(None)) for entry in entries):
            yield row, [float(number), *(_as_written(entry.value) for entry in entries)]


def _as_written(value: Value) -> Value:
    """XlsxWriter keeps 16 digits of a number."""
    return float(f"{value:.16G}") if isinstance(value, float) else value
