"""A table whose formulas stay true of the inputs beside them, whatever is cut, dragged, shifted or pasted.

A plain reference would follow its cell to another row. So a column that is no input stands on each side of the inputs,
and each input is read once, by its heading, from the range between them: that range keeps its ends, and so its row.
Every formula checks that it still stands in the row that it reads, and the last one that the others are all formulas.

Formulas are written as templates:

    [power]     this row's cell in the computed column with that key; an input's key gives the input as read
    [power^4]   the helper cell that far above that column's heading, and [power^0] the heading
    [inputs]    this row's inputs with both guards, and [headings] their headings
"""

import re
from collections.abc import Mapping
from typing import NamedTuple

from ..._xlsx.addresses import Area, letters
from .. import styles
from ..sheet import Sheet, text_literal

ROW = "\0"  # stands for the row's number
ROWS_BELOW = 1000  # how far formulas look past a table's closing bar
# Helper cells, by their distance above the header. The row just above it stays empty, to bound the Sort button.
_POSITION, _SOUGHT, _COMPLAINT, _MEANING, _WORD = 3, 4, 5, 6, 7
# Calc joins like formulas into a group. One that a shift has split and joined again goes deaf to the ranges that it
# reads. Formulas with an array constant are never joined.
_APART = "ROWS({1})=1"
_REFERENCE = re.compile(r"\[(\w+)(?:\^(\d))?\]")
_HELPER = styles.NOTE | styles.SMALL | {"shrink": True}


class Input(NamedTuple):
    """`reading` is the formula for an entry that is not blank, in which {} stands for its cell. `complaint` says
    what is wrong if that gives an error.
    """

    key: str
    heading: str
    complaint: str
    reading: str = "{}"


