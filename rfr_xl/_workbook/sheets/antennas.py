"""The Antennas sheet: one row per antenna, with its inputs, its verdict and its figures."""

import re
from collections.abc import Collection

from ..._core.limits import EXCEEDING, WITHIN
from ..._functions.sheet_only import ERROR, OK, WARNING
from ..._study import columns, format
from ..._study.columns import INPUTS, NOTES, Column
from ..._study.table import LIMIT_ROW
from ..._xlsx.addresses import Area, Position, address, letters
from .. import styles
from ..contents import HEADER_ROW, PLACES, Entry, place_of
from ..sheet import Sheet, text_literal
from ..styles import BOX, CENTRE, LEFT, SMALL, WRAP, Style
from . import antenna_row

BAD_ROWS_NAME = "antennas_bad_rows"

_FIRST_ROW = HEADER_ROW + 1
_COUNTS_ROW = 2
_BAND_ROW = HEADER_ROW - 2  # the row between them stays empty, so that the Sort button starts at the header
_COUNTS_COLUMN = PLACES[columns.MODEL.heading]
_ROWS_BELOW = 1000  # how far formulas look past the closing bar
_ROWS_ON_A_PAGE = 32
_NAMED_INPUTS = (columns.MODEL, columns.GAIN, columns.EFFICIENCY)  # those that Tables reads
_RARE_INPUTS = INPUTS[INPUTS.index(columns.OF_POWER[0]) :]

_COMPUTED_WIDTHS = {"result": 13.5, "power_w": 8, "power_origin": 17, "check": 34, "where": 24, "size": 24}
_WIDTHS = {format.COMPUTED_BY_KEY[key]: width for key, width in _COMPUTED_WIDTHS.items()} | {
    format.NUMBER: 3.5,
    columns.MODEL.heading: 16,
    columns.POWER.heading: 7,
    columns.GAIN.heading: 6.5,
    columns.TIER.heading: 11.5,
    format.SPACER: 0.7,
}
_NUMBER_WIDTH, _TEXT_WIDTH, _OWN_WIDTH = 9.3, 30, 14
_LINE_POINTS, _SMALL_LINE_POINTS = 13, 10.5
_SMALL_CHARACTERS_PER_WIDTH = 1.35
_USUAL_LINES = 3  # of small print, for an input check

_SENTENCE = LEFT | SMALL | WRAP
_LOOKS: dict[str, Style] = {
    "result": CENTRE,
    "category": CENTRE,
    **dict.fromkeys(("power_w", *format.VALUES_USED), CENTRE | styles.VALUE_USED),
    **dict.fromkeys(("power_origin", "check", "where", "size"), _SENTENCE),
    LIMIT_ROW.key: CENTRE | styles.digits(LIMIT_ROW),
    **{format.figure_key(row, tier): CENTRE | styles.digits(row) for row, tier in format.FIGURES.values()},
    **dict.fromkeys(format.GUARDS, CENTRE | styles.NOTE | SMALL),
}
_BANDS = {
    "Verdict for the antenna's tier": format.ANSWER,
    "Values used by the figures": format.VALUES_USED,
    "Figures, which Tables lays out for printing": format.OTHER_FIGURES,
    "Guards: the row's number, or 0": format.GUARDS,
}
_HOW_TO = "Type one antenna per row. Except in a portable copy, a unit may go in the cell: 60 cm."
_NO_FUNCTIONS = (
    "The RFR functions are missing, so nothing is judged. Install them (see About). "
    "A portable copy needs Excel 365 or 2024."
)
_HELP = (
    "Power is the average at the antenna flange. A blank tier means general, the stricter.",
    "For more rows, copy a spare row and insert it above the dark bar. The standard is chosen on About.",
)


def column_name(heading: str) -> str:
    """The defined name of a column, such as antennas_near_field. Its first cell is the heading."""
    words = re.findall("[a-z]+", heading.partition("(")[0].lower())
    return "_".join(["antennas", *words])


def computed_name(key: str) -> str:
    """The defined name of the column with that key in format.COMPUTED_BY_KEY."""
    return column_name(format.COMPUTED_BY_KEY[key])


