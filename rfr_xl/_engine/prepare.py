"""The copy of a workbook that formualizer loads: no stored results, and each formula in a form that it gets right.

IFERROR would hide the error of a formula that it cannot evaluate. So such a formula becomes a call that reports itself.
"""

import datetime
import re
from collections.abc import Collection
from dataclasses import dataclass, field

from .._functions.catalogue import FUNCTIONS
from .._xlsx.addresses import Area, Position, address
from .._xlsx.book import Book, Cell, Formula
from .._xlsx.formulas import defined_name, is_external, tokens
from .._xlsx.package import Element, serialised
from .._xlsx.table_references import Tables
from .backend import FIT, REFUSE, knows
from .guards import Guards, Unsupported
from .our_calls import PREFIX, bare, is_ours, is_portable_name, map_arguments
from .references import DATE, FORMULA, References

_MOST_ARRAY_CELLS = 2**22
_MAY_SKIP_AN_ARGUMENT = re.compile(r"[(,]\s*,|,\s*\)")
_SINGLE = "_xlfn.SINGLE("
_NEED_THE_PROGRAM = {"CELL", "INFO", "FORMULATEXT"}
_SKIP_HIDDEN_ROWS = {"SUBTOTAL", "AGGREGATE"}


@dataclass
class Sheet:
    """Where a sheet's formulas and typed values stand. Each array says whether it is a spill, which may resize."""

    formulas: list[Position] = field(default_factory=list)
    arrays: dict[Position, tuple[Area, bool]] = field(default_factory=dict)
    typed: set[Position] = field(default_factory=set)
    broken_references: set[Position] = field(default_factory=set)


