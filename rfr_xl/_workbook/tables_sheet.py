"""The Tables sheet: the familiar table for each row of Antennas. It shows their figures, and calls no function."""

from .._core.limits import STANDARDS
from .._functions.catalogue import OK
from .._functions.library import DEFAULT_STANDARD
from .._study import columns as headings
from .._study import format, table
from .._study.model import UNNAMED
from .._study.table import FIGURE_ROWS, INPUT_ROWS, LIMIT_ROW, TIER_ROWS, TIERS, Row
from .._xlsx.addresses import Area
from . import styles, verdicts
from .antennas_sheet import column_range
from .sheet import Sheet, text_literal
from .styles import BOLD, BOX, CENTRE, WRAP, Style

LEFT, RIGHT = styles.LEFT | styles.PADDED, styles.RIGHT | styles.PADDED
MOST_TABLES = 500
_PER_PAGE = 2
_FIRST_ROW = 5
_LIMIT_LINE = 3 + len(INPUT_ROWS) + len(FIGURE_ROWS)
_RESULT_LINE = _LIMIT_LINE + len(TIER_ROWS)
_LINES = _RESULT_LINE + 2
_VALUE = "Value"
_TIER_COLUMNS = dict(zip(TIERS, (4, 5), strict=True))


def standard_title() -> str:
    """A formula for the chosen standard's full name."""
    chosen = (
        f"IF({verdicts.is_omitted(format.STANDARD_NAME)},{text_literal(DEFAULT_STANDARD)},TRIM({format.STANDARD_NAME}))"
    )
    formula = '"unknown, see About"'
    for name, standard in reversed(STANDARDS.items()):
        formula = f"IF({chosen}={text_literal(name)},{text_literal(standard.title)},{formula})"
    return formula


