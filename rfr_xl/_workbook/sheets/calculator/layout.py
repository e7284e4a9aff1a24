"""The Calculator sheet: one antenna with its formulas in plain sight, and the tables around it."""

from collections.abc import Mapping

from ...._catalogue.functions import FUNCTIONS
from ...._functions.arguments import AREA, ARGUMENTS
from ...._functions.figures import aperture_label
from ...._functions.library import DEFAULT_TIER, V60
from ...._functions.sheet_only import ERROR
from ...._study import format, table
from ...._study.model import OTHER_OUTLINE
from ...._study.table import DENSITY_ROWS, FIGURE_ROWS, LIMIT_ROW, TIER_ROWS, TIERS, Row
from ...._study.validity import FEED_TOO_LARGE
from ...._xlsx.addresses import Area, address
from ... import styles
from ...sheet import Sheet, call, text_literal
from ...styles import BOX, CENTRE, HEADER, LEFT, RIGHT, WRAP
from .. import verdicts
from ..tables import standard_title
from . import chart
from . import grids as calculator_grids
from . import sources as calculator_sources
from .guard import MARKS, WIDTH, WORKING, Guard, beside_label, fixed, holds_formulas, holds_labels, mask, write_marks

NAME = "study_calculator"
# Each input's label and unit, by argument name. A later release may add to the end only.
_INPUTS = {
    "frequency_ghz": ("Frequency", "GHz"),
    "power_w": ("Power", "W"),
    "diameter_m": ("Diameter", "m"),
    "gain_dbi": ("Gain", "dBi"),
    "efficiency": ("Stated efficiency (optional)", "fraction"),
    "feed_diameter_m": ("Feed diameter (optional)", "m"),
    "area_m2": ("Area (only if not round)", "m²"),
}
_ROWS = (
    Row("wavelength_m", "", "Meters", "RFR_WAVELENGTH", heading="Wavelength", decimals=5),
    table.EFFICIENCY_ROW,
    *FIGURE_ROWS,
)
_FIRST_INPUT, _CHECK, _RESULT, _FIGURES = 5, 13, 18, 21
_INPUT_LINES = {name: line for line, name in enumerate(_INPUTS, _FIRST_INPUT)}
_LAST_INPUT = max(_INPUT_LINES.values())
_FIGURE_LINES = {row.key: line for line, row in enumerate((*_ROWS, *TIER_ROWS), _FIGURES + 1)}
_LAST_FIGURE = max(_FIGURE_LINES.values())
_TIER_COLUMNS = dict(zip(TIERS, (4, 5), strict=True))
_SECOND_PAGE = _LAST_FIGURE + 2

_STANDARD = {"standard": format.STANDARD_NAME}
_TYPED = {name: f"B{line}" for name, line in _INPUT_LINES.items()} | _STANDARD
_USED = {name: fixed(line, WORKING + 1) for name, line in _INPUT_LINES.items()} | _STANDARD
_DISH_CHECK, _FEED_FITS, _INPUT_CHECK, _INPUTS_SOUND = (fixed(_LAST_INPUT + n, WORKING + 1) for n in range(1, 5))
_LAST_USED = _LAST_INPUT + 4
# Not General: in Calc that turns into a date's format for good, once a date was typed in the input.
_USED_STYLE = styles.WORKING | {"num_format": "0.0#####", "shrink": True}
_MESSAGE = fixed(_CHECK, 1)
# Each figure's cell by key; a tier's figures have the tier after the key.
_CELLS = {row.key: f"B{_FIGURE_LINES[row.key]}" for row in _ROWS} | {
    row.key + tier: address(_FIGURE_LINES[row.key], column)
    for row in TIER_ROWS
    for tier, column in _TIER_COLUMNS.items()
}