class GuardedRows:
    def __init__(self, area: Area, places: Mapping[str, int], checked: str) -> None:
        """`area` runs along the header, from the left guard to the right one.

        `places` holds the computed columns by key, in order: among them "row", then the inputs' keys side by side, and
        last "intact", which vouches for the columns from `checked` on. Add each input to `inputs`.
        """
        self._area, self.places, self._checked = area, places, checked
        self._top = area.top
        self.inputs: list[Input] = []
        self._words: list[tuple[str, str]] = []

    def resolved(self, template: str) -> str:
        """The formula, with ROW for its row's number."""
        return _REFERENCE.sub(self._reference, template)

    def _reference(self, match: re.Match[str]) -> str:
        key, above = match.groups()
        if key == "headings":
            return self._area._replace(bottom=self._top).absolute
        if key == "inputs":
            return f"${letters(self._area.left)}{ROW}:${letters(self._area.right)}{ROW}"
        column = letters(self.places[key])
        return f"${column}{ROW}" if above is None else f"${column}${self._top - int(above)}"

    def lookup(self, meanings: Mapping[str, str], word: str) -> str:
        """A formula for what the word means, whatever its letter case, or #N/A. The table goes above the header."""
        left = self.places["row"] + len(self._words)
        self._words += meanings.items()
        right = left + len(meanings) - 1
        words, meant = (Area(row, left, row, right).absolute for row in (self._top - _WORD, self._top - _MEANING))
        return f"INDEX({meant},MATCH(TRIM({word}),{words},0))"

    @staticmethod
    def entry(key: str) -> str:
        """The input's own cell, as a reference: only that tells a function a date from a number."""
        return f"INDEX([inputs],[{key}^{_POSITION}])"

    @staticmethod
    def in_its_row(template: str) -> str:
        """Every computed formula takes this form: moved to another row, it gives #N/A."""
        return f"IF([row]<>ROW(),NA(),{template})"

    @property
    def number(self) -> str:
        """For the left guard."""
        return f"ROW()-ROW(${letters(self._area.left)}${self._top})"

    def own_formulas(self) -> dict[str, str]:
        """The templates of "row", each input as read, and "intact"."""
        in_place = (
            "ROW(INDEX([inputs],1))=ROW(),COLUMN(INDEX([inputs],1))=COLUMN(INDEX([headings],1)),"
            f"COLUMNS([inputs])=COLUMNS([headings]),[row^{_POSITION}]>0,{_APART}"
        )
        formulas = {"row": f"IFERROR(IF(AND({in_place}),ROW(),0),0)"}
        for each in self.inputs:
            entry = self.entry(each.key)
            read = f'IF([{each.key}^{_POSITION}]<1,"",IF(TRIM({entry})="","",{each.reading.replace("{}", entry)}))'
            formulas[each.key] = self.in_its_row(read)
        # The marks above our columns tell them from any that the user inserts.
        first, *_, last = keys = self._vouched_for()
        marked = f"ISNUMBER([{first}^{_POSITION}]:[{last}^{_POSITION}])"
        whole = f"SUMPRODUCT(_xlfn.ISFORMULA([{first}]:[{last}])*{marked})={len(keys)}"
        helpers = [_SOUGHT, _COMPLAINT, *((_MEANING, _WORD) if self._words else ())]
        none_deleted = f"ISTEXT({'&'.join(f'[{self.inputs[0].key}^{above}]' for above in helpers)})"
        intact = f"AND([row]=ROW(),COLUMN()=COLUMN([intact^0]),{whole},{none_deleted},{_APART})"
        formulas["intact"] = f"IFERROR(IF({intact},ROW(),0),0)"
        return formulas

    def _vouched_for(self) -> list[str]:
        return [
            key for key, place in self.places.items() if self.places[self._checked] <= place < self.places["intact"]
        ]

    def _across(self, above: int | None = None) -> str:
        suffix = "" if above is None else f"^{above}"
        return f"[{self.inputs[0].key}{suffix}]:[{self.inputs[-1].key}{suffix}]"

    @property
    def is_empty(self) -> str:
        return f"COUNTBLANK({self._across()})=COLUMNS({self._across()})"

    @property
    def entries_are_read(self) -> str:
        return f"ISNUMBER(SUM({self._across()}))"

    @property
    def complaint(self) -> str:
        """Of the last entry that could not be read."""
        last = f"SUMPRODUCT(MAX(ISERROR({self._across()})*COLUMN({self._across()})))"
        return f"INDEX({self._across(_COMPLAINT)},{last}-COLUMN([row]))"

    @property
    def lost_heading(self) -> str:
        """The heading that was renamed, doubled or moved beyond the guards, or empty text."""
        return f"[row^{_SOUGHT}]"

    @property
    def lacks_a_column(self) -> str:
        return f"MIN({self._across(_POSITION)})<1"

    @property
    def guard_is_free(self) -> str:
        """False if the inputs were pasted one column too far to the left."""
        guard = "INDEX([inputs],1)"
        is_deleted = f"[{self.inputs[0].key}^{_POSITION}]=1"
        return f'OR({is_deleted},{guard}="",{guard}=ROW()-ROW([row^0]))'

    def write_helpers(self, sheet: Sheet, input_places: Mapping[str, int], last_bar: int) -> None:
        """After all formulas have been made. `input_places` holds the inputs' own columns by key, and `last_bar` is
        the row that closes the sheet's lowest table.
        """
        top = self._top
        for key in self._vouched_for():
            sheet.put(top - _POSITION, self.places[key], 1, styles.UNSEEN)
        # Calc leaves a column of like formulas stale when cells shift up or down inside their ranges. Every such shift
        # moves a part of this range too, and no typing in the table does, so each row depends on it.
        below = self._area._replace(top=last_bar, bottom=last_bar + ROWS_BELOW)
        sheet.formula(top - _POSITION, self.places["row"], f"ROWS({below.absolute})", styles.UNSEEN)
        for each in self.inputs:
            place, sought = self.places[each.key], f"[{each.key}^{_SOUGHT}]"
            found = f"COUNTIF([headings],{sought})"
            # Not the whole column, or each edit would recalculate every row.
            own = Area(top - _POSITION + 1, input_places[each.key], top, input_places[each.key])
            # A deleted column reads as blank, with position 0. One that is there under another name must not.
            otherwise = f"IF(AND({found}=0,ISERROR(ROWS({own.absolute}))),0,-1)"
            position = f"IFERROR(IF({found}=1,MATCH({sought},[headings],0),{otherwise}),-1)"
            sheet.formula(top - _POSITION, place, self.resolved(position), _HELPER | styles.CENTRE)
            sheet.put(top - _SOUGHT, place, each.heading, _HELPER)
            sheet.put(top - _COMPLAINT, place, each.complaint, _HELPER)
        lost = f"IFERROR(INDEX({self._across(_SOUGHT)},MATCH(-1,{self._across(_POSITION)},0)),{text_literal('')})"
        sheet.formula(top - _SOUGHT, self.places["row"], self.resolved(lost), _HELPER)
        for place, (word, meaning) in enumerate(self._words, self.places["row"]):
            sheet.put(top - _WORD, place, word, _HELPER)
            sheet.put(top - _MEANING, place, meaning, _HELPER)
