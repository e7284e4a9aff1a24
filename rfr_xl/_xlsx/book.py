"""The cells of a worksheet, as the file stores them."""

import datetime
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple, TypeAlias

from .addresses import Area, Position, address, column_number
from .formulas import moved
from .package import Element, Package, damage_reported


class ErrorValue(str):
    """An error such as #N/A, told apart from a text that reads the same."""


Value: TypeAlias = float | str | bool | datetime.datetime | None

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_NOT_A_CODE = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General', re.IGNORECASE)
_DATE_IDS = (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59))
_BUILT_IN_FORMATS = dict.fromkeys(map(str, _DATE_IDS), "yyyy-mm-dd") | {"9": "0%", "10": "0.00%"}
_EPOCH = datetime.datetime(1899, 12, 30)


class Formula(NamedTuple):
    """`stored` was written for the cell at `origin`, which differs for a shared formula. An array fills `area`."""

    stored: str
    origin: Position
    kind: str = "normal"
    area: Area | None = None

    def at(self, position: Position) -> str:
        return self.stored if position == self.origin else moved(self.stored, self.origin, position)


class Cell(NamedTuple):
    """A formula's `value` is the stored one, which may be stale."""

    position: Position
    value: Value
    formula: Formula | None
    number_format: str
    element: Element


def numbered(rows: Iterable[Element]) -> Iterator[tuple[int, Element]]:
    """Rows with their numbers. A row or cell without an address follows the one before."""
    number = 0
    for row in rows:
        number = int(row.get("r") or number + 1)
        yield number, row


def lettered(row: Element) -> Iterator[tuple[int, Element]]:
    """A row's cells with their column numbers."""
    column = 0
    for element in row.iterchildren("{*}c"):
        column = column_number(name.rstrip("0123456789")) if (name := element.get("r")) else column + 1
        yield column, element


def is_date_format(code: str) -> bool:
    return bool(re.search("[dmyhs]", _NOT_A_CODE.sub("", code.split(";")[0]), re.IGNORECASE))


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def rich_text(element: Element) -> str:
    runs = element.findall("{*}t") + element.findall("{*}r/{*}t")
    return unescaped("".join(run.text or "" for run in runs))


class Book:
    """A package, with the tables that give its cells their meaning."""

    def __init__(self, data: bytes) -> None:
        self.package = Package(data)

    @cached_property
    def _strings(self) -> list[str]:
        part = self.package.part_of_kind(self.package.workbook_part, "sharedStrings")
        return [rich_text(item) for item in self.package.stream(part, "si")] if part else []

    @cached_property
    def _formats(self) -> dict[str | None, tuple[str, bool]]:
        """Each style's number format, and whether it shows a date."""
        if not (part := self.package.part_of_kind(self.package.workbook_part, "styles")):
            return {}
        styles = self.package.xml(part)
        own = {each.get("numFmtId", ""): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/*")}
        codes = [
            (_BUILT_IN_FORMATS | own).get(each.get("numFmtId", ""), "") for each in styles.iterfind("{*}cellXfs/*")
        ]
        return {str(style): (code, is_date_format(code)) for style, code in enumerate(codes)}

    @property
    def date_styles(self) -> list[str]:
        return [style for style, (_, is_date) in self._formats.items() if style and is_date]

    @cached_property
    def names(self) -> dict[str, str]:
        """The workbook-wide defined names, in lower case, with their formulas."""
        found = self.package.workbook.iterfind("{*}definedNames/*")
        return {each.get("name", "").lower(): each.text or "" for each in found if each.get("localSheetId") is None}

    def cells(self, rows: Iterable[Element]) -> Iterator[Cell]:
        """Every cell of those row elements that holds a value or a formula."""
        shared: dict[str | None, Formula] = {}
        formats = self._formats
        with damage_reported():
            for number, row in numbered(rows):
                for column, element in lettered(row):
                    text = formula = None
                    for child in element:
                        tag = str(child.tag).rpartition("}")[2]
                        if tag == "v":
                            text = child.text
                        elif tag == "f":
                            formula = formula_from(child, child.text or "", (number, column), shared)
                        elif tag == "is":
                            text = rich_text(child)
                    if text is not None or formula:
                        code, is_date = formats.get(element.get("s"), ("", False))
                        value = None if text is None else self._value(text, element.get("t", "n"), is_date)
                        yield Cell((number, column), value, formula, code, element)

    def _value(self, text: str, kind: str, is_date: bool) -> Value:
        if kind == "n":
            return as_date(float(text)) if is_date else float(text)
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return text in ("1", "true")
        if kind == "d":
            return datetime.datetime.fromisoformat(text if "-" in text else f"{_EPOCH.date()}T{text}")
        return ErrorValue(text) if kind == "e" else unescaped(text) if kind == "str" else text


def as_date(serial: float) -> datetime.datetime:
    return _EPOCH + datetime.timedelta(min(max(serial, 0), 2_958_465))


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
