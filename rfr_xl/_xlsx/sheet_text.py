"""A worksheet's cells as XML text. Changing every formula of a long sheet takes a tenth of the time and memory that a
tree would, and every other byte stays as it was.

Patterns are safe on XML only in one spelling of it. That is checked, and any other is first rewritten by a parser.
"""

import html
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import lru_cache

from lxml import etree

from .addresses import Area, Position, address, column_number
from .formulas import Formula, formula_from
from .package import Element, Package, damage_reported, parsed, serialised

_GROUP = re.compile(rb"\((?!\?)")
_ATTRIBUTES = rb'(?: [\w:]++="[^"<>]*+")*+'
_FORMULA = rb"<f(%s)(?: ?/>|>([^<]*+)</f>)" % _ATTRIBUTES
_VALUE = rb"(?:<v%s(?: ?/>|>[^<]*+</v>))?+(?:<is ?/>|<is>.*?</is>)?+" % _ATTRIBUTES
_EXTENSIONS = rb"(?:<extLst ?/>|<extLst>.*?</extLst>)?+"
_CELL_START = rb'<c r="([A-Z]{1,3})([0-9]++)"(%s)' % _ATTRIBUTES
_CELL_REST = rb">(%s)?+(%s)(%s)</c>" % (_FORMULA, _VALUE, _EXTENSIONS)
_CELL = rb"%s(?: ?/>|%s)" % (_CELL_START, _CELL_REST)
_ROW_START = rb'<row r="([0-9]++)"(%s)' % _ATTRIBUTES
_CELLS = rb"(?:%s)*+" % _GROUP.sub(b"(?:", _CELL)
_ROW = rb"%s(?: ?/>|>(%s)(%s)</row>)" % (_ROW_START, _CELLS, _EXTENSIONS)

# Its groups: letters, row, attributes, formula element, that one's attributes and text, value elements, extensions.
CELL = re.compile(_CELL, re.DOTALL)
FILLED_CELL = re.compile(_CELL_START + _CELL_REST, re.DOTALL)
FORMULA_CELL = re.compile(_CELL_START + b"(?=><f)" + _CELL_REST, re.DOTALL)  # quicker, if no array fills others
# Its groups: number, attributes, cells, extensions.
ROW = re.compile(_ROW, re.DOTALL)
_PLAIN_ROWS = re.compile(rb"(?:%s)*+" % _GROUP.sub(b"(?:", _ROW), re.DOTALL)
_ARRAY_MARK = re.compile(rb' t="array"')
_HIDDEN_ROW = re.compile(rb'<row [^>]* hidden="(?:1|true)"')
_TYPED_CELL = re.compile(_CELL_START + rb">(?:<v[^>/]*+>[^<]|<is)")
_START, _END = b"<sheetData>", b"</sheetData>"
_EMPTY = re.compile(rb"<sheetData ?/>")


@lru_cache(1024)
def attributes_in(text: bytes) -> dict[str, str]:
    """The attributes in a tag's text. The result is shared, so do not change it."""
    return dict(re.findall(r'([\w:]+)\s*=\s*"([^"]*)"', text.decode()))


def position_of(cell: re.Match[bytes]) -> Position:
    return int(cell[2]), column_number(cell[1])


def formula_of(cell: re.Match[bytes], shared: dict[str | None, Formula]) -> Formula | None:
    """From a match of CELL. `shared` collects the sheet's shared formulas."""
    if not cell[4]:
        return None
    return formula_from(attributes_in(cell[5]), xml_text(cell[6] or b""), position_of(cell), shared)


