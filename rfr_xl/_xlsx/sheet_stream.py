"""Reads a worksheet a few rows at a time, by a pattern. That takes a third of an XML parser's time, and little memory.

The pattern knows the spelling that spreadsheet programs use. A sheet in any other is first rewritten by a parser.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple, TypeAlias

from .addresses import Position, column_number
from .formulas import Formula, formula_from
from .package import Element, Package, damage_reported, parsed
from .sheet_text import SheetText, attributes_in, xml_text

# A cell as XML text: its column's letters, its row, its other attributes, its formula's element without the end tag,
# its stored value, and its inline string's element. What it lacks is empty.
RawCell: TypeAlias = tuple[bytes, bytes, bytes, bytes, bytes, bytes]

_CELL = re.compile(
    rb"""<c r="([A-Z]{1,3}+)([0-9]++)"([^>/']*+)(?:/>|>"""
    rb"""(<f\b[^>']*+>[^<]*+)?+(?:</f>)?+"""
    rb"(?:<v\b[^>/]*+(?:/>|>([^<]*+)</v>))?+"
    rb"(<is ?/>|<is>.*?</is>)?+(?:<extLst ?/>|<extLst>.*?</extLst>)?+</c>)",
    re.DOTALL,
)
_CELL_IN_ANY_SPELLING = re.compile(rb"<(?:\w+:)?c[\s>/]")
_START, _END = b"<sheetData>", b"</sheetData>"
_BLOCK_BYTES = 2**17
_LONGEST_STRETCH_BYTES = 2**23  # without the start of a row


def position_of(cell: RawCell) -> Position:
    return int(cell[1]), column_number(cell[0])


def formula_of(cell: RawCell, shared: dict[str | None, Formula]) -> Formula | None:
    """A cell's formula, if it has one.

    `shared` collects the sheet's shared formulas, so ask about each formula in the order of the rows.
    """
    if not cell[3]:
        return None
    tag, _, text = cell[3].partition(b">")
    return formula_from(attributes_in(tag), xml_text(text), position_of(cell), shared)


class Rows(NamedTuple):
    """Some whole rows: their XML, and their cells."""

    xml: bytes
    cells: list[RawCell]


class _OtherSpellingError(Exception):
    """The pattern might miss or misread a cell."""


class SheetStream:
    """Iterate over it for the rows. Long stretches that hold only formats are left out."""

    def __init__(self, package: Package, part: str) -> None:
        self._package, self._part = package, part
        self._frame: Element | None = None
        self._count: int | None = None  # of the items, once known, so that an empty tail is read only once

    @property
    def frame(self) -> Element:
        """The sheet's tree without its rows."""
        if self._frame is None:
            for _ in self:
                pass
        assert self._frame is not None
        return self._frame

    def cells(self) -> Iterator[RawCell]:
        return chain.from_iterable(rows.cells for rows in self)

    def __iter__(self) -> Iterator[Rows]:
        count = 0
        with damage_reported():
            for rows in islice(self._rows(), self._count):
                count += 1
                yield rows
        self._count = count

    def _rows(self) -> Iterator[Rows]:
        last_row = 0
        try:
            for rows in self._split(self._package.blocks(self._part, _BLOCK_BYTES)):
                last_row = int(rows.cells[-1][1])
                yield rows
        except _OtherSpellingError:
            text = SheetText(self._package, self._part, respell=True)
            self._frame = text.frame
            if cells := [cell for cell in _CELL.findall(text.rows) if int(cell[1]) > last_row]:
                yield Rows(text.rows, cells)

    def _split(self, blocks: Iterator[bytes]) -> Iterator[Rows]:
        head, rest = _head_and_rest(blocks)
        for block in chain([b""], blocks):
            rest += block
            if (end := rest.rfind(b"<row ")) > 0:
                yield from _filled(rest[:end])
                rest = rest[end:]
            elif len(rest) > _LONGEST_STRETCH_BYTES:
                raise _OtherSpellingError
        last, found, tail = rest.rpartition(_END)
        if not found:
            raise _OtherSpellingError
        yield from _filled(last)
        self._frame = parsed(head + _END + tail)


def _head_and_rest(blocks: Iterable[bytes]) -> tuple[bytes, bytes]:
    """The part up to its first row, and what was read beyond that."""
    xml = b""
    for block in islice(blocks, _LONGEST_STRETCH_BYTES // _BLOCK_BYTES):
        xml += block
        head, found, rest = xml.partition(_START)
        declared = re.match(rb"""[^>]*encoding=["']([^"']*)""", head)
        if found and b"<!" not in head and (not declared or declared[1].upper() == b"UTF-8"):
            return head + found, rest
    raise _OtherSpellingError


def _filled(xml: bytes) -> Iterator[Rows]:
    """Parses some rows, unless their cells are all empty."""
    if b"</c" not in xml and b":c>" not in xml:
        return
    cells = _CELL.findall(xml)
    is_complete = len(cells) == xml.count(b"<c") or len(cells) == len(_CELL_IN_ANY_SPELLING.findall(xml))
    if not cells or not is_complete or b"<!" in xml or b":c>" in xml:
        raise _OtherSpellingError
    yield Rows(xml, cells)
