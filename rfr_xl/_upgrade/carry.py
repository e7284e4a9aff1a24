"""Takes all that a user typed from a study workbook, to put it into a fresh one."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import count

from .._engine.our_calls import is_portable_name
from .._functions.cell_values import NA, quoted
from .._reader.files.workbook_file import named_area
from .._reader.lists.headings import own_heading
from .._reader.studies.source import Source
from .._study import format, settings
from .._study.model import Study
from .._study.site import columns as site_columns
from .._workbook.build import SHEETS, unevaluated
from .._workbook.contents import HEADER_ROW, PLACES, Contents, Entry, contents_of
from .._workbook.sheets.site.frame import frames_for
from .._xlsx.addresses import Area, Position, address
from .._xlsx.book import Book, Cell, ErrorValue, rich_text
from .._xlsx.package import Element
from .formats import retired, row_template, version_of
from .input_moves import SOURCES_NAME, input_places
from .our_columns import our_columns
from .ownership import TABLE_NAMES, our_sheets, typed_cells, users_cells
from .relocate import CellMove, Relocation, TableMove
from .site_move import SiteMove
from .table_moves import antennas_move, copy_move

NOTES = "Carried over"
_SETTINGS = [setting.name for setting in settings.SETTINGS]


class Carrier:
    """`contents` is ready to build, and `notices` say what could not stay as it was."""

    def __init__(self, source: Source, book: Book) -> None:
        self._source, self._book = source, book
        self._antennas = source.table.grid.sheet
        self._version = version_of(book) or format.VERSION
        self._fresh = _current_template(book)
        self._template = self._fresh if self._version == format.VERSION else retired(self._version)
        self._inputs = input_places(book, self._template, self._fresh)
        self._site = SiteMove(source.sites)
        self.notices: list[str] = []
        self._notes: list[tuple[str, str, Entry]] = []
        self._whole = True

        # The template's name for each sheet that is ours, or is a copy of Antennas.
        self._ours = {self._antennas: format.SHEET} | {each.name: site_columns.SHEET for each in source.sites}
        self._copies = self._find_copies()
        self._ours |= dict.fromkeys(self._copies, format.SHEET)
        self._ours |= our_sheets(book, self._template, self._others())
        table_move, rows = antennas_move(source, book, row_template(self._version))
        self._moves = self._relocation(table_move)

        kept = [self._moves.sheets[sheet] for sheet in book.package.sheets if self._is_kept(sheet)]
        cells: dict[str, dict[Position, Entry]] = {name: {} for name in (format.SHEET, site_columns.SHEET, *kept)}
        inputs = {place.name for places in self._inputs.values() for place in places.values()} - {format.UNREAD_NAME}
        self.contents = Contents(rows, cells, {name: {} for name in inputs}, site=self._site.frames)
        self._carry_names()
        for sheet in book.package.sheets:
            self._carry_sheet(sheet)
            self._note_remarks(sheet)
        self._settle_inputs()
        self._list_notes()
        self.notices += self._sheet_notices()

    def _others(self) -> list[str]:
        return [sheet for sheet in self._book.package.sheets if sheet not in self._ours]

    def _is_kept(self, sheet: str) -> bool:
        """Whether it becomes a sheet beside the template's."""
        return sheet in self._copies or sheet not in self._ours

    def _find_copies(self) -> dict[str, TableMove]:
        copies = {}
        for sheet in self._others():
            found = our_columns(self._book, sheet, row_template(self._version))
            if found and found.live - {format.NUMBER}:
                copies[sheet] = copy_move(self._book, sheet, found)
        return copies

    def _relocation(self, table_move: TableMove) -> Relocation:
        names, taken = dict(self._ours), [*SHEETS, *self._book.package.sheets]
        for sheet in filter(self._is_kept, self._book.package.sheets):
            clashes = sheet.lower() in map(str.lower, SHEETS)
            names[sheet] = _free_name(f"{sheet} (yours)", taken) if clashes else sheet
        moves: dict[str, TableMove | CellMove] = {}
        for sheet in self._ours:
            moves[sheet] = CellMove({old: new.position for old, new in self._inputs.get(sheet, {}).items()})
        if self._site.sheet:
            moves[self._site.sheet] = CellMove(self._site.places)
        moves |= {self._antennas: table_move, **self._copies}
        # The columns under a table's name may have moved.
        return Relocation(names, moves, set(TABLE_NAMES))

    def _carry_names(self) -> None:
        names = {}
        for each in self._book.package.workbook.iterfind("{*}definedNames/*"):
            name, text = each.get("name", ""), each.text or ""
            is_ours = name.lower() in self._fresh.names or name.startswith("_xl") or is_portable_name(name)
            if is_ours:
                continue
            if each.get("localSheetId") is None:
                names[name] = text
            else:
                self._lose_name(name, text)
        while lost := [name for name, text in names.items() if self._moves.formula(text) is None]:
            for name in lost:
                self._lose_name(name, names.pop(name))
        self.contents.names = {name: self._moves.formula(text) or "" for name, text in names.items()}

    def _lose_name(self, name: str, formula: str) -> None:
        self._moves.lost_names.add(name.lower())
        self._notes.append((name, "A name that could not follow its cells", Entry(f"={formula}")))

    def _carry_sheet(self, sheet: str) -> None:
        homeless = (cell for cell in typed_cells(self._book, sheet) if not self._carry_cell(sheet, cell))
        for cell in users_cells(homeless, self._template, self._ours.get(sheet, "")):
            typed = Entry(f"={cell.formula.at(cell.position)}") if cell.formula else self._entry(sheet, cell)
            self._notes.append((address(*cell.position, sheet), "Typed on one of the template's sheets", typed))

    def _carry_cell(self, sheet: str, cell: Cell) -> bool:
        """False for a cell in the template's own part."""
        if named := self._inputs.get(sheet, {}).get(cell.position):
            # Cut to another sheet, its references would mean other cells once it is back.
            is_home = self._moves.sheets[sheet] == self._fresh_sheet(named.name)
            entry = self._entry(sheet, cell) if is_home else Entry(cell.value)
            self.contents.inputs.setdefault(named.name, {})[named.offset] = entry
            if not self._is_kept(sheet):
                return True
        if not (place := self._moves.place(sheet, *cell.position)):
            return False
        cells = self.contents.cells[self._moves.sheets[sheet]]
        if sheet == self._antennas and place[1] <= len(PLACES):
            if place[0] == HEADER_ROW:
                return True
            # A note at the foot of the inputs would become an antenna.
            is_antenna = cell.formula or cell.position[0] in self._source.lines
            if not (is_antenna and PLACES[format.NUMBER] < place[1] < PLACES[format.SPACER]):
                return False
        if sheet == self._antennas and place[0] > self.contents.last_row:
            return False
        cells[place] = self._own_heading(sheet, cell, place) or self._entry(sheet, cell)
        return True

    def _fresh_sheet(self, name: str) -> str:
        area = named_area(self._fresh, name)
        return area.sheet if area else ""

    def _own_heading(self, sheet: str, cell: Cell, place: Position) -> Entry | None:
        """For the heading of a user's column that would else pass for one of ours."""
        text = cell.value
        if not isinstance(text, str) or text.endswith(format.NOT_USED):
            return None
        if sheet in self._copies and place[0] == 1:
            # Nothing there sets the user's columns apart from the inputs.
            is_ours = text.lower() in map(str.lower, row_template(self._version).headings.values())
            return None if is_ours else Entry(f"{text} {format.NOT_USED}")
        if sheet != self._antennas or place[0] != HEADER_ROW or (heading := own_heading(text)) == text:
            return None
        self.notices.append(f"your column {quoted(text, 60)} does not count, and is now headed {quoted(heading, 80)}.")
        return Entry(heading)

    def _entry(self, sheet: str, cell: Cell) -> Entry:
        number_format = "" if cell.number_format == "General" else cell.number_format
        if not cell.formula:
            return Entry(cell.value, number_format=number_format)
        typed, home = cell.formula.at(cell.position), Area(*cell.position, *cell.position, sheet)
        if cell.formula.kind == "dataTable" or (formula := self._moves.formula(typed, home)) is None:
            what = "A formula that could not follow its cells"
            self._notes.append((address(*cell.position, sheet), what, Entry(f"={typed}")))
            self._whole = False
            return Entry(ErrorValue(NA))
        shape = cell.formula.area and cell.formula.area.shape
        return Entry(None, formula, number_format, shape, spills=cell.element.get("cm") is not None)

    def _note_remarks(self, sheet: str) -> None:
        for comment in _parts(self._book, sheet, "comments", "{*}commentList/*"):
            text = "".join(map(rich_text, comment.iterfind("{*}text")))
            self._notes.append((f"{sheet}!{comment.get('ref')}", "A comment", Entry(text)))
        for box in _parts(self._book, sheet, "drawing", ".//{*}txBody"):
            if text := "\n".join(map(rich_text, box.iterfind("{*}p"))).strip():
                self._notes.append((sheet, "A text box", Entry(text)))

    def _settle_inputs(self) -> None:
        """Once a formula is lost, any other may rest on it. So then the study's inputs become values."""
        table = self._source.table
        if not self._whole:
            typed = self.contents.cells[format.SHEET]
            for line, at in ((line, field.at + 1) for line in self._source.lines for field in table.fields.values()):
                if (line, at) in table.grid.formulas and (place := self._moves.place(self._antennas, line, at)):
                    typed[place] = Entry(table.grid.get(line, at))
            self.contents.cells[site_columns.SHEET] |= self._site.values
            self.notices.append("some formulas could not follow their cells: inputs are now values, the others #N/A.")
        plain = contents_of(replace(self._source.study, antennas=[])).inputs
        for name in filter(plain.__contains__, _SETTINGS):
            if not self._whole or name == settings.STANDARD.name or name not in self.contents.inputs:
                self.contents.inputs[name] = plain[name]

    def _list_notes(self) -> None:
        if not self._notes:
            return
        name = _free_name(NOTES, self.contents.cells)
        lines = [("Was in", "What it is", Entry("Contents")), *self._notes]
        self.contents.cells[name] = {
            (row, column): entry
            for row, (place, what, typed) in enumerate(lines, 1)
            for column, entry in enumerate((Entry(place), Entry(what), typed), 1)
        }
        self.notices.append(f'what has no place in the new workbook is listed on its sheet "{name}".')

    def _sheet_notices(self) -> Iterator[str]:
        package, names = self._book.package, self._moves.sheets
        if own := self._others():
            yield f"carried over the cells of {', '.join(own)}, but not their looks, charts or pictures."
        for sheet in filter(self._is_kept, package.sheets):
            if names[sheet] != sheet:
                yield f"the template has a sheet {sheet}, so yours is now called {quoted(names[sheet])}."
        for sheet in self._copies:
            yield (
                f"sheet {sheet} is a copy of {format.SHEET}. Its inputs are carried over, without verdicts: "
                f"paste them into {format.SHEET}, or read them with --sheet."
            )
        every_sheet = [each.get("name", "") for each in package.workbook.iterfind("{*}sheets/*")]
        if drawn := [sheet for sheet in every_sheet if sheet not in package.sheets or self._was_drawn_on(sheet)]:
            yield f"your charts and pictures on {', '.join(drawn)} are not carried over."
        if any(map(is_portable_name, self._book.names)):
            yield "this is a portable copy, and the new workbook is not. rfr-xl portable makes one of it."

    def _was_drawn_on(self, sheet: str) -> bool:
        if (ours := self._ours.get(sheet)) not in self._template.package.sheets:
            return False
        return len(_parts(self._book, sheet, "drawing", "*")) > len(_parts(self._template, ours, "drawing", "*"))


def _current_template(book: Book) -> Book:
    """With each part that only some studies have, in the size that it has in this one."""
    heights = {name: area.shape[0] if (area := named_area(book, name)) else 0 for name in book.names}
    contents = contents_of(Study([], unread=("A line",) * heights.get(format.UNREAD_NAME, 0)))
    contents.cells[format.SHEET][HEADER_ROW + 1, len(PLACES) + 1] = Entry("An own column")
    contents.inputs[SOURCES_NAME] = {(heights.get(SOURCES_NAME, 0) - 1, 0): Entry()}
    contents.site = frames_for(*(heights.get(name, 0) - 2 for name in site_columns.NAMES))
    return Book(unevaluated(contents))


def _parts(book: Book, sheet: str, kind: str, path: str) -> list[Element]:
    part = book.package.part_of_kind(book.package.sheets[sheet], kind)
    return book.package.xml(part).findall(path) if part else []


def _free_name(name: str, taken: Collection[str]) -> str:
    candidates = (f"{name} {number}".removesuffix(" 1") for number in count(1))
    return next(each for each in candidates if each.lower() not in map(str.lower, taken))