class Prepared:
    """`refusals[n]` is the problem of the formula that became `REFUSE(n)`. `lost_names` are in lower case."""

    def __init__(self, book: Book, lost_names: Collection[str] = ()) -> None:
        self._book = book
        self._lost_names = set(lost_names)
        self.sheets = {name: Sheet() for name in book.package.sheets}
        self.refusals: list[str] = []
        self.words: set[str] = set()
        self._reasons: dict[str, str] = {}
        self._tables = Tables(book.package)
        self._dates: dict[str, set[Position]] = {}
        self._references = References(book.names, list(self.sheets))
        self._with_formula: list[set[Position]] = []

        trees = {name: book.package.xml(part) for name, part in book.package.sheets.items()}
        rows = [row for tree in trees.values() for row in tree.iterfind("{*}sheetData/*[@hidden]")]
        self._has_hidden_rows = any(row.get("hidden") in ("1", "true") for row in rows)
        names = book.package.workbook.iterfind("{*}definedNames/*")
        self._guards = Guards(
            [
                (each.get("name", "").lower(), each.text or "")
                for each in names
                if not is_portable_name(each.get("name", ""))
            ]
        )
        changes = {book.package.workbook_part: serialised(self._workbook())}
        formulas = {name: self._survey(name, tree) for name, tree in trees.items()}
        for name, part in book.package.sheets.items():
            for cell in formulas.pop(name):
                self._rewrite(name, *cell)
            changes[part] = serialised(trees.pop(name))
        self.data = book.package.patched(changes, compress=False)

    def _workbook(self) -> Element:
        root = self._book.package.xml(self._book.package.workbook_part)
        for names in root.iterfind("{*}definedNames"):
            for name in [each for each in names if is_portable_name(each.get("name", ""))]:
                names.remove(name)
            for name in names:
                name.text = self._tables.resolved(bare(name.text or ""), 0)
            # A name is as unusable as the worst thing in it, and that may be another name.
            while unusable := [each for each in names if self._is_unusable(each.text or "")]:
                self._lost_names |= {each.get("name", "").lower() for each in unusable}
                self.words.clear()
                for name in unusable:
                    names.remove(name)
        return root

    def _is_unusable(self, definition: str) -> bool:
        """A name cannot call our guards, so it must need none."""
        try:
            return (
                bool(self._problem(definition))
                or "ISFORMULA(" in definition.upper()
                or self._guards.guarded(definition, 0) != definition
            )
        except Unsupported:
            return True

    def _survey(self, name: str, tree: Element) -> list[tuple[Position, Formula, Element]]:
        sheet, formulas, filled = self.sheets[name], [], set[Position]()
        for cell in self._book.cells(tree.iterfind("{*}sheetData/*")):
            if formula := cell.formula:
                formulas.append((cell.position, formula, cell.element))
                sheet.formulas.append(cell.position)
                if cell.value == "#REF!" or "#REF!" in formula.stored:
                    sheet.broken_references.add(cell.position)
                if formula.area and formula.area.shape[0] * formula.area.shape[1] <= _MOST_ARRAY_CELLS:
                    sheet.arrays[cell.position] = formula.area, cell.element.get("cm") is not None
                    filled.update(formula.area.positions())
            if formula or cell.position in filled:
                _drop_value(cell)
            else:
                sheet.typed.add(cell.position)
            if isinstance(cell.value, datetime.datetime):
                self._dates.setdefault(name.lower(), set()).add(cell.position)
        fixed = (area for area, spills in sheet.arrays.values() if not spills)
        self._with_formula.append({*sheet.formulas, *(position for area in fixed for position in area.positions())})
        return formulas

    def holds(
        self, kind: str, sheet: float, top: float, left: float, bottom: float, right: float, *picks: object
    ) -> object:
        """Answers `References.question`."""
        name = list(self.sheets)[int(sheet)].lower()
        cells = self._with_formula[int(sheet)] if kind == FORMULA else self._dates.get(name, set())
        rows, columns = range(int(top), int(bottom) + 1), range(int(left), int(right) + 1)
        if len(picks) == 1:
            picks = (1.0, *picks) if len(rows) == 1 else (*picks, 1.0 if len(columns) == 1 else 0.0)
        lines = [rows, columns]
        for axis, pick in enumerate(picks):
            if isinstance(pick, dict):
                return pick
            if not isinstance(pick := pick or 0, float | int) or pick < 0:
                return {"type": "Error", "kind": "Value"}
            if int(pick) > len(lines[axis]):
                return {"type": "Error", "kind": "Ref"}
            if pick >= 1:
                lines[axis] = lines[axis][int(pick) - 1 : int(pick)]
        answers = [[(row, column) in cells for column in lines[1]] for row in lines[0]]
        if len(answers) == len(answers[0]) == 1:
            return answers[0][0]
        return any(map(any, answers)) if kind == DATE else answers

    def _rewrite(self, name: str, position: Position, formula: Formula, cell: Element) -> None:
        (element,) = cell.iterchildren("{*}f")
        try:
            text = self._translated(name, position, formula)
        except Unsupported as problem:
            text = f"{REFUSE}({self._refusal(name, position, str(problem))})"
        if text is not None:
            element.attrib.clear()  # no longer shared, nor an array of a fixed size
            element.text = text

    def _refusal(self, sheet: str, position: Position, problem: str) -> int:
        self.refusals.append(f"{address(*position, sheet)} {problem}")
        return len(self.refusals) - 1

    def _translated(self, name: str, position: Position, formula: Formula) -> str | None:
        """None if the formula may stay as it is. A shared one then stays in all its cells, or in none."""
        if formula.kind == "dataTable":
            raise Unsupported("is a what-if data table")
        if formula.area and position not in self.sheets[name].arrays:
            raise Unsupported("fills too many cells")
        text = self._tables.resolved(bare(formula.stored), position[0])
        if problem := self._problem(text):
            raise Unsupported(problem)
        doubtful, needs_guards = self._has_doubtful_argument(text), self._guards.may_apply(text)
        inspects = self._references.may_apply(text)
        if text == formula.stored and not (formula.area or inspects or doubtful or needs_guards or _SINGLE in text):
            return None
        if position != formula.origin:
            text = self._tables.resolved(bare(formula.at(position)), position[0])
        if inspects:
            text = self._references.resolved(text, name)
            needs_guards = self._guards.may_apply(text)
        if doubtful:
            text = map_arguments(text, lambda _, __, each: self._argument(name, each))
        if needs_guards:
            refusal = self._refusal(name, position, "gives an array to a function that the engine cannot apply to one")
            text = self._guards.guarded(text, refusal)
        if _SINGLE in text:
            text = "".join("@(" if token == _SINGLE else token for token in tokens(text))
        if formula.area and not self.sheets[name].arrays[position][1]:
            return f"{FIT}(({text}),{formula.area.shape[0]},{formula.area.shape[1]})"
        return text

    def _has_doubtful_argument(self, formula: str) -> bool:
        return PREFIX in formula.upper() and bool(self._dates or _MAY_SKIP_AN_ARGUMENT.search(formula))

    def _argument(self, sheet: str, text: str) -> str:
        """formualizer would pass a skipped argument as 0, and a date as its serial number."""
        if not text.strip():
            return '""'
        if area := Area.parse(self._book.names.get(text.strip().lower(), text)):
            dates = self._dates.get((area.sheet or sheet).lower(), set())
            if area.shape == (1, 1):
                return '"a date"' if (area.top, area.left) in dates else text
            if any(area.holds(*position) for position in dates):
                raise Unsupported("passes a range that holds a date to an RFR_ function")
        area, picks = self._references.target(text, sheet)
        if area and picks and any(area.holds(*position) for position in self._dates.get(area.sheet, ())):
            return f'IF({self._references.question(DATE, text, sheet)},"a date",{text})'
        return text

    def _problem(self, formula: str) -> str:
        words = set(tokens(formula))
        for word in words - self.words:
            if reason := self._reason(word):
                self._reasons[word] = reason
        self.words |= words
        return min((self._reasons[word] for word in words & self._reasons.keys()), default="")

    def _reason(self, word: str) -> str:
        if is_external(word):
            return "refers to another workbook"
        if not word.startswith('"') and (name := defined_name(word)) in self._lost_names:
            return f"uses the name {name}, which the engine cannot evaluate"
        if len(word) == 1 or not word.endswith("(") or word.startswith(("_xlpm.", _SINGLE)):
            return ""
        function = word[:-1].removeprefix("_xlfn.")
        if function.upper() in _SKIP_HIDDEN_ROWS and self._has_hidden_rows:
            return f"uses {function} in a workbook with hidden rows"
        is_known = function.upper() in FUNCTIONS if is_ours(word) else knows(word[:-1])
        return (
            "" if is_known and function.upper() not in _NEED_THE_PROGRAM else f"uses {function}, unknown to the engine"
        )


def _drop_value(cell: Cell) -> None:
    cell.element.attrib.pop("t", "")
    for stored in list(cell.element.iterchildren("{*}v", "{*}is")):
        cell.element.remove(stored)
