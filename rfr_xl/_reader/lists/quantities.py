"""The values in one line of a list: numbers with their units, bands, pairs of sides, and words."""

import math
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ..._core import dish
from ..._functions import arguments, units
from ..._functions.arguments import Argument, Number, Word
from ..._functions.cell_values import NUM, VALUE, CellError, is_blank, quoted
from ..._functions.units import PLAIN, Unit, decimal_mark
from ..._study import columns
from ..._study.columns import Column
from ..._study.model import FIXED, MOVING
from ..._xlsx.book import Value
from ..cells import (
    as_text,
    frequency_named,
    means_nothing,
    named_unit,
    number_in,
    rounding_of,
    shown,
    stated_unit,
    typed,
    unit_in,
    without_frequency,
)
from ..choices import column_option
from ..files.grid import cell_at
from .headings import Trait
from .list_lines import says_no_unit
from .list_table import Input, ListTable
from .printed import CLOSE

_BAND = re.compile(r"([0-9.,]+)\s*([a-z]*hz)?\s*(?:[-–—−~]|to)\s*([0-9.,]+)\s*([a-z]*hz)?", re.IGNORECASE)
_PAIR = r"([0-9.,]+)\s*([^\d\s.,]*?)\s*[{}]\s*([0-9.,]+)\s*(\D*)"
_SIDES = re.compile(_PAIR.format("x×*"), re.IGNORECASE)
_AXES = re.compile(_PAIR.format("x×*/"), re.IGNORECASE)
_TIER_PARTS = re.compile(r"[/(),;]|\s-\s|\bor\b|exposure|environment|limits?", re.IGNORECASE)
_PLACES = re.compile(r"roof|ground|pole|wall|mast|tower|pedestal|pad|post|building|penetrating|az.?el", re.IGNORECASE)
_MOST_READINGS = 2000
_MOST_LOSS_DB = 10
_ZERO_IS_NONE = (columns.FEED, columns.WIDTH, columns.HEIGHT)
_IN_DECIBELS = (columns.GAIN, columns.EIRP, columns.LOSS)
# A blank here lowers the exposure, and some formats show an error as a blank.
_RAISING = (columns.POWER, columns.AMPLIFIER, columns.CARRIERS, columns.EIRP, columns.FEED)


class Quantity(NamedTuple):
    """A value, with the cell that it was read from. A gain may be stated `at_ghz`."""

    value: float
    source: Input
    cell: Value
    unit: Unit
    at_ghz: float | None = None

    @property
    def traits(self) -> Trait:
        return self.source.heading.traits

    @property
    def slack(self) -> float:
        """How far another value may be from this one and agree: its rounding, or 1 %."""
        column, share = self.source.heading.column, rounding_of(self.cell)
        number = abs(number_in(re.split(r"[^\d.,+-]", shown(self.cell))[0]) or 0)
        if column in _IN_DECIBELS:
            rounding_db = float(dish.decibels(1 + share)) if Trait.RATIO in self.traits else share * number
            return max(rounding_db, float(dish.decibels(1 + CLOSE)))
        if self.unit.is_level or "db" in shown(self.cell).lower():
            share = float(dish.ratio(share * number)) - 1
        return max(share, CLOSE) * self.value


@dataclass
class Values:
    """All that a line gives. A quantity has several values if several columns give it, or a band does."""

    numbers: dict[Column, list[Quantity]] = field(default_factory=dict)
    words: dict[Column, str] = field(default_factory=dict)
    is_band: bool = False
    warnings: list[str] = field(default_factory=list)
    problems: list[tuple[int, str]] = field(default_factory=list)

    def add(self, other: "Values") -> None:
        for column, found in other.numbers.items():
            self.numbers.setdefault(column, []).extend(found)
        for column, word in other.words.items():
            if self.words.setdefault(column, word) != word:
                raise CellError(VALUE, f"is {word}, but another column says {self.words[column]}. Keep one")
        self.is_band |= other.is_band
        self.warnings += other.warnings


class _Reading(NamedTuple):
    """What one cell gives, and the unit that is named for it."""

    values: Values
    unit: Unit | None = None
    is_power: bool = False