def write(sheet: Sheet) -> None:
    widths = (25, *[15.5] * 4, *[13] * (WIDTH - 5), 4, 21, *[14.5] * (WIDTH - 2))
    sheet.begin("Calculator: one antenna", widths, landscape=True)
    sheet.formula(2, 1, f'"A scratch pad, apart from the study. Limits: "&{standard_title()}&"."', styles.NOTE)
    sheet.put(2, WORKING, "Working cells, which do not print: values used, checks, chart data, arrays.", styles.NOTE)
    guard = Guard(sheet, _LAST_USED + 2, WORKING)
    sound = f"AND({guard.intact},{_INPUTS_SOUND})"
    _write_inputs(sheet)
    _write_values_used(sheet)
    labels = _write_figures(sheet, sound)
    _write_verdicts(sheet, sound)
    chart_data = chart.write(sheet, Area(4, 5, _RESULT + 1, WIDTH), WORKING + 3, _USED, _CELLS, sound)
    limit = fixed(_FIGURE_LINES[LIMIT_ROW.key], _TIER_COLUMNS[DEFAULT_TIER])
    grids = calculator_grids.write(sheet, _SECOND_PAGE, calculator_grids.Antenna(_USED, _TYPED, limit, sound, _MESSAGE))

    foot = grids.bottom + 1
    units = "&".join(f"C{line}" for line in _INPUT_LINES.values())
    tier_figures = len(TIER_ROWS) * len(TIERS)
    tests = {
        "Nothing shifted": [
            write_marks(sheet, Area(_FIRST_INPUT - 1, MARKS, foot - 1, MARKS)),
            write_marks(sheet, Area(foot, 1, foot, WIDTH)),
        ],
        "Labels in place": [
            holds_labels(Area(_FIRST_INPUT, 1, _LAST_INPUT, 1)),
            f"{units}={text_literal(''.join(unit for _, unit in _INPUTS.values()))}",
        ],
        "Formulas in place": [
            holds_formulas(Area(_FIRST_INPUT, WORKING + 1, _LAST_USED, WORKING + 1)),
            holds_formulas(Area(_FIGURES + 1, 1, _LAST_FIGURE, 3), len(_ROWS) + labels),
            holds_formulas(Area(_FIGURE_LINES[LIMIT_ROW.key], 3, _LAST_FIGURE, 6), tier_figures),
        ],
        **grids.tests,
    }
    in_table = len(_ROWS) + labels + tier_figures + len(DENSITY_ROWS) * len(TIERS)
    results = [
        holds_formulas(Area(_RESULT, 1, _RESULT + 1, 4), 2 * len(TIERS)),
        holds_formulas(Area(_FIGURES + 1, 1, _LAST_FIGURE, 6), in_table),
        holds_formulas(chart_data),
        *grids.results,
    ]
    _write_message(sheet, guard.write(tests, results, _INPUT_CHECK))
    bottom = calculator_sources.write(sheet, foot + 1)
    sheet.raw.set_h_pagebreaks([_SECOND_PAGE - 1])
    sheet.print_only(Area(1, 1, bottom, WIDTH))


def _headings(sheet: Sheet, row: int, *headings: str) -> None:
    for column, heading in enumerate(headings, 1):
        sheet.put(row, column, heading, HEADER | (LEFT if column == 1 else {}))


def _write_label(sheet: Sheet, row: int, label: str) -> bool:
    """In words that fit the antenna. Says whether that took a formula."""
    other = table.zone_name(aperture_label(label), OTHER_OUTLINE)
    other = other.replace("Diameter", "Largest dimension").replace("One diameter", "One largest dimension")
    if other == label:
        sheet.put(row, 1, label, BOX)
        return False
    is_round = f"IFERROR({verdicts.is_omitted(_USED[AREA.name])},TRUE)"
    sheet.formula(row, 1, f"IF({is_round},{text_literal(label)},{text_literal(other)})", BOX)
    return True


