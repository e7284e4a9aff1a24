"""The text of formulas, as workbooks store it (with no leading =)."""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import NamedTuple

from .addresses import Area, Position, address
from .package import Element

_TEXT = r'"(?:[^"]|"")*"'
_PIECE = r"'(?:[^']|'')*'|\[(?:[^\[\]]|\[[^\]]*\])*\]|[\w.$!#?\\]"
_TOKEN = re.compile(rf"{_TEXT}|(?:{_PIECE})+\(?|.", re.DOTALL)
_QUOTED = re.compile("\"[^\"]*\"|'[^']*'")
_OTHER_WORKBOOK = re.compile(r"""(?!")[^\[]*\[[^\]]+\][^\]]*!""")
_RELATIVE_ROW = re.compile(r'(?!")(?:.*!)?(?P<column>\$?[A-Z]{1,3})?(?P<row>[0-9]+)', re.DOTALL)
_GROWING_RANGE = re.compile(r"\$\d+:(?:[^:(),]*!)?(?:\$?[A-Z]+)?\d|(?<![$\d])\d+:(?:[^:(),]*!)?(?:\$?[A-Z]+)?\$\d")


class Formula(NamedTuple):
    """A cell's formula, as the file stores it.

    `stored` was written for the cell at `origin`, which differs for a shared formula. An array fills `area`.
    """

    stored: str
    origin: Position
    kind: str = "normal"
    area: Area | None = None

    def at(self, position: Position) -> str:
        return self.stored if position == self.origin else moved(self.stored, self.origin, position)


def formula_from(
    element: Element | Mapping[str, str], text: str, position: Position, shared: dict[str | None, Formula]
) -> Formula | None:
    """From a formula's element, or its attributes. `shared` collects the sheet's shared formulas."""
    kind = element.get("t", "normal")
    if kind == "shared" and not text:
        return shared[element.get("si")]
    if kind == "normal" and not text:  # Excel marks the cells of a volatile spill so
        return None
    area = Area.parse(element.get("ref") or address(*position)) if kind in ("array", "dataTable") else None
    formula = Formula(text, position, kind, area)
    if kind == "shared":
        shared[element.get("si")] = formula
    return formula


def tokens(formula: str) -> list[str]:
    """Pieces that join to the formula again. A text, a name and a reference's corner are one piece each, and a
    function's name comes with its opening bracket.
    """
    return _TOKEN.findall(formula)


def without_texts(formula: str) -> str:
    """The formula without its string literals, and without the quoted names of sheets, which may hold a quote."""
    return _QUOTED.sub("", formula)


def is_external(token: str) -> bool:
    """Whether the token refers to another workbook, as `[1]Sheet1!A1` does."""
    return bool(_OTHER_WORKBOOK.match(token))


def map_calls(formula: str, change: Callable[[str, list[str]], str]) -> str:
    """The formula with each call, innermost first, replaced by `change(its opening token, its arguments' texts)`."""
    open_brackets: list[tuple[str, list[str]]] = [("", [""])]
    for token in tokens(formula):
        opener, arguments = open_brackets[-1]
        if token == "{" or token.endswith("("):
            open_brackets.append((token, [""]))
        elif token == "," and opener:
            arguments.append("")
        elif token in (")", "}") and opener:
            open_brackets.pop()
            is_call = len(opener) > 1 and ",".join(arguments).strip()
            open_brackets[-1][1][-1] += change(opener, arguments) if is_call else opener + ",".join(arguments) + token
        else:
            arguments[-1] += token
    return "".join(opener + ",".join(arguments) for opener, arguments in open_brackets)


def split_call(formula: str) -> tuple[str, list[str]]:
    """The opening token and the arguments of a formula that is one call; else "" and no arguments."""
    calls = []

    def note(opener: str, arguments: list[str]) -> str:
        calls.append((opener, arguments))
        return f"{opener}{','.join(arguments)})"

    map_calls(formula, note)
    opener, arguments = calls[-1] if calls else ("", [])
    return (opener, arguments) if f"{opener}{','.join(arguments)})" == formula.strip() else ("", [])


def moved(formula: str, origin: Position, destination: Position) -> str:
    """The formula as it reads when copied from one cell to another."""
    return _filled_down(formula, origin, destination[1]).at(destination[0])


@lru_cache(1024)
def _filled_down(formula: str, origin: Position, column: int) -> "FilledDown":
    row = origin[0]
    if column != origin[1]:
        from openpyxl.formula.translate import Translator  # slow to import, and seldom needed

        formula = Translator(f"={formula}", address(*origin)).translate_formula(address(row, column))[1:]
    return FilledDown(formula, row)


class FilledDown:
    """A formula written for one row, as it reads in any other."""

    def __init__(self, formula: str, row: int) -> None:
        pieces = ["", *tokens(formula), ""]
        self._offsets: dict[str, int] = {}  # by the mark that stands for each row; no formula holds a NUL
        template = []
        for before, token, after in zip(pieces, pieces[1:], pieces[2:], strict=False):
            corner = token[-1].isdigit() and _RELATIVE_ROW.fullmatch(token)
            if corner and (corner["column"] or ":" in (before, after)):
                mark = f"\0{corner['row']}\0"
                self._offsets[mark] = int(corner["row"]) - row
                template.append(token[: corner.start("row")] + mark)
            else:
                template.append(token)
        self._template = "".join(template)

    def at(self, row: int) -> str:
        formula = self._template
        for mark, offset in self._offsets.items():
            formula = formula.replace(mark, str(row + offset))
        return formula


def keeps_its_shape(formula: str) -> bool:
    """Whether each range keeps its height when the formula is filled down, as `A$1:A5` does not."""
    return not _GROWING_RANGE.search(formula)


def function_name(opener: str) -> str:
    """From a call's opening token, in upper case and without a prefix such as `_xlfn.`."""
    name = opener.removesuffix("(")
    return (name.rpartition(".")[2] if name.startswith("_xl") else name).upper()


def defined_name(word: str) -> str:
    """The name that a token would be, without its sheet."""
    return word.rpartition("!")[2].rstrip("(").lower()
