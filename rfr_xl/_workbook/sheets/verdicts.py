"""The sheet formulas that decide whether there may be a verdict. Each fails toward "Check inputs"."""

from collections.abc import Mapping
from decimal import ROUND_DOWN, ROUND_UP

from ..._catalogue.functions import FUNCTIONS
from ..._core.limits import EXCEEDING, TOLERANCE, WITHIN
from ..._functions.arguments import TIER
from ..._functions.library import DEFAULT_TIER
from ..._functions.sheet_only import ERROR, OK, WARNING
from ..._study.format import CHECK_INPUTS
from ..._study.table import FEED_ROW, FIGURE_ROWS, NOT_EVALUATED, Row
from ..._study.validity import FEED_TOO_LARGE
from ..sheet import call, text_literal

DENSITY_ROWS = [row for row in FIGURE_ROWS if row.zone]
NO_VERDICT = text_literal(CHECK_INPUTS)


def _error(reason: str) -> str:
    return text_literal(ERROR + reason)


def is_empty(cells: str) -> str:
    return f"COUNTBLANK({cells})=COLUMNS({cells})"


def is_omitted(cell: str) -> str:
    return f'TRIM({cell})=""'


def input_check(cells: Mapping[str, str]) -> str:
    """RFR_CHECK, and then the inputs that it does not take. `cells` holds references by argument name."""
    dish, feed = call(FUNCTIONS["RFR_CHECK"], cells), cells["feed_diameter_m"]

    def has_limit(tier: str) -> str:
        return f"IFERROR(1*{call(FUNCTIONS['RFR_LIMIT'], {**cells, 'tier': tier})}>0,FALSE)"

    # The functions compare the two diameters, because either may be a text with a unit.
    fits = f"IFERROR(RFR_FEED(1,{feed})>RFR_SURFACE(1,{cells['diameter_m']}),FALSE)"
    bad_feed = _error(f"feed diameter is no length of 1 mm or more, or {FEED_TOO_LARGE}")
    formula = f"IF(IF({is_omitted(feed)},TRUE,{fits}),{dish},{bad_feed})"
    if "tier" in cells:
        formula = f"IF({has_limit(cells['tier'])},{formula},{_error(f'tier must be {TIER.allowed}.')})"
    no_limit = _error("the standard on About is unknown, or has no limit at this frequency.")
    formula = f"IF({has_limit(text_literal(DEFAULT_TIER))},{formula},{no_limit})"
    formula = f"IF(LEFT({dish},{len(ERROR)})={text_literal(ERROR)},{dish},{formula})"
    return f"IFERROR({formula},{_error('an input is an error, or the RFR functions are not installed. See About.')})"


def is_sound(check: str) -> str:
    return f"OR({check}={text_literal(OK)},LEFT({check},{len(WARNING)})={text_literal(WARNING)})"


def figure(row: Row, cells: Mapping[str, str]) -> str:
    """A row's call, rounded to the safe side if people act on it."""
    formula = call(row.function, {**cells, **{name: text_literal(word) for name, word in row.words.items()}})
    return rounded(row, formula)


def rounded(row: Row, formula: str) -> str:
    rounder = {ROUND_UP: "ROUNDUP", ROUND_DOWN: "ROUNDDOWN"}.get(row.rounding)
    return f"{rounder}({formula},{row.decimals})" if rounder else formula


def overall_verdict(densities: Mapping[str, str], limit: str, feed_diameter: str) -> str:
    """MAX skips what is not a number, so the densities are counted first. `densities` holds references by key."""
    listed = ",".join(densities[row.key] for row in DENSITY_ROWS)
    expected = f"IF({is_omitted(feed_diameter)},{len(DENSITY_ROWS)},{len(DENSITY_ROWS) + 1})"
    return (
        f"IFERROR(IF(COUNT({listed},{limit})>={expected},RFR_RESULT(MAX({listed}),{limit}),{NO_VERDICT}),{NO_VERDICT})"
    )


def exceeds(density: str, limit: str) -> str:
    return f"{density}/{limit}>1+{TOLERANCE:.0E}"


def region_verdict(row: Row, density: str, limit: str, voided: str) -> str:
    """RFR_RESULT's comparison in plain arithmetic: fourteen more calls for each edit would be felt."""
    verdict = f"IF({exceeds(density, limit)},{text_literal(EXCEEDING)},{text_literal(WITHIN)})"
    otherwise = text_literal(NOT_EVALUATED) if row is FEED_ROW else NO_VERDICT
    are_numbers = f"AND(ISNUMBER({density}),ISNUMBER({limit}))"  # the engine's COUNT is slow on a long sheet
    return f"IF({voided},{NO_VERDICT},IF({are_numbers},{verdict},{otherwise}))"
