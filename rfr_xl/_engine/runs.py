"""A run is a formula that is filled down a column, with or without gaps. It is translated once, and formualizer gets it
as a shared formula, which it loads in half the time.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass

from .._xlsx.addresses import Position
from .._xlsx.formulas import Formula, moved, tokens

_RELATIVE_ROW = re.compile(r"[A-Z]([0-9]+)(?![\w(])")
# What formualizer fills down rightly. It would turn the sheet Q1 into Q2, and it leaves the first corner of S!A1:S!B2.
_PLAIN_TOKEN = re.compile(
    r"""".*|[A-Za-z_.$!]+|[\w.]+\(|[0-9.]+E?|(?:[A-Za-z]+!)?\$?[A-W]?[A-Z]{1,2}\$?[0-9]{1,6}|[^\w'"]""", re.DOTALL
)
_SHEET_AT_THE_FAR_CORNER = re.compile(r":\w+!")


@dataclass(slots=True)
class _Run:
    """One formula that is filled down a column.

    `first` stands at `start`. The cells below it get `shared`, or else the `translation` moved there.
    """

    first: Formula
    start: Position
    translation: str
    has_followers: bool = False
    shared: Formula | None = None

    def continues_with(self, formula: Formula, position: Position) -> bool:
        return formula is self.first or formula.at(position) == moved(self.first.at(self.start), self.start, position)

    def follower(self, position: Position) -> Formula:
        text = moved(self.translation, self.start, position)
        if not self.has_followers and _can_be_shared(text):
            self.shared = Formula(text, position, "shared")
        self.has_followers = True
        return self.shared or Formula(text, position)


class Runs:
    """Finds and translates the runs of one sheet.

    `can_fill_down` says whether a formula's translation also holds for the cells below.
    """

    def __init__(self, translate: Callable[[Position, Formula], str], can_fill_down: Callable[[str], bool]) -> None:
        self._translate, self._can_fill_down = translate, can_fill_down
        self._runs: dict[tuple[int, object], _Run] = {}

    def translation(self, position: Position, formula: Formula) -> Formula:
        """The translation of one cell's formula. Ask in the order of the rows."""
        if formula.kind in ("array", "dataTable"):
            return Formula(self._translate(position, formula), position)
        row, column = position
        key = column, formula.origin if formula.kind == "shared" else _run_key(formula.stored, row)
        run = self._runs.get(key)
        if run and (run.has_followers or self._can_fill_down(formula.stored)) and run.continues_with(formula, position):
            return run.shared or run.follower(position)
        text = self._translate(position, formula)
        self._runs[key] = _Run(formula, position, text)
        return Formula(text, position)


def _run_key(formula: str, row: int) -> tuple[bytes, int | None]:
    """The same all through a run, and seldom beyond it: the text without digits, and how far down it first refers."""
    first = _RELATIVE_ROW.search(formula)
    return formula.encode().translate(None, b"0123456789"), int(first[1]) - row if first else None


def _can_be_shared(formula: str) -> bool:
    return all(map(_PLAIN_TOKEN.fullmatch, tokens(formula))) and not _SHEET_AT_THE_FAR_CORNER.search(formula)
