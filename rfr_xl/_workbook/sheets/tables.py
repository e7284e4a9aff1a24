"""The Tables sheet: the familiar table for each row of Antennas. It shows their figures, and calls no function."""

from ..._core.limits import EXCEEDING, STANDARDS
from ..._functions.library import DEFAULT_STANDARD
from ..._functions.sheet_only import ERROR, OK
from ..._study import descriptions, format, table
from ..._study.model import CIRCLE, POINT, RECTANGLE, UNNAMED
from ..._study.table import FIGURE_ROWS, INPUT_ROWS, TIER_ROWS, TIERS
from ..._xlsx.addresses import Area, address, letters
from .. import styles
from ..sheet import Sheet, text_literal
from ..styles import BOLD, BOX, CENTRE, WRAP, Style
from . import verdicts
from .antennas import column_range
from .row_figures import DAMAGED

LEFT, RIGHT = styles.LEFT | styles.PADDED, styles.RIGHT | styles.PADDED
MOST_TABLES = 500
_PER_PAGE = 2
_FIRST_ROW = 5
_LIMIT_LINE = 3 + len(INPUT_ROWS) + len(FIGURE_ROWS)
_RESULT_LINE = _LIMIT_LINE + len(TIER_ROWS)
_LINES = _RESULT_LINE + 2
_STATE = 6  # a column beside the print area, for what all cells of a table ask
_VALUE = "Value"
_REMARK = CENTRE | styles.NOTE | {"shrink": True}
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
    _Tables(sheet, count).write()

    # Borders and fills are conditional too, so that a spare table shows nothing. Calc needs one range for all.
    everything = Area(_FIRST_ROW, 1, _top(count + 1) - 1, 5)
    sheet.style_when(everything, f"$B{_FIRST_ROW}&$C{_FIRST_ROW}={text_literal(_VALUE + 'Unit')}", styles.DARK | BOX)
    sheet.style_when(everything, f'RIGHT($A{_FIRST_ROW},6)=" Model"', styles.BAND | BOX)
    pasted = f'AND(A{_FIRST_ROW}<>"",NOT(_xlfn.ISFORMULA(A{_FIRST_ROW})))'
    sheet.style_when(everything, pasted, styles.VOIDED | BOX)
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


