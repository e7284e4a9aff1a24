"""The Site sheet: where each antenna stands, the places that people can reach, and each place's verdict."""

from ...._core.limits import EXCEEDING, WITHIN
from ...._functions.sheet_only import OK
from ...._study import format
from ...._study.categories import NAMES as CATEGORY_NAMES
from ...._study.columns import MODEL
from ...._study.site.columns import ANTENNA, SHEET, heading
from ...._xlsx.addresses import Area
from ... import styles
from ...contents import HEADER_ROW, PLACES
from ...sheet import Sheet
from ...sheet import text_literal as text
from ...styles import BOX, CENTRE, LEFT, SMALL, Style
from ..calculator.guard import DAMAGED
from ..guarded_rows import ROW
from ..verdicts import NO_VERDICT
from .formulas import WITHIN_UP_TO
from .rows import FIRST_COLUMN, SiteRows
from .working import Working

_WIDTHS = (4, 22, 9, 9, 9.5, 11.5, 9, 9.5, 14, 9, 20, 36, 2)
_PLACEMENT_COLUMNS = {"source": 11, "check": 12}
_PLACE_COLUMNS = {"percent": 8, "result": 9, "category": 10, "largest": 11, "check": 12}
_HEADINGS = {
    "source": "Name as a source",
    "percent": "% of limit",
    "result": format.RESULT,
    "category": "FCC category",
    "largest": "Largest source",
    "check": format.CHECK,
}
_LOOKS: dict[str, Style] = {
    "source": LEFT | styles.PADDED | {"shrink": True},
    "percent": CENTRE | {"num_format": "#,##0.0"},
    "result": CENTRE,
    "category": CENTRE,
    "largest": LEFT | styles.PADDED | {"shrink": True},
    "check": LEFT | SMALL | styles.PADDED | {"shrink": True},
}
_WORKING_LOOK = styles.NOTE | SMALL | {"shrink": True}
_LAST_SHOWN = max(_PLACE_COLUMNS.values())
_COUNTS_ROW, _COUNTS_COLUMN = 2, 2
_OPTIONAL = "Optional. Say where each antenna stands and where it can aim, then list the places that people can reach."
_TO_PRINT = "This sheet is not printed until you select both tables and set the print area."
_ROWS_ON_A_PAGE = 60
_ALL_PLACED = "Every antenna is placed."
_HELP = (
    "Every antenna transmits at once and aims its worst, with no shielding. A person is 2 m tall.",
    "Type plain numbers: east and north from any one point, heights from the ground. Blank azimuths mean all round.",
)


def write(sheet: Sheet) -> None:
    contents = sheet.contents
    sheet.begin("Site: all antennas together", _WIDTHS, landscape=True)
    placements = SiteRows(contents.site.placements, _PLACEMENT_COLUMNS, contents)
    places = SiteRows(contents.site.places, _PLACE_COLUMNS, contents)
    working = Working(sheet, placements, places)
    _write_table(sheet, placements, _placement_formulas(working))
    _write_table(sheet, places, _place_formulas(working))
    working.write()
    _write_counts(sheet, places, working)
    _colour_results(sheet, places)

    sheet.raw.set_column(FIRST_COLUMN - 1, working.right - 1, 11, None, {"level": 1, "hidden": True})
    sheet.raw.set_column(working.right, working.right, None, None, {"collapsed": True})
    first = placements.frame.header_row
    sheet.raw.set_selection(first, 1, first, 1)
    _offer_models(sheet, placements)
    _set_page(sheet, places.frame.bar_row)


def _offer_models(sheet: Sheet, placements: SiteRows) -> None:
    place = PLACES[MODEL.heading]
    models = Area(HEADER_ROW + 1, place, sheet.contents.last_row + 1, place, format.SHEET)
    top, left, bottom, right, _ = placements.frame.body(placements.frame.place(ANTENNA))
    rule = {"validate": "list", "source": f"={models.absolute}", "show_error": False}
    sheet.raw.data_validation(top - 1, left - 1, bottom - 1, right - 1, rule)


