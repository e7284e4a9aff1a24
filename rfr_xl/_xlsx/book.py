"""The cells of a worksheet, as the file stores them."""

import datetime
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache, cached_property, lru_cache
from typing import NamedTuple, TypeAlias

from .addresses import Position
from .formulas import Formula
from .package import Element, Package, damage_reported, parsed
from .sheet_stream import RawCell, SheetStream, formula_of, position_of
from .sheet_text import attributes_in, xml_text


class ErrorValue(str):
    """An error such as #N/A, told apart from a text that reads the same."""


Value: TypeAlias = float | str | bool | datetime.datetime | None

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_NOT_A_CODE = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General', re.IGNORECASE)
_DATE_IDS = (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59))
_BUILT_IN_FORMATS = dict.fromkeys(map(str, _DATE_IDS), "yyyy-mm-dd") | {"9": "0%", "10": "0.00%"}
_EPOCH = datetime.datetime(1899, 12, 30)
_MOST_REMEMBERED = 4096


class Cell(NamedTuple):
    """A formula's `value` is the stored one, which may be stale."""

    position: Position
    value: Value
    formula: Formula | None
    number_format: str
    style: int = 0
    spills: bool = False


class CellKind(NamedTuple):
    """What a cell's attributes say. `read` gives its value from its stored text."""

    style: int
    number_format: str
    read: Callable[[bytes], Value]


def is_date_format(code: str) -> bool:
    return bool(re.search("[dmyhs]", _NOT_A_CODE.sub("", code.split(";")[0]), re.IGNORECASE))


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def rich_text(element: Element) -> str:
    runs = element.findall("{*}t") + element.findall("{*}r/{*}t")
    return unescaped("".join(run.text or "" for run in runs))


@lru_cache(_MOST_REMEMBERED)
def _inline_text(element: bytes) -> str:
    return rich_text(parsed(element))


class Book:
    """A package, with the tables that give its cells their meaning.

    `cells` reads a sheet. Where speed counts, `stream(sheet)` gives its cells as XML text, and `kind(attributes)` and
    `value_of` say what each one holds.
    """

    def __init__(self, data: bytes) -> None:
        package = self.package = Package(data)
        self.stream = cache(lambda sheet: SheetStream(package, package.sheets[sheet]))
        self.kind = cache(self._kind)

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

    def cells(self, sheet: str) -> Iterator[Cell]:
        """Every cell of a sheet that holds a value or a formula."""
        return self.cells_among(self.stream(sheet).cells())

    def cells_among(self, raw_cells: Iterable[RawCell]) -> Iterator[Cell]:
        """Those of some raw cells that are not empty. Start at the sheet's top, so that shared formulas are known."""
        shared: dict[str | None, Formula] = {}
        with damage_reported():
            yield from filter(None, (self.cell(raw, shared) for raw in raw_cells))

    def cell(self, raw: RawCell, shared: dict[str | None, Formula]) -> Cell | None:
        """One cell, or None if it is empty. `shared` collects the sheet's shared formulas."""
        value, formula = self.value_of(raw), formula_of(raw, shared)
        if value is None and not formula:
            return None
        style, number_format, _ = self.kind(raw[2])
        return Cell(position_of(raw), value, formula, number_format, style, "cm" in attributes_in(raw[2]))

    def value_of(self, cell: RawCell) -> Value:
        """A formula's value is the stored one, which may be stale."""
        _, _, attributes, _, text, inline = cell
        if inline:
            return _inline_text(inline)
        return self.kind(attributes).read(text) if text else None

    def _kind(self, attributes: bytes) -> CellKind:
        found = attributes_in(attributes)
        value_type = found.get("t", "n")
        number_format, is_date = self._formats.get(found.get("s"), ("", False))

        @lru_cache(_MOST_REMEMBERED)  # a column repeats a few texts, which then share their memory
        def read(text: bytes) -> Value:
            return self._value(xml_text(text), value_type, is_date)

        is_number = value_type == "n" and not is_date
        return CellKind(int(found.get("s", 0)), number_format, float if is_number else read)

    def _value(self, text: str, kind: str, is_date: bool) -> Value:
        """A cell's value, from its stored text and its type, such as "n" for a number."""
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