def _write_inputs(sheet: Sheet) -> None:
    _headings(sheet, _FIRST_INPUT - 1, "Antenna", "Value", "Unit")
    sheet.inputs(NAME, Area(_FIRST_INPUT, 2, _LAST_INPUT, 2), [[each] for each in V60])
    for name, (label, unit) in _INPUTS.items():
        line = _INPUT_LINES[name]
        if name == "diameter_m":
            _write_label(sheet, line, label)
        else:
            sheet.put(line, 1, label, BOX)
        sheet.put(line, 3, unit, BOX | styles.PADDED)
        sheet.validate(Area(line, 2, line, 2), ARGUMENTS[name])


def _write_values_used(sheet: Sheet) -> None:
    """The checks take the inputs' own cells, since only there can a function tell a date from a number."""
    typed = {name: beside_label(line) for name, line in _INPUT_LINES.items()}
    formulas = {ARGUMENTS[name].label.capitalize(): f'IF(ISBLANK({cell}),"",{cell})' for name, cell in typed.items()}
    formulas["RFR_CHECK"] = call(FUNCTIONS["RFR_CHECK"], typed)
    # The functions compare the two sizes, because either may be a text with a unit.
    feed, surface = (call(FUNCTIONS[name], typed | {"power_w": "1"}) for name in ("RFR_FEED", "RFR_SURFACE"))
    formulas["Feed fits"] = f"IFERROR(IF({verdicts.is_omitted(_USED['feed_diameter_m'])},TRUE,{feed}>{surface}),FALSE)"
    formulas[format.CHECK] = _input_check()
    formulas["Inputs sound"] = verdicts.is_sound(_INPUT_CHECK)
    sheet.put(_FIRST_INPUT - 1, WORKING, "Input", HEADER)
    sheet.put(_FIRST_INPUT - 1, WORKING + 1, "Value used", HEADER)
    for line, (label, formula) in enumerate(formulas.items(), _FIRST_INPUT):
        sheet.put(line, WORKING, label, styles.WORKING)
        style = _USED_STYLE if line <= _LAST_INPUT else _USED_STYLE | {"num_format": "General"}
        sheet.formula(line, WORKING + 1, formula, style)


def _input_check() -> str:
    """RFR_CHECK, and then the inputs that it does not take."""
    bad_feed = text_literal(f"{ERROR}feed diameter is no length of 1 mm or more, or {FEED_TOO_LARGE}")
    no_limit = text_literal(f"{ERROR}the standard on About is unknown, or has no limit at this frequency.")
    missing = text_literal(f"{ERROR}an input is an error, or the RFR functions are not installed. See About.")
    limit = call(LIMIT_ROW.function, _USED | {"tier": text_literal(DEFAULT_TIER)})
    formula = f"IF({_FEED_FITS},{_DISH_CHECK},{bad_feed})"
    formula = f"IF(IFERROR(1*{limit}>0,FALSE),{formula},{no_limit})"
    formula = f"IF(LEFT({_DISH_CHECK},{len(ERROR)})={text_literal(ERROR)},{_DISH_CHECK},{formula})"
    return f"IFERROR({formula},{missing})"


def _write_message(sheet: Sheet, formula: str) -> None:
    sheet.put(_CHECK - 1, 1, format.CHECK, styles.BOLD | {"valign": "bottom"})
    sheet.height(_CHECK - 1, 22)
    sheet.height(_CHECK, 50)
    sheet.merge(area := Area(_CHECK, 1, _CHECK + 2, 3), BOX)
    sheet.formula(_CHECK, 1, formula, BOX | WRAP | {"valign": "top"})
    sheet.colour(area, styles.MESSAGES)


def _figure(row: Row, cells: Mapping[str, str], tier: str = "") -> str:
    if tier:
        cells = {**cells, "tier": text_literal(tier), "limit": _CELLS[LIMIT_ROW.key + tier]}
    formula = verdicts.figure(row, cells)
    if row is table.FEED_ROW:
        return f'IF({verdicts.is_omitted(cells["feed_diameter_m"])},"",{formula})'
    return f"100*{formula}" if row is table.EFFICIENCY_ROW else formula


