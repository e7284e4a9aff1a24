"""The Calculator sheet: one antenna with its formulas in plain sight, and the tables around it."""

from .._functions.arguments import ARGUMENTS
from .._functions.catalogue import FUNCTIONS
from .._functions.library import V60
from .._study import columns as headings
from .._study import format, table
from .._study.table import FIGURE_ROWS, LIMIT_ROW, TIER_ROWS, TIERS, Row
from .._xlsx.addresses import Area, address, letters
from . import chart, styles, verdicts
from .sheet import Sheet, call, text_literal
from .styles import BOX, CENTRE, HEADER, LEFT, RIGHT, WRAP
from .tables_sheet import standard_title

_WIDTH = 10
_WORKING = _WIDTH + 2
_INPUTS = (headings.FREQUENCY, headings.POWER, headings.DIAMETER, headings.GAIN, headings.EFFICIENCY, headings.FEED)
_FIRST_INPUT, _CHECK, _RESULT, _FIGURES = 5, 12, 18, 21
_ANGLES_DEG = (1.0, 2.0, 5.0, 10.0, 20.0, 45.0, 90.0)
_DISTANCES_M = (1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0)
_ELEVATIONS_DEG = (5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0, 60.0)
_HEIGHTS_M = (2.0, 3.0, 5.0)
_SOURCES = (("Dish A", *V60, 10.0, 20.0), ("Dish B", 6.175, 100.0, 3.8, 46.0, 5.0, 30.0))
_SOURCE_ROWS = 5
_SMALL: styles.Style = {"num_format": "[<0.001]0.00E+00;0.0000"}
_ROWS = (
    Row("wavelength_m", "", "Meters", "RFR_WAVELENGTH", heading="Wavelength", decimals=5),
    table.EFFICIENCY_ROW,
    *FIGURE_ROWS,
)


def write(sheet: Sheet) -> None:
    sheet.begin("Calculator: one antenna", (25, *[15.5] * (_WIDTH - 1), 4, 21, *[14.5] * (_WIDTH - 2)), landscape=True)
    sheet.formula(2, 1, f'"A scratch pad, apart from the study. Limits: "&{standard_title()}&"."', styles.NOTE)
    cells = _write_antenna(sheet)
    figures = _write_figures(sheet, cells)
    sheet.put(2, _WORKING, "Working cells, which do not print: the chart's data and the array formulas.", styles.NOTE)
    chart.write(sheet, Area(4, 5, _RESULT + 1, _WIDTH), cells, figures, verdicts.is_sound(f"$A${_CHECK}"))
    second_page = _FIGURES + len(_ROWS) + len(TIER_ROWS) + 2
    row = _write_angles(sheet, second_page, cells, figures)
    row = _write_clearance(sheet, row + 2, cells)
    row = _write_site(sheet, row + 2)
    sheet.raw.set_h_pagebreaks([second_page - 1])
    sheet.print_only(Area(1, 1, row, _WIDTH))


def _headings(sheet: Sheet, row: int, *headings: str) -> None:
    for column, heading in enumerate(headings, 1):
        sheet.put(row, column, heading, HEADER | (LEFT if column == 1 else {}))


def _across(sheet: Sheet, row: int, first: int, text: str, style: styles.Style) -> None:
    sheet.merge(Area(row, first, row, _WIDTH), style)
    sheet.put(row, first, text, style)


def _write_antenna(sheet: Sheet) -> dict[str, str]:
    """Gives the input cells by argument name."""
    _headings(sheet, _FIRST_INPUT - 1, "Antenna", "Value", "Unit")
    sheet.inputs("study_calculator", Area(_FIRST_INPUT, 2, _FIRST_INPUT + len(_INPUTS) - 1, 2), [[x] for x in V60])
    cells = {"standard": format.STANDARD_NAME}
    for row, column in enumerate(_INPUTS, _FIRST_INPUT):
        argument = ARGUMENTS[column.argument.name if column.argument else ""]
        sheet.put(row, 1, column.title + ("" if column in headings.USUAL else " (optional)"), BOX)
        sheet.put(row, 3, column.heading.removeprefix(column.title).strip(" ()") or "fraction", BOX | styles.PADDED)
        sheet.validate(Area(row, 2, row, 2), argument)
        cells[argument.name] = f"B{row}"
    sheet.put(_CHECK - 1, 1, format.CHECK, styles.BOLD | {"valign": "bottom"})
    sheet.height(_CHECK - 1, 22)
    sheet.height(_CHECK, 50)
    sheet.merge(message := Area(_CHECK, 1, _CHECK + 3, 3), BOX)
    sheet.formula(_CHECK, 1, verdicts.input_check(cells), BOX | WRAP | {"valign": "top"})
    sheet.colour(message, styles.MESSAGES)
    return cells


