"""Puts one formula into a form that formualizer gets right.

The new form stays true when it is filled down, so a run of like formulas is translated once.
"""

import re
from collections.abc import Callable, Collection, Mapping

from .._functions.function import PREFIX
from .._xlsx.addresses import Position
from .._xlsx.formulas import keeps_its_shape, tokens
from .._xlsx.table_references import Tables
from .arrays import EACH, FIT, elementwise, fit
from .guards import Guards
from .our_calls import bare, map_arguments
from .references import A_DATE, DATE, HOLDS, HOLDS_ARRAY, UNDATED, Place, References, may_inspect, picked_from
from .refusals import ONE, REFUSE, Refusals, Unsupported
from .vocabulary import SINGLE, Vocabulary

_MAY_SKIP_AN_ARGUMENT = re.compile(r"[(,]\s*,|,\s*\)")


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
            UNDATED: self.references.without_dates,
        }

    def can_fill_down(self, formula: str) -> bool:
        """Whether its translation also holds for the cells below."""
        return keeps_its_shape(formula) and self._tables.resolved(formula, 0) == formula

    def translated(self, formula: str, sheet: str, row: int) -> str:
        """The formula in the form that formualizer gets. Raises Unsupported."""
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
            return f'IF({self.references.question(DATE, text, place)},"{A_DATE}",{text})'
        return self.references.undated(text, area, place)