def write(sheet: Sheet) -> None:
    contents = sheet.contents
    filled = {column for _, column in contents.cells[format.SHEET]}
    last_column = max([len(PLACES), *filled])
    bar = contents.last_row + 1
    widths = [*map(_width, PLACES), *[_OWN_WIDTH] * (last_column - len(PLACES))]
    sheet.begin("Radiation hazard study: antennas", widths, landscape=True)
    _fold_rare_inputs(sheet, filled)
    _write_counts(sheet, bar)
    _write_help(sheet, bar)
    _write_sheet_check(sheet, bar)
    _write_header(sheet, last_column)
    _write_rows(sheet, last_column)
    _add_validation_and_colours(sheet)

    # From the header to the closing bar, so that each takes in any row inserted between them.
    sheet.define(format.TABLE_NAME, Area(HEADER_ROW, 1, bar, last_column))
    sheet.define(format.INPUTS_NAME, Area(HEADER_ROW, 1, bar, PLACES[format.SPACER]))
    for heading in (*(each.heading for each in _NAMED_INPUTS), *format.COMPUTED_BY_KEY.values()):
        sheet.define(column_name(heading), _column(heading, HEADER_ROW, bar))

    sheet.raw.autofilter(HEADER_ROW - 1, 0, contents.last_row - 1, last_column - 1)
    sheet.raw.freeze_panes(HEADER_ROW, _COUNTS_COLUMN)
    sheet.raw.set_selection(HEADER_ROW, _COUNTS_COLUMN - 1, HEADER_ROW, _COUNTS_COLUMN - 1)
    sheet.raw.repeat_rows(_BAND_ROW - 1, HEADER_ROW - 1)
    sheet.raw.fit_to_pages(1, 1 if contents.rows <= _ROWS_ON_A_PAGE else 0)
    sheet.print_only(Area(1, 1, bar, place_of("check")))


def _column(heading: str, top: int, bottom: int) -> Area:
    return Area(top, PLACES[heading], bottom, PLACES[heading])


def _width(heading: str) -> float:
    is_text = any(each.heading == heading and not each.argument for each in INPUTS)
    return _WIDTHS.get(heading, _TEXT_WIDTH if is_text else _NUMBER_WIDTH)


def _fold_rare_inputs(sheet: Sheet, filled: Collection[int]) -> None:
    """Folds each rare input that holds nothing, behind one + button."""
    places = {PLACES[each.heading]: _width(each.heading) for each in _RARE_INPUTS}
    for place, width in places.items():
        sheet.raw.set_column(place - 1, place - 1, width, None, {"level": 1, "hidden": place not in filled})
    # Calc hides every column of a group that is marked as collapsed, even those that are meant to show.
    if places.keys().isdisjoint(filled):
        spacer = PLACES[format.SPACER]
        sheet.raw.set_column(spacer - 1, spacer - 1, _width(format.SPACER), None, {"collapsed": True})


def _write_counts(sheet: Sheet, bar: int) -> None:
    results, checks, intact = map(computed_name, ("result", "check", "intact"))

    def count_of(verdict: str) -> str:
        return f"IFERROR(SUMPRODUCT(({results}={text_literal(verdict)})*({intact}>0)*_xlfn.ISFORMULA({intact})),0)"

    # A row that was typed in without its formulas, or below the bar, is a bad row too.
    frequencies = _column(columns.FREQUENCY.heading, HEADER_ROW, bar + _ROWS_BELOW).absolute
    in_use = f'MAX(COUNTIF({checks},"?*"),COUNTIF({results},"?*"),COUNTA({frequencies}))-1'
    judged = "-".join(address(row, _COUNTS_COLUMN) for row in (_COUNTS_ROW, _COUNTS_ROW + 1))
    counts = {
        "Pass": (count_of(WITHIN), styles.PASS),
        "Fail": (count_of(EXCEEDING), styles.FAIL),
        "Bad rows": (f"{in_use}-{judged}", styles.DOUBT),
        "Warnings": (f"COUNTIF({checks},{text_literal(f'{WARNING}*')})", styles.WARNED),
    }
    for row, (label, (formula, colours)) in enumerate(counts.items(), _COUNTS_ROW):
        sheet.count(row, _COUNTS_COLUMN, label, formula, colours)
    bad_rows = _COUNTS_ROW + list(counts).index("Bad rows")
    sheet.define(BAD_ROWS_NAME, Area(bad_rows, _COUNTS_COLUMN, bad_rows, _COUNTS_COLUMN))


