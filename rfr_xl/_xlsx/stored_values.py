"""Puts formulas' results into a sheet's XML."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import groupby

from .addresses import Area, Position, address, column_number
from .book import ErrorValue, Value
from .formulas import FilledDown
from .package import Element
from .sheet_text import CELL, FORMULA_CELL, ROW, SheetText, attributes_in, each_cell, position_of, xml_escaped

_NEEDS_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_REFERENCE = re.compile(rb' ref="[^"]*"')
_DIMENSION = re.compile(rb'(?<=<dimension ref=")[^"]*')


def with_values(
    sheet: SheetText, values: Mapping[Position, Value], areas: Mapping[Position, Area], *, unshare: bool = False
) -> bytes:
    """A sheet's XML with those results stored.

    `values` holds each formula's, and those of the cells in `areas`, which the array formulas now fill.

    `unshare` writes each shared formula out in all its cells, which must stand in one column.
    """
    filled = {position for area in areas.values() for position in area.positions()}
    stale = {position for first, area, _ in sheet.arrays() if first in areas for position in area.positions()}
    head, rows = sheet.head, sheet.rows
    if missing := filled - areas.keys():
        missing.difference_update(map(position_of, CELL.finditer(rows)))
    if missing:
        head = _widened(head, missing)
        rows = _with_cells(rows, missing, sheet.frame)

    shared: dict[str, FilledDown] = {}

    def store(cell: re.Match[bytes]) -> bytes:
        letters, row, attributes, formula, formula_attributes, text, _, extensions = cell.groups(b"")
        position = int(row), column_number(letters)
        if position in values:
            attributes, value = _stored(attributes, values[position])
        elif position in stale:
            attributes, value = _retyped(attributes, b""), b""
        else:
            return cell[0]
        if position in areas:
            resized = _REFERENCE.sub(b"", formula_attributes) + b' ref="%s"' % areas[position].text.encode()
            formula = b"<f" + resized + formula.removeprefix(b"<f" + formula_attributes)
        elif unshare and (number := attributes_in(formula_attributes).get("si")):
            if text:
                shared[number] = FilledDown(text.decode(), position[0])
            formula = b"<f>%s</f>" % shared[number].at(position[0]).encode()
        return b'<c r="%s%s"%s>%s%s%s</c>' % (letters, row, attributes, formula, value, extensions)

    return b"".join([head, *each_cell(CELL if areas else FORMULA_CELL, store, rows), sheet.tail])


@lru_cache(1024, typed=True)
def _stored(attributes: bytes, value: Value) -> tuple[bytes, bytes]:
    """The cell's attributes with the value's type, and its value element."""
    if isinstance(value, str):
        return _retyped(attributes, b"e" if isinstance(value, ErrorValue) else b"str"), _text_element(value)
    if isinstance(value, bool):
        return _retyped(attributes, b"b"), b"<v>%d</v>" % value
    return _retyped(attributes, b""), b"<v>%s</v>" % repr(value or 0).removesuffix(".0").encode()


def cell_text_as_xml(text: str) -> str:
    """A text as a cell's element holds it, with a code such as _x0001_ for what XML cannot hold."""
    return xml_escaped(_NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text))


def _text_element(text: str) -> bytes:
    space = "" if text == text.strip() else ' xml:space="preserve"'
    return f"<v{space}>{cell_text_as_xml(text)}</v>".encode()


@lru_cache(1024)
def _retyped(attributes: bytes, kind: bytes) -> bytes:
    attributes = re.sub(rb' vm="[^"]*"', b"", attributes)  # the details of an old error
    if not kind and b' t="n"' in attributes:
        return attributes
    attributes = re.sub(rb' t="[^"]*"', b"", attributes)
    return attributes + b' t="%s"' % kind if kind else attributes


def _widened(head: bytes, new: set[Position]) -> bytes:
    def widen(dimension: re.Match[bytes]) -> bytes:
        if not (used := Area.parse(dimension[0].decode())):
            return dimension[0]
        bottom = max(used.bottom, *(row for row, _ in new))
        right = max(used.right, *(column for _, column in new))
        return used._replace(bottom=bottom, right=right).text.encode()

    return _DIMENSION.sub(widen, head)


def _with_cells(rows: bytes, new: set[Position], frame: Element) -> bytes:
    """Adds the empty cells that a longer spill now reaches."""
    by_number = {int(row[1]): row[0] for row in ROW.finditer(rows)}
    for number, positions in groupby(sorted(new), lambda position: position[0]):
        old = ROW.match(by_number.get(number, b""))
        _, attributes, old_cells, extensions = old.groups(b"") if old else (b"",) * 4
        cells = {position_of(cell): cell[0] for cell in CELL.finditer(old_cells)}
        for position in positions:
            style = next(_inherited_styles(frame, attributes_in(attributes), position[1]), None)
            styled = f' s="{int(style)}"' if style else ""
            cells[position] = f'<c r="{address(*position)}"{styled}/>'.encode()
        attributes = re.sub(rb' spans="[^"]*"', b"", attributes)
        in_order = b"".join(cells[position] for position in sorted(cells))
        by_number[number] = b'<row r="%d"%s>%s%s</row>' % (number, attributes, in_order, extensions)
    return b"".join(by_number[number] for number in sorted(by_number))


def _inherited_styles(frame: Element, row: Mapping[str, str], column: int) -> Iterator[str | None]:
    """An empty cell shows its row's or else its column's format, which a cell of its own must name."""
    if row.get("customFormat") in ("1", "true"):
        yield row.get("s")
    for each in frame.iterfind("{*}cols/*"):
        if int(each.attrib["min"]) <= column <= int(each.attrib["max"]):
            yield each.get("style")