class LineReader:
    """`units_used` collects the units of the bare numbers at each index, with None where nothing names one."""

    def __init__(self, layout: ListTable, mark: str) -> None:
        self._layout = layout
        self._mark = mark
        self.units_used: dict[int, set[Unit | None]] = {each.field.at: set() for each in layout.numbers}
        self._readers = [(each, self._has_one_unit(each)) for each in layout.inputs]
        self._readings: dict[tuple[object, ...], _Reading] = {}  # a fleet repeats its values
        self._last_units: dict[int, Unit] = {}

    def read(self, line: int) -> Values:
        cells, values = self._layout.table.lines[line], Values()
        for source, has_one_unit in self._readers:
            column, index = source.heading.column, source.field.at
            cell = cell_at(cells, index)
            try:
                if column.argument is None:
                    values.words[column] = as_text(cell)
                    continue
                is_plain = has_one_unit and not self._layout.antennas[line]
                unit = source.field.unit if is_plain or means_nothing(cell) else self._unit(source, line)
                key = index, type(cell), cell, unit
                if not (reading := self._readings.get(key)):
                    reading = self._reading(source, column.argument, cell, unit)
                    if len(self._readings) < _MOST_READINGS:
                        self._readings[key] = reading
                values.add(reading.values)
                if reading.is_power:
                    self._mind_ditto(source, reading)
            except CellError as error:
                values.problems.append((index, f"{column.title.lower()} {error.reason}"))
        self._mind_loss(values)
        return values

    def _has_one_unit(self, source: Input) -> bool:
        """Whether nothing in a line itself can give this input's unit."""
        table, index = self._layout.table, source.field.at
        if not isinstance(source.heading.column.argument, Number):
            return True
        may_be_beside = not self._layout.has_heading(index + 1) and table.is_filled(index + 1)
        return source.field.units_at is None and not may_be_beside and not table.grid.formats

    def _reading(self, source: Input, argument: Argument, cell: Value, unit: Unit | None) -> _Reading:
        column, values = source.heading.column, Values()
        if means_nothing(cell):
            self._mind_blank(source, cell, values)
        elif isinstance(argument, Word):
            _read_word(column, argument, cell, values)
        elif isinstance(argument, Number):
            if (own_unit := unit_in(column, cell)) is None:
                self.units_used[source.field.at].add(unit)
            self._read_number(source, argument, cell, unit or PLAIN, values)
            return _Reading(values, own_unit or unit, is_power=argument.kind is units.POWER)
        return _Reading(values)

    def _mind_ditto(self, source: Input, reading: _Reading) -> None:
        """People write a unit once, and leave it out of the lines that follow."""
        index = source.field.at
        if reading.unit:
            self._last_units[index] = reading.unit
        elif last_unit := self._last_units.get(index):
            number = reading.values.numbers[source.heading.column][0].value
            if last_unit.convert(repr(number)) > number:
                raise CellError(VALUE, "has no unit, and one before it is not in watts. Give each its unit")

    def _mind_loss(self, values: Values) -> None:
        """A path's loss, or that of the cable from the modem, would take nearly all of an amplifier's power."""
        if columns.POWER in values.numbers or columns.AMPLIFIER not in values.numbers:
            return
        for loss in values.numbers.get(columns.LOSS, ()):
            if loss.value > _MOST_LOSS_DB and Trait.CHOSEN not in loss.traits:
                option = column_option(self._layout.table.heading(loss.source.field.at), "loss in dB")
                why = f"loss is over {_MOST_LOSS_DB} dB. If it truly lies between amplifier and flange, add {option} "
                values.problems.append((loss.source.field.at, why + "to the command"))

    def _mind_blank(self, source: Input, cell: Value, values: Values) -> None:
        table = self._layout.table
        if table.grid.hides_errors and is_blank(cell) and source.heading.column in _RAISING:
            heading = quoted(table.heading(source.field.at))
            values.warnings.append(f"{heading} is read as blank. In this file format an error looks the same.")

    def _unit(self, source: Input, line: int) -> Unit | None:
        column = source.heading.column
        if not isinstance(column.argument, Number):
            return None
        more = []
        for cells in self._layout.antennas[line]:
            if not says_no_unit(cell := cell_at(cells, source.field.at)) and (unit := named_unit(column, cell)):
                more.append(unit)
        return stated_unit(self._layout.table, line, column, source.field, more)

    def _read_number(self, source: Input, argument: Number, cell: Value, unit: Unit, values: Values) -> None:
        column, traits = source.heading.column, source.heading.traits
        at_ghz = source.heading.at_ghz

        def add(column: Column, argument: Number, cell: Value) -> None:
            if column in _ZERO_IS_NONE and number_in(cell) == 0:
                return
            value = argument.read(cell, unit, self._mark)
            assert value is not None
            values.numbers.setdefault(column, []).append(Quantity(value, source, cell, unit, at_ghz))

        if type(cell) is str:
            cell = typed(cell)
            if column is columns.FREQUENCY and (band := _BAND.fullmatch(cell)):
                values.is_band = True
                for edge in _with_units(band):
                    add(column, argument, edge)
                return
            if column is columns.DIAMETER and (sides := (_AXES if Trait.AXES in traits else _SIDES).fullmatch(cell)):
                width, height = _with_units(sides)
                add(columns.WIDTH, arguments.WIDTH, width)
                add(columns.HEIGHT, arguments.APERTURE_HEIGHT, height)
                return
            if column is columns.GAIN and (named_ghz := frequency_named(cell)):
                at_ghz, cell = named_ghz, without_frequency(cell)
        if column is columns.GAIN and Trait.RATIO in traits and unit == PLAIN and "db" not in shown(cell).lower():
            gain_dbi = self._in_decibels(cell)
            values.numbers.setdefault(column, []).append(Quantity(gain_dbi, source, cell, unit, at_ghz))
            return
        if (
            argument.kind is units.FRACTION
            and unit != PLAIN
            and "%" not in shown(cell)
            and 0 < (number_in(cell) or 0) <= 1
        ):
            # A percentage cell holds 0.5 for 50 %. The higher reading is the safe one.
            values.warnings.append(f"The {column.title.lower()} {shown(cell)} is read as a fraction, not a percentage.")
            unit = PLAIN
        add(column, argument, cell)

    def _in_decibels(self, cell: Value) -> float:
        text = shown(cell)
        ratio = units.parse(text, units.COUNT, PLAIN, self._mark if isinstance(cell, str) else ".")
        if not 0 < ratio < math.inf:
            raise CellError(NUM, f"is {quoted(text)}, which is no ratio")
        return arguments.GAIN.read(float(dish.decibels(ratio))) or 0


