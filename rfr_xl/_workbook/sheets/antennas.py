"""The Antennas sheet: one row per antenna, with its inputs, its verdict and its figures."""

import textwrap
from collections.abc import Collection

from ..._core.limits import EXCEEDING, WITHIN
from ..._functions.sheet_only import WARNING
from ..._study import columns, format
from ..._study.table import LIMIT_ROW
from ..._xlsx.addresses import Area, Position, address
from .. import styles
from ..contents import HEADER_ROW, INPUTS, NOTES, PLACES, Contents, Entry
from ..sheet import Sheet, text_literal
from ..styles import BOX, CENTRE, LEFT, SMALL, WRAP, Style
from .antennas_formulas import Formulas
from .guarded_rows import ROW, ROWS_BELOW
from .row_checks import NO_FUNCTIONS

_WIDTHS = {
    format.NUMBER: 4,
    columns.MODEL.heading: 18,
    columns.POWER.heading: 8,
    columns.GAIN.heading: 7,
    columns.TIER.heading: 11.5,
    columns.MITIGATION.heading: 36,
    format.NOTES: 36,
    format.SPACER: 0.7,
    format.RESULT: 14,
    format.CHECK: 46,
    format.WHERE: 24,
} | dict.fromkeys([*format.SHOWN.values(), *format.WORKING.values()], 13)
_USUAL_WIDTH, _OWN_WIDTH = 9.5, 14
_FOLDS = (columns.OF_POWER, columns.OF_SIZE, (NOTES,))
_SMALL_LINE_POINTS, _TALLEST_POINTS = 11, 409
_TEXT_LINES = {columns.MODEL: (18, 13), columns.MITIGATION: (50, _SMALL_LINE_POINTS), NOTES: (50, _SMALL_LINE_POINTS)}
_INPUT_LOOKS = {columns.MODEL: styles.TEXT_INPUT} | dict.fromkeys(
    (columns.MITIGATION, NOTES), styles.INPUT | LEFT | SMALL
)
_LOOKS: dict[str, Style] = {
    "check": LEFT | SMALL | WRAP | styles.PADDED,
    "where": LEFT | SMALL | WRAP | styles.PADDED,
    "limit": styles.digits(LIMIT_ROW),
    **dict.fromkeys(format.USED, CENTRE | {"shrink": True}),
    **{row.key + tier: styles.digits(row) for row, tier in format.FIGURES.values()},
    **dict.fromkeys(format.WORKING, styles.NOTE | SMALL | {"shrink": True}),
}
_ROWS_ON_A_PAGE = 32
_BAND_ROW, _COUNTS_ROW = HEADER_ROW - 2, 2
_COUNTS_COLUMN = PLACES[columns.MODEL.heading]
_COUNT_LOOKS = {"Pass": styles.PASS, "Fail": styles.FAIL, "Bad rows": styles.DOUBT, "Warnings": styles.WARNED}
_HOW_TO = "Type one antenna per row. Except in a portable copy, a unit may go in the cell: 60 cm."
_HELP = (
    "Power is the average at the antenna flange. A blank tier means general, the stricter.",
    "For more rows, copy a spare row and insert it above the dark bar. The standard is chosen on About.",
)


def column_range(heading: str, contents: Contents) -> str:
    """From the header to the closing bar, so that it takes in any row inserted between them."""
    return _column(heading, HEADER_ROW, contents.last_row + 1)._replace(sheet=format.SHEET).absolute


def _column(heading: str, top: int, bottom: int) -> Area:
    return Area(top, PLACES[heading], bottom, PLACES[heading])


def write(sheet: Sheet) -> None:
    contents = sheet.contents
    filled = {column for _, column in contents.cells[format.SHEET]}
    width = max([len(PLACES), *filled])
    widths = [_WIDTHS.get(heading, _USUAL_WIDTH) for heading in PLACES] + [_OWN_WIDTH] * (width - len(PLACES))
    sheet.begin("Radiation hazard study: antennas", widths, landscape=True)
    _fold(sheet, widths, filled)
    formulas = Formulas()
    _write_counts(sheet)
    _write_help(sheet)
    _write_header(sheet, width)
    _write_rows(sheet, formulas, width)
    bar = contents.last_row + 1
    formulas.rows.write_helpers(sheet, {column.key: PLACES[column.heading] for column in INPUTS}, bar)
    _add_rules(sheet)

    sheet.define(format.TABLE_NAME, Area(HEADER_ROW, 1, bar, width))
    sheet.raw.autofilter(HEADER_ROW - 1, 0, contents.last_row - 1, width - 1)
    sheet.raw.freeze_panes(HEADER_ROW, _COUNTS_COLUMN)
    sheet.raw.set_selection(HEADER_ROW, _COUNTS_COLUMN - 1, HEADER_ROW, _COUNTS_COLUMN - 1)
    sheet.raw.repeat_rows(_BAND_ROW - 1, HEADER_ROW - 1)
    sheet.raw.fit_to_pages(1, 1 if contents.rows <= _ROWS_ON_A_PAGE else 0)
    sheet.print_only(Area(1, 1, bar, PLACES[format.CATEGORY]))


