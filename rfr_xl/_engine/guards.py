"""Guards against a fault of formualizer's: given an array where they expect one value, many of its functions take the
first element and say nothing. So no function gets an array unless it is known to handle one.

And against another: the error of some functions passes straight through ISERROR and its kin. Only IFERROR stops it.
"""

import re
from dataclasses import dataclass, field

from .._xlsx.addresses import Area
from .._xlsx.formulas import function_name, map_calls, without_texts
from .arrays import EACH
from .our_calls import is_ours
from .references import UNDATED, Place
from .refusals import ONE, REFUSE, Unsupported

# Functions that reduce arrays to one value, with the positions of the arguments that must be single.
_REDUCE: dict[str, range | tuple[int, ...]] = {
    **dict.fromkeys(("SUM", "SUMPRODUCT", "SUMSQ", "PRODUCT", "MAX", "MIN", "AVERAGE", "MEDIAN", "STDEV"), ()),
    **dict.fromkeys(("COUNT", "COUNTA", "COUNTBLANK", "AND", "OR", "ROWS", "COLUMNS", "CONCAT", "TEXTJOIN"), ()),
    **dict.fromkeys(("SUBTOTAL", "AGGREGATE", "MATCH", "XMATCH", "LOOKUP", "RANK", "FORECAST"), (0,)),
    **dict.fromkeys(("COUNTIF", "SUMIF", "AVERAGEIF", "LARGE", "SMALL"), (1,)),
    **dict.fromkeys(("SUMIFS", "AVERAGEIFS", "MAXIFS", "MINIFS"), range(2, 255, 2)),
    **dict.fromkeys(("VLOOKUP", "HLOOKUP"), (0, 2, 3)),
    "COUNTIFS": range(1, 255, 2),
}
# Functions that may also give an array.
_RESHAPE: dict[str, range | tuple[int, ...]] = {
    **dict.fromkeys(("IF", "LET", "TRANSPOSE", "SORT", "FILTER", "UNIQUE", "HSTACK", "VSTACK"), ()),
    **dict.fromkeys(("SINGLE", "ANCHORARRAY", "LAMBDA", UNDATED), ()),
    **dict.fromkeys(("INDEX", "OFFSET"), range(1, 5)),
    **dict.fromkeys(("XLOOKUP", "CHOOSE"), (0,)),
}
_SINGLE_ARGUMENTS = _REDUCE | _RESHAPE
# Functions that we apply to one element at a time.
_ELEMENTWISE = re.compile(
    "ABS|SIGN|INT|TRUNC|MOD|M?ROUND(UP|DOWN)?|CEILING|FLOOR|POWER|SQRT|EXP|LN|LOG(10)?|A?(SIN|COS|TAN)|ATAN2|RADIANS|"
    "DEGREES|IS(NUMBER|TEXT|BLANK|ERR|ERROR|NA)|IFERROR|IFNA|NOT|LEN|LEFT|RIGHT|MID|TRIM|UPPER|LOWER|PROPER|VALUE|TEXT|FIXED|"
    "FIND|SEARCH|SUBSTITUTE|EXACT|CONCATENATE|REPT|CONVERT"
)
_MAKES_ARRAYS = (
    ":",
    "{",
    "_xlpm.",
    "sequence(",
    "array(",
    "indirect(",
    "offset(",
    "expand(",
    "split(",
    "rfr_summary(",
    "stack(",
    "munit(",
)
# The commonest calls that take a range and plainly give one value. Skipping them saves most of a fleet's parsing.
_PLAINLY_SINGLE = re.compile(
    r"INDEX\((?:\w+!)?(\$?[A-Z]+)\$?\d+:\1\$?\d+,[1-9]\d*\)"
    r"|CO(?:UNTBLANK|LUMNS)\([$A-Z0-9:]+\)"
    r"|(?<=RFR_ANTENNA\(,)[$A-Z]+(\d+):[$A-Z]+\2,[$A-Z]+(\d+):[$A-Z]+\3(?=[,)])"  # one key, and one row each
)
_TEXT_CALL = re.compile(r"\bTEXT\(", re.IGNORECASE)
_INSPECTS_A_CALL = re.compile(r"\b(IS[A-Z]+|IFNA|TYPE)\([^)]*\(", re.IGNORECASE)
_UNRELIABLE_FORMAT = re.compile(r"[eE][-+]|[?\[]")
_CONSTANT_LINE = re.compile(r"\s*\{(?:[^;{}]*|[^,{}]*)\}\s*")
_POSITIVE = re.compile(r"[1-9]\d*|MATCH\([^()]*\)")