class _Tables:
    """Each formula is written for the first table, and filled down to the same line of the others."""

    def __init__(self, sheet: Sheet, count: int) -> None:
        self._sheet, self._count = sheet, count
        self._row = _FIRST_ROW
        self._result, self._shape, self._number = (f"${letters(_STATE)}{_FIRST_ROW + line}" for line in range(3))
        self._voided = f"{self._result}={verdicts.NO_VERDICT}"

    def _in_each(self, row: int) -> range:
        """That row of the first table, and the same line of the others."""
        return range(row, _top(self._count + 1), _LINES)

    def _fill(self, row: int, column: int, formula: str, style: Style) -> None:
        self._sheet.fill_down(self._in_each(row), column, formula, style)

    def _merge(self, first: int, style: Style) -> None:
        for row in self._in_each(self._row):
            self._sheet.merge(Area(row, first, row, 5), style)

    def _height(self, points: float) -> None:
        for row in self._in_each(self._row):
            self._sheet.height(row, points)

    def _of(self, key: str) -> str:
        """A computed cell of the antenna's row."""
        return f"INDEX({column_range(format.COMPUTED_BY_KEY[key], self._sheet.contents)},{self._number}+1)"

    def _put(self, column: int, formula: str, style: Style) -> None:
        self._fill(self._row, column, f'IF({self._result}="","",{formula})', style)

    def _put_if_sound(self, column: int, formula: str, style: Style) -> None:
        self._fill(self._row, column, f'IF({self._shape}="","",{formula})', style)

    def _label(self, label: str) -> str:
        other = table.label_for(label, RECTANGLE)
        if other == label:
            return text_literal(label)
        is_dish = f'OR({self._shape}="",{self._shape}={text_literal(CIRCLE)})'
        return f"IF({is_dish},{text_literal(label)},{text_literal(other)})"

    def _next(self, label: str, unit: str = "", style: Style = LEFT) -> None:
        """Starts a line. `label` and `unit` are formulas."""
        self._row += 1
        self._put(1, label, style)
        if unit:
            self._put(3, unit, LEFT)

    def _across(self, first: int, formula: str, style: Style) -> None:
        self._merge(first, style)
        self._put(first, formula, style)

    def write(self) -> None:
        self._write_state()
        self._put(1, f'"Antenna "&{self._number}', BOLD | LEFT)
        for column, title in enumerate((_VALUE, "Unit", *TIERS.values()), 2):
            self._put(column, text_literal(title), BOLD | {2: RIGHT, 3: LEFT}.get(column, CENTRE))
        model = self._of("model")
        self._next(self._label(table.MODEL_LABEL), style=BOLD | LEFT)
        name = f'IFERROR(IF({model}="",{text_literal(UNNAMED)},{model}&""),"")'
        self._across(2, name, BOLD | LEFT | {"shrink": True})
        self._write_inputs()
        self._write_figures()

        tier = f'IF({self._of("tier")}="occupational","occupational","general population")'
        self._next(f'"Result"&IF({self._voided},"",", "&{tier}&" tier")', style=BOLD | LEFT)
        where, check = self._of("where"), self._of("check")
        self._across(
            2, f'{self._result}&IF({self._result}={text_literal(EXCEEDING)},": "&{where},"")', BOLD | CENTRE | WRAP
        )
        self._height(28)
        self._row += 1
        fault = f'IFERROR(IF(LEFT({check},{len(ERROR)})={text_literal(ERROR)},{check},{text_literal(DAMAGED)}),"")'
        remark = f'IF({self._voided},{fault},IF({check}={text_literal(OK)},"",{check}))'
        self._across(1, remark, WRAP | {"valign": "top", "font_size": 9})
        self._height(27)

    def _write_state(self) -> None:
        """The verdict, if the row's own check vouches for it; the shape, if there is a verdict; and the table's number,
        or 0 if Antennas has no such row.
        """
        result, check = self._of("result"), self._of("check")
        trusted = f"AND(_xlfn.ISFORMULA({check}),{verdicts.is_sound(check)})"
        verdict = f'IF({result}&{check}="","",IF({trusted},{result},{verdicts.NO_VERDICT}))'
        state = f'IFERROR(IF({self._number}=0,"",{verdict}),{verdicts.NO_VERDICT})'
        self._fill(_FIRST_ROW, _STATE, state, styles.UNSEEN)
        shape = f'IF(OR({self._result}="",{self._voided}),"",{self._of("outline")})'
        self._fill(_FIRST_ROW + 1, _STATE, shape, styles.UNSEEN)
        rows = f"ROWS({column_range(format.RESULT, self._sheet.contents)})"
        for number, row in enumerate(self._in_each(_FIRST_ROW + 2), 1):
            self._sheet.formula(row, _STATE, f"IFERROR(IF({rows}>{number},{number},0),{number})", styles.UNSEEN)

    def _write_inputs(self) -> None:
        frequency, *others = INPUT_ROWS
        typed = self._of(frequency.key)
        has_own_unit = f"IFERROR(AND(ISTEXT({typed}),ISERROR(VALUE(RIGHT(TRIM({typed}))))),FALSE)"
        self._next(text_literal(frequency.label), f'IF({has_own_unit},"",{text_literal(frequency.unit)})')
        self._put_if_sound(2, typed, RIGHT | {"shrink": True})
        notes = {
            "power": self._of("power_origin"),
            "diameter": f"IF({self._is_point},{text_literal(descriptions.NO_APERTURE)},{self._of('size')})",
            "gain": f'IF({self._of("gain_dbi")}="",{text_literal(descriptions.GAIN_FROM_EFFICIENCY)},"")',
        }
        for row, (key, note) in zip(others, notes.items(), strict=True):
            self._next(self._label(row.label), text_literal(row.unit))
            value = self._of(key)
            rounded = f'IF({value}="","",ROUND({value},{descriptions.DECIMALS}))'
            self._put_if_sound(2, f'IF(D{self._row}="",{value},{rounded})', RIGHT | {"shrink": True})
            self._merge(4, _REMARK)
            self._put_if_sound(4, note, _REMARK)

    @property
    def _is_point(self) -> str:
        return f"{self._shape}={text_literal(POINT)}"

    def _write_figures(self) -> None:
        efficiency = table.EFFICIENCY_ROW
        surface, near = (self._of(row.key) for row in FIGURE_ROWS[:2])
        omitted = f'{self._of("stated_efficiency")}=""'
        self._next(text_literal(efficiency.label), text_literal(efficiency.unit))
        # A stated efficiency may be a text such as "65 %". The two densities' ratio is that number.
        percent = f"IF({omitted},{self._of(efficiency.key)},100*{near}/{surface})"
        self._put_if_sound(2, percent, RIGHT | styles.digits(efficiency))
        origin = f"IF({omitted},{text_literal(table.CALCULATED)},{text_literal(table.STATED)})"
        self._put_if_sound(4, f'IF({self._is_point},"",{origin})', CENTRE | styles.NOTE)
        for row in FIGURE_ROWS:
            self._next(self._label(row.label), text_literal(row.unit))
            self._put_if_sound(2, self._of(row.key), RIGHT | styles.digits(row) | {"shrink": True})
            for column in _TIER_COLUMNS.values() if row.zone else ():
                limit = address(_FIRST_ROW + _LIMIT_LINE, column)
                verdict = verdicts.region_verdict(row, f"B{self._row}", limit, self._voided)
                self._put(column, f"IF({self._is_point},{text_literal(table.NOT_APPLICABLE)},{verdict})", CENTRE)
        for row in TIER_ROWS:
            self._next(self._label(row.label), text_literal(row.unit))
            for tier, column in _TIER_COLUMNS.items():
                self._put_if_sound(column, self._of(row.key + tier), CENTRE | styles.digits(row))