def _fold(sheet: Sheet, widths: list[float], filled: Collection[int]) -> None:
    """The rarer inputs show if they hold something. The working columns are folded too."""
    groups = [[PLACES[column.heading] for column in fold] for fold in _FOLDS]
    groups.append([PLACES[heading] for heading in format.WORKING.values()])
    for places in groups:
        is_folded = not any(place in filled for place in places)
        for place in places:
            sheet.raw.set_column(place - 1, place - 1, widths[place - 1], None, {"level": 1, "hidden": is_folded})
    # The rarer inputs share one button. Marked as collapsed, it would have Calc hide them all.
    spacer = PLACES[format.SPACER]
    if not any(PLACES[column.heading] in filled for fold in _FOLDS for column in fold):
        sheet.raw.set_column(spacer - 1, spacer - 1, widths[spacer - 1], None, {"collapsed": True})


def _write_rows(sheet: Sheet, formulas: Formulas, width: int) -> None:
    typed, last = sheet.contents.cells[format.SHEET], sheet.contents.last_row
    computed = [(PLACES[format.NUMBER], formulas.rows.number, BOX | CENTRE | styles.NOTE | SMALL)]
    for key, formula in formulas.by_key.items():
        computed.append((formulas.rows.places[key], formula, BOX | _LOOKS.get(key, CENTRE)))
    rows = range(HEADER_ROW + 1, last + 1)
    for row in rows:
        sheet.height(row, _height(typed, row))
        for column in INPUTS:
            place = PLACES[column.heading]
            sheet.entry(row, place, typed.get((row, place)), _INPUT_LOOKS.get(column, styles.INPUT))
        sheet.put(row, PLACES[format.SPACER], None, styles.BAND)
        for place in range(len(PLACES) + 1, width + 1):
            sheet.put(row, place, None, BOX)
    for place, formula, style in computed:
        sheet.fill_down(rows, place, formula.replace(ROW, str(rows[0])), style)
    for (row, place), entry in typed.items():
        if place > len(PLACES):
            sheet.entry(row, place, entry, styles.COLUMN_HEADER if row == HEADER_ROW else BOX | WRAP)
    for place in range(1, width + 1):
        sheet.put(last + 1, place, None, styles.DARK)
    sheet.height(last + 1, 4)


def _add_rules(sheet: Sheet) -> None:
    def body(heading: str) -> Area:
        return _column(heading, HEADER_ROW + 1, sheet.contents.last_row)

    for column in INPUTS:
        if column.argument:
            sheet.validate(body(column.heading), column.argument)
    # No formula can change a value that was pasted over it, but a format can hide it.
    result, check = (body(heading)._replace(bottom=HEADER_ROW + 1).text for heading in (format.RESULT, format.CHECK))
    pasted = f'AND({result}<>"",NOT(AND(_xlfn.ISFORMULA({result}),_xlfn.ISFORMULA({check}),LEFT({check})<>"E")))'
    sheet.style_when(body(format.RESULT), pasted, styles.VOIDED)
    sheet.colour(body(format.RESULT))
    sheet.colour(body(format.CHECK), styles.MESSAGES)


def _height(typed: dict[Position, Entry], row: int) -> float:
    """Room for the typed texts, and for two lines of an input check. Calc does not fit rows when it opens a file."""
    points = 2 * _SMALL_LINE_POINTS
    for column, (characters, line_points) in _TEXT_LINES.items():
        text = typed.get((row, PLACES[column.heading]), Entry()).value
        if isinstance(text, str) and len(text) > characters:
            lines = sum(len(textwrap.wrap(line, characters)) for line in text.splitlines())
            points = max(points, line_points * lines)
    return min(points + 1, _TALLEST_POINTS)


def count_cell(label: str) -> str:
    """The cell of the count "Pass", "Fail", "Bad rows" or "Warnings", for another sheet's formula."""
    row = _COUNTS_ROW + list(_COUNT_LOOKS).index(label)
    return Area(row, _COUNTS_COLUMN, row, _COUNTS_COLUMN, format.SHEET).absolute