class SheetText:
    """A worksheet's XML, cut around its rows.

    `head + rows + tail` is the part, and `frame` its tree without the rows.
    """

    def __init__(self, package: Package, part: str, *, respell: bool = False) -> None:
        with damage_reported():
            is_plain = not respell and self._split(package.read(part))
            if not (is_plain or self._split(_respelt(package.xml(part)))):
                raise ValueError(f"{part} has no sound rows")

    def _split(self, xml: bytes) -> bool:
        """Cuts the XML around its rows. False if it is not in the spelling that the patterns know."""
        if _START not in xml:
            xml = _EMPTY.sub(_START + _END, xml)
        start, end = xml.find(_START) + len(_START), xml.rfind(_END)
        if not len(_START) <= start <= end:
            return False
        self.head, self.rows, self.tail = xml[:start], xml[start:end], xml[end:]
        if b"<!" in xml or not _PLAIN_ROWS.fullmatch(self.rows):
            return False
        self.frame = parsed(self.head + self.tail)
        return (self.frame.getroottree().docinfo.encoding or "").upper() == "UTF-8"

    @property
    def has_hidden_rows(self) -> bool:
        return b" hidden=" in self.rows and bool(_HIDDEN_ROW.search(self.rows))

    def typed_cells(self) -> Iterator[tuple[Position, dict[str, str]]]:
        """The cells with a value and no formula, and their attributes."""
        return ((position_of(cell), attributes_in(cell[3])) for cell in _TYPED_CELL.finditer(self.rows))

    def dates(self, styles: Collection[str]) -> Iterator[Position]:
        """The cells that store a date: a number in one of those styles, or an ISO date."""
        marks = [b' t="d"', *(b' s="%s"' % style.encode() for style in styles)]
        for cell in self._cells_with(re.compile(b"|".join(marks))):
            is_filled = cell[7] and not cell[7].endswith((b"/>", b"></v>"))
            if is_filled and attributes_in(cell[3]).get("t", "n") in ("n", "d"):
                yield position_of(cell)

    def arrays(self) -> Iterator[tuple[Position, Area, bool]]:
        """Each array formula's cell and area, and whether it is a spill, which may resize."""
        for cell in self._cells_with(_ARRAY_MARK):
            position = position_of(cell)
            if area := Area.parse(attributes_in(cell[5] or b"").get("ref") or address(*position)):
                yield position, area, "cm" in attributes_in(cell[3])

    def _cells_with(self, attribute: re.Pattern[bytes]) -> Iterator[re.Match[bytes]]:
        """The cells in whose own tag, or whose formula's, that attribute stands."""
        for found in attribute.finditer(self.rows):
            tag = self.rows.rfind(b"<", 0, found.start())
            if b">" in self.rows[tag : found.start()] or not self.rows.startswith((b"<c ", b"<f "), tag):
                continue
            if cell := CELL.match(self.rows, self.rows.rfind(b"<c ", 0, found.start())):
                yield cell


def each_cell(pattern: re.Pattern[bytes], change: Callable[[re.Match[bytes]], bytes], rows: bytes) -> Iterator[bytes]:
    """Does `pattern.sub` a megabyte at a time, because one call would hold all its pieces until the end."""
    start = 0
    while start < len(rows):
        end = rows.find(b"<row ", start + 2**20)
        end = len(rows) if end < 0 else end
        yield pattern.sub(change, rows[start:end])
        start = end


def xml_text(text: bytes) -> str:
    """An element's text, as a parser would give it."""
    if b"\r" in text:
        text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if b"&" not in text:
        return text.decode()
    if b"&#" in text:
        return parsed(b"<f>%s</f>" % text).text or ""
    plain = text.decode().replace("&quot;", '"').replace("&apos;", "'")
    return plain.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")


def xml_escaped(text: str) -> str:
    """A text as an element holds it. Not by xml.sax.saxutils, which is slow to import."""
    return html.escape(text, quote=False)


def _numbered(rows: Iterable[Element]) -> Iterator[tuple[int, Element]]:
    """Rows with their numbers. A row or cell without an address follows the one before."""
    number = 0
    for row in rows:
        number = int(row.get("r") or number + 1)
        yield number, row


def _lettered(row: Element) -> Iterator[tuple[int, Element]]:
    """A row's cells with their column numbers."""
    column = 0
    for element in row.iterchildren("{*}c"):
        column = column_number(name.rstrip("0123456789")) if (name := element.get("r")) else column + 1
        yield column, element


def cell_elements(sheet: Element) -> Iterator[tuple[Position, Element]]:
    """The cells in a sheet's tree, for a caller that changes them."""
    for number, row in _numbered(sheet.iterfind("{*}sheetData/*")):
        yield from (((number, column), element) for column, element in _lettered(row))


def formulas_in(sheet: Element) -> list[tuple[Position, Formula, Element]]:
    """Each formula in a sheet's tree, with its position and its cell's element."""
    shared: dict[str | None, Formula] = {}
    found = []
    with damage_reported():
        for position, cell in cell_elements(sheet):
            for element in cell.iterchildren("{*}f"):
                if formula := formula_from(element, element.text or "", position, shared):
                    found.append((position, formula, cell))
    return found


def _respelt(sheet: Element) -> bytes:
    """The same sheet without prefixes, comments or layout, and with each row's and cell's address first."""
    namespace = etree.QName(sheet).namespace
    prefixes = {prefix: each for prefix, each in sheet.nsmap.items() if each != namespace}
    prefixes[None] = namespace or ""
    root = etree.Element(sheet.tag, dict(sheet.items()), prefixes)
    root.extend(sheet)
    etree.strip_tags(root, etree.Comment, etree.ProcessingInstruction)
    for data in root.iterchildren("{*}sheetData"):
        _close_up(data)
        for number, row in _numbered(data):
            _close_up(row, str(number))
            for column, cell in _lettered(row):
                _close_up(cell, address(number, column))
    return serialised(root)


def _close_up(element: Element, name: str = "") -> None:
    element.text = None
    for child in element:
        child.tail = None
    if name:
        attributes = {"r": name} | {key: value for key, value in element.items() if key != "r"}
        element.attrib.clear()
        element.attrib.update(attributes)
