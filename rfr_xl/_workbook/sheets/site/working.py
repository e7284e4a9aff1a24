"""Lays out the Site sheet's working: each antenna in a column, each place in a row, then a block for each antenna.

It stands below the tables and to their right, where no row or column that the user inserts can split an array.
"""

import re
from collections.abc import Mapping

from ...._core import heights
from ...._functions.sheet_only import ERROR
from ...._study.columns import MODEL
from ...._study.site import validity as site_validity
from ...._xlsx.addresses import Area, address
from ... import styles
from ...sheet import Sheet
from ...sheet import text_literal as text
from ..antennas import count_cell
from ..guarded_rows import ROWS_BELOW
from . import formulas as site_formulas
from .formulas import Step
from .rows import SiteRows, of_antennas

LEFT = 36
_MOST_NAMED = 8
_PLACE_KEYS = ("row", "at", "east", "north", "floor", "is_occupational")
_ANTENNA = re.compile(r"<([a-z_]+)>")
_PLACE = re.compile(r"\[(\w+)(?::(\w+)|(\.last))?\]")
_LOOK = styles.NOTE | styles.SMALL | {"shrink": True}
_HEADING = styles.BAND | styles.SMALL | styles.WRAP
_MEND = "Undo, or run rfr-xl new --from."
_GATES = {
    "entries": "Entries typed",
    "placements": "Antennas in place",
    "places": "Places",
    "fault": "What voids the places",
    "go": "Ready to calculate",
}


