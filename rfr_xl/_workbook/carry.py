"""Takes all that a user typed from a study workbook, to put it into a fresh one."""

import re
from collections.abc import Iterator

from .._engine.our_calls import bare, is_portable_name
from .._functions.cell_values import NA, is_blank
from .._reader.read import Source
from .._reader.workbook_file import named_area
from .._study import format, site_columns
from .._study.model import Study
from .._xlsx.addresses import Position, address
from .._xlsx.book import Book, Cell, ErrorValue, rich_text
from .._xlsx.formulas import tokens
from .build import SHEETS, unevaluated
from .contents import HEADER_ROW, PLACES, SPARE_ROWS, Contents, Entry, contents_of
from .relocate import Relocation
from .site_move import SiteMove

NOTES = "Carried over"


def _cells(book: Book, sheet: str) -> Iterator[Cell]:
    """Without the cells that an array formula fills."""
    filled: set[Position] = set()
    for cell in book.cells(book.package.stream(book.package.sheets[sheet], "row")):
        if cell.formula and cell.formula.area and cell.formula.area.shape != (1, 1):
            filled.update(cell.formula.area.positions())
        if cell.formula or (cell.position not in filled and not is_blank(cell.value)):
            yield cell


def _likeness(cell: Cell) -> object:
    """What tells our cells from the user's, wherever they have moved and whichever program has saved them."""
    if not cell.formula:
        return cell.value
    marks = (each for each in tokens(bare(cell.formula.stored)) if each[-1] in '"(+*/&' and each[:-1] not in _CONSTANTS)
    return tuple(re.sub("[0-9]+", "", each) for each in marks if each != "(")


_CONSTANTS = ("TRUE", "FALSE")  # Calc saves them as functions