def _write_help(sheet: Sheet, bar: int) -> None:
    """Writes four lines of help. The first gives way to whatever is wrong with the whole sheet."""
    place, look = _COUNTS_COLUMN + 1, styles.NOTE | styles.PADDED
    usual = "Some of the list was not read: see About." if format.UNREAD_NAME in sheet.contents.inputs else _HOW_TO
    lacks_functions = f"SUMPRODUCT(--ISERROR({computed_name('result')}))>0"
    first = f"IF({lacks_functions},{text_literal(_NO_FUNCTIONS)},{text_literal(usual)})"
    check = format.SHEET_CHECK_NAME
    sheet.formula(_COUNTS_ROW, place, f"IF({check}={text_literal(OK)},{first},{check})", look)
    line = Area(_COUNTS_ROW, place, _COUNTS_ROW, PLACES[format.SPACER])
    sheet.style_when(line, f"{line._replace(right=place).absolute}<>{text_literal(_HOW_TO)}", styles.DOUBT)
    for row, text in enumerate(_HELP, _COUNTS_ROW + 1):
        sheet.put(row, place, text, look)

    # What is folded away still counts, so say when there is any.
    rare = Area(HEADER_ROW, PLACES[_RARE_INPUTS[0].heading], bar, PLACES[NOTES.heading] - 1).absolute
    entries = f"IFERROR(COUNTA({rare})-COLUMNS({rare}),0)"
    more = "For an amplifier, an EIRP, a duty, a panel or a Yagi, press + above Result."
    sheet.formula(_COUNTS_ROW + 3, place, f'"{more}"&IF({entries}>0," Entries there: "&{entries}&".","")', look)


def _write_sheet_check(sheet: Sheet, bar: int) -> None:
    """Writes the cell that every row's first guard reads, and the tests of the headings that it sums up.

    RFR_ANTENNA ignores a column whose heading is not ours, so a renamed Carriers would lower the power in silence. The
    test stands above its column: deleting an optional column deletes its test too.
    """
    # Works around a bug in Calc 7.4, which leaves formulas stale when input cells are shifted up or down. Such a shift
    # moves part of this range too, and typing in the table does not, so they recalculate just when they must.
    below = Area(bar, 1, bar + _ROWS_BELOW, PLACES[format.SPACER]).absolute
    for column in INPUTS:
        is_there = f"COUNTIF({antenna_row.HEADINGS},{text_literal(column.heading)})=SIGN(ROWS({below}))"
        hint = "Needed" if column in columns.BASIC else "Optional"
        complaint = f"{ERROR}the heading {column.heading} was changed, moved or doubled. Undo that."
        formula = f"IF({is_there},{text_literal(hint)},{text_literal(complaint)})"
        sheet.formula(_BAND_ROW, PLACES[column.heading], formula, styles.BAND | CENTRE | SMALL | {"bold": False})
    tests = Area(_BAND_ROW, 1, _BAND_ROW, PLACES[format.SPACER])
    sheet.colour(tests, {ERROR: styles.FAIL})

    band = f"${_BAND_ROW}:${_BAND_ROW}"
    complaint = f"INDEX({band},MATCH({text_literal(f'{ERROR}*')},{band},0))"
    formula = f"IFERROR({complaint},IF(ROWS({band})*ROWS({below})>0,{text_literal(OK)}))"
    row, place = _BAND_ROW - 1, place_of("in_place")
    sheet.put(row, place, "Sheet check", styles.NOTE | SMALL | CENTRE)
    sheet.formula(row, place + 1, formula, BOX | styles.NOTE | SMALL | CENTRE)
    sheet.define(format.SHEET_CHECK_NAME, Area(row, place + 1, row, place + 1))