def _set_page(sheet: Sheet, last_row: int) -> None:
    """An empty Site prints one blank cell. Calc would ignore a print area that is a formula."""
    sheet.raw.fit_to_pages(1, 1 if last_row <= _ROWS_ON_A_PAGE else 0)
    if sheet.contents.cells.get(SHEET):
        sheet.print_only(Area(1, 1, last_row, _LAST_SHOWN))
        return
    sheet.print_only(Area(1, _LAST_SHOWN + 1, 1, _LAST_SHOWN + 1))
    row = _COUNTS_ROW + len(_HELP) + 1
    sheet.put(row, _COUNTS_COLUMN + 1, _TO_PRINT, styles.NOTE | styles.PADDED)
    sheet.height(row, 14)


def _is_judged(working: Working) -> str:
    return f'IFERROR(AND([used]=ROW(),{working.voided}="",_xlfn.ISFORMULA({working.voided})),FALSE)'


def _check(*conditions: str) -> str:
    vouched = ",".join(("[intact]=ROW()", "_xlfn.ISFORMULA([intact])", "_xlfn.ISFORMULA([used])", *conditions))
    return f"IF(IFERROR(AND({vouched},ISTEXT([finding])),FALSE),[finding],{text(DAMAGED)})"


def _placement_formulas(working: Working) -> dict[str, str]:
    return {"source": f'IFERROR(IF({_is_judged(working)},{working.source_name},""),"")', "check": _check()}


def _place_formulas(working: Working) -> dict[str, str]:
    fraction = working.of_place("fraction")
    names = ",".join(map(text, CATEGORY_NAMES.values()))
    figures = {
        "percent": f"ROUNDUP(100*{fraction}/{WITHIN_UP_TO},1)",
        "category": f"CHOOSE({working.of_place('category')},{names})",
        "largest": working.of_place("largest"),
    }
    are_formulas = ",".join(f"_xlfn.ISFORMULA([{key}])" for key in figures)
    verdict = f"IF({fraction}<={WITHIN_UP_TO},{text(WITHIN)},{text(EXCEEDING)})"
    is_whole = f'AND([used]=ROW(),ISNUMBER([percent]),{are_formulas},{working.voided}="")'
    result = f'IFERROR(IF([finding]="","",IF({is_whole},{verdict},{NO_VERDICT})),{NO_VERDICT})'
    return {key: f'IFERROR(IF({_is_judged(working)},{formula},""),"")' for key, formula in figures.items()} | {
        "result": result,
        "check": _check(are_formulas, "_xlfn.ISFORMULA([result])"),
    }


def _write_table(sheet: Sheet, rows: SiteRows, shown: dict[str, str]) -> None:
    frame, guarded = rows.frame, rows.guarded
    typed, top = sheet.contents.cells.get(SHEET, {}), frame.header_row
    computed = [(1, guarded.number, BOX | CENTRE | styles.NOTE | SMALL)]
    for key, template in (shown | rows.templates).items():
        computed.append((guarded.places[key], guarded.resolved(template), BOX | _LOOKS.get(key, _WORKING_LOOK)))
    body = range(top + 1, frame.bar_row)
    for place, formula, style in computed:
        sheet.fill_down(body, place, formula.replace(ROW, str(body[0])), style)
    for row in body:
        sheet.height(row, 15)
        for column in frame.table.columns:
            look = styles.INPUT if column.argument else styles.TEXT_INPUT
            place = frame.place(column)
            sheet.entry(row, place, typed.get((row, place)), look | {"text_wrap": False, "shrink": True})
    input_places = {column.key: frame.place(column) for column in frame.table.columns}
    guarded.write_helpers(sheet, input_places, sheet.contents.site.places.bar_row)
    for column in frame.table.columns:
        if column.argument:
            sheet.validate(frame.body(frame.place(column)), column.argument)
    sheet.colour(frame.body(guarded.places["check"]), styles.MESSAGES)
    _write_header(sheet, rows, {key: _HEADINGS[key] for key in shown})
    sheet.define(frame.table.name, frame.area)