class Carrier:
    """`contents` is ready to build, and `notices` say what could not stay as it was."""

    def __init__(self, source: Source, book: Book) -> None:
        self._source, self._book = source, book
        self._fresh = Book(unevaluated(contents_of(Study([]))))
        self._inputs = {
            name: (old, new)
            for name in self._fresh.names.keys() - {format.TABLE_NAME, format.VERSION_NAME, *site_columns.NAMES}
            if (old := named_area(book, name)) and (new := named_area(self._fresh, name))
        }
        self._ours = {name: name for name in SHEETS if name in book.package.sheets}
        self._ours |= {old.sheet: new.sheet for old, new in self._inputs.values()} | {
            source.table.grid.sheet: format.SHEET
        }
        self._ours |= {each.name: site_columns.SHEET for each in source.sites}
        own = [name for name in book.package.sheets if name not in self._ours]
        self._moves, rows = self._relocation(own)
        self.contents = Contents(rows, {name: {} for name in (format.SHEET, *own)}, {name: {} for name in self._inputs})
        self.contents.site, self.contents.cells[site_columns.SHEET] = self._moves.site.frames, {}
        self.notices: list[str] = []
        self._notes: list[tuple[str, str, Entry]] = []
        self._whole = True
        self._carry_names()
        for sheet in book.package.sheets:
            self._carry_sheet(sheet)
        self._settle()
        if own:
            self.notices.append(f"carried over the cells of {', '.join(own)}, but not their looks, charts or pictures.")

    def _relocation(self, own_sheets: list[str]) -> tuple[Relocation, int]:
        """Rows keep their distance from the header. The user's own columns go after ours."""
        table = self._source.table
        top = table.header.line
        bar = area.bottom if (area := named_area(self._book, format.TABLE_NAME)) else top
        last_used = max(self._source.lines, default=top)
        count = max(last_used - top + SPARE_ROWS, bar - 1 - top)
        rows = {row: row - top + HEADER_ROW for row in range(top, max(bar, last_used + 1))}
        if last_used < bar - 1:  # a range that took in every spare row still does
            rows |= {bar - 1: HEADER_ROW + count, bar: HEADER_ROW + count + 1}
        columns = {field.at + 1: PLACES[column.heading] for column, field in table.fields.items()}
        columns |= {n: PLACES[str(text)] for n, text in enumerate(table.headings, 1) if text in format.COMPUTED}
        used = {
            column for row in rows for column, value in enumerate(table.grid.rows.get(row, []), 1) if value is not None
        }
        used |= {column for row, column in table.grid.formulas if row in rows}
        columns |= {column: place for place, column in enumerate(sorted(used - columns.keys()), len(PLACES) + 1)}
        site = SiteMove(self._source.sites)
        return Relocation(table.grid.sheet, format.SHEET, rows, columns, own_sheets, set(), site), count

    def _carry_names(self) -> None:
        found = self._book.package.workbook.findall("{*}definedNames/*")
        names = {each.get("name", ""): each.text or "" for each in found if each.get("localSheetId") is None}
        names = {
            n: text for n, text in names.items() if not (n in self._fresh.names or n[0] == "_" or is_portable_name(n))
        }
        self._moves.lost_names |= {each.get("name", "").lower() for each in found if each.get("localSheetId")}
        while lost := [name for name, text in names.items() if self._moves.formula("", text) is None]:
            for name in lost:
                self._moves.lost_names.add(name.lower())
                self._notes.append((name, "A name that could not follow its cells", Entry(f"={names.pop(name)}")))
        self.contents.names = {name: self._moves.formula("", text) or "" for name, text in names.items()}

    def _carry_sheet(self, sheet: str) -> None:
        ours = {_likeness(cell) for cell in _cells(self._fresh, self._ours[sheet])} if sheet in self._ours else set()
        for cell in _cells(self._book, sheet):
            if home := self._home(sheet, *cell.position):
                home[0][home[1]] = self._entry(sheet, cell)
            elif _likeness(cell) not in ours and not self._is_input_heading(sheet, cell):
                typed = Entry(f"={cell.formula.at(cell.position)}") if cell.formula else self._entry(sheet, cell)
                self._notes.append((address(*cell.position, sheet), "Typed on one of the template's sheets", typed))
        part = self._book.package.sheets[sheet]
        if comments := self._book.package.part_of_kind(part, "comments"):
            for comment in self._book.package.xml(comments).iterfind("{*}commentList/*"):
                text = "".join(map(rich_text, comment.iterfind("{*}text")))
                self._notes.append((f"{sheet}!{comment.get('ref')}", "A comment", Entry(text)))

    def _is_input_heading(self, sheet: str, cell: Cell) -> bool:
        place = self._moves.place(sheet, *cell.position)
        return place is not None and place[0] == HEADER_ROW

    def _home(self, sheet: str, row: int, column: int) -> tuple[dict[Position, Entry], Position] | None:
        """Where the user's cell goes. None for a cell in the template's own part."""
        if place := self._moves.place(sheet, row, column):
            if sheet not in self._ours:
                return self.contents.cells[sheet], place
            if sheet == self._moves.site.sheet:
                return self.contents.cells[site_columns.SHEET], place
            is_input = place[0] > HEADER_ROW and 1 < place[1] < PLACES[format.SPACER]
            if (is_input or place[1] > len(PLACES)) and place[0] <= self.contents.last_row:
                return self.contents.cells[format.SHEET], place
        for name, (old, new) in self._inputs.items():
            offset = row - old.top, column - old.left
            if old.sheet == sheet and old.holds(row, column) and new.holds(new.top + offset[0], new.left + offset[1]):
                return self.contents.inputs[name], offset
        return None

    def _entry(self, sheet: str, cell: Cell) -> Entry:
        number_format = "" if cell.number_format == "General" else cell.number_format
        if not cell.formula:
            return Entry(cell.value, number_format=number_format)
        typed = cell.formula.at(cell.position)
        if cell.formula.kind == "dataTable" or (formula := self._moves.formula(sheet, typed)) is None:
            self._notes.append(
                (address(*cell.position, sheet), "A formula that could not follow its cells", Entry(f"={typed}"))
            )
            self._whole = False
            return Entry(ErrorValue(NA))
        shape = cell.formula.area and cell.formula.area.shape
        return Entry(None, formula, number_format, shape, spills=cell.element.get("cm") is not None)

    def _settle(self) -> None:
        """Once a formula is lost, any other may rest on it. So then the study's inputs become values."""
        plain, table = contents_of(self._source.study), self._source.table
        if not self._whole:
            typed = self.contents.cells[format.SHEET]
            for line, at in ((line, field.at + 1) for line in self._source.lines for field in table.fields.values()):
                if (line, at) in table.grid.formulas and (place := self._moves.place(table.grid.sheet, line, at)):
                    typed[place] = Entry(table.grid.get(line, at))
            self.contents.cells[site_columns.SHEET] |= self._moves.site.values
            self.notices.append("some formulas could not follow their cells: inputs are now values, the others #N/A.")
        for name, value in plain.inputs.items():
            if not self._whole or name == format.STANDARD_NAME or name not in self.contents.inputs:
                self.contents.inputs[name] = value
        if self._notes:
            taken = {name.lower() for name in self.contents.cells}
            name = next(
                each
                for n in range(1, len(taken) + 2)
                if (each := f"{NOTES} {n}".removesuffix(" 1")).lower() not in taken
            )
            lines = [("Was in", "What it is", Entry("Contents")), *self._notes]
            self.contents.cells[name] = {
                (row, column): entry
                for row, (place, what, typed_entry) in enumerate(lines, 1)
                for column, entry in enumerate((Entry(place), Entry(what), typed_entry), 1)
            }
            self.notices.append(f'what has no place in the new workbook is listed on its sheet "{name}".')