def _write_figures(sheet: Sheet, cells: dict[str, str]) -> dict[str, str]:
    """Gives each figure's cell by key; a tier's figures have the tier after the key."""
    _headings(sheet, _FIGURES, "Figure", "Value", "Unit", *TIERS.values())
    _across(sheet, _FIGURES, 6, "Formula to copy", HEADER | LEFT | styles.PADDED)
    lines = {row.key: line for line, row in enumerate((*_ROWS, *TIER_ROWS), _FIGURES + 1)}
    figures = {row.key: f"B{lines[row.key]}" for row in _ROWS}
    figures |= {row.key + tier: address(lines[row.key], n) for row in TIER_ROWS for n, tier in enumerate(TIERS, 4)}
    sound = verdicts.is_sound(f"$A${_CHECK}")
    for row in (*_ROWS, *TIER_ROWS):
        line, shown = lines[row.key], ""
        for column, text in enumerate((row.heading, None, row.unit, None, None), 1):
            sheet.put(line, column, text, BOX | (styles.PADDED if column == 3 else {}))
        if row in _ROWS:
            shown = ("100*" if row is table.EFFICIENCY_ROW else "") + verdicts.figure(row, cells)
            if row is table.FEED_ROW:
                shown = f'IF({verdicts.is_omitted(cells["feed_diameter_m"])},"",{shown})'
            sheet.formula(line, 2, shown, BOX | RIGHT | styles.PADDED | styles.digits(row))
        for column, tier in enumerate(TIERS, 4):
            limit = figures[LIMIT_ROW.key + tier]
            if row in TIER_ROWS:
                formula = verdicts.figure(row, cells | {"tier": text_literal(tier), "limit": limit})
                sheet.formula(line, column, formula, BOX | CENTRE | styles.digits(row))
                shown = shown or formula
            elif row.zone:
                verdict = verdicts.region_verdict(row, figures[row.key], limit, f"NOT({sound})")
                sheet.formula(line, column, verdict, BOX | CENTRE)
        _across(sheet, line, 6, f"={shown}", BOX | styles.CODE | styles.PADDED | {"quote_prefix": True})
    sheet.colour(Area(_FIGURES + 1, 4, _FIGURES + len(_ROWS), 5))

    _headings(sheet, _RESULT - 1, "Verdict", *TIERS.values())
    sheet.put(_RESULT, 1, "All regions", BOX)
    sheet.put(_RESULT + 1, 1, f"{table.SAFE_DISTANCE_ROW.heading} on axis (m)", BOX)
    for column, tier in enumerate(TIERS, 2):
        verdict = verdicts.overall_verdict(figures, figures[LIMIT_ROW.key + tier], cells["feed_diameter_m"])
        sheet.formula(_RESULT, column, f"IF({sound},{verdict},{verdicts.NO_VERDICT})", BOX | CENTRE)
        distance = f'IF({sound},{figures[table.SAFE_DISTANCE_ROW.key + tier]},"")'
        sheet.formula(_RESULT + 1, column, distance, BOX | CENTRE | styles.digits(table.SAFE_DISTANCE_ROW))
    sheet.colour(Area(_RESULT, 2, _RESULT, 3))
    return figures


def _write_grid(
    sheet: Sheet,
    top: int,
    function_name: str,
    cells: dict[str, str],
    down: tuple[str, tuple[float, ...]],
    across: tuple[str, tuple[float, ...]],
    style: styles.Style,
) -> Area:
    """One array call, with one argument down the side and one along the top. Gives the area that it fills."""
    grid = Area(top + 2, 2, top + 1 + len(down[1]), 1 + len(across[1]))
    margins = Area(grid.top, 1, grid.bottom, 1), Area(top + 1, 2, top + 1, grid.right)
    titles = [f"{ARGUMENTS[name].label.capitalize()} ({name.rpartition('_')[2]})" for name, _ in (down, across)]
    sheet.merge(Area(top, 1, top + 1, 1), HEADER)
    sheet.put(top, 1, titles[0], HEADER)
    _across(sheet, top, 2, titles[1], HEADER)
    defaults: list[list[tuple[float, ...]]] = [[(each,) for each in down[1]], [across[1]]]
    for (name, _), area, rows in zip((down, across), margins, defaults, strict=True):
        sheet.inputs(f"study_calculator_{name}", area, rows)
        sheet.validate(area, ARGUMENTS[name])
        cells = cells | {name: area.text}
    source = grid._replace(left=_WORKING, right=_WORKING + grid.right - grid.left)
    sheet.mirrored_array(grid, source, formula := call(FUNCTIONS[function_name], cells), BOX | CENTRE | style)
    sheet.put(grid.bottom + 1, 1, f"From one formula, in {address(source.top, source.left)}:", styles.NOTE)
    sheet.put(grid.bottom + 1, 2, f"={formula}", styles.CODE | {"quote_prefix": True})
    return grid