class Working:
    """`voided` is the cell that says why the places have no verdict. It is empty text if they have, or there are none.
    `unplaced` is the one that names the antennas that are not placed, and `places` counts the places typed.
    """

    def __init__(self, sheet: Sheet, placements: SiteRows, places: SiteRows) -> None:
        self._sheet, self._placements, self._places = sheet, placements, places
        self._formulas = 0
        self._top = places.frame.bar_row + 2
        self._gates = {key: _cell(row, LEFT + 1) for row, key in enumerate(_GATES, self._top + 1)}
        self._steps_row = self._top + len(_GATES) + 1
        self._totals = site_formulas.total_steps("", str)
        self._place_columns = {key: column for column, key in enumerate((*_PLACE_KEYS, *self._totals), LEFT)}
        first = LEFT + len(self._place_columns)
        self._antenna_columns = range(first, first + placements.frame.rows)
        self._antenna_steps = self._steps_of_antenna()
        self._antenna_rows = {key: row for row, key in enumerate(self._antenna_steps, self._steps_row + 4)}
        self._places_top = max(self._antenna_rows.values()) + 3
        steps_m = Area(self._steps_row, LEFT + 1, self._steps_row, LEFT + len(heights.STEPS_M))
        self._pair_steps = site_formulas.pair_steps(steps_m.absolute)
        self._pair_columns: dict[str, range] = {}
        column = LEFT
        for key, step in self._pair_steps.items():
            self._pair_columns[key] = range(column, column + max(step.width, 1))
            column = self._pair_columns[key].stop
        self.right = max(column - 1, self._antenna_columns[-1])
        self.voided = _cell(self._top, LEFT + 1)
        self.unplaced = _cell(self._steps_row + 1, LEFT + 1)
        self.places = self._gates["places"]

    def of_place(self, key: str) -> str:
        """A formula for a total of the place in the table's row in which it stands."""
        return f"INDEX({self._down(key).absolute},MATCH(ROW(),{self._down('row').absolute},0))"

    def status(self, if_empty: str, if_judged: str) -> str:
        """A formula for the sheet's first line."""
        voided = f'"No verdicts: "&{self.voided}'
        formula = f'IF({self.voided}<>"",{voided},IF({self._gates["entries"]}=0,{if_empty},{if_judged}))'
        return f'IFERROR({formula},"No verdicts: the working was changed.")'

    @property
    def source_name(self) -> str:
        """A formula for the name of the antenna in the table's row in which it stands."""
        return f"INDEX({self._across('name')},MATCH(ROW(),{self._across('row')},0))"

    def write(self) -> None:
        self._write_gates()
        self._write_unplaced()
        self._write_antennas()
        self._write_places()
        for number in range(len(self._antenna_columns)):
            self._write_block(number)
        self._write_voided()

    def _formula(self, row: int, column: int, formula: str) -> None:
        self._sheet.formula(row, column, formula, _LOOK)
        self._formulas += 1

    def _fill_down(self, top: int, column: int, formula: str) -> None:
        """A row for each place."""
        count = self._places.frame.rows
        self._sheet.fill_down(range(top, top + count), column, formula, _LOOK)
        self._formulas += count

    def _label(self, row: int, label: str, column: int = LEFT) -> None:
        self._sheet.put(row, column, label, _LOOK | styles.BOLD | styles.RIGHT)

    def _down(self, key: str) -> Area:
        column = self._place_columns[key]
        return Area(self._places_top, column, self._places_top + self._places.frame.rows - 1, column)

    def _across(self, key: str) -> str:
        row = self._antenna_rows[key]
        return Area(row, self._antenna_columns[0], row, self._antenna_columns[-1]).absolute

    def _block_top(self, number: int) -> int:
        return self._places_top + (number + 1) * (self._places.frame.rows + 2)

    def _entries(self, rows: SiteRows) -> str:
        """The most in any column that every row needs: one typed outside the rows with formulas counts too."""
        frame = rows.frame
        bottom = frame.bar_row + ROWS_BELOW if rows is self._places else self._places.frame.header_row - 1
        columns = [Area(frame.header_row, frame.place(each), bottom, frame.place(each)) for each in frame.table.columns]
        counts = (f"ROWS({each.absolute})-COUNTBLANK({each.absolute})" for each in columns[:4])
        return f"MAX({','.join(counts)})-1"

    def _write_gates(self) -> None:
        sheet, gates = self._sheet, self._gates
        tables = {"placements": self._placements, "places": self._places}
        checks = []
        for row, (key, label) in enumerate(_GATES.items(), self._top + 1):
            self._label(row, label)
            if rows := tables.get(key):
                self._formula(row, LEFT + 1, f"IFERROR({self._entries(rows)},-1)")
                self._formula(row, LEFT + 2, self._table_fault(rows, gates[key]))
                checks.append(_cell(row, LEFT + 2))
        bad_rows = count_cell("Bad rows")
        are_good = f"IFERROR(AND(_xlfn.ISFORMULA({bad_rows}),{bad_rows}=0),FALSE)"
        nothing_placed = f'IF({gates["placements"]}=0,{text(f"{site_validity.NOTHING_PLACED}.")},"")'
        of_tables = f'IF({checks[0]}<>"",{checks[0]},IF({checks[1]}<>"",{checks[1]},{nothing_placed}))'
        formulas = {
            "entries": f"ABS({gates['placements']})+ABS({gates['places']})",
            "fault": f'IF({gates["entries"]}=0,"",IF({are_good},{of_tables},"Antennas has a bad row."))',
            "go": f'IFERROR(AND({gates["entries"]}>0,{gates["fault"]}=""),FALSE)',
        }
        for row, key in enumerate(_GATES, self._top + 1):
            if key in formulas:
                self._formula(row, LEFT + 1, formulas[key])
        self._label(self._steps_row, "Steps above the floor (m)")
        for number in range(len(heights.STEPS_M)):
            # As formulas, so that they are vouched for with the rest.
            self._formula(self._steps_row, LEFT + 1 + number, f"{heights.STEPS_M[number]:g}")
        sheet.put(self._top - 1, LEFT, "Working: each source's share at each place", styles.BOLD)

    def _table_fault(self, rows: SiteRows, entries: str) -> str:
        used, room = rows.whole("used"), rows.frame.rows
        # A row that was shifted sideways brings some other number into this column.
        vouched = f"SUMPRODUCT(({used}=ROW({used}))*_xlfn.ISFORMULA({used}))"
        are_sound = f'AND(COUNT({used})={entries},{vouched}={entries},COUNTIF({rows.whole("finding")},"{ERROR}*")=0)'
        unsound = text("a row is bad, or lacks its formulas.")
        crowded = text(f"over {room} rows: run rfr-xl new --from.")
        return f'IF(IFERROR({are_sound},FALSE),IF({entries}>{room},{crowded},""),{unsound})'

    def _write_unplaced(self) -> None:
        """Counted from the foot of Antennas, so the first of them is the last that LARGE gives."""
        contents, row = self._sheet.contents, self._steps_row + 1
        sound, models = of_antennas("sound", contents), of_antennas(MODEL.key, contents)
        placed = _cell(self._antenna_rows["placed"], self._antenna_columns[-1])
        position = f"(ROW({sound})-{_cell(row + 1, LEFT + 2)})"
        is_unplaced = f'({sound}=TRUE)*ISERROR(FIND("|"&{position}&"|",{placed}))'
        count, columns = _cell(row + 1, LEFT + 1), range(LEFT + 3, LEFT + 3 + _MOST_NAMED)
        self._label(row, "Not placed")
        self._formula(row + 1, LEFT + 1, f"IF({self._gates['go']},SUMPRODUCT({is_unplaced}),0)")
        self._formula(row + 1, LEFT + 2, f"ROW(INDEX({sound},1))-1")
        for number, column in enumerate(columns):
            found = f"SUMPRODUCT(LARGE({is_unplaced}*{position},{count}-{number}))"
            self._formula(row + 1, column, f'IF({count}>{number},{found},"")')
            model = f"INDEX({models},{address(row + 1, column)})"
            self._formula(row, column, f'IF({count}>{number},", "&IF({model}="","(no model)",{model}),"")')
        names = "&".join(address(row, column) for column in columns)
        more = f'IF({count}>{_MOST_NAMED}," and "&({count}-{_MOST_NAMED})&" more","")'
        self._formula(row, LEFT + 1, f"MID({names},3,9999)&{more}")

    def _steps_of_antenna(self) -> dict[str, Step]:
        contents = self._sheet.contents

        def placed(key: str) -> str:
            return f"INDEX({self._placements.whole(key)},<at>)"

        def listed(key: str) -> str:
            return f"INDEX({of_antennas(key, contents)},<antenna>)"

        used = self._placements.whole("used")
        spot = 'IF(COUNTIF(<antennas>,<antenna>)>1," #"&COUNTIF(<antennas_so_far>,<antenna>),"")'
        return {
            "is_placed": Step("In use", f"AND({self._gates['go']},{self._gates['placements']}>=<number>)", when=""),
            "row": Step("Row", f"SMALL({used},<number>)"),
            "at": Step("Place in its table", f"MATCH(<row>,{used},0)"),
            **site_formulas.antenna_steps(placed, listed),
            "placed": Step("Placed so far", '<placed_before>&<antenna>&"|"', when=""),
            "name": Step("Name", f"{listed(MODEL.key)}&{spot}"),
        }

    def _with_antenna(self, template: str, number: int) -> str:
        column, rows = self._antenna_columns[number], self._antenna_rows
        names = {
            "number": str(number + 1),
            "antennas": self._across("antenna"),
            "antennas_so_far": Area(rows["antenna"], self._antenna_columns[0], rows["antenna"], column).absolute,
            "placed_before": address(rows["placed"], column - 1) if number else '"|"',
        }
        return _ANTENNA.sub(lambda match: names.get(match[1]) or _cell(rows[match[1]], column), template)

    def _write_antennas(self) -> None:
        for key, step in self._antenna_steps.items():
            row = self._antenna_rows[key]
            self._label(row, step.heading, self._antenna_columns[0] - 1)
            template = _gated(step, "FALSE" if key == "has_aperture" else '""')
            for number, column in enumerate(self._antenna_columns):
                self._formula(row, column, self._with_antenna(template, number))

    def _with_place(self, template: str, block: int | None = None, *, of_all: bool = False) -> str:
        """For the first place, or for all of them."""
        below = self._places.frame.rows - 1 if of_all else 0

        def reference(match: re.Match[str]) -> str:
            key, end, last_only = match.groups()
            if block is not None and key in self._pair_columns:
                top, right = self._block_top(block), self._pair_columns[end or key][-1]
                left = right if last_only else self._pair_columns[key][0]
            else:
                top, left, right = self._places_top, self._place_columns[key], self._place_columns[key]
            return Area(top, left, top + below, right).text

        return _PLACE.sub(reference, template)

    def _write_places(self) -> None:
        gates, used = self._gates, self._places.whole("used")

        def read(key: str) -> str:
            return f"INDEX({self._places.whole(key)},[at])"

        # A spare row stands at the origin, since an error there could spoil a whole array.
        inputs = {
            "at": Step("Place in its table", f"MATCH([row],{used},0)"),
            "east": Step("East (m)", read("east_m")),
            "north": Step("North (m)", read("north_m")),
            "floor": Step("Floor height (m)", read("floor_height_m")),
            "is_occupational": Step("Is occupational", f'{read("tier")}="occupational"'),
        }
        headings = {"row": "Row"} | {key: step.heading for key, step in (inputs | self._totals).items()}
        self._write_headings(self._places_top, {self._place_columns[key]: each for key, each in headings.items()})
        self._sheet.put(self._places_top - 1, self._antenna_columns[0], "Shares", _HEADING)
        top = self._places_top
        for index in range(self._places.frame.rows):
            row = f"IF(AND({gates['go']},{gates['places']}>{index}),SMALL({used},{index + 1}),0)"
            self._formula(top + index, self._place_columns["row"], row)
        shares = Area(top, self._antenna_columns[0], top, self._antenna_columns[-1]).text
        for key, step in (inputs | site_formulas.total_steps(shares, self._across)).items():
            self._fill_down(top, self._place_columns[key], self._with_place(f"IF([row]>0,{step.formula},0)"))
        for number, column in enumerate(self._antenna_columns):
            # Naming the gate also makes Calc ask the arrays afresh: it passes no change on through unseen ones.
            share = self._with_antenna(f"IF(AND(<is_placed>,[row]>0),{site_formulas.SHARE},0)", number)
            self._fill_down(top, column, self._with_place(share, number))

    def _write_headings(self, top: int, headings: Mapping[int, str]) -> None:
        for column, heading in headings.items():
            self._sheet.put(top - 1, column, heading, _HEADING)
        self._sheet.height(top - 1, 34)

    def _write_block(self, number: int) -> None:
        top, rows = self._block_top(number), self._places.frame.rows
        self._formula(top - 2, LEFT, self._with_antenna("<name>", number))
        self._write_headings(top, {self._pair_columns[key][0]: step.heading for key, step in self._pair_steps.items()})
        for key, step in self._pair_steps.items():
            template, columns = self._with_antenna(_gated(step), number), self._pair_columns[key]
            if step.width:
                area = Area(top, columns[0], top + rows - 1, columns[-1])
                self._sheet.array(area, self._with_place(template, number, of_all=True), _LOOK, spills=False)
                self._formulas += rows * step.width
            else:
                self._fill_down(top, columns[0], self._with_place(template, number))

    def _write_voided(self) -> None:
        """Last, since it vouches for every formula below it. A row inserted there would put the arrays out of step."""
        area = Area(self._top + 1, LEFT, self._block_top(len(self._antenna_columns)) - 3, self.right)
        cells, (height, width) = area.absolute, area.shape
        formulas = f"SUMPRODUCT(1*_xlfn.ISFORMULA({cells}))"
        is_whole = f"AND({formulas}={self._formulas},ROWS({cells})*COLUMNS({cells})={height * width})"
        damaged = text(f"the working was changed. {_MEND}")
        fault, entries = self._gates["fault"], self._gates["entries"]
        is_empty = f"AND({entries}=0,_xlfn.ISFORMULA({entries}))"
        formula = f'IFERROR(IF({is_empty},"",IF({is_whole},{fault},NA())),{damaged})'
        self._label(self._top, "Why there is no verdict")
        self._sheet.formula(self._top, LEFT + 1, formula, _LOOK)


def _cell(row: int, column: int) -> str:
    return Area(row, column, row, column).absolute


def _gated(step: Step, otherwise: str = '""') -> str:
    return f"IF(<{step.when}>,{step.formula},{otherwise})" if step.when else step.formula
