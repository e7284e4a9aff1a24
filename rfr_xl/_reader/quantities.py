"""The values in one line of a list: numbers with their units, bands, pairs of sides, and words."""

import math
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from .._core import dish
from .._functions import arguments, units
from .._functions.arguments import Number, Word
from .._functions.cell_values import NUM, VALUE, CellError, is_blank, quoted
from .._functions.units import PLAIN, Unit, decimal_mark
from .._study import columns
from .._study.columns import Column
from .._study.model import FIXED
from .._xlsx.book import Value
from .cells import (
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
from .choices import column_option
from .grid import cell_at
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


class LineReader:
    """`units_used` collects the units of each input's bare numbers, with None where nothing names one."""

    def __init__(self, layout: ListTable, mark: str) -> None:
        self._layout = layout
        self._mark = mark
        self.units_used: dict[Input, set[Unit | None]] = {each: set() for each in layout.numbers}
        self._last_units: dict[Input, Unit] = {}
        self._readers = [(each, self.units_used.get(each)) for each in layout.inputs]

    def read(self, line: int) -> Values:
        cells, values = self._layout.table.lines[line], Values()
        for source, units_used in self._readers:
            column = source.heading.column
            cell = cell_at(cells, source.field.at)
            try:
                if column.argument is None:
                    values.words[column] = as_text(cell)
                elif means_nothing(cell):
                    self._mind_blank(source, cell, values)
                elif isinstance(column.argument, Word):
                    _read_word(column, column.argument, cell, values)
                elif units_used is not None:
                    unit = self._unit(source, line)
                    own_unit = unit_in(column, cell)
                    if own_unit is None:
                        units_used.add(unit)
                    self._read_number(source, column.argument, cell, unit or PLAIN, values)
                    if column.argument.kind is units.POWER:
                        self._mind_ditto(source, own_unit or unit, values.numbers[column][-1].value)
            except CellError as error:
                values.problems.append((source.field.at, f"{column.title.lower()} {error.reason}"))
        self._mind_loss(values)
        return values

    def _mind_ditto(self, source: Input, unit: Unit | None, number: float) -> None:
        """People write a unit once, and leave it out of the lines that follow."""
        if unit:
            self._last_units[source] = unit
        elif self._last_units.get(source, PLAIN).convert(repr(number)) > number:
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
        if Trait.RATIO in traits and unit == PLAIN and "db" not in shown(cell).lower():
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
        if column is columns.MOUNTING and _PLACES.search(cell):
            cell = FIXED
    word = argument.read(cell) or ""
    if values.words.setdefault(column, word) != word:
        raise CellError(VALUE, f"is {word}, but another column says {values.words[column]}. Keep one")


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