def _write_option(sheet: Sheet, row: int, name: str, label: str, default: str | None) -> dict[str, str]:
    sheet.put(row, 1, label, BOX)
    sheet.inputs(f"study_calculator_{name}", area := Area(row, 2, row, 2), [[default]])
    sheet.validate(area, ARGUMENTS[name])
    return {name: area.text}


def _write_angles(sheet: Sheet, top: int, cells: dict[str, str], figures: dict[str, str]) -> int:
    sheet.put(top, 1, "Power density off the axis (mW/cm²)", styles.SECTION)
    cells = cells | _write_option(sheet, top + 1, "envelope", "Sidelobe envelope", "FCC")
    sheet.put(top + 1, 3, "A figure in bold on red exceeds the general population limit.", styles.NOTE | {"indent": 1})
    axes = ("angle_deg", _ANGLES_DEG), ("distance_m", _DISTANCES_M)
    grid = _write_grid(sheet, top + 2, "RFR_OFFAXIS", cells, *axes, _SMALL)
    limit = Area.parse(figures[LIMIT_ROW.key + "general"]) or grid
    sheet.style_when(grid, verdicts.exceeds("{cell}", limit.absolute), styles.FAIL)
    return grid.bottom + 1


def _write_clearance(sheet: Sheet, top: int, cells: dict[str, str]) -> int:
    sheet.put(top, 1, "Ground distance beyond which a height is one diameter below the beam (m)", styles.SECTION)
    cells = cells | _write_option(sheet, top + 1, "centre_height_m", "Height of the dish's centre (m)", None)
    sheet.put(top + 1, 3, "If blank: half the diameter plus 1 m.", styles.NOTE | {"indent": 1})
    axes = ("height_m", _HEIGHTS_M), ("elevation_deg", _ELEVATIONS_DEG)
    return _write_grid(sheet, top + 2, "RFR_CLEARANCE", cells, *axes, {"num_format": "0.00"}).bottom + 1


def _write_site(sheet: Sheet, top: int) -> int:
    names = [*(column.key for column in _INPUTS[:4]), "angle_deg", "distance_m"]
    typed = Area(top + 2, 1, top + 1 + _SOURCE_ROWS, 1 + len(names))
    density, total = typed.right + 1, typed.bottom + 1
    sheet.put(top, 1, "Several antennas at one spot", styles.SECTION)
    headings = [column.heading for column in _INPUTS[:4]] + ["Angle off axis (deg)", "Distance (m)", "Density (mW/cm²)"]
    _headings(sheet, top + 1, "Source", *headings, *(f"{title} limit" for title in TIERS.values()))
    sheet.height(top + 1, 28)
    sheet.inputs("study_calculator_sources", typed, _SOURCES)
    for column, name in enumerate(names, 2):
        sheet.validate(typed._replace(left=column, right=column), ARGUMENTS[name])
    for row in range(typed.top, total):
        cells = {name: address(row, column) for column, name in enumerate(names, 2)} | {
            "standard": format.STANDARD_NAME
        }
        empty = verdicts.is_empty(typed._replace(top=row, bottom=row).text)
        sheet.formula(row, density, f'IF({empty},"",{call(FUNCTIONS["RFR_OFFAXIS"], cells)})', BOX | CENTRE | _SMALL)
        for column, tier in enumerate(TIERS, density + 1):
            limit = verdicts.figure(LIMIT_ROW, cells | {"tier": text_literal(tier)})
            sheet.formula(row, column, f'IF({empty},"",{limit})', BOX | CENTRE | styles.digits(LIMIT_ROW))
    for row, label in enumerate(("Sum of density ÷ limit; 1 is the limit", "Verdict at that spot"), total):
        sheet.merge(Area(row, 1, row, density), styles.BAND | BOX)
        sheet.put(row, 1, label, styles.BAND | BOX | RIGHT)
    for column in range(density + 1, density + 1 + len(TIERS)):
        ranges = ",".join(typed._replace(left=each, right=each).text for each in (density, column))
        source = Area(total, at := _WORKING + column - density - 1, total, at)
        sheet.mirrored_array(Area(total, column, total, column), source, f"RFR_TOTAL({ranges})", BOX | CENTRE | _SMALL)
        # A source inserted above the first or below the last lies outside the sum.
        complete = f"COUNT({letters(column)}{top + 1}:{address(total, column)})=COUNT({ranges.partition(',')[0]})+1"
        result = f"RFR_RESULT({address(total, column)},1)"
        verdict = f"IFERROR(IF({complete},{result},{verdicts.NO_VERDICT}),{verdicts.NO_VERDICT})"
        sheet.formula(total + 1, column, verdict, BOX | CENTRE)
    sheet.colour(Area(total + 1, density + 1, total + 1, _WIDTH))
    return total + 1
