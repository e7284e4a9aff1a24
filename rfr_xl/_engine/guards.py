"""Guards against a fault of formualizer's: given an array where they expect one value, many of its functions take the
first element and say nothing. So no function gets an array unless it is known to handle one.

And against another: the error of some functions passes straight through ISERROR and its kin. Only IFERROR stops it.
"""

import re
from collections.abc import Mapping

from .._xlsx.addresses import Area
from .._xlsx.formulas import map_calls, without_texts
from .backend import EACH, ONE, REFUSE
from .our_calls import is_ours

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
    **dict.fromkeys(("SINGLE", "ANCHORARRAY", "LAMBDA"), ()),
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
    r"INDEX\((?:\w+!)?(\$?[A-Z]+)\$?\d+:\1\$?\d+,[1-9]\d*\)|CO(?:UNTBLANK|LUMNS)\([$A-Z0-9:]+\)"
)
_TEXT_CALL = re.compile(r"\bTEXT\(", re.IGNORECASE)
_INSPECTS_A_CALL = re.compile(r"\b(IS[A-Z]+|IFNA|TYPE)\([^)]*\(", re.IGNORECASE)
_UNRELIABLE_FORMAT = re.compile(r"[eE][-+]|[?\[]")


class Unsupported(Exception):
    """Its text says what the formula does that the engine cannot."""


def function_name(opener: str) -> str:
    return opener[:-1].rpartition(".")[2].upper() if opener.startswith("_xl") else opener[:-1].upper()


class Guards:
    def __init__(self, names: list[tuple[str, str]]) -> None:
        """`names` are the workbook's defined names, in lower case, with their formulas."""
        self._names: Mapping[str, str] = dict(names)
        arrays = (name for name, text in names if not (area := Area.parse(text)) or area.shape != (1, 1))
        self._signs = (*_MAKES_ARRAYS, *arrays)

    def may_apply(self, formula: str) -> bool:
        return bool(_TEXT_CALL.search(formula) or _INSPECTS_A_CALL.search(formula)) or self._may_be_array(formula)

    def _may_be_array(self, text: str) -> bool:
        return any(map(_PLAINLY_SINGLE.sub("", without_texts(text)).lower().__contains__, self._signs))

    def guarded(self, formula: str, refusal: int) -> str:
        """An array that arrives where it must not reports that refusal."""
        single: list[str] = []
        inspects = _INSPECTS_A_CALL.search(formula)

        def doubtful(text: str) -> bool:
            for call in reversed(single):
                text = text.replace(call, "")
            return self._may_be_array(text)

        def guard(opener: str, arguments: list[str]) -> str:
            name = function_name(opener)
            if name == "TEXT" and _UNRELIABLE_FORMAT.search(arguments[-1]):
                raise Unsupported("uses a TEXT format that the engine gets wrong")
            arrays = [index for index, text in enumerate(arguments) if doubtful(text)]
            if name == "INDEX" and arrays == [0] and len(arguments) == 2 and self._is_line(arguments[0]):
                # One value, unless the number is 0, which means all of them.
                line, number = arguments
                picked = (
                    number if re.fullmatch(r"[1-9]\d*", number) else f"IF(({number})<1,{REFUSE}({refusal}),{number})"
                )
                single.append(f"{opener}{line},{picked})")
                return single[-1]
            if arrays and name in ("ROW", "COLUMN"):
                return self._numbers(name, arguments[0])
            if _ELEMENTWISE.fullmatch(name):
                mapped = f'{EACH}("{opener[:-1]}",{",".join(arguments)})'
                if arrays:
                    return mapped
                if inspects and not name.startswith(("IS", "IF")):
                    return f"IFERROR({opener}{','.join(arguments)}),{mapped})"
            if not (is_ours(opener) or opener.startswith("_xlpm.")):
                for index in set(arrays).intersection(_SINGLE_ARGUMENTS.get(name, arrays)):
                    arguments[index] = f"{ONE}({refusal},{arguments[index]})"
            call = f"{opener}{','.join(arguments)})"
            if name in _REDUCE:
                single.append(call)
            return call

        return map_calls(formula, guard)

    def _is_line(self, reference: str) -> bool:
        area = Area.parse(self._names.get(reference.strip().lower(), reference))
        return bool(area and 1 in area.shape)

    def _numbers(self, name: str, reference: str) -> str:
        if not (area := Area.parse(self._names.get(reference.strip().lower(), reference))):
            raise Unsupported(f"gives {name} a computed range")
        height, width = area.shape
        return f"SEQUENCE({height},1,{area.top})" if name == "ROW" else f"SEQUENCE(1,{width},{area.left})"