def _with_units(pair: re.Match[str]) -> tuple[str, str]:
    """A unit after either number holds for both."""
    first, first_unit, second, second_unit = pair.groups("")
    return f"{first} {first_unit or second_unit}".strip(), f"{second} {second_unit or first_unit}".strip()


def _read_word(column: Column, argument: Word, cell: Value, values: Values) -> None:
    if type(cell) is str:
        cell = typed(cell)
        if column is columns.TIER:  # the rule's own names, such as Occupational/Controlled
            tiers = {
                argument.words.get(" ".join(part.lower().split())) for part in _TIER_PARTS.split(cell) if part.strip()
            }
            cell = (tiers.pop() or cell) if len(tiers) == 1 else cell
        if column is columns.MOUNTING and cell.lower() not in argument.words:
            cell = _mounting(argument, cell, values)
    values.words[column] = argument.read(cell) or ""


def _mounting(argument: Word, text: str, values: Values) -> str:
    """Lists use this heading for a roof or a tripod too. It changes no exposure, so it is no reason to stop."""
    is_moving = any(argument.words.get(word) == MOVING for word in re.findall(r"\w+", text.lower()))
    mounting = MOVING if is_moving else FIXED
    if is_moving or not _PLACES.search(text):
        values.warnings.append(f"The mounting {quoted(text)} is taken as {mounting}.")
    return mounting


def decimal_mark_of(layouts: list[ListTable]) -> str:
    """The mark that may stand before three digits. A list that uses both marks allows neither."""
    texts = {
        cell_at(layout.table.lines[line], each.field.at)
        for layout in layouts
        for each in layout.numbers
        for line in layout.antennas
    }
    marks = {mark for text in texts if isinstance(text, str) and (mark := decimal_mark(text))}
    return "" if len(marks) > 1 else marks.pop() if marks else "."