def _write_header(sheet: Sheet, rows: SiteRows, shown: dict[str, str]) -> None:
    """The column right of the inputs stays empty, so that the Sort button moves the inputs alone."""
    frame, top = rows.frame, rows.frame.header_row
    headings = {1: format.NUMBER} | {frame.place(column): heading(column) for column in frame.table.columns}
    headings |= {rows.guarded.places[key]: title for key, title in (shown | rows.headings).items()}
    for place, title in headings.items():
        sheet.put(top, place, title, styles.HEADER | (SMALL if place >= FIRST_COLUMN else {}))
        sheet.put(frame.bar_row, place, None, styles.DARK)
    for place in range(1, _LAST_SHOWN + 1):
        sheet.put(top - 2, place, frame.table.title if place == 1 else None, styles.BAND)
    for row in range(top - 8, top - 2):
        if row > _COUNTS_ROW + len(_HELP):
            sheet.height(row, 2.25)
    sheet.height(top - 2, 18)
    sheet.height(top - 1, 1.5)
    sheet.height(top, 28)
    sheet.height(frame.bar_row, 4)


def _colour_results(sheet: Sheet, places: SiteRows) -> None:
    results = places.frame.body(_PLACE_COLUMNS["result"])
    result, check = (
        places.frame.body(_PLACE_COLUMNS[key])._replace(bottom=results.top).text for key in ("result", "check")
    )
    # No formula can change a value that was pasted over it, but a format can hide it.
    pasted = f'AND({result}<>"",NOT(AND(_xlfn.ISFORMULA({result}),_xlfn.ISFORMULA({check}),{check}={text(OK)})))'
    sheet.style_when(results, pasted, styles.VOIDED)
    sheet.colour(results)


def _write_counts(sheet: Sheet, places: SiteRows, working: Working) -> None:
    results, checks = (places.frame.whole(_PLACE_COLUMNS[key]) for key in ("result", "check"))

    def trusted(verdict: str) -> str:
        conditions = f"({results}={text(verdict)})*({checks}={text(OK)})*_xlfn.ISFORMULA({checks})"
        return f"IFERROR(SUMPRODUCT({conditions}),0)"

    judged = Area(_COUNTS_ROW, _COUNTS_COLUMN, _COUNTS_ROW + 1, _COUNTS_COLUMN).absolute
    counts = {
        "Pass": (trusted(WITHIN), styles.PASS),
        "Fail": (trusted(EXCEEDING), styles.FAIL),
        "No verdict": (f"IFERROR(ABS({working.places}-SUM({judged})),1)", styles.DOUBT),
    }
    for row, (label, (formula, colours)) in enumerate(counts.items(), _COUNTS_ROW):
        look = BOX | LEFT | styles.BOLD | styles.PADDED | {"num_format": f'"{label}: "0'}
        sheet.formula(row, _COUNTS_COLUMN, formula, look)
        sheet.style_when(Area(row, _COUNTS_COLUMN, row, _COUNTS_COLUMN), "{cell}>0", colours)

    place, look = _COUNTS_COLUMN + 1, styles.NOTE | styles.PADDED
    unplaced = f'IF({working.unplaced}="",{text(_ALL_PLACED)},"Not placed, so not counted: "&{working.unplaced}&".")'
    sheet.formula(_COUNTS_ROW, place, working.status(text(_OPTIONAL), unplaced), look)
    line = Area(_COUNTS_ROW, place, _COUNTS_ROW, _LAST_SHOWN)
    sheet.style_when(line, f'LEFT({line._replace(right=place).absolute},2)="No"', styles.DOUBT)
    for row, words in enumerate(_HELP, _COUNTS_ROW + 1):
        sheet.put(row, place, words, look)