def _write_header(sheet: Sheet, last_column: int) -> None:
    for heading, place in PLACES.items():
        sheet.put(HEADER_ROW, place, heading, styles.COLUMN_HEADER)
    bands = {place_of(next(iter(group))): title for title, group in _BANDS.items()}
    bands[len(PLACES) + 1] = "Your own columns"
    for place in (PLACES[format.NUMBER], *range(PLACES[format.SPACER], last_column + 1)):
        sheet.put(_BAND_ROW, place, bands.get(place), styles.BAND)
    sheet.height(_BAND_ROW, 18)
    sheet.height(HEADER_ROW - 1, 1.5)
    sheet.height(HEADER_ROW, 66)


def _write_rows(sheet: Sheet, last_column: int) -> None:
    typed = sheet.contents.cells[format.SHEET]
    bar = sheet.contents.last_row + 1
    rows = range(_FIRST_ROW, bar)
    for column in INPUTS:
        sheet.blanks(rows, PLACES[column.heading], _input_look(column))
    sheet.blanks(rows, PLACES[format.SPACER], styles.BAND)
    for place in range(len(PLACES) + 1, last_column + 1):
        sheet.blanks(rows, place, BOX)

    looks = {format.COMPUTED_BY_KEY[key]: look for key, look in _LOOKS.items()}
    looks[format.NUMBER] = CENTRE | styles.NOTE | SMALL
    for heading, formula in antenna_row.formulas(_FIRST_ROW).items():
        sheet.fill_down(rows, PLACES[heading], formula, BOX | looks[heading])

    input_looks = {PLACES[column.heading]: _input_look(column) for column in INPUTS}
    for (row, place), entry in typed.items():
        look = styles.COLUMN_HEADER if row == HEADER_ROW else input_looks.get(place, BOX | WRAP)
        sheet.entry(row, place, entry, look)
    for row, points in _heights(typed, rows).items():
        sheet.height(row, points)

    for place in range(1, last_column + 1):
        sheet.put(bar, place, None, styles.DARK)
    sheet.height(bar, 4)


def _input_look(column: Column) -> Style:
    if column is columns.MODEL:
        return styles.TEXT_INPUT
    return styles.INPUT if column.argument else styles.INPUT | LEFT | SMALL


def _heights(typed: dict[Position, Entry], rows: range) -> dict[int, float]:
    """Each row's height in points, with room for its texts. Calc does not fit rows when it opens a file."""
    text_places = {PLACES[each.heading] for each in INPUTS if not each.argument}
    heights = dict.fromkeys(rows, _USUAL_LINES * _SMALL_LINE_POINTS)
    for (row, place), entry in typed.items():
        if place in text_places and row in heights and isinstance(entry.value, str):
            if place == PLACES[columns.MODEL.heading]:
                points: float = _LINE_POINTS * styles.line_count(entry.value, _width(columns.MODEL.heading))
            else:
                points = _SMALL_LINE_POINTS * styles.line_count(entry.value, _TEXT_WIDTH * _SMALL_CHARACTERS_PER_WIDTH)
            heights[row] = min(max(heights[row], points + 2), styles.TALLEST_ROW_POINTS)
    return heights


def _add_validation_and_colours(sheet: Sheet) -> None:
    def body(heading: str) -> Area:
        return _column(heading, _FIRST_ROW, sheet.contents.last_row)

    for column in INPUTS:
        if column.argument:
            sheet.validate(body(column.heading), column.argument)
    # No formula can change a value that was pasted over it, but a format can hide it.
    intact = f"${letters(place_of('intact'))}{_FIRST_ROW}"
    is_intact = f"IFERROR(AND(_xlfn.ISFORMULA({intact}),{intact}=ROW()),FALSE)"
    sheet.style_when(body(format.RESULT), f'AND({{cell}}<>"",NOT({is_intact}))', styles.VOIDED)
    sheet.colour(body(format.RESULT))
    sheet.colour(body(format.CHECK), styles.MESSAGES)