class Guards:
    def __init__(self, names: list[tuple[str, str]]) -> None:
        """`names` are the workbook's defined names, in lower case, with their formulas."""
        arrays = (name for name, text in names if not (area := Area.parse(text)) or area.shape != (1, 1))
        self._signs = (*_MAKES_ARRAYS, *arrays)

    def may_apply(self, formula: str) -> bool:
        return bool(_TEXT_CALL.search(formula) or _INSPECTS_A_CALL.search(formula)) or self.may_be_array(formula)

    def may_be_array(self, text: str) -> bool:
        text = _PLAINLY_SINGLE.sub("", without_texts(text)).lower()
        return any(map(text.__contains__, self._signs))

    def guarded(self, formula: str, place: Place, refusal: str) -> str:
        """An array that arrives where it must not calls REFUSE with the arguments `refusal`: none, in a name."""
        inspects = bool(_INSPECTS_A_CALL.search(formula))
        return map_calls(formula, _Calls(self, place, refusal, inspects).guarded)


@dataclass
class _Calls:
    """Guards the calls of one formula, innermost first.

    `single` holds each that gives one value, and its form for an array.
    """

    guards: Guards
    place: Place
    refusal: str
    inspects: bool
    single: dict[str, str] = field(default_factory=dict)

    def guarded(self, opener: str, arguments: list[str]) -> str:
        name = function_name(opener)
        if name == "TEXT" and _UNRELIABLE_FORMAT.search(arguments[-1]):
            raise Unsupported("uses a TEXT format that the engine gets wrong")
        arrays = [index for index, text in enumerate(arguments) if self._may_be_array(text)]
        if name == "INDEX" and arrays == [0] and (pick := self._pick(opener, *arguments)):
            return pick
        if arrays and name in ("ROW", "COLUMN"):
            return self._numbers(name, arguments[0])
        if _ELEMENTWISE.fullmatch(name):
            mapped = f'{EACH}("{opener[:-1]}",{",".join(arguments)})'
            if arrays:
                return mapped
            if self.inspects and not name.startswith(("IS", "IF")):
                return f"IFERROR({opener}{','.join(arguments)}),{mapped})"
        if not (is_ours(opener) or opener.startswith("_xlpm.")):
            for index in set(arrays).intersection(_SINGLE_ARGUMENTS.get(name, arrays)):
                arguments[index] = f"{ONE}({self.refusal},{arguments[index]})"
        if name not in _REDUCE:
            return f"{opener}{','.join(arguments)})"
        arguments = [
            text if index in _REDUCE[name] else self.single.get(text, text) for index, text in enumerate(arguments)
        ]
        call = f"{opener}{','.join(arguments)})"
        self.single[call] = call
        return call

    def _may_be_array(self, text: str) -> bool:
        for call in reversed(self.single):
            text = text.replace(call, "")
        return self.guards.may_be_array(text)

    def _pick(self, opener: str, cells: str, *numbers: str) -> str | None:
        """INDEX gives one value if it has a number for each dimension, unless one is 0, which means all of them."""
        area = self.place.area(cells)
        is_line = 1 in area.shape if area else _CONSTANT_LINE.fullmatch(without_texts(cells))
        fits = is_line if len(numbers) == 1 else area and len(numbers) == 2
        if not fits or any(number.strip() in ("", "0") for number in numbers):
            return None
        may_be_zero = [number for number in numbers if not _POSITIVE.fullmatch(without_texts(number))]
        if may_be_zero and not self.refusal:
            return None
        checked = (
            f"IF(({each})<1,{REFUSE}({self.refusal}),{each})" if each in may_be_zero else each for each in numbers
        )
        call = f"{opener}{cells},{','.join(checked)})"
        self.single[call] = f"{opener}{cells},{','.join(numbers)})"
        return call

    def _numbers(self, name: str, reference: str) -> str:
        if not (area := self.place.area(reference)):
            raise Unsupported(f"gives {name} a computed range")
        height, width = area.shape
        if name == "ROW":
            return f"SEQUENCE({height},1,{self.place.top(reference, area)})"
        return f"SEQUENCE(1,{width},{area.left})"