def _write_counts(sheet: Sheet) -> None:
    bar = sheet.contents.last_row + 1
    results, checks = (_column(heading, HEADER_ROW, bar).absolute for heading in (format.RESULT, format.CHECK))

    def trusted(verdict: str) -> str:
        # Of a check's openings, OK and Warning sort after Error.
        conditions = f'({results}={text_literal(verdict)})*({checks}>="OK")*_xlfn.ISFORMULA({checks})'
        return f"IFERROR(SUMPRODUCT({conditions}),0)"

    # A row that was typed in without its formulas, or below the bar, is a bad row too.
    in_use = [f'IFERROR(COUNTIF({results},"?*"),1)']
    for column in (columns.FREQUENCY, columns.POWER, columns.GAIN):
        cells = _column(column.heading, HEADER_ROW, bar + ROWS_BELOW).absolute
        in_use.append(f"IFERROR(ROWS({cells})-COUNTBLANK({cells}),1)")
    judged = "-".join(address(row, _COUNTS_COLUMN) for row in (_COUNTS_ROW, _COUNTS_ROW + 1))
    counts = (
        trusted(WITHIN),
        trusted(EXCEEDING),
        f"MAX({','.join(in_use)})-1-{judged}",
        f"COUNTIF({checks},{text_literal(f'{WARNING}*')})",
    )
    for row, (formula, (label, colours)) in enumerate(zip(counts, _COUNT_LOOKS.items(), strict=True), _COUNTS_ROW):
        look = BOX | LEFT | styles.BOLD | styles.PADDED | {"num_format": f'"{label}: "0'}
        sheet.formula(row, _COUNTS_COLUMN, formula, look)
        sheet.style_when(Area(row, _COUNTS_COLUMN, row, _COUNTS_COLUMN), "{cell}>0", colours)


def _write_help(sheet: Sheet) -> None:
    """The first line gives way to whatever is wrong with the whole sheet."""
    contents, place, look = sheet.contents, _COUNTS_COLUMN + 1, styles.NOTE | styles.PADDED
    checks = _column(format.CHECK, HEADER_ROW, contents.last_row + 1).absolute
    missing = (
        "The RFR functions are missing, so nothing is judged. Install them (see About). "
        "A portable copy needs Excel 365 or 2024."
    )
    are_missing = (
        f"OR(ISERROR({address(_COUNTS_ROW, PLACES[format.CHECK])}),COUNTIF({checks},{text_literal(NO_FUNCTIONS)})>0)"
    )
    usual = "Some of the list was not read: see About." if format.UNREAD_NAME in contents.inputs else _HOW_TO
    sheet.formula(_COUNTS_ROW, PLACES[format.CHECK], "RFR_VERSION()", styles.UNSEEN)
    sheet.formula(_COUNTS_ROW, place, f"IF({are_missing},{text_literal(missing)},{text_literal(usual)})", look)
    line = Area(_COUNTS_ROW, place, _COUNTS_ROW, PLACES[columns.MOUNTING.heading])
    sheet.style_when(line, f'LEFT({line._replace(right=place).absolute},4)<>"Type"', styles.DOUBT)
    for row, text in enumerate(_HELP, _COUNTS_ROW + 1):
        sheet.put(row, place, text, look)
    # What is folded away still counts, so say when there is any.
    rare = Area(HEADER_ROW, PLACES[columns.OF_POWER[0].heading], contents.last_row + 1, PLACES[columns.AREA.heading])
    entries = f"IFERROR(COUNTA({rare.absolute})-COLUMNS({rare.absolute}),0)"
    more = "For an amplifier, an EIRP, a duty, a panel or a Yagi, press + above Result."
    sheet.formula(_COUNTS_ROW + 3, place, f'"{more}"&IF({entries}>0," Entries there: "&{entries}&".","")', look)


def _write_header(sheet: Sheet, width: int) -> None:
    bands = {
        columns.MODEL.heading: "Inputs",
        columns.EFFICIENCY.heading: "Optional inputs",
        columns.OF_POWER[0].heading: "Other ways to the power",
        columns.OF_SIZE[0].heading: "Antennas that are not round",
        format.RESULT: "Verdict for the antenna's tier",
        format.USED["power"]: "Values used",
        format.OWN_LIMIT: "Figures, which Tables lays out for printing",
        format.WORKING["row"]: "Working: each input as read, then the checks in turn",
    }
    for heading, place in PLACES.items():
        sheet.put(_BAND_ROW, place, bands.get(heading), styles.BAND)
        sheet.put(HEADER_ROW, place, heading, styles.COLUMN_HEADER)
    for place in range(len(PLACES) + 1, width + 1):
        sheet.put(_BAND_ROW, place, "Your own columns" if place == len(PLACES) + 1 else None, styles.BAND)
    sheet.height(_BAND_ROW, 18)
    sheet.height(HEADER_ROW - 1, 1.5)
    sheet.height(HEADER_ROW, 54)