def write(sheet: Sheet) -> None:
    contents = sheet.contents
    count = min(contents.rows, MOST_TABLES)
    # Spare tables stay out of the print area, or they would print as empty pages.
    printed = min(max(-(-contents.rows_in_use // _PER_PAGE), 1) * _PER_PAGE, count)
    sheet.begin("Radiation hazard study: summary tables", (54, 10.5, 9.5, 15, 17), landscape=False, row=2)
    _write_notice(sheet, count, printed)
    named = "&".join(f'IF({n}="","",{n}&". ")' for n in (format.APPLICANT_NAME, format.SITE_NAME))
    sheet.merge(Area(3, 1, 3, 5), styles.NOTE)
    method = f'"Method: FCC OET Bulletin 65. Limits: "&{standard_title()}&"."'
    sheet.formula(3, 1, f"{named}&{method}", styles.NOTE | WRAP | {"valign": "top"})
    sheet.height(3, 28)
    sheet.height(4, 3)
    for number in range(1, count + 1):
        _Table(sheet, number).write()

    # Borders and fills are conditional too, so that a spare table shows nothing. Calc needs one range for all.
    everything = Area(_FIRST_ROW, 1, _top(count + 1) - 1, 5)
    sheet.style_when(everything, f"$B{_FIRST_ROW}&$C{_FIRST_ROW}={text_literal(_VALUE + 'Unit')}", styles.DARK | BOX)
    sheet.style_when(everything, f"$A{_FIRST_ROW}={text_literal(table.MODEL_LABEL)}", styles.BAND | BOX)
    sheet.colour(everything, also=BOX)
    sheet.colour(everything, styles.MESSAGES, also=BOX)
    sheet.style_when(everything, f'$A{_FIRST_ROW}<>""', BOX)
    sheet.raw.set_h_pagebreaks([_top(number) - 1 for number in range(1 + _PER_PAGE, count + 1, _PER_PAGE)])
    sheet.raw.repeat_rows(1, _FIRST_ROW - 2)
    sheet.raw.freeze_panes(1, 0)
    sheet.print_only(Area(2, 1, _top(printed + 1) - 1, 5))


def _top(number: int) -> int:
    return _FIRST_ROW + (number - 1) * _LINES


def _write_notice(sheet: Sheet, count: int, printed: int) -> None:
    results = column_range(format.RESULT, sheet.contents)

    def has_rows_past(number: int) -> str:
        return f'IFERROR(COUNTIF(INDEX({results},{number + 2}):INDEX({results},ROWS({results})),"?*")>0,FALSE)'

    covers = f"Tables covers the first {count} rows of Antennas"
    beyond = f"{covers}; later rows have no table here."
    if count < MOST_TABLES:
        beyond += " rfr-xl new --from makes a workbook that fits."
    unprinted = f"The print area was set for {printed} tables. To print more, select them all and set the print area."
    notice = f"IF({has_rows_past(count)},{text_literal(beyond)},IF({has_rows_past(printed)},{text_literal(unprinted)},"
    sheet.formula(1, 1, f'{notice}"{covers}. A table appears when its row is filled."))', styles.NOTE)
    sheet.style_when(Area(1, 1, 1, 5), 'RIGHT($A$1,7)<>"filled."', styles.DOUBT)
    sheet.height(1, 20)


class _Table:
    def __init__(self, sheet: Sheet, number: int) -> None:
        self._sheet, self._number = sheet, number
        self._top = self._row = _top(number)

    def _of(self, heading: str) -> str:
        return f"INDEX({column_range(heading, self._sheet.contents)},{self._number + 1})"

    def _figure(self, row: Row, tier: str = "") -> str:
        return self._of(format.heading(row, tier))

    def _put(self, column: int, formula: str, style: Style) -> None:
        self._sheet.formula(self._row, column, f'IF($A${self._top}="","",{formula})', style)

    def _next(self, label: str, unit: str = "", style: Style = LEFT) -> None:
        """Starts a line. `label` and `unit` are formulas."""
        self._row += 1
        self._put(1, label, style)
        if unit:
            self._put(3, unit, LEFT)

    def _across(self, first: int, formula: str, style: Style) -> None:
        self._sheet.merge(Area(self._row, first, self._row, 5), style)
        self._put(first, formula, style)

    def write(self) -> None:
        result = self._of(format.RESULT)
        self._sheet.formula(self._row, 1, f'IF(IFERROR({result}&"","")="","","Antenna {self._number}")', BOLD | LEFT)
        for column, title in enumerate((_VALUE, "Unit", *TIERS.values()), 2):
            self._put(column, text_literal(title), BOLD | {2: RIGHT, 3: LEFT}.get(column, CENTRE))
        model = self._of(headings.MODEL.heading)
        self._next(text_literal(table.MODEL_LABEL), style=BOLD | LEFT)
        self._across(2, f'IF({model}="",{text_literal(UNNAMED)},{model}&"")', BOLD | LEFT | {"shrink": True})
        self._write_inputs()
        self._write_figures(voided=f"{result}={verdicts.NO_VERDICT}")

        tier = (
            f'IF({self._of(format.OWN_LIMIT)}={self._figure(LIMIT_ROW, "general")},"general population","occupational")'
        )
        self._next(f'"Result"&IF({result}={verdicts.NO_VERDICT},"",", "&{tier}&" tier")', style=BOLD | LEFT)
        where, check = self._of(format.WHERE), self._of(format.CHECK)
        self._across(2, f'{result}&IF({where}="","",": "&{where})', BOLD | CENTRE | WRAP)
        self._sheet.height(self._row, 28)
        self._row += 1
        self._across(1, f'IF({check}={text_literal(OK)},"",{check})', WRAP | {"valign": "top", "font_size": 9})
        self._sheet.height(self._row, 27)

    def _write_inputs(self) -> None:
        for row, column in zip(INPUT_ROWS, (each for each in headings.USUAL if each.argument), strict=True):
            typed = self._of(column.heading)
            has_own_unit = f"AND(ISTEXT({typed}),ISERROR(VALUE(RIGHT(TRIM({typed})))))"
            self._next(text_literal(row.label), f'IF({has_own_unit},"",{text_literal(row.unit)})')
            self._put(2, f'IF({typed}="","",{typed})', RIGHT | {"shrink": True})

    def _write_figures(self, voided: str) -> None:
        efficiency, (surface, near) = table.EFFICIENCY_ROW, (self._figure(row) for row in FIGURE_ROWS[:2])
        implied, omitted = self._figure(efficiency), verdicts.is_omitted(self._of(headings.EFFICIENCY.heading))
        self._next(text_literal(efficiency.label), text_literal(efficiency.unit))
        # A stated efficiency may be a text such as "65 %". The two densities' ratio is that number.
        self._put(2, f'IF({voided},"",IF({omitted},{implied},100*{near}/{surface}))', RIGHT | styles.digits(efficiency))
        origin = f"IF({omitted},{text_literal(table.CALCULATED)},{text_literal(table.STATED)})"
        self._put(4, f'IF({voided},"",{origin})', CENTRE | styles.NOTE)
        for row in FIGURE_ROWS:
            self._next(text_literal(row.label), text_literal(row.unit))
            self._put(2, self._figure(row), RIGHT | styles.digits(row) | {"shrink": True})
            for column in _TIER_COLUMNS.values() if row.zone else ():
                limit = f"{'ABCDE'[column - 1]}{self._top + _LIMIT_LINE}"
                self._put(column, verdicts.region_verdict(row, f"B{self._row}", limit, voided), CENTRE)
        for row in TIER_ROWS:
            self._next(text_literal(row.label), text_literal(row.unit))
            for tier, column in _TIER_COLUMNS.items():
                self._put(column, self._figure(row, tier), CENTRE | styles.digits(row))
