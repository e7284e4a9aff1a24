"""Puts one formula into a form that formualizer gets right.

The new form stays true when it is filled down, so a column of like formulas is translated once.
"""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

from .._xlsx.addresses import Position
from .._xlsx.formulas import FilledDown, keeps_its_shape, tokens
from .._xlsx.table_references import Tables
from .arrays import EACH, FIT, elementwise, fit
from .guards import Guards
from .our_calls import PREFIX, bare, map_arguments
from .references import DATE, HOLDS, HOLDS_ARRAY, Place, References, may_inspect, picked_from
from .refusals import ONE, REFUSE, Refusals, Unsupported
from .vocabulary import SINGLE, Vocabulary

_MAY_SKIP_AN_ARGUMENT = re.compile(r"[(,]\s*,|,\s*\)")
_DIGITS_ALIKE = bytes.maketrans(b"023456789", b"111111111")
# The tokens whose digits cannot decide whether a formula needs translating.
_ANY_DIGITS = re.compile(r'\D*|".*|[\d.]+E?|(?:.*!)?\$?[A-W]?[A-Z]{1,2}\$?\d{1,6}', re.DOTALL)


@dataclass
class _Run:
    """A translated formula, and the last row that it has reached."""

    formula: str
    translation: str
    row: int
    filled: tuple[FilledDown, FilledDown] | None = None


class Translator:
    def __init__(
        self,
        names: Mapping[str, str],
        dates: Mapping[str, Collection[Position]],
        tables: Tables,
        guards: Guards,
        vocabulary: Vocabulary,
    ) -> None:
        """`names` and `dates` have keys in lower case: each defined name, and each sheet's."""
        self.refusals = Refusals()
        self.references = References(dates.keys())
        self.references.cells[DATE].update(dates)
        self._date_columns = {sheet: {column for _, column in cells} for sheet, cells in dates.items() if cells}
        self._names = names
        self._tables = tables
        self._guards = guards
        self._vocabulary = vocabulary
        self._verdicts: dict[bytes, bool] = {}
        self._last: dict[tuple[str, int], _Run] = {}

    @property
    def helpers(self) -> dict[str, Callable[..., object]]:
        """The functions that the translations call."""
        return {
            FIT: fit,
            EACH: elementwise,
            ONE: self.refusals.unless_single,
            REFUSE: self.refusals.report,
            HOLDS: self.references.answer,
            HOLDS_ARRAY: self.references.answer,
        }

    def is_sound(self, formula: str) -> bool:
        """Whether it may stay as it is, in any cell. Of formulas that differ only in digits, one is examined."""
        pattern = formula.replace(",0", ",\0").encode().translate(_DIGITS_ALIKE)  # INDEX with 0 gives an array
        if (is_sound := self._verdicts.get(pattern)) is None:
            is_sound = not self._needs_translating(formula)
            if not is_sound or all(map(_ANY_DIGITS.fullmatch, tokens(formula))):
                self._verdicts[pattern] = is_sound
        return is_sound

    def _needs_translating(self, formula: str) -> bool:
        return bool(
            SINGLE in formula
            or may_inspect(formula)
            or self._has_doubtful_argument(formula)
            or self._guards.may_apply(formula)
            or self._tables.resolved(bare(formula), 0) != formula
            or self._vocabulary.problem(formula)
        )

    def like_above(self, formula: str, sheet: str, position: Position) -> str | None:
        """Its translation, if it is the column's last translated formula, filled down."""
        row, column = position
        last = self._last.get((sheet, column))
        if not last or last.row != row - 1:
            return None
        if not last.filled:
            if _without_digits(last.formula) != _without_digits(formula):
                return None
            if not keeps_its_shape(last.formula) or self._tables.resolved(last.formula, 0) != last.formula:
                return None
            last.filled = FilledDown(last.formula, last.row), FilledDown(last.translation, last.row)
        source, translation = last.filled
        if source.at(row) != formula:
            return None
        last.row = row
        return translation.at(row)

    def translated(self, formula: str, sheet: str, position: Position) -> str:
        """Raises Unsupported."""
        row, column = position
        place = Place(sheet, row, self._names)
        text = self._tables.resolved(bare(formula), row)
        if problem := self._vocabulary.problem(text):
            raise Unsupported(problem)
        if may_inspect(text):
            text = self.references.resolved(text, place)
        if self._has_doubtful_argument(text):
            text = map_arguments(text, lambda _, __, each: self._argument(each, place))
        if self._guards.may_apply(text):
            problem = "gives an array to a function that the engine cannot apply to one"
            text = self._guards.guarded(text, place, self.refusals.arguments(sheet, problem))
        if SINGLE in text:
            text = "".join("@(" if token == SINGLE else token for token in tokens(text))
        self._last[sheet, column] = _Run(formula, text, row)
        return text

    def _has_doubtful_argument(self, formula: str) -> bool:
        return PREFIX in formula.upper() and bool(self._date_columns or _MAY_SKIP_AN_ARGUMENT.search(formula))

    def _argument(self, text: str, place: Place) -> str:
        """formualizer would pass a skipped argument as 0, and a date as its serial number."""
        if not text.strip():
            return '""'
        reference, picks = picked_from(text)
        if not (area := place.area(reference)):
            return text
        if not any(area.left <= column <= area.right for column in self._date_columns.get(area.sheet, ())):
            return text
        if picks or area.shape == (1, 1):
            instead = '"a date"'
        else:
            instead = self.refusals.call(place.sheet, "passes a range that holds a date to an RFR_ function")
        return f"IF({self.references.question(DATE, text, place)},{instead},{text})"


def _without_digits(formula: str) -> bytes:
    return formula.encode().translate(None, b"0123456789")
