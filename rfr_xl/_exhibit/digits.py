"""How many digits a number gets: no more than its inputs warrant."""

from collections.abc import Iterable
from decimal import ROUND_HALF_UP, ROUND_UP, Decimal

from .._study.table import Row, shown

_LEAST_WITH_ZEROS = Decimal("0.0001")
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST_TYPED = 6  # an input with more digits was converted from another unit, or comes from a formula


def significant(value: float, digits: int = 4, rounding: str = ROUND_HALF_UP) -> str:
    """Rounded to that many significant digits, but never short of the units, and without trailing zeros."""
    decimals = digits - 1 - Decimal(shown(value)).adjusted()
    return trimmed(value, max(decimals, 0), rounding)


def trimmed(value: float, decimals: int | None, rounding: str = ROUND_HALF_UP) -> str:
    """Rounded to that many decimals, without trailing zeros."""
    return f"{Decimal(shown(value, decimals, rounding)).normalize() + 0:f}"


def as_typed(value: float) -> str:
    """An input in full, unless it has more digits than anybody types."""
    typed = significant(value, _MOST_TYPED)
    return typed if Decimal(typed) == Decimal(shown(value)) else significant(value, _MOST_TYPED - 1)


def figure(row: Row, value: float) -> str:
    """A result as the sheet rounds it, but to at most four significant digits, or five for a distance."""
    most_digits = 5 if row.key.endswith("_m") else 4
    decimals = most_digits - len(str(int(value)).lstrip("0"))
    return shown(value, min(max(decimals, 0), row.decimals or 0), row.rounding)


def small_density(value_mw_cm2: float) -> str:
    """Rounded up to two digits, with a power of ten if the zeros would not fit a column.

    >>> small_density(0.00123), small_density(4.21e-6)
    ('0.0013', '4.3×10⁻⁶')
    """
    rounded = significant(value_mw_cm2, 2, ROUND_UP)
    if Decimal(rounded) >= _LEAST_WITH_ZEROS:
        return rounded
    digits, exponent = f"{Decimal(rounded):.1e}".split("e")
    return f"{digits}×10{exponent.translate(_SUPERSCRIPTS)}"


def span(values: Iterable[float]) -> str:
    """Such as "14 to 14.5", or one number if they are all the same."""
    ordered = sorted(values)
    return " to ".join(dict.fromkeys([as_typed(ordered[0]), as_typed(ordered[-1])]))