def _write_figures(sheet: Sheet, sound: str) -> int:
    """Gives the number of labels that are formulas."""
    _headings(sheet, _FIGURES, "Figure", "Value", "Unit", *TIERS.values())
    unmoved = f"AND(ROW(C{_LAST_FIGURE})={_LAST_FIGURE},COLUMN(C{_LAST_FIGURE})=3)"
    heading = f'"Formula to copy"&IF(IFERROR({unmoved},FALSE),"",": mend its addresses, since cells have moved")'
    sheet.merge(Area(_FIGURES, 6, _FIGURES, WIDTH), HEADER)
    sheet.formula(_FIGURES, 6, heading, HEADER | LEFT | styles.PADDED)
    labels = 0
    for row in (*_ROWS, *TIER_ROWS):
        line = _FIGURE_LINES[row.key]
        labels += _write_label(sheet, line, row.heading)
        for column, text in enumerate((None, row.unit, None, None), 2):
            sheet.put(line, column, text, BOX | styles.PADDED)
        if row in _ROWS:
            style = BOX | RIGHT | styles.PADDED | styles.digits(row)
            sheet.formula(line, 2, f'IF({_INPUTS_SOUND},{_figure(row, _USED)},"")', style)
        for tier, column in _TIER_COLUMNS.items():
            if row in TIER_ROWS:
                formula = f'IF({_INPUTS_SOUND},{_figure(row, _USED, tier)},"")'
                sheet.formula(line, column, formula, BOX | CENTRE | styles.digits(row))
            elif row.zone:
                verdict = verdicts.region_verdict(row, _CELLS[row.key], _CELLS[LIMIT_ROW.key + tier], f"NOT({sound})")
                sheet.formula(line, column, verdict, BOX | CENTRE)
        to_copy = _figure(row, _TYPED, next(iter(TIERS)) if row in TIER_ROWS else "")
        sheet.merge(Area(line, 6, line, WIDTH), BOX)
        sheet.put(line, 6, f"={to_copy}", BOX | styles.CODE | styles.PADDED | {"quote_prefix": True})
    mask(sheet, Area(_FIGURES + 1, 2, _LAST_FIGURE, 2), _MESSAGE)
    mask(sheet, Area(_FIGURES + 1, 4, _LAST_FIGURE, 5), _MESSAGE, styles.VERDICTS)
    return labels


def _write_verdicts(sheet: Sheet, sound: str) -> None:
    _headings(sheet, _RESULT - 1, "Verdict", *TIERS.values())
    sheet.put(_RESULT, 1, "All regions", BOX)
    sheet.put(_RESULT + 1, 1, f"{table.SAFE_DISTANCE_ROW.heading} on axis (m)", BOX)
    densities = ",".join(_CELLS[row.key] for row in DENSITY_ROWS)
    # MAX skips what is not a number, so the densities and the limit are counted first.
    expected = f"IF({verdicts.is_omitted(_USED['feed_diameter_m'])},{len(DENSITY_ROWS)},{len(DENSITY_ROWS) + 1})"
    for column, tier in enumerate(TIERS, 2):
        limit = _CELLS[LIMIT_ROW.key + tier]
        complete = f"AND({sound},COUNT({densities},{limit})>={expected})"
        verdict = f"IF({complete},RFR_RESULT(MAX({densities}),{limit}),{verdicts.NO_VERDICT})"
        sheet.formula(_RESULT, column, f"IFERROR({verdict},{verdicts.NO_VERDICT})", BOX | CENTRE)
        distance = f'IF({sound},{_CELLS[table.SAFE_DISTANCE_ROW.key + tier]},"")'
        sheet.formula(_RESULT + 1, column, distance, BOX | CENTRE | styles.digits(table.SAFE_DISTANCE_ROW))
    mask(sheet, Area(_RESULT, 2, _RESULT + 1, 3), _MESSAGE, styles.VERDICTS)
