"""Figures that a list prints and we compute too. They are compared, never used."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from ..._core import dish
from ..._functions import units
from ..._functions.cell_values import CellError, quoted
from ..._functions.units import PLAIN, Kind, Unit
from ..._study.results import Assessment
from ..._study.table import EFFICIENCY_ROW, FIGURE_ROWS, TIER_ROWS
from ..._xlsx.book import Value
from ..cells import is_data, rounding_of, shown, typed
from .headings import words_of

CLOSE = 0.01  # two values agree if they differ by no more than this share, or than their rounding
_WAVELENGTH = "wavelength_m"
_ROWS = {row.key: row for row in (EFFICIENCY_ROW, *FIGURE_ROWS, *TIER_ROWS)}
_TIER_WORDS = {"general": "general|public|uncontrolled", "occupational": r"occupational|\bcontrolled"}

# The kind of a figure's unit, words in its label, and what it may then be. The first that fits wins.
_LABELS: tuple[tuple[Kind, str, tuple[str, ...]], ...] = (
    (units.DENSITY, r"off.?axis|angle|\bdeg|°|\bat [0-9.]+ ?(m|ft|feet|met)", ()),
    (units.DENSITY, "limit|mpe", ("limit_mw_cm2",)),
    (units.DENSITY, "(1|one) (dia|largest)", ("one_diameter_mw_cm2",)),
    (units.DENSITY, "transition.*(boundary|far)", ("transition_mw_cm2",)),
    (units.DENSITY, "transition", ("transition_mw_cm2", "nearfield_mw_cm2")),  # filers print either end
    (units.DENSITY, "near.?field", ("nearfield_mw_cm2",)),
    (units.DENSITY, "far.?field", ("farfield_mw_cm2",)),
    (units.DENSITY, "ground", ("ground_mw_cm2",)),
    (units.DENSITY, "feed|sub.?reflector|flange|horn", ("feed_mw_cm2",)),
    (units.DENSITY, "surface|reflector", ("surface_mw_cm2",)),
    (units.LENGTH, "wavelength", (_WAVELENGTH,)),
    (units.LENGTH, "safe.*(distance|range)", ("safe_distance_m",)),
    (units.LENGTH, "far.?field", ("farfield_distance_m",)),
    (units.LENGTH, "near.?field", ("nearfield_distance_m",)),
    (units.POWER, "highest.*power.*beam", ("max_beam_power_w",)),
    (units.POWER, "highest.*power.*(reflector|aperture)", ("max_power_w",)),
    (units.FRACTION, "efficiency.*(calculated|from gain)|(calculated|implied).*efficiency", ("implied_efficiency",)),
)
_KINDS_BY_WORD = {"densit": units.DENSITY, "distance": units.LENGTH}


class Figure(NamedTuple):
    """`keys` name what the figure may be; none, if it is one that we do not compute."""

    label: str
    keys: tuple[str, ...]
    kind: Kind
    unit: Unit
    symbol: str


class Printed(NamedTuple):
    figure: Figure
    text: str
    value: float
    rounding: float


@lru_cache(4096)
def figure_named(label: str, symbols: tuple[str, ...] = ()) -> Figure | None:
    """`symbols` are the texts beside it, one of which may be its unit."""
    words = words_of(label)
    symbols = (*re.findall(r"[(\[]([^)\]]*)[)\]]", label), *symbols)
    stated = ((kind, symbol) for symbol in symbols for kind, _, _ in _LABELS if kind.find(symbol))
    implied = ((kind, kind.unit) for word, kind in _KINDS_BY_WORD.items() if word in words)
    kind, symbol = next(stated, None) or next(implied, (None, ""))
    for own_kind, pattern, keys in _LABELS:
        if own_kind is kind and re.search(pattern, words):
            return Figure(label, keys, kind, kind.find(symbol) or PLAIN, symbol)
    return None


def printed_in(cell: Value, figure: Figure, mark: str) -> Printed | None:
    if not figure.keys or not is_data(cell):
        return None
    text = typed(shown(cell))
    try:
        value = units.parse(text, figure.kind, figure.unit, mark if isinstance(cell, str) else ".")
    except CellError:
        return None
    has_unit = not text[-1].isdigit()
    return Printed(figure, text if has_unit else f"{text} {figure.symbol}", value, rounding_of(cell))


def differences(figures: Iterable[Printed], assessments: list[Assessment]) -> Iterator[str]:
    """A warning for each figure that is not ours. A band has two assessments, and any value between them agrees."""
    for each in figures:
        spans = [(min(ours), max(ours)) for ours in _candidates(each.figure, assessments)]
        if not spans or any(_agrees(each, low, high) for low, high in spans):
            continue
        scale = float(each.figure.unit.scale) if not each.figure.unit.is_level else 1
        ours = " or ".join(dict.fromkeys(f"{high / scale:.5g}" for _, high in spans))
        symbol = each.figure.kind.unit if each.figure.unit.is_level else each.figure.symbol
        yield f"The list prints {each.text} for {quoted(each.figure.label, 70)}, but its inputs give {ours} {symbol}."


def _agrees(printed: Printed, low: float, high: float) -> bool:
    if printed.value == 0:
        places = re.search(r"[.,]([0-9]+)", printed.text)
        return low <= printed.figure.unit.convert(f"0.{'0' * len(places[1] if places else '')}5")
    slack = max(abs(printed.value) * printed.rounding * (1 + 1e-9), CLOSE * high)
    return low - slack <= printed.value <= high + slack


def _candidates(figure: Figure, assessments: list[Assessment]) -> Iterator[list[float]]:
    named = [tier for tier, words in _TIER_WORDS.items() if re.search(words, figure.label.lower())]
    for key in figure.keys:
        for tier in named or _TIER_WORDS:
            if ours := [value for each in assessments if (value := _ours(each, key, tier)) is not None]:
                yield ours


def _ours(assessment: Assessment, key: str, tier: str) -> float | None:
    if key == _WAVELENGTH:
        return float(dish.wavelength(assessment.used.frequency_ghz))
    if _ROWS.get(key) in TIER_ROWS:
        return assessment.tiers[tier].figure(_ROWS[key])
    value: float | None = getattr(assessment.regions, key, None)
    return value
