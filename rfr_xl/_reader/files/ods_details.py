"""What an .ods file holds beside its values, and the library leaves out: errors, merged cells, comments and names."""

import re
from dataclasses import dataclass, field

from lxml import etree

from ..._xlsx.addresses import Area, Position, address
from ..._xlsx.book import ErrorValue
from ..._xlsx.package import Element, opened_zip

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_NUMBER_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0}text"
_RANGE = re.compile(r"\$?('.+?'|[^.]+)\.([$A-Z0-9]+)(?::.*\.([$A-Z0-9]+))?")
_MOST_REPEATS = 100_000


@dataclass
class SheetDetails:
    errors: dict[Position, ErrorValue] = field(default_factory=dict)
    percentages: list[Position] = field(default_factory=list)
    merged: list[Area] = field(default_factory=list)
    remarks: list[tuple[str, str]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)


@dataclass
class Details:
    """What a file holds beside its values. `literals` are the texts that number formats show."""

    sheets: dict[str, SheetDetails] = field(default_factory=dict)
    areas: dict[str, Area] = field(default_factory=dict)
    literals: list[str] = field(default_factory=list)


def details_of(data: bytes) -> Details:
    details = Details()
    with opened_zip(data) as archive:
        for part in {"content.xml", "styles.xml"}.intersection(archive.namelist()):
            with archive.open(part) as file:
                tags = [f"{_TABLE}table", f"{_TABLE}named-range", _NUMBER_TEXT]
                for _, element in etree.iterparse(file, tag=tags, resolve_entities=False):
                    _note(element, details)
                    element.clear()
    return details


def _note(element: Element, details: Details) -> None:
    name = element.get(f"{_TABLE}name", "")
    if element.tag == _NUMBER_TEXT:
        details.literals.append((element.text or "").strip())
    elif element.tag == f"{_TABLE}table":
        details.sheets[name] = _sheet(element)
    elif next(element.iterancestors(f"{_TABLE}table"), None) is None:  # a sheet's own names are those of a copy
        match = _RANGE.fullmatch(element.get(f"{_TABLE}cell-range-address", ""))
        if match and (area := Area.parse(f"{match[1]}!{match[2]}:{match[3] or match[2]}")):
            details.areas[name.lower()] = area


def _count(element: Element, name: str) -> int:
    return int(element.get(f"{_TABLE}number-{name}", "1"))


def _hidden(table: Element, kind: str) -> set[int]:
    """The numbers of the hidden rows or columns."""
    hidden: set[int] = set()
    number = 1
    for line in table.iter(f"{_TABLE}table-{kind}"):
        count = _count(line, f"{kind}s-repeated")
        if line.get(f"{_TABLE}visibility", "visible") != "visible":
            hidden.update(range(number, number + min(count, _MOST_REPEATS)))
        number += count
    return hidden


def _sheet(table: Element) -> SheetDetails:
    sheet = SheetDetails(hidden_rows=_hidden(table, "row"), hidden_columns=_hidden(table, "column"))
    row = 1
    for line in table.iter(f"{_TABLE}table-row"):
        column = 1
        height = _count(line, "rows-repeated")
        for cell in line:
            width = _count(cell, "columns-repeated")
            if len(cell):
                _note_cell(cell, Area(row, column, row + height - 1, column + width - 1), sheet)
            column += width
        row += height
    return sheet


def _note_cell(cell: Element, area: Area, sheet: SheetDetails) -> None:
    """Records the details of one cell. `area` holds the cell's repeats."""
    is_small = area.shape[0] * area.shape[1] <= _MOST_REPEATS
    if cell.get(_CALC_TYPE) == "error" and is_small:
        sheet.errors |= dict.fromkeys(area.positions(), ErrorValue("#VALUE!"))
    if cell.get(_TYPE) == "percentage" and is_small:
        sheet.percentages += area.positions()
    rows, columns = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
    if rows * columns > 1:
        sheet.merged += [Area(top, left, top + rows - 1, left + columns - 1) for top, left in area.positions()]
    for child in cell:
        kind = etree.QName(child).localname
        if kind != "p" and (text := " ".join("".join(map(str, each.itertext())) for each in child.iter("{*}p"))):
            what = "the comment on" if kind == "annotation" else "the text box at"
            sheet.remarks.append((f"{what} {address(area.top, area.left)}", text))
