"""Numbers typed as text, with or without a unit."""

import math
import re
from dataclasses import dataclass, replace
from decimal import Context, Decimal
from typing import NamedTuple

from . import coordinates
from .cell_values import VALUE, CellError, quoted

# Decimal arithmetic keeps "5 cm" exactly on the bound of 0.05 m. With no traps, an overflow is infinity.
_EXACT = Context(traps=[])


class Unit(NamedTuple):
    """value = number × scale + offset; for a level in decibels, 10^(number/10) × scale."""

    scale: str = "1"
    offset: str = "0"
    is_level: bool = False

    def convert(self, digits: str) -> float:
        if self is PLAIN:
            return float(digits) + 0  # which also drops the sign of a zero
        number = _EXACT.create_decimal(digits)
        if self.is_level:
            number = _EXACT.power(10, _EXACT.divide(number, 10))
        return float(_EXACT.fma(number, Decimal(self.scale), Decimal(self.offset)))


PLAIN = Unit()


@dataclass(frozen=True)
class Kind:
    """A kind of quantity: the unit that we compute in, and every unit that may be typed for it.

    A latitude or a longitude also has `hemispheres`: their letters, the positive one first.
    """

    unit: str
    units: dict[str, Unit]
    hemispheres: str = ""

    def find(self, symbol: str) -> Unit | None:
        """Letter case decides only where it must: mW and MW differ, so "mw" is no unit."""
        symbol = "".join(symbol.split()).translate(_SPELLINGS).removesuffix(".")
        if symbol in self.units:
            return self.units[symbol]
        alike = {unit for name, unit in self.units.items() if name.lower() == symbol.lower()}
        return alike.pop() if len(alike) == 1 else None


_SPELLINGS = str.maketrans({"²": "2", "^": None, "µ": "u", "μ": "u", "′": "'", "’": "'", "″": '"', "”": '"', "º": "°"})


def _kind(unit: str, spellings: dict[str, Unit]) -> Kind:
    return Kind(unit, {name: value for names, value in spellings.items() for name in names.split()})


FREQUENCY = _kind(
    "GHz", {"GHz gigahertz": PLAIN, "MHz megahertz": Unit("1e-3"), "kHz": Unit("1e-6"), "Hz": Unit("1e-9")}
)
POWER = _kind(
    "W",
    {
        "W watt watts": PLAIN,
        "mW milliwatt milliwatts": Unit("1e-3"),
        "kW kilowatt kilowatts": Unit("1e3"),
        "MW": Unit("1e6"),
        "dBW": Unit(is_level=True),
        "dBm": Unit("1e-3", is_level=True),
    },
)
LENGTH = _kind(
    "m",
    {
        "m meter meters metre metres": PLAIN,
        "cm centimeter centimeters centimetre centimetres": Unit("0.01"),
        "mm millimeter millimeters millimetre millimetres": Unit("0.001"),
        "km": Unit("1000"),
        "ft foot feet '": Unit("0.3048"),
        'in inch inches "': Unit("0.0254"),
    },
)
AREA = _kind(
    "m²",
    {
        "m2 sqm sq.m": PLAIN,
        "cm2 sqcm sq.cm": Unit("1e-4"),
        "mm2": Unit("1e-6"),
        "ft2 sqft sq.ft": Unit("0.09290304"),
        "in2 sqin sq.in": Unit("0.00064516"),
    },
)
EIRP = _kind("dBW", {"dBW": PLAIN, "dBm": Unit(offset="-30")})
GAIN = _kind("dBi", {"dBi dBic dB": PLAIN, "dBd": Unit(offset="2.15")})
LOSS = _kind("dB", {"dB": PLAIN})
FRACTION = _kind("", {"% percent": Unit("0.01")})
COUNT = _kind("", {})
ANGLE = _kind("degrees", {"° deg degree degrees": PLAIN, "rad radian radians": Unit(repr(math.degrees(1)))})
LATITUDE = replace(ANGLE, hemispheres="NS")
LONGITUDE = replace(ANGLE, hemispheres="EW")
DENSITY = _kind("mW/cm²", {"mW/cm2": PLAIN, "W/m2": Unit("0.1"), "uW/cm2": Unit("1e-3"), "W/cm2": Unit("1e3")})

_SPACE = "[ \u00a0\u2009\u202f]"
_QUANTITY = re.compile(rf"([-+−]?)([0-9.,]+(?:{_SPACE}[0-9]{{3}}[0-9.,]*)*)([eE][-+]?[0-9]+)?(.*)", re.DOTALL)
_REST_OF_A_BAND = re.compile(r"\s*(?:[a-z]?hz)?\s*(?:[-–—−~]|to)\s*[0-9]", re.IGNORECASE)
_LEAD = "[1-9][0-9]{0,2}"
_ONE_GROUP = re.compile(rf"{_LEAD}([.,])[0-9]{{3}}")
_GROUPED = re.compile(rf"{_LEAD}([.,]|{_SPACE})[0-9]{{3}}(?:\1[0-9]{{3}})*(?:(?!\1)[.,][0-9]+)?")
_UNGROUPED = re.compile(r"[0-9]+[.,]?[0-9]*|[.,][0-9]+")


def decimal_mark(text: str) -> str | None:
    """The decimal mark that a typed number proves, if any: "14,25" proves the comma, "1,250" nothing."""
    match = _QUANTITY.fullmatch(text.strip())
    if match and _UNGROUPED.fullmatch(match[2]) and not _ONE_GROUP.fullmatch(match[2]):
        return next((mark for mark in ".," if mark in match[2]), None)
    return None


def parse(text: str, kind: Kind, unit: Unit = PLAIN, mark: str = ".") -> float:
    """The value of a typed quantity. `unit` serves if the text names none.

    Only `mark` may stand before exactly three digits: any other sign there could be a thousands separator.
    """
    if kind.hemispheres and (degrees := coordinates.parse(text, kind.hemispheres)) is not None:
        return degrees
    match = _QUANTITY.fullmatch(text.strip())
    if not match:
        raise CellError(VALUE, f"is {quoted(text)}, not a number")
    sign, digits, exponent, symbol = match.groups("")
    if kind is FREQUENCY and _REST_OF_A_BAND.match(symbol):
        raise CellError(VALUE, f"is {quoted(text)}, a band: give each edge a row of its own")
    if (single := _ONE_GROUP.fullmatch(digits)) and single[1] != mark:
        choices = f"{digits.replace(single[1], mark) if mark else digits + '0'} or {digits.replace(single[1], '')}"
        raise CellError(VALUE, f"is {quoted(text)}, which is ambiguous: write {choices}")
    if not _UNGROUPED.fullmatch(digits):
        if not (grouped := _GROUPED.fullmatch(digits)):
            raise CellError(VALUE, f"is {quoted(text)}, not a number")
        digits = digits.replace(grouped[1], "")
    if symbol:
        if (named := kind.find(symbol)) is None:
            wanted = f"{kind.unit} or a like unit" if kind.unit else "a plain number"
            raise CellError(VALUE, f"is {quoted(text)}, whose unit does not fit: use {wanted}")
        unit = named
    return unit.convert(sign.replace("−", "-") + digits.replace(",", ".") + exponent)
