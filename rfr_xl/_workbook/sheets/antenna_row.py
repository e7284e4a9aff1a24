"""The formulas of one row of Antennas. Each computed cell is one RFR_ call inside one guard.

A plain reference would follow an input that is cut or dragged to another row. So RFR_ANTENNA reads the whole range
between the two columns that enclose the inputs, which keeps its ends and so its row. It gives the verdict and the
values used, and the figures are the usual functions of those values.

A guard compares ROW() with one of three columns at the far right. Each holds the row's number if all is well, so a
formula that is moved to another row fails its guard there.

    in_place   The row's formulas stand beside the inputs that they read. Guards Result. Blank in a spare row.
    sound      Also, there is a verdict. Guards the values used and the figures.
    intact     Also, no formula was typed over. Guards Input check, and decides whether Result is shown and counted.
"""

from ..._functions.sheet_only import ERROR, OK
from ..._study import format
from ..._study.table import FEED_ROW, LIMIT_ROW, SAFE_DISTANCE_ROW, Row
from ..._xlsx.addresses import Area, letters
from ..contents import HEADER_ROW, PLACES, place_of
from ..sheet import text_literal
from .shared_formulas import NO_VERDICT, STANDARD, antenna_call, figure_call, has_verdict, rounded

DAMAGED = f"{ERROR}a formula or heading was changed. Undo that."
HEADINGS = Area(HEADER_ROW, PLACES[format.NUMBER], HEADER_ROW, PLACES[format.SPACER]).absolute

# Works around a bug in Calc 7.4: after cells are shifted, a column of identical formulas can stop recalculating when
# the ranges that it reads change. An array constant keeps Calc from grouping them.
_NOT_GROUPED = "ROWS({1})"
# On opening, Calc recalculates each cell whose stored result is empty. Without the functions, a call there would show
# #NAME?. So a spare row makes no call, and IFERROR covers each result that may be blank.
_NEVER_BLANK = ("power_w", "frequency_ghz", "gain_dbi")


def formulas(row: int) -> dict[str, str]:
    """The formulas of that row of the sheet, by heading."""
    own = _RowFormulas(row)
    computed = {heading: own.formula(key) for key, heading in format.COMPUTED_BY_KEY.items()}
    return {format.NUMBER: f"ROW()-ROW($A${HEADER_ROW})"} | computed


class _RowFormulas:
    def __init__(self, row: int) -> None:
        self._row = row
        self._inputs = self._span(PLACES[format.NUMBER], PLACES[format.SPACER])

    def formula(self, key: str) -> str:
        """The formula of the column with that key in format.COMPUTED_BY_KEY."""
        if key == "in_place":
            return f'IFERROR(IF(AND({self._conditions()[key]}),IF(COUNTA({self._inputs})>1,ROW(),""),0),0)'
        if key in format.GUARDS:
            return f"IFERROR(IF(AND({self._conditions()[key]}),ROW(),0),0)"
        if key == "result":
            return f"IF({self._holds('in_place')},{self._antenna(key)},{self._unless_spare(NO_VERDICT)})"
        if key == "check":
            return f"IF({self._holds('intact')},{self._antenna(key)},{self._unless_spare(text_literal(DAMAGED))})"
        if figure := format.FIGURES.get(format.COMPUTED_BY_KEY[key]):
            return self._figure(*figure)
        formula = self._if_sound(self._antenna(key))
        return formula if key in _NEVER_BLANK else f'IFERROR({formula},"")'

    def _unless_spare(self, words: str) -> str:
        return f'IF({self._cell("in_place")}="","",{words})'

    def _figure(self, figure: Row, tier: str) -> str:
        if figure is SAFE_DISTANCE_ROW:  # a point antenna's has another function, so RFR_ANTENNA chooses
            return self._if_sound(rounded(figure, self._antenna(format.figure_key(figure, tier))))
        cells = {key: self._cell(key) for key in ("power_w", *format.VALUES_USED)} | {"standard": STANDARD}
        if tier:
            cells |= {"tier": text_literal(tier), "limit": self._cell(format.figure_key(LIMIT_ROW, tier))}
        call = figure_call(figure, cells)
        if figure is LIMIT_ROW:
            return self._if_sound(call)
        if figure is FEED_ROW:
            return self._if_sound(call, f"ISNUMBER({cells['feed_diameter_m']})")
        # A point antenna has neither. And the functions would take a missing one for an omitted argument.
        return self._if_sound(call, f"COUNT({cells['efficiency']},{cells['area_m2']})=2")

    def _conditions(self) -> dict[str, str]:
        """What each guard column tests."""
        header_cell = f"${letters(place_of('in_place'))}${HEADER_ROW}"
        unmoved = f"ROW(INDEX({self._inputs},{_NOT_GROUPED}))=ROW(),COLUMN({header_cell})=COLUMN()"
        # Input check depends on this test, so the test must leave it out.
        spans = (place_of("result"), place_of("check") - 1), (place_of("check") + 1, place_of("intact") - 1)
        found = "+".join(f"SUMPRODUCT(--_xlfn.ISFORMULA({self._span(*each)}))" for each in spans)
        expected = sum(right - left + 1 for left, right in spans)
        return {
            "in_place": f"{unmoved},{format.SHEET_CHECK_NAME}={text_literal(OK)}",
            "sound": f"{self._holds('in_place')},{has_verdict(self._cell('result'))}",
            "intact": f"{self._holds('in_place')},{found}>={expected}*{_NOT_GROUPED}",
        }

    def _if_sound(self, call: str, also: str = "") -> str:
        condition = f"AND({self._holds('sound')},{also})" if also else self._holds("sound")
        return f'IF({condition},{call},"")'

    def _holds(self, guard: str) -> str:
        return f"{self._cell(guard)}=ROW()"

    def _antenna(self, key: str) -> str:
        return antenna_call(key, HEADINGS, self._inputs)

    def _cell(self, key: str) -> str:
        return f"${letters(place_of(key))}{self._row}"

    def _span(self, left: int, right: int) -> str:
        return f"${letters(left)}{self._row}:${letters(right)}{self._row}"
