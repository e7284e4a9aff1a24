"""The Antennas sheet: one row per antenna, with its inputs, its verdict and its figures."""

import textwrap

from .._core.limits import EXCEEDING, WITHIN
from .._study import columns as headings
from .._study import format
from .._study.columns import FORMAT_1 as COLUMNS
from .._study.model import DEFAULT_TIER
from .._study.table import EFFICIENCY_ROW, FEED_ROW, LIMIT_ROW, ZONES
from .._xlsx.addresses import Area, Position, letters
from . import styles, verdicts
from .contents import HEADER_ROW, PLACES, Contents, Entry
from .sheet import Sheet, call, text_literal
from .styles import BOX, CENTRE, LEFT, WRAP, Style

_WIDTHS = (19, 9.5, 8, 8.5, 7, 9, 8.5, 11.5, 34, 14, 46, 27)
_FIGURE_WIDTH = 14
_SMALL_LINE_POINTS, _TALLEST_POINTS = 11, 409
_TEXT_LINES = {headings.MODEL: (19, 13), headings.MITIGATION: (50, _SMALL_LINE_POINTS)}
_ROWS_ON_A_PAGE = 32
_ROW = "\0"  # stands for the row's number
_ROWS_BELOW = 1000
_HELP = (
    "Type one antenna per row in the cream cells. Except in a portable copy, a unit may go in the cell: 60 cm.",
    "Power is the average at the antenna flange. A blank tier means general, the stricter.",
    "For more rows, copy a spare row and insert it above the dark bar. The standard is chosen on About.",
)


def column_range(heading: str, contents: Contents) -> str:
    """From the header to the closing bar, so that it takes in any row inserted between them."""
    return Area(HEADER_ROW, PLACES[heading], contents.last_row + 1, PLACES[heading], format.SHEET).absolute


def _cell(heading: str) -> str:
    return f"${letters(PLACES[heading])}{_ROW}"


def _row_formulas() -> dict[str, tuple[str, Style]]:
    """Each computed column's formula. An empty row calls no function, and a bad row only those of its check."""
    cells = {column.argument.name: _cell(column.heading) for column in COLUMNS if column.argument}
    cells |= {"standard": format.STANDARD_NAME}
    cells["tier"] = f"IF({verdicts.is_omitted(cells['tier'])},{text_literal(DEFAULT_TIER)},{cells['tier']})"
    empty = verdicts.is_empty(f"{_cell(COLUMNS[0].heading)}:{_cell(COLUMNS[-1].heading)}")
    limit, feed = _cell(format.OWN_LIMIT), cells["feed_diameter_m"]
    densities = {row.key: _cell(format.heading(row)) for row in verdicts.DENSITY_ROWS}

    formulas = {
        format.RESULT: (f'IF({empty},"",{verdicts.overall_verdict(densities, limit, feed)})', CENTRE),
        format.CHECK: (f'IF({empty},"",{verdicts.input_check(cells)})', LEFT | styles.SMALL),
        format.WHERE: (
            f'IF({_cell(format.RESULT)}={text_literal(EXCEEDING)},{_where(densities, limit)},"")',
            LEFT | styles.SMALL,
        ),
        format.OWN_LIMIT: (
            f'IF({verdicts.is_sound(_cell(format.CHECK))},{call(LIMIT_ROW.function, cells)},"")',
            styles.digits(LIMIT_ROW),
        ),
    }
    for heading, (row, tier) in format.FIGURES.items():
        own = {"tier": text_literal(tier), "limit": _cell(format.heading(LIMIT_ROW, tier))} if tier else {}
        formula = verdicts.figure(row, cells | own)
        if row is FEED_ROW:
            formula = f'IF({verdicts.is_omitted(feed)},"",{formula})'
        scale = "100*" if row is EFFICIENCY_ROW else ""
        formulas[heading] = f'IF(ISNUMBER({limit}),{scale}{formula},"")', styles.digits(row)
    return {heading: (formula, BOX | WRAP | style) for heading, (formula, style) in formulas.items()}


def _where(densities: dict[str, str], limit: str) -> str:
    """The words of `where_exceeded`, as a formula."""
    over = {
        zone: verdicts.exceeds(
            f"MAX({','.join(densities[r.key] for r in verdicts.DENSITY_ROWS if r.zone == zone)})", limit
        )
        for zone in ZONES
    }
    listed = "&".join(f'IF({over[zone]},", {words}","")' for zone, words in ZONES.items())
    return f'MID({listed},3,99)&IF({over["beam"]},""," only")'


def write(sheet: Sheet) -> None:
    contents = sheet.contents
    typed, first, last = contents.cells[format.SHEET], HEADER_ROW + 1, contents.last_row
    width = max([len(PLACES), *(column for _, column in typed)])
    sheet.begin(
        "Radiation hazard study: antennas", [*_WIDTHS, *[_FIGURE_WIDTH] * (width - len(_WIDTHS))], landscape=True
    )
    _write_counts(sheet)
    _write_header(sheet, width)

    formulas = [(PLACES[heading], *each) for heading, each in _row_formulas().items()]
    looks = {headings.MODEL: styles.TEXT_INPUT, headings.MITIGATION: styles.INPUT | LEFT | styles.SMALL}
    for row in range(first, last + 1):
        sheet.height(row, _height(typed, row))
        for place, column in enumerate(COLUMNS, 1):
            sheet.entry(row, place, typed.get((row, place)), looks.get(column, styles.INPUT))
        for place, formula, style in formulas:
            sheet.formula(row, place, formula.replace(_ROW, str(row)), style)
        for place in range(len(PLACES) + 1, width + 1):
            sheet.put(row, place, None, BOX)
    for (row, place), entry in typed.items():
        if place > len(PLACES):
            sheet.entry(row, place, entry, styles.HEADER if row == HEADER_ROW else BOX | WRAP)
    for place in range(1, width + 1):
        sheet.put(last + 1, place, None, styles.DARK)
    sheet.height(last + 1, 4)

    def body(heading: str) -> Area:
        return Area(first, PLACES[heading], last, PLACES[heading])

    for column in COLUMNS:
        if column.argument:
            sheet.validate(body(column.heading), column.argument)
    sheet.colour(body(format.RESULT))
    sheet.colour(body(format.CHECK), styles.MESSAGES)
    sheet.define(format.TABLE_NAME, Area(HEADER_ROW, 1, last + 1, width))
    sheet.raw.freeze_panes(HEADER_ROW, 1)
    sheet.raw.set_selection(first - 1, 0, first - 1, 0)
    sheet.raw.repeat_rows(HEADER_ROW - 2, HEADER_ROW - 1)
    sheet.raw.fit_to_pages(1, 1 if contents.rows <= _ROWS_ON_A_PAGE else 0)
    sheet.print_only(Area(1, 1, last + 1, len(_WIDTHS)))


def _height(typed: dict[Position, Entry], row: int) -> float:
    """Room for the typed texts, and for two lines of an input check. Calc does not fit rows when it opens a file."""
    points = 2 * _SMALL_LINE_POINTS
    for column, (characters, line_points) in _TEXT_LINES.items():
        if isinstance(text := typed.get((row, PLACES[column.heading]), Entry()).value, str) and len(text) > characters:
            points = max(points, line_points * sum(len(textwrap.wrap(line, characters)) for line in text.splitlines()))
    return min(points + 1, _TALLEST_POINTS)


def _write_counts(sheet: Sheet) -> None:
    def local(heading: str, top: int, bottom: int) -> str:
        return Area(top, PLACES[heading], bottom, PLACES[heading]).absolute

    bar = sheet.contents.last_row + 1
    results = local(format.RESULT, HEADER_ROW, bar)
    # A row that was typed in without its formulas, or below the bar, is a bad row too.
    judged = f'COUNTIF({results},"?*")-1'
    inputs = [local(each.heading, HEADER_ROW, bar + _ROWS_BELOW) for each in headings.USUAL if each.argument]
    typed = [f"ROWS({each})-COUNTBLANK({each})-1" for each in inputs]
    tiles = (
        ("Pass", f"COUNTIF({results},{text_literal(WITHIN)})", styles.PASS),
        ("Fail", f"COUNTIF({results},{text_literal(EXCEEDING)})", styles.FAIL),
        ("Bad rows", f"MAX({judged},{','.join(typed)})-A2-A3", styles.DOUBT),
    )
    for row, ((label, formula, colours), line) in enumerate(zip(tiles, _HELP, strict=True), 2):
        sheet.formula(row, 1, formula, BOX | LEFT | styles.BOLD | {"num_format": f'"{label}: "0', "indent": 1})
        sheet.style_when(Area(row, 1, row, 1), "{cell}>0", colours)
        sheet.put(row, 2, line, styles.NOTE | {"indent": 1})


def _write_header(sheet: Sheet, width: int) -> None:
    bands = {
        1: "Inputs",
        PLACES[headings.EFFICIENCY.heading]: "Optional inputs",
        PLACES[format.RESULT]: "Verdict for the antenna's tier",
        PLACES[format.OWN_LIMIT]: "Figures, which Tables lays out for printing",
    }
    for place in range(1, width + 1):
        sheet.put(HEADER_ROW - 1, place, bands.get(place), styles.BAND)
    for heading, place in PLACES.items():
        sheet.put(HEADER_ROW, place, heading, styles.HEADER)
    sheet.height(HEADER_ROW - 1, 18)
    sheet.height(HEADER_ROW, 42)
